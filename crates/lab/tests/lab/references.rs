//! Where the mean-field system gives a consensus point, and where it must give none.

use super::*;
use lab::Error;
use lab::couple::Reference;

pub fn reference_of(keys: &str) -> lab::Result<lab::Outcome> {
    today(&format!("{keys} system=mean-field runs=1")).run()
}

#[test]
fn a_pole_is_refused_wherever_the_particles_can_reach_it() {
    for (keys, place) in [
        ("objective=log(abs(x-0.7)) dim=1 lower=-10 upper=10", 0.7),
        ("objective=log(norm(x-0.5)) dim=2", 0.5),
        ("objective=log(norm(x)) dim=3", 0.0),
        ("objective=if(x1>12,-inf,sum(x^2)) dim=2", 12.0),
        ("objective=if(x>60,-exp(1e3*x),x^2) dim=1", 60.0),
    ] {
        let refusal = reference_of(&format!("{keys} alpha=0.1 steps=1")).err();
        assert_eq!(
            after("x[1] =", &refusal.unwrap().to_string().replace(". ", " ")),
            place
        );
    }
    // These lie outside the bounds, or are only places that intervals cannot bound.
    for keys in [
        "objective=log(abs(x-0.7)) dim=1 lower=1 upper=10",
        "objective=1/x+x dim=1 lower=0 upper=10",
        "objective=x1*x2/sum(x^2)+sum((x-1)^2) dim=2",
        "objective=norm(x-1)*log(norm(x-1)) dim=2",
        "objective=sum(x^2)-log(sum(exp(x))) dim=2",
    ] {
        assert!(reference_of(&format!("{keys} alpha=0.1 steps=1")).is_ok());
    }
}

/// The first coordinate is symmetric, so the mean field stays at x₁ = 0. Any sample leaves for ±1.
/// At about one seed in 256 all samples take the same side, and the proxy passes.
#[test]
fn a_proxy_whose_well_is_picked_by_chance_is_refused() {
    let keys = "objective=(x1^2-1)^2+(x2-1)^2 dim=2 steps=30";
    for seed in 0..4 {
        let refusal = reference_of(&format!("{keys} seed={seed}")).err();
        assert!(matches!(refusal, Some(Error::NoReference(_))), "{seed}");
    }
    assert!(reference_of(&format!("{keys} init_mean=1 init_std=1")).is_ok());
}

/// In each coordinate x^α = 1/3, and the squares of the weights make N(1/5, 1/5) of the start. An
/// estimate from eight trials leaves this range about once in a million times.
#[test]
fn a_proxy_states_its_standard_error() {
    let keys = "objective=sphere dim=2 alpha=1 init_mean=1 init_std=1 steps=0";
    let outcome = reference_of(keys).unwrap();
    let Some(&Reference::Proxy {
        particles, error, ..
    }) = outcome.reference()
    else {
        panic!("it has no other reference");
    };
    let crossover = 9.0 / 5.0 * libm::exp(8.0 / 15.0);
    let scatter = 0.2 + f64::powi(0.2 - 1.0 / 3.0, 2);
    let ratio = error / (crossover * scatter / particles as f64).sqrt();
    assert!((0.3..2.5).contains(&ratio), "{ratio}");
}

/// The values near 10¹⁵ leave the first consensus point in doubt, and every later law depends on it.
#[test]
fn a_law_that_has_lost_its_path_gives_no_later_number() {
    let keys = "objective=if(x>3,1e15+x,x^2) dim=1 init=uniform init_low=4 init_high=6 sigma0=2 \
                alpha=3 steps=4";
    let density = lab::Density::new(&today(keys), 1e-3, &[], &Watch::default()).unwrap();
    let document = density.report();
    for key in ["crossover", "spread"] {
        let later = &document[key].as_array().unwrap()[1..];
        assert!(
            later.len() == 4 && later.iter().all(|value| value.is_null()),
            "{key}"
        );
    }
}
