//! N* = E\[w²\]/E\[w\]², for the weights w = exp(−α·objective) under a Gaussian start about x* = 0.
//!
//! Plain sampling would never see the tiny region that carries the weight at a large α. So the
//! samples come from a mixture of the start with narrower laws, and are weighted back.

use crate::statistics::standard_normal;
use rand::{SeedableRng, rngs::ChaCha8Rng};
use rayon::prelude::*;
use sim::Simulation;

/// The mixture holds this many narrower laws, each half as wide as the last.
const HALVINGS: u32 = 9;
const SAMPLES_PER_WIDTH: usize = 1 << 16;

struct Sample {
    /// The objective there.
    value: f64,
    /// The share of the start's law that it stands for.
    share: f64,
}

/// Importance samples of a simulation's start.
pub struct StartSample(Vec<Sample>);

impl StartSample {
    pub fn sample(simulation: &Simulation) -> Self {
        let widths: Vec<f64> = (0..=HALVINGS)
            .map(|halvings| simulation.settings().init_std / f64::from(1 << halvings))
            .collect();
        let samples = (0..widths.len())
            .into_par_iter()
            .flat_map_iter(|index| draw(simulation, &widths, index));
        Self(samples.collect())
    }

    pub fn n_star(&self, alpha: f64) -> f64 {
        let mut mean = 0.0;
        let mut mean_square = 0.0;
        for sample in &self.0 {
            let weight = libm::exp(-alpha * sample.value);
            mean += sample.share * weight;
            mean_square += sample.share * weight * weight;
        }
        mean_square / (mean * mean)
    }
}

/// The samples of the law of this `index` among the `widths`, of which the first is the start's.
fn draw(simulation: &Simulation, widths: &[f64], index: usize) -> Vec<Sample> {
    let dim = simulation.settings().dim;
    let mut generator = ChaCha8Rng::seed_from_u64(simulation.settings().seed);
    generator.set_stream(index as u64);
    let points: Vec<f64> = (0..SAMPLES_PER_WIDTH * dim)
        .map(|_| widths[index] * standard_normal(&mut generator))
        .collect();
    let values = simulation.values_at(&points);
    let mut samples = Vec::new();
    for (point, value) in points.chunks(dim).zip(values) {
        let mixture: f64 = widths.iter().map(|&width| density(point, width)).sum();
        let share = density(point, widths[0]) / mixture / SAMPLES_PER_WIDTH as f64;
        samples.push(Sample { value, share });
    }
    samples
}

/// The density of N(0, `width`²) at `point`, up to a constant.
fn density(point: &[f64], width: f64) -> f64 {
    let square: f64 = point.iter().map(|x| x * x).sum();
    let volume: f64 = std::iter::repeat_n(width, point.len()).product();
    libm::exp(-square / (2.0 * width * width)) / volume
}
