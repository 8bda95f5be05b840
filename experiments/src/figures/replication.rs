//! Published counts of CBO's successes beside ours, and what memory does to the useful σ.

use super::Figure;
use super::success::{self, Count, Marks};
use crate::output::csv;
use crate::studies::replication::{
    self, PUBLISHED_RUNS, Published, RUNS, published_sigma, successes,
};
use crate::studies::{scenario, window};
use lab::words::significant;
use lab::{Result, Scenario};
use plot::theme::{BLACK, BLUE, ORANGE};
use plot::{Axis, Canvas, Panel, Pen, Rect};
use serde::Serialize;
use serde_json::json;

const MEMORY_RUNS: usize = 24;
const MEMORY_SIGMAS: [f64; 7] = [3.0, 5.0, 7.0, 9.0, 11.0, 13.0, 15.0];
/// The scenario of panel (b).
const MEMORY: &str = "
    objective = 'sum(x^2 + 2.5*(1 - cos(2*pi*(x - floor(x)))))'
    dim = 20
    particles = 100
    steps = 2000
    inertia = 0.0031622776601683794
    dt = 0.01
    lambda = 1
    alpha = 100
    noise = 'anisotropic'
    init_mean = 2
    init_std = 4
    success = 'value'
    success_value = 0.8";

const PUBLISHED: Pen = Pen::marker(BLACK, 1).width(2.0);
const OURS: Pen = Pen::marker(BLUE, 0).width(2.0);
const WITH_MEMORY: Pen = Pen::marker(ORANGE, 2).width(2.0);

#[derive(Serialize)]
struct Row {
    series: &'static str,
    sigma: f64,
    successes: usize,
    runs: usize,
}

/// `unit` turns our σ into the axis's.
fn marks(scenario: &Scenario, unit: f64) -> Result<Marks> {
    let window = window::measure(scenario)?;
    Ok(Marks {
        window: [unit * window.stall.sigma, unit * window.explode.sigma],
        sigma_max_sharp: unit * window::threshold(scenario)?,
    })
}

/// The rows of panel (a).
fn curve_rows(curve: &[Published]) -> Result<Vec<Row>> {
    let sigma = |point: &Published| significant(published_sigma(&point.scenario), 12);
    let mut rows = Vec::new();
    for point in curve {
        rows.push(Row {
            series: "published",
            sigma: sigma(point),
            successes: point.successes,
            runs: PUBLISHED_RUNS,
        });
    }
    for point in &replication::every_second(curve) {
        rows.push(Row {
            series: "ours",
            sigma: sigma(point),
            successes: successes(&point.scenario, RUNS)?,
            runs: RUNS,
        });
    }
    Ok(rows)
}

/// The rows of panel (b).
fn memory_rows(base: &Scenario) -> Result<Vec<Row>> {
    let mut rows = Vec::new();
    for (series, memory) in [("without memory", false), ("with memory", true)] {
        for sigma in MEMORY_SIGMAS {
            let scenario = base.with("memory", memory)?.with("sigma", sigma)?;
            rows.push(Row {
                series,
                sigma,
                successes: successes(&scenario, MEMORY_RUNS)?,
                runs: MEMORY_RUNS,
            });
        }
    }
    Ok(rows)
}

pub fn make(seed: u64) -> Result<Figure> {
    let curve = replication::curve(seed)?;
    let first = curve[0].scenario.with("sigma", 1)?.with_seed(seed);
    let second = scenario(&[MEMORY], seed)?;
    let mut rows = curve_rows(&curve)?;
    rows.extend(memory_rows(&second)?);
    let marks = [
        marks(&first, published_sigma(&first))?,
        marks(&second, 1.0)?,
    ];
    Ok(Figure {
        canvas: draw(&rows, &marks),
        caption: format!(
            "(a) Successes of consensus-based optimization (CBO) at d = 4, as published by \
             Fornasier, Richtárik, Riedl and Sun (arXiv:2310.16610; {PUBLISHED_RUNS} runs) and as \
             we find them ({RUNS} runs), with 95 % intervals and in their units of σ. The window \
             is the range of σ in which a swarm from a distant start neither stalls nor explodes. \
             The best σ lies just under its upper edge, well above the threshold σ* of the \
             linearized system. This start surrounds x*, so runs succeed below the window too. \
             (b) The same objective at d = 20 with a small inertia and anisotropic noise \
             ({MEMORY_RUNS} runs). With memory the particles keep their best points, and the \
             useful σ moves up. The window and σ* are those of the swarm without memory. In each \
             panel the two series are drawn slightly to either side of their σ."
        ),
        parameters: json!({ "published": first.to_json(), "memory": second.to_json() }),
        headline: json!({ "panels": marks }),
        csv: Some(csv(&rows)?),
        extras: vec![],
    })
}

fn draw(rows: &[Row], [first, second]: &[Marks; 2]) -> Canvas {
    let mut canvas = Canvas::new(335.0);
    let frame = |left: f64| Rect::new(left, 28.0, 265.0, 225.0);

    let x = Axis::linear("$σ$", -0.04, 1.29);
    let title = "(a) a published curve";
    canvas.panel(frame(62.0), title, x, success::axis(), |panel| {
        first.draw(panel);
        plot_series(panel, rows, "published", -0.007, PUBLISHED);
        plot_series(panel, rows, "ours", 0.007, OURS);
    });

    let x = Axis::linear("$σ$", 0.0, 16.0);
    let title = "(b) with and without memory";
    canvas.panel(frame(420.0), title, x, success::axis(), |panel| {
        second.draw(panel);
        plot_series(panel, rows, "without memory", -0.15, OURS);
        plot_series(panel, rows, "with memory", 0.15, WITH_MEMORY);
    });

    let legend = [
        (PUBLISHED, "published"),
        (OURS, "ours"),
        (WITH_MEMORY, "ours, with memory"),
        (success::WINDOW, "window, without memory"),
        (success::THRESHOLD, "linearized: $σ$*"),
    ];
    canvas.legend(316.0, &legend);
    canvas
}

/// The `shift` sets the two series of a panel a little apart, so that both intervals show.
fn plot_series(panel: &mut Panel<'_>, rows: &[Row], series: &str, shift: f64, pen: Pen) {
    let counts = rows
        .iter()
        .filter(|row| row.series == series)
        .map(|row| Count {
            level: row.sigma + shift,
            successes: row.successes,
            runs: row.runs,
        });
    success::plot(panel, counts, pen);
}
