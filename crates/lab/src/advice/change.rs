//! A key with a new value, in the user's own parameters.

use crate::error::Result;
use crate::scenario::{Key, Scenario};
use toml::Value;

/// The changes that a remedy can name.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Change {
    Particles(usize),
    Steps(usize),
    Runs(usize),
    Gamma(f64),
    Inertia(f64),
    Lambda(f64),
    Sigma(f64),
    SigmaMemory(f64),
    C1(f64),
    C2(f64),
    Alpha(f64),
    NoAlphaMax,
    NoSchedule,
    NoFloor,
    Anisotropic,
    Reflect,
    NoStopSpread,
    GaussianStart,
    InitStd(Vec<f64>),
    UniformStart,
    InitLow(Vec<f64>),
    InitHigh(Vec<f64>),
}

impl Change {
    /// Its line in a scenario file.
    pub(super) fn entry(&self) -> (&'static str, Value) {
        let count = |count: usize| Value::from(i64::try_from(count).unwrap_or(i64::MAX));
        let point = |point: &[f64]| match point {
            [first, rest @ ..] if rest.iter().all(|x| x == first) => Value::from(*first),
            _ => Value::from(point.to_vec()),
        };
        match *self {
            Self::Particles(particles) => ("particles", count(particles)),
            Self::Steps(steps) => ("steps", count(steps)),
            Self::Runs(runs) => ("runs", count(runs)),
            Self::Gamma(gamma) => ("gamma", gamma.into()),
            Self::Inertia(inertia) => ("inertia", inertia.into()),
            Self::Lambda(lambda) => ("lambda", lambda.into()),
            Self::Sigma(sigma) => ("sigma", sigma.into()),
            Self::SigmaMemory(sigma) => ("sigma_memory", sigma.into()),
            Self::C1(c1) => ("c1", c1.into()),
            Self::C2(c2) => ("c2", c2.into()),
            Self::Alpha(alpha) => ("alpha", alpha.into()),
            Self::NoAlphaMax => ("alpha_max", f64::INFINITY.into()),
            Self::NoSchedule => ("alpha_growth", 1.into()),
            Self::NoFloor => ("sigma0", 0.into()),
            Self::Anisotropic => ("noise", "anisotropic".into()),
            Self::Reflect => ("boundary", "reflect".into()),
            Self::NoStopSpread => ("stop_spread", 0.into()),
            Self::GaussianStart => ("init", "gaussian".into()),
            Self::InitStd(ref stds) => ("init_std", point(stds)),
            Self::UniformStart => ("init", "uniform".into()),
            Self::InitLow(ref low) => ("init_low", point(low)),
            Self::InitHigh(ref high) => ("init_high", point(high)),
        }
    }

    fn key(&self) -> &'static str {
        self.entry().0
    }

    pub(super) fn moves_window(&self) -> bool {
        Key::named(self.key()).is_ok_and(Key::moves_window)
    }
}

pub(super) fn apply(scenario: &Scenario, changes: &[Change]) -> Result<Scenario> {
    let mut changed = scenario.clone();
    for change in changes {
        let (key, value) = change.entry();
        changed = changed.with(key, value)?;
    }
    Ok(changed)
}

/// Those `changes` that do something to this scenario. Of two for one key, the later counts. So a
/// rule need not ask which system it is about, or what its keys are already.
pub(super) fn effective(scenario: &Scenario, changes: &[Change]) -> Result<Vec<Change>> {
    let keys: Vec<&str> = changes.iter().map(Change::key).collect();
    let changed = apply(scenario, changes)?;
    let mut kept = Vec::new();
    let mut before = scenario.settings()?;
    for (index, change) in changes.iter().enumerate() {
        if !changed.heeds(change.key()) || keys[index + 1..].contains(&change.key()) {
            continue;
        }
        kept.push(change.clone());
        let after = apply(scenario, &kept)?.settings()?;
        if after == before {
            kept.pop();
        }
        before = after;
    }
    Ok(kept)
}
