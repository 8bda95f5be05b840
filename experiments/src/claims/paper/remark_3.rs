//! Remark 3: the small-step metrics are a family.

use crate::claims::procedures::matrices::{GRID, SmallStepCase, quadrant};
use crate::claims::{Bound, Claim, Evidence, Measured};
use crate::statistics::{exponent, largest, linear};
use lab::Result;
use linalg::formulas::admissible_interval;
use linalg::{Dynamics, Metric};

pub fn claim() -> Claim {
    Claim {
        id: "remark-3",
        scope: "120 metrics",
        statement: "The small-step metrics form a family in C_H with AᵀPA = P − Δt·Q₀ + O(Δt²) \
            and Q₀ ≻ 0. The unit-step Stein metric need not belong to it.",
        procedure: "120 metrics are sampled across the quadrant γ, λ > 0 and the interval (2.14) \
            for C_H. The order of the remainder is fitted for Δt from 1e-5 to 1e-3 times Δt₀. The \
            Stein metric is compared with (2.14) across the triangle.",
        gather: remark_3,
    }
}

fn is_admissible(gamma: f64, lambda: f64, c_h: f64) -> bool {
    let (lower, upper) = admissible_interval(gamma, lambda);
    lower < c_h && c_h < upper
}

/// The lowest order in Δt of AᵀPA − P + Δt·`factor`·Q₀.
fn lowest_order(cases: &[SmallStepCase], factor: f64) -> Result<f64> {
    let mut orders = Vec::new();
    for case in cases {
        let q0 = factor * case.theory.limit_dissipation();
        let mut remainders = Vec::new();
        for power in linear(-5.0, -3.0, 5) {
            let dt = libm::pow(10.0, power) * case.theory.dt0();
            let q = Dynamics::new(case.gamma, case.lambda, dt)?.dissipation(&case.theory.metric());
            remainders.push((dt, dt * (q - q0).norm()));
        }
        orders.push(exponent(remainders));
    }
    // Unlike a minimum, this keeps the NaN of a fit that has failed.
    Ok(-largest(orders.into_iter().map(|order| -order)))
}

fn remark_3(evidence: &mut Evidence, _seed: u64) -> Result<()> {
    let cases = quadrant()?;
    for case in &cases {
        let c_h = case.theory.metric().m22;
        evidence.require(
            "C_H inside the interval (2.14)",
            is_admissible(case.gamma, case.lambda, c_h),
        );
    }
    evidence.check(
        "metrics without P ≻ 0 and Q₀ ≻ 0",
        Measured::count(cases.iter().map(|case| !case.is_definite())),
        Bound::NONE,
    );
    evidence.check(
        "lowest order of the remainder",
        lowest_order(&cases, 1.0)?,
        Bound::exponent(2.0),
    );
    evidence.control(
        "the same with 2Q₀ for Q₀",
        lowest_order(&cases, 2.0)?,
        Bound::exponent(2.0),
    );
    let mut outside = Vec::new();
    for point in GRID.points() {
        let c_h = Metric::new(&point)?.c_h();
        outside.push(!is_admissible(point.gamma(), point.lambda(), c_h));
    }
    evidence.check(
        "Stein metrics, of 400, whose C_H lies outside the interval",
        Measured::count(outside),
        Bound::at_least(1.0),
    );
    Ok(())
}
