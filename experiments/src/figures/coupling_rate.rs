//! Theorem 2's quantity against N, inside its hypotheses and at Table 1.

use super::{Figure, LEVEL};
use crate::output::csv;
use crate::studies::coupling::{self, Draws, PROXY_PARTICLES, Point, Size};
use crate::studies::describe;
use lab::Result;
use lab::words::rounded;
use plot::theme::{BLACK, SERIES};
use plot::{Align, Axis, Canvas, Panel, Pen, Rect};
use serde::Serialize;
use serde_json::{Map, json};
use sim::Simulation;
use statrs::statistics::Statistics;

pub(super) const PARTICLES_LABEL: &str = "particles $N$";
pub(super) const ERROR_LABEL: &str = "coupling error";
/// The proxy's own error is measured against this many independent proxies.
const OTHER_PROXIES: usize = 3;

#[derive(Serialize)]
struct Row {
    case: &'static str,
    particles: usize,
    runs: usize,
    error: f64,
    std_error: f64,
}

/// A mean field, and how it is named in the data and in the picture.
struct Case {
    name: &'static str,
    objective: &'static str,
    label: &'static str,
    reference: Simulation,
}

struct Curve {
    label: &'static str,
    points: Vec<Point>,
}

/// N from 64 to 32 768, each with its runs: about 2²⁰ particles in all, within limits.
fn sizes() -> impl Iterator<Item = Size> {
    (6..=15)
        .map(|power| 1 << power)
        .map(|particles: usize| Size {
            particles,
            runs: ((1 << 20) / particles).clamp(48, 512),
        })
}

pub fn make(seed: u64) -> Result<Figure> {
    let proxy = coupling::proxy_case(seed)?;
    let cases = [
        Case {
            name: "proxy",
            objective: "rastrigin",
            label: "proxy: Rastrigin, $d$ = 2",
            reference: proxy.clone(),
        },
        Case {
            name: "exact",
            objective: "rastrigin",
            label: "exact: Rastrigin, $d$ = 5",
            reference: coupling::exact_case(seed)?,
        },
        Case {
            name: "table1",
            objective: "ackley",
            label: "Table 1: Ackley, $d$ = 5",
            reference: coupling::table_case(seed, None)?,
        },
    ];
    let mut curves = Vec::new();
    let mut rows = Vec::new();
    let mut parameters = Map::new();
    let mut headline = Map::new();
    for case in &cases {
        let points = coupling::measure(&case.reference, sizes(), Draws::Shared)?;
        rows.extend(points.iter().map(|point| Row {
            case: case.name,
            particles: point.particles,
            runs: point.runs,
            error: point.error.value,
            std_error: point.error.std_error,
        }));
        let slope = coupling::slope(&points);
        let fit = json!({ "slope": slope.value, "slope_interval": slope.interval(LEVEL) });
        parameters.insert(case.name.into(), describe(&case.reference, case.objective));
        headline.insert(case.name.into(), fit);
        curves.push(Curve {
            label: case.label,
            points,
        });
    }
    let proxy_error = coupling::proxy_error(&proxy, OTHER_PROXIES)?;
    let least_ess = proxy.proxy().map(|path| path.least_effective_sample_size());
    parameters["proxy"]["proxy_particles"] = json!(PROXY_PARTICLES);
    headline["proxy"]["proxy_error"] = json!(proxy_error);
    headline["proxy"]["proxy_least_ess"] = json!(least_ess);
    Ok(Figure {
        canvas: draw(&curves),
        caption: format!(
            "The coupling error of Theorem 2, E sup (|X − X̄| + |V − V̄|) over 20 steps, between \
             N particles and mean-field copies that share their start and their noise. The bars \
             are 95 % intervals. The two Rastrigin cases meet the theorem's hypotheses, at small \
             α. In the case “proxy” the start is off-centre, and an independent swarm of \
             {PROXY_PARTICLES} particles stands for the mean field; its consensus point has an \
             error of {}. In the case “exact”, symmetry gives the mean field exactly. At Table \
             1's α = 30 the weights fall on about one particle at first, and the rate has not set \
             in.",
            rounded(proxy_error, 2)
        ),
        parameters: parameters.into(),
        headline: headline.into(),
        csv: Some(csv(&rows)?),
        extras: vec![],
    })
}

fn draw(curves: &[Curve]) -> Canvas {
    let mut canvas = Canvas::new(340.0);
    let errors = curves
        .iter()
        .flat_map(|curve| &curve.points)
        .map(|point| point.error.value);
    let x = Axis::log(PARTICLES_LABEL, 40.0, 5e4);
    let y = Axis::around(ERROR_LABEL, errors);
    canvas.panel(Rect::new(62.0, 15.0, 410.0, 278.0), "", x, y, |panel| {
        for (series, curve) in curves.iter().enumerate() {
            draw_curve(panel, curve, series);
        }
        let guide = Pen::dashed(BLACK).width(1.0);
        let start = curves[0].points[0].error.value / 2.0;
        panel.plot(
            [64.0, 4096.0f64].map(|n| (n, start / (n / 64.0).sqrt())),
            guide,
        );
        panel.legend((1.03, 0.47), &[(guide, "Theorem 2: $N$^{−1/2}")]);
    });
    canvas
}

/// The points, the line that is fitted to them, and their entry in the legend.
fn draw_curve(panel: &mut Panel<'_>, curve: &Curve, series: usize) {
    let points = &curve.points;
    let colour = SERIES[series];
    let slope = coupling::slope(points);
    let centre = geometric_mean(points.iter().map(|point| point.particles as f64));
    let level = geometric_mean(points.iter().map(|point| point.error.value));
    let line = [50.0, 4.2e4].map(|n| (n, level * libm::pow(n / centre, slope.value)));
    panel.plot(line, Pen::solid(colour).width(1.0));
    plot_points(panel, points, 0.0, series);

    let height = 0.95 - 0.16 * series as f64;
    let (_, upper_end) = slope.interval(LEVEL);
    let text = format!("slope {:.3} ± {:.3}", slope.value, upper_end - slope.value);
    panel.legend(
        (1.03, height),
        &[(Pen::marker(colour, series), curve.label)],
    );
    panel.note((1.101, height - 0.06), &text.replace('-', "−"), Align::Left);
}

fn geometric_mean(values: impl Iterator<Item = f64>) -> f64 {
    libm::exp(values.map(libm::log).mean())
}

/// Where a point is drawn, with its error multiplied by Nᵖ for this `power`.
pub(super) fn place(point: &Point, power: f64) -> plot::Point {
    let n = point.particles as f64;
    (n, point.error.value * libm::pow(n, power))
}

/// Markers with their error bars, each multiplied by Nᵖ for this `power`.
pub(super) fn plot_points(panel: &mut Panel<'_>, points: &[Point], power: f64, series: usize) {
    let marker = Pen::marker(SERIES[series], series).width(2.4);
    for point in points {
        let n = point.particles as f64;
        let factor = libm::pow(n, power);
        let (low, high) = point.error.interval(LEVEL);
        panel.error_bar(n, (low * factor, high * factor), marker.colour);
    }
    panel.plot(points.iter().map(|point| place(point, power)), marker);
}
