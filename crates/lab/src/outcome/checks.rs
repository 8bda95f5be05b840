//! The checks of an outcome that need no measurement.

use super::Outcome;
use crate::scope::Scope;
use crate::warning::{Warning, in_words};
use crate::window::FarSwarm;
use linalg::MeanSquare;

/// Below this, the standard error of a proxy's consensus point is over a tenth of the weighted
/// spread.
const TRUSTED_ESS: f64 = 100.0;
/// A value beats the declared minimum if it is lower by more than rounding can explain.
const BEATEN: f64 = 1e-9;
/// Unusable values are rare below this share of all.
const RARE: f64 = 0.01;

/// The warning for a mean-field proxy that cannot be trusted.
pub(crate) fn check_proxy(least_ess: f64) -> Option<Warning> {
    (least_ess < TRUSTED_ESS).then_some(Warning::ThinProxy {
        least_ess,
        trusted_ess: TRUSTED_ESS,
    })
}

impl Outcome {
    /// Warnings about what happened. Those about the input are the
    /// [scenario's](crate::Scenario::warnings).
    pub fn warnings(&self) -> Vec<String> {
        [
            in_words(self.diagnosis.as_slice()),
            in_words(&self.findings()),
        ]
        .concat()
    }

    pub(crate) fn findings(&self) -> Vec<Warning> {
        if self.is_unfinished {
            return vec![Warning::Unfinished {
                finished: self.ended(),
                runs: self.runs.len(),
            }];
        }
        let least_ess = self
            .simulation
            .proxy()
            .map(|path| path.least_effective_sample_size());
        let found = [
            least_ess.and_then(check_proxy),
            self.unusable_values(),
            self.wrong_minimum(),
            self.never_stops(),
        ];
        found.into_iter().flatten().collect()
    }

    fn unusable_values(&self) -> Option<Warning> {
        if self.without_value() > 0 {
            return Some(Warning::NoUsableValue);
        }
        // A few values that overflow far out did no harm, if the point found has passed its check.
        let count = self.unusable();
        let is_rare = (count as f64) < RARE * self.evaluations() as f64;
        let is_harmless = is_rare && self.may_evaluate && self.diagnosis.is_none();
        (count > 0 && !is_harmless).then_some(Warning::UnusableValues { count })
    }

    /// Whether the runs contradict the declared minimizer, or find no minimum at all.
    pub(crate) fn wrong_minimum(&self) -> Option<Warning> {
        let lowest = self
            .runs
            .iter()
            .map(|run| run.value)
            .fold(f64::INFINITY, f64::min);
        if lowest == f64::NEG_INFINITY {
            return Some(Warning::NoMinimum);
        }
        if let Some(declared) = self.least_value {
            if declared.is_nan() {
                return Some(Warning::NanAtMinimizer);
            }
            if declared == f64::INFINITY || lowest < declared - BEATEN * declared.abs().max(1.0) {
                return Some(Warning::BeatenMinimizer { lowest, declared });
            }
        }
        self.is_minimizer_outside()
            .then_some(Warning::MinimizerOutsideBounds)
    }

    pub(super) fn is_minimizer_outside(&self) -> bool {
        match (
            &self.simulation.settings().bounds,
            self.simulation.minimizer(),
        ) {
            (Some(bounds), Some(minimizer)) => !bounds.contains(minimizer),
            _ => false,
        }
    }

    /// Whether the noise floor kept `stop_spread` from ending any run.
    fn never_stops(&self) -> Option<Warning> {
        let settings = self.simulation.settings();
        let has_floor = Scope::of(settings).has_floor;
        let ran_on = |run: &sim::Run| run.stop.is_none() && run.steps == settings.steps;
        if settings.stop_spread == 0.0 || !has_floor || !self.runs.iter().all(ran_on) {
            return None;
        }
        // The spread settles about where the linearized system's error does, if that settles.
        let far = FarSwarm::of(&self.scenario).ok()?;
        let (dynamics, noise) = far.held_at(far.level()).linear_model().ok()?;
        let bracket = MeanSquare::new(&dynamics, &noise).stationary_bracket(settings.sigma0);
        let reachable = bracket.map_or(f64::INFINITY, |(_, upper)| upper);
        let stop_spread = settings.stop_spread;
        (stop_spread < reachable).then_some(Warning::NeverStops {
            stop_spread,
            reachable,
        })
    }
}
