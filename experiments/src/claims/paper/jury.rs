//! The Jury region (2.2), and its form for any step.

use crate::claims::machinery::exact::counterexamples;
use crate::claims::procedures::matrices::{TOO_CLOSE, spectral_radius, trace_and_determinant};
use crate::claims::{Bound, Claim, Evidence, Measured};
use crate::statistics::{geometric, linear};
use lab::Result;
use linalg::{Dynamics, formulas};

pub fn claim() -> Claim {
    Claim {
        id: "jury",
        scope: "margins proved; eigenvalues sampled",
        statement: "ϱ(A(Δt)) < 1 exactly when γ > 0, λ > 0 and λΔt² < 4 − 2γΔt. At Δt = 1 this is \
            the triangle (2.2).",
        procedure: "Jury's criterion asks that three numbers be positive, which we call the \
            margins. For A(Δt) they are proved equal to γΔt, λΔt² and 4 − 2γΔt − λΔt², by exact \
            arithmetic on a grid. That is a proof, because a polynomial that vanishes on a grid \
            larger than its degrees is zero. Here each identity, times γ², has degree at most 4 \
            in each variable. The criterion is then compared with computed eigenvalues, on both \
            sides of every edge and for Δt from 0.01 to 10.",
        gather: jury,
    }
}

struct Case {
    /// From the eigenvalues.
    radius: f64,
    /// By the criterion.
    is_stable: bool,
    /// By the criterion for Δt = 1.
    is_in_triangle: bool,
}

/// γΔt and λΔt² run past every edge of the stable region.
fn cases() -> Result<Vec<Case>> {
    let mut cases = Vec::new();
    for dt in geometric(0.01, 10.0, 7) {
        for friction in linear(-0.51, 2.5, 60) {
            for pull in linear(-1.03, 5.0, 60) {
                let gamma = friction / dt;
                let lambda = pull / (dt * dt);
                let dynamics = Dynamics::new(gamma, lambda, dt)?;
                cases.push(Case {
                    radius: spectral_radius(&dynamics.transition()),
                    is_stable: dynamics.is_stable(),
                    is_in_triangle: Dynamics::new(gamma, lambda, 1.0)?.is_stable(),
                });
            }
        }
    }
    Ok(cases)
}

fn jury(evidence: &mut Evidence, _seed: u64) -> Result<()> {
    let margins = counterexamples([4, 4, 4], |[gamma, lambda, dt]| {
        let (tau, delta) = trace_and_determinant(formulas::transition(gamma, lambda, dt));
        [-delta + 1, delta - tau + 1, delta + tau + 1] == formulas::jury_margins(gamma, lambda, dt)
    });
    evidence.check("grid points where the margins differ", margins, Bound::NONE);

    let mut cases = cases()?;
    evidence.require(
        "γ ≠ 0, so that A is defined",
        cases.iter().all(|case| case.radius.is_finite()),
    );
    cases.retain(|case| (case.radius - 1.0).abs() > TOO_CLOSE);
    evidence.check(
        format!(
            "disagreements with the eigenvalues, in {} cases",
            cases.len()
        ),
        Measured::count(
            cases
                .iter()
                .map(|case| case.is_stable != (case.radius < 1.0)),
        ),
        Bound::NONE,
    );
    evidence.control(
        "the same if the triangle (2.2) is taken for every Δt",
        Measured::count(
            cases
                .iter()
                .map(|case| case.is_in_triangle != (case.radius < 1.0)),
        ),
        Bound::NONE,
    );
    Ok(())
}
