//! The three stages of a pass: travel, evaluate and weigh.

use super::consensus::Survey;
use super::model::Motion;
use super::{Chunk, Model, Rows, Scatter, Scratch, Sum, Tally, Tile};
use super::{bounds, personal_bests, start, written};
use crate::objective::Block;
use crate::vector::{LANES, Pack, Row, Spare, TILE, dispatch, pad};
use fearless_simd::prelude::*;

/// What one chunk is to do in a pass.
pub(crate) struct Job<'a> {
    pub chunk: &'a mut Chunk,
    /// `None` draws the start.
    pub attractor: Option<&'a [f64]>,
    pub situation: Situation,
    pub alpha: f64,
    /// The observers' sums that are to be taken at once, while the chunk is in cache.
    pub tally: Option<&'a mut Tally>,
    pub scatter: Option<&'a mut Scatter>,
}

/// What a rule may read of the whole swarm, beside its attractor.
#[derive(Clone, Copy, Default)]
pub(crate) struct Situation {
    /// The number of steps taken.
    pub step: usize,
    pub attractor_value: f64,
}

/// Takes the `jobs`, whose chunks are of one size, through the three stages a tile at a time, while
/// it is in cache. A step of a small swarm is one short chain of dependent operations; the
/// processor overlaps those of several.
pub(crate) fn pass(model: &Model, jobs: &mut [Job<'_>], scratch: &mut Scratch) {
    let Some(first) = jobs.first() else {
        return;
    };
    if scratch.values.len() < jobs.len() {
        scratch.values.resize(jobs.len(), Row::default());
    }
    for tile in 0..first.chunk.tiles() {
        travel(model, jobs, tile, &mut scratch.rows);
        for (job, values) in jobs.iter().zip(&mut scratch.values) {
            let block = job.chunk.view(model, tile).x;
            let values = &mut values[..block.width()];
            model.objective.evaluate(block, values, &mut scratch.spare);
        }
        weigh(model, jobs, tile, &mut scratch.values, &mut scratch.spare);
    }
    observe(model, jobs, &mut scratch.spare);
}

/// A pass for particles whose attractor is given. It leaves out the objective, unless a rule reads
/// their values.
pub(crate) fn pass_blindly(model: &Model, jobs: &mut [Job<'_>], scratch: &mut Scratch) {
    if model.keeps_values {
        return pass(model, jobs, scratch);
    }
    for tile in 0..jobs.first().map_or(0, |job| job.chunk.tiles()) {
        travel(model, jobs, tile, &mut scratch.rows);
    }
    observe(model, jobs, &mut scratch.spare);
}

/// Moves each job's tile of this `index` by one step toward its attractor, or draws its start if
/// there is none. A chunk's tiles take their turns in order, since they share a random stream.
pub(crate) fn travel(model: &Model, jobs: &mut [Job<'_>], index: usize, rows: &mut Rows) {
    dispatch!(model.level, simd => for job in jobs {
        job.travel(simd, model, index, rows);
    });
}

/// Adds each job's tile of this `index`, with its row of `values`, to the personal bests, the best
/// point and the sums of the consensus point.
pub(super) fn weigh(
    model: &Model,
    jobs: &mut [Job<'_>],
    index: usize,
    values: &mut [Row],
    spare: &mut Spare,
) {
    dispatch!(model.level, simd => for (job, values) in jobs.iter_mut().zip(values) {
        job.weigh(simd, model, index, values, spare);
    });
}

/// Takes those of the observers' sums that are wanted. Each kind has its loop, so that the processor
/// overlaps the sums of several jobs.
pub(super) fn observe(model: &Model, jobs: &mut [Job<'_>], spare: &mut Spare) {
    dispatch!(model.level, simd => {
        for job in jobs.iter_mut() {
            if let Some(tally) = &mut job.tally {
                tally.take(simd, job.chunk, model, spare);
            }
        }
        for job in jobs {
            if let Some(scatter) = &mut job.scatter {
                scatter.take(simd, job.chunk, model, spare);
            }
        }
    });
}

impl Job<'_> {
    #[inline(always)]
    fn travel<S: Simd>(&mut self, simd: S, model: &Model, index: usize, rows: &mut Rows) {
        let settings = &model.settings;
        let chunk = &mut *self.chunk;
        if chunk.state.is_empty() {
            chunk.allocate(model);
        }
        let tile = &mut Tile::new(&mut chunk.state, chunk.particles, index, model);
        let stream = &mut chunk.stream;
        match (self.attractor, &model.motion) {
            (Some(attractor), Motion::Diffusive(rule)) => {
                rule.step(simd, attractor, tile, stream, rows);
            }
            (Some(global), Motion::Classical(rule)) => rule.step(simd, global, tile, stream, rows),
            (Some(attractor), Motion::Written(rule)) => {
                let streams = written::Streams {
                    own: stream,
                    second: chunk.second_stream.as_deref_mut(),
                };
                rule.step(
                    simd,
                    attractor,
                    self.situation,
                    tile,
                    streams,
                    &mut rows.tape,
                );
            }
            (None, _) => {
                let first = chunk.first + index * TILE;
                start::draw(simd, settings, first, tile, stream, &mut rows.random);
            }
        }
        // This comes before the bounds, as a reflection stops a particle however far it has flown.
        chunk.is_huge |= !all_below(simd, tile.v, model.huge_velocity);
        if let Some(bounds) = &settings.bounds {
            bounds::confine(simd, bounds, settings.boundary, settings.dim, tile);
        }
        rest_padding(simd, &model.centre, tile);
    }

    #[inline(always)]
    fn weigh<S: Simd>(
        &mut self,
        simd: S,
        model: &Model,
        index: usize,
        values: &mut Row,
        spare: &mut Spare,
    ) {
        let chunk = &mut *self.chunk;
        if index == 0 {
            chunk.unusable = 0;
            chunk.weights.clear(self.alpha);
        }
        let tile = Tile::new(&mut chunk.state, chunk.particles, index, model);
        let mut block = Block {
            level: model.level,
            dim: model.settings.dim,
            particles: tile.particles,
            packs: tile.x,
        };
        let values = &mut values[..tile.width];
        pad(simd, values, tile.particles, f64::NAN);
        written::keep_values(simd, values, tile.values);
        let mut survey = Survey::of(simd, values);
        chunk.unusable += tile.particles - survey.usable;
        chunk.best.absorb(simd, block, values, survey.lowest);
        if let Some((bests, records)) = tile.bests.split_at_mut_checked(block.packs.len()) {
            if self.attractor.is_none() {
                records.fill(Pack::splat(f64::INFINITY));
            }
            personal_bests::remember(simd, block, values, bests, records);
            if model.settings.personal_bests.is_some() {
                block.packs = bests;
                values.copy_from_slice(records);
                survey = Survey::of(simd, values);
            }
        }
        let weights = &mut chunk.weights;
        weights.absorb(simd, block, values, survey.lowest, spare);
    }
}

/// Puts the lanes after the last particle at rest on the `centre`, where they add nothing to any
/// sum and cannot diverge.
#[inline(always)]
fn rest_padding<S: Simd>(simd: S, centre: &[f64], tile: &mut Tile<'_>) {
    let particles = tile.particles;
    if particles.is_multiple_of(LANES) {
        return;
    }
    for (k, &centre) in centre.iter().enumerate() {
        let last = (k + 1) * tile.width - 1;
        tile.x[last].pad(simd, particles % LANES, centre);
        tile.v[last].pad(simd, particles % LANES, 0.0);
    }
}

/// Whether every number is smaller in size than `limit`, and none is NaN.
#[inline(always)]
fn all_below<S: Simd>(simd: S, packs: &[Pack], limit: f64) -> bool {
    let mut below = fearless_simd::mask64x8::splat(simd, true);
    for pack in packs {
        below &= pack.get(simd).abs().simd_lt(limit);
    }
    below.all_true()
}
