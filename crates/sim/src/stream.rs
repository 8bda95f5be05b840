//! Random numbers: eight xoshiro256++ generators side by side, and Box–Muller normals from them.
//! A normal's angle is accurate to 10⁻¹³, and it reaches 8.5 standard deviations.

use crate::Error;
use crate::vector::math::{Logarithm, ONE_BITS, flip_sign, quarter_turn};
use crate::vector::{LANES, Pack, Row, TILE, TILE_PACKS, Vector, dispatch, level};
use fearless_simd::{prelude::*, u64x8};
use rand::{Rng, SeedableRng, rngs::ChaCha8Rng};

/// Whose random numbers these are.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Owner {
    /// The run of this index.
    Run(u64),
    /// A mean-field proxy, which is independent of every run.
    Proxy,
    /// The replicate of this index in a measurement of growth.
    Growth(u64),
}

/// The random numbers of one chunk of one swarm.
#[derive(Debug, Clone, PartialEq)]
#[repr(align(64))]
pub(crate) struct Stream([[u64; LANES]; 4]);

impl Stream {
    /// The seed, the owner and the chunk together are the key of a cipher that fills the state, so
    /// streams are unrelated however alike their keys are.
    pub fn new(seed: u64, owner: Owner, chunk: usize) -> Self {
        Self::keyed(seed, owner, chunk as u64)
    }

    /// A second stream of the same chunk.
    pub fn second(seed: u64, owner: Owner, chunk: usize) -> Self {
        Self::keyed(seed, owner, !(chunk as u64))
    }

    fn keyed(seed: u64, owner: Owner, part: u64) -> Self {
        let (kind, index) = match owner {
            Owner::Run(index) => (0, index),
            Owner::Proxy => (1, 0),
            Owner::Growth(index) => (2, index),
        };
        let key = [seed, kind, index, part].map(u64::to_le_bytes);
        let mut cipher = ChaCha8Rng::from_seed(std::array::from_fn(|byte| key[byte / 8][byte % 8]));
        let mut state = [[0; LANES]; 4];
        for word in state.as_flattened_mut() {
            *word = cipher.next_u64();
        }
        Self(state)
    }

    /// Fills the first `packs` of `row` with numbers that are uniform on [0, 1), in steps of 2⁻⁵².
    #[inline(always)]
    pub fn uniforms<S: Simd>(&mut self, simd: S, row: &mut Row, packs: usize) {
        let mut state = self.load(simd);
        for pack in &mut row[..packs] {
            pack.set(one_to_two(next(&mut state)) - 1.0);
        }
        self.store(state);
    }

    /// Fills at least the first `packs` of `row` with standard normals. They reach 8.5 standard
    /// deviations.
    ///
    /// It has several callers, and is compiled once for all of them.
    #[inline(never)]
    pub fn normals<S: Simd>(&mut self, simd: S, row: &mut Row, packs: usize) {
        let row = &mut row[..packs.next_multiple_of(2)];
        simd.vectorize(
            #[inline(always)]
            || {
                let mut state = self.load(simd);
                for pack in row.iter_mut() {
                    pack.set(Vector::from_bits(next(&mut state)));
                }
                self.store(state);
                box_muller(simd, row.as_chunks_mut().0);
            },
        );
    }

    #[inline(always)]
    fn load<S: Simd>(&self, simd: S) -> [u64x8<S>; 4] {
        let [a, b, c, d] = self.0;
        [
            a.simd_into(simd),
            b.simd_into(simd),
            c.simd_into(simd),
            d.simd_into(simd),
        ]
    }

    #[inline(always)]
    fn store<S: Simd>(&mut self, [a, b, c, d]: [u64x8<S>; 4]) {
        self.0 = [a.to_array(), b.to_array(), c.to_array(), d.to_array()];
    }
}

/// Turns pairs of random bits into pairs of normals. The first gives the radius, and the second the
/// angle. Three short loops are quicker than one long one.
#[inline(always)]
fn box_muller<S: Simd>(simd: S, pairs: &mut [[Pack; 2]]) {
    let mut coarse = [Pack::default(); TILE_PACKS / 2];
    for ([first, _], coarse) in pairs.iter_mut().zip(&mut coarse) {
        let logarithm = Logarithm::of(-one_to_two(first.get(simd).to_bits()) + 2.0);
        first.set(logarithm.ratio);
        coarse.set(logarithm.coarse);
    }
    for ([first, _], coarse) in pairs.iter_mut().zip(&coarse) {
        let logarithm = Logarithm {
            ratio: first.get(simd),
            coarse: coarse.get(simd),
        };
        first.set(logarithm.finish());
    }
    for [first, second] in pairs {
        // Sum and difference turn the angle by 45° into the first quadrant, and supply the radius's
        // factor √2. The two lowest bits then choose the quadrant.
        let radius = (-first.get(simd)).sqrt();
        let bits = second.get(simd).to_bits();
        let (sine, cosine) = quarter_turn(one_to_two(bits) - 1.5);
        first.set(flip_sign(cosine + sine, bits) * radius);
        second.set(flip_sign(cosine - sine, bits >> 1) * radius);
    }
}

/// One step of xoshiro256++ (Blackman and Vigna) in each lane.
#[inline(always)]
fn next<S: Simd>(state: &mut [u64x8<S>; 4]) -> u64x8<S> {
    let [a, b, c, d] = *state;
    *state = [a ^ d ^ b, b ^ c ^ a, c ^ a ^ (b << 17), rotate(d ^ b, 45)];
    rotate(a + d, 23) + a
}

#[inline(always)]
fn rotate<S: Simd>(bits: u64x8<S>, by: u32) -> u64x8<S> {
    (bits << by) | (bits >> (64 - by))
}

/// The high 52 bits, as a number in [1, 2).
#[inline(always)]
fn one_to_two<S: Simd>(bits: u64x8<S>) -> Vector<S> {
    Vector::from_bits((bits >> 12) | ONE_BITS)
}

/// Draws `count` normals, in whole tiles, and returns the last. Benchmarks use it as the floor of a
/// step's cost.
pub fn draw_normals(seed: u64, count: usize) -> Result<f64, Error> {
    let mut stream = Stream::new(seed, Owner::Proxy, 0);
    let mut row = Row::default();
    dispatch!(level()?, simd => for _ in 0..count.div_ceil(TILE) {
        stream.normals(simd, std::hint::black_box(&mut row), TILE_PACKS);
    });
    Ok(row[TILE_PACKS - 1].0[LANES - 1])
}

#[cfg(test)]
pub(crate) mod tests;
