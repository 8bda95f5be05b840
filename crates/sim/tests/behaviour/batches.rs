//! Objectives that take many points at once.

use crate::{ackley, classical};
use sim::{Benchmark, Objective, Settings, Simulation, System};
use std::sync::{Arc, Mutex};
use std::thread::{self, ThreadId};

/// Ackley in batches of at most `most` points, which only one thread may ask for.
struct Batched {
    most: usize,
    thread: ThreadId,
    sizes: Mutex<Vec<usize>>,
}

impl Objective for Batched {
    fn value(&self, _: &[f64]) -> f64 {
        unreachable!("only batches are asked for")
    }

    fn values(&self, points: &[f64], values: &mut [f64]) {
        assert_eq!(thread::current().id(), self.thread);
        assert!(values.len() <= self.most);
        self.sizes.lock().unwrap().push(values.len());
        Benchmark::Ackley.standard().values(points, values);
    }

    fn batch_size(&self) -> Option<usize> {
        Some(self.most)
    }
}

fn check_batches(system: System, particles: usize, most: usize) {
    const RUNS: usize = 10;
    let settings = Settings {
        system,
        particles,
        steps: 30,
        stop_spread: 0.5,
        ..Settings::default()
    };
    let objective = Arc::new(Batched {
        most,
        thread: thread::current().id(),
        sizes: Mutex::default(),
    });
    let simulation = Simulation::shared(settings.clone(), objective.clone()).unwrap();
    let runs = simulation.ensemble(RUNS, |(): &mut (), _| {});
    assert_eq!(runs, ackley(settings).ensemble(RUNS, |(): &mut (), _| {}));
    assert!(
        runs.iter()
            .any(|(run, ())| run.steps < 30 && run.stop.is_none())
    );

    // Classical PSO knows the value of its result, and the particle system evaluates it.
    let of_result = usize::from(system == System::Particle);
    let mut all_needed = 0;
    for (run, ()) in runs {
        let needed = (run.steps + 1) * particles + of_result;
        assert_eq!(run.evaluations, needed as u64);
        all_needed += needed;
    }
    let sizes = objective.sizes.lock().unwrap();
    assert_eq!(sizes.iter().sum::<usize>(), all_needed);
    assert!(sizes[0] > most.min(RUNS * particles) / 2);
}

#[test]
fn batches_change_no_result_and_waste_no_evaluation() {
    check_batches(System::Particle, 13, 100);
    check_batches(System::Particle, 7001, 5000);
    check_batches(classical(1.5, false), 131, 50);
    check_batches(classical(1.5, false), 9, usize::MAX);
}
