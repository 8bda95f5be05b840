//! The `swarmlab` command: figures, verdicts, analysis, simulations, sweeps and the report.
//!
//! The interface of this crate is its command line. For a library, use the crates `linalg`, `sim` and `lab`.

mod claims;
mod cli;
mod figures;
mod output;
mod progress;
mod report;
mod simulate;
mod statistics;
mod studies;
mod sweep;

#[doc(hidden)]
pub use cli::{figure_main, main};
