//! From the facts of some runs to what went wrong, why, and what to change.
//!
//! [`rules`] finds the symptom. Its [`faults`] and [`guesses`] give candidates, which [`trial`] runs
//! on the user's own problem. [`wording`] alone puts the result into words.

mod case;
mod change;
mod diagnosis;
mod faults;
mod guesses;
mod limits;
mod rules;
mod score;
mod trial;
mod wording;

use crate::error::Result;
use crate::facts::{Check, Facts};
use crate::scenario::Scenario;
use crate::scope::Scope;
use case::Case;
use change::Change;
pub(crate) use diagnosis::Occasion;
use diagnosis::{Action, Evidence};
pub use diagnosis::{Cause, Diagnosis, Placement, Remedy, Symptom};
use faults::Fault;
pub(crate) use limits::linear_remedy;
use sim::Watch;
pub(crate) use trial::run_cost;
pub(crate) use wording::nothing_helped;

/// What there is to say of some runs.
#[derive(Default)]
pub(crate) struct Advice {
    pub diagnosis: Option<Diagnosis>,
    /// The evaluations of the objective that it took.
    pub evaluations: u64,
}

/// Checks the result and, only if something is amiss, seeks a remedy. The user's result is the best
/// run's. An analysis does not know how many runs will be made, and takes a typical one.
pub(crate) fn advise(facts: &Facts, occasion: Occasion, watch: &Watch) -> Result<Advice> {
    if !Scope::of(facts.simulation.settings()).is_swarm {
        return Ok(Advice {
            diagnosis: by_theory(facts)?,
            evaluations: 0,
        });
    }
    let run = match occasion {
        Occasion::Runs => facts.best_run(),
        Occasion::OwnStart | Occasion::DistantStart => facts.typical_run(),
    };
    let check = run.map(|run| Check::of(facts, run)).unwrap_or_default();
    let case = Case::new(&facts.scenario, check, occasion, watch)?;
    let Some((symptom, rule)) = rules::find(facts, &case) else {
        return Ok(Advice {
            diagnosis: None,
            evaluations: case.check.evaluations,
        });
    };
    let (causes, repairs) = find_faults(&case, rule.faults);
    let finding = trial::seek(facts, &case, (&symptom, rule), &repairs);
    let remedy = match finding.tried {
        0 if !causes.is_empty() => untried(&case, &repairs),
        _ => finding.remedy,
    };
    Ok(Advice {
        diagnosis: Some(Diagnosis {
            symptom,
            causes,
            remedy,
            tried: finding.tried,
            digits: case.scale.digits(wording::DIGITS),
        }),
        evaluations: case.check.evaluations + finding.evaluations,
    })
}

/// For a swarm that is too large to be run: what its settings alone call for.
pub(crate) fn advise_unseen(scenario: &Scenario, watch: &Watch) -> Result<Option<Remedy>> {
    let case = Case::new(scenario, Check::default(), Occasion::DistantStart, watch)?;
    let (_, repairs) = find_faults(&case, faults::OF_RESULT);
    Ok(untried(&case, &repairs))
}

/// The causes whose signs are there, and all the changes that remove them.
fn find_faults(case: &Case<'_>, faults: &[Fault]) -> (Vec<Cause>, Vec<Change>) {
    let found = faults.iter().filter_map(|fault| fault.find(case));
    let (causes, repairs): (Vec<Cause>, Vec<Vec<Change>>) = found.unzip();
    (causes, repairs.concat())
}

fn untried(case: &Case<'_>, repairs: &[Change]) -> Option<Remedy> {
    let changes = case.fit(repairs, None).ok()?;
    (!changes.is_empty()).then_some(Remedy(Action::Try {
        changes,
        evidence: Evidence::Untried,
        occasion: case.occasion,
    }))
}

/// For a system whose attractor is given to the particles.
fn by_theory(facts: &Facts) -> Result<Option<Diagnosis>> {
    let remedy = linear_remedy(&facts.scenario)?;
    let unstable = remedy.is_some().then_some(Symptom::Unstable);
    let symptom = rules::exploded(facts)
        .or(unstable.clone())
        .or(rules::stalled(facts));
    Ok(symptom.map(|symptom| Diagnosis {
        symptom,
        causes: unstable
            .map(|_| Cause::UnstableMeanSquare)
            .into_iter()
            .collect(),
        remedy,
        tried: 0,
        digits: wording::DIGITS,
    }))
}
