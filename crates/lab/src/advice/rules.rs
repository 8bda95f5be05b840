//! The one table that leads from the facts to a symptom, and to the changes that are worth a trial.

use super::case::Case;
use super::diagnosis::Symptom;
use super::faults::{self, Fault, OF_DOUBT, OF_GROWTH, OF_RESULT};
use super::guesses::{ANY_PROBLEM, Guess, HARD_PROBLEM, OTHER_START};
use crate::facts::{Access, Facts, Fate};

/// A symptom, with what may be behind it.
pub(super) struct Rule {
    /// The symptom, if the facts show it.
    symptom: fn(&Facts, &Case<'_>) -> Option<Symptom>,
    /// Those whose signs are there are named as causes, and are mended in every candidate.
    pub faults: &'static [Fault],
    /// Each makes one more candidate.
    pub guesses: &'static [&'static [Guess]],
}

const fn rule(
    symptom: fn(&Facts, &Case<'_>) -> Option<Symptom>,
    faults: &'static [Fault],
    guesses: &'static [&'static [Guess]],
) -> Rule {
    Rule {
        symptom,
        faults,
        guesses,
    }
}

/// From the gravest symptom on. Only the first that shows is reported.
#[rustfmt::skip]
const RULES: &[Rule] = &[
    rule(|facts, _| exploded(facts), OF_GROWTH, &[ANY_PROBLEM]),
    rule(growing,                    OF_GROWTH, &[ANY_PROBLEM]),
    rule(fills_box,                  OF_GROWTH, &[ANY_PROBLEM]),
    rule(no_bottom,                  &[],       &[]),
    rule(flat,                       &[],       &[OTHER_START]),
    rule(|facts, _| stalled(facts),  OF_RESULT, &[HARD_PROBLEM, ANY_PROBLEM, OTHER_START]),
    rule(stopped_short,              OF_RESULT, &[HARD_PROBLEM, ANY_PROBLEM, OTHER_START]),
    rule(missed,                     OF_RESULT, &[HARD_PROBLEM, ANY_PROBLEM]),
    rule(unconfirmed,                OF_RESULT, &[]),
];

/// The symptom that the facts show, with its rule.
pub(super) fn find(facts: &Facts, case: &Case<'_>) -> Option<(Symptom, &'static Rule)> {
    RULES
        .iter()
        .find_map(|rule| Some(((rule.symptom)(facts, case)?, rule)))
}

/// For a system whose attractor is given to the particles. The theory tells whether it
/// `is_unstable`, even before the runs do.
pub(super) fn by_theory(facts: &Facts, is_unstable: bool) -> Option<Symptom> {
    let lesser = if is_unstable {
        growth(facts).or(Some(Symptom::Unstable))
    } else {
        stalled(facts)
    };
    exploded(facts).or(lesser)
}

/// The `count` and the number of runs, if it is at least half of them.
fn of_half(facts: &Facts, count: usize) -> Option<(usize, usize)> {
    let runs = facts.runs.len();
    (2 * count >= runs).then_some((count, runs))
}

fn exploded(facts: &Facts) -> Option<Symptom> {
    let count = facts.count(Fate::Exploded);
    let runs = facts.runs.len();
    (count > 0).then_some(Symptom::Exploded { count, runs })
}

/// Growth short of an explosion may be a passing excursion, unless the swarm cannot settle.
fn cannot_settle(case: &Case<'_>) -> bool {
    let is_above = |explode: (f64, f64)| case.scenario.noise_level() > explode.1;
    let has_stepped = case.settings.steps > 0;
    has_stepped
        && (faults::is_unstable(case)
            || case
                .window()
                .is_some_and(|window| is_above(window.explode.interval)))
}

fn growth(facts: &Facts) -> Option<Symptom> {
    let (count, runs) = of_half(facts, facts.count(Fate::Growing))?;
    Some(Symptom::Growing { count, runs })
}

fn growing(facts: &Facts, case: &Case<'_>) -> Option<Symptom> {
    growth(facts).filter(|_| cannot_settle(case))
}

fn fills_box(facts: &Facts, case: &Case<'_>) -> Option<Symptom> {
    let filling = facts.signs.iter().filter(|signs| signs.fills_box);
    let (count, runs) = of_half(facts, filling.count())?;
    cannot_settle(case).then_some(Symptom::FillsBox { count, runs })
}

fn no_bottom(_: &Facts, case: &Case<'_>) -> Option<Symptom> {
    let better = case.check.better.as_ref()?;
    better.is_endless.then_some(Symptom::NoBottom)
}

fn flat(_: &Facts, case: &Case<'_>) -> Option<Symptom> {
    let value = case.check.value;
    let is_flat = case.check.is_flat && case.check.better.is_none();
    is_flat.then_some(Symptom::Flat { value })
}

/// No run can reach a minimizer outside the bounds, and another warning says so.
pub(super) fn stalled(facts: &Facts) -> Option<Symptom> {
    let (count, runs) = of_half(facts, facts.count(Fate::Stalled))?;
    (!facts.is_minimizer_outside()).then_some(Symptom::Stalled { count, runs })
}

fn stopped_short(_: &Facts, case: &Case<'_>) -> Option<Symptom> {
    let better = case.check.better.as_ref()?;
    Some(Symptom::StoppedShort {
        value: case.check.value,
        better_point: better.point.clone(),
        better_value: better.value,
    })
}

/// The default radius knows nothing of a problem's units, so only the user's own criterion counts.
/// Runs that tie have a warning of their own.
fn missed(facts: &Facts, case: &Case<'_>) -> Option<Symptom> {
    let arrived = facts.successes()? + facts.ties.runs.len();
    let (count, runs) = of_half(facts, facts.runs.len().saturating_sub(arrived))?;
    let can_be_met = case.check.was_made && !facts.is_minimizer_outside();
    (can_be_met && case.scenario.has_own_criterion()).then_some(Symptom::Missed { count, runs })
}

/// Where the objective cannot be asked, some faults are reason enough for doubt.
fn unconfirmed(facts: &Facts, case: &Case<'_>) -> Option<Symptom> {
    let is_unasked = facts.access < Access::Free && case.check.was_made;
    let is_doubtful = || OF_DOUBT.iter().any(|fault| fault.find(case).is_some());
    (is_unasked && is_doubtful()).then_some(Symptom::Unconfirmed)
}
