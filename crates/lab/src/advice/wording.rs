//! The words of every diagnosis and remedy.

use super::change::Change;
use super::diagnosis::{
    Action, Cause, Diagnosis, Evidence, Limit, Occasion, Placement, Remedy, Share, Symptom,
};
use crate::warning::in_words;
use crate::words::{listed, number, point, rounded, significant};
use std::fmt::{self, Display, Formatter};
use toml::Value;

/// A number has at least this many digits.
pub(super) const DIGITS: usize = 4;

/// What is said in place of a remedy, if candidates were tried in vain.
pub(crate) fn nothing_helped(diagnosis: &Diagnosis) -> Option<String> {
    match (&diagnosis.remedy, diagnosis.tried) {
        (Some(_), _) | (None, 0) => None,
        (None, 1) => Some("the one change that we tried did no better".into()),
        (None, tried) => Some(format!(
            "none of the {tried} changes that we tried did clearly better"
        )),
    }
}

impl Diagnosis {
    /// The symptom and its causes, in words.
    pub(crate) fn finding(&self) -> String {
        let symptom = format!("{:.*}", self.digits, self.symptom);
        [vec![symptom], in_words(&self.causes)].concat().join("; ")
    }
}

impl Display for Diagnosis {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        write!(out, "{}", self.finding())?;
        let remedy = self.remedy.as_ref().map(Remedy::to_string);
        if let Some(words) = remedy.or(nothing_helped(self)) {
            write!(out, "; {words}")?;
        }
        Ok(())
    }
}

/// The digits that it takes to tell two numbers apart.
fn digits_to_tell(a: f64, b: f64) -> usize {
    let differ = |&digits: &usize| rounded(a, digits) != rounded(b, digits);
    (DIGITS..=17).find(differ).unwrap_or(DIGITS)
}

/// A precision gives the digits of a point.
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
                let digits = digits_to_tell(*value, *better_value);
                let place = point(better_point, out.precision().unwrap_or(DIGITS));
                write!(
                    out,
                    "the point found is not the minimum: its value is {}, and at {place} it is {}",
                    rounded(*value, digits),
                    rounded(*better_value, digits)
                )
            }
            Self::NoBottom => out.write_str(
                "the objective keeps falling from the point found, so it may have no minimum; \
                 check its sign, or add bounds",
            ),
            Self::Flat { value } => write!(
                out,
                "the objective was {} wherever the runs looked, so nothing drew them downhill",
                number(*value)
            ),
            Self::Unconfirmed => out.write_str(
                "the point found may not be the minimum, which monitor=True would check",
            ),
            Self::Missed { count, runs } => {
                write!(out, "{count} of {runs} runs miss the criterion of success")
            }
            Self::Unstable => out.write_str("the runs have not exploded yet"),
        }
    }
}

impl Placement {
    fn says(&self, side: &str) -> String {
        format!(
            "{} = {} is {side} this swarm's window, about {} to {}",
            self.symbol,
            number(self.level),
            self.edge(self.stall),
            self.edge(self.explode)
        )
    }

    /// Two digits, or as many as keep the `edge` on its side of the level.
    fn edge(&self, edge: f64) -> String {
        let side = |value: f64| value.total_cmp(&self.level);
        let is_enough = |&digits: &usize| side(significant(edge, digits)) == side(edge);
        rounded(edge, (2..DIGITS).find(is_enough).unwrap_or(DIGITS))
    }
}

impl Display for Cause {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::AboveWindow(place) => out.write_str(&place.says("above")),
            Self::BelowWindow(place) => out.write_str(&place.says("below")),
            Self::NotAboveWindow(place) | Self::HardObjective(place) => {
                out.write_str(&place.says("inside"))
            }
            Self::LocalMinimum(_) => out.write_str("the point found is a local minimum"),
            Self::UnstableSteps => out.write_str("its steps are unstable even without noise"),
            Self::UnstableMeanSquare => out.write_str("this system is unstable in the mean square"),
            Self::EmptyWindow => out.write_str("its window is empty, or very narrow"),
            Self::NoGuide => {
                out.write_str("with one particle, α = 0 or c2 = 0, nothing draws it downhill")
            }
            Self::PointStart => out.write_str("it starts as one point, and nothing parts it"),
            Self::StoppedEarly => out.write_str("stop_spread ended it too soon"),
            Self::WeakWeights | Self::WeakWeightsAtTheEnd => out.write_str(
                "α is too small for these values, so the particles' weights are almost equal",
            ),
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
            Self::TooFewSteps => out.write_str("it is still on its way downhill"),
            Self::NarrowStart => out.write_str("the start covers little of the box"),
        }
    }
}

impl Display for Remedy {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Action::Try {
                changes,
                evidence,
                occasion,
            } => {
                write!(out, "try {}", all_of(changes))?;
                let these = if changes.len() == 1 { "this" } else { "these" };
                match (evidence, occasion) {
                    (Evidence::Untried, _) => write!(out, " ({evidence})"),
                    (Evidence::Successes(now, before), Occasion::DistantStart) => write!(
                        out,
                        ": with {these}, {now} runs from a distant start came a thousand times \
                         nearer, against {before}"
                    ),
                    (_, Occasion::DistantStart) => {
                        write!(out, ": with {these}, from a distant start, {evidence}")
                    }
                    _ => write!(out, ": with {these}, {evidence}"),
                }
            }
            Action::Stabilize { options, has_noise } => {
                let options: Vec<String> = options.iter().map(|limits| all_of(limits)).collect();
                out.write_str(&options.join(", or "))?;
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
        }
    }
}

fn all_of(parts: &[impl Display]) -> String {
    listed(&in_words(parts))
}

impl Display for Evidence {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Untried => out.write_str("untried"),
            Self::Successes(now, before) => write!(out, "{now} runs succeeded, against {before}"),
            Self::Growth(now, before) => write!(out, "{now} runs grew, against {before}"),
            Self::BestValues(now, before)
            | Self::Values {
                runs: 1,
                median: now,
                before,
            } => {
                write!(out, "the value found was {}", contrasted(now, before))
            }
            Self::Values {
                runs,
                median,
                before,
            } => write!(
                out,
                "the median value of {runs} runs was {}",
                contrasted(median, before)
            ),
        }
    }
}

fn contrasted(now: f64, before: f64) -> String {
    let digits = digits_to_tell(now, before);
    format!(
        "{}, against {}",
        rounded(now, digits),
        rounded(before, digits)
    )
}

impl Display for Share {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        write!(out, "{} of {}", self.count, self.runs)
    }
}

impl Display for Change {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let (key, value) = self.entry();
        write!(out, "{key} = {}", value_in_words(&value))
    }
}

/// As a file has it, with all its digits.
fn value_in_words(value: &Value) -> String {
    match value {
        Value::Float(value) => rounded(*value, 17),
        Value::Integer(value) => value.to_string(),
        Value::Array(list) => {
            let items: Vec<String> = list.iter().map(value_in_words).collect();
            format!("[{}]", items.join(", "))
        }
        text => format!("\"{}\"", text.as_str().unwrap_or_default()),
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_rounded_window_does_not_contradict_the_place_of_the_level() {
        let window = |level: f64| {
            let place = Placement {
                symbol: "σ",
                level,
                stall: 1.1432,
                explode: 1.9641,
            };
            let words = place.says("beside");
            words.rsplit_once("about ").unwrap().1.to_owned()
        };
        assert_eq!(window(3.0), "1.1 to 2");
        assert_eq!(window(2.0), "1.1 to 1.96");
        assert_eq!(window(1.999), "1.1 to 1.96");
        assert_eq!(window(1.12), "1.14 to 2");
        assert_eq!(window(1.142), "1.143 to 2");
    }
}
