//! The `[sweep]` table: which keys vary, and the scenario of each cell.

use crate::error::{Error, Result};
use crate::scenario::{self, Key, NumberKind, Scenario, scalar_text};
use crate::simulate::Outcome;
use crate::statistics::{geometric, linear};
use crate::words::{choose, parse_count, parse_number, significant};
use rayon::prelude::*;
use std::path::Path;
use toml::{Table, Value};

const MOST_CELLS: usize = 1_000_000;
/// Swept values are floats, which hold whole numbers exactly up to here.
const LARGEST_WHOLE: u64 = 1_000_000_000_000_000;
const EXAMPLE: &str = "write gamma = [0.4, 0.6] or sigma = { from = 0.01, to = 1, count = 20, log = true }";

/// One key and its values.
pub struct Range {
    pub key: &'static Key,
    pub values: Vec<f64>,
    /// Whether a range is logarithmic; `None` for a list.
    pub log: Option<bool>,
}

pub struct Grid {
    pub base: Scenario,
    /// The last one runs fastest.
    pub ranges: Vec<Range>,
    /// The bytes that the largest cell's swarm takes.
    memory: f64,
}

impl Grid {
    /// Reads the file and checks every cell, so that a long sweep cannot fail late.
    pub fn read(path: &Path) -> Result<Self> {
        let mut table = scenario::read(path)?;
        let sweep = match table.remove("sweep") {
            Some(Value::Table(sweep)) if !sweep.is_empty() => sweep,
            _ => {
                return Err(Error::Input(format!(
                    "it needs a [sweep] table with at least one key; there, {EXAMPLE}"
                )));
            }
        };
        let ranges = sweep
            .iter()
            .map(|(name, value)| Range::new(Key::named(name)?, value))
            .collect::<Result<Vec<_>>>()?;
        let cells: f64 = ranges.iter().map(|range| range.values.len() as f64).product();
        if cells > MOST_CELLS as f64 {
            return Err(Error::Input(format!(
                "the grid has {cells} cells; the limit is {MOST_CELLS}, so use fewer values"
            )));
        }
        let grid = Self { base: Scenario::from_table(&table)?, ranges, memory: 0.0 };
        let check = |index: usize| {
            let scenario = grid.scenario(&grid.point(index))?;
            let simulation = scenario.simulation()?;
            Outcome::require_memory(&simulation, scenario.runs, false, false)
                .map(|()| simulation.settings().memory())
        };
        let needs: Vec<Option<f64>> =
            (0..grid.cells()).into_par_iter().map(|index| check(index).ok()).collect();
        needs.iter().position(Option::is_none).map(check).transpose()?;
        Ok(Self { memory: needs.into_iter().flatten().fold(0.0, f64::max), ..grid })
    }

    pub fn cells(&self) -> usize {
        self.ranges.iter().map(|range| range.values.len()).product()
    }

    /// Small cells run side by side. Large ones use all threads by themselves.
    pub fn cells_at_once(&self) -> usize {
        if self.memory < 1e8 { rayon::current_num_threads() } else { 1 }
    }

    /// The value of each swept key in the cell of this index.
    pub fn point(&self, index: usize) -> Vec<f64> {
        let mut stride = self.cells();
        let value = |range: &Range| {
            stride /= range.values.len();
            range.values[index / stride % range.values.len()]
        };
        self.ranges.iter().map(value).collect()
    }

    /// The scenario at these values, which need not lie on the grid.
    pub fn scenario(&self, point: &[f64]) -> Result<Scenario> {
        let mut scenario = self.base.clone();
        for (range, &value) in self.ranges.iter().zip(point) {
            range
                .key
                .set(&mut scenario, &Value::Float(if range.is_whole() { value.round() } else { value }))?;
        }
        Ok(scenario)
    }
}

impl Range {
    fn new(key: &'static Key, given: &Value) -> Result<Self> {
        let name = key.name;
        let refuse = |problem: &str| Err(Error::Input(format!("[sweep] {name} {problem}")));
        let Some(kind) = key.number_kind() else {
            return refuse("is not a number; sweep numeric keys, and set this one above [sweep]");
        };
        let number = |value: &Value| match (kind, scalar_text(name, value)?) {
            (NumberKind::Whole, text) => match parse_count(name, &text)? {
                count @ ..=LARGEST_WHOLE => Ok(count as f64),
                count => {
                    Err(Error::Input(format!("[sweep] {name} = {count} is not allowed: use at most 1e15")))
                }
            },
            (NumberKind::Real, text) => parse_number(name, &text),
        };
        let (values, log) = match given {
            Value::Array(items) => (items.iter().map(number).collect::<Result<Vec<f64>>>()?, None),
            Value::Table(span) => {
                spaced(name, kind, span, number).map(|(values, log)| (values, Some(log)))?
            }
            _ => return refuse(&format!("has a single value; {EXAMPLE}")),
        };
        let range = Self { key, values, log };
        let sorted = range.sorted();
        if sorted.is_empty() {
            return refuse(&format!("has no values; {EXAMPLE}"));
        }
        if let Some(twice) = sorted.windows(2).find(|pair| pair[0] == pair[1]) {
            return refuse(&format!(
                "has the value {} twice; list it once (decimals take a point, not a comma)",
                twice[0]
            ));
        }
        Ok(range)
    }

    pub fn is_whole(&self) -> bool {
        self.key.number_kind() == Some(NumberKind::Whole)
    }

    pub fn sorted(&self) -> Vec<f64> {
        let mut values = self.values.clone();
        values.sort_by(f64::total_cmp);
        values
    }
}

/// The values of `{ from, to, count, log }`. Those in between are rounded to 12 digits, so that 0.3 is 0.3.
fn spaced(
    name: &str,
    kind: NumberKind,
    span: &Table,
    number: impl Fn(&Value) -> Result<f64>,
) -> Result<(Vec<f64>, bool)> {
    let refuse = |problem: String| Error::Input(format!("[sweep] {name}: {problem}"));
    for part in span.keys() {
        choose(&format!("part of [sweep] {name}"), part, &["from", "to", "count", "log"], |part| part)?;
    }
    let part = |part: &str| span.get(part).ok_or_else(|| refuse(format!("'{part}' is missing; {EXAMPLE}")));
    let (from, to, count) = (
        number(part("from")?)?,
        number(part("to")?)?,
        parse_count("count", &scalar_text("count", part("count")?)?)?,
    );
    let log = span
        .get("log")
        .map_or(Some(false), Value::as_bool)
        .ok_or_else(|| refuse("log must be true or false".into()))?;
    if !(1..=MOST_CELLS as u64).contains(&count) {
        return Err(refuse(format!(
            "count = {count} is not allowed: use a whole number from 1 to {MOST_CELLS}"
        )));
    }
    if log && from.min(to) <= 0.0 {
        return Err(refuse(format!(
            "from = {from}, to = {to} is not allowed with log = true: use numbers above 0"
        )));
    }
    // Cancellation leaves a speck where a linear range crosses zero.
    let speck = if log { 0.0 } else { 1e-14 * from.abs().max(to.abs()) };
    let tidy = |value: f64| match kind {
        NumberKind::Whole => value.round(),
        NumberKind::Real if value.abs() < speck => 0.0,
        NumberKind::Real => significant(value, 12),
    };
    let count = count as usize;
    let mut values: Vec<f64> = if log {
        geometric(from, to, count).map(tidy).collect()
    } else {
        linear(from, to, count).map(tidy).collect()
    };
    values[count - 1] = to;
    values[0] = from;
    values.dedup();
    Ok((values, log))
}
