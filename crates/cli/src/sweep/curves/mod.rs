//! The picture of a sweep along one key, with a curve for each choice of the keys that are not
//! numeric.

mod layout;
mod windows;

use super::axis::{Column, explain_names, exploded_share, succeeds};
use super::edges::explain_lower_edge;
use lab::{Cell, Grid};
use layout::{Curve, Layout, Limit};
use plot::theme::BLACK;
use plot::{Canvas, Panel, Pen, Rect, Span};
use sim::Watch;

/// More bands than this would hide the curves.
const MOST_BANDS: usize = 4;
/// The frames of two panels, and of a single one.
const LEFT: Rect = Rect::new(62.0, 28.0, 262.0, 215.0);
const RIGHT: Rect = Rect::new(424.0, 28.0, 262.0, 215.0);
const ALONE: Rect = Rect::new(180.0, 28.0, 340.0, 215.0);
const BOUNDARY_WIDTH: f64 = 1.1;
const EXPLODED: Pen = Pen::cross(BLACK).width(3.0);
/// A cell that exploded and has no value is marked at this share of the height.
const TOP: f64 = 0.98;
/// The room under a panel for its ticks and their title, and a gap.
const UNDER_PANEL: f64 = 56.0;

struct Picture<'a> {
    layout: Layout<'a>,
    curves: Vec<Curve<'a>>,
}

/// `None` if more than one key is numeric, or if there would be too many curves.
pub fn draw(grid: &Grid, cells: &[Cell], watch: &Watch) -> Option<Canvas> {
    let layout = Layout::new(grid)?;
    let curves = (0..layout.count)
        .map(|number| layout.curve(number, cells, watch))
        .collect();
    let mut canvas = Picture { layout, curves }.draw(cells);
    explain_names(&mut canvas, grid.ranges());
    Some(canvas)
}

fn pen(limit: &Limit) -> Pen {
    limit.boundary.pen.width(BOUNDARY_WIDTH)
}

impl Picture<'_> {
    fn draw(&self, cells: &[Cell]) -> Canvas {
        let mut canvas = Canvas::new(0.0);
        let result = Column::result(cells);
        let (first, letter) = if let Some(success) = Column::success(cells, 0.03) {
            let title = if self.shows_intervals() {
                "(a) success, with 95 % intervals"
            } else {
                "(a) success (intervals in sweep.csv)"
            };
            self.draw_panel(&mut canvas, LEFT, title, &success, Self::draw_success);
            let title = "(b) the result";
            self.draw_panel(&mut canvas, RIGHT, title, &result, Self::draw_result);
            (LEFT, 'c')
        } else {
            let title = if self.share_limits() {
                ""
            } else {
                "(a) the result"
            };
            self.draw_panel(&mut canvas, ALONE, title, &result, Self::draw_result);
            (ALONE, 'b')
        };
        let bottom = first.top + first.height + UNDER_PANEL;
        canvas.height = bottom;
        self.draw_legends(&mut canvas, cells);
        if !self.share_limits() {
            windows::draw(&mut canvas, first, letter, &self.layout, &self.curves);
        } else if self.lines().any(|limit| limit.boundary.is_lower_edge()) {
            explain_lower_edge(&mut canvas);
        }
        canvas
    }

    fn shows_intervals(&self) -> bool {
        !self.layout.is_numeric || self.curves.len() <= MOST_BANDS
    }

    fn share_limits(&self) -> bool {
        let first = &self.curves[0];
        self.curves.iter().all(|curve| curve.limits == first.limits)
    }

    /// The boundaries that are drawn as lines across the panels, which are those of every curve.
    /// The lower edge is left out if all the cells below it succeed.
    fn lines(&self) -> impl Iterator<Item = &Limit> {
        let fails_below = |limit: &Limit| {
            let mut cells = self.curves.iter().flat_map(|curve| &curve.cells);
            cells.any(|placed| limit.is_below(placed.x) && !succeeds(placed.cell))
        };
        self.curves[0].limits.iter().filter(move |limit| {
            let is_telling = !limit.boundary.is_lower_edge() || fails_below(limit);
            self.share_limits() && !limit.crossings.is_empty() && is_telling
        })
    }

    fn draw_panel(
        &self,
        canvas: &mut Canvas,
        rect: Rect,
        title: &str,
        column: &Column,
        draw_curve: fn(&Self, &mut Panel<'_>, &Curve<'_>, &Column),
    ) {
        let x = self.layout.side.axis.clone();
        canvas.panel(rect, title, x, column.axis.clone(), |panel| {
            for limit in self.lines() {
                for &x in &limit.crossings {
                    panel.vertical(x, pen(limit));
                }
            }
            for curve in &self.curves {
                draw_curve(self, panel, curve, column);
            }
        });
    }

    /// The values over their intervals.
    fn draw_success(&self, panel: &mut Panel<'_>, curve: &Curve<'_>, column: &Column) {
        let intervals = curve.cells.iter().filter_map(|placed| {
            Some(Span {
                x: placed.x,
                low: placed.cell.success_low?,
                high: placed.cell.success_high?,
            })
        });
        if !self.layout.is_numeric {
            for Span { x, low, high } in intervals {
                panel.error_bar(x, (low, high), curve.colour());
            }
        } else if self.shows_intervals() {
            panel.band(intervals, curve.colour());
        }
        self.draw_values(panel, curve, column);
    }

    /// The values, with a cross in place of the marker of the cells in which a run exploded.
    fn draw_result(&self, panel: &mut Panel<'_>, curve: &Curve<'_>, column: &Column) {
        self.draw_values(panel, curve, column);
        let top = panel.y.value(TOP);
        for placed in &curve.cells {
            if exploded_share(placed.cell) > 0.0 {
                let y = (column.of)(placed.cell).unwrap_or(top);
                panel.plot_rimmed(&[(placed.x, y)], EXPLODED.coloured(curve.colour()));
            }
        }
    }

    fn draw_values(&self, panel: &mut Panel<'_>, curve: &Curve<'_>, column: &Column) {
        let points = curve
            .cells
            .iter()
            .map(|placed| (placed.x, (column.of)(placed.cell).unwrap_or(f64::NAN)));
        if self.layout.is_numeric {
            panel.plot(points.clone(), Pen::solid(curve.colour()).width(1.2));
        }
        panel.plot(points, curve.marker().width(2.2));
    }

    /// At the foot of the canvas: first of the curves, then of all other marks.
    fn draw_legends(&self, canvas: &mut Canvas, cells: &[Cell]) {
        let entry = |curve: &Curve<'_>| (curve.marker(), curve.choices.join(", "));
        let mut curves: Vec<_> = self.curves.iter().map(entry).collect();
        curves.retain(|(_, label)| !label.is_empty());
        let entry = |limit: &Limit| (pen(limit), limit.boundary.name);
        let mut marks: Vec<_> = self.lines().map(entry).collect();
        if cells.iter().any(|cell| exploded_share(cell) > 0.0) {
            marks.push((EXPLODED, "runs exploded"));
        }
        if !curves.is_empty() {
            canvas.legend_table(canvas.height, &curves);
        }
        if !marks.is_empty() {
            let y = canvas.height;
            canvas.height += 16.0;
            canvas.legend(y, &marks);
        }
    }
}
