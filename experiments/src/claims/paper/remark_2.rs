//! Remark 2: the formula for q.

use crate::claims::machinery::exact::{Fraction, counterexamples, difference, whole};
use crate::claims::{Bound, Claim, Evidence, Measured};
use lab::Result;
use linalg::formulas;

pub fn claim() -> Claim {
    Claim {
        id: "remark-2",
        scope: "all γ and λ",
        statement: "q = γ⁵λ(2γ + λ − 4)/D for a polynomial D of degree 7, and q → 0 at the \
            boundary λ = 4 − 2γ.",
        procedure: "By Cramer's rule q is a ratio of two 3×3 determinants whose entries, times \
            γ⁴, have degree at most 6 in γ and 4 in λ. Cross-multiplied with the formula, that is \
            an identity of degree at most 25 and 16, and a polynomial that vanishes on a grid \
            larger than its degrees is zero. The degree of D is read from its differences along \
            rays. On the boundary D = (γ − 2)⁵(γ² + 16), which is not zero for γ < 2, so q \
            vanishes there with its numerator.",
        gather: remark_2,
    }
}

/// The q of the Stein equation, by Cramer's rule.
struct Cramer {
    /// The determinant of the equation.
    numerator: Fraction,
    denominator: Fraction,
}

impl Cramer {
    fn new(gamma: Fraction, lambda: Fraction) -> Self {
        let [[a, b], [c, d]] = formulas::transition(gamma, lambda, whole(1));
        let one = whole(1);
        // The columns of P − AᵀPA in the unknowns P₁₁, P₁₂ and P₂₂.
        let first = [one - a * a, -a * b, -b * b];
        let u = [-a * c * 2, one - a * d - b * c, -b * d * 2];
        let v = [-c * c, -c * d, one - d * d];
        let cross = [
            u[1] * v[2] - u[2] * v[1],
            u[2] * v[0] - u[0] * v[2],
            u[0] * v[1] - u[1] * v[0],
        ];
        let determinant = |column: [Fraction; 3]| (0..3).map(|i| column[i] * cross[i]).sum();
        Self {
            numerator: determinant(first),
            denominator: determinant([one, whole(0), one]),
        }
    }
}

/// The grid points where the remark's formula is wrong, with γ to this `power` in place of γ⁵.
fn wrong_values(power: i32) -> Measured {
    counterexamples([25, 16], |[gamma, lambda]| {
        let q = Cramer::new(gamma, lambda);
        let (numerator, d) = formulas::q_fraction(gamma, lambda);
        q.numerator * d == numerator * gamma.pow(power - 5) * q.denominator
    })
}

/// The rays λ = slope·γ on which D has a higher degree than this.
fn rays_above(degree: u32) -> Measured {
    counterexamples([7], |[slope]| {
        let along_ray = |gamma: Fraction| {
            let (_, d) = formulas::q_fraction(gamma, slope * gamma);
            d
        };
        difference(degree + 1, &along_ray) == whole(0)
    })
}

fn remark_2(evidence: &mut Evidence, _seed: u64) -> Result<()> {
    let determinant = counterexamples([18, 12], |[gamma, lambda]| {
        let margins = formulas::jury_margins(gamma, lambda, whole(1));
        Cramer::new(gamma, lambda).numerator == margins.into_iter().product()
    });
    evidence.require(
        "a unique Stein solution inside the triangle: its determinant is the product of the three \
         terms of Jury's criterion",
        determinant.value == 0.0,
    );
    evidence.check(
        "grid points where the formula differs from the Stein solution",
        wrong_values(5),
        Bound::NONE,
    );
    evidence.check(
        "rays on which D has degree above 7",
        rays_above(7),
        Bound::NONE,
    );
    let edge = counterexamples([7], |[gamma]| {
        let (numerator, d) = formulas::q_fraction(gamma, -gamma * 2 + 4);
        numerator == whole(0) && d == (gamma - 2).pow(5) * (gamma * gamma + 16)
    });
    evidence.check(
        "grid points where the boundary values differ",
        edge,
        Bound::NONE,
    );
    evidence.control(
        "grid points where the formula differs, with γ⁴ in place of γ⁵",
        wrong_values(4),
        Bound::NONE,
    );
    evidence.control(
        "rays on which D has degree above 6",
        rays_above(6),
        Bound::NONE,
    );
    evidence.note(
        "The paper does not print D. It is (γ⁶ + λ⁴)(γ − 2) + 2γ⁴λ(γ − 1)² + γ²λ²(γ³ − 2γ² + 3γ − \
         2).",
    );
    Ok(())
}
