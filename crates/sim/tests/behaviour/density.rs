//! The mean field's law, against closed forms, other solvers' values, and itself on finer grids.

use crate::{Function, ackley, classical, cube};
use sim::{
    Benchmark, Error, Formula, Law, LawStep, Memory, NoiseKind, Obstacle, Settings, Shortfall,
    Simulation, Start, System, Watch,
};

/// Table 1's column for Figure 4 at d = 1.
fn figure_4(steps: usize) -> Settings {
    Settings {
        dim: 1,
        steps,
        gamma: 0.6,
        lambda: 0.4,
        sigma: 0.3,
        sigma0: 0.3,
        alpha: 50.0,
        init_mean: vec![4.0],
        init_std: 1.0,
        ..Settings::default()
    }
}

fn solve(simulation: &Simulation) -> Law {
    let law = Law::solve(simulation, Law::TOLERANCE, &[]).unwrap();
    assert_eq!(law.shortfall(), None);
    law
}

fn with_formula(settings: Settings, text: &str) -> Simulation {
    let formula = Formula::new(text, settings.dim, None).unwrap();
    Simulation::new(settings, formula).unwrap()
}

#[track_caller]
fn assert_near(value: f64, expected: f64, allowed: f64) {
    let error = (value - expected).abs();
    assert!(error <= allowed, "{value} is not {expected} ± {allowed}");
}

/// The values are those of two other grid solvers: the step, x^α, E X² and N*.
#[test]
fn table_1_has_the_values_of_other_solvers() {
    let figure_3 = Settings {
        lambda: 0.5,
        sigma0: 0.01,
        ..figure_4(20)
    };
    let of_figure_4 = [
        (0, 1.285816e-4, 17.0, 434_361.0),
        (1, 5.43869e-5, 7.874248, 947.8),
        (3, -2.7047e-5, 1.88237, 194.0),
        (10, 1.169e-5, 0.10649, 32.14),
        (20, 6e-8, 0.05403, 26.32),
    ];
    let of_figure_3 = [
        (1, 5.52982e-5, 5.787373, 642.2),
        (3, -5.3148e-5, 1.2564, 233.4),
        (10, -1.713e-4, 0.010856, 9.445),
        (20, -1.179e-4, 6.836e-5, 1.453),
    ];
    for (settings, values) in [(figure_4(20), &of_figure_4[..]), (figure_3, &of_figure_3)] {
        let law = solve(&ackley(settings));
        for &(step, consensus, square, crossover) in values {
            let step = &law.steps()[step];
            assert_near(step.consensus[0], consensus, 1e-6);
            assert_near(step.moments.unwrap().ee / square, 1.0, 1e-3);
            assert_near(step.crossover / crossover, 1.0, 1e-3);
        }
        assert_near(law.steps()[0].consensus_variance, 4.189, 1e-3);
    }
}

/// With additive noise on the sphere the law stays Gaussian. Its mean and covariance are followed
/// here in the paper's (X, V), and x^α = mean/(1 + 2α·variance).
#[test]
fn a_gaussian_law_stays_gaussian() {
    // The paper's step, one without inertia, one with negative inertia, and a small one.
    for (gamma, dt) in [(0.6, 1.0), (1.0, 1.0), (1.3, 1.0), (2.0, 0.05)] {
        let settings = Settings {
            gamma,
            dt,
            sigma: 1e-12,
            sigma0: 3e11,
            alpha: 0.5,
            alpha_growth: 1.2,
            alpha_max: 2.0,
            init_velocity_std: 0.5,
            radii: vec![1.0],
            ..figure_4(12)
        };
        let simulation = Simulation::new(settings, Benchmark::Sphere.standard()).unwrap();
        let law = Law::solve(&simulation, 1e-4, &[]).unwrap();
        // The tolerance does not cover the density at a point, so that gets a grid of its own.
        let on_grid = Law::with_spacing(&simulation, 0.1).unwrap();
        let (keep, pull) = (1.0 - gamma * dt, 0.4 * dt);
        let (mut x, mut v, mut xx, mut xv, mut vv) = (4.0, 0.0, 1.0, 0.0, 0.25);
        let mut alpha = 0.5f64;
        for (index, step) in law.steps().iter().enumerate() {
            let [once, twice] = [2.0, 4.0].map(|power| 1.0 + power * alpha * xx);
            let m = x / once;
            let exponent = 2.0 * alpha * x * x * (1.0 / once - 1.0 / twice);
            let below = |end: f64| 0.5 * libm::erfc((x - end) / (2.0 * xx).sqrt());
            let peak = 1.0 / (std::f64::consts::TAU * xx).sqrt();
            assert_near(step.consensus[0], m, law.error().consensus);
            assert_near(step.moments.unwrap().ee / (xx + x * x), 1.0, 1e-4);
            assert_near(step.moments.unwrap().ev, xv + x * v, 1e-3);
            assert_near(step.moments.unwrap().vv / (vv + v * v), 1.0, 1e-3);
            assert_near(
                libm::log(step.crossover * twice.sqrt() / once),
                exponent,
                1e-3,
            );
            assert_near(step.mass[0], below(1.0) - below(-1.0), 1e-3);
            assert_near(on_grid.position(index).unwrap().at(x) / peak, 1.0, 1e-2);

            v = keep * v + pull * (m - x);
            x += dt * v;
            vv = keep * keep * vv - 2.0 * keep * pull * xv + pull * pull * xx + 0.09 * dt;
            xv = keep * xv - pull * xx;
            xx += 2.0 * dt * xv + dt * dt * vv;
            xv += dt * vv;
            alpha = (1.2 * alpha).min(2.0);
        }
        assert_eq!(law.steps().len(), 13);
    }
}

/// At α = 0 the consensus point is the mean. With σ₀ = 0 the mean square about it is that of the
/// linearized system, also above σ*, where tails beyond the grid carry it.
#[test]
fn without_weights_the_moments_follow_the_linear_theory() {
    for sigma in [0.3, 0.8] {
        let settings = Settings {
            sigma,
            sigma0: 0.0,
            alpha: 0.0,
            start: Start::Uniform(cube(1.0, 4.0)),
            ..figure_4(20)
        };
        let law = solve(&ackley(settings));
        let (mut xx, mut xv, mut vv) = (0.75, 0.0, 0.0);
        for step in law.steps() {
            assert_near(step.consensus[0], 2.5, 1e-3 * step.spread.sqrt().max(0.01));
            assert_near(step.spread / xx, 1.0, 1e-3);
            assert_near(step.crossover, 1.0, 1e-3);
            vv = 0.16 * vv - 0.32 * xv + (0.16 + sigma * sigma) * xx;
            xv = 0.4 * xv - 0.4 * xx;
            xx += 2.0 * xv + vv;
            xv += vv;
        }
    }
}

/// The kink of |m − x| would leave an error of the order h², and its correction leaves h³. The
/// fitted order must be nearer to 3 than to 2 or 4.
#[test]
fn the_error_falls_with_the_third_power_of_the_spacing() {
    let settings = Settings {
        gamma: 1.0,
        alpha: 0.0,
        init_mean: vec![0.0],
        ..figure_4(8)
    };
    let simulation = ackley(settings);
    let spread = |spacing| Law::with_spacing(&simulation, spacing).unwrap().steps()[8].spread;
    let exact = spread(0.006);
    let [coarse, middle, fine] = [0.1, 0.05, 0.025].map(|h| libm::log2((spread(h) - exact).abs()));
    assert!(coarse > middle && middle > fine);
    assert_near(0.5 * (coarse - fine), 3.0, 0.5);
}

/// The start's density at the consensus point is e⁻⁴⁹⁰⁰, which no float holds.
#[test]
fn the_weights_find_the_far_tail_of_a_start() {
    let settings = Settings {
        init_mean: vec![100.0],
        ..figure_4(0)
    };
    let law = solve(&with_formula(settings, "x^2"));
    assert_near(law.steps()[0].consensus[0], 100.0 / 101.0, 1e-6);
}

#[test]
fn a_start_at_one_point_spreads_only_if_it_has_noise() {
    let point = |sigma0| Settings {
        init_std: 0.0,
        sigma0,
        alpha: 1.0,
        ..figure_4(3)
    };
    let still = solve(&ackley(point(0.0)));
    assert_near(still.steps()[3].consensus[0], 4.0, 1e-11);
    assert_near(still.steps()[3].spread, 0.0, 1e-20);
    solve(&ackley(Settings {
        init_mean: vec![0.0],
        ..point(0.0)
    }));
    let moving = solve(&ackley(point(0.3)));
    assert_near(moving.steps()[1].spread, 0.09 * 0.09, 1e-15);
}

#[test]
fn a_product_law_is_that_of_its_coordinates() {
    let line = |mean, text| {
        let settings = Settings {
            init_mean: vec![mean],
            alpha: 2.0,
            ..figure_4(4)
        };
        solve(&with_formula(settings, text)).steps()[4].clone()
    };
    let lines = [
        line(1.0, "abs(x)"),
        line(1.0, "abs(x)/2 + x^2"),
        line(1.0, "abs(x)/2"),
        line(2.0, "abs(x)/2"),
    ];
    let settings = Settings {
        dim: 4,
        noise: NoiseKind::Anisotropic,
        init_mean: vec![1.0, 1.0, 1.0, 2.0],
        alpha: 2.0,
        ..figure_4(4)
    };
    let law = solve(&with_formula(
        settings,
        "(abs(x1) + sum(abs(x)))/2 + x2^2 + 7",
    ));
    let whole = &law.steps()[4];
    for (k, line) in lines.iter().enumerate() {
        assert_near(whole.consensus[k], line.consensus[0], 2e-3);
    }
    let spread: f64 = lines.iter().map(|line| line.spread).sum();
    let crossover: f64 = lines.iter().map(|line| line.crossover).product();
    assert_near(whole.spread / spread, 1.0, 2e-3);
    assert_near(whole.crossover / crossover, 1.0, 4e-3);
}

/// A coordinate: the mean and the standard deviation of its start, its term, and its minimizer.
type Coordinate = (f64, f64, &'static str, f64);

/// The law at step 2, on one grid, so that the number of coordinates cannot change that grid.
fn product(coordinates: &[Coordinate]) -> LawStep {
    let column = |entry: fn(&Coordinate) -> f64| coordinates.iter().map(entry).collect::<Vec<_>>();
    let settings = Settings {
        dim: coordinates.len(),
        noise: NoiseKind::Anisotropic,
        init_mean: column(|each| each.0),
        start: Start::Spreads(column(|each| each.1)),
        alpha: 1.0,
        ..figure_4(2)
    };
    let term = |(each, k): (&Coordinate, usize)| each.2.replace('y', &format!("x[{k}]"));
    let terms: Vec<String> = coordinates.iter().zip(1..).map(term).collect();
    let formula = Formula::new(
        &terms.join(" + "),
        settings.dim,
        Some(column(|each| each.3)),
    );
    let simulation = Simulation::new(settings, formula.unwrap()).unwrap();
    Law::with_spacing(&simulation, 0.1).unwrap().steps()[2].clone()
}

/// With independent coordinates, E[w²·|X − x^α|²]/E[w]² is the sum of each coordinate's own times the
/// N* of the other. A term alone may get other panels than in a sum, and each is right to h⁴/1000.
#[test]
fn coordinates_that_differ_in_any_way_keep_their_own_laws() {
    let first: Coordinate = (1.0, 0.5, "abs(y)", 0.0);
    for second in [
        (2.0, 0.5, "abs(y)", 0.0),
        (1.0, 1.5, "abs(y)", 0.0),
        (1.0, 0.5, "y^2", 0.0),
        (1.0, 0.5, "abs(y)", 0.3),
        (2.0, 1.5, "y^2", 0.3),
    ] {
        let (a, b, both) = (
            product(&[first]),
            product(&[second]),
            product(&[first, second]),
        );
        let square = |step: &LawStep| step.moments.unwrap().ee;
        let variance = a.consensus_variance * b.crossover + b.consensus_variance * a.crossover;
        for (value, expected) in [
            (both.consensus[0], a.consensus[0]),
            (both.consensus[1], b.consensus[0]),
            (both.mean[1], b.mean[0]),
            (both.spread, a.spread + b.spread),
            (square(&both), square(&a) + square(&b)),
            (both.crossover, a.crossover * b.crossover),
            (both.consensus_variance, variance),
        ] {
            assert_near(value, expected, 1e-7);
        }
    }
}

/// In the sum, cosh(49) would swallow every digit of the other term, and the root is NaN.
#[test]
fn one_coordinates_term_does_not_hide_anothers() {
    for first in [
        (50.0, 30.0, "cosh(y-1)", 50.0),
        (0.0, 2.0, "sqrt(y-3)", 0.0),
    ] {
        let second = (1.0, 1.0, "y^2", 0.0);
        assert_near(
            product(&[first, second]).consensus[1],
            product(&[second]).consensus[0],
            1e-12,
        );
    }
}

#[test]
fn a_term_may_be_undefined_on_a_part_of_the_start() {
    let consensus = |dim| {
        let settings = Settings {
            dim,
            noise: NoiseKind::Anisotropic,
            init_mean: vec![0.0],
            ..figure_4(0)
        };
        solve(&with_formula(settings, "sum(x - log(x))")).steps()[0].consensus[0]
    };
    assert_near(consensus(2), consensus(1), 1e-6);
}

#[test]
fn only_sums_over_single_coordinates_factorize() {
    let settings = Settings {
        dim: 3,
        noise: NoiseKind::Anisotropic,
        ..figure_4(1)
    };
    let obstacle = |text| Law::obstacle(&with_formula(settings.clone(), text));
    for sum in [
        "10*d + sum(x^2 - 10*cos(2*pi*x))",
        "-mean(i*sin(x)*x)",
        "x1 - if(x2 > 0, x2, x2^2)",
        "3",
    ] {
        assert_eq!(obstacle(sum), None, "{sum}");
    }
    for other in [
        "x1*x2",
        "sum(x)^2",
        "norm(x)",
        "max(x)",
        "1/sum(x)",
        "x1*sum(x)",
    ] {
        assert_eq!(obstacle(other), Some(Obstacle::Objective), "{other}");
    }
    let function = Simulation::new(settings.clone(), Function(|x| x[0])).unwrap();
    assert_eq!(Law::obstacle(&function), Some(Obstacle::Objective));
    for &(name, benchmark) in Benchmark::NAMED {
        let simulation = Simulation::new(settings.clone(), benchmark.standard()).unwrap();
        let is_sum = ["sphere", "rastrigin"].contains(&name);
        assert_eq!(Law::obstacle(&simulation).is_none(), is_sum, "{name}");
    }
}

#[test]
fn what_is_not_covered_is_refused() {
    type Change = fn(&mut Settings);
    let changes: [(Change, Obstacle); 6] = [
        (|s| s.system = classical(1.5, false), Obstacle::Classical),
        (|s| s.system = System::Linearized, Obstacle::Linearized),
        (
            |s| s.personal_bests = Some(Memory::default()),
            Obstacle::Memory,
        ),
        (|s| s.bounds = Some(cube(-9.0, 9.0)), Obstacle::Bounds),
        (|s| s.alpha = f64::INFINITY, Obstacle::InfiniteAlpha),
        (|s| s.dim = 2, Obstacle::IsotropicNoise),
    ];
    for (change, obstacle) in changes {
        let mut settings = figure_4(1);
        change(&mut settings);
        let simulation = Simulation::new(settings, Benchmark::Sphere.standard()).unwrap();
        assert_eq!(Law::solve(&simulation, 1e-3, &[]), Err(obstacle.into()));
    }
    for tolerance in [0.0, -1.0, 1.0, f64::NAN] {
        assert!(Law::solve(&ackley(figure_4(1)), tolerance, &[]).is_err());
    }
}

/// The well is about 1e-4 as wide as the start under the weights, and exp(60) times as heavy as the
/// bowl. So the consensus point is its bottom.
#[test]
fn a_narrow_well_is_found_wherever_it_lies() {
    let settings = Settings {
        dim: 1,
        steps: 1,
        ..Settings::default()
    };
    for place in [-3.3, -1.07, 0.618, 2.3, 3.07] {
        let text = format!("x^2/10 - 4*exp(-((x - ({place}))/0.003)^2)");
        let law = solve(&with_formula(settings.clone(), &text));
        for step in law.steps() {
            assert_near(step.consensus[0], place, 1e-5);
        }
    }
}

fn start_only(text: &str, alpha: f64) -> Simulation {
    let settings = Settings {
        alpha,
        init_mean: vec![0.0],
        ..figure_4(0)
    };
    with_formula(settings, text)
}

/// The objective is 0 but for a well on (a, b). Under N(0, 1) the well adds e^α − 1 times its mass to
/// ∫ w·ρ, and as many times φ(a) − φ(b) to ∫ x·w·ρ.
#[test]
fn a_well_with_walls_has_its_closed_form_however_narrow_shallow_or_far() {
    let density = |x: f64| libm::exp(-x * x / 2.0) / std::f64::consts::TAU.sqrt();
    let above = |x: f64| libm::erfc(x / 2f64.sqrt()) / 2.0;
    for (a, b, alpha) in [
        (7.95, 8.05, 90.0),
        (1.3, 1.300001, 14.0),
        (0.71, 0.712, 0.5),
        (20.0, 20.001, 209.0),
    ] {
        // A deeper well, out of the weights' reach, draws the search for the lowest value away.
        let law = solve(&start_only(
            &format!("-(x > {a})*(x < {b}) - 1.1*(x < -30)"),
            alpha,
        ));
        let gain = libm::expm1(alpha);
        let exact = gain * (density(a) - density(b)) / (1.0 + gain * (above(a) - above(b)));
        assert_near(law.steps()[0].consensus[0], exact, law.error().consensus);
    }
}

/// The samples close in on each wall until some lie within rounding of it. That is no doubt about the rest.
#[test]
fn a_sample_on_a_wall_leaves_the_weights_certain() {
    for k in 0..40 {
        let place = 8.0 + 0.013 * f64::from(k);
        let law = solve(&start_only(&format!("-(abs(x - {place}) < 1e-5)"), 90.0));
        assert_near(law.steps()[0].consensus[0], place, 1e-5);
    }
}

#[test]
fn an_objective_without_a_lower_bound_is_refused_with_the_place() {
    for (text, place) in [
        ("if(x > 1, -inf, x^2)", 1.0),
        ("log(abs(x - 0.7))", 0.7),
        ("x^2 + log10(abs(x^3 - 2))", libm::cbrt(2.0) as f32),
        ("x^2 - 1/abs(x)", 0.0),
    ] {
        let refusal = Law::solve(&start_only(text, 0.5), 1e-3, &[]);
        assert_eq!(
            refusal,
            Err(Error::NoLowerBound {
                coordinate: 1,
                place: vec![place]
            }),
            "{text}"
        );
    }
    // Intervals cannot bound these either, or they overflow.
    for text in [
        "x*log(x)",
        "-sin(x-1)/(x-1)",
        "x^2/2 - 2*log(cosh(x-1))",
        "1/x^2 + x",
        "x^4 - x^3",
    ] {
        assert!(
            Law::solve(&start_only(text, 0.5), 1e-3, &[])
                .unwrap()
                .error()
                .consensus
                < 1e-3,
            "{text}"
        );
    }
}

/// Under N(0, 1), (x − 1)² has x^α = 2α/(1 + 2α), whatever is added to it.
#[test]
fn the_error_holds_where_rounding_decides_the_weights() {
    for (constant, alpha) in [(1e11, 30.0), (1e15, 30.0), (1.0, 1e17), (0.0, 1e40)] {
        let simulation = start_only(&format!("(x - 1)^2 + {constant:e}"), alpha);
        let law = Law::solve(&simulation, 1e-3, &[]).unwrap();
        assert_near(
            law.steps()[0].consensus[0],
            1.0 / (1.0 + 0.5 / alpha),
            law.error().consensus,
        );
        assert!(law.error().consensus < 1e-3 || law.shortfall() == Some(Shortfall::Weights));
    }
}

#[test]
fn symmetry_holds_an_unstable_consensus_point() {
    let settings = Settings {
        dim: 1,
        steps: 40,
        ..Settings::default()
    };
    let law = Law::solve(&with_formula(settings, "(x^2 - 1)^2"), 0.01, &[]).unwrap();
    assert_eq!(law.steps().len(), 41);
    assert!(law.steps().iter().all(|step| step.consensus == [0.0]));
}

/// Under N(x*, 4), the sphere's N* is (1 + 8α)/√(1 + 16α).
#[test]
fn a_crossover_that_rounding_would_decide_is_not_given() {
    let crossover = |alpha: f64| {
        let settings = Settings {
            dim: 1,
            steps: 0,
            alpha,
            init_mean: vec![1000.0],
            ..Settings::default()
        };
        let formula = Formula::new("(x - 1000)^2", 1, Some(vec![1000.0])).unwrap();
        solve(&Simulation::new(settings, formula).unwrap()).steps()[0].crossover
    };
    assert_near(crossover(1e16), 2e8, 2e8 * 1e-2);
    assert!(crossover(1e26).is_nan());
}

#[test]
fn a_law_that_cannot_be_followed_says_why() {
    let shortfall = |simulation| Law::solve(&simulation, 0.1, &[]).unwrap().shortfall();
    // The weights outgrow the start's tails, so that no consensus point exists.
    let unbounded = with_formula(figure_4(3), "-x^2");
    assert_eq!(shortfall(unbounded), Some(Shortfall::Tails(0)));
    let undefined = with_formula(figure_4(3), "sqrt(-1 - x^2)");
    assert_eq!(shortfall(undefined), Some(Shortfall::NoUsableValue));
    let violent = Settings {
        gamma: 1.0,
        sigma: 1e20,
        alpha: 0.0,
        ..figure_4(5)
    };
    assert_eq!(shortfall(ackley(violent)), Some(Shortfall::Diverged(3)));
    let watch = Watch::default();
    watch.cancel();
    let cancelled = ackley(figure_4(3)).watched(&watch);
    assert_eq!(shortfall(cancelled), Some(Shortfall::Cancelled));
}

#[test]
fn the_picture_of_phase_space_has_the_laws_moments() {
    const PIXELS: usize = 100;
    let settings = Settings {
        dt: 0.5,
        ..figure_4(5)
    };
    let law = Law::solve(&ackley(settings), 1e-3, &[5]).unwrap();
    assert!(law.phase_space(4).is_none());
    let space = law.phase_space(5).unwrap();
    let [x, v] = space.extent(1e-6);
    let [width, height] = [&x, &v].map(|span| (span.end - span.start) / PIXELS as f64);
    let (mut mass, mut ev) = (0.0, 0.0);
    let pixels = space.raster(x.clone(), v.clone(), PIXELS, PIXELS);
    for (index, density) in pixels.into_iter().enumerate() {
        let position = x.start + ((index % PIXELS) as f64 + 0.5) * width;
        let velocity = v.start + ((index / PIXELS) as f64 + 0.5) * height;
        mass += density * width * height;
        ev += density * width * height * position * velocity;
    }
    // Smoothing keeps these two, up to the negative ripples that a picture leaves out.
    assert_near(mass, 1.0, 0.01);
    assert_near(ev / law.steps()[5].moments.unwrap().ev, 1.0, 0.01);
}

#[test]
fn the_threads_do_not_change_a_bit() {
    let on = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
        let solve = || Law::solve(&ackley(figure_4(4)), 1e-2, &[4]).unwrap();
        pool.unwrap().install(solve)
    };
    assert_eq!(on(1), on(3));
}
