//! The one-step energy inequalities: Propositions 1 and 2, and our certificate.

use super::small_step::quadrant;
use super::worst_case::OneStep;
use super::{Bound, Claim, Evidence, Measured};
use crate::statistics::{Sorted, largest};
use crate::studies::{coupling, means, paths, table1};
use lab::Result;
use lab::words::rounded;
use linalg::{
    Certificate, Dynamics, EnergyDecay, MeanSquare, Moments, Noise, NoiseKind, SmallStep, TriangleGrid,
};
use nalgebra::Matrix2;
use sim::{Benchmark, Settings, Simulation, System};

const GRID: TriangleGrid = TriangleGrid { columns: 20, rows: 20 };
const DIMS: [usize; 4] = [1, 2, 5, 100];
const ONE: Bound = Bound::at_most(1.0);

/// An inequality Err⁺ ≤ (1 − rate)·Err + constant·(σ₀² + |δ|²) at one setting.
struct Inequality {
    step: OneStep,
    rate: f64,
    constant: f64,
}

fn isotropic(sigma: f64, dim: usize) -> Result<Noise> {
    Ok(Noise::new(sigma, dim, NoiseKind::Isotropic)?)
}

/// Checks the inequalities on their worst states, and reports their slack.
fn on_worst_states(evidence: &mut Evidence, place: &str, cases: &[Inequality]) {
    let rates = Sorted::new(cases.iter().map(|case| case.rate / case.step.best_rate().max(0.0)));
    let constants = Sorted::new(cases.iter().map(|case| case.step.best_constant(case.rate) / case.constant));
    evidence.check(format!("{place}: stated rate over the best rate, at most"), rates.quantile(1.0), ONE);
    evidence.check(
        format!("{place}: needed constant over the stated one, at most"),
        constants.quantile(1.0),
        ONE,
    );
    let [rate, constant] = [rates, constants].map(|ratios| rounded(1.0 / ratios.median(), 3));
    evidence.note(format!("Slack {place}, in the median: the rate could be {rate} times larger, or the constant {constant}  times smaller."));
}

/// Checks the inequality between consecutive steps of mean-field copies. It holds for any attractor path, so the
/// proxy's sampling error plays no part.
fn along_paths(
    evidence: &mut Evidence,
    place: &str,
    settings: Settings,
    energy: &(dyn Fn(&Moments) -> f64 + Sync),
    rate: f64,
    constant: f64,
) -> Result<()> {
    let settings =
        Settings { system: System::MeanField { proxy_particles: 1 << 14 }, particles: 2048, ..settings };
    let floor = settings.sigma0.powi(2);
    let simulation = Simulation::new(settings, Benchmark::Ackley.standard())?;
    let runs = paths(&simulation, 64, |swarm| {
        let delta = simulation.error_of(simulation.proxy()?.point(swarm.step())?)?;
        Some((energy(&swarm.moments()?), floor + delta * delta))
    })?;
    // The numerator's sign is the inequality's. The denominator only sets the scale: it is the first run's energy.
    let excess = |constant: f64| {
        let along =
            |path: &Vec<(f64, f64)>| {
                Vec::from_iter(path.windows(2).zip(&runs[0]).map(|(pair, scale)| {
                    (pair[1].0 - (1.0 - rate) * pair[0].0 - constant * pair[0].1) / scale.0
                }))
            };
        Measured::largest(means(&Vec::from_iter(runs[1..].iter().map(along))))
    };
    evidence.check(
        format!("{place}: largest (left side − right side)/Err along the path"),
        excess(constant),
        Bound::at_most(0.0),
    );
    evidence.control(format!("{place}: the same with the constant 0"), excess(0.0), Bound::at_most(0.0));
    Ok(())
}

/// The energy in a metric P that is given in the shifted coordinates.
pub fn shifted_energy(p: Matrix2<f64>, shift: f64) -> impl Fn(&Moments) -> f64 + Sync {
    move |m| {
        p.m11 * m.ee
            + 2.0 * p.m12 * (m.ev + shift * m.ee)
            + p.m22 * (m.vv + 2.0 * shift * m.ev + shift * shift * m.ee)
    }
}

pub const PROPOSITION_1: Claim = Claim {
    id: "proposition-1",
    statement: "Under (2.2) and the small-noise condition (2.4), the mean field obeys Err⁺ ≤ (1 − μ)·Err + C₁(σ₀² + |x^α − x*|²).",
    procedure: "With the proof's μ and C₁ and the largest σ that (2.4) allows, at 400 points of the triangle in four \
        dimensions (which share the limit on dσ²). Identity (2.7) makes the next expected energy a quadratic form, so the worst state is found exactly. Then \
        along a simulated mean-field path on Ackley from an off-centre start.",
    gather: proposition_1,
};

fn proposition_1(evidence: &mut Evidence, seed: u64) -> Result<()> {
    let mut at_limit = |dynamics: &Dynamics, dim: usize| -> Result<(EnergyDecay, Noise)> {
        let noise = isotropic(EnergyDecay::new(dynamics, &isotropic(0.0, dim)?)?.sigma_max(), dim)?;
        let decay = EnergyDecay::new(dynamics, &noise)?;
        evidence.require(
            "Schur stability (2.2) and the small-noise condition (2.4)",
            dynamics.is_stable() && decay.small_noise_holds(),
        );
        Ok((decay, noise))
    };
    let (mut cases, mut euclidean, mut mu0s) = (Vec::new(), Vec::new(), Vec::new());
    for (dynamics, dim) in GRID.points().flat_map(|point| DIMS.map(|dim| (point, dim))) {
        let (decay, noise) = at_limit(&dynamics, dim)?;
        cases.push(Inequality {
            step: OneStep::new(&dynamics, &noise, decay.metric().matrix()),
            rate: decay.mu(),
            constant: decay.c1(),
        });
        euclidean.push(OneStep::new(&dynamics, &noise, Matrix2::identity()).best_rate() < decay.mu());
        mu0s.push(decay.metric().mu0());
    }
    let start = Settings { steps: 60, ..coupling::proxy_case(seed)?.settings().clone() };
    let (decay, noise) = at_limit(&start.linear_model()?.0, start.dim)?;

    evidence.check(
        "cases with μ₀ outside (0, 1)",
        Measured::count(mu0s.iter().map(|&mu0| mu0 <= 0.0 || mu0 >= 1.0)),
        Bound::NONE,
    );
    on_worst_states(evidence, "across the triangle", &cases);
    evidence.control("the same rate with P = I: failures", Measured::count(euclidean), Bound::NONE);
    evidence.control(
        "the rate μ₀ for μ: largest needed constant over C₁",
        largest(cases.iter().map(|case| case.step.best_constant(2.0 * case.rate) / case.constant)),
        ONE,
    );
    let settings = Settings { sigma: noise.sigma(), alpha: 1.0, ..start };
    along_paths(
        evidence,
        "d = 2",
        settings,
        &|moments| decay.metric().energy(moments),
        decay.mu(),
        decay.c1(),
    )?;
    evidence.note(
        "Two slips are without consequence. In Step 2, |(bᵀPA ⊗ I)Z| is at most ‖AᵀPb‖·|Z|, not equal to it. \
         And C_H > θ² needs P definite, which it is, not only semi-definite.",
    );
    Ok(())
}

pub const PROPOSITION_2: Claim = Claim {
    id: "proposition-2",
    statement: "For any γ, λ > 0, a metric from (2.14), small σ and Δt ≤ Δt₀, Err⁺ ≤ (1 − μ₀Δt)·Err + KΔt(σ₀² + |x^α − x*|²).",
    procedure: "With the constants of Appendix A and the largest Δt₀ and σ that it allows, for 120 metrics across the quadrant, \
        four dimensions and four steps from Δt₀ down to Δt₀/1000, on the exact worst state. Then along a simulated mean-field path.",
    gather: proposition_2,
};

fn proposition_2(evidence: &mut Evidence, seed: u64) -> Result<()> {
    let (mut cases, mut too_long) = (Vec::new(), Vec::new());
    for (gamma, lambda, small) in quadrant()? {
        let definite = small.metric().cholesky().is_some() && small.limit_dissipation().cholesky().is_some();
        evidence.require("P ≻ 0 and Q₀ ≻ 0, with Δt ≤ Δt₀ and σ at the proof's limit", definite);
        for dim in DIMS {
            let noise = isotropic(small.sigma_max(dim), dim)?;
            let k = small.k(&noise);
            let at = |dt: f64| -> Result<Inequality> {
                Ok(Inequality {
                    step: OneStep::new(&Dynamics::new(gamma, lambda, dt)?, &noise, small.metric()),
                    rate: small.mu0() * dt,
                    constant: k * dt,
                })
            };
            for share in [1.0, 0.5, 0.1, 1e-3] {
                cases.push(at(share * small.dt0())?);
            }
            too_long.push(at(10.0 * small.dt0())?);
        }
    }
    on_worst_states(evidence, "across the quadrant", &cases);
    evidence.control(
        "the same rate at 10·Δt₀: failures",
        Measured::count(too_long.iter().map(|case| case.step.best_rate() < case.rate)),
        Bound::NONE,
    );

    // γ = 3 lies outside the unit-step triangle.
    let (gamma, lambda, dim) = (3.0, 4.0, 2);
    let small = SmallStep::centred(gamma, lambda)?;
    let (dt, sigma) = (small.dt0(), small.sigma_max(dim));
    let settings = Settings {
        gamma,
        lambda,
        dim,
        dt,
        sigma,
        alpha: 1.0,
        steps: 150,
        ..coupling::proxy_case(seed)?.settings().clone()
    };
    let energy = shifted_energy(small.metric(), lambda / gamma);
    along_paths(
        evidence,
        "γ = 3, λ = 4, Δt = Δt₀",
        settings,
        &energy,
        small.mu0() * dt,
        small.k(&isotropic(sigma, dim)?) * dt,
    )
}

pub const CERTIFICATE: Claim = Claim {
    id: "extension-certificate",
    statement: "For every σ < σ*, a noise-adapted metric gives Err⁺ ≤ (1 − m₀/2)·Err + C(σ₀² + |x^α − x*|²). This covers Table 1.",
    procedure: "As for Proposition 1: on the exact worst state, across the triangle at 10 %, 70 % and 99 % of σ* and at Table 1's \
        three settings, then along mean-field paths at those settings.",
    gather: certificate,
};

fn certificate(evidence: &mut Evidence, seed: u64) -> Result<()> {
    let case =
        |evidence: &mut Evidence, dynamics: &Dynamics, noise: &Noise| -> Result<(Certificate, Inequality)> {
            evidence.require("Schur stability and σ < σ*", MeanSquare::new(dynamics, noise).is_stable());
            let found = Certificate::new(dynamics, noise)?;
            Ok((
                found,
                Inequality {
                    step: OneStep::unshifted(dynamics, noise, |moments| found.energy(moments)),
                    rate: found.m0() / 2.0,
                    constant: found.constant(),
                },
            ))
        };
    let (mut cases, mut unadapted) = (Vec::new(), Vec::new());
    for (dynamics, (share, dim)) in
        GRID.points().flat_map(|point| [(0.1, 100), (0.7, 5), (0.99, 1)].map(|noise| (point, noise)))
    {
        let noise = isotropic(
            share * MeanSquare::new(&dynamics, &isotropic(0.0, dim)?).threshold().unwrap_or(f64::NAN),
            dim,
        )?;
        cases.push(case(evidence, &dynamics, &noise)?.1);
        unadapted.push(
            OneStep::new(&dynamics, &noise, linalg::Metric::new(&dynamics)?.matrix()).best_rate() <= 0.0,
        );
    }
    on_worst_states(evidence, "across the triangle", &cases);
    evidence.control(
        "the paper's metric contracts up to σ* too: failures",
        Measured::count(unadapted),
        Bound::NONE,
    );
    cases.clear();
    for simulation in table1::distinct(seed)? {
        let settings = simulation.settings().clone();
        let (dynamics, noise) = settings.linear_model()?;
        let (found, inequality) = case(evidence, &dynamics, &noise)?;
        let place = format!("Table 1, λ = {}", settings.lambda);
        along_paths(
            evidence,
            &place,
            settings,
            &|moments| found.energy(moments),
            inequality.rate,
            inequality.constant,
        )?;
        cases.push(inequality);
    }
    on_worst_states(evidence, "at Table 1", &cases);
    Ok(())
}
