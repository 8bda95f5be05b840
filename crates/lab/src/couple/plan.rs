//! The sizes and their runs: what the user asks for, and the rest from a budget of work.

use super::WELL_ABOVE;
use super::crossover::{Crossover, TRUSTED_SIZE};
use crate::error::{Error, Result};
use crate::words::parse_count;
use crate::{Key, Scenario, Table};
use sim::Simulation;

/// The steps of one coordinate that a study may take: about ten seconds on two cores.
const BUDGET: f64 = 5e9;
/// The limits on the runs that are chosen for a size. They leave standard errors of 20 % and 2 %.
const FEWEST_RUNS: usize = 16;
const MOST_RUNS: usize = 1000;
/// Chosen sizes fall from the largest by this factor, as far as this many go.
const SPACING: usize = 4;
const MOST_SIZES: usize = 8;
/// The largest is at most this many times N*, so that the smallest lies below N*.
const REACH: f64 = 4096.0;
/// A proxy of this many times the largest N has an eighth of the least error that is measured.
const PROXY_MARGIN: usize = 64;
/// The bytes that each run's result takes, on its way to the mean.
const BYTES_PER_RUN: f64 = 128.0;

/// One N, and its number of runs.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Size {
    /// N.
    pub particles: usize,
    /// The independent runs.
    pub runs: usize,
}

/// What to measure.
#[derive(Debug, Clone)]
pub enum Request {
    /// What is not given is chosen.
    Open {
        /// The values of N, rising.
        sizes: Option<Vec<usize>>,
        /// The runs at each.
        runs: Option<usize>,
    },
    /// Each size has runs of its own.
    Exactly(Vec<Size>),
}

impl Request {
    /// From `sizes` as they were typed. A `scenario` of one run leaves the runs open, since one gives
    /// no interval, unless they are among the `flags` of this very command.
    pub fn new(sizes: Option<&str>, scenario: &Scenario, flags: &Table) -> Result<Self> {
        let is_runs = |name: &String| Key::named(name).is_ok_and(|key| key.name == "runs");
        let has_runs = scenario.runs() > 1 || flags.keys().any(is_runs);
        Ok(Self::Open {
            sizes: sizes.map(parse_sizes).transpose()?,
            runs: has_runs.then_some(scenario.runs()),
        })
    }

    /// The largest N that is asked for.
    fn largest(&self) -> Option<usize> {
        match self {
            Self::Open { sizes, .. } => sizes.iter().flatten().copied().max(),
            Self::Exactly(sizes) => sizes.iter().map(|size| size.particles).max(),
        }
    }

    /// Refuses sizes that do not fit the memory.
    pub(super) fn check(&self, costs: &Costs) -> Result<()> {
        let particles = self.largest().unwrap_or(1);
        let bytes = costs.bytes_per_pair * particles as f64 + costs.other_bytes;
        let what = || format!("a swarm of size {particles} with its copies");
        Ok(sim::require_memory(bytes, what)?)
    }
}

fn parse_sizes(text: &str) -> Result<Vec<usize>> {
    let mut sizes = Vec::new();
    for item in text.trim().trim_matches(['[', ']']).split(',') {
        if item.trim().is_empty() || parse_count("sizes", item)? == 0 {
            return Err(Error::Input(format!(
                "sizes = {text} is not allowed: use whole numbers of at least 1, as in 100,1000,1e4"
            )));
        }
        sizes.push(parse_count("sizes", item)? as usize);
    }
    sizes.sort_unstable();
    sizes.dedup();
    Ok(sizes)
}

/// What a scenario's runs take.
pub(super) struct Costs {
    /// The work of a run for each particle, and beside them.
    work_per_particle: f64,
    work_per_run: f64,
    /// The bytes of a particle with its copy, and those that do not grow with N.
    bytes_per_pair: f64,
    other_bytes: f64,
    /// The most particles that are ever chosen. With their copies they fill half of the RAM limit.
    most_particles: usize,
    /// The size of the proxy, if the scenario gives one.
    given_proxy: Option<usize>,
}

impl Costs {
    pub fn of(scenario: &Scenario, swarm: &Simulation) -> Result<Self> {
        let settings = swarm.settings();
        let dim = settings.dim as f64;
        let passes = settings.steps as f64 + 1.0;
        // Measured with NumPy: a function takes 10 times as long as a built-in objective, and
        // each call to it as long as 20 000 steps of a coordinate.
        let (per_coordinate, per_pass) = match swarm.objective().batch_size() {
            Some(_) => (10.0, 2e4),
            None => (1.0, 100.0 * dim),
        };
        let bytes_of = |particles| {
            sim::Settings {
                particles,
                ..settings.clone()
            }
            .memory()
        };
        let bytes_per_pair = 2.0 * (bytes_of(2) - bytes_of(1)) + 8.0;
        let path_bytes = 8.0 * dim * passes;
        let proxy_of = |scenario: &Scenario| scenario.to_json()["proxy_particles"].as_u64();
        let given_proxy =
            proxy_of(scenario).filter(|&size| Some(size) != proxy_of(&Scenario::default()));
        Ok(Self {
            work_per_particle: per_coordinate * dim * passes,
            work_per_run: per_pass * passes,
            bytes_per_pair,
            other_bytes: 2.0 * bytes_of(1) + path_bytes + BYTES_PER_RUN * scenario.runs() as f64,
            most_particles: (sim::memory_limit()? / 2.0 / bytes_per_pair).max(1.0) as usize,
            given_proxy: given_proxy.map(|size| size as usize),
        })
    }

    /// The most particles for which this many `runs` take at most that `work`.
    fn affordable(&self, work: f64, runs: usize) -> usize {
        let particles = work / (runs as f64 * self.work_per_particle);
        (particles as usize).clamp(1, self.most_particles)
    }

    /// The largest swarm that may be run to tell N*. It can tell every N* that leaves a size to fit.
    pub fn largest_pilot(&self, request: &Request) -> usize {
        let largest = request.largest().unwrap_or(0);
        let needed = (largest as f64 * TRUSTED_SIZE / WELL_ABOVE) as usize;
        let affordable = self.affordable(BUDGET / 4.0, 1);
        affordable.max(needed).min(self.most_particles)
    }

    pub fn sizes(&self, request: &Request, crossover: Crossover, has_proxy: bool) -> Vec<Size> {
        let (sizes, runs) = match request {
            Request::Open { sizes, runs } => (sizes.clone(), *runs),
            Request::Exactly(sizes) => return sizes.clone(),
        };
        let sizes = sizes.unwrap_or_else(|| {
            // A proxy and the runs that try it each take as long as so many runs.
            let for_proxy = if has_proxy { 2 * PROXY_MARGIN } else { 0 };
            self.around(crossover, runs.unwrap_or(FEWEST_RUNS) + for_proxy)
        });
        let share = BUDGET / 2.0 / sizes.len() as f64;
        let with_runs = |particles: usize| {
            let work = self.work_per_particle * particles as f64 + self.work_per_run;
            let chosen = ((share / work) as usize).clamp(FEWEST_RUNS, MOST_RUNS);
            Size {
                particles,
                runs: runs.unwrap_or(chosen),
            }
        };
        sizes.into_iter().map(with_runs).collect()
    }

    /// Powers of two, which reach as far past the `crossover` as these `runs` of the largest allow.
    fn around(&self, crossover: Crossover, runs: usize) -> Vec<usize> {
        let wanted = (REACH * crossover.least()) as usize;
        let most = wanted.min(self.affordable(BUDGET * 0.6, runs));
        let largest = 1 << most.max(SPACING * SPACING).ilog2();
        let falling = std::iter::successors(Some(largest), |size| Some(size / SPACING));
        let mut sizes: Vec<usize> = falling
            .take_while(|&size| size > 1)
            .take(MOST_SIZES)
            .collect();
        sizes.reverse();
        sizes
    }

    /// Far above the `sizes`, and above the `crossover` where that is known.
    pub fn proxy_particles(&self, sizes: &[Size], crossover: Crossover) -> usize {
        let largest = sizes.iter().map(|size| size.particles).max().unwrap_or(1);
        let for_weights = 2.0 * TRUSTED_SIZE * crossover.known().unwrap_or(0.0);
        let for_weights = (for_weights as usize).min(self.affordable(BUDGET / 4.0, 1));
        let wanted = largest.saturating_mul(PROXY_MARGIN).max(for_weights);
        self.given_proxy.unwrap_or(wanted.min(self.most_particles))
    }
}
