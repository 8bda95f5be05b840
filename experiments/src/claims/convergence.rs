//! The bootstrap of Section 3: Lemma 2 and Theorem 1.

use super::hypotheses::InverseContinuity;
use super::proof_constants::ProofConstants;
use super::{Bound, Claim, Evidence, Measured};
use crate::statistics::{Estimate, largest};
use crate::studies::bootstrap::Bootstrap;
use crate::studies::{means, paths};
use lab::Result;
use lab::words::rounded;
use sim::{Benchmark, Settings, Simulation};

const EPSILONS: [f64; 3] = [0.1, 0.01, 0.001];
/// Independent proxies, so that their own error is part of each interval.
const PROXIES: usize = 24;
/// So small that the consensus point is nearly the plain mean.
pub const SMALL_ALPHA: f64 = 0.01;
const ONE: Bound = Bound::at_most(1.0);

/// Theorem 1's scenario with its hypotheses recorded, and the constants of its proof.
pub fn scenario(
    evidence: &mut Evidence,
    benchmark: Benchmark,
    epsilon: f64,
    seed: u64,
) -> Result<(Bootstrap, ProofConstants)> {
    let study = Bootstrap::new(benchmark, epsilon, seed)?;
    let assumption = InverseContinuity::new(benchmark, study.settings.dim, 1.0);
    assumption.require(evidence);
    evidence.require(
        "Schur stability (2.2) and the small-noise condition (2.4)",
        study.decay.small_noise_holds(),
    );
    evidence.require(
        "0 < σ₀ ≤ √(εμ/4C₁) and ε ≤ Err₀",
        study.settings.sigma0 > 0.0
            && study.settings.sigma0 <= study.tolerance().sqrt()
            && epsilon <= study.initial_energy,
    );
    evidence.require("x* in the support of the start N(1, 1)", study.settings.init_std > 0.0);
    let proof = ProofConstants::new(&study, &assumption);
    Ok((study, proof))
}

pub const LEMMA_2: Claim = Claim {
    id: "lemma-2",
    statement: "If Errₙ ≤ E₀ and |x^α[ρₙ] − x*|² ≤ εμ/4C₁, then for a large enough α the same bound on the consensus point holds \
        at step n + 1, because the noise floor keeps a mass δ_r near x*.",
    procedure: "Ackley at d = 1 from N(1, 1), for three ε. The mean field is stood for by the median of 24 independent swarms of \
        65536 particles. The bound is checked at every step, which gives each step its premise, for the α that a separate pilot \
        run found to suffice and for the α of the proof. At the proof's α a swarm's consensus is its best particle, which makes \
        that check a weaker stand-in for the mean field. δ_r is far too small to resolve, so the ball must hold a particle.",
    gather: lemma_2,
};

fn lemma_2(evidence: &mut Evidence, seed: u64) -> Result<()> {
    for epsilon in EPSILONS {
        let (study, proof) = scenario(evidence, Benchmark::Ackley, epsilon, seed)?;
        // The worst step's consensus error over its bound, energy over E₀, and mass.
        let observe = |alpha: f64| -> Result<[Measured; 3]> {
            let settings = Settings { alpha, radii: vec![proof.r], ..study.settings.clone() };
            let runs = paths(&Simulation::new(settings, study.benchmark.standard())?, PROXIES, |swarm| {
                Some([
                    swarm.consensus_error()?.powi(2) / study.tolerance(),
                    swarm.energy()? / study.initial_energy,
                    swarm.mass(0)?,
                ])
            })?;
            let worst = |k: usize, first: usize, sign: f64| {
                Measured::median(
                    runs.iter().map(|path| sign * largest(path[first..].iter().map(|seen| sign * seen[k]))),
                )
            };
            Ok([worst(0, 0, 1.0), worst(1, 1, 1.0), worst(2, 1, -1.0)])
        };
        let (practical, one_particle) =
            (study.practical_alpha()?, Bound::at_least(1.0 / study.settings.particles as f64));
        let [error, energy, mass] = observe(practical)?;
        evidence.require("Errₙ ≤ E₀ at every step", energy.interval.1 <= 1.0);
        evidence.check(
            format!("ε = {epsilon}, α = {practical}: largest |x^α − x*|² over its bound"),
            error,
            ONE,
        );
        evidence.check(
            format!("ε = {epsilon}: least mass in B(x*, r), where log δ_r = {}", rounded(proof.ln_mass(), 2)),
            mass,
            one_particle,
        );
        let name = format!(
            "ε = {epsilon}, the proof's α = {}: largest |x^α − x*|² over its bound",
            rounded(proof.alpha(), 2)
        );
        evidence.check(name, observe(proof.alpha())?[0], ONE);
        if epsilon == EPSILONS[0] {
            let [error, _, mass] = observe(SMALL_ALPHA)?;
            evidence.control(
                format!("ε = {epsilon}: α = {SMALL_ALPHA} is large enough for the bound"),
                error,
                ONE,
            );
            evidence.control("it keeps a particle in the ball", mass, one_particle);
        }
    }
    Ok(())
}

pub const THEOREM_1: Claim = Claim {
    id: "theorem-1",
    statement: "For every ε there are α and σ₀ with Errₙ ≤ max{(1 − μ/2)ⁿ·Err₀, ε} for the mean field, so Errₙ ≤ ε from step \
        n_T = (2/μ)·log(Err₀/ε) on.",
    procedure: "Lemma 2's scenario, with the proof's σ₀, up to ten steps past n_T. The theorem asks for some α, and the witness is \
        the first power of two at which a separate pilot run keeps the consensus error within half of Lemma 2's bound.",
    gather: theorem_1,
};

fn theorem_1(evidence: &mut Evidence, seed: u64) -> Result<()> {
    let mut alphas = Vec::new();
    for epsilon in EPSILONS {
        let (study, proof) = scenario(evidence, Benchmark::Ackley, epsilon, seed)?;
        let over_envelope = |alpha: f64| -> Result<Vec<Estimate>> {
            Ok(means(&paths(&study.simulation(alpha)?, PROXIES, |swarm| {
                Some(swarm.energy()? / study.envelope(swarm.step()))
            })?))
        };
        let (practical, horizon) = (study.practical_alpha()?, study.horizon());
        let ratios = over_envelope(practical)?;
        evidence.check(
            format!("ε = {epsilon}, α = {practical}: largest Errₙ over the envelope, n ≥ 1"),
            Measured::largest(ratios[1..].iter().copied()),
            ONE,
        );
        evidence.check(
            format!("ε = {epsilon}: largest Errₙ/ε from n_T = {horizon} on"),
            Measured::largest(ratios[horizon..].iter().copied()),
            ONE,
        );
        if epsilon == EPSILONS[0] {
            evidence.control(
                format!("ε = {epsilon}: the envelope holds at α = {SMALL_ALPHA}"),
                Measured::largest(over_envelope(SMALL_ALPHA)?.into_iter().skip(1)),
                ONE,
            );
        }
        alphas.push(format!("{} against {practical} at ε = {epsilon}", rounded(proof.alpha(), 2)));
    }
    evidence.highlight(format!(
        "The α that Theorem 1's proof asks for, with our choice of its free constants, is far above the α that suffices \
         in simulation: {}.",
        alphas.join(", ")
    ));
    Ok(())
}
