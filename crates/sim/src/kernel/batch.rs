//! A pass for an objective that takes many points at once.

use super::pass::{observe, travel, weigh};
use super::{Job, Model, Rows};
use crate::Watch;
use crate::vector::{Row, Spare, TILE, pack_into};
use rayon::prelude::*;
use std::slice;

/// Fewer particles than this are not worth handing to another thread.
const LEAST_SHARE: usize = 1024;

/// The objective is asked for up to `most` points at a time, on this thread, and in the jobs'
/// order. Meanwhile other threads weigh the batch before, and move the one after.
pub(crate) fn pass_in_batches(model: &Model, jobs: &mut [Job<'_>], most: usize, watch: &Watch) {
    let job_size = model.chunk_size.min(model.settings.particles);
    let mut groups = jobs.chunks_mut((most / job_size).max(1));
    let mut before: Option<Batch<'_, '_>> = None;
    let mut next = groups.next().map(|jobs| Batch::moved(model, jobs));
    while let Some(mut batch) = next.take()
        && !watch.is_cancelled()
    {
        rayon::in_place_scope(|scope| {
            if before.is_some() || groups.len() > 0 {
                scope.spawn(|_| {
                    if let Some(batch) = before.take() {
                        batch.weigh(model);
                    }
                    next = groups.next().map(|jobs| Batch::moved(model, jobs));
                });
            }
            batch.evaluate(model, most, watch);
        });
        before = Some(batch);
    }
    if let Some(batch) = before {
        batch.weigh(model);
    }
}

struct Batch<'a, 'b> {
    jobs: &'a mut [Job<'b>],
    points: Vec<f64>,
    /// What a cancellation leaves unevaluated stays NaN.
    values: Vec<f64>,
}

impl<'a, 'b> Batch<'a, 'b> {
    fn moved(model: &Model, jobs: &'a mut [Job<'b>]) -> Self {
        let dim = model.settings.dim;
        let count: usize = jobs.iter().map(|job| job.chunk.particles).sum();
        let mut points = vec![0.0; count * dim];
        shares(jobs, &mut points, dim).for_each_init(Rows::default, |rows, share| {
            for (tile, points) in share.numbers.chunks_mut(TILE * dim).enumerate() {
                travel(model, slice::from_mut(share.job), tile, rows);
                share.job.chunk.view(model, tile).x.copy_points(points);
            }
        });
        Self {
            jobs,
            points,
            values: vec![f64::NAN; count],
        }
    }

    fn evaluate(&mut self, model: &Model, most: usize, watch: &Watch) {
        let pieces = self.points.chunks(most.saturating_mul(model.settings.dim));
        for (points, values) in pieces.zip(self.values.chunks_mut(most)) {
            if watch.is_cancelled() {
                return;
            }
            model.objective.values(points, values);
        }
    }

    fn weigh(mut self, model: &Model) {
        shares(self.jobs, &mut self.values, 1).for_each_init(Spare::default, |spare, share| {
            let mut rows = [Row::default()];
            for (tile, values) in share.numbers.chunks(TILE).enumerate() {
                pack_into(&mut rows[0], values.iter().copied());
                weigh(model, slice::from_mut(share.job), tile, &mut rows, spare);
            }
            observe(model, slice::from_mut(share.job), spare);
        });
    }
}

/// A job, with its part of a batch's points or values.
struct Share<'a, 'b> {
    job: &'a mut Job<'b>,
    numbers: &'a mut [f64],
}

/// Divides the `numbers`, of which a particle has `each`, among the `jobs`.
fn shares<'a, 'b>(
    jobs: &'a mut [Job<'b>],
    mut numbers: &'a mut [f64],
    each: usize,
) -> impl ParallelIterator<Item = Share<'a, 'b>> {
    let least_jobs = LEAST_SHARE / jobs[0].chunk.particles;
    let mut shares = Vec::with_capacity(jobs.len());
    for job in jobs {
        let (own, rest) = numbers.split_at_mut(job.chunk.particles * each);
        shares.push(Share { job, numbers: own });
        numbers = rest;
    }
    shares.into_par_iter().with_min_len(least_jobs)
}
