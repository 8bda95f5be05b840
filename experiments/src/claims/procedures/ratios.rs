//! Ratios of two means that come from the same runs.

use crate::statistics::{Estimate, Fit};
use statrs::statistics::Statistics;

/// The mean of `tops` over that of `bottoms`. To first order, its error is that of top −
/// ratio·bottom.
pub fn ratio_of_means(tops: &[f64], bottoms: &[f64]) -> Estimate {
    let mean_top = tops.mean();
    let mean_bottom = bottoms.mean();
    let ratio = mean_top / mean_bottom;
    let pairs = tops.iter().zip(bottoms);
    Estimate::mean(pairs.map(|(top, bottom)| (mean_top + top - ratio * bottom) / mean_bottom))
}

/// The exponent of n in a mean, from its `early` values and those at `factor` times that n.
pub fn exponent_in_time(early: &[f64], late: &[f64], factor: f64) -> Estimate {
    ratio_of_means(late, early).ln().over(libm::log(factor))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_error_of_a_ratio_leaves_out_what_its_parts_share() {
        let proportional = exponent_in_time(&[1.0, 5.0], &[9.0, 45.0], 3.0);
        assert!((proportional.value - 2.0).abs() < 1e-15 && proportional.std_error < 1e-15);
        // The residuals are ±1, so their mean has the error 1, and the mean bottom is 2.
        let scattered = ratio_of_means(&[2.0, 10.0], &[1.0, 3.0]);
        assert_eq!([scattered.value, scattered.std_error], [3.0, 0.5]);
    }
}
