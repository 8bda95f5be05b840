//! The particles of `system = "mean-field"`, which follow the mean field's reference.

use super::proxy::Proxy;
use super::reference::{Reference, Source};
use super::symmetry;
use crate::error::Result;
use crate::problem::Problem;
use crate::text::{Warning, rounded};
use sim::{Law, Simulation, System, Watch};

/// The reference of a run of the mean-field system.
pub(crate) struct MeanField {
    pub reference: Reference,
    /// At how many points a caller's function was evaluated for it, beside a proxy's particles.
    pub evaluations: u64,
    /// If the solved path misses the solver's tolerance, or a proxy is in doubt.
    pub warning: Option<Warning>,
}

impl MeanField {
    /// The simulation of the `problem` and, if that is the mean-field system, its reference.
    pub fn prepare(problem: &Problem, watch: &Watch) -> Result<(Simulation, Option<Self>)> {
        let simulation = problem.simulation()?.watched(watch);
        let System::MeanField { proxy_particles } = simulation.settings().system else {
            return Ok((simulation, None));
        };
        let source = if problem.asks_for_proxy() {
            Source::Proxy(None)
        } else {
            Source::best(&simulation)?
        };
        if !source.is_proxy() {
            // The proxy was part of the plan.
            watch.add(simulation.work(0) as usize);
        }
        let followers = source.followers(&simulation, proxy_particles)?;
        let mut reference = source.reference(&followers);
        let is_checked = !problem.asks_for_proxy() && !watch.is_cancelled();
        let (evaluations, warning) = match &source {
            Source::Density(law) => (law.evaluations(), inexact(law)),
            Source::Proxy(bottom) if is_checked => {
                let proxy = Proxy::of(&followers);
                let effective = proxy.least_effective_size();
                let (trials, doubt) = proxy.check(effective, bottom.as_ref(), watch)?;
                if let Reference::Proxy { error, .. } = &mut reference {
                    *error = trials.error;
                }
                (u64::from(bottom.is_some()) + trials.evaluations, doubt)
            }
            _ => (0, None),
        };
        Ok((
            followers,
            Some(Self {
                reference,
                evaluations,
                warning,
            }),
        ))
    }
}

fn inexact(law: &Law) -> Option<Warning> {
    let mut errors = (0..).map_while(|step| law.relative_error(step));
    errors
        .any(|error| error.consensus > Law::TOLERANCE)
        .then(|| {
            Warning::new(format!(
                "the solved consensus point may be off by {}; `swarmlab density` tells why",
                rounded(law.error().consensus, 2)
            ))
        })
}

/// What would do better than the proxy that the `problem` asks for, and that its `simulation` follows.
pub(crate) fn better_than_proxy(problem: &Problem, simulation: &Simulation) -> String {
    let is_symmetric = matches!(symmetry::centre(simulation), Ok(Some(_)));
    if !is_symmetric && Law::obstacle(simulation).is_some() {
        let proxy = Proxy::of(simulation);
        return proxy.remedy(proxy.least_effective_size());
    }
    let format = if problem.scenario().format == 1 {
        " and format"
    } else {
        ""
    };
    format!("remove proxy_particles{format}, and this mean field is found without sampling")
}
