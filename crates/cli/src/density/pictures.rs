//! The mean field at a few steps, beside one run of the user's swarm. At d > 1 they show the first
//! coordinate. Each panel has axes of its own, since a law may shrink by many decades.

use crate::phase_space::{self, PhasePlane, Scene};
use lab::statistics::Sorted;
use lab::{Density, Result};
use plot::theme::{BLACK, BLUE, GREY, ORANGE, RED};
use plot::{Axis, Canvas, Panel, Pen, Point, Rect, histogram_peak};
use sim::{PhaseSpace, Profile, Simulation, System, Watch};

const LAW: Pen = Pen::solid(BLUE).width(1.6);
const LAWS_CONSENSUS: Pen = Pen::dashed(BLACK).width(1.0);
const SWARMS_CONSENSUS: Pen = Pen::dotted(RED).width(1.4);
const OBJECTIVE: Pen = Pen::solid(GREY).width(0.6);
/// A panel leaves out this share of the law on each side.
const OUTSIDE: f64 = 2e-3;
/// The bulk leaves out this share, and the tails are shown for at most so many times its width.
const BULK: f64 = 0.1;
const TAILS: f64 = 2.0;
/// The places at which a curve is drawn.
const PLACES: usize = 600;
/// The most particles in a histogram, and in phase space.
const COUNTED: usize = 20_000;
const DRAWN: usize = 300;
/// The most coordinates that are copied from the swarm.
const COPIED: usize = 1 << 20;
const COLUMNS: usize = 2;
const ROW_HEIGHT: f64 = 215.0;

pub struct Frames<'a> {
    frames: Vec<Frame<'a>>,
    /// The user's swarm, or a single particle if that is too large for the memory.
    simulation: Simulation,
    /// The simulator's velocity over the user's.
    velocity_divisor: f64,
}

struct Frame<'a> {
    step: usize,
    profile: &'a Profile,
    space: &'a PhaseSpace,
    consensus: &'a [f64],
    /// The swarm's (x, v) in the simulator's units, if its run got this far.
    particles: Vec<Point>,
    swarms_consensus: Option<f64>,
}

impl<'a> Frames<'a> {
    pub fn of(density: &'a Density, watch: &Watch) -> Result<Self> {
        let (law, problem) = (density.law(), density.problem());
        let frame = |step| {
            Some(Frame {
                step,
                profile: law.position(step)?,
                space: law.phase_space(step)?,
                consensus: &law.steps()[step].consensus,
                particles: Vec::new(),
                swarms_consensus: None,
            })
        };
        let swarm = problem.with("stop_spread", 0)?.simulation();
        let has_swarm = swarm.is_ok();
        let simulation = swarm.or_else(|_| problem.with("particles", 1)?.simulation())?;
        let mut frames = Self {
            frames: (0..density.sound_steps()).filter_map(frame).collect(),
            simulation: simulation.with_system(System::Particle)?.watched(watch),
            velocity_divisor: problem.velocity_divisor(),
        };
        if has_swarm {
            frames.add_swarm(watch);
        }
        Ok(frames)
    }

    fn add_swarm(&mut self, watch: &Watch) {
        let settings = self.simulation.settings();
        let dim = settings.dim;
        let count = COUNTED.min(COPIED.div_ceil(dim));
        watch.plan(self.simulation.work(1));
        self.simulation.run(0, |swarm| {
            let Some(frame) = self
                .frames
                .iter_mut()
                .find(|frame| frame.step == swarm.step())
            else {
                return;
            };
            let states = swarm
                .first_positions(count)
                .into_iter()
                .zip(swarm.first_velocities(count));
            frame.particles = states.step_by(dim).collect();
            frame.swarms_consensus = Some(swarm.consensus()[0]);
        });
    }

    fn canvas(&self) -> Canvas {
        Canvas::new(46.0 + ROW_HEIGHT * self.frames.len().div_ceil(COLUMNS) as f64)
    }

    fn title(&self, frame: &Frame<'_>) -> String {
        let coordinate = match self.simulation.settings().dim {
            1 => "",
            _ => ", first coordinate",
        };
        format!("step {}{coordinate}", frame.step)
    }

    fn has_swarm(&self) -> bool {
        self.frames.iter().any(|frame| !frame.particles.is_empty())
    }

    /// The position's density and the swarm's histogram, over the objective.
    pub fn positions(&self) -> Canvas {
        let mut canvas = self.canvas();
        for (index, frame) in self.frames.iter().enumerate() {
            let [low, high] = frame.positions();
            let x = Axis::linear("position $x$", low, high);
            let places: Vec<f64> = (0..=PLACES)
                .map(|k| x.value(k as f64 / PLACES as f64))
                .collect();
            let curve = frame.mean_densities(&x, PLACES);
            let sample: Vec<f64> = frame.particles.iter().map(|&(x, _)| x).collect();
            let bins = (2.0 * (sample.len() as f64).sqrt()).clamp(10.0, 60.0) as usize;
            // A peak that is narrower than a bar may leave the panel.
            let heights = frame
                .mean_densities(&x, 2 * bins)
                .into_iter()
                .map(|(_, height)| height);
            let peak = heights.fold(histogram_peak(&x, &sample, bins), f64::max);
            let y = Axis::linear("density", 0.0, 1.1 * peak);
            canvas.panel(rect(index), &self.title(frame), x, y, |panel| {
                self.draw_objective(panel, frame, &places);
                panel.histogram(&sample, bins, ORANGE);
                panel.plot(curve, LAW);
                panel.vertical(frame.consensus[0], LAWS_CONSENSUS);
                if let Some(consensus) = frame.swarms_consensus {
                    panel.vertical(consensus, SWARMS_CONSENSUS);
                }
            });
        }
        let swarm = format!(
            "one run with $N$ = {}",
            self.simulation.settings().particles
        );
        let mut legend = vec![(LAW, "mean field"), (LAWS_CONSENSUS, "its consensus point")];
        if self.has_swarm() {
            legend.push((Pen::solid(ORANGE).width(6.0), &swarm));
            legend.push((SWARMS_CONSENSUS, "its consensus point"));
        }
        legend.push((OBJECTIVE, "objective"));
        canvas.legend(canvas.height - 20.0, &legend);
        canvas
    }

    /// Along the first coordinate, through the consensus point.
    fn draw_objective(&self, panel: &mut Panel<'_>, frame: &Frame<'_>, places: &[f64]) {
        let value = |&x: &f64| {
            let point = [&[x], &frame.consensus[1..]].concat();
            (x, self.simulation.objective().value(&point))
        };
        let curve: Vec<Point> = places.iter().map(value).collect();
        let axis = Axis::spanning("objective", curve.iter().map(|&(_, value)| value));
        panel.twin(axis.coloured(GREY)).plot(curve, OBJECTIVE);
    }

    /// The density of position and velocity, under the swarm.
    pub fn phase_space(&self) -> Canvas {
        let mut canvas = self.canvas();
        let divisor = self.velocity_divisor;
        let mut legend = Vec::new();
        for (index, frame) in self.frames.iter().enumerate() {
            let space = frame.space;
            let density = phase_space::Density { space, divisor };
            let x = frame.positions();
            let v = frame.velocities().map(|end| end / divisor);
            let peak = density.raster(x, v);
            let plane = PhasePlane::new(x, v, peak.into_iter().fold(0.0, f64::max));
            let drawn = frame.particles.iter().take(DRAWN);
            let particles: Vec<Point> = drawn.map(|&(x, v)| (x, v / divisor)).collect();
            let scene = Scene {
                density: Some(density),
                particles: &particles,
                consensus: Some(frame.consensus[0]),
                minimizer: self.simulation.minimizer().map(|point| point[0]),
            };
            plane.draw(&mut canvas, rect(index), &self.title(frame), &scene);
            plane.colour_bar(&mut canvas, rect(index));
            if index == 0 {
                legend = phase_space::legend(&scene);
            }
        }
        canvas.legend(canvas.height - 20.0, &legend);
        canvas
    }
}

impl Frame<'_> {
    /// The law's mean density in each of this many equal parts of the axis, so that no spike is lost.
    fn mean_densities(&self, x: &Axis, parts: usize) -> Vec<Point> {
        let part = |index: usize| {
            let [low, high] = [index, index + 1].map(|end| x.value(end as f64 / parts as f64));
            (
                low.midpoint(high),
                self.profile.mass(low, high) / (high - low),
            )
        };
        (0..parts).map(part).collect()
    }

    /// The ends of the axis of positions or of velocities, which are the directions 0 and 1. They
    /// hold the law without its heavy tails, the bulk of the swarm, and the `marks`.
    fn ends(&self, direction: usize, marks: impl Iterator<Item = f64>) -> [f64; 2] {
        let [bulk, most] = [BULK, OUTSIDE].map(|share| self.space.extent(share)[direction].clone());
        let reach = TAILS * (bulk.end - bulk.start);
        let law = [
            most.start.max(bulk.start - reach),
            most.end.min(bulk.end + reach),
        ];
        let of_particle = |&(x, v): &Point| [x, v][direction];
        let swarm = Sorted::new(self.particles.iter().map(of_particle));
        let swarm = [BULK, 1.0 - BULK].map(|share| swarm.quantile(share));
        let all = Sorted::new(
            law.into_iter()
                .chain(swarm)
                .chain(marks)
                .filter(|x| x.is_finite()),
        );
        padded(all.quantile(0.0), all.quantile(1.0))
    }

    fn positions(&self) -> [f64; 2] {
        self.ends(
            0,
            self.swarms_consensus.into_iter().chain([self.consensus[0]]),
        )
    }

    /// They hold 0, where the consensus point is drawn.
    fn velocities(&self) -> [f64; 2] {
        self.ends(1, std::iter::once(0.0))
    }
}

/// With some room at both ends. A single value, such as the velocity of a start at rest, gets 1.
fn padded(low: f64, high: f64) -> [f64; 2] {
    let room = if high > low { 0.06 * (high - low) } else { 1.0 };
    [low - room, high + room]
}

fn rect(index: usize) -> Rect {
    let left = 62.0 + 350.0 * (index % COLUMNS) as f64;
    let top = 28.0 + ROW_HEIGHT * (index / COLUMNS) as f64;
    Rect::new(left, top, 205.0, 148.0)
}
