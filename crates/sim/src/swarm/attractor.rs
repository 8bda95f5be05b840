//! What draws the particles, and the objective's value there.

use super::Swarm;
use crate::kernel::Consensus;
use crate::{ProxyPath, Simulation, Stop};

/// What draws the particles.
#[derive(Clone, Copy)]
pub(super) enum Attractor<'a> {
    /// Their own consensus point, or the global best.
    Own,
    Minimizer(&'a [f64]),
    Proxy(&'a ProxyPath),
}

impl<'a> Attractor<'a> {
    pub fn of(simulation: &'a Simulation) -> Self {
        if let Some(path) = simulation.proxy() {
            Self::Proxy(path)
        } else if simulation.settings().is_held() {
            Self::Minimizer(&simulation.model.centre)
        } else {
            Self::Own
        }
    }

    /// Where it is at `step`, for a swarm with this `consensus`.
    #[inline]
    pub fn at(self, step: usize, consensus: &'a Consensus) -> Result<&'a [f64], Stop> {
        match self {
            Self::Own => Ok(&consensus.point),
            Self::Minimizer(point) => Ok(point),
            Self::Proxy(path) => path.attractor(step),
        }
    }
}

impl Swarm<'_> {
    /// Prepares the next step of these `swarms` of one simulation, if its rule reads `fm`. Their
    /// attractors are evaluated in one batch.
    #[inline]
    pub(crate) fn evaluate_attractors(swarms: &mut [Self]) {
        let simulation = swarms[0].simulation;
        if !simulation.model.evaluates_attractor || simulation.watch.is_cancelled() {
            return;
        }
        let mut points = Vec::new();
        let mut moving = Vec::new();
        for swarm in swarms {
            if swarm.is_running()
                && swarm.passes > 0
                && let Ok(point) = swarm.attractor.at(swarm.step(), &swarm.consensus)
            {
                points.extend_from_slice(point);
                moving.push(swarm);
            }
        }
        let values = simulation.values_at(&points);
        let is_counted = !simulation.watch.is_cancelled();
        for (swarm, value) in moving.into_iter().zip(values) {
            swarm.attractor_value = if value.is_nan() { f64::INFINITY } else { value };
            swarm.evaluations += u64::from(is_counted);
        }
    }
}
