//! A validated simulation, its runs, and ensembles of them.

use crate::kernel::Model;
use crate::stream::Owner;
use crate::{Error, Objective, ProxyPath, Run, Settings, Swarm, System, Watch, cohort};
use linalg::Metric;
use rayon::prelude::*;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

/// Small swarms advance together, up to this many, so that they share the fixed costs of a step.
const COHORT_RUNS: usize = 8;
/// They have at most this many coordinates in all, so that they stay in the first-level cache.
const COHORT_COORDINATES: usize = 1024;
/// A cohort fills this many batches, so that there is work to do beside the objective's.
const COHORT_BATCHES: usize = 4;
/// Each thread gets at least this many tasks, so that none waits long for the last.
const TASKS_PER_THREAD: usize = 4;
/// Swarms that run side by side take at most this share of the memory limit.
const SHARE_SIDE_BY_SIDE: f64 = 0.25;

/// Settings and an objective that fit together.
#[derive(Clone)]
pub struct Simulation {
    pub(crate) model: Model,
    pub(crate) metric: Option<Metric>,
    pub(crate) watch: Watch,
    proxy: Arc<OnceLock<ProxyPath>>,
}

impl Simulation {
    /// Checks the settings against the objective. It simulates nothing yet.
    pub fn new(settings: Settings, objective: impl Objective + 'static) -> Result<Self, Error> {
        Self::shared(settings, Arc::new(objective))
    }

    /// The same with an objective that others hold too.
    pub fn shared(settings: Settings, objective: Arc<dyn Objective>) -> Result<Self, Error> {
        settings.validate()?;
        settings.require_memory()?;
        settings.validate_objective(&*objective)?;
        Ok(Self {
            metric: settings.metric(),
            model: Model::new(settings, objective, crate::vector::level()?),
            watch: Watch::default(),
            proxy: Arc::default(),
        })
    }

    /// The same simulation, reporting its progress to `watch` and obeying it.
    pub fn watched(self, watch: &Watch) -> Self {
        Self {
            watch: watch.clone(),
            ..self
        }
    }

    /// The same simulation with another number of particles. The two share one mean-field proxy.
    pub fn with_particles(&self, particles: usize) -> Result<Self, Error> {
        let settings = Settings {
            particles,
            ..self.settings().clone()
        };
        settings.validate()?;
        settings.require_memory()?;
        Ok(self.with_valid(settings))
    }

    /// The same settings and objective in another system. Its runs have the same starts.
    pub fn with_system(&self, system: System) -> Result<Self, Error> {
        let settings = Settings {
            system,
            ..self.settings().clone()
        };
        let other = Self::shared(settings, self.model.objective.clone())?;
        Ok(other.watched(&self.watch))
    }

    /// Copies of the mean field whose consensus `path` is known: the d coordinates of one step
    /// after another, from step 0 on. They need no proxy.
    pub fn following(&self, path: Vec<f64>) -> Result<Self, Error> {
        let copies = self.with_system(System::MeanField { proxy_particles: 1 })?;
        let path = ProxyPath::known(self.settings().dim, path);
        Ok(Self {
            proxy: Arc::new(path.into()),
            ..copies
        })
    }

    /// The same simulation with `settings` that are known to be valid, and that leave the metric
    /// and the proxy as they are.
    pub(crate) fn with_valid(&self, settings: Settings) -> Self {
        Self {
            model: Model::new(settings, self.model.objective.clone(), self.model.level),
            metric: self.metric,
            watch: self.watch.clone(),
            proxy: self.proxy.clone(),
        }
    }

    /// The settings.
    #[inline]
    pub fn settings(&self) -> &Settings {
        &self.model.settings
    }

    /// The objective.
    pub fn objective(&self) -> &dyn Objective {
        &*self.model.objective
    }

    /// The objective at these `points`, which hold the d coordinates of one point after another, in
    /// batches of the size that it asks for.
    pub fn values_at(&self, points: &[f64]) -> Vec<f64> {
        let dim = self.settings().dim;
        let most = self.model.batch_size.unwrap_or(usize::MAX);
        let mut values = vec![f64::NAN; points.len() / dim];
        let batches = points[..values.len() * dim].chunks(most.saturating_mul(dim));
        for (points, values) in batches.zip(values.chunks_mut(most)) {
            self.objective().values(points, values);
        }
        values
    }

    /// x*, with all d coordinates, if the objective declares it.
    #[inline]
    pub fn minimizer(&self) -> Option<&[f64]> {
        self.model.has_minimizer.then_some(&self.model.centre)
    }

    /// The Euclidean distance of `point` from x*, if the objective declares it.
    #[inline]
    pub fn error_of(&self, point: &[f64]) -> Option<f64> {
        let pairs = point.iter().zip(self.minimizer()?);
        let square: f64 = pairs.map(|(x, target)| (x - target).powi(2)).sum();
        Some(square.sqrt())
    }

    /// The proxy of a mean-field system. It is simulated at its first use, independently of every
    /// run.
    pub fn proxy(&self) -> Option<&ProxyPath> {
        let System::MeanField { proxy_particles } = self.settings().system else {
            return None;
        };
        // No lock is held meanwhile: a rayon thread that waits for the proxy's chunks may pick up
        // another run.
        if self.proxy.get().is_none() {
            let path = ProxyPath::simulate(self, proxy_particles);
            self.proxy.get_or_init(|| path);
        }
        self.proxy.get()
    }

    /// Simulates the run of this `index`. `observe` sees the swarm at steps 0 to `steps`, or until
    /// it stops.
    pub fn run(&self, index: usize, observe: impl FnMut(&Swarm<'_>)) -> Run {
        self.alone(Owner::Run(index as u64), observe)
    }

    pub(crate) fn alone(&self, owner: Owner, mut observe: impl FnMut(&Swarm<'_>)) -> Run {
        cohort::simulate(self, &[owner], true, &mut |_, swarm| observe(swarm)).remove(0)
    }

    /// Simulates runs 0 to `runs` − 1 on all threads. Each has its own record, which `observe`
    /// fills.
    pub fn ensemble<T: Default + Send>(
        &self,
        runs: usize,
        observe: impl Fn(&mut T, &Swarm<'_>) + Sync,
    ) -> Vec<(Run, T)> {
        let size = self.cohort_size(runs / tasks());
        let shared = runs < tasks() || self.is_crowded();
        let cohorts = self.for_runs(runs.div_ceil(size), |index| {
            let indices = (index * size..runs).take(size);
            let owners: Vec<Owner> = indices.map(|run| Owner::Run(run as u64)).collect();
            let mut records: Vec<T> = owners.iter().map(|_| T::default()).collect();
            let mut record = |place, swarm: &Swarm<'_>| observe(&mut records[place], swarm);
            let runs = cohort::simulate(self, &owners, shared, &mut record);
            runs.into_iter().zip(records)
        });
        let mut all = Vec::with_capacity(runs);
        all.extend(cohorts.into_iter().flatten());
        all
    }

    /// The most swarms that an ensemble of this many `runs` holds at once. A thread that waits for a swarm's chunks
    /// may begin another run meanwhile, so there can be as many cohorts as tasks.
    pub fn swarms_at_once(&self, runs: usize) -> usize {
        let cohorts = if self.takes_turns() { 1 } else { tasks() };
        runs.min(cohorts.saturating_mul(self.cohort_size(runs / tasks())))
    }

    /// Whether one cohort runs after the other.
    fn takes_turns(&self) -> bool {
        self.is_crowded() || self.model.batch_size.is_some()
    }

    /// Whether swarms side by side would be too much for the cache, or for the memory limit.
    fn is_crowded(&self) -> bool {
        let settings = self.settings();
        let bytes = tasks() as f64 * settings.swarm_memory(settings.particles);
        let is_too_much = |limit| bytes > SHARE_SIDE_BY_SIDE * limit;
        self.model.is_large || crate::memory_limit().is_ok_and(is_too_much)
    }

    /// How many runs advance together.
    fn cohort_size(&self, runs_per_task: usize) -> usize {
        let Settings { particles, dim, .. } = self.settings();
        let size = match self.model.batch_size {
            Some(most) => (most / particles).saturating_mul(COHORT_BATCHES),
            None => {
                let in_cache = COHORT_COORDINATES / (particles * dim);
                COHORT_RUNS.min(in_cache).min(runs_per_task)
            }
        };
        size.max(1)
    }

    /// Calls `work` for each run's index, side by side unless the swarms are large or the objective
    /// takes batches.
    pub fn for_runs<T: Send>(
        &self,
        runs: usize,
        work: impl Fn(usize) -> T + Sync + Send,
    ) -> Vec<T> {
        let results: Vec<Mutex<Option<T>>> = (0..runs).map(|_| Mutex::new(None)).collect();
        self.schedule(runs, &|run| {
            let result = Some(work(run));
            *results[run].lock().unwrap_or_else(PoisonError::into_inner) = result;
        });
        results
            .into_iter()
            .filter_map(|result| result.into_inner().ok()?)
            .collect()
    }

    /// It is not generic, so that rayon's machinery is compiled once and not for each caller.
    fn schedule(&self, runs: usize, work: &(dyn Fn(usize) + Sync)) {
        // The proxy comes first, so that no two runs each simulate it.
        self.proxy();
        if self.takes_turns() {
            for run in 0..runs {
                work(run);
            }
        } else {
            (0..runs).into_par_iter().with_max_len(1).for_each(work);
        }
    }
}

/// Into how many tasks the runs are cut at least.
fn tasks() -> usize {
    TASKS_PER_THREAD * rayon::current_num_threads()
}
