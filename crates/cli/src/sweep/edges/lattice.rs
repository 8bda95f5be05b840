//! The window over a whole picture, from measurements at a few nodes.
//!
//! An edge changes slowly with the swept keys once it is divided by the linear theory's threshold:
//! σ*, or Poli's bound. So that ratio is interpolated, and the threshold is computed everywhere.

use lab::{Effort, Range, Scenario, Window};
use linalg::{MeanSquare, formulas};
use plot::Point;
use rayon::prelude::*;
use sim::{NoiseKind, Settings, System, Watch};

/// The nodes along a key that moves the edges: as many as the budget allows.
const NODES: std::ops::RangeInclusive<usize> = 3..=12;
/// The work for one picture, in steps of one coordinate. It takes some seconds.
const BUDGET: f64 = 3e9;
/// Beside its coordinates, a step costs about as much as this many more.
const STEP_OVERHEAD: f64 = 150.0;
/// The exponents of one window take about this many steps, and these for each step that the swarm
/// needs to forget its start. Trial runs come on top.
const EXPONENT_STEPS: f64 = 1.2e4;
const STEPS_PER_RELAXATION: f64 = 2e3;
const TRIAL_STEPS: f64 = 1e5;
/// A measurement gives up at about this much work.
const MOST_WORK: f64 = 1e9;
/// With a larger share of nodes without a window, the edges would be a guess.
const MOST_GAPS: f64 = 0.25;
/// Stands for the lower edge of a swarm that stalls at no noise at all.
const LEAST_RATIO: f64 = 1e-3;

/// The scenario at these shares of the picture.
pub type Locate<'a> = &'a (dyn Fn(Point) -> Option<Scenario> + Sync);

/// The noise level over the threshold, with all bests at one point. `None` without a threshold. It
/// leaves out the noise of their pull, with which there may be none.
pub fn noise_ratio(settings: &Settings) -> Option<f64> {
    if let System::Classical { c1, c2, .. } = settings.system {
        let bound = formulas::poli_bound(settings.gamma, c1 / (c1 + c2));
        let has_bound = 0.0 < settings.gamma && settings.gamma < 2.0;
        return has_bound.then_some(if c1 + c2 > 0.0 {
            (c1 + c2) / bound
        } else {
            0.0
        });
    }
    let own_pull = settings.personal_bests.map_or(0.0, |memory| memory.lambda);
    let held = Settings {
        lambda: settings.lambda + own_pull,
        ..settings.clone()
    };
    let (dynamics, noise) = held.linear_model().ok()?;
    MeanSquare::new(&dynamics, &noise).noise_ratio()
}

/// The two edges, each over the threshold.
#[derive(Clone, Copy)]
pub struct RelativeWindow {
    pub stall: f64,
    pub explode: f64,
}

impl RelativeWindow {
    /// The window that lies this `share` of the way to `other`, in the logarithm.
    fn toward(self, other: Self, share: f64) -> Self {
        Self {
            stall: self.stall * libm::pow(other.stall / self.stall, share),
            explode: self.explode * libm::pow(other.explode / self.explode, share),
        }
    }
}

/// A place at which the window is measured.
struct Node {
    column: usize,
    row: usize,
    scenario: Scenario,
    /// In the user's units, as the edges are.
    threshold: f64,
    /// An estimate of the work.
    cost: f64,
}

impl Node {
    /// `None` where there is no threshold, and so no window.
    fn new(column: usize, row: usize, scenario: &Scenario) -> Option<Self> {
        // σ may be 0, and does not move the edges.
        let scenario = scenario.with("sigma", 1).ok()?;
        let settings = scenario.settings().ok()?;
        let threshold = scenario.noise_level() / noise_ratio(&settings)?;
        threshold.is_normal().then(|| Self {
            column,
            row,
            scenario,
            threshold,
            cost: cost(&settings),
        })
    }

    fn measure(&self, watch: &Watch) -> Option<RelativeWindow> {
        let window = Window::measure(&self.scenario, Effort::ROUGH, watch).ok()??;
        Some(RelativeWindow {
            stall: (window.stall.sigma / self.threshold).max(LEAST_RATIO),
            explode: window.explode.sigma / self.threshold,
        })
    }

    fn square_distance(&self, column: usize, row: usize) -> usize {
        self.column.abs_diff(column).pow(2) + self.row.abs_diff(row).pow(2)
    }
}

fn cost(settings: &Settings) -> f64 {
    let mut steps = EXPONENT_STEPS;
    if settings.system == System::Particle
        && let Ok((dynamics, _)) = settings.linear_model()
    {
        steps += STEPS_PER_RELAXATION / (1.0 - dynamics.spectral_radius()).abs();
    }
    let needs_trials = settings.system != System::Particle
        || settings.personal_bests.is_some()
        || settings.noise == NoiseKind::Anisotropic;
    if needs_trials {
        steps += TRIAL_STEPS;
    }
    let work = steps * (settings.particles as f64 * settings.dim as f64 + STEP_OVERHEAD);
    work.min(MOST_WORK)
}

/// How many nodes there are each way.
#[derive(Clone, Copy)]
struct Shape {
    columns: usize,
    rows: usize,
}

impl Shape {
    /// With this many `nodes` along each key that moves the edges, and one along any other.
    fn new(ranges: &[Range], nodes: usize) -> Self {
        let along = |place: usize| match ranges.get(place) {
            Some(range) if range.key.moves_window() && range.key.name != "sigma" => nodes,
            _ => 1,
        };
        Self {
            columns: along(0),
            rows: along(1),
        }
    }

    fn nodes(self, locate: Locate<'_>) -> Vec<Node> {
        let share = |index: usize, count: usize| index as f64 / (count.max(2) - 1) as f64;
        let mut nodes = Vec::new();
        for row in 0..self.rows {
            for column in 0..self.columns {
                if let Some(scenario) = locate((share(column, self.columns), share(row, self.rows)))
                {
                    nodes.extend(Node::new(column, row, &scenario));
                }
            }
        }
        nodes
    }

    /// The finest whose nodes fit the `budget`. A single node always does, as its work is limited.
    fn affordable(ranges: &[Range], locate: Locate<'_>, budget: f64) -> Option<Self> {
        let fits = |shape: &Self| {
            let cost: f64 = shape.nodes(locate).iter().map(|node| node.cost).sum();
            cost <= budget || shape.columns * shape.rows == 1
        };
        NODES.rev().map(|nodes| Self::new(ranges, nodes)).find(fits)
    }
}

/// The window at every node.
pub struct Lattice {
    shape: Shape,
    /// Row by row.
    windows: Vec<RelativeWindow>,
}

impl Lattice {
    /// `None` if no edge can cross the picture, or if the edges cannot be measured in time.
    pub fn measure(
        ranges: &[Range],
        locate: Locate<'_>,
        curves: usize,
        watch: &Watch,
    ) -> Option<Self> {
        if !ranges.iter().any(|range| range.key.moves_window()) {
            return None;
        }
        let shape = Shape::affordable(ranges, locate, BUDGET / curves as f64)?;
        let nodes = shape.nodes(locate);
        let known: Vec<(&Node, RelativeWindow)> = nodes
            .par_iter()
            .filter_map(|node| Some((node, node.measure(watch)?)))
            .collect();
        if (nodes.len() - known.len()) as f64 > MOST_GAPS * nodes.len() as f64 {
            return None;
        }
        // A node without a window borrows that of the nearest with one.
        let mut windows = Vec::new();
        for row in 0..shape.rows {
            for column in 0..shape.columns {
                let (_, window) = known
                    .iter()
                    .min_by_key(|(node, _)| node.square_distance(column, row))?;
                windows.push(*window);
            }
        }
        Some(Self { shape, windows })
    }

    /// The window at these shares of the picture.
    pub fn at(&self, (across, up): Point) -> RelativeWindow {
        let column = Between::new(across, self.shape.columns);
        let row = Between::new(up, self.shape.rows);
        let along = |row: usize| {
            let windows = &self.windows[row * self.shape.columns..];
            windows[column.before].toward(windows[column.after], column.share)
        };
        along(row.before).toward(along(row.after), row.share)
    }
}

/// A place between two nodes.
struct Between {
    before: usize,
    after: usize,
    share: f64,
}

impl Between {
    /// At this `share` of a line of `count` nodes.
    fn new(share: f64, count: usize) -> Self {
        let place = share.clamp(0.0, 1.0) * (count - 1) as f64;
        Self {
            before: place.floor() as usize,
            after: place.ceil() as usize,
            share: place.fract(),
        }
    }
}
