//! The update rule that (1.6), (1.7) and (1.8) share. With the attractor m and a step Δt:
//!
//! ```text
//! V⁺ = (1 − γΔt)·V + λΔt·(m − X) + σ√Δt·(σ₀ + |m − X|)·ξ
//! X⁺ = X + Δt·V⁺
//! ```

use super::{Scratch, Tile};
use crate::stream::Stream;
use crate::vector::Pack;
use crate::{NoiseKind, Settings};
use fearless_simd::prelude::*;

#[inline(always)]
pub(super) fn step<S: Simd>(
    simd: S,
    settings: &Settings,
    attractor: &[f64],
    tile: &mut Tile<'_>,
    stream: &mut Stream,
    scratch: &mut Scratch,
) {
    let &Settings { gamma, lambda, sigma, sigma0, dt, .. } = settings;
    let (inertia, pull, diffusion) = (1.0 - gamma * dt, lambda * dt, sigma * dt.sqrt());
    // In one dimension the two kinds of noise agree, and the square root can be saved.
    let isotropic = settings.noise == NoiseKind::Isotropic && settings.dim > 1;
    if isotropic {
        distances(simd, attractor, tile, &mut scratch.other[..tile.width]);
    }
    for (k, &m) in attractor.iter().enumerate() {
        stream.normals(simd, &mut scratch.random, tile.width);
        let (x, v) = tile.rows(k);
        for (((x, v), xi), norm) in x.iter_mut().zip(v).zip(&scratch.random).zip(&scratch.other) {
            let gap = -x.get(simd) + m;
            let distance = if isotropic { norm.get(simd) } else { gap.abs() };
            let velocity =
                v.get(simd) * inertia + gap * pull + (distance + sigma0) * diffusion * xi.get(simd);
            v.set(velocity);
            x.add(velocity * dt);
        }
    }
}

/// The Euclidean distance of each particle from the attractor.
#[inline(always)]
fn distances<S: Simd>(simd: S, attractor: &[f64], tile: &mut Tile<'_>, out: &mut [Pack]) {
    out.fill(Pack::default());
    for (k, &m) in attractor.iter().enumerate() {
        for (sum, x) in out.iter_mut().zip(tile.rows(k).0) {
            let gap = x.get(simd) - m;
            sum.add(gap * gap);
        }
    }
    for sum in out {
        sum.set(sum.get(simd).sqrt());
    }
}
