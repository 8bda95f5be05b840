//! The observers at each step, summarised over the runs.

use super::rooms::Rooms;
use crate::statistics::Sorted;
use prefetch_index::prefetch_index;
use rayon::prelude::*;
use serde::ser::{Serialize, SerializeMap, Serializer};
use sim::{Run, Settings, Simulation, Swarm};

/// An observer that is one number.
struct Scalar {
    name: &'static str,
    /// What it counts as after a run has stopped.
    when_stopped: f64,
}

const fn scalar(name: &'static str, when_stopped: f64) -> Scalar {
    Scalar { name, when_stopped }
}

/// A *row* holds one step of one run: these observers, and then the mass for each radius.
const SCALARS: [Scalar; 6] = [
    scalar("energy", f64::INFINITY),
    scalar("mean_square_error", f64::INFINITY),
    scalar("consensus_error", f64::INFINITY),
    scalar("ess", 0.0),
    scalar("value", f64::INFINITY),
    scalar("spread", f64::INFINITY),
];
/// The place of `value` among them. It and those after it follow the masses in [`Series::bands`].
const VALUE: usize = 4;
/// Consensus points are evaluated together, once they have this many coordinates.
const PENDING: usize = 1024;
/// This many steps are summarised side by side. More would take memory and gain nothing.
const STEPS_AT_ONCE: usize = 1024;
/// The runs lie far apart in memory, so each visit to a run fetches the rows of this many steps.
const STEPS_OF_A_TASK: usize = 4;
/// Those of the run that comes this many later are asked for meanwhile.
const RUNS_AHEAD: usize = 8;

/// Statistics of one observer over the runs, for each step.
#[derive(Debug)]
pub struct Band {
    /// For a mass, the radius of its ball.
    radius: Option<f64>,
    /// One for each of the [`STATISTICS`]. A single run is its own mean and quantiles, and has only one.
    columns: Vec<Vec<f64>>,
}

const STATISTICS: [&str; 4] = ["mean", "median", "q10", "q90"];
/// Their values at one step.
type Statistics = [f64; 4];

fn statistics(sample: Vec<f64>) -> Statistics {
    let sample = Sorted::new(sample);
    let [q10, q90] = [0.1, 0.9].map(|share| sample.quantile(share));
    [sample.mean(), sample.median(), q10, q90]
}

impl Band {
    /// The mean, the median, and the 10 % and the 90 % quantile, with their names.
    pub fn columns(&self) -> [(&'static str, &[f64]); 4] {
        std::array::from_fn(|k| (STATISTICS[k], &self.columns[k % self.columns.len()][..]))
    }

    fn empty(radius: Option<f64>, runs: usize, steps: usize) -> Self {
        let count = if runs == 1 { 1 } else { STATISTICS.len() };
        let columns = (0..count).map(|_| Vec::with_capacity(steps + 1)).collect();
        Self { radius, columns }
    }

    fn push(&mut self, step: Statistics) {
        for (column, value) in self.columns.iter_mut().zip(step) {
            column.push(value);
        }
    }
}

impl Serialize for Band {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let mut map = out.serialize_map(None)?;
        if let Some(radius) = self.radius {
            map.serialize_entry("radius", &radius)?;
        }
        let [mean, median, ..] = self.columns();
        for (name, column) in [mean, median] {
            map.serialize_entry(name, column)?;
        }
        map.end()
    }
}

/// Every observer at every step.
#[derive(Debug)]
pub struct Series {
    /// In the order of a row.
    bands: Vec<Band>,
}

impl Serialize for Series {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let mut map = out.serialize_map(None)?;
        for (scalar, band) in SCALARS.iter().zip(&self.bands) {
            map.serialize_entry(scalar.name, band)?;
        }
        map.serialize_entry("mass", &self.bands[SCALARS.len()..])?;
        map.end()
    }
}

/// How many numbers one step of one run takes.
pub(super) fn width(settings: &Settings) -> usize {
    SCALARS.len() + settings.radii.len()
}

/// When the objective is evaluated at the consensus points before the last.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Values {
    Never,
    AlongTheWay,
    /// After all runs, so that it is asked on one thread and in order.
    Afterwards,
}

/// One run's rows, step after step.
#[derive(Default)]
pub(super) struct Path<'a> {
    numbers: &'a mut [f64],
    /// How many of them have been observed.
    filled: usize,
    /// The consensus points that still lack their values. The first is that of the step
    /// `evaluated`.
    pending: Vec<f64>,
    pub evaluated: usize,
}

impl<'a> Path<'a> {
    pub fn observe(
        &mut self,
        simulation: &Simulation,
        swarm: &Swarm<'_>,
        values: Values,
        rooms: &Rooms<'a>,
    ) {
        let settings = simulation.settings();
        let is_known = settings.has_global_best();
        let scalars: [_; SCALARS.len()] = [
            swarm.energy(),
            swarm.moments().map(|moments| moments.ee),
            swarm.consensus_error(),
            Some(swarm.effective_sample_size()),
            is_known.then(|| swarm.lowest_value()),
            Some(swarm.spread()),
        ];
        if swarm.step() == 0 {
            self.numbers = rooms.take(swarm.index());
        }
        let row = &mut self.numbers[self.filled..][..width(settings)];
        self.filled += row.len();
        let (first, masses) = row.split_at_mut(SCALARS.len());
        first.copy_from_slice(&scalars.map(|scalar| scalar.unwrap_or(f64::NAN)));
        for (index, mass) in masses.iter_mut().enumerate() {
            *mass = swarm.mass(index).unwrap_or(f64::NAN);
        }
        if values != Values::Never && !is_known && !swarm.is_last() {
            self.pending.extend_from_slice(swarm.consensus());
        }
        if values == Values::AlongTheWay && (self.pending.len() >= PENDING || swarm.is_last()) {
            self.evaluate(simulation);
        }
    }

    fn evaluate(&mut self, simulation: &Simulation) {
        for value in simulation.values_at(&std::mem::take(&mut self.pending)) {
            self.numbers[self.evaluated * width(simulation.settings()) + VALUE] = value;
            self.evaluated += 1;
        }
    }

    /// Fills in the values that are left. The last step's is the run's own.
    pub fn finish(&mut self, simulation: &Simulation, run: &Run) {
        self.evaluate(simulation);
        if run.stop.is_none() {
            self.numbers[run.steps * width(simulation.settings()) + VALUE] = run.value;
        }
    }
}

/// The row of a run that has stopped.
fn stopped_row(simulation: &Simulation) -> Vec<f64> {
    let mass = if simulation.minimizer().is_some() {
        0.0
    } else {
        f64::NAN
    };
    let mut row: Vec<f64> = SCALARS.iter().map(|scalar| scalar.when_stopped).collect();
    row.resize(width(simulation.settings()), mass);
    row
}

/// One run's rows, continued beyond its end.
struct Rows<'a> {
    observed: &'a [f64],
    afterwards: &'a [f64],
}

impl<'a> Rows<'a> {
    fn new(run: &Run, path: &'a Path<'_>, stopped: &'a [f64]) -> Self {
        let observed = &path.numbers[..path.filled];
        let afterwards = match run.stop {
            None => &observed[observed.len() - stopped.len()..],
            Some(_) => stopped,
        };
        Self {
            observed,
            afterwards,
        }
    }

    fn at(&self, step: usize) -> &'a [f64] {
        let width = self.afterwards.len();
        let row = self.observed.get(step * width..(step + 1) * width);
        row.unwrap_or(self.afterwards)
    }

    fn prefetch(&self, steps: &[usize]) {
        for &step in steps {
            let row = self.at(step);
            prefetch_index(row, row.len() - 1);
        }
        prefetch_index(self.at(steps[0]), 0);
    }
}

/// The statistics of each observer at the first of these `steps`, then at the second, and so on.
fn summarise(runs: &[Rows<'_>], width: usize, steps: &[usize]) -> Vec<Statistics> {
    let mut samples = vec![vec![0.0; runs.len()]; steps.len() * width];
    for (run, rows) in runs.iter().enumerate() {
        if let Some(later) = runs.get(run + RUNS_AHEAD) {
            later.prefetch(steps);
        }
        for (samples, &step) in samples.chunks_mut(width).zip(steps) {
            for (sample, &number) in samples.iter_mut().zip(rows.at(step)) {
                sample[run] = number;
            }
        }
    }
    samples.into_iter().map(statistics).collect()
}

impl Series {
    /// No run is dropped. One that finished early holds its last values. After one has stopped, its
    /// errors count as infinite, and its mass and sample size as 0.
    pub(super) fn new(simulation: &Simulation, runs: &[Run], paths: &[&Path<'_>]) -> Self {
        let settings = simulation.settings();
        let width = width(settings);
        let stopped = stopped_row(simulation);
        let rows: Vec<Rows<'_>> = runs
            .iter()
            .zip(paths)
            .map(|(run, path)| Rows::new(run, path, &stopped))
            .collect();
        let mut bands = Vec::new();
        for _ in SCALARS {
            bands.push(Band::empty(None, runs.len(), settings.steps));
        }
        for &radius in &settings.radii {
            bands.push(Band::empty(Some(radius), runs.len(), settings.steps));
        }
        for first in (0..=settings.steps).step_by(STEPS_AT_ONCE) {
            let end = (first + STEPS_AT_ONCE).min(settings.steps + 1);
            let steps: Vec<usize> = (first..end).collect();
            let summaries: Vec<Vec<Statistics>> = steps
                .par_chunks(STEPS_OF_A_TASK)
                .map(|steps| summarise(&rows, width, steps))
                .collect();
            for (index, statistics) in summaries.into_iter().flatten().enumerate() {
                bands[index % width].push(statistics);
            }
        }
        Self { bands }
    }

    /// The observer of this name: `energy`, `mean_square_error`, `consensus_error`, `ess`, `value`
    /// or `spread`.
    pub fn band(&self, name: &str) -> Option<&Band> {
        let index = SCALARS.iter().position(|scalar| scalar.name == name)?;
        self.bands.get(index)
    }

    /// The columns of `series.csv` after the step, with their names.
    pub fn columns(&self) -> impl Iterator<Item = (String, &[f64])> {
        self.bands().flat_map(|(name, band)| {
            band.columns()
                .map(|(kind, column)| (format!("{name}_{kind}"), column))
        })
    }

    /// The mass near x*, with each radius.
    pub fn masses(&self) -> impl Iterator<Item = (f64, &Band)> {
        self.bands
            .iter()
            .filter_map(|band| Some((band.radius?, band)))
    }

    /// Every observer with its name, in the order of `series.csv`.
    pub fn bands(&self) -> impl Iterator<Item = (String, &Band)> {
        let mut named = Vec::new();
        for (scalar, band) in SCALARS.iter().zip(&self.bands) {
            named.push((scalar.name.to_string(), band));
        }
        let masses = self
            .masses()
            .map(|(radius, band)| (format!("mass_r{radius}"), band));
        named.splice(VALUE..VALUE, masses);
        named.into_iter()
    }
}
