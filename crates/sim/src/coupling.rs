//! The synchronous coupling of Theorem 2.

use crate::error::{Error, require};
use crate::objective::Block;
use crate::stream::Owner;
use crate::vector::{LANES, Pack, TILE_PACKS, Vector, dispatch};
use crate::{Simulation, Stop, Swarm};
use fearless_simd::prelude::*;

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
    let (settings, level) = (left.0.settings(), left.0.model.level);
    let mut left = Swarm::start(left.0, Owner::Run(left.1 as u64), true)?;
    let mut right = Swarm::start(right.0, Owner::Run(right.1 as u64), true)?;
    let mut suprema = vec![Pack::default(); settings.particles.div_ceil(LANES)];
    loop {
        for ((left, right), suprema) in left.blocks().zip(right.blocks()).zip(suprema.chunks_mut(TILE_PACKS))
        {
            dispatch!(level, simd => for (j, supremum) in suprema.iter_mut().enumerate() {
                let gap = distance(simd, left[0], right[0], j) + distance(simd, left[1], right[1], j);
                supremum.set(supremum.get(simd).max(gap));
            });
        }
        if left.step() == settings.steps {
            let total: f64 = suprema.iter().flat_map(|pack| pack.0).take(settings.particles).sum();
            return Ok(total / settings.particles as f64);
        }
        left.advance()?;
        right.advance()?;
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
