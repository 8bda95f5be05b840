//! Eight numbers at a time, on the best instruction set that the processor has.
//!
//! The width is eight on every instruction set, sums are taken in a fixed order, and no operation
//! is fused or approximate. That is why all of them give the same bits. Functions that take a
//! `simd` token are `#[inline(always)]`, so that they are compiled for the instruction set of the
//! `dispatch!` that calls them.
//!
//! By `perf`, these loops take most of a simulation's time: the move with its normals, the objective
//! and the weights. They are bound by arithmetic, not by memory or latency. Fused multiply-adds would
//! gain about a quarter in the cosine loop, but a processor without them would have to emulate them to
//! give the same bits. Single-precision normals would be quicker too, and we keep double precision.

pub(crate) mod math;
pub(crate) mod order;

use crate::Error;
pub(crate) use fearless_simd::prelude::*;
pub(crate) use fearless_simd::{Level, dispatch, f64x8 as Vector};
use fearless_simd::{mask64x8, u64x8};
use std::sync::LazyLock;

pub(crate) const LANES: usize = 8;
/// The packs in one row of a full tile. A tile of 128 particles stays in the first-level cache.
pub(crate) const TILE_PACKS: usize = 16;
pub(crate) const TILE: usize = TILE_PACKS * LANES;

/// One number of each of eight particles, in memory.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[repr(align(64))]
pub struct Pack(pub(crate) [f64; LANES]);

/// One number of each particle of a tile.
pub(crate) type Row = [Pack; TILE_PACKS];

impl Pack {
    #[inline(always)]
    pub(crate) fn splat(value: f64) -> Self {
        Self([value; LANES])
    }

    #[inline(always)]
    pub(crate) fn get<S: Simd>(&self, simd: S) -> Vector<S> {
        Vector::load_array_ref(simd, &self.0)
    }

    #[inline(always)]
    pub(crate) fn set<S: Simd>(&mut self, value: Vector<S>) {
        value.store_array(&mut self.0);
    }

    #[inline(always)]
    pub(crate) fn add<S: Simd>(&mut self, value: Vector<S>) {
        self.set(self.get(value.simd) + value);
    }

    /// Sets the lanes after the first `kept` to `value`.
    #[inline(always)]
    pub(crate) fn pad<S: Simd>(&mut self, simd: S, kept: usize, value: f64) {
        let padding = Vector::splat(simd, value).to_bits() & !first_lanes(simd, kept);
        let numbers = self.get(simd).to_bits() & first_lanes(simd, kept);
        self.set(Vector::from_bits(numbers | padding));
    }

    #[inline(always)]
    pub(crate) fn sum(&self) -> f64 {
        let [a, b, c, d, e, f, g, h] = self.0;
        ((a + e) + (c + g)) + ((b + f) + (d + h))
    }
}

/// Rows for what is computed along the way, kept so that no step has to allocate or clear them.
#[derive(Default)]
pub struct Spare(Vec<Pack>);

impl Spare {
    /// This many packs, which hold anything.
    #[inline(always)]
    pub(crate) fn packs(&mut self, count: usize) -> &mut [Pack] {
        if self.0.len() < count {
            self.0.resize(count, Pack::default());
        }
        &mut self.0[..count]
    }
}

/// All bits are set in the lanes before the `count`-th, and none in the others. With a comparison
/// in place of the table, the compiler would make masked stores, which are slow on AMD's AVX2.
#[inline(always)]
fn first_lanes<S: Simd>(simd: S, count: usize) -> u64x8<S> {
    static TABLE: [[u64; LANES]; 2] = [[u64::MAX; LANES], [0; LANES]];
    u64x8::from_slice(simd, &TABLE.as_flattened()[LANES - count..][..LANES])
}

/// Sets the lanes of `row` after the first `particles` to `value`.
#[inline(always)]
pub(crate) fn pad<S: Simd>(simd: S, row: &mut [Pack], particles: usize, value: f64) {
    if let Some(last) = row.get_mut(particles / LANES) {
        last.pad(simd, particles % LANES, value);
    }
}

/// `numbers` with 0 in the lanes after the first `particles`.
#[inline(always)]
pub(crate) fn without_padding<S: Simd>(numbers: Vector<S>, particles: usize) -> Vector<S> {
    Vector::from_bits(numbers.to_bits() & first_lanes(numbers.simd, particles.min(LANES)))
}

/// How many lanes are true.
#[inline(always)]
pub(crate) fn count<S: Simd>(mask: mask64x8<S>) -> usize {
    mask.to_bitmask().count_ones() as usize
}

/// The square distance from `centre` of each of the `points`. These are stored coordinate by
/// coordinate, in rows as long as `squares`.
#[inline(always)]
pub(crate) fn square_distances<S: Simd>(
    simd: S,
    points: &[Pack],
    centre: &[f64],
    squares: &mut [Pack],
) {
    let width = squares.len();
    for (j, square) in squares.iter_mut().enumerate() {
        let mut sum = Vector::splat(simd, 0.0);
        for (k, &centre) in centre.iter().enumerate() {
            let gap = points[k * width + j].get(simd) - centre;
            sum += gap * gap;
        }
        square.set(sum);
    }
}

/// The same from a partner for each point. There may be further rows after the `partners`.
#[inline(always)]
pub(crate) fn square_gaps<S: Simd>(
    simd: S,
    points: &[Pack],
    partners: &[Pack],
    squares: &mut [Pack],
) {
    let width = squares.len();
    for (j, square) in squares.iter_mut().enumerate() {
        let mut sum = Vector::splat(simd, 0.0);
        for at in (j..points.len()).step_by(width) {
            let gap = points[at].get(simd) - partners[at].get(simd);
            sum += gap * gap;
        }
        square.set(sum);
    }
}

/// The numbers of `row`, one by one.
#[inline]
pub(crate) fn lanes(row: &[Pack]) -> impl Iterator<Item = f64> {
    row.iter().flat_map(|pack| pack.0)
}

/// Fills the lanes of `row` in order, as far as there are `numbers`.
pub(crate) fn pack_into(row: &mut [Pack], mut numbers: impl Iterator<Item = f64>) {
    for pack in row {
        for (lane, number) in pack.0.iter_mut().zip(&mut numbers) {
            *lane = number;
        }
    }
}

/// The best instruction set under the cap `SWARMLAB_SIMD`.
pub(crate) fn level() -> Result<Level, Error> {
    static LEVEL: LazyLock<Result<Level, Error>> =
        LazyLock::new(|| capped(&std::env::var("SWARMLAB_SIMD").unwrap_or_default()));
    LEVEL.clone()
}

pub(crate) fn capped(cap: &str) -> Result<Level, Error> {
    let best = Level::new();
    match cap.trim().to_ascii_lowercase().as_str() {
        "baseline" => Ok(Level::baseline()),
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        "avx2" => Ok(best.as_avx2().map_or(best, Level::Avx2)),
        #[cfg(not(any(target_arch = "x86", target_arch = "x86_64")))]
        "avx2" => Ok(best),
        "avx512" | "" => Ok(best),
        _ => Err(Error::Setting {
            name: "SWARMLAB_SIMD",
            value: cap.into(),
            expected: "baseline, avx2 or avx512".into(),
        }),
    }
}
