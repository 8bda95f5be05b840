//! Two lemmas on the consensus point alone: its stability (Lemma 3) and its law of large numbers (Lemma 7).

use super::evidence::EXPONENT_TOLERANCE;
use super::hypotheses::{grows_quadratically, require_assumption_2, require_symmetry};
use super::{Bound, Claim, Evidence};
use crate::statistics::{Estimate, Fit, exponent, geometric, largest};
use crate::studies::{completed, derived_seed};
use lab::Result;
use lab::words::rounded;
use sim::{Benchmark, Objective, Settings, Simulation, System, consensus_point};
use statrs::distribution::{ContinuousCDF, Normal};

pub const LEMMA_3: Claim = Claim {
    id: "lemma-3",
    statement: "Under Assumption 2, |x^α(μ) − x^α(ν)| ≤ L·W₂(μ, ν) when μ has a bounded second moment, and |x^α(μ)|^p ≤ \
        C(1 + ∫|x|^p dμ).",
    procedure: "L and C are unnamed, so what is tested is the exponent of W₂ and that neither ratio grows. On Rastrigin at d = 1, \
        where sorting gives W₂ exactly: μ is 1000 quantiles of N(1, 1), and ν shifts it, stretches it or moves one atom, by \
        1e-7 to 1e5. For the moment bound, all of the mass or a thousandth of it moves out to 1e5.",
    gather: lemma_3,
};

fn lemma_3(evidence: &mut Evidence, _seed: u64) -> Result<()> {
    const ATOMS: usize = 1000;
    let objective = Benchmark::Rastrigin.standard();
    evidence.require("Assumption 2, sampled", grows_quadratically(&objective, 1));
    let consensus = |atoms: &[f64], sign: f64| -> Result<f64> {
        Ok(consensus_point(atoms, &Vec::from_iter(atoms.iter().map(|&x| sign * objective.value(&[x]))), 0.5)?
            .point[0])
    };
    let mu: Vec<f64> =
        (0..ATOMS).map(|i| 1.0 + Normal::standard().inverse_cdf((i as f64 + 0.5) / ATOMS as f64)).collect();
    let moves: [fn(usize, f64) -> f64; 3] = [|_, _| 1.0, |_, x| x, |i, _| f64::from(i == ATOMS / 6)];
    let moved = |how: fn(usize, f64) -> f64, size: f64| {
        let mut nu: Vec<f64> = mu.iter().enumerate().map(|(i, &x)| x + size * how(i, x)).collect();
        nu.sort_by(f64::total_cmp);
        nu
    };
    let fit = |from: f64, to: f64, point: &dyn Fn(f64) -> Result<(f64, f64)>| {
        geometric(from, to, 9).map(point).collect::<Result<Vec<_>>>().map(exponent)
    };
    let (mut near, mut far) = (Vec::new(), Vec::new());
    for how in moves {
        let change = |size: f64| {
            let nu = moved(how, size);
            let distance =
                (mu.iter().zip(&nu).map(|(x, y)| (x - y).powi(2)).sum::<f64>() / ATOMS as f64).sqrt();
            Ok((distance, (consensus(&nu, 1.0)? - consensus(&mu, 1.0)?).abs()))
        };
        near.push(-fit(1e-7, 1e-4, &change)?);
        far.push(fit(1e3, 1e5, &change)?);
    }
    let near = -largest(near);
    evidence.check("lowest exponent of W₂ in the change, as ν → μ", near, Bound::exponent(1.0));
    evidence.check(
        "highest exponent of W₂, as ν moves away",
        largest(far),
        Bound::at_most(1.0 + EXPONENT_TOLERANCE),
    );
    evidence.control("the change is of order W₂²", near, Bound::exponent(2.0));

    let growth = |p: i32, sign: f64, share: &dyn Fn(f64) -> usize| {
        fit(1e2, 1e5, &|size| {
            let atoms = [vec![size; share(size)], vec![1.0; ATOMS - share(size)]].concat();
            Ok((
                size,
                consensus(&atoms, sign)?.abs().powi(p)
                    / (1.0 + atoms.iter().map(|x| x.powi(p)).sum::<f64>() / ATOMS as f64),
            ))
        })
    };
    // The farther the atoms, the fewer: the hardest case for a bound by the mean.
    let thinning = |size: f64| (1e5 / size).round() as usize;
    for p in [1, 2, 6] {
        let worst = growth(p, 1.0, &|_| ATOMS)?.max(growth(p, 1.0, &thinning)?);
        evidence.check(
            format!("p = {p}: growth exponent of |x^α|^p/(1 + ∫|x|^p dμ)"),
            worst,
            Bound::at_most(EXPONENT_TOLERANCE),
        );
    }
    evidence.control(
        "the same at p = 2 for the negated objective, which breaks Assumption 2",
        growth(2, -1.0, &thinning)?,
        Bound::at_most(EXPONENT_TOLERANCE),
    );
    Ok(())
}

pub const LEMMA_7: Claim = Claim {
    id: "lemma-7",
    statement: "For N independent copies of the mean field, E sup |x^α[ρ̄ₙᴺ] − x^α[ρₙ]|^p ≤ C·N^(−p/2), with the supremum over all \
        steps n ∈ ℕ.",
    procedure: "The argument against the printed form: the copies return to a bounded set infinitely often, and from there the noise \
        floor gives a fixed positive probability that all N land in any given distant ball, which then holds their consensus \
        point. By the conditional Borel–Cantelli lemma that happens, so the supremum is infinite almost surely. The simulation \
        shows the growth, on the sphere at d = 1 from a start at x*, where the mean field is known exactly: N·E sup over n ≤ T \
        gains about the same amount in each decade of T. For the correction the exponent of N is fitted at T = 20.",
    gather: lemma_7,
};

fn lemma_7(evidence: &mut Evidence, seed: u64) -> Result<()> {
    evidence.correction = Some(
        "The bound holds for the supremum over n ≤ T, with a constant that depends on T. Theorem 2 uses no more than that.",
    );
    let copies =
        Settings { system: System::Linearized, dim: 1, init_std: 0.0, radii: vec![], ..Settings::default() };
    let copies = Settings { lambda: 0.5, sigma: 0.08, sigma0: 0.3, alpha: 1.0, ..copies };
    // For each run, the largest error up to each horizon.
    let mut suprema = |particles: usize, horizons: [usize; 3], runs: usize| -> Result<Vec<[f64; 3]>> {
        let settings =
            Settings { particles, steps: horizons[2], seed: derived_seed(seed, particles), ..copies.clone() };
        let simulation = Simulation::new(settings, Benchmark::Sphere.standard())?;
        require_assumption_2(evidence, &simulation);
        require_symmetry(evidence, &simulation);
        let ensemble = simulation.ensemble(runs, |most: &mut [f64; 3], swarm| {
            let error = swarm.consensus_error().unwrap_or(f64::NAN);
            most.iter_mut()
                .zip(horizons)
                .filter(|(_, horizon)| swarm.step() <= *horizon)
                .for_each(|(most, _)| *most = most.max(error));
        });
        ensemble.into_iter().map(|(run, most)| completed(&run, most)).collect()
    };
    let long: Vec<[f64; 3]> = suprema(50, [100, 1000, 10_000], 400)?
        .iter()
        .map(|most| most.map(|error| 50.0 * error * error))
        .collect();
    let sizes = [16, 64, 256, 1024]
        .map(|particles| suprema(particles, [20; 3], 4000).map(|runs| (particles as f64, runs)));
    let sizes = sizes.into_iter().collect::<Result<Vec<_>>>()?;
    for p in [1, 2] {
        let slope =
            Estimate::exponent(sizes.iter().map(|(particles, runs)| {
                (*particles, Estimate::mean(runs.iter().map(|most| most[0].powi(p))))
            }));
        evidence.check(
            format!("p = {p}: exponent of N at T = 20"),
            slope,
            Bound::exponent(-f64::from(p) / 2.0),
        );
        evidence.control(format!("p = {p}: the exponent is −p"), slope, Bound::exponent(-f64::from(p)));
    }
    // A bounded, rising sequence must flatten. The printed form is given the benefit of a slow approach.
    let flattening = Estimate::mean(long.iter().map(|most| (most[2] - most[1]) - (most[1] - most[0]) / 2.0));
    evidence.control(
        "as printed, N·E sup levels off: its gain from T = 1e3 to 1e4, less half its gain from 1e2 to 1e3",
        flattening,
        Bound::at_most(0.0),
    );
    let levels = [0, 1, 2].map(|k| rounded(Estimate::mean(long.iter().map(|most| most[k])).value, 2));
    evidence.highlight(format!(
        "Lemma 7 does not hold with its supremum over all steps: the noise floor makes N·E sup|·|² grow like log T ({} at T = 1e2, \
         1e3, 1e4). Its finite-horizon form holds, and that is all Theorem 2 needs.",
        levels.join(", ")
    ));
    Ok(())
}
