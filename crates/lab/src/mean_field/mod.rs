//! The mean field (1.7): its solved law, and how swarms approach it.

pub mod couple;
pub(crate) mod density;
mod proxy;
mod reference;
mod start;
mod symmetry;
mod system;
mod trials;

pub use reference::Reference;
pub(crate) use system::{MeanField, better_than_proxy};

/// A swarm follows its mean field from this many times N* on. About so many particles then carry
/// weight, and the central limit theorem is off by about the inverse.
const WELL_ABOVE: f64 = 10.0;
/// From this effective sample size on, the standard error of a consensus point is at most a tenth of
/// the weighted spread, and the size itself is known to about a tenth.
pub(crate) const TRUSTED_SIZE: f64 = 100.0;
/// Where the solver misses its tolerance, a number is still given unless its error is above this: about
/// when it has no right digit left.
const SPOILT: f64 = 0.1;
/// Rounding leaves a consensus point, a swarm's or the solver's, right to about this share of itself.
const ROUNDING: f64 = 1e-12;
/// The solver's tolerance where the path itself is not wanted.
const ROUGH: f64 = 0.02;
/// What a summary says of a caller's function.
const SAMPLED: &str = "a function can only be sampled, so a narrow or distant well can go unseen, \
                       unless it is the declared minimizer";
/// An N* that is too large for floats counts as at least this.
const BEYOND_FLOATS: f64 = 1e300;
