//! The checks of an outcome that need no measurement.

use crate::mean_field::{TRUSTED_SIZE, better_than_proxy};
use crate::swarm::facts::{Access, Facts};
use crate::swarm::window::FarSwarm;
use crate::text::Warning;
use crate::text::{number, point, rounded};
use linalg::MeanSquare;
use sim::Run;

/// A value beats the declared minimum if it is lower by more than rounding can explain.
const BEATEN: f64 = 1e-9;
/// Unusable values are rare below this share of all.
const RARE: f64 = 0.01;

/// The warning for a mean-field proxy that cannot be trusted.
pub(crate) fn thin_proxy(least_ess: f64, remedy: impl FnOnce() -> String) -> Option<Warning> {
    (least_ess < TRUSTED_SIZE).then(|| {
        Warning::new(format!(
            "the effective sample size of the proxy falls to {}, and below {TRUSTED_SIZE} \
             it cannot be trusted; {}",
            number(least_ess),
            remedy()
        ))
    })
}

fn check_proxy(facts: &Facts) -> Option<Warning> {
    let simulation = &facts.simulation;
    let least_ess = simulation.proxy()?.least_effective_sample_size();
    thin_proxy(least_ess, || better_than_proxy(&facts.problem, simulation))
}

pub(super) fn unfinished(facts: &Facts) -> Warning {
    Warning::new(format!(
        "the work was interrupted, so these results are unfinished: {} of {} runs reached their end",
        facts.ended(),
        facts.runs.len()
    ))
}

/// The warnings beside the diagnosis, for runs that were not interrupted.
pub(super) fn findings(facts: &Facts, is_diagnosed: bool) -> Vec<Warning> {
    let found = [
        check_proxy(facts),
        facts.mishap(),
        unusable_values(facts, is_diagnosed),
        wrong_minimum(facts),
        ties(facts),
        never_stops(facts),
    ];
    found.into_iter().flatten().collect()
}

fn unusable_values(facts: &Facts, is_diagnosed: bool) -> Option<Warning> {
    if facts.without_value() > 0 {
        return None;
    }
    // A few values that overflow far out did no harm, if the point found has passed its check.
    let count = facts.unusable();
    let is_rare = (count as f64) < RARE * facts.evaluations() as f64;
    let is_harmless = is_rare && facts.access > Access::None && !is_diagnosed;
    let words = format!("{count} values of the objective were NaN or +inf, and got weight zero");
    (count > 0 && !is_harmless).then(|| Warning::new(words))
}

/// Whether the runs contradict the declared minimizer, or find no minimum at all. A run that ends
/// within the radius of success, or that ties, only shows that the declared point is a rounded one.
pub(crate) fn wrong_minimum(facts: &Facts) -> Option<Warning> {
    if facts.runs.iter().any(|run| run.value == f64::NEG_INFINITY) {
        return Some(Warning::new(
            "a run ended at the value -inf, so the objective has no minimum; check it, or add bounds",
        ));
    }
    if let Some(declared) = facts.least_value {
        if declared.is_nan() {
            return Some(Warning::new(
                "the objective is NaN at the declared minimizer; check minimizer",
            ));
        }
        let has_radius = facts.problem.success_radius().is_some();
        let is_there = |run: &&Run| has_radius && facts.is_content_with(run);
        let runs = facts.runs.iter();
        let lowest = runs
            .clone()
            .map(|run| run.value)
            .fold(f64::INFINITY, f64::min);
        let there = runs
            .filter(is_there)
            .map(|run| run.value)
            .fold(declared, f64::min);
        let is_beaten =
            lowest < there - BEATEN * there.abs().max(1.0) && facts.ties.runs.is_empty();
        if declared == f64::INFINITY || is_beaten {
            return Some(Warning::new(format!(
                "a run ended at the value {}, below the value {} at the declared minimizer; check \
                 minimizer, from which errors and successes are measured",
                rounded(lowest, 10),
                rounded(declared, 10)
            )));
        }
    }
    let words = "the minimizer lies outside the bounds, so no run can reach it; check minimizer, lower \
                 and upper";
    facts.is_minimizer_outside().then(|| Warning::new(words))
}

fn ties(facts: &Facts) -> Option<Warning> {
    let lowest = &facts.runs[*facts.ties.runs.first()?];
    Some(Warning::new(format!(
        "{} of {} runs tie with the declared minimizer: they ended in other minima that are as low, \
         such as {}; to count them, set success = \"value\" and a success_value",
        facts.ties.runs.len(),
        facts.runs.len(),
        point(&lowest.consensus, facts.problem.scale().digits(4))
    )))
}

/// Whether the noise floor kept `stop_spread` from ending any run.
fn never_stops(facts: &Facts) -> Option<Warning> {
    let settings = facts.simulation.settings();
    let has_floor = facts.problem.scope.has_floor;
    let ran_on = |run: &Run| run.stop.is_none() && run.steps == settings.steps;
    if settings.stop_spread == 0.0 || !has_floor || !facts.runs.iter().all(ran_on) {
        return None;
    }
    // The spread settles about where the linearized system's error does, if that settles.
    let far = FarSwarm::of(&facts.problem);
    let (dynamics, noise) = far.held_at(far.level()).linear_model().ok()?;
    let bracket = MeanSquare::new(&dynamics, &noise).stationary_bracket(settings.sigma0);
    let reachable = bracket.map(|(_, upper)| upper);
    let other_cure = reachable.map(|spread| format!(", or stop_spread = {}", rounded(spread, 3)));
    let words = format!(
        "stop_spread = {} ended no run, as the noise floor keeps the swarm wider than that; try sigma0 = 0{}",
        number(settings.stop_spread),
        other_cure.unwrap_or_default()
    );
    reachable
        .is_none_or(|spread| settings.stop_spread < spread)
        .then(|| Warning::new(words))
}
