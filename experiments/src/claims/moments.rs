//! The moment bounds and the excursion bound of Section 4: Lemmas 4, 5 and 6.

use super::evidence::EXPONENT_TOLERANCE;
use super::hypotheses::require_assumption_2;
use super::{Bound, Claim, Evidence};
use crate::statistics::{Estimate, Fit, exponent, largest};
use crate::studies::{completed, derived_seed};
use lab::Result;
use rayon::prelude::*;
use sim::{Benchmark, Settings, Simulation, Swarm, System};
use statrs::statistics::Statistics;

const SIZES: [usize; 3] = [512, 2048, 8192];
const RUNS: usize = 400;
const BOUNDED: Bound = Bound::at_most(EXPONENT_TOLERANCE);

/// Squared norms: the suprema over the steps of each particle's position and velocity and of the consensus point,
/// and then the last positions.
#[derive(Default)]
struct Squares([Vec<f64>; 4]);

impl Squares {
    fn observe(&mut self, swarm: &Swarm<'_>, consensus: &[f64]) {
        let (positions, dim) = (swarm.positions(), consensus.len());
        self.0[3].clear();
        for (suprema, points) in
            self.0.iter_mut().zip([&positions, &swarm.velocities(), consensus, &positions])
        {
            suprema.resize(points.len() / dim, 0.0);
            for (supremum, point) in suprema.iter_mut().zip(points.chunks_exact(dim)) {
                *supremum = supremum.max(point.iter().map(|x| x * x).sum());
            }
        }
    }

    /// The three mean suprema for p = 2, those for p = 6, and the control's quantity.
    fn statistics(&self, mean_field: bool) -> Vec<f64> {
        let moment = |which: usize, half: i32| self.0[which].iter().map(|square| square.powi(half)).mean();
        let control = if mean_field { moment(3, -2) } else { largest(self.0[0].iter().copied()).powi(3) };
        [1, 3]
            .into_iter()
            .flat_map(|half| [0, 1, 2].map(|which| moment(which, half)))
            .chain([control])
            .collect()
    }
}

/// Fits the growth with N of each moment. In the mean field every run has its own proxy of N particles.
fn moment_bounds(evidence: &mut Evidence, seed: u64, mean_field: bool) -> Result<()> {
    // A narrow start and a high noise floor, so that the dynamics and not the start make the suprema.
    let start = Settings {
        dim: 2,
        steps: 20,
        init_mean: vec![0.2],
        init_std: 0.1,
        radii: vec![],
        ..Settings::default()
    };
    let base = Settings { lambda: 0.5, sigma: 0.05, sigma0: 6.0, alpha: 0.1, ..start };
    let mut sizes = Vec::new();
    for particles in SIZES {
        let system =
            if mean_field { System::MeanField { proxy_particles: particles } } else { System::Particle };
        let simulation = |index: usize| {
            let settings = Settings {
                system,
                particles,
                seed: derived_seed(seed, particles * RUNS + index),
                ..base.clone()
            };
            Simulation::new(settings, Benchmark::Rastrigin.standard())
        };
        require_assumption_2(evidence, &simulation(0)?);
        let run = |index: usize| {
            let (simulation, mut squares) = (simulation(index)?, Squares::default());
            let of_proxy = |step: usize| simulation.proxy()?.point(step);
            let run = simulation
                .run(0, |swarm| squares.observe(swarm, of_proxy(swarm.step()).unwrap_or(swarm.consensus())));
            completed(&run, squares.statistics(mean_field))
        };
        sizes.push((particles as f64, (0..RUNS).into_par_iter().map(run).collect::<Result<Vec<_>>>()?));
    }
    // Where a moment may be infinite, only the logarithms of the runs' estimates have a standard error.
    let level = |runs: &[Vec<f64>], k: usize| {
        if mean_field {
            Estimate::mean(runs.iter().map(|run| run[k].ln()))
        } else {
            Estimate::mean(runs.iter().map(|run| run[k])).ln()
        }
    };
    let growth =
        |k: usize| Estimate::slope(sizes.iter().map(|(particles, runs)| (particles.ln(), level(runs, k))));
    for (k, (p, what)) in [2, 6].into_iter().flat_map(|p| ["X", "V", "x^α"].map(|what| (p, what))).enumerate()
    {
        evidence.check(format!("exponent of N in E sup|{what}|^{p}"), growth(k), BOUNDED);
    }
    let control = if mean_field {
        "E|X|^(−4), which is infinite"
    } else {
        "E sup|X|^6 with a supremum over the particles too"
    };
    evidence.control(format!("the same for {control}"), growth(6), BOUNDED);
    Ok(())
}

pub const LEMMA_4: Claim = Claim {
    id: "lemma-4",
    statement: "Over a finite horizon, E sup|X|^p, E sup|V|^p and E sup|x^α|^p of the particle system are at most a κ that does \
        not depend on N.",
    procedure: "κ is unnamed, so what is tested is independence of N: no moment may grow from N = 512 to 8192. Rastrigin at d = 2 \
        from a narrow, off-centre start with a high noise floor, 20 steps, 400 runs for each N.",
    gather: |evidence, seed| moment_bounds(evidence, seed, false),
};

pub const LEMMA_5: Claim = Claim {
    id: "lemma-5",
    statement: "Over a finite horizon, E sup|X|^p, E sup|V|^p and sup|x^α|^p of the mean field are finite.",
    procedure: "κ is unnamed. The sample mean of a quantity with an infinite moment grows with the sample, so what is tested is \
        that no estimate grows as the proxy and the number of copies go from 512 to 8192 together. Lemma 4's scenario.",
    gather: |evidence, seed| moment_bounds(evidence, seed, true),
};

pub const LEMMA_6: Claim = Claim {
    id: "lemma-6",
    statement: "For independent copies of Z with E|Z|^r finite, r ≥ 2, and R > E|Z|, the probability that their mean reaches R is at \
        most C·N^(−r/2).",
    procedure: "C is unnamed, so what is tested is the exponent, on laws that barely have the r-th moment: P(Z ≥ k) = k^(−a) on \
        the whole numbers, with a = r + 0.1 and R = 3. The probability is computed by convolution, without sampling, for N from \
        32 to 512.",
    gather: lemma_6,
};

/// The exponent of N in P(mean ≥ R), for the law with this tail index.
fn excursion_exponent(index: f64, level: usize) -> f64 {
    const DOUBLINGS: u32 = 9;
    let tail = |k: usize| (k.max(1) as f64).powf(-index);
    // The law of the sum, below the largest level that is needed.
    let mut law: Vec<f64> = (0..level << DOUBLINGS).map(|k| tail(k) - tail(k + 1)).collect();
    let mut points = Vec::new();
    for doublings in 1..=DOUBLINGS {
        law = (0..law.len()).map(|k| (0..=k).map(|j| law[j] * law[k - j]).sum()).collect();
        points.push((f64::from(1 << doublings), 1.0 - law[..level << doublings].iter().sum::<f64>()));
    }
    exponent(points.into_iter().skip(4))
}

fn lemma_6(evidence: &mut Evidence, _seed: u64) -> Result<()> {
    const LEVEL: usize = 3;
    for r in [2.0, 3.0, 4.0] {
        let index = r + 0.1;
        // E Z = Σ k^(−a), which is at most 1 + 1/(a − 1).
        evidence.require("E|Z|^r finite and R > E|Z|", index > r && LEVEL as f64 > 1.0 + 1.0 / (index - 1.0));
        evidence.check(
            format!("r = {r}: exponent of N"),
            excursion_exponent(index, LEVEL),
            Bound::at_most(-r / 2.0),
        );
    }
    evidence.control(
        "r = 2 for a law without a second moment (a = 1.7)",
        excursion_exponent(1.7, LEVEL),
        Bound::at_most(-1.0),
    );
    Ok(())
}
