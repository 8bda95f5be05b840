//! One step of coupled chunks.

use crate::kernel::{Chunk, Job, Model, Scratch, pass, pass_blindly, pass_in_batches};
use crate::vector::{LANES, Pack, Row, TILE_PACKS, dispatch, lanes, square_gaps, without_padding};
use crate::{System, Watch};
use fearless_simd::prelude::*;
use std::slice;

/// Whether the particles follow an attractor that is given to them, and keep no bests.
pub(super) fn is_led(model: &Model) -> bool {
    matches!(
        model.settings.system,
        System::Linearized | System::MeanField { .. }
    )
}

/// Whether a step draws one normal for each coordinate, and no other random number.
fn is_plain(model: &Model) -> bool {
    let settings = &model.settings;
    settings.personal_bests.is_none() && !matches!(settings.system, System::Classical { .. })
}

/// Moves a chunk of each swarm, and renews the `gaps` between the first and the others. A chunk that
/// would draw the first one's normals is given them.
pub(super) fn step(
    models: &[&Model],
    jobs: &mut [Job<'_>],
    gaps: &mut [Gaps],
    scratch: &mut Scratch,
) {
    let (first, others) = jobs.split_at_mut(1);
    let first = &mut first[0];
    let stream = first.chunk.stream.clone();
    let may_share = first.attractor.is_some() && is_plain(models[0]);
    scratch.rows.tape.record();
    advance(models[0], first, scratch);
    for ((model, job), gaps) in models[1..].iter().zip(others).zip(gaps) {
        if may_share && is_plain(model) && job.chunk.stream == stream {
            scratch.rows.tape.play();
            job.chunk.stream = first.chunk.stream.clone();
        } else {
            scratch.rows.tape.stop();
        }
        advance(model, job, scratch);
        let left = (models[0], &*first.chunk);
        let right = (*model, &*job.chunk);
        dispatch!(model.level, simd => gaps.renew(simd, left, right));
    }
}

/// The same for whole swarms, whose `jobs` come one swarm after another. An objective that takes
/// batches gets them as in a plain run.
pub(super) fn step_in_batches(
    models: &[&Model],
    jobs: &mut [Job<'_>],
    gaps: &mut [Vec<Gaps>],
    watch: &Watch,
    scratch: &mut Scratch,
) {
    let chunks = gaps.len();
    for (model, jobs) in models.iter().zip(jobs.chunks_mut(chunks)) {
        match model.batch_size {
            Some(most) if !is_led(model) => pass_in_batches(model, jobs, most, watch),
            _ => jobs.iter_mut().for_each(|job| advance(model, job, scratch)),
        }
    }
    // A cancelled pass leaves chunks out.
    if watch.is_cancelled() {
        return;
    }
    for (chunk, gaps) in gaps.iter_mut().enumerate() {
        let side = |swarm: usize| (models[swarm], &*jobs[swarm * chunks + chunk].chunk);
        for (other, gaps) in gaps.iter_mut().enumerate() {
            dispatch!(models[0].level, simd => gaps.renew(simd, side(0), side(other + 1)));
        }
    }
}

/// Takes a chunk through as much of a step as its next step needs.
fn advance(model: &Model, job: &mut Job<'_>, scratch: &mut Scratch) {
    let jobs = slice::from_mut(job);
    if is_led(model) {
        pass_blindly(model, jobs, scratch);
    } else {
        pass(model, jobs, scratch);
    }
}

/// How far the particles of a chunk are from their partners.
#[derive(Clone)]
pub(super) struct Gaps {
    particles: usize,
    /// It gives a velocity the unit in which it counts.
    velocity_factor: f64,
    /// For each particle, the largest |X − X̄| + |V − V̄| so far.
    suprema: Vec<Pack>,
    /// Σ|X − X̄|² at the last step.
    squares: f64,
}

impl Gaps {
    pub fn new(particles: usize, velocity_factor: f64) -> Self {
        Self {
            particles,
            velocity_factor,
            suprema: vec![Pack::default(); particles.div_ceil(LANES)],
            squares: 0.0,
        }
    }

    pub fn add_suprema(sum: f64, gaps: &Self) -> f64 {
        let suprema = lanes(&gaps.suprema).take(gaps.particles);
        suprema.fold(sum, |sum, supremum| sum + supremum)
    }

    pub fn add_squares(sum: f64, gaps: &Self) -> f64 {
        sum + gaps.squares
    }

    #[inline(always)]
    fn renew<S: Simd>(
        &mut self,
        simd: S,
        (left_model, left): (&Model, &Chunk),
        (right_model, right): (&Model, &Chunk),
    ) {
        let mut sum = Pack::default();
        let mut x_squares = Row::default();
        let mut v_squares = Row::default();
        for (tile, suprema) in self.suprema.chunks_mut(TILE_PACKS).enumerate() {
            let left = left.view(left_model, tile);
            let right = right.view(right_model, tile);
            let width = suprema.len();
            square_gaps(simd, left.x.packs, right.x.packs, &mut x_squares[..width]);
            square_gaps(simd, left.v.packs, right.v.packs, &mut v_squares[..width]);
            for (j, supremum) in suprema.iter_mut().enumerate() {
                let particles = left.x.particles - j * LANES;
                let x_gap = without_padding(x_squares[j].get(simd).sqrt(), particles);
                let v_gap = v_squares[j].get(simd).sqrt() * self.velocity_factor;
                supremum.set(supremum.get(simd).max(x_gap + v_gap));
                sum.add(x_gap * x_gap);
            }
        }
        self.squares = sum.sum();
    }
}
