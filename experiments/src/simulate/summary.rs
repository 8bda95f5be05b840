//! The short summary that `swarmlab simulate` prints.

use super::Outcome;
use crate::analyze::Analysis;
use crate::scenario::Scenario;
use crate::words::{number, rounded};
use sim::{Simulation, System};
use std::path::Path;

const SHOWN_COORDINATES: usize = 8;

pub fn text(
    scenario: &Scenario,
    simulation: &Simulation,
    theory: &Analysis,
    outcome: &Outcome,
    folder: Option<&Path>,
) -> String {
    let (settings, runs) = (simulation.settings(), outcome.runs.len());
    let keys = scenario.to_json();
    let [system, objective] = ["system", "objective"].map(|key| keys[key].as_str().unwrap_or_default());
    let mut text = format!(
        "{system} system on {objective}: d = {}, N = {}, steps = {}, runs = {runs}\n\n",
        settings.dim, settings.particles, settings.steps,
    );
    let mut line = |topic: &str, what: String| text += &format!("{topic:<14}{what}\n");

    let finished = outcome.runs.iter().filter(|run| run.stop.is_none());
    match finished.min_by(|a, b| a.value.is_nan().cmp(&b.value.is_nan()).then(a.value.total_cmp(&b.value))) {
        None => line("Point found", "none: no run reached its last step".into()),
        Some(best) => {
            let shown: Vec<String> =
                best.consensus.iter().take(SHOWN_COORDINATES).map(|&x| rounded(x, 6)).collect();
            let more = if settings.dim > SHOWN_COORDINATES { ", …" } else { "" };
            line(
                if runs == 1 { "Point found" } else { "Best point" },
                format!("({}{more})", shown.join(", ")),
            );
            line("Its value", rounded(best.value, 6));
        }
    }
    line(
        "Succeeded",
        match outcome.successes.zip(outcome.final_error) {
            Some((count, error)) => format!(
                "{count} of {runs} (within {} of x*); median distance {}",
                scenario.success_radius,
                number(error)
            ),
            None => "unknown: declare x* with --minimizer to measure errors".into(),
        },
    );
    line("Diverged", format!("{} of {runs}", outcome.diverged));
    if let Some((index, stop)) =
        outcome.runs.iter().enumerate().find_map(|(index, run)| Some((index, run.stop?)))
    {
        line(
            "Stopped",
            format!("{} of {runs}; in run {}, {stop}", outcome.diverged + outcome.without_value, index + 1),
        );
    }

    let model = if matches!(settings.system, System::Classical { .. }) {
        "theory (stagnation)"
    } else {
        "theory (linearized)"
    };
    let stability = if theory.mean_square_stable { "stable" } else { "unstable" };
    let floor = theory
        .floor_lower
        .zip(theory.floor_upper)
        .map_or("none".into(), |(low, high)| format!("{} to {}", number(low), number(high)));
    let observed = |(value, steps): (f64, usize), end: &str| {
        if value.is_finite() { format!("{} ({end} {steps} steps)", number(value)) } else { "-".into() }
    };
    let fate = match outcome.floor.0 {
        _ if outcome.diverged > 0 => "diverged".into(),
        end if end.is_finite() => format!(
            "{} from {}",
            if end > outcome.start { "grew" } else { "did not grow" },
            number(outcome.start)
        ),
        _ => "-".into(),
    };
    text += "\n";
    for [topic, predicted, seen] in [
        ["", model, "observed (median)"],
        ["mean square", stability, &fate],
        ["factor per step", &number(theory.mean_square_rate), &observed(outcome.early_rate, "first")],
        ["mean |X − x*|²", &floor, &observed(outcome.floor, "last")],
    ] {
        text += &format!("{topic:<18}{predicted:<26}{seen}\n");
    }
    let covered =
        if theory.small_noise_condition == Some(true) { "holds" } else { "does not cover this setting" };
    text += &format!("The paper's small-noise condition (2.4) {covered}.\n");
    text + &folder
        .map(|folder| format!("\nWrote the series, the scenario and the plots to {}\n", folder.display()))
        .unwrap_or_default()
}
