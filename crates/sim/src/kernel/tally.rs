//! The sums behind the observers.

use super::{Chunk, Model, View};
use crate::vector::{LANES, Pack, Spare, Vector, count, without_padding};
use fearless_simd::prelude::*;
use linalg::Moments;
use smallvec::SmallVec;

/// A list that needs no allocation while it is short. In a small swarm, one would cost as much as
/// the sum.
type Few<T> = SmallVec<[T; 5]>;

/// A sum over particles, which is taken in each chunk and then joined.
pub(crate) trait Sum: Clone + Default + Send {
    /// Becomes the sum over this `chunk`.
    fn take<S: Simd>(&mut self, simd: S, chunk: &Chunk, model: &Model, spare: &mut Spare);

    /// Adds the particles of `other`.
    fn join(&mut self, other: &Self);
}

/// Sums over particles, with e = X − x*.
#[derive(Debug, Clone, Default)]
pub(crate) struct Tally {
    /// Σ|e|², Σ⟨e, v⟩ and Σ|v|².
    pub sums: Moments,
    /// For each radius, the particles with |e| at most that.
    pub inside: Few<usize>,
}

impl Sum for Tally {
    #[inline(always)]
    fn take<S: Simd>(&mut self, simd: S, chunk: &Chunk, model: &Model, spare: &mut Spare) {
        let mut lanes = MomentLanes::default();
        self.inside.clear();
        for index in 0..chunk.tiles() {
            let view = chunk.view(model, index);
            let squares = spare.packs(view.x.width());
            squares.fill(Pack::default());
            lanes.absorb(simd, view, &model.centre, squares);
            for (place, &radius) in model.settings.radii.iter().enumerate() {
                let count = count_within(simd, squares, view.x.particles, radius);
                match self.inside.get_mut(place) {
                    Some(so_far) => *so_far += count,
                    None => self.inside.push(count),
                }
            }
        }
        self.sums = Moments {
            ee: lanes.ee.sum(),
            ev: lanes.ev.sum(),
            vv: lanes.vv.sum(),
        };
    }

    fn join(&mut self, other: &Self) {
        self.sums.ee += other.sums.ee;
        self.sums.ev += other.sums.ev;
        self.sums.vv += other.sums.vv;
        for (count, part) in self.inside.iter_mut().zip(&other.inside) {
            *count += part;
        }
    }
}

/// The sums of a [`Tally`], lane by lane.
#[derive(Default)]
struct MomentLanes {
    ee: Pack,
    ev: Pack,
    vv: Pack,
}

impl MomentLanes {
    /// Adds a tile, whose padding rests on the `centre`, and adds each particle's |e|² to
    /// `squares`.
    #[inline(always)]
    fn absorb<S: Simd>(&mut self, simd: S, view: View<'_>, centre: &[f64], squares: &mut [Pack]) {
        let mut ee = Vector::splat(simd, 0.0);
        let mut ev = Vector::splat(simd, 0.0);
        let mut vv = Vector::splat(simd, 0.0);
        for (k, &centre) in centre.iter().enumerate() {
            let particles = view.x.row(k).iter().zip(view.v.row(k));
            for ((x, v), square) in particles.zip(squares.iter_mut()) {
                let e = x.get(simd) - centre;
                let v = v.get(simd);
                square.add(e * e);
                ev += e * v;
                vv += v * v;
            }
        }
        for square in squares.iter() {
            ee += square.get(simd);
        }
        self.ee.add(ee);
        self.ev.add(ev);
        self.vv.add(vv);
    }
}

/// How many of the `particles` lie within `radius`, given their square distances. The padding has
/// the distance 0.
#[inline(always)]
fn count_within<S: Simd>(simd: S, squares: &[Pack], particles: usize, radius: f64) -> usize {
    let mut inside = 0;
    for square in squares {
        inside += count(square.get(simd).simd_le(radius * radius));
    }
    inside.saturating_sub(squares.len() * LANES - particles)
}

/// The mean of some particles, and the sum of their square distances from it. No digit is lost far
/// from the origin.
#[derive(Debug, Clone, Default)]
pub(crate) struct Scatter {
    count: f64,
    mean: Few<f64>,
    pub squares: f64,
}

impl Sum for Scatter {
    #[inline(always)]
    fn take<S: Simd>(&mut self, simd: S, chunk: &Chunk, model: &Model, _: &mut Spare) {
        let count = chunk.particles as f64;
        self.mean.clear();
        let mut squares = Vector::splat(simd, 0.0);
        for k in 0..model.settings.dim {
            let mut sum = Vector::splat(simd, 0.0);
            for index in 0..chunk.tiles() {
                let x = chunk.view(model, index).x;
                let (full, rest) = x.row(k).split_at(x.particles / LANES);
                for pack in full {
                    sum += pack.get(simd);
                }
                if let [last] = rest {
                    sum += without_padding(last.get(simd), x.particles % LANES);
                }
            }
            let mean = Pack(sum.to_array()).sum() / count;
            for index in 0..chunk.tiles() {
                let x = chunk.view(model, index).x;
                let (full, rest) = x.row(k).split_at(x.particles / LANES);
                for pack in full {
                    let gap = pack.get(simd) - mean;
                    squares += gap * gap;
                }
                if let [last] = rest {
                    let gap = without_padding(last.get(simd) - mean, x.particles % LANES);
                    squares += gap * gap;
                }
            }
            self.mean.push(mean);
        }
        self.count = count;
        self.squares = Pack(squares.to_array()).sum();
    }

    fn join(&mut self, other: &Self) {
        let share = other.count / (self.count + other.count);
        for (mean, theirs) in self.mean.iter_mut().zip(&other.mean) {
            self.squares += (theirs - *mean).powi(2) * self.count * share;
            *mean += (theirs - *mean) * share;
        }
        self.count += other.count;
        self.squares += other.squares;
    }
}
