//! Our extension: the exact second moments of the linearized system (1.8). See
//! `docs/extensions.md`.

use crate::{Dynamics, Noise, bisect, formulas};
use nalgebra::Matrix2;
use twofloat::TwoFloat;

/// A rate beyond this counts as infinite: the cube of a larger one may overflow.
const LARGEST_RATE: f64 = 1e100;

/// Second moments of the error e = X − x* and the velocity v, summed over the coordinates.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub struct Moments {
    /// E|e|².
    pub ee: f64,
    /// E⟨e, v⟩.
    pub ev: f64,
    /// E|v|².
    pub vv: f64,
}

impl Moments {
    #[inline]
    pub(crate) fn matrix(&self) -> Matrix2<f64> {
        Matrix2::new(self.ee, self.ev, self.ev, self.vv)
    }
}

/// Mean-square stability of the linearized system, for any Δt and both kinds of noise.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct MeanSquare {
    dynamics: Dynamics,
    noise: Noise,
}

impl MeanSquare {
    /// The dynamics need not be stable.
    pub fn new(dynamics: &Dynamics, noise: &Noise) -> Self {
        Self {
            dynamics: *dynamics,
            noise: *noise,
        }
    }

    /// The second-moment map S⁺ = A S Aᵀ + s²Δt·S₁₁·bbᵀ, which is exact for σ₀ = 0.
    pub fn step(&self, moments: &Moments) -> Moments {
        let (a, b) = self.dynamics.unshifted();
        let variance = self.noise.intensity() * self.dynamics.dt() * moments.ee;
        let next = a * moments.matrix() * a.transpose() + variance * b * b.transpose();
        Moments {
            ee: next.m11,
            ev: next.m12,
            vv: next.m22,
        }
    }

    /// The mean-square rate: the spectral radius of [`step`](Self::step). Infinite on overflow.
    ///
    /// It is the one root z ≥ ϱ(A)² of (z − δ)((z + δ)² − τ²z) = s²Δt³·z(z + δ). The cubic is
    /// evaluated in double-double precision, because its three roots meet at critical damping.
    pub fn rate(&self) -> f64 {
        let noiseless = self.dynamics.spectral_radius().powi(2);
        if self.noise.sigma() == 0.0 {
            return noiseless;
        }
        let (tau, delta) = self.dynamics.trace_and_determinant();
        let gain = self.noise.intensity() * self.dynamics.dt().powi(3);
        let above_root = |z: f64| {
            let z = TwoFloat::from(z);
            let left = (z - delta) * ((z + delta) * (z + delta) - tau * tau * z);
            let right = gain * z * (z + delta);
            (left - right).hi() > 0.0
        };
        // Cauchy's bound on the roots closes the bracket.
        let bound = (1.0 + (1.0 + gain) * (4.0 + 4.0 * noiseless).powi(3)).min(LARGEST_RATE);
        if !above_root(bound) {
            return f64::INFINITY;
        }
        let (_, rate) = bisect(noiseless.min(bound), bound, 0.0, |z| !above_root(z));
        rate
    }

    /// The sharp threshold σ*, at which s² is [`formulas::intensity_limit`]. `None` outside the
    /// Schur region.
    pub fn threshold(&self) -> Option<f64> {
        let [gamma, lambda, dt] = self.dynamics.wide();
        let limit = formulas::intensity_limit(gamma, lambda, dt).hi();
        let limit = if limit.is_nan() { f64::INFINITY } else { limit };
        self.dynamics
            .is_stable()
            .then(|| (limit / self.noise.multiplicity()).sqrt())
    }

    /// κ = σ/σ*. `None` outside the Schur region.
    pub fn noise_ratio(&self) -> Option<f64> {
        self.threshold()
            .map(|threshold| self.noise.sigma() / threshold.max(f64::MIN_POSITIVE))
    }

    /// Whether the mean-square rate is below 1.
    pub fn is_stable(&self) -> bool {
        self.noise_ratio().is_some_and(|kappa| kappa < 1.0)
    }

    /// Bounds on the stationary E|X − x*|²: κ²σ₀²/(1 − κ²) and κ²σ₀²/(1 − κ)². `None` if unstable.
    ///
    /// With anisotropic noise these hold for each coordinate, so both are multiplied by d.
    pub fn stationary_bracket(&self, sigma0: f64) -> Option<(f64, f64)> {
        let kappa = self.noise_ratio().filter(|&kappa| kappa < 1.0)?;
        let scale = (kappa * sigma0).powi(2) * self.noise.dim() as f64 / self.noise.multiplicity();
        Some((scale / (1.0 - kappa * kappa), scale / (1.0 - kappa).powi(2)))
    }
}
