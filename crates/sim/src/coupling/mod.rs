//! The synchronous coupling of Theorem 2.

mod step;

use crate::error::{Error, require};
use crate::kernel::Scratch;
use crate::stream::Owner;
use crate::{Simulation, Stop, Swarm};
use rayon::prelude::*;
use step::{Gaps, is_led, step, step_in_batches};

/// The mean over particles i of the supremum over steps n of |Xₙⁱ − X̄ₙⁱ| + |Vₙⁱ − V̄ₙⁱ|, between
/// two runs, each given as a simulation and an index. The particles are exchangeable, so its
/// expectation is Theorem 2's quantity.
///
/// Runs with the same seed and index share their start and their noise. Couple a particle system
/// with its mean-field or linearized form from [`Simulation::with_system`]. These two forms move
/// whatever their values are, and so are not evaluated. The inner result tells if either run
/// stopped.
pub fn coupling_distance(
    left: (&Simulation, usize),
    right: (&Simulation, usize),
) -> Result<Result<f64, Stop>, Error> {
    Ok(coupling_distances(left, &[right])?.map(|distances| distances[0]))
}

/// The [`coupling_distance`] of one run from each of the `others`. The run is made only once, and
/// so are the normals that they share with it.
pub fn coupling_distances(
    run: (&Simulation, usize),
    others: &[(&Simulation, usize)],
) -> Result<Result<Vec<f64>, Stop>, Error> {
    Ok(Group::new(run, others, 1.0)?.distances())
}

impl Simulation {
    /// The [`coupling_distance`] of this `run` from the same run of its `copies`, with every
    /// velocity multiplied by `velocity_factor`.
    #[doc(hidden)]
    pub fn distance_from(
        &self,
        copies: &Self,
        run: usize,
        velocity_factor: f64,
    ) -> Result<Result<f64, Stop>, Error> {
        let group = Group::new((copies, run), &[(self, run)], velocity_factor)?;
        Ok(group.distances().map(|distances| distances[0]))
    }
}

/// For two runs, the mean over particles of |Xₙⁱ − X̄ₙⁱ|² at each step: the quantity of Theorem 3's
/// proof.
pub fn coupling_path(
    left: (&Simulation, usize),
    right: (&Simulation, usize),
) -> Result<Result<Vec<f64>, Stop>, Error> {
    let mut path = Vec::new();
    let mut record = |group: &Group<'_>| path.push(group.mean(0, Gaps::add_squares));
    let ending = Group::new(left, &[right], 1.0)?.follow(&mut record);
    Ok(ending.map(|()| path))
}

/// Swarms of one size. The particles of the first are compared one by one with each other's.
struct Group<'a> {
    swarms: Vec<Swarm<'a>>,
    /// For each chunk, the gaps of each swarm after the first.
    gaps: Vec<Vec<Gaps>>,
}

impl<'a> Group<'a> {
    fn new(
        first: (&'a Simulation, usize),
        others: &[(&'a Simulation, usize)],
        velocity_factor: f64,
    ) -> Result<Self, Error> {
        let sizes = |simulation: &Simulation| {
            let settings = simulation.settings();
            (settings.particles, settings.dim, settings.steps)
        };
        let wanted = sizes(first.0);
        let mut swarms = Vec::new();
        for &(simulation, run) in [first].iter().chain(others) {
            require(
                "(particles, dim, steps)",
                sizes(simulation),
                sizes(simulation) == wanted,
                &format!("{wanted:?}, as in the other simulation"),
            )?;
            swarms.push(Swarm::new(simulation, Owner::Run(run as u64), true));
        }
        let chunks = swarms[0].chunks.iter();
        let gaps = chunks
            .map(|chunk| vec![Gaps::new(chunk.particles, velocity_factor); others.len()])
            .collect();
        Ok(Self { swarms, gaps })
    }

    /// The distance of each other swarm from the first.
    fn distances(mut self) -> Result<Vec<f64>, Stop> {
        self.follow(&mut |_| {})?;
        let distance = |other: usize| self.mean(other, Gaps::add_suprema);
        Ok((0..self.swarms.len() - 1).map(distance).collect())
    }

    /// Takes all steps, and shows the group to `observe` after each.
    fn follow(&mut self, observe: &mut dyn FnMut(&Self)) -> Result<(), Stop> {
        let mut scratch = Scratch::default();
        let first = self.swarms[0].simulation;
        let settings = first.settings();
        if first.watch.is_cancelled() {
            return Err(Stop::Cancelled(0));
        }
        for _ in 0..=settings.steps {
            self.pass(&mut scratch)?;
            first.watch.add(settings.particles * settings.dim);
            for swarm in &mut self.swarms {
                if is_led(&swarm.simulation.model) {
                    swarm.end_blind_step();
                } else {
                    swarm.end_step();
                }
            }
            self.swarms.iter().try_for_each(Swarm::status)?;
            observe(self);
        }
        Ok(())
    }

    /// The chunks at one place in the swarms are moved and compared while they are in cache.
    fn pass(&mut self, scratch: &mut Scratch) -> Result<(), Stop> {
        let watch = &self.swarms[0].simulation.watch;
        let simulations = self.swarms.iter().map(|swarm| swarm.simulation);
        let models: Vec<_> = simulations.map(|simulation| &simulation.model).collect();
        let mut jobs = Vec::with_capacity(models.len() * self.gaps.len());
        for swarm in &mut self.swarms {
            Swarm::evaluate_attractors(std::slice::from_mut(swarm));
            swarm.begin_step(&mut jobs);
        }
        // Copies whose proxy has stopped stop too, and have no jobs.
        if jobs.len() < models.len() * self.gaps.len() {
            return self.swarms.iter().try_for_each(Swarm::status);
        }
        if models.iter().any(|model| model.batch_size.is_some()) {
            step_in_batches(&models, &mut jobs, &mut self.gaps, watch, scratch);
        } else if let [gaps] = &mut self.gaps[..] {
            step(&models, &mut jobs, gaps, scratch);
        } else {
            jobs.sort_by_key(|job| job.chunk.first);
            (jobs.par_chunks_mut(models.len()), &mut self.gaps)
                .into_par_iter()
                .for_each_init(Scratch::default, |scratch, (jobs, gaps)| {
                    step(&models, jobs, gaps, scratch);
                });
        }
        Ok(())
    }

    /// The mean over the particles of what `add` sums, for the `other` swarm of this index.
    fn mean(&self, other: usize, add: fn(f64, &Gaps) -> f64) -> f64 {
        let sum = self.gaps.iter().map(|gaps| &gaps[other]).fold(0.0, add);
        sum / self.swarms[0].simulation.settings().particles as f64
    }
}
