//! Our own statements. `docs/extensions.md` derives them.

mod bracket;
mod certificate;
mod classical_window;
mod crossover;
mod density;
mod finite_swarm;
mod long_time;
mod needed_alpha;
mod paper_swarms;
mod path_exponent;
mod poli;
mod replication;
mod swarm_speed;
mod theorem_1;
mod threshold;
mod weak_order;
mod window;

use super::Claim;

pub fn claims() -> Vec<Claim> {
    vec![
        threshold::claim(),
        bracket::claim(),
        certificate::claim(),
        theorem_1::claim(),
        crossover::claim(),
        needed_alpha::claim(),
        paper_swarms::claim(),
        finite_swarm::claim(),
        path_exponent::claim(),
        window::claim(),
        classical_window::claim(),
        swarm_speed::claim(),
        long_time::claim(),
        poli::claim(),
        weak_order::claim(),
        density::claim(),
        replication::claim(),
    ]
}
