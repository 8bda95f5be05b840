//! A page of marks, measured from its top left corner.

use super::markup;
use super::theme::{BLACK, Colour, PAGE, Pen, Shape, Stroke};
use std::f64::consts::TAU;

/// (x, y): on the page, in a panel's data, or as shares of a rectangle.
pub type Point = (f64, f64);

/// A rectangle on the page.
#[derive(Debug, Clone, Copy)]
pub struct Rect {
    /// Its distance from the left of the page.
    pub left: f64,
    /// Its distance from the top of the page.
    pub top: f64,
    /// Its width.
    pub width: f64,
    /// Its height.
    pub height: f64,
}

impl Rect {
    /// From its top left corner and its size.
    pub const fn new(left: f64, top: f64, width: f64, height: f64) -> Self {
        Self {
            left,
            top,
            width,
            height,
        }
    }

    /// The point at these shares of the width and the height, from the bottom left corner.
    pub fn at(&self, (across, up): Point) -> Point {
        (
            self.left + across * self.width,
            self.top + (1.0 - up) * self.height,
        )
    }

    /// The corners, with the first side once more so that every corner of a line is joined.
    pub fn outline(&self) -> Vec<Point> {
        let corners = [(0.0, 0.0), (1.0, 0.0), (1.0, 1.0), (0.0, 1.0)];
        corners
            .iter()
            .chain(&corners[..2])
            .map(|&corner| self.at(corner))
            .collect()
    }
}

/// Which part of a text lies on its point.
#[derive(Debug, Clone, Copy)]
pub enum Align {
    /// Its beginning.
    Left,
    /// Its middle.
    Centre,
    /// Its end.
    Right,
    /// Its middle, and it is turned to read upward.
    Upright,
}

pub(super) enum Mark {
    Line {
        points: Vec<Point>,
        pen: Pen,
    },
    Area {
        points: Vec<Point>,
        colour: Colour,
        opacity: f64,
    },
    Text(Text),
    Image(Image),
}

pub(super) struct Text {
    pub at: Point,
    pub label: String,
    pub size: f64,
    pub align: Align,
    pub colour: Colour,
}

pub(super) struct Image {
    pub rect: Rect,
    pub columns: usize,
    /// Row by row from the top.
    pub colours: Vec<[u8; 3]>,
}

impl Text {
    /// The room that it takes on the page.
    fn extent(&self) -> Rect {
        let (x, y) = self.at;
        let length = self.size * markup::width(&self.label);
        let line = 1.4 * self.size;
        match self.align {
            Align::Left => Rect::new(x, y - line / 2.0, length, line),
            Align::Centre => Rect::new(x - length / 2.0, y - line / 2.0, length, line),
            Align::Right => Rect::new(x - length, y - line / 2.0, length, line),
            Align::Upright => Rect::new(x - line / 2.0, y - length / 2.0, line, length),
        }
    }
}

/// A figure as wide as a page.
pub struct Canvas {
    /// Its height. A legend of several rows adds to it.
    pub height: f64,
    pub(super) marks: Vec<Mark>,
}

impl Canvas {
    /// An empty figure of this height.
    pub fn new(height: f64) -> Self {
        Self {
            height,
            marks: Vec::new(),
        }
    }

    /// The page, grown wherever a label would be cut off.
    pub(super) fn page(&self) -> Rect {
        let mut left = 0f64;
        let mut top = 0f64;
        let mut right = PAGE;
        let mut bottom = self.height;
        for mark in &self.marks {
            if let Mark::Text(text) = mark {
                let extent = text.extent();
                left = left.min((extent.left - 1.0).floor());
                top = top.min(extent.top.floor());
                right = right.max((extent.left + extent.width + 1.0).ceil());
                bottom = bottom.max((extent.top + extent.height).ceil());
            }
        }
        Rect::new(left, top, right - left, bottom - top)
    }

    /// A line through `points`, or a marker on each.
    pub fn draw(&mut self, points: Vec<Point>, pen: Pen) {
        if let Stroke::Marker(shape) = pen.stroke {
            for centre in points {
                let outline = marker(centre, shape, pen.width);
                self.fill(outline.clone(), pen.colour, 1.0);
                if shape == Shape::Star {
                    let edge = [&outline[..], &outline[..2]].concat();
                    self.draw(edge, Pen::solid(BLACK).width(0.6));
                }
            }
        } else {
            self.marks.push(Mark::Line { points, pen });
        }
    }

    /// A filled polygon.
    pub fn fill(&mut self, points: Vec<Point>, colour: Colour, opacity: f64) {
        self.marks.push(Mark::Area {
            points,
            colour,
            opacity,
        });
    }

    /// One line of text. `at` is the middle of its height.
    pub fn text(&mut self, at: Point, label: &str, size: f64, align: Align, colour: Colour) {
        self.marks.push(Mark::Text(Text {
            at,
            label: label.into(),
            size,
            align,
            colour,
        }));
    }
}

/// The outline of a marker. One with little area is larger, to look as heavy.
fn marker((x, y): Point, shape: Shape, size: f64) -> Vec<Point> {
    // Angles are in turns from the top, and radii in sizes.
    let corners: Vec<(f64, f64)> = match shape {
        Shape::Polygon(corners) => {
            let radius = 1.0 + 3.5 / (corners * corners) as f64;
            let corner = |corner: usize| (corner as f64 / corners as f64, radius);
            (0..corners).map(corner).collect()
        }
        Shape::Star => (0..10)
            .map(|corner| (corner as f64 / 10.0, [1.7, 0.7][corner % 2]))
            .collect(),
        Shape::Cross => (0..4)
            .map(|arm| f64::from(arm) / 4.0)
            .flat_map(|turn| [(turn, 0.3), (turn + 0.1, 1.35), (turn + 0.15, 1.35)])
            .collect(),
    };
    let place = |(turns, radius): (f64, f64)| {
        let (sin, cos) = libm::sincos(TAU * turns);
        (x + size * radius * sin, y - size * radius * cos)
    };
    corners.into_iter().map(place).collect()
}
