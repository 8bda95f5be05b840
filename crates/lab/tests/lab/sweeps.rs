//! Grids, their cells and their folders.

use super::*;
use lab::{Cell, Grid, Sweep};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

fn grid(text: &str) -> lab::Result<Grid> {
    Grid::from_table(lab::parse(text.as_bytes())?)
}

fn table(cells: &[Cell]) -> serde_json::Value {
    serde_json::json!(cells)
}

#[test]
fn ranges_give_the_values_that_were_meant() {
    for (range, values) in [
        (
            "sigma = { from = 0.1, to = 0.4, step = 0.1 }",
            vec![0.1, 0.2, 0.3, 0.4],
        ),
        (
            "sigma = { from = 0.1, to = 0.35, step = 0.1 }",
            vec![0.1, 0.2, 0.3],
        ),
        (
            "sigma = { from = 0.01, to = 1, count = 3, log = true }",
            vec![0.01, 0.1, 1.0],
        ),
        (
            "lambda = { from = -0.1, to = 0.2, count = 4 }",
            vec![-0.1, 0.0, 0.1, 0.2],
        ),
        (
            "particles = { from = 10, to = 100, count = 3, log = true }",
            vec![10.0, 32.0, 100.0],
        ),
        ("dim = { from = 1, to = 2, count = 5 }", vec![1.0, 2.0]),
        ("seed = [1734567890123, 5]", vec![1734567890123.0, 5.0]),
    ] {
        assert_eq!(
            grid(&format!("[sweep]\n{range}")).unwrap().ranges()[0].values,
            values,
            "{range}"
        );
    }
    let two = grid("[sweep]\ngamma = [0.4, 0.6]\nalpha = [1, 2, inf]").unwrap();
    assert_eq!((two.cells(), two.point(5)), (6, vec![0.6, 2.0]));
    let points: Vec<_> = (0..4).map(|index| two.point(index)).collect();
    assert_eq!(points, [[0.4, 0.0], [0.4, 1.0], [0.4, 2.0], [0.6, 0.0]]);
    assert_eq!(two.ranges()[1].label(2.0), "inf");
    assert_eq!(
        two.problem(&two.point(2)).unwrap().to_json()["alpha"],
        "inf"
    );
}

#[test]
fn bad_grids_are_refused_by_name() {
    for (table, says) in [
        ("", "at least one key"),
        ("gama = [1]", "'gamma'"),
        ("gamma = [1]\n\"γ\" = [2]", "twice"),
        ("noise = [\"loud\"]", "anisotropic"),
        ("noise = { from = 0, to = 1, count = 2 }", "no range"),
        ("gamma = 1", "single value"),
        ("gamma = []", "no values"),
        ("gamma = [0,4, 0,6]", "comma"),
        ("gamma = [0.0, -0.0]", "twice"),
        ("dim = [1.5]", "whole number"),
        ("particles = [1.000]", "two ways"),
        (
            "particles = { from = 1.000, to = 9, count = 2 }",
            "two ways",
        ),
        (
            "seed = { from = 0, to = 9007199254740993, count = 2 }",
            "2^53",
        ),
        ("sigma = [0.1, -1]", "sigma = -1"),
        (
            "sigma = { from = 0, to = 1, count = 3, log = true }",
            "above 0",
        ),
        (
            "sigma = { from = 1, to = 2, step = 1, log = true }",
            "neither",
        ),
        (
            "sigma = { from = 1, to = 2, step = 1, count = 2 }",
            "neither",
        ),
        ("sigma = { from = 1, to = 2, step = -1 }", "step = -1"),
        ("sigma = { from = 0, to = 1, cuont = 3 }", "'count'"),
        (
            "sigma = { from = 0, to = 1, count = 1e12 }",
            "count = 1000000000000",
        ),
        (
            "sigma = { from = 0, to = 1, count = 2000 }\ndt = { from = 1, to = 2, count = 2000 }",
            "4000000",
        ),
    ] {
        let error = grid(&format!("[sweep]\n{table}")).err().unwrap();
        assert!(error.to_string().contains(says), "{error}");
    }
}

#[test]
fn cells_count_what_their_runs_did() {
    let text = "runs = 10\nobjective = \"sphere\"\n[sweep]\nsigma = [0.3, 0.7]";
    let cells = grid(text).unwrap().run(None, &Watch::default()).unwrap();
    let alone = run(&scenario("runs=10 objective=sphere sigma=0.3"));
    assert_eq!(cells[0].final_value, Some(alone.median_value()));
    assert_eq!(
        [cells[0].success_rate, cells[1].success_rate],
        [Some(1.0), Some(0.0)]
    );
    // Ten of ten have the chance 2.5 % at p = 0.025^(1/10).
    assert_near(cells[0].success_low.unwrap(), libm::pow(0.025, 0.1), 1e-9);
    assert_eq!([cells[0].exploded, cells[1].exploded], [Some(0), Some(10)]);
    assert!(joined(&Cell::warnings(&cells)).starts_with("in 1 of 2 cells"));

    let text = "minimizer = 0\n[sweep]\nobjective = [\"1/0\", \"sum((x-1)^2)\", \"sphere\"]";
    let warnings = Cell::warnings(&grid(text).unwrap().run(None, &Watch::default()).unwrap());
    assert!(warnings[0].contains("1 of 3") && warnings[0].contains("no_usable_value"));
    assert!(warnings[1].contains("wrong_minimum") && warnings.len() == 2);
    let mut earlier = Cell::default();
    earlier.total_runs = 1;
    assert!(Cell::warnings(&[earlier])[0].contains("earlier version"));
}

#[test]
fn a_key_is_idle_only_if_it_is_so_for_every_choice() {
    let warnings = |text: &str| grid(text).unwrap().warnings();
    assert!(warnings("[sweep]\nc1 = [1.5]")[0].starts_with("c1 has no effect"));
    assert!(warnings("c1 = 1\n[sweep]\nsystem = [\"particle\", \"classical\"]").is_empty());
}

#[test]
fn a_sweep_of_a_function_resumes_without_repeating_a_cell() {
    let folder = tempfile::tempdir().unwrap();
    let ranges = lab::parse(b"sigma = [0.1, 0.2, 0.3, 0.4]").unwrap();
    let per_cell = 10 * 6 + 1;
    // The folder knows the function by this many values.
    let known_by = 8;
    let sweep = |folder: Option<&std::path::Path>, patience: usize| {
        let watch = Watch::default();
        let calls = Arc::new(AtomicUsize::new(0));
        let counter = calls.clone();
        let canceller = watch.clone();
        let base = scenario("particles=10 steps=5").with_objective(move |x| {
            if counter.fetch_add(1, Ordering::Relaxed) == patience {
                canceller.cancel();
            }
            x[0].abs()
        });
        let cells = Grid::new(base, &ranges).unwrap().run(folder, &watch);
        (cells, calls.load(Ordering::Relaxed))
    };
    let (broken, _) = sweep(Some(folder.path()), 3 * per_cell - 20);
    assert!(
        broken
            .err()
            .unwrap()
            .to_string()
            .contains("keeps 2 of 4 cells")
    );
    let (resumed, calls) = sweep(Some(folder.path()), usize::MAX);
    assert_eq!(calls, known_by + 2 * per_cell);
    let (whole, _) = sweep(None, usize::MAX);
    let whole = table(&whole.unwrap());
    assert_eq!(table(&resumed.unwrap()), whole);
    let (reopened, calls) = sweep(Some(folder.path()), usize::MAX);
    assert_eq!((table(&reopened.unwrap()), calls), (whole, known_by));
    assert!(!folder.path().join("sweep.journal").exists());
}

#[test]
fn a_torn_or_changed_line_of_the_journal_is_computed_again() {
    let folder = tempfile::tempdir().unwrap();
    let grid = grid("steps = 5\nruns = 16\n[sweep]\nsigma = [0.1, 0.2, 0.3, 0.4]").unwrap();
    let sweep = Sweep::open(&grid, Some(folder.path()), &Watch::default()).unwrap();
    assert!(Sweep::open(&grid, Some(folder.path()), &Watch::default()).is_err());
    for _ in 0..3 {
        let index = sweep.take().unwrap();
        sweep.hand_in(index, grid.row(index, &Watch::default()));
    }
    drop(sweep);
    let path = folder.path().join("sweep.journal");
    let journal = std::fs::read_to_string(&path)
        .unwrap()
        .replacen(",16,", ",61,", 1);
    std::fs::write(&path, &journal[..journal.len() - 3]).unwrap();
    let sweep = Sweep::open(&grid, Some(folder.path()), &Watch::default()).unwrap();
    assert_eq!(
        [sweep.take(), sweep.take(), sweep.take(), sweep.take()],
        [Some(0), Some(2), Some(3), None]
    );
    assert!(std::fs::read_to_string(&path).unwrap().ends_with('\n'));
}

#[test]
fn a_folder_with_a_different_sweep_is_left_alone() {
    let folder = tempfile::tempdir().unwrap();
    let open = |text: &str| {
        grid(text)
            .unwrap()
            .run(Some(folder.path()), &Watch::default())
            .map(drop)
    };
    let own = "steps = 5\n[sweep]\nsystem = [\"particle\", \"cbo\"]";
    open(own).unwrap();
    for (other, says) in [
        (own.replace('5', "6"), "steps = 5"),
        (own.replace("cbo", "linearized"), "grid"),
        (format!("sigma0 = 0.05\n{own}"), "sigma0"),
    ] {
        assert!(
            open(&other).unwrap_err().to_string().contains(says),
            "{other}"
        );
    }
    let table = folder.path().join("sweep.csv");
    let text = std::fs::read_to_string(&table).unwrap();
    std::fs::write(&table, text.lines().take(2).collect::<Vec<_>>().join("\n")).unwrap();
    assert!(
        open(own)
            .unwrap_err()
            .to_string()
            .contains("has been changed")
    );
    let manifest = folder.path().join("sweep.json");
    let text = std::fs::read_to_string(&manifest).unwrap();
    std::fs::write(&manifest, text.replace("\"format\": 2", "\"format\": 3")).unwrap();
    assert!(open(own).unwrap_err().to_string().contains("later format"));
    std::fs::remove_file(manifest).unwrap();
    assert!(
        open(own)
            .unwrap_err()
            .to_string()
            .contains("without a readable")
    );
}

#[test]
fn a_table_may_be_respelt_but_not_sorted() {
    let folder = tempfile::tempdir().unwrap();
    let grid = grid("steps = 2\n[sweep]\nalpha = [inf]\nsigma = [0.25, 0.00001]").unwrap();
    let open = || grid.run(Some(folder.path()), &Watch::default());
    let cells = open().unwrap();
    let path = folder.path().join(Sweep::TABLE);
    let text = std::fs::read_to_string(&path).unwrap();
    std::fs::write(&path, text.replacen(",0.00001,", ",1E-05,", 1)).unwrap();
    assert_eq!(table(&open().unwrap()), table(&cells));

    let lines: Vec<&str> = text.lines().collect();
    std::fs::write(&path, [lines[0], lines[2], lines[1]].join("\n")).unwrap();
    assert!(open().is_err_and(|error| error.to_string().contains("has been changed")));
}

const CASES: &str = r#"
runs = 7
steps = 8
particles = 12
[Sweep.Variant.Paper]
"σ" = 0.25
[Sweep.Variant."Look-Ahead, 2"]
rule = "(1 - gamma)*v + lambda*(m - x - c1*v)"
C1 = 0.5
[Sweep."the problem".Ackley]
[Sweep."the problem".Box]
objective = "sum((x - 7)^2)"
minimizer = 7
lower = 5
upper = 10
"#;

#[test]
fn a_cell_of_named_cases_is_the_scenario_of_their_keys() {
    let grid = grid(&format!("{CASES}[Sweep.dim]\nfrom = 1\nto = 2\ncount = 2")).unwrap();
    let cells = grid.run(None, &Watch::default()).unwrap();
    assert_eq!(grid.labels(7), ["Look-Ahead, 2", "Box", "2"]);
    assert_eq!(grid.ranges()[1].name, "the problem");
    assert_eq!(grid.by_problem(), [[0, 4], [1, 5], [2, 6], [3, 7]]);
    let own = "objective=sum((x-7)^2) minimizer=7 lower=5 upper=10 dim=2";
    for (index, keys) in [(0, "dim=1"), (3, own)] {
        let alone = run(&today(&format!(
            "runs=7 steps=8 particles=12 sigma=0.25 {keys}"
        )));
        let mut values: Vec<f64> = alone.runs().iter().map(|run| run.value).collect();
        values.sort_by(f64::total_cmp);
        // Six of seven lie on one side with the chance 16/128, so only the extremes give 95 %.
        let median = cells[index].value().unwrap();
        assert_eq!(
            [median.low, median.value, median.high],
            [0, 3, 6].map(|rank| values[rank])
        );
    }
    let error = cells[3].error().unwrap();
    assert_near(
        error.high * error.high,
        cells[3].value().unwrap().high,
        1e-12,
    );
}

#[test]
fn bad_cases_are_refused_by_name() {
    for (text, says) in [
        (
            "[sweep.a.x]\nlambda = 1\n[sweep.b.y]\n'λ' = 2",
            "'a' and 'b' both set lambda",
        ),
        (
            "[sweep]\ndim = [1]\n[sweep.b.y]\nd = 2",
            "'dim' and 'b' both set dim",
        ),
        ("[sweep.a.x]\n[sweep.A.y]", "twice"),
        ("[sweep.a.x]\ndim = 1\nD = 2", "twice"),
        ("[sweep.function.x]", "objective"),
        ("[sweep.exploded.x]", "column exploded"),
        ("[sweep.a]\nsigma = 1", "[sweep.a.NAME]"),
        ("[sweep.a.v0.5]\nsigma = 1", "quotes"),
        ("[sweep.a.Lévy 13]", "quotes"),
        ("[sweep.a.' ']", "empty"),
        ("[sweep.a.x]\nsigam = 1", "[sweep.a.x]: unknown key"),
        (
            "[sweep.a.x]\n[sweep.a.y]\nsigma = -1",
            "[sweep.a.y]: sigma = -1",
        ),
    ] {
        let error = grid(text).err().unwrap();
        assert!(error.to_string().contains(says), "{error}");
    }
    let legacy = lab::parse(b"[sweep.a.'L\xe9vy']").and_then(Grid::from_table);
    assert!(legacy.is_err_and(|error| error.to_string().contains("UTF-8")));
    let idle = grid("[sweep.a.x]\nc1 = 1\n[sweep.a.y]\nsystem = 'classical'").unwrap();
    assert!(matches!(&idle.warnings()[..], [only] if only.starts_with("[sweep.a.x]: c1")));
}

#[test]
fn only_an_interval_clear_of_its_problems_others_is_marked() {
    let grid = grid("[sweep]\ndim = [1, 2, 3, 4]\n[sweep.variant.a]\n[sweep.variant.b]").unwrap();
    let cell = |errors: &str| {
        let mut cell = serde_json::json!(Cell::default());
        for (end, error) in ["_low", "", "_high"].iter().zip(errors.split_whitespace()) {
            cell[format!("final_error{end}")] = error.parse::<f64>().unwrap().into();
        }
        cell["total_runs"] = 10.into();
        cell
    };
    // Apart; touching; beside a cell without results; beside one whose runs all diverged.
    let mut cells = ["4 5 6", "1 2 3", "1 2 3", "3 8 9", "1 2 3", "", "7 8 9", ""].map(cell);
    cells[7]["diverged"] = 10.into();
    let cells = cells.map(|cell| serde_json::from_value(cell).unwrap());
    let summary = grid.summary(&cells).unwrap();
    let rows: Vec<&str> = summary.lines().skip(1).take(8).collect();
    assert!(
        (0..8).filter(|&row| rows[row].ends_with('*')).eq([1, 6]),
        "{summary}"
    );
    assert!(rows[1].contains("2 [1, 3]") && rows[5].ends_with('-') && rows[7].ends_with("inf"));
}

#[test]
fn series_resume_and_can_be_added_later_to_the_same_bytes() {
    let watch = Watch::default();
    let plain = grid(CASES).unwrap();
    let with_series = grid(CASES).unwrap().with_series().unwrap();
    let [whole, later, broken] = [(); 3].map(|()| tempfile::tempdir().unwrap());
    plain.run(Some(later.path()), &watch).unwrap();
    let sweep = Sweep::open(&with_series, Some(broken.path()), &watch).unwrap();
    for index in [0, 2, 5] {
        sweep.hand_in(index, with_series.row(index, &watch));
    }
    drop(sweep);
    for (folder, missing) in [(&broken, &[1, 3, 4, 6, 7][..]), (&later, &[4, 5, 6, 7])] {
        let sweep = Sweep::open(&with_series, Some(folder.path()), &watch).unwrap();
        assert_eq!(
            std::iter::from_fn(|| sweep.take()).collect::<Vec<_>>(),
            missing
        );
    }
    let files = |folder: &tempfile::TempDir| {
        with_series.run(Some(folder.path()), &watch).unwrap();
        let names = ["sweep.csv", "sweep.tex", "sweep.json", "sweep-series.csv"];
        names.map(|name| std::fs::read(folder.path().join(name)).unwrap())
    };
    assert!(files(&whole) == files(&later) && files(&whole) == files(&broken));
    let edited = grid(&CASES.replace("0.25", "0.26")).unwrap();
    assert!(edited.run(Some(whole.path()), &watch).is_err());
}

#[test]
fn a_folder_knows_a_function_by_its_values() {
    let folder = tempfile::tempdir().unwrap();
    let sweep = |shift: f64, is_trusted: bool| {
        let base = scenario("particles=10 steps=5").with_objective(move |x| x[0].abs() + shift);
        let grid = Grid::new(base, &lab::parse(b"sigma = [0.1]").unwrap()).unwrap();
        let cells = grid
            .trusting_functions(is_trusted)
            .run(Some(folder.path()), &Watch::default());
        cells.map(|cells| cells[0].final_value).ok()
    };
    let first = sweep(0.0, false);
    assert!(first.is_some());
    let answers = || [sweep(100.0, false), sweep(100.0, true), sweep(0.0, false)];
    assert_eq!(answers(), [None, first, first]);

    // An earlier version stored no values.
    let path = folder.path().join("sweep.json");
    let manifest = std::fs::read_to_string(&path).unwrap();
    assert!(manifest.contains("function_values"));
    std::fs::write(path, manifest.replace("function_values", "functions")).unwrap();
    assert_eq!(answers(), [None, first, first]);
}

/// Nothing is symmetric or solvable here, and at α = 1000 no proxy samples the weights.
#[test]
fn a_mean_field_without_a_reference_leaves_its_cell_empty_and_is_counted() {
    let text = "system = 'mean-field'\nobjective = 'rosenbrock'\ndim = 3\nsteps = 1\n[sweep]\nalpha = [0, 1000]";
    let cells = grid(text).unwrap().run(None, &Watch::default()).unwrap();
    assert!(cells[0].final_error.is_some() && cells[1].final_error.is_none());
    assert!(joined(&Cell::warnings(&cells)).starts_with("in 1 of 2 cells the mean field"));
}
