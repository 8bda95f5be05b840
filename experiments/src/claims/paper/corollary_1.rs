//! Corollary 1: the total error of the swarm's consensus point.

use crate::claims::procedures::coasting::{Coasting, FIGURE_3, State};
use crate::claims::procedures::finite_runs::FiniteRuns;
use crate::claims::{Bound, Claim, Evidence};
use lab::Result;
use sim::Benchmark;

pub fn claim() -> Claim {
    Claim {
        id: "corollary-1",
        scope: "d = 1, sphere, ε = 0.1",
        statement: "At step n_T, rounded up, the swarm's consensus point has E|x^α − x*|² ≤ C/N + \
            3με/(4C₁).",
        procedure: "The runs are those of theorem-3, and again the left side is held against the \
            ε term alone. The first term bounds the distance of the swarm's consensus point from \
            the mean field's, whose root mean square must fall like N^(−1/2). The second bounds \
            the mean field's 3|x^α[ρ] − x*|². From N(1, 1), a swarm of 2²⁰ particles gives that. \
            From the coasting start no swarm does, and we take the upper bound that theorem-1 \
            uses.",
        gather: corollary_1,
    }
}

fn corollary_1(evidence: &mut Evidence, seed: u64) -> Result<()> {
    let runs = FiniteRuns::get(evidence, seed)?;
    let study = &runs.witness.study;
    let term = study.decay.contraction().consensus_term(study.epsilon);
    runs.check_left_side(
        evidence,
        "E|x^α − x*|²",
        |ending| ending.consensus_error,
        term,
    );
    runs.check_rate(evidence, "x^α from the mean field's", |ending| {
        ending.consensus_gap
    });
    evidence.inequality(
        "from N(1, 1): the mean field's 3|x^α[ρ] − x*|² at n_T over the ε term",
        3.0 * runs.mean_field_error() / term,
    );

    let coasting = Coasting::paper(evidence, Benchmark::Sphere, FIGURE_3, study.epsilon)?;
    let term = coasting.contraction.consensus_term(coasting.epsilon);
    let ratio = |state: &State| 3.0 * state.consensus_bound / term;
    evidence.inequality(
        "coasting start: an upper bound on the same",
        coasting.at_horizon(seed, ratio),
    );
    evidence.control(
        "the same with no noise floor, where that bound is exact",
        coasting.with_floor(0.0).at_horizon(seed, ratio),
        Bound::ONE,
    );
    Ok(())
}
