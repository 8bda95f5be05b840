//! What a user is told when something is amiss, as values. [`wording`] alone puts them into words.

mod remedy;
mod wording;

use crate::error::Result;
use crate::scenario::Scenario;
pub(crate) use remedy::{floor_change, guide, level_changes, open_window, stabilize, steps_change};
use toml::Value;
pub(crate) use wording::level_symbol;

/// What went wrong in a scenario's runs, why, and what to change. It prints as one warning.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Diagnosis {
    /// What was seen.
    pub symptom: Symptom,
    /// What can explain it.
    pub causes: Vec<Cause>,
    /// What to change, if we know.
    pub remedy: Option<Remedy>,
}

/// What was seen in the runs.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Symptom {
    /// The swarm exploded in `count` of the `runs`.
    #[expect(missing_docs)]
    Exploded { count: usize, runs: usize },
    /// It is on its way to that.
    #[expect(missing_docs)]
    Growing { count: usize, runs: usize },
    /// It would explode, but for its bounds.
    #[expect(missing_docs)]
    FillsBox { count: usize, runs: usize },
    /// It collapsed away from x*, or still crawls.
    #[expect(missing_docs)]
    Stalled { count: usize, runs: usize },
    /// The point found is no minimum.
    StoppedShort {
        /// The value at the point found.
        value: f64,
        /// A point that is clearly another one.
        better_point: Vec<f64>,
        /// The lower value there.
        better_value: f64,
    },
    /// From the point found, the objective falls without end.
    NoBottom,
    /// The objective had this one `value` wherever the runs looked.
    #[expect(missing_docs)]
    Flat { value: f64 },
    /// The point found looks doubtful, and the objective could not be asked.
    Unconfirmed,
    /// Nothing yet, but the system is unstable in the mean square.
    Unstable,
}

/// What can explain a [`Symptom`].
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Cause {
    /// The steps are unstable even without noise.
    UnstableSteps,
    /// The linear theory has the mean square grow.
    UnstableMeanSquare,
    /// The noise level is above the window.
    AboveWindow(Placement),
    /// It is below the window.
    BelowWindow(Placement),
    /// It is not above the window, so the objective may fall without end.
    NotAboveWindow(Placement),
    /// It is inside the window, so the swarm may be in a local minimum.
    LocalMinimum(Placement),
    /// It is inside the window, so the objective is harder than a bowl.
    HardObjective(Placement),
    /// No noise level works.
    EmptyWindow,
    /// With one particle, α = 0 or c₂ = 0, nothing draws the swarm downhill.
    NoGuide,
    /// All particles start at one point, and nothing parts them.
    PointStart,
    /// `stop_spread` ended the run too soon.
    StoppedEarly,
    /// α is too small for the objective's values.
    WeakWeights,
    /// The same, but only once the swarm had gathered.
    WeakWeightsAtTheEnd,
    /// σ₀ is too large for the problem's lengths.
    NoiseFloor,
    /// Above σ*, rare particles fly so far that they magnify σ₀ greatly.
    MagnifiedFloor,
    /// The noise is isotropic, but the coordinates differ in their units.
    UnequalUnits,
    /// The swarm lost its noise in a coordinate that is on a bound.
    DeadOnFace,
    /// Most runs end far from the best one, at clearly higher values.
    RunsDisagree,
    /// The swarm needs more steps, at its measured speed.
    TooFewSteps,
}

/// A noise level beside the edges of its window.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Placement {
    pub(crate) symbol: &'static str,
    pub(crate) level: f64,
    pub(crate) stall: f64,
    pub(crate) explode: f64,
}

/// What to change, in the user's own parameters.
#[derive(Debug, Clone, PartialEq)]
pub struct Remedy(pub(crate) Action);

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Action {
    /// Make all of these changes.
    Try(Vec<Change>),
    /// No noise level works. Each of these lists of changes was measured to open a window.
    OpenWindow(Vec<Vec<Change>>),
    /// Any one of these lists of limits makes the steps stable.
    Stabilize {
        options: Vec<Vec<Limit>>,
        has_noise: bool,
    },
    /// For the linearized system: σ*.
    LowerSigma(f64),
    /// For classical PSO under stagnation: Poli's bound.
    LowerPulls(f64),
    /// For classical PSO with |w| ≥ 1.
    LimitInertia,
    /// The window could not be measured in passing.
    Analyze,
    /// It could not be measured at all.
    ShrinkOrRun,
}

/// A key with a new value.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Change {
    pub key: &'static str,
    pub value: Value,
}

impl Change {
    pub fn new(key: &'static str, value: impl Into<Value>) -> Self {
        Self {
            key,
            value: value.into(),
        }
    }
}

/// A key with a value that it must pass.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Limit {
    Below(&'static str, f64),
    Above(&'static str, f64),
}

impl Remedy {
    /// The `scenario` with the values that the remedy names first. One that names only limits, or
    /// nothing, changes nothing.
    pub fn apply(&self, scenario: &Scenario) -> Result<Scenario> {
        match &self.0 {
            Action::Try(changes) => apply(scenario, changes),
            Action::OpenWindow(options) if !options.is_empty() => apply(scenario, &options[0]),
            _ => Ok(scenario.clone()),
        }
    }
}

pub(crate) fn apply(scenario: &Scenario, changes: &[Change]) -> Result<Scenario> {
    let mut changed = scenario.clone();
    for change in changes {
        changed = changed.with(change.key, change.value.clone())?;
    }
    Ok(changed)
}
