//! Where the mean field's consensus path comes from.

use super::crossover::{self, Crossover};
use super::{Point, Size, symmetry};
use crate::error::Result;
use sim::{ProxyPath, Simulation, System, Watch};

/// A proxy is tried against this many swarms, each with this share of its size.
const TRIALS: usize = 8;

/// Where the mean field came from, and how good it is.
#[derive(Debug, Clone, PartialEq)]
pub enum Reference {
    /// Its consensus point stays at the centre of symmetry. That is exact.
    Symmetry,
    /// A separate large swarm stands for it.
    Proxy {
        /// The size of that swarm.
        particles: usize,
        /// Its least effective sample size.
        least_ess: f64,
        /// An estimate of Theorem 2's quantity at that size.
        error: f64,
    },
}

impl Reference {
    /// Its name in a document.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Symmetry => "symmetry",
            Self::Proxy { .. } => "proxy",
        }
    }
}

/// A reference before the sizes are known, which a proxy's own size depends on.
pub(super) enum Source {
    Symmetry(Simulation),
    Proxy,
}

impl Source {
    pub fn best(swarm: &Simulation) -> Result<Self> {
        Ok(symmetry::copies(swarm)?.map_or(Self::Proxy, Self::Symmetry))
    }

    pub fn is_proxy(&self) -> bool {
        matches!(self, Self::Proxy)
    }

    /// Where it must be sampled, that is done with at most `most` particles.
    pub fn crossover(&self, swarm: &Simulation, most: usize, watch: &Watch) -> Result<Crossover> {
        match self {
            Self::Symmetry(copies) => crossover::sampled(copies, most, watch),
            Self::Proxy => crossover::sampled(swarm, most, watch),
        }
    }

    pub fn copies(&self, swarm: &Simulation, proxy_particles: usize) -> Result<Simulation> {
        match self {
            Self::Symmetry(copies) => Ok(copies.clone()),
            Self::Proxy => Ok(swarm.with_system(System::MeanField { proxy_particles })?),
        }
    }

    /// The further runs that tell a proxy's own error.
    pub fn trial(&self, proxy_particles: usize) -> Option<Size> {
        self.is_proxy().then_some(Size {
            particles: proxy_particles.div_ceil(TRIALS),
            runs: TRIALS,
        })
    }

    /// What is known of it once the `copies` have run, with the point of its `trial`.
    pub fn reference(&self, copies: &Simulation, trial: Option<Point>) -> Reference {
        match (copies.settings().system, trial) {
            (System::MeanField { proxy_particles }, Some(trial)) => Reference::Proxy {
                particles: proxy_particles,
                least_ess: copies
                    .proxy()
                    .map_or(0.0, ProxyPath::least_effective_sample_size),
                // The squares of independent errors add up, and a trial's is so many times the
                // proxy's.
                error: trial.error.value / (1.0 + TRIALS as f64).sqrt(),
            },
            _ => Reference::Symmetry,
        }
    }
}
