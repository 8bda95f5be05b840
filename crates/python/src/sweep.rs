//! The native half of `swarmlab.sweep`.

use crate::Answer;
use crate::input::{Input, Keys};
use crate::worker::{self, Hooks};
use lab::{Cell, Grid, Range, Sweep, Table, Value};
use pyo3::prelude::*;
use serde_json::{Map, Value as Json, json};
use std::path::PathBuf;

/// A row takes this many bytes as JSON values, as text, and as Python's objects.
const BYTES_OF_A_ROW: f64 = 3000.0;

/// The columns of `sweep.csv`, as an object of lists. `ranges` take the place of the file's.
#[pyfunction]
pub fn sweep(
    py: Python<'_>,
    input: Input,
    hooks: Hooks<'_>,
    ranges: Option<Keys>,
    out: Option<PathBuf>,
    reuse: bool,
) -> PyResult<Answer> {
    let answer = worker::run(py, &hooks, move |caller| {
        let mut file = input.file()?.unwrap_or_default();
        let stored = match file.remove("sweep") {
            Some(Value::Table(sweep)) => sweep,
            _ => Table::new(),
        };
        let format = out.as_deref().and_then(Sweep::earlier_format);
        file.extend(format.map(|format| ("format".into(), format.into())));
        let ranges = ranges.map_or(stored, |ranges| ranges.0);
        let grid = Grid::new(input.scenario(file, caller.objectives())?, &ranges)?;
        let grid = grid.trusting_functions(reuse);
        grid.require_memory(BYTES_OF_A_ROW)?;
        let cells = grid.run(out.as_deref(), &caller.watch)?;
        Ok(Answer {
            document: columns(&grid, &cells).to_string(),
            warnings: crate::texts(&[grid.warnings(), Cell::warnings(&cells)].concat()),
        })
    });
    answer.map_err(|failure| failure.error)
}

fn columns(grid: &Grid, cells: &[Cell]) -> Json {
    let mut columns = Map::new();
    for (index, cell) in cells.iter().enumerate() {
        for (name, value) in row(grid, index, cell) {
            if let Json::Array(column) = columns.entry(name).or_insert(json!([])) {
                column.push(value);
            }
        }
    }
    columns.into()
}

/// The axes of the cell of this `index`, and then its results.
fn row(grid: &Grid, index: usize, cell: &Cell) -> Map<String, Json> {
    let mut row = Map::new();
    for (range, value) in grid.ranges().iter().zip(grid.point(index)) {
        row.insert(range.name.clone(), key_value(range, value));
    }
    if let Json::Object(results) = json!(cell) {
        row.extend(results);
    }
    row
}

/// In a range of choices, `value` is the place of one.
fn key_value(range: &Range, value: f64) -> Json {
    if let Some(choice) = range.choices.get(value as usize) {
        choice.clone()
    } else if range.is_whole() {
        json!(value as u64)
    } else {
        json!(value)
    }
}
