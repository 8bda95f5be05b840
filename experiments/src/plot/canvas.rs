//! A page of marks, measured from its top left corner.

use super::markup;
use super::theme::{BLACK, Colour, PAGE, Pen, SMALL, Stroke};
use serde::Serialize;
use std::f64::consts::TAU;

pub type Point = (f64, f64);

#[derive(Debug, Clone, Copy, Serialize)]
pub struct Rect {
    pub left: f64,
    pub top: f64,
    pub width: f64,
    pub height: f64,
}

impl Rect {
    pub const fn new(left: f64, top: f64, width: f64, height: f64) -> Self {
        Self { left, top, width, height }
    }

    /// The point at these shares of the width and the height, from the bottom left corner.
    pub fn at(&self, (across, up): Point) -> Point {
        (self.left + across * self.width, self.top + (1.0 - up) * self.height)
    }

    /// The corners, with the first side once more so that every corner of a line is joined.
    pub fn outline(&self) -> Vec<Point> {
        [(0.0, 0.0), (1.0, 0.0), (1.0, 1.0), (0.0, 1.0), (0.0, 0.0), (1.0, 0.0)]
            .map(|corner| self.at(corner))
            .into()
    }
}

#[derive(Debug, Clone, Copy)]
pub enum Align {
    Left,
    Centre,
    Right,
    /// Centred, and turned to read upward.
    Upright,
}

pub(super) enum Mark {
    Line { points: Vec<Point>, pen: Pen },
    Area { points: Vec<Point>, colour: Colour, opacity: f64 },
    Text { at: Point, label: String, size: f64, align: Align, colour: Colour },
}

/// A figure as wide as a page.
pub struct Canvas {
    pub height: f64,
    pub(super) marks: Vec<Mark>,
}

impl Canvas {
    pub fn new(height: f64) -> Self {
        Self { height, marks: Vec::new() }
    }

    /// A line through `points`, or a marker on each.
    pub fn draw(&mut self, points: Vec<Point>, pen: Pen) {
        let Stroke::Marker(corners) = pen.stroke else { return self.marks.push(Mark::Line { points, pen }) };
        let radius = pen.width * (1.0 + 3.5 / (corners * corners) as f64);
        for (x, y) in points {
            let corner = |k: usize| (TAU * k as f64 / corners as f64).sin_cos();
            self.fill(
                (0..corners).map(corner).map(|(sin, cos)| (x + radius * sin, y - radius * cos)).collect(),
                pen.colour,
                1.0,
            );
        }
    }

    pub fn fill(&mut self, points: Vec<Point>, colour: Colour, opacity: f64) {
        self.marks.push(Mark::Area { points, colour, opacity });
    }

    /// `label` may hold [`markup`]. `at` is the middle of its height.
    pub fn text(&mut self, at: Point, label: &str, size: f64, align: Align, colour: Colour) {
        self.marks.push(Mark::Text { at, label: label.into(), size, align, colour });
    }

    /// A legend in one centred row at the height `y`. Outside the panels, it never covers data.
    pub fn legend(&mut self, y: f64, entries: &[(Pen, &str)]) {
        let width = |entry: &(Pen, &str)| 46.0 + SMALL * markup::width(entry.1);
        let mut x = (PAGE + 18.0 - entries.iter().map(width).sum::<f64>()) / 2.0;
        for entry in entries {
            self.legend_entry((x, y), entry.0, entry.1);
            x += width(entry);
        }
    }

    /// A legend in one column, from its top left corner.
    pub fn legend_column(&mut self, (x, y): Point, entries: &[(Pen, impl AsRef<str>)]) {
        for (row, (pen, label)) in entries.iter().enumerate() {
            self.legend_entry((x, y + 16.0 * row as f64), *pen, label.as_ref());
        }
    }

    fn legend_entry(&mut self, (x, y): Point, pen: Pen, label: &str) {
        let is_marker = matches!(pen.stroke, Stroke::Marker(_));
        self.draw(if is_marker { vec![(x + 12.0, y)] } else { vec![(x, y), (x + 24.0, y)] }, pen);
        self.text((x + 29.0, y), label, SMALL, Align::Left, BLACK);
    }
}
