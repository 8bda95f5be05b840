//! Our threshold is Poli's boundary for classical PSO.

use crate::claims::machinery::exact::{counterexamples, whole};
use crate::claims::procedures::second_moments::{ABOVE, BELOW, FALLS, RISES, growth, linearized};
use crate::claims::{Bound, Claim, Evidence};
use crate::statistics::{largest, linear};
use crate::studies::classical::CONSTRICTION;
use crate::studies::mean_square;
use lab::Result;
use linalg::formulas;
use sim::{Settings, System};

pub fn claim() -> Claim {
    Claim {
        id: "extension-poli",
        scope: "formula proved; three inertias simulated",
        statement: "For classical PSO under stagnation, with inertia w = 1 − γ and c₁ = c₂ = C/2, \
            our threshold is Poli's (2009) boundary C < 24(1 − w²)/(7 − 5w).",
        procedure: "With both bests frozen at x*, the attraction is random, with the mean λ = C/2 \
            and the variance s² = C²/24. We prove that this s² meets our threshold on Poli's \
            boundary, by exact arithmetic on a grid larger than the identity's degree, which is \
            at most 8 in w. The same is evaluated in floating point for the simulator's settings, \
            where 4 − 2γ − λ is small and magnifies the rounding. Classical PSO (1.2) is then \
            simulated 3 % below and above the boundary. Growth is that of the form W of \
            extension-threshold.",
        gather: poli,
    }
}

/// Classical PSO with the inertia `w`, c₁ = c₂ = `c`, and both bests frozen at x*.
fn stagnant(w: f64, c: f64, seed: u64) -> Settings {
    Settings {
        system: System::Classical {
            c1: c,
            c2: c,
            frozen: true,
        },
        gamma: 1.0 - w,
        ..linearized(seed)
    }
}

/// The same at this `factor` times Poli's boundary.
fn near_boundary(w: f64, factor: f64, seed: u64) -> Settings {
    stagnant(w, factor * 12.0 * (1.0 - w * w) / (7.0 - 5.0 * w), seed)
}

/// |σ/σ* − 1| over its rounding bound.
fn gap(settings: &Settings) -> Result<f64> {
    let (dynamics, _) = settings.linear_model()?;
    let [.., margin] = dynamics.jury_margins();
    // The margin is a difference of terms of size 4, and σ* takes up to 16 roundings of them.
    let rounding = 16.0 * f64::EPSILON * 4.0 / margin;
    let kappa = mean_square(settings)?.noise_ratio().unwrap_or(f64::NAN);
    Ok((kappa - 1.0).abs() / rounding)
}

fn check_formulas(evidence: &mut Evidence, seed: u64) -> Result<()> {
    let identity = counterexamples([8], |[tenths]| {
        let w = tenths / 10;
        let c = (-w * w + 1) * 24 / (-w * 5 + 7);
        formulas::intensity_limit(-w + 1, c / 2, whole(1)) == c * c / 24
            && formulas::poli_bound(-w + 1, whole(1) / 2) == c
    });
    evidence.check(
        "grid points where the two boundaries differ",
        identity,
        Bound::NONE,
    );
    let mut gaps = Vec::new();
    for w in linear(-0.9, 0.9, 37) {
        gaps.push(gap(&near_boundary(w, 1.0, seed))?);
    }
    evidence.check(
        "largest |σ/σ* − 1| on the boundary over its rounding bound, for |w| ≤ 0.9",
        largest(gaps),
        Bound::ONE,
    );
    Ok(())
}

fn poli(evidence: &mut Evidence, seed: u64) -> Result<()> {
    check_formulas(evidence, seed)?;
    for w in [0.0, 0.4, CONSTRICTION] {
        let below = near_boundary(w, BELOW, seed);
        let above = near_boundary(w, ABOVE, seed);
        let (dynamics, _) = above.linear_model()?;
        evidence.require("the mean is stable on both sides", dynamics.is_stable());
        evidence.check(
            format!("w = {w}: growth at {BELOW} times Poli's C"),
            growth(below)?,
            FALLS,
        );
        evidence.check(
            format!("w = {w}: growth at {ABOVE} times Poli's C"),
            growth(above)?,
            RISES,
        );
    }
    let w = 0.4;
    evidence.control(
        format!("w = {w}: growth at {BELOW} times the C = 4(1 + w) up to which the mean is stable"),
        growth(stagnant(w, BELOW * 2.0 * (1.0 + w), seed))?,
        FALLS,
    );
    Ok(())
}
