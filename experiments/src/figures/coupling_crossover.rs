//! Where the rate of Theorem 2 sets in: past N* = E\[w²\]/E\[w\]², for the weights w at the start.

use super::Figure;
use super::coupling_rate::{ERROR_LABEL, PARTICLES_LABEL, place, plot_points};
use crate::output::csv;
use crate::studies::coupling::{self, Draws, Point, Size};
use crate::studies::describe;
use crate::studies::start_weights::StartSample;
use lab::Result;
use lab::words::rounded;
use plot::theme::SERIES;
use plot::{Axis, Canvas, Pen, Rect, power_of_ten};
use serde::Serialize;
use serde_json::{Value, json};
use sim::System;

/// The last is Table 1's.
const ALPHAS: [f64; 4] = [1.0, 2.0, 3.0, 30.0];

#[derive(Serialize)]
struct Row {
    alpha: f64,
    n_star: f64,
    particles: usize,
    runs: usize,
    error: f64,
    std_error: f64,
}

struct Curve {
    alpha: f64,
    n_star: f64,
    points: Vec<Point>,
}

impl Curve {
    fn rows(&self) -> impl Iterator<Item = Row> {
        self.points.iter().map(|point| Row {
            alpha: self.alpha,
            n_star: self.n_star,
            particles: point.particles,
            runs: point.runs,
            error: point.error.value,
            std_error: point.error.std_error,
        })
    }

    fn summary(&self) -> Value {
        let last_three = &self.points[self.points.len() - 3..];
        json!({
            "alpha": self.alpha,
            "n_star": self.n_star,
            "slope_of_last_three": coupling::slope(last_three).value,
        })
    }
}

/// N from 4 to 262 144, each with its runs: about 2¹⁹ particles in all, within limits.
fn sizes() -> impl Iterator<Item = Size> {
    (1..=9)
        .map(|power| 4usize.pow(power))
        .map(|particles| Size {
            particles,
            runs: ((1 << 19) / particles).clamp(8, 256),
        })
}

pub fn make(seed: u64) -> Result<Figure> {
    let table = coupling::table_case(seed, None)?;
    let start = StartSample::sample(&table);
    let mut swarms = Vec::new();
    for alpha in ALPHAS {
        swarms.push(coupling::table_case(seed, Some(alpha))?.with_system(System::Particle)?);
    }
    // The linearized system moves alike at every α.
    let measured = coupling::measure_each(&table, &swarms, sizes(), Draws::Shared)?;
    let mut curves = Vec::new();
    for (alpha, points) in ALPHAS.into_iter().zip(measured) {
        curves.push(Curve {
            alpha,
            n_star: start.n_star(alpha),
            points,
        });
    }
    let summaries: Vec<Value> = curves.iter().map(Curve::summary).collect();
    let mut parameters = describe(&table, "ackley");
    parameters["alpha"] = json!(ALPHAS);
    Ok(Figure {
        canvas: draw(&curves),
        caption: format!(
            "(a) The coupling error of Theorem 2 for Ackley at d = 5, with Table 1's other \
             parameters and 95 % intervals. (b) The same times √N, which turns flat where the \
             rate N^(−1/2) sets in. Our heuristic puts that at N* = E[w²]/E[w]² (dotted), for the \
             weights w of the consensus point at the start. From that size on, more than one \
             particle carries weight. N* comes from importance sampling, and is {} at Table 1's \
             α, far beyond the sizes that we ran. Ackley is bounded, so this setting lies outside \
             Assumption 2.",
            rounded(curves[ALPHAS.len() - 1].n_star, 2)
        ),
        parameters,
        headline: json!({ "curves": summaries }),
        csv: Some(csv(curves.iter().flat_map(Curve::rows))?),
        extras: vec![],
    })
}

fn draw(curves: &[Curve]) -> Canvas {
    let mut canvas = Canvas::new(345.0);
    let plain = View {
        left: 62.0,
        title: "(a) the coupling error",
        label: ERROR_LABEL,
        power: 0.0,
    };
    let rescaled = View {
        left: 420.0,
        title: "(b) rescaled: flat means $N$^{−1/2}",
        label: "√$N$ × coupling error",
        power: 0.5,
    };
    plain.draw(&mut canvas, curves);
    rescaled.draw(&mut canvas, curves);
    let mut legend = Vec::new();
    for (series, curve) in curves.iter().enumerate() {
        let n_star = power_of_ten(curve.n_star, 2);
        let label = format!("$α$ = {}, $N$* = {n_star}", curve.alpha);
        legend.push((Pen::marker(SERIES[series], series), label));
    }
    canvas.legend(329.0, &legend);
    canvas
}

/// A panel that shows the error times Nᵖ, for this `power`.
struct View {
    left: f64,
    title: &'static str,
    label: &'static str,
    power: f64,
}

impl View {
    fn draw(&self, canvas: &mut Canvas, curves: &[Curve]) {
        let place = |point: &Point| place(point, self.power);
        let all = curves.iter().flat_map(|curve| &curve.points).map(place);
        let rect = Rect::new(self.left, 28.0, 265.0, 245.0);
        let x = Axis::log(PARTICLES_LABEL, 2.5, 5e5);
        let y = Axis::around(self.label, all.map(|(_, height)| height));
        canvas.panel(rect, self.title, x, y, |panel| {
            for (series, curve) in curves.iter().enumerate() {
                let colour = SERIES[series];
                panel.vertical(curve.n_star, Pen::dotted(colour).width(1.2));
                panel.plot(
                    curve.points.iter().map(place),
                    Pen::solid(colour).width(1.0),
                );
                plot_points(panel, &curve.points, self.power, series);
            }
        });
    }
}
