//! The synchronous coupling of Theorem 2.

use crate::error::{Error, require};
use crate::kernel::{Chunk, Model, Scratch};
use crate::objective::Block;
use crate::stream::Owner;
use crate::vector::{LANES, Pack, TILE_PACKS, Vector, dispatch};
use crate::{Simulation, Stop, Swarm};
use fearless_simd::prelude::*;
use rayon::prelude::*;

/// The mean over particles i of the supremum over steps n of |Xₙⁱ − X̄ₙⁱ| + |Vₙⁱ − V̄ₙⁱ|, between two runs, each
/// given as a simulation and an index. The particles are exchangeable, so its expectation is Theorem 2's quantity.
///
/// Runs with the same seed and index share their start and their noise. Couple a particle system with its
/// mean-field or linearized form from [`Simulation::with_system`]. The inner result tells if either run stopped.
pub fn coupling_distance(
    left: (&Simulation, usize),
    right: (&Simulation, usize),
) -> Result<Result<f64, Stop>, Error> {
    let [sizes, other] = [left.0, right.0].map(Simulation::settings).map(|s| (s.particles, s.dim, s.steps));
    require(
        "(particles, dim, steps)",
        other,
        other == sizes,
        &format!("{sizes:?}, as in the other simulation"),
    )?;
    Ok(follow(left, right))
}

fn follow(left: (&Simulation, usize), right: (&Simulation, usize)) -> Result<f64, Stop> {
    let (models, settings) = ([&left.0.model, &right.0.model], left.0.settings());
    let mut left = Swarm::start(left.0, Owner::Run(left.1 as u64), true)?;
    let mut right = Swarm::start(right.0, Owner::Run(right.1 as u64), true)?;
    let (mut suprema, chunk_packs) =
        (vec![Pack::default(); settings.particles.div_ceil(LANES)], models[0].chunk_size() / LANES);
    for ((left, right), suprema) in
        left.chunks().iter().zip(right.chunks()).zip(suprema.chunks_mut(chunk_packs))
    {
        raise(models, [left, right], suprema);
    }
    for _ in 0..settings.steps {
        // Both chunks of a pair are moved and compared while they are in cache.
        let ((lefts, left_attractor), (rights, right_attractor)) = (left.begin_step()?, right.begin_step()?);
        let pairs = (lefts, rights, suprema.par_chunks_mut(chunk_packs)).into_par_iter();
        pairs.for_each_init(Scratch::default, |scratch, (left, right, suprema)| {
            left.pass(models[0], Some(left_attractor), scratch);
            right.pass(models[1], Some(right_attractor), scratch);
            raise(models, [left, right], suprema);
        });
        left.end_step()?;
        right.end_step()?;
    }
    let total: f64 = suprema.iter().flat_map(|pack| pack.0).take(settings.particles).sum();
    Ok(total / settings.particles as f64)
}

/// Raises each particle's supremum to its present distance from its partner.
fn raise(models: [&Model; 2], [left, right]: [&Chunk; 2], suprema: &mut [Pack]) {
    for ((left, right), suprema) in
        left.blocks(models[0]).zip(right.blocks(models[1])).zip(suprema.chunks_mut(TILE_PACKS))
    {
        dispatch!(models[0].level, simd => for (j, supremum) in suprema.iter_mut().enumerate() {
            let gap = distance(simd, left[0], right[0], j) + distance(simd, left[1], right[1], j);
            supremum.set(supremum.get(simd).max(gap));
        });
    }
}

/// The distances between the points of pack `j` in two blocks.
#[inline(always)]
fn distance<S: Simd>(simd: S, left: Block<'_>, right: Block<'_>, j: usize) -> Vector<S> {
    let mut sum = Vector::splat(simd, 0.0);
    for k in 0..left.dim {
        let gap = left.row(k)[j].get(simd) - right.row(k)[j].get(simd);
        sum += gap * gap;
    }
    sum.sqrt()
}
