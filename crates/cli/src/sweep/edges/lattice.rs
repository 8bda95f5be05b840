//! The window over a whole picture, from measurements at a few nodes.
//!
//! An edge changes slowly with the swept keys once it is divided by the linear theory's threshold:
//! σ*, or Poli's bound. So that ratio is interpolated, and the threshold is computed everywhere.

use lab::{Effort, Problem, Range, Window};
use plot::Point;
use rayon::prelude::*;
use sim::Watch;

/// The nodes along a key that moves the edges: as many as the budget allows.
const NODES: std::ops::RangeInclusive<usize> = 3..=12;
/// The work for one picture, in steps of one coordinate. It takes some seconds.
const BUDGET: f64 = 3e9;
/// With a larger share of nodes without a window, the edges would be a guess.
const MOST_GAPS: f64 = 0.25;
/// Stands for the lower edge of a swarm that stalls at no noise at all.
const LEAST_RATIO: f64 = 1e-3;

/// The problem at these shares of the picture.
pub type Locate<'a> = &'a (dyn Fn(Point) -> Option<Problem> + Sync);

/// The noise level over the threshold. `None` where there is no window.
pub fn noise_ratio(problem: &Problem) -> Option<f64> {
    Some(problem.noise_level() / Window::threshold(problem)?)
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
    problem: Problem,
    /// In the user's units, as the edges are.
    threshold: f64,
    /// An estimate of the work.
    cost: f64,
}

impl Node {
    /// `None` where there is no threshold, and so no window.
    fn new(column: usize, row: usize, problem: Problem) -> Option<Self> {
        Some(Self {
            column,
            row,
            threshold: Window::threshold(&problem)?,
            cost: Window::rough_work(&problem),
            problem,
        })
    }

    fn measure(&self, watch: &Watch) -> Option<RelativeWindow> {
        let window = Window::measure(&self.problem, Effort::ROUGH, watch).ok()??;
        Some(RelativeWindow {
            stall: (window.stall.sigma / self.threshold).max(LEAST_RATIO),
            explode: window.explode.sigma / self.threshold,
        })
    }

    fn square_distance(&self, column: usize, row: usize) -> usize {
        self.column.abs_diff(column).pow(2) + self.row.abs_diff(row).pow(2)
    }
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
            Some(range) if range.moves_window() && range.name != "sigma" => nodes,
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
                if let Some(problem) = locate((share(column, self.columns), share(row, self.rows)))
                {
                    nodes.extend(Node::new(column, row, problem));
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
        if !ranges.iter().any(|range| range.moves_window()) {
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
