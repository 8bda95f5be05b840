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

use crate::error::{Error, Result};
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
    let Some(folder) = Folder::open(grid, out)? else {
        return revisit(grid, out);
    };
    grid.base.warn_of_idle_keys(&Vec::from_iter(grid.ranges.iter().map(|range| range.key.name)));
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
    let mut files = diagram_files(grid, &cells)?;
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
    if cells.iter().any(|cell| cell.no_usable_value > 0) {
        output::tell(
            "warning",
            "some runs stopped with the objective NaN or +inf at every particle; see no_usable_value",
        );
    }
    output::print(&format!("Wrote {} (cells: {})\n", out.join(folder::TABLE).display(), grid.cells()))
}

/// Checks a complete sweep's table, and draws again any picture that is missing.
fn revisit(grid: &Grid, out: &Path) -> Result<()> {
    let table = out.join(folder::TABLE);
    let stored = std::fs::read_to_string(&table).ok().and_then(|csv| cell::parse(&csv).ok());
    let Some(cells) = stored.filter(|cells| cells.len() == grid.cells()) else {
        return Err(Error::Failed(format!(
            "{} has been changed; move it away to compute it again",
            table.display()
        )));
    };
    let is_missing = |name: &str| !out.join(name).exists();
    if folder::PICTURES.into_iter().any(is_missing) {
        let mut files = diagram_files(grid, &cells)?;
        files.retain(|(name, _)| is_missing(name));
        output::write_files(out, &files)?;
    }
    output::print(&format!("{} is already complete\n", table.display()))
}

fn diagram_files(grid: &Grid, cells: &[cell::Cell]) -> Result<Vec<output::NamedFile>> {
    diagram::draw(grid, cells).map_or(Ok(Vec::new()), |canvas| canvas.files("sweep"))
}
