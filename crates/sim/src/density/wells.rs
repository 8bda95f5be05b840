//! The places of the objective's deepest wells.
//!
//! A quadrature refines only what its first samples have seen, and all grids could step over a narrow
//! well. So the start is scanned once, far more closely, and what is found is sampled at every step.

use super::factor::Factor;

/// The scan's spacing, in widths of the start.
const SPACING: f64 = 5e-4;
/// A Gaussian start is scanned until its density has fallen by e^(−DEPTH), to 10⁻¹⁰.
const DEPTH: f64 = 23.0;
/// So many wells are kept. A rough objective has a local minimum at every other sample.
const MOST: usize = 8;

/// The declared x*, where many objectives have a cusp, and the scan's lowest local minima.
pub(super) fn find(factor: &Factor<'_>) -> Vec<f64> {
    let start = &factor.start;
    let support = start.shape.support(DEPTH);
    let offsets = start.shape.lattice(SPACING).cuts(&support);
    let places: Vec<f64> = offsets.iter().map(|y| start.origin + y).collect();
    let values = factor.values(&places);
    let is_well = |&k: &usize| values[k] < values[k - 1] && values[k] <= values[k + 1];
    let mut wells: Vec<usize> = (1..places.len() - 1).filter(is_well).collect();
    wells.sort_by(|&a, &b| values[a].total_cmp(&values[b]));
    let lowest = wells.into_iter().take(MOST).map(|k| places[k]);
    factor.minimizer.into_iter().chain(lowest).collect()
}
