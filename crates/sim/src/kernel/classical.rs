//! Classical PSO (1.2), with the personal best p, the global best g and uniform r₁, r₂ in each coordinate:
//!
//! ```text
//! V⁺ = (1 − γ)·V + c₁r₁·(p − X) + c₂r₂·(g − X)
//! X⁺ = X + V⁺
//! ```

use super::consensus::smallest;
use super::{Scratch, Tile};
use crate::objective::Block;
use crate::stream::Stream;
use crate::vector::{Pack, Vector};
use fearless_simd::prelude::*;

/// A tile without memory has its personal bests frozen at `global`.
#[inline(always)]
pub(super) fn step<S: Simd>(
    simd: S,
    [gamma, c1, c2]: [f64; 3],
    global: &[f64],
    tile: &mut Tile<'_>,
    stream: &mut Stream,
    scratch: &mut Scratch,
) {
    for (k, &g) in global.iter().enumerate() {
        stream.uniforms(simd, &mut scratch.random, tile.width);
        stream.uniforms(simd, &mut scratch.other, tile.width);
        for j in 0..tile.width {
            let at = k * tile.width + j;
            let (x, g) = (tile.x[at].get(simd), Vector::splat(simd, g));
            let p = if tile.memory.is_empty() { g } else { tile.memory[at].get(simd) };
            let (r1, r2) = (scratch.random[j].get(simd), scratch.other[j].get(simd));
            let velocity = tile.v[at].get(simd) * (1.0 - gamma) + r1 * c1 * (p - x) + r2 * c2 * (g - x);
            tile.v[at].set(velocity);
            tile.x[at].set(x + velocity);
        }
    }
}

/// The best point that a chunk has visited.
#[derive(Debug, Clone)]
pub(crate) struct Best {
    /// +∞ until a usable value has been seen.
    pub value: f64,
    pub point: Vec<f64>,
}

impl Default for Best {
    fn default() -> Self {
        Self { value: f64::INFINITY, point: Vec::new() }
    }
}

impl Best {
    /// Updates the personal bests in `memory`, and this one. A particle that has not seen a usable value yet has
    /// its current position as its personal best.
    #[inline(always)]
    pub(super) fn remember<S: Simd>(
        &mut self,
        simd: S,
        block: Block<'_>,
        values: &[Pack],
        memory: &mut [Pack],
        start: bool,
    ) {
        let (points, records) = memory.split_at_mut(block.dim * values.len());
        if start {
            records.fill(Pack::splat(f64::INFINITY));
        }
        for (j, (value, record)) in values.iter().zip(records).enumerate() {
            let improved = value.get(simd).simd_lt(record.get(simd));
            let moves = improved | record.get(simd).simd_eq(f64::INFINITY);
            record.set(improved.select(value.get(simd), record.get(simd)));
            for k in 0..block.dim {
                let point = &mut points[k * values.len() + j];
                point.set(moves.select(block.row(k)[j].get(simd), point.get(simd)));
            }
        }
        let lowest = smallest(simd, values);
        if lowest < self.value
            && let Some(i) = values.iter().flat_map(|pack| pack.0).position(|value| value == lowest)
        {
            self.value = lowest;
            self.point.resize(block.dim, 0.0);
            block.copy_point(i, &mut self.point);
        }
    }
}
