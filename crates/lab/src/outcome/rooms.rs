//! Memory for the rows of every run. It is one allocation, because the system is slow to grant
//! thousands of small ones, and to take them back.

use std::sync::{Mutex, PoisonError};

/// A room for each run, which that run may take on any thread.
pub(super) struct Rooms<'a>(Vec<Mutex<&'a mut [f64]>>);

impl<'a> Rooms<'a> {
    /// Divides the `numbers` equally among the `runs`.
    pub fn new(numbers: &'a mut [f64], runs: usize) -> Self {
        let rooms = numbers.chunks_mut(numbers.len() / runs);
        Self(rooms.map(Mutex::new).collect())
    }

    pub fn take(&self, run: usize) -> &'a mut [f64] {
        std::mem::take(&mut self.0[run].lock().unwrap_or_else(PoisonError::into_inner))
    }
}
