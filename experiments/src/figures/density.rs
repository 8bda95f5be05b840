//! Table 1's mean field in phase space, with a swarm of its size on it.

use super::Figure;
use crate::output::csv;
use crate::statistics::Sorted;
use crate::studies::{describe, paths, solved, table1};
use cli::phase_space::{self, PhasePlane, Scene};
use lab::Result;
use plot::theme::{BLUE, RED};
use plot::{Axis, Canvas, Pen, Point, Rect};
use serde::Serialize;
use serde_json::json;
use sim::{Law, Simulation};

/// The steps that are shown in phase space. The last ends the figure's runs.
const SHOWN: [usize; 3] = [1, 3, 25];
/// The density that gets the darkest colour.
const PEAK: f64 = 5.0;
const RUNS: usize = 400;
const MEAN_FIELD: Pen = Pen::solid(BLUE);
const SWARMS: Pen = Pen::dashed(RED);

/// A particle of the swarm that is shown, or a step of the series.
#[derive(Serialize, Default)]
struct Row {
    part: &'static str,
    step: usize,
    x: Option<f64>,
    v: Option<f64>,
    mean_square_error: Option<f64>,
    consensus_error: Option<f64>,
}

/// The first run at one step.
struct Snapshot {
    step: usize,
    particles: Vec<Point>,
    consensus: f64,
}

/// E|X − x*|² and |x^α − x*| at each step.
struct Series(Vec<[f64; 2]>);

impl Series {
    fn of_law(law: &Law) -> Self {
        let of_step = |step: &sim::LawStep| {
            let mean_square = step.moments.map_or(f64::NAN, |moments| moments.ee);
            [mean_square, step.consensus[0].abs()]
        };
        Self(law.steps().iter().map(of_step).collect())
    }

    /// The medians over the runs.
    fn of_swarms(simulation: &Simulation) -> Result<Self> {
        let runs = paths(simulation, RUNS, |swarm| {
            Some([swarm.moments()?.ee, swarm.consensus_error()?])
        })?;
        let median = |step: usize, column: usize| {
            Sorted::new(runs.iter().map(|path| path[step][column])).median()
        };
        let steps = 0..=simulation.settings().steps;
        Ok(Self(
            steps
                .map(|step| [median(step, 0), median(step, 1)])
                .collect(),
        ))
    }

    fn rows(&self, part: &'static str) -> impl Iterator<Item = Row> {
        self.0.iter().enumerate().map(move |(step, values)| Row {
            part,
            step,
            mean_square_error: Some(values[0]),
            consensus_error: Some(values[1]),
            ..Row::default()
        })
    }

    fn curve(&self, column: usize) -> impl Iterator<Item = Point> {
        let steps = self.0.iter().enumerate();
        steps.map(move |(step, values)| (step as f64, values[column]))
    }
}

impl Snapshot {
    fn rows(&self) -> impl Iterator<Item = Row> {
        let particles = self.particles.iter().map(|&point| ("particle", point));
        let points = particles.chain([("consensus", (self.consensus, 0.0))]);
        points.map(|(part, (x, v))| Row {
            part,
            step: self.step,
            x: Some(x),
            v: Some(v),
            ..Row::default()
        })
    }
}

fn snapshots(simulation: &Simulation) -> Vec<Snapshot> {
    let mut snapshots = Vec::new();
    simulation.run(0, |swarm| {
        if SHOWN.contains(&swarm.step()) {
            let positions = swarm.positions().into_iter();
            snapshots.push(Snapshot {
                step: swarm.step(),
                particles: positions.zip(swarm.velocities()).collect(),
                consensus: swarm.consensus()[0],
            });
        }
    });
    snapshots
}

pub fn make(seed: u64) -> Result<Figure> {
    let [.., last] = SHOWN;
    let [table, _] = table1::figure_4(seed)?;
    let simulation = table.with("steps", last as i64)?.simulation()?;
    let law = solved(&simulation, &SHOWN)?;
    let snapshots = snapshots(&simulation);
    let mean_field = Series::of_law(&law);
    let swarms = Series::of_swarms(&simulation)?;

    let mut canvas = Canvas::new(520.0);
    let mut legend = draw_planes(&mut canvas, &law, &snapshots);
    draw_series(&mut canvas, &mean_field, &swarms);
    legend.extend([(MEAN_FIELD, "mean field"), (SWARMS, "median swarm")]);
    canvas.legend(504.0, &legend);

    let rows = snapshots.iter().flat_map(Snapshot::rows);
    let rows = rows.chain(mean_field.rows("mean_field"));
    let particles = simulation.settings().particles;
    Ok(Figure {
        canvas,
        caption: format!(
            "Table 1's setting for Figure 4 at d = 1. (a) to (c): the law of the mean field (1.7) \
             in phase space, solved without sampling, with one swarm of N = {particles} and that \
             swarm's consensus point; (c) is enlarged. (d), (e): the mean field beside the median of {RUNS} swarms. \
             The mean field finds x* at once, through a tail of its start that no swarm of this \
             size samples. So the swarm lags behind it in the transient, and meets it on the plateau."
        ),
        parameters: json!({
            "scenario": describe(&simulation, "ackley"),
            "particles": particles,
            "runs": RUNS,
        }),
        headline: json!({
            "first_consensus_error": { "mean_field": mean_field.0[0][1], "swarm": swarms.0[0][1] },
            "last_mean_square_error": { "mean_field": mean_field.0[last][0], "swarm": swarms.0[last][0] },
        }),
        csv: Some(csv(rows.chain(swarms.rows("swarm")))?),
        extras: vec![],
    })
}

/// Gives the entries for the legend.
fn draw_planes(canvas: &mut Canvas, law: &Law, snapshots: &[Snapshot]) -> Vec<(Pen, &'static str)> {
    let wide = PhasePlane::new([-4.0, 8.0], [-6.0, 3.0], PEAK);
    let close = PhasePlane::new([-1.5, 1.5], [-1.2, 1.2], PEAK);
    let divisor = 1.0;
    let planes = [&wide, &wide, &close];
    let rect = |index: usize| Rect::new(48.0 + 212.0 * index as f64, 28.0, 148.0, 165.0);
    let mut legend = Vec::new();
    for (index, (snapshot, letter)) in snapshots.iter().zip('a'..).enumerate() {
        let space = law.phase_space(snapshot.step);
        let scene = Scene {
            density: space.map(|space| phase_space::Density { space, divisor }),
            particles: &snapshot.particles,
            consensus: Some(snapshot.consensus),
            minimizer: Some(0.0),
        };
        let title = format!("({letter}) step {}", snapshot.step);
        planes[index].draw(canvas, rect(index), &title, &scene);
        legend = phase_space::legend(&scene);
    }
    close.colour_bar(canvas, rect(SHOWN.len() - 1));
    legend
}

fn draw_series(canvas: &mut Canvas, mean_field: &Series, swarms: &Series) {
    let panels = [
        (62.0, "(d) the mean square", "E|$X$ − $x$*|^{2}"),
        (420.0, "(e) the consensus point", "|$x$^{$α$} − $x$*|"),
    ];
    for (column, (left, title, label)) in panels.into_iter().enumerate() {
        let both = mean_field.curve(column).chain(swarms.curve(column));
        let values = both.map(|(_, value)| value);
        let x = Axis::steps(swarms.0.len() - 1);
        let y = match column {
            0 => Axis::decades(label, values),
            _ => Axis::spanning(label, values.chain([-0.1, 2.1])),
        };
        canvas.panel(Rect::new(left, 280.0, 265.0, 170.0), title, x, y, |panel| {
            panel.plot(mean_field.curve(column), MEAN_FIELD);
            panel.plot(swarms.curve(column), SWARMS);
        });
    }
}
