//! Where the mean field's consensus path comes from, in every command: symmetry, the solved law, or
//! else a [proxy](super::proxy).

use super::proxy::Proxy;
use super::{SAMPLED, SPOILT, density, symmetry};
use crate::error::{Error, Result, failed};
use crate::problem::Problem;
use crate::text::{number, rounded};
use sim::{Bottom, Law, Shortfall, Simulation, System};

/// Where the mean field came from, and how good it is.
#[derive(Debug, Clone, PartialEq)]
pub enum Reference {
    /// Its consensus point stays at the centre of symmetry. That is exact.
    Symmetry,
    /// Its law has been solved for.
    Density {
        /// An estimate of the largest error in its consensus point.
        error: f64,
    },
    /// A separate large swarm stands for it.
    Proxy {
        /// The size of that swarm.
        particles: usize,
        /// Its least effective sample size.
        least_ess: f64,
        /// An estimate of the largest error in its consensus point, or in a study of Theorem 2's
        /// quantity at that size. It is NaN for a proxy that is taken unchecked.
        error: f64,
    },
}

impl Reference {
    /// Its name in a document.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Symmetry => "symmetry",
            Self::Density { .. } => "density",
            Self::Proxy { .. } => "proxy",
        }
    }

    /// For the summary of this `problem`.
    pub(crate) fn in_words(&self, problem: &Problem) -> String {
        let mut words = match *self {
            Self::Symmetry => {
                "exact, by symmetry: the objective is even about the centre of the start".into()
            }
            Self::Density { error } => format!(
                "its solved density, whose consensus point is right to about {}",
                rounded(error, 1)
            ),
            Self::Proxy {
                particles,
                least_ess,
                ..
            } => format!(
                "a proxy of {particles} particles, whose least effective size is {}",
                number(least_ess)
            ),
        };
        if let Self::Proxy { error, .. } = *self
            && error.is_finite()
        {
            words += &format!(", and whose own error is about {}", rounded(error, 2));
        }
        if problem.objective_is_function() {
            words += &format!("; {SAMPLED}");
        }
        words
    }
}

/// A reference before the size of a proxy is known.
pub(super) enum Source {
    /// With the centre.
    Symmetry(Vec<f64>),
    Density(Law),
    /// With the objective's lowest point, if that is known.
    Proxy(Option<Bottom>),
}

impl Source {
    /// The first that applies to the mean field of this `swarm`.
    pub fn best(swarm: &Simulation) -> Result<Self> {
        let refusal = |fault: sim::Error| Error::NoReference(fault.to_string());
        if let Some(centre) = symmetry::centre(swarm).map_err(refusal)? {
            return Ok(Self::Symmetry(centre));
        }
        let proxy = || swarm.bottom().map(Self::Proxy).map_err(refusal);
        let law = match Law::solve(swarm, Law::TOLERANCE, &[]) {
            Err(sim::Error::Density(_) | sim::Error::Memory { .. }) => return proxy(),
            law => law.map_err(refusal)?,
        };
        let is_sound = |step| {
            law.relative_error(step)
                .is_some_and(|error| error.consensus <= SPOILT)
        };
        match law.shortfall() {
            Some(Shortfall::Cancelled) => Err(failed("the work was interrupted")),
            _ if (0..=swarm.settings().steps).all(is_sound) => Ok(Self::Density(law)),
            // What the solver has found here, a sample would overlook.
            Some(cause @ (Shortfall::Tails(_) | Shortfall::Weights | Shortfall::NoUsableValue)) => {
                Err(Error::NoReference(density::in_words(cause).into()))
            }
            _ => proxy(),
        }
    }

    pub fn is_proxy(&self) -> bool {
        matches!(self, Self::Proxy(_))
    }

    /// Particles like those of the `swarm`, which follow it.
    pub fn followers(&self, swarm: &Simulation, proxy_particles: usize) -> Result<Simulation> {
        Ok(match self {
            Self::Symmetry(centre) => swarm.following(centre.repeat(swarm.settings().steps + 1))?,
            Self::Density(law) => {
                let path = law.steps().iter().flat_map(|step| &step.consensus);
                swarm.following(path.copied().collect())?
            }
            Self::Proxy(_) => swarm.with_system(System::MeanField { proxy_particles })?,
        })
    }

    /// What is known of it, from its `followers`. That runs a proxy.
    pub fn reference(&self, followers: &Simulation) -> Reference {
        match self {
            Self::Symmetry(_) => Reference::Symmetry,
            Self::Density(law) => Reference::Density {
                error: law.error().consensus,
            },
            Self::Proxy(_) => Reference::Proxy {
                particles: Proxy::of(followers).particles,
                least_ess: Proxy::of(followers).least_effective_size(),
                error: f64::NAN,
            },
        }
    }
}
