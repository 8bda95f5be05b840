//! The problem that a scenario poses, and when a run has solved it.

use super::slot::Choice;
use super::{Coordinates, Criterion, Init, Scenario};
use crate::words::rounded;
use sim::{Run, Simulation};

impl Scenario {
    /// Whether `run` meets the criterion of success. `None` if that needs a minimizer, and there is
    /// none.
    pub fn succeeds(&self, simulation: &Simulation, run: &Run) -> Option<bool> {
        let radius = self.success_radius;
        match self.success {
            Criterion::Distance => Some(simulation.error_of(&run.consensus)? <= radius),
            Criterion::MaxDistance => {
                let mut coordinates = run.consensus.iter().zip(simulation.minimizer()?);
                Some(coordinates.all(|(x, target)| (x - target).abs() <= radius))
            }
            Criterion::Value => Some(run.value <= self.success_value?),
        }
    }

    /// `None` if runs are judged by their value.
    pub(crate) fn success_radius(&self) -> Option<f64> {
        (self.success != Criterion::Value).then_some(self.success_radius)
    }

    /// The criterion of success, in words.
    pub(crate) fn criterion(&self) -> String {
        let radius = rounded(self.success_radius, 17);
        match self.success {
            Criterion::Distance => format!("within {radius} of x*"),
            Criterion::MaxDistance => format!("within {radius} of x* in every coordinate"),
            Criterion::Value => {
                let goal = self.success_value.unwrap_or(f64::NAN);
                format!("at a value of at most {}", rounded(goal, 17))
            }
        }
    }

    /// Whether it asks for a value, or for another radius than the default.
    pub(crate) fn has_own_criterion(&self) -> bool {
        self.success == Criterion::Value || self.success_radius != Self::default().success_radius
    }

    /// What its system and its objective are called.
    pub(crate) fn names(&self) -> (&'static str, String) {
        (self.system.name(), self.resolved().objective)
    }

    /// Whether it has an objective, a start or bounds that are not the default.
    pub(crate) fn poses_problem(&self) -> bool {
        *self != self.without_problem()
    }

    /// The same swarm with the default objective and start, and no bounds.
    pub(crate) fn without_problem(&self) -> Self {
        Self {
            objective: Self::default().objective,
            minimizer: Coordinates::Unknown,
            init: Init::Gaussian,
            init_mean: Coordinates::Unknown,
            init_std: Coordinates::Unknown,
            lower: Coordinates::Unknown,
            upper: Coordinates::Unknown,
            ..self.clone()
        }
    }
}
