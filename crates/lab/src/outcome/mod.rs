//! Runs a scenario's ensemble, judges each run, and keeps no more of it than was asked for.

mod checks;
mod counts;
mod descent;
mod diagnose;
mod fate;
mod observed;
mod report;
mod rooms;
mod series;
mod shortfall;
mod summary;

use crate::advice::Diagnosis;
use crate::analysis::Analysis;
use crate::error::{Result, failed};
use crate::scenario::Scenario;
pub(crate) use checks::check_proxy;
pub use fate::Fate;
use fate::{Signs, Trace};
use observed::{Ends, Observed};
use rooms::Rooms;
pub use series::{Band, Series};
use series::{Path, Values};
use sim::{Run, Simulation, Stop, Swarm, Watch};

/// A run's record and its result take about this many numbers, beside its points.
const NUMBERS_OF_A_RUN: f64 = 130.0;
/// In CSV or JSON a number takes up to this many bytes.
const TEXT_BYTES: f64 = 32.0;

/// How much to keep of an ensemble. Each includes those before it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Keep {
    /// Each run's result and fate. No advice is sought.
    Runs,
    /// Advice, and what the summary sets beside the theory.
    Summary,
    /// The series. A function that the caller has supplied is evaluated no more than the algorithm
    /// needs, so its `value` is known at the last step only.
    Series,
    /// Evaluates such a function too at the consensus point of each step, at the declared
    /// minimizer, and in a short search that checks the point found.
    Everything,
}

/// What happened in a scenario's runs.
pub struct Outcome {
    scenario: Scenario,
    simulation: Simulation,
    pub(crate) theory: Analysis,
    runs: Vec<Run>,
    fates: Vec<Fate>,
    signs: Vec<Signs>,
    observed: Option<Observed>,
    series: Option<Series>,
    /// Whether the objective may be evaluated beyond what the algorithm needs.
    may_evaluate: bool,
    /// The objective at the declared minimizer.
    least_value: Option<f64>,
    /// The evaluations beyond those of the algorithm.
    extra_evaluations: usize,
    diagnosis: Option<Diagnosis>,
    is_unfinished: bool,
}

/// What is kept of one run while it goes on.
#[derive(Default)]
struct Record<'a> {
    trace: Trace,
    ends: Ends,
    path: Path<'a>,
}

impl Scenario {
    /// Runs it, and keeps [everything](Keep::Everything). [`Outcome::new`] offers more control.
    pub fn run(&self) -> Result<Outcome> {
        Outcome::new(self, Keep::Everything, &Watch::default())
    }
}

impl Outcome {
    /// Refuses what would not fit, before anything is allocated. With `as_text`, the results are
    /// also held as text.
    pub fn require_memory(scenario: &Scenario, keep: Keep, as_text: bool) -> Result<()> {
        let sim::Settings { steps, dim, .. } = scenario.base;
        let runs = scenario.runs();
        let what = || format!("the results of runs = {runs} with steps = {steps} in dim = {dim}");
        Ok(sim::require_memory(
            Self::bytes(scenario, keep, as_text)?,
            what,
        )?)
    }

    /// The memory that it takes to run the scenario.
    pub(crate) fn bytes(scenario: &Scenario, keep: Keep, as_text: bool) -> Result<f64> {
        let settings = scenario.settings()?;
        let runs = scenario.runs() as f64;
        let dim = settings.dim as f64;
        let steps = if keep >= Keep::Series {
            settings.steps as f64 + 1.0
        } else {
            0.0
        };
        let observers = series::width(&settings) as f64;
        let is_monitored = keep == Keep::Everything && scenario.objective_is_function();
        let pending_points = if is_monitored { 2.0 * dim } else { 0.0 };
        let statistics = if runs > 1.0 {
            4.0 * observers
        } else {
            observers
        };
        let of_a_step = runs * (observers + pending_points) + statistics;
        let numbers = steps * of_a_step + runs * (2.0 * dim + NUMBERS_OF_A_RUN);
        // CSV and JSON hold six statistics of each observer between them.
        let printed = 6.0 * steps * observers + runs * (2.0 * dim + 12.0);
        let text = if as_text { TEXT_BYTES * printed } else { 0.0 };
        Ok(settings.memory() + 8.0 * numbers + text)
    }

    /// Runs the scenario. It is an error if the `watch` is cancelled meanwhile.
    pub fn new(scenario: &Scenario, keep: Keep, watch: &Watch) -> Result<Self> {
        let outcome = Self::follow(scenario, keep, watch, None)?;
        if outcome.is_unfinished {
            return Err(failed("the runs were cancelled"));
        }
        Ok(outcome)
    }

    /// The same, where a cancelled `watch` gives the [unfinished](Self::is_unfinished) outcome of
    /// what was done. An `observer` sees each run at each step, on any thread, and may
    /// [finish](Swarm::finish) it.
    pub fn follow(
        scenario: &Scenario,
        keep: Keep,
        watch: &Watch,
        observer: Option<&(dyn Fn(&Swarm<'_>) + Sync)>,
    ) -> Result<Self> {
        let simulation = scenario.simulation()?.watched(watch);
        Self::require_memory(scenario, keep, false)?;
        let values = match (scenario.objective_is_function(), keep) {
            (false, _) => Values::AlongTheWay,
            (true, Keep::Everything) => Values::Afterwards,
            (true, _) => Values::Never,
        };
        let settings = simulation.settings();
        let mut numbers = Vec::new();
        let mut rooms = None;
        if keep >= Keep::Series {
            let rows = scenario.runs() * (settings.steps + 1);
            numbers = vec![0.0; rows * series::width(settings)];
            rooms = Some(Rooms::new(&mut numbers, scenario.runs()));
        }
        let ensemble = simulation.ensemble(scenario.runs(), |record, swarm| {
            let Record { trace, ends, path } = record;
            // It comes first, so that the others know if it has made this step the last.
            if let Some(observer) = observer {
                observer(swarm);
            }
            trace.observe(settings, swarm);
            if keep >= Keep::Summary {
                ends.observe(settings, swarm);
            }
            if let Some(rooms) = &rooms {
                path.observe(&simulation, swarm, values, rooms);
            }
        });
        let (runs, mut records): (Vec<Run>, Vec<Record<'_>>) = ensemble.into_iter().unzip();

        let mut outcome = Self {
            scenario: scenario.clone(),
            theory: Analysis::of(scenario)?,
            simulation,
            runs,
            fates: Vec::new(),
            signs: records.iter().map(|record| record.trace.signs).collect(),
            observed: None,
            series: None,
            may_evaluate: values != Values::Never && !watch.is_cancelled(),
            least_value: None,
            extra_evaluations: 0,
            diagnosis: None,
            is_unfinished: false,
        };
        outcome.judge_runs(&records);
        if keep >= Keep::Series {
            outcome.summarise_steps(&mut records)?;
        }
        let ends: Vec<Ends> = records.into_iter().map(|record| record.ends).collect();
        rayon::in_place_scope(|scope| {
            if keep >= Keep::Series {
                // The system is slow to take the rows back, so another thread waits for that.
                scope.spawn(move |_| drop(numbers));
            }
            outcome.conclude(keep, &ends, watch)
        })?;
        if watch.is_cancelled() {
            outcome.is_unfinished = true;
            outcome.least_value = None;
            outcome.diagnosis = None;
        }
        Ok(outcome)
    }

    fn judge_runs(&mut self, records: &[Record<'_>]) {
        for (run, record) in self.runs.iter().zip(records) {
            let succeeded = self.scenario.succeeds(&self.simulation, run) == Some(true);
            self.fates.push(
                record
                    .trace
                    .fate(self.simulation.settings(), run, succeeded),
            );
        }
    }

    /// Makes the series. After an interruption they cover the runs that ended or, if none did, the
    /// runs that began, as far as all of those came.
    fn summarise_steps(&mut self, records: &mut [Record<'_>]) -> Result<()> {
        let none_ended = self.runs.iter().all(is_cancelled);
        let mut runs = Vec::new();
        let mut paths = Vec::new();
        for (run, record) in self.runs.iter().zip(records) {
            if !is_cancelled(run) || none_ended && run.steps > 0 {
                record.path.finish(&self.simulation, run);
                self.extra_evaluations += record.path.evaluated;
                runs.push(run.clone());
                paths.push(&record.path);
            }
        }
        let mut simulation = self.simulation.clone();
        if none_ended {
            // The step at which a run is cancelled is not observed.
            let Some(reached) = runs.iter().map(|run| run.steps - 1).min() else {
                return Ok(());
            };
            simulation = self.scenario.with("steps", reached as i64)?.simulation()?;
        }
        self.series = Some(Series::new(&simulation, &runs, &paths));
        Ok(())
    }

    /// Sets the results beside the theory, and seeks advice.
    fn conclude(&mut self, keep: Keep, ends: &[Ends], watch: &Watch) -> Result<()> {
        self.evaluate_minimizer();
        if keep >= Keep::Summary && !watch.is_cancelled() {
            self.observed = Some(Observed::new(&self.runs, ends));
            self.diagnose(watch)?;
        }
        Ok(())
    }

    fn evaluate_minimizer(&mut self) {
        if self.may_evaluate
            && let Some(minimizer) = self.simulation.minimizer()
        {
            self.least_value = self.simulation.values_at(minimizer).pop();
            self.extra_evaluations += 1;
        }
    }

    /// The simulation that was run.
    pub fn simulation(&self) -> &Simulation {
        &self.simulation
    }

    /// How each run ended.
    pub fn runs(&self) -> &[Run] {
        &self.runs
    }

    /// What became of each run's swarm.
    pub fn fates(&self) -> &[Fate] {
        &self.fates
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
}

fn is_cancelled(run: &Run) -> bool {
    matches!(run.stop, Some(Stop::Cancelled(_)))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The sizes are those that `docs/scenarios.md` gives, here with 8 observers and d = 5.
    #[test]
    fn memory_is_counted_for_each_step_and_run() {
        let bytes = |steps: i64, runs: i64, keep: Keep, as_text: bool| {
            let function = Scenario::default().with_objective(|x| x[0]);
            let scenario = function
                .with("steps", steps)
                .unwrap()
                .with("runs", runs)
                .unwrap();
            Outcome::bytes(&scenario, keep, as_text).unwrap()
                - scenario.settings().unwrap().memory()
        };
        let result = 8.0 * (130.0 + 10.0);
        assert_eq!(bytes(99, 7, Keep::Summary, false), 7.0 * result);
        assert_eq!(
            bytes(99, 1, Keep::Series, false),
            result + 100.0 * (64.0 + 64.0)
        );
        let series = 7.0 * result + 100.0 * (7.0 * 64.0 + 256.0);
        assert_eq!(bytes(99, 7, Keep::Series, false), series);
        // A function's consensus points wait for their values, in a list that may double.
        assert_eq!(
            bytes(99, 7, Keep::Everything, false),
            series + 100.0 * 7.0 * 80.0
        );
        assert_eq!(
            bytes(99, 7, Keep::Series, true),
            series + 100.0 * 1536.0 + 7.0 * 22.0 * 32.0
        );
    }
}
