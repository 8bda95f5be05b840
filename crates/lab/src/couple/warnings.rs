//! What a user should be told about a study.

use super::crossover::TRUSTED_SIZE;
use super::{Reference, Study};
use crate::statistics::defined;
use crate::warning::{Warning, in_words};
use crate::words::{listed, rounded};

/// A reference may have this share of the least error that is measured. As the squares add up, it
/// then adds 3 %.
const WELL_BELOW: f64 = 0.25;
/// A slope this far from −1/2 is half way to the −1/d of the best particle at d = 3.
const OTHER_RATE: f64 = 1.0 / 12.0;
/// The chance that a slope of −1/2 is warned of is far below this.
const FALSE_ALARM: f64 = 1e-3;

impl Study {
    /// Those about the input, and those about the results.
    pub fn warnings(&self) -> Vec<String> {
        let found = [self.divergence(), self.weak_reference(), self.other_rate()];
        let found = found.into_iter().flatten();
        self.idle_keys().into_iter().chain(found).collect()
    }

    fn idle_keys(&self) -> Vec<String> {
        let mut doubts = self.scenario.doubts(&[]);
        if matches!(self.reference, Reference::Proxy { .. }) {
            doubts.retain(|doubt| doubt.key() != "proxy_particles");
        }
        if self.pair.swarm.settings().stop_spread > 0.0 {
            doubts.push(Warning::IdleKey {
                key: "stop_spread",
                obstacle: "couple, whose runs take all their steps".into(),
            });
        }
        in_words(&doubts)
    }

    fn divergence(&self) -> Option<String> {
        let touched = self.points.iter().filter(|point| point.diverged > 0);
        let sizes: Vec<String> = touched.map(|point| point.particles.to_string()).collect();
        let diverged: usize = self.points.iter().map(|point| point.diverged).sum();
        let runs: usize = self.points.iter().map(|point| point.runs).sum();
        let how = match self.pair.swarm.settings().rule {
            Some(_) => "diverged, lost every usable value or got a NaN from the rule",
            None => "diverged or lost every usable value",
        };
        (diverged > 0).then(|| {
            format!(
                "{diverged} of {runs} runs {how}, so the error is infinite at N = {}; \
                 `swarmlab simulate` tells what happens to such a swarm",
                listed(&sizes)
            )
        })
    }

    /// The warning for a reference whose own error may show in the results.
    pub fn weak_reference(&self) -> Option<String> {
        let errors = self.points.iter().map(|point| point.error.value);
        let least = errors.filter_map(defined).reduce(f64::min)?;
        match self.reference {
            Reference::Symmetry => None,
            Reference::Density { error } => (error > WELL_BELOW * least).then(|| {
                format!(
                    "the solved mean field's own error of about {} is not well below the least \
                     error measured, {}; leave out the largest sizes",
                    rounded(error, 2),
                    rounded(least, 2)
                )
            }),
            Reference::Proxy {
                particles,
                least_ess,
                ..
            } if least_ess.min(particles as f64 / self.crossover.least()) < TRUSTED_SIZE => {
                let needed = defined(TRUSTED_SIZE * self.crossover.least());
                let remedy = needed.map_or("use a finite alpha".into(), |needed| {
                    let needed = rounded(needed.max(2.0 * particles as f64), 2);
                    format!("lower alpha, or give proxy_particles = {needed} at the least")
                });
                Some(format!(
                    "the proxy of {particles} particles is too small to sample the weights, so the \
                     errors are distances from another swarm, and not from the mean field; {remedy}"
                ))
            }
            Reference::Proxy { error, .. } => (error > WELL_BELOW * least).then(|| {
                format!(
                    "the proxy's own error of about {} is not well below the least error measured, \
                     {}; raise proxy_particles, or leave out the largest sizes",
                    rounded(error, 2),
                    rounded(least, 2)
                )
            }),
        }
    }

    fn other_rate(&self) -> Option<String> {
        let slope = self.slope()?;
        let (low, high) = slope.interval(FALSE_ALARM);
        (high < -0.5 - OTHER_RATE || low > -0.5 + OTHER_RATE).then(|| {
            format!(
                "the slope is {}, so √N times the error has not settled at these sizes, and its \
                 mean is not Theorem 2's constant",
                rounded(slope.value, 2)
            )
        })
    }
}
