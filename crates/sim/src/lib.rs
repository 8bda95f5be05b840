//! A vectorised, reproducible simulator for the particle swarms of *Long-time Stability and
//! Convergence of Particle Swarm Optimization* (Borghi, Huang, Kim). It writes no files and draws no plots.
//!
//! A [`Simulation`] joins [`Settings`] to an [`Objective`]. Each of its runs is a [`Swarm`], which
//! an observer sees once per step. A seed gives the same bits on any number of threads and with any
//! instruction set.
//!
//! ```
//! use sim::{Objective, Settings, Simulation, Swarm};
//!
//! struct Valley;
//!
//! impl Objective for Valley {
//!     fn value(&self, x: &[f64]) -> f64 {
//!         (x[0] - 1.0).powi(2) + x[1].abs()
//!     }
//! }
//!
//! let simulation = Simulation::new(Settings { dim: 2, ..Settings::default() }, Valley)?;
//! let observer = |sizes: &mut Vec<f64>, swarm: &Swarm| sizes.push(swarm.effective_sample_size());
//! for (run, sizes) in simulation.ensemble(8, observer) {
//!     assert!(run.value < 0.1);
//!     assert_eq!(sizes.len(), 101);
//! }
//! # Ok::<(), sim::Error>(())
//! ```

mod bottom;
mod cohort;
mod cost;
mod coupling;
mod density;
mod error;
mod estimate;
mod growth;
mod kernel;
mod objective;
mod proxy;
mod ram;
mod run;
mod settings;
mod simulation;
mod stream;
mod swarm;
mod validation;
mod variants;
mod vector;
mod watch;

pub use bottom::Bottom;
pub use coupling::{coupling_distance, coupling_path};
pub use density::{Law, LawError, LawStep, Obstacle, PhaseSpace, Profile, Shortfall};
pub use error::Error;
pub use estimate::Estimate;
pub use growth::Growth;
pub use kernel::{Consensus, consensus_point};
pub use linalg::NoiseKind;
pub use objective::{
    Benchmark, Builtin, Enclosure, Formula, Interval, Objective, Rule, Shortened, Terms,
};
pub use proxy::ProxyPath;
pub use ram::{memory_limit, require_memory};
pub use run::{Run, Stop};
pub use settings::{Settings, System};
pub use simulation::Simulation;
pub use stream::draw_normals;
pub use swarm::Swarm;
pub use variants::{Boundary, Bounds, Marginal, Memory, Start};
pub use watch::Watch;
