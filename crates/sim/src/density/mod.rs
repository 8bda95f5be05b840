//! The law of the mean field (1.7), by quadrature and without sampling. With m = x^α\[ρₙ\],
//!
//! ```text
//! fₙ₊₁(x⁺, v⁺) = ∫ fₙ(x, v) · N(v⁺; (1 − γΔt)·v + λΔt·(m − x), σ²Δt·(σ₀ + |m − x|)²) dv,
//! x = x⁺ − Δt·v⁺,       ρₙ = ∫ fₙ dv,       x^α[ρ] = ∫ x·exp(−α𝓔)·ρ / ∫ exp(−α𝓔)·ρ
//! ```
//!
//! on a line. Given the consensus points, one particle is a Markov chain in (x, v) whose next move is
//! Gaussian. The law is kept as masses on a grid that is laid anew around each consensus point, and
//! the weights get a quadrature of their own. The second moments follow an exact recursion, so they
//! are right above σ* too. The whole path is solved on finer and finer grids, until three agree.

mod axis;
mod chain;
mod factor;
mod follow;
mod lattice;
mod mixture;
mod phase;
mod plane;
mod profile;
mod solver;
mod step;
mod trace;
mod weights;

use crate::error::require;
use crate::{Error, Simulation};
pub use factor::Obstacle;
pub use phase::PhaseSpace;
pub use profile::Profile;
use solver::Solver;
pub use step::{LawError, LawStep};

/// Why a [`Law`] lacks some steps, or misses its tolerance.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Shortfall {
    /// It has all steps, but a finer grid would have passed the limit on work or memory.
    Tolerance,
    /// It has all steps, but rounding or loose bounds leave its weights in doubt, on any grid.
    Weights,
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
    evaluations: u64,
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
    /// The `tolerance` is for the relative error of the second moments, and for the consensus
    /// point's error in standard deviations of the law. The masses and ln N* get ten times as much.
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
        let solve = || Ok(Solver::new(simulation, snapshots)?.refine(tolerance));
        // A step has several short parallel loops, and a thread outside the pool would sleep in each.
        // But an objective that takes batches is promised this thread.
        match simulation.model.batch_size {
            Some(_) => solve(),
            None => rayon::scope(|_| solve()),
        }
    }

    /// A rough law for a picture, from a few seconds' work at most. It has the phase space only at
    /// those `snapshots` that this work could solve.
    pub fn sketch(simulation: &Simulation, snapshots: &[usize]) -> Result<Self, Error> {
        const TOLERANCE: f64 = 0.05;
        let solver = Solver::new(simulation, snapshots)?.hurried();
        let mut law = solver.refine(TOLERANCE);
        let solved = law.first_miss(TOLERANCE).unwrap_or(usize::MAX);
        law.phase_spaces.retain(|&(step, _)| step < solved);
        Ok(law)
    }

    /// The law on grids of this one `spacing`, for a study of the solver's own convergence. Its
    /// error is estimated from a spacing √2 times as large.
    pub fn with_spacing(simulation: &Simulation, spacing: f64) -> Result<Self, Error> {
        let is_valid = (0.001..=0.5).contains(&spacing);
        require("spacing", spacing, is_valid, "a number from 0.001 to 0.5")?;
        Solver::new(simulation, &[])?.with_spacing(spacing)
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
    pub fn spacing(&self) -> f64 {
        self.spacing
    }

    /// At how many points it evaluated an objective that is no formula or built-in.
    pub fn evaluations(&self) -> u64 {
        self.evaluations
    }

    /// The first of its steps that misses this `tolerance`.
    pub fn first_miss(&self, tolerance: f64) -> Option<usize> {
        let misses = |step: &LawStep| step.misses(tolerance, self.scale);
        self.steps.iter().position(misses)
    }
}
