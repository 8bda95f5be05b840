//! Times one ensemble on Ackley with every observer on, for `bench/peers.py`.
//!
//! Usage: `timing RUNS PARTICLES DIM STEPS SIGMA REPEATS`. It prints one JSON object: the best time, the best time
//! for drawing as many normals alone, the peak memory (0 except on Linux), and each run's final mean |X − x*|².

use rayon::prelude::*;
use sim::{Benchmark, Settings, Simulation, Swarm};
use std::hint::black_box;
use std::time::Instant;

fn best_time(repeats: usize, mut work: impl FnMut()) -> f64 {
    let time = |_| {
        let start = Instant::now();
        work();
        start.elapsed().as_secs_f64()
    };
    (0..repeats).map(time).fold(f64::INFINITY, f64::min)
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [runs, particles, dim, steps, sigma, repeats] = arguments.as_slice() else {
        return Err("usage: timing RUNS PARTICLES DIM STEPS SIGMA REPEATS".into());
    };
    let (runs, repeats): (usize, usize) = (runs.parse()?, repeats.parse()?);
    let (particles, dim, steps, sigma) = (particles.parse()?, dim.parse()?, steps.parse()?, sigma.parse()?);
    let simulation = Simulation::new(
        Settings { particles, dim, steps, sigma, ..Settings::default() },
        Benchmark::Ackley.standard(),
    )?;

    let observe = |series: &mut Vec<[f64; 6]>, swarm: &Swarm<'_>| {
        let (spread, size) = (swarm.moments().map(|moments| moments.ee), Some(swarm.effective_sample_size()));
        let observed = [spread, swarm.consensus_error(), swarm.energy(), size, swarm.mass(0), swarm.mass(1)];
        series.reserve(steps + 1 - series.len());
        series.push(observed.map(|value| value.unwrap_or(f64::NAN)));
    };
    let mut ensemble = Vec::new();
    let seconds = best_time(repeats, || ensemble = simulation.ensemble(runs, observe));

    const PIECES: usize = 64;
    let piece = runs * particles * dim * (steps + 1) / PIECES;
    let normals = best_time(repeats, || {
        (0..PIECES).into_par_iter().for_each(|seed| drop(black_box(sim::draw_normals(seed as u64, piece))));
    });
    let spread: Vec<f64> = ensemble.iter().filter_map(|(_, series)| Some(series.last()?[0])).collect();
    let peak = peak_bytes().unwrap_or(0);
    println!(r#"{{"seconds": {seconds}, "normals": {normals}, "peak_bytes": {peak}, "spread": {spread:?}}}"#);
    Ok(())
}

fn peak_bytes() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kibibytes: u64 = status.split("VmHWM:").nth(1)?.split_whitespace().next()?.parse().ok()?;
    Some(kibibytes * 1024)
}
