//! Remark 1: the noise-free particle over the level sets of the tilted metric P.
//!
//! It moves by Z⁺ = AZ, where Z = (e, u). Its energy is Err = ZᵀPZ.

use super::Figure;
use crate::output::csv;
use crate::statistics::linear;
use lab::Result;
use linalg::{Dynamics, Metric};
use nalgebra::{Matrix2, Vector2};
use plot::theme::{BLACK, BLUE, Colour, GREY, RED, SMALL};
use plot::{Align, Axis, Canvas, Panel, Pen, Point, Rect};
use serde::Serialize;
use serde_json::json;
use std::f64::consts::TAU;

/// What the particle does, at which γ and λ, and for how many steps it is followed.
const CASES: [(&str, f64, f64, usize); 4] = [
    ("creeps", 1.0, 0.1, 20),
    ("oscillates", 0.15, 0.4, 15),
    ("zigzags", 0.6, 2.5, 8),
    ("explodes", 0.6, 3.0, 4),
];
/// A step that moves e by more than this is too long for the eye to follow, and gets its number.
const LONG_STEP: f64 = 1.5;
/// A level set is drawn through a step only if it is this much smaller than the last one drawn.
const LEVEL_RATIO: f64 = 0.6;
/// Nor is one drawn below this share of the first.
const LEAST_LEVEL: f64 = 0.02;
/// The axis of |Z|² and Err, each over its value at the start.
const LOWEST: f64 = 0.0012;
const HIGHEST: f64 = 60.0;

const PATH: Pen = Pen::solid(BLACK).width(0.7);
const START: Pen = Pen::marker(BLACK, 1).width(3.0);
const LEVEL_SET: Pen = Pen::solid(Colour(125, 182, 216)).width(0.9);
const EUCLIDEAN: Pen = Pen::solid(RED).width(1.0);
const ENERGY: Pen = Pen::solid(BLUE).width(2.6);

#[derive(Serialize)]
struct Row {
    gamma: f64,
    lambda: f64,
    step: usize,
    e: f64,
    u: f64,
    square_norm: f64,
    /// Empty outside the Schur triangle.
    energy: Option<f64>,
}

struct Case {
    verb: &'static str,
    dynamics: Dynamics,
    /// P.
    metric: Option<Matrix2<f64>>,
    rows: Vec<Row>,
}

impl Case {
    /// The particle starts at rest at e = 1, where u = λ/γ.
    fn new((verb, gamma, lambda, steps): (&'static str, f64, f64, usize)) -> Result<Self> {
        let dynamics = Dynamics::new(gamma, lambda, 1.0)?;
        let metric = Metric::new(&dynamics).ok().map(|metric| metric.matrix());
        let start = Vector2::new(1.0, lambda / gamma);
        let path = std::iter::successors(Some(start), |z| Some(dynamics.transition() * z));
        let row = |(step, z): (usize, Vector2<f64>)| Row {
            gamma,
            lambda,
            step,
            e: z.x,
            u: z.y,
            square_norm: z.norm_squared(),
            energy: metric.map(|p| z.dot(&(p * z))),
        };
        Ok(Self {
            verb,
            dynamics,
            metric,
            rows: (0..=steps).zip(path).map(row).collect(),
        })
    }

    /// In how many steps this `quantity` rises.
    fn rises(&self, quantity: fn(&Row) -> Option<f64>) -> Option<usize> {
        let values: Vec<f64> = self.rows.iter().map(quantity).collect::<Option<_>>()?;
        Some(values.windows(2).filter(|pair| pair[1] > pair[0]).count())
    }
}

pub fn make(_seed: u64) -> Result<Figure> {
    let cases = CASES.map(Case::new).into_iter();
    let cases = cases.collect::<Result<Vec<Case>>>()?;
    let rows: Vec<&Row> = cases.iter().flat_map(|case| &case.rows).collect();
    let headline = |case: &Case| {
        json!({
            "gamma": case.dynamics.gamma(),
            "lambda": case.dynamics.lambda(),
            "spectral_radius": case.dynamics.spectral_radius(),
            "rises_of_square_norm": case.rises(|row| Some(row.square_norm)),
            "rises_of_energy": case.rises(|row| row.energy),
        })
    };
    Ok(Figure {
        canvas: draw(&cases),
        caption: "Why Remark 1 tilts the metric. A particle without noise is drawn to x*, from \
                  rest at the distance 1. Above is its path in the paper's coordinates \
                  Z = (e, u), where e = X − x* and u = V + (λ/γ)e, over level sets of \
                  Err = ZᵀPZ through some of its steps. Long steps are numbered, and each panel has its own \
                  scales. Below are |Z|² and Err, each over its value at the start. In (b) and (c) the \
                  Euclidean distance rises in some steps, but every step lands on a smaller \
                  ellipse, so Err only falls. Case (d) lies outside the Schur triangle, where no \
                  such metric exists."
            .into(),
        parameters: json!({ "dt": 1.0, "start": { "e": 1.0, "v": 0.0 } }),
        headline: json!({ "cases": cases.iter().map(headline).collect::<Vec<_>>() }),
        csv: Some(csv(&rows)?),
        extras: vec![],
    })
}

fn draw(cases: &[Case]) -> Canvas {
    let mut canvas = Canvas::new(440.0);
    for (column, (case, letter)) in cases.iter().zip('a'..).enumerate() {
        let left = 56.0 + 169.0 * column as f64;
        let is_first = column == 0;
        let plane = Rect::new(left, 42.0, 128.0, 150.0);
        case.draw_title(&mut canvas, plane, letter);
        case.draw_plane(&mut canvas, plane, if is_first { "$u$" } else { "" });
        let decay = Rect::new(left, 244.0, 128.0, 130.0);
        let label = if is_first { "relative to step 0" } else { "" };
        case.draw_decay(&mut canvas, decay, label);
    }
    let legend = [
        (START, "start"),
        (PATH, "path"),
        (LEVEL_SET, "level sets of Err"),
        (ENERGY, "energy Err = $Z$^{T}$PZ$"),
        (EUCLIDEAN, "Euclidean |$Z$|^{2}"),
    ];
    canvas.legend(426.0, &legend);
    canvas
}

/// The ellipse ZᵀPZ = `energy`, which is (e + θu)² + (C_H − θ²)u² = `energy`.
fn level_set(p: &Matrix2<f64>, energy: f64) -> Vec<Point> {
    let point = |angle: f64| {
        let (sin, cos) = libm::sincos(angle);
        let u = sin * (energy / p.determinant()).sqrt();
        (cos * energy.sqrt() - p.m12 * u, u)
    };
    linear(0.0, TAU, 121).map(point).collect()
}

impl Case {
    fn draw_title(&self, canvas: &mut Canvas, plane: Rect, letter: char) {
        let title = format!("({letter}) {}", self.verb);
        let size = plot::theme::LABEL;
        canvas.text((plane.left, 13.0), &title, size, Align::Left, BLACK);
        let Row { gamma, lambda, .. } = self.rows[0];
        let setting = format!("$γ$ = {gamma}, $λ$ = {lambda}");
        canvas.text((plane.left, 30.0), &setting, SMALL, Align::Left, BLACK);
    }

    /// From the start's inward.
    fn level_sets(&self) -> Vec<Vec<Point>> {
        let Some(p) = &self.metric else {
            return Vec::new();
        };
        let mut energies: Vec<f64> = self.rows.iter().filter_map(|row| row.energy).collect();
        energies.dedup_by(|next, drawn| *next > LEVEL_RATIO * *drawn);
        let least = LEAST_LEVEL * energies[0];
        let visible = energies.into_iter().filter(|&energy| energy > least);
        visible.map(|energy| level_set(p, energy)).collect()
    }

    fn draw_plane(&self, canvas: &mut Canvas, rect: Rect, label: &str) {
        let level_sets = self.level_sets();
        let path: Vec<Point> = self.rows.iter().map(|row| (row.e, row.u)).collect();
        let shown = level_sets.first().unwrap_or(&path);
        let axis = |label: &str, of: fn(&Point) -> f64| {
            let reach = 1.22 * shown.iter().map(|at| of(at).abs()).fold(0.0, f64::max);
            Axis::linear(label, -reach, reach)
        };
        let e = axis("$e$", |at| at.0);
        let u = axis(label, |at| at.1);
        canvas.panel(rect, "", e, u, |panel| {
            for ellipse in &level_sets {
                panel.plot(ellipse.iter().copied(), LEVEL_SET);
            }
            dotted_line(panel, &path, PATH);
            self.number_long_steps(panel);
            panel.plot([path[0]], START);
            if self.metric.is_none() {
                panel.note((0.05, 0.92), "no metric", Align::Left);
            }
        });
    }

    /// Each number stands under its point.
    fn number_long_steps(&self, panel: &mut Panel<'_>) {
        let drop = 0.055 * (panel.y.high - panel.y.low);
        for (before, row) in self.rows.iter().zip(&self.rows[1..]) {
            if (row.e - before.e).abs() > LONG_STEP {
                let number = row.step.to_string();
                panel.label((row.e, row.u - drop), &number, Align::Left, BLACK);
            }
        }
    }

    fn draw_decay(&self, canvas: &mut Canvas, rect: Rect, label: &str) {
        let relative = |of: fn(&Row) -> Option<f64>| -> Vec<Point> {
            let point = |row: &Row| Some((row.step as f64, of(row)? / of(&self.rows[0])?));
            self.rows.iter().filter_map(point).collect()
        };
        let y = Axis::log(label, LOWEST, HIGHEST);
        canvas.panel(rect, "", Axis::steps(self.rows.len() - 1), y, |panel| {
            panel.horizontal(1.0, Pen::dotted(GREY).width(0.7));
            panel.plot(relative(|row| row.energy), ENERGY);
            dotted_line(panel, &relative(|row| Some(row.square_norm)), EUCLIDEAN);
        });
    }
}

/// A line with a dot at each step.
fn dotted_line(panel: &mut Panel<'_>, points: &[Point], pen: Pen) {
    let dot = Pen::marker(pen.colour, 0).width(1.5);
    for pen in [pen, dot] {
        panel.plot(points.iter().copied(), pen);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The Stein equation says that Err falls by q|Z|² in each step. Here q is from Remark 2.
    #[test]
    fn the_energy_falls_by_q_times_a_distance_that_can_rise() {
        let case = Case::new(("", 0.6, 0.8, 20)).unwrap();
        for pair in case.rows.windows(2) {
            let fall = pair[0].energy.unwrap() - pair[1].energy.unwrap();
            assert!((fall / pair[0].square_norm - 0.162_045_913_0).abs() < 1e-9);
        }
        for (e, u) in level_set(&case.metric.unwrap(), 2.0) {
            let energy = e * e - 2.0 * 0.367_804_211_2 * e * u + 0.367_904_239_5 * u * u;
            assert!((energy - 2.0).abs() < 1e-8);
        }
        let cases = CASES.map(|case| Case::new(case).unwrap());
        let distance_rises = |case: &Case| case.rises(|row| Some(row.square_norm)) > Some(0);
        assert_eq!(
            cases.each_ref().map(distance_rises),
            [false, true, true, true]
        );
        let energy_rises = cases.map(|case| case.rises(|row| row.energy));
        assert_eq!(energy_rises, [Some(0), Some(0), Some(0), None]);
    }
}
