//! The runs behind an analysis's advice: on the user's own problem or, if there is none, in a bowl
//! from a distant start.

use crate::advice::{Diagnosis, Occasion, Remedy, advise, advise_unseen, run_cost};
use crate::error::{Error, Result, failed};
use crate::facts::Facts;
use crate::scenario::Scenario;
use crate::scope::Scope;
use crate::warning::Warning;
use crate::window::{DISTANT_START, is_most};
use serde::Serialize;
use sim::Watch;

/// As many runs are made as this much work allows, but no more than these.
const REHEARSAL_WORK: f64 = 4e8;
const REHEARSED_RUNS: usize = 20;

/// The key `own_start`.
#[derive(Clone, Copy, Serialize)]
pub(super) struct OwnStart {
    pub trials: usize,
    pub successes: usize,
}

/// What became of the user's own problem.
pub(super) enum Own {
    /// None was given, or its objective is a function, which an analysis does not evaluate.
    NotPosed,
    NotRun(Error),
    /// With the criterion of success, in words.
    Judged(OwnStart, String),
    /// This many runs were made, without a minimizer to judge them by.
    Unjudged(usize),
}

/// What some runs with the user's own steps showed.
pub(super) struct Rehearsal {
    pub own: Own,
    /// `None` if they work.
    pub diagnosis: Option<Diagnosis>,
    pub remedy: Option<Remedy>,
    /// The warning for runs that a NaN has stopped.
    pub mishap: Option<Warning>,
}

impl Rehearsal {
    pub fn of(scenario: &Scenario, has_problem: bool, watch: &Watch) -> Result<Self> {
        let is_swarm = Scope::of(&scenario.settings()?).is_swarm;
        let is_function = scenario.is_placeholder() || scenario.objective_is_function();
        // Of a rule, runs on its own problem are all that we can say.
        let is_own = (has_problem || scenario.has_rule()) && !is_function;
        let rehearsed = match (is_own, is_swarm) {
            (true, _) => run(scenario, watch),
            (false, true) => run(&from_afar(scenario)?, watch),
            (false, false) => return Ok(Self::without_runs(Own::NotPosed, None)),
        };
        let facts = match rehearsed {
            Ok(facts) => facts,
            // The theory and the window need less of a scenario than its runs do.
            Err(why) => {
                let own = if is_own {
                    Own::NotRun(why)
                } else {
                    Own::NotPosed
                };
                let remedy = is_swarm.then(|| advise_unseen(scenario, watch));
                return Ok(Self::without_runs(own, remedy.transpose()?.flatten()));
            }
        };
        let runs = facts.runs.len();
        let occasion = if is_own {
            Occasion::OwnStart
        } else {
            Occasion::DistantStart
        };
        let successes = facts.successes();
        let content = facts.runs.iter().filter(|run| facts.is_content_with(run));
        let mut diagnosis = None;
        if is_swarm && !is_most(content.count(), runs) {
            diagnosis = advise(&facts, occasion, watch)?.diagnosis;
        }
        let own = match successes {
            _ if !is_own => Own::NotPosed,
            Some(successes) => Own::Judged(
                OwnStart {
                    trials: runs,
                    successes,
                },
                scenario.criterion(),
            ),
            None if is_swarm && scenario.base.steps > 0 => Own::Unjudged(runs),
            None => Own::NotPosed,
        };
        Ok(Self {
            own,
            remedy: diagnosis.as_ref().and_then(|found| found.remedy.clone()),
            diagnosis,
            mishap: facts.mishap(),
        })
    }

    fn without_runs(own: Own, remedy: Option<Remedy>) -> Self {
        Self {
            own,
            diagnosis: None,
            remedy,
            mishap: None,
        }
    }

    pub fn own_start(&self) -> Option<OwnStart> {
        match self.own {
            Own::Judged(own_start, _) => Some(own_start),
            _ => None,
        }
    }

    /// Whether the user's own problem was run, and nothing was found amiss.
    pub fn works(&self) -> bool {
        matches!(self.own, Own::Judged(..) | Own::Unjudged(_))
            && self.diagnosis.is_none()
            && self.mishap.is_none()
    }
}

/// As many runs as the budget allows.
fn run(problem: &Scenario, watch: &Watch) -> Result<Facts> {
    let proxy_work = problem.with("runs", 0)?.work();
    let affordable = (REHEARSAL_WORK - proxy_work) / run_cost(problem);
    match REHEARSED_RUNS.min(affordable as usize) {
        0 => Err(failed("one run would take too long for an analysis")),
        runs => Facts::gather(&problem.with("runs", runs as i64)?, watch),
    }
}

/// The same swarm on the sphere, where it succeeds if it shrinks its distance a thousandfold.
fn from_afar(scenario: &Scenario) -> Result<Scenario> {
    scenario
        .without_problem()
        .with("objective", "sphere")?
        .with("init_mean", DISTANT_START)?
        .with("init_std", 1)?
        .with("success", "max-distance")?
        .with("success_radius", DISTANT_START / 1000.0)
}
