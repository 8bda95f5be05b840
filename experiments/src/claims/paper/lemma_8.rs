//! Lemma 8: the dissipation matrix as Δt → 0.

use crate::claims::machinery::exact::{Fraction, counterexamples, difference, whole};
use crate::claims::{Bound, Claim, Evidence, Measured};
use lab::Result;
use linalg::formulas::{
    Rows, admissible_interval, dissipation, limit_dissipation, small_step_theta,
};

pub fn claim() -> Claim {
    Claim {
        id: "lemma-8",
        scope: "all γ, λ > 0",
        statement: "Q(Δt) is a polynomial in Δt with the stated limit Q₀. The interval (2.14) for \
            C_H is never empty, and on it P ≻ 0 and Q₀ ≻ 0.",
        procedure: "Every step is a rational identity, which we prove by exact arithmetic on a \
            grid larger than its degrees. Δt·Q(Δt) has degree at most 4 in Δt. So if the fourth \
            difference of Q vanishes, Q is a cubic, and four values extrapolate it to Δt = 0. \
            Times γ⁴, these identities have degree at most 6 in γ, 4 in λ, and 1 in θ and C_H. \
            Three more are in γ and r = λ/γ², with degrees at most 12. First, the interval has \
            the length 1/(γ²r³(r² − r + 1)) > 0. Second, Q₀ is diagonal, and its entries are \
            positive multiples of the distances from C_H to the interval's lower and upper ends. \
            Third, det P = C_H − θ² is positive at both ends, and it is concave between them.",
        gather: lemma_8,
    }
}

/// Whether `q` is a cubic with this value at 0.
fn is_cubic_from(q: &dyn Fn(Fraction) -> Fraction, at_zero: Fraction) -> bool {
    let extrapolated = q(whole(1)) * 4 - q(whole(2)) * 6 + q(whole(3)) * 4 - q(whole(4));
    difference(4, q) == whole(0) && extrapolated == at_zero
}

/// The grid points where Q(Δt) is not a cubic whose limit is Q₀, with θ times this `sign` in Q₀.
fn wrong_limits(sign: i128) -> Measured {
    counterexamples([6, 4, 1, 1], |[gamma, lambda, theta, c_h]| {
        let p = [[whole(1), theta], [theta, c_h]];
        let q0 = limit_dissipation(gamma, lambda, theta * sign, c_h);
        for (i, j) in [(0, 0), (0, 1), (1, 1)] {
            if !is_cubic_from(&|dt| dissipation(gamma, lambda, dt, p)[i][j], q0[i][j]) {
                return false;
            }
        }
        true
    })
}

/// A setting, with r = λ/γ² and the ends of the interval (2.14).
#[derive(Clone, Copy)]
struct Point {
    gamma: Fraction,
    lambda: Fraction,
    r: Fraction,
    lower: Fraction,
    upper: Fraction,
}

impl Point {
    fn theta(self, c_h: Fraction) -> Fraction {
        small_step_theta(self.gamma, self.lambda, c_h)
    }

    fn q0(self, c_h: Fraction) -> Rows<Fraction> {
        limit_dissipation(self.gamma, self.lambda, self.theta(c_h), c_h)
    }
}

/// The grid points in γ and r where `holds` is false.
fn failures(holds: fn(Point) -> bool) -> Measured {
    counterexamples([12, 12], |[gamma, r]| {
        let lambda = r * gamma * gamma;
        let (lower, upper) = admissible_interval(gamma, lambda);
        holds(Point {
            gamma,
            lambda,
            r,
            lower,
            upper,
        })
    })
}

fn has_the_length(point: Point) -> bool {
    let Point { gamma, r, .. } = point;
    (point.upper - point.lower).recip() == gamma * gamma * r.pow(3) * (r * r - r + 1)
}

/// Both sides are linear in C_H, so two values of it are enough.
fn has_the_diagonal_q0(point: Point) -> bool {
    let Point { gamma, r, .. } = point;
    [whole(1), whole(2)].into_iter().all(|c_h| {
        let first = r.pow(4) * gamma.pow(3) * (point.upper - c_h) * 2;
        let second = (c_h / point.lower - 1) * 2 / gamma;
        point.q0(c_h) == [[first, whole(0)], [whole(0), second]]
    })
}

fn has_the_determinants(point: Point) -> bool {
    let Point { gamma, r, .. } = point;
    let determinant = |c_h: Fraction| (c_h - point.theta(c_h).pow(2)) * gamma * gamma;
    determinant(point.lower) == r / (r * r - r + 1).pow(2) && determinant(point.upper) == r.pow(-3)
}

fn dissipates_above_the_interval(point: Point) -> bool {
    point.q0(point.upper * Fraction::new(101, 100))[0][0] > whole(0)
}

fn lemma_8(evidence: &mut Evidence, _seed: u64) -> Result<()> {
    evidence.require(
        "γ, λ > 0, so that r² − r + 1 and both ends are positive",
        failures(|point| point.lower > whole(0)).value == 0.0,
    );
    evidence.check(
        "grid points where Q(Δt) is not a cubic with the limit Q₀",
        wrong_limits(1),
        Bound::NONE,
    );
    evidence.check(
        "grid points where the interval's length differs",
        failures(has_the_length),
        Bound::NONE,
    );
    evidence.check(
        "grid points where Q₀ is not diag(2γ³r⁴(upper − C_H), 2(C_H/lower − 1)/γ)",
        failures(has_the_diagonal_q0),
        Bound::NONE,
    );
    evidence.check(
        "grid points where γ²·det P at the ends is not r/(r² − r + 1)² and 1/r³",
        failures(has_the_determinants),
        Bound::NONE,
    );
    evidence.control(
        "grid points where the limit differs, with −θ for θ in Q₀",
        wrong_limits(-1),
        Bound::NONE,
    );
    evidence.control(
        "grid points where Q₀ is not positive definite, with C_H 1 % above the interval",
        failures(dissipates_above_the_interval),
        Bound::NONE,
    );
    Ok(())
}
