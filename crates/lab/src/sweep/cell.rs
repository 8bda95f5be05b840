//! One row of `sweep.csv`.

use super::Grid;
use crate::error::{Error, Result};
use crate::mean_field::Reference;
use crate::outcome::{Keep, Outcome, thin_proxy, wrong_minimum};
use crate::statistics::{Measured, defined, proportion_interval};
use crate::swarm::facts::Fate;
use crate::text::Warning;
use serde::{Deserialize, Serialize};
use sim::Watch;

/// An interval misses the truth with at most this probability.
const LEVEL: f64 = 0.05;
/// The median of fewer runs has no interval at that level.
const FEWEST_RUNS: usize = 6;

/// The columns after the axes, which `docs/sweeps.md` explains. New ones go at the end,
/// and are empty in rows that an earlier version computed.
#[derive(Serialize, Deserialize, Default)]
pub struct Cell {
    /// The number of runs, which is 0 if no reference for the mean field can be trusted.
    pub total_runs: usize,
    /// The runs that succeeded, if the criterion can be judged.
    pub successes: Option<usize>,
    /// Their share.
    pub success_rate: Option<f64>,
    /// The lower end of its Clopper–Pearson interval at 95 %.
    pub success_low: Option<f64>,
    /// The upper end.
    pub success_high: Option<f64>,
    /// The median distance from x* at the end.
    pub final_error: Option<f64>,
    /// The median value at the end.
    pub final_value: Option<f64>,
    /// The runs that diverged.
    pub diverged: usize,
    no_usable_value: usize,
    schur_stable: Option<bool>,
    spectral_radius: Option<f64>,
    small_noise_condition: Option<bool>,
    sigma_max_sharp: Option<f64>,
    mean_square_rate: Option<f64>,
    mean_square_stable: Option<bool>,
    floor_lower: Option<f64>,
    floor_upper: Option<f64>,
    proxy_least_ess: Option<f64>,
    /// The runs that exploded, with those that diverged.
    pub exploded: Option<usize>,
    stalled: Option<usize>,
    /// Whether the runs contradict the declared minimizer, or end at −∞.
    wrong_minimum: Option<bool>,
    /// Only a sweep with a rule has this column.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    undefined_move: Option<usize>,
    final_error_low: Option<f64>,
    final_error_high: Option<f64>,
    final_value_low: Option<f64>,
    final_value_high: Option<f64>,
}

impl Cell {
    /// A cell without results, which has the columns of this `grid`.
    pub(super) fn blank(grid: &Grid) -> Self {
        Self {
            undefined_move: grid.has_rule().then_some(0),
            ..Self::default()
        }
    }

    /// Simulates the cell of this index.
    pub fn new(grid: &Grid, index: usize, watch: &Watch) -> Result<Self> {
        let outcome = match Outcome::new(&grid.problem(&grid.point(index))?, Keep::Runs, watch) {
            Err(Error::NoReference(_)) => return Ok(Self::blank(grid)),
            outcome => outcome?,
        };
        let runs = outcome.runs().len();
        let successes = outcome.successes();
        let theory = outcome.theory.linear.as_ref();
        let (success_low, success_high) = successes
            .map(|count| proportion_interval(count, runs, LEVEL))
            .unzip();
        let (errors, values) = (outcome.facts.final_errors(), outcome.facts.final_values());
        let (error_low, error_high) = errors
            .as_ref()
            .map(|all| all.median_interval(LEVEL))
            .unzip();
        let (value_low, value_high) = values.median_interval(LEVEL);
        Ok(Self {
            total_runs: runs,
            successes,
            success_rate: successes.map(|count| count as f64 / runs as f64),
            success_low,
            success_high,
            final_error: errors.and_then(|all| defined(all.median())),
            final_value: defined(values.median()),
            diverged: outcome.facts.diverged(),
            no_usable_value: outcome.facts.without_value(),
            schur_stable: theory.map(|theory| theory.schur_stable),
            spectral_radius: theory.and_then(|theory| defined(theory.spectral_radius)),
            small_noise_condition: theory.and_then(|theory| theory.small_noise_condition),
            sigma_max_sharp: theory.and_then(|theory| theory.sigma_max_sharp),
            mean_square_rate: theory.and_then(|theory| defined(theory.mean_square_rate)),
            mean_square_stable: theory.and_then(|theory| theory.is_stable()),
            floor_lower: theory.and_then(|theory| theory.floor_lower),
            floor_upper: theory.and_then(|theory| theory.floor_upper),
            proxy_least_ess: match outcome.reference() {
                Some(Reference::Proxy { least_ess, .. }) => Some(*least_ess),
                _ => None,
            },
            exploded: Some(outcome.exploded()),
            stalled: Some(outcome.facts.count(Fate::Stalled)),
            wrong_minimum: Some(wrong_minimum(&outcome.facts).is_some()),
            undefined_move: grid.has_rule().then(|| outcome.facts.undefined_moves()),
            final_error_low: error_low.and_then(defined),
            final_error_high: error_high.and_then(defined),
            final_value_low: defined(value_low),
            final_value_high: defined(value_high),
        })
    }

    /// The success rate, with its interval.
    pub fn success(&self) -> Option<Measured> {
        Some(Measured {
            value: self.success_rate?,
            low: self.success_low?,
            high: self.success_high?,
        })
    }

    /// The median error, with its interval.
    pub fn error(&self) -> Option<Measured> {
        self.median(
            self.final_error,
            self.final_error_low,
            self.final_error_high,
        )
    }

    /// The median value, with its interval.
    pub fn value(&self) -> Option<Measured> {
        self.median(
            self.final_value,
            self.final_value_low,
            self.final_value_high,
        )
    }

    /// The table leaves infinite numbers empty. An empty median is +∞ if half of the runs stopped,
    /// and then so is an empty lower end. Any other empty end leaves the interval open.
    fn median(&self, value: Option<f64>, low: Option<f64>, high: Option<f64>) -> Option<Measured> {
        let stopped = self.diverged + self.no_usable_value + self.undefined_move.unwrap_or(0);
        let is_infinite = stopped > 0 && 2 * stopped >= self.total_runs;
        let lowest = if is_infinite && self.total_runs >= FEWEST_RUNS {
            f64::INFINITY
        } else {
            f64::NEG_INFINITY
        };
        Some(Measured {
            value: value.or(is_infinite.then_some(f64::INFINITY))?,
            low: low.unwrap_or(lowest),
            high: high.unwrap_or(f64::INFINITY),
        })
    }

    /// Whether these cells can be compared by their errors. Otherwise their values serve.
    pub fn have_errors(cells: &[Self]) -> bool {
        let lacks_minimizer =
            |cell: &Self| cell.final_error.is_none() && cell.final_value.is_some();
        cells.iter().any(|cell| cell.final_error.is_some()) && !cells.iter().any(lacks_minimizer)
    }

    /// What a user should be told about these cells.
    pub fn warnings(cells: &[Self]) -> Vec<Warning> {
        let in_cells = |(shows, words): Event| {
            let count = cells.iter().filter(|cell| shows(cell)).count();
            (count > 0)
                .then(|| Warning::new(format!("in {count} of {} cells {words}", cells.len())))
        };
        let least_ess = cells
            .iter()
            .filter_map(|cell| cell.proxy_least_ess)
            .reduce(f64::min);
        let remedy =
            "see the column proxy_least_ess, and `swarmlab simulate` on such a cell for a remedy";
        let of_proxy = least_ess.and_then(|least_ess| thin_proxy(least_ess, || remedy.into()));
        EVENTS
            .into_iter()
            .filter_map(in_cells)
            .chain(of_proxy)
            .collect()
    }
}

/// What may be amiss in a cell, and its words.
type Event = (fn(&Cell) -> bool, &'static str);

const EVENTS: [Event; 6] = [
    (
        |cell| cell.total_runs == 0,
        "the mean field can be neither solved nor sampled, so they are empty; `swarmlab simulate` on \
         such a cell says what would help",
    ),
    (
        |cell| cell.exploded > Some(0),
        "some runs exploded; see the column exploded",
    ),
    (
        |cell| cell.exploded.is_none() && cell.total_runs > 0,
        "an earlier version computed the results, and left the newer columns empty",
    ),
    (
        |cell| cell.no_usable_value > 0,
        "some runs stopped with the objective NaN or +inf at every particle; see the column \
         no_usable_value",
    ),
    (
        |cell| cell.undefined_move > Some(0),
        "the rule stopped some runs with a move that is NaN; see the column undefined_move",
    ),
    (
        |cell| cell.wrong_minimum == Some(true),
        "the runs contradict the declared minimizer, or end at -inf; see the column wrong_minimum",
    ),
];
