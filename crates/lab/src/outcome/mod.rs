//! What happened in a scenario's runs: the facts, and what follows from them.

mod checks;
mod ensemble;
mod keep;
mod observed;
mod report;
mod rooms;
mod series;
mod summary;

use crate::error::{Result, failed};
use crate::mean_field::{MeanField, Reference};
use crate::problem::Problem;
use crate::scenario::Scenario;
use crate::swarm::advice::{Advice, Diagnosis, advise};
use crate::swarm::analysis::Analysis;
use crate::swarm::facts::{Facts, Fate};
use crate::swarm::window::Effort;
use crate::text::Warning;
pub(crate) use checks::{thin_proxy, wrong_minimum};
use ensemble::Ensemble;
pub use keep::Keep;
use observed::Observed;
use serde::Serialize;
pub use series::{Band, Series};
use sim::{Run, Simulation, Swarm, Watch};

/// What happened in a scenario's runs.
pub struct Outcome {
    pub(crate) facts: Facts,
    pub(crate) theory: Analysis,
    reference: Option<Reference>,
    observed: Option<Observed>,
    series: Option<Series>,
    diagnosis: Option<Diagnosis>,
    warnings: Vec<Warning>,
    evaluations: u64,
    is_unfinished: bool,
}

impl Scenario {
    /// Runs it, and keeps [everything](Keep::Everything). [`Outcome::new`] offers more control.
    pub fn run(&self) -> Result<Outcome> {
        Outcome::new(&self.problem()?, Keep::Everything, &Watch::default())
    }
}

impl Series {
    /// Those of a problem's runs, without the search for advice that an [`Outcome`] makes.
    pub(crate) fn of(problem: &Problem, watch: &Watch) -> Result<Option<Self>> {
        let (simulation, _) = MeanField::prepare(problem, watch)?;
        let ensemble = Ensemble::run(problem, simulation, Keep::Series, watch, None)?;
        if watch.is_cancelled() {
            return Err(failed("the runs were cancelled"));
        }
        Ok(ensemble.series)
    }
}

impl Outcome {
    /// The bytes that it takes to run the `problem`. With `as_text`, the results are also held as text.
    pub fn bytes(problem: &Problem, keep: Keep, as_text: bool) -> Result<f64> {
        Ok(problem.bytes()? + keep::bytes(problem, keep, as_text))
    }

    /// Refuses these `bytes` if they would not fit, and names the sizes of the `problem` that needs them.
    pub fn require_memory(problem: &Problem, bytes: f64) -> Result<()> {
        let sim::Settings {
            particles,
            steps,
            dim,
            ..
        } = problem.settings();
        let runs = problem.runs();
        let sizes = || {
            format!(
                "runs = {runs} of particles = {particles} in dim = {dim}, with steps = {steps},"
            )
        };
        Ok(sim::require_memory(bytes, sizes)?)
    }

    /// Runs the scenario. It is an error if the `watch` is cancelled meanwhile, or if a mean-field
    /// system [lacks a reference](crate::Error::NoReference).
    pub fn new(problem: &Problem, keep: Keep, watch: &Watch) -> Result<Self> {
        let outcome = Self::follow(problem, keep, watch, None)?;
        if outcome.is_unfinished {
            return Err(failed("the runs were cancelled"));
        }
        Ok(outcome)
    }

    /// The same, where a cancelled `watch` gives the [unfinished](Self::is_unfinished) outcome of
    /// what was done. An `observer` sees each run at each step, on any thread, and may
    /// [finish](Swarm::finish) it.
    pub fn follow(
        problem: &Problem,
        keep: Keep,
        watch: &Watch,
        observer: Option<&(dyn Fn(&Swarm<'_>) + Sync)>,
    ) -> Result<Self> {
        Self::require_memory(problem, Self::bytes(problem, keep, false)?)?;
        let (simulation, mean_field) = MeanField::prepare(problem, watch)?;
        let Ensemble {
            facts,
            observed,
            series,
            evaluations: of_series,
        } = Ensemble::run(problem, simulation, keep, watch, observer)?;
        let mut advice = Advice::default();
        if keep >= Keep::Summary && !watch.is_cancelled() {
            advice = advise(&facts, facts.best_run(), Effort::SKETCH, watch)?;
        }

        let is_unfinished = watch.is_cancelled();
        let diagnosis = advice.diagnosis.filter(|_| !is_unfinished);
        let findings = if is_unfinished {
            vec![checks::unfinished(&facts)]
        } else {
            checks::findings(&facts, diagnosis.is_some())
        };
        let mut evaluations = facts.evaluations();
        if problem.objective_is_function() {
            evaluations += of_series + facts.extra_evaluations + advice.evaluations;
            evaluations += mean_field.as_ref().map_or(0, |found| found.evaluations);
        }
        let (reference, inexact) = mean_field
            .map(|found| (found.reference, found.warning))
            .unzip();
        Ok(Self {
            theory: Analysis::beside_runs(problem, diagnosis.as_ref())?,
            warnings: diagnosis
                .iter()
                .map(|found| Warning::new(found.to_string()))
                .chain(inexact.flatten())
                .chain(findings)
                .collect(),
            facts,
            reference,
            observed,
            series,
            diagnosis,
            evaluations,
            is_unfinished,
        })
    }

    /// The problem that was run.
    pub fn problem(&self) -> &Problem {
        &self.facts.problem
    }

    /// Its simulation.
    pub fn simulation(&self) -> &Simulation {
        &self.facts.simulation
    }

    /// Where the mean-field system has its consensus point from.
    pub fn reference(&self) -> Option<&Reference> {
        self.reference.as_ref()
    }

    /// How each run ended.
    pub fn runs(&self) -> &[Run] {
        &self.facts.runs
    }

    /// What became of each run's swarm.
    pub fn fates(&self) -> &[Fate] {
        &self.facts.fates
    }

    /// The series, if they were kept.
    pub fn series(&self) -> Option<&Series> {
        self.series.as_ref()
    }

    /// What went wrong with the swarm or its result, if anything did. It is one of the
    /// [`warnings`](Self::warnings).
    pub fn diagnosis(&self) -> Option<&Diagnosis> {
        self.diagnosis.as_ref()
    }

    /// Whether the work was cancelled. A run that had not ended then has only its best point.
    pub fn is_unfinished(&self) -> bool {
        self.is_unfinished
    }

    /// Warnings about what happened. Those about the input are the
    /// [problem's](Problem::warnings).
    pub fn warnings(&self) -> Vec<Warning> {
        self.warnings.clone()
    }

    /// The runs that meet the scenario's criterion. `None` if that needs a minimizer, and there is
    /// none.
    pub fn successes(&self) -> Option<usize> {
        self.facts.successes()
    }

    /// The runs that exploded, with those that diverged.
    pub fn exploded(&self) -> usize {
        self.facts.count(Fate::Exploded)
    }

    /// At how many points the algorithm evaluated the objective. For a supplied function, every
    /// other evaluation counts too.
    pub fn evaluations(&self) -> u64 {
        self.evaluations
    }

    /// Limits the [`evaluations`](Self::evaluations), for a function that answers no more once the work
    /// is cancelled.
    pub fn limit_evaluations(&mut self, answered: u64) {
        self.evaluations = self.evaluations.min(answered);
    }

    /// The median value at the runs' ends. A run that stopped counts as infinite.
    pub fn median_value(&self) -> f64 {
        self.facts.final_values().median()
    }

    /// The body of the [`document`](crate::document).
    pub fn report(&self) -> impl Serialize {
        report::of(self)
    }
}
