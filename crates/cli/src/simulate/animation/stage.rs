//! What the frames of `swarm.gif` show: the swarm over the objective and, for d = 1, also in phase
//! space, over the mean field's density. The axes and the colours stay fixed.

use crate::phase_space::{Density, PhasePlane, Scene};
use crate::simulate::landscape::{Colours, Landscape, TRAIL, axis_with_room};
use crate::simulate::replay::{FirstRun, Snapshot};
use crate::simulate::snapshot;
use lab::statistics::Sorted;
use lab::{Fate, Outcome, Problem, Result};
use plot::theme::{BLACK, GREY, SMALL};
use plot::{Align, Canvas, Point, Rect};
use sim::{Law, Simulation, Watch};

/// The axes may leave out this share of a later frame's particles, and of its mean field, at each
/// end.
const STRAY: f64 = 0.03;
/// They hold only this many frames of a swarm that explodes.
const FRAMES_BEFORE_EXPLOSION: usize = 4;
/// The mean field is solved for at most this many steps.
const MOST_SOLVED_STEPS: usize = 1000;
/// The darkest blue stands for this many times the density of a law that fills the panel evenly.
const DARKEST: f64 = 300.0;

/// With the page's width, it has the shape of a slide.
const HEIGHT: f64 = 394.0;
const MAP: Rect = Rect::new(96.0, 34.0, 312.0, 312.0);
const GRAPH: Rect = Rect::new(58.0, 56.0, 222.0, 268.0);
const PHASE_SPACE: Rect = Rect::new(344.0, 56.0, 268.0, 268.0);
const STEP_SIZE: f64 = 16.0;

/// What all frames share.
pub struct Stage<'a> {
    simulation: &'a Simulation,
    run: &'a FirstRun,
    landscape: Landscape<'a>,
    /// For d = 1.
    phase: Option<Phase>,
}

struct Phase {
    plane: PhasePlane,
    /// The simulator's velocities, divided by this, are the user's.
    velocity_divisor: f64,
    law: Option<Law>,
}

/// Two corners of a box around all but the stray ones of these `points` in `dim` dimensions.
fn bulk(points: &[f64], dim: usize) -> Vec<f64> {
    let coordinate = |k: usize| Sorted::new(points.chunks(dim).map(|point| point[k]));
    let coordinates: Vec<Sorted> = (0..dim).map(coordinate).collect();
    let corner = |share: f64| coordinates.iter().map(move |all| all.quantile(share));
    corner(STRAY).chain(corner(1.0 - STRAY)).collect()
}

/// The mean field at the steps of the `run`, where it can be solved.
fn mean_field(problem: &Problem, run: &FirstRun, watch: &Watch) -> Result<Option<Law>> {
    let steps = run.snapshots.iter().map(|snapshot| snapshot.step);
    let steps: Vec<usize> = steps.filter(|&step| step <= MOST_SOLVED_STEPS).collect();
    let last = steps.last().map_or(0, |&last| last as i64);
    let simulation = problem.with("steps", last)?.simulation()?.watched(watch);
    Ok(Law::sketch(&simulation, &steps).ok())
}

impl<'a> Stage<'a> {
    pub fn new(outcome: &'a Outcome, run: &'a FirstRun, watch: &Watch) -> Result<Self> {
        let simulation = outcome.simulation();
        let dim = simulation.settings().dim;
        let law = match dim {
            1 => mean_field(outcome.problem(), run, watch)?,
            _ => None,
        };
        let in_view = match outcome.fates().first() {
            Some(Fate::Exploded) => FRAMES_BEFORE_EXPLOSION,
            _ => usize::MAX,
        };
        let mut points = simulation.minimizer().unwrap_or_default().to_vec();
        points.extend(run.snapshots.iter().take(1).flat_map(Snapshot::points));
        let mut velocities = Vec::new();
        for snapshot in run.snapshots.iter().take(in_view) {
            points.extend(bulk(&snapshot.positions, dim));
            points.extend(&snapshot.consensus);
            velocities.extend(bulk(&snapshot.velocities, dim));
            if let Some(space) = law.as_ref().and_then(|law| law.phase_space(snapshot.step)) {
                let [x, v] = space.extent(STRAY);
                points.extend([x.start, x.end]);
                velocities.extend([v.start, v.end]);
            }
        }
        let landscape = Landscape::around(simulation, &points);
        let phase = if landscape.is_map() {
            None
        } else {
            let velocity_divisor = outcome.problem().velocity_divisor();
            let x = &landscape.x;
            let v = axis_with_room("", velocities.iter().map(|v| v / velocity_divisor));
            let area = (x.high - x.low) * (v.high - v.low);
            Some(Phase {
                plane: PhasePlane::new([x.low, x.high], [v.low, v.high], DARKEST / area),
                velocity_divisor,
                law,
            })
        };
        Ok(Self {
            simulation,
            run,
            landscape,
            phase,
        })
    }

    pub fn backdrop(&self) -> Canvas {
        let mut canvas = Canvas::new(HEIGHT);
        let colours = Colours::of_maps(&[&self.landscape]);
        let mut legend = snapshot::legend(self.simulation);
        legend.insert(2, (TRAIL, "its trail".into()));
        if let Some(Phase { plane, law, .. }) = &self.phase {
            let title = "on the objective";
            self.landscape
                .draw(&mut canvas, GRAPH, title, &colours, |_| {});
            plane.draw(
                &mut canvas,
                PHASE_SPACE,
                "in phase space",
                &Scene::default(),
            );
            if law.is_some() {
                plane.colour_bar(&mut canvas, PHASE_SPACE);
            }
            canvas.legend(HEIGHT - 15.0, &legend);
        } else {
            self.landscape.draw(&mut canvas, MAP, "", &colours, |_| {});
            colours.draw_bar(&mut canvas, MAP);
            canvas.legend_column((520.0, 166.0), &legend);
        }
        canvas
    }

    /// What is drawn on the backdrop.
    pub fn frame(&self, index: usize) -> Canvas {
        let mut canvas = Canvas::new(HEIGHT);
        let rect = if self.phase.is_some() { GRAPH } else { MAP };
        let snapshots = &self.run.snapshots;
        let mut remarks = Vec::new();
        if let Some(snapshot) = snapshots.get(index) {
            let so_far = snapshots[..=index].iter();
            let trail: Vec<f64> = so_far.flat_map(|shown| shown.consensus.clone()).collect();
            let mut panel = canvas.inside(rect, &self.landscape.x, &self.landscape.y);
            self.landscape.draw_swarm(&mut panel, snapshot, &trail);
            if let Some(phase) = &self.phase {
                phase.draw(&mut canvas, self.simulation, snapshot);
            }
            let step = format!("step {}", snapshot.step);
            canvas.text((rect.left, 17.0), &step, STEP_SIZE, Align::Left, BLACK);
            let outside = self.landscape.count_outside(&snapshot.positions);
            remarks.extend((outside > 0).then(|| format!("particles out of view: {outside}")));
        }
        if index + 1 >= snapshots.len() {
            remarks.extend(self.run.stop.map(|stop| stop.to_string()));
        }
        let beside_step = (rect.left + 150.0, 18.0);
        canvas.text(beside_step, &remarks.join("; "), SMALL, Align::Left, GREY);
        canvas
    }
}

impl Phase {
    fn draw(&self, canvas: &mut Canvas, simulation: &Simulation, snapshot: &Snapshot) {
        let divisor = self.velocity_divisor;
        let states = snapshot.positions.iter().zip(&snapshot.velocities);
        let particles: Vec<Point> = states.map(|(&x, v)| (x, v / divisor)).collect();
        let law = self.law.as_ref();
        let space = law.and_then(|law| law.phase_space(snapshot.step));
        let scene = Scene {
            density: space.map(|space| Density { space, divisor }),
            particles: &particles,
            consensus: snapshot.consensus.first().copied(),
            minimizer: simulation.minimizer().map(|minimizer| minimizer[0]),
        };
        self.plane.draw_over(canvas, PHASE_SPACE, &scene);
        if law.is_some() && space.is_none() {
            let note = "mean field not solved this far";
            let (right, top) = PHASE_SPACE.at((1.0, 1.0));
            canvas.text((right, top - 13.0), note, SMALL, Align::Right, GREY);
        }
    }
}
