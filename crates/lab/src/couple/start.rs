//! The law of the start, and its N* by importance sampling.
//!
//! At a large α, plain samples never reach the tiny region that carries the weight. So they come
//! from a mixture of the start with ever smaller images of it about x*, and are weighted back.

use crate::error::Result;
use sim::{Settings, Simulation, Start};
use std::f64::consts::LN_2;

/// The mixture has this many parts, each half as wide as the last.
const PARTS: i32 = 16;
/// The points that are drawn for each part, unless they would have more than so many coordinates.
const POINTS: usize = 1 << 12;
const COORDINATES: usize = 1 << 17;

/// A Gaussian or a uniform start.
pub(super) struct Law {
    pub centre: Vec<f64>,
    /// The standard deviations, or half of the sides.
    widths: Vec<f64>,
    is_uniform: bool,
}

impl Law {
    pub fn of(settings: &Settings) -> Self {
        let of = |point: &[f64], k: usize| point[k % point.len()];
        let coordinate = |k: usize| match &settings.start {
            Start::Uniform(sides) => {
                let (low, high) = sides.of(k);
                (low.midpoint(high), (high - low) / 2.0)
            }
            Start::Spreads(stds) => (of(&settings.init_mean, k), of(stds, k)),
            _ => (of(&settings.init_mean, k), settings.init_std),
        };
        let (centre, widths) = (0..settings.dim).map(coordinate).unzip();
        Self {
            centre,
            widths,
            is_uniform: matches!(settings.start, Start::Uniform(_)),
        }
    }
}

/// The start, moved to a `centre` and shrunk by 2 to the power of `halvings`.
struct Part<'a> {
    law: &'a Law,
    centre: &'a [f64],
    halvings: i32,
}

impl Part<'_> {
    /// Turns `points` of the start into points of this part.
    fn place(&self, points: &mut [f64]) {
        let scale = libm::ldexp(1.0, -self.halvings);
        let centres = self.law.centre.iter().zip(self.centre).cycle();
        for (x, (old, new)) in points.iter_mut().zip(centres) {
            *x = new + scale * (*x - old);
        }
    }

    /// The logarithm of its density, up to a constant that all parts share.
    fn ln_density(&self, point: &[f64]) -> f64 {
        let zoom = libm::ldexp(1.0, self.halvings);
        let mut sum = point.len() as f64 * f64::from(self.halvings) * LN_2;
        for ((x, centre), width) in point.iter().zip(self.centre).zip(&self.law.widths) {
            let z = zoom * (x - centre) / width;
            if !self.law.is_uniform {
                sum -= z * z / 2.0;
            } else if z.abs() > 1.0 {
                return f64::NEG_INFINITY;
            }
        }
        sum
    }
}

/// N* at step 0, if the weight rests on at least `trusted` samples. It cannot be had for a start
/// that has no density, as one that is put back into bounds.
pub(super) fn crossover(simulation: &Simulation, trusted: f64) -> Result<Option<f64>> {
    let settings = simulation.settings();
    let law = Law::of(settings);
    let is_confined = settings.bounds.is_some() && !law.is_uniform;
    if is_confined || law.widths.contains(&0.0) {
        return Ok(None);
    }
    let target = simulation.minimizer().unwrap_or(&law.centre);
    let part = |halvings: i32| Part {
        law: &law,
        centre: if halvings == 0 { &law.centre } else { target },
        halvings,
    };
    let parts: Vec<Part<'_>> = (0..PARTS).map(part).collect();
    let sampler = simulation.with_particles(POINTS.min(COORDINATES.div_ceil(settings.dim)))?;

    // The sums that estimate E 1, E w and E w², up to one factor.
    let mut moments = [Sum::default(); 3];
    for (index, part) in parts.iter().enumerate() {
        let mut points = Vec::new();
        sampler.run(index, |swarm| {
            points = swarm.positions();
            swarm.finish();
        });
        part.place(&mut points);
        for (ln_share, value) in samples(simulation, &parts, &points) {
            moments[0].add(ln_share);
            moments[1].add(ln_share - settings.alpha * value);
            moments[2].add(ln_share - 2.0 * settings.alpha * value);
        }
    }
    let is_resolved = moments.iter().all(|sum| sum.effective_size() >= trusted);
    let [mass, first, second] = moments.map(Sum::ln);
    Ok(is_resolved.then(|| libm::exp(mass + second - 2.0 * first)))
}

/// For each of the `points` that the start can reach: the logarithm of the share of the start that
/// it stands for, and the objective there.
fn samples(simulation: &Simulation, parts: &[Part<'_>], points: &[f64]) -> Vec<(f64, f64)> {
    let mut ln_shares = Vec::new();
    let mut reached = Vec::new();
    for point in points.chunks(simulation.settings().dim) {
        let ln_start = parts[0].ln_density(point);
        if ln_start.is_finite() {
            let mut mixture = Sum::default();
            for part in parts {
                mixture.add(part.ln_density(point));
            }
            ln_shares.push(ln_start - mixture.ln());
            reached.extend_from_slice(point);
        }
    }
    let values = simulation.values_at(&reached);
    ln_shares.into_iter().zip(values).collect()
}

/// A sum of positive terms that are given as logarithms, kept relative to the largest.
#[derive(Clone, Copy, Default)]
struct Sum {
    ln_largest: f64,
    terms: f64,
    squares: f64,
}

impl Sum {
    /// A term that is not finite has no weight, as in a swarm.
    fn add(&mut self, ln_term: f64) {
        if !ln_term.is_finite() {
            return;
        }
        if self.terms == 0.0 {
            self.ln_largest = ln_term;
        } else if ln_term > self.ln_largest {
            let shrink = libm::exp(self.ln_largest - ln_term);
            self.terms *= shrink;
            self.squares *= shrink * shrink;
            self.ln_largest = ln_term;
        }
        let term = libm::exp(ln_term - self.ln_largest);
        self.terms += term;
        self.squares += term * term;
    }

    fn ln(self) -> f64 {
        self.ln_largest + libm::log(self.terms)
    }

    fn effective_size(self) -> f64 {
        self.terms * self.terms / self.squares
    }
}
