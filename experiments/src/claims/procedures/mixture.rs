//! One step of the mean field (1.7), exactly.
//!
//! If ρₙ is a finite mixture of points (X, V), then ρₙ₊₁ is a mixture of Gaussians. Its mass near
//! x* = 0 and its consensus point follow by quadrature in logarithms, at any α and with no
//! sampling. The points lie on the first axis.

use super::quadrature::{Weighted, combine, integrate};
use crate::statistics::ln_gamma_share;
use lab::Result;
use sim::{Objective, Settings, consensus_point};
use std::f64::consts::TAU;

/// A point (X, V), and its share of the law.
#[derive(Debug, Clone, Copy)]
pub struct Atom {
    pub share: f64,
    pub x: f64,
    pub v: f64,
}

impl Atom {
    /// The whole law in one point.
    pub fn certain(x: f64, v: f64) -> Self {
        Self { share: 1.0, x, v }
    }

    pub fn at_rest(share: f64, x: f64) -> Self {
        Self { share, x, v: 0.0 }
    }
}

/// The consensus point of `atoms`, as the simulator computes it. A share acts like a lower value.
pub fn consensus_of(atoms: &[Atom], value: &dyn Fn(f64) -> f64, alpha: f64) -> Result<f64> {
    let points: Vec<f64> = atoms.iter().map(|atom| atom.x).collect();
    let values: Vec<f64> = atoms
        .iter()
        .map(|atom| value(atom.x) - libm::log(atom.share) / alpha)
        .collect();
    Ok(consensus_point(&points, &values, alpha)?.point[0])
}

/// The law of the next position of one atom.
#[derive(Debug, Clone, Copy)]
struct Gaussian {
    share: f64,
    mean: f64,
    std: f64,
}

/// The law of the next positions.
pub struct Mixture {
    parts: Vec<Gaussian>,
    dim: usize,
}

impl Mixture {
    /// One step from these `atoms`, toward their consensus point `m`.
    pub fn after(atoms: &[Atom], m: f64, settings: &Settings) -> Self {
        let next = |&Atom { share, x, v }: &Atom| Gaussian {
            share,
            mean: x + (1.0 - settings.gamma) * v + settings.lambda * (m - x),
            std: settings.sigma * (settings.sigma0 + (m - x).abs()),
        };
        Self {
            parts: atoms.iter().map(next).collect(),
            dim: settings.dim,
        }
    }

    /// The consensus point in one dimension.
    pub fn consensus(&self, objective: &dyn Objective, alpha: f64) -> f64 {
        let ln_weight = |x: f64| -alpha * objective.value(&[x]);
        let parts = self.parts.iter().map(|part| {
            // It covers x* with a margin of 1, and the part to ten standard deviations.
            let reach = part.mean.abs() + 10.0 * part.std + 1.0;
            part.weigh(&ln_weight, reach)
        });
        combine(parts).x
    }

    /// The logarithm of the mass within `r` of x*, in any dimension.
    pub fn ln_mass(&self, r: f64) -> f64 {
        combine(self.parts.iter().map(|part| part.within(r, self.dim))).ln_weight
    }
}

impl Gaussian {
    /// The mass within `r` of x*. The other coordinates must fit what the first leaves of the ball.
    fn within(&self, r: f64, dim: usize) -> Weighted {
        let others = |x: f64| {
            let room = (r * r - x * x).max(0.0) / (2.0 * self.std * self.std);
            ln_gamma_share((dim - 1) as f64 / 2.0, room)
        };
        self.weigh(&others, r)
    }

    /// The integral of a weight under this part, over |x| ≤ `reach`.
    fn weigh(&self, ln_weight: &dyn Fn(f64) -> f64, reach: f64) -> Weighted {
        if self.std == 0.0 {
            let ln_weight = if self.mean.abs() <= reach {
                libm::log(self.share) + ln_weight(self.mean)
            } else {
                f64::NEG_INFINITY
            };
            return Weighted {
                ln_weight,
                x: self.mean,
            };
        }
        let height = |x: f64| ln_weight(x) - ((x - self.mean) / self.std).powi(2) / 2.0;
        let integral = integrate(&height, -reach..=reach);
        Weighted {
            ln_weight: libm::log(self.share) + integral.ln_weight
                - libm::log(self.std * TAU.sqrt()),
            x: integral.x,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::f64::consts::E;

    /// Twice the quadrature's relative error.
    const ACCURACY: f64 = 2e-3;

    /// γ = 0.6, and the noise at the attractor has the size 10⁻³.
    fn step(atoms: &[Atom], dim: usize) -> Mixture {
        let settings = Settings {
            dim,
            sigma: 0.1,
            sigma0: 0.01,
            ..Settings::default()
        };
        Mixture::after(atoms, 0.0, &settings)
    }

    /// On the sphere, the weight exp(−αx²) divides each part's mean and variance by 1 + 2α·variance.
    fn assert_closed_form(mixture: &Mixture, alpha: f64) {
        let weighted = mixture.parts.iter().map(|part| {
            let shrink = 1.0 + 2.0 * alpha * part.std * part.std;
            Weighted {
                ln_weight: libm::log(part.share / shrink.sqrt())
                    - alpha * part.mean.powi(2) / shrink,
                x: part.mean / shrink,
            }
        });
        let got = mixture.consensus(&sim::Benchmark::Sphere.standard(), alpha);
        assert!((got / combine(weighted).x - 1.0).abs() < ACCURACY);
    }

    #[test]
    fn the_consensus_point_meets_the_closed_form() {
        let coasting = step(&[Atom::certain(0.0, 2.0)], 1);
        for alpha in [0.0, 1.0, 1e3, 1e6, 1e9] {
            assert_closed_form(&coasting, alpha);
        }
        let moving = Atom {
            share: 0.7,
            x: -2.0,
            v: 0.5,
        };
        let pair = step(&[Atom::at_rest(0.3, 1.0), moving], 1);
        for alpha in [0.0, 1.0, 1e3] {
            assert_closed_form(&pair, alpha);
        }
    }

    #[test]
    fn the_mass_meets_the_closed_forms() {
        // Mills' ratio gives the tail beyond z = 700.
        let tail = -700f64.powi(2) / 2.0 - libm::log(700.0 * TAU.sqrt());
        let coasting = step(&[Atom::certain(0.0, 2.0)], 1);
        assert!((coasting.ln_mass(0.1) - tail).abs() < ACCURACY);
        // P(χ²₄ ≤ 2) = 1 − 2/e.
        let at_rest = step(&[Atom::at_rest(1.0, 0.0)], 4);
        assert!((at_rest.ln_mass(2f64.sqrt() * 1e-3) - libm::log(1.0 - 2.0 / E)).abs() < ACCURACY);
    }
}
