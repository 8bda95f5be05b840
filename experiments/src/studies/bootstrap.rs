//! A scenario inside the hypotheses of Theorem 1, with σ₀ as its proof chooses it.

use super::{derived_seed, paths};
use super::{energy_decay, start_moments};
use crate::statistics::largest;
use lab::{Result, failed};
use linalg::EnergyDecay;
use sim::{Benchmark, Settings, Simulation};

/// A swarm of this size stands for the mean field.
pub const PROXY_PARTICLES: usize = 1 << 16;
/// Runs go on for this many steps after n_T.
pub const AFTER_HORIZON: usize = 10;
/// The pilot runs try α up to this power of two.
const LAST_POWER: u32 = 23;

pub struct Study {
    pub benchmark: Benchmark,
    pub epsilon: f64,
    pub decay: EnergyDecay,
    /// Err₀, exactly.
    pub initial_energy: f64,
    /// All but α.
    pub settings: Settings,
}

impl Study {
    /// One dimension, from N(1, 1), with Table 1's γ and λ for Figure 3 and a σ just inside (2.4).
    pub fn new(benchmark: Benchmark, epsilon: f64, seed: u64) -> Result<Self> {
        let mut settings = Settings {
            dim: 1,
            particles: PROXY_PARTICLES,
            seed,
            lambda: 0.5,
            sigma: 0.08,
            init_mean: vec![1.0],
            init_std: 1.0,
            radii: vec![],
            ..Settings::default()
        };
        let decay = energy_decay(&settings)?;
        let initial_energy = decay.metric().energy(&start_moments(&settings));
        settings.steps = decay.horizon(initial_energy, epsilon).ceil() as usize + AFTER_HORIZON;
        settings.sigma0 = decay.tolerance(epsilon).sqrt();
        Ok(Self {
            benchmark,
            epsilon,
            decay,
            initial_energy,
            settings,
        })
    }

    /// n_T, rounded up.
    pub fn horizon(&self) -> usize {
        self.settings.steps - AFTER_HORIZON
    }

    /// εμ/(4C₁).
    pub fn tolerance(&self) -> f64 {
        self.decay.tolerance(self.epsilon)
    }

    pub fn envelope(&self, step: usize) -> f64 {
        self.decay.envelope(self.initial_energy, self.epsilon, step)
    }

    /// Each run is an independent proxy of the mean field.
    pub fn simulation(&self, alpha: f64) -> Result<Simulation> {
        let settings = Settings {
            alpha,
            ..self.settings.clone()
        };
        Ok(Simulation::new(settings, self.benchmark.standard())?)
    }

    /// The α that suffices in practice: the first power of two at which a pilot run keeps |x^α −
    /// x*| within half of Lemma 2's bound at every step. The pilot's random numbers are used for
    /// nothing else.
    pub fn practical_alpha(&self) -> Result<f64> {
        for power in 0..=LAST_POWER {
            let alpha = f64::from(1u32 << power);
            let pilot = Settings {
                alpha,
                seed: derived_seed(self.settings.seed, 0),
                ..self.settings.clone()
            };
            let pilot = Simulation::new(pilot, self.benchmark.standard())?;
            let errors = paths(&pilot, 1, |swarm| swarm.consensus_error())?;
            if largest(errors.concat()) <= self.tolerance().sqrt() / 2.0 {
                return Ok(alpha);
            }
        }
        Err(failed(format!(
            "no α up to 2^{LAST_POWER} keeps the consensus point within Lemma 2's bound"
        )))
    }
}
