//! What the key `objective` names: a built-in, a formula, or a function that the caller supplies.

use super::formulas::point_at;
use super::{Coordinates, Scenario};
use crate::error::{Error, Result};
use crate::warning::Warning;
use crate::words::{choose, plain};
use sim::{Benchmark, Formula, Objective};
use std::sync::Arc;

/// The most coordinates that a function is given at once.
const LARGEST_BATCH: usize = 1 << 20;
/// What the key `objective` says for a closure.
const CLOSURE: &str = "<closure>";

/// A caller's function under its name, with the minimizer that the scenario declares.
#[derive(Clone)]
pub(super) struct Function {
    name: String,
    inner: Arc<dyn Objective>,
    minimizer: Option<Vec<f64>>,
    dim: usize,
}

impl std::fmt::Debug for Function {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.write_str(&self.name)
    }
}

impl PartialEq for Function {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name && Arc::ptr_eq(&self.inner, &other.inner)
    }
}

impl Objective for Function {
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

    fn minimizer(&self) -> Option<&[f64]> {
        self.minimizer.as_deref().or(self.inner.minimizer())
    }

    fn dim(&self) -> Option<usize> {
        self.inner.dim()
    }
}

/// A closure as an objective.
struct Closure<F>(F);

impl<F: Fn(&[f64]) -> f64 + Send + Sync> Objective for Closure<F> {
    fn value(&self, x: &[f64]) -> f64 {
        self.0(x)
    }
}

impl Scenario {
    /// The same with this function of one point as its objective.
    pub fn with_objective(
        mut self,
        function: impl Fn(&[f64]) -> f64 + Send + Sync + 'static,
    ) -> Self {
        self.functions.retain(|known| known.name != CLOSURE);
        self.objective = CLOSURE.into();
        self.with_function(CLOSURE, Arc::new(Closure(function)))
    }

    /// Lets the key `objective` name this `function`, so that a sweep can choose among several.
    /// It does not set that key, as [`with_objective`](Self::with_objective) does.
    pub fn with_function(mut self, name: &str, function: Arc<dyn Objective>) -> Self {
        self.functions.push(Function {
            name: name.into(),
            inner: function,
            minimizer: None,
            dim: 1,
        });
        self
    }

    /// Whether any function has been supplied. Its evaluations may be costly, and must be asked for
    /// in order.
    pub fn has_function(&self) -> bool {
        !self.functions.is_empty()
    }

    pub(crate) fn objective_is_function(&self) -> bool {
        self.function().is_some()
    }

    /// Whether the objective is a name such as `<f>`, which stands for a supplied function.
    pub(crate) fn is_placeholder(&self) -> bool {
        self.objective.starts_with('<')
    }

    /// Checks the objective for an analysis, which needs no function to be supplied.
    pub(crate) fn validate_objective(&self) -> Result<()> {
        if self.is_placeholder() {
            Ok(())
        } else {
            self.objective().map(drop)
        }
    }

    fn function(&self) -> Option<&Function> {
        self.functions
            .iter()
            .find(|function| function.name == self.objective)
    }

    /// A single word of some length is meant as the name of a built-in.
    fn benchmark(&self) -> Result<Option<Benchmark>> {
        let word = self.objective.trim();
        if word.len() <= 2
            || !word.chars().all(|c| c.is_ascii_alphabetic())
            || self.objective_is_function()
        {
            return Ok(None);
        }
        let (_, benchmark) = choose("objective", word, Benchmark::NAMED, |(name, _)| name)?;
        Ok(Some(*benchmark))
    }

    /// Gives a built-in its plain name, and its usual minimizer unless it has been moved.
    pub(super) fn resolve_builtin(&mut self) {
        let Ok(Some(benchmark)) = self.benchmark() else {
            return;
        };
        self.objective = plain(&self.objective);
        if let Some(usual) = benchmark.standard().minimizer() {
            self.minimizer.fill(Coordinates::of(usual.into()));
        }
    }

    pub(crate) fn objective(&self) -> Result<Arc<dyn Objective>> {
        let dim = self.base.dim;
        let minimizer = self.point("minimizer", &self.minimizer)?;
        if let Some(function) = self.function() {
            return Ok(Arc::new(Function {
                minimizer,
                dim,
                ..function.clone()
            }));
        }
        if let Some(benchmark) = self.benchmark()? {
            return Ok(Arc::new(match minimizer {
                Some(point) => benchmark.at(point),
                None => benchmark.standard(),
            }));
        }
        if self.is_placeholder() {
            return Err(Error::Input(format!(
                "objective = {} was a function in a program, which no file holds; give the \
                 objective again",
                self.objective
            )));
        }
        let formula = self.compiled_objective();
        let formula = formula.map_err(|error| point_at("objective", &self.objective, error))?;
        Ok(Arc::new(formula.with_minimizer(minimizer)))
    }

    fn compiled_objective(&self) -> std::result::Result<Formula, sim::Error> {
        let source = (self.objective.clone(), self.base.dim);
        self.latest_formula
            .get(source, |(text, dim)| Formula::new(text, *dim, None))
    }

    /// The objective, if it is a valid formula.
    pub(crate) fn formula(&self) -> Option<Formula> {
        if self.objective_is_function() {
            return None;
        }
        self.compiled_objective().ok()
    }

    /// The warning for a formula that does not use every coordinate.
    pub(super) fn unused_coordinates(&self) -> Option<Warning> {
        let dim = self.base.dim;
        let unused = self.formula()?.unused_coordinates();
        (!unused.is_empty()).then_some(Warning::UnusedCoordinates { dim, unused })
    }

    /// The warning for a function that was supplied, while something else is minimized.
    pub(super) fn unused_function(&self) -> Option<Warning> {
        if self.objective_is_function() {
            return None;
        }
        Some(Warning::UnusedFunction {
            name: self.functions.first()?.name.clone(),
            objective: self.objective.clone(),
        })
    }
}
