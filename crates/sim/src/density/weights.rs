//! The consensus point of a law, with the weight w = exp(−α𝓔):
//!
//! ```text
//! x^α[ρ] = ∫ x·w·ρ / ∫ w·ρ        N* = ∫ w²·ρ / (∫ w·ρ)²
//! ```
//!
//! The weight may be far narrower than the grid, have a cusp, and lie in a far tail. So it gets an
//! adaptive quadrature of its own, in logarithms.

use super::profile::{LogDensity, Profile, Shape};
use std::array::from_fn;

/// The objective at many places.
pub(super) type Values<'a> = &'a dyn Fn(&[f64]) -> Vec<f64>;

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
    pub values: Values<'a>,
    pub alpha: f64,
    /// The lowest value that has been met before.
    pub lowest: f64,
    /// The share of either integral that one panel may leave in doubt.
    pub tolerance: f64,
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
    pub fn over(mut self, cuts: &[f64]) -> Option<Weighted> {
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
        for _ in 0..MOST_ROUNDS {
            let allowed = [0, 1].map(|power| log_size(&panels, power) + libm::log(self.tolerance));
            let is_doubtful = |panel: &mut Panel| {
                panel.parts[0].log_doubt > allowed[0] || panel.parts[1].log_doubt > allowed[1]
            };
            let doubtful: Vec<Panel> = panels.extract_if(.., is_doubtful).collect();
            panels.extend(self.halves(&doubtful, level));
            if doubtful.is_empty() || panels.len() > MOST_GROWTH * cuts.len() {
                break;
            }
        }
        self.total(&panels, level)
    }

    fn of_point(mut self) -> Option<Weighted> {
        let value = self.sample(vec![0.0])[0].value;
        let log_weight = -self.alpha * (value - self.lowest);
        value.is_finite().then_some(Weighted {
            consensus: self.profile.origin,
            width: 0.0,
            scatter: 0.0,
            log_means: [log_weight, 2.0 * log_weight],
            lowest: self.lowest,
        })
    }

    fn sample(&mut self, places: Vec<f64>) -> Vec<Sample> {
        let Profile { origin, shape } = self.profile;
        let points: Vec<f64> = places.iter().map(|place| origin + place).collect();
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
        let values = (self.values)(&points);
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
        Panel {
            parts: [1.0, 2.0].map(|power| Part::new(&samples, power * self.alpha, level)),
            samples,
        }
    }

    fn total(&self, panels: &[Panel], level: f64) -> Option<Weighted> {
        let [plain, squared] = [0, 1].map(|power| Measure::new(panels, power));
        let centre = plain.mean(|place| place);
        let rise = self.alpha * (level - self.lowest);
        (plain.total > 0.0).then(|| Weighted {
            consensus: self.profile.origin + centre,
            width: plain.mean(|place| (place - centre).abs()).abs(),
            scatter: squared.mean(|place| (place - centre).powi(2)),
            log_means: [plain.log() - rise, squared.log() - 2.0 * rise],
            lowest: self.lowest,
        })
    }
}

impl Part {
    /// The integral of ρ·exp(−`alpha`·(𝓔 − `level`)).
    fn new(samples: &[Sample; 5], alpha: f64, level: f64) -> Self {
        let logs = samples.map(|sample| match sample.value {
            f64::INFINITY => f64::NEG_INFINITY,
            value => sample.density.log - alpha * (value - level),
        });
        let top = logs.into_iter().fold(f64::NEG_INFINITY, f64::max);
        if top == f64::NEG_INFINITY {
            return Self {
                terms: [0.0; 5],
                log_unit: top,
                log_doubt: top,
            };
        }
        let heights: [f64; 5] = from_fn(|k| samples[k].density.sign * libm::exp(logs[k] - top));
        let values = samples.iter().map(|sample| sample.value);
        let least = values.clone().fold(f64::INFINITY, f64::min);
        let most = values
            .filter(|value| value.is_finite())
            .fold(least, f64::max);
        let variation = alpha * (most - least);
        let excess: f64 = (0..5).map(|k| EXCESS[k] * heights[k]).sum();
        let log_unit = top + libm::log(samples[4].place - samples[0].place);
        let doubt = if variation > SMOOTH {
            variation
        } else {
            libm::log(excess.abs())
        };
        Self {
            terms: from_fn(|k| BOOLE[k] * heights[k]),
            log_unit,
            log_doubt: log_unit + doubt,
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
