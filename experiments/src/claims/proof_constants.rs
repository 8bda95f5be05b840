//! The constants in the proof of Lemma 2, made explicit for x* = 0.

use super::hypotheses::InverseContinuity;
use crate::statistics::bisect;
use crate::studies::bootstrap::Bootstrap;
use statrs::function::gamma::ln_gamma;

/// The proof's δ: the mass allowed outside the large ball.
const OUTSIDE: f64 = 0.5;

#[derive(Clone, Copy)]
pub struct ProofConstants {
    pub sigma0: f64,
    pub dim: f64,
    /// The radius of the small ball.
    pub r: f64,
    pub sigma: f64,
    q: f64,
    /// R, by Markov's inequality.
    large_radius: f64,
    /// C_R.
    drift: f64,
    /// ln of √(E₀/λ_min(P)) over ½√(εμ/4C₁).
    ln_room: f64,
}

impl ProofConstants {
    /// Takes q = 𝓔_r with (q + 𝓔_r)^ν/η = 0.4·√(εμ/4C₁), where the proof asks for less than half.
    pub fn new(study: &Bootstrap, assumption: &InverseContinuity) -> Self {
        let (s, target) = (&study.settings, study.tolerance().sqrt());
        let q = (0.4 * target * assumption.eta).powf(1.0 / assumption.nu) / 2.0;
        let square = study.initial_energy / study.decay.metric().eigenvalues().0;
        // |X| + |V| ≤ (1 + λ/γ)|e| + |u|, then Cauchy–Schwarz.
        let large_radius = (((1.0 + s.lambda / s.gamma).powi(2) + 1.0) * square / OUTSIDE).sqrt();
        Self {
            sigma0: s.sigma0,
            dim: s.dim as f64,
            r: bisect(0.0, 0.5, |r| assumption.supremum(r) < q),
            sigma: s.sigma,
            q,
            large_radius,
            drift: (1.0 + (1.0 - s.gamma).abs() + 3.0 * s.lambda) * large_radius,
            ln_room: (square.sqrt() / (target / 2.0)).ln(),
        }
    }

    /// ln δ_r, from Remark 4. δ_r itself underflows.
    pub fn ln_mass(&self) -> f64 {
        let (d, widest, narrowest) =
            (self.dim, self.sigma * (self.sigma0 + 3.0 * self.large_radius), self.sigma * self.sigma0);
        let ball = d * (self.r / (2f64.sqrt() * widest)).ln() - ln_gamma(d / 2.0 + 1.0);
        (1.0 - OUTSIDE).ln() + ball - ((self.r + self.drift) / narrowest).powi(2) / 2.0
    }

    /// The α at which the Laplace remainder is small enough.
    pub fn alpha(&self) -> f64 {
        (self.ln_room - self.ln_mass()) / self.q
    }
}
