//! What a key needs in order to take effect, and the warnings about doubtful input.

use super::slot::Choice;
use super::{Coordinates, Criterion, Init, KEYS, Key, Scenario, SystemName};
use crate::warning::{Warning, in_words};
use sim::{Rule, Shortened};

/// What a scenario must have for a key to take effect.
#[derive(Clone, Copy)]
pub(super) enum Needs {
    Nothing,
    /// The update rule (1.6), and not classical PSO's.
    Consensus,
    /// A consensus point that is weighed by α.
    Weights,
    Classical,
    MeanField,
    Memory,
    GaussianStart,
    UniformStart,
    Bounds,
    SuccessByDistance,
    SuccessByValue,
}

impl Needs {
    /// The part of the `scenario` that leaves this need unmet, if one does.
    fn obstacle(self, scenario: &Scenario) -> Option<String> {
        let system = format!("system = {:?}", scenario.system.name());
        let success = format!("success = {:?}", scenario.success.name());
        let start = match &scenario.init {
            Init::Given { .. } => "init = given points".into(),
            law => format!("init = {:?}", law.name()),
        };
        let is_unbounded =
            scenario.lower == Coordinates::Unknown && scenario.upper == Coordinates::Unknown;
        match self {
            Self::Consensus if scenario.is_classical() => Some(system),
            Self::Weights if scenario.system == SystemName::Classical => {
                Some(system + ", except on the series ess")
            }
            Self::Classical if !scenario.is_classical() => Some(system),
            Self::MeanField if scenario.system != SystemName::MeanField => Some(system),
            Self::Memory if scenario.is_classical() => Some(system),
            Self::Memory if !scenario.memory => Some("memory = false".into()),
            Self::GaussianStart if scenario.init != Init::Gaussian => Some(start),
            Self::UniformStart if scenario.init != Init::Uniform => Some(start),
            Self::Bounds if is_unbounded => Some("neither lower nor upper".into()),
            Self::SuccessByDistance if scenario.success == Criterion::Value => Some(success),
            Self::SuccessByValue if scenario.success != Criterion::Value => Some(success),
            _ => None,
        }
    }
}

impl Key {
    /// What leaves this key without effect in a `scenario` with this `rule`, if anything does.
    fn obstacle(&self, scenario: &Scenario, rule: Option<&Rule>) -> Option<String> {
        let Some(rule) = rule else {
            return self.needs.obstacle(scenario);
        };
        let unless_read = |name: &str| {
            (!rule.reads(name)).then(|| format!("this rule, which never reads {name}"))
        };
        let has_moving_start = rule.reads("v") && scenario.base.init_velocity_std > 0.0;
        match self.name {
            // The first v is Δt times the starting velocity.
            "dt" if has_moving_start => None,
            "gamma" | "inertia" | "lambda" | "sigma" | "sigma0" | "dt" | "c1" | "c2" => {
                unless_read(self.name)
            }
            "init_velocity_std" => unless_read("v"),
            "noise" | "lambda_memory" | "sigma_memory" => {
                Some("a rule, which takes the place of the whole update".into())
            }
            _ => self.needs.obstacle(scenario),
        }
    }
}

impl Scenario {
    /// The keys that have no effect, the coordinates that a formula never uses, the sums that may
    /// be shorter than was meant, and a function that was supplied but is not the objective.
    pub fn warnings(&self) -> Vec<String> {
        in_words(&self.doubts(&[]))
    }

    /// The same as values. An idle key counts if it was given a value other than its default, or is
    /// `swept`.
    pub(crate) fn doubts(&self, swept: &[&str]) -> Vec<Warning> {
        let given = self.values();
        let defaults = Self::default().to_json();
        let rule = self.valid_rule();
        let mut doubts = Vec::new();
        for key in KEYS {
            let value = &given[key.name];
            let is_changed = !value.is_null() && *value != defaults[key.name];
            let is_set = is_changed || swept.contains(&key.name);
            if is_set && let Some(obstacle) = key.obstacle(self, rule.as_ref()) {
                doubts.push(Warning::IdleKey {
                    key: key.name,
                    obstacle,
                });
            }
        }
        let has_pull = self.own_pull.lambda != 0.0 || swept.contains(&"lambda_memory");
        if self.has_cbxpys_pull && self.memory && has_pull {
            doubts.push(Warning::CbxpysPull);
        }
        doubts.extend(self.unused_coordinates());
        for (key, sum) in self.shortened_sums() {
            if sum.has_bare_vector {
                doubts.push(Warning::ShortenedSum { key, sum });
            }
        }
        if !swept.contains(&"objective") {
            doubts.extend(self.unused_function());
        }
        doubts
    }

    /// Whether the key of this name takes effect.
    pub(crate) fn heeds(&self, name: &str) -> bool {
        let rule = self.valid_rule();
        Key::named(name).is_ok_and(|key| key.obstacle(self, rule.as_ref()).is_none())
    }

    /// The sums that leave out terms, each with the key whose formula has it.
    pub(crate) fn shortened_sums(&self) -> Vec<(&'static str, Shortened)> {
        let mut sums = Vec::new();
        if let Some(formula) = self.formula() {
            sums.extend(
                formula
                    .shortened()
                    .iter()
                    .map(|sum| ("objective", sum.clone())),
            );
        }
        if let Some(rule) = self.valid_rule() {
            sums.extend(rule.shortened().iter().map(|sum| ("rule", sum.clone())));
        }
        sums
    }

    fn valid_rule(&self) -> Option<Rule> {
        self.rule.as_ref()?;
        self.resolved().compiled_rule().ok()?
    }
}
