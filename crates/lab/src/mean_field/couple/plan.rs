//! The sizes, the runs and the proxy that a study chooses, from a budget of work and the RAM limit.

use super::{Crossover, Request, Size, WELL_ABOVE};
use crate::error::Result;
use crate::mean_field::TRUSTED_SIZE;
use crate::problem::Problem;
use sim::{Settings, Simulation};

/// The [work](Simulation::work) that a study may take: about ten seconds on two cores.
const BUDGET: f64 = 6e9;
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
/// A swarm of this size shows what each further particle costs.
const LARGE: usize = 1 << 20;
/// The bytes that each run's result takes, on its way to the mean.
const BYTES_PER_RUN: f64 = 128.0;
/// The bytes of a particle's largest distance from its copy.
const BYTES_PER_GAP: f64 = 8.0;

/// What a scenario's runs take.
pub(super) struct Costs {
    swarm: Simulation,
    /// The most particles that are ever chosen. With their copies they fill half of the RAM limit.
    most_particles: usize,
    /// The size of the proxy, if the scenario gives one.
    given_proxy: Option<usize>,
}

impl Costs {
    pub fn of(problem: &Problem, swarm: &Simulation) -> Result<Self> {
        let settings = swarm.settings();
        let large = Settings {
            particles: LARGE,
            ..settings.clone()
        };
        let bytes_per_pair = 2.0 * large.memory() / large.particles as f64 + BYTES_PER_GAP;
        let has_proxy = problem.scenario().gives("proxy_particles");
        Ok(Self {
            swarm: swarm.clone(),
            most_particles: (sim::memory_limit()? / 2.0 / bytes_per_pair).max(1.0) as usize,
            given_proxy: has_proxy.then_some(problem.values.proxy_particles),
        })
    }

    /// The work of one run of so many `particles` with their copies, which are not evaluated.
    fn work(&self, particles: usize) -> f64 {
        let settings = self.swarm.settings();
        let of_copies = settings.step_work(particles, 0.0) * (settings.steps as f64 + 1.0);
        self.swarm.run_work(particles) + of_copies
    }

    /// Refuses a `size` that does not fit the RAM limit.
    fn require_memory(&self, Size { particles, runs }: Size) -> Result<()> {
        let swarm = self.swarm.with_particles(particles)?;
        let settings = swarm.settings();
        let gaps = BYTES_PER_GAP * particles as f64 * swarm.swarms_at_once(runs) as f64;
        // The copies hold the path, and so does whatever found it.
        let path = 2.0 * 8.0 * settings.dim as f64 * (settings.steps as f64 + 1.0);
        let bytes = 2.0 * swarm.memory(runs) + gaps + path + BYTES_PER_RUN * runs as f64;
        let what = || {
            format!(
                "coupling runs = {runs} of particles = {particles}, with steps = {},",
                settings.steps
            )
        };
        Ok(sim::require_memory(bytes, what)?)
    }

    /// Refuses a `request` for sizes or a proxy that do not fit the RAM limit.
    pub fn check(&self, request: &Request) -> Result<()> {
        self.require_memory(Size {
            particles: 1,
            runs: 1,
        })?;
        if let Some(proxy_particles) = self.given_proxy {
            self.swarm
                .with_system(sim::System::MeanField { proxy_particles })?;
        }
        let sizes = self.with_runs(request, request.particles());
        sizes
            .into_iter()
            .try_for_each(|size| self.require_memory(size))
    }

    /// The most particles for which this many `runs` take at most that `work`.
    fn affordable(&self, work: f64, runs: usize) -> usize {
        let particles = work / (runs as f64 * self.work(LARGE) / LARGE as f64);
        (particles as usize).clamp(1, self.most_particles)
    }

    /// The largest swarm that may be run to tell N*. A size N is fitted if N ≥ 10·N*, and it takes
    /// 100·N* particles to tell N*, so ten times the largest N is enough.
    pub fn largest_pilot(&self, request: &Request) -> usize {
        let largest = request.particles().into_iter().max().unwrap_or(0);
        let needed = (largest as f64 * TRUSTED_SIZE / WELL_ABOVE) as usize;
        let affordable = self.affordable(BUDGET / 4.0, 1);
        affordable.max(needed).min(self.most_particles)
    }

    /// Those of the `request`, or else as many around the `crossover` as fit the RAM limit.
    pub fn sizes(
        &self,
        request: &Request,
        crossover: Crossover,
        has_proxy: bool,
    ) -> Result<Vec<Size>> {
        let Request::Open { sizes: None, runs } = request else {
            return Ok(self.with_runs(request, request.particles()));
        };
        // A proxy and the runs that try it each take as long as so many runs.
        let for_proxy = if has_proxy { 2 * PROXY_MARGIN } else { 0 };
        let chosen = self.around(crossover, runs.unwrap_or(FEWEST_RUNS) + for_proxy);
        let mut sizes = self.with_runs(request, chosen);
        self.require_memory(sizes[0])?;
        sizes.retain(|&size| self.require_memory(size).is_ok());
        Ok(sizes)
    }

    /// Unless the `request` gives the runs, the `sizes` share half of the budget equally.
    fn with_runs(&self, request: &Request, sizes: Vec<usize>) -> Vec<Size> {
        let runs = match request {
            Request::Open { runs, .. } => *runs,
            Request::Exactly(sizes) => return sizes.clone(),
        };
        let share = BUDGET / 2.0 / sizes.len() as f64;
        let with_runs = |particles: usize| {
            let chosen = ((share / self.work(particles)) as usize).clamp(FEWEST_RUNS, MOST_RUNS);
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

    /// Whether a proxy may be raised to so many `particles`.
    pub fn may_choose_proxy(&self, particles: f64) -> bool {
        self.given_proxy.is_none() && particles <= self.affordable(BUDGET / 4.0, 1) as f64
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
