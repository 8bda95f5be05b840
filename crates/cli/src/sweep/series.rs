//! The picture of `sweep-series.csv`: a row of panels for each problem, with a curve for each of its
//! cells.

use super::axis::{choices, explain_names};
use lab::{Error, Grid, Range, Result};
use plot::theme::{BLACK, Colour, LABEL, SERIES};
use plot::{Align, Axis, Canvas, Panel, Pen, Rect, Span};
use std::path::Path;

/// The observers that are drawn, with their titles.
const OBSERVERS: [(&str, &str); 3] = [
    ("consensus_error", "consensus error"),
    ("mean_square_error", "mean square error"),
    ("value", "value at the consensus point"),
];
/// The first panel, and the distances to the next one and to the next row.
const FIRST: Rect = Rect::new(62.0, 28.0, 172.0, 140.0);
const COLUMN_WIDTH: f64 = 226.0;
const ROW_HEIGHT: f64 = 208.0;
/// A value this far below 0 is more than rounding, and rules out a log axis.
const NEGATIVE: f64 = -1e-12;

/// An observer at one step: its median, and the central 80 % of the runs.
type Step = (f64, Span);
/// The steps of one cell, for each of the [`OBSERVERS`].
type Curves = [Vec<Step>; 3];

/// The curves of each cell, with NaN for an empty field.
fn read(grid: &Grid, path: &Path) -> Option<Vec<Curves>> {
    let mut reader = csv::Reader::from_path(path).ok()?;
    let header = reader.headers().ok()?.clone();
    let axes = grid.ranges().len();
    let labels: Vec<Vec<String>> = (0..grid.cells()).map(|index| grid.labels(index)).collect();
    let mut columns = Vec::new();
    for (name, _) in OBSERVERS {
        for kind in ["median", "q10", "q90"] {
            columns.push(
                header
                    .iter()
                    .position(|it| it == format!("{name}_{kind}"))?,
            );
        }
    }
    let mut cells = vec![Curves::default(); grid.cells()];
    for row in reader.records() {
        let row = row.ok()?;
        let cell = labels
            .iter()
            .position(|own| row.iter().take(axes).eq(own))?;
        let number = |column: usize| row[column].parse().unwrap_or(f64::NAN);
        for (curve, &columns) in cells[cell].iter_mut().zip(columns.as_chunks::<3>().0) {
            let [median, low, high] = columns.map(number);
            curve.push((median, (number(axes), low, high).into()));
        }
    }
    Some(cells)
}

/// Curves may coincide, so their lines differ too.
fn pen(curve: usize) -> Pen {
    let styles: [fn(Colour) -> Pen; 3] = [Pen::solid, Pen::dashed, Pen::dotted];
    styles[curve % styles.len()](SERIES[curve % SERIES.len()])
}

/// From the table at this `path`.
pub fn draw(grid: &Grid, path: &Path) -> Result<Canvas> {
    let cells = read(grid, path).ok_or_else(|| {
        Error::Failed(format!(
            "{} has been changed; move it away to compute it again",
            path.display()
        ))
    })?;
    let overlays = grid.overlays();
    let has_rows = grid.by_problem().len() < grid.cells();
    let name = |index: usize, of_row: bool| {
        let is_told = |_, range: &Range| (has_rows && range.sets_problem()) == of_row;
        choices(grid.ranges(), &grid.point(index), is_told).join(", ")
    };
    let mut canvas = Canvas::new(0.0);
    for overlay in &overlays {
        let problem = name(overlay[0], true);
        if !problem.is_empty() {
            let middle = (plot::theme::PAGE / 2.0, canvas.height + 12.0);
            canvas.text(middle, &problem, LABEL, Align::Centre, BLACK);
            canvas.height += 18.0;
        }
        for (place, (_, title)) in OBSERVERS.iter().enumerate() {
            let rect = Rect {
                left: FIRST.left + COLUMN_WIDTH * place as f64,
                top: FIRST.top + canvas.height,
                ..FIRST
            };
            let curves: Vec<&[Step]> = overlay.iter().map(|&cell| &*cells[cell][place]).collect();
            let (x, y) = axes(&curves);
            canvas.panel(rect, title, x, y, |panel| draw_curves(panel, &curves));
        }
        canvas.height += ROW_HEIGHT;
    }
    let entry = |(curve, &cell): (usize, &usize)| (pen(curve), name(cell, false));
    let legend: Vec<_> = overlays[0].iter().enumerate().map(entry).collect();
    canvas.legend_table(canvas.height + 14.0, &legend);
    canvas.footnote("Lines are medians, and bands hold the central 80 % of the runs.");
    canvas.footnote("The consensus point is that of a run's own particles, or the global best in classical PSO.");
    explain_names(&mut canvas, grid.ranges());
    Ok(canvas)
}

fn axes(curves: &[&[Step]]) -> (Axis, Axis) {
    let steps = curves.iter().map(|curve| curve.len()).max().unwrap_or(0);
    let numbers = curves.iter().copied().flatten();
    let numbers = numbers.flat_map(|&(median, span)| [median, span.low, span.high]);
    let y = if numbers.clone().any(|number| number < NEGATIVE) {
        Axis::spanning("", numbers)
    } else {
        Axis::decades("", numbers)
    };
    (Axis::steps(steps.saturating_sub(1)), y)
}

fn draw_curves(panel: &mut Panel<'_>, curves: &[&[Step]]) {
    for (number, curve) in curves.iter().enumerate() {
        panel.band(curve.iter().map(|&(_, span)| span), pen(number).colour);
    }
    for (number, curve) in curves.iter().enumerate() {
        panel.plot(
            curve.iter().map(|&(median, span)| (span.x, median)),
            pen(number),
        );
    }
    if curves
        .iter()
        .copied()
        .flatten()
        .all(|(median, _)| median.is_nan())
    {
        panel.note((0.5, 0.5), "unknown or infinite", Align::Centre);
    }
}
