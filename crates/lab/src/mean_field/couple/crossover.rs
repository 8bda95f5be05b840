//! N* = E\[w²\]/E\[w\]², for the weights w = exp(−α·objective): the number of particles that it
//! takes to sample them. A swarm of N ≫ N* has the effective sample size N/N*. Below N*
//! the consensus point is in effect the best particle. In the right well, its distance from x* falls
//! like N^(−1/d).
//!
//! Where the solver cannot give N*, it comes from ever larger trial runs. If none that is affordable
//! samples the weights, there is only a lower bound, which importance sampling of the
//! [start] can raise.

use crate::error::Result;
use crate::mean_field::reference::Source;
use crate::mean_field::start::{self, Sampled};
use crate::mean_field::{BEYOND_FLOATS, ROUGH, TRUSTED_SIZE};
use sim::{Law, Simulation, Watch};

/// The first sample has this many particles.
const FIRST_SAMPLE: usize = 1 << 16;

/// The largest N* along the mean field's path.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Crossover {
    /// It has been solved for, or sampled well.
    Known(f64),
    /// No sample that we can afford resolves the weights at every step. At α = ∞ it is infinite.
    AtLeast(f64),
}

impl Crossover {
    /// N*, or as much of it as has been seen.
    pub fn least(self) -> f64 {
        let (Self::Known(value) | Self::AtLeast(value)) = self;
        value
    }

    /// N*, if it can be told.
    pub fn known(self) -> Option<f64> {
        matches!(self, Self::Known(_)).then(|| self.least())
    }
}

/// That of the `swarm` whose mean field has this `source`. Where it must be sampled, that is done with
/// at most `most` particles.
pub(super) fn of(
    source: &Source,
    swarm: &Simulation,
    most: usize,
    watch: &Watch,
) -> Result<Crossover> {
    match source {
        Source::Symmetry(_) => match Law::solve(swarm, ROUGH, &[]) {
            Ok(law) if law.steps().len() > swarm.settings().steps => Ok(of_law(&law)),
            _ => sampled(&source.followers(swarm, 1)?, most, watch),
        },
        Source::Density(law) => Ok(of_law(law)),
        Source::Proxy(_) => sampled(swarm, most, watch),
    }
}

/// From the solved `law`, which may lack N* at some steps.
fn of_law(law: &Law) -> Crossover {
    let sizes = || law.steps().iter().map(|step| step.crossover);
    let largest = sizes().fold(1.0, f64::max);
    if largest < BEYOND_FLOATS && sizes().all(f64::is_finite) {
        Crossover::Known(largest)
    } else {
        Crossover::AtLeast(largest.min(BEYOND_FLOATS))
    }
}

/// From ever larger runs of `simulation`, with up to `most` particles.
fn sampled(simulation: &Simulation, most: usize, watch: &Watch) -> Result<Crossover> {
    let settings = simulation.settings();
    if settings.alpha.is_infinite() {
        return Ok(Crossover::AtLeast(f64::INFINITY));
    }
    // A plain sample can overlook the region that carries the weight, and then looks sound.
    let (at_start, suspected) = match start::crossover(simulation)? {
        Sampled::Sound(size) => (size.min(BEYOND_FLOATS), 1.0),
        Sampled::Rough(size) if size.is_nan() => (1.0, 1.0),
        Sampled::Rough(size) => (1.0, size.min(most as f64)),
    };
    let mut particles = FIRST_SAMPLE.min(most);
    loop {
        watch.plan(simulation.run_work(particles));
        let mut largest = at_start;
        let run = simulation.with_particles(particles)?.run(0, |swarm| {
            largest = largest.max(particles as f64 / swarm.effective_sample_size());
        });
        let needed = TRUSTED_SIZE * largest.max(suspected);
        if run.stop.is_some() || needed > most as f64 {
            return Ok(Crossover::AtLeast(largest.max(suspected)));
        }
        if needed <= particles as f64 {
            return Ok(Crossover::Known(largest));
        }
        particles = most.min(2 * needed as usize);
    }
}
