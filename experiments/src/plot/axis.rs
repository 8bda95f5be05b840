//! A scale with its ticks. Whatever the data, its range is finite and not empty.

use super::markup::power_of_ten;
use super::theme::{BLACK, Colour, STEP_LABEL};

/// The most intervals between labelled ticks.
const INTERVALS: f64 = 7.5;
/// Data beyond this, or below its inverse on a log axis, is out of range.
const HUGE: f64 = 1e300;

#[derive(Debug, Clone)]
pub struct Axis {
    pub(super) label: String,
    pub(super) colour: Colour,
    pub low: f64,
    pub high: f64,
    log: bool,
    /// No two labelled ticks of a linear axis are closer than this.
    least_step: f64,
    /// If there are any, these values are evenly spaced, and are the ticks.
    knots: Vec<f64>,
}

impl Axis {
    pub fn linear(label: &str, low: f64, high: f64) -> Self {
        let (low, high) =
            if low <= high { (low.clamp(-HUGE, HUGE), high.clamp(-HUGE, HUGE)) } else { (0.0, 1.0) };
        let size = low.abs().max(high.abs());
        let room = if size < 1e-290 {
            1.0
        } else if high - low < 1e-9 * size {
            size / 2.0
        } else {
            0.0
        };
        Self {
            label: label.into(),
            colour: BLACK,
            low: low - room,
            high: high + room,
            log: false,
            least_step: 0.0,
            knots: Vec::new(),
        }
    }

    pub fn log(label: &str, low: f64, high: f64) -> Self {
        let [low, high] = if 0.0 < low && low <= high {
            [low, high].map(|x| x.clamp(1.0 / HUGE, HUGE))
        } else {
            [0.1, 10.0]
        };
        let room = if high < low * (1.0 + 1e-9) { 10.0 } else { 1.0 };
        Self {
            label: label.into(),
            colour: BLACK,
            low: low / room,
            high: high * room,
            log: true,
            least_step: 0.0,
            knots: Vec::new(),
        }
    }

    pub fn steps(last: usize) -> Self {
        Self { least_step: 1.0, ..Self::linear(STEP_LABEL, 0.0, last.max(1) as f64) }
    }

    /// Gives each of two or more rising `values` the same room, however they are spaced.
    pub fn ranked(label: &str, values: Vec<f64>) -> Self {
        let axis = Self { knots: values, ..Self::linear(label, 0.0, 1.0) };
        Self { low: axis.value(0.0), high: axis.value(1.0), ..axis }
    }

    /// A linear axis over the finite `values`.
    pub fn spanning(label: &str, values: impl IntoIterator<Item = f64>) -> Self {
        let (low, high) = extent(values.into_iter());
        Self::linear(label, low, high)
    }

    /// A log axis over the positive `values`, in whole decades; a linear one if there are none.
    pub fn decades(label: &str, values: impl IntoIterator<Item = f64>) -> Self {
        let (low, high) = extent(values.into_iter().map(f64::log10));
        if low <= high {
            Self::log(label, 10f64.powf(low.floor().max(-300.0)), 10f64.powf(high.ceil()))
        } else {
            Self::linear(label, -0.05, 1.0)
        }
    }

    /// A log axis over the positive `values`, with a little room at both ends.
    pub fn around(label: &str, values: impl IntoIterator<Item = f64>) -> Self {
        let (low, high) = extent(values.into_iter());
        Self::log(label, low / 1.8, high * 1.5)
    }

    pub fn coloured(self, colour: Colour) -> Self {
        Self { colour, ..self }
    }

    /// Where `value` lies: 0 at the low end and 1 at the high end.
    pub fn share(&self, value: f64) -> f64 {
        if let Some(last) = self.knots.len().checked_sub(1) {
            let right = self.knots.partition_point(|&knot| knot < value).clamp(1, last);
            let rank =
                right as f64 - (self.knots[right] - value) / (self.knots[right] - self.knots[right - 1]);
            return (rank + 0.5) / self.knots.len() as f64;
        }
        let scaled = |x: f64| if self.log { x.ln() } else { x };
        (scaled(value) - scaled(self.low)) / (scaled(self.high) - scaled(self.low))
    }

    /// The value at a [`share`](Self::share).
    pub fn value(&self, share: f64) -> f64 {
        if let Some(last) = self.knots.len().checked_sub(1) {
            let rank = share * self.knots.len() as f64 - 0.5;
            let right = (rank.ceil() as usize).clamp(1, last);
            return self.knots[right] - (right as f64 - rank) * (self.knots[right] - self.knots[right - 1]);
        }
        let between = |low: f64, high: f64| low + share * (high - low);
        if self.log { between(self.low.ln(), self.high.ln()).exp() } else { between(self.low, self.high) }
    }

    /// The share of each tick, with its label if it is a major one.
    pub(super) fn ticks(&self) -> Vec<(f64, Option<String>)> {
        let ticks = if !self.knots.is_empty() {
            self.knots
                .iter()
                .step_by(self.knots.len().div_ceil(12))
                .map(|&knot| (knot, Some(power_of_ten(knot, 4))))
                .collect()
        } else if self.log && self.high > 8.0 * self.low {
            self.log_ticks()
        } else {
            self.linear_ticks()
        };
        let placed = ticks.into_iter().map(|(value, label)| (self.share(value), label));
        placed.filter(|(share, _)| (-1e-9..=1.0 + 1e-9).contains(share)).collect()
    }

    fn linear_ticks(&self) -> Vec<(f64, Option<String>)> {
        let step = round_step((self.high - self.low) / INTERVALS).max(self.least_step);
        let values =
            ((self.low / step).floor() as i64..=(self.high / step).ceil() as i64).map(|k| k as f64 * step);
        values.map(|value| (value, Some(power_of_ten(value, 12)))).collect()
    }

    fn log_ticks(&self) -> Vec<(f64, Option<String>)> {
        let (low, high) = (self.low.log10(), self.high.log10());
        let every = round_step((high - low) / INTERVALS).max(1.0) as i32;
        let tick = |exponent: i32, digit: i32| {
            let value = f64::from(digit) * 10f64.powi(exponent);
            match digit {
                1 | 2 | 5 if high - low < 1.9 => Some((value, Some(power_of_ten(value, 1)))),
                1 if exponent % every == 0 => {
                    Some((value, Some(format!("10^{{{exponent}}}").replace('-', "−"))))
                }
                _ => (every == 1 || digit == 1 && every <= 5).then_some((value, None)),
            }
        };
        (low.floor() as i32..=high.ceil() as i32)
            .flat_map(|exponent| (1..10).filter_map(move |digit| tick(exponent, digit)))
            .collect()
    }
}

fn extent(values: impl Iterator<Item = f64>) -> (f64, f64) {
    values
        .filter(|x| x.is_finite())
        .fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), x| (low.min(x), high.max(x)))
}

/// The smallest of 1, 2 and 5 times a power of ten that is at least `step`.
fn round_step(step: f64) -> f64 {
    let unit = 10f64.powf(step.log10().floor());
    unit * [1.0, 2.0, 5.0].into_iter().find(|factor| factor * unit >= step * (1.0 - 1e-9)).unwrap_or(10.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_range_gets_a_few_distinct_labels() {
        let ends = [
            f64::NAN,
            f64::NEG_INFINITY,
            -3.0,
            0.0,
            5e-324,
            1e-200,
            0.31,
            0.33,
            1.0,
            2.9,
            9.0,
            1e6,
            1e6 + 1.0,
            f64::MAX,
        ];
        for (low, high) in ends.iter().flat_map(|&low| ends.map(|high| (low, high))) {
            for axis in
                [Axis::linear("", low, high), Axis::log("", low, high), Axis::decades("", [low, high])]
            {
                let mut labels: Vec<String> = axis.ticks().into_iter().filter_map(|tick| tick.1).collect();
                let count = labels.len();
                labels.dedup();
                assert!((2..=9).contains(&count) && labels.len() == count, "{axis:?}: {labels:?}");
            }
        }
    }
}
