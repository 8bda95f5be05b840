//! The faults of a setting that have a sign of their own, each with what mends it. They do not
//! depend on each other. A noise level outside the window needs no change here, because every
//! candidate is [fitted](Case::fit) to its window.

use super::case::Case;
use super::change::{Change, apply};
use super::diagnosis::{Cause, Occasion};
use super::guesses::{MORE, friction, unit_free, whole_box};
use crate::facts::TOLERANCE;
use crate::words::significant;
use sim::{Boundary, Settings, Start, System};

/// A cause, with the changes that remove it.
type Found = (Cause, Vec<Change>);

/// Finds it, if the case shows its sign.
pub(super) struct Fault(fn(&Case<'_>) -> Option<Found>);

impl Fault {
    pub fn find(&self, case: &Case<'_>) -> Option<Found> {
        self.0(case)
    }
}

pub(super) const OF_GROWTH: &[Fault] = &[Fault(unstable_steps), Fault(outside_window)];

pub(super) const OF_RESULT: &[Fault] = &[
    Fault(unstable_steps),
    Fault(no_guide),
    Fault(point_start),
    Fault(narrow_start),
    Fault(stopped_early),
    Fault(weak_weights),
    Fault(large_floor),
    Fault(unequal_units),
    Fault(dead_on_face),
    Fault(outside_window),
    Fault(magnified_floor),
    Fault(too_few_steps),
    Fault(local_minimum),
    Fault(runs_disagree),
];

/// Those that make a result doubtful by themselves.
pub(super) const OF_DOUBT: &[Fault] = &[
    Fault(weak_weights),
    Fault(unequal_units),
    Fault(dead_on_face),
    Fault(runs_disagree),
];

/// Whether the steps are unstable even without noise. For classical PSO that is the inertia alone,
/// since c₁ + c₂ has a window of its own.
pub(super) fn is_unstable(case: &Case<'_>) -> bool {
    if !case.scope.has_window {
        false
    } else if case.far.is_classical() {
        !is_damped(&case.settings)
    } else {
        case.far.spectral_radius(case.far.level()) >= 1.0
    }
}

fn is_damped(settings: &Settings) -> bool {
    let friction = settings.gamma * settings.dt;
    0.0 < friction && friction < 2.0
}

/// The default friction if need be, and then a λ well inside the Schur triangle.
fn unstable_steps(case: &Case<'_>) -> Option<Found> {
    if !is_unstable(case) {
        return None;
    }
    let mut changes = Vec::new();
    if !is_damped(&case.settings) {
        changes.push(friction(case, 1.0 - Settings::default().gamma));
    }
    let damped = apply(case.scenario, &changes).ok()?;
    let (dynamics, _) = damped.settings().ok()?.linear_model().ok()?;
    if !dynamics.is_stable() {
        let limit = damped.units().ok()?.user_lambda(dynamics.lambda_limit());
        changes.push(Change::Lambda(significant(limit / MORE as f64, 2)));
    }
    Some((Cause::UnstableSteps, changes))
}

fn no_guide(case: &Case<'_>) -> Option<Found> {
    let settings = &case.settings;
    let usual = Settings::default();
    let mut changes = Vec::new();
    if settings.particles == 1 {
        let is_given = matches!(settings.start, Start::Given(_));
        changes.extend(is_given.then_some(Change::GaussianStart));
        changes.push(Change::Particles(usual.particles));
    }
    match settings.system {
        _ if case.scope.has_weights => {}
        // Only their ratio matters, as the sum is fitted to the window.
        System::Classical { .. } => changes.extend([Change::C1(1.5), Change::C2(1.5)]),
        _ if settings.alpha > 0.0 => changes.push(Change::NoSchedule),
        _ => changes.push(Change::Alpha(usual.alpha.min(settings.alpha_max))),
    }
    (!changes.is_empty()).then_some((Cause::NoGuide, changes))
}

/// Of a rule of the user's own we cannot tell.
fn has_no_floor(case: &Case<'_>) -> bool {
    case.scope.has_window && !case.scope.has_floor
}

fn point_start(case: &Case<'_>) -> Option<Found> {
    let is_still = has_no_floor(case) && case.settings.init_velocity_std == 0.0;
    let spread = Change::InitStd(vec![case.scale.longest()]);
    (case.starts_as_point() && is_still).then_some((Cause::PointStart, vec![spread]))
}

fn narrow_start(case: &Case<'_>) -> Option<Found> {
    let is_narrow = case.check.better.as_ref()?.is_beyond_start;
    is_narrow.then_some((Cause::NarrowStart, whole_box(case)?))
}

fn stopped_early(case: &Case<'_>) -> Option<Found> {
    let is_early = case.check.stopped_early;
    is_early.then_some((Cause::StoppedEarly, vec![Change::NoStopSpread]))
}

fn weak_weights(case: &Case<'_>) -> Option<Found> {
    let settings = &case.settings;
    let is_weighed = settings.system == System::Particle && case.scope.has_weights;
    let could_differ = settings.particles > 1 && !case.starts_as_point();
    let is_weak = settings.alpha.is_finite() && case.check.has_even_weights;
    (is_weighed && could_differ && is_weak).then(|| (Cause::WeakWeights, unit_free(case)))
}

fn large_floor(case: &Case<'_>) -> Option<Found> {
    let size = case.check.better.as_ref().map_or(1.0, |better| better.size);
    let is_large = case.settings.sigma0 > TOLERANCE * size * case.scale.shortest();
    let may_go = case.scope.has_floor && case.occasion != Occasion::DistantStart;
    (may_go && is_large).then_some((Cause::NoiseFloor, vec![case.no_floor()?]))
}

fn unequal_units(case: &Case<'_>) -> Option<Found> {
    let changes = [unit_free(case), vec![Change::Anisotropic, Change::Reflect]].concat();
    let is_misled = case.scope.shares_noise && case.scale.is_unequal();
    is_misled.then_some((Cause::UnequalUnits, changes))
}

fn dead_on_face(case: &Case<'_>) -> Option<Found> {
    let can_die = has_no_floor(case) && !case.scope.shares_noise;
    let is_clipped = case.check.is_on_bound && case.settings.boundary == Boundary::Clip;
    (is_clipped && can_die).then_some((Cause::DeadOnFace, vec![Change::Reflect]))
}

fn outside_window(case: &Case<'_>) -> Option<Found> {
    case.window()?;
    let cause = match case.placement() {
        None => Cause::EmptyWindow,
        Some(place) if place.level < place.stall => Cause::BelowWindow(place),
        Some(place) if place.level > place.explode => Cause::AboveWindow(place),
        Some(_) => return None,
    };
    Some((cause, Vec::new()))
}

fn is_inside_window(case: &Case<'_>) -> bool {
    let level = case.scenario.noise_level();
    case.window().is_some_and(|window| window.holds(level))
}

fn magnified_floor(case: &Case<'_>) -> Option<Found> {
    let is_magnified = case.scope.has_floor && case.far.has_heavy_tails(case.far.level());
    (is_magnified && is_inside_window(case)).then_some((Cause::MagnifiedFloor, Vec::new()))
}

fn too_few_steps(case: &Case<'_>) -> Option<Found> {
    let more = Change::Steps(MORE * case.settings.steps);
    (case.check.is_crawling && is_inside_window(case)).then_some((Cause::TooFewSteps, vec![more]))
}

fn local_minimum(case: &Case<'_>) -> Option<Found> {
    let is_trapped = case.check.is_local_minimum && is_inside_window(case);
    is_trapped.then_some((Cause::LocalMinimum(case.placement()?), Vec::new()))
}

fn runs_disagree(case: &Case<'_>) -> Option<Found> {
    let is_seen = case.check.runs_disagree;
    is_seen.then_some((Cause::RunsDisagree, Vec::new()))
}
