//! Our own statements on the second moments of the linearized system. See `docs/extensions.md`.

use super::exact::{counterexamples, whole};
use super::{Bound, Claim, Evidence, Measured};
use crate::statistics::{Estimate, Sorted, exponent, geometric, largest, linear};
use crate::studies::{paths, table1};
use lab::Result;
use lab::noise_name;
use lab::words::rounded;
use linalg::{
    Dynamics, EnergyDecay, MeanSquare, Moments, Noise, NoiseKind, TriangleGrid, formulas, solve_stein,
};
use nalgebra::{DMatrix, Matrix3, Vector3};
use sim::{Benchmark, Settings, Simulation, System};

const RUNS: usize = 64;
/// The two sides of a threshold, as factors on its σ or C.
const BELOW: f64 = 0.97;
const ABOVE: f64 = 1.03;

/// The second moments at each step of each run, with the attractor held at x*.
fn moments(settings: Settings) -> Result<Vec<Vec<Moments>>> {
    paths(
        &Simulation::new(Settings { radii: vec![], ..settings }, Benchmark::Sphere.standard())?,
        RUNS,
        |swarm| swarm.moments(),
    )
}

fn linearized(seed: u64) -> Settings {
    Settings { system: System::Linearized, seed, particles: 8192, sigma0: 0.0, ..Settings::default() }
}

fn theory(settings: &Settings) -> Result<MeanSquare> {
    let (dynamics, noise) = settings.linear_model()?;
    Ok(MeanSquare::new(&dynamics, &noise))
}

/// The same settings with σ = κ·σ*.
fn at_ratio(settings: &Settings, kappa: f64) -> Result<Settings> {
    Ok(Settings { sigma: kappa * theory(settings)?.threshold().unwrap_or(f64::NAN), ..settings.clone() })
}

/// The growth over four steps of E W(Z), where AᵀWA − W = −e₁e₁ᵀ, relative to its start. Each step adds
/// (κ² − 1)·E|e|² to it, so its sign tells growth from decay at once, before rare paths carry the moment.
fn growth(settings: Settings) -> Result<Estimate> {
    let (dynamics, _) = settings.linear_model()?;
    let (a, shift) = (dynamics.transition(), dynamics.lambda() / dynamics.gamma());
    let w = solve_stein(
        &DMatrix::from_column_slice(2, 2, a.as_slice()),
        &DMatrix::from_row_slice(2, 2, &[1.0, 0.0, 0.0, 0.0]),
    )?;
    let form = super::energy_decay::shifted_energy(w.fixed_view::<2, 2>(0, 0).into(), shift);
    let start = form(&Moments { ee: settings.dim as f64 * settings.init_std.powi(2), ..Moments::default() });
    Ok(Estimate::mean(
        moments(Settings { steps: 4, ..settings })?
            .iter()
            .map(|path| (form(&path[4]) - form(&path[0])) / start),
    ))
}

pub const THRESHOLD: Claim = Claim {
    id: "extension-threshold",
    statement: "Inside the Schur region the linearized system is mean-square stable exactly when s² < γλ(4 − 2γΔt − λΔt²)/(2 − γΔt), \
        where s² is dσ² for isotropic noise and σ² for anisotropic noise.",
    procedure: "The eigenvalues of the second-moment map are computed 3 % below and above σ*, across the Schur region for three \
        steps. Simulations on both sides follow a quadratic form whose expectation falls below the threshold and rises above it \
        from the first step on; long simulations would miss the growth, which rare paths carry.",
    gather: threshold,
};

/// The second-moment map, as a matrix.
fn moment_map(theory: &MeanSquare) -> Matrix3<f64> {
    let images = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]]
        .map(|[ee, ev, vv]| theory.step(&Moments { ee, ev, vv }));
    Matrix3::from_columns(&images.map(|image| Vector3::new(image.ee, image.ev, image.vv)))
}

fn threshold(evidence: &mut Evidence, seed: u64) -> Result<()> {
    let (mut below, mut above, mut gaps) = (Vec::new(), Vec::new(), Vec::new());
    for (point, dt) in (TriangleGrid { columns: 20, rows: 20 })
        .points()
        .flat_map(|point| [1.0, 0.25, 2.0].map(|dt| (point, dt)))
    {
        let settings = Settings {
            gamma: point.gamma() / dt,
            lambda: point.lambda() / (dt * dt),
            dt,
            ..linearized(seed)
        };
        evidence.require("Schur stability", settings.linear_model()?.0.is_stable());
        for (kappa, radii) in [(BELOW, &mut below), (ABOVE, &mut above)] {
            let theory = theory(&at_ratio(&settings, kappa)?)?;
            let radius = largest(moment_map(&theory).complex_eigenvalues().iter().map(|z| z.re.hypot(z.im)));
            gaps.push((radius / theory.rate() - 1.0).abs());
            radii.push(radius);
        }
    }
    evidence.check(
        "cases below σ* whose map has a radius of 1 or more",
        Measured::count(below.iter().map(|&radius| radius >= 1.0)),
        Bound::NONE,
    );
    evidence.check(
        "cases above σ* whose map has a radius of 1 or less",
        Measured::count(above.iter().map(|&radius| radius <= 1.0)),
        Bound::NONE,
    );
    evidence.check(
        "largest relative gap between that radius and the mean-square rate",
        largest(gaps),
        Bound::at_most(1e-9),
    );
    for (dim, dt, noise) in
        [(1, 1.0, NoiseKind::Isotropic), (5, 0.25, NoiseKind::Isotropic), (5, 1.0, NoiseKind::Anisotropic)]
    {
        let (settings, place) = (
            Settings { dim, dt, noise, ..linearized(seed) },
            format!("d = {dim}, Δt = {dt}, {}", noise_name(noise)),
        );
        evidence.check(
            format!("{place}: growth at {BELOW}·σ*"),
            growth(at_ratio(&settings, BELOW)?)?,
            Bound::at_most(0.0),
        );
        evidence.check(
            format!("{place}: growth at {ABOVE}·σ*"),
            growth(at_ratio(&settings, ABOVE)?)?,
            Bound::at_least(0.0),
        );
    }
    let unit = linearized(seed);
    let sigma = BELOW * (2.0 * unit.gamma * unit.lambda / unit.dim as f64).sqrt();
    evidence.control(
        "the continuous-time threshold s² = 2γλ serves at Δt = 1: growth below it",
        growth(Settings { sigma, ..unit })?,
        Bound::at_most(0.0),
    );

    // A rectangular grid weighs the triangle by area.
    let (silent, mut gains) = (Noise::new(0.0, 1, NoiseKind::Isotropic)?, Vec::new());
    for (gamma, lambda) in
        linear(0.01, 1.99, 100).flat_map(|gamma| linear(0.01, 3.99, 200).map(move |lambda| (gamma, lambda)))
    {
        let dynamics = Dynamics::new(gamma, lambda, 1.0)?;
        if let (Some(sharp), Ok(paper)) =
            (MeanSquare::new(&dynamics, &silent).threshold(), EnergyDecay::new(&dynamics, &silent))
        {
            gains.push(sharp / paper.sigma_max());
        }
    }
    let (gains, table) = (Sorted::new(gains), table1::distinct(seed)?);
    let covered = table
        .iter()
        .filter(|simulation| theory(simulation.settings()).is_ok_and(|theory| theory.is_stable()))
        .count();
    evidence.highlight(format!(
        "Our extension: the sharp noise threshold σ* of the linearized system is at least {} times, and in the median over the \
         triangle {} times, the σ that (2.4) allows. It covers {covered} of Table 1's {} settings.",
        gains.quantile(0.0).floor(),
        rounded(gains.median(), 2),
        table.len()
    ));
    Ok(())
}

pub const BRACKET: Claim = Claim {
    id: "extension-bracket",
    statement: "With κ = σ/σ* < 1, the stationary E|X − x*|² of the linearized system lies between κ²σ₀²/(1 − κ²) and \
        κ²σ₀²/(1 − κ)²; for anisotropic noise this holds for each coordinate.",
    procedure: "The linearized system starts at x*, and its mean square is averaged over steps 71 to 100. κ stays at or below 0.4, \
        where the higher moments are tame enough for standard errors.",
    gather: bracket,
};

fn bracket(evidence: &mut Evidence, seed: u64) -> Result<()> {
    for (dim, dt, noise, kappa) in [
        (1, 1.0, NoiseKind::Isotropic, 0.4),
        (5, 0.5, NoiseKind::Isotropic, 0.3),
        (3, 1.0, NoiseKind::Anisotropic, 0.2),
    ] {
        let settings = at_ratio(
            &Settings { dim, dt, noise, sigma0: 0.1, init_std: 0.0, particles: 2048, ..linearized(seed) },
            kappa,
        )?;
        let theory = theory(&settings)?;
        evidence.require(
            "σ < σ*, and the start forgotten to 1e-6 by step 70",
            theory.is_stable() && theory.rate().powi(70) < 1e-6,
        );
        let (lower, upper) = theory.stationary_bracket(settings.sigma0).unwrap_or((f64::NAN, f64::NAN));
        let level = Estimate::mean(
            moments(settings)?.iter().map(|path| table1::tail_average(path.iter().map(|moments| moments.ee))),
        );
        let place = format!(
            "d = {dim}, Δt = {dt}, κ = {kappa}{}",
            if noise == NoiseKind::Isotropic { "" } else { ", anisotropic" }
        );
        evidence.check(
            format!("{place}: stationary error inside the bracket"),
            level,
            Bound::within(lower.midpoint(upper), (upper - lower) / 2.0),
        );
        evidence.control(format!("{place}: it stays below the lower end"), level, Bound::at_most(lower));
    }
    Ok(())
}

pub const POLI: Claim = Claim {
    id: "extension-poli",
    statement: "For classical PSO under stagnation, with inertia w = 1 − γ and c₁ = c₂ = C/2, our threshold is Poli's (2009) \
        boundary C < 24(1 − w²)/(7 − 5w).",
    procedure: "With λ = C/2, our bound on s² equals C²/24 on Poli's boundary: cleared of denominators this identity has \
        degree at most 8 in w, and is proved on a larger grid. The same is evaluated for the simulator's settings, where \
        cancellation in the third Jury margin multiplies rounding by 4/margin. Classical PSO (1.2) with both bests frozen at \
        x* is then simulated 3 % below and above the boundary, as for the threshold.",
    gather: poli,
};

fn poli(evidence: &mut Evidence, seed: u64) -> Result<()> {
    let stagnant = |w: f64, factor: f64| {
        let c = factor * 12.0 * (1.0 - w * w) / (7.0 - 5.0 * w);
        Settings {
            system: System::Classical { c1: c, c2: c, frozen: true },
            gamma: 1.0 - w,
            ..linearized(seed)
        }
    };
    let identity = counterexamples([8], |[tenths]| {
        let w = tenths / 10;
        let c = (-w * w + 1) * 24 / (-w * 5 + 7);
        formulas::intensity_limit(-w + 1, c / 2, whole(1)) == c * c / 24
    });
    evidence.check("grid points where the two boundaries differ", identity, Bound::NONE);
    let gap = |settings: Settings| {
        let rounding = 16.0 * f64::EPSILON * 4.0 / settings.linear_model()?.0.jury_margins()[2];
        Ok(theory(&settings)?.noise_ratio().map_or(f64::NAN, |kappa| (kappa - 1.0).abs() / rounding))
    };
    let gaps = linear(-0.9, 0.9, 37).map(|w| gap(stagnant(w, 1.0))).collect::<Result<Vec<f64>>>()?;
    evidence.check(
        "largest |σ/σ* − 1| on the boundary over its rounding bound, for |w| ≤ 0.9",
        largest(gaps),
        Bound::at_most(1.0),
    );
    for w in [0.0, 0.4, 0.7298] {
        evidence
            .require("the mean is stable on both sides", stagnant(w, ABOVE).linear_model()?.0.is_stable());
        evidence.check(
            format!("w = {w}: growth at {BELOW} times Poli's C"),
            growth(stagnant(w, BELOW))?,
            Bound::at_most(0.0),
        );
        evidence.check(
            format!("w = {w}: growth at {ABOVE} times Poli's C"),
            growth(stagnant(w, ABOVE))?,
            Bound::at_least(0.0),
        );
    }
    let c = BELOW * 2.0 * (1.0 + 0.4);
    let mean_stable =
        Settings { system: System::Classical { c1: c, c2: c, frozen: true }, ..stagnant(0.4, 1.0) };
    evidence.control(
        "w = 0.4: the mean's boundary C < 4(1 + w) serves for the mean square: growth below it",
        growth(mean_stable)?,
        Bound::at_most(0.0),
    );
    Ok(())
}

pub const WEAK_ORDER: Claim = Claim {
    id: "extension-weak-order",
    statement: "The scheme with step Δt converges weakly, with order 1, to the SDE (1.4) linearized at x*: its second moments \
        have an error of order Δt.",
    procedure: "At d = 1 with inertia ½, the SDE's second moments at time 1 follow from a matrix exponential. The \
        order is fitted to the scheme's exact moment recursion for Δt from 2⁻⁶ to 2⁻¹², and simulations at Δt = 1/8 and 1/32 tie \
        the simulator to that recursion, to within a tenth of its distance from the SDE.",
    gather: weak_order,
};

fn weak_order(evidence: &mut Evidence, seed: u64) -> Result<()> {
    const INERTIA: f64 = 0.5;
    let [gamma, lambda, sigma] = [0.6, 0.8, 0.3].map(|parameter| parameter / INERTIA);
    let start = Settings {
        gamma,
        lambda,
        sigma,
        dim: 1,
        noise: NoiseKind::Anisotropic,
        init_mean: vec![1.0],
        init_std: 0.0,
        particles: 1 << 17,
        ..linearized(seed)
    };
    let with_steps = |steps: usize| Settings { steps, dt: 1.0 / steps as f64, ..start.clone() };
    evidence.require(
        "σ₀ = 0 and anisotropic noise, as in (1.4)",
        start.sigma0 == 0.0 && start.noise == NoiseKind::Anisotropic,
    );
    // Itô's formula for the moments (e², ev, v²).
    let generator =
        Matrix3::new(0.0, 2.0, 0.0, -lambda, -gamma, 1.0, sigma * sigma, -2.0 * lambda, -2.0 * gamma);
    let exact = generator.exp() * Vector3::x();
    let scheme = |steps: usize| -> Result<Vector3<f64>> {
        Ok(moment_map(&theory(&with_steps(steps))?).pow(steps as u32) * Vector3::x())
    };
    let errors = geometric(64.0, 4096.0, 7)
        .map(|steps| Ok((1.0 / steps, (scheme(steps.round() as usize)? - exact).norm())));
    let order = exponent(errors.collect::<Result<Vec<_>>>()?);
    evidence.check("order of the error in the second moments", order, Bound::exponent(1.0));
    evidence.control("the order is ½", order, Bound::exponent(0.5));
    evidence.control("the order is 2", order, Bound::exponent(2.0));
    for steps in [8, 32] {
        let (simulated, predicted) = (
            Estimate::mean(moments(with_steps(steps))?.iter().map(|path| path[steps].ee - exact.x)),
            scheme(steps)?.x - exact.x,
        );
        evidence.check(
            format!("Δt = 1/{steps}: simulated error in E|X − x*|² against the recursion's"),
            simulated,
            Bound::equals(predicted, predicted.abs() / 10.0),
        );
    }
    Ok(())
}
