//! Theorem 3 and Corollary 1: the total error of the finite swarm.

use super::convergence::{SMALL_ALPHA, scenario};
use super::hypotheses::require_assumption_2;
use super::{Bound, Claim, Evidence};
use crate::statistics::{Estimate, Fit};
use crate::studies::bootstrap::Bootstrap;
use crate::studies::{derived_seed, paths};
use lab::Result;
use sim::{Benchmark, Settings, Simulation, Swarm};
use statrs::statistics::Statistics;

const SIZES: [usize; 3] = [256, 1024, 4096];
const RUNS: usize = 4000;

pub const THEOREM_3: Claim = Claim {
    id: "theorem-3",
    statement: "At step n_T the particles' mean has E|mean − x*|² ≤ 2C/N + 2ε/λ_min(P).",
    procedure: "C is unnamed, so two things are tested: the explicit ε term, which must bound the error by itself at N = 4096, and \
        the exponent of N in the variance. The paper's first term bounds the coupling error, which Theorem 2's claim tests; \
        the variance is the part of the total error that falls with N. Theorem 1's scenario on the sphere \
        with ε = 0.1, and 4000 runs each for N = 256, 1024 and 4096. The exponent of the standard deviation is −1/2 for 1/N.",
    gather: |evidence, seed| {
        total_error(
            evidence,
            seed,
            |swarm| swarm.positions().mean(),
            |study| 2.0 * study.epsilon / study.decay.metric().eigenvalues().0,
        )
    },
};

pub const COROLLARY_1: Claim = Claim {
    id: "corollary-1",
    statement: "At step n_T the swarm's consensus point has E|x^α − x*|² ≤ C/N + 3με/(4C₁).",
    procedure: "As for Theorem 3, with the consensus point for the mean: the explicit ε term and the exponent of N are tested.",
    gather: |evidence, seed| {
        total_error(evidence, seed, |swarm| swarm.consensus()[0], |study| 3.0 * study.tolerance())
    },
};

fn total_error(
    evidence: &mut Evidence,
    seed: u64,
    output: fn(&Swarm<'_>) -> f64,
    epsilon_term: fn(&Bootstrap) -> f64,
) -> Result<()> {
    let (study, _) = scenario(evidence, Benchmark::Sphere, 0.1, seed)?;
    let (alpha, steps) = (study.practical_alpha()?, study.horizon());
    require_assumption_2(evidence, &study.simulation(alpha)?);
    let outputs = |alpha: f64, particles: usize, runs: usize| -> Result<Vec<f64>> {
        let settings = Settings {
            alpha,
            particles,
            steps,
            seed: derived_seed(seed, particles),
            ..study.settings.clone()
        };
        Ok(paths(&Simulation::new(settings, study.benchmark.standard())?, runs, |swarm| {
            (swarm.step() == steps).then(|| output(swarm))
        })?
        .concat())
    };
    let samples =
        SIZES.iter().map(|&particles| outputs(alpha, particles, RUNS)).collect::<Result<Vec<_>>>()?;
    let about = |sample: &[f64], centre: f64| Estimate::mean(sample.iter().map(|x| (x - centre).powi(2)));
    let (bound, largest) = (Bound::at_most(epsilon_term(&study)), SIZES.len() - 1);
    evidence.check(
        format!("α = {alpha}, N = {}: mean square error against the ε term", SIZES[largest]),
        about(&samples[largest], 0.0),
        bound,
    );
    // The exponent of N² in the variance is that of N in the standard deviation.
    let spread = Estimate::exponent(
        SIZES
            .iter()
            .zip(&samples)
            .map(|(&particles, sample)| ((particles as f64).powi(2), about(sample, sample.mean()))),
    );
    evidence.check("exponent of N in the standard deviation", spread, Bound::exponent(-0.5));
    evidence.control("that exponent is −1", spread, Bound::exponent(-1.0));
    evidence.control(
        format!("the ε term bounds the error at α = {SMALL_ALPHA}"),
        about(&outputs(SMALL_ALPHA, SIZES[largest], 100)?, 0.0),
        bound,
    );
    Ok(())
}
