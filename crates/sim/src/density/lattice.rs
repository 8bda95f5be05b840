//! Where the nodes of a grid lie.

use crate::vector::LANES;
use std::ops::Range;

/// A point mass is shared among this many nodes, half of them on each side.
pub(super) const STENCIL: usize = LANES;

/// The nodes yₖ = c·sinh(kh), for all whole k. They are evenly spaced within the core c of the
/// origin, and geometrically beyond it, so that a few hundred follow a law and its heavy tails.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Lattice {
    /// c.
    pub core: f64,
    /// h. Errors fall as h² or faster, and as h³ where the nodes resolve the noise.
    pub spacing: f64,
}

impl Lattice {
    pub fn node(self, k: i64) -> f64 {
        self.core * libm::sinh(k as f64 * self.spacing)
    }

    /// The inverse of [`node`](Self::node).
    pub fn index(self, y: f64) -> f64 {
        libm::asinh(y / self.core) / self.spacing
    }

    /// The distance between the nodes near `y`.
    pub fn width(self, y: f64) -> f64 {
        self.spacing * (self.core * self.core + y * y).sqrt()
    }

    /// `span` with the nodes that a point mass in it may be shared among.
    pub fn widen(self, span: &Range<f64>) -> Range<f64> {
        let margin = STENCIL as i64 / 2;
        let first = self.index(span.start).floor() as i64 - margin;
        self.node(first)..self.node(self.index(span.end).ceil() as i64 + margin)
    }

    /// About how many nodes an axis over `span` has.
    pub fn count(self, span: &Range<f64>) -> f64 {
        self.index(span.end) - self.index(span.start) + (STENCIL + LANES) as f64
    }

    /// The ends of `span`, and the nodes between them.
    pub fn cuts(self, span: &Range<f64>) -> Vec<f64> {
        let first = self.index(span.start).floor() as i64 + 1;
        let inner = (first..self.index(span.end).ceil() as i64).map(|k| self.node(k));
        let inner = inner.filter(|&y| span.start < y && y < span.end);
        let cuts = std::iter::once(span.start).chain(inner);
        cuts.chain([span.end]).collect()
    }
}

/// The places and weights of Gauss and Legendre's rule on each interval between the `cuts`. It is
/// exact for polynomials of degree seven.
pub(super) fn gauss_legendre(cuts: &[f64]) -> impl Iterator<Item = (f64, f64)> {
    const RULE: [(f64, f64); 4] = [
        (0.06943184420297371, 0.17392742256872692),
        (0.33000947820757187, 0.32607257743127305),
        (0.6699905217924281, 0.32607257743127305),
        (0.9305681557970263, 0.17392742256872692),
    ];
    cuts.windows(2).flat_map(|ends| {
        let length = ends[1] - ends[0];
        RULE.map(|(place, weight)| (ends[0] + place * length, weight * length))
    })
}
