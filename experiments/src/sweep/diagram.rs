//! The curve of a sweep over one key, or the phase diagram over two, with the stability boundaries on top.

use super::cell::Cell;
use super::grid::{Grid, Range};
use crate::plot::theme::{BLACK, BLUE, PALE, PURPLE, RED, WHITE, viridis};
use crate::plot::{Axis, Canvas, Field, Panel, Pen, Point, Rect};
use crate::statistics::linear;
use linalg::{Dynamics, EnergyDecay, MeanSquare, Noise};

/// Boundaries are traced on this many cells each way.
const CELLS: usize = 160;

/// Each boundary is where its function equals 1.
type Boundary = (fn(&Dynamics, &Noise) -> f64, Pen, &'static str);
const BOUNDARIES: [Boundary; 3] = [
    (|dynamics, _| dynamics.spectral_radius(), Pen::solid(BLACK), "Schur stability"),
    (|dynamics, noise| MeanSquare::new(dynamics, noise).rate(), Pen::dashed(RED), "mean-square stability"),
    (
        |dynamics, noise| {
            EnergyDecay::new(dynamics, noise).map_or(f64::INFINITY, |decay| decay.small_noise_ratio())
        },
        Pen::dotted(PURPLE),
        "the paper's (2.4)",
    ),
];

/// `None` for more than two keys.
pub fn draw(grid: &Grid, cells: &[Cell]) -> Option<Canvas> {
    let (mut canvas, mut legend) =
        (Canvas::new(if grid.ranges.len() == 1 { 315.0 } else { 440.0 }), Vec::new());
    match grid.ranges.as_slice() {
        [range] => curve(&mut canvas, grid, range, cells, &mut legend),
        [across, up] => phases(&mut canvas, grid, [across, up], cells, &mut legend),
        _ => return None,
    }
    canvas.legend(canvas.height - 16.0, &legend);
    Some(canvas)
}

/// An axis with room for whole cells, and the edges between the sorted values.
fn axis(range: &Range) -> (Axis, Vec<f64>) {
    let (name, sorted) = (range.key.name, range.sorted());
    if sorted.len() > 1 && (range.log.is_none() || range.is_whole() && sorted.len() <= 12) {
        let (count, ranked) = (sorted.len(), Axis::ranked(name, sorted));
        let edges = linear(0.0, 1.0, count + 1).map(|share| ranked.value(share)).collect();
        return (ranked, edges);
    }
    let make = |low: f64, high: f64| {
        if range.log == Some(true) { Axis::log(name, low, high) } else { Axis::linear(name, low, high) }
    };
    let tight = make(sorted[0], sorted[sorted.len() - 1]);
    let shares: Vec<f64> = sorted.iter().map(|&value| tight.share(value)).collect();
    let between: Vec<f64> = shares.windows(2).map(|pair| pair[0].midpoint(pair[1])).collect();
    let (first, last) =
        (between.first().map_or(0.0, |edge| -edge), between.last().map_or(1.0, |edge| 2.0 - edge));
    let edges = [first].into_iter().chain(between).chain([last]).map(|share| tight.value(share)).collect();
    (make(tight.value(first), tight.value(last)), edges)
}

/// Draws the boundaries that cross the panel, and adds them to the legend. A one-key sweep ignores the height.
fn boundaries(panel: &mut Panel<'_>, grid: &Grid, legend: &mut Vec<(Pen, &'static str)>) {
    let (x, y) = (panel.x.clone(), panel.y.clone());
    let locate = |column: f64, row: f64| (x.value(column / CELLS as f64), y.value(row / CELLS as f64));
    // The outer half cells may reach past a key's domain.
    let ends: Vec<Axis> =
        grid.ranges.iter().map(|range| Axis::spanning("", range.values.iter().copied())).collect();
    let model = |point: &[f64]| grid.scenario(point).ok()?.settings().ok()?.linear_model().ok();
    let nearest = |(x, y): Point| {
        Vec::from_iter([x, y].into_iter().zip(&ends).map(|(value, end)| value.clamp(end.low, end.high)))
    };
    for (function, pen, name) in BOUNDARIES {
        let at = |point: Point| {
            model(&[point.0, point.1])
                .or_else(|| model(&nearest(point)))
                .map_or(2.0, |(dynamics, noise)| function(&dynamics, &noise).min(2.0))
        };
        let field = Field::sample(CELLS, &locate, at);
        if field.values.iter().any(|&value| value < 1.0) && field.values.iter().any(|&value| value > 1.0) {
            panel.level_line(&field, 1.0, &[Pen::solid(WHITE).width(2.8), pen]);
            legend.extend(legend.iter().all(|entry| entry.1 != name).then_some((pen, name)));
        }
    }
}

/// The final error where there is a minimizer, and else the final value.
fn result(cells: &[Cell]) -> (fn(&Cell) -> Option<f64>, Axis) {
    if cells[0].success_rate.is_some() {
        return (
            |cell| cell.final_error,
            Axis::decades("median final error", cells.iter().filter_map(|cell| cell.final_error)),
        );
    }
    let (label, values) = ("median final value", cells.iter().filter_map(|cell| cell.final_value));
    let plain = Axis::spanning(label, values.clone());
    (
        |cell| cell.final_value,
        if plain.low > 0.0 && plain.high > 100.0 * plain.low { Axis::decades(label, values) } else { plain },
    )
}

fn curve(
    canvas: &mut Canvas,
    grid: &Grid,
    range: &Range,
    cells: &[Cell],
    legend: &mut Vec<(Pen, &'static str)>,
) {
    let mut points: Vec<(f64, &Cell)> = range.values.iter().copied().zip(cells).collect();
    points.sort_by(|a, b| a.0.total_cmp(&b.0));
    let column =
        |of: fn(&Cell) -> Option<f64>| points.iter().map(move |(x, cell)| (*x, of(cell).unwrap_or(f64::NAN)));
    let mut draw =
        |left: f64, title: &str, (of, y): (fn(&Cell) -> Option<f64>, Axis), with_interval: bool| {
            canvas.panel(Rect::new(left, 28.0, 265.0, 215.0), title, axis(range).0, y, |panel| {
                boundaries(panel, grid, legend);
                if with_interval {
                    panel.band(
                        column(|cell| cell.success_low)
                            .zip(column(|cell| cell.success_high))
                            .map(|(low, high)| (low.0, low.1, high.1)),
                        BLUE,
                    );
                }
                panel.plot(column(of), Pen::solid(BLUE).width(1.2));
                panel.plot(column(of), Pen::marker(BLUE, 0).width(2.2));
            });
        };
    if cells[0].success_rate.is_some() {
        draw(
            62.0,
            "(a) success, with 95 % intervals",
            (|cell| cell.success_rate, Axis::linear("success rate", -0.03, 1.03)),
            true,
        );
        draw(420.0, "(b) distance from $x$*", result(cells), false);
    } else {
        draw(230.0, "", result(cells), false);
    }
}

fn phases(
    canvas: &mut Canvas,
    grid: &Grid,
    ranges: [&Range; 2],
    cells: &[Cell],
    legend: &mut Vec<(Pen, &'static str)>,
) {
    let ([(x, x_edges), (y, y_edges)], sorted) = (ranges.map(axis), ranges.map(Range::sorted));
    let success: fn(&Cell) -> Option<f64> = |cell| cell.success_rate;
    let (of, scale) = if cells[0].success_rate.is_some() {
        (success, Axis::linear("success rate", 0.0, 1.0))
    } else {
        result(cells)
    };
    let place =
        |index: usize| [0, 1].map(|k| sorted[k].partition_point(|&value| value < grid.point(index)[k]));
    let mut placed: Vec<([usize; 2], &Cell)> = (0..cells.len()).map(place).zip(cells).collect();
    placed.sort_by_key(|entry| entry.0);
    canvas.panel(Rect::new(150.0, 15.0, 400.0, 355.0), "", x, y, |panel| {
        for ([i, j], cell) in placed {
            let colour = of(cell).map_or(PALE, |value| viridis(scale.share(value)));
            panel.cell((x_edges[i], y_edges[j]), (x_edges[i + 1], y_edges[j + 1]), colour);
        }
        boundaries(panel, grid, legend);
        panel.colour_bar(&scale);
    });
    legend.extend(
        cells.iter().any(|cell| of(cell).is_none()).then_some((Pen::solid(PALE).width(9.0), "no value")),
    );
}
