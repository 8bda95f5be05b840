//! Updates that are written as formulas.

use crate::{Function, ackley, classical, cube};
use sim::{Error, Growth, Memory, Rule, Settings, Simulation, Stop, System, Watch};

/// (1.6) with a step Δt, at the default settings. `v` is ΔtV.
const PAPER: &str = "(1 - 0.6*dt)*v + 0.8*dt^2*(m - x) + 0.2*dt*sqrt(dt)*(0.05 + norm(m - x))*xi";
const CLASSICAL: &str = "0.4*v + 1.5*r1*(p - x) + 1.5*r2*(m - x)";
const PROXY: System = System::MeanField {
    proxy_particles: 500,
};
/// A step rounds some twenty times on numbers below 10. With these soft weights it magnifies an
/// error less than fivefold, and there are five steps.
const ROUNDING: f64 = 20.0 * 10.0 * f64::EPSILON * 3125.0;

fn small(particles: usize) -> Settings {
    Settings {
        particles,
        dim: 3,
        steps: 5,
        alpha: 0.5,
        init_velocity_std: 0.5,
        ..Settings::default()
    }
}

fn with_rule(text: &str, settings: &Settings) -> Settings {
    Settings {
        rule: Some(Rule::new(text, settings.dim, &[("dt", settings.dt)]).unwrap()),
        ..settings.clone()
    }
}

/// The positions and the velocities at each step.
fn path(settings: Settings) -> Vec<[Vec<f64>; 2]> {
    let mut path = Vec::new();
    let run = ackley(settings).run(0, |swarm| {
        path.push([swarm.positions(), swarm.velocities()]);
    });
    assert_eq!(run.stop, None);
    path
}

fn largest_gap(left: Settings, right: Settings) -> f64 {
    let [left, right] = [left, right].map(|settings| path(settings).concat().concat());
    let gaps = left.iter().zip(right).map(|(a, b)| (a - b).abs());
    gaps.fold(0.0, f64::max)
}

/// The sizes give an odd width, a second tile, and a second chunk.
#[test]
fn a_system_written_out_follows_the_built_in() {
    for particles in [21, 130, 5377] {
        let plain = small(particles);
        let changed = |change: fn(&mut Settings)| {
            let mut settings = plain.clone();
            change(&mut settings);
            settings
        };
        for (text, settings) in [
            (PAPER, plain.clone()),
            (PAPER, changed(|s| s.dt = 0.3)),
            (PAPER, changed(|s| s.system = PROXY)),
            (PAPER, changed(|s| s.system = System::Linearized)),
            (PAPER, changed(|s| s.bounds = Some(cube(-1.0, 2.0)))),
            (
                PAPER,
                changed(|s| s.personal_bests = Some(Memory::default())),
            ),
            (PAPER, changed(|s| s.alpha_growth = 1.2)),
            (CLASSICAL, changed(|s| s.system = classical(1.5, false))),
            (CLASSICAL, changed(|s| s.system = classical(1.5, true))),
        ] {
            let gap = largest_gap(with_rule(text, &settings), settings.clone());
            assert!(gap < ROUNDING, "{gap} with {settings:?}");
            let wrong = with_rule(&format!("1.001*({text})"), &settings);
            assert!(largest_gap(wrong, settings) > 1e-4);
        }
    }
}

#[test]
fn reading_one_random_number_changes_no_other() {
    for system in [System::Particle, classical(1.5, false)] {
        let settings = Settings {
            system,
            ..small(21)
        };
        let moves = |text: &str| path(with_rule(text, &settings));
        let alone = ["xi", "r1", "r2"].map(moves);
        for (name, alone) in ["xi", "r1", "r2"].iter().zip(&alone) {
            assert_eq!(&moves(&format!("{name} + 0*(xi + r1 + r2)")), alone);
        }
        let [_, r1, r2] = alone.map(|path| [&path[1][1][..], &path[2][1][..]].concat());
        let mut all = [r1, r2].concat();
        assert!(all.iter().all(|r| (0.0..1.0).contains(r)));
        all.sort_by(f64::total_cmp);
        assert!(all.windows(2).all(|pair| pair[0] != pair[1]));
    }
}

#[test]
fn a_coordinate_may_read_the_others_as_they_were() {
    let text = "if(i < d, x[i+1], v[1]) + n*sum(v[j], j, 1, i)";
    for (n, steps) in path(with_rule(text, &small(21))).windows(2).enumerate() {
        let [[xs, vs], [_, moves]] = steps else {
            unreachable!()
        };
        for ((x, v), got) in xs.chunks(3).zip(vs.chunks(3)).zip(moves.chunks(3)) {
            let n = n as f64;
            let sums = [v[0], v[0] + v[1], v[0] + v[1] + v[2]];
            assert_eq!(
                got,
                [x[1] + n * sums[0], x[2] + n * sums[1], v[0] + n * sums[2]]
            );
        }
    }
}

#[test]
fn only_a_rule_that_reads_fm_pays_for_it() {
    let evaluations = |text: &str| {
        let runs = ackley(with_rule(text, &small(20))).ensemble(3, |(): &mut (), _| {});
        runs[2].0.evaluations
    };
    assert_eq!(evaluations("(f > 1)*(m - x)"), 6 * 20 + 1);
    assert_eq!(evaluations("(f > fm)*(m - x)"), 6 * 20 + 1 + 5);
}

/// The copies of a coupling are otherwise moved without the objective, and given their normals.
#[test]
fn a_coupling_has_the_distance_of_two_separate_runs() {
    for text in [PAPER, "(f > fm)*(m - x) + xi/f", "r1*(m - x)"] {
        let swarm = with_rule(text, &small(21));
        let copies = Settings {
            system: PROXY,
            ..swarm.clone()
        };
        let [left, right] = [&swarm, &copies].map(|settings| ackley(settings.clone()));
        let got = sim::coupling_path((&left, 0), (&right, 0))
            .unwrap()
            .unwrap();
        for ((got, [x, _]), [y, _]) in got.iter().zip(path(swarm)).zip(path(copies)) {
            let squares: f64 = x.iter().zip(y).map(|(x, y)| (x - y).powi(2)).sum();
            assert!((got - squares / 21.0).abs() <= 1e-13 * got, "{text}");
        }
    }
}

#[test]
fn a_move_that_is_nan_stops_the_run_before_the_objective_sees_it() {
    let objective = || {
        Function(|x| {
            assert!(!x[0].is_nan());
            if x[0] > 0.0 { f64::NAN } else { x[0].abs() }
        })
    };
    for bounds in [None, Some(cube(-9.0, 9.0))] {
        let stop = |text: &str| {
            let settings = Settings {
                bounds: bounds.clone(),
                ..with_rule(text, &small(21))
            };
            let simulation = Simulation::new(settings, objective()).unwrap();
            simulation.run(0, |_| {}).stop
        };
        assert_eq!(stop("sqrt(1 - n)/9"), Some(Stop::UndefinedMove(3)));
        // Neither the objective's NaN nor the lanes after the last particle are the rule's fault.
        assert_eq!(stop("(f > fm)*(m - x)/2"), None);
        assert_eq!(stop("0*x/x"), None);
    }
    let run = ackley(with_rule("1e60", &small(21))).run(0, |_| {});
    assert_eq!(run.stop, Some(Stop::Diverged(1)));
}

#[test]
fn a_mistake_is_shown_with_its_place() {
    for (text, at, says) in [
        (
            "v + alpha*x",
            5,
            "use x, v, m, p, f, fm, xi, r1, r2, n, dt, i",
        ),
        ("dt(m - x)", 1, "'*'"),
        ("min(norm(x), M)", 14, "c1 or c2"),
        ("m[i+1]", 3, "no m[4]"),
        ("f[1]", 1, "no coordinates"),
        ("x + sum(x[n], n, 1, 2)", 5, "j or k"),
        ("sum(v, j, 1, 2)", 5, "v[j]"),
        ("m - p", 5, "memory = true"),
    ] {
        let checked = Rule::new(text, 3, &[("dt", 1.0)]).and_then(|rule| {
            let rule = Some(rule);
            Settings { rule, ..small(9) }.validate()
        });
        let Err(Error::Formula { column, problem }) = checked else {
            panic!("{text} was not refused as a formula");
        };
        assert_eq!(column, at, "{problem}");
        assert!(problem.contains(says), "{problem}");
    }
}

#[test]
fn a_rule_has_one_dimension_and_no_exponent() {
    let settings = with_rule("m - x", &small(9));
    assert!(
        Growth::Bowl
            .exponent(&settings, 2, &Watch::default())
            .is_err()
    );
    assert!(Settings { dim: 4, ..settings }.validate().is_err());
}
