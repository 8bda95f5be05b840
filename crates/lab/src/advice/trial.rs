//! Tries candidates on the user's own problem, within a budget of work, and keeps the best.

use super::case::Case;
use super::change::{Change, apply};
use super::diagnosis::{Action, Evidence, Occasion, Remedy, Symptom};
use super::guesses::{Level, MORE};
use super::rules::{self, Rule};
use super::score::Score;
use crate::facts::{Access, Check, Facts};
use crate::scenario::Scenario;
use crate::window::{padded, step_cost};
use sim::Objective;

/// Trying may take this much work, or half of the runs' own if that is more.
const BUDGET: f64 = 1e8;
/// A function that the caller supplies may be very slow, so it gets no more than this many times
/// the runs' own work.
const MOST_FOR_FUNCTION: f64 = 20.0;
/// A trial has as many runs as leave room for this many trials, but at least and at most these.
const TRIALS: f64 = 16.0;
const SMALLEST_TRIAL: usize = 3;
const LARGEST_TRIAL: usize = 10;
/// A high level is sought to this share of the window, which takes three trials.
const FINEST_SHARE: f64 = 0.07;

/// The work of one run. It is infinite if the scenario is not valid.
pub(crate) fn run_cost(scenario: &Scenario) -> f64 {
    let Ok(settings) = scenario.settings() else {
        return f64::INFINITY;
    };
    let objective = scenario.formula().map_or(0.0, |formula| formula.work());
    let rule = settings.rule.as_ref().map_or(0.0, sim::Rule::work);
    let of_formulas = (objective + rule) * padded(settings.particles) as f64;
    (step_cost(&settings) + of_formulas) * (settings.steps as f64 + 1.0)
}

/// What came of the trials.
#[derive(Default)]
pub(super) struct Finding {
    pub remedy: Option<Remedy>,
    /// How many candidates were tried.
    pub tried: usize,
    pub evaluations: u64,
}

/// Some changes, before they are [fitted](Case::fit) to their window.
struct Candidate {
    changes: Vec<Change>,
    level: Level,
    first_round: u32,
}

/// The `repairs`, and then each of the rule's guesses with them.
fn candidates(case: &Case<'_>, rule: &Rule, repairs: &[Change]) -> Vec<Candidate> {
    let mut candidates = vec![Candidate {
        changes: repairs.into(),
        level: Level::Own,
        first_round: 0,
    }];
    for guess in rule.guesses.iter().copied().flatten() {
        candidates.extend((guess.changes)(case).map(|changes| Candidate {
            changes: [repairs, &changes].concat(),
            level: guess.level,
            first_round: guess.is_costly.into(),
        }));
    }
    candidates
}

/// A candidate that has been tried.
struct Tried {
    changes: Vec<Change>,
    score: Score,
}

/// The trials for one case.
struct Trials<'a> {
    case: &'a Case<'a>,
    symptom: &'a Symptom,
    /// The runs of each.
    runs: usize,
    work_left: f64,
    tried: Vec<Vec<Change>>,
    evaluations: u64,
}

/// Tries the candidates until one cures the `symptom`, or the budget is spent. If none does better,
/// more runs may.
pub(super) fn seek(
    facts: &Facts,
    case: &Case<'_>,
    (symptom, rule): (&Symptom, &Rule),
    repairs: &[Change],
) -> Finding {
    // No change of the swarm gives an objective a minimum.
    if rule.faults.is_empty() && rule.guesses.is_empty() {
        return Finding::default();
    }
    let mut trials = Trials::new(facts, case, symptom);
    let own = trials.score(facts);
    // A few runs of the user's may have been unlucky.
    let is_thin = facts.runs.len() < trials.runs && trials.runs > SMALLEST_TRIAL;
    let rerun = is_thin.then(|| trials.run(&[])).flatten();
    let baseline = rerun
        .as_ref()
        .map_or(own.clone(), |more| trials.score(more));

    let best = trials.best_of(&candidates(case, rule, repairs), &baseline);
    let tried = |changes: Vec<Change>, evidence: Evidence| {
        Remedy(Action::Try {
            changes,
            evidence,
            occasion: case.occasion,
        })
    };
    let mut remedy = best.map(|best| tried(best.changes, best.score.evidence(&baseline)));
    if remedy.is_none() && rerun.is_some_and(|more| trials.is_sound(&more, more.best_run())) {
        let more_runs = vec![Change::Runs(trials.runs)];
        remedy = Some(tried(more_runs, baseline.evidence_of_best(&own)));
    }
    Finding {
        remedy,
        tried: trials.tried.len(),
        evaluations: trials.evaluations,
    }
}

impl<'a> Trials<'a> {
    fn new(facts: &Facts, case: &'a Case<'a>, symptom: &'a Symptom) -> Self {
        let cost = run_cost(case.scenario);
        let own_work = cost * facts.runs.len() as f64;
        let mut budget = BUDGET.max(own_work / 2.0);
        if case.scenario.objective_is_function() {
            budget = budget.min(MOST_FOR_FUNCTION * own_work);
        }
        let affordable = budget / cost;
        let runs = ((affordable / TRIALS) as usize).clamp(SMALLEST_TRIAL, LARGEST_TRIAL);
        Self {
            case,
            symptom,
            runs: runs.min(affordable as usize).max(1),
            work_left: if facts.access == Access::Free {
                budget
            } else {
                0.0
            },
            tried: Vec::new(),
            evaluations: 0,
        }
    }

    fn score(&self, facts: &Facts) -> Score {
        let better = self.case.check.better.as_ref();
        let known_value = better.map_or(f64::INFINITY, |better| better.value);
        Score::of(facts, self.symptom, known_value)
    }

    /// The work of a trial with these `changes`, if there is that much left.
    fn price(&self, changes: &[Change]) -> Option<f64> {
        let changed = apply(self.case.scenario, changes).ok()?;
        let work = self.runs as f64 * run_cost(&changed);
        (work <= self.work_left && !self.case.watch.is_cancelled()).then_some(work)
    }

    /// `None` if the changed scenario is too costly, or is not valid.
    fn run(&mut self, changes: &[Change]) -> Option<Facts> {
        self.work_left -= self.price(changes)?;
        let changes = [changes, &[Change::Runs(self.runs)]].concat();
        let facts =
            Facts::gather(&apply(self.case.scenario, &changes).ok()?, self.case.watch).ok()?;
        self.evaluations += facts.evaluations() + facts.extra_evaluations;
        Some(facts)
    }

    /// Whether the facts show no symptom, if this `run` stands for their result.
    fn is_sound(&mut self, facts: &Facts, run: Option<&sim::Run>) -> bool {
        let Some(run) = run else { return false };
        let check = Check::of(facts, run);
        self.evaluations += check.evaluations;
        let case = Case::new(&facts.scenario, check, Occasion::Runs, self.case.watch);
        case.is_ok_and(|case| rules::find(facts, &case).is_none())
    }

    /// Each round gives the `candidates` several times the steps of the last.
    fn best_of(&mut self, candidates: &[Candidate], baseline: &Score) -> Option<Tried> {
        let mut best: Option<Tried> = None;
        let own_steps = self.case.settings.steps.max(1);
        let steps = |round: u32| (round > 0).then(|| Change::Steps(own_steps * MORE.pow(round)));
        let mut round = 0;
        while self.price(steps(round).as_slice()).is_some() {
            for candidate in candidates
                .iter()
                .filter(|candidate| candidate.first_round <= round)
            {
                let longer = steps(round - candidate.first_round);
                let changes = [&candidate.changes, longer.as_slice()].concat();
                for (changes, facts) in self.at_level(&changes, candidate.level) {
                    let score = self.score(&facts);
                    let leads = best
                        .as_ref()
                        .is_none_or(|best| score.lead(&best.score) > 0.0);
                    if leads && score.is_clearly_better(baseline) {
                        let is_cure =
                            !score.is_mixed() && self.is_sound(&facts, facts.typical_run());
                        best = Some(Tried { changes, score });
                        if is_cure {
                            return best;
                        }
                    }
                }
            }
            round += 1;
        }
        best
    }

    /// The trials of some changes at this `level`. A high one is sought by bisection.
    fn at_level(&mut self, changes: &[Change], level: Level) -> Vec<(Vec<Change>, Facts)> {
        match level {
            Level::Own => return Vec::from_iter(self.attempt(changes, None)),
            Level::Middle => return Vec::from_iter(self.attempt(changes, Some(0.5))),
            Level::High => {}
        }
        let mut trials = Vec::new();
        linalg::bisect(0.5, 1.0, FINEST_SHARE, |share| {
            let trial = self.attempt(changes, Some(share));
            let stalls = |(_, facts): &(_, Facts)| rules::stalled(facts).is_some();
            let is_too_low = trial.as_ref().is_some_and(stalls);
            trials.extend(trial);
            is_too_low
        });
        trials
    }

    /// Runs a candidate, unless it is too costly, changes nothing, or has been tried.
    fn attempt(&mut self, changes: &[Change], share: Option<f64>) -> Option<(Vec<Change>, Facts)> {
        self.price(changes)?;
        let changes = self.case.fit(changes, share).ok()?;
        if changes.is_empty() || self.tried.contains(&changes) {
            return None;
        }
        let facts = self.run(&changes)?;
        self.tried.push(changes.clone());
        Some((changes, facts))
    }
}
