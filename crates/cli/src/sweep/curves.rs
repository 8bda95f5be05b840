//! The picture of a sweep along one key, with a curve for each choice of the keys that are not
//! numeric.

use super::axis::{self, Column, Side, has_exploded};
use super::edges::{Boundary, Edges, Kind, explain_lower_edge};
use lab::statistics::linear;
use lab::{Cell, Grid};
use plot::theme::{BLACK, Colour, GREY, SERIES};
use plot::{Canvas, Panel, Pen, Point, Rect, Span};
use sim::Watch;

/// Colours and markers tell this many curves apart.
const MOST_CURVES: usize = 20;
/// Boundaries are sought among this many points.
const SAMPLES: usize = 400;
/// The distance between two curves over one choice, as a share of the axis.
const ASIDE: f64 = 0.02;
const EXPLODED: Pen = Pen::marker(BLACK, 2).width(2.0);
const BOUNDARY_WIDTH: f64 = 1.1;

/// A cell, and where it is drawn along the axis.
struct Placed<'a> {
    x: f64,
    cell: &'a Cell,
}

/// Where a boundary crosses a curve.
struct Crossing {
    x: f64,
    boundary: Boundary,
}

struct Curve<'a> {
    /// Its place among the curves, which gives it its colour and its marker.
    number: usize,
    label: String,
    cells: Vec<Placed<'a>>,
    crossings: Vec<Crossing>,
}

impl Curve<'_> {
    fn colour(&self) -> Colour {
        SERIES[self.number % SERIES.len()]
    }

    fn marker(&self) -> Pen {
        Pen::marker(self.colour(), self.number)
    }
}

/// How the cells of a grid fall into curves.
struct Layout<'a> {
    grid: &'a Grid,
    /// The place, among the ranges, of the key along the axis.
    along: usize,
    side: Side,
    /// Whether that key is a number, so that lines join its values.
    is_numeric: bool,
    /// The number of curves.
    count: usize,
}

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
    Some(Picture { layout, curves }.draw(cells))
}

impl<'a> Layout<'a> {
    fn new(grid: &'a Grid) -> Option<Self> {
        let ranges = grid.ranges();
        let numeric: Vec<usize> = (0..ranges.len())
            .filter(|&place| ranges[place].choices.is_empty())
            .collect();
        let along = numeric.first().copied().unwrap_or(0);
        let count = grid.cells() / ranges[along].values.len();
        if numeric.len() > 1 || count > MOST_CURVES {
            return None;
        }
        Some(Self {
            grid,
            along,
            side: Side::new(&ranges[along]),
            is_numeric: !numeric.is_empty(),
            count,
        })
    }

    /// The index of the cell of this curve, at this place among the values along the axis.
    fn index(&self, curve: usize, place: usize) -> usize {
        let later = &self.grid.ranges()[self.along + 1..];
        let stride: usize = later.iter().map(|range| range.values.len()).product();
        (curve / stride * self.side.order.len() + place) * stride + curve % stride
    }

    fn curve<'c>(&self, number: usize, cells: &'c [Cell], watch: &Watch) -> Curve<'c> {
        let point = self.grid.point(self.index(number, 0));
        let placed = self.side.order.iter().map(|&place| Placed {
            x: self.x(number, place),
            cell: &cells[self.index(number, place)],
        });
        Curve {
            number,
            label: self.label(&point),
            cells: placed.collect(),
            crossings: self.crossings(&point, watch),
        }
    }

    /// Over choices, the curves stand side by side.
    fn x(&self, curve: usize, place: usize) -> f64 {
        let value = self.grid.ranges()[self.along].values[place];
        if self.is_numeric {
            return value;
        }
        let aside = (curve as f64 - (self.count - 1) as f64 / 2.0) * ASIDE;
        self.side.axis.value(self.side.axis.share(value) + aside)
    }

    /// The choices of the curve through this `point`.
    fn label(&self, point: &[f64]) -> String {
        let mut choices = Vec::new();
        for (place, (range, &value)) in self.grid.ranges().iter().zip(point).enumerate() {
            if place != self.along {
                choices.push(format!(
                    "{} = {}",
                    axis::symbol(range),
                    axis::name(range, value)
                ));
            }
        }
        choices.join(", ")
    }

    /// Among several curves, each has only its own swarm's edges.
    fn crossings(&self, point: &[f64], watch: &Watch) -> Vec<Crossing> {
        if !self.is_numeric {
            return Vec::new();
        }
        let locate = |(share, _): Point| {
            let mut point = point.to_vec();
            point[self.along] = self.side.value(share);
            self.grid.scenario(&point).ok()
        };
        let range = &self.grid.ranges()[self.along..=self.along];
        let edges = Edges::new(range, &locate, self.count, watch);
        let shares: Vec<f64> = linear(0.0, 1.0, SAMPLES).collect();
        let samples: Vec<_> = shares.iter().map(|&share| edges.at((share, 0.5))).collect();
        let mut crossings = Vec::new();
        for boundary in edges.boundaries {
            if self.count > 1 && boundary.kind == Kind::Theory {
                continue;
            }
            let is_below = |index: usize| boundary.ratio(&samples[index]) < 1.0;
            for index in 1..SAMPLES {
                if is_below(index - 1) != is_below(index) {
                    let x = self
                        .side
                        .axis
                        .value(shares[index - 1].midpoint(shares[index]));
                    crossings.push(Crossing { x, boundary });
                }
            }
        }
        crossings
    }
}

impl Picture<'_> {
    fn draw(&self, cells: &[Cell]) -> Canvas {
        let mut canvas = Canvas::new(315.0);
        let result = Column::result(cells);
        if let Some(success) = Column::success(cells, 0.03) {
            let title = "(a) success, with 95 % intervals";
            self.draw_panel(&mut canvas, 62.0, title, &success, Self::draw_success);
            self.draw_panel(
                &mut canvas,
                424.0,
                "(b) the result",
                &result,
                Self::draw_result,
            );
        } else {
            self.draw_panel(&mut canvas, 230.0, "", &result, Self::draw_result);
        }
        canvas.legend(299.0, &self.legend(cells));
        if self
            .crossings()
            .any(|crossing| crossing.boundary.is_lower_edge())
        {
            explain_lower_edge(&mut canvas);
        }
        canvas
    }

    fn crossings(&self) -> impl Iterator<Item = &Crossing> {
        self.curves.iter().flat_map(|curve| &curve.crossings)
    }

    fn draw_panel(
        &self,
        canvas: &mut Canvas,
        left: f64,
        title: &str,
        column: &Column,
        draw_curve: fn(&Self, &mut Panel<'_>, &Curve<'_>, &Column),
    ) {
        let rect = Rect::new(left, 28.0, 262.0, 215.0);
        let x = self.layout.side.axis.clone();
        canvas.panel(rect, title, x, column.axis.clone(), |panel| {
            for curve in &self.curves {
                for crossing in &curve.crossings {
                    panel.vertical(crossing.x, self.crossing_pen(curve, crossing));
                }
                draw_curve(self, panel, curve, column);
            }
        });
    }

    /// Among several curves a crossing has the colour of its own, or grey if they share it.
    fn crossing_pen(&self, curve: &Curve<'_>, crossing: &Crossing) -> Pen {
        let pen = crossing.boundary.pen.width(BOUNDARY_WIDTH);
        let shares_it = |other: &&Curve<'_>| other.crossings.iter().any(|own| own.x == crossing.x);
        if self.curves.len() == 1 {
            pen
        } else if self.curves.iter().filter(shares_it).count() > 1 {
            pen.coloured(GREY)
        } else {
            pen.coloured(curve.colour())
        }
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
        if self.layout.is_numeric {
            panel.band(intervals, curve.colour());
        } else {
            for Span { x, low, high } in intervals {
                panel.error_bar(x, (low, high), curve.colour());
            }
        }
        self.draw_values(panel, curve, column);
    }

    /// The values, and in a row at the top the cells in which runs exploded.
    fn draw_result(&self, panel: &mut Panel<'_>, curve: &Curve<'_>, column: &Column) {
        self.draw_values(panel, curve, column);
        let row = curve.number % SERIES.len();
        let height = panel.y.value(0.975 - 0.03 * row as f64);
        let exploded = curve
            .cells
            .iter()
            .filter(|placed| has_exploded(placed.cell));
        let pen = if self.curves.len() > 1 {
            EXPLODED.coloured(curve.colour())
        } else {
            EXPLODED
        };
        panel.plot(exploded.map(|placed| (placed.x, height)), pen);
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

    fn legend(&self, cells: &[Cell]) -> Vec<(Pen, &str)> {
        let mut legend = Vec::new();
        for curve in &self.curves {
            if !curve.label.is_empty() {
                legend.push((curve.marker(), curve.label.as_str()));
            }
        }
        for Crossing { boundary, .. } in self.crossings() {
            if legend.iter().all(|&(_, name)| name != boundary.name) {
                let colour = if self.curves.len() > 1 {
                    GREY
                } else {
                    boundary.pen.colour
                };
                legend.push((
                    boundary.pen.width(BOUNDARY_WIDTH).coloured(colour),
                    boundary.name,
                ));
            }
        }
        if cells.iter().any(has_exploded) {
            legend.push((EXPLODED, "runs exploded (top row)"));
        }
        legend
    }
}
