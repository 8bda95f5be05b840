//! Proposition 2: the energy decays at a small step.

use crate::claims::procedures::energy::{
    DIMS, Inequality, along_paths, isotropic, off_centre, on_worst_states, shifted_energy,
};
use crate::claims::procedures::matrices::{SmallStepCase, quadrant};
use crate::claims::{Bound, Claim, Evidence, Measured};
use lab::Result;
use linalg::proof::OneStep;
use linalg::{Dynamics, SmallStep};
use sim::Settings;

pub fn claim() -> Claim {
    Claim {
        id: "proposition-2",
        scope: "120 metrics, d = 1 to 100",
        statement: "For any γ, λ > 0, a metric from (2.14), small σ and Δt ≤ Δt₀, Err⁺ ≤ (1 − \
            μ₀Δt)·Err + KΔt(σ₀² + |x^α − x*|²).",
        procedure: "We take the constants of Appendix A, and the largest Δt₀ and σ that it \
            allows. As in proposition-1, the worst state is found exactly. That is done for 120 \
            metrics across the quadrant γ, λ > 0, for d = 1, 2, 5 and 100, and for four steps \
            from Δt₀ down to Δt₀/1000. The inequality is then followed along a simulated \
            mean-field path.",
        gather: proposition_2,
    }
}

/// The inequality at steps of these multiples of Δt₀, with the largest σ that the proof allows.
fn inequalities(case: &SmallStepCase, dim: usize, multiples: &[f64]) -> Result<Vec<Inequality>> {
    let theory = &case.theory;
    let noise = isotropic(theory.sigma_max(dim), dim)?;
    let k = theory.k(&noise);
    let mut all = Vec::new();
    for multiple in multiples {
        let dt = multiple * theory.dt0();
        let dynamics = Dynamics::new(case.gamma, case.lambda, dt)?;
        all.push(Inequality {
            step: OneStep::new(&dynamics, &noise, theory.metric()),
            rate: theory.mu0() * dt,
            constant: k * dt,
        });
    }
    Ok(all)
}

fn too_slow(cases: &[Inequality]) -> Measured {
    Measured::count(cases.iter().map(|case| case.step.best_rate() < case.rate))
}

fn check_quadrant(evidence: &mut Evidence) -> Result<()> {
    let mut cases = Vec::new();
    let mut too_long = Vec::new();
    for case in quadrant()? {
        evidence.require(
            "P ≻ 0 and Q₀ ≻ 0, with Δt ≤ Δt₀ and σ at the proof's limit",
            case.is_definite(),
        );
        for dim in DIMS {
            cases.extend(inequalities(&case, dim, &[1.0, 0.5, 0.1, 1e-3])?);
            too_long.extend(inequalities(&case, dim, &[10.0])?);
        }
    }
    on_worst_states(evidence, "across the quadrant", &cases);
    evidence.check(
        "cases in which the stated rate is not reached",
        too_slow(&cases),
        Bound::NONE,
    );
    evidence.control("the same at 10·Δt₀", too_slow(&too_long), Bound::NONE);
    Ok(())
}

fn proposition_2(evidence: &mut Evidence, seed: u64) -> Result<()> {
    check_quadrant(evidence)?;
    check_path(evidence, seed)
}

/// γ = 3 lies outside the unit-step triangle.
fn check_path(evidence: &mut Evidence, seed: u64) -> Result<()> {
    let gamma = 3.0;
    let lambda = 4.0;
    let dim = 2;
    let small = SmallStep::centred(gamma, lambda)?;
    let dt = small.dt0();
    let sigma = small.sigma_max(dim);
    let settings = Settings {
        gamma,
        lambda,
        dim,
        dt,
        sigma,
        alpha: 1.0,
        steps: 150,
        ..off_centre(seed)
    };
    let energy = shifted_energy(small.metric(), lambda / gamma);
    along_paths(
        evidence,
        "γ = 3, λ = 4, Δt = Δt₀",
        settings,
        &energy,
        small.mu0() * dt,
        small.k(&isotropic(sigma, dim)?) * dt,
    )
}
