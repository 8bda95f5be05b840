//! Figure 2b: μ₀ over the Schur triangle, or over a rule's stable region, with q beside it.

use super::Figure;
use super::plane::{self, CELLS, Plane};
use super::setting::{self, Setting};
use super::triangle::{DIAMOND, PANELS, Triangle, mark};
use crate::output::{NamedFile, csv};
use crate::statistics::linear;
use lab::Result;
use lab::text::number;
use linalg::{Dynamics, Metric, TriangleGrid};
use plot::theme::{BLACK, Palette, WHITE};
use plot::{Align, Axis, Canvas, Pen, Point};
use serde::Serialize;
use serde_json::{Value, json};

const GRID: TriangleGrid = TriangleGrid {
    columns: 120,
    rows: 100,
};
/// The search for the largest μ₀ halves its reach this often. Then μ₀ is flat to rounding.
const HALVINGS: usize = 24;
/// The paper's table has this many intervals in γ and in λ.
const TABLE_INTERVALS: u32 = 60;

#[derive(Serialize)]
struct Row {
    gamma: f64,
    lambda: f64,
    spectral_radius: f64,
    q: f64,
    mu0: f64,
}

impl Row {
    /// `None` unless the `dynamics` at this point are stable.
    fn new((gamma, lambda): Point, dynamics: Dynamics) -> Option<Self> {
        let metric = Metric::new(&dynamics).ok()?;
        Some(Self {
            gamma,
            lambda,
            spectral_radius: dynamics.spectral_radius(),
            q: metric.q(),
            mu0: metric.mu0(),
        })
    }

    fn of_paper((gamma, lambda): Point) -> Option<Self> {
        Self::new((gamma, lambda), Dynamics::new(gamma, lambda, 1.0).ok()?)
    }
}

/// A panel's title, its scale, and what it shows.
type Quantity = (&'static str, Axis, fn(&Row) -> f64);

fn quantities() -> [Quantity; 2] {
    let rate = Axis::linear("$μ$_{0} = $q$ / $λ$_{max}($P$)", 0.0, 0.75);
    [
        ("(a) contraction rate", rate, |row| row.mu0),
        ("(b) dissipation", Axis::linear("$q$", 0.0, 0.8), |row| {
            row.q
        }),
    ]
}

/// The largest μ₀, and where it lies.
#[derive(Clone, Copy)]
struct Summit {
    at: Point,
    mu0: f64,
}

impl Summit {
    /// Searches ever finer grids around the best point so far. The first reaches this far from the
    /// start `at`.
    fn find(row_at: impl Fn(Point) -> Option<Row>, mut at: Point, (across, up): Point) -> Self {
        let (mut reach, mut mu0) = (1.0, 0.0);
        for _ in 0..HALVINGS {
            let around = |x: f64, width: f64| linear(x - reach * width, x + reach * width, 17);
            let (gammas, lambdas) = (around(at.0, across), around(at.1, up));
            mu0 = 0.0;
            for point in gammas.flat_map(|x| lambdas.clone().map(move |y| (x, y))) {
                if let Some(row) = row_at(point).filter(|row| row.mu0 > mu0) {
                    (at, mu0) = (point, row.mu0);
                }
            }
            reach /= 2.0;
        }
        Self { at, mu0 }
    }

    fn headline(self) -> Value {
        json!({ "largest_mu0": self.mu0, "at_gamma": self.at.0, "at_lambda": self.at.1 })
    }

    fn label(self) -> String {
        format!("max {:.4}", self.mu0)
    }
}

/// The table that the paper's pgfplots code reads: 61 × 61 up to the `largest` γ and λ, with γ
/// running fastest.
fn decay_rate_table(at: impl Fn(Point) -> Option<Row>, largest: Point) -> NamedFile {
    let mut table = String::from("gamma lambda mu\n");
    for row in 0..=TABLE_INTERVALS {
        for column in 0..=TABLE_INTERVALS {
            let gamma = largest.0 * f64::from(column) / f64::from(TABLE_INTERVALS);
            let lambda = largest.1 * f64::from(row) / f64::from(TABLE_INTERVALS);
            let mu = at((gamma, lambda)).map_or(f64::NAN, |row| row.mu0);
            table += &format!("{gamma} {lambda} {mu:?}\n").to_lowercase();
        }
    }
    ("decay_rate_table.dat".into(), table.into_bytes())
}

pub fn make(setting: &Setting) -> Result<Figure> {
    plane::figure(setting, &[1.0], of_rule, of_triangle)
}

fn of_triangle(own: Option<Dynamics>) -> Result<Figure> {
    // The unit step with γΔt and λΔt² makes the same moves.
    let margins = own.map(|own| own.jury_margins());
    let own = margins.map(|[gamma, lambda, _]| (gamma, lambda));
    let points = GRID
        .points()
        .map(|dynamics| (dynamics.gamma(), dynamics.lambda()));
    let rows: Vec<Row> = points.filter_map(Row::of_paper).collect();
    let summit = Summit::find(Row::of_paper, (1.0, 1.0), (1.0, 1.0));

    let mut canvas = Canvas::new(300.0);
    for (place, (title, scale, of)) in quantities().into_iter().enumerate() {
        let values = rows.iter().map(of).collect();
        let triangle = Triangle {
            grid: GRID,
            values,
            scale,
        };
        triangle.draw(&mut canvas, PANELS[place], title, |panel| {
            if place == 0 {
                mark(panel, summit.at, &summit.label());
            }
            panel.plot(own, plane::OWN);
        });
    }
    let star = own.map(|(gamma, lambda)| {
        format!(
            " The setting makes the moves of γ = {} and λ = {}, which a star marks if it \
             lies within the axes.",
            number(gamma),
            number(lambda)
        )
    });
    Ok(Figure {
        canvas,
        caption: format!(
            "The deterministic contraction rate μ₀ of the Stein metric, and the dissipation q, \
             over the Schur triangle at Δt = 1. Both vanish on its edges. The diamond marks the \
             largest μ₀, at γ = {:.3} and λ = {:.3}.{}",
            summit.at.0,
            summit.at.1,
            star.unwrap_or_default()
        ),
        parameters: json!({ "dt": 1.0, "columns": GRID.columns, "rows": GRID.rows }),
        headline: summit.headline(),
        csv: Some(csv(&rows)?),
        extras: vec![decay_rate_table(Row::of_paper, (2.0, 4.0))],
    })
}

fn of_rule(plane: &Plane) -> Result<Figure> {
    let dt = plane.steps[0];
    let (right, top) = plane.largest;
    let at = |(gamma, lambda): Point| {
        let is_shown = (0.0..=right).contains(&gamma) && (0.0..=top).contains(&lambda);
        let dynamics = plane.dynamics((gamma, lambda), dt).filter(|_| is_shown)?;
        Row::new((gamma, lambda), dynamics)
    };
    let cells = plane.map(at);
    let Some(best) = cells
        .iter()
        .flatten()
        .max_by(|a, b| a.mu0.total_cmp(&b.mu0))
    else {
        return setting::refuse("the stable region of this rule is too thin to draw");
    };
    let summit = Summit::find(at, (best.gamma, best.lambda), plane.locate(2.0, 2.0));

    let radii = plane.radii(dt);
    let mut canvas = Canvas::new(300.0);
    for (place, (title, scale, of)) in quantities().into_iter().enumerate() {
        let values = Vec::from_iter(cells.iter().map(|cell| cell.as_ref().map_or(f64::NAN, of)));
        let (x, y) = plane.axes();
        canvas.panel(PANELS[place], title, x, y, |panel| {
            panel.raster(&values, |value| match value.is_nan() {
                true => WHITE,
                false => Palette::Viridis.at(scale.share(value)),
            });
            panel.colour_bar(&scale);
            plane.outline(panel, &radii, Pen::solid(BLACK).width(1.2));
            if place == 0 {
                panel.plot([summit.at], DIAMOND);
                panel.note((0.97, 0.95), &summit.label(), Align::Right);
            }
            panel.plot([plane.own], plane::OWN);
        });
    }
    Ok(Figure {
        canvas,
        caption: format!(
            "The deterministic contraction rate μ₀ of the Stein metric, and the dissipation q, for \
             the mean of the rule {} near x*, over its own gamma and lambda. The star marks the \
             setting, and the diamond the largest μ₀ that we found, at γ = {} and λ = {}.",
            plane.rule.text(),
            number(summit.at.0),
            number(summit.at.1)
        ),
        parameters: json!({ "dt": dt, "columns": CELLS, "rows": CELLS }),
        headline: summit.headline(),
        csv: Some(csv(cells.iter().flatten())?),
        extras: vec![decay_rate_table(at, plane.largest)],
    })
}
