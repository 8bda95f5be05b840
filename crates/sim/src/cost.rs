//! What swarms cost, in work and in bytes.
//!
//! One unit of *work* moves one coordinate of one particle by one step, which takes a few
//! nanoseconds. Budgets are counted in work and never in time, so that a seed gives the same answer
//! on any machine. Each figure in bytes is an upper bound that is linear in the particles.

use crate::kernel::chunk_size;
use crate::vector::{LANES, TILE};
use crate::{Rule, Settings, Simulation, System};

/// Beside its particles, a step takes this much work, and this much more if it calls an objective
/// that takes batches.
pub(crate) const WORK_OF_A_STEP: f64 = 150.0;
const WORK_OF_A_CALL: f64 = 2e4;
/// Particles are padded to whole vectors, so a narrower swarm takes as long as one of this many.
pub(crate) const NARROWEST: usize = 16;

/// For each coordinate a chunk keeps a pack of weighted sums, its best point and its mean.
const POINTS_OF_A_CHUNK: f64 = LANES as f64 + 2.0;
/// Its random stream, its job in a pass and its other sums take this many numbers.
const NUMBERS_OF_A_CHUNK: f64 = 100.0;
/// A swarm's consensus point, x*, its result, and the pack in which that is evaluated.
const POINTS_OF_A_SWARM: f64 = 2.0 * LANES as f64;
/// Three batches are under way at once. The objective may copy one, and make two more of it.
const COPIES_OF_A_BATCH: f64 = 6.0;

impl Settings {
    /// The work of one step of so many `particles`, if a value of the `objective` takes that much.
    pub fn step_work(&self, particles: usize, objective: f64) -> f64 {
        let of_particle = self.dim as f64 + objective + self.rule.as_ref().map_or(0.0, Rule::work);
        particles.max(NARROWEST) as f64 * of_particle + WORK_OF_A_STEP
    }

    /// The bytes that the largest swarm of these settings takes, with the path of a mean-field
    /// proxy.
    pub fn memory(&self) -> f64 {
        let mut particles = self.particles;
        let mut path = 0.0;
        if let System::MeanField { proxy_particles } = self.system {
            particles = particles.max(proxy_particles);
            // Each step has its point, and three numbers for its weights.
            path = (self.steps as f64 + 1.0) * (self.dim as f64 + 3.0);
        }
        self.swarm_memory(particles) + 8.0 * path + self.rule_memory(particles)
    }

    /// The bytes of one swarm of this many `particles`.
    pub(crate) fn swarm_memory(&self, particles: usize) -> f64 {
        let dim = self.dim as f64;
        let padded = particles as f64 + LANES as f64;
        let chunks = 1.0 + particles as f64 / chunk_size(self.dim.max(1)) as f64;
        let of_a_chunk = POINTS_OF_A_CHUNK * dim + NUMBERS_OF_A_CHUNK;
        8.0 * (padded * self.rows() as f64 + chunks * of_a_chunk + POINTS_OF_A_SWARM * dim)
    }

    /// The bytes of the batches of an objective that takes up to `most` points, when there are this
    /// many `particles` to evaluate. A batch holds whole chunks.
    pub(crate) fn batch_memory(&self, most: usize, particles: usize) -> f64 {
        let points = most.max(chunk_size(self.dim)).min(particles);
        COPIES_OF_A_BATCH * 8.0 * points as f64 * (self.dim as f64 + 1.0)
    }

    /// The bytes of a rule's random numbers and moves that each thread holds
    /// for one tile of these `particles`: up to four numbers for a coordinate.
    fn rule_memory(&self, particles: usize) -> f64 {
        if self.rule.is_none() {
            return 0.0;
        }
        let with_the_caller = rayon::current_num_threads() + 1;
        let at_once = with_the_caller * particles.min(TILE).next_multiple_of(2 * LANES);
        8.0 * 4.0 * self.dim as f64 * at_once as f64
    }
}

impl Simulation {
    /// The work of one step of so many `particles`.
    pub fn step_work(&self, particles: usize) -> f64 {
        let call = self.model.batch_size.map_or(0.0, |_| WORK_OF_A_CALL);
        self.settings()
            .step_work(particles, self.objective().work())
            + call
    }

    /// The work of one run of so many `particles`, with its start.
    pub fn run_work(&self, particles: usize) -> f64 {
        self.step_work(particles) * (self.settings().steps as f64 + 1.0)
    }

    /// The work of an ensemble of this many `runs`, with a mean field's proxy.
    pub fn work(&self, runs: usize) -> f64 {
        let proxy = match self.settings().system {
            System::MeanField { proxy_particles } => self.run_work(proxy_particles),
            _ => 0.0,
        };
        runs as f64 * self.run_work(self.settings().particles) + proxy
    }

    /// The most bytes that the swarms of an ensemble of this many `runs` take at once.
    pub fn memory(&self, runs: usize) -> f64 {
        let settings = self.settings();
        let swarms = self.swarms_at_once(runs);
        let others = swarms.saturating_sub(1) as f64 * settings.swarm_memory(settings.particles);
        let mut particles = swarms.saturating_mul(settings.particles);
        if let System::MeanField { proxy_particles } = settings.system {
            particles = particles.max(proxy_particles);
        }
        let batches = self
            .model
            .batch_size
            .map(|most| settings.batch_memory(most, particles));
        settings.memory() + others + batches.unwrap_or(0.0)
    }
}
