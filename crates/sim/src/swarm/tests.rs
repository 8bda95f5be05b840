//! Steps of every system against the formulas written naively, under injected noise.

use super::*;
use crate::stream::Stream;
use crate::stream::tests::{Law, row};
use crate::vector::{TILE, capped};
use crate::{Benchmark, Boundary, Bounds, Memory, NoiseKind, Settings, Start, System};

const MINIMIZER: [f64; 3] = [0.5, -1.0, 2.0];
/// In three dimensions, the last of these particles is alone in a second chunk.
const TWO_CHUNKS: usize = 5377;

fn settings(particles: usize, dim: usize) -> Settings {
    Settings {
        particles,
        dim,
        dt: 0.3,
        alpha: 0.7,
        init_velocity_std: 0.5,
        radii: vec![3.0],
        ..Settings::default()
    }
}

fn ackley(settings: Settings) -> Simulation {
    let objective = Benchmark::Ackley.at(MINIMIZER[..settings.dim].to_vec());
    Simulation::new(settings, objective).unwrap()
}

fn started(simulation: &Simulation) -> Swarm<'_> {
    let mut swarm = Swarm::new(simulation, Owner::Run(0), true);
    advance(&mut swarm);
    swarm
}

fn advance(swarm: &mut Swarm) {
    swarm.advance(&mut Scratch::default()).unwrap();
}

/// Gives the swarm known streams, and returns the `draws` numbers that each coordinate will take
/// from them.
fn inject(swarm: &mut Swarm, draws: usize, law: Law) -> Vec<Vec<f64>> {
    let dim = swarm.simulation.settings().dim;
    let mut all = Vec::new();
    for (index, chunk) in swarm.chunks.iter_mut().enumerate() {
        chunk.stream = Stream::new(999 + swarm.passes as u64, Owner::Proxy, index);
        let mut replay = chunk.stream.clone();
        for first in (0..chunk.particles).step_by(TILE) {
            let particles = TILE.min(chunk.particles - first);
            let rows: Vec<Vec<f64>> = (0..dim * draws)
                .map(|_| row(&mut replay, particles, law))
                .collect();
            for i in 0..particles {
                for of_coordinate in rows.chunks(draws) {
                    all.push(of_coordinate.iter().map(|row| row[i]).collect());
                }
            }
        }
    }
    all
}

/// Sums of a few thousand terms of order 1 round to well under 1e-11.
#[track_caller]
fn assert_near(got: f64, want: f64) {
    assert!(
        (got - want).abs() < 1e-11 * (1.0 + want.abs()),
        "{got} ≠ {want}"
    );
}

#[track_caller]
fn assert_close(got: &[f64], want: &[f64]) {
    assert_eq!(got.len(), want.len());
    for (&got, &want) in got.iter().zip(want) {
        assert_near(got, want);
    }
}

fn distance(a: &[f64], b: &[f64]) -> f64 {
    let square: f64 = a.iter().zip(b).map(|(a, b)| (a - b).powi(2)).sum();
    square.sqrt()
}

/// The factor |to − x| on the noise in coordinate `k`.
fn noise_scale(noise: NoiseKind, to: &[f64], x: &[f64], k: usize) -> f64 {
    if noise == NoiseKind::Isotropic {
        distance(to, x)
    } else {
        (to[k] - x[k]).abs()
    }
}

fn weights(simulation: &Simulation, points: &[f64], alpha: f64) -> Vec<f64> {
    let weight = |x| libm::exp(-alpha * simulation.objective().value(x));
    points
        .chunks(simulation.settings().dim)
        .map(weight)
        .collect()
}

fn weighted_mean(points: &[f64], weights: &[f64]) -> Vec<f64> {
    let total: f64 = weights.iter().sum();
    let mut mean = vec![0.0; points.len() / weights.len()];
    for (point, weight) in points.chunks(mean.len()).zip(weights) {
        for (mean, x) in mean.iter_mut().zip(point) {
            *mean += x * weight / total;
        }
    }
    mean
}

fn best_point<'a>(simulation: &Simulation, points: &'a [f64]) -> &'a [f64] {
    let value = |x| simulation.objective().value(x);
    let points = points.chunks(simulation.settings().dim);
    points.min_by(|a, b| value(a).total_cmp(&value(b))).unwrap()
}

/// Moves each of the personal `bests` to its particle's position, if that is better.
fn remember(simulation: &Simulation, bests: &mut [f64], positions: &[f64]) {
    let dim = simulation.settings().dim;
    for (best, x) in bests.chunks_mut(dim).zip(positions.chunks(dim)) {
        if simulation.objective().value(x) < simulation.objective().value(best) {
            best.copy_from_slice(x);
        }
    }
}

/// Checks every observer, and returns the naive consensus point.
fn check_observers(swarm: &Swarm) -> Vec<f64> {
    let s = swarm.simulation.settings();
    let n = s.particles as f64;
    let x = swarm.positions();
    let w = weights(swarm.simulation, &x, s.alpha);
    let m = weighted_mean(&x, &w);
    assert_close(swarm.consensus(), &m);
    assert_near(swarm.consensus_error().unwrap(), distance(&m, &MINIMIZER));
    assert_eq!(swarm.unusable(), 0);

    let total: f64 = w.iter().sum();
    let squares: f64 = w.iter().map(|w| w * w).sum();
    assert_near(swarm.effective_sample_size(), total * total / squares);

    let metric = swarm.simulation.metric.unwrap();
    let mut energy = 0.0;
    for (at, v) in swarm.velocities().into_iter().enumerate() {
        let e = x[at] - MINIMIZER[at % s.dim];
        let u = v + s.lambda / s.gamma * e;
        energy += (e * e + metric.c_h() * u * u + 2.0 * metric.theta() * e * u) / n;
    }
    assert_near(swarm.energy().unwrap(), energy);

    let inside = x.chunks(s.dim).filter(|x| distance(x, &MINIMIZER) <= 3.0);
    assert_near(swarm.mass(0).unwrap(), inside.count() as f64 / n);

    let mean = weighted_mean(&x, &vec![1.0; s.particles]);
    let spread = x.chunks(s.dim).map(|x| distance(x, &mean).powi(2) / n);
    assert_near(swarm.spread(), spread.sum());
    m
}

/// Checks one step toward the attractor `m`.
fn check_step(swarm: &mut Swarm, m: &[f64]) {
    let s = swarm.simulation.settings();
    let xi = inject(swarm, 1, Law::Normal);
    let old = swarm.positions();
    let mut x = old.clone();
    let mut v = swarm.velocities();
    for at in 0..x.len() {
        let k = at % s.dim;
        let scale = noise_scale(s.noise, m, &old[at - k..], k);
        v[at] = (1.0 - s.gamma * s.dt) * v[at]
            + s.lambda * s.dt * (m[k] - old[at])
            + s.sigma * s.dt.sqrt() * (s.sigma0 + scale) * xi[at][0];
        x[at] += s.dt * v[at];
    }
    advance(swarm);
    assert_close(&swarm.velocities(), &v);
    assert_close(&swarm.positions(), &x);
}

/// Sizes on both sides of a pack, a tile and a chunk, and tiles that draw the normals of one, two
/// and all coordinates at once.
fn check_steps(system: System) {
    let small = [(1, 3), (7, 1), (8, 2), (17, 3), (50, 3), (128, 1)];
    let large = [(129, 2), (301, 3), (TWO_CHUNKS, 3)];
    for noise in [NoiseKind::Isotropic, NoiseKind::Anisotropic] {
        for (particles, dim) in small.into_iter().chain(large) {
            let simulation = ackley(Settings {
                system,
                noise,
                ..settings(particles, dim)
            });
            let mut swarm = started(&simulation);
            for step in 0..2 {
                let own = check_observers(&swarm);
                let m = match system {
                    System::Particle => &own,
                    System::Linearized => &MINIMIZER[..dim],
                    _ => simulation.proxy().unwrap().point(step).unwrap(),
                };
                check_step(&mut swarm, m);
            }
        }
    }
}

#[test]
fn steps_of_the_three_systems() {
    check_steps(System::Particle);
    check_steps(System::Linearized);
    check_steps(System::MeanField {
        proxy_particles: 500,
    });
}

#[test]
fn steps_of_classical_pso() {
    for (particles, frozen) in [(1, false), (17, false), (301, true), (TWO_CHUNKS, false)] {
        let simulation = ackley(Settings {
            system: System::Classical {
                c1: 1.2,
                c2: 1.7,
                frozen,
            },
            dt: 1.0,
            ..settings(particles, 3)
        });
        let mut swarm = started(&simulation);
        let mut p = if frozen {
            MINIMIZER.repeat(particles)
        } else {
            swarm.positions()
        };
        for _ in 0..5 {
            let r = inject(&mut swarm, 2, Law::Uniform);
            let mut x = swarm.positions();
            let v = swarm.velocities();
            remember(&simulation, &mut p, &x);
            let g = best_point(&simulation, &p);
            assert!(frozen || swarm.consensus() == g);
            for at in 0..x.len() {
                x[at] += 0.4 * v[at]
                    + 1.2 * r[at][0] * (p[at] - x[at])
                    + 1.7 * r[at][1] * (g[at % 3] - x[at]);
            }
            advance(&mut swarm);
            assert_close(&swarm.positions(), &x);
        }
    }
}

/// The literature's scheme in its own parameters, with memory, bounds and a schedule.
fn check_scheme(inertia: f64, noise: NoiseKind, particles: usize) {
    const H: f64 = 0.1;
    const LAMBDA: f64 = 1.3;
    const SIGMA: f64 = 2.0;
    const OWN_LAMBDA: f64 = 0.7;
    const OWN_SIGMA: f64 = 1.1;
    const LOWER: [f64; 3] = [-1.5, -9.0, -1.0];
    const UPPER: f64 = 2.5;
    let scheme = linalg::Scheme::new(inertia, H).unwrap();
    let simulation = ackley(Settings {
        noise,
        gamma: scheme.gamma(),
        lambda: LAMBDA * scheme.pull(),
        sigma: SIGMA * scheme.diffusion(),
        dt: 1.0,
        personal_bests: Some(Memory {
            lambda: OWN_LAMBDA * scheme.pull(),
            sigma: OWN_SIGMA * scheme.diffusion(),
        }),
        bounds: Some(Bounds {
            lower: LOWER.into(),
            upper: vec![UPPER],
        }),
        alpha_growth: 2.0,
        alpha_max: 3.0,
        ..settings(particles, 3)
    });
    let mut swarm = started(&simulation);
    let mut y = swarm.positions();
    let mut clipped = 0;
    for alpha in [0.7, 1.4, 2.8, 3.0, 3.0] {
        let xi = inject(&mut swarm, 2, Law::Normal);
        let old = swarm.positions();
        remember(&simulation, &mut y, &old);
        let m = weighted_mean(&y, &weights(&simulation, &y, alpha));
        assert_close(swarm.consensus(), &m);
        let mut x = old.clone();
        let mut moves = swarm.velocities();
        for at in 0..x.len() {
            let k = at % 3;
            let particle = at - k..at - k + 3;
            let scale = noise_scale(noise, &m, &old[particle.clone()], k);
            let own_scale = noise_scale(noise, &y[particle.clone()], &old[particle], k);
            let v = (inertia * moves[at] / H
                + LAMBDA * H * (m[k] - old[at])
                + SIGMA * H.sqrt() * (0.05 + scale) * xi[at][0]
                + OWN_LAMBDA * H * (y[at] - old[at])
                + OWN_SIGMA * H.sqrt() * own_scale * xi[at][1])
                / (inertia + (1.0 - inertia) * H);
            let free = old[at] + H * v;
            x[at] = free.clamp(LOWER[k], UPPER);
            moves[at] = if x[at] == free { H * v } else { 0.0 };
            clipped += usize::from(x[at] != free);
        }
        advance(&mut swarm);
        assert_close(&swarm.positions(), &x);
        assert_close(&swarm.velocities(), &moves);
    }
    assert!(clipped > 0);
}

#[test]
fn steps_with_inertia_memory_bounds_and_a_schedule() {
    check_scheme(0.0, NoiseKind::Isotropic, 19);
    check_scheme(0.2, NoiseKind::Anisotropic, 301);
    check_scheme(0.5, NoiseKind::Isotropic, TWO_CHUNKS);
}

/// `want` takes the place of a number among the positions, and its random number.
fn check_start(start: Start, law: Law, want: impl Fn(usize, f64) -> f64) {
    let simulation = ackley(Settings {
        start,
        init_mean: vec![7.0],
        init_velocity_std: 0.0,
        ..settings(TWO_CHUNKS, 3)
    });
    let mut swarm = Swarm::new(&simulation, Owner::Run(0), true);
    let random = inject(&mut swarm, 1, law).concat();
    advance(&mut swarm);
    for (at, x) in swarm.positions().into_iter().enumerate() {
        assert_near(x, want(at, random[at]));
    }
}

#[test]
fn each_start_is_its_formula() {
    let low = [-1.0, 0.0, 5.0];
    let uniform = Start::Uniform(Bounds {
        lower: low.into(),
        upper: vec![6.0],
    });
    check_start(uniform, Law::Uniform, |at, r| {
        low[at % 3] + (6.0 - low[at % 3]) * r
    });
    let stds = [0.5, 2.0, 1.0];
    check_start(Start::Spreads(stds.into()), Law::Normal, |at, r| {
        7.0 + stds[at % 3] * r
    });
    check_start(Start::Gaussian, Law::Normal, |_, r| 7.0 + 2.0 * r);
    let given = (0..3 * TWO_CHUNKS).map(|at| at as f64).collect();
    check_start(Start::Given(given), Law::Uniform, |at, _| at as f64);
}

#[test]
fn an_infinite_alpha_takes_the_best_particle() {
    for (particles, median) in [(21, 10), (TWO_CHUNKS, 64)] {
        let simulation = ackley(Settings {
            alpha: f64::INFINITY,
            ..settings(particles, 3)
        });
        let swarm = started(&simulation);
        let positions = swarm.positions();
        let best = best_point(&simulation, &positions);
        assert_eq!(swarm.consensus(), best);
        assert_eq!(swarm.lowest_value(), simulation.objective().value(best));
        let first = positions.chunks(3).take(128);
        let mut distances: Vec<f64> = first.map(|x| distance(x, best)).collect();
        distances.sort_by(f64::total_cmp);
        assert_near(swarm.radius(), distances[median]);
    }
}

/// As many variants as there are benchmarks.
fn variants() -> [Settings; 6] {
    let plain = Settings {
        particles: 7001,
        steps: 6,
        alpha: 1.0,
        ..Settings::default()
    };
    let bounds = Bounds {
        lower: vec![-2.0],
        upper: vec![3.0],
    };
    [
        plain.clone(),
        Settings {
            start: Start::Uniform(bounds.clone()),
            bounds: Some(bounds.clone()),
            personal_bests: Some(Memory {
                lambda: 0.1,
                sigma: 0.2,
            }),
            alpha_growth: 2.0,
            ..plain.clone()
        },
        Settings {
            system: System::Classical {
                c1: 1.5,
                c2: 1.5,
                frozen: false,
            },
            ..plain.clone()
        },
        Settings {
            particles: 21,
            alpha: f64::INFINITY,
            stop_spread: 5.0,
            ..plain.clone()
        },
        Settings {
            start: Start::Spreads(vec![1.0, 2.0, 0.0, 1.0, 3.0]),
            ..plain.clone()
        },
        Settings {
            sigma: 1.0,
            bounds: Some(bounds),
            boundary: Boundary::Reflect,
            ..plain
        },
    ]
}

/// An ensemble with all that it observed, on this instruction set and number of threads.
fn output(mut simulation: Simulation, cap: &str, threads: usize) -> Vec<(Run, Vec<f64>)> {
    simulation.model.level = capped(cap).unwrap();
    let observe = |seen: &mut Vec<f64>, swarm: &Swarm| {
        seen.extend(swarm.energy());
        seen.extend(swarm.mass(1));
        seen.extend([
            swarm.spread(),
            swarm.radius(),
            swarm.effective_sample_size(),
        ]);
    };
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
    pool.unwrap().install(|| simulation.ensemble(11, observe))
}

#[test]
fn every_instruction_set_and_thread_count_gives_the_same_bits() {
    for ((name, benchmark), settings) in Benchmark::NAMED.iter().zip(variants()) {
        let simulation = Simulation::new(settings, benchmark.standard()).unwrap();
        let baseline = output(simulation.clone(), "baseline", 1);
        assert!(output(simulation.clone(), "avx2", 3) == baseline, "{name}");
        assert!(output(simulation, "avx512", 2) == baseline, "{name}");
    }
}

#[test]
fn so_does_a_rule_that_reads_every_variable() {
    let text = "v/(2 + n) + r1*(p - x) + r2*(f > fm or x[1] < 0)*(m - x) + exp(-norm(m - x))*xi";
    for particles in [21, TWO_CHUNKS] {
        let settings = Settings {
            steps: 5,
            personal_bests: Some(Memory::default()),
            rule: Some(crate::Rule::new(text, 3, &[]).unwrap()),
            ..settings(particles, 3)
        };
        let simulation = ackley(settings);
        let baseline = output(simulation.clone(), "baseline", 1);
        assert!(baseline.iter().all(|(run, _)| run.stop.is_none()));
        assert!(output(simulation.clone(), "avx2", 3) == baseline);
        assert!(output(simulation, "avx512", 2) == baseline);
    }
}
