//! Shares a sweep among MPI ranks. Rank 0 alone touches the folder, and hands out cells while it computes its own.

use super::{Grid, Queue, cell, lead};
use crate::error::{Error, Result, failed};
use mpi::topology::SimpleCommunicator;
use mpi::traits::{Communicator, Destination, Source};
use std::path::Path;
use std::time::Duration;

/// The tags of a worker's messages: it has nothing yet, a row, or an error's text.
const READY: i32 = 0;
const ROW: i32 = 1;
const FAULT: i32 = 2;
/// The answer that sends a worker home.
const NO_MORE: u64 = u64::MAX;

/// Whether `mpirun` or `srun` started this process. Otherwise MPI is left alone.
pub fn is_launched() -> bool {
    ["OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "PMIX_RANK"].iter().any(|name| std::env::var_os(name).is_some())
}

pub fn run(grid: &Grid, out: &Path) -> Result<()> {
    let (universe, _) = mpi::initialize_with_threading(mpi::Threading::Funneled)
        .ok_or_else(|| failed("MPI could not be started"))?;
    let world = universe.world();
    if world.rank() > 0 {
        work(grid, &world);
        return Ok(());
    }
    let mut served = false;
    let result = lead(grid, out, |queue| {
        serve(&world, Some(queue));
        served = true;
    });
    if !served {
        serve(&world, None);
    }
    result
}

fn work(grid: &Grid, world: &SimpleCommunicator) {
    let (leader, mut tag, mut text) = (world.process_at_rank(0), READY, String::new());
    loop {
        leader.send_with_tag(text.as_bytes(), tag);
        (tag, text) = match leader.receive::<u64>().0 {
            NO_MORE => return,
            index => cell::row(grid, index as usize)
                .map_or_else(|error| (FAULT, error.to_string()), |row| (ROW, row)),
        };
    }
}

/// Answers each worker until all have gone home. It sleeps between looks, because a blocking receive would spin.
fn serve(world: &SimpleCommunicator, queue: Option<&Queue>) {
    let mut given: Vec<Option<usize>> = vec![None; world.size() as usize];
    let mut workers = world.size() - 1;
    while workers > 0 {
        let Some((message, status)) = world.any_process().immediate_matched_probe() else {
            std::thread::sleep(Duration::from_micros(500));
            continue;
        };
        let text = String::from_utf8_lossy(
            &mpi::point_to_point::MatchedReceiveVec::matched_receive_vec::<u8>((message, status)).0,
        )
        .into_owned();
        let cell = &mut given[status.source_rank() as usize];
        if let Some((queue, index)) = queue.zip(*cell) {
            queue.hand_in(index, if status.tag() == ROW { Ok(text) } else { Err(Error::Failed(text)) });
        }
        *cell = queue.and_then(Queue::take);
        workers -= i32::from(cell.is_none());
        world.process_at_rank(status.source_rank()).send(&cell.map_or(NO_MORE, |index| index as u64));
    }
}
