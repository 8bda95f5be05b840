//! The consensus point of a law, with the weight w = exp(−α𝓔):
//!
//! ```text
//! x^α[ρ] = ∫ x·w·ρ / ∫ w·ρ        N* = ∫ w²·ρ / (∫ w·ρ)²
//! ```
//!
//! The weight may be far narrower than the grid, have a cusp, and lie in a far tail. So it gets an
//! adaptive quadrature of its own, in logarithms. A formula's enclosure tells what can lie between
//! the samples of a panel. Unless that is next to nothing, the panel is halved until its mass times
//! its largest possible weight is negligible.

use super::LawError;
use super::factor::Factor;
use super::profile::{LogDensity, Profile, Shape};
use super::trace::ROUNDING;
use crate::Interval;
use std::array::from_fn;

/// Boole's rule, on a panel of length 1.
const BOOLE: [f64; 5] = [7. / 90., 32. / 90., 12. / 90., 32. / 90., 7. / 90.];
/// Its excess over Simpson's rule on the two halves.
const EXCESS: [f64; 5] = [-1. / 180., 4. / 180., -6. / 180., 4. / 180., -1. / 180.];
/// Where ln w varies by more than this within a panel, the five samples may have missed a peak.
const SMOOTH: f64 = 4.0;
/// After so many halvings a panel's ends are neighbouring floats.
const MOST_ROUNDS: usize = 50;
/// The panels may multiply by this much. An objective that needs more shows in the estimated error.
const MOST_GROWTH: usize = 200;

/// What the weights make of a law.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Weighted {
    /// x^α.
    pub consensus: f64,
    /// The mean of |X − x^α| under the weights.
    pub width: f64,
    /// The mean of (X − x^α)² under the squares of the weights.
    pub scatter: f64,
    /// ln E[w] and ln E[w²], where w = 1 at the `lowest` value.
    pub log_means: [f64; 2],
    /// The lowest value of the objective that has been met.
    pub lowest: f64,
    /// What rounding, and the panels that the limit on work left in doubt, may do to x^α and ln N*.
    pub open: LawError,
}

impl Weighted {
    /// N*. It is NaN if the squares of the weights could not be integrated.
    pub fn crossover(&self) -> f64 {
        if self.scatter.is_nan() {
            return f64::NAN;
        }
        libm::exp(self.log_means[1] - 2.0 * self.log_means[0]).clamp(1.0, f64::INFINITY)
    }

    /// A mass of e^(−depth) at the lowest value would count as much as all of the law.
    pub fn depth(&self) -> f64 {
        -self.log_means[0].min(self.log_means[1])
    }
}

/// One integral of the weights over a law.
pub(super) struct Quadrature<'a> {
    pub profile: &'a Profile,
    pub factor: &'a Factor<'a>,
    pub alpha: f64,
    /// The lowest value that has been met before.
    pub lowest: f64,
    /// The share of either integral that one panel may leave in doubt.
    pub tolerance: f64,
    /// Samples show all of a panel if ln w stays this near to the chords between them.
    pub unseen: f64,
    /// How many it has taken.
    pub samples: usize,
}

#[derive(Clone, Copy)]
struct Sample {
    /// From the profile's origin.
    place: f64,
    density: LogDensity,
    /// +∞ where the objective is not finite, so that the weight is 0.
    value: f64,
}

struct Panel {
    samples: [Sample; 5],
    /// For w and for w².
    parts: [Part; 2],
}

/// What the objective can do on a panel.
#[derive(Clone, Copy)]
struct Leeway {
    /// Its least possible value.
    low: f64,
    /// Its largest possible value, less that.
    range: f64,
    /// How far it can be from the chords between the samples.
    bend: f64,
}

/// A panel's share of one integral.
struct Part {
    /// The five terms of the rule, in units of exp(`log_unit`).
    terms: [f64; 5],
    log_unit: f64,
    /// The logarithm of what they may be off by.
    log_doubt: f64,
}

impl Quadrature<'_> {
    /// It begins with the panels between the `cuts`, which count from the profile's origin. `None`
    /// if no weight falls on the law.
    pub fn over(&mut self, cuts: &[f64]) -> Option<Weighted> {
        if self.profile.shape == Shape::Point {
            return self.of_point();
        }
        let quarters = cuts.windows(2).flat_map(|ends| {
            [0.0, 0.25, 0.5, 0.75].map(|share| ends[0] + share * (ends[1] - ends[0]))
        });
        let samples = self.sample(quarters.chain(cuts.last().copied()).collect());
        // All weights are taken relative to this value, so that α𝓔 keeps its digits.
        let level = self.lowest;
        let fives = samples.windows(5).step_by(4);
        let mut panels: Vec<Panel> = fives.map(|five| self.panel(five, level)).collect();
        let mut allowed = [0.0; 2];
        for _ in 0..MOST_ROUNDS {
            allowed = [0, 1].map(|power| log_size(&panels, power) + libm::log(self.tolerance));
            let is_doubtful = |panel: &mut Panel| {
                panel.parts[0].log_doubt > allowed[0] || panel.parts[1].log_doubt > allowed[1]
            };
            let doubtful: Vec<Panel> = panels.extract_if(.., is_doubtful).collect();
            panels.extend(self.halves(&doubtful, level));
            if doubtful.is_empty() || panels.len() > MOST_GROWTH * cuts.len() {
                break;
            }
        }
        if self.factor.term.is_none() {
            // Its doubts are guesses, which steer the samples and bound nothing.
            allowed = [f64::INFINITY; 2];
        }
        self.total(&panels, level, allowed)
    }

    fn of_point(&mut self) -> Option<Weighted> {
        let value = self.sample(vec![0.0])[0].value;
        let log_weight = -self.alpha * (value - self.lowest);
        value.is_finite().then_some(Weighted {
            consensus: self.profile.origin,
            width: 0.0,
            scatter: 0.0,
            log_means: [log_weight, 2.0 * log_weight],
            lowest: self.lowest,
            open: LawError::default(),
        })
    }

    fn sample(&mut self, places: Vec<f64>) -> Vec<Sample> {
        let Profile { origin, shape } = self.profile;
        let points: Vec<f64> = places.iter().map(|place| origin + place).collect();
        let values = self.factor.values(&points);
        self.samples += points.len();
        let sample = |(place, value): (f64, f64)| {
            let value = if value.is_finite() {
                value
            } else {
                f64::INFINITY
            };
            self.lowest = self.lowest.min(value);
            Sample {
                place,
                density: shape.density(place),
                value,
            }
        };
        places.into_iter().zip(values).map(sample).collect()
    }

    fn halves(&mut self, panels: &[Panel], level: f64) -> Vec<Panel> {
        let pairs = panels.iter().flat_map(|panel| panel.samples.windows(2));
        let middles = pairs.map(|pair| pair[0].place.midpoint(pair[1].place));
        let middles = self.sample(middles.collect());
        let halve = |(panel, middles): (&Panel, &[Sample])| {
            let nine: [Sample; 9] = from_fn(|k| [&panel.samples[..], middles][k % 2][k / 2]);
            [self.panel(&nine[..5], level), self.panel(&nine[4..], level)]
        };
        let panels = panels.iter().zip(middles.chunks(4));
        panels.flat_map(halve).collect()
    }

    fn panel(&self, samples: &[Sample], level: f64) -> Panel {
        let samples: [Sample; 5] = from_fn(|k| samples[k]);
        let leeway = self.leeway(&samples);
        let part = |power: f64| Part::new(&samples, leeway, power * self.alpha, level, self.unseen);
        Panel {
            parts: [1.0, 2.0].map(part),
            samples,
        }
    }

    fn leeway(&self, samples: &[Sample; 5]) -> Leeway {
        let values = samples.iter().map(|sample| sample.value);
        let seen = Interval::of(values.filter(|value| value.is_finite()));
        let as_seen = |low: f64| Leeway {
            low,
            range: seen.width(),
            bend: 0.0,
        };
        // Without an enclosure we take it that a peak is no higher than the samples differ.
        let Some(term) = &self.factor.term else {
            return as_seen(seen.low - seen.width());
        };
        let ends = Interval::of([0, 4].map(|k| self.profile.origin + samples[k].place));
        let enclosure = term.enclosure(&[ends]);
        let Interval { low, high } = enclosure.values;
        // The search has found no pole. So this is overflow, or a single point like that of 0·log 0.
        let is_point =
            ends.width() < ROUNDING * ends.abs().high.max(self.profile.shape.lattice(1.0).core);
        if low == f64::NEG_INFINITY && (is_point || seen.low == f64::INFINITY) {
            return as_seen(seen.low);
        }
        if enclosure.has_gaps || high == f64::INFINITY {
            let (range, bend) = (f64::INFINITY, f64::INFINITY);
            return Leeway { low, range, bend };
        }
        // Over a length g, slopes that differ by s part from the chord by at most s·g/4.
        let bend = enclosure.slopes.width() * ends.width() / 16.0;
        let low = low.max(seen.low - bend);
        let range = high.min(seen.high + bend) - low;
        Leeway { low, range, bend }
    }

    /// Rounding, of the places and of the values, leaves a `panel`'s weight in a range. These are the
    /// logarithms of its mass times the largest weight, and of the largest over the least. The
    /// panel's middle stands for all of it.
    fn rounding(&self, panel: &Panel, level: f64) -> (f64, f64) {
        let [first, _, middle, _, last] = panel.samples;
        if middle.value == f64::INFINITY {
            return (f64::NEG_INFINITY, 0.0);
        }
        let around = |x: f64| Interval::of([x]).widened(f64::EPSILON);
        let values = match &self.factor.term {
            Some(term) => {
                term.enclosure(&[around(self.profile.origin + middle.place)])
                    .values
            }
            None => around(middle.value),
        };
        let values = Some(values).filter(|values| values.width().is_finite());
        let values = values.unwrap_or(around(middle.value));
        let log_mass = middle.density.log + libm::log(last.place - first.place);
        (
            log_mass - self.alpha * (values.low - level),
            self.alpha * values.width(),
        )
    }

    /// What rounding, and the doubts above those `allowed`, may do to the weights of the `panels`. They
    /// have this `centre`, and the `logs` of their two integrals.
    fn open(
        &self,
        panels: &[Panel],
        level: f64,
        allowed: [f64; 2],
        centre: f64,
        logs: [f64; 2],
    ) -> LawError {
        let roundings: Vec<_> = panels
            .iter()
            .map(|panel| self.rounding(panel, level))
            .collect();
        let log_certain = roundings
            .iter()
            .map(|(log, gain)| log - gain)
            .fold(f64::MIN, f64::max);
        let (mut shift, mut reach, mut crossover) = (0.0, 0.0f64, 0.0);
        for (panel, (log, gain)) in panels.iter().zip(roundings) {
            let [once, twice] = [0, 1].map(|power| {
                let doubt = Some(panel.parts[power].log_doubt).filter(|&log| log > allowed[power]);
                doubt.unwrap_or(f64::NEG_INFINITY)
            });
            let change = libm::exp(once.max(log + libm::log(gain.min(1.0))) - logs[0]);
            let distance = Interval::of([0, 4].map(|k| panel.samples[k].place - centre))
                .abs()
                .high;
            shift += (change * distance).max(0.0);
            crossover += 4.0 * change + libm::exp(twice - logs[1]).max(0.0);
            // Whatever the weights are, x^α lies among the panels that can have any.
            if once.max(log) > log_certain + libm::log(f64::EPSILON) {
                reach = reach.max(distance);
            }
        }
        LawError {
            consensus: shift.min(2.0 * reach),
            crossover,
            ..LawError::default()
        }
    }

    fn total(&self, panels: &[Panel], level: f64, allowed: [f64; 2]) -> Option<Weighted> {
        let [plain, squared] = [0, 1].map(|power| Measure::new(panels, power));
        let centre = plain.mean(|place| place);
        let rise = self.alpha * (level - self.lowest);
        let logs = [plain.log(), squared.log()];
        (plain.total > 0.0).then(|| Weighted {
            consensus: self.profile.origin + centre,
            width: plain.mean(|place| (place - centre).abs()).abs(),
            scatter: squared.mean(|place| (place - centre).powi(2)),
            log_means: [logs[0] - rise, logs[1] - 2.0 * rise],
            lowest: self.lowest,
            open: self.open(panels, level, allowed, centre, logs),
        })
    }
}

impl Part {
    /// The integral of ρ·exp(−`alpha`·(𝓔 − `level`)).
    fn new(samples: &[Sample; 5], leeway: Leeway, alpha: f64, level: f64, unseen: f64) -> Self {
        let log_weight = |value: f64| match value {
            f64::INFINITY => f64::NEG_INFINITY,
            _ if alpha == 0.0 => 0.0,
            value => -alpha * (value - level),
        };
        let highest = |logs: [f64; 5]| logs.into_iter().fold(f64::NEG_INFINITY, f64::max);
        let logs = samples.map(|sample| sample.density.log + log_weight(sample.value));
        let top = highest(logs);
        // Where no sample has weight, the exponent is NaN, and the height 0.
        let height = |k: usize| samples[k].density.sign * libm::exp(logs[k] - top).max(0.0);
        let heights: [f64; 5] = from_fn(height);
        let log_length = libm::log(samples[4].place - samples[0].place);
        let variation = alpha * leeway.range;
        let log_doubt = if variation > SMOOTH || alpha * leeway.bend > unseen {
            let log_density = highest(samples.map(|sample| sample.density.log));
            log_density + log_weight(leeway.low) + libm::log(variation.clamp(0.0, 1.0))
        } else {
            let excess: f64 = (0..5).map(|k| EXCESS[k] * heights[k]).sum();
            top + libm::log(excess.abs())
        };
        Self {
            terms: from_fn(|k| BOOLE[k] * heights[k]),
            log_unit: top + log_length,
            log_doubt: log_doubt + log_length,
        }
    }
}

/// The logarithm of the largest panel's share of an integral.
fn log_size(panels: &[Panel], power: usize) -> f64 {
    let units = panels.iter().map(|panel| panel.parts[power].log_unit);
    units.fold(f64::NEG_INFINITY, f64::max)
}

/// The terms of one integral, with their places.
struct Measure {
    terms: Vec<(f64, f64)>,
    total: f64,
    log_unit: f64,
}

impl Measure {
    fn new(panels: &[Panel], power: usize) -> Self {
        let log_unit = log_size(panels, power);
        let terms = panels.iter().flat_map(|panel| {
            let part = &panel.parts[power];
            let scale = libm::exp(part.log_unit - log_unit);
            from_fn::<_, 5, _>(|k| (panel.samples[k].place, part.terms[k] * scale))
        });
        let terms: Vec<(f64, f64)> = terms.collect();
        Self {
            total: terms.iter().map(|(_, term)| term).sum(),
            terms,
            log_unit,
        }
    }

    fn mean(&self, of: impl Fn(f64) -> f64) -> f64 {
        let sum: f64 = self.terms.iter().map(|&(y, term)| term * of(y)).sum();
        sum / self.total
    }

    fn log(&self) -> f64 {
        self.log_unit + libm::log(self.total)
    }
}
