//! The law of (X − m, U) as masses on a grid.

use super::axis::{Axis, normalized};
use super::lattice::{Lattice, gauss_legendre};
use super::profile::{Profile, Shape};

#[derive(Debug, Clone, PartialEq)]
pub(super) struct Plane {
    /// The consensus point, from which the `offsets` count.
    pub origin: f64,
    pub offsets: Vec<f64>,
    /// |X − m| at each of the offsets. At the node on m it is a sixth of the spacing, which takes
    /// the term in h² out of the trapezoid rule's error at that kink.
    pub distances: Vec<f64>,
    pub moves: Vec<f64>,
    /// For each of the moves, the mass at each of the offsets.
    pub masses: Vec<f64>,
    /// Each move is in truth Gaussian, with this standard deviation. Only a start has one.
    pub blur: f64,
}

impl Plane {
    /// A start, followed down to e^(−depth). Its nodes resolve both the start itself and the
    /// `lattice` around the consensus point `m`, and its masses are positive.
    pub fn start(profile: &Profile, blur: f64, m: f64, lattice: Lattice, depth: f64) -> Self {
        let Profile { origin, shape } = profile;
        let shift = origin - m;
        let support = shape.support(depth);
        let mut cuts = shape.lattice(lattice.spacing).cuts(&support);
        let near_m = lattice.cuts(&(support.start + shift..support.end + shift));
        cuts.extend(near_m.iter().map(|offset| offset - shift));
        cuts.sort_by(f64::total_cmp);
        let node = |(y, weight): (f64, f64)| (y + shift, weight * shape.density(y).value());
        let (offsets, masses): (Vec<f64>, _) = match shape {
            Shape::Point => (vec![shift], vec![1.0]),
            _ => gauss_legendre(&cuts).map(node).unzip(),
        };
        Self {
            origin: m,
            distances: offsets.iter().map(|offset| offset.abs()).collect(),
            offsets,
            moves: vec![0.0],
            masses,
            blur,
        }
    }

    /// The `masses` at these `offsets` and `moves`, around the consensus point `m`.
    pub fn on(offsets: Axis, moves: Vec<f64>, m: f64, masses: Vec<f64>) -> Self {
        let at_kink = offsets.lattice.width(0.0) / 6.0;
        let distance = |offset: &f64| offset.abs().max(at_kink);
        Self {
            origin: m,
            distances: offsets.nodes.iter().map(distance).collect(),
            offsets: offsets.nodes,
            moves,
            masses: normalized(masses),
            blur: 0.0,
        }
    }

    /// Each move with its masses.
    pub fn columns(&self) -> impl Iterator<Item = (f64, &[f64])> {
        let masses = self.masses.chunks(self.offsets.len());
        self.moves.iter().copied().zip(masses)
    }

    /// E|X − m|.
    pub fn distance(&self) -> f64 {
        let terms = self
            .columns()
            .flat_map(|(_, all)| all.iter().zip(&self.distances));
        terms.map(|(mass, distance)| mass * distance).sum()
    }
}
