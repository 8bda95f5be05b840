//! When a proxy, which is a sample, can stand for the mean field.
//!
//! Its weights must rest on many particles. But a region that none of its N particles has met can
//! still hold about 1/N of the law, and a sample cannot tell what weight lies there. The objective's
//! lowest value bounds it: the region counts for no more than one particle at that value. Last,
//! its [trials](super::trials) must show that chance does not decide its path.

use super::TRUSTED_SIZE;
use super::trials::Trials;
use crate::error::{Error, Result};
use crate::text::{Warning, number, point, rounded_up};
use sim::{Bottom, ProxyPath, Simulation, System, Watch};

/// A proxy that is advised or chosen is so many times the least that would do. The effective sample
/// size grows more slowly than the proxy, until that is large.
const MARGIN: f64 = 4.0;

/// The proxy that some particles follow.
pub(super) struct Proxy<'a> {
    followers: &'a Simulation,
    pub particles: usize,
}

impl<'a> Proxy<'a> {
    pub fn of(followers: &'a Simulation) -> Self {
        let particles = match followers.settings().system {
            System::MeanField { proxy_particles } => proxy_particles,
            _ => 0,
        };
        Self {
            followers,
            particles,
        }
    }

    pub fn least_effective_size(&self) -> f64 {
        let path = self.followers.proxy();
        path.map_or(0.0, ProxyPath::least_effective_sample_size)
    }

    /// By what factor the proxy would have to grow, until one particle with this `value` counts for
    /// little. Where the weights rest on n particles, none has more than 1/√n of them.
    fn shortage(&self, value: f64) -> f64 {
        let path = self.followers.proxy();
        path.map_or(0.0, |path| path.weight_of(value) * TRUSTED_SIZE.sqrt())
    }

    /// A size at which it cannot overlook the `bottom`, if it is too small for that.
    pub fn size_for(&self, bottom: &Bottom) -> Option<f64> {
        let shortage = self.shortage(bottom.value);
        (shortage > 1.0).then_some(MARGIN * shortage * self.particles as f64)
    }

    /// Refuses it, unless one more particle at the objective's `bottom` would change little, its weights
    /// rest on enough particles at this `effective` size, and other samples take the same path. It
    /// warns if the bottom is left in doubt.
    pub fn check(
        &self,
        effective: f64,
        bottom: Option<&Bottom>,
        watch: &Watch,
    ) -> Result<(Trials, Option<Warning>)> {
        let particles = self.particles;
        let for_weights = self.size_for_weights(effective);
        // Of two faults, the one that takes the larger proxy is named, so that the advice cures both.
        let is_worse = |&enough: &f64| for_weights.is_none_or(|size| enough > size);
        let fault = if let Some(bottom) = bottom
            && let Some(enough) = self.size_for(bottom).filter(is_worse)
        {
            let otherwise = if bottom.bound.is_finite() {
                "lower alpha, or start nearer to that point"
            } else {
                "lower alpha, or check that the objective is bounded below"
            };
            format!(
                "a proxy of {particles} particles can overlook much of the weight, as the objective \
                 falls to {} at {}; {}",
                number(bottom.value),
                point(&bottom.place, 4),
                self.advice(enough).unwrap_or(otherwise.into())
            )
        } else if for_weights.is_some() {
            format!(
                "the weights of a proxy of {particles} particles rest on at most {} of them, where \
                 {TRUSTED_SIZE} are needed; {}",
                number(effective.max(1.0)),
                self.remedy(effective)
            )
        } else {
            let trials = Trials::run(self.followers, particles, watch)?;
            let Some(step) = trials.parting.filter(|_| !watch.is_cancelled()) else {
                return Ok((trials, bottom.and_then(|bottom| self.doubt(bottom))));
            };
            format!(
                "chance decides a proxy's path from step {step} on, as it does midway between two \
                 wells; start nearer to one well, or take fewer steps"
            )
        };
        Err(Error::NoReference(format!(
            "it has no symmetry that we can show, `swarmlab density` cannot solve it, and {fault}"
        )))
    }

    /// If the search for the `bottom` has left room for a value that would matter.
    fn doubt(&self, bottom: &Bottom) -> Option<Warning> {
        (self.shortage(bottom.bound) > 1.0).then(|| {
            Warning::new(
                "intervals could not tell the objective's lowest value, so the proxy may have \
                 missed a narrow or distant well",
            )
        })
    }

    /// A size at which its weights rest on enough particles, if they do not at this `effective` size.
    fn size_for_weights(&self, effective: f64) -> Option<f64> {
        (effective < TRUSTED_SIZE)
            .then(|| MARGIN * TRUSTED_SIZE * self.particles as f64 / effective)
    }

    /// What helps if its `effective` sample size is too small.
    pub fn remedy(&self, effective: f64) -> String {
        /// A smaller effective sample size says little about the size that is needed.
        const TELLING_SIZE: f64 = 10.0;
        let particles = self.particles as f64;
        let is_telling = effective >= TELLING_SIZE.min(0.1 * particles).max(2.0);
        self.size_for_weights(effective)
            .filter(|_| is_telling)
            .and_then(|enough| self.advice(enough))
            .unwrap_or("that may be so in any proxy that fits the memory; lower alpha".into())
    }

    /// A proxy of `enough` particles is advised only if it fits the memory.
    fn advice(&self, enough: f64) -> Option<String> {
        let proxy_particles = enough as usize;
        let larger = self
            .followers
            .with_system(System::MeanField { proxy_particles });
        larger
            .is_ok()
            .then(|| format!("try proxy_particles = {}", rounded_up(enough)))
    }
}
