//! How hard to measure, and what that costs. Work is counted in steps of one coordinate of one
//! particle, and never in time, so a seed gives the same answer on any machine.

use sim::Settings;

/// Beside its coordinates, a step costs about as much as this many more.
pub(super) const STEP_OVERHEAD: f64 = 150.0;
/// The particles are padded to whole vectors, and each coordinate has a loop of its own. So a
/// narrower swarm takes as long as one of this many particles.
const NARROWEST: usize = 16;

/// The work of one step of one run.
pub(crate) fn step_cost(settings: &Settings) -> f64 {
    padded(settings.particles) as f64 * settings.dim as f64 + STEP_OVERHEAD
}

/// The particles that a swarm costs as much as.
pub(crate) fn padded(particles: usize) -> usize {
    particles.max(NARROWEST)
}

/// How hard to measure.
#[derive(Debug, Clone, Copy)]
pub struct Effort {
    pub(super) aim: Aim,
    /// The most work for one edge.
    pub(super) budget: f64,
}

/// When an edge is good enough.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Aim {
    /// Once it lies between two levels.
    Bracket,
    /// Once its interval reaches no farther from it than this, in the logarithm.
    Refine(f64),
}

impl Effort {
    /// To 2 %, or as far as a few seconds go.
    pub const FULL: Self = Self {
        aim: Aim::Refine(0.02),
        budget: 2e9,
    };
    /// To 6 %, or as far as a second goes.
    pub const ROUGH: Self = Self {
        aim: Aim::Refine(0.06),
        budget: 8e8,
    };
    /// To about a tenth, from a few short runs. That is enough to hit a window of the usual width.
    pub(crate) const SKETCH: Self = Self {
        aim: Aim::Bracket,
        budget: 4e8,
    };
}
