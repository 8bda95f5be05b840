//! What the paper says about its own experiments: Figures 3 and 4, and Remark 5.

use super::evidence::LEVEL;
use super::hypotheses::grows_quadratically;
use super::{Bound, Claim, Evidence, Measured, Method};
use crate::statistics::{Sorted, proportion_interval};
use crate::studies::table1::{self, NOISE_FLOORS, PAPER_RATIOS, TAIL, tail_average};
use lab::Result;
use lab::Scenario;
use lab::words::rounded;
use linalg::{EnergyDecay, MeanSquare};
use sim::{Benchmark, Settings, Simulation};

const RUNS: usize = 2000;

/// These claims are about Table 1 as it stands, so the theorems' hypotheses are reported and not required.
fn describe_table(evidence: &mut Evidence, scenarios: &[Scenario; 2]) -> Result<()> {
    for scenario in scenarios {
        let simulation = scenario.simulation()?;
        let (dynamics, noise) = simulation.settings().linear_model()?;
        evidence.require("Table 1 lies in the Schur triangle", dynamics.is_stable());
        let decay = EnergyDecay::new(&dynamics, &noise)?;
        let verb = |met: bool| if met { "meets" } else { "does not meet" };
        evidence.note(format!(
            "At d = {}, Table 1 {} the small-noise condition (2.4), whose left side is {} times its right side, and Ackley {} \
             Assumption 2. So this experiment is no evidence for or against the theorems.",
            noise.dim(),
            verb(decay.small_noise_holds()),
            rounded(decay.small_noise_ratio(), 4),
            verb(grows_quadratically(simulation.objective(), noise.dim())),
        ));
    }
    Ok(())
}

fn share(cases: impl Iterator<Item = bool>) -> Measured {
    let cases: Vec<bool> = cases.collect();
    let count = cases.iter().filter(|&&case| case).count();
    Measured {
        value: count as f64 / cases.len() as f64,
        interval: proportion_interval(count, cases.len(), LEVEL),
        method: Method::Statistical,
    }
}

pub const FIGURE_3: Claim = Claim {
    id: "figure-3",
    statement: "The caption: at Table 1's settings the energy falls to a floor of order σ₀², and tripling σ₀ multiplies the \
        tail average by about 9.00 at d = 1 and 8.98 at d = 5.",
    procedure: "2000 pairs of runs, each pair with shared random numbers. The paper's ratios come from one pair each, so they \
        must be typical of ours: at least 5 % of our ratios must lie on either side, given their rounding. The exponent of σ₀ \
        is the logarithm of the ratio to base 3. The decay rate is taken from step 2 to step 10. Beyond the caption, the text \
        has the decay follow the dashed line; that is tested as a control, and rejected.",
    gather: figure_3,
};

fn figure_3(evidence: &mut Evidence, seed: u64) -> Result<()> {
    let scenarios = table1::figure_3(seed)?;
    describe_table(evidence, &scenarios)?;
    for (scenario, printed) in scenarios.iter().zip(PAPER_RATIOS) {
        let (dynamics, noise) = scenario.settings()?.linear_model()?;
        let ([low, high], d) = (table1::energies(scenario, RUNS)?, noise.dim());
        let tail = |path: &Vec<f64>| tail_average(path.iter().copied());
        let ratios: Vec<f64> = low.iter().zip(&high).map(|(low, high)| tail(high) / tail(low)).collect();
        evidence.check(
            format!("d = {d}: share of ratios above the paper's {printed:.2}"),
            share(ratios.iter().map(|&ratio| ratio >= printed - 0.005)),
            Bound::at_least(0.05),
        );
        evidence.check(
            format!("d = {d}: share of ratios below it"),
            share(ratios.iter().map(|&ratio| ratio <= printed + 0.005)),
            Bound::at_least(0.05),
        );
        let power = Measured::median(ratios.iter().map(|ratio| ratio.log(NOISE_FLOORS[1] / NOISE_FLOORS[0])));
        evidence.check(format!("d = {d}: median exponent of σ₀ in the floor"), power, Bound::exponent(2.0));
        evidence.control(format!("d = {d}: the floor is of order σ₀"), power, Bound::exponent(1.0));
        let rate = Measured::median(low.iter().map(|path| (path[10] / path[2]).powf(1.0 / 8.0)));
        let (noiseless, sharp) =
            (dynamics.spectral_radius().powi(2), MeanSquare::new(&dynamics, &noise).rate());
        evidence.check(format!("d = {d}: median decay factor per step"), rate, Bound::at_most(1.0));
        evidence.control(
            format!("d = {d}: the decay is as fast as the dashed line, ϱ(A)²"),
            rate,
            Bound::at_most(noiseless),
        );
        let text = format!(
            "In Figure 3 at d = {d} the energy shrinks by the factor {} per step, more slowly than the dashed ϱ(A)² = {} that the \
             text has it follow. With the multiplicative noise, the linearized rate is {}.",
            rounded(rate.value, 2),
            rounded(noiseless, 2),
            rounded(sharp, 2)
        );
        if d > 1 { evidence.highlight(text) } else { evidence.note(text) }
    }
    let mut excess = Vec::new();
    for simulation in table1::distinct(seed)? {
        let (dynamics, noise) = simulation.settings().linear_model()?;
        excess.push(format!("{:.1}", EnergyDecay::new(&dynamics, &noise)?.small_noise_ratio()));
    }
    evidence.highlight(format!(
        "The paper's experiments reproduce, but lie outside its hypotheses. At Table 1's three settings the left side of the \
         small-noise condition (2.4) is {} times its right side, and Ackley is bounded where Assumption 2 asks for growth.",
        excess.join(", ")
    ));
    Ok(())
}

pub const FIGURE_4: Claim = Claim {
    id: "figure-4",
    statement: "At Table 1's settings the median consensus error decays toward a noise floor, while the mass near x* stays positive.",
    procedure: "2000 runs, none dropped. At a noise floor the error neither falls nor freezes: its level, and its movement \
        from step to step, are within a factor 2 in the last 30 steps and the 30 before. Positive means at least one \
        particle. The control removes the noise floor.",
    gather: figure_4,
};

fn figure_4(evidence: &mut Evidence, seed: u64) -> Result<()> {
    let scenarios = table1::figure_4(seed)?;
    describe_table(evidence, &scenarios)?;
    for scenario in scenarios {
        let simulation = scenario.simulation()?;
        let Settings { dim: d, particles, steps, .. } = *simulation.settings();
        let runs = table1::concentration(&simulation, RUNS)?;
        let error = |path: &[[f64; 3]]| tail_average(path.iter().map(|seen| seen[0]));
        evidence.check(
            format!("d = {d}: median of the final error over the initial error"),
            Measured::median(runs.iter().map(|path| error(path) / path[0][0])),
            Bound::at_most(0.1),
        );
        let movement =
            |path: &[[f64; 3]]| tail_average(path.windows(2).map(|pair| (pair[1][0] - pair[0][0]).abs()));
        let change = |runs: &[Vec<[f64; 3]>], of: &dyn Fn(&[[f64; 3]]) -> f64| {
            Measured::median(runs.iter().map(|path| (of(path) / of(&path[..=steps - TAIL])).log2()))
        };
        let steady = Bound::within(0.0, 1.0);
        evidence.check(
            format!("d = {d}: median log₂ of the change in the error's level"),
            change(&runs, &error),
            steady,
        );
        evidence.check(
            format!("d = {d}: median log₂ of the change in its movement"),
            change(&runs, &movement),
            steady,
        );
        let least_mass =
            runs.iter().map(|path| path[steps + 1 - TAIL..].iter().map(|seen| seen[1]).fold(1.0, f64::min));
        evidence.check(
            format!("d = {d}: median of the least mass within 0.1 over the last 30 steps"),
            Measured::median(least_mass),
            Bound::at_least(1.0 / particles as f64),
        );
        let quiet = table1::concentration(&scenario.with("sigma0", 0.0)?.simulation()?, 200)?;
        evidence.control(
            format!("d = {d}: the movement keeps up with σ₀ = 0 too"),
            change(&quiet, &movement),
            steady,
        );
        let elsewhere = runs.iter().filter(|path| path[steps][0] > table1::ELSEWHERE).count();
        let floor = rounded(Sorted::new(runs.iter().map(|path| error(path))).median(), 3);
        evidence.note(format!("At d = {d} the error's floor is {floor} in the median, and {elsewhere} of {RUNS} runs end away from x*."));
    }
    Ok(())
}

pub const REMARK_5: Claim = Claim {
    id: "remark-5",
    statement: "In Figure 4 the mass near x* saturates at a positive level for both radii and both dimensions, and the consensus \
        point is pulled close to x*.",
    procedure: "Figure 4's runs. Saturation means that the mass over the last 30 steps is within 0.02 of that over the 30 before. \
        Close means inside the smaller radius. The control sets α = 0 at d = 1, where the start is off-centre.",
    gather: remark_5,
};

fn remark_5(evidence: &mut Evidence, seed: u64) -> Result<()> {
    let scenarios = table1::figure_4(seed)?;
    describe_table(evidence, &scenarios)?;
    let tail = |path: &[[f64; 3]], k: usize| tail_average(path.iter().map(|seen| seen[k]));
    for scenario in &scenarios {
        let simulation = scenario.simulation()?;
        let (s, runs) = (simulation.settings(), table1::concentration(&simulation, RUNS)?);
        for (k, r) in (1..).zip(&s.radii) {
            let place = format!("d = {}, r = {r}", s.dim);
            evidence.check(
                format!("{place}: median final mass"),
                Measured::median(runs.iter().map(|path| tail(path, k))),
                Bound::at_least(1.0 / s.particles as f64),
            );
            let changes = runs.iter().map(|path| tail(path, k) - tail(&path[..=s.steps - TAIL], k));
            evidence.check(
                format!("{place}: median change between the last two windows"),
                Measured::median(changes),
                Bound::within(0.0, 0.02),
            );
        }
        evidence.check(
            format!("d = {}: median final consensus error", s.dim),
            Measured::median(runs.iter().map(|path| tail(path, 0))),
            Bound::at_most(s.radii[0]),
        );
    }
    let unweighted =
        Simulation::new(Settings { alpha: 0.0, ..scenarios[0].settings()? }, Benchmark::Ackley.standard())?;
    let errors = Measured::median(table1::concentration(&unweighted, 200)?.iter().map(|path| tail(path, 0)));
    evidence.control("d = 1: the same with α = 0", errors, Bound::at_most(unweighted.settings().radii[0]));
    Ok(())
}
