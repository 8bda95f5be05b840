//! The law at one step, put together from its factors, and the estimate of its error.

use super::trace::{ROUNDING, Stage};
use crate::Simulation;
use linalg::Moments;

/// The error is taken as this multiple of the change from the grids before. For an error that falls
/// as h² it would be 1, but the nodes meet kinks at other places on each grid.
const SAFETY: f64 = 3.0;
/// The masses and ln N* may have this many times the tolerance.
const SLACK: f64 = 10.0;

/// The mean field at one step.
#[derive(Debug, Clone, PartialEq)]
pub struct LawStep {
    /// x^α\[ρₙ\].
    pub consensus: Vec<f64>,
    /// E X.
    pub mean: Vec<f64>,
    /// E|X − x*|², E⟨X − x*, V⟩ and E|V|², if the objective declares x*.
    pub moments: Option<Moments>,
    /// Err in the Stein metric, if there is such a metric too.
    pub energy: Option<f64>,
    /// E|X − E X|².
    pub spread: f64,
    /// The probability within each of the [`radii`](crate::Settings::radii) of x*. It is empty
    /// without x*, and at d > 1.
    pub mass: Vec<f64>,
    /// N* = E\[w²\]/E\[w\]²: about so many particles sample the weights w. It is NaN if w² rests on
    /// tails beyond the range of floats, or is too narrow for their precision.
    pub crossover: f64,
    /// E\[w²·|X − x^α|²\]/E\[w\]². The consensus point of N ≫ N* independent particles has this
    /// variance, over N.
    pub consensus_variance: f64,
    /// Estimates of the errors at this step. Their largest over all steps is more reliable, since
    /// two grids may agree at one step by chance.
    pub error: LawError,
}

/// Estimates of the errors in a [`LawStep`].
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub struct LawError {
    /// The largest absolute error in a coordinate of the consensus point.
    pub consensus: f64,
    /// The largest relative error in the mean squares, Err and the spread.
    pub moments: f64,
    /// The error in ln N*, which is about the relative error in N*.
    pub crossover: f64,
    /// The largest absolute error in a mass.
    pub mass: f64,
}

impl LawError {
    /// The larger of each kind.
    pub fn max(self, other: Self) -> Self {
        Self {
            consensus: self.consensus.max(other.consensus),
            moments: self.moments.max(other.moments),
            crossover: self.crossover.max(other.crossover),
            mass: self.mass.max(other.mass),
        }
    }
}

impl LawStep {
    /// From the stage of each coordinate. Its error is only what the weights leave open, and the
    /// consensus points `before` have left open.
    pub(super) fn new(simulation: &Simulation, stages: &[&Stage], before: f64) -> Self {
        let dt = simulation.settings().dt;
        let moments = simulation.minimizer().map(|minimizer| {
            let mut sums = Moments::default();
            for (Stage { spread, .. }, &target) in stages.iter().zip(minimizer) {
                sums.ee += spread.square_from(target);
                sums.ev += (spread.xu + (spread.x - target) * spread.u) / dt;
                sums.vv += spread.square_move() / (dt * dt);
            }
            sums
        });
        let weighted = || stages.iter().map(|stage| stage.weighted);
        let crossover: f64 = weighted().map(|each| each.crossover()).product();
        let spread: f64 = stages.iter().map(|stage| stage.spread.xx).sum();
        let open = weighted()
            .map(|each| each.open.consensus)
            .fold(before, f64::max);
        let of_crossover: f64 = weighted().map(|each| each.open.crossover).sum();
        // A shift of the consensus point changes the least mean square by this share. A law that is
        // one point keeps its spread of 0.
        let least = match moments {
            _ if spread > 0.0 => spread,
            Some(moments) => moments.ee,
            None => f64::INFINITY,
        };
        let shift = (2.0 * before / (least / stages.len() as f64).sqrt()).max(0.0);
        let energy = simulation.metric.zip(moments);
        Self {
            consensus: weighted().map(|each| each.consensus).collect(),
            mean: stages.iter().map(|stage| stage.spread.x).collect(),
            moments,
            energy: energy.map(|(metric, moments)| metric.energy(&moments)),
            spread,
            mass: match stages {
                [only] => only.mass.clone(),
                _ => Vec::new(),
            },
            crossover,
            consensus_variance: crossover * weighted().map(|each| each.scatter).sum::<f64>(),
            error: LawError {
                consensus: open,
                moments: shift,
                crossover: if crossover.is_finite() {
                    of_crossover
                } else {
                    0.0
                },
                mass: 0.0,
            },
        }
    }

    /// How far it lies from an `other` solution at the same step.
    pub fn distance(&self, other: &Self) -> LawError {
        let largest_gap = |own: &[f64], others: &[f64]| {
            let gaps = own.iter().zip(others).map(|(a, b)| (a - b).abs());
            gaps.fold(0.0, f64::max)
        };
        let squares = self.squares().zip(other.squares());
        LawError {
            consensus: largest_gap(&self.consensus, &other.consensus),
            moments: squares
                .map(|(a, b)| (a - b).abs() / a.max(b))
                .fold(0.0, f64::max),
            crossover: libm::log(self.crossover / other.crossover).abs().max(0.0),
            mass: largest_gap(&self.mass, &other.mass),
        }
    }

    fn squares(&self) -> impl Iterator<Item = f64> {
        let mean_square = self.moments.map(|moments| moments.ee);
        [Some(self.spread), mean_square, self.energy]
            .into_iter()
            .flatten()
    }

    /// Adds the grid's error, from its `change` between grids. `scale` is the law's first width.
    ///
    /// Two grids can agree by chance in one number. But an error of the density shows in the moments
    /// and in the consensus point alike, so each is given at least the other's, in its own unit. And no
    /// agreement is believed that is better than the quadrature's `doubt`.
    pub(super) fn estimate_error(&mut self, change: LawError, scale: f64, doubt: f64) {
        let width_of_weights = (self.consensus_variance / self.crossover)
            .sqrt()
            .min(self.std());
        let consensus = change
            .consensus
            .max(change.moments.max(doubt) * width_of_weights);
        let moments = change.moments.max(change.consensus / self.unit(scale));
        self.error.consensus += SAFETY * consensus + ROUNDING * self.size(scale);
        self.error.moments += SAFETY * moments + doubt;
        self.error.crossover += SAFETY * change.crossover;
        self.error.mass += SAFETY * change.mass;
    }

    /// The length against which rounding is measured.
    fn size(&self, scale: f64) -> f64 {
        /// For a law that is a point at 0. It is far above the least core of a grid.
        const LEAST: f64 = 1e-80;
        self.consensus
            .iter()
            .fold(scale.max(LEAST), |most, x| x.abs().max(most))
    }

    /// The law's standard deviation in a typical coordinate.
    fn std(&self) -> f64 {
        (self.spread / self.mean.len() as f64).sqrt()
    }

    /// The least width at which rounding leaves the moments six digits.
    fn least_width(&self, scale: f64) -> f64 {
        ROUNDING.sqrt() * self.size(scale)
    }

    /// Whether it misses this `tolerance`. Once the law is a millionth as wide as its start or its
    /// place, its moments are exempt, since rounding decides them.
    pub(super) fn misses(&self, tolerance: f64, scale: f64) -> bool {
        let error = self.relative_error(scale);
        let lacks_moments = error.moments > tolerance && self.std() > self.least_width(scale);
        let of_others = error.crossover.max(error.mass) / SLACK;
        lacks_moments || error.consensus.max(of_others) > tolerance
    }

    /// The length against which the consensus point's error is measured.
    fn unit(&self, scale: f64) -> f64 {
        /// Without a noise floor a law shrinks without end, while the consensus point keeps the
        /// error of its first steps. It is not counted as narrower than this share of its `scale`.
        const NARROWEST: f64 = 1e-2;
        self.std()
            .max(NARROWEST * scale)
            .max(self.least_width(scale))
    }

    /// Its errors in the terms of a tolerance.
    pub(super) fn relative_error(&self, scale: f64) -> LawError {
        LawError {
            consensus: self.error.consensus / self.unit(scale),
            crossover: self.error.crossover / libm::log(self.crossover).max(1.0),
            ..self.error
        }
    }
}
