//! The text of `sweep-series.csv`: the series of one cell after the other.

use super::Grid;
use super::table::lines;
use crate::error::{Error, Result};
use crate::outcome::Series;
use crate::statistics::defined;
use sim::Watch;

/// A panel can tell this many curves apart, and a page holds this many rows of panels.
const MOST_CURVES: usize = 8;
const MOST_ROWS: usize = 8;
/// A cell's series are one line of the journal, so this parts their rows. No label holds it.
const ROW_BREAK: &str = "\t";

impl Grid {
    /// The cells whose curves lie over each other: those of each problem or, if only the problem
    /// varies, all.
    pub fn overlays(&self) -> Vec<Vec<usize>> {
        let problems = self.by_problem();
        if problems.len() == self.cells() {
            vec![problems.concat()]
        } else {
            problems
        }
    }

    /// Refuses series that would fit neither one picture nor one table.
    pub(super) fn require_readable_series(&self) -> Result<()> {
        let overlays = self.overlays();
        let (rows, curves) = (overlays.len(), overlays[0].len());
        let problem = if curves > MOST_CURVES {
            format!(
                "would lay {curves} curves over each other, and at most {MOST_CURVES} can be read; \
                 sweep fewer values"
            )
        } else if rows > MOST_ROWS {
            format!("would draw {rows} problems, and a page holds {MOST_ROWS}; sweep fewer")
        } else if self.sets_any(&["radii"]) {
            "has a column for each radius; give radii once, above [sweep]".into()
        } else if self.names().contains(&"step") {
            "has a column step; give that axis another name".into()
        } else {
            return Ok(());
        };
        Err(Error::Input(format!("--series {problem}")))
    }

    /// Simulates the cell of this index, and gives the header and the rows of its series.
    pub(super) fn series(&self, index: usize, watch: &Watch) -> Result<String> {
        let series = match Series::of(&self.problem(&self.point(index))?, watch) {
            Err(Error::NoReference(_)) => return Ok(String::new()),
            series => series?,
        };
        let (names, columns): (Vec<_>, Vec<_>) = series.iter().flat_map(Series::columns).unzip();
        let labels = self.labels(index);
        let header = lines([(self.names(), "step", names)])?;
        let rows = (0..columns.first().map_or(0, |column| column.len())).map(|step| {
            let numbers: Vec<_> = columns.iter().map(|column| defined(column[step])).collect();
            (&labels, step, numbers)
        });
        Ok(header.concat() + ROW_BREAK + &lines(rows)?.join(ROW_BREAK))
    }
}

/// The whole table, from the [series](Grid::series) of each cell. One without results may be empty.
pub(super) fn text<'a>(grid: &Grid, cells: impl Iterator<Item = &'a String>) -> Result<String> {
    let mut text = String::new();
    for cell in cells {
        let has_header = !text.is_empty();
        let rows = cell.split_terminator(ROW_BREAK).skip(has_header.into());
        text.extend(rows.flat_map(|row| [row, "\n"]));
    }
    if text.is_empty() {
        text = lines([(grid.names(), "step")])?.concat() + "\n";
    }
    Ok(text)
}
