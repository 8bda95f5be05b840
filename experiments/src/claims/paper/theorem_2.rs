//! Theorem 2: the particles track their mean-field copies at the rate N^(−1/2).

use crate::claims::procedures::hypotheses::{require_assumption_2, require_symmetry};
use crate::claims::{Bound, Claim, Evidence};
use crate::statistics::Estimate;
use crate::studies::coupling::{self, Draws, Size, exact_case, proxy_case, table_case};
use lab::Result;
use lab::words::rounded;
use sim::Simulation;

const SIZES: [usize; 4] = [64, 256, 1024, 4096];
/// The runs for each N.
const RUNS: usize = 1000;
/// The control is far off, and Table 1's exponent is only reported.
const CONTROL_RUNS: usize = 50;
const TABLE_RUNS: usize = 200;
/// The proxy's own error is then at most an eighth of the least that is measured.
const PROXY_MARGIN: usize = 64;

pub fn claim() -> Claim {
    Claim {
        id: "theorem-2",
        scope: "d = 2 and 5, Rastrigin, α ≤ 0.1",
        statement: "Under Assumption 2, N particles and their synchronously coupled mean-field \
            copies stay within C(n_T)·N^(−1/2) of each other, in E sup (|X − X̄| + |V − V̄|) over \
            a finite horizon.",
        procedure: "The paper gives no value for C, so we test the exponent of N, for N = 64 to 4096. \
            Each N has 1000 runs of 20 steps on Rastrigin. In the case named proxy, the start is \
            away from x* at d = 2, and the copies follow the consensus point of a separate swarm \
            of 2²¹ particles. In the case named exact, the start is symmetric about x* at d = 5, \
            so the linearized system is the mean field.",
        gather: theorem_2,
    }
}

/// The exponent of N in the distance between the particles and their `copies`.
fn exponent_of_n(copies: &Simulation, runs: usize, draws: Draws) -> Result<Estimate> {
    let sizes = SIZES.into_iter().map(|particles| Size { particles, runs });
    Ok(coupling::slope(&coupling::measure(copies, sizes, draws)?))
}

fn theorem_2(evidence: &mut Evidence, seed: u64) -> Result<()> {
    let proxy = proxy_case(seed)?;
    let exact = exact_case(seed)?;
    require_symmetry(evidence, &exact);
    let least = proxy
        .proxy()
        .map_or(0.0, |path| path.least_effective_sample_size());
    let [.., most_particles] = SIZES;
    evidence.require(
        format!(
            "the proxy of {} has an effective size of at least {PROXY_MARGIN} times the largest N",
            coupling::PROXY_PARTICLES
        ),
        least >= (PROXY_MARGIN * most_particles) as f64,
    );
    for (case, copies) in [("proxy", &proxy), ("exact", &exact)] {
        require_assumption_2(evidence, copies);
        evidence.check(
            format!("{case}: exponent of N"),
            exponent_of_n(copies, RUNS, Draws::Shared)?,
            Bound::exponent(-0.5),
        );
    }
    evidence.control(
        "exact: the same for copies with a start and noise of their own",
        exponent_of_n(&exact, CONTROL_RUNS, Draws::Independent)?,
        Bound::exponent(-0.5),
    );
    let table = exponent_of_n(&table_case(seed, None)?, TABLE_RUNS, Draws::Shared)?;
    evidence.highlight(format!(
        "Theorem 2's rate N^(−1/2) is asymptotic. On Rastrigin it shows from N = 64, at α = {} \
         and {}. At Table 1's α = 30, nearly all the weight starts on one particle, and at d = 5 \
         the exponent up to N = 4096 is only {}. That is on Ackley, of which the theorem makes no \
         claim.",
        exact.settings().alpha,
        proxy.settings().alpha,
        rounded(table.value, 2)
    ));
    Ok(())
}
