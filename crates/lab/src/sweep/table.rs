//! The text of `sweep.csv`.

use super::{Cell, Grid};
use crate::error::{Result, failed};
use crate::files;
use crate::text::significant;
use serde::Serialize;
use sim::Watch;

/// `records` as lines of CSV. Structs have a header before them.
pub(super) fn lines(records: impl IntoIterator<Item = impl Serialize>) -> Result<Vec<String>> {
    let text = String::from_utf8(files::csv(records)?).map_err(failed)?;
    Ok(text.lines().map(String::from).collect())
}

impl Grid {
    /// Does the task of this index, and gives one line of text. The first tasks are the cells, with
    /// their lines of `sweep.csv`. If the sweep [has series](Self::with_series), theirs follow.
    pub fn row(&self, index: usize, watch: &Watch) -> Result<String> {
        if index >= self.cells() {
            return self.series(index - self.cells(), watch);
        }
        let labels = self.labels(index);
        let results = lines([Cell::new(self, index, watch)?])?;
        Ok(format!("{},{}", lines([labels])?.concat(), results[1]))
    }

    /// The names of the axes, which head the first columns.
    pub(super) fn names(&self) -> Vec<&str> {
        self.ranges().iter().map(|range| &*range.name).collect()
    }

    /// The fields of the cell of this index in those columns.
    pub fn labels(&self, index: usize) -> Vec<String> {
        let swept = self.ranges().iter().zip(self.point(index));
        swept.map(|(range, value)| range.label(value)).collect()
    }
}

/// The names of the columns after the axes, as a line of CSV.
pub(super) fn result_columns(grid: &Grid) -> Result<String> {
    Ok(lines([Cell::blank(grid)])?.remove(0))
}

/// The whole table. Rows that an earlier version computed lack the last columns, which stay empty.
pub(super) fn text<'a>(grid: &Grid, rows: impl Iterator<Item = &'a String>) -> Result<String> {
    let axes = lines([grid.names()])?.concat();
    let mut text = format!("{axes},{}\n", result_columns(grid)?);
    let columns = fields(&text);
    for row in rows {
        let missing = columns.saturating_sub(fields(row));
        text.extend([row, &",".repeat(missing), "\n"]);
    }
    Ok(text)
}

/// A comma between quotes, as in a swept formula or point, separates none.
fn fields(line: &str) -> usize {
    let unquoted = line.split('"').step_by(2);
    1 + unquoted.flat_map(|part| part.matches(',')).count()
}

pub(super) fn parse(table: &str) -> Result<Vec<Cell>> {
    let mut reader = csv::Reader::from_reader(table.as_bytes());
    reader
        .deserialize()
        .map(|cell| cell.map_err(failed))
        .collect()
}

/// Whether each row is that of the grid's cell in its place. A spreadsheet may have sorted them.
pub(super) fn is_in_order(grid: &Grid, table: &str) -> bool {
    let mut reader = csv::Reader::from_reader(table.as_bytes());
    let mut rows = reader.records().flatten();
    (0..grid.cells()).all(|index| {
        let row = rows.next().unwrap_or_default();
        let mut pairs = grid.labels(index).into_iter().zip(&row);
        pairs.all(|(label, field)| is_same(&label, field))
    })
}

/// It may also have spelt a number in another way, with the 15 digits that it keeps.
fn is_same(label: &str, field: &str) -> bool {
    match (label.parse(), field.trim().parse()) {
        (Ok(ours), Ok(theirs)) => significant(ours, 15) == significant(theirs, 15),
        _ => label.trim().eq_ignore_ascii_case(field.trim()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_row_that_lacks_columns_is_filled_whatever_its_label() {
        let keys = crate::parse(b"dim = 2\n[sweep]\nlower = [[-3, 'none']]").unwrap();
        let grid = Grid::from_table(keys).unwrap();
        let row = grid.row(0, &Watch::default()).unwrap();
        let (earlier, _) = row.rsplit_once(',').unwrap();
        let table = text(&grid, [earlier.to_owned()].iter()).unwrap();
        assert!(table.ends_with(&format!("\n{earlier},\n")));
    }
}
