//! Theorem 2's quantity against N.

use super::cache::Cache;
use super::{derived_seed, table1};
use crate::statistics::{Estimate, Fit, largest};
use lab::Result;
use sim::{Benchmark, Settings, Simulation, System, coupling_distances};

/// The horizon n_T.
const STEPS: usize = 20;
/// 64 times the largest N that is compared with it.
pub const PROXY_PARTICLES: usize = 1 << 21;

/// Mean-field copies from an off-centre start, which follow an independent proxy.
pub fn proxy_case(seed: u64) -> Result<Simulation> {
    // The clones of a simulation share its proxy.
    static CASES: Cache<u64, Simulation> = Cache::new();
    CASES.get(seed, || new_proxy_case(seed))
}

fn new_proxy_case(seed: u64) -> Result<Simulation> {
    let settings = Settings {
        system: System::MeanField {
            proxy_particles: PROXY_PARTICLES,
        },
        dim: 2,
        steps: STEPS,
        seed,
        lambda: 0.5,
        sigma: 0.05,
        sigma0: 0.1,
        alpha: 0.1,
        init_mean: vec![1.0],
        init_std: 1.0,
        radii: vec![],
        ..Settings::default()
    };
    Ok(Simulation::new(settings, Benchmark::Rastrigin.standard())?)
}

/// With an objective and a start symmetric about x*, x^α\[ρₙ\] = x*. So the linearized system is
/// the mean field.
pub fn exact_case(seed: u64) -> Result<Simulation> {
    let settings = Settings {
        system: System::Linearized,
        steps: STEPS,
        seed,
        sigma: 0.018,
        sigma0: 0.1,
        alpha: 0.05,
        radii: vec![],
        ..Settings::default()
    };
    Ok(Simulation::new(settings, Benchmark::Rastrigin.standard())?)
}

/// Table 1's setting for Figure 3 at d = 5, with its own α or another. It is symmetric too.
pub fn table_case(seed: u64, alpha: Option<f64>) -> Result<Simulation> {
    let [_, scenario] = table1::figure_3(seed)?;
    let table = scenario
        .with("sigma0", table1::NOISE_FLOORS[1])?
        .settings()?;
    let settings = Settings {
        system: System::Linearized,
        steps: STEPS,
        alpha: alpha.unwrap_or(table.alpha),
        radii: vec![],
        ..table
    };
    Ok(Simulation::new(settings, Benchmark::Ackley.standard())?)
}

/// Theorem 2's quantity at one N.
#[derive(Debug, Clone, Copy)]
pub struct Point {
    pub particles: usize,
    pub runs: usize,
    pub error: Estimate,
}

/// One N, and its number of runs.
#[derive(Clone, Copy)]
pub struct Size {
    pub particles: usize,
    pub runs: usize,
}

/// Where the copies get their start and their noise.
#[derive(Clone, Copy)]
pub enum Draws {
    Shared,
    Independent,
}

/// The distance between the particle system and `reference` at each size. All runs are independent.
pub fn measure(
    reference: &Simulation,
    sizes: impl Iterator<Item = Size>,
    draws: Draws,
) -> Result<Vec<Point>> {
    let swarm = reference.with_system(System::Particle)?;
    Ok(measure_each(reference, &[swarm], sizes, draws)?.remove(0))
}

/// The same for each of these particle systems, against one `reference`.
pub fn measure_each(
    reference: &Simulation,
    systems: &[Simulation],
    sizes: impl Iterator<Item = Size>,
    draws: Draws,
) -> Result<Vec<Vec<Point>>> {
    let mut curves = vec![Vec::new(); systems.len()];
    let mut first = 0;
    for Size { particles, runs } in sizes {
        let copies = reference.with_particles(particles)?;
        let mut swarms = Vec::new();
        for system in systems {
            swarms.push(system.with_particles(particles)?);
        }
        let offset = match draws {
            Draws::Shared => 0,
            Draws::Independent => runs,
        };
        let distances = |run: usize| -> Result<Vec<f64>> {
            let index = first + run;
            let others: Vec<_> = swarms.iter().map(|swarm| (swarm, index)).collect();
            Ok(coupling_distances((&copies, index + offset), &others)??)
        };
        let all: Vec<Vec<f64>> = copies
            .for_runs(runs, distances)
            .into_iter()
            .collect::<Result<_>>()?;
        for (index, curve) in curves.iter_mut().enumerate() {
            curve.push(Point {
                particles,
                runs,
                error: Estimate::mean(all.iter().map(|distances| distances[index])),
            });
        }
        first += runs + offset;
    }
    Ok(curves)
}

/// The exponent of N.
pub fn slope(points: &[Point]) -> Estimate {
    Estimate::exponent(
        points
            .iter()
            .map(|point| (point.particles as f64, point.error)),
    )
}

/// The proxy's own error: the largest distance of its consensus path from an independent proxy's,
/// over √2, in the root mean square over `others` of them.
pub fn proxy_error(reference: &Simulation, others: usize) -> Result<f64> {
    let mut squares = 0.0;
    for repetition in 0..others {
        let other = proxy_case(derived_seed(reference.settings().seed, repetition))?;
        let gaps = (0..=STEPS).map(|step| square_gap(reference, &other, step).unwrap_or(f64::NAN));
        squares += largest(gaps);
    }
    Ok((squares / (2 * others) as f64).sqrt())
}

/// The square of the distance between the consensus points of two proxies at one step.
fn square_gap(first: &Simulation, second: &Simulation, step: usize) -> Option<f64> {
    let first = first.proxy()?.point(step)?;
    let second = second.proxy()?.point(step)?;
    Some(first.iter().zip(second).map(|(a, b)| (a - b).powi(2)).sum())
}
