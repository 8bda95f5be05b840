//! Each constructor at each edge of its domain, from both sides.

use linalg::NoiseKind::{Anisotropic, Isotropic};
use linalg::{Certificate, Dynamics, EnergyDecay, FiniteSwarm, Metric, Noise, Scheme};

const TINY: f64 = 1e-9;

/// `accepts` takes all of `inside`, none of `outside`, and nothing that is not finite.
#[track_caller]
fn assert_domain(inside: &[f64], outside: &[f64], accepts: impl Fn(f64) -> Option<()>) {
    for &value in inside {
        assert!(accepts(value).is_some(), "{value} is refused");
    }
    let not_finite = [f64::NAN, f64::INFINITY, f64::NEG_INFINITY];
    for &value in outside.iter().chain(&not_finite) {
        assert!(accepts(value).is_none(), "{value} is accepted");
    }
}

fn made<T>(result: Result<T, linalg::Error>) -> Option<()> {
    result.ok().map(drop)
}

#[test]
fn parameters() {
    let signed = [-3.0, 0.0, 3.0];
    assert_domain(&signed, &[], |gamma| made(Dynamics::new(gamma, 1.0, 1.0)));
    assert_domain(&signed, &[], |lambda| made(Dynamics::new(1.0, lambda, 1.0)));
    let positive = [TINY, 3.0];
    assert_domain(&positive, &[0.0, -1.0], |dt| {
        made(Dynamics::new(1.0, 1.0, dt))
    });
    assert_domain(&positive, &[0.0, -1.0], |dt| made(Scheme::new(0.5, dt)));
    assert_domain(&[0.0, 1.0], &[-TINY, 1.0 + TINY], |inertia| {
        made(Scheme::new(inertia, 0.1))
    });
    assert_domain(&[0.0, 3.0], &[-TINY], |sigma| {
        made(Noise::new(sigma, 1, Isotropic))
    });
}

type Constructor = fn(&Dynamics, &Noise) -> Option<()>;

const OF_PROPOSITION_1: [Constructor; 3] = [
    |dynamics, noise| made(EnergyDecay::new(dynamics, noise)),
    |dynamics, noise| made(Certificate::new(dynamics, noise)),
    |dynamics, noise| made(Certificate::with_eta(dynamics, noise, 0.1)),
];

#[test]
fn proposition_1_needs_the_unit_step_and_isotropic_noise() {
    let noise = |kind| Noise::new(0.01, 2, kind).unwrap();
    for make in OF_PROPOSITION_1 {
        // The dynamics are stable at each of these steps.
        assert_domain(&[1.0], &[0.5, 1.0 - TINY, 1.0 + TINY, 1.5], |dt| {
            make(&Dynamics::new(0.6, 0.5, dt).ok()?, &noise(Isotropic))
        });
        let dynamics = Dynamics::new(0.6, 0.5, 1.0).unwrap();
        assert_eq!(make(&dynamics, &noise(Anisotropic)), None);
    }
}

#[test]
fn a_metric_needs_the_schur_triangle() {
    let others: [Constructor; 2] = [
        |dynamics, _| made(Metric::new(dynamics)),
        |dynamics, noise| made(FiniteSwarm::new(dynamics, noise, 2)),
    ];
    let noise = Noise::new(1e-4, 1, Isotropic).unwrap();
    for make in OF_PROPOSITION_1.into_iter().chain(others) {
        let at = |gamma, lambda| make(&Dynamics::new(gamma, lambda, 1.0).ok()?, &noise);
        assert_domain(&[0.05, 1.45], &[-0.05, 0.0, 1.5, 1.55], |gamma| {
            at(gamma, 1.0)
        });
        assert_domain(&[0.05, 1.95], &[-0.05, 0.0, 2.0, 2.05], |lambda| {
            at(1.0, lambda)
        });
    }
}

/// At γ = λ = 1 the sharp threshold is 1/√d.
#[test]
fn the_certificate_needs_noise_below_the_threshold() {
    let dynamics = Dynamics::new(1.0, 1.0, 1.0).unwrap();
    assert_domain(&[0.01, 0.499], &[0.5, 0.501], |sigma| {
        let noise = Noise::new(sigma, 4, Isotropic).ok()?;
        made(Certificate::new(&dynamics, &noise))
    });
}
