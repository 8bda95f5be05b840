//! Holds the error that `density` states against a much finer grid, on random scenarios.
//!
//! ```sh
//! cargo run -p lab --example density_errors -- SEED CASES
//! ```
//!
//! The finer grid has a third of the spacing of the last one that the solver took. Each case whose
//! error is above the stated one, or which gets a warning, is printed with its flags.

#[expect(dead_code, reason = "the other examples use the rest")]
mod common;

use common::Dice;
use lab::{Result, Scenario};
use sim::{Law, LawError};

const FINER: f64 = 3.0;
const OBJECTIVES: [&str; 8] = [
    "ackley",
    "rastrigin",
    "sphere",
    "griewank",
    "salomon",
    "(x^2 - 1)^2 + 0.3*x",
    "sqrt(abs(x - 0.5))",
    "abs(x) + 2*(x > 1)",
];

fn draw(dice: &mut Dice) -> Result<Scenario> {
    let objective = OBJECTIVES[dice.uniform(0.0, OBJECTIVES.len() as f64) as usize];
    let scenario = Scenario::default()
        .with("dim", 1)?
        .with("objective", objective)?
        .with("alpha", dice.log_uniform(0.3, 100.0))?
        .with("alpha_growth", if dice.coin() { 1.0 } else { 1.05 })?
        .with(
            "sigma0",
            f64::from(dice.coin()) * dice.log_uniform(0.01, 0.5),
        )?
        .with(
            "init_velocity_std",
            f64::from(dice.coin()) * dice.uniform(0.0, 1.0),
        )?;
    start(&step(&scenario, dice)?, dice)
}

/// Half of the cases take the paper's step, and a quarter each CBO's and one with inertia.
fn step(scenario: &Scenario, dice: &mut Dice) -> Result<Scenario> {
    if dice.coin() {
        let gamma = dice.uniform(0.3, 1.4);
        return scenario
            .with("gamma", gamma)?
            .with("lambda", dice.uniform(0.05, 0.5) * (4.0 - 2.0 * gamma))?
            .with("sigma", dice.log_uniform(0.08, 0.8))?
            .with("steps", dice.count(5, 30));
    }
    let inertia = f64::from(dice.coin()) * dice.uniform(0.1, 0.9);
    scenario
        .with("inertia", inertia)?
        .with("dt", dice.log_uniform(0.01, 0.2))?
        .with("lambda", 1)?
        .with("sigma", dice.uniform(0.3, 1.5))?
        .with("steps", dice.count(10, 60))
}

fn start(scenario: &Scenario, dice: &mut Dice) -> Result<Scenario> {
    let (middle, width) = (dice.uniform(-4.0, 4.0), dice.log_uniform(0.7, 3.0));
    if dice.coin() {
        scenario.with("init_mean", middle)?.with("init_std", width)
    } else {
        scenario
            .with("init", "uniform")?
            .with("init_low", middle - 2.0 * width)?
            .with("init_high", middle + 2.0 * width)
    }
}

/// The larger of the two errors that are stated, each as the true one over the stated one.
fn excess(law: &Law, finer: &Law) -> f64 {
    let pairs = law.steps().iter().zip(finer.steps());
    let distances = pairs.map(|(step, finer)| step.distance(finer));
    let error = distances.fold(LawError::default(), LawError::max);
    let stated = law.error();
    (error.consensus / stated.consensus).max(error.moments / stated.moments)
}

fn main() -> Result<()> {
    let (seed, cases) = common::arguments()?;
    let (mut within, mut warned, mut far_and_silent) = (0, 0, 0);
    let mut excesses = Vec::new();
    for case in 0..cases {
        let scenario = draw(&mut Dice::new(seed, case))?;
        let simulation = scenario.simulation()?;
        let law = Law::solve(&simulation, Law::TOLERANCE, &[])?;
        let finer = Law::with_spacing(&simulation, law.spacing() / FINER)?;
        let is_compared = !law.steps().is_empty() && finer.steps().len() >= law.steps().len();
        let excess = if is_compared {
            excess(&law, &finer)
        } else {
            f64::NAN
        };
        let is_within = excess <= 1.0;
        within += usize::from(is_within);
        warned += usize::from(law.shortfall().is_some());
        far_and_silent +=
            usize::from(law.shortfall().is_none() && (excess > 10.0 || excess.is_nan()));
        excesses.push(excess);
        if !is_within || law.shortfall().is_some() {
            let (shortfall, flags) = (law.shortfall(), common::flags(&scenario));
            println!("case {case}: {excess:.2} times the stated error, {shortfall:?}:{flags}");
        }
    }
    excesses.sort_by(f64::total_cmp);
    println!("{cases} cases, of which {warned} get a warning");
    println!("{within} have a true error within the stated one");
    println!("{far_and_silent} have ten times that, or no finer solution, and no warning");
    if let Some(median) = excesses.get(excesses.len() / 2) {
        println!("the median of the true error over the stated one is {median:.3}");
    }
    Ok(())
}
