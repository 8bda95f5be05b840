//! The coupling study against closed forms, and against runs that are compared by hand.

use super::references::reference_of;
use super::*;
use lab::Error;
use lab::couple::{Crossover, Reference, Request, Study};
use std::f64::consts::PI;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// The chance that an interval of these tests misses.
const LEVEL: f64 = 1e-5;

fn study_of(scenario: &Scenario, sizes: &[usize], runs: usize) -> lab::Result<Study> {
    let request = Request::Open {
        sizes: Some(sizes.into()),
        runs: Some(runs),
    };
    Study::new(scenario, &request, &Watch::default())
}

fn study(keys: &str, sizes: &[usize], runs: usize) -> Study {
    study_of(&scenario(keys), sizes, runs).unwrap()
}

#[track_caller]
fn assert_covers(estimate: sim::Estimate, want: f64) {
    let (low, high) = estimate.interval(LEVEL);
    assert!(low < want && want < high, "{want}: {low} to {high}");
    assert!(high - low < want.abs() / 2.0, "{want}: {low} to {high}");
}

/// Without noise and at α = 0, a step moves each particle from its copy by λ times the error of the
/// start's mean, which is normal. Its velocity differs by that over Δt.
#[test]
fn one_step_has_its_closed_form_in_the_users_units() {
    let common = "objective=sphere dim=1 alpha=0 sigma=0 steps=1 init_std=3";
    for (keys, shift, dt) in [
        ("lambda=0.5", 0.5, 1.0),
        ("lambda=2 dt=0.25", 2.0 * 0.25 * 0.25, 0.25),
        ("lambda=2 dt=0.25 system=cbo", 2.0 * 0.25, 0.25),
        // λh²/(M + (1 − M)h).
        ("lambda=2 dt=0.25 inertia=0.2", 0.3125, 0.25),
    ] {
        let study = study(&format!("{common} {keys}"), &[16, 256], 2000);
        let constant = shift * (1.0 + 1.0 / dt) * 3.0 * (2.0 / PI).sqrt();
        assert_covers(study.constant().unwrap(), constant);
        assert_covers(study.slope().unwrap(), -0.5);
        assert_covers(study.points[1].error, constant / 16.0);
        assert_eq!(study.warnings(), []);
    }
}

#[test]
fn symmetry_is_taken_only_where_all_is_symmetric() {
    for (keys, is_symmetric) in [
        ("objective=sum(x^4-x^2)", true),
        ("objective=-sum(x^2)", false),
        ("objective=min(sum(x^2),20*sum((x-1.5)^2)-1)", false),
        ("objective=ackley", true),
        ("objective=ackley minimizer=100 init_mean=100", true),
        ("objective=sum((x^2-1)^2)", true),
        ("objective=sum((x^2-1)^2) alpha=inf", false),
        ("objective=sphere init=uniform lower=-2 upper=2", true),
        ("objective=sphere lower=-2 upper=3", false),
        ("objective=sphere lower=-2", false),
        ("objective=sphere init_mean=0,0.01", false),
        ("objective=sphere minimizer=0.01", false),
        ("objective=rosenbrock init_mean=1", false),
        ("objective=sum(x^2)+1e-6*x1^3 minimizer=0", false),
        // The start does not reach where the objective is odd, but the noise does.
        ("objective=sum(x^2)+(x1>1) init_std=0.01 sigma0=5", false),
        // Nothing reaches it but the tails, which carry the weight.
        ("objective=min(sum(x^2),sum((x-20)^2)-500)", false),
        ("objective=sum(x^2)-(x1==50) minimizer=50,0", false),
    ] {
        let keys = format!("system=mean-field dim=2 alpha=1 sigma=0.2 steps=3 {keys}");
        let outcome = today(&keys).run();
        let is_taken =
            outcome.is_ok_and(|outcome| outcome.reference() == Some(&Reference::Symmetry));
        assert_eq!(is_taken, is_symmetric, "{keys}");
    }
}

/// For the sphere under N(m, s²), with u = αs², in d coordinates.
fn crossover_on_the_sphere(alpha: f64, mean: f64, std: f64, dim: i32) -> f64 {
    let weight = |alpha: f64| {
        let shrink = 1.0 + 2.0 * alpha * std * std;
        libm::exp(-alpha * mean * mean / shrink) / shrink.sqrt()
    };
    (weight(2.0 * alpha) / weight(alpha).powi(2)).powi(dim)
}

/// It is sampled until it rests on 100 effective points, and so to about a tenth.
#[test]
fn the_crossover_is_the_largest_along_the_path() {
    let common = "objective=sphere dim=3 gamma=1 lambda=1 steps=2";
    let shrinking = study(&format!("{common} alpha=2 init_mean=1 init_std=1"), &[4], 2);
    let want = crossover_on_the_sphere(2.0, 1.0, 1.0, 3);
    assert_near(shrinking.crossover.known().unwrap(), want, 0.1);

    let keys = format!("{common} alpha=2 init_std=0.1 sigma=1e-6 sigma0=2e6");
    let want = crossover_on_the_sphere(2.0, 0.0, 2.0, 3);
    assert_near(study(&keys, &[4], 2).crossover.known().unwrap(), want, 0.1);
}

#[test]
fn a_crossover_out_of_reach_is_bounded_by_the_starts_and_nothing_is_fitted() {
    let gaussian = crossover_on_the_sphere(1e3, 0.0, 2.0, 5);
    // E w is (π/α)^(d/2) over the volume of the box.
    let uniform = (4.0 * (1e3 / (2.0 * PI)).sqrt()).powi(5);
    for (start, want) in [("", gaussian), ("init=uniform lower=-2 upper=2", uniform)] {
        let keys = format!("objective=sphere dim=5 alpha=1e3 steps=2 {start}");
        let study = study(&keys, &[16, 64], 4);
        let Crossover::AtLeast(least) = study.crossover else {
            panic!("{:?}", study.crossover);
        };
        assert_near(least, want, 0.1);
        assert!(study.slope().is_none() && study.constant().is_none());
        assert_near(
            after("sizes of at least", &study.summary()),
            10.0 * want,
            0.15,
        );
    }
}

/// The weight lies in the well at (1, 1), ten standard deviations away, and N* is 1e45.
#[test]
fn a_well_in_the_starts_tails_leaves_no_proxy_trusted() {
    let keys = "objective=rastrigin dim=2 init_mean=2 init_std=0.1 steps=1";
    for bounds in ["", "lower=-100 upper=100"] {
        let keys = format!("{keys} {bounds}");
        let refusal = study_of(&scenario(&keys), &[1000], 2).err().unwrap();
        assert!(matches!(refusal, Error::NoReference(_)), "{refusal}");
        let refusal = today(&format!("{keys} system=mean-field"))
            .run()
            .err()
            .unwrap();
        assert!(matches!(refusal, Error::NoReference(_)), "{refusal}");
    }
}

/// The well at (4, 4) holds 1e-10 of the start, with e⁹⁰ times the weight. The one at (20, 20) is out
/// of the start's reach, but not of the tails that two steps grow.
#[test]
fn a_proxy_that_can_overlook_a_well_is_refused_with_its_place() {
    for (place, dim) in [(4.0, 2), (20.0, 2), (-3.0, 4)] {
        let objective = format!("objective=sum(x^2)/(1+sum(x^2))-4*(norm(x-({place}))<0.05)");
        let keys = format!("{objective} dim={dim} init_std=1 steps=3");
        let refusals = [
            reference_of(&format!("{keys} alpha=10")).err(),
            study_of(&scenario(&format!("{keys} alpha=10")), &[1000], 2).err(),
        ];
        for refusal in refusals {
            let Some(Error::NoReference(reason)) = refusal else {
                panic!("{keys}: {refusal:?}");
            };
            assert!((after(" at (", &reason) - place).abs() < 0.05, "{reason}");
        }
        // With little more than the weight of any other place, it is harmless.
        assert!(reference_of(&format!("{keys} alpha=0.5")).is_ok());
    }
}

/// E w is e^(−α·d/(1 + 2α))/(1 + 2α)^(d/2) = 1/1292, so it takes 12 920 particles to outweigh one at x*
/// ten times. N* is only 15.
#[test]
fn a_study_raises_its_proxy_until_it_can_overlook_nothing() {
    let keys = "objective=sphere dim=20 alpha=0.24 init_mean=1 init_std=1 steps=0";
    let Reference::Proxy { particles, .. } = study(keys, &[4], 2).reference else {
        panic!("it has no other reference");
    };
    assert!(particles > 12_920, "{particles}");
    let given = study_of(&scenario(&format!("{keys} proxy_particles=5000")), &[4], 2);
    assert!(matches!(given, Err(Error::NoReference(_))));
}

/// On a wide box, the enclosure of a product reaches far below that of the squares.
#[test]
fn a_proxy_says_when_intervals_leave_room_for_a_well() {
    let warnings = |dim: usize| {
        let keys = format!("objective=sum((x-1)^2)+x1*x2 dim={dim} alpha=0.1 steps=1");
        study(&keys, &[1000], 2).warnings().len()
    };
    assert_eq!([2, 10].map(warnings), [0, 1]);
}

/// At step 0, ln N* is 4650.
#[test]
fn a_crossover_beyond_the_floats_is_the_largest() {
    let keys = "objective=sphere dim=1 alpha=1000 init_mean=10 init_std=0.1 steps=0";
    assert_eq!(study(keys, &[4], 2).crossover, Crossover::AtLeast(1e300));
    let density = lab::Density::new(&scenario(keys), 1e-3, &[], &Watch::default());
    assert_eq!(after("reaches", &density.unwrap().summary()), 1e300);
}

/// N* is 2.03, so the nearest two digits of ten times it would be too few.
#[test]
fn an_advised_size_is_large_enough() {
    let keys = "objective=sphere dim=1 alpha=0.83 steps=1";
    let advised = after("sizes from", &study(keys, &[4], 2).summary());
    let needed = 10.0 * crossover_on_the_sphere(0.83, 0.0, 2.0, 1);
    assert_eq!((advised, needed.round()), (needed.ceil(), 20.0));
}

#[test]
fn only_sizes_well_above_the_crossover_are_fitted() {
    // N* is 9.3.
    let keys = "objective=sphere dim=2 alpha=2.2 steps=2";
    let fitted = |sizes: &[usize]| {
        let study = study(keys, sizes, 4);
        let sizes: Vec<usize> = study.fitted().iter().map(|point| point.particles).collect();
        (sizes, study.slope().is_some(), study.constant().is_some())
    };
    assert_eq!(fitted(&[8, 64]), (vec![], false, false));
    assert_eq!(fitted(&[64, 128]), (vec![128], false, true));
    assert_eq!(fitted(&[64, 128, 256]), (vec![128, 256], true, true));
}

/// Without noise and at α = 0, as above, but in two dimensions and with no symmetry. The mean length
/// of a standard normal vector is √(π/2) there.
#[test]
fn a_proxy_knows_its_own_error_and_warns_if_that_is_large() {
    let keys = "objective=rosenbrock dim=2 alpha=0 sigma=0 steps=1 init_std=1 lambda=0.5";
    let constant = (PI / 2.0).sqrt();
    let chosen = study(keys, &[16, 256], 1000);
    let own_error = |seed: u64| match study(&format!("{keys} seed={seed}"), &[4], 2).reference {
        Reference::Proxy {
            particles: 256,
            error,
            ..
        } => error,
        other => panic!("{other:?}"),
    };
    // One estimate has a standard error of about a quarter, and so their mean one of 5 %.
    let mean = sim::Estimate::mean((0..25).map(own_error));
    assert_near(mean.value, constant / 16.0, 0.25);
    assert_covers(chosen.constant().unwrap(), constant);
    assert_eq!(chosen.warnings(), []);

    let given = |proxy| {
        study_of(
            &scenario(&format!("{keys} proxy_particles={proxy}")),
            &[256],
            100,
        )
    };
    assert!(given(256).unwrap().warnings()[0].contains("not well below"));
    assert!(matches!(given(50), Err(Error::NoReference(_))));
}

/// The first consensus point's error has the variance E[w²(X − x^α)²]/E[w]² over N. Without noise,
/// it moves X and V by λ times itself.
#[test]
fn the_density_gives_the_central_limit_theorems_constant() {
    let keys = "objective=sphere dim=1 alpha=1 sigma=0 steps=1 init_mean=1 init_std=1 lambda=0.5";
    let study = study(keys, &[256, 1024], 1000);
    assert_eq!(study.reference.name(), "density");
    let crossover = crossover_on_the_sphere(1.0, 1.0, 1.0, 1);
    assert_near(study.crossover.known().unwrap(), crossover, 1e-3);
    // Under w² the law is N(1/5, 1/5), and x^α is 1/3.
    let variance = crossover * (0.2 + (0.2 - 1.0 / 3.0f64).powi(2));
    assert_covers(study.constant().unwrap(), (2.0 * variance / PI).sqrt());
    assert_eq!(study.warnings(), []);
}

/// The paper's step, written out. `f` and `fm` cancel, but make the copies evaluate the objective.
#[test]
fn a_rule_is_compared_with_a_proxy_of_its_own() {
    let keys = "objective=sphere dim=2 alpha=0.5 steps=3 proxy_particles=20000";
    let step = "(1-gamma)*v+lambda*(m-x)+sigma*(sigma0+norm(m-x))*xi";
    let error = |more: &str| {
        let study = study(&format!("{keys} {more}"), &[40], 8);
        assert_eq!(study.reference.name(), "proxy", "{more}");
        study.points[0].error.value
    };
    error(&format!("rule={step}"));
    let built_in = error("init_mean=1");
    for rule in [step.into(), format!("if(f+fm>=0,{step},0)")] {
        assert_near(error(&format!("init_mean=1 rule={rule}")), built_in, 1e-9);
    }
}

/// The mean field stays between the two wells, and every swarm falls into one of them. The remedy
/// is tried too.
#[test]
fn an_unstable_mean_field_gets_a_warning_and_no_constant() {
    let keys = "objective=sum((x^2-1)^2) dim=1 alpha=5";
    let long = study(&format!("{keys} steps=40"), &[200, 2000], 30);
    assert!(long.constant().is_none());
    assert!(long.warnings()[0].contains("fewer steps"));
    let short = study(&format!("{keys} steps=1"), &[200, 2000], 1000);
    assert_covers(short.slope().unwrap(), -0.5);
}

#[test]
fn no_distance_is_negative_and_rounding_has_no_slope() {
    let keys = "objective=rastrigin dim=1 steps=5 seed=1";
    let skewed = study_of(&today(&format!("{keys} init_mean=1 init_std=1")), &[50], 16).unwrap();
    assert!(skewed.points[0].error.interval(0.05).0 < 0.0);
    assert_eq!(skewed.report()["points"][0]["error_interval"][0], 0.0);
    let still = study(
        &format!("{keys} init_mean=1.1 init_std=0 sigma=0"),
        &[400, 3000],
        2,
    );
    assert!(still.points.iter().all(|point| point.error.value > 0.0));
    assert!(still.slope().is_none() && still.constant().is_none() && still.warnings().is_empty());
}

/// The objective cancels the work once it has seen more points than the solver and the first size take.
#[test]
fn an_interrupted_study_keeps_its_finished_sizes() {
    let watch = Watch::default();
    let (seen, own) = (AtomicUsize::new(0), watch.clone());
    let keys = scenario("dim=1 alpha=1 steps=1").with_objective(move |x| {
        if seen.fetch_add(1, Relaxed) > 200_000 {
            own.cancel();
        }
        x[0] * x[0]
    });
    let request = Request::Open {
        sizes: Some(vec![16, 200_000]),
        runs: Some(4),
    };
    let study = Study::new(&keys, &request, &watch).unwrap();
    assert!(study.is_unfinished);
    assert_eq!([study.points.len(), study.points[0].particles], [1, 16]);
    assert_eq!(
        study.reference.name(),
        "density",
        "a function is never called symmetric"
    );
}

#[test]
fn sizes_share_no_runs() {
    let study = study("objective=sphere dim=1 alpha=0 steps=1", &[64, 64], 3);
    assert_ne!(study.points[0].error.value, study.points[1].error.value);
}

#[test]
fn runs_that_diverge_are_counted() {
    let study = study("dim=2 sigma=30 steps=60", &[4, 16], 5);
    assert!(study.points.iter().all(|point| point.diverged == 5));
    assert!(study.report()["points"][1]["error"].is_null());
    assert!(study.warnings()[0].starts_with("10 of 10 runs diverged"));
}

#[test]
fn what_has_no_mean_field_or_no_room_is_refused() {
    for (keys, size, says) in [
        ("memory=true", 4, "personal bests"),
        ("system=classical", 4, "classical PSO"),
        ("system=stagnant", 4, "classical PSO"),
        ("init=[[0],[1]]", 4, "a given start"),
        ("dim=1", 1 << 40, "GiB"),
        ("dim=1000 steps=1e9", 4, "GiB"),
    ] {
        let refusal = study_of(&scenario(keys), &[size], 2).err().unwrap();
        let is_right = matches!(&refusal, lab::Error::Input(text) if text.contains(says));
        assert!(is_right, "{refusal}");
    }
}

/// The sphere, for the thread that made it, in batches of at most 1000 points.
struct InBatches(std::thread::ThreadId);

impl sim::Objective for InBatches {
    fn value(&self, x: &[f64]) -> f64 {
        assert_eq!(std::thread::current().id(), self.0);
        x[0] * x[0] + x[1] * x[1]
    }

    fn batch_size(&self) -> Option<usize> {
        Some(1000)
    }
}

#[test]
fn an_objective_that_takes_batches_gets_them_on_its_thread_and_changes_nothing() {
    let plain =
        scenario("objective=sphere dim=2 alpha=1 steps=3 init_mean=1 proxy_particles=20000");
    let function = Arc::new(InBatches(std::thread::current().id()));
    let batched = plain
        .with("objective", "<f>")
        .unwrap()
        .with_function("<f>", function);
    let errors = |scenario: &Scenario| {
        let study = study_of(scenario, &[20, 9000], 3).unwrap();
        [0, 1].map(|index| study.points[index].error)
    };
    assert_eq!(errors(&batched), errors(&plain));
}

#[test]
fn a_given_value_counts_even_if_it_is_the_default() {
    let runs = |keys: &str| match Request::new(None, &today(keys)).unwrap() {
        Request::Open { runs, .. } => runs,
        other => panic!("{other:?}"),
    };
    assert_eq!([runs("runs=1"), runs("")], [Some(1), None]);
    let given = study(
        "dim=2 alpha=1 init_mean=1 steps=1 proxy_particles=262144",
        &[4],
        2,
    );
    assert!(matches!(
        given.reference,
        Reference::Proxy {
            particles: 262_144,
            ..
        }
    ));
}
