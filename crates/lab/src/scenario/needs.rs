//! What a key needs in order to take effect, and the warnings about input that has none.

use super::slot::Choice;
use super::{Coordinates, Criterion, Init, KEYS, Scenario, SystemName};
use crate::warning::{Warning, in_words};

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

impl Scenario {
    /// The keys that have no effect, the coordinates that a formula never uses, and a function
    /// that was supplied but is not the objective.
    pub fn warnings(&self) -> Vec<String> {
        in_words(&self.doubts(&[]))
    }

    /// The same as values. An idle key counts if it differs from its default, or is `swept`.
    pub(crate) fn doubts(&self, swept: &[&str]) -> Vec<Warning> {
        let given = self.to_json();
        let defaults = Self::default().to_json();
        let mut doubts = Vec::new();
        for key in KEYS {
            let is_set = swept.contains(&key.name) || given[key.name] != defaults[key.name];
            if is_set && let Some(obstacle) = key.needs.obstacle(self) {
                doubts.push(Warning::IdleKey {
                    key: key.name,
                    obstacle,
                });
            }
        }
        doubts.extend(self.unused_coordinates());
        if !swept.contains(&"objective") {
            doubts.extend(self.unused_function());
        }
        doubts
    }
}
