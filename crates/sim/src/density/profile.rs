//! The law of one coordinate's position at one step.

use super::axis::{Axis, even_weights, normalized};
use super::lattice::{Lattice, STENCIL, gauss_legendre};
use std::f64::consts::{SQRT_2, TAU};
use std::ops::Range;

/// The law of one coordinate's position at one step.
#[derive(Debug, Clone, PartialEq)]
pub struct Profile {
    /// The shape is that of X − `origin`, so that a narrow law far from 0 keeps its digits.
    pub(super) origin: f64,
    pub(super) shape: Shape,
}

#[derive(Debug, Clone, PartialEq)]
pub(super) enum Shape {
    Point,
    Gaussian {
        std: f64,
    },
    Uniform {
        half_width: f64,
    },
    /// Masses on the nodes from k = `first` on. They are interpolated in k.
    Nodes {
        lattice: Lattice,
        first: i64,
        masses: Vec<f64>,
    },
}

impl Profile {
    /// The density at `x`. A law that is a single point has none, and gives 0.
    pub fn at(&self, x: f64) -> f64 {
        self.shape.density(x - self.origin).value().max(0.0)
    }

    /// The probability of the interval from `low` to `high`.
    pub fn mass(&self, low: f64, high: f64) -> f64 {
        let mass = self.shape.mass(low - self.origin..high - self.origin);
        mass.clamp(0.0, 1.0)
    }

    /// Rising places that cover the law, and are close where its density changes quickly.
    pub fn nodes(&self) -> Vec<f64> {
        /// A Gaussian is shown down to 10⁻¹⁰ of its peak.
        const DEPTH: f64 = 23.0;
        const START_SPACING: f64 = 0.05;
        let lattice = self.shape.lattice(START_SPACING);
        let cuts = lattice.cuts(&self.shape.support(DEPTH));
        let mut nodes: Vec<f64> = cuts.iter().map(|y| self.origin + y).collect();
        nodes.dedup();
        nodes
    }
}

/// A density as sign·exp(log), since the weights may pick out a tail that no float holds.
#[derive(Debug, Clone, Copy)]
pub(super) struct LogDensity {
    pub sign: f64,
    pub log: f64,
}

impl LogDensity {
    fn of(density: f64) -> Self {
        Self {
            sign: density.signum(),
            log: libm::log(density.abs()),
        }
    }

    pub fn value(self) -> f64 {
        self.sign * libm::exp(self.log)
    }
}

impl Shape {
    pub fn on(axis: &Axis, masses: Vec<f64>) -> Self {
        Self::Nodes {
            lattice: axis.lattice,
            first: axis.first,
            masses: normalized(masses),
        }
    }

    /// The variance of a start. That of a later step is in its [`Spread`](super::chain::Spread).
    pub fn variance(&self) -> f64 {
        match *self {
            Self::Point => 0.0,
            Self::Gaussian { std } => std * std,
            Self::Uniform { half_width } => half_width * half_width / 3.0,
            Self::Nodes { .. } => f64::NAN,
        }
    }

    pub fn density(&self, y: f64) -> LogDensity {
        match *self {
            Self::Gaussian { std } => LogDensity {
                sign: 1.0,
                log: -0.5 * (y / std).powi(2) - libm::log(std * TAU.sqrt()),
            },
            Self::Uniform { half_width } if y.abs() <= half_width => {
                LogDensity::of(0.5 / half_width)
            }
            Self::Uniform { .. } | Self::Point => LogDensity::of(0.0),
            Self::Nodes {
                lattice,
                first,
                ref masses,
            } => {
                let mass = interpolate(masses, lattice.index(y) - first as f64);
                LogDensity::of(mass / lattice.width(y))
            }
        }
    }

    fn mass(&self, span: Range<f64>) -> f64 {
        match *self {
            Self::Point => f64::from(span.start <= 0.0 && 0.0 <= span.end),
            Self::Gaussian { std } => {
                // Mirrored into the upper tail, where erfc keeps its digits.
                let side = (span.start + span.end).signum() / (std * SQRT_2);
                0.5 * (libm::erfc(span.start * side) - libm::erfc(span.end * side)).abs()
            }
            Self::Uniform { half_width } => {
                (span.end.min(half_width) - span.start.max(-half_width)) / (2.0 * half_width)
            }
            Self::Nodes {
                lattice,
                first,
                ref masses,
            } => {
                let place = |y| (lattice.index(y) - first as f64).clamp(0.0, masses.len() as f64);
                let (low, high) = (place(span.start), place(span.end));
                let inner = (low as usize + 1..high.ceil() as usize).map(|k| k as f64);
                let cuts: Vec<f64> = std::iter::once(low).chain(inner).chain([high]).collect();
                let terms =
                    gauss_legendre(&cuts).map(|(k, weight)| weight * interpolate(masses, k));
                terms.sum()
            }
        }
    }

    /// Where it lies. A Gaussian is followed until it has fallen by e^(−depth).
    pub fn support(&self, depth: f64) -> Range<f64> {
        let around = |reach: f64| -reach..reach;
        match *self {
            Self::Point => around(0.0),
            Self::Gaussian { std } => around(std * (2.0 * depth).sqrt()),
            Self::Uniform { half_width } => around(half_width),
            Self::Nodes {
                lattice,
                first,
                ref masses,
            } => {
                let margin = STENCIL as i64 / 2;
                lattice.node(first - margin)..lattice.node(first + masses.len() as i64 + margin)
            }
        }
    }

    /// Nodes that resolve it. A start has none of its own, and gets some of this `spacing`.
    pub fn lattice(&self, spacing: f64) -> Lattice {
        match *self {
            Self::Point => Lattice { core: 1.0, spacing },
            Self::Gaussian { std: core } | Self::Uniform { half_width: core } => {
                Lattice { core, spacing }
            }
            Self::Nodes { lattice, .. } => lattice,
        }
    }
}

/// The polynomial through the `values` around `place`, which counts from the first. Beyond the
/// ends they are 0.
fn interpolate(values: &[f64], place: f64) -> f64 {
    let below = place.floor();
    let first = (below as i64).saturating_sub(STENCIL as i64 / 2 - 1);
    let term =
        |(weight, index): (f64, i64)| Some(values.get(usize::try_from(index).ok()?)? * weight);
    let weights = even_weights(place - below).into_iter();
    weights.zip(first..i64::MAX).filter_map(term).sum()
}
