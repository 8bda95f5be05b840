//! Uses the items that were released, as a program of that time does.

use lab::{
    Analysis, Band, Cell, Edge, Effort, Error, FORMAT, Fate, Grid, KEYS, Keep, Key, Outcome, Range,
    Regime, Result, Scenario, Series, Table, VERSION, Value, Window, document, parse, read,
};
use sim::{Benchmark, Run, Settings, Simulation, Watch};
use std::sync::Arc;

#[test]
fn scenarios() -> Result<()> {
    let table: Table = parse(b"dim = 2\nparticles = 20")?;
    let scenario = Scenario::from_tables(&[table])?
        .with("runs", Value::Integer(3))?
        .with_seed(5);
    let settings: Settings = scenario.settings()?;
    assert_eq!(
        (scenario.runs(), settings.seed, scenario.work()),
        (3, 5, 3.0 * 40.0 * 101.0)
    );
    assert!(scenario.is_covered() && scenario.warnings().is_empty() && !scenario.has_function());
    assert_eq!(scenario.defaulted(), ["minimizer", "gamma", "sigma0"]);
    assert!(scenario.to_toml().contains("dim = 2") && scenario.to_json()["dim"] == 2);

    let key: &Key = Key::named("N")?;
    assert!(key.name == "particles" && KEYS.iter().all(|key| key.help.ends_with('.')));
    match read("no such file".as_ref()).unwrap_err().within("here") {
        Error::Input(message) => assert!(message.starts_with("here: no such file")),
        Error::Failed(message) => panic!("{message}"),
    }
    let stored = serde_json::json!(document(scenario.to_json()));
    assert!(stored["format"] == FORMAT && stored["version"] == VERSION);
    Ok(())
}

#[test]
fn a_function_counts_once_it_is_named() -> Result<()> {
    let supplied =
        Scenario::default().with_function("bowl", Arc::new(Benchmark::Sphere.standard()));
    assert!(supplied.has_function() && supplied.warnings()[0].contains("'bowl' was supplied"));
    let named = supplied.with("objective", "bowl")?;
    assert_eq!(named.simulation()?.objective().value(&[1.0; 5]), 5.0);
    assert!(named.warnings().is_empty());
    Ok(())
}

#[test]
fn analyses() -> Result<()> {
    let watch = Watch::default();
    let scenario = Scenario::default()
        .with("particles", 40)?
        .with("sigma", 0.3)?;
    let analysis = Analysis::of_swarm(&scenario, &watch)?;
    let name = match analysis.regime() {
        Some(Regime::Converges) => "converges",
        Some(Regime::Stalls | Regime::Explodes | Regime::Undecided) | None => "other",
    };
    assert_eq!(analysis.to_json()["swarm"]["regime"], name);
    assert!(analysis.in_words().contains(name) && analysis.warnings().is_empty());
    let theory = Analysis::from_tables(None, Table::new(), &watch)?;
    assert_eq!(serde_json::json!(theory)["dim"], 1);
    for effort in [Effort::FULL, Effort::ROUGH] {
        let window: Window = Window::measure(&scenario, effort, &watch)?.unwrap();
        let Edge {
            sigma,
            interval: (low, _),
            ..
        } = window.stall;
        assert!(low < sigma && window.suggested() < Some(window.explode.sigma));
    }
    Ok(())
}

#[test]
fn outcomes() -> Result<()> {
    let scenario = Scenario::default().with("runs", 2)?;
    for keep in [Keep::Runs, Keep::Summary, Keep::Series, Keep::Everything] {
        Outcome::require_memory(&scenario, keep, true)?;
        let outcome = Outcome::new(&scenario, keep, &Watch::default())?;
        let simulation: &Simulation = outcome.simulation();
        let runs: &[Run] = outcome.runs();
        assert_eq!(scenario.succeeds(simulation, &runs[0]), Some(true));
        assert_eq!((outcome.successes(), outcome.exploded()), (Some(2), 0));
        assert!(
            outcome
                .fates()
                .iter()
                .all(|fate| ![Fate::Stalled, Fate::Growing, Fate::Exploded].contains(fate))
        );
        assert_eq!(outcome.evaluations(), 2 * (300 * 101 + 1));
        assert!(outcome.warnings().is_empty() && outcome.summary().contains("2 of 2"));
        assert_eq!(serde_json::json!(outcome.report())["successes"], 2);
        let series: Option<&Series> = outcome.series();
        assert_eq!(series.is_some(), keep >= Keep::Series);
        if let Some(series) = series {
            let band: &Band = series.band("ess").unwrap();
            assert_eq!(
                band.columns().map(|(name, _)| name),
                ["mean", "median", "q10", "q90"]
            );
            assert_eq!((series.masses().count(), series.bands().count()), (2, 8));
        }
    }
    Ok(())
}

#[test]
fn sweeps() -> Result<()> {
    let grid = Grid::from_table(parse(b"steps = 9\n[sweep]\ndim = [1, 2]")?)?;
    let same = Grid::new(grid.base().clone(), &parse(b"dim = [1, 2]")?)?;
    let range: &Range = &same.ranges()[0];
    assert!(
        range.key.name == "dim"
            && range.is_whole()
            && range.log.is_none()
            && range.choices.is_empty()
    );
    assert_eq!(
        (range.label(range.values[1]), grid.cells(), grid.work(1)),
        ("2".into(), 2, 6000.0)
    );
    assert!(grid.cells_at_once() >= 1 && grid.warnings().is_empty());
    assert_eq!(grid.scenario(&grid.point(1))?.settings()?.dim, 2);
    let cell = Cell::new(&grid, 0, &Watch::default())?;
    let Cell {
        total_runs,
        successes,
        success_rate,
        success_low,
        success_high,
        ..
    } = cell;
    assert_eq!(
        (total_runs, successes, success_rate, success_high),
        (1, Some(1), Some(1.0), Some(1.0))
    );
    assert!(success_low < success_rate && cell.final_error < cell.final_value);
    assert_eq!((cell.diverged, cell.exploded), (0, Some(0)));
    assert!(Cell::warnings(&[cell]).is_empty());
    Ok(())
}

/// Version 0.2.0 released these. Some are no longer raised, or are hidden from the documentation.
#[test]
fn diagnoses_and_hidden_items() -> Result<()> {
    use lab::{Cause, Diagnosis, Placement, Remedy, Symptom};

    let scenario = Scenario::default().with("sigma", 0.6)?;
    let outcome = scenario.run()?;
    let Diagnosis {
        symptom: Symptom::Exploded { count: 1, runs: 1 },
        causes,
        remedy: Some(remedy),
        ..
    } = outcome.diagnosis().unwrap()
    else {
        panic!("{:?}", outcome.diagnosis());
    };
    let [Cause::AboveWindow(place)] = causes[..] else {
        panic!("{causes:?}");
    };
    let _: (Placement, &Remedy) = (place, remedy);
    for cause in [
        Cause::NotAboveWindow(place),
        Cause::HardObjective(place),
        Cause::WeakWeightsAtTheEnd,
    ] {
        assert!(!cause.to_string().is_empty());
    }
    assert!(remedy.apply(&scenario)?.noise_level() < 0.6);
    assert_eq!(lab::words::number(0.12345678), "0.1235");
    assert_eq!(lab::statistics::defined(f64::NAN), None);
    assert_eq!(lab::noise_name(sim::NoiseKind::Isotropic), "isotropic");
    assert_eq!(lab::failed("why"), Error::Failed("why".into()));
    Ok(())
}
