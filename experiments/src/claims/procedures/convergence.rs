//! Theorem 1 on the solved mean field: its hypotheses, and its bounds at each step.

use crate::claims::procedures::hypotheses::{Landscape, require_floor, require_small_noise};
use crate::claims::{Evidence, Measured};
use crate::statistics::largest;
use crate::studies::bootstrap::Study;
use crate::studies::energy_decay;
use lab::Result;
use linalg::proof::Bootstrap;

/// The tolerances at which the theorem is checked.
pub const EPSILONS: [f64; 3] = [0.1, 0.01, 0.001];
/// So small that the consensus point is nearly the plain mean.
pub const SMALL_ALPHA: f64 = 0.01;

impl Study {
    /// Records the hypotheses of Theorem 1, apart from that on σ.
    pub fn require_start(&self, evidence: &mut Evidence) {
        let settings = &self.settings;
        Landscape::new(self.benchmark, settings.dim).require(evidence);
        require_floor(
            evidence,
            settings.sigma0,
            self.tolerance(),
            self.epsilon,
            self.initial_energy,
        );
        evidence.require("x* in the support of the start", settings.init_std > 0.0);
    }

    /// Records all of them.
    pub fn require(&self, evidence: &mut Evidence) -> Result<()> {
        let settings = &self.settings;
        require_small_noise(evidence, &energy_decay(settings)?, settings.sigma);
        self.require_start(evidence);
        Ok(())
    }

    /// The constants that the proof of Lemma 2 takes for this start.
    pub fn proof(&self) -> Result<Bootstrap> {
        let landscape = Landscape::new(self.benchmark, self.settings.dim);
        landscape.proof(
            &self.settings,
            &self.contraction,
            self.initial_energy,
            self.epsilon,
        )
    }

    /// The mean field's Errₙ at each step, and the solver's relative error in it.
    fn energies(&self, alpha: f64) -> Result<(Vec<f64>, f64)> {
        let law = self.law(alpha)?;
        let moments = law.steps().iter().map(|step| step.moments);
        let energies = moments.map(|moments| moments.map_or(f64::NAN, |of| (self.energy)(&of)));
        Ok((energies.collect(), law.error().moments))
    }

    /// The largest of these `energies` over the theorem's bound. At step 0 that is 1 by definition.
    fn largest_ratio(&self, energies: &[f64]) -> f64 {
        let steps = energies.iter().enumerate().skip(1);
        largest(steps.map(|(step, energy)| energy / self.envelope(step)))
    }

    /// The mean field's largest Errₙ over the theorem's bound, for n ≥ 1.
    pub fn over_envelope(&self, alpha: f64) -> Result<Measured> {
        let (energies, error) = self.energies(alpha)?;
        let ratio = self.largest_ratio(&energies);
        Ok(Measured::solved(ratio, error * ratio))
    }

    /// Its largest Errₙ over ε, from n_T on.
    pub fn over_tolerance(&self, alpha: f64) -> Result<Measured> {
        let (energies, error) = self.energies(alpha)?;
        let ratio = largest(energies[self.horizon()..].iter().copied()) / self.epsilon;
        Ok(Measured::solved(ratio, error * ratio))
    }

    /// Its largest |x^α − x*|² over εμ/4C₁, which is Lemma 2's bound, from the step `first` on.
    pub fn over_consensus_bound(&self, alpha: f64, first: usize) -> Result<Measured> {
        let law = self.law(alpha)?;
        let steps = law.steps()[first..].iter();
        let farthest = largest(steps.map(|step| step.consensus[0].abs()));
        let ratio = |distance: f64| distance.powi(2) / self.tolerance();
        let error = ratio(farthest + law.error().consensus) - ratio(farthest);
        Ok(Measured::solved(ratio(farthest), error))
    }

    /// Checks both of the theorem's bounds.
    pub fn check_theorem(&self, evidence: &mut Evidence, place: &str, alpha: f64) -> Result<()> {
        evidence.inequality(
            format!("{place}: largest Errₙ over the theorem's bound, n ≥ 1"),
            self.over_envelope(alpha)?,
        );
        evidence.inequality(
            format!("{place}: largest Errₙ/ε from n_T = {} on", self.horizon()),
            self.over_tolerance(alpha)?,
        );
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::studies::bootstrap::TABLE_ALPHA;

    #[test]
    fn an_excess_is_seen_at_every_step() {
        let study = Study::of_table(0.1, 1).unwrap();
        let steps = study.settings.steps;
        for step in 1..=steps {
            let mut energies = vec![0.0; steps + 1];
            energies[0] = study.initial_energy;
            energies[step] = 2.0 * study.envelope(step);
            assert_eq!(study.largest_ratio(&energies), 2.0, "{step}");
        }
    }

    /// The ratio is largest at step 1. With x^α = x* and σ₀ = 0, which are right to 10⁻⁴, that step
    /// takes e to (1 − λ + σξ)e and v to (σξ − λ)e. θ, C_H and μ₀ were worked out separately.
    #[test]
    fn the_largest_ratio_has_its_worked_value() {
        let (theta, c_h, mu0) = (-0.3405934434, 0.9037465770, 0.3530860223);
        let energy = |e: f64, v: f64| {
            let u = v + 0.5 / 0.6 * e;
            e * e + 2.0 * theta * e * u + c_h * u * u
        };
        let first = energy(0.5, -0.5) + energy(0.08, 0.08);
        let want = first / ((1.0 - mu0 / 4.0) * energy(1.0, 0.0));
        let study = Study::of_table(0.1, 1).unwrap();
        let got = study.over_envelope(TABLE_ALPHA).unwrap().value;
        assert!((got / want - 1.0).abs() < 2e-3, "{got} against {want}");
    }
}
