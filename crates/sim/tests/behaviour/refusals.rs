//! A bad setting is refused by its name and value.

use crate::{Function, classical, cube};
use sim::{Formula, Memory, Settings, Simulation, Start, System};

/// The default settings with this `change` must be refused, with a message that `says` this.
#[track_caller]
fn assert_refused(says: &str, change: impl FnOnce(&mut Settings)) {
    let mut settings = Settings::default();
    change(&mut settings);
    let error = Simulation::new(settings, Function(|_| 0.0)).err().unwrap();
    assert!(error.to_string().contains(says), "{error}");
}

#[test]
fn numbers_outside_their_domains() {
    assert_refused("dim = 0", |s| s.dim = 0);
    assert_refused("particles = 0", |s| s.particles = 0);
    assert_refused("steps = 1000000001", |s| s.steps = 1_000_000_001);
    assert_refused("sigma = -1", |s| s.sigma = -1.0);
    assert_refused("sigma0 = -1", |s| s.sigma0 = -1.0);
    assert_refused("alpha = NaN", |s| s.alpha = f64::NAN);
    assert_refused("alpha_max = 1", |s| s.alpha_max = 1.0);
    assert_refused("alpha_growth = 0", |s| s.alpha_growth = 0.0);
    assert_refused("radii = [0.0]", |s| s.radii = vec![0.0]);
    assert_refused("c1 = -1e31", |s| s.system = classical(-1e31, false));
}

#[test]
fn starts_and_bounds_that_do_not_fit() {
    assert_refused("init_mean = [1.0, 2.0]", |s| s.init_mean = vec![1.0, 2.0]);
    assert_refused("init_std = -1", |s| s.start = Start::Spreads(vec![-1.0]));
    assert_refused("init = 2 numbers", |s| {
        s.start = Start::Given([1.0, 2.0].into())
    });
    assert_refused("lower = 2", |s| s.bounds = Some(cube(2.0, 1.0)));
    assert_refused("lower = NaN", |s| s.bounds = Some(cube(f64::NAN, 1.0)));
    assert_refused("init_mean = 0", |s| s.bounds = Some(cube(1.0, 2.0)));
    assert_refused("init_high = 3", |s| {
        s.bounds = Some(cube(1.0, 2.0));
        s.start = Start::Uniform(cube(1.0, 3.0));
    });
}

#[test]
fn a_huge_bound_is_told_how_to_say_no_bound() {
    assert_refused("write inf or leave upper out", |s| {
        s.bounds = Some(cube(-1.0, 1e31))
    });
    assert_refused("write -inf or leave lower out", |s| {
        s.bounds = Some(cube(-1e31, 1.0))
    });
}

#[test]
fn systems_that_lack_what_they_need() {
    assert_refused("minimizer", |s| s.system = System::Linearized);
    assert_refused("memory = true", |s| {
        s.system = System::MeanField { proxy_particles: 9 };
        s.personal_bests = Some(Memory::default());
    });
    assert_refused("dt = 0.5", |s| {
        s.system = classical(1.5, false);
        s.dt = 0.5;
    });
    let in_seven_dimensions = Formula::new("x[7]", 7, None).unwrap();
    assert!(Simulation::new(Settings::default(), in_seven_dimensions).is_err());
}

#[test]
fn swarms_that_are_too_large() {
    assert_refused("GiB", |s| s.particles = usize::MAX);
    let proxy_particles = 1 << 50;
    assert_refused("GiB", |s| s.system = System::MeanField { proxy_particles });
}
