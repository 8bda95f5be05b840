//! The keys of a scenario. Files, flags, Python's arguments, help texts, sweeps and the resolved output all come from
//! this one table.

use super::slot::{NumberKind, Slot};
use super::{Scenario, names};
use crate::error::{Error, Result};
use crate::words::{choose, plain};
use toml::Value;

/// A key of a scenario.
pub struct Key {
    /// Its name in a file. The flag has `-` for `_`.
    pub name: &'static str,
    /// Its meaning, in a line.
    pub help: &'static str,
    slot: fn(&mut Scenario) -> Slot<'_>,
}

const fn key(name: &'static str, slot: fn(&mut Scenario) -> Slot<'_>, help: &'static str) -> Key {
    Key { name, help, slot }
}

/// Every key.
#[rustfmt::skip]
pub static KEYS: &[Key] = &[
    key("system", |s| Slot::Choice(&mut s.system), "particle, cbo, mean-field, linearized, classical or stagnant"),
    key("objective", |s| Slot::Text(&mut s.objective), "ackley, rastrigin, sphere, rosenbrock, griewank, salomon or a formula"),
    key("minimizer", |s| Slot::Point(&mut s.minimizer), "x*, a number or a list: moves a built-in, declares a formula's"),
    key("dim", |s| Slot::Count(&mut s.base.dim), "Dimension d"),
    key("particles", |s| Slot::Count(&mut s.base.particles), "Number of particles N"),
    key("steps", |s| Slot::Count(&mut s.base.steps), "Steps of each run"),
    key("runs", |s| Slot::Count(&mut s.runs), "Independent runs"),
    key("seed", |s| Slot::Seed(&mut s.base.seed), "Seed of the start and the noise"),
    key("gamma", |s| Slot::Optional(&mut s.gamma), "Friction γ"),
    key("inertia", |s| Slot::Optional(&mut s.inertia), "In place of gamma: M of the literature's scheme, or w = 1 − γ of classical PSO"),
    key("lambda", |s| Slot::Number(&mut s.base.lambda), "Attraction λ"),
    key("sigma", |s| Slot::Number(&mut s.base.sigma), "Noise scale σ"),
    key("sigma0", |s| Slot::Optional(&mut s.sigma0), "Noise floor σ₀; with inertia or cbo its default is 0"),
    key("alpha", |s| Slot::Unbounded(&mut s.base.alpha), "Weighting α of the consensus point; inf is the best particle"),
    key("alpha_growth", |s| Slot::Number(&mut s.base.alpha_growth), "Factor on α after each step"),
    key("alpha_max", |s| Slot::Unbounded(&mut s.base.alpha_max), "α grows no further than this"),
    key("dt", |s| Slot::Number(&mut s.base.dt), "Step Δt, or h with inertia or cbo"),
    key("noise", |s| Slot::Choice(&mut s.base.noise), "isotropic or anisotropic"),
    key("memory", |s| Slot::Choice(&mut s.memory), "true takes the consensus point over the particles' best points Y"),
    key("lambda_memory", |s| Slot::Number(&mut s.recall.lambda), "With memory: attraction λ_Y to a particle's own best"),
    key("sigma_memory", |s| Slot::Number(&mut s.recall.sigma), "With memory: noise scale σ_Y of that attraction"),
    key("init", |s| Slot::Start(&mut s.init), "gaussian, uniform, or the N starting points"),
    key("init_mean", |s| Slot::Point(&mut s.init_mean), "Mean of the Gaussian start, a number or a list"),
    key("init_std", |s| Slot::Point(&mut s.init_std), "Standard deviation of the Gaussian start, a number or a list"),
    key("init_low", |s| Slot::Point(&mut s.init_low), "Low end of the uniform start, a number or a list; by default lower"),
    key("init_high", |s| Slot::Point(&mut s.init_high), "High end of the uniform start, a number or a list; by default upper"),
    key("init_velocity_std", |s| Slot::Number(&mut s.base.init_velocity_std), "Standard deviation of the starting velocities"),
    key("lower", |s| Slot::Point(&mut s.lower), "Lower bound, a number or a list"),
    key("upper", |s| Slot::Point(&mut s.upper), "Upper bound, a number or a list"),
    key("radii", |s| Slot::List(&mut s.base.radii), "Radii for the mass near x*, a list"),
    key("success", |s| Slot::Choice(&mut s.success), "What a run is judged by: distance, max-distance or value"),
    key("success_radius", |s| Slot::Number(&mut s.success_radius), "A run succeeds if it ends this close to x*"),
    key("success_value", |s| Slot::Optional(&mut s.success_value), "With success = value: a run succeeds if it ends with at most this value"),
    key("stop_spread", |s| Slot::Number(&mut s.base.stop_spread), "A run ends, as finished, once its spread is below this"),
    key("proxy_particles", |s| Slot::Count(&mut s.proxy_particles), "mean-field: size of the swarm that stands for the law"),
    key("c1", |s| Slot::Number(&mut s.c1), "classical, stagnant: pull of the personal best"),
    key("c2", |s| Slot::Number(&mut s.c2), "classical, stagnant: pull of the global best"),
];

impl Key {
    /// The key with this name, or with a synonym of it. The error says what to write.
    pub fn named(name: &str) -> Result<&'static Self> {
        let wanted = plain(name);
        match names::remedy(&wanted) {
            Some(remedy) => Err(Error::Input(format!("unknown key '{name}'; {remedy}"))),
            None => choose("key", names::canonical(&wanted), KEYS, |key| key.name),
        }
    }

    /// The kind of number that this key takes, if it takes one.
    pub(crate) fn number_kind(&self) -> Option<NumberKind> {
        (self.slot)(&mut Scenario::default()).number_kind()
    }

    /// A flag's value is a string. Ranges are checked later, by the simulator.
    pub(crate) fn set(&self, scenario: &mut Scenario, value: &Value) -> Result<()> {
        (self.slot)(scenario).set(self.name, value)
    }

    pub(crate) fn get(&self, scenario: &mut Scenario) -> serde_json::Value {
        (self.slot)(scenario).get()
    }
}
