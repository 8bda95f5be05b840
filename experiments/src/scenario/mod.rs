//! A scenario: everything that a simulation needs, as the keys of a file or as flags.

mod file;
mod keys;

use crate::error::{Error, Result};
use crate::words::{choose, plain};
pub use file::{parse, read};
pub use keys::{KEYS, Key, NOISES, NumberKind, noise_name, scalar_text};
use sim::{Benchmark, Formula, Settings, Simulation, System};

const MOST_RUNS: usize = 10_000_000;

#[derive(Debug, Clone, Copy, PartialEq)]
enum SystemName {
    Particle,
    MeanField,
    Linearized,
    Classical,
    Stagnant,
}

/// A point as it was written.
#[derive(Debug, Clone, PartialEq)]
enum Coordinates {
    Unknown,
    All(f64),
    Each(Vec<f64>),
}

#[derive(Debug, Clone, PartialEq)]
pub struct Scenario {
    /// Its `system` and `init_mean` are set from the fields below.
    base: Settings,
    system: SystemName,
    proxy_particles: usize,
    c1: f64,
    c2: f64,
    objective: String,
    minimizer: Coordinates,
    init_mean: Coordinates,
    pub runs: usize,
    pub success_radius: f64,
}

impl Default for Scenario {
    fn default() -> Self {
        let base = Settings::default();
        Self {
            init_mean: Coordinates::All(base.init_mean[0]),
            base,
            system: SystemName::Particle,
            proxy_particles: 1 << 18,
            c1: 1.5,
            c2: 1.5,
            objective: "ackley".into(),
            minimizer: Coordinates::Unknown,
            runs: 1,
            success_radius: 0.25,
        }
    }
}

impl Scenario {
    /// The defaults, overridden by the keys of a table from [`parse`] or [`read`].
    pub fn from_table(table: &toml::Table) -> Result<Self> {
        let mut scenario = Self::default();
        for (name, value) in table {
            if name == "sweep" {
                return Err(Error::Input(
                    "it has a [sweep] table: run it with `swarmlab sweep FILE --out DIR`".into(),
                ));
            }
            Key::named(name)?.set(&mut scenario, value)?;
        }
        Ok(scenario)
    }

    pub fn with_seed(mut self, seed: u64) -> Self {
        self.base.seed = seed;
        self
    }

    pub fn with_sigma0(mut self, sigma0: f64) -> Self {
        self.base.sigma0 = sigma0;
        self
    }

    /// The settings, not yet validated.
    pub fn settings(&self) -> Result<Settings> {
        let Self { proxy_particles, c1, c2, .. } = *self;
        let system = match self.system {
            SystemName::Particle => System::Particle,
            SystemName::MeanField => System::MeanField { proxy_particles },
            SystemName::Linearized => System::Linearized,
            SystemName::Classical | SystemName::Stagnant => {
                System::Classical { c1, c2, frozen: self.system == SystemName::Stagnant }
            }
        };
        Ok(Settings {
            system,
            init_mean: self.point("init_mean", &self.init_mean)?.unwrap_or_default(),
            ..self.base.clone()
        })
    }

    /// Checks everything, and allocates nothing large.
    pub fn simulation(&self) -> Result<Simulation> {
        if !(1..=MOST_RUNS).contains(&self.runs) {
            return Err(Error::Input(format!(
                "runs = {} is not allowed: use a whole number from 1 to 1e7",
                self.runs
            )));
        }
        if self.success_radius <= 0.0 {
            return Err(Error::Input(format!(
                "success_radius = {} is not allowed: use a number above 0",
                self.success_radius
            )));
        }
        let (settings, minimizer) = (self.settings()?, self.point("minimizer", &self.minimizer)?);
        settings.validate()?;
        if let Some(benchmark) = self.benchmark()? {
            return Ok(Simulation::new(
                settings,
                minimizer.map_or(benchmark.standard(), |point| benchmark.at(point)),
            )?);
        }
        let formula =
            Formula::new(&self.objective, settings.dim, minimizer).map_err(|error| self.point_at(error))?;
        Ok(Simulation::new(settings, formula)?)
    }

    /// Warns of keys that the system has no use for, if they differ from their defaults or are `swept`.
    pub fn warn_of_idle_keys(&self, swept: &[&str]) {
        let idle: &[&str] = match self.system {
            SystemName::Particle | SystemName::Linearized => &["c1", "c2", "proxy_particles"],
            SystemName::MeanField => &["c1", "c2"],
            SystemName::Classical | SystemName::Stagnant => {
                &["lambda", "sigma", "sigma0", "noise", "proxy_particles"]
            }
        };
        let (given, defaults) = (self.to_json(), Self::default().to_json());
        for key in idle.iter().filter(|&&key| swept.contains(&key) || given[key] != defaults[key]) {
            crate::output::tell("warning", format!("{key} has no effect with system = {}", given["system"]));
        }
    }

    /// A single word of some length is meant as the name of a built-in.
    fn benchmark(&self) -> Result<Option<Benchmark>> {
        let word = self.objective.trim();
        if word.len() <= 2 || !word.chars().all(|c| c.is_ascii_alphabetic()) {
            return Ok(None);
        }
        Ok(Some(choose("objective", word, Benchmark::NAMED, |entry| entry.0)?.1))
    }

    fn point(&self, key: &str, coordinates: &Coordinates) -> Result<Option<Vec<f64>>> {
        match coordinates {
            Coordinates::Unknown => Ok(None),
            Coordinates::All(value) => Ok(Some(vec![*value])),
            Coordinates::Each(list) if list.len() == self.base.dim => Ok(Some(list.clone())),
            Coordinates::Each(list) => Err(Error::Input(format!(
                "{key} is a list of length {}: use one number (with a decimal point), or a list of dim = {} numbers",
                list.len(),
                self.base.dim
            ))),
        }
    }

    /// Adds the formula around the error's column, with a caret under it.
    fn point_at(&self, error: sim::Error) -> Error {
        let sim::Error::Formula { column, .. } = error else { return error.into() };
        let skipped = column.saturating_sub(60);
        let shown: String = self
            .objective
            .chars()
            .skip(skipped)
            .take(100)
            .map(|c| if c.is_control() { ' ' } else { c })
            .collect();
        Error::Input(format!("objective: {error}\n  {shown}\n  {:>1$}", "^", column - skipped))
    }

    /// Every key with its value. It replays the run.
    pub fn to_json(&self) -> serde_json::Map<String, serde_json::Value> {
        let mut resolved = self.clone();
        if let Ok(Some(benchmark)) = self.benchmark() {
            resolved.objective = plain(&self.objective);
            if let (Coordinates::Unknown, Some(&[all])) =
                (&self.minimizer, sim::Objective::minimizer(&benchmark.standard()))
            {
                resolved.minimizer = Coordinates::All(all);
            }
        }
        KEYS.iter().map(|key| (key.name.into(), key.get(&mut resolved))).collect()
    }

    /// The same as a scenario file. JSON's numbers, strings and lists are TOML's too.
    pub fn to_toml(&self) -> String {
        let known = self.to_json().into_iter().filter(|(_, value)| !value.is_null());
        format!("format = {}\n", crate::output::FORMAT)
            + &String::from_iter(known.map(|(key, value)| format!("{key} = {value}\n")))
    }
}

#[cfg(test)]
mod tests;
