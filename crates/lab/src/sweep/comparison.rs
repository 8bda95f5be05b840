//! The short table that people read: each problem's variants, with their intervals.

use super::{Cell, Grid, Range, latex};
use crate::statistics::Measured;
use crate::text::{columns, rounded, wrapped};

/// A sweep gets this table if it has at most this many cells, without named cases and with them.
const MOST_ROWS: usize = 40;
const MOST_NAMED_ROWS: usize = 2000;

const INTERVALS: &str = "Brackets hold 95 % intervals; that of a median needs at least 6 runs.";
const BEST: &str = "where its interval overlaps no other of that problem.";

/// A column of results.
struct Quantity {
    title: &'static str,
    of: fn(&Cell) -> Option<Measured>,
    beats: fn(&Measured, &Measured) -> bool,
    /// Writes one of the numbers of a result.
    number: fn(&Measured, f64) -> String,
}

const SUCCESS: Quantity = Quantity {
    title: "success rate",
    of: Cell::success,
    beats: |own, other| own.low > other.high,
    number: |_, rate| format!("{rate:.3}"),
};
const ERROR: Quantity = Quantity {
    title: "median error",
    of: Cell::error,
    beats: |own, other| own.high < other.low,
    number: |own, x| {
        // A narrow interval far from 0 takes more digits to show its width.
        let digits = 2.0 + libm::log10(own.value.abs() / (own.high - own.low));
        rounded(x, (digits as usize).clamp(3, 6))
    },
};
const VALUE: Quantity = Quantity {
    title: "median value",
    of: Cell::value,
    ..ERROR
};

/// A result in its row.
pub(super) struct Entry {
    pub value: String,
    pub interval: Option<[String; 2]>,
    pub is_best: bool,
}

pub(super) struct Row {
    pub labels: Vec<String>,
    /// `None` where the cell has no such result.
    pub entries: Vec<Option<Entry>>,
}

pub(super) struct Comparison {
    /// Those that set the problem come first.
    pub axes: Vec<String>,
    pub titles: Vec<&'static str>,
    /// The rows of each problem.
    pub problems: Vec<Vec<Row>>,
}

impl Quantity {
    /// That of the cell of this `index`, which is one of the `problem`'s.
    fn entry(&self, cells: &[Cell], index: usize, problem: &[usize]) -> Option<Entry> {
        let own = (self.of)(&cells[index])?;
        let is_beaten = |&other: &usize| {
            other == index || (self.of)(&cells[other]).is_some_and(|it| (self.beats)(&own, &it))
        };
        let number = |x: f64| (self.number)(&own, x);
        let has_interval = own.low.is_finite() || own.high.is_finite();
        Some(Entry {
            value: number(own.value),
            interval: has_interval.then(|| [own.low, own.high].map(number)),
            is_best: problem.len() > 1 && problem.iter().all(is_beaten),
        })
    }
}

impl Comparison {
    fn new(grid: &Grid, cells: &[Cell]) -> Self {
        let mut quantities = vec![if Cell::have_errors(cells) {
            ERROR
        } else {
            VALUE
        }];
        if cells.iter().any(|cell| cell.success().is_some()) {
            quantities.insert(0, SUCCESS);
        }
        let mut axes: Vec<(usize, &Range)> = grid.ranges().iter().enumerate().collect();
        axes.sort_by_key(|(_, range)| !range.sets_problem());
        let row = |index: usize, problem: &[usize]| {
            let point = grid.point(index);
            let label = |&(place, range): &(usize, &Range)| range.written(point[place]);
            let entry = |quantity: &Quantity| quantity.entry(cells, index, problem);
            Row {
                labels: axes.iter().map(label).collect(),
                entries: quantities.iter().map(entry).collect(),
            }
        };
        let rows = |problem: &Vec<usize>| problem.iter().map(|&at| row(at, problem)).collect();
        Self {
            axes: axes.iter().map(|(_, axis)| axis.name.clone()).collect(),
            titles: quantities.iter().map(|quantity| quantity.title).collect(),
            problems: grid.by_problem().iter().map(rows).collect(),
        }
    }

    fn in_words(&self) -> String {
        let mut header: Vec<&str> = self.axes.iter().map(String::as_str).collect();
        header.extend(&self.titles);
        let rows = self.problems.iter().flatten();
        let mut note = INTERVALS.to_owned();
        let mut entries = rows.clone().flat_map(|row| &row.entries).flatten();
        if entries.any(|entry| entry.is_best) {
            note += &format!(" A * marks the best entry, {BEST}");
        }
        let fields = |row: &Row| {
            let results = row.entries.iter().map(|entry| match entry {
                Some(entry) => entry.in_words(),
                None => "-".into(),
            });
            row.labels.iter().cloned().chain(results).collect()
        };
        columns(&header, rows.map(fields)) + "\n" + &wrapped(&note, "", "")
    }
}

impl Entry {
    fn in_words(&self) -> String {
        let mark = if self.is_best { " *" } else { "" };
        match &self.interval {
            Some([low, high]) => format!("{} [{low}, {high}]{mark}", self.value),
            None => format!("{}{mark}", self.value),
        }
    }
}

impl Grid {
    /// The table of these `cells` for a terminal, unless they are too many.
    pub fn summary(&self, cells: &[Cell]) -> Option<String> {
        (self.has_latex() || self.cells() <= MOST_ROWS)
            .then(|| Comparison::new(self, cells).in_words())
    }

    pub(super) fn has_latex(&self) -> bool {
        self.ranges().iter().any(|range| range.is_named) && self.cells() <= MOST_NAMED_ROWS
    }

    pub(super) fn latex(&self, cells: &[Cell]) -> String {
        let note = format!("% {INTERVALS}\n% The best entry is bold, {BEST}\n");
        note + &latex::tabular(&Comparison::new(self, cells))
    }
}
