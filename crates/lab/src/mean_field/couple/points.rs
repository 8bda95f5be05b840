//! The coupled runs.

use super::Size;
use crate::error::{Result, failed};
use crate::statistics::Fit;
use sim::{Estimate, Simulation, Stop};

/// A particle system, and the copies that it is compared with.
#[derive(Clone)]
pub struct Pair {
    /// The particles (1.6), of any number.
    pub swarm: Simulation,
    /// Their partners. With the same seed, they share the start and the noise.
    pub copies: Simulation,
    /// The user's velocity over the simulator's.
    pub velocity_factor: f64,
}

/// Theorem 2's quantity at one N.
#[derive(Debug, Clone, Copy)]
pub struct Point {
    /// N.
    pub particles: usize,
    /// All runs, with those that diverged.
    pub runs: usize,
    /// The runs in which the swarm or its copies diverged, or stopped for want of a value.
    pub diverged: usize,
    /// The mean over all runs. None is dropped, so it is infinite if one diverged.
    pub error: Estimate,
}

impl Point {
    /// √N times the error.
    pub fn rescaled(&self) -> Estimate {
        self.error.over((self.particles as f64).sqrt().recip())
    }
}

impl Pair {
    /// A point for each size. All runs are independent. If the work is cancelled, it has the sizes
    /// that were finished.
    pub fn measure(&self, sizes: &[Size]) -> Result<Vec<Point>> {
        let mut points = Vec::new();
        let mut first_run = 0;
        for &size in sizes {
            let Some(distances) = self.unless_cancelled(size, first_run)? else {
                break;
            };
            let diverged = distances.iter().filter(|distance| distance.is_infinite());
            points.push(Point {
                particles: size.particles,
                runs: size.runs,
                diverged: diverged.count(),
                error: Estimate::mean(distances),
            });
            first_run += size.runs;
        }
        Ok(points)
    }

    /// The distance in each run from the index `first_run` on. It is infinite if the run stopped.
    pub fn distances(&self, size: Size, first_run: usize) -> Result<Vec<f64>> {
        let distances = self.unless_cancelled(size, first_run)?;
        distances.ok_or_else(|| failed("the study was interrupted"))
    }

    fn unless_cancelled(&self, size: Size, first_run: usize) -> Result<Option<Vec<f64>>> {
        let swarm = self.swarm.with_particles(size.particles)?;
        let copies = self.copies.with_particles(size.particles)?;
        // A proxy comes first, so that no two runs each simulate it.
        copies.proxy();
        let between = |run: usize| {
            sim::coupling_distance((&copies, run), (&swarm, run), self.velocity_factor)
        };
        let distance = |run: usize| match between(first_run + run)? {
            Ok(distance) => Ok(Some(distance)),
            Err(Stop::Cancelled(_)) => Ok(None),
            Err(_) => Ok(Some(f64::INFINITY)),
        };
        swarm.for_runs(size.runs, distance).into_iter().collect()
    }

    /// The [work](Simulation::work) of these sizes.
    pub(super) fn work(&self, sizes: &[Size]) -> f64 {
        let steps = self.swarm.settings().steps as f64 + 1.0;
        let of_size = |size: &Size| {
            size.runs as f64 * self.swarm.coupled_step_work(&self.copies, size.particles)
        };
        steps * sizes.iter().map(of_size).sum::<f64>()
    }
}
