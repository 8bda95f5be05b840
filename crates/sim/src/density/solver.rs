//! Solves the whole path on finer and finer grids, until three agree or a limit is met.

use super::chain::Chain;
use super::factor::{Factor, Factors};
use super::follow::follow;
use super::trace::{Plan, Trace, doubt};
use super::{Law, LawStep, PhaseSpace, Shortfall};
use crate::{Bottom, Error, Simulation};

/// The spacing h of the first grid.
const COARSEST: f64 = 0.2;
/// Each grid's spacing over that of the one before, 2^(−1/4). Two such steps halve an error that
/// falls as h².
const REFINEMENT: f64 = 0.8408964152537145;
/// Above this spacing, tails may be lost only because the grid is coarse.
const FINE: f64 = 0.04;
/// The work on one grid, in vectors laid on it: about ten seconds of one core.
const MOST_WORK: f64 = 1e9;
/// A long path may take this much for each step of each factor.
const MOST_WORK_PER_STEP: f64 = 1e6;
/// The nodes of one grid.
const MOST_NODES: f64 = 3e6;
/// What a node takes during a step: three masses and a bell, whose list may have room to spare.
const NODE_BYTES: f64 = 96.0;
/// What is kept of a step on the last grids, mostly its profile, and what each coordinate adds.
const STEP_BYTES: [f64; 2] = [8000.0, 400.0];

/// All factors on grids of one spacing.
struct Solution {
    spacing: f64,
    traces: Vec<Trace>,
    steps: Vec<LawStep>,
}

pub(super) struct Solver<'a> {
    simulation: &'a Simulation,
    factors: Factors<'a>,
    /// That of each distinct factor.
    bottoms: Vec<Bottom>,
    snapshots: &'a [usize],
    /// For one factor on one grid.
    most_work: f64,
    most_nodes: f64,
}

impl<'a> Solver<'a> {
    pub fn new(simulation: &'a Simulation, snapshots: &'a [usize]) -> Result<Self, Error> {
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
            bottoms: factors
                .distinct
                .iter()
                .map(Factor::bottom)
                .collect::<Result<_, _>>()?,
            factors,
            snapshots,
            most_work: share.max(MOST_WORK_PER_STEP * steps),
            most_nodes: MOST_NODES.min(0.5 * crate::memory_limit()? / node_bytes),
        })
    }

    /// The same with a twentieth of the nodes, and a tenth of the work.
    pub fn hurried(self) -> Self {
        Self {
            most_work: MOST_WORK / 10.0,
            most_nodes: self.most_nodes.min(MOST_NODES / 20.0),
            ..self
        }
    }

    /// On ever finer grids, until the `tolerance` or a limit is met.
    pub fn refine(&self, tolerance: f64) -> Law {
        let first = self.solve(COARSEST, None);
        let mut coarser = self.solve(COARSEST * REFINEMENT, Some(&first));
        let mut earlier = first.steps;
        drop(first.traces);
        let mut best: Option<Law> = None;
        loop {
            let mut finer = self.solve(coarser.spacing * REFINEMENT, Some(&coarser));
            let law = self.law(&mut finer, &coarser, &earlier);
            let lost_tails = matches!(law.shortfall, Some(Shortfall::Tails(_)));
            let is_settled = [coarser.steps.len(), earlier.len()] == [finer.steps.len(); 2]
                && (!lost_tails || finer.spacing < FINE);
            let is_cut_short = matches!(law.shortfall, Some(Shortfall::Limit(_)));
            if law.shortfall == Some(Shortfall::Cancelled)
                || is_settled && law.first_miss(tolerance).is_none()
            {
                return law;
            }
            if finer
                .steps
                .iter()
                .any(|step| step.misses(tolerance, law.scale))
            {
                let shortfall = law.shortfall.or(Some(Shortfall::Weights));
                return Law { shortfall, ..law };
            }
            if is_cut_short || !self.affords_finer(&finer) {
                let mut law = best.filter(|_| is_cut_short).unwrap_or(law);
                law.shortfall.get_or_insert(Shortfall::Tolerance);
                return law;
            }
            (best, earlier, coarser) = (Some(law), coarser.steps, finer);
        }
    }

    /// On grids of this `spacing`, with no limit but that of the memory.
    pub fn with_spacing(mut self, spacing: f64) -> Result<Law, Error> {
        self.most_work = f64::INFINITY;
        self.most_nodes = 0.5 * crate::memory_limit()? / NODE_BYTES;
        let coarser = self.solve(spacing / REFINEMENT.powi(2), None);
        Ok(self.law(&mut self.solve(spacing, Some(&coarser)), &coarser, &[]))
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
            follow(factor, &self.bottoms[index], plan(index), coarser)
        };
        let traces: Vec<Trace> = factors.iter().enumerate().map(trace).collect();
        let mut open = 0.0;
        let step = |step: usize| {
            let places = self.factors.of_coordinate.iter();
            let stages: Option<Vec<_>> = places.map(|&k| traces[k].stages.get(step)).collect();
            let step = LawStep::new(self.simulation, &stages?, open);
            open = step.error.consensus;
            Some(step)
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
    ///
    /// Two grids can agree by chance, and a refinement would stop at just such a pair. So the `earlier`
    /// steps, from a third grid, must agree as well.
    fn law(&self, finer: &mut Solution, coarser: &Solution, earlier: &[LawStep]) -> Law {
        let traces = || finer.traces.iter().chain(&coarser.traces);
        let scale = traces().map(|trace| trace.scale).fold(0.0, f64::max);
        let estimated = |(index, (step, coarser)): (usize, (&LawStep, &LawStep))| {
            let from_earlier = earlier.get(index).map(|earlier| step.distance(earlier));
            let change = step.distance(coarser).max(from_earlier.unwrap_or_default());
            let mut step = step.clone();
            step.estimate_error(change, scale, doubt(finer.spacing));
            step
        };
        let pairs = finer.steps.iter().zip(&coarser.steps);
        let steps: Vec<LawStep> = pairs.enumerate().map(estimated).collect();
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
            evaluations: self
                .factors
                .distinct
                .iter()
                .map(|factor| factor.evaluations.get())
                .sum(),
        }
    }
}
