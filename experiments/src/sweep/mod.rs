//! `swarmlab sweep`: a grid of scenarios, resumable, on one machine or on MPI ranks.
//!
//! A cell's row depends on its scenario alone, so neither the order of the work nor who does it changes a byte.

mod cell;
#[cfg(feature = "mpi")]
mod cluster;
mod diagram;
mod folder;
mod grid;
mod queue;

use crate::error::Result;
use crate::output;
use folder::Folder;
use grid::Grid;
use queue::Queue;
use std::path::Path;

pub fn command(file: &Path, out: &Path) -> Result<()> {
    let grid = Grid::read(file).map_err(|error| error.within(file.display()))?;
    #[cfg(feature = "mpi")]
    if cluster::is_launched() {
        return cluster::run(&grid, out);
    }
    lead(&grid, out, |_| {})
}

/// Computes the missing cells on this process's threads, while `share` may hand some out, and writes the results.
fn lead(grid: &Grid, out: &Path, share: impl FnOnce(&Queue)) -> Result<()> {
    let table = out.join(folder::TABLE);
    let Some(folder) = Folder::open(grid, out)? else {
        return output::print(&format!("{} is already complete\n", table.display()));
    };
    let queue = Queue::new(folder);
    std::thread::scope(|scope| {
        for _ in 0..grid.cells_at_once() {
            scope.spawn(|| {
                while let Some(index) = queue.take() {
                    queue.hand_in(index, cell::row(grid, index));
                }
            });
        }
        share(&queue);
    });
    let folder = queue.finish()?;
    let csv = cell::header(grid)? + &folder.rows();
    let cells = cell::parse(&csv)?;
    let mut files = diagram::draw(grid, &cells).map_or(Ok(Vec::new()), |canvas| canvas.files("sweep"))?;
    files.push((folder::TABLE.into(), csv.into_bytes()));
    folder.complete(&files)?;
    if let Some(warning) = cells
        .iter()
        .filter_map(|cell| cell.proxy_least_ess)
        .reduce(f64::min)
        .and_then(crate::simulate::proxy_warning)
    {
        output::tell("warning", format!("in some cells {warning}"));
    }
    output::print(&format!("Wrote {} cells to {}\n", grid.cells(), table.display()))
}
