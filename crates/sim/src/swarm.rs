//! One run's particles, and what can be observed of them at each step.

use crate::kernel::{Chunk, Consensus, Scratch};
use crate::stream::Owner;
use crate::{Simulation, System};
use linalg::Moments;
use rayon::prelude::*;

/// A swarm has diverged when the mean of |X − x*|² + |V|² passes this, well before anything overflows.
const DIVERGED: f64 = 1e100;

/// Why a run ended before its last step.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Stop {
    /// The root mean square of the positions and velocities passed 10⁵⁰.
    #[error("the swarm diverged at step {0}")]
    Diverged(usize),
    /// The objective was NaN or +∞ at every particle.
    #[error("the objective was NaN or +inf at every particle at step {0}")]
    NoUsableValue(usize),
}

/// The particles of one run at one step. It takes O(N·d) memory and keeps no history.
///
/// What needs the minimizer is `None` if the objective declares none.
pub struct Swarm<'a> {
    simulation: &'a Simulation,
    chunks: Vec<Chunk>,
    /// `None` if the chunks are shared among the threads.
    scratch: Option<Box<Scratch>>,
    consensus: Consensus,
    moments: Moments,
    step: usize,
}

impl<'a> Swarm<'a> {
    pub(crate) fn start(simulation: &'a Simulation, owner: Owner, parallel: bool) -> Result<Self, Stop> {
        let model = &simulation.model;
        let indices = 0..model.settings.particles.div_ceil(model.chunk_size());
        let start = |scratch: &mut Scratch, index: usize| Chunk::start(model, owner, index, scratch);
        let mut scratch = (!parallel || indices.len() == 1).then(Box::<Scratch>::default);
        let chunks = match &mut scratch {
            Some(scratch) => indices.map(|index| start(scratch, index)).collect(),
            None => indices.into_par_iter().map_init(Scratch::default, start).collect(),
        };
        let mut swarm = Self {
            simulation,
            chunks,
            scratch,
            consensus: Consensus::default(),
            moments: Moments::default(),
            step: 0,
        };
        swarm.gather().map(|()| swarm)
    }

    /// Takes one step, which must not be past the settings' last.
    pub(crate) fn advance(&mut self) -> Result<(), Stop> {
        let (model, mut scratch) = (&self.simulation.model, self.scratch.take());
        let (chunks, attractor) = self.begin_step()?;
        let pass = |scratch: &mut Scratch, chunk: &mut Chunk| chunk.pass(model, Some(attractor), scratch);
        match &mut scratch {
            Some(scratch) => chunks.iter_mut().for_each(|chunk| pass(scratch, chunk)),
            None => chunks.par_iter_mut().with_max_len(4).for_each_init(Scratch::default, pass),
        }
        self.scratch = scratch;
        self.end_step()
    }

    /// The chunks, each of which needs one pass toward this attractor before [`end_step`](Self::end_step).
    pub(crate) fn begin_step(&mut self) -> Result<(&mut [Chunk], &[f64]), Stop> {
        Ok((&mut self.chunks, self.simulation.fixed_attractor(self.step)?.unwrap_or(&self.consensus.point)))
    }

    pub(crate) fn end_step(&mut self) -> Result<(), Stop> {
        self.step += 1;
        self.gather()
    }

    pub(crate) fn chunks(&self) -> &[Chunk] {
        &self.chunks
    }

    /// Joins the chunks' sums, always in the same order.
    fn gather(&mut self) -> Result<(), Stop> {
        let settings = self.simulation.settings();
        let sum =
            |which: usize| self.chunks.iter().map(|chunk| chunk.tally.moments[which].sum()).sum::<f64>();
        let [ee, ev, vv] = [0, 1, 2].map(|which| sum(which) / settings.particles as f64);
        self.moments = Moments { ee, ev, vv };
        if !(0.0..=DIVERGED).contains(&(ee + vv)) {
            return Err(Stop::Diverged(self.step));
        }
        self.consensus.merge(settings.dim, self.chunks.iter().map(|chunk| &chunk.weights));
        let mut usable = self.consensus.unusable < settings.particles;
        if let System::Classical { frozen: false, .. } = settings.system
            && let Some(best) =
                self.chunks.iter().map(|chunk| &chunk.best).min_by(|a, b| a.value.total_cmp(&b.value))
        {
            self.consensus.point.clone_from(&best.point);
            usable = best.value < f64::INFINITY;
        }
        if usable { Ok(()) } else { Err(Stop::NoUsableValue(self.step)) }
    }

    /// The number of steps taken.
    pub fn step(&self) -> usize {
        self.step
    }

    /// The consensus point (1.3) of these particles; in classical PSO with memory, the global best.
    pub fn consensus(&self) -> &[f64] {
        &self.consensus.point
    }

    /// The distance of the [`consensus`](Self::consensus) from x*.
    pub fn consensus_error(&self) -> Option<f64> {
        self.simulation.error_of(self.consensus())
    }

    /// (Σw)²/Σw² for the weights w of the consensus point: from 1 to N.
    pub fn effective_sample_size(&self) -> f64 {
        self.consensus.effective_sample_size
    }

    /// How many particles have the value NaN or +∞ at this step.
    pub fn unusable(&self) -> usize {
        self.consensus.unusable
    }

    /// The particles' mean |X − x*|², ⟨X − x*, V⟩ and |V|².
    pub fn moments(&self) -> Option<Moments> {
        self.simulation.minimizer().map(|_| self.moments)
    }

    /// The empirical Err in the Stein metric. Outside the Schur region there is no such metric, and it is `None`.
    pub fn energy(&self) -> Option<f64> {
        Some(self.simulation.metric.as_ref()?.energy(&self.moments()?))
    }

    /// The share of the particles within `radii[index]` of x*.
    pub fn mass(&self, index: usize) -> Option<f64> {
        self.simulation.minimizer()?;
        let inside = self.chunks.iter().map(|chunk| chunk.tally.inside.get(index)).sum::<Option<usize>>()?;
        Some(inside as f64 / self.simulation.settings().particles as f64)
    }

    /// A copy of the positions: the d coordinates of one particle after another.
    pub fn positions(&self) -> Vec<f64> {
        self.copy(0)
    }

    /// A copy of the velocities, laid out like the [`positions`](Self::positions).
    pub fn velocities(&self) -> Vec<f64> {
        self.copy(1)
    }

    fn copy(&self, which: usize) -> Vec<f64> {
        let settings = self.simulation.settings();
        let mut all = vec![0.0; settings.particles * settings.dim];
        let mut points = all.chunks_exact_mut(settings.dim);
        for block in self
            .chunks
            .iter()
            .flat_map(|chunk| chunk.blocks(&self.simulation.model))
            .map(|blocks| blocks[which])
        {
            (0..block.particles).zip(&mut points).for_each(|(i, point)| block.copy_point(i, point));
        }
        all
    }
}

#[cfg(test)]
mod tests;
