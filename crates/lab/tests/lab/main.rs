//! `lab` as a program uses it.

mod advice;
mod causes;
mod cells;
mod couple;
mod diagnoses;
mod formulas;
mod interface;
mod layers;
mod naive;
mod outcomes;
mod rules;
mod sweeps;
mod theory;
mod verdicts;
mod words;

use lab::{Analysis, Keep, Outcome, Scenario, Watch};

/// These keys, written as `key=value` and parted by spaces.
fn table(keys: &str) -> lab::Table {
    let pairs = keys
        .split_whitespace()
        .map(|pair| pair.split_once('=').unwrap());
    pairs
        .map(|(key, value)| (key.to_owned(), value.into()))
        .collect()
}

fn scenario(keys: &str) -> Scenario {
    Scenario::from_tables(&[table(keys)]).unwrap()
}

fn run(scenario: &Scenario) -> Outcome {
    Outcome::new(scenario, Keep::Summary, &Watch::default()).unwrap()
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
    Outcome::new(&far, Keep::Runs, &Watch::default()).unwrap()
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
