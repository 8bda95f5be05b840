//! The growth of independent paths, whose attractor is held at the origin.

use super::STRIDE;
use crate::Simulation;
use crate::kernel::{Chunk, Job, Rows, Situation, Tile, travel};
use crate::stream::Owner;
use crate::vector::LANES;

/// The mean gain in ln|(X, V)| over `strides`, after half as many to settle. The paths fill one
/// tile, and need no objective.
pub(super) fn gain(simulation: &Simulation, owner: Owner, strides: usize) -> f64 {
    let Simulation { model, watch, .. } = simulation;
    let paths = model.settings.particles;
    let dim = model.settings.dim;
    let rows = &mut Rows::default();
    let jobs = &mut [Job {
        chunk: &mut Chunk::new(model, owner, 0),
        attractor: None,
        situation: Situation::default(),
        alpha: 0.0,
        tally: None,
        scatter: None,
    }];
    travel(model, jobs, 0, rows);
    jobs[0].attractor = simulation.minimizer();
    let settling = strides / 2;
    let mut gain = 0.0;
    for stride in 0..settling + strides {
        for _ in 0..STRIDE {
            travel(model, jobs, 0, rows);
        }
        watch.add(STRIDE * paths * dim);
        let chunk = &mut *jobs[0].chunk;
        if chunk.is_huge {
            return f64::INFINITY;
        }
        if watch.is_cancelled() {
            return f64::NAN;
        }
        let mut tile = chunk.tile(model, 0);
        for path in 0..paths {
            let norm = normalise(&mut tile, path, dim);
            if norm == 0.0 {
                return f64::NEG_INFINITY;
            }
            if stride >= settling {
                gain += libm::log(norm);
            }
        }
    }
    gain / paths as f64
}

/// Divides a path by |(X, V)|, and returns that norm.
fn normalise(tile: &mut Tile<'_>, path: usize, dim: usize) -> f64 {
    let pack = path / LANES;
    let lane = path % LANES;
    let mut square = 0.0;
    for k in 0..dim {
        let (x, v) = tile.rows(k);
        square += x[pack].0[lane].powi(2) + v[pack].0[lane].powi(2);
    }
    let norm = square.sqrt();
    for k in 0..dim {
        let (x, v) = tile.rows(k);
        x[pack].0[lane] /= norm;
        v[pack].0[lane] /= norm;
    }
    norm
}
