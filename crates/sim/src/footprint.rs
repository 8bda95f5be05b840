//! How many bytes swarms take. Each figure is an upper bound that is linear in the particles.

use crate::kernel::chunk_size;
use crate::vector::{LANES, TILE};
use crate::{Settings, System};

/// For each coordinate a chunk keeps a pack of weighted sums, its best point and its mean.
const POINTS_OF_A_CHUNK: f64 = LANES as f64 + 2.0;
/// Its random stream, its job in a pass and its other sums take this many numbers.
const NUMBERS_OF_A_CHUNK: f64 = 100.0;
/// A swarm's consensus point, x*, its result, and the pack in which that is evaluated.
const POINTS_OF_A_SWARM: f64 = 2.0 * LANES as f64;
/// Three batches are under way at once. The objective may copy one, and make two more of it.
const COPIES_OF_A_BATCH: f64 = 6.0;

impl Settings {
    /// The bytes that the largest swarm of these settings takes, with the path of a mean-field
    /// proxy.
    pub fn memory(&self) -> f64 {
        let mut particles = self.particles;
        let mut path = 0.0;
        if let System::MeanField { proxy_particles } = self.system {
            particles = particles.max(proxy_particles);
            path = (self.steps as f64 + 1.0) * self.dim as f64;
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

    /// The bytes of a rule's program, and of the random numbers and moves that each thread holds
    /// for one tile of these `particles`: up to four numbers for a coordinate.
    fn rule_memory(&self, particles: usize) -> f64 {
        let Some(rule) = &self.rule else { return 0.0 };
        let with_the_caller = crate::available_threads() + 1;
        let at_once = with_the_caller * particles.min(TILE).next_multiple_of(2 * LANES);
        rule.memory() + 8.0 * 4.0 * self.dim as f64 * at_once as f64
    }
}
