//! The `[sweep]` table: which keys vary, and the scenario of each cell.

use super::range::Range;
use super::span::{EXAMPLE, MOST_CELLS};
use super::table;
use crate::error::{Error, Result};
use crate::outcome::{Keep, Outcome};
use crate::problem::{Problem, Purpose};
use crate::scenario::Scenario;
use crate::text::plain;
use rayon::prelude::*;
use std::collections::BTreeMap;
use toml::{Table, Value};

/// Cells whose swarms take more bytes than this run one at a time.
const LARGE_CELL: f64 = 1e8;
/// The table and the cells that run side by side take at most this share of the memory limit.
const USABLE_MEMORY: f64 = 0.25;

/// A cell's row, its line of the table, its results and its part of a picture take this many bytes.
const BYTES_OF_A_CELL: f64 = 1000.0;
/// The text of a cell's series is held this many times: for the journal, the table and the picture.
const COPIES_OF_SERIES: f64 = 3.0;

/// What one cell takes.
#[derive(Clone, Copy)]
struct Cost {
    bytes: f64,
    /// The bytes that stay after it has run.
    kept: f64,
    work: f64,
    /// The place of its objective among the supplied functions.
    function: Option<usize>,
}

/// A scenario with some of its keys swept.
pub struct Grid {
    base: Scenario,
    ranges: Vec<Range>,
    /// That of the first cell, whose programs the others share.
    first: Problem,
    costs: Vec<Cost>,
    pub(super) has_series: bool,
    pub(super) trusts_functions: bool,
}

impl Grid {
    /// From the keys of a sweep file.
    pub fn from_table(file: Table) -> Result<Self> {
        Self::from_tables(file, Table::new())
    }

    /// The same with `flags`, which override the keys above `[sweep]`.
    pub fn from_tables(mut file: Table, flags: Table) -> Result<Self> {
        let sweep = match file.remove("sweep") {
            Some(Value::Table(sweep)) => sweep,
            _ => Table::new(),
        };
        let grid = Self::new(Scenario::from_tables(&[file, flags.clone()])?, &sweep)?;
        for range in &grid.ranges {
            if let Some(name) = flags.keys().find(|name| range.always_sets(name)) {
                return Err(Error::Input(format!(
                    "[sweep] {} sets {name} in every cell; leave out that flag",
                    range.name
                )));
            }
        }
        Ok(grid)
    }

    /// Checks every cell, so that a long sweep cannot fail late.
    pub fn new(base: Scenario, sweep: &Table) -> Result<Self> {
        let refuse = |problem: String| Err(Error::Input(problem));
        let mut ranges: Vec<Range> = Vec::new();
        for (name, values) in sweep {
            let range = Range::new(&base, name, values)?;
            for other in &ranges {
                if plain(&other.name) == plain(&range.name) {
                    let first = &other.name;
                    return refuse(format!(
                        "[sweep] has {first} twice, once as '{name}'; keep one"
                    ));
                }
                if let Some(key) = range.keys.iter().find(|key| other.sets_any(&[key.name])) {
                    return refuse(format!(
                        "the axes '{}' and '{name}' both set {}; set it in one of them",
                        other.name, key.name
                    ));
                }
            }
            ranges.push(range);
        }
        let cells: f64 = ranges
            .iter()
            .map(|range| range.values.len() as f64)
            .product();
        if ranges.is_empty() {
            return refuse(format!(
                "it needs a [sweep] table with at least one key; there, {EXAMPLE}"
            ));
        } else if cells > MOST_CELLS as f64 {
            return refuse(format!(
                "the grid has {cells} cells; the limit is {MOST_CELLS}, so use fewer values"
            ));
        }
        let grid = Self::checked(base, ranges, false)?;
        let results = table::result_columns(&grid)?;
        match results.split(',').find(|name| grid.names().contains(name)) {
            Some(name) => refuse(format!(
                "sweep.csv has a column {name} of its own; give that axis another name"
            )),
            None => Ok(grid),
        }
    }

    /// The same grid with the defaults of another `format`.
    pub(super) fn in_format(&self, format: u32) -> Result<Self> {
        let base = self.base.with("format", format)?;
        let grid = Self::checked(base, self.ranges.clone(), self.has_series)?;
        Ok(grid.trusting_functions(self.trusts_functions))
    }

    /// The same grid, whose folder also gets the series of every cell.
    pub fn with_series(self) -> Result<Self> {
        self.require_readable_series()?;
        let grid = Self::checked(self.base, self.ranges, true)?;
        Ok(grid.trusting_functions(self.trusts_functions))
    }

    /// Whether its folder [gets the series](Self::with_series).
    pub fn has_series(&self) -> bool {
        self.has_series
    }

    /// With `true`, a folder's cells are reused even if a supplied function's values have changed.
    pub fn trusting_functions(self, trusts_functions: bool) -> Self {
        Self {
            trusts_functions,
            ..self
        }
    }

    fn checked(base: Scenario, ranges: Vec<Range>, has_series: bool) -> Result<Self> {
        let first_point: Vec<f64> = ranges.iter().map(|range| range.values[0]).collect();
        let first = at_point(&base, &ranges, &first_point)?.problem();
        let mut grid = Self {
            first: first.map_err(|error| within_cases(error, &ranges, &first_point))?,
            base,
            ranges,
            costs: Vec::new(),
            has_series,
            trusts_functions: false,
        };
        grid.require_memory(0.0)?;
        let per_task = if grid.varies_formulas() {
            grid.cells()
        } else {
            1
        };
        let cells = (0..grid.cells()).into_par_iter().with_min_len(per_task);
        // Collected whole, so that the error is the first cell's on any number of threads.
        let check = |index| {
            let point = grid.point(index);
            grid.check(&point)
                .map_err(|error| within_cases(error, &grid.ranges, &point))
        };
        let costs: Vec<Result<Cost>> = cells.map(check).collect();
        grid.costs = costs.into_iter().collect::<Result<_>>()?;
        grid.require_memory(0.0)?;
        Ok(grid)
    }

    /// Refuses a table that would not fit beside the largest cell, if the caller keeps `more` bytes
    /// for each row.
    pub fn require_memory(&self, more: f64) -> Result<()> {
        let cells = self.cells();
        let bytes = self.kept_bytes() + cells as f64 * more + self.largest_cell();
        let what = || format!("a sweep of {cells} cells");
        Ok(sim::require_memory(bytes, what)?)
    }

    /// Whether the cells compile their formulas anew. Each program may nearly fill the memory limit,
    /// so such cells are checked one after the other.
    fn varies_formulas(&self) -> bool {
        self.sets_any(&["dim", "objective", "rule"])
    }

    /// Whether an axis sets a key of one of these `names`.
    pub(super) fn sets_any(&self, names: &[&str]) -> bool {
        self.ranges.iter().any(|range| range.sets_any(names))
    }

    fn kept_bytes(&self) -> f64 {
        BYTES_OF_A_CELL * self.cells() as f64 + self.costs.iter().map(|cost| cost.kept).sum::<f64>()
    }

    fn largest_cell(&self) -> f64 {
        self.costs.iter().map(|cost| cost.bytes).fold(0.0, f64::max)
    }

    fn check(&self, point: &[f64]) -> Result<Cost> {
        let problem = self.problem(point)?;
        let keep = if self.has_series {
            Keep::Series
        } else {
            Keep::Runs
        };
        let bytes = Outcome::bytes(&problem, keep, self.has_series)?;
        Outcome::require_memory(&problem, bytes)?;
        let text = bytes - Outcome::bytes(&problem, keep, false)?;
        let mut functions = self.base.functions.iter();
        let beside = if self.varies_formulas() {
            self.first.bytes_of_programs()
        } else {
            0.0
        };
        Ok(Cost {
            bytes: bytes + beside,
            kept: COPIES_OF_SERIES * text,
            work: problem.work()?,
            function: functions.position(|function| function.name == problem.values.objective),
        })
    }

    /// The scenario without the swept keys.
    pub fn base(&self) -> &Scenario {
        &self.base
    }

    /// The axes. The last one runs fastest.
    pub fn ranges(&self) -> &[Range] {
        &self.ranges
    }

    /// Whether a rule is given or swept.
    pub(super) fn has_rule(&self) -> bool {
        self.base.gives("rule") || self.sets_any(&["rule"])
    }

    /// The number of cells.
    pub fn cells(&self) -> usize {
        self.ranges.iter().map(|range| range.values.len()).product()
    }

    /// The [work](Problem::work) of the [task](Self::row) of this index.
    pub fn work(&self, index: usize) -> f64 {
        self.costs[index % self.cells()].work
    }

    pub(super) fn function(&self, index: usize) -> Option<usize> {
        self.costs[index].function
    }

    /// The cells of each [problem](Range::sets_problem).
    pub fn by_problem(&self) -> Vec<Vec<usize>> {
        let mut problems: BTreeMap<Vec<usize>, Vec<usize>> = BTreeMap::new();
        for index in 0..self.cells() {
            let of_problem = self.places(index).filter(|(range, _)| range.sets_problem());
            let problem = of_problem.map(|(_, place)| place).collect();
            problems.entry(problem).or_default().push(index);
        }
        problems.into_values().collect()
    }

    /// Small cells run side by side, as far as the memory limit allows. Large ones use all threads
    /// by themselves.
    pub fn cells_at_once(&self) -> usize {
        let largest = self.largest_cell();
        if largest >= LARGE_CELL || !self.base.functions.is_empty() {
            return 1;
        }
        let room = USABLE_MEMORY * sim::memory_limit().unwrap_or_default() - self.kept_bytes();
        ((room / largest) as usize).clamp(1, rayon::current_num_threads())
    }

    /// Each axis, with the place along it of the cell of this index.
    fn places(&self, index: usize) -> impl Iterator<Item = (&Range, usize)> {
        let mut stride = self.cells();
        self.ranges.iter().map(move |range| {
            stride /= range.values.len();
            (range, index / stride % range.values.len())
        })
    }

    /// The value of each axis in the cell of this index.
    pub fn point(&self, index: usize) -> Vec<f64> {
        self.places(index)
            .map(|(range, place)| range.values[place])
            .collect()
    }

    /// The problem at these values, which need not lie on the grid.
    pub fn problem(&self, point: &[f64]) -> Result<Problem> {
        self.first.like(&at_point(&self.base, &self.ranges, point)?)
    }

    /// The same without its objective, which neither the linear theory nor the window needs.
    pub fn step_at(&self, point: &[f64]) -> Result<Problem> {
        let scenario = at_point(&self.base, &self.ranges, point)?;
        Problem::new(&scenario, Purpose::Step, Some(&self.first))
    }
}

/// Says in which named cases an `error` arose.
fn within_cases(error: Error, ranges: &[Range], point: &[f64]) -> Error {
    let named = ranges.iter().zip(point).filter(|(range, _)| range.is_named);
    named.rfold(error, |error, (range, &value)| {
        error.within(range.header(value))
    })
}

fn at_point(base: &Scenario, ranges: &[Range], point: &[f64]) -> Result<Scenario> {
    let mut scenario = base.clone();
    for (range, &value) in ranges.iter().zip(point) {
        range.apply(&mut scenario, value)?;
    }
    Ok(scenario)
}
