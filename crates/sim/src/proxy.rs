//! The large swarm that stands for the mean field.

use crate::stream::Owner;
use crate::{Settings, Simulation, Stop, System};

/// The consensus path of the large swarm that stands for the mean field.
#[derive(Debug, Clone, PartialEq)]
pub struct ProxyPath {
    dim: usize,
    points: Vec<f64>,
    /// Those of each step, if it is a sample.
    weights: Vec<Weights>,
    least_effective_sample_size: f64,
    evaluations: u64,
    stop: Option<Stop>,
}

/// Σ exp(−α·(value − `lowest`)) is the `total`.
#[derive(Debug, Clone, Copy, PartialEq)]
struct Weights {
    alpha: f64,
    lowest: f64,
    total: f64,
}

impl ProxyPath {
    /// Follows the particle system of `simulation` with this many `particles`, independently of
    /// every run.
    pub(crate) fn simulate(simulation: &Simulation, particles: usize) -> Self {
        let settings = Settings {
            system: System::Particle,
            particles,
            stop_spread: 0.0,
            ..simulation.settings().clone()
        };
        let dim = settings.dim;
        let (mut points, mut weights) = (Vec::new(), Vec::new());
        let mut least = particles as f64;
        let run = simulation
            .with_valid(settings)
            .alone(Owner::Proxy, |swarm| {
                points.extend_from_slice(swarm.consensus());
                weights.push(Weights {
                    alpha: simulation.settings().alpha_at(swarm.step()),
                    lowest: swarm.lowest_value(),
                    total: swarm.consensus.total_weight,
                });
                least = least.min(swarm.effective_sample_size());
            });
        Self {
            dim,
            least_effective_sample_size: if points.is_empty() { 0.0 } else { least },
            points,
            weights,
            evaluations: run.evaluations,
            stop: run.stop,
        }
    }

    /// A path that is known, and so rests on no sample.
    pub(crate) fn known(dim: usize, points: Vec<f64>) -> Self {
        Self {
            dim,
            points,
            weights: Vec::new(),
            least_effective_sample_size: f64::INFINITY,
            evaluations: 0,
            stop: None,
        }
    }

    /// The attractor of the copies at `step`. A proxy that stopped stops them too.
    pub(crate) fn attractor(&self, step: usize) -> Result<&[f64], Stop> {
        self.point(step)
            .ok_or(self.stop.unwrap_or(Stop::Diverged(step)))
    }

    /// The stand-in for x^α\[ρₙ\] at `step`, if the proxy got that far.
    pub fn point(&self, step: usize) -> Option<&[f64]> {
        self.points.chunks_exact(self.dim).nth(step)
    }

    /// All its [points](Self::point): the d coordinates of one step after another.
    pub fn points(&self) -> &[f64] {
        &self.points
    }

    /// The smallest effective sample size along the path. The proxy is a mean field only if this is
    /// large.
    pub fn least_effective_sample_size(&self) -> f64 {
        self.least_effective_sample_size
    }

    /// The weight of one particle with this `value` over that of the whole proxy, at the step where
    /// that is largest.
    pub fn weight_of(&self, value: f64) -> f64 {
        let share = |all: &Weights| libm::exp(all.alpha * (all.lowest - value)) / all.total;
        self.weights.iter().map(share).fold(0.0, f64::max)
    }

    /// At how many points the proxy evaluated the objective.
    pub fn evaluations(&self) -> u64 {
        self.evaluations
    }
}
