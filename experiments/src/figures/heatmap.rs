//! Figure 2b: μ₀ over the Schur triangle, with q beside it.

use super::Figure;
use super::triangle::{PANELS, Triangle, mark};
use crate::output::csv;
use crate::statistics::linear;
use lab::Result;
use linalg::{Dynamics, Metric, TriangleGrid};
use plot::{Axis, Canvas};
use serde::Serialize;
use serde_json::json;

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
    fn at(dynamics: Dynamics) -> Result<Self> {
        let metric = Metric::new(&dynamics)?;
        Ok(Self {
            gamma: dynamics.gamma(),
            lambda: dynamics.lambda(),
            spectral_radius: dynamics.spectral_radius(),
            q: metric.q(),
            mu0: metric.mu0(),
        })
    }
}

/// NaN outside the triangle.
fn mu0(gamma: f64, lambda: f64) -> f64 {
    Dynamics::new(gamma, lambda, 1.0)
        .and_then(|dynamics| Metric::new(&dynamics))
        .map_or(f64::NAN, |metric| metric.mu0())
}

/// The largest μ₀, and where it lies.
#[derive(Clone, Copy)]
struct Summit {
    gamma: f64,
    lambda: f64,
    mu0: f64,
}

impl Summit {
    /// Searches ever finer grids around the best point so far.
    fn find() -> Self {
        let mut best = Self {
            gamma: 1.0,
            lambda: 1.0,
            mu0: 0.0,
        };
        let mut reach = 1.0;
        for _ in 0..HALVINGS {
            let centre = best;
            best.mu0 = 0.0;
            for gamma in linear(centre.gamma - reach, centre.gamma + reach, 17) {
                for lambda in linear(centre.lambda - reach, centre.lambda + reach, 17) {
                    let mu0 = mu0(gamma, lambda);
                    if mu0 > best.mu0 {
                        best = Self { gamma, lambda, mu0 };
                    }
                }
            }
            reach /= 2.0;
        }
        best
    }
}

/// The table that the paper's pgfplots code reads: 61 × 61, with γ running fastest.
fn decay_rate_table() -> Vec<u8> {
    let mut table = String::from("gamma lambda mu\n");
    for row in 0..=TABLE_INTERVALS {
        for column in 0..=TABLE_INTERVALS {
            let gamma = f64::from(2 * column) / f64::from(TABLE_INTERVALS);
            let lambda = f64::from(4 * row) / f64::from(TABLE_INTERVALS);
            // Rounding must not move a point of the boundary inside.
            let mu = if column + row < TABLE_INTERVALS {
                mu0(gamma, lambda)
            } else {
                f64::NAN
            };
            table += &format!("{gamma} {lambda} {mu:?}\n").to_lowercase();
        }
    }
    table.into_bytes()
}

pub fn make(_seed: u64) -> Result<Figure> {
    let rows = GRID.points().map(Row::at).collect::<Result<Vec<Row>>>()?;
    let summit = Summit::find();
    Ok(Figure {
        canvas: draw(&rows, summit),
        caption: format!(
            "The deterministic contraction rate μ₀ of the Stein metric, and the dissipation q, \
             over the Schur triangle at Δt = 1. Both vanish on its edges. The diamond marks the \
             largest μ₀, at γ = {:.3} and λ = {:.3}.",
            summit.gamma, summit.lambda
        ),
        parameters: json!({ "dt": 1.0, "columns": GRID.columns, "rows": GRID.rows }),
        headline: json!({
            "largest_mu0": summit.mu0,
            "at_gamma": summit.gamma,
            "at_lambda": summit.lambda,
        }),
        csv: Some(csv(&rows)?),
        extras: vec![("decay_rate_table.dat".into(), decay_rate_table())],
    })
}

fn draw(rows: &[Row], summit: Summit) -> Canvas {
    let mut canvas = Canvas::new(300.0);
    let rate = Triangle {
        grid: GRID,
        values: rows.iter().map(|row| row.mu0).collect(),
        scale: Axis::linear("$μ$_{0} = $q$ / $λ$_{max}($P$)", 0.0, 0.75),
    };
    rate.draw(&mut canvas, PANELS[0], "(a) contraction rate", |panel| {
        let label = format!("max {:.4}", summit.mu0);
        mark(panel, (summit.gamma, summit.lambda), &label);
    });
    let dissipation = Triangle {
        grid: GRID,
        values: rows.iter().map(|row| row.q).collect(),
        scale: Axis::linear("$q$", 0.0, 0.8),
    };
    dissipation.draw(&mut canvas, PANELS[1], "(b) dissipation", |_| {});
    canvas
}
