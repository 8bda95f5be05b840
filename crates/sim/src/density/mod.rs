//! The law of the mean field (1.7), by quadrature and without sampling. With m = x^α\[ρₙ\],
//!
//! ```text
//! fₙ₊₁(x⁺, v⁺) = ∫ fₙ(x, v) · N(v⁺; (1 − γΔt)·v + λΔt·(m − x), σ²Δt·(σ₀ + |m − x|)²) dv,
//! x = x⁺ − Δt·v⁺,       ρₙ = ∫ fₙ dv,       x^α[ρ] = ∫ x·exp(−α𝓔)·ρ / ∫ exp(−α𝓔)·ρ
//! ```
//!
//! on a line. The whole path is solved on finer and finer grids, until two agree.

mod axis;
mod chain;
mod factor;
mod mixture;
mod phase;
mod plane;
mod profile;
mod step;
mod trace;
mod weights;

use crate::error::require;
use crate::{Error, Simulation};
use chain::Chain;
use factor::Factors;
pub use factor::Obstacle;
pub use phase::PhaseSpace;
pub use profile::Profile;
use std::f64::consts::FRAC_1_SQRT_2;
pub use step::{LawError, LawStep};
use trace::{Plan, Trace};

/// The spacing h of the first grid.
const COARSEST: f64 = 0.2;
/// Each grid's spacing over that of the one before. An error that falls as h² is halved.
const REFINEMENT: f64 = FRAC_1_SQRT_2;
/// Above this spacing, tails may be lost only because the grid is coarse.
const FINE: f64 = 0.04;
/// The work on one grid, in vectors laid on it: some tens of seconds.
const MOST_WORK: f64 = 2e9;
/// A long path may take this much for each step of each factor.
const MOST_WORK_PER_STEP: f64 = 1e6;
/// The nodes of one grid.
const MOST_NODES: f64 = 3e6;
/// What a node takes during a step: three masses and a bell, whose list may have room to spare.
const NODE_BYTES: f64 = 96.0;
/// What is kept of a step on two grids, mostly its profile, and what each coordinate adds.
const STEP_BYTES: [f64; 2] = [8000.0, 400.0];

/// Why a [`Law`] lacks some steps, or misses its tolerance.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Shortfall {
    /// It has all steps, but a finer grid would have passed the limit on work or memory.
    Tolerance,
    /// At this step, even a coarse grid passed the limit on work or memory.
    Limit(usize),
    /// At this step the weights rest on tails beyond the grid, or beyond the range of floats.
    Tails(usize),
    /// At this step the mean square passed 10¹⁰⁰.
    Diverged(usize),
    /// The objective is not finite anywhere in the start.
    NoUsableValue,
    /// The simulation's [`Watch`](crate::Watch) was cancelled.
    Cancelled,
}

/// The mean field's law at each step, with an estimate of its error.
///
/// ```
/// use sim::{Benchmark, Law, Settings, Simulation};
///
/// let settings = Settings { dim: 1, steps: 5, alpha: 2.0, init_mean: vec![4.0], ..Settings::default() };
/// let simulation = Simulation::new(settings, Benchmark::Sphere.standard())?;
/// let law = Law::solve(&simulation, Law::TOLERANCE, &[])?;
/// // The start is N(4, 2²), and on the sphere x^α = mean/(1 + 2α·variance).
/// assert!((law.steps()[0].consensus[0] - 4.0 / 17.0).abs() < 1e-6);
/// assert_eq!(law.shortfall(), None);
/// # Ok::<(), sim::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct Law {
    steps: Vec<LawStep>,
    profiles: Vec<Profile>,
    phase_spaces: Vec<(usize, PhaseSpace)>,
    shortfall: Option<Shortfall>,
    scale: f64,
    spacing: f64,
}

/// All factors on grids of one spacing.
struct Solution {
    spacing: f64,
    traces: Vec<Trace>,
    steps: Vec<LawStep>,
}

impl Law {
    /// The usual tolerance.
    pub const TOLERANCE: f64 = 1e-3;

    /// Why the mean field of this `simulation` cannot be solved, if it cannot.
    pub fn obstacle(simulation: &Simulation) -> Option<Obstacle> {
        factor::terms(simulation).err()
    }

    /// Solves the mean field of `simulation`, and keeps the [phase space](Self::phase_space) at the
    /// steps listed in `snapshots`. It reports to the simulation's [`Watch`](crate::Watch).
    ///
    /// The `tolerance` is for the relative error of the second moments and of ln N*, and for the
    /// consensus point's error in standard deviations of the law. The masses get ten times as much.
    pub fn solve(
        simulation: &Simulation,
        tolerance: f64,
        snapshots: &[usize],
    ) -> Result<Self, Error> {
        let is_valid = (1e-9..=0.1).contains(&tolerance);
        require(
            "tolerance",
            tolerance,
            is_valid,
            "a number from 1e-9 to 0.1",
        )?;
        Ok(Self::refined(
            &Solver::new(simulation, snapshots)?,
            tolerance,
        ))
    }

    /// A rough law for a picture, from a few seconds' work at most. It has the phase space only at
    /// those `snapshots` that this work could solve.
    #[doc(hidden)]
    pub fn sketch(simulation: &Simulation, snapshots: &[usize]) -> Result<Self, Error> {
        const TOLERANCE: f64 = 0.05;
        const SHARE_OF_LIMITS: f64 = 0.05;
        let mut solver = Solver::new(simulation, snapshots)?;
        solver.most_work = SHARE_OF_LIMITS * MOST_WORK;
        solver.most_nodes = solver.most_nodes.min(SHARE_OF_LIMITS * MOST_NODES);
        let mut law = Self::refined(&solver, TOLERANCE);
        let solved = law.first_miss(TOLERANCE).unwrap_or(usize::MAX);
        law.phase_spaces.retain(|&(step, _)| step < solved);
        Ok(law)
    }

    /// On ever finer grids, until the `tolerance` or a limit is met.
    fn refined(solver: &Solver<'_>, tolerance: f64) -> Self {
        let mut coarser = solver.solve(COARSEST, None);
        let mut best: Option<Self> = None;
        loop {
            let mut finer = solver.solve(coarser.spacing * REFINEMENT, Some(&coarser));
            let law = solver.law(&mut finer, &coarser);
            let lost_tails = matches!(law.shortfall, Some(Shortfall::Tails(_)));
            let is_settled =
                finer.steps.len() == coarser.steps.len() && (!lost_tails || finer.spacing < FINE);
            let is_cut_short = matches!(law.shortfall, Some(Shortfall::Limit(_)));
            if law.shortfall == Some(Shortfall::Cancelled)
                || is_settled && law.first_miss(tolerance).is_none()
            {
                return law;
            }
            if is_cut_short || !solver.affords_finer(&finer) {
                let mut law = best.filter(|_| is_cut_short).unwrap_or(law);
                law.shortfall.get_or_insert(Shortfall::Tolerance);
                return law;
            }
            (best, coarser) = (Some(law), finer);
        }
    }

    /// The law on grids of this one `spacing`, for a study of the solver's own convergence. Its
    /// error is estimated from a spacing √2 times as large.
    #[doc(hidden)]
    pub fn with_spacing(simulation: &Simulation, spacing: f64) -> Result<Self, Error> {
        let is_valid = (0.001..=0.5).contains(&spacing);
        require("spacing", spacing, is_valid, "a number from 0.001 to 0.5")?;
        let solver = Solver {
            most_work: f64::INFINITY,
            most_nodes: 0.5 * crate::memory_limit()? / NODE_BYTES,
            ..Solver::new(simulation, &[])?
        };
        let coarser = solver.solve(spacing / REFINEMENT, None);
        Ok(solver.law(&mut solver.solve(spacing, Some(&coarser)), &coarser))
    }

    /// Steps 0 to `steps`, or fewer with a [`shortfall`](Self::shortfall).
    pub fn steps(&self) -> &[LawStep] {
        &self.steps
    }

    /// Why it lacks some steps or misses its tolerance, if it does.
    pub fn shortfall(&self) -> Option<Shortfall> {
        self.shortfall
    }

    /// The largest errors over all steps.
    pub fn error(&self) -> LawError {
        let errors = self.steps.iter().map(|step| step.error);
        errors.fold(LawError::default(), LawError::max)
    }

    /// The errors at `step` in the terms of the tolerance: the consensus point's in standard
    /// deviations of the law, and that of ln N* relative to it.
    pub fn relative_error(&self, step: usize) -> Option<LawError> {
        Some(self.steps.get(step)?.relative_error(self.scale))
    }

    /// The law of the first coordinate's position at `step`.
    pub fn position(&self, step: usize) -> Option<&Profile> {
        self.profiles.get(step)
    }

    /// The law of the first coordinate's position and velocity at `step`, if that was a snapshot.
    pub fn phase_space(&self, step: usize) -> Option<&PhaseSpace> {
        let found = self.phase_spaces.iter().find(|(kept, _)| *kept == step);
        found.map(|(_, space)| space)
    }

    /// The spacing h of its finest grid.
    #[doc(hidden)]
    pub fn spacing(&self) -> f64 {
        self.spacing
    }

    /// The first of its steps that misses this `tolerance`. Once the law is a millionth as wide as
    /// its start or its place, its moments are exempt, since rounding decides them.
    pub fn first_miss(&self, tolerance: f64) -> Option<usize> {
        self.steps.iter().position(|step| {
            let error = step.relative_error(self.scale);
            let lacks_moments = error.moments > tolerance && step.is_resolved(self.scale);
            lacks_moments || error.consensus.max(error.crossover).max(error.mass / 10.0) > tolerance
        })
    }
}

struct Solver<'a> {
    simulation: &'a Simulation,
    factors: Factors<'a>,
    snapshots: &'a [usize],
    /// For one factor on one grid.
    most_work: f64,
    most_nodes: f64,
}

impl<'a> Solver<'a> {
    fn new(simulation: &'a Simulation, snapshots: &'a [usize]) -> Result<Self, Error> {
        let factors = Factors::of(simulation)?;
        let settings = simulation.settings();
        let steps = settings.steps as f64 + 1.0;
        let kept = steps * (STEP_BYTES[0] + STEP_BYTES[1] * settings.dim as f64);
        let sizes = || {
            format!(
                "the law of steps = {} in dim = {}",
                settings.steps, settings.dim
            )
        };
        crate::require_memory(2.0 * kept, sizes)?;
        // A snapshot is kept for the grid at work, and for the best one so far.
        let node_bytes = NODE_BYTES + 16.0 * snapshots.len() as f64;
        let share = MOST_WORK / factors.distinct.len() as f64;
        Ok(Self {
            simulation,
            factors,
            snapshots,
            most_work: share.max(MOST_WORK_PER_STEP * steps),
            most_nodes: MOST_NODES.min(0.5 * crate::memory_limit()? / node_bytes),
        })
    }

    fn solve(&self, spacing: f64, coarser: Option<&Solution>) -> Solution {
        let plan = |index: usize| Plan {
            spacing,
            most_work: self.most_work,
            most_nodes: self.most_nodes,
            snapshots: (index == 0).then_some(self.snapshots),
        };
        let factors = &self.factors.distinct;
        let stages = (self.simulation.settings().steps + 1) as f64 * factors.len() as f64;
        let watch = &self.simulation.watch;
        watch.plan(stages * plan(0).usual_work() as f64);
        let none = Trace::default();
        let trace = |(index, factor)| {
            let coarser = coarser.map_or(&none, |coarser| &coarser.traces[index]);
            Trace::new(factor, plan(index), coarser)
        };
        let traces: Vec<Trace> = factors.iter().enumerate().map(trace).collect();
        let step = |step: usize| {
            let places = self.factors.of_coordinate.iter();
            let stages: Option<Vec<_>> = places.map(|&k| traces[k].stages.get(step)).collect();
            Some(LawStep::new(self.simulation, &stages?))
        };
        Solution {
            spacing,
            steps: (0..).map_while(step).collect(),
            traces,
        }
    }

    /// The work grows as h⁻³.
    fn affords_finer(&self, solution: &Solution) -> bool {
        let affords = |trace: &Trace| trace.work as f64 <= self.most_work * REFINEMENT.powi(3);
        solution.spacing > 0.005 && solution.traces.iter().all(affords)
    }

    /// The steps that both have. It takes the profiles and the snapshots out of the `finer`.
    fn law(&self, finer: &mut Solution, coarser: &Solution) -> Law {
        let traces = || finer.traces.iter().chain(&coarser.traces);
        let scale = traces().map(|trace| trace.scale).fold(0.0, f64::max);
        let estimated = |(step, coarser): (&LawStep, &LawStep)| {
            let mut step = step.clone();
            step.estimate_error(coarser, scale);
            step
        };
        let pairs = finer.steps.iter().zip(&coarser.steps);
        let steps: Vec<LawStep> = pairs.map(estimated).collect();
        let shortest = traces().min_by_key(|trace| trace.stages.len());
        let shortfall = if self.simulation.watch.is_cancelled() {
            Some(Shortfall::Cancelled)
        } else {
            shortest.and_then(|trace| trace.ending)
        };
        let settings = self.simulation.settings();
        let phase_space = |(step, plane)| {
            let (chain, dt) = ((step > 0).then(|| Chain::new(settings)), settings.dt);
            (step, PhaseSpace { plane, chain, dt })
        };
        let first = &mut finer.traces[0];
        let planes = first
            .planes
            .drain(..)
            .filter(|(step, _)| *step < steps.len());
        Law {
            phase_spaces: planes.map(phase_space).collect(),
            profiles: first.profiles.drain(..).take(steps.len()).collect(),
            steps,
            shortfall,
            scale,
            spacing: finer.spacing,
        }
    }
}
