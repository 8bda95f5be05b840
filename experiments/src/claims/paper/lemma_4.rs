//! Lemma 4: the particles' moments are bounded, whatever N.
//!
//! The measurements are in `procedures/moment_bounds.rs`, since Lemma 5 shares them.

use crate::claims::Claim;
use crate::claims::procedures::moment_bounds::{Subject, moment_bounds};

pub fn claim() -> Claim {
    Claim {
        id: "lemma-4",
        scope: "d = 1 and 2, Rastrigin, α = 0.1",
        statement: "Over a finite horizon, E sup|X|^p, E sup|V|^p and E sup|x^α|^p of the \
            particle system are at most a κ that does not depend on N.",
        procedure: "The paper gives no value for κ, so we test that nothing grows from N = 512 to \
            8192. Each N has 200 runs of 20 steps on Rastrigin. From a narrow Gaussian start at d \
            = 2, with a high noise floor, we measure the moments themselves. A second start, at d \
            = 1, has the heavy tail P(|X| > t) = t^(−a) with the index a = 2p. A moment's \
            estimate has no standard error there. So we measure a typical run's mean over its \
            particles, that is the geometric mean over the runs. This is not the moment, but it \
            does grow with N when the moment is infinite, as the control with a = p/2 shows.",
        gather: |evidence, seed| moment_bounds(evidence, seed, Subject::Particles),
    }
}
