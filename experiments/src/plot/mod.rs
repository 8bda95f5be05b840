//! Drawing. A [`Canvas`] collects marks, a [`Panel`] places data on it, and `render` makes the files.

mod axis;
mod canvas;
mod field;
mod markup;
mod panel;
mod render;
pub mod theme;

pub use axis::Axis;
pub use canvas::{Align, Canvas, Point, Rect};
pub use field::Field;
pub use markup::{power_of_ten, scientific};
pub use panel::Panel;
pub use theme::Pen;
