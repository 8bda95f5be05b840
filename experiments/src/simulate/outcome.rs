//! Runs a scenario's ensemble, and keeps no more of it than was asked for.

use super::series::{self, Series};
use crate::error::Result;
use crate::scenario::Scenario;
use crate::statistics::Sorted;
use crate::studies::table1::TAIL;
use indicatif::ProgressBar;
use sim::{Run, Simulation, Stop, Swarm};

/// The observed rate is taken over this many steps, before a noise floor usually matters.
const EARLY_STEPS: usize = 8;

pub struct Outcome {
    pub runs: Vec<Run>,
    /// `None` without a minimizer.
    pub successes: Option<usize>,
    pub diverged: usize,
    pub without_value: usize,
    /// The median distance of the point found from x*. A run that stopped counts as infinitely far.
    pub final_error: Option<f64>,
    /// The median value there, likewise.
    pub final_value: f64,
    /// The median factor per step by which the energy changed at first, and over how many steps.
    pub early_rate: (f64, usize),
    /// The median of the mean |X − x*|² at the end, and over how many steps.
    pub floor: (f64, usize),
    /// The median of the mean |X − x*|² at the start.
    pub start: f64,
    pub series: Option<Series>,
}

#[derive(Default)]
struct Record {
    /// The energy at step 0 and at the end of the early steps.
    early: [f64; 2],
    start: f64,
    tail: f64,
    series: Vec<f64>,
}

impl Outcome {
    /// Refuses what would not fit, before anything is allocated.
    pub fn require_memory(
        simulation: &Simulation,
        runs: usize,
        with_series: bool,
        with_files: bool,
    ) -> Result<()> {
        let settings = simulation.settings();
        let numbers =
            if with_series { (settings.steps + 1) as f64 * series::width(settings) as f64 } else { 0.0 };
        // Four statistics of each number are kept, and a number takes up to 32 bytes as text.
        let (statistics, text) = (4.0 * numbers, if with_files { 32.0 } else { 0.0 });
        let points = runs as f64 * (settings.dim as f64 + 30.0);
        let bytes =
            settings.memory() + 8.0 * runs as f64 * numbers + (8.0 + 1.5 * text) * (statistics + points);
        Ok(sim::require_memory(bytes, || {
            format!("the results of runs = {runs} with steps = {} in dim = {}", settings.steps, settings.dim)
        })?)
    }

    pub fn new(
        simulation: &Simulation,
        scenario: &Scenario,
        with_series: bool,
        progress: &ProgressBar,
    ) -> Self {
        let settings = simulation.settings();
        let (early, tail) = (EARLY_STEPS.min(settings.steps), TAIL.min(settings.steps / 3 + 1));
        let shows_progress = !progress.is_hidden();
        let observe = |record: &mut Record, swarm: &Swarm<'_>| {
            let (step, spread) = (swarm.step(), swarm.moments().map_or(f64::NAN, |moments| moments.ee));
            if step == 0 {
                record.start = spread;
            }
            if step == 0 || step == early {
                record.early[usize::from(step > 0)] = swarm.energy().unwrap_or(spread);
            }
            if step + tail > settings.steps {
                record.tail += spread / tail as f64;
            }
            if with_series {
                series::observe(&mut record.series, settings, swarm);
            }
            if shows_progress && step > 0 {
                progress.inc(1);
            }
        };
        let (runs, records): (Vec<Run>, Vec<Record>) =
            simulation.ensemble(scenario.runs, observe).into_iter().unzip();
        let median = |of: &dyn Fn(&Run, &Record) -> f64| {
            Sorted::new(
                runs.iter()
                    .zip(&records)
                    .map(|(run, record)| if run.stop.is_none() { of(run, record) } else { f64::INFINITY }),
            )
            .median()
        };
        let error = |run: &Run| simulation.error_of(&run.consensus).unwrap_or(f64::NAN);
        let diverged = runs.iter().filter(|run| matches!(run.stop, Some(Stop::Diverged(_)))).count();
        let rates = records
            .iter()
            .map(|record| if record.early[1] > 0.0 { record.early[1] / record.early[0] } else { f64::NAN });
        Self {
            successes: simulation
                .minimizer()
                .map(|_| runs.iter().filter(|run| error(run) <= scenario.success_radius).count()),
            diverged,
            without_value: runs.iter().filter(|run| run.stop.is_some()).count() - diverged,
            final_error: simulation.minimizer().map(|_| median(&|run, _| error(run))),
            final_value: median(&|run, _| run.value),
            early_rate: (Sorted::new(rates.map(|ratio| ratio.powf(1.0 / early as f64))).median(), early),
            floor: (median(&|_, record| record.tail), tail),
            start: Sorted::new(records.iter().map(|record| record.start)).median(),
            series: with_series.then(|| {
                Series::new(
                    simulation,
                    &Vec::from_iter(records.iter().map(|record| record.series.as_slice())),
                )
            }),
            runs,
        }
    }
}
