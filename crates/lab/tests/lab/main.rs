//! `lab` as a program uses it.

mod advice;
mod cells;
mod couple;
mod defaults;
mod diagnoses;
mod formulas;
mod laws;
mod layers;
mod naive;
mod outcomes;
mod references;
mod rules;
mod scenarios;
mod sweeps;
mod theory;
mod verdicts;
mod words;

use lab::{Analysis, Keep, Outcome, Problem, Scenario, Warning, Watch};

/// These keys, written as `key=value` and parted by spaces.
fn table(keys: &str) -> lab::Table {
    let pairs = keys
        .split_whitespace()
        .map(|pair| pair.split_once('=').unwrap());
    pairs
        .map(|(key, value)| (key.to_owned(), value.into()))
        .collect()
}

/// With today's defaults.
fn today(keys: &str) -> Scenario {
    Scenario::from_tables(&[table(keys)]).unwrap()
}

/// With Table 1's values for the other keys, which format 1 gives. Most tests need a swarm that they
/// know, and many need one that fails.
fn scenario(keys: &str) -> Scenario {
    today(&format!("format=1 {keys}"))
}

fn problem(keys: &str) -> Problem {
    scenario(keys).problem().unwrap()
}

fn outcome(scenario: &Scenario, keep: Keep) -> Outcome {
    Outcome::new(&scenario.problem().unwrap(), keep, &Watch::default()).unwrap()
}

/// All `warnings` as one text.
fn joined(warnings: &[Warning]) -> String {
    warnings.iter().map(|warning| &warning[..]).collect()
}

fn run(scenario: &Scenario) -> Outcome {
    outcome(scenario, Keep::Summary)
}

fn analyze(keys: &str) -> Analysis {
    scenario(keys).analyze().unwrap()
}

/// Eight plain runs from far away, which succeed if they arrive.
fn from_afar(scenario: &Scenario, steps: i64) -> Outcome {
    let mut far = scenario.with("steps", steps).unwrap().with_seed(7);
    for (key, value) in [
        ("objective", "sphere"),
        ("init", "gaussian"),
        ("init_mean", "1000"),
        ("init_std", "1"),
        ("sigma0", "0"),
        ("alpha_max", "inf"),
        ("alpha", "inf"),
        ("runs", "8"),
        ("success_radius", "1e-3"),
    ] {
        far = far.with(key, value).unwrap();
    }
    outcome(&far, Keep::Runs)
}

/// The number that follows these `words` in a `text`.
#[track_caller]
fn after(words: &str, text: &str) -> f64 {
    let flowing = text.split_whitespace().collect::<Vec<_>>().join(" ");
    let (_, rest) = flowing
        .split_once(words)
        .unwrap_or_else(|| panic!("no '{words}' in {text}"));
    rest.trim_start()
        .split([' ', ',', ';', ')'])
        .next()
        .unwrap()
        .parse()
        .unwrap()
}

#[track_caller]
fn assert_near(got: f64, want: f64, share: f64) {
    assert!(
        (got / want - 1.0).abs() <= share,
        "{got} is not within {share} of {want}"
    );
}

/// Text shows four digits.
#[track_caller]
fn assert_printed(got: f64, want: f64) {
    assert_near(got, want, 5e-4);
}
