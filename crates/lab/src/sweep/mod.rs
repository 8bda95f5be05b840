//! A grid of scenarios. A cell's results depend on its scenario alone, so neither the order of the work nor who does
//! it changes a number.

mod cell;
mod grid;
mod range;

pub use cell::Cell;
pub use grid::Grid;
pub use range::Range;
