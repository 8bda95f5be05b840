//! Estimates, their confidence intervals, and fitted exponents.

use statrs::distribution::{Binomial, ContinuousCDF, DiscreteCDF, StudentsT};
use statrs::function::beta::beta_reg;
use statrs::statistics::Statistics;

/// An estimate that is close to normally distributed.
#[derive(Debug, Clone, Copy)]
pub struct Estimate {
    pub value: f64,
    pub std_error: f64,
    /// The degrees of freedom behind `std_error`.
    pub freedom: f64,
}

impl Estimate {
    /// The mean of independent observations.
    pub fn mean(sample: impl IntoIterator<Item = f64>) -> Self {
        let sample: Vec<f64> = sample.into_iter().collect();
        let count = sample.len() as f64;
        Self {
            value: (&sample).mean(),
            std_error: ((&sample).variance() / count).sqrt(),
            freedom: count - 1.0,
        }
    }

    /// The logarithm, to first order in the error.
    pub fn ln(self) -> Self {
        Self { value: self.value.ln(), std_error: self.std_error / self.value, ..self }
    }

    /// The least-squares slope through independent estimates, with their errors carried through.
    pub fn slope(points: impl IntoIterator<Item = (f64, Self)>) -> Self {
        let points: Vec<(f64, Self)> = points.into_iter().collect();
        let centre = points.iter().map(|point| point.0).mean();
        let spread: f64 = points.iter().map(|point| (point.0 - centre).powi(2)).sum();
        let terms = points.iter().map(|(x, y)| ((x - centre) / spread, y));
        Self {
            value: terms.clone().map(|(weight, y)| weight * y.value).sum(),
            std_error: terms.map(|(weight, y)| (weight * y.std_error).powi(2)).sum::<f64>().sqrt(),
            freedom: points.iter().map(|point| point.1.freedom).fold(f64::INFINITY, f64::min),
        }
    }

    /// The p of a law y ∝ xᵖ.
    pub fn exponent(points: impl IntoIterator<Item = (f64, Self)>) -> Self {
        Self::slope(points.into_iter().map(|(x, y)| (x.ln(), y.ln())))
    }

    /// Student's interval, which misses the true value with probability `level`.
    pub fn interval(self, level: f64) -> (f64, f64) {
        let quantile =
            StudentsT::new(0.0, 1.0, self.freedom).map_or(f64::NAN, |law| law.inverse_cdf(1.0 - level / 2.0));
        (self.value - quantile * self.std_error, self.value + quantile * self.std_error)
    }
}

/// The p of a law y ∝ xᵖ, fitted to points without sampling error.
pub fn exponent(points: impl IntoIterator<Item = (f64, f64)>) -> f64 {
    Estimate::exponent(
        points.into_iter().map(|(x, value)| (x, Estimate { value, std_error: 0.0, freedom: 1.0 })),
    )
    .value
}

/// The largest value, or NaN if there is one.
pub fn largest(values: impl IntoIterator<Item = f64>) -> f64 {
    values
        .into_iter()
        .fold(f64::NEG_INFINITY, |most, value| if value > most || value.is_nan() { value } else { most })
}

/// `count` numbers from `from` to `to`, in equal ratios.
pub fn geometric(from: f64, to: f64, count: usize) -> impl Iterator<Item = f64> + Clone {
    linear(from.ln(), to.ln(), count).map(f64::exp)
}

/// `count` numbers from `from` to `to`, in equal steps.
pub fn linear(from: f64, to: f64, count: usize) -> impl Iterator<Item = f64> + Clone {
    (0..count).map(move |i| i as f64 / (count.max(2) - 1) as f64).map(move |t| from * (1.0 - t) + to * t)
}

/// A sorted sample. Values may be +∞; NaN sorts last.
pub struct Sorted(Vec<f64>);

impl Sorted {
    pub fn new(sample: impl IntoIterator<Item = f64>) -> Self {
        let mut sample: Vec<f64> = sample.into_iter().collect();
        sample.sort_by(|a, b| a.is_nan().cmp(&b.is_nan()).then(a.total_cmp(b)));
        Self(sample)
    }

    pub fn mean(&self) -> f64 {
        self.0.iter().sum::<f64>() / self.0.len() as f64
    }

    pub fn median(&self) -> f64 {
        self.quantile(0.5)
    }

    /// Interpolates between the two nearest ranks.
    pub fn quantile(&self, share: f64) -> f64 {
        let rank = share * (self.0.len() as f64 - 1.0);
        let (low, high) = (self.at(rank.floor() as usize), self.at(rank.ceil() as usize));
        if low == high { low } else { low + (high - low) * rank.fract() }
    }

    /// The two order statistics that miss the true median with probability at most `level`.
    pub fn median_interval(&self, level: f64) -> (f64, f64) {
        let count = self.0.len();
        let rare =
            |k: &usize| Binomial::new(0.5, count as u64).is_ok_and(|law| law.cdf(*k as u64) <= level / 2.0);
        let rank = (0..count).take_while(rare).last();
        rank.map_or((f64::NEG_INFINITY, f64::INFINITY), |rank| (self.at(rank), self.at(count - 1 - rank)))
    }

    fn at(&self, rank: usize) -> f64 {
        self.0.get(rank).copied().unwrap_or(f64::NAN)
    }
}

/// The Clopper–Pearson interval for a probability, which misses it with probability at most `level`.
pub fn proportion_interval(successes: usize, trials: usize, level: f64) -> (f64, f64) {
    let lower = |successes: usize| {
        let too_low = |p: f64| beta_reg(successes as f64, (trials - successes + 1) as f64, p) < level / 2.0;
        if successes == 0 { 0.0 } else { bisect(0.0, 1.0, too_low) }
    };
    (lower(successes), 1.0 - lower(trials - successes))
}

/// The point between `low` and `high` at which `below` turns false.
pub fn bisect(mut low: f64, mut high: f64, below: impl Fn(f64) -> bool) -> f64 {
    for _ in 0..60 {
        let middle = low.midpoint(high);
        *(if below(middle) { &mut low } else { &mut high }) = middle;
    }
    low
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn intervals_match_printed_tables() {
        let (low, high) = Estimate::mean([1.0, 2.0, 3.0, 4.0, 5.0]).interval(0.05);
        assert_eq!(format!("{low:.3} {high:.3}"), "1.037 4.963");
        let (low, high) = proportion_interval(3, 10, 0.05);
        assert_eq!(format!("{low:.4} {high:.4}"), "0.0667 0.6525");
        assert_eq!(proportion_interval(10, 10, 0.05).1, 1.0);
        assert_eq!(Sorted::new((1..=100).map(f64::from)).median_interval(0.05), (40.0, 61.0));
    }

    #[test]
    fn slopes_carry_their_errors() {
        let at = |x: f64, value: f64| (x, Estimate { value, std_error: 0.5, freedom: 9.0 });
        let slope = Estimate::slope([at(0.0, 1.0), at(1.0, 7.0), at(2.0, 5.0)]);
        assert_eq!((slope.value, slope.std_error), (2.0, 0.125f64.sqrt()));
    }

    #[test]
    fn medians_keep_infinite_values() {
        assert_eq!(Sorted::new([f64::INFINITY, 1.0, 3.0, 2.0]).median(), 2.5);
        assert_eq!(Sorted::new([f64::INFINITY, 1.0]).median(), f64::INFINITY);
    }
}
