//! One pass over the particles, in three stages: they travel, are evaluated, and are weighed.
//!
//! A swarm is cut into *chunks*, the units of parallel work, each with its own random stream. A
//! chunk is cut into *tiles* of 128 particles, stored coordinate by coordinate. A tile stays in
//! cache through all three stages, so a step goes through memory once. The cuts depend on N and d
//! alone, never on the threads.
//!
//! Coupled swarms move chunk by chunk together, and draw the normals that they share only once, onto
//! a [`tape`]. Small swarms, and those of an objective that wants batches, advance in
//! [cohorts](crate::cohort) of several runs. Neither changes a number.

mod batch;
mod best;
mod bounds;
mod chunk;
mod classical;
mod consensus;
mod model;
mod pass;
mod personal_bests;
mod start;
mod tally;
mod tape;
mod update;
mod written;

use crate::vector::{Row, Spare};
pub(crate) use batch::pass_in_batches;
pub(crate) use best::Best;
pub(crate) use chunk::{Chunk, Tile, View};
pub use consensus::{Consensus, consensus_point};
pub(crate) use model::{Model, chunk_size};
pub(crate) use pass::{Job, Situation, pass, pass_blindly, travel};
pub(crate) use tally::{Scatter, Sum, Tally};

/// Room for what a pass computes along the way.
#[derive(Default)]
pub(crate) struct Scratch {
    pub rows: Rows,
    /// The objective's values, for a tile of each job.
    values: Vec<Row>,
    spare: Spare,
}

/// Rows with one number for each particle of a tile.
#[derive(Default)]
pub(crate) struct Rows {
    pub tape: tape::Tape,
    random: Row,
    second_random: Row,
    /// The factors on the normals, where all coordinates share them.
    amplitudes: Row,
    /// The distances from the personal bests.
    own_distances: Row,
    /// What the personal bests add to the velocities.
    recall: Row,
}
