//! A Gaussian start that holds mass near x* from the outset, so that a feasible swarm can stand for
//! the mean field.

use crate::claims::Evidence;
use crate::claims::procedures::hypotheses::{Landscape, require_floor, require_small_noise};
use crate::studies::bootstrap::Study;
use lab::Result;
use sim::{Benchmark, Settings, Simulation, System};

/// So small that the consensus point is nearly the plain mean.
pub const SMALL_ALPHA: f64 = 0.01;
/// 256 times the largest N that is compared with it.
const PROXY_PARTICLES: usize = 1 << 20;

/// Theorem 1's scenario, with an α that a pilot run has found to suffice.
pub struct Witness {
    pub study: Study,
    pub alpha: f64,
}

impl Witness {
    pub fn new(benchmark: Benchmark, epsilon: f64, seed: u64) -> Result<Self> {
        let study = Study::new(benchmark, epsilon, seed)?;
        let alpha = study.practical_alpha()?;
        Ok(Self { study, alpha })
    }

    /// Copies of the mean field at this `alpha`, up to n_T.
    pub fn copies(&self, alpha: f64) -> Result<Simulation> {
        let study = &self.study;
        let settings = Settings {
            system: System::MeanField {
                proxy_particles: PROXY_PARTICLES,
            },
            alpha,
            steps: study.horizon(),
            ..study.settings.clone()
        };
        Ok(Simulation::new(settings, study.benchmark.standard())?)
    }

    pub fn require(&self, evidence: &mut Evidence) {
        let study = &self.study;
        let settings = &study.settings;
        Landscape::new(study.benchmark, settings.dim).require(evidence);
        require_small_noise(evidence, &study.decay, settings.sigma);
        require_floor(
            evidence,
            settings.sigma0,
            study.tolerance(),
            study.epsilon,
            study.initial_energy,
        );
        evidence.require(
            "x* in the support of the start N(1, 1)",
            settings.init_std > 0.0,
        );
    }
}
