//! The mean field's law, against closed forms, other solvers' values, and itself on finer grids.

use crate::{Function, ackley, classical, cube};
use sim::{
    Benchmark, Formula, Law, Memory, NoiseKind, Obstacle, Settings, Shortfall, Simulation, Start,
    System, Watch,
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
            assert_near(law.position(index).unwrap().at(x) / peak, 1.0, 1e-2);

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

/// The other coordinates cannot be held at the middle of this start, where the logarithm is −∞.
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
