//! The mean field of a user's scenario: its solved law, and what of that can be trusted.

mod document;
mod summary;

use super::{SPOILT, symmetry};
use crate::error::{Error, Result, failed};
use crate::problem::{Problem, Purpose};
use crate::scenario::Scenario;
use crate::statistics::defined;
use sim::{Law, LawStep, Obstacle, Shortfall, Simulation, Start, Watch};
pub(super) use summary::in_words;

/// The law of a scenario's mean field (1.7), by quadrature: what `swarmlab density` gives.
///
/// ```
/// let scenario = lab::Scenario::default()
///     .with_objective(|x| (x[0] - 1.0).abs())
///     .with("dim", 1)?
///     .with("steps", 10)?;
/// let density = lab::Density::new(&scenario, 1e-3, &[], &lab::Watch::default())?;
///
/// assert!((density.law().steps()[10].consensus[0] - 1.0).abs() < 0.01);
/// assert!(density.warnings().is_empty());
/// # Ok::<(), lab::Error>(())
/// ```
pub struct Density {
    problem: Problem,
    simulation: Simulation,
    law: Law,
    tolerance: f64,
    /// From step 0 to the scenario's last, also where the law has ended before.
    rows: Vec<Row>,
}

/// The numbers of one step. What is spoilt, or was not reached, is `None`.
#[derive(Default)]
struct Row {
    consensus: Option<Vec<f64>>,
    mean: Option<Vec<f64>>,
    mean_square_error: Option<f64>,
    energy: Option<f64>,
    spread: Option<f64>,
    mass: Option<Vec<f64>>,
    crossover: Option<f64>,
}

impl Density {
    /// The tolerance of `swarmlab density`, unless another is given.
    pub const TOLERANCE: f64 = Law::TOLERANCE;

    /// Refuses at once a `scenario` whose mean field cannot be solved, with the reason.
    pub fn check(scenario: &Scenario) -> Result<Problem> {
        one_particle(scenario).map(|(problem, _)| problem)
    }

    /// Solves it to this `tolerance`, and keeps the law in phase space at the steps listed in
    /// `snapshots`. See [`Law::solve`].
    pub fn new(
        scenario: &Scenario,
        tolerance: f64,
        snapshots: &[usize],
        watch: &Watch,
    ) -> Result<Self> {
        let (problem, simulation) = one_particle(scenario)?;
        let simulation = simulation.watched(watch);
        let law = Law::solve(&simulation, tolerance, snapshots)?;
        match law.shortfall() {
            Some(Shortfall::Cancelled) => return Err(failed("the work was interrupted")),
            Some(cause @ Shortfall::NoUsableValue) => return Err(failed(in_words(cause))),
            _ => {}
        }
        let allowed = if law.first_miss(tolerance).is_none() {
            tolerance
        } else {
            SPOILT
        };
        // Grids that have parted at one step can meet again by chance, and in a wrong well.
        let mut is_on_path = true;
        let row = |step| {
            let row = Row::of(&law, step, allowed).filter(|_| is_on_path);
            is_on_path = row.as_ref().is_some_and(|row| row.consensus.is_some());
            row.unwrap_or_default()
        };
        Ok(Self {
            problem,
            rows: (0..=simulation.settings().steps).map(row).collect(),
            simulation,
            law,
            tolerance,
        })
    }

    /// The law, with velocities in the simulator's units.
    pub fn law(&self) -> &Law {
        &self.law
    }

    /// How many steps, from 0 on, have a consensus point. The [law](Self::law) may have more, which are spoilt.
    pub fn sound_steps(&self) -> usize {
        self.rows.partition_point(|row| row.consensus.is_some())
    }

    /// The problem.
    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    /// The largest error of this `kind` among the steps whose row `has` the number.
    fn largest_error(&self, kind: fn(&LawStep) -> f64, has: fn(&Row) -> bool) -> Option<f64> {
        let steps = self.law.steps().iter().zip(&self.rows);
        let given = steps.filter(|(_, row)| has(row));
        given.map(|(step, _)| kind(step)).reduce(f64::max)
    }

    fn consensus_error(&self) -> Option<f64> {
        self.largest_error(|step| step.error.consensus, |row| row.consensus.is_some())
    }

    fn moments_error(&self) -> Option<f64> {
        self.largest_error(|step| step.error.moments, |row| row.spread.is_some())
    }

    fn crossover_error(&self) -> Option<f64> {
        self.largest_error(|step| step.error.crossover, |row| row.crossover.is_some())
    }
}

/// The scenario's problem and its simulation, if its mean field can be solved. The law needs no particles, so a
/// swarm too large for the memory is no obstacle.
fn one_particle(scenario: &Scenario) -> Result<(Problem, Simulation)> {
    let problem = Problem::new(scenario, Purpose::MeanField, None)?;
    if matches!(problem.settings().start, Start::Given(_)) {
        return Err(sim::Error::from(Obstacle::GivenStart).into());
    }
    let simulation = problem.with("particles", 1)?.simulation()?;
    match Law::obstacle(&simulation) {
        Some(Obstacle::Objective | Obstacle::IsotropicNoise | Obstacle::Bounds)
            if matches!(symmetry::centre(&simulation), Ok(Some(_))) =>
        {
            Err(Error::Input(
                "the grid cannot hold this law, which has bounds or coordinates that are tied \
                 together, but symmetry keeps its consensus point at the centre of the start: \
                 `swarmlab simulate --system mean-field` follows this mean field exactly"
                    .into(),
            ))
        }
        Some(obstacle) => Err(sim::Error::from(obstacle).into()),
        None => Ok((problem, simulation)),
    }
}

impl Row {
    /// The `law` at this `index`, without the numbers whose error is above what is `allowed`.
    fn of(law: &Law, index: usize, allowed: f64) -> Option<Self> {
        let step = law.steps().get(index)?;
        let errors = law.relative_error(index)?;
        let has_point = errors.consensus <= allowed;
        let moment = |value: f64| Some(value).filter(|_| errors.moments <= allowed);
        Some(Self {
            consensus: has_point.then(|| step.consensus.clone()),
            mean: has_point.then(|| step.mean.clone()),
            mean_square_error: step.moments.and_then(|moments| moment(moments.ee)),
            energy: step.energy.and_then(moment),
            spread: moment(step.spread),
            mass: (errors.mass <= SPOILT).then(|| step.mass.clone()),
            crossover: defined(step.crossover).filter(|_| errors.crossover <= SPOILT),
        })
    }
}
