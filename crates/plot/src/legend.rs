//! Legends: each entry is a sample of a pen, and its label.

use super::theme::{BLACK, GREY, PAGE, Pen, SMALL, Stroke};
use super::{Align, Canvas, Point, markup};

/// The length of the sample of a line.
const SAMPLE: f64 = 24.0;
/// The label begins this far from the start of the entry.
const INDENT: f64 = 29.0;
/// The space between two entries of a row.
const GAP: f64 = 17.0;
const ROW_HEIGHT: f64 = 16.0;

/// With the gap after it.
fn entry_width(label: &str) -> f64 {
    INDENT + GAP + SMALL * markup::width(label)
}

impl Canvas {
    /// A legend in centred rows from the height `y` down. Outside the panels, it covers no data.
    pub fn legend(&mut self, y: f64, entries: &[(Pen, impl AsRef<str>)]) {
        let widths: Vec<f64> = entries
            .iter()
            .map(|(_, label)| entry_width(label.as_ref()))
            .collect();
        let width_of_first = |count: usize| widths[..count].iter().sum::<f64>();
        let mut count = entries.len().min(1);
        while count < entries.len() && width_of_first(count + 1) <= PAGE {
            count += 1;
        }
        let mut x = (PAGE + GAP + 1.0 - width_of_first(count)) / 2.0;
        for ((pen, label), width) in entries.iter().zip(&widths[..count]) {
            self.legend_entry((x, y), *pen, label.as_ref());
            x += width;
        }
        if count < entries.len() {
            self.height = self.height.max(y + 2.0 * ROW_HEIGHT);
            self.legend(y + ROW_HEIGHT, &entries[count..]);
        }
    }

    /// A legend in aligned columns, for many entries of one kind, from the height `y` down.
    pub fn legend_table(&mut self, y: f64, entries: &[(Pen, impl AsRef<str>)]) {
        let widths = entries.iter().map(|(_, label)| entry_width(label.as_ref()));
        let width = widths.fold(0.0, f64::max);
        let rows = entries
            .len()
            .div_ceil(((PAGE / width) as usize).max(1))
            .max(1);
        let columns = entries.chunks(rows);
        let left = (PAGE + GAP - width * columns.len() as f64) / 2.0;
        for (place, column) in columns.enumerate() {
            self.legend_column((left + width * place as f64, y), column);
        }
        self.height = self.height.max(y + ROW_HEIGHT * rows as f64);
    }

    /// One more line of text at the foot of the figure, which grows for it.
    pub fn footnote(&mut self, text: &str) {
        let middle = (PAGE / 2.0, self.height + 2.0);
        self.text(middle, text, SMALL, Align::Centre, GREY);
        self.height += ROW_HEIGHT;
    }

    /// A legend in one column, from its top left corner.
    pub fn legend_column(&mut self, (x, y): Point, entries: &[(Pen, impl AsRef<str>)]) {
        for (row, (pen, label)) in entries.iter().enumerate() {
            self.legend_entry((x, y + ROW_HEIGHT * row as f64), *pen, label.as_ref());
        }
    }

    fn legend_entry(&mut self, (x, y): Point, pen: Pen, label: &str) {
        let sample = match pen.stroke {
            Stroke::Marker(_) => vec![(x + SAMPLE / 2.0, y)],
            Stroke::Solid | Stroke::Dashed { .. } => vec![(x, y), (x + SAMPLE, y)],
        };
        self.draw(sample, pen);
        self.text((x + INDENT, y), label, SMALL, Align::Left, BLACK);
    }
}
