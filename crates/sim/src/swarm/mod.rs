//! One run's particles, from step to step.

mod attractor;
mod observers;
mod on_demand;

use crate::kernel::{Best, Chunk, Consensus, Job, Scatter, Scratch, Situation, Tally};
use crate::stream::Owner;
use crate::{Run, Simulation, Stop, cohort};
use attractor::Attractor;
use linalg::Moments;
use on_demand::OnDemand;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// A swarm has diverged when the mean of |X − x*|² + |V|² passes this, well before anything
/// overflows.
const DIVERGED: f64 = 1e100;

/// The particles of one run at one step. It takes O(N·d) memory and keeps no history.
///
/// What needs the minimizer is `None` if the objective declares none. What no observer asks for is
/// not computed.
pub struct Swarm<'a> {
    pub(crate) simulation: &'a Simulation,
    owner: Owner,
    attractor: Attractor<'a>,
    /// The objective there, if a rule reads it.
    attractor_value: f64,
    pub(crate) chunks: Vec<Chunk>,
    /// Whether the chunks are shared among the threads.
    pub(crate) shared: bool,
    pub(crate) consensus: Consensus,
    /// The lowest value among the points that make the consensus.
    lowest_value: f64,
    /// How many passes there have been. The first draws the start.
    passes: usize,
    alpha: f64,
    /// The unusable values of all completed steps.
    all_unusable: usize,
    evaluations: u64,
    /// Whether an observer has asked for this step to be the last.
    is_finished: AtomicBool,
    /// `None` while the run goes on.
    ending: Option<Result<(), Stop>>,
    tally: OnDemand<Tally>,
    scatter: OnDemand<Scatter>,
}

impl<'a> Swarm<'a> {
    /// A swarm whose first step will draw its start.
    pub(crate) fn new(simulation: &'a Simulation, owner: Owner, shared: bool) -> Self {
        let model = &simulation.model;
        let count = model.settings.particles.div_ceil(model.chunk_size);
        Self {
            simulation,
            owner,
            attractor: Attractor::of(simulation),
            attractor_value: f64::NAN,
            chunks: (0..count)
                .map(|index| Chunk::new(model, owner, index))
                .collect(),
            shared: shared && count > 1,
            consensus: Consensus::new(model.settings.dim),
            lowest_value: f64::INFINITY,
            passes: 0,
            alpha: model.settings.alpha,
            all_unusable: 0,
            evaluations: 0,
            is_finished: AtomicBool::new(false),
            ending: None,
            tally: OnDemand::default(),
            scatter: OnDemand::default(),
        }
    }

    /// The index of this run.
    #[inline]
    pub fn index(&self) -> usize {
        match self.owner {
            Owner::Run(index) | Owner::Growth(index) => index as usize,
            Owner::Proxy => 0,
        }
    }

    /// The number of steps taken.
    #[inline]
    pub fn step(&self) -> usize {
        self.passes.saturating_sub(1)
    }

    /// Ends this run, as finished, with this step. No other run is affected.
    pub fn finish(&self) {
        self.is_finished.store(true, Relaxed);
    }

    /// Whether the run ends with this step: it is the settings' last, the spread is below their
    /// `stop_spread`, or an observer has called [`finish`](Self::finish).
    #[inline]
    pub fn is_last(&self) -> bool {
        let settings = self.simulation.settings();
        self.step() == settings.steps
            || self.is_finished.load(Relaxed)
            || (settings.stop_spread > 0.0 && self.spread() < settings.stop_spread)
    }

    /// Takes one step on its own, however many the settings ask for.
    pub(crate) fn advance(&mut self, scratch: &mut Scratch) -> Result<(), Stop> {
        cohort::advance(std::slice::from_mut(self), scratch);
        self.status()
    }

    pub(crate) fn status(&self) -> Result<(), Stop> {
        self.ending.unwrap_or(Ok(()))
    }

    pub(crate) fn is_running(&self) -> bool {
        self.ending.is_none()
    }

    /// Adds a job for each chunk, unless the run has ended. It comes after
    /// [`evaluate_attractors`](Self::evaluate_attractors), and all jobs must be done before
    /// [`end_step`](Self::end_step).
    #[inline(always)]
    pub(crate) fn begin_step<'b>(&'b mut self, jobs: &mut Vec<Job<'b>>) {
        if !self.is_running() {
            return;
        }
        let mut attractor = None;
        if self.passes > 0 {
            match self.attractor.at(self.step(), &self.consensus) {
                Ok(point) => attractor = Some(point),
                Err(stop) => {
                    self.ending = Some(Err(stop));
                    return;
                }
            }
        }
        let situation = Situation {
            step: self.step(),
            attractor_value: self.attractor_value,
        };
        let mut tallies = self.tally.wanted(self.chunks.len()).iter_mut();
        let mut scatters = self.scatter.wanted(self.chunks.len()).iter_mut();
        for chunk in &mut self.chunks {
            jobs.push(Job {
                chunk,
                attractor,
                situation,
                alpha: self.alpha,
                tally: tallies.next(),
                scatter: scatters.next(),
            });
        }
    }

    #[inline(always)]
    pub(crate) fn end_step(&mut self) {
        if !self.is_running() {
            return;
        }
        let settings = self.simulation.settings();
        self.count_pass();
        self.alpha = (self.alpha * settings.alpha_growth).min(settings.alpha_max);
        if let Err(stop) = self.gather() {
            self.ending = Some(Err(stop));
        }
    }

    /// Ends a step that did not evaluate the objective. The consensus point is not renewed.
    pub(crate) fn end_blind_step(&mut self) {
        if self.is_running() {
            self.count_pass();
            self.ending = self.check().err().map(Err);
        }
    }

    /// Counts the pass, and takes over its sums.
    #[inline(always)]
    fn count_pass(&mut self) {
        self.passes += 1;
        self.tally.renew();
        self.scatter.renew();
    }

    pub(crate) fn end_if_last(&mut self) {
        if self.is_last() {
            self.ending = Some(Ok(()));
        }
    }

    /// What stops a run, whatever the objective's values are.
    #[inline(always)]
    fn check(&self) -> Result<(), Stop> {
        if self.simulation.watch.is_cancelled() {
            return Err(Stop::Cancelled(self.step()));
        }
        if self.chunks.iter().any(|chunk| chunk.is_huge) {
            return self.check_size();
        }
        Ok(())
    }

    /// Joins what the pass found in the chunks, always in the same order.
    #[inline(always)]
    fn gather(&mut self) -> Result<(), Stop> {
        let settings = self.simulation.settings();
        if !self.simulation.watch.is_cancelled() {
            self.evaluations += settings.particles as u64;
        }
        self.check()?;
        self.lowest_value = f64::INFINITY;
        self.consensus.unusable = 0;
        for chunk in &self.chunks {
            self.lowest_value = self.lowest_value.min(chunk.weights.lowest);
            self.consensus.unusable += chunk.unusable;
        }
        let parts = self.chunks.iter().map(|chunk| &chunk.weights);
        self.consensus.merge(parts, self.lowest_value);
        if settings.has_global_best() {
            let best = best_of(&self.chunks);
            self.consensus.point.copy_from_slice(&best.point);
            self.lowest_value = best.value;
        }
        if self.lowest_value == f64::INFINITY {
            return Err(Stop::NoUsableValue(self.step()));
        }
        // A mean of points in the box can leave it by rounding.
        if let Some(bounds) = &settings.bounds {
            for (k, x) in self.consensus.point.iter_mut().enumerate() {
                let (lower, upper) = bounds.of(k);
                *x = x.clamp(lower, upper);
            }
        }
        self.all_unusable += self.consensus.unusable;
        Ok(())
    }

    #[cold]
    fn check_size(&self) -> Result<(), Stop> {
        let Moments { ee, vv, .. } = self.moments_about_centre();
        if vv.is_nan() && self.simulation.settings().rule.is_some() {
            Err(Stop::UndefinedMove(self.step()))
        } else if (0.0..=DIVERGED).contains(&(ee + vv)) {
            Ok(())
        } else {
            Err(Stop::Diverged(self.step()))
        }
    }

    /// How the run ended. Its value is NaN, unless it is known without another evaluation.
    pub(crate) fn run(&self) -> Run {
        let best = best_of(&self.chunks);
        let has_best = best.value < f64::INFINITY;
        let mut run = Run {
            consensus: self.consensus.point.clone(),
            value: f64::NAN,
            stop: self.status().err(),
            unusable: self.all_unusable,
            steps: self.step(),
            evaluations: self.evaluations,
            best_point: best.point.clone(),
            best_value: if has_best { best.value } else { f64::NAN },
        };
        if run.stop.is_some() {
            run.consensus.fill(f64::NAN);
        } else if self.simulation.settings().has_global_best() {
            run.value = best.value;
        }
        run
    }
}

/// The best point that has been evaluated. Of chunks that tie, the first has it.
fn best_of(chunks: &[Chunk]) -> &Best {
    let mut best = &chunks[0].best;
    for chunk in &chunks[1..] {
        if chunk.best.value.total_cmp(&best.value).is_lt() {
            best = &chunk.best;
        }
    }
    best
}

#[cfg(test)]
mod tests;
