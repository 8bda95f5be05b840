//! The `swarmlab` command: figures, verdicts, analysis, simulations, sweeps and the report.
//!
//! The interface of this crate is its command line. For a library, use the crates `linalg` and `sim`.

mod analyze;
mod claims;
mod cli;
mod error;
mod figures;
mod output;
mod plot;
mod report;
mod scenario;
mod simulate;
mod statistics;
mod studies;
mod sweep;
mod words;

#[doc(hidden)]
pub use cli::{figure_main, main};
