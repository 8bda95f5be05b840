//! The normals of one chunk's step, kept for a coupled chunk that would draw the same ones.

use crate::stream::Stream;
use crate::vector::{Pack, Row};
use fearless_simd::prelude::*;

/// Stands between the update rule and its random stream.
#[derive(Default)]
pub(crate) struct Tape {
    mode: Mode,
    packs: Vec<Pack>,
}

#[derive(Default)]
enum Mode {
    #[default]
    Off,
    Recording,
    /// It has reached this pack.
    Playing(usize),
}

impl Tape {
    /// Forgets what it holds, and keeps the normals that are drawn from now on.
    pub fn record(&mut self) {
        self.packs.clear();
        self.mode = Mode::Recording;
    }

    /// Gives those normals again, and leaves the stream alone.
    pub fn play(&mut self) {
        self.mode = Mode::Playing(0);
    }

    pub fn stop(&mut self) {
        self.mode = Mode::Off;
    }

    /// Fills the first `count` packs of `row`.
    #[inline(always)]
    pub(super) fn normals<S: Simd>(
        &mut self,
        simd: S,
        stream: &mut Stream,
        row: &mut Row,
        count: usize,
    ) {
        if let Mode::Playing(place) = &mut self.mode {
            row[..count].copy_from_slice(&self.packs[*place..][..count]);
            *place += count;
            return;
        }
        stream.normals(simd, row, count);
        if matches!(self.mode, Mode::Recording) {
            self.packs.extend_from_slice(&row[..count]);
        }
    }
}
