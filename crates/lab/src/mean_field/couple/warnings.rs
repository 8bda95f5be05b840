//! What a user should be told about a study.

use super::{Reference, Study};
use crate::statistics::defined;
use crate::text::Warning;
use crate::text::{listed, rounded};

/// A reference may have this share of the least error that is measured. As the squares add up, it
/// then adds 3 %.
const WELL_BELOW: f64 = 0.25;

impl Study {
    /// Those about the input, and those about the results.
    pub fn warnings(&self) -> Vec<Warning> {
        let found = [
            self.interruption(),
            self.divergence(),
            self.weak_reference(),
            self.other_rate(),
        ];
        let found = found.into_iter().flatten().map(Warning::new);
        let found = self.doubt.iter().cloned().chain(found);
        self.idle_keys().into_iter().chain(found).collect()
    }

    fn idle_keys(&self) -> Vec<Warning> {
        let mut doubts = self.problem.warnings();
        if matches!(self.reference, Reference::Proxy { .. }) {
            doubts.retain(|doubt| doubt.key != Some("proxy_particles"));
        }
        if self.pair.swarm.settings().stop_spread > 0.0 {
            doubts.push(Warning::idle(
                "stop_spread",
                "couple, whose runs take all their steps",
            ));
        }
        doubts
    }

    fn interruption(&self) -> Option<String> {
        let last = self.points.last().filter(|_| self.is_unfinished)?.particles;
        Some(format!(
            "the work was interrupted, so the study ends at N = {last}"
        ))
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
        let measured = self.points.iter().filter(|point| !self.is_rounding(point));
        let errors = measured.filter_map(|point| defined(point.error.value));
        let least = errors.reduce(f64::min)?;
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
        let slope = rounded(self.slope()?.value, 2);
        self.has_other_rate().then(|| {
            format!(
                "the slope is {slope}, so the rate N^(−1/2) has not set in even at these sizes \
                 above N*, and there is no constant; fewer steps leave an error less time to grow"
            )
        })
    }
}
