//! A sum over the particles that is taken only at the steps at which an observer asks for it.
//!
//! Who has just asked will most likely ask again. So the next pass takes the sum at once, on all
//! threads and while the particles are in cache. The result is the same either way.

use crate::kernel::{Chunk, Model, Sum};
use crate::vector::{Spare, dispatch};
use rayon::prelude::*;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

#[derive(Default)]
pub(super) struct OnDemand<T> {
    /// A pass leaves each chunk's part here, and the first then becomes the whole.
    parts: Vec<T>,
    is_from_pass: bool,
    afterwards: OnceLock<T>,
    was_asked: AtomicBool,
}

impl<T: Sum> OnDemand<T> {
    /// The parts for the next pass to take: one for each of the `chunks` if the sum has been asked
    /// for at this step, and else none.
    #[inline]
    pub fn wanted(&mut self, chunks: usize) -> &mut [T] {
        if !*self.was_asked.get_mut() {
            return &mut [];
        }
        if self.parts.is_empty() {
            self.parts = vec![T::default(); chunks];
        }
        &mut self.parts
    }

    /// Moves on to the step that a pass has just made.
    #[inline]
    pub fn renew(&mut self) {
        self.is_from_pass = std::mem::take(self.was_asked.get_mut());
        if self.is_from_pass {
            join(&mut self.parts);
        }
        if self.afterwards.get().is_some() {
            self.afterwards.take();
        }
    }

    /// With `shared`, the chunks are spread over the threads.
    #[inline]
    pub fn get(&self, chunks: &[Chunk], model: &Model, shared: bool) -> &T {
        self.was_asked.store(true, Relaxed);
        if self.is_from_pass {
            return &self.parts[0];
        }
        self.afterwards
            .get_or_init(|| sum_of(chunks, model, shared))
    }
}

fn sum_of<T: Sum>(chunks: &[Chunk], model: &Model, shared: bool) -> T {
    let part = |chunk| {
        let mut part = T::default();
        dispatch!(model.level, simd => part.take(simd, chunk, model, &mut Spare::default()));
        part
    };
    let mut parts: Vec<T> = if shared {
        chunks.par_iter().map(part).collect()
    } else {
        chunks.iter().map(part).collect()
    };
    join(&mut parts);
    parts.swap_remove(0)
}

/// Adds the `parts` to the first in their order, whichever threads took them.
#[inline]
fn join<T: Sum>(parts: &mut [T]) {
    if let [whole, others @ ..] = parts {
        for part in others {
            whole.join(part);
        }
    }
}
