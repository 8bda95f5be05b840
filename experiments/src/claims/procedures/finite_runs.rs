//! Finite swarms at step n_T of Theorem 1, with their mean-field copies. Theorem 3 and Corollary 1
//! share these runs.

use crate::claims::procedures::hypotheses::{require_assumption_2, require_mean_field};
use crate::claims::procedures::witness::{SMALL_ALPHA, Witness};
use crate::claims::{Bound, Evidence, Measured};
use crate::statistics::{Estimate, Fit};
use crate::studies::cache::Cache;
use crate::studies::completed;
use lab::Result;
use lab::words::rounded;
use sim::{Benchmark, Simulation, System};
use std::sync::Arc;

const EPSILON: f64 = 0.1;
const SIZES: [usize; 3] = [256, 1024, 4096];
/// The runs for each N. A control is far off, and needs few.
const RUNS: usize = 4000;
const CONTROL_RUNS: usize = 80;

/// Squared distances at the end of one run, in one dimension with x* = 0.
pub struct Distances {
    /// Of the particles' mean from x*.
    pub mean_error: f64,
    /// Of their consensus point from x*.
    pub consensus_error: f64,
    /// Of a particle from its copy, on average.
    pub particle_gap: f64,
    /// Of their consensus point from the mean field's.
    pub consensus_gap: f64,
}

/// One of those distances.
type Square = fn(&Distances) -> f64;

/// The mean field's consensus point at the last step.
fn limit(copies: &Simulation) -> f64 {
    let point = copies
        .proxy()
        .and_then(|path| path.point(copies.settings().steps));
    point.map_or(f64::NAN, |point| point[0])
}

struct LastStep {
    positions: Vec<f64>,
    consensus: f64,
}

fn last_step(simulation: &Simulation, index: usize) -> Result<LastStep> {
    let mut positions = Vec::new();
    let run = simulation.run(index, |swarm| {
        if swarm.is_last() {
            positions = swarm.positions();
        }
    });
    completed(
        &run,
        LastStep {
            positions,
            consensus: run.consensus[0],
        },
    )
}

impl Distances {
    /// Runs with the same index share their start and their noise.
    fn measure(swarm: &Simulation, copies: &Simulation, index: usize) -> Result<Self> {
        let LastStep {
            positions,
            consensus,
        } = last_step(swarm, index)?;
        let partners = last_step(copies, index)?.positions;
        let count = positions.len() as f64;
        let gaps = positions
            .iter()
            .zip(partners)
            .map(|(x, partner)| (x - partner).powi(2));
        Ok(Self {
            mean_error: (positions.iter().sum::<f64>() / count).powi(2),
            consensus_error: consensus.powi(2),
            particle_gap: gaps.sum::<f64>() / count,
            consensus_gap: (consensus - limit(copies)).powi(2),
        })
    }
}

/// The runs for each of the `SIZES`.
struct Endings(Vec<Vec<Distances>>);

impl Endings {
    fn measure(swarm: &Simulation, copies: &Simulation, runs: usize) -> Result<Self> {
        let mut by_size = Vec::new();
        for (place, particles) in SIZES.into_iter().enumerate() {
            let swarm = swarm.with_particles(particles)?;
            let copies = copies.with_particles(particles)?;
            let endings = copies.for_runs(runs, |run| {
                Distances::measure(&swarm, &copies, place * RUNS + run)
            });
            by_size.push(endings.into_iter().collect::<Result<_>>()?);
        }
        Ok(Self(by_size))
    }

    /// The mean of a `square` over `unit`, for each N.
    fn means(&self, square: Square, unit: f64) -> Vec<Estimate> {
        let mut means = Vec::new();
        for endings in &self.0 {
            means.push(Estimate::mean(
                endings.iter().map(|ending| square(ending) / unit),
            ));
        }
        means
    }

    /// The exponent of N in the root of that mean, which is the exponent of N² in the mean.
    fn rate(&self, square: Square) -> Estimate {
        let squared_sizes = SIZES.map(|particles| (particles as f64).powi(2));
        Estimate::exponent(squared_sizes.into_iter().zip(self.means(square, 1.0)))
    }
}

pub struct FiniteRuns {
    pub witness: Witness,
    copies: Simulation,
    endings: Endings,
    /// The same swarms, against the mean field of a small α.
    wrong_mean_field: Endings,
    /// Both at that small α.
    small_alpha: Endings,
}

impl FiniteRuns {
    fn measure(seed: u64) -> Result<Self> {
        let witness = Witness::new(Benchmark::Sphere, EPSILON, seed)?;
        let copies = witness.copies(witness.alpha)?;
        let swarm = copies.with_system(System::Particle)?;
        let blunt_copies = witness.copies(SMALL_ALPHA)?;
        let blunt_swarm = blunt_copies.with_system(System::Particle)?;
        Ok(Self {
            endings: Endings::measure(&swarm, &copies, RUNS)?,
            wrong_mean_field: Endings::measure(&swarm, &blunt_copies, CONTROL_RUNS)?,
            small_alpha: Endings::measure(&blunt_swarm, &blunt_copies, CONTROL_RUNS)?,
            witness,
            copies,
        })
    }

    /// The runs, with the hypotheses of Theorems 1 and 2 recorded.
    pub fn get(evidence: &mut Evidence, seed: u64) -> Result<Arc<Self>> {
        static SHARED: Cache<u64, Arc<FiniteRuns>> = Cache::new();
        let runs = SHARED.get(seed, || Self::measure(seed).map(Arc::new))?;
        runs.witness.require(evidence);
        require_assumption_2(evidence, &runs.copies);
        let proxy = runs.copies.proxy();
        require_mean_field(
            evidence,
            proxy.map_or(0.0, |path| path.least_effective_sample_size()),
        );
        Ok(runs)
    }

    /// The mean field's |x^α − x*|² at n_T.
    pub fn mean_field_error(&self) -> f64 {
        limit(&self.copies).powi(2)
    }

    /// Checks a left side against the `term` in ε alone, which implies the bound whatever its C.
    pub fn check_left_side(&self, evidence: &mut Evidence, name: &str, square: Square, term: f64) {
        let alpha = self.witness.alpha;
        evidence.inequality(
            format!("α = {alpha}: the left side {name} over the ε term, at the worst N"),
            Measured::largest(self.endings.means(square, term)),
        );
        evidence.control(
            format!("the same at α = {SMALL_ALPHA}"),
            Measured::largest(self.small_alpha.means(square, term)),
            Bound::ONE,
        );
        let mut sides = Vec::new();
        for (particles, mean) in SIZES.iter().zip(self.endings.means(square, 1.0)) {
            sides.push(format!("{} at N = {particles}", rounded(mean.value, 2)));
        }
        evidence.note(format!(
            "The left side is {}. The ε term is {}.",
            sides.join(", "),
            rounded(term, 2)
        ));
    }

    /// Checks that the mean of a `square` falls like 1/N.
    pub fn check_rate(&self, evidence: &mut Evidence, name: &str, square: Square) {
        evidence.check(
            format!("exponent of N in the root mean square distance of {name}"),
            self.endings.rate(square),
            Bound::exponent(-0.5),
        );
        evidence.control(
            format!("the same against the mean field of α = {SMALL_ALPHA}"),
            self.wrong_mean_field.rate(square),
            Bound::exponent(-0.5),
        );
    }
}
