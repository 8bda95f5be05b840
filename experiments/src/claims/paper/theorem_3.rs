//! Theorem 3: the total error of the particles' mean.

use crate::claims::procedures::coasting::{Coasting, FIGURE_3, State};
use crate::claims::procedures::finite_runs::FiniteRuns;
use crate::claims::procedures::mixture::Atom;
use crate::claims::{Bound, Claim, Evidence};
use crate::statistics::{largest, linear};
use lab::Result;
use sim::Benchmark;
use std::f64::consts::PI;

pub fn claim() -> Claim {
    Claim {
        id: "theorem-3",
        scope: "d = 1, sphere, ε = 0.1",
        statement: "At step n_T, rounded up, the particles' mean has E|mean − x*|² ≤ 2C/N + \
            2ε/λ_min(P).",
        procedure: "Swarms of N = 256, 1024 and 4096 start from N(1, 1) on the sphere at d = 1, \
            with ε = 0.1 and the σ₀ of Theorem 1's proof. α is the first power of two that passes \
            a separate pilot run. Each N has 4000 runs. The paper gives no value for C, so the left \
            side is held against the ε term alone, which asks more. Then each term is tested \
            against what it bounds in the proof. The first bounds the distance of the particles \
            from their mean-field copies, whose root mean square must fall like N^(−1/2). The \
            second bounds the mean field's 2E|X̄ − x*|². We take that from the coasting start, \
            where all mass is at x* with one velocity, and on the worst state with Err = ε.",
        gather: theorem_3,
    }
}

/// The largest 2|X − x*|² of a state with Err = ε, by a search over the directions of (X, V).
fn worst_state(coasting: &Coasting) -> f64 {
    let states =
        linear(0.0, PI, 10_000).map(|angle| Atom::certain(libm::cos(angle), libm::sin(angle)));
    largest(states.map(|atom| 2.0 * atom.x * atom.x * coasting.epsilon / coasting.energy(&[atom])))
}

fn theorem_3(evidence: &mut Evidence, seed: u64) -> Result<()> {
    let runs = FiniteRuns::get(evidence, seed)?;
    let study = &runs.witness.study;
    let term = study.decay.contraction().mean_term(study.epsilon);
    runs.check_left_side(evidence, "E|mean − x*|²", |ending| ending.mean_error, term);
    runs.check_rate(evidence, "a particle from its copy", |ending| {
        ending.particle_gap
    });

    let coasting = Coasting::paper(evidence, Benchmark::Sphere, FIGURE_3, study.epsilon)?;
    let term = coasting.contraction.mean_term(coasting.epsilon);
    let ratio = |state: &State| 2.0 * state.error / term;
    evidence.inequality(
        "coasting start: 2E|X̄ − x*|² at n_T over the ε term",
        coasting.at_horizon(seed, ratio),
    );
    evidence.control(
        "the same with no noise floor",
        coasting.with_floor(0.0).at_horizon(seed, ratio),
        Bound::ONE,
    );
    let worst = worst_state(&coasting);
    evidence.inequality(
        "the worst state with Err = ε: 2|X̄ − x*|² over the ε term",
        worst / term,
    );
    let (_, largest_eigenvalue) = study.decay.metric().eigenvalues();
    evidence.control(
        "the same with λ_max(P) for λ_min(P)",
        worst / (2.0 * coasting.epsilon / largest_eigenvalue),
        Bound::ONE,
    );
    Ok(())
}
