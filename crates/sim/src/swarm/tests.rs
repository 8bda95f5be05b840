//! Steps of every system against the formulas written naively, under injected noise.

use super::*;
use crate::stream::{Stream, tests::row};
use crate::vector::{TILE, capped};
use crate::{Benchmark, NoiseKind, Objective, Settings};

const MINIMIZER: [f64; 3] = [0.5, -1.0, 2.0];

fn simulation(system: System, particles: usize, dim: usize, noise: NoiseKind) -> Simulation {
    let dt = if matches!(system, System::Classical { .. }) { 1.0 } else { 0.3 };
    let settings = Settings {
        system,
        particles,
        dim,
        noise,
        dt,
        alpha: 0.7,
        init_velocity_std: 0.5,
        radii: vec![3.0],
        ..Settings::default()
    };
    Simulation::new(settings, Benchmark::Ackley.at(MINIMIZER[..dim].to_vec())).unwrap()
}

/// Gives the swarm known streams, and returns the `draws` numbers that each coordinate will take from them.
fn inject(swarm: &mut Swarm, draws: usize) -> Vec<Vec<f64>> {
    let (model, mut all) = (&swarm.simulation.model, Vec::new());
    for (index, chunk) in swarm.chunks.iter_mut().enumerate() {
        chunk.stream = Stream::new(999 + swarm.step as u64, Owner::Proxy, index);
        let mut replay = chunk.stream.clone();
        let particles = model.chunk_size().min(model.settings.particles - index * model.chunk_size());
        for width in (0..particles).step_by(TILE).map(|first| TILE.min(particles - first)) {
            let rows: Vec<Vec<f64>> =
                (0..model.settings.dim * draws).map(|_| row(&mut replay, width, draws == 1)).collect();
            for i in 0..width {
                all.extend(rows.chunks(draws).map(|rows| rows.iter().map(|row| row[i]).collect::<Vec<_>>()));
            }
        }
    }
    all
}

/// Sums of a few thousand terms of order 1 round to well under 1e-11.
#[track_caller]
fn assert_close(got: &[f64], want: &[f64]) {
    assert_eq!(got.len(), want.len());
    got.iter()
        .zip(want)
        .for_each(|(got, want)| assert!((got - want).abs() < 1e-11 * (1.0 + want.abs()), "{got} ≠ {want}"));
}

fn distance(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| (a - b).powi(2)).sum::<f64>().sqrt()
}

/// Checks every observer, and returns the naive consensus point.
fn check_observers(swarm: &Swarm) -> Vec<f64> {
    let (s, x, v) = (swarm.simulation.settings(), swarm.positions(), swarm.velocities());
    let w: Vec<f64> =
        x.chunks(s.dim).map(|x| (-s.alpha * swarm.simulation.objective().value(x)).exp()).collect();
    let total: f64 = w.iter().sum();
    let m: Vec<f64> =
        (0..s.dim).map(|k| x.chunks(s.dim).zip(&w).map(|(x, w)| x[k] * w / total).sum()).collect();
    let metric = swarm.simulation.metric.unwrap();
    let energy = x.iter().zip(&v).enumerate().map(|(at, (x, v))| {
        let e = x - MINIMIZER[at % s.dim];
        let u = v + s.lambda / s.gamma * e;
        (e * e + metric.c_h() * u * u + 2.0 * metric.theta() * e * u) / s.particles as f64
    });
    let mass = x.chunks(s.dim).filter(|x| distance(x, &MINIMIZER) <= 3.0).count() as f64 / s.particles as f64;
    assert_close(swarm.consensus(), &m);
    assert_close(
        &[
            swarm.energy().unwrap(),
            swarm.mass(0).unwrap(),
            swarm.consensus_error().unwrap(),
            swarm.effective_sample_size(),
        ],
        &[energy.sum(), mass, distance(&m, &MINIMIZER), total * total / w.iter().map(|w| w * w).sum::<f64>()],
    );
    assert_eq!(swarm.unusable(), 0);
    m
}

#[test]
fn steps_of_the_three_systems() {
    for system in [System::Particle, System::Linearized, System::MeanField { proxy_particles: 500 }] {
        for noise in [NoiseKind::Isotropic, NoiseKind::Anisotropic] {
            for (particles, dim) in [(1, 3), (7, 1), (8, 2), (17, 3), (128, 1), (129, 2), (301, 3), (5377, 3)]
            {
                let simulation = simulation(system, particles, dim, noise);
                let s = simulation.settings();
                let mut swarm = Swarm::start(&simulation, Owner::Run(0), true).unwrap();
                for step in 0..2 {
                    let own = check_observers(&swarm);
                    let m = match system {
                        System::Particle => &own,
                        System::Linearized => &MINIMIZER[..dim],
                        _ => simulation.proxy().unwrap().point(step).unwrap(),
                    };
                    let (old, mut v, xi) = (swarm.positions(), swarm.velocities(), inject(&mut swarm, 1));
                    let mut x = old.clone();
                    for (at, (i, k)) in (0..particles * dim).map(|at| (at / dim, at % dim)).enumerate() {
                        let gap = m[k] - old[at];
                        let size = if noise == NoiseKind::Isotropic {
                            distance(m, &old[i * dim..])
                        } else {
                            gap.abs()
                        };
                        v[at] = (1.0 - s.gamma * s.dt) * v[at]
                            + s.lambda * s.dt * gap
                            + s.sigma * s.dt.sqrt() * (s.sigma0 + size) * xi[at][0];
                        x[at] += s.dt * v[at];
                    }
                    swarm.advance().unwrap();
                    assert_close(&swarm.velocities(), &v);
                    assert_close(&swarm.positions(), &x);
                }
            }
        }
    }
}

#[test]
fn steps_of_classical_pso() {
    for (particles, frozen) in [(1, false), (17, false), (301, true), (5377, false)] {
        let simulation =
            simulation(System::Classical { c1: 1.2, c2: 1.7, frozen }, particles, 3, NoiseKind::Isotropic);
        let value = |x: &[f64]| Benchmark::Ackley.at(MINIMIZER.to_vec()).value(x);
        let mut swarm = Swarm::start(&simulation, Owner::Run(0), true).unwrap();
        let mut bests = if frozen { MINIMIZER.repeat(particles) } else { swarm.positions() };
        for _ in 0..5 {
            let (mut x, mut v, r) = (swarm.positions(), swarm.velocities(), inject(&mut swarm, 2));
            bests
                .chunks_mut(3)
                .zip(x.chunks(3))
                .filter(|(p, x)| value(x) < value(p))
                .for_each(|(p, x)| p.copy_from_slice(x));
            let g = bests.chunks(3).min_by(|a, b| value(a).total_cmp(&value(b))).unwrap();
            assert!(frozen || swarm.consensus() == g);
            for at in 0..x.len() {
                v[at] =
                    0.4 * v[at] + 1.2 * r[at][0] * (bests[at] - x[at]) + 1.7 * r[at][1] * (g[at % 3] - x[at]);
                x[at] += v[at];
            }
            swarm.advance().unwrap();
            assert_close(&swarm.positions(), &x);
        }
    }
}

#[test]
fn every_instruction_set_and_thread_count_gives_the_same_bits() {
    let classical = System::Classical { c1: 1.5, c2: 1.5, frozen: false };
    for ((_, benchmark), system) in
        Benchmark::NAMED.iter().zip([System::Particle, System::Particle, classical].into_iter().cycle())
    {
        let outputs = [("baseline", 1), ("avx2", 3), ("avx512", 2)].map(|(cap, threads)| {
            let settings = Settings { system, particles: 7001, steps: 6, alpha: 1.0, ..Settings::default() };
            let mut simulation = Simulation::new(settings, benchmark.standard()).unwrap();
            simulation.model.level = capped(cap).unwrap();
            let observe = |seen: &mut Vec<_>, swarm: &Swarm| {
                seen.push((swarm.energy(), swarm.mass(1), swarm.effective_sample_size()))
            };
            rayon::ThreadPoolBuilder::new()
                .num_threads(threads)
                .build()
                .unwrap()
                .install(|| simulation.ensemble(5, observe))
        });
        assert!(outputs[0] == outputs[1] && outputs[0] == outputs[2], "{benchmark:?}");
    }
}
