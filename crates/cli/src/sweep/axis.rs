//! The axes of a sweep's picture: a swept key along a side, and the column that is shown.

use lab::statistics::{Measured, defined, linear};
use lab::{Cell, Range};
use plot::{Axis, Canvas};

/// In characters, on a tick or in a legend, and in a line at the foot.
const LONGEST_NAME: usize = 28;
const LONGEST_NOTE: usize = 110;
/// At most this many choices of a key are spelt out there.
const MOST_NOTES: usize = 20;
/// Up to this many whole numbers each get a tick of their own.
const FEW_VALUES: usize = 12;

/// A key as the paper writes it, or the user's name for an axis.
pub fn symbol(range: &Range) -> String {
    let symbol = match range.name.as_str() {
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
        name => return plot::literal(name),
    };
    symbol.into()
}

/// Whether a range has choices that are too long for a tick or a legend, such as formulas. They are
/// then numbered.
fn is_numbered(range: &Range) -> bool {
    let is_long = |&value: &f64| range.written(value).chars().count() > LONGEST_NAME;
    !range.choices.is_empty() && range.values.iter().any(is_long)
}

/// One value of a range, short enough for a tick or a legend.
pub fn name(range: &Range, value: f64) -> String {
    let label = range.written(value);
    if is_numbered(range) {
        format!("#{}", value + 1.0)
    } else if range.is_named {
        plot::literal(&label)
    } else if label == "inf" {
        "∞".into()
    } else if let Ok(number) = label.parse() {
        plot::power_of_ten(number, 4)
    } else {
        plot::literal(&label)
    }
}

/// Such as "noise = isotropic" or a case's name, for each range that `is_told` at its place.
pub fn choices(
    ranges: &[Range],
    point: &[f64],
    is_told: impl Fn(usize, &Range) -> bool,
) -> Vec<String> {
    let told = ranges
        .iter()
        .enumerate()
        .filter(|&(place, range)| is_told(place, range));
    let choice = |(place, range): (usize, &Range)| {
        let name = name(range, point[place]);
        if range.is_named && !is_numbered(range) {
            name
        } else {
            format!("{} = {name}", symbol(range))
        }
    };
    told.map(choice).collect()
}

/// Spells out the choices that are numbered, at the foot of the picture.
pub fn explain_names(canvas: &mut Canvas, ranges: &[Range]) {
    for range in ranges.iter().filter(|range| is_numbered(range)) {
        for &value in range.values.iter().take(MOST_NOTES) {
            let label = range.written(value);
            let mut text: String = label.chars().take(LONGEST_NOTE).collect();
            if text != label {
                text.push('…');
            }
            let text = plot::literal(&text);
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
            (Axis::named(&symbol(range), names), even)
        } else if is_listed && sorted.len() > 1 {
            (Axis::ranked(&symbol(range), sorted.clone()), even)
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
    let tight = make(&symbol(range), sorted[0], sorted[sorted.len() - 1]);
    let inner = midpoints(&tight, sorted);
    let first = inner.first().map_or(0.0, |border| -border);
    let last = inner.last().map_or(1.0, |border| 2.0 - border);
    make(&symbol(range), tight.value(first), tight.value(last))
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
    pub of: fn(&Cell) -> Option<Measured>,
    pub axis: Axis,
}

impl Column {
    /// The success rate, if any cell has one. The axis has this much `room` at both ends.
    pub fn success(cells: &[Cell], room: f64) -> Option<Self> {
        let is_known = cells.iter().any(|cell| cell.success_rate.is_some());
        is_known.then(|| Self {
            of: Cell::success,
            axis: Axis::linear("success rate", -room, 1.0 + room),
        })
    }

    /// The final error where there is a minimizer, and else the final value. The axis may have
    /// room for the `intervals` too.
    pub fn result(cells: &[Cell], intervals: bool) -> Self {
        let numbers = |of: fn(&Cell) -> Option<Measured>| {
            let all = cells.iter().filter_map(of);
            all.flat_map(move |it| {
                if intervals {
                    [it.value, it.low, it.high]
                } else {
                    [it.value; 3]
                }
            })
        };
        if Cell::have_errors(cells) {
            Self {
                of: Cell::error,
                axis: Axis::decades("median final error", numbers(Cell::error)),
            }
        } else {
            Self {
                of: Cell::value,
                axis: Axis::fitting("median final value", numbers(Cell::value)),
            }
        }
    }

    /// That of this `cell`, if it is finite.
    pub fn value(&self, cell: &Cell) -> Option<f64> {
        defined((self.of)(cell)?.value)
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
