//! The consensus point (1.3): the mean of the positions under the weights exp(−α·value).
//!
//! Weights are taken relative to the lowest value so far, and the sums are rescaled when it falls.
//! So no α and no offset of the objective can make them overflow or all vanish, and one pass is
//! enough. At α = ∞ only the lowest value has weight.

use crate::error::{Error, require};
use crate::objective::Block;
use crate::validation::require_alpha;
use crate::vector::math::Exponential;
use crate::vector::{LANES, Pack, Spare, Vector, count, dispatch, level, pack_into};
use fearless_simd::prelude::*;

/// A weight below e⁻³⁰⁰ of the largest counts as zero, which keeps its square clear of slow
/// subnormal numbers.
const NEGLIGIBLE: f64 = -300.0;

/// The consensus point of a set of particles.
#[derive(Debug, Clone, PartialEq, Default)]
pub struct Consensus {
    /// x^α; NaN if no value is usable.
    pub point: Vec<f64>,
    /// (Σw)²/Σw²: how many particles share the weight. It is 0 if no value is usable.
    pub effective_sample_size: f64,
    /// How many particles have the value NaN or +∞, and so weight zero.
    pub unusable: usize,
    /// Σw, where the lowest value has weight 1.
    pub total_weight: f64,
}

/// The consensus point of `points`, which holds the d coordinates of one point after another, with
/// these `values`.
pub fn consensus_point(points: &[f64], values: &[f64], alpha: f64) -> Result<Consensus, Error> {
    let dim = points.len() / values.len().max(1);
    require(
        "the number of coordinates",
        points.len(),
        dim > 0 && dim * values.len() == points.len(),
        "a positive multiple of the number of values",
    )?;
    require_alpha("alpha", alpha)?;
    let level = level()?;
    let mut consensus = Consensus::new(dim);
    let mut spare = Spare::default();
    let mut weights = Weights::new(dim);
    weights.clear(alpha);
    for (points, values) in points.chunks(LANES * dim).zip(values.chunks(LANES)) {
        let block = Block {
            level,
            dim,
            particles: values.len(),
            packs: &Block::pack(points, dim),
        };
        let row = &mut [Pack::splat(f64::NAN)];
        pack_into(row, values.iter().copied());
        dispatch!(level, simd => {
            let survey = Survey::of(simd, row);
            consensus.unusable += block.particles - survey.usable;
            weights.absorb(simd, block, row, survey.lowest, &mut spare);
        });
    }
    consensus.merge(std::iter::once(&weights), weights.lowest);
    Ok(consensus)
}

impl Consensus {
    pub(crate) fn new(dim: usize) -> Self {
        Self {
            point: vec![f64::NAN; dim],
            ..Self::default()
        }
    }

    /// Becomes the consensus of all these `parts` together, whose `lowest` value is given.
    #[inline(always)]
    pub(crate) fn merge<'a>(&mut self, parts: impl Iterator<Item = &'a Weights>, lowest: f64) {
        let mut total = 0.0;
        let mut squares = 0.0;
        for (index, part) in parts.enumerate() {
            let scale = part.scale_to(lowest);
            total += scale * part.total.sum();
            squares += scale * scale * part.squares.sum();
            for (x, sum) in self.point.iter_mut().zip(&part.weighted) {
                let so_far = if index == 0 { 0.0 } else { *x };
                *x = so_far + scale * sum.sum();
            }
        }
        for x in &mut self.point {
            *x /= total;
        }
        self.total_weight = total;
        self.effective_sample_size = if total > 0.0 {
            total * total / squares
        } else {
            0.0
        };
    }
}

/// Σw, Σw² and Σw·x over the particles seen so far, where the `lowest` value has weight 1.
#[derive(Debug, Clone)]
pub(crate) struct Weights {
    alpha: f64,
    pub lowest: f64,
    total: Pack,
    squares: Pack,
    /// While `is_empty`, these count as 0, whatever they hold.
    weighted: Vec<Pack>,
    is_empty: bool,
}

impl Weights {
    pub(super) fn new(dim: usize) -> Self {
        Self {
            alpha: 0.0,
            lowest: f64::INFINITY,
            total: Pack::default(),
            squares: Pack::default(),
            weighted: vec![Pack::default(); dim],
            is_empty: true,
        }
    }

    /// Forgets all particles. Some must be [absorbed](Self::absorb) before the sums are read.
    #[inline(always)]
    pub(super) fn clear(&mut self, alpha: f64) {
        self.alpha = alpha;
        self.lowest = f64::INFINITY;
        self.total = Pack::default();
        self.squares = Pack::default();
        self.is_empty = true;
    }

    /// The factor that makes the sums relative to a lower value.
    #[inline]
    fn scale_to(&self, lowest: f64) -> f64 {
        if lowest == self.lowest || self.lowest == f64::INFINITY {
            return 1.0;
        }
        libm::exp(-self.alpha * (self.lowest - lowest).min(f64::MAX))
    }

    /// Adds the particles of `block`, whose `lowest` value is given. The padding of `values` is NaN
    /// or +∞; they are overwritten with the weights.
    #[inline(always)]
    pub(super) fn absorb<S: Simd>(
        &mut self,
        simd: S,
        block: Block<'_>,
        values: &mut [Pack],
        lowest: f64,
        spare: &mut Spare,
    ) {
        self.lower_to(simd, lowest.max(f64::MIN));
        self.weigh(simd, values, spare);
        let mut total = self.total.get(simd);
        let mut squares = self.squares.get(simd);
        for weight in values.iter() {
            total += weight.get(simd);
            squares += weight.get(simd) * weight.get(simd);
        }
        self.total.set(total);
        self.squares.set(squares);
        for (k, sum) in self.weighted.iter_mut().enumerate() {
            let mut weighted = Vector::splat(simd, 0.0);
            if !self.is_empty {
                weighted = sum.get(simd);
            }
            let row = &block.packs[k * values.len()..][..values.len()];
            for (x, weight) in row.iter().zip(values.iter()) {
                weighted += x.get(simd) * weight.get(simd);
            }
            sum.set(weighted);
        }
        self.is_empty = false;
    }

    /// Makes the sums relative to this value, if it is the lowest so far.
    #[inline(always)]
    fn lower_to<S: Simd>(&mut self, simd: S, lowest: f64) {
        if lowest < self.lowest && self.lowest < f64::INFINITY {
            let scale = self.scale_to(lowest);
            self.total.set(self.total.get(simd) * scale);
            self.squares.set(self.squares.get(simd) * (scale * scale));
            for sum in &mut self.weighted {
                sum.set(sum.get(simd) * scale);
            }
        }
        self.lowest = self.lowest.min(lowest);
    }

    /// Replaces the `values` with their weights.
    #[inline(always)]
    fn weigh<S: Simd>(&self, simd: S, values: &mut [Pack], spare: &mut Spare) {
        let zero = Vector::splat(simd, 0.0);
        if self.alpha == f64::INFINITY {
            for value in values {
                let counts = value.get(simd).simd_le(self.lowest.min(f64::MAX));
                value.set(counts.select(Vector::splat(simd, 1.0), zero));
            }
            return;
        }
        // This row holds the exponents first. Three short loops are quicker than one long one.
        let powers = spare.packs(values.len());
        for (value, exponent) in values.iter().zip(powers.iter_mut()) {
            // The clamp lets −∞ tie for the lowest value, and keeps α = 0 from meeting ∞.
            let excess = (value.get(simd) - self.lowest).max(0.0).min(f64::MAX);
            let is_usable = value.get(simd).simd_lt(f64::INFINITY);
            exponent.set(is_usable.select(excess * -self.alpha, Vector::splat(simd, NEGLIGIBLE)));
        }
        for (value, power) in values.iter_mut().zip(powers.iter_mut()) {
            let exponent = power.get(simd);
            let mut weight = Exponential::of(exponent.max(NEGLIGIBLE));
            weight.power = exponent.simd_gt(NEGLIGIBLE).select(weight.power, zero);
            weight.store(value, power);
        }
        for (value, power) in values.iter_mut().zip(powers.iter()) {
            value.set(Exponential::load(simd, value, power).finish());
        }
    }
}

/// A first look at a row of values.
pub(super) struct Survey {
    /// How many are neither NaN nor +∞.
    pub usable: usize,
    /// The smallest of these, or +∞.
    pub lowest: f64,
}

impl Survey {
    #[inline(always)]
    pub fn of<S: Simd>(simd: S, values: &[Pack]) -> Self {
        let mut usable = 0;
        let mut lowest = Vector::splat(simd, f64::INFINITY);
        for value in values {
            let value = value.get(simd);
            usable += count(value.simd_lt(f64::INFINITY));
            lowest = value.simd_lt(lowest).select(value, lowest);
        }
        Self {
            usable,
            lowest: lowest.reduce_min(),
        }
    }
}
