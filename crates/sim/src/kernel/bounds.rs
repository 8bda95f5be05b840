//! Bounds: a coordinate that has left the box is put on its face, and its velocity is set to 0.

use super::Tile;
use crate::Bounds;
use crate::vector::Vector;
use fearless_simd::prelude::*;

#[inline(always)]
pub(super) fn confine<S: Simd>(simd: S, bounds: &Bounds, dim: usize, tile: &mut Tile<'_>) {
    for k in 0..dim {
        let ((lower, upper), (x, v)) = (bounds.of(k), tile.rows(k));
        let (lower, upper) = (Vector::splat(simd, lower), Vector::splat(simd, upper));
        for (x, v) in x.iter_mut().zip(v) {
            let (below, above) = (x.get(simd).simd_lt(lower), x.get(simd).simd_gt(upper));
            x.set(below.select(lower, above.select(upper, x.get(simd))));
            v.set((below | above).select(Vector::splat(simd, 0.0), v.get(simd)));
        }
    }
}
