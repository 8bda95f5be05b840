//! From the facts of some runs to what went wrong, why, and what to change.
//!
//! 1. [`rules`] finds the symptom. For that, a [`Check`] looks for a point that is lower than any
//!    near the one found.
//! 2. Each of the symptom's [`faults`] that the runs or the keys show is named as a cause, and is
//!    mended. That is the first candidate.
//! 3. Each of its [`guesses`] makes another on top of that: no units, more noise, anisotropic noise,
//!    a calmer step, a wider start, or more particles. Each gets a noise level from its own window.
//! 4. [`trial`] runs them on the user's own problem and seed, then all again with four times the
//!    steps, and so on. A candidate must beat the user's runs by the rank test of [`score`].
//! 5. The trials stop at the first candidate that leaves nothing amiss. Otherwise they stop after 10⁸
//!    steps of one coordinate, or half of the runs' work if that is more, and the best so far is the
//!    remedy. Sketching the windows is not counted in that work.
//!
//! [`wording`] alone puts the result into words.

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
    let cause = remedy.is_some().then_some(Cause::UnstableMeanSquare);
    let symptom = rules::by_theory(facts, remedy.is_some());
    Ok(symptom.map(|symptom| Diagnosis {
        symptom,
        causes: Vec::from_iter(cause),
        remedy,
        tried: 0,
        digits: wording::DIGITS,
    }))
}
