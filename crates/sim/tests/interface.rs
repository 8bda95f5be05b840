//! Every item of the released interface, with its type. A break fails to compile, so there is
//! nothing to run.

use linalg::{Dynamics, Moments, Noise};
use sim::*;
use std::fmt::Debug;
use std::sync::Arc;

type Distances = Made<Result<Vec<f64>, Stop>>;
type Path = Made<Result<Vec<f64>, Stop>>;
type Pair = (f64, f64);
type Counts = (u64, u64);
type Made<T> = Result<T, Error>;
type Side<'a> = (&'a Simulation, usize);
type Distance = Made<Result<f64, Stop>>;
type Model = Made<(Dynamics, Noise)>;
type Point = Option<Vec<f64>>;
type Observer = fn(&Swarm<'_>);
type Part<'a> = Option<&'a [f64]>;

const fn shared<T: Send + Sync + Unpin>() {}
const fn data<T: Clone + Debug + PartialEq + Send + Sync>() {}
const fn copied<T: Copy>() {}
const fn comparable<T: Eq>() {}
const fn error<T: std::error::Error>() {}

/// Each function on the right must fit the type on the left.
macro_rules! typed {
    ($($kind:ty: $($function:expr),+;)+) => { $($(const _: $kind = $function;)+)+ };
}

const _: () = data::<(
    Benchmark,
    Builtin,
    Consensus,
    Error,
    NoiseKind,
    ProxyPath,
    Run,
    Settings,
    Stop,
    System,
)>();
const _: () = data::<(Bounds, Estimate, Growth, Memory, Start)>();
const _: () = shared::<(Formula, Simulation, Swarm<'_>, Watch)>();
const _: () = comparable::<(Benchmark, Growth, Stop)>();
const _: () = error::<Error>();
const _: () = error::<Stop>();
const _: () = copied::<(Benchmark, Estimate, Growth, Memory, Stop, System)>();
const _: &[(&str, Benchmark)] = Benchmark::NAMED;

struct Own;

impl Objective for Own {
    fn value(&self, x: &[f64]) -> f64 {
        x[0]
    }

    fn minimizer(&self) -> Option<&[f64]> {
        None
    }

    fn dim(&self) -> Option<usize> {
        None
    }

    fn values(&self, _points: &[f64], _values: &mut [f64]) {}

    fn batch_size(&self) -> Option<usize> {
        None
    }
}

// The settings.
typed! {
    fn(usize, f64, Vec<f64>) -> Settings: |n, x, list| Settings {
        system: System::Particle, dim: n, particles: n, steps: n, seed: 0u64,
        gamma: x, lambda: x, sigma: x, sigma0: x, alpha: x, dt: x, noise: NoiseKind::Isotropic,
        init_mean: list.clone(), init_std: x, init_velocity_std: x, radii: list,
        start: Start::Gaussian, bounds: None::<Bounds>, personal_bests: None::<Memory>,
        alpha_growth: x, alpha_max: x, stop_spread: x,
        ..Settings::default()
    };
    fn() -> System: || System::Linearized;
    fn(usize) -> System: |proxy_particles| System::MeanField { proxy_particles };
    fn(f64, bool) -> System: |c, frozen| System::Classical { c1: c, c2: c, frozen };
    fn() -> NoiseKind: || NoiseKind::Anisotropic;
    fn(&Settings) -> Model: Settings::linear_model;
    fn(&Settings) -> Made<()>: Settings::validate;
    fn(&Settings) -> f64: Settings::memory;

    fn() -> Start: Start::default;
    fn(Vec<f64>) -> Start: Start::Spreads;
    fn(Bounds) -> Start: Start::Uniform;
    fn(Arc<[f64]>) -> Start: Start::Given;
    fn(Vec<f64>, Vec<f64>) -> Bounds: |lower, upper| Bounds { lower, upper };
    fn(&Bounds, usize) -> Pair: Bounds::of;
    fn(&Bounds, &[f64]) -> bool: Bounds::contains;
    fn() -> Memory: Memory::default;
    fn(f64, f64) -> Memory: |lambda, sigma| Memory { lambda, sigma };
}

// The objectives.
typed! {
    fn() -> [Benchmark; 6]: || {
        use Benchmark::*;
        [Ackley, Rastrigin, Sphere, Rosenbrock, Griewank, Salomon]
    };
    fn(Benchmark) -> Builtin: Benchmark::standard;
    fn(Benchmark, Vec<f64>) -> Builtin: Benchmark::at;
    fn(&str, usize, Point) -> Made<Formula>: Formula::new;
    fn(&Formula) -> Formula: Formula::clone;
    fn(&Formula) -> &dyn Debug: |formula| formula;
    fn(&Formula) -> Vec<usize>: Formula::unused_coordinates;
}

// Simulations and their runs.
typed! {
    fn(Settings, Own) -> Made<Simulation>: Simulation::new;
    fn(Settings, Builtin) -> Made<Simulation>: Simulation::new;
    fn(Settings, Formula) -> Made<Simulation>: Simulation::new;
    fn(Settings, Arc<dyn Objective>) -> Made<Simulation>: Simulation::new;
    fn(&Simulation) -> Simulation: Simulation::clone;
    fn(Simulation, &Watch) -> Simulation: Simulation::watched;
    fn(&Simulation, usize) -> Made<Simulation>: Simulation::with_particles;
    fn(&Simulation, System) -> Made<Simulation>: Simulation::with_system;
    fn(&Simulation) -> &Settings: Simulation::settings;
    fn(&Simulation) -> &dyn Objective: Simulation::objective;
    fn(&Simulation, &[f64]) -> Vec<f64>: Simulation::values_at;
    fn(&Simulation) -> Part<'_>: Simulation::minimizer;
    fn(&Simulation, &[f64]) -> Option<f64>: Simulation::error_of;
    fn(&Simulation) -> Option<&ProxyPath>: Simulation::proxy;
    fn(&Simulation, usize, Observer) -> Run: Simulation::run;
    fn(&Simulation) -> Vec<(Run, u8)>: |all| all.ensemble(1, |_: &mut u8, _: &Swarm<'_>| ());
    fn(&Simulation) -> Vec<usize>: |simulation| simulation.for_runs(1, |run| run);

    fn(&ProxyPath, usize) -> Part<'_>: ProxyPath::point;
    fn(&ProxyPath) -> f64: ProxyPath::least_effective_sample_size;
    fn(&ProxyPath) -> u64: ProxyPath::evaluations;

    fn(Run) -> Vec<f64>: |run| run.consensus;
    fn(Run) -> f64: |run| run.value;
    fn(Run) -> Option<Stop>: |run| run.stop;
    fn(Run) -> usize: |run| run.unusable, |run| run.steps;
    fn(Run) -> u64: |run| run.evaluations;
    fn(usize) -> Stop: Stop::Diverged, Stop::NoUsableValue, Stop::Cancelled;

    fn() -> Watch: Watch::default;
    fn(&Watch) -> Watch: Watch::clone;
    fn(&Watch) -> &dyn Debug: |watch| watch;
    fn(&Watch, f64) -> (): Watch::plan;
    fn(&Watch, usize) -> (): Watch::add;
    fn(&Watch) -> Counts: Watch::progress;
    fn(&Watch) -> (): Watch::cancel;
    fn(&Watch) -> bool: Watch::is_cancelled;
}

// The observers.
typed! {
    fn(&Swarm<'static>) -> usize: Swarm::step, Swarm::unusable;
    fn(&Swarm<'static>) -> bool: Swarm::is_last;
    for<'a> fn(&'a Swarm<'static>) -> &'a [f64]: Swarm::consensus;
    fn(&Swarm<'static>) -> Option<f64>: Swarm::consensus_error, Swarm::energy;
    fn(&Swarm<'static>) -> f64: Swarm::effective_sample_size, Swarm::lowest_value;
    fn(&Swarm<'static>) -> f64: Swarm::spread, Swarm::radius;
    fn(&Swarm<'static>) -> Option<Moments>: Swarm::moments;
    fn(&Swarm<'static>, usize) -> Option<f64>: Swarm::mass;
    fn(&Swarm<'static>) -> Vec<f64>: Swarm::positions, Swarm::velocities;
}

// Measurements.
typed! {
    fn(&[f64], &[f64], f64) -> Made<Consensus>: consensus_point;
    fn() -> Consensus: Consensus::default;
    fn(Consensus) -> Vec<f64>: |consensus| consensus.point;
    fn(Consensus) -> f64: |consensus| consensus.effective_sample_size;
    fn(Consensus) -> usize: |consensus| consensus.unusable;
    fn(Side<'_>, Side<'_>) -> Distance: coupling_distance;
    fn(Side<'_>, Side<'_>) -> Path: coupling_path;
    fn(Side<'_>, &[Side<'_>]) -> Distances: sim::coupling_distances;

    fn() -> [Growth; 3]: || [Growth::Path, Growth::Slope, Growth::Bowl];
    fn(Growth, &Settings, usize, &Watch) -> Made<Estimate>: Growth::exponent;
    fn(Growth, &Settings) -> f64: Growth::work;
    fn(f64) -> Estimate: |x| Estimate { value: x, std_error: x, freedom: x };
    fn(Vec<f64>) -> Estimate: Estimate::mean;
    fn(Estimate, f64) -> Pair: Estimate::interval;
    fn(u64, usize) -> Made<f64>: draw_normals;
}

// Errors.
typed! {
    fn(f64) -> Made<()>: |bytes| require_memory(bytes, String::new);
    fn(linalg::Error) -> Error: Error::Theory, Error::from;
    fn(String, String) -> Error: |value, expected| Error::Setting { name: "", value, expected };
    fn(usize, String) -> Error: |column, problem| Error::Formula { column, problem };
    fn(String, f64) -> Error: |what, gib| Error::Memory { what, needed: gib, limit: gib };
    fn(String, f64) -> Error: |what, needed| Error::Allocation { what, needed };
}
