//! One direction of the grid, and how a mass is laid on its nodes.
//!
//! Masses on nodes stand for a law in that Σ massₖ·f(yₖ) is its expectation of a smooth f. Some may
//! be slightly negative.

use super::lattice::{Lattice, STENCIL};
use crate::vector::math::Exponential;
use crate::vector::{LANES, Vector};
use fearless_simd::prelude::*;
use std::array::from_fn;
use std::f64::consts::{LN_2, TAU};
use std::ops::Range;
use std::sync::LazyLock;

/// A Gaussian with a mass.
#[derive(Debug, Clone, Copy)]
pub(super) struct Bell {
    pub centre: f64,
    pub std: f64,
    pub mass: f64,
    /// Its tails are followed until they have fallen by e^(−depth).
    pub depth: f64,
}

impl Bell {
    /// The depth at which a bell of this `mass` falls below the `floor`, to within ln 2.
    #[inline(always)]
    pub fn depth(mass: f64, floor: f64) -> f64 {
        let exponent = |x: f64| (x.abs().to_bits() >> 52) as f64;
        (exponent(mass) - exponent(floor) + 1.0) * LN_2
    }

    /// Where it is followed. That holds the outer points of a narrow one too.
    #[inline(always)]
    pub fn span(&self) -> Range<f64> {
        let reach = self.std * (2.0 * self.depth).max(6.0).sqrt();
        self.centre - reach..self.centre + reach
    }

    #[inline(always)]
    pub fn shifted(self, by: f64) -> Self {
        Self {
            centre: self.centre + by,
            ..self
        }
    }
}

/// A stretch of a [`Lattice`], in whole vectors.
pub(super) struct Axis {
    pub lattice: Lattice,
    /// The k of the first node.
    pub first: i64,
    pub nodes: Vec<f64>,
    widths: Vec<f64>,
    /// The stencil that begins at each node.
    stencils: Vec<Stencil>,
}

/// What Lagrange's polynomials on [`STENCIL`] nodes need beside the nodes.
#[derive(Clone, Copy)]
struct Stencil {
    /// Brings the gaps near 1, so that their products stay in range.
    unit: f64,
    /// The reciprocals of the polynomials' denominators.
    factors: [f64; STENCIL],
}

impl Stencil {
    fn new(nodes: &[f64; STENCIL]) -> Self {
        let unit = 1.0 / (nodes[STENCIL / 2] - nodes[STENCIL / 2 - 1]);
        let factors = from_fn(|k| 1.0 / other_gaps(nodes, nodes[k], unit)[k]);
        Self { unit, factors }
    }

    /// The value at `y` of each node's polynomial.
    #[inline(always)]
    fn weights(&self, nodes: &[f64; STENCIL], y: f64) -> [f64; STENCIL] {
        times(other_gaps(nodes, y, self.unit), self.factors)
    }
}

/// Lagrange's weights at `share` of the way between the middle two of evenly spaced nodes.
#[inline(always)]
pub(super) fn even_weights(share: f64) -> [f64; STENCIL] {
    const NODES: [f64; STENCIL] = [-3.0, -2.0, -1.0, 0.0, 1.0, 2.0, 3.0, 4.0];
    static EVEN: LazyLock<Stencil> = LazyLock::new(|| Stencil::new(&NODES));
    EVEN.weights(&NODES, share)
}

/// For each node, the product of y's gaps from all the others: from its partner, from the other
/// pair of its half, and from the other half.
#[inline(always)]
fn other_gaps(nodes: &[f64; STENCIL], y: f64, unit: f64) -> [f64; STENCIL] {
    let mut gaps = *nodes;
    for gap in &mut gaps {
        *gap = (y - *gap) * unit;
    }
    let [a, b, c, d, e, f, g, h] = gaps;
    let (ab, cd, ef, gh) = (a * b, c * d, e * f, g * h);
    let (left, right) = (ab * cd, ef * gh);
    let others = [cd * right, ab * right, gh * left, ef * left];
    let [p, q, r, s] = others;
    times([b, a, d, c, f, e, h, g], [p, p, q, q, r, r, s, s])
}

#[inline(always)]
fn times(mut left: [f64; STENCIL], right: [f64; STENCIL]) -> [f64; STENCIL] {
    for k in 0..STENCIL {
        left[k] *= right[k];
    }
    left
}

impl Axis {
    /// It leaves room for a stencil at each end of `span`.
    pub fn new(lattice: Lattice, span: &Range<f64>) -> Self {
        let margin = STENCIL as i64 / 2;
        let first = lattice.index(span.start).floor() as i64 - margin;
        let last = lattice.index(span.end).ceil() as i64 + margin;
        let count = ((last - first + 1) as usize).next_multiple_of(LANES);
        let nodes: Vec<f64> = (first..).take(count).map(|k| lattice.node(k)).collect();
        let stencils = (0..=count - STENCIL).map(|k| Stencil::new(window(&nodes, k)));
        Self {
            lattice,
            first,
            widths: nodes.iter().map(|&y| lattice.width(y)).collect(),
            stencils: stencils.collect(),
            nodes,
        }
    }

    /// A brush that adds to `masses`, which has an entry for each node.
    #[inline(always)]
    pub fn brush<'a>(&'a self, masses: &'a mut [f64]) -> Brush<'a> {
        Brush {
            axis: self,
            masses,
            below: self.nodes.len() / 2,
            work: 0,
        }
    }
}

#[inline(always)]
fn window(numbers: &[f64], first: usize) -> &[f64; STENCIL] {
    numbers[first..].first_chunk().expect("a whole stencil")
}

/// Lays masses on an axis. It is quickest if each lies near the one before.
pub(super) struct Brush<'a> {
    axis: &'a Axis,
    masses: &'a mut [f64],
    /// The node at or below the last place.
    below: usize,
    /// How many vectors it has added.
    pub work: usize,
}

impl Brush<'_> {
    #[inline(always)]
    fn seek(&mut self, y: f64) {
        let nodes = &self.axis.nodes;
        while self.below > STENCIL / 2 - 1 && y < nodes[self.below] {
            self.below -= 1;
        }
        while self.below + STENCIL / 2 + 1 < nodes.len() && y >= nodes[self.below + 1] {
            self.below += 1;
        }
    }

    #[inline(always)]
    fn add<S: Simd>(&mut self, first: usize, masses: Vector<S>) {
        let place = &mut self.masses[first..][..LANES];
        (Vector::from_slice(masses.simd, place) + masses).store_slice(place);
        self.work += 1;
    }

    /// The first node of the stencil around the last place.
    #[inline(always)]
    fn first(&self) -> usize {
        self.below + 1 - STENCIL / 2
    }

    /// The shares of that stencil's nodes in a unit mass at `y`.
    #[inline(always)]
    fn shares<S: Simd>(&self, simd: S, y: f64) -> Vector<S> {
        let nodes = window(&self.axis.nodes, self.first());
        Vector::load_array(simd, self.axis.stencils[self.first()].weights(nodes, y))
    }

    /// Shares a point mass among its neighbours so that its moments are kept, up to the seventh.
    #[inline(always)]
    pub fn point<S: Simd>(&mut self, simd: S, y: f64, mass: f64) {
        self.seek(y);
        self.add(self.first(), self.shares(simd, y) * mass);
    }

    /// Whether a bell's `std` is at least the gap between the nodes at its `centre`. Sampling it on
    /// them is then the trapezoid rule, with an error below 2·exp(−2π²) = 5·10⁻⁹.
    #[inline(always)]
    pub fn resolves(&mut self, centre: f64, std: f64) -> bool {
        self.seek(centre);
        let widths = &self.axis.widths;
        std >= widths[self.below].max(widths[self.below + 1])
    }

    /// Samples a bell that the nodes resolve. A narrower one becomes the four points of Gauss and
    /// Hermite, which keep as many moments as a stencil does. Fewer would leave an error that does
    /// not fall with the spacing, and that no comparison of grids could show.
    #[inline(always)]
    pub fn bell<S: Simd>(&mut self, simd: S, bell: Bell) {
        if self.resolves(bell.centre, bell.std) {
            return self.sample(simd, bell);
        }
        let mut shares = Vector::splat(simd, 0.0);
        for root in [-6f64.sqrt(), 6f64.sqrt()] {
            let side = (3.0 + root).sqrt() * bell.std;
            let pair =
                self.shares(simd, bell.centre - side) + self.shares(simd, bell.centre + side);
            shares += pair * ((3.0 - root) / 12.0);
        }
        self.add(self.first(), shares * bell.mass);
    }

    #[inline(always)]
    fn sample<S: Simd>(&mut self, simd: S, bell: Bell) {
        /// Lanes far beyond its span are held this much deeper, clear of slow subnormal numbers.
        const OVERSHOOT: f64 = 20.0;
        let Axis { nodes, widths, .. } = self.axis;
        let span = bell.span();
        let per_std = 1.0 / bell.std;
        let height = bell.mass * per_std * (1.0 / TAU.sqrt());
        let mut first = self.below / LANES * LANES;
        while first > 0 && nodes[first - 1] > span.start {
            first -= LANES;
        }
        while first < nodes.len() && nodes[first] < span.end {
            let z = (Vector::load_array_ref(simd, window(nodes, first)) - bell.centre) * per_std;
            let exponent = (z * z * -0.5).max(-bell.depth - OVERSHOOT);
            let scale = Vector::load_array_ref(simd, window(widths, first)) * height;
            self.add(first, Exponential::of(exponent).finish() * scale);
            first += LANES;
        }
    }
}

/// The `masses` with the sum 1. What a step drops or adds would otherwise pile up along a path.
pub(super) fn normalized(mut masses: Vec<f64>) -> Vec<f64> {
    let factor = 1.0 / masses.iter().sum::<f64>();
    masses.iter_mut().for_each(|mass| *mass *= factor);
    masses
}
