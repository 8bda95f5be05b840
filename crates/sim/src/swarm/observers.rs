//! What can be observed of a swarm at each step.

use super::Swarm;
use crate::kernel::{Tally, View};
use crate::objective::Block;
use crate::vector::order::nth_smallest;
use crate::vector::{Row, TILE, dispatch, square_distances};
use linalg::Moments;

impl Swarm<'_> {
    /// The consensus point (1.3) of these particles, or of their personal bests; in classical PSO,
    /// the global best.
    #[inline]
    pub fn consensus(&self) -> &[f64] {
        &self.consensus.point
    }

    /// The distance of the [`consensus`](Self::consensus) from x*.
    #[inline]
    pub fn consensus_error(&self) -> Option<f64> {
        self.simulation.error_of(self.consensus())
    }

    /// The lowest value among the points that make the [`consensus`](Self::consensus).
    #[inline]
    pub fn lowest_value(&self) -> f64 {
        self.lowest_value
    }

    /// (Σw)²/Σw² for the weights w of the consensus point: from 1 to N.
    #[inline]
    pub fn effective_sample_size(&self) -> f64 {
        self.consensus.effective_sample_size
    }

    /// How many particles have the value NaN or +∞ at this step.
    pub fn unusable(&self) -> usize {
        self.consensus.unusable
    }

    /// The particles' mean square distance from their mean.
    #[inline]
    pub fn spread(&self) -> f64 {
        let scatter = self
            .scatter
            .get(&self.chunks, &self.simulation.model, self.shared);
        self.per_particle(scatter.squares)
    }

    /// The median distance from the attractor, among the first 128 particles. Unlike the spread, it
    /// is moved neither by a few particles far out nor by a few that stay behind.
    pub fn radius(&self) -> f64 {
        let attractor = self.attractor.at(self.step(), &self.consensus);
        let attractor = attractor.unwrap_or(self.consensus());
        let x = self.chunks[0].view(&self.simulation.model, 0).x;
        let squares = &mut Row::default()[..x.width()];
        let median = dispatch!(x.level, simd => {
            square_distances(simd, x.packs, attractor, squares);
            nth_smallest(simd, squares, x.particles, x.particles / 2)
        });
        median.sqrt()
    }

    /// The particles' mean |X − x*|², ⟨X − x*, V⟩ and |V|².
    #[inline]
    pub fn moments(&self) -> Option<Moments> {
        self.simulation.minimizer()?;
        Some(self.moments_about_centre())
    }

    /// The empirical Err in the Stein metric. Outside the Schur region there is no such metric, and
    /// it is `None`.
    #[inline]
    pub fn energy(&self) -> Option<f64> {
        let metric = self.simulation.metric.as_ref()?;
        Some(metric.energy(&self.moments()?))
    }

    /// The share of the particles within `radii[index]` of x*.
    #[inline]
    pub fn mass(&self, index: usize) -> Option<f64> {
        self.simulation.minimizer()?;
        let inside = *self.tally().inside.get(index)?;
        Some(self.per_particle(inside as f64))
    }

    /// A copy of the positions: the d coordinates of one particle after another.
    pub fn positions(&self) -> Vec<f64> {
        self.first_positions(usize::MAX)
    }

    /// A copy of the velocities, laid out like the [`positions`](Self::positions).
    pub fn velocities(&self) -> Vec<f64> {
        self.first_velocities(usize::MAX)
    }

    /// The same as [`positions`](Self::positions), for at most `count` particles.
    pub fn first_positions(&self, count: usize) -> Vec<f64> {
        self.copy(count, |view| view.x)
    }

    /// The same as [`velocities`](Self::velocities), for at most `count` particles.
    pub fn first_velocities(&self, count: usize) -> Vec<f64> {
        self.copy(count, |view| view.v)
    }

    fn copy(&self, count: usize, part: fn(View<'_>) -> Block<'_>) -> Vec<f64> {
        let model = &self.simulation.model;
        let mut all = vec![0.0; count.min(model.settings.particles) * model.settings.dim];
        let views = self.chunks.iter().flat_map(|chunk| chunk.views(model));
        for (view, points) in views.zip(all.chunks_mut(TILE * model.settings.dim)) {
            part(view).copy_points(points);
        }
        all
    }

    #[inline]
    pub(super) fn moments_about_centre(&self) -> Moments {
        let sums = &self.tally().sums;
        Moments {
            ee: self.per_particle(sums.ee),
            ev: self.per_particle(sums.ev),
            vv: self.per_particle(sums.vv),
        }
    }

    #[inline]
    fn per_particle(&self, sum: f64) -> f64 {
        sum / self.simulation.settings().particles as f64
    }

    #[inline]
    fn tally(&self) -> &Tally {
        self.tally
            .get(&self.chunks, &self.simulation.model, self.shared)
    }
}
