//! A scenario, resolved once: its defaults, its settings, its compiled formulas, and what applies to it.

mod defaults;
mod formulas;
mod heading;
mod needs;
mod objective;
mod scale;
mod scope;
mod settings;
mod start;
mod stored;
mod success;
mod units;

use crate::error::{Error, Result};
use crate::scenario::{Criterion, Scenario, Values};
pub(crate) use defaults::{NOISE_AND_WEIGHTS, Purpose, START, fill};
pub(crate) use scale::Scale;
pub(crate) use scope::Scope;
use serde_json::{Map, Value};
use sim::{Formula, Objective, Settings, Simulation};
use std::sync::{Arc, OnceLock};
pub use stored::{parse, read};
pub(crate) use units::Units;

const MOST_RUNS: usize = 10_000_000;
/// A run's record and its result take about this many numbers, beside its two points.
const NUMBERS_OF_A_RUN: f64 = 130.0;

/// A [`Scenario`] with all that follows from it. Every value in it lies in its domain.
#[derive(Clone)]
pub struct Problem {
    scenario: Scenario,
    purpose: Purpose,
    pub(crate) values: Values,
    settings: Settings,
    pub(crate) units: Units,
    pub(crate) scope: Scope,
    formula: Option<Formula>,
    /// `None` for the theory, and where a stored name stands for a function that is not supplied.
    objective: Option<Arc<dyn Objective>>,
    scale: OnceLock<Scale>,
}

fn refuse<T>(problem: impl Into<String>) -> Result<T> {
    Err(Error::Input(problem.into()))
}

impl Scenario {
    /// Resolves it.
    pub fn problem(&self) -> Result<Problem> {
        Problem::new(self, Purpose::Runs, None)
    }

    /// The [settings](Problem::settings) of its problem.
    pub fn settings(&self) -> Result<Settings> {
        Ok(self.problem()?.settings)
    }

    /// The [simulation](Problem::simulation) of its problem.
    pub fn simulation(&self) -> Result<Simulation> {
        self.problem()?.simulation()
    }
}

impl Problem {
    /// It takes the programs of an `earlier` problem where they are the same, as one can be large.
    pub(crate) fn new(
        scenario: &Scenario,
        purpose: Purpose,
        earlier: Option<&Self>,
    ) -> Result<Self> {
        let (values, _) = fill(scenario, purpose);
        let units = Units::of(&values)?;
        let settings = units.simulator_settings(settings::in_own_units(&values, purpose, earlier)?);
        let (objective, formula) = match purpose {
            Purpose::Theory | Purpose::Step => (None, None),
            _ => objective::resolve(scenario, &values, earlier)?,
        };
        let problem = Self {
            scenario: scenario.clone(),
            purpose,
            scope: Scope::of(&settings),
            values,
            settings,
            units,
            formula,
            objective,
            scale: OnceLock::new(),
        };
        problem.refuse_ambiguous_sums()?;
        Ok(problem)
    }

    /// The problem of another `scenario`, which shares the programs that the two have in common.
    pub fn like(&self, scenario: &Scenario) -> Result<Self> {
        Self::new(scenario, self.purpose, Some(self))
    }

    /// The problem that its scenario poses with another value for one key.
    pub fn with(&self, key: &str, value: impl Into<toml::Value>) -> Result<Self> {
        self.like(&self.scenario.with(key, value)?)
    }

    /// What was given.
    pub fn scenario(&self) -> &Scenario {
        &self.scenario
    }

    /// The simulator's settings. The literature's scheme has become its unit step.
    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// Every key with the value that is in force.
    pub fn to_json(&self) -> Map<String, Value> {
        self.values.to_json()
    }

    /// The number of runs.
    pub fn runs(&self) -> usize {
        self.values.runs
    }

    /// Whether its mean-field system follows a proxy, whatever else is known. Format 1 had no other
    /// reference.
    pub(crate) fn asks_for_proxy(&self) -> bool {
        self.scenario.gives("proxy_particles") || self.scenario.format == 1
    }

    /// Whether the linear theory covers it.
    pub fn is_covered(&self) -> bool {
        self.scope.not_covered.is_none()
    }

    /// Its place on the axis of the [window](crate::Window): σ, or c₁ + c₂ for classical PSO.
    pub fn noise_level(&self) -> f64 {
        if self.values.is_classical() {
            self.values.c1 + self.values.c2
        } else {
            self.values.base.sigma
        }
    }

    /// The simulator's velocities, divided by this, are the user's.
    pub fn velocity_divisor(&self) -> f64 {
        self.values.base.dt / self.settings.dt
    }

    /// The centre and the lengths of its start.
    pub(crate) fn scale(&self) -> &Scale {
        self.scale.get_or_init(|| Scale::of(&self.settings))
    }

    /// Checks what only runs need, such as the memory for one swarm. It allocates nothing large.
    /// A mean-field system has its proxy here; an [`Outcome`](crate::Outcome) takes the best reference.
    pub fn simulation(&self) -> Result<Simulation> {
        let Values {
            runs,
            success,
            success_radius,
            success_value,
            ..
        } = self.values;
        if !(1..=MOST_RUNS).contains(&runs) {
            return refuse(format!(
                "runs = {runs} is not allowed: use a whole number from 1 to 1e7"
            ));
        }
        if success_radius <= 0.0 {
            return refuse(format!(
                "success_radius = {success_radius:?} is not allowed: use a number above 0"
            ));
        }
        if success == Criterion::Value && success_value.is_none() {
            return refuse("success = \"value\" needs the value to reach: give success_value");
        }
        let Some(objective) = self.objective.clone() else {
            return refuse(format!(
                "objective = {} was a function in a program, which no file holds; give the \
                 objective again",
                self.values.objective
            ));
        };
        Ok(Simulation::shared(self.settings.clone(), objective)?)
    }

    /// The [work](Simulation::work) of all runs.
    pub fn work(&self) -> Result<f64> {
        Ok(self.simulation()?.work(self.runs()))
    }

    /// The most bytes that the swarms, the programs and the runs' results take at once.
    pub fn bytes(&self) -> Result<f64> {
        let results = self.runs() as f64 * (2.0 * self.settings.dim as f64 + NUMBERS_OF_A_RUN);
        Ok(self.simulation()?.memory(self.runs()) + self.bytes_of_programs() + 8.0 * results)
    }

    pub(crate) fn bytes_of_programs(&self) -> f64 {
        let of_rule = self.settings.rule.as_ref().map_or(0.0, sim::Rule::memory);
        self.formula.as_ref().map_or(0.0, Formula::memory) + of_rule
    }
}
