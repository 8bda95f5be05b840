//! The moment bounds and the excursion bound of Section 4: Lemmas 4, 5 and 6.

use super::evidence::EXPONENT_TOLERANCE;
use super::hypotheses::require_assumption_2;
use super::{Bound, Claim, Evidence};
use crate::error::Result;
use crate::statistics::{Estimate, exponent, largest};
use crate::studies::{coupling, derived_seed};
use sim::{Benchmark, Settings, Simulation, Swarm, System};
use statrs::statistics::Statistics;

const SIZES: [usize; 3] = [512, 2048, 8192];
const RUNS: usize = 400;
const BOUNDED: Bound = Bound::at_most(EXPONENT_TOLERANCE);

/// Suprema over the steps of squared norms: each particle's position and velocity, and the consensus point.
#[derive(Default)]
struct Suprema([Vec<f64>; 3]);

impl Suprema {
    fn observe(&mut self, swarm: &Swarm<'_>, consensus: &[f64]) {
        for (suprema, points) in self.0.iter_mut().zip([&swarm.positions(), &swarm.velocities(), consensus]) {
            suprema.resize(points.len() / consensus.len(), 0.0);
            for (supremum, point) in suprema.iter_mut().zip(points.chunks_exact(consensus.len())) {
                *supremum = supremum.max(point.iter().map(|x| x * x).sum());
            }
        }
    }

    /// The mean p-th powers for p = 2 and 6, then the largest sixth power of any particle's position.
    fn statistics(&self) -> Vec<f64> {
        let means = [1, 3].into_iter().flat_map(|half| {
            self.0.iter().map(move |suprema| suprema.iter().map(|square| square.powi(half)).mean())
        });
        means.chain([largest(self.0[0].iter().copied()).powi(3)]).collect()
    }
}

/// Fits the growth with N of each moment. In the mean field every run has its own proxy of N particles.
fn moment_bounds(evidence: &mut Evidence, seed: u64, mean_field: bool) -> Result<()> {
    let (mut sizes, base) = (Vec::new(), coupling::proxy_case(seed)?);
    require_assumption_2(evidence, &base);
    for particles in SIZES {
        let system =
            if mean_field { System::MeanField { proxy_particles: particles } } else { System::Particle };
        let run = |index: usize| {
            let settings = Settings {
                system,
                particles,
                seed: derived_seed(seed, particles * RUNS + index),
                ..base.settings().clone()
            };
            let (simulation, mut suprema) =
                (Simulation::new(settings, Benchmark::Rastrigin.standard())?, Suprema::default());
            let run = simulation.run(0, |swarm| {
                suprema.observe(
                    swarm,
                    simulation.proxy().and_then(|path| path.point(swarm.step())).unwrap_or(swarm.consensus()),
                )
            });
            run.stop.map_or(Ok(suprema.statistics()), |stop| Err(stop.into()))
        };
        let runs = base
            .with_system(System::Particle)?
            .for_runs(RUNS, run)
            .into_iter()
            .collect::<Result<Vec<_>>>()?;
        sizes.push((particles as f64, runs));
    }
    let growth = |k: usize| {
        Estimate::exponent(
            sizes.iter().map(|(particles, runs)| (*particles, Estimate::mean(runs.iter().map(|run| run[k])))),
        )
    };
    for (k, (p, what)) in [2, 6].into_iter().flat_map(|p| ["X", "V", "x^α"].map(|what| (p, what))).enumerate()
    {
        evidence.check(format!("exponent of N in E sup|{what}|^{p}"), growth(k), BOUNDED);
    }
    evidence.control("the same with a supremum over the particles inside E sup|X|^6", growth(6), BOUNDED);
    let kappa = largest((3..6).map(|k| sizes[SIZES.len() - 1].1.iter().map(|run| run[k]).mean()));
    evidence.note(format!("For p = 6 and 20 steps, κ = {} would do here.", crate::words::rounded(kappa, 2)));
    Ok(())
}

pub const LEMMA_4: Claim = Claim {
    id: "lemma-4",
    statement: "Over a finite horizon, E sup|X|^p, E sup|V|^p and E sup|x^α|^p of the particle system are at most a κ that does \
        not depend on N.",
    procedure: "κ is unnamed, so what is tested is independence of N: no moment may grow from N = 512 to 8192. Rastrigin at d = 2 \
        from N(1, I), 20 steps, 400 runs for each N.",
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
