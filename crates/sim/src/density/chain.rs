//! One coordinate of one particle of (1.7). Given the consensus point m, it is a Markov chain in the
//! position X and the last move U = Δt·V:
//!
//! ```text
//! U⁺ = a·U + b·(m − X) + s·(σ₀ + |m − X|)·ξ       a = 1 − γΔt,  b = λΔt²,  s = σΔt^(3/2)
//! X⁺ = X + U⁺
//! ```

use crate::Settings;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Chain {
    /// a.
    pub inertia: f64,
    /// b.
    pull: f64,
    /// s.
    diffusion: f64,
    sigma0: f64,
}

/// The mean and the covariance of (X, U).
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(super) struct Spread {
    pub x: f64,
    pub u: f64,
    pub xx: f64,
    pub xu: f64,
    pub uu: f64,
}

impl Spread {
    /// E(X − point)².
    pub fn square_from(&self, point: f64) -> f64 {
        self.xx + (self.x - point).powi(2)
    }

    /// E U².
    pub fn square_move(&self) -> f64 {
        self.uu + self.u * self.u
    }
}

impl Chain {
    pub fn new(settings: &Settings) -> Self {
        let dt = settings.dt;
        Self {
            inertia: 1.0 - settings.gamma * dt,
            pull: settings.lambda * dt * dt,
            diffusion: settings.sigma * dt * dt.sqrt(),
            sigma0: settings.sigma0,
        }
    }

    /// The mean of U⁺, from the `offset` X − m and the move `u`.
    pub fn drift(&self, offset: f64, u: f64) -> f64 {
        self.inertia * u - self.pull * offset
    }

    /// The standard deviation of U⁺, at this `distance` |X − m|.
    pub fn noise(&self, distance: f64) -> f64 {
        self.variance(distance, distance * distance).sqrt()
    }

    /// The variance that the noise adds, s²·E(σ₀ + |X − m|)², from E|X − m| and E(X − m)².
    pub fn variance(&self, distance: f64, square: f64) -> f64 {
        self.diffusion.powi(2) * (self.sigma0 * (self.sigma0 + 2.0 * distance) + square)
    }

    /// The spread a step later. Beside m it needs only the `distance` E|X − m| of the law, and so it
    /// is right even where tails far beyond any grid carry the mean square.
    pub fn advance(&self, now: &Spread, m: f64, distance: f64) -> Spread {
        let (a, b) = (self.inertia, self.pull);
        let noise = self.variance(distance, now.square_from(m));
        // The covariance of p₁X + a·U with p₂X + a·U, and the noise that both receive.
        let covariance =
            |p1: f64, p2: f64| p1 * p2 * now.xx + a * (p1 + p2) * now.xu + a * a * now.uu + noise;
        let u = self.drift(now.x - m, now.u);
        Spread {
            x: now.x + u,
            u,
            xx: covariance(1.0 - b, 1.0 - b).max(0.0),
            xu: covariance(1.0 - b, -b),
            uu: covariance(-b, -b).max(0.0),
        }
    }
}
