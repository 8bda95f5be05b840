//! The function to minimize: a user's own, a built-in benchmark, or a formula.

mod block;
mod builtin;
mod formula;

use crate::vector::{Level, Pack, Row, Spare, TILE, lanes, level, pack_into};
pub(crate) use block::Block;
pub use builtin::{Benchmark, Builtin};
pub use formula::{Enclosure, Formula, Interval, Rule, Shortened};
pub(crate) use formula::{Input, Variables};
use std::collections::BTreeMap;

/// A function on ℝᵈ to minimize. Only [`value`](Self::value) is required.
pub trait Objective: Send + Sync {
    /// The value at `x`. A particle whose value is NaN or +∞ gets weight zero, and is counted.
    fn value(&self, x: &[f64]) -> f64;

    /// The minimizer x*, if it is known: one number for all coordinates, or d numbers.
    /// Errors, energy and mass are measured from it.
    fn minimizer(&self) -> Option<&[f64]> {
        None
    }

    /// The dimension, if the function is defined in only one.
    fn dim(&self) -> Option<usize> {
        None
    }

    /// The values at many `points`, which hold the d coordinates of one point after another.
    /// Replace it, and [`batch_size`](Self::batch_size), if many points at once are cheaper. It
    /// must agree with [`value`](Self::value).
    fn values(&self, points: &[f64], values: &mut [f64]) {
        let dim = (points.len() / values.len().max(1)).max(1);
        for (value, x) in values.iter_mut().zip(points.chunks(dim)) {
            *value = self.value(x);
        }
    }

    /// `Some(n)` has runs advance together, and ask [`values`](Self::values) for up to n points at
    /// once: always on the thread that started the runs, in a fixed order, and for no point twice.
    /// It changes no result. With `None`, every thread evaluates its own particles. A simulation
    /// asks for this once.
    fn batch_size(&self) -> Option<usize> {
        None
    }

    /// Roughly what one value costs, in the units of a [`Watch`](crate::Watch), where that is known
    /// and can far exceed a step of the point's own coordinates.
    fn work(&self) -> f64 {
        0.0
    }

    /// Its formula, if it is one.
    fn formula(&self) -> Option<&Formula> {
        None
    }

    /// Its terms, if it is known to be a sum Σₖ gₖ(xₖ) in `dim` coordinates, up to a constant.
    fn terms(&self, _dim: usize) -> Option<Terms> {
        None
    }

    /// Whether it is known to have the same value at `centre` + y as at `centre` − y, for every y.
    fn is_even_about(&self, _centre: &[f64]) -> bool {
        false
    }

    /// The values of a whole block. This crate's objectives replace it with vector code.
    #[doc(hidden)]
    fn evaluate(&self, block: Block<'_>, values: &mut [Pack], _spare: &mut Spare) {
        let mut points = vec![0.0; block.particles * block.dim];
        let mut plain = [0.0; TILE];
        block.copy_points(&mut points);
        self.values(&points, &mut plain[..block.particles]);
        pack_into(values, plain.into_iter());
    }
}

/// The terms gₖ of an objective Σₖ gₖ(xₖ).
pub struct Terms {
    /// Formulas in one dimension.
    pub distinct: Vec<Formula>,
    /// The place of each coordinate's term among them.
    pub of_coordinate: Vec<usize>,
}

impl Terms {
    /// From a label for each coordinate, and the `formula` of a label.
    fn new<L: Ord>(
        labels: impl IntoIterator<Item = L>,
        formula: impl Fn(&L) -> Option<Formula>,
    ) -> Option<Self> {
        let (mut distinct, mut of_coordinate) = (Vec::new(), Vec::new());
        let mut places = BTreeMap::new();
        for label in labels {
            if !places.contains_key(&label) {
                distinct.push(formula(&label)?);
            }
            of_coordinate.push(*places.entry(label).or_insert(distinct.len() - 1));
        }
        Some(Self {
            distinct,
            of_coordinate,
        })
    }
}

/// One value from an objective's vector code, so that each is written once.
fn value_by_block(objective: &impl Objective, x: &[f64]) -> f64 {
    let mut value = [f64::NAN];
    values_by_block(objective, x, &mut value);
    value[0]
}

/// The same for many points. They are NaN if the points have the wrong dimension.
fn values_by_block(objective: &impl Objective, points: &[f64], values: &mut [f64]) {
    let dim = points.len() / values.len().max(1);
    let fits = dim > 0 && dim * values.len() == points.len();
    if !fits || objective.dim().is_some_and(|own| own != dim) {
        values.fill(f64::NAN);
        return;
    }
    let level = level().unwrap_or(Level::baseline());
    let mut row = Row::default();
    let mut spare = Spare::default();
    for (points, values) in points.chunks(TILE * dim).zip(values.chunks_mut(TILE)) {
        let block = Block {
            level,
            dim,
            particles: values.len(),
            packs: &Block::pack(points, dim),
        };
        objective.evaluate(block, &mut row[..block.width()], &mut spare);
        for (value, lane) in values.iter_mut().zip(lanes(&row)) {
            *value = lane;
        }
    }
}
