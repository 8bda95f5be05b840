//! One row of `sweep.csv`.

use super::Grid;
use crate::error::{Result, failed};
use crate::output::{self, defined};
use crate::simulate::{Outcome, predict};
use crate::statistics::proportion_interval;
use indicatif::ProgressBar;
use serde::{Deserialize, Serialize};

/// The columns after the swept keys.
#[derive(Serialize, Deserialize, Default)]
pub struct Cell {
    total_runs: usize,
    successes: Option<usize>,
    pub success_rate: Option<f64>,
    /// The Clopper–Pearson interval at 95 %.
    pub success_low: Option<f64>,
    pub success_high: Option<f64>,
    pub final_error: Option<f64>,
    pub final_value: Option<f64>,
    diverged: usize,
    pub no_usable_value: usize,
    schur_stable: bool,
    spectral_radius: Option<f64>,
    small_noise_condition: Option<bool>,
    sigma_max_sharp: Option<f64>,
    mean_square_rate: Option<f64>,
    mean_square_stable: bool,
    floor_lower: Option<f64>,
    floor_upper: Option<f64>,
    pub proxy_least_ess: Option<f64>,
}

/// The header line and the value line of `cell`.
fn lines(cell: &Cell) -> Result<(String, String)> {
    let text = String::from_utf8(output::csv([cell])?).map_err(failed)?;
    let (header, values) = text.split_once('\n').unwrap_or_default();
    Ok((header.into(), values.trim_end().into()))
}

pub fn header(grid: &Grid) -> Result<String> {
    let keys = String::from_iter(grid.ranges.iter().map(|range| format!("{},", range.key.name)));
    Ok(format!("{keys}{}\n", lines(&Cell::default())?.0))
}

/// Simulates the cell of this index, and gives its line without the line break.
pub fn row(grid: &Grid, index: usize) -> Result<String> {
    let point = grid.point(index);
    let scenario = grid.scenario(&point)?;
    let simulation = scenario.simulation()?;
    let (theory, outcome) =
        (predict(&simulation)?, Outcome::new(&simulation, &scenario, false, &ProgressBar::hidden()));
    let (success_low, success_high) =
        outcome.successes.map(|count| proportion_interval(count, scenario.runs, 0.05)).unzip();
    let cell = Cell {
        total_runs: scenario.runs,
        successes: outcome.successes,
        success_rate: outcome.successes.map(|count| count as f64 / scenario.runs as f64),
        success_low,
        success_high,
        final_error: outcome.final_error.and_then(defined),
        final_value: defined(outcome.final_value),
        diverged: outcome.diverged,
        no_usable_value: outcome.without_value,
        schur_stable: theory.schur_stable,
        spectral_radius: defined(theory.spectral_radius),
        small_noise_condition: theory.small_noise_condition,
        sigma_max_sharp: theory.sigma_max_sharp,
        mean_square_rate: defined(theory.mean_square_rate),
        mean_square_stable: theory.mean_square_stable,
        floor_lower: theory.floor_lower,
        floor_upper: theory.floor_upper,
        proxy_least_ess: simulation.proxy().map(|path| path.least_effective_sample_size()),
    };
    Ok(String::from_iter(point.iter().map(|value| format!("{value},"))) + &lines(&cell)?.1)
}

pub fn parse(table: &str) -> Result<Vec<Cell>> {
    csv::Reader::from_reader(table.as_bytes()).deserialize().map(|cell| cell.map_err(failed)).collect()
}
