//! Proposition 1: the energy decays at the unit step.

use crate::claims::procedures::energy::{
    DIMS, Inequality, along_paths, isotropic, off_centre, on_worst_states,
};
use crate::claims::procedures::matrices::GRID;
use crate::claims::{Bound, Claim, Evidence, Measured};
use crate::statistics::largest;
use lab::Result;
use linalg::proof::OneStep;
use linalg::{Dynamics, EnergyDecay, Noise};
use nalgebra::Matrix2;
use sim::Settings;

pub fn claim() -> Claim {
    Claim {
        id: "proposition-1",
        scope: "400 points of the triangle, d = 1 to 100",
        statement: "Under (2.2) and the small-noise condition (2.4), the mean field obeys Err⁺ ≤ \
            (1 − μ)·Err + C₁(σ₀² + |x^α − x*|²), where Err⁺ is the energy one step later.",
        procedure: "We take the proof's μ and C₁ and the largest σ that (2.4) allows, at 400 \
            points of the triangle and for d = 1, 2, 5 and 100. Identity (2.7) makes the next \
            expected energy a quadratic form, so the worst state is found exactly. The inequality \
            is then followed along a simulated mean-field path, on Ackley from a start away from \
            x*.",
        gather: proposition_1,
    }
}

/// The noise with the largest σ that (2.4) allows.
fn loudest(evidence: &mut Evidence, dynamics: &Dynamics, dim: usize) -> Result<Noise> {
    let sigma = EnergyDecay::new(dynamics, &isotropic(0.0, dim)?)?.sigma_max();
    let noise = isotropic(sigma, dim)?;
    evidence.require(
        "Schur stability (2.2) and the small-noise condition (2.4)",
        dynamics.is_stable() && EnergyDecay::new(dynamics, &noise)?.small_noise_holds(),
    );
    Ok(noise)
}

fn check_triangle(evidence: &mut Evidence) -> Result<()> {
    let mut cases = Vec::new();
    let mut euclidean_fails = Vec::new();
    let mut base_rates = Vec::new();
    for dynamics in GRID.points() {
        for dim in DIMS {
            let noise = loudest(evidence, &dynamics, dim)?;
            let decay = EnergyDecay::new(&dynamics, &noise)?;
            cases.push(Inequality {
                step: OneStep::new(&dynamics, &noise, decay.metric().matrix()),
                rate: decay.mu(),
                constant: decay.c1(),
            });
            let euclidean = OneStep::new(&dynamics, &noise, Matrix2::identity());
            euclidean_fails.push(euclidean.best_rate() < decay.mu());
            base_rates.push(decay.metric().mu0());
        }
    }
    evidence.check(
        "cases with μ₀ outside (0, 1)",
        Measured::count(base_rates.iter().map(|&mu0| mu0 <= 0.0 || mu0 >= 1.0)),
        Bound::NONE,
    );
    on_worst_states(evidence, "across the triangle", &cases);
    evidence.control(
        "cases in which the Euclidean metric P = I misses the stated rate",
        Measured::count(euclidean_fails),
        Bound::NONE,
    );
    let at_double_rate = cases
        .iter()
        .map(|case| case.step.best_constant(2.0 * case.rate) / case.constant);
    evidence.control(
        "largest needed constant over C₁, with the rate μ₀ in place of μ",
        largest(at_double_rate),
        Bound::ONE,
    );
    Ok(())
}

fn check_path(evidence: &mut Evidence, seed: u64) -> Result<()> {
    let start = off_centre(seed);
    let (dynamics, _) = start.linear_model()?;
    let noise = loudest(evidence, &dynamics, start.dim)?;
    let decay = EnergyDecay::new(&dynamics, &noise)?;
    let settings = Settings {
        steps: 60,
        sigma: noise.sigma(),
        alpha: 1.0,
        ..start
    };
    along_paths(
        evidence,
        "d = 2",
        settings,
        &|moments| decay.metric().energy(moments),
        decay.mu(),
        decay.c1(),
    )
}

fn proposition_1(evidence: &mut Evidence, seed: u64) -> Result<()> {
    check_triangle(evidence)?;
    check_path(evidence, seed)
}
