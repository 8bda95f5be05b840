//! How much is kept of an ensemble, and the memory that this takes.

use super::series;
use crate::error::Result;
use crate::facts::Access;
use crate::scenario::Scenario;

/// A run's record and its result take about this many numbers, beside its points.
const NUMBERS_OF_A_RUN: f64 = 130.0;
/// In CSV or JSON a number takes up to this many bytes.
const TEXT_BYTES: f64 = 32.0;

/// How much to keep of an ensemble. Each includes those before it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Keep {
    /// Each run's result and fate. No advice is sought.
    Runs,
    /// Advice, and what the summary sets beside the theory.
    Summary,
    /// The series. A function that the caller has supplied is evaluated no more than the algorithm
    /// needs, so its `value` is known at the last step only.
    Series,
    /// Evaluates such a function too at the consensus point of each step, at the declared
    /// minimizer, and in a short search that checks the point found.
    Everything,
}

impl Keep {
    /// How far this scenario's objective may then be asked.
    pub(super) fn access(self, scenario: &Scenario) -> Access {
        match self {
            Self::Everything => Access::Free,
            _ if scenario.objective_is_function() => Access::None,
            Self::Runs => Access::Minimizer,
            Self::Summary | Self::Series => Access::Free,
        }
    }
}

/// The memory that it takes to run the scenario.
pub(super) fn bytes(scenario: &Scenario, keep: Keep, as_text: bool) -> Result<f64> {
    let simulation = scenario.simulation()?;
    let settings = simulation.settings();
    let runs = scenario.runs() as f64;
    let dim = settings.dim as f64;
    let steps = if keep >= Keep::Series {
        settings.steps as f64 + 1.0
    } else {
        0.0
    };
    let observers = series::width(settings) as f64;
    let is_monitored = keep == Keep::Everything && scenario.objective_is_function();
    let pending_points = if is_monitored { 2.0 * dim } else { 0.0 };
    let statistics = if runs > 1.0 {
        4.0 * observers
    } else {
        observers
    };
    let of_a_step = runs * (observers + pending_points) + statistics;
    let numbers = steps * of_a_step + runs * (2.0 * dim + NUMBERS_OF_A_RUN);
    let has_proxy = matches!(settings.system, sim::System::MeanField { .. });
    let proxy_path = if has_proxy { steps * dim } else { 0.0 };
    // CSV and JSON hold six statistics of each observer between them.
    let printed = 6.0 * steps * observers + runs * (2.0 * dim + 12.0) + proxy_path;
    let text = if as_text { TEXT_BYTES * printed } else { 0.0 };
    let formula = scenario.formula().map_or(0.0, |formula| formula.memory());
    Ok(simulation.memory(scenario.runs()) + formula + 8.0 * numbers + text)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// With 8 observers and d = 5, the series take 64 bytes per step and run, and 64 to 256 per step.
    /// Their text takes 1.5 kB more per step, and a run's result about 1 kB.
    #[test]
    fn memory_is_counted_for_each_step_and_run() {
        let bytes = |steps: i64, runs: i64, keep: Keep, as_text: bool| {
            let function = Scenario::default().with_objective(|x| x[0]);
            let scenario = function
                .with("steps", steps)
                .unwrap()
                .with("runs", runs)
                .unwrap();
            let swarms = scenario.simulation().unwrap().memory(scenario.runs());
            (super::bytes(&scenario, keep, as_text).unwrap() - swarms).round()
        };
        let result = 8.0 * (130.0 + 10.0);
        assert_eq!(bytes(99, 7, Keep::Summary, false), 7.0 * result);
        assert_eq!(
            bytes(99, 1, Keep::Series, false),
            result + 100.0 * (64.0 + 64.0)
        );
        let series = 7.0 * result + 100.0 * (7.0 * 64.0 + 256.0);
        assert_eq!(bytes(99, 7, Keep::Series, false), series);
        // A function's consensus points wait for their values, in a list that may double.
        assert_eq!(
            bytes(99, 7, Keep::Everything, false),
            series + 100.0 * 7.0 * 80.0
        );
        assert_eq!(
            bytes(99, 7, Keep::Series, true),
            series + 100.0 * 1536.0 + 7.0 * 22.0 * 32.0
        );
    }
}
