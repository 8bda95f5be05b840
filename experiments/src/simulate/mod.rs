//! `swarmlab simulate`: runs a scenario, and sets what happened beside what the theory predicts.

mod outcome;
mod plots;
mod series;
mod summary;

use crate::analyze::Analysis;
use crate::error::{Error, Result};
use crate::output;
use crate::scenario::Scenario;
use crate::words::number;
pub use outcome::Outcome;
use serde::Serialize;
use serde_json::{Map, Value};
use series::Series;
use sim::{Simulation, Stop, System};
use std::path::Path;

/// Below this, the standard error of a proxy's consensus point is over a tenth of the weighted spread.
const TRUSTED_SAMPLE_SIZE: f64 = 100.0;

#[derive(Serialize)]
struct Report<'a> {
    scenario: Map<String, Value>,
    successes: Option<usize>,
    theory: &'a Analysis,
    proxy: Option<ProxyReport<'a>>,
    runs: Vec<RunReport<'a>>,
    series: Option<&'a Series>,
}

#[derive(Serialize)]
struct ProxyReport<'a> {
    consensus: Option<&'a [f64]>,
    least_ess: f64,
}

#[derive(Serialize)]
struct RunReport<'a> {
    consensus: &'a [f64],
    value: f64,
    diverged_at: Option<usize>,
    no_usable_value_at: Option<usize>,
    unusable_values: usize,
}

/// What the theory says about a simulation.
pub fn predict(simulation: &Simulation) -> Result<Analysis> {
    let settings = simulation.settings();
    let (dynamics, noise) = settings.linear_model()?;
    let has_floor = !matches!(settings.system, System::Classical { .. });
    Ok(Analysis::new(&dynamics, &noise, Some(if has_floor { settings.sigma0 } else { 0.0 })))
}

/// The warning for a mean-field proxy that cannot be trusted.
pub fn proxy_warning(least_ess: f64) -> Option<String> {
    (least_ess < TRUSTED_SAMPLE_SIZE).then(|| {
        format!(
            "the proxy's effective sample size falls to {}, below {TRUSTED_SAMPLE_SIZE}, so it is not a trustworthy mean field; \
             raise proxy_particles or lower alpha",
            number(least_ess)
        )
    })
}

pub fn command(scenario: &Scenario, folder: Option<&Path>, json: bool) -> Result<()> {
    let simulation = scenario.simulation()?;
    let (theory, with_series) = (predict(&simulation)?, json || folder.is_some());
    Outcome::require_memory(&simulation, scenario.runs, with_series, folder.is_some())?;
    let replaces = folder.map_or(Ok(false), claim_folder)?;
    scenario.warn_of_idle_keys(&[]);
    if let Some(advice) = &theory.advice {
        output::tell(
            "warning",
            match simulation.settings().system {
                System::Classical { .. } => {
                    "this setting is unstable under stagnation; with w = 1 − gamma between −1 and 1, keep c1 + c2 above 0 and below about 24(1 − w²)/(7 − 5w)".into()
                }
                _ => format!("the linearized system is unstable at this setting; {advice}"),
            },
        );
    }
    let least_ess = simulation.proxy().map(|path| path.least_effective_sample_size());
    if let Some(warning) = least_ess.and_then(proxy_warning) {
        output::tell("warning", warning);
    }
    let progress = output::progress(scenario.runs * simulation.settings().steps);
    let outcome = Outcome::new(&simulation, scenario, with_series, &progress);
    drop(progress);
    let unusable: usize = outcome.runs.iter().map(|run| run.unusable).sum();
    if outcome.without_value > 0 {
        output::tell(
            "warning",
            "a run stopped with the objective NaN or +inf at every particle; check the objective and the start",
        );
    } else if unusable > 0 {
        output::tell(
            "warning",
            format!("{unusable} values of the objective were NaN or +inf, and got weight zero"),
        );
    }

    let report = Report {
        scenario: scenario.to_json(),
        successes: outcome.successes,
        theory: &theory,
        proxy: simulation.proxy().zip(least_ess).map(|(path, least_ess)| ProxyReport {
            consensus: path.point(simulation.settings().steps),
            least_ess,
        }),
        runs: outcome.runs.iter().map(run_report).collect(),
        series: outcome.series.as_ref(),
    };
    if let Some((folder, series)) = folder.zip(report.series) {
        let mut files = vec![
            ("scenario.toml".into(), signed(&scenario.to_toml()).into_bytes()),
            ("series.csv".into(), series.csv()?),
            ("result.json".into(), output::json(&report)?),
        ];
        files.extend(plots::series(series, scenario.runs).files("series")?);
        if simulation.settings().dim <= 2 {
            files.extend(plots::swarm(&simulation).files("swarm")?);
        }
        output::write_files(folder, &files)?;
        if replaces && simulation.settings().dim > 2 {
            ["swarm.svg", "swarm.pdf", "swarm.png"]
                .iter()
                .for_each(|stale| drop(std::fs::remove_file(folder.join(stale))));
        }
    }
    if json {
        output::print_json(&report)
    } else {
        output::print(&summary::text(scenario, &simulation, &theory, &outcome, folder))
    }
}

fn run_report(run: &sim::Run) -> RunReport<'_> {
    let (diverged_at, no_usable_value_at) = match run.stop {
        Some(Stop::Diverged(step)) => (Some(step), None),
        Some(Stop::NoUsableValue(step)) => (None, Some(step)),
        _ => (None, None),
    };
    RunReport {
        consensus: &run.consensus,
        value: run.value,
        diverged_at,
        no_usable_value_at,
        unusable_values: run.unusable,
    }
}

/// A resolved scenario under a first line with its checksum, which tells it from a file that a user wrote or edited.
fn signed(scenario: &str) -> String {
    format!(
        "# Resolved by swarmlab ({}). It replays the run.\n{scenario}",
        &output::sha256(scenario.as_bytes())[..8]
    )
}

/// Whether `folder` holds earlier results, which are to be replaced. A user's own scenario file never is.
fn claim_folder(folder: &Path) -> Result<bool> {
    let path = folder.join("scenario.toml");
    match std::fs::read(&path).map(|bytes| String::from_utf8_lossy(&bytes).into_owned()) {
        Ok(text) if text.split_once('\n').is_some_and(|(_, scenario)| signed(scenario) == text) => Ok(true),
        Ok(_) => Err(Error::Input(format!(
            "your {} would be overwritten; rename it, or choose another --out",
            path.display()
        ))),
        Err(_) => output::create_folder(folder).map(|()| false),
    }
}
