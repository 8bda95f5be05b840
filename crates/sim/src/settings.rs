//! What to simulate.

use crate::{Boundary, Bounds, Error, Memory, Rule, Start};
use linalg::{Dynamics, LinearModel, Linearization, Metric, Noise, NoiseKind};

/// The bytes above which a swarm is large.
const LARGE_SWARM: usize = 8_000_000;

/// Which system moves the particles. The first three share one update rule and differ in its
/// attractor.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum System {
    /// (1.6): the attractor is the particles' own consensus point.
    Particle,
    /// (1.7): independent copies follow the consensus path of one large swarm, which stands for
    /// x^α\[ρₙ\].
    MeanField {
        /// The size of that swarm.
        proxy_particles: usize,
    },
    /// (1.8): the attractor is the minimizer x*.
    Linearized,
    /// (1.2): classical PSO, with personal and global bests. λ, σ, σ₀ and the kind of noise play no
    /// part.
    Classical {
        /// The pull of the personal best.
        c1: f64,
        /// The pull of the global best.
        c2: f64,
        /// Holds both bests at x*: the stagnation assumption (S).
        frozen: bool,
    },
}

/// The settings of a simulation. The defaults are Table 1's column for Figure 4 at d = 5.
#[derive(Debug, Clone, PartialEq)]
pub struct Settings {
    /// Which system moves the particles.
    pub system: System,
    /// The dimension d.
    pub dim: usize,
    /// The number of particles N.
    pub particles: usize,
    /// The number of steps of a run.
    pub steps: usize,
    /// With a run's index, it fixes that run's start and noise.
    pub seed: u64,
    /// The friction γ.
    pub gamma: f64,
    /// The attraction λ.
    pub lambda: f64,
    /// The noise scale σ.
    pub sigma: f64,
    /// The noise floor σ₀.
    pub sigma0: f64,
    /// The weighting α of the consensus point. At ∞ that is the best particle, or the mean of those
    /// that tie.
    pub alpha: f64,
    /// The step Δt.
    pub dt: f64,
    /// How the distance to the attractor scales the noise.
    pub noise: NoiseKind,
    /// The mean of the Gaussian start: one number for all coordinates, or d numbers.
    pub init_mean: Vec<f64>,
    /// The standard deviation of the starting positions.
    pub init_std: f64,
    /// The standard deviation of the starting velocities, whose mean is 0.
    pub init_velocity_std: f64,
    /// The radii of the balls around x* whose mass is observed.
    pub radii: Vec<f64>,
    /// The law of the starting positions.
    pub start: Start,
    /// A coordinate that leaves this box is put back, with the velocity 0. So is one of a Gaussian
    /// start.
    pub bounds: Option<Bounds>,
    /// Where it is put.
    pub boundary: Boundary,
    /// Gives the particle system a memory.
    pub personal_bests: Option<Memory>,
    /// After each step, α becomes min(α·`alpha_growth`, `alpha_max`).
    pub alpha_growth: f64,
    /// See `alpha_growth`.
    pub alpha_max: f64,
    /// A run ends, as finished, once its [spread](crate::Swarm::spread) is below this.
    pub stop_spread: f64,
    /// Takes the place of the system's own update. The system still gives the attractor and the
    /// personal bests.
    pub rule: Option<Rule>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            system: System::Particle,
            dim: 5,
            particles: 300,
            steps: 100,
            seed: 42,
            gamma: 0.6,
            lambda: 0.8,
            sigma: 0.2,
            sigma0: 0.05,
            alpha: 30.0,
            dt: 1.0,
            noise: NoiseKind::Isotropic,
            init_mean: vec![0.0],
            init_std: 2.0,
            init_velocity_std: 0.0,
            radii: vec![0.1, 0.3],
            start: Start::Gaussian,
            bounds: None,
            boundary: Boundary::Clip,
            personal_bests: None,
            alpha_growth: 1.0,
            alpha_max: f64::INFINITY,
            stop_spread: 0.0,
            rule: None,
        }
    }
}

impl Settings {
    /// The dynamics and the noise of the system's own update, whether or not a rule replaces it.
    ///
    /// For classical PSO it is that of stagnation: λ = (c₁ + c₂)/2 and anisotropic σ² = (c₁² +
    /// c₂²)/12.
    pub fn linear_model(&self) -> Result<(Dynamics, Noise), Error> {
        let System::Classical { c1, c2, .. } = self.system else {
            let dynamics = Dynamics::new(self.gamma, self.lambda, self.dt)?;
            return Ok((dynamics, Noise::new(self.sigma, self.dim, self.noise)?));
        };
        let dynamics = Dynamics::new(self.gamma, c1.midpoint(c2), self.dt)?;
        let sigma = libm::hypot(c1, c2) / 12f64.sqrt();
        Ok((
            dynamics,
            Noise::new(sigma, self.dim, NoiseKind::Anisotropic)?,
        ))
    }

    /// The step that the particles make near x*, or what keeps the mean of their rule from being
    /// linear there.
    pub fn linearization(&self) -> Result<Linearization, String> {
        if let Some(rule) = &self.rule {
            return rule.linearization(&[]);
        }
        let (dynamics, noise) = self.linear_model().map_err(|error| error.to_string())?;
        Ok(Linearization {
            dynamics,
            model: Ok(LinearModel::with_noise(&dynamics, &noise)),
            is_global: true,
            has_floor: self.sigma0 > 0.0 && !self.is_classical(),
        })
    }

    /// The metric of the energy. `None` unless the mean of the step is linear and Schur stable.
    pub fn metric(&self) -> Option<Metric> {
        let dynamics = self.linearization().ok()?.dynamics;
        // A rule's dynamics act on the last move, and the energy is that of the velocity.
        let unit = self.dt / dynamics.dt();
        let (gamma, lambda) = (dynamics.gamma() / unit, dynamics.lambda() / unit / unit);
        Metric::new(&Dynamics::new(gamma, lambda, self.dt).ok()?).ok()
    }

    /// α at this `step`.
    pub fn alpha_at(&self, step: usize) -> f64 {
        (self.alpha * libm::pow(self.alpha_growth, step as f64)).min(self.alpha_max)
    }

    pub(crate) fn rule_reads(&self, name: &str) -> bool {
        self.rule.as_ref().is_some_and(|rule| rule.reads(name))
    }

    /// Whether the system is classical PSO, frozen or not.
    pub fn is_classical(&self) -> bool {
        matches!(self.system, System::Classical { .. })
    }

    /// Whether the attractor is held at x*.
    pub fn is_held(&self) -> bool {
        matches!(
            self.system,
            System::Linearized | System::Classical { frozen: true, .. }
        )
    }

    /// Whether the attractor is the best point so far, as in classical PSO that is not frozen.
    pub fn has_global_best(&self) -> bool {
        matches!(self.system, System::Classical { frozen: false, .. })
    }

    /// How many numbers a particle has: X and V, its value if a rule reads that, and with a memory
    /// its best point and value.
    pub(crate) fn rows(&self) -> usize {
        let value = usize::from(self.rule_reads("f"));
        if self.personal_bests.is_some() || self.has_global_best() {
            self.dim.saturating_mul(3).saturating_add(1 + value)
        } else {
            self.dim.saturating_mul(2).saturating_add(value)
        }
    }

    /// Large swarms do not fit the cache. They run one at a time on all threads, so that memory
    /// does not grow with the threads.
    #[inline(always)]
    pub(crate) fn is_large(&self) -> bool {
        self.particles.saturating_mul(self.rows()) > LARGE_SWARM / 8
    }

    /// Whether the noise needs a Euclidean norm. In one dimension the two kinds agree, and the root
    /// can be saved.
    pub(crate) fn is_isotropic(&self) -> bool {
        self.noise == NoiseKind::Isotropic && self.dim > 1
    }
}

/// Coordinate `k` of a point that is one number for all coordinates, or one for each.
#[inline(always)]
pub(crate) fn coordinate(point: &[f64], k: usize) -> f64 {
    if let [all] = point {
        *all
    } else {
        point.get(k).copied().unwrap_or(f64::NAN)
    }
}
