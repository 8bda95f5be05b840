//! The update rule that (1.6), (1.7) and (1.8) share. With the attractor m and a step Δt:
//!
//! ```text
//! V⁺ = (1 − γΔt)·V + λΔt·(m − X) + σ√Δt·(σ₀ + |m − X|)·ξ
//! X⁺ = X + Δt·V⁺
//! ```

use super::personal_bests::Recall;
use super::{Rows, Tile};
use crate::Settings;
use crate::stream::Stream;
use crate::vector::{Pack, TILE_PACKS, Vector, square_distances};
use fearless_simd::prelude::*;

/// The coefficients of the rule.
#[derive(Clone, Copy)]
pub(super) struct Rule {
    /// 1 − γΔt.
    inertia: f64,
    /// λΔt.
    pull: f64,
    /// σ√Δt.
    diffusion: f64,
    sigma0: f64,
    dt: f64,
    isotropic: bool,
    recall: Option<Recall>,
}

impl Rule {
    pub fn new(settings: &Settings) -> Self {
        Self {
            inertia: 1.0 - settings.gamma * settings.dt,
            pull: settings.lambda * settings.dt,
            diffusion: settings.sigma * settings.dt.sqrt(),
            sigma0: settings.sigma0,
            dt: settings.dt,
            isotropic: settings.is_isotropic(),
            recall: Recall::new(settings),
        }
    }

    #[inline(always)]
    pub fn step<S: Simd>(
        &self,
        simd: S,
        attractor: &[f64],
        tile: &mut Tile<'_>,
        stream: &mut Stream,
        rows: &mut Rows,
    ) {
        let width = tile.width;
        if self.isotropic {
            let amplitudes = &mut rows.amplitudes[..width];
            square_distances(simd, tile.x, attractor, amplitudes);
            for square in amplitudes {
                square.set(self.amplitude(square.get(simd).sqrt()));
            }
        }
        // Normals come in pairs of packs. A narrow tile draws those of several coordinates at once,
        // unless the recall draws its own in between.
        let stride = width.next_multiple_of(2);
        let mut unused = 0..0;
        for (k, &m) in attractor.iter().enumerate() {
            tile.fetch_ahead(k);
            if unused.is_empty() {
                let room = if self.recall.is_some() {
                    1
                } else {
                    TILE_PACKS / stride
                };
                unused = 0..stride * room.min(attractor.len() - k);
                rows.tape
                    .normals(simd, stream, &mut rows.random, unused.end);
            }
            if let Some(recall) = self.recall {
                recall.fill(simd, k, tile, stream, rows);
            }
            let normals = &rows.random[unused.start..][..width];
            unused.start += stride;
            self.move_row(simd, m, tile.rows(k), normals, rows);
        }
    }

    /// Moves one coordinate, in which the attractor is `m`.
    #[inline(always)]
    fn move_row<S: Simd>(
        self,
        simd: S,
        m: f64,
        (x, v): (&mut [Pack], &mut [Pack]),
        normals: &[Pack],
        rows: &Rows,
    ) {
        for (j, normal) in normals.iter().enumerate() {
            let gap = -x[j].get(simd) + m;
            let amplitude = if self.isotropic {
                rows.amplitudes[j].get(simd)
            } else {
                self.amplitude(gap.abs())
            };
            let noise = amplitude * normal.get(simd);
            let mut velocity = v[j].get(simd) * self.inertia + gap * self.pull + noise;
            if self.recall.is_some() {
                velocity += rows.recall[j].get(simd);
            }
            v[j].set(velocity);
            x[j].add(velocity * self.dt);
        }
    }

    /// σ√Δt·(σ₀ + |m − X|).
    #[inline(always)]
    fn amplitude<S: Simd>(self, distance: Vector<S>) -> Vector<S> {
        (distance + self.sigma0) * self.diffusion
    }
}
