//! The axes of a sweep's picture: a swept key along a side, and the column that is shown.

use lab::statistics::linear;
use lab::{Cell, Range};
use plot::{Axis, Canvas};

/// In characters, on a tick or in a legend, and in a line at the foot.
const LONGEST_NAME: usize = 28;
const LONGEST_NOTE: usize = 110;
/// At most this many choices of a key are spelt out there.
const MOST_NOTES: usize = 20;
/// Up to this many whole numbers each get a tick of their own.
const FEW_VALUES: usize = 12;

/// A key as the paper writes it.
pub fn symbol(range: &Range) -> &'static str {
    match range.key.name {
        "gamma" => "$γ$",
        "lambda" => "$λ$",
        "sigma" => "$σ$",
        "sigma0" => "$σ$_{0}",
        "alpha" => "$α$",
        "dt" => "Δ$t$",
        "dim" => "$d$",
        "particles" => "$N$",
        "lambda_memory" => "$λ$_{$Y$}",
        "sigma_memory" => "$σ$_{$Y$}",
        "c1" => "$c$_{1}",
        "c2" => "$c$_{2}",
        name => name,
    }
}

/// One value of a range, as a scenario file writes it.
fn written(range: &Range, value: f64) -> String {
    match range.choices.get(value as usize) {
        Some(serde_json::Value::Null) => "none".into(),
        _ => range.label(value),
    }
}

/// Whether a range has choices that are too long for a tick or a legend, such as formulas. They are
/// then numbered.
fn is_numbered(range: &Range) -> bool {
    let is_long = |&value: &f64| written(range, value).chars().count() > LONGEST_NAME;
    !range.choices.is_empty() && range.values.iter().any(is_long)
}

/// One value of a range, short enough for a tick or a legend.
pub fn name(range: &Range, value: f64) -> String {
    let label = written(range, value);
    if is_numbered(range) {
        format!("#{}", value + 1.0)
    } else if label == "inf" {
        "∞".into()
    } else if let Ok(number) = label.parse() {
        plot::power_of_ten(number, 4)
    } else {
        label
    }
}

/// Spells out the choices that are numbered, at the foot of the picture.
pub fn explain_names(canvas: &mut Canvas, ranges: &[Range]) {
    for range in ranges.iter().filter(|range| is_numbered(range)) {
        for &value in range.values.iter().take(MOST_NOTES) {
            let label = written(range, value);
            let mut text: String = label.chars().take(LONGEST_NOTE).collect();
            if text != label {
                text.push('…');
            }
            canvas.footnote(&format!("{} {}: {text}", symbol(range), name(range, value)));
        }
    }
}

/// A swept key along one side of the picture.
pub struct Side {
    /// It has room for whole cells.
    pub axis: Axis,
    /// The places of the range's values, from the lowest value to the highest.
    pub order: Vec<usize>,
    /// The shares of the axis at which one cell ends and the next begins, with 0 and 1.
    pub borders: Vec<f64>,
    pub lowest: f64,
    pub highest: f64,
}

impl Side {
    pub fn new(range: &Range) -> Self {
        let mut order: Vec<usize> = (0..range.values.len()).collect();
        order.sort_by(|&a, &b| range.values[a].total_cmp(&range.values[b]));
        let sorted: Vec<f64> = order.iter().map(|&place| range.values[place]).collect();
        let even = linear(0.0, 1.0, sorted.len() + 1).collect();
        let is_listed = range.log.is_none() || range.is_whole() && sorted.len() <= FEW_VALUES;
        let (axis, borders) = if !range.choices.is_empty() {
            let names = sorted.iter().map(|&value| name(range, value)).collect();
            (Axis::named(symbol(range), names), even)
        } else if is_listed && sorted.len() > 1 {
            (Axis::ranked(symbol(range), sorted.clone()), even)
        } else {
            let axis = scaled_axis(range, &sorted);
            let borders = [vec![0.0], midpoints(&axis, &sorted), vec![1.0]].concat();
            (axis, borders)
        };
        Self {
            axis,
            order,
            borders,
            lowest: sorted[0],
            highest: sorted[sorted.len() - 1],
        }
    }

    /// The key's value at this share of the axis. The outer half cells may reach past the key's
    /// domain, and so take the outermost value.
    pub fn value(&self, share: f64) -> f64 {
        self.axis.value(share).clamp(self.lowest, self.highest)
    }

    /// The rank of the cell at this share of the axis.
    pub fn rank(&self, share: f64) -> usize {
        self.borders[1..self.order.len()].partition_point(|&border| border <= share)
    }

    /// The value in the middle of the cell of this rank.
    pub fn middle(&self, rank: usize) -> f64 {
        self.axis
            .value(self.borders[rank].midpoint(self.borders[rank + 1]))
    }
}

/// A linear or log axis that reaches half a cell past the `sorted` values.
fn scaled_axis(range: &Range, sorted: &[f64]) -> Axis {
    let make = if range.log == Some(true) {
        Axis::log
    } else {
        Axis::linear
    };
    let tight = make(symbol(range), sorted[0], sorted[sorted.len() - 1]);
    let inner = midpoints(&tight, sorted);
    let first = inner.first().map_or(0.0, |border| -border);
    let last = inner.last().map_or(1.0, |border| 2.0 - border);
    make(symbol(range), tight.value(first), tight.value(last))
}

/// The shares of `axis` halfway between each two of the `sorted` values.
fn midpoints(axis: &Axis, sorted: &[f64]) -> Vec<f64> {
    sorted
        .windows(2)
        .map(|pair| axis.share(pair[0]).midpoint(axis.share(pair[1])))
        .collect()
}

/// A column of the table, with an axis for it.
pub struct Column {
    pub of: fn(&Cell) -> Option<f64>,
    pub axis: Axis,
}

impl Column {
    /// The success rate, if any cell has one. The axis has this much `room` at both ends.
    pub fn success(cells: &[Cell], room: f64) -> Option<Self> {
        let is_known = cells.iter().any(|cell| cell.success_rate.is_some());
        is_known.then(|| Self {
            of: |cell| cell.success_rate,
            axis: Axis::linear("success rate", -room, 1.0 + room),
        })
    }

    /// The final error where there is a minimizer, and else the final value.
    pub fn result(cells: &[Cell]) -> Self {
        let errors: Vec<f64> = cells.iter().filter_map(|cell| cell.final_error).collect();
        let lacks_minimizer =
            |cell: &Cell| cell.final_error.is_none() && cell.final_value.is_some();
        if errors.is_empty() || cells.iter().any(lacks_minimizer) {
            let values = cells.iter().filter_map(|cell| cell.final_value);
            Self {
                of: |cell| cell.final_value,
                axis: Axis::fitting("median final value", values),
            }
        } else {
            Self {
                of: |cell| cell.final_error,
                axis: Axis::decades("median final error", errors),
            }
        }
    }
}

/// The share of a cell's runs that exploded. Rows of an earlier version know only of those that
/// diverged.
pub fn exploded_share(cell: &Cell) -> f64 {
    cell.exploded.unwrap_or(cell.diverged) as f64 / cell.total_runs as f64
}

/// Whether at least half of a cell's runs are known to have succeeded. Such a cell is not said to
/// stall, whatever would happen from a distant start.
pub fn succeeds(cell: &Cell) -> bool {
    cell.success_rate >= Some(0.5)
}
