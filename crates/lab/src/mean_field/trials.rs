//! A proxy's own error, from smaller swarms of the same law.
//!
//! The error of one step moves the particles, and so enters the next. Where the mean field is
//! unstable, as midway between two wells, it grows until chance has picked the well.

use super::ROUNDING;
use crate::error::Result;
use sim::{ProxyPath, Simulation, Swarm, System, Watch, consensus_point};

/// A proxy is tried against this many swarms, each with this share of its size.
pub(super) const TRIALS: usize = 8;
/// The error may be this share of the weights' largest width. One trial in the other of two equal wells
/// makes it 0.24.
const PARTED: f64 = 0.2;
/// Where the weights rest on only n particles, the share may be this over √n. That is about five
/// standard errors of a step, which a sound proxy exceeds at most about once in 10⁴ times.
const SAMPLING: f64 = 6.0;

/// The error of a proxy, from the mean `square` of a trial's distance from it. The squares of
/// independent errors add up, and a trial's is so many times the proxy's.
pub(super) fn own_error(square: f64) -> f64 {
    (square / (1.0 + TRIALS as f64)).sqrt()
}

/// What the trials say of a proxy.
pub(super) struct Trials {
    /// The largest error in a coordinate of its consensus point.
    pub error: f64,
    /// The first step at which the error is too large.
    pub parting: Option<usize>,
    /// At how many points they evaluated the objective.
    pub evaluations: u64,
}

/// What one trial saw, with the d coordinates of one step after another.
#[derive(Default)]
struct Record {
    path: Vec<f64>,
    /// Only the first trial takes these, and the `sizes`.
    widths: Vec<f64>,
    /// Its effective size at each step.
    sizes: Vec<f64>,
}

impl Trials {
    /// Tries the proxy of so many `particles` that these `followers` have.
    pub fn run(followers: &Simulation, particles: usize, watch: &Watch) -> Result<Self> {
        let (dim, size) = (followers.settings().dim, particles.div_ceil(TRIALS));
        let swarms = followers.with_system(System::Particle)?;
        let swarms = swarms.with_particles(size)?;
        watch.plan(swarms.work(TRIALS));
        let trials = swarms.ensemble(TRIALS, |record: &mut Record, swarm| {
            record.path.extend(swarm.consensus());
            if swarm.index() == 0 {
                record.sizes.push(swarm.effective_sample_size());
                record.widths.extend(weighted_widths(&swarms, swarm));
            }
        });
        let Record { widths, sizes, .. } = &trials[0].1;
        let mut widest = vec![0.0; dim];
        for (index, width) in widths.iter().enumerate() {
            widest[index % dim] = width.max(widest[index % dim]);
        }
        let allowed = |step: usize, k: usize| {
            let sampling = sizes
                .get(step)
                .map_or(0.0, |size| SAMPLING / (TRIALS as f64 * size).sqrt());
            widest[k] * sampling.max(PARTED)
        };

        let (mut largest, mut parting) = (0.0, None);
        let path = followers.proxy().map_or(&[][..], ProxyPath::points);
        for (index, x) in path.iter().enumerate() {
            let others = trials.iter().filter_map(|(_, trial)| trial.path.get(index));
            let squares: f64 = others.map(|other| (other - x).powi(2)).sum();
            let error = own_error(squares / TRIALS as f64);
            if error > allowed(index / dim, index % dim) + ROUNDING * x.abs() {
                parting.get_or_insert(index / dim);
            }
            largest = error.max(largest);
        }
        let of_runs: u64 = trials.iter().map(|(run, _)| run.evaluations).sum();
        Ok(Self {
            error: largest,
            parting,
            evaluations: of_runs + (size * sizes.len()) as u64,
        })
    }
}

/// The mean of |X − x^α| under the weights, for each coordinate of a `swarm` of this `simulation`.
fn weighted_widths(simulation: &Simulation, swarm: &Swarm<'_>) -> Vec<f64> {
    let mut points = swarm.positions();
    let values = simulation.values_at(&points);
    for (x, centre) in points.iter_mut().zip(swarm.consensus().iter().cycle()) {
        *x = (*x - centre).abs();
    }
    let alpha = simulation.settings().alpha_at(swarm.step());
    consensus_point(&points, &values, alpha).map_or(Vec::new(), |mean| mean.point)
}
