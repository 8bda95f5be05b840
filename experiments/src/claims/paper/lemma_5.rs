//! Lemma 5: the mean field's moments are finite.
//!
//! The measurements are in `procedures/moment_bounds.rs`, since Lemma 4 shares them.

use crate::claims::Claim;
use crate::claims::procedures::moment_bounds::{Subject, moment_bounds};

pub fn claim() -> Claim {
    Claim {
        id: "lemma-5",
        scope: "d = 1 and 2, Rastrigin, α = 0.1",
        statement: "Over a finite horizon, E sup|X|^p, E sup|V|^p and sup|x^α|^p of the mean \
            field are finite.",
        procedure: "The mean of a sample grows with the sample if the true mean is infinite. So \
            we test that no estimate grows as the number N of mean-field copies, and the swarm \
            that gives them their consensus point, go from 512 to 8192 together. The starts and \
            the measurements are those of lemma-4: the moments themselves from the Gaussian \
            start, and a typical run's mean from the heavy-tailed ones. Those are symmetric about \
            x*, so there the linearized system is the mean field exactly.",
        gather: |evidence, seed| moment_bounds(evidence, seed, Subject::MeanField),
    }
}
