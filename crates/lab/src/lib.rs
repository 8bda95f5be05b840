//! A user's problem: a [`Scenario`], its [`Analysis`], the [`Outcome`] of its runs, and a [`Grid`] of scenarios.
//!
//! Results and warnings are returned as values: nothing here prints, plots or writes a file. The command line and the
//! Python module are two fronts on this crate, and share its one table of [`KEYS`].
//!
//! ```
//! use lab::{Keep, Outcome, Scenario};
//!
//! let scenario = Scenario::from_tables(&[lab::parse(b"objective = 'sphere'\ndim = 15\nsteps = 1000")?])?;
//! let outcome = Outcome::new(&scenario, Keep::Summary, &sim::Watch::default())?;
//! assert_eq!(outcome.exploded(), 1);
//! assert!(outcome.warnings()[0].contains("exploded"));
//! # Ok::<(), lab::Error>(())
//! ```

mod analysis;
mod document;
mod error;
mod outcome;
mod scenario;
#[doc(hidden)]
pub mod statistics;
mod sweep;
#[doc(hidden)]
pub mod words;

pub use analysis::{Analysis, Edge, Effort, Regime, Window};
pub use document::{FORMAT, VERSION, document};
pub use error::{Error, Result};
pub use outcome::{Band, Fate, Keep, Outcome, Series};
pub use scenario::{KEYS, Key, Scenario, parse, read};
pub use sweep::{Cell, Grid, Range};
pub use toml::{Table, Value};
#[doc(hidden)]
pub use {error::failed, scenario::noise_name, scenario::read_bytes};
