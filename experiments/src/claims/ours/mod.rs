//! Our own statements. `docs/extensions.md` derives them.

mod bracket;
mod certificate;
mod finite_swarm;
mod long_time;
mod path_exponent;
mod poli;
mod replication;
mod theorem_1;
mod threshold;
mod weak_order;
mod window;

use super::Claim;

pub const CLAIMS: [Claim; 11] = [
    threshold::CLAIM,
    bracket::CLAIM,
    certificate::CLAIM,
    theorem_1::CLAIM,
    finite_swarm::CLAIM,
    path_exponent::CLAIM,
    window::CLAIM,
    long_time::CLAIM,
    poli::CLAIM,
    weak_order::CLAIM,
    replication::CLAIM,
];
