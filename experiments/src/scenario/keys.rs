//! The keys of a scenario. Files, flags, help texts, sweeps and the resolved output all come from this one table.

use super::{Coordinates, Scenario, SystemName};
use crate::error::{Error, Result};
use crate::words::{choose, parse_count, parse_number, plain};
use serde_json::json;
use sim::NoiseKind;
use toml::Value;

const SYSTEMS: [(&str, SystemName); 5] = [
    ("particle", SystemName::Particle),
    ("mean-field", SystemName::MeanField),
    ("linearized", SystemName::Linearized),
    ("classical", SystemName::Classical),
    ("stagnant", SystemName::Stagnant),
];
pub const NOISES: [(&str, NoiseKind); 2] =
    [("isotropic", NoiseKind::Isotropic), ("anisotropic", NoiseKind::Anisotropic)];

pub fn noise_name(kind: NoiseKind) -> &'static str {
    NOISES.iter().find(|entry| entry.1 == kind).map_or("", |entry| entry.0)
}

/// The field that a key stands for.
enum Slot<'a> {
    Number(&'a mut f64),
    Count(&'a mut usize),
    Seed(&'a mut u64),
    Point(&'a mut Coordinates),
    List(&'a mut Vec<f64>),
    Text(&'a mut String),
    System(&'a mut SystemName),
    Noise(&'a mut NoiseKind),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum NumberKind {
    Real,
    Whole,
}

pub struct Key {
    pub name: &'static str,
    pub help: &'static str,
    slot: fn(&mut Scenario) -> Slot<'_>,
}

const fn key(name: &'static str, slot: fn(&mut Scenario) -> Slot<'_>, help: &'static str) -> Key {
    Key { name, help, slot }
}

#[rustfmt::skip]
pub static KEYS: [Key; 23] = [
    key("system", |s| Slot::System(&mut s.system), "particle, mean-field, linearized, classical or stagnant"),
    key("objective", |s| Slot::Text(&mut s.objective), "ackley, rastrigin, sphere, rosenbrock, griewank, salomon or a formula"),
    key("minimizer", |s| Slot::Point(&mut s.minimizer), "x*, a number or a list: moves a built-in, declares a formula's"),
    key("dim", |s| Slot::Count(&mut s.base.dim), "Dimension d"),
    key("particles", |s| Slot::Count(&mut s.base.particles), "Number of particles N"),
    key("steps", |s| Slot::Count(&mut s.base.steps), "Steps of each run"),
    key("runs", |s| Slot::Count(&mut s.runs), "Independent runs"),
    key("seed", |s| Slot::Seed(&mut s.base.seed), "Seed of the start and the noise"),
    key("gamma", |s| Slot::Number(&mut s.base.gamma), "Friction γ; the inertia of classical PSO is 1 − γ"),
    key("lambda", |s| Slot::Number(&mut s.base.lambda), "Attraction λ"),
    key("sigma", |s| Slot::Number(&mut s.base.sigma), "Noise scale σ"),
    key("sigma0", |s| Slot::Number(&mut s.base.sigma0), "Noise floor σ₀"),
    key("alpha", |s| Slot::Number(&mut s.base.alpha), "Weighting α of the consensus point"),
    key("dt", |s| Slot::Number(&mut s.base.dt), "Step Δt"),
    key("noise", |s| Slot::Noise(&mut s.base.noise), "isotropic or anisotropic"),
    key("init_mean", |s| Slot::Point(&mut s.init_mean), "Mean of the Gaussian start, a number or a list"),
    key("init_std", |s| Slot::Number(&mut s.base.init_std), "Standard deviation of the starting positions"),
    key("init_velocity_std", |s| Slot::Number(&mut s.base.init_velocity_std), "Standard deviation of the starting velocities"),
    key("radii", |s| Slot::List(&mut s.base.radii), "Radii for the mass near x*, a list"),
    key("success_radius", |s| Slot::Number(&mut s.success_radius), "A run succeeds if it ends this close to x*"),
    key("proxy_particles", |s| Slot::Count(&mut s.proxy_particles), "mean-field: size of the swarm that stands for the law"),
    key("c1", |s| Slot::Number(&mut s.c1), "classical, stagnant: pull of the personal best"),
    key("c2", |s| Slot::Number(&mut s.c2), "classical, stagnant: pull of the global best"),
];

impl Key {
    pub fn named(name: &str) -> Result<&'static Self> {
        choose("key", name, &KEYS, |key| key.name)
    }

    /// The kind of number that a sweep may give this key, if any.
    pub fn number_kind(&self) -> Option<NumberKind> {
        match (self.slot)(&mut Scenario::default()) {
            Slot::Number(_) | Slot::Point(_) => Some(NumberKind::Real),
            Slot::Count(_) | Slot::Seed(_) => Some(NumberKind::Whole),
            _ => None,
        }
    }

    /// A flag's value is a string. Ranges are checked later, by the simulator.
    pub fn set(&self, scenario: &mut Scenario, value: &Value) -> Result<()> {
        let (name, text) = (self.name, || scalar_text(self.name, value));
        match (self.slot)(scenario) {
            Slot::Number(number) => *number = parse_number(name, &text()?)?,
            Slot::Count(count) => {
                *count = usize::try_from(parse_count(name, &text()?)?).unwrap_or(usize::MAX)
            }
            Slot::Seed(seed) => *seed = parse_count(name, &text()?)?,
            Slot::Text(words) => *words = text()?,
            Slot::System(system) => *system = choose(name, &text()?, &SYSTEMS, |entry| entry.0)?.1,
            Slot::Noise(noise) => *noise = choose(name, &text()?, &NOISES, |entry| entry.0)?.1,
            Slot::List(numbers) => {
                *numbers = list(name, value)?
                    .map_or_else(|| Ok::<_, Error>(vec![parse_number(name, &text()?)?]), Ok)?
            }
            Slot::Point(point) => {
                *point = match list(name, value)? {
                    Some(numbers) => Coordinates::Each(numbers),
                    None if name == "minimizer" && ["none", "null"].contains(&&*plain(&text()?)) => {
                        Coordinates::Unknown
                    }
                    None => Coordinates::All(parse_number(name, &text()?)?),
                }
            }
        }
        Ok(())
    }

    pub fn get(&self, scenario: &mut Scenario) -> serde_json::Value {
        match (self.slot)(scenario) {
            Slot::Number(number) | Slot::Point(Coordinates::All(number)) => json!(number),
            Slot::List(numbers) | Slot::Point(Coordinates::Each(numbers)) => json!(numbers),
            Slot::Point(Coordinates::Unknown) => json!(null),
            Slot::Count(count) => json!(count),
            Slot::Seed(seed) => json!(seed),
            Slot::Text(words) => json!(words),
            Slot::System(system) => {
                json!(SYSTEMS.iter().find(|entry| entry.1 == *system).map(|entry| entry.0))
            }
            Slot::Noise(noise) => json!(noise_name(*noise)),
        }
    }
}

/// A single value as text, so that files and flags are read by the same rules.
pub fn scalar_text(key: &str, value: &Value) -> Result<String> {
    match value {
        Value::String(text) => Ok(text.clone()),
        Value::Integer(number) => Ok(number.to_string()),
        Value::Float(number) => Ok(format!("{number:?}")),
        _ => Err(Error::Input(format!(
            "{key} has a value of the type {}: use a single number or text",
            value.type_str()
        ))),
    }
}

/// The numbers of an array, or of a text such as `1,2` or `[1, 2]`; `None` for a single value.
fn list(key: &str, value: &Value) -> Result<Option<Vec<f64>>> {
    let texts: Vec<String> = match value {
        Value::Array(items) => items.iter().map(|item| scalar_text(key, item)).collect::<Result<_>>()?,
        Value::String(text) if text.contains([',', '[']) => {
            let inside = text.trim().trim_start_matches('[').trim_end_matches(']');
            inside.trim().split_terminator(',').map(String::from).collect()
        }
        _ => return Ok(None),
    };
    texts.iter().map(|text| parse_number(key, text)).collect::<Result<_>>().map(Some)
}
