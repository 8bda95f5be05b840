//! The words of every warning, diagnosis and remedy.

use super::{Action, Cause, Change, Diagnosis, Limit, Placement, Remedy, Symptom};
use crate::scenario::Scenario;
use crate::warning::in_words;
use crate::words::{listed, number, point, rounded};
use std::fmt::{self, Display, Formatter};
use toml::Value;

/// What the scenario's noise level is called.
pub(crate) fn level_symbol(scenario: &Scenario) -> &'static str {
    if scenario.is_classical() {
        "c1 + c2"
    } else {
        "σ"
    }
}

impl Display for Diagnosis {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        self.symptom.fmt(out)?;
        for cause in &self.causes {
            write!(out, "; {cause}")?;
        }
        if let Some(remedy) = &self.remedy {
            write!(out, "; {remedy}")?;
        }
        Ok(())
    }
}

impl Display for Symptom {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Exploded { count, runs } => {
                write!(out, "the swarm exploded in {count} of {runs} runs")
            }
            Self::Growing { count, runs } => {
                write!(out, "the swarm is growing in {count} of {runs} runs")
            }
            Self::FillsBox { count, runs } => {
                write!(
                    out,
                    "the swarm fills its box and never settles in {count} of {runs} runs"
                )
            }
            Self::Stalled { count, runs } => {
                write!(out, "the swarm stalled in {count} of {runs} runs")
            }
            Self::StoppedShort {
                value,
                better_point,
                better_value,
            } => {
                let is_told_apart =
                    |&digits: &usize| rounded(*value, digits) != rounded(*better_value, digits);
                let digits = (4..17).find(is_told_apart).unwrap_or(17);
                write!(
                    out,
                    "the point found is not the minimum: its value is {}, and at {} it is {}",
                    rounded(*value, digits),
                    point(better_point, 4),
                    rounded(*better_value, digits)
                )
            }
            Self::NoBottom => out.write_str(
                "the objective keeps falling from the point found, so it may have no minimum; \
                 check its sign, or add bounds",
            ),
            Self::Flat { value } => write!(
                out,
                "the objective was {} wherever the runs looked, so nothing drew them downhill; \
                 check it, or start wider or nearer to the minimum",
                number(*value)
            ),
            Self::Unconfirmed => out.write_str(
                "the point found may not be the minimum, which monitor=True would check",
            ),
            Self::Unstable => out.write_str("the runs have not grown yet"),
        }
    }
}

impl Placement {
    fn says(&self, side: &str) -> String {
        format!(
            "{} = {} is {side} this swarm's window, about {} to {}",
            self.symbol,
            number(self.level),
            rounded(self.stall, 2),
            rounded(self.explode, 2)
        )
    }
}

impl Display for Cause {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::AboveWindow(place) => out.write_str(&place.says("above")),
            Self::BelowWindow(place) => out.write_str(&place.says("below")),
            Self::NotAboveWindow(place) => write!(
                out,
                "{}, so check that the objective rises far from x*",
                place.says("not above")
            ),
            Self::LocalMinimum(place) => {
                write!(
                    out,
                    "{}, so this may be a local minimum",
                    place.says("inside")
                )
            }
            Self::HardObjective(place) => write!(
                out,
                "{}, so the objective is harder than a bowl, as a narrow valley is",
                place.says("inside")
            ),
            Self::UnstableSteps => out.write_str("its steps are unstable even without noise"),
            Self::UnstableMeanSquare => out.write_str("this system is unstable in the mean square"),
            Self::EmptyWindow => out.write_str("its window is empty"),
            Self::NoGuide => {
                out.write_str("with one particle, α = 0 or c2 = 0, nothing draws it downhill")
            }
            Self::PointStart => out.write_str("it starts as one point, and nothing parts it"),
            Self::StoppedEarly => out.write_str("stop_spread ended it too soon"),
            Self::WeakWeights => out.write_str(
                "α is too small for these values, so the particles' weights are almost equal",
            ),
            Self::WeakWeightsAtTheEnd => out
                .write_str("in the end, the particles' values were too close for α to tell apart"),
            Self::NoiseFloor => {
                out.write_str("the noise floor σ₀ is too large for this problem's lengths")
            }
            Self::MagnifiedFloor => {
                out.write_str("σ is above σ*, where it magnifies the noise floor σ₀ greatly")
            }
            Self::UnequalUnits => out.write_str(
                "isotropic noise gives all coordinates one unit, but theirs differ widely",
            ),
            Self::DeadOnFace => out.write_str(
                "the swarm lies on a bound, where clipping leaves it no noise to get away",
            ),
            Self::RunsDisagree => {
                out.write_str("most runs end far from the best one, at higher values")
            }
            Self::TooFewSteps => out.write_str("this swarm needs more steps"),
        }
    }
}

impl Display for Remedy {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Action::Try(changes) => write!(out, "try {}", all_of(changes)),
            Action::OpenWindow(options) if options.is_empty() => out.write_str(
                "no noise level works here, and no single change that we tried opens a window; \
                 use many more particles or a weaker attraction",
            ),
            Action::OpenWindow(options) => {
                write!(
                    out,
                    "no noise level works here; try {}",
                    any_of(options, "; or ")
                )
            }
            Action::Stabilize { options, has_noise } => {
                out.write_str(&any_of(options, ", or "))?;
                if *has_noise {
                    out.write_str(", and leave room: at that edge no noise is allowed")?;
                }
                Ok(())
            }
            Action::LowerSigma(threshold) => {
                write!(
                    out,
                    "for the linearized system, lower sigma below {}",
                    number(*threshold)
                )
            }
            Action::LowerPulls(bound) => write!(
                out,
                "under stagnation, keep c1 + c2 above 0 and below Poli's bound, {}",
                number(*bound)
            ),
            Action::LimitInertia => out.write_str("keep the inertia w = 1 − γ between −1 and 1"),
            Action::Analyze => {
                out.write_str("`analyze` with the same keys looks for a noise level that works")
            }
            Action::ShrinkOrRun => {
                out.write_str("analyze a smaller swarm or a larger step, or run it and see")
            }
        }
    }
}

fn all_of(parts: &[impl Display]) -> String {
    listed(&in_words(parts))
}

fn any_of(options: &[Vec<impl Display>], separator: &str) -> String {
    let options: Vec<String> = options.iter().map(|parts| all_of(parts)).collect();
    options.join(separator)
}

impl Display for Change {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        write!(out, "{} = ", self.key)?;
        match &self.value {
            Value::Float(value) => out.write_str(&number(*value)),
            Value::Integer(value) => value.fmt(out),
            text => write!(out, "\"{}\"", text.as_str().unwrap_or_default()),
        }
    }
}

impl Display for Limit {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Below(key, limit) => write!(out, "lower {key} below {}", number(limit)),
            Self::Above(key, limit) => write!(out, "raise {key} above {}", number(limit)),
        }
    }
}
