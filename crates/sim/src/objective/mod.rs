//! The function to minimize: a user's own, a built-in benchmark, or a formula.

mod builtin;
mod formula;

use crate::vector::{LANES, Level, Pack};
pub use builtin::{Benchmark, Builtin};
pub use formula::Formula;
use std::sync::Arc;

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

    /// The values of a whole block. This crate's objectives replace it with vector code.
    #[doc(hidden)]
    fn evaluate(&self, block: Block<'_>, values: &mut [Pack]) {
        let mut point = vec![0.0; block.dim];
        for i in 0..block.particles {
            block.copy_point(i, &mut point);
            values[i / LANES].0[i % LANES] = self.value(&point);
        }
    }
}

impl<T: Objective + ?Sized> Objective for Arc<T> {
    fn value(&self, x: &[f64]) -> f64 {
        T::value(self, x)
    }

    fn minimizer(&self) -> Option<&[f64]> {
        T::minimizer(self)
    }

    fn dim(&self) -> Option<usize> {
        T::dim(self)
    }

    fn evaluate(&self, block: Block<'_>, values: &mut [Pack]) {
        T::evaluate(self, block, values);
    }
}

/// The points of up to one tile, stored coordinate by coordinate.
#[derive(Clone, Copy)]
pub struct Block<'a> {
    pub(crate) level: Level,
    pub(crate) dim: usize,
    pub(crate) particles: usize,
    pub(crate) packs: &'a [Pack],
}

impl<'a> Block<'a> {
    /// Coordinate `k` of every point.
    #[inline(always)]
    pub(crate) fn row(&self, k: usize) -> &'a [Pack] {
        let width = self.particles.div_ceil(LANES);
        &self.packs[k * width..][..width]
    }

    pub(crate) fn copy_point(&self, i: usize, point: &mut [f64]) {
        for (k, x) in point.iter_mut().enumerate() {
            *x = self.row(k)[i / LANES].0[i % LANES];
        }
    }
}

/// One value from an objective's vector code, so that each is written once.
fn value_by_block(objective: &impl Objective, x: &[f64]) -> f64 {
    if x.is_empty() || objective.dim().is_some_and(|dim| dim != x.len()) {
        return f64::NAN;
    }
    let (packs, mut value) = (x.iter().map(|&x| Pack::splat(x)).collect::<Vec<_>>(), [Pack::default()]);
    objective
        .evaluate(Block { level: Level::baseline(), dim: x.len(), particles: 1, packs: &packs }, &mut value);
    value[0].0[0]
}
