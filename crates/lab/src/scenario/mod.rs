//! A scenario: everything that a simulation needs, as the keys of a file, as flags or as Python's
//! arguments.

mod file;
mod formulas;
mod keys;
mod names;
mod needs;
mod objective;
mod problem;
mod rule;
mod settings;
mod slot;
mod start;
mod stored;
mod units;

use crate::error::{Error, Result};
pub use file::{parse, read, read_bytes};
use formulas::Latest;
pub use keys::{KEYS, Key};
use objective::Function;
use serde_json::Map;
use sim::{Formula, Memory, Rule, Settings};
pub use slot::noise_name;
pub(crate) use slot::{NumberKind, scalar_text};
use std::sync::Arc;
use toml::{Table, Value};
pub(crate) use units::Units;

#[derive(Debug, Clone, Copy, PartialEq)]
enum SystemName {
    Particle,
    Cbo,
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

impl Coordinates {
    /// One number stands for all coordinates.
    fn of(numbers: Vec<f64>) -> Self {
        match numbers[..] {
            [all] => Self::All(all),
            _ => Self::Each(numbers),
        }
    }

    /// Takes this `default` if it was not given.
    fn fill(&mut self, default: Self) {
        if *self == Self::Unknown {
            *self = default;
        }
    }
}

#[derive(Debug, Clone, PartialEq)]
enum Init {
    Gaussian,
    Uniform,
    Given { dim: usize, points: Arc<[f64]> },
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum Criterion {
    Distance,
    MaxDistance,
    Value,
}

/// The [`KEYS`] with their values, in the user's own parameters.
#[derive(Debug, Clone, PartialEq)]
pub struct Scenario {
    /// Holds the keys that are not fields below.
    pub(crate) base: Settings,
    system: SystemName,
    proxy_particles: usize,
    c1: f64,
    c2: f64,
    objective: String,
    latest_formula: Latest<(String, usize), Formula>,
    functions: Vec<Function>,
    minimizer: Coordinates,
    gamma: Option<f64>,
    inertia: Option<f64>,
    pub(crate) sigma0: Option<f64>,
    rule: Option<String>,
    latest_rule: Latest<rule::Source, Rule>,
    memory: bool,
    /// The pull of a particle's personal best, if there is `memory`.
    own_pull: Memory,
    /// Whether that was asked for under CBXPy's name, which stands for another algorithm.
    has_cbxpys_pull: bool,
    init: Init,
    init_mean: Coordinates,
    init_std: Coordinates,
    init_low: Coordinates,
    init_high: Coordinates,
    lower: Coordinates,
    upper: Coordinates,
    runs: usize,
    success: Criterion,
    success_radius: f64,
    success_value: Option<f64>,
}

impl Default for Scenario {
    fn default() -> Self {
        Self {
            base: Settings::default(),
            system: SystemName::Particle,
            proxy_particles: 1 << 18,
            c1: 1.5,
            c2: 1.5,
            objective: "ackley".into(),
            latest_formula: Latest::default(),
            functions: Vec::new(),
            minimizer: Coordinates::Unknown,
            gamma: None,
            inertia: None,
            sigma0: None,
            rule: None,
            latest_rule: Latest::default(),
            memory: false,
            own_pull: Memory::default(),
            has_cbxpys_pull: false,
            init: Init::Gaussian,
            init_mean: Coordinates::Unknown,
            init_std: Coordinates::Unknown,
            init_low: Coordinates::Unknown,
            init_high: Coordinates::Unknown,
            lower: Coordinates::Unknown,
            upper: Coordinates::Unknown,
            runs: 1,
            success: Criterion::Distance,
            success_radius: 0.25,
            success_value: None,
        }
    }
}

impl Scenario {
    /// The defaults, overridden by the keys of each table in turn: a file's from [`read`], say, and
    /// then the flags.
    pub fn from_tables(tables: &[Table]) -> Result<Self> {
        let mut scenario = Self::default();
        let mut given = Vec::new();
        for table in tables {
            let first = given.len();
            for (name, value) in table {
                let key = key_of(name, value)?;
                if given[first..].contains(&key.name) {
                    return Err(Error::Input(format!(
                        "{} is given twice, once as '{name}'; keep one",
                        key.name
                    )));
                }
                given.push(key.name);
                key.set(&mut scenario, value)?;
                scenario.note_name(name);
            }
        }
        if let Init::Given { dim, points } = &scenario.init {
            if !given.contains(&"dim") {
                scenario.base.dim = *dim;
            }
            if !given.contains(&"particles") {
                scenario.base.particles = points.len() / dim;
            }
        }
        Ok(scenario)
    }

    /// The same with another value for one key.
    pub fn with(&self, key: &str, value: impl Into<Value>) -> Result<Self> {
        let mut scenario = self.clone();
        Key::named(key)?.set(&mut scenario, &value.into())?;
        scenario.note_name(key);
        Ok(scenario)
    }

    /// Takes note of the `name` under which a key was given.
    pub(crate) fn note_name(&mut self, name: &str) {
        self.has_cbxpys_pull |= crate::words::plain(name) == names::CBXPYS_PULL;
    }

    /// The same with another seed, which may be any 64 bits.
    pub fn with_seed(mut self, seed: u64) -> Self {
        self.base.seed = seed;
        self
    }

    /// The number of runs.
    pub fn runs(&self) -> usize {
        self.runs
    }

    /// The work of all runs, in the units of a [`sim::Watch`].
    pub fn work(&self) -> f64 {
        let proxy = if self.system == SystemName::MeanField {
            self.proxy_particles
        } else {
            0
        };
        let particles = self.runs as f64 * self.base.particles as f64 + proxy as f64;
        particles * self.base.dim as f64 * (self.base.steps as f64 + 1.0)
    }

    /// Every key with the value that it has in effect.
    pub fn to_json(&self) -> Map<String, serde_json::Value> {
        self.resolved().values()
    }

    /// The keys that were not given, and whose values in [`to_json`](Self::to_json) follow from
    /// other keys.
    pub fn defaulted(&self) -> Vec<&'static str> {
        let mut given = self.clone();
        given.fill_usual_start();
        let given = given.values();
        let resolved = self.to_json();
        let names = KEYS.iter().map(|key| key.name);
        names
            .filter(|&name| given[name].is_null() && !resolved[name].is_null())
            .collect()
    }

    /// A scenario file that replays the run. The [`defaulted`](Self::defaulted) keys are comments,
    /// so that they still follow when another key is changed.
    pub fn to_toml(&self) -> String {
        let defaulted = self.defaulted();
        let mut text = format!("format = {}\n", crate::FORMAT);
        // JSON's numbers, strings and lists are TOML's too.
        for (key, value) in self.to_json() {
            if defaulted.contains(&key.as_str()) {
                text += &format!("# {key} = {value} (by default)\n");
            } else if !value.is_null() {
                text += &format!("{key} = {value}\n");
            }
        }
        text
    }

    fn values(&self) -> Map<String, serde_json::Value> {
        let mut scenario = self.clone();
        KEYS.iter()
            .map(|key| (key.name.into(), key.get(&mut scenario)))
            .collect()
    }
}

/// The key of a line of a file, unless the line begins a section.
fn key_of(name: &str, value: &Value) -> Result<&'static Key> {
    let problem = match value {
        Value::Table(_) if name == "sweep" => {
            "it has a [sweep] table: run it with `swarmlab sweep FILE --out DIR`".into()
        }
        Value::Table(_) if names::remedy(name).is_none() => format!(
            "[{name}] is a section, but a scenario is flat: remove that header, and write each \
             key = value at the top"
        ),
        _ => return Key::named(name),
    };
    Err(Error::Input(problem))
}

#[cfg(test)]
mod tests;
