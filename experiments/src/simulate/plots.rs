//! The plots of `swarmlab simulate --out`.

use super::series::{Band, Series};
use crate::plot::theme::{BLACK, BLUE, Colour, GREY, RED, SERIES, SMALL, WHITE};
use crate::plot::{Align, Axis, Canvas, Field, Panel, Pen, Rect};
use crate::statistics::linear;
use sim::{Simulation, Swarm};

const SHOWN_PARTICLES: usize = 500;
const PARTICLE: Pen = Pen::marker(RED, 0).width(1.5);
const CONSENSUS: Pen = Pen::marker(BLACK, 1).width(2.8);
/// The objective is sampled on this many cells each way.
const CELLS: usize = 150;

fn draw_band(panel: &mut Panel<'_>, band: &Band, colour: Colour) {
    panel.band((0..band.low.len()).map(|step| (step as f64, band.low[step], band.high[step])), colour);
    panel.plot(band.median.iter().enumerate().map(|(step, &value)| (step as f64, value)), Pen::solid(colour));
}

pub fn series(series: &Series, runs: usize) -> Canvas {
    let mut canvas = Canvas::new(510.0);
    let rect = |index: usize| {
        Rect::new(74.0 + 345.0 * (index % 2) as f64, 28.0 + 238.0 * (index / 2) as f64, 258.0, 170.0)
    };
    let is_defined = |band: &Band| band.median.iter().any(|value| value.is_finite());
    let reached = series.ess.high.iter().rposition(|&size| size > 0.0).unwrap_or(0);
    let steps =
        Axis::steps(if is_defined(&series.consensus_error) { reached } else { series.ess.high.len() - 1 });
    let undefined = |panel: &mut Panel<'_>| {
        panel.note((0.5, 0.5), "undefined: no minimizer, or no usable step", Align::Centre)
    };

    // Outside the Schur region there is no metric, and so no energy.
    let first = if is_defined(&series.energy) {
        ("(a) energy", "Err_{$n$}", &series.energy)
    } else {
        ("(a) mean square error", "mean |$X$ − $x$*|^{2}", &series.mean_square_error)
    };
    let logarithmic = [
        (0, first),
        (1, ("(b) consensus error", "|$x$^{$α$} − $x$*|", &series.consensus_error)),
        (3, ("(d) effective sample size", "particles", &series.ess)),
    ];
    for (index, (title, label, band)) in logarithmic {
        let y = Axis::decades(label, band.low.iter().chain(&band.median).chain(&band.high).copied());
        canvas.panel(rect(index), title, steps.clone(), y, |panel| {
            if is_defined(band) { draw_band(panel, band, BLUE) } else { undefined(panel) }
        });
    }
    let masses = || series.mass.iter().zip(SERIES.into_iter().skip(1));
    canvas.panel(
        rect(2),
        "(c) mass near $x$*",
        steps,
        Axis::linear("share of the particles", -0.02, 1.02),
        |panel| {
            masses().for_each(|(mass, colour)| draw_band(panel, &mass.band, colour));
            if !is_defined(&series.consensus_error) {
                undefined(panel);
            }
        },
    );
    let mut entries = vec![(
        Pen::solid(BLUE),
        if runs == 1 { "one run".into() } else { format!("median and central 80 % of {runs} runs") },
    )];
    entries.extend(masses().map(|(mass, colour)| (Pen::solid(colour), format!("$r$ = {}", mass.radius))));
    canvas.legend(494.0, &Vec::from_iter(entries.iter().map(|(pen, label)| (*pen, label.as_str()))));
    canvas
}

/// The first run's particles on the objective: at the start, and close up at the last step. For d = 1 or 2.
pub fn swarm(simulation: &Simulation) -> Canvas {
    let (mut canvas, settings) = (Canvas::new(310.0), simulation.settings());
    let run = simulation.run(0, |swarm| {
        for (step, left, letter) in [(0, 58.0, 'a'), (settings.steps, 408.0, 'b')] {
            if swarm.step() == step {
                let rect = Rect::new(left, 28.0, 205.0, 205.0);
                snapshot(&mut canvas, rect, &format!("({letter}) first run, step {step}"), simulation, swarm);
            }
        }
    });
    if let Some(stop) = run.stop {
        canvas.text((510.0, 130.0), &stop.to_string(), SMALL, Align::Centre, BLACK);
    }
    canvas.legend(294.0, &[(PARTICLE, "particles"), (CONSENSUS, "consensus point")]);
    canvas
}

fn snapshot(canvas: &mut Canvas, rect: Rect, title: &str, simulation: &Simulation, swarm: &Swarm<'_>) {
    let (dim, mut particles) = (simulation.settings().dim, swarm.positions());
    particles.truncate(SHOWN_PARTICLES * dim);
    let with_room = |label: &str, values: &mut dyn Iterator<Item = f64>| {
        let tight = Axis::spanning(label, values);
        Axis::linear(label, tight.value(-0.08), tight.value(1.08))
    };
    let axis = |k: usize, label: &str| {
        with_room(label, &mut particles.chunks(dim).chain([swarm.consensus()]).map(|x| x[k]))
    };
    let value = |x: &[f64]| simulation.objective().value(x);
    let place = |x: &[f64]| (x[0], if dim == 1 { value(x) } else { x[1] });
    let draw_particles = |panel: &mut Panel<'_>| {
        for (points, pen) in [(particles.as_slice(), PARTICLE), (swarm.consensus(), CONSENSUS)] {
            panel.plot(points.chunks(dim).map(place), Pen { colour: WHITE, ..pen.width(pen.width + 0.5) });
            panel.plot(points.chunks(dim).map(place), pen);
        }
    };
    if dim == 1 {
        let x = axis(0, "$x$");
        let curve: Vec<(f64, f64)> = linear(x.low, x.high, 1000).map(|x| place(&[x])).collect();
        let y = with_room("objective", &mut curve.iter().map(|point| point.1));
        canvas.panel(Rect { width: 270.0, ..rect }, title, x, y, |panel| {
            panel.plot(curve, Pen::solid(GREY).width(1.0));
            draw_particles(panel);
        });
    } else {
        let (x, y) = (axis(0, "$x$_{1}"), axis(1, "$x$_{2}"));
        let locate = |column: f64, row: f64| (x.value(column / CELLS as f64), y.value(row / CELLS as f64));
        let field = Field::sample(CELLS, &locate, |(x, y)| value(&[x, y]));
        canvas.panel(rect, title, x.clone(), y.clone(), |panel| {
            panel.fill_field(&field, &Axis::spanning("objective", field.values.iter().copied()));
            draw_particles(panel);
        });
    }
}
