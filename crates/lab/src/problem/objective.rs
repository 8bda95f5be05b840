//! What the key `objective` names: a built-in, a formula, or a function that the caller supplies.

use super::settings::point;
use super::{Problem, formulas};
use crate::error::Result;
use crate::scenario::{Function, Scenario, Values};
use crate::text::choose;
use sim::{Benchmark, Formula, Objective};
use std::sync::Arc;

/// The most coordinates that a function is given at once.
const LARGEST_BATCH: usize = 1 << 20;
/// A value of a NumPy function takes about as long as this many steps of its point.
const STEPS_OF_A_VALUE: f64 = 4.0;

/// A caller's function, with the minimizer that the scenario declares.
struct Supplied {
    inner: Arc<dyn Objective>,
    minimizer: Option<Vec<f64>>,
    dim: usize,
}

impl Objective for Supplied {
    fn value(&self, x: &[f64]) -> f64 {
        self.inner.value(x)
    }

    fn values(&self, points: &[f64], values: &mut [f64]) {
        self.inner.values(points, values);
    }

    fn batch_size(&self) -> Option<usize> {
        self.inner
            .batch_size()
            .map(|most| most.min(LARGEST_BATCH / self.dim))
    }

    fn work(&self) -> f64 {
        self.inner.work().max(STEPS_OF_A_VALUE * self.dim as f64)
    }

    fn minimizer(&self) -> Option<&[f64]> {
        self.minimizer.as_deref().or(self.inner.minimizer())
    }

    fn dim(&self) -> Option<usize> {
        self.inner.dim()
    }
}

fn function<'a>(scenario: &'a Scenario, values: &Values) -> Option<&'a Function> {
    scenario
        .functions
        .iter()
        .find(|function| function.name == values.objective)
}

/// A single word of some length is meant as the name of a built-in.
pub(super) fn builtin(scenario: &Scenario, values: &Values) -> Result<Option<Benchmark>> {
    let word = values.objective.trim();
    let is_word = word.len() > 2 && word.chars().all(|c| c.is_ascii_alphabetic());
    if !is_word || function(scenario, values).is_some() {
        return Ok(None);
    }
    let (_, benchmark) = choose("objective", word, Benchmark::NAMED, |(name, _)| name)?;
    Ok(Some(*benchmark))
}

/// The objective, unless a name such as `<f>` stands for a function that is not supplied, and its
/// formula if it is one.
type Resolved = (Option<Arc<dyn Objective>>, Option<Formula>);

pub(super) fn resolve(
    scenario: &Scenario,
    values: &Values,
    earlier: Option<&Problem>,
) -> Result<Resolved> {
    let minimizer = point(values, "minimizer", &values.minimizer)?;
    Ok(if let Some(function) = function(scenario, values) {
        let inner = function.objective.clone();
        (
            Some(Arc::new(Supplied {
                inner,
                minimizer,
                dim: values.base.dim,
            })),
            None,
        )
    } else if let Some(benchmark) = builtin(scenario, values)? {
        let shifted = minimizer.map_or(benchmark.standard(), |point| benchmark.at(point));
        (Some(Arc::new(shifted)), None)
    } else if values.objective.starts_with('<') {
        (None, None)
    } else {
        let formula = formulas::objective(values, earlier)?.with_minimizer(minimizer);
        (Some(Arc::new(formula.clone())), Some(formula))
    })
}

impl Problem {
    /// Whether the objective is a function of the caller's, whose values may be costly.
    pub(crate) fn objective_is_function(&self) -> bool {
        self.objective.is_none() || function(&self.scenario, &self.values).is_some()
    }

    pub(crate) fn objective_is_builtin(&self) -> bool {
        self.formula.is_none() && !self.objective_is_function()
    }
}
