//! How the particles are stored: in chunks, and within a chunk in tiles.

use super::consensus::Weights;
use super::model::Motion;
use super::{Best, Model};
use crate::objective::Block;
use crate::stream::{Owner, Stream};
use crate::vector::{LANES, Pack, TILE, TILE_PACKS};

/// A part of a swarm, with what the last pass found in it.
#[derive(Clone)]
pub(crate) struct Chunk {
    /// The place of its first particle in the swarm.
    pub first: usize,
    pub particles: usize,
    /// Empty until the first pass, so that the thread that fills it also allocates it.
    pub(super) state: Vec<Pack>,
    pub stream: Stream,
    /// For a rule that reads random numbers which its system's own update does not have.
    pub(super) second_stream: Option<Box<Stream>>,
    pub weights: Weights,
    pub best: Best,
    /// How many values were NaN or +∞.
    pub unusable: usize,
    /// Whether a velocity has ever been large enough that the swarm may have diverged.
    pub is_huge: bool,
}

/// The positions and the velocities of a tile, to be read.
#[derive(Clone, Copy)]
pub(crate) struct View<'a> {
    pub x: Block<'a>,
    pub v: Block<'a>,
}

impl Chunk {
    pub fn new(model: &Model, owner: Owner, index: usize) -> Self {
        let settings = &model.settings;
        let first = index * model.chunk_size;
        let has_second = matches!(&model.motion, Motion::Written(rule) if rule.has_second_stream);
        let second = || Box::new(Stream::second(settings.seed, owner, index));
        Self {
            first,
            particles: model.chunk_size.min(settings.particles - first),
            state: Vec::new(),
            stream: Stream::new(settings.seed, owner, index),
            second_stream: has_second.then(second),
            weights: Weights::new(settings.dim),
            best: Best::new(settings.dim),
            unusable: 0,
            is_huge: false,
        }
    }

    /// Makes room for the particles, before the start is drawn.
    pub(super) fn allocate(&mut self, model: &Model) {
        self.state = vec![Pack::default(); self.particles.div_ceil(LANES) * model.rows];
    }

    /// How many tiles it has.
    #[inline(always)]
    pub fn tiles(&self) -> usize {
        self.particles.div_ceil(TILE)
    }

    pub fn tile(&mut self, model: &Model, index: usize) -> Tile<'_> {
        Tile::new(&mut self.state, self.particles, index, model)
    }

    #[inline(always)]
    pub fn view(&self, model: &Model, index: usize) -> View<'_> {
        let dim = model.settings.dim;
        let particles = TILE.min(self.particles - index * TILE);
        let onward = &self.state[index * model.rows * TILE_PACKS..];
        let (positions, rest) = onward.split_at(dim * particles.div_ceil(LANES));
        let x = Block {
            level: model.level,
            dim,
            particles,
            packs: positions,
        };
        let v = Block {
            packs: &rest[..positions.len()],
            ..x
        };
        View { x, v }
    }

    /// A view of each tile.
    #[inline(always)]
    pub fn views<'a>(&'a self, model: &'a Model) -> impl Iterator<Item = View<'a>> {
        (0..self.tiles()).map(move |index| self.view(model, index))
    }
}

/// The state of up to 128 particles, to be changed.
pub(crate) struct Tile<'a> {
    pub particles: usize,
    /// The packs in a row.
    pub(super) width: usize,
    pub(super) x: &'a mut [Pack],
    pub(super) v: &'a mut [Pack],
    /// The personal bests and then their values. It is empty if the particles keep none.
    pub(super) bests: &'a mut [Pack],
    /// The objective at `x`. It is empty unless a rule reads it.
    pub(super) values: &'a mut [Pack],
    /// The tiles that follow, in a swarm too large for the cache.
    ahead: &'a [Pack],
}

impl<'a> Tile<'a> {
    /// The tile of this `index` in the `state` of a chunk with `all` particles.
    #[inline(always)]
    pub(super) fn new(state: &'a mut [Pack], all: usize, index: usize, model: &Model) -> Self {
        let particles = TILE.min(all - index * TILE);
        let width = particles.div_ceil(LANES);
        let onward = &mut state[index * model.rows * TILE_PACKS..];
        let (own, ahead) = onward.split_at_mut(model.rows * width);
        let (x, rest) = own.split_at_mut(model.settings.dim * width);
        let (v, rest) = rest.split_at_mut(model.settings.dim * width);
        let (values, bests) = rest.split_at_mut(usize::from(model.keeps_values) * width);
        Self {
            particles,
            width,
            x,
            v,
            bests,
            values,
            ahead: if model.is_large { ahead } else { &[] },
        }
    }

    /// Starts to fetch the `k`-th of d parts of the next tile, so that it arrives while this one is
    /// worked on.
    #[inline(always)]
    pub(super) fn fetch_ahead(&self, k: usize) {
        for at in 2 * k * TILE_PACKS..self.ahead.len().min(2 * (k + 1) * TILE_PACKS) {
            prefetch_index::prefetch_index(self.ahead, at);
        }
    }

    /// Coordinate `k` of the positions and of the velocities.
    #[inline(always)]
    pub fn rows(&mut self, k: usize) -> (&mut [Pack], &mut [Pack]) {
        let row = k * self.width..(k + 1) * self.width;
        (&mut self.x[row.clone()], &mut self.v[row])
    }
}
