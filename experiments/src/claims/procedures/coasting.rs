//! The coasting start, which needs the noise: every particle is at x*, with the same velocity.
//!
//! Without noise the law stays one point, which is its own consensus point, and coasts to a halt
//! away from x*. With noise, a large enough α sees the far tail that reaches back to x*. No swarm
//! of a feasible size samples that tail, so each step's consensus point comes from the exact
//! [`Mixture`].

use crate::claims::procedures::energy::shifted_energy;
use crate::claims::procedures::hypotheses::{Landscape, require_floor, require_small_noise};
use crate::claims::procedures::mixture::{Atom, Mixture};
use crate::claims::{Evidence, Measured};
use crate::statistics::{Estimate, bisect, largest};
use crate::studies::bootstrap::AFTER_HORIZON;
use crate::studies::derived_seed;
use crate::studies::energy_decay;
use lab::Result;
use linalg::Moments;
use linalg::proof::{Bootstrap, Contraction};
use nalgebra::Matrix2;
use rand::{SeedableRng, rngs::ChaCha8Rng};
use rayon::prelude::*;
use sim::{Benchmark, Settings};

pub const EPSILONS: [f64; 3] = [0.1, 0.01, 0.001];
/// The starting velocity in each coordinate.
const VELOCITY: f64 = 2.0;
/// The range in which the α that is needed is sought.
const LEAST_LN_ALPHA: f64 = -10.0;
const MOST_LN_ALPHA: f64 = 50.0;
/// Independent samples of the mean field, and the copies in each.
const SAMPLES: usize = 16;
const COPIES: usize = 512;

/// The parameters that the proofs leave to us.
#[derive(Clone, Copy)]
pub struct Parameters {
    pub gamma: f64,
    pub lambda: f64,
    pub dim: usize,
}

/// Table 1's, for Figure 3 at d = 1.
pub const FIGURE_3: Parameters = Parameters {
    gamma: 0.6,
    lambda: 0.5,
    dim: 1,
};

/// The start, with the constants that the proofs give it.
#[derive(Clone)]
pub struct Coasting {
    /// With the proof's σ₀.
    pub settings: Settings,
    pub landscape: Landscape,
    pub contraction: Contraction,
    pub proof: Bootstrap,
    pub epsilon: f64,
    pub initial_energy: f64,
    pub metric: Matrix2<f64>,
}

/// One sample of the mean field at one step.
#[derive(Clone, Copy)]
pub struct State {
    pub energy: f64,
    /// E|X − x*|².
    pub error: f64,
    /// An upper bound on |x^α − x*|².
    pub consensus_bound: f64,
}

impl Coasting {
    /// With Proposition 1's constants, and the largest σ that (2.4) allows.
    pub fn paper(
        evidence: &mut Evidence,
        benchmark: Benchmark,
        parameters: Parameters,
        epsilon: f64,
    ) -> Result<Self> {
        let mut settings = Settings {
            gamma: parameters.gamma,
            lambda: parameters.lambda,
            dim: parameters.dim,
            ..Settings::default()
        };
        settings.sigma = energy_decay(&settings)?.sigma_max();
        let decay = energy_decay(&settings)?;
        require_small_noise(evidence, &decay, settings.sigma);
        let metric = decay.metric().matrix();
        Self::new(
            evidence,
            benchmark,
            settings,
            decay.contraction(),
            metric,
            epsilon,
        )
    }

    /// With the constants and the metric of any energy inequality. In d dimensions the energy is d
    /// times that in one.
    pub fn new(
        evidence: &mut Evidence,
        benchmark: Benchmark,
        mut settings: Settings,
        contraction: Contraction,
        metric: Matrix2<f64>,
        epsilon: f64,
    ) -> Result<Self> {
        // A sample would take too long at the largest d, so it is taken at d = 1.
        Landscape::new(benchmark, 1).require(evidence);
        let landscape = Landscape::new(benchmark, settings.dim);
        let (dynamics, noise) = settings.linear_model()?;
        let initial_energy = metric.m22 * VELOCITY * VELOCITY * settings.dim as f64;
        let proof = Bootstrap::new(
            (&dynamics, &noise),
            &contraction,
            &landscape.constants,
            (initial_energy, epsilon),
            |level| landscape.radius_below(level),
        );
        settings.sigma0 = proof.sigma0;
        let tolerance = contraction.tolerance(epsilon);
        require_floor(
            evidence,
            settings.sigma0,
            tolerance,
            epsilon,
            initial_energy,
        );
        Ok(Self {
            settings,
            landscape,
            contraction,
            proof,
            epsilon,
            initial_energy,
            metric,
        })
    }

    /// The same with another noise floor. The proof's constants stay as they were.
    pub fn with_floor(&self, sigma0: f64) -> Self {
        let mut other = self.clone();
        other.settings.sigma0 = sigma0;
        other
    }

    pub fn start(&self) -> Atom {
        Atom::certain(0.0, VELOCITY * (self.settings.dim as f64).sqrt())
    }

    /// εμ/(4C₁).
    pub fn tolerance(&self) -> f64 {
        self.contraction.tolerance(self.epsilon)
    }

    /// n_T, rounded up.
    pub fn horizon(&self) -> usize {
        let exact = self.contraction.horizon(self.initial_energy, self.epsilon);
        exact.ceil() as usize
    }

    pub fn energy(&self, atoms: &[Atom]) -> f64 {
        let energy = shifted_energy(self.metric, self.settings.lambda / self.settings.gamma);
        let mut sum = 0.0;
        for &Atom { share, x, v } in atoms {
            let moments = Moments {
                ee: x * x,
                ev: x * v,
                vv: v * v,
            };
            sum += share * energy(&moments);
        }
        sum
    }

    /// The least α with which the first step from these `atoms`, about x*, keeps Lemma 2's bound.
    /// It is NaN if none suffices.
    pub fn needed_alpha_from(&self, atoms: &[Atom]) -> f64 {
        let next = Mixture::after(atoms, 0.0, &self.settings);
        let objective = self.landscape.benchmark.standard();
        let too_small = |ln_alpha: f64| {
            next.consensus(&objective, libm::exp(ln_alpha)).powi(2) > self.tolerance()
        };
        if too_small(MOST_LN_ALPHA) {
            return f64::NAN;
        }
        libm::exp(bisect(LEAST_LN_ALPHA, MOST_LN_ALPHA, too_small))
    }

    /// The same from the coasting start.
    pub fn needed_alpha(&self) -> f64 {
        self.needed_alpha_from(&[self.start()])
    }

    /// Samples of the mean field on the sphere at d = 1, from step 1 until past n_T.
    pub fn follow(&self, alpha: f64, seed: u64) -> Vec<Vec<State>> {
        (0..SAMPLES)
            .into_par_iter()
            .map(|index| self.sample(alpha, derived_seed(seed, index)))
            .collect()
    }

    fn sample(&self, alpha: f64, seed: u64) -> Vec<State> {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let copy = Atom {
            share: 1.0 / COPIES as f64,
            ..self.start()
        };
        let mut atoms = vec![copy; COPIES];
        let mut consensus = 0.0;
        let mut path = Vec::new();
        for _ in 0..self.horizon() + AFTER_HORIZON {
            let next = Mixture::after(&atoms, consensus, &self.settings);
            consensus = next.consensus_on_sphere(alpha);
            next.draw(&mut atoms, &mut rng);
            path.push(State {
                energy: self.energy(&atoms),
                error: atoms.iter().map(|atom| atom.share * atom.x * atom.x).sum(),
                consensus_bound: next.consensus_bound_on_sphere(alpha),
            });
        }
        path
    }

    /// The mean of a `quantity` at step n_T, at the proof's α.
    pub fn at_horizon(&self, seed: u64, quantity: impl Fn(&State) -> f64) -> Estimate {
        let samples = self.follow(self.proof.alpha(), seed);
        Estimate::mean(
            samples
                .iter()
                .map(|path| quantity(&path[self.horizon() - 1])),
        )
    }

    /// The largest Errₙ over Theorem 1's envelope, from the step `first` on.
    pub fn over_envelope(&self, samples: &[Vec<State>], first: usize) -> Measured {
        let mut ratios = Vec::new();
        for step in first..=samples[0].len() {
            let envelope = self
                .contraction
                .envelope(self.initial_energy, self.epsilon, step);
            ratios.push(Estimate::mean(
                samples.iter().map(|path| path[step - 1].energy / envelope),
            ));
        }
        Measured::largest(ratios)
    }

    /// Checks Theorem 1 at the proof's α.
    pub fn check_theorem(&self, evidence: &mut Evidence, place: &str, seed: u64) {
        let samples = self.follow(self.proof.alpha(), seed);
        let horizon = self.horizon();
        let farthest = largest(samples.iter().flatten().map(|state| state.consensus_bound));
        evidence.require(
            "the mean field's true consensus point stays within a tenth of Lemma 2's bound",
            farthest <= self.tolerance() / 100.0,
        );
        evidence.inequality(
            format!("{place}: largest Errₙ over the theorem's bound, n ≥ 1"),
            self.over_envelope(&samples, 1),
        );
        evidence.inequality(
            format!("{place}: largest Errₙ/ε from n_T = {horizon} on"),
            self.over_envelope(&samples, horizon),
        );
    }
}

/// The values of α that the findings quote.
#[cfg(test)]
mod tests {
    use super::*;
    use std::f64::consts::TAU;

    /// σ and σ₀² at ε = 0.01, from a separate solution of the Stein equation in exact fractions.
    const SIGMA: f64 = 0.080_086_560_880_591;
    const TOLERANCE: f64 = 4.446_453_547_830e-5;
    /// Without noise, the first step ends at (1 − γ)v.
    const LANDING: f64 = 0.8;
    /// Twice the quadrature's relative error.
    const ACCURACY: f64 = 2e-3;

    fn coasting(benchmark: Benchmark) -> Coasting {
        Coasting::paper(&mut Evidence::default(), benchmark, FIGURE_3, 0.01).unwrap()
    }

    /// The consensus point is LANDING/(1 + 2ασ²σ₀²).
    #[test]
    fn the_needed_alpha_on_the_sphere_has_its_closed_form() {
        let want = (LANDING / TOLERANCE.sqrt() - 1.0) / (2.0 * SIGMA * SIGMA * TOLERANCE);
        assert!((coasting(Benchmark::Sphere).needed_alpha() / want - 1.0).abs() < ACCURACY);
    }

    /// The weighted law peaks where α·𝓔′(x) = (LANDING − x)/(σσ₀)². Its width is 2 % of x, which
    /// leaves its mean at the peak to well within the accuracy.
    #[test]
    fn the_needed_alpha_on_ackley_follows_from_laplaces_method() {
        let x = TOLERANCE.sqrt();
        let slope =
            4.0 * libm::exp(-0.2 * x) + TAU * libm::sin(TAU * x) * libm::exp(libm::cos(TAU * x));
        let want = (LANDING - x) / (slope * SIGMA * SIGMA * TOLERANCE);
        assert!((coasting(Benchmark::Ackley).needed_alpha() / want - 1.0).abs() < ACCURACY);
    }

    /// From the same separate computation, which followed the proof of Lemma 2 with δ = ½ and q =
    /// r².
    #[test]
    fn the_proofs_alpha_has_its_worked_value() {
        let alpha = coasting(Benchmark::Sphere).proof.alpha();
        assert!((alpha / 2.150_363_361_074e14 - 1.0).abs() < 1e-9);
    }
}
