//! Finds the values that a remedy names.

use super::{Action, Change, Limit, apply};
use crate::error::Result;
use crate::scenario::Scenario;
use crate::scope::Scope;
use crate::window::{Effort, FarSwarm, Speed, Window, share_of_c1};
use crate::words::significant;
use sim::{Settings, Start, System, Watch};

/// A window is sought with this many times the particles, and with λ or σ_Y this many times smaller.
const FACTORS: [f64; 2] = [4.0, 16.0];
/// A window whose edges are closer than this factor would be of no use.
const BARELY_OPEN: f64 = 1.1;
/// The inertias that are tried for classical PSO: that of constriction, and a high one.
const CLASSICAL_INERTIAS: [f64; 2] = [0.73, 0.85];
/// The c₁ and c₂ of constriction.
const USUAL_PULL: f64 = 1.5;

/// The changes that bring the scenario to this noise `level`.
pub(crate) fn level_changes(scenario: &Scenario, level: f64) -> Result<Vec<Change>> {
    let settings = scenario.settings()?;
    if let System::Classical { c1, c2, .. } = settings.system {
        let share = share_of_c1(c1, c2);
        return Ok(vec![
            Change::new("c1", significant(share * level, 3)),
            Change::new("c2", significant((1.0 - share) * level, 3)),
        ]);
    }
    let mut changes = vec![Change::new("sigma", level)];
    changes.extend(floor_change(scenario, level)?);
    Ok(changes)
}

/// Above σ* the tails are heavy, and magnify a noise floor without bound, so there it goes.
pub(crate) fn floor_change(scenario: &Scenario, level: f64) -> Result<Option<Change>> {
    let far = FarSwarm::of(scenario)?;
    let has_floor = Scope::of(&scenario.settings()?).has_floor;
    let is_magnified = has_floor && far.has_heavy_tails(far.simulator_level(level));
    Ok(is_magnified.then(|| Change::new("sigma0", 0)))
}

/// The changes that give a swarm something to follow downhill, if it has nothing.
pub(crate) fn guide(settings: &Settings) -> Vec<Change> {
    let usual = Settings::default();
    let mut changes = Vec::new();
    if settings.particles == 1 {
        changes.push(Change::new("particles", usual.particles as i64));
        if let Start::Given(_) = settings.start {
            changes.push(Change::new("init", "gaussian"));
        }
    }
    if settings.system == System::Particle && settings.alpha == 0.0 {
        changes.push(Change::new("alpha", usual.alpha.min(settings.alpha_max)));
    }
    if settings.system == System::Particle && settings.alpha_growth < 1.0 {
        changes.push(Change::new("alpha_growth", 1));
    }
    if let System::Classical { c1, c2: 0.0, .. } = settings.system {
        let pull = if c1 > 0.0 { c1 / 2.0 } else { USUAL_PULL };
        changes.extend([Change::new("c1", pull), Change::new("c2", pull)]);
    }
    changes
}

/// More steps, if the scenario's are too few to gain these `decades` at this `speed`.
pub(crate) fn steps_change(scenario: &Scenario, speed: Speed, decades: f64) -> Option<Change> {
    let needed = (decades * speed.steps_per_decade).min(1e9);
    let unit = libm::exp10(libm::log10(needed).floor().max(1.0));
    let rounded_up = ((needed / unit).ceil() * unit).round();
    (needed > scenario.base.steps as f64).then(|| Change::new("steps", rounded_up as i64))
}

/// For a swarm whose window is empty: changes of one key that open it, each with a level to try.
pub(crate) fn open_window(scenario: &Scenario, watch: &Watch) -> Result<Vec<Vec<Change>>> {
    let mut options = Vec::new();
    for candidates in candidate_changes(scenario)? {
        for candidate in candidates {
            let mut changes = vec![candidate];
            let changed = apply(scenario, &changes)?;
            let window = Window::measure(&changed, Effort::QUICK, watch)?;
            let useful = window.filter(|window| window.is_wider_than(BARELY_OPEN));
            if let Some(level) = useful.and_then(|window| window.suggested()) {
                changes.extend(level_changes(&changed, level)?);
                options.push(changes);
                break;
            }
        }
    }
    Ok(options)
}

/// For each key that can open a window, its values from the mildest on.
fn candidate_changes(scenario: &Scenario) -> Result<Vec<Vec<Change>>> {
    let base = &scenario.base;
    let more = |factor: f64| Change::new("particles", (factor * base.particles as f64) as i64);
    // A list of starting points fixes the number of particles.
    let larger = match scenario.settings()?.start {
        Start::Given(_) => Vec::new(),
        _ => FACTORS.map(more).into(),
    };
    let weaker = |factor: f64| Change::new("lambda", significant(base.lambda / factor, 2));
    let friction = |inertia: f64| match scenario.inertia() {
        Some(_) => Change::new("inertia", inertia),
        None => Change::new("gamma", significant((1.0 - inertia) / base.dt, 2)),
    };
    if scenario.is_classical() {
        return Ok(vec![CLASSICAL_INERTIAS.map(friction).into(), larger]);
    }
    let mut candidates = vec![larger, FACTORS.map(weaker).into(), vec![friction(0.0)]];
    if let Some(sigma) = scenario.sigma_memory() {
        let calmer = |factor: f64| Change::new("sigma_memory", significant(sigma / factor, 2));
        candidates.insert(0, FACTORS.map(calmer).into());
    }
    Ok(candidates)
}

/// What makes the steps stable without noise, if they are not. For classical PSO that is the
/// inertia alone, since c₁ + c₂ has a window of its own.
pub(crate) fn stabilize(scenario: &Scenario) -> Result<Option<Action>> {
    let far = FarSwarm::of(scenario)?;
    let held = far.held_at(far.level());
    let (dynamics, _) = held.linear_model()?;
    if far.is_classical() {
        let is_damped = 0.0 < held.gamma && held.gamma < 2.0;
        return Ok((!is_damped).then_some(Action::LimitInertia));
    }
    let units = scenario.units()?;
    let own_pull = held.lambda - scenario.settings()?.lambda;
    let lambda_limit = units.user_lambda(dynamics.lambda_limit() - own_pull);
    let dt_limit = Limit::Below("dt", largest_dt(scenario, units.user_lambda(held.lambda)));
    let options = match dynamics.jury_holds() {
        [true, true, true] => return Ok(None),
        [false, ..] if units.has_scheme() => vec![vec![Limit::Below("inertia", 1.0)]],
        [false, false, _] => vec![vec![
            Limit::Above("gamma", 0.0),
            Limit::Above("lambda", 0.0),
        ]],
        [false, ..] => vec![vec![Limit::Above("gamma", 0.0)]],
        [_, false, _] => vec![vec![Limit::Above("lambda", units.user_lambda(-own_pull))]],
        _ if lambda_limit > 0.0 => vec![vec![Limit::Below("lambda", lambda_limit)], vec![dt_limit]],
        _ => vec![vec![dt_limit]],
    };
    Ok(Some(Action::Stabilize {
        options,
        has_noise: held.sigma > 0.0,
    }))
}

/// The root in Δt of the third Jury margin, 4 − 2γΔt − λΔt². With the inertia M, that margin has
/// the sign of 4M + 2(1 − M)h − λh².
fn largest_dt(scenario: &Scenario, lambda: f64) -> f64 {
    match scenario.inertia() {
        Some(inertia) => {
            let friction = 1.0 - inertia;
            (friction + libm::hypot(friction, 2.0 * (inertia * lambda).sqrt())) / lambda
        }
        None => {
            let half = scenario
                .settings()
                .map_or(f64::NAN, |settings| settings.gamma / 2.0);
            2.0 / (half + libm::hypot(half, lambda.sqrt()))
        }
    }
}
