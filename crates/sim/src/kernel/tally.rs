//! The sums behind the per-step observers: second moments about x*, and the mass near it.

use super::{Model, Tile};
use crate::vector::{LANES, Pack, Row, Vector, pad};
use fearless_simd::prelude::*;

/// Sums over the particles of a chunk, with e = X − x*.
#[derive(Debug, Clone)]
pub(crate) struct Tally {
    /// Σ|e|², Σ⟨e, v⟩ and Σ|v|².
    pub moments: [Pack; 3],
    /// For each radius, the particles with |e| at most that.
    pub inside: Vec<usize>,
}

impl Tally {
    pub(super) fn new(radii: usize) -> Self {
        Self { moments: Default::default(), inside: vec![0; radii] }
    }

    #[inline(always)]
    pub(super) fn clear(&mut self) {
        self.moments = Default::default();
        self.inside.iter_mut().for_each(|count| *count = 0);
    }

    /// Adds a tile. Its padding is first put at rest on x*, where it adds nothing and cannot diverge.
    #[inline(always)]
    pub(super) fn absorb<S: Simd>(&mut self, simd: S, model: &Model, tile: &mut Tile<'_>, scratch: &mut Row) {
        let (particles, squares) = (tile.particles, &mut scratch[..tile.width]);
        let padding = tile.width * LANES - particles;
        let [mut ee, mut ev, mut vv] = [Vector::splat(simd, 0.0); 3];
        squares.fill(Pack::default());
        for k in 0..model.settings.dim {
            let ((x, v), centre) = (tile.rows(k), model.centre(k));
            pad(simd, x, particles, centre);
            pad(simd, v, particles, 0.0);
            for ((x, v), square) in x.iter().zip(v.iter()).zip(squares.iter_mut()) {
                let (e, v) = (x.get(simd) - centre, v.get(simd));
                square.add(e * e);
                ev += e * v;
                vv += v * v;
            }
        }
        for square in squares.iter() {
            ee += square.get(simd);
        }
        for (sum, part) in self.moments.iter_mut().zip([ee, ev, vv]) {
            sum.add(part);
        }
        for (inside, radius) in self.inside.iter_mut().zip(&model.settings.radii) {
            let mut count = 0;
            for square in squares.iter() {
                count += square.get(simd).simd_le(radius * radius).to_bitmask().count_ones() as usize;
            }
            *inside += count - padding;
        }
    }
}
