//! The quantitative Laplace principle, and what it makes the proof demand of α: Proposition 3, Remarks 4 and 6.

use super::convergence::scenario;
use super::hypotheses::InverseContinuity;
use super::proof_constants::ProofConstants;
use super::{Bound, Claim, Evidence};
use crate::statistics::{exponent, geometric, largest};
use crate::studies::paths;
use lab::Result;
use sim::{Benchmark, Objective, Settings, Simulation, consensus_point};
use statrs::function::gamma::ln_gamma;
use std::f64::consts::{E, LN_2, PI};

pub const PROPOSITION_3: Claim = Claim {
    id: "proposition-3",
    statement: "Under Assumption 1, |x^α[ρ] − x*| ≤ (q + 𝓔_r)^ν/η + exp(−αq)/ρ(B(x*, r))·∫|x − x*|dρ, when r ≤ R₀ and q + 𝓔_r < 𝓔∞.",
    procedure: "The bound is for any probability measure, so empirical measures test it without sampling error: swarms on Ackley \
        at d = 1, 2 and 5 from N(1, I), at each of 13 steps, and measures with one atom at x* and 999 in a local minimum. α, r \
        and q run over a grid. Assumption 1 has ν = 1, 𝓔∞ = 20(1 − exp(−0.2R₀/√d)) and η = 𝓔∞/R₀.",
    gather: proposition_3,
};

fn proposition_3(evidence: &mut Evidence, seed: u64) -> Result<()> {
    let (objective, mut ratios) = (Benchmark::Ackley.standard(), Vec::new());
    for dim in [1, 2, 5] {
        let assumption = InverseContinuity::new(Benchmark::Ackley, dim, 1.0);
        assumption.require(evidence);
        let settings = Settings {
            dim,
            seed,
            particles: 1000,
            steps: 12,
            init_mean: vec![1.0],
            init_std: 1.0,
            ..Settings::default()
        };
        let simulation = Simulation::new(settings, objective.clone())?;
        let mut measures = paths(&simulation, 1, |swarm| Some(swarm.positions()))?.concat();
        measures.push([vec![0.0; dim], vec![1.0; 999 * dim]].concat());
        let distance = |x: &[f64]| simulation.error_of(x).unwrap_or(f64::NAN);
        for points in measures {
            let (values, distances): (Vec<f64>, Vec<f64>) =
                points.chunks(dim).map(|x| (objective.value(x), distance(x))).unzip();
            let (count, spread) = (values.len() as f64, distances.iter().sum::<f64>() / values.len() as f64);
            for alpha in geometric(0.1, 1e4, 21) {
                let error = distance(&consensus_point(&points, &values, alpha)?.point);
                for r in geometric(1e-3, 0.5, 10) {
                    let (mass, level) = (
                        distances.iter().filter(|&&to| to <= r).count() as f64 / count,
                        assumption.supremum(r),
                    );
                    for q in
                        geometric(0.01, 4.0, 12).filter(|q| mass > 0.0 && q + level < assumption.e_infinity)
                    {
                        let bound = |mass: f64| {
                            (q + level).powf(assumption.nu) / assumption.eta
                                + (-alpha * q).exp() / mass * spread
                        };
                        ratios.push((error / bound(mass), error / bound(1.0)));
                    }
                }
            }
        }
    }
    let name = format!("largest error over its bound, in {} cases", ratios.len());
    evidence.check(name, largest(ratios.iter().map(|ratio| ratio.0)), Bound::at_most(1.0));
    evidence.control(
        "the same without the division by the mass",
        largest(ratios.iter().map(|ratio| ratio.1)),
        Bound::at_most(1.0),
    );
    Ok(())
}

pub const REMARK_4: Claim = Claim {
    id: "remark-4",
    statement: "The α that the proof of Lemma 2 needs grows like 1/σ₀² as σ₀ → 0, and like (d/2)·log d with the dimension.",
    procedure: "This tests the formula for δ_r, not the dynamics. Its constants are evaluated for Theorem 1's scenario at \
        ε = 0.01; then σ₀ or d alone is varied, with σ, r and R fixed as in the remark. That bound on the mass does not use \
        (2.4). A second difference in d isolates the coefficient of d·log d in −log δ_r.",
    gather: remark_4,
};

fn remark_4(evidence: &mut Evidence, seed: u64) -> Result<()> {
    let (_, proof) = scenario(evidence, Benchmark::Ackley, 0.01, seed)?;
    let changed = |change: &dyn Fn(&mut ProofConstants)| {
        let mut changed = proof;
        change(&mut changed);
        changed
    };
    let in_sigma0 = exponent(
        geometric(1e-6, proof.sigma0, 8)
            .map(|sigma0| (sigma0, changed(&|proof| proof.sigma0 = sigma0).alpha())),
    );
    evidence.check("exponent of σ₀ in α", in_sigma0, Bound::exponent(-2.0));
    let with_sigma = |sigma: &dyn Fn(f64) -> f64| {
        let (d, loss) =
            (1e4, |dim: f64| -changed(&|proof| (proof.dim, proof.sigma) = (dim, sigma(dim))).ln_mass());
        (loss(4.0 * d) - 3.0 * loss(2.0 * d) + 2.0 * loss(d)) / (2.0 * d * LN_2)
    };
    let coefficient = with_sigma(&|_| proof.sigma);
    evidence.check("coefficient of d·log d in −log δ_r", coefficient, Bound::exponent(0.5));
    let stirling = (1..=1000)
        .map(f64::from)
        .map(|d| (ln_gamma(d / 2.0 + 1.0) - d.ln() / 2.0 - d / 2.0 * (d / (2.0 * E)).ln()).exp());
    evidence.check(
        "largest Γ(d/2 + 1)/(√d·(d/2e)^(d/2)) up to d = 1000, against Stirling's √π·e^(1/6)",
        largest(stirling),
        Bound::at_most(PI.sqrt() * (1.0f64 / 6.0).exp()),
    );
    evidence.control("α grows like 1/σ₀", in_sigma0, Bound::exponent(-1.0));
    evidence.control("α grows only linearly in d, at a fixed σ", coefficient, Bound::exponent(0.0));
    evidence.note(format!(
        "The factor log d belongs to a fixed σ. Lemma 2 also assumes (2.4), which shrinks σ like 1/√d. With that σ, and r and R \
         still fixed, the coefficient of d·log d is {:.3}, and the growth is linear in d.",
        with_sigma(&|dim| proof.sigma / dim.sqrt()).abs()
    ));
    evidence.note(format!(
        "We read δ_r ≳ exp(−1/σ₀²) with a constant in the exponent, as in the formula before it. Here that constant is {}.",
        lab::words::rounded(-proof.ln_mass() * proof.sigma0.powi(2), 3)
    ));
    Ok(())
}

pub const REMARK_6: Claim = Claim {
    id: "remark-6",
    statement: "The proof of Theorem 1 takes σ₀ ≲ √ε and α ≳ 1/ε.",
    procedure: "The proof's σ₀ and α are evaluated for ε from 1e-7 to 1e-2, on Ackley (ν = 1) and the sphere (ν = ½), and their \
        exponents are fitted.",
    gather: remark_6,
};

fn remark_6(evidence: &mut Evidence, seed: u64) -> Result<()> {
    for (benchmark, nu) in [(Benchmark::Ackley, 1.0), (Benchmark::Sphere, 0.5)] {
        let proofs = geometric(1e-7, 1e-2, 6)
            .map(|epsilon| Ok((epsilon, scenario(evidence, benchmark, epsilon, seed)?.1)))
            .collect::<Result<Vec<_>>>()?;
        let [in_sigma0, in_alpha] = [|proof: &ProofConstants| proof.sigma0, ProofConstants::alpha]
            .map(|of| exponent(proofs.iter().map(|(epsilon, proof)| (*epsilon, of(proof)))));
        evidence.check(format!("{benchmark:?}: exponent of ε in σ₀"), in_sigma0, Bound::exponent(0.5));
        evidence.check(format!("{benchmark:?}: exponent of ε in α"), in_alpha, Bound::at_most(-1.0));
        evidence.check(
            format!("{benchmark:?}: the same against −1 − 1/(2ν)"),
            in_alpha,
            Bound::exponent(-1.0 - 0.5 / nu),
        );
        evidence.control(
            format!("{benchmark:?}: α proportional to 1/ε is enough for the proof"),
            in_alpha,
            Bound::exponent(-1.0),
        );
    }
    evidence.note("α ≳ 1/ε holds as a lower bound. The proof needs more, α ∝ ε^(−1 − 1/(2ν)), because its q shrinks with ε too.");
    Ok(())
}
