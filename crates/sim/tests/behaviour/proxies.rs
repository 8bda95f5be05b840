//! The proxy belongs to the mean field, and not to the runs of the copies that follow it.

use sim::{Benchmark, ProxyPath, Settings, Simulation, System};

const PARTICLES: usize = 1 << 14;
const STEPS: usize = 12;

fn mean_field() -> Settings {
    Settings {
        system: System::MeanField {
            proxy_particles: PARTICLES,
        },
        dim: 1,
        steps: STEPS,
        alpha: 1.0,
        init_std: 1.0,
        ..Settings::default()
    }
}

fn proxy(settings: Settings) -> ProxyPath {
    let simulation = Simulation::new(settings, Benchmark::Sphere.standard()).unwrap();
    simulation.proxy().unwrap().clone()
}

#[test]
fn what_sizes_observes_or_ends_a_run_leaves_the_proxy_alone() {
    let plain = proxy(mean_field());
    assert!(plain.point(STEPS).is_some());
    let changes: [fn(&mut Settings); 3] = [
        |settings| settings.stop_spread = 0.5,
        |settings| settings.particles = 7,
        |settings| settings.radii = vec![2.0],
    ];
    for change in changes {
        let mut settings = mean_field();
        change(&mut settings);
        assert_eq!(proxy(settings), plain);
    }
}

#[test]
fn what_moves_a_particle_moves_the_proxy() {
    let plain = proxy(mean_field());
    let changes: [fn(&mut Settings); 9] = [
        |settings| settings.gamma = 0.7,
        |settings| settings.lambda = 0.7,
        |settings| settings.sigma = 0.1,
        |settings| settings.sigma0 = 0.1,
        |settings| settings.alpha = 2.0,
        |settings| settings.alpha_growth = 2.0,
        |settings| settings.dt = 0.5,
        |settings| settings.init_mean = vec![1.0],
        |settings| settings.init_velocity_std = 1.0,
    ];
    for change in changes {
        let mut settings = mean_field();
        change(&mut settings);
        assert_ne!(proxy(settings).point(STEPS), plain.point(STEPS));
    }
}

/// Under N(0, 1) the weights exp(−x²) have E[w]²/E[w²] = √5/3. That law is the widest of the path:
/// first at its start, and then, with additive noise and no memory of the past, after it.
#[test]
fn the_least_effective_size_is_that_of_the_widest_law() {
    let widening = Settings {
        gamma: 1.0,
        lambda: 1.0,
        sigma: 1e-6,
        sigma0: 1e6,
        init_std: 0.01,
        ..mean_field()
    };
    for settings in [mean_field(), widening] {
        let share = proxy(settings).least_effective_sample_size() / PARTICLES as f64;
        // The standard error is below 1/√N.
        let margin = 5.0 / (PARTICLES as f64).sqrt();
        assert!((share - 5f64.sqrt() / 3.0).abs() < margin, "{share}");
    }
}
