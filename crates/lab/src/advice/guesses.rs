//! Changes that often help, though nothing in the runs points to them. Only a trial can tell, so
//! they are never printed untried.

use super::case::Case;
use super::change::Change;
use super::diagnosis::Occasion;
use crate::words::significant;

/// A guess takes this many times the particles, the steps or the width, or this many times less pull.
pub(super) const MORE: usize = 4;
/// The inertia of Clerc and Kennedy's constriction, which gives classical PSO a wide window.
const CONSTRICTION: f64 = 0.7298;

/// A place in the window.
#[derive(Clone, Copy)]
pub(super) enum Level {
    /// The user's own, where that will do.
    Own,
    Middle,
    /// As high as it takes not to stall, which is where a rugged objective does best.
    High,
}

/// Some changes, with the place in the window that goes with them.
pub(super) struct Guess {
    /// `None` if the guess does not suit the case.
    pub changes: fn(&Case<'_>) -> Option<Vec<Change>>,
    pub level: Level,
    /// Whether it costs as much as more steps do. Those are the smaller change, and come first.
    pub is_costly: bool,
}

const fn guess(changes: fn(&Case<'_>) -> Option<Vec<Change>>, level: Level) -> Guess {
    Guess {
        changes,
        level,
        is_costly: false,
    }
}

/// For valleys, kinks and local minima, and for units that only the objective shows.
pub(super) const HARD_PROBLEM: &[Guess] = &[
    guess(|case| unless_bowl(case, unit_free(case)), Level::Own),
    guess(|case| unless_bowl(case, Vec::new()), Level::High),
    guess(|case| unless_bowl(case, own_scales(case)), Level::High),
    guess(
        |case| unless_bowl(case, [unit_free(case), own_scales(case)].concat()),
        Level::Middle,
    ),
];

/// For a swarm at the fringe of its window, or with a narrow one.
pub(super) const ANY_PROBLEM: &[Guess] = &[
    guess(|_| Some(Vec::new()), Level::Middle),
    guess(calmer_step, Level::Middle),
    Guess {
        is_costly: true,
        ..guess(more_particles, Level::Middle)
    },
];

/// For a minimum that the start does not reach.
pub(super) const OTHER_START: &[Guess] = &[guess(wider_start, Level::Own)];

fn unless_bowl(case: &Case<'_>, changes: Vec<Change>) -> Option<Vec<Change>> {
    (case.occasion != Occasion::DistantStart).then_some(changes)
}

/// The changes after which neither a length nor a value has a unit.
pub(super) fn unit_free(case: &Case<'_>) -> Vec<Change> {
    let mut changes = vec![Change::NoAlphaMax, Change::Alpha(f64::INFINITY)];
    changes.extend(case.no_floor());
    changes
}

/// Each coordinate gets a noise of its own, which must not die on a bound.
fn own_scales(case: &Case<'_>) -> Vec<Change> {
    let mut changes = vec![Change::Anisotropic, Change::Reflect];
    changes.extend(case.no_floor());
    changes
}

/// This `inertia`, by the key that the user has chosen for it.
pub(super) fn friction(case: &Case<'_>, inertia: f64) -> Change {
    match case.scenario.inertia() {
        Some(_) => Change::Inertia(significant(inertia, 4)),
        None => Change::Gamma(significant((1.0 - inertia) / case.settings.dt, 4)),
    }
}

/// A step with a wider window. A swarm of the paper's kind gets it only if its own is not open.
fn calmer_step(case: &Case<'_>) -> Option<Vec<Change>> {
    if !case.scope.has_window {
        return None;
    }
    if case.far.is_classical() {
        return Some(vec![friction(case, CONSTRICTION)]);
    }
    if case.placement().is_some() {
        return None;
    }
    let weaker = |pull: f64| significant(pull / MORE as f64, 2);
    Some(vec![match case.scenario.sigma_memory() {
        Some(sigma) => Change::SigmaMemory(weaker(sigma)),
        None => Change::Lambda(weaker(case.scenario.base.lambda)),
    }])
}

/// A swarm needs more particles than the problem has coordinates.
fn more_particles(case: &Case<'_>) -> Option<Vec<Change>> {
    let enough = case.settings.particles.max(case.settings.dim);
    Some(vec![Change::Particles(MORE * enough)])
}

/// A uniform start between the bounds, if they make a box.
pub(super) fn whole_box(case: &Case<'_>) -> Option<Vec<Change>> {
    let bounds = case
        .settings
        .bounds
        .clone()
        .filter(|_| case.scope.is_boxed)?;
    Some(vec![
        Change::UniformStart,
        Change::InitLow(bounds.lower),
        Change::InitHigh(bounds.upper),
    ])
}

/// What a wider start finds at first is faint, so the weights must be sharp.
fn wider_start(case: &Case<'_>) -> Option<Vec<Change>> {
    let wider = |length: &f64| significant(MORE as f64 * length, 2);
    let stds = Change::InitStd(case.scale.lengths.iter().map(wider).collect());
    let start = whole_box(case).unwrap_or(vec![stds]);
    unless_bowl(case, [start, unit_free(case)].concat())
}
