//! Where the attractor is given to the particles, the linear theory is exact. So its limits are a
//! remedy that needs no trial.

use super::diagnosis::{Action, Limit, Remedy};
use crate::error::Result;
use crate::scenario::Scenario;
use crate::scope::Scope;
use crate::window::FarSwarm;

/// For the linearized system, or for classical PSO under stagnation, if that is unstable.
pub(crate) fn linear_remedy(scenario: &Scenario) -> Result<Option<Remedy>> {
    let far = FarSwarm::of(scenario)?;
    let is_covered = Scope::of(&scenario.settings()?).not_covered().is_none();
    if !is_covered || !far.has_heavy_tails(far.level()) {
        return Ok(None);
    }
    let lower = |threshold: f64| {
        if far.is_classical() {
            Action::LowerPulls(threshold)
        } else {
            Action::LowerSigma(far.user_level(threshold))
        }
    };
    let action = stabilize(scenario)?.or(far.linear_threshold()?.map(lower));
    Ok(action.map(Remedy))
}

/// What makes the steps stable without noise, if they are not. For classical PSO that is the
/// inertia alone, since c₁ + c₂ has a window of its own.
fn stabilize(scenario: &Scenario) -> Result<Option<Action>> {
    let far = FarSwarm::of(scenario)?;
    let settings = far.at(far.level());
    let (dynamics, _) = settings.linear_model()?;
    if far.is_classical() {
        let is_damped = 0.0 < settings.gamma && settings.gamma < 2.0;
        return Ok((!is_damped).then_some(Action::LimitInertia));
    }
    let units = scenario.units()?;
    let lambda_limit = units.user_lambda(dynamics.lambda_limit());
    let dt_limit = Limit::Below("dt", largest_dt(scenario, settings.gamma));
    let options = match dynamics.jury_holds() {
        [true, true, true] => return Ok(None),
        [false, ..] if units.has_scheme() => vec![vec![Limit::Below("inertia", 1.0)]],
        [false, false, _] => vec![vec![
            Limit::Above("gamma", 0.0),
            Limit::Above("lambda", 0.0),
        ]],
        [false, ..] => vec![vec![Limit::Above("gamma", 0.0)]],
        [_, false, _] => vec![vec![Limit::Above("lambda", 0.0)]],
        _ if lambda_limit > 0.0 => vec![vec![Limit::Below("lambda", lambda_limit)], vec![dt_limit]],
        _ => vec![vec![dt_limit]],
    };
    Ok(Some(Action::Stabilize {
        options,
        has_noise: settings.sigma > 0.0,
    }))
}

/// The root in Δt of the third Jury margin, 4 − 2γΔt − λΔt². With the inertia M, that margin has
/// the sign of 4M + 2(1 − M)h − λh².
fn largest_dt(scenario: &Scenario, gamma: f64) -> f64 {
    let lambda = scenario.base.lambda;
    match scenario.inertia() {
        Some(inertia) => {
            let friction = 1.0 - inertia;
            (friction + libm::hypot(friction, 2.0 * (inertia * lambda).sqrt())) / lambda
        }
        None => {
            let half = gamma / 2.0;
            2.0 / (half + libm::hypot(half, lambda.sqrt()))
        }
    }
}
