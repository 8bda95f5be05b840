//! The checks of an outcome that need no measurement.

use crate::couple::is_symmetric_about_minimizer;
use crate::facts::{Access, Facts};
use crate::scope::Scope;
use crate::warning::{ProxyRemedy, Warning};
use crate::window::FarSwarm;
use crate::words::point;
use linalg::MeanSquare;
use sim::{Law, Run, System};

/// Below this, the standard error of a proxy's consensus point is over a tenth of the weighted
/// spread.
const TRUSTED_ESS: f64 = 100.0;
/// A value beats the declared minimum if it is lower by more than rounding can explain.
const BEATEN: f64 = 1e-9;
/// Unusable values are rare below this share of all.
const RARE: f64 = 0.01;

/// The warning for a mean-field proxy that cannot be trusted.
pub(crate) fn check_proxy(least_ess: f64, remedy: impl FnOnce() -> ProxyRemedy) -> Option<Warning> {
    (least_ess < TRUSTED_ESS).then(|| Warning::ThinProxy {
        least_ess,
        trusted_ess: TRUSTED_ESS,
        remedy: remedy(),
    })
}

fn thin_proxy(facts: &Facts) -> Option<Warning> {
    /// A smaller effective sample size says little about the size that is needed.
    const TELLING_ESS: f64 = 10.0;
    /// The effective sample size grows more slowly than the proxy, until that is large.
    const MARGIN: f64 = 4.0;
    let simulation = &facts.simulation;
    let System::MeanField { proxy_particles } = simulation.settings().system else {
        return None;
    };
    let least_ess = simulation.proxy()?.least_effective_sample_size();
    check_proxy(least_ess, || {
        // The test of symmetry evaluates the objective, which a caller's function is spared.
        let may_ask = !facts.scenario.objective_is_function();
        if Law::obstacle(simulation).is_none() {
            ProxyRemedy::Density
        } else if may_ask && is_symmetric_about_minimizer(simulation) {
            ProxyRemedy::Linearized
        } else if least_ess >= TELLING_ESS.min(0.1 * proxy_particles as f64).max(2.0) {
            ProxyRemedy::Particles(MARGIN * TRUSTED_ESS * proxy_particles as f64 / least_ess)
        } else {
            ProxyRemedy::Alpha
        }
    })
}

pub(super) fn unfinished(facts: &Facts) -> Warning {
    Warning::Unfinished {
        finished: facts.ended(),
        runs: facts.runs.len(),
    }
}

/// The warnings beside the diagnosis, for runs that were not interrupted.
pub(super) fn findings(facts: &Facts, is_diagnosed: bool) -> Vec<Warning> {
    let found = [
        thin_proxy(facts),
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
    (count > 0 && !is_harmless).then_some(Warning::UnusableValues { count })
}

/// Whether the runs contradict the declared minimizer, or find no minimum at all. A run that ends
/// within the radius of success, or that ties, only shows that the declared point is a rounded one.
pub(crate) fn wrong_minimum(facts: &Facts) -> Option<Warning> {
    if facts.runs.iter().any(|run| run.value == f64::NEG_INFINITY) {
        return Some(Warning::NoMinimum);
    }
    if let Some(declared) = facts.least_value {
        if declared.is_nan() {
            return Some(Warning::NanAtMinimizer);
        }
        let has_radius = facts.scenario.success_radius().is_some();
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
            return Some(Warning::BeatenMinimizer { lowest, declared });
        }
    }
    facts
        .is_minimizer_outside()
        .then_some(Warning::MinimizerOutsideBounds)
}

fn ties(facts: &Facts) -> Option<Warning> {
    let lowest = &facts.runs[*facts.ties.runs.first()?];
    Some(Warning::Ties {
        count: facts.ties.runs.len(),
        runs: facts.runs.len(),
        example: point(&lowest.consensus, facts.scale.digits(4)),
    })
}

/// Whether the noise floor kept `stop_spread` from ending any run.
fn never_stops(facts: &Facts) -> Option<Warning> {
    let settings = facts.simulation.settings();
    let has_floor = Scope::of(settings).has_floor;
    let ran_on = |run: &Run| run.stop.is_none() && run.steps == settings.steps;
    if settings.stop_spread == 0.0 || !has_floor || !facts.runs.iter().all(ran_on) {
        return None;
    }
    // The spread settles about where the linearized system's error does, if that settles.
    let far = FarSwarm::of(&facts.scenario).ok()?;
    let (dynamics, noise) = far.held_at(far.level()).linear_model().ok()?;
    let bracket = MeanSquare::new(&dynamics, &noise).stationary_bracket(settings.sigma0);
    let reachable = bracket.map_or(f64::INFINITY, |(_, upper)| upper);
    let stop_spread = settings.stop_spread;
    (stop_spread < reachable).then_some(Warning::NeverStops {
        stop_spread,
        reachable,
    })
}
