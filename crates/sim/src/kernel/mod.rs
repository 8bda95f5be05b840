//! One pass over the particles: move, evaluate, weigh and observe them, a tile at a time.
//!
//! A swarm is cut into *chunks*, the units of parallel work, each with its own random stream. A chunk is cut into
//! *tiles* of 128 particles, stored coordinate by coordinate. All that a step needs from a tile is done while it is
//! in cache, so a step goes through memory once. The cuts depend on N and d alone, never on the threads.

mod classical;
mod consensus;
mod tally;
mod update;

use crate::objective::Block;
use crate::settings::coordinate;
use crate::stream::{Owner, Stream};
use crate::vector::{LANES, Level, Pack, Row, TILE, TILE_PACKS, dispatch, pad};
use crate::{Objective, Settings, System};
pub(crate) use classical::Best;
pub(crate) use consensus::Weights;
pub use consensus::{Consensus, consensus_point};
use fearless_simd::Simd;
use std::sync::Arc;
pub(crate) use tally::Tally;

/// A chunk holds about this many coordinates: some tens of microseconds of work.
const CHUNK_COORDINATES: usize = 16_384;

/// What a pass needs to know. Its parts have been validated.
#[derive(Clone)]
pub(crate) struct Model {
    pub settings: Settings,
    pub objective: Arc<dyn Objective>,
    /// x*, with all d coordinates.
    pub minimizer: Option<Vec<f64>>,
    pub level: Level,
}

impl Model {
    /// The particles of a full chunk.
    pub fn chunk_size(&self) -> usize {
        TILE * (CHUNK_COORDINATES / (TILE * self.settings.dim)).max(1)
    }

    /// Coordinate `k` of the point from which errors are measured: x*, or else the origin.
    #[inline(always)]
    fn centre(&self, k: usize) -> f64 {
        self.minimizer.as_ref().map_or(0.0, |minimizer| minimizer[k])
    }
}

/// Rows for what a pass computes along the way.
#[derive(Default)]
pub(crate) struct Scratch {
    random: Row,
    other: Row,
}

/// The state of up to 128 particles.
struct Tile<'a> {
    particles: usize,
    /// The packs in a row.
    width: usize,
    x: &'a mut [Pack],
    v: &'a mut [Pack],
    /// In classical PSO, the personal bests and then their values.
    memory: &'a mut [Pack],
}

impl Tile<'_> {
    /// Coordinate `k` of the positions and of the velocities.
    #[inline(always)]
    fn rows(&mut self, k: usize) -> (&mut [Pack], &mut [Pack]) {
        (&mut self.x[k * self.width..][..self.width], &mut self.v[k * self.width..][..self.width])
    }
}

/// A part of a swarm, with what the last pass found in it.
#[derive(Clone)]
pub(crate) struct Chunk {
    particles: usize,
    state: Vec<Pack>,
    pub stream: Stream,
    pub weights: Weights,
    pub tally: Tally,
    pub best: Best,
}

impl Chunk {
    /// The chunk of this `index`, with its particles drawn and observed.
    pub fn start(model: &Model, owner: Owner, index: usize, scratch: &mut Scratch) -> Self {
        let settings = &model.settings;
        let particles = model.chunk_size().min(settings.particles - index * model.chunk_size());
        let mut chunk = Self {
            particles,
            state: vec![Pack::default(); particles.div_ceil(LANES) * settings.rows()],
            stream: Stream::new(settings.seed, owner, index),
            weights: Weights::new(settings.dim, settings.alpha),
            tally: Tally::new(settings.radii.len()),
            best: Best::default(),
        };
        chunk.pass(model, None, scratch);
        chunk
    }

    /// Takes one step toward the attractor, or draws the start if there is none; then observes.
    pub fn pass(&mut self, model: &Model, attractor: Option<&[f64]>, scratch: &mut Scratch) {
        dispatch!(model.level, simd => self.pass_with(simd, model, attractor, scratch));
    }

    #[inline(always)]
    fn pass_with<S: Simd>(
        &mut self,
        simd: S,
        model: &Model,
        attractor: Option<&[f64]>,
        scratch: &mut Scratch,
    ) {
        let (settings, stream) = (&model.settings, &mut self.stream);
        self.weights.clear();
        self.tally.clear();
        let (mut rest, rows) = (self.state.as_mut_slice(), settings.rows());
        for first in (0..self.particles).step_by(TILE) {
            let particles = TILE.min(self.particles - first);
            let width = particles.div_ceil(LANES);
            let state;
            (state, rest) = rest.split_at_mut(rows * width);
            let (x, state) = state.split_at_mut(settings.dim * width);
            let (v, memory) = state.split_at_mut(settings.dim * width);
            let mut tile = Tile { particles, width, x, v, memory };

            match (attractor, settings.system) {
                (None, _) => draw_start(simd, settings, &mut tile, stream, &mut scratch.random),
                (Some(global), System::Classical { c1, c2, .. }) => {
                    classical::step(simd, [settings.gamma, c1, c2], global, &mut tile, stream, scratch);
                }
                (Some(attractor), _) => update::step(simd, settings, attractor, &mut tile, stream, scratch),
            }
            self.tally.absorb(simd, model, &mut tile, &mut scratch.other);

            let block = Block { level: model.level, dim: settings.dim, particles, packs: tile.x };
            let values = &mut scratch.other[..width];
            model.objective.evaluate(block, values);
            pad(simd, values, particles, f64::NAN);
            if !tile.memory.is_empty() {
                self.best.remember(simd, block, values, tile.memory, attractor.is_none());
            }
            self.weights.absorb(simd, block, values);
        }
    }

    /// The positions and the velocities of each tile.
    pub fn blocks<'a>(&'a self, model: &Model) -> impl Iterator<Item = [Block<'a>; 2]> + use<'a> {
        let (level, dim) = (model.level, model.settings.dim);
        self.state.chunks(model.settings.rows() * TILE_PACKS).enumerate().map(move |(index, state)| {
            let particles = TILE.min(self.particles - index * TILE);
            [state, &state[dim * particles.div_ceil(LANES)..]].map(|packs| Block {
                level,
                dim,
                particles,
                packs,
            })
        })
    }
}

#[inline(always)]
fn draw_start<S: Simd>(
    simd: S,
    settings: &Settings,
    tile: &mut Tile<'_>,
    stream: &mut Stream,
    normals: &mut Row,
) {
    for k in 0..settings.dim {
        let (x, v) = tile.rows(k);
        for (row, mean, std) in
            [(x, coordinate(&settings.init_mean, k), settings.init_std), (v, 0.0, settings.init_velocity_std)]
        {
            if std > 0.0 {
                stream.normals(simd, normals, row.len());
            }
            for (value, normal) in row.iter_mut().zip(normals.iter()) {
                if std > 0.0 { value.set(normal.get(simd) * std + mean) } else { *value = Pack::splat(mean) }
            }
        }
    }
}
