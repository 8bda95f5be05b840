//! How a run ends, and what it keeps: its best point, an early finish, and cancellation.

use crate::{ackley, classical};
use sim::{Memory, Objective, Run, Settings, Simulation, Stop, Swarm, System, Watch};
use std::sync::{Arc, Mutex};

fn bowl(x: &[f64]) -> f64 {
    x.iter().map(|x| (x - 0.3) * (x - 0.3)).sum()
}

/// A bowl that lists its values. After its `budget` it cancels the watch, and answers NaN.
struct Logged {
    values: Mutex<Vec<f64>>,
    batch: Option<usize>,
    budget: usize,
    watch: Watch,
}

impl Logged {
    fn new(batch: Option<usize>, budget: usize) -> Arc<Self> {
        Arc::new(Self {
            values: Mutex::default(),
            batch,
            budget,
            watch: Watch::default(),
        })
    }

    fn simulation(self: &Arc<Self>, settings: &Settings) -> Simulation {
        let simulation = Simulation::shared(settings.clone(), self.clone());
        simulation.unwrap().watched(&self.watch)
    }

    fn lowest(&self) -> f64 {
        let values = self.values.lock().unwrap();
        values.iter().copied().fold(f64::NAN, f64::min)
    }
}

impl Objective for Logged {
    fn value(&self, x: &[f64]) -> f64 {
        let mut values = self.values.lock().unwrap();
        if values.len() == self.budget {
            self.watch.cancel();
            return f64::NAN;
        }
        values.push(bowl(x));
        bowl(x)
    }

    fn minimizer(&self) -> Option<&[f64]> {
        Some(&[0.3])
    }

    fn batch_size(&self) -> Option<usize> {
        self.batch
    }
}

/// Each system, in one tile and in several chunks.
fn swarms() -> Vec<Settings> {
    let mut all = Vec::new();
    for (particles, dim) in [(13, 2), (300, 70)] {
        let plain = Settings {
            particles,
            dim,
            steps: 12,
            sigma: 0.05,
            alpha: 1.0,
            ..Settings::default()
        };
        let mean_field = System::MeanField {
            proxy_particles: 50,
        };
        for system in [
            System::Particle,
            System::Linearized,
            mean_field,
            classical(1.5, false),
            classical(1.5, true),
        ] {
            all.push(Settings {
                system,
                ..plain.clone()
            });
        }
        all.push(Settings {
            personal_bests: Some(Memory::default()),
            ..plain
        });
    }
    all
}

#[test]
fn the_best_value_is_the_lowest_that_was_evaluated() {
    let mut at_consensus = 0;
    for settings in swarms() {
        let mut runs: Vec<Run> = Vec::new();
        for batch in [None, Some(7), Some(1000)] {
            let objective = Logged::new(batch, usize::MAX);
            let simulation = objective.simulation(&settings);
            // The proxy's values are not the run's.
            simulation.proxy();
            objective.values.lock().unwrap().clear();
            let run = simulation.run(3, |_| {});
            assert_eq!(run.best_value, objective.lowest());
            assert_eq!(run.best_value, bowl(&run.best_point));
            runs.push(run);
        }
        assert!(runs.iter().all(|run| *run == runs[0]));
        at_consensus += usize::from(runs[0].best_point == runs[0].consensus);
    }
    // Classical PSO gives two. The rest show that the last evaluation counts, and not it alone.
    assert!((3..swarms().len()).contains(&at_consensus));
}

#[test]
fn a_cancelled_run_keeps_the_best_of_what_it_evaluated() {
    for settings in swarms() {
        if matches!(settings.system, System::MeanField { .. }) {
            continue;
        }
        for batch in [None, Some(7), Some(1000)] {
            for budget in [0, 5, 3 * settings.particles + 9] {
                let objective = Logged::new(batch, budget);
                let run = objective.simulation(&settings).run(0, |_| {});
                let steps = budget / settings.particles;
                assert_eq!(run.stop, Some(Stop::Cancelled(steps)));
                assert_eq!(run.evaluations as usize, steps * settings.particles);
                assert!(run.consensus.iter().all(|x| x.is_nan()));
                if budget == 0 {
                    assert!(run.best_value.is_nan());
                    assert!(run.best_point.iter().all(|x| x.is_nan()));
                } else {
                    assert_eq!(run.best_value, objective.lowest());
                    assert_eq!(run.best_value, bowl(&run.best_point));
                }
            }
        }
    }
}

#[test]
fn a_diverged_run_keeps_its_best_point() {
    let settings = Settings {
        sigma: 30.0,
        ..Settings::default()
    };
    let objective = Logged::new(None, usize::MAX);
    let run = objective.simulation(&settings).run(0, |_| {});
    assert!(matches!(run.stop, Some(Stop::Diverged(_))));
    assert_eq!(run.best_value, objective.lowest());
}

#[test]
fn a_cancelled_ensemble_starts_no_further_run() {
    // Drawing the starts alone would take 10¹⁰ normals.
    let settings = Settings {
        particles: 100_000,
        ..Settings::default()
    };
    let objective = Logged::new(Some(100_000), 10);
    let simulation = objective.simulation(&settings);
    let runs = simulation.ensemble(20_000, |(): &mut (), _| {});
    assert_eq!(runs.len(), 20_000);
    assert_eq!(runs[0].0.best_value, objective.lowest());
    for (run, ()) in &runs[1..] {
        assert_eq!(run.stop, Some(Stop::Cancelled(0)));
        assert!(run.best_value.is_nan());
    }
}

#[test]
fn finishing_a_run_is_giving_it_fewer_steps_and_leaves_the_others() {
    let with_steps = |steps: usize| {
        let settings = Settings {
            particles: 10,
            steps,
            ..Settings::default()
        };
        ackley(settings)
    };
    let finish_odd_runs = |seen: &mut Vec<usize>, swarm: &Swarm<'_>| {
        seen.push(swarm.index());
        if swarm.index() % 2 == 1 && swarm.step() == 4 {
            assert!(!swarm.is_last());
            swarm.finish();
            assert!(swarm.is_last());
        }
    };
    let runs = with_steps(9).ensemble(500, finish_odd_runs);
    for (index, (run, seen)) in runs.into_iter().enumerate() {
        let steps = if index % 2 == 1 { 4 } else { 9 };
        assert_eq!(run, with_steps(steps).run(index, |_| {}));
        assert_eq!(seen, vec![index; steps + 1]);
    }
}

#[test]
fn a_watch_counts_the_work_and_stops_it() {
    let watch = Watch::default();
    let simulation = ackley(Settings::default()).watched(&watch);
    simulation.run(0, |_| {});
    let (done, _) = watch.progress();
    assert_eq!(done, 101 * (300 * 5 + 150));
    assert_eq!(done as f64, simulation.work(1));
    let run = simulation.run(0, |swarm| {
        if swarm.step() == 7 {
            watch.cancel();
        }
    });
    assert_eq!(run.stop, Some(Stop::Cancelled(8)));
}
