//! Theorem 1: the mean field converges to any tolerance.

use crate::claims::procedures::coasting::{Coasting, EPSILONS, FIGURE_3};
use crate::claims::procedures::proxies::Proxies;
use crate::claims::procedures::witness::{SMALL_ALPHA, Witness};
use crate::claims::{Bound, Claim, Evidence};
use crate::studies::bootstrap::Study;
use lab::Result;
use lab::words::rounded;
use sim::Benchmark;

pub fn claim() -> Claim {
    Claim {
        id: "theorem-1",
        scope: "d = 1, Ackley and sphere, two starts",
        statement: "For every ε there are α and σ₀ with Errₙ ≤ max{(1 − μ/2)ⁿ·Err₀, ε} for the \
            mean field, so Errₙ ≤ ε from step n_T = (2/μ)·log(Err₀/ε) on.",
        procedure: "Two starts are followed at d = 1, with the proof's σ₀, up to ten steps past \
            n_T. The coasting start needs the noise: on the sphere, all mass starts at x* with \
            the velocity 2, and without noise it coasts away for good. It runs at the proof's α, \
            at which no feasible swarm stands for the mean field. So we sample the law at each \
            step, and compute the consensus point of the Gaussian mixture that follows from the \
            sample. An upper bound from docs/extensions.md confirms that the true consensus point \
            is close to x* too. The second start, N(1, 1) on Ackley, has mass near x* from the \
            outset. Swarms of 65536 particles stand for its mean field, with α the first power of \
            two that passes a separate pilot run.",
        gather: theorem_1,
    }
}

fn follow(study: &Study, alpha: f64) -> Result<Proxies> {
    Proxies::follow(&study.simulation(alpha)?, |step| study.envelope(step))
}

fn check_witness(evidence: &mut Evidence, witness: &Witness) -> Result<()> {
    witness.require(evidence);
    let proxies = follow(&witness.study, witness.alpha)?;
    proxies.require(evidence);
    let epsilon = witness.study.epsilon;
    let alpha = witness.alpha;
    evidence.inequality(
        format!("Ackley, ε = {epsilon}, α = {alpha}: largest Errₙ over the theorem's bound, n ≥ 1"),
        proxies.largest_ratio(),
    );
    Ok(())
}

fn check_gaussian_start(evidence: &mut Evidence, seed: u64) -> Result<()> {
    let coarse = Witness::new(Benchmark::Ackley, 0.1, seed)?;
    check_witness(evidence, &coarse)?;
    evidence.control(
        format!("the same at α = {SMALL_ALPHA}"),
        follow(&coarse.study, SMALL_ALPHA)?.largest_ratio(),
        Bound::ONE,
    );
    check_witness(evidence, &Witness::new(Benchmark::Ackley, 0.01, seed)?)
}

fn check_coasting_start(evidence: &mut Evidence, seed: u64) -> Result<()> {
    for epsilon in EPSILONS {
        let coasting = Coasting::paper(evidence, Benchmark::Sphere, FIGURE_3, epsilon)?;
        coasting.check_theorem(evidence, &format!("coasting start, ε = {epsilon}"), seed);
    }
    let epsilon = 0.01;
    let coasting = Coasting::paper(evidence, Benchmark::Sphere, FIGURE_3, epsilon)?;
    let alpha = coasting.proof.alpha();
    evidence.control(
        format!("coasting start, ε = {epsilon}: the same bound with no noise floor"),
        coasting.over_envelope(&coasting.with_floor(0.0).follow(alpha, seed), 1),
        Bound::ONE,
    );
    evidence.control(
        "the same with the noise floor, at α = 1/ε",
        coasting.over_envelope(&coasting.follow(1.0 / epsilon, seed), 1),
        Bound::ONE,
    );
    evidence.highlight(format!(
        "The α in the proof of Theorem 1 is very large, because Lemma 2 covers every law of a \
         given energy. On the sphere at ε = {epsilon}, a start that moves away from x* needs α ≥ \
         {} to keep Lemma 2's bound. The proof, with our choice of its free constants, takes {}. \
         A start that surrounds x* needs far less.",
        rounded(coasting.needed_alpha(), 2),
        rounded(alpha, 2)
    ));
    Ok(())
}

fn theorem_1(evidence: &mut Evidence, seed: u64) -> Result<()> {
    check_coasting_start(evidence, seed)?;
    check_gaussian_start(evidence, seed)
}
