//! `swarmlab density`.

use super::*;

const FIGURE_4: &str = "density examples/figure4-d1.toml --steps 12";

#[test]
fn the_document_the_tables_and_the_text_agree() {
    let folder = tempfile::tempdir().unwrap();
    let printed = expect(
        0,
        swarmlab(&root(), FIGURE_4).arg("--out").arg(folder.path()),
    );
    assert_eq!(printed.stderr, "");
    assert_eq!(contents(folder.path()).len(), 9);

    let document = read_json(&folder.path().join("density.json"));
    let rows = table(&folder.path().join("density.csv"));
    assert_eq!(rows.len(), 13);
    for (step, row) in rows.iter().enumerate() {
        assert_eq!(
            row["consensus_1"],
            document["consensus"][step][0].to_string()
        );
        assert_eq!(row["mean_1"], document["mean"][step][0].to_string());
        assert_eq!(
            row["mass_0.3"],
            document["mass"][1]["values"][step].to_string()
        );
        for key in ["mean_square_error", "energy", "spread", "crossover"] {
            assert_eq!(row[key], document[key][step].to_string());
        }
    }
    assert_eq!(document["mean_square_error"][0], 17.0);
    assert!(number(&document["error"]["consensus"]) < 1e-6);
    assert!(printed.stdout.contains("434400"), "{}", printed.stdout);

    // The trapezoid rule on the table's own places, whose error is about h²/6.
    let points = table(&folder.path().join("density-position.csv"));
    let last = points.iter().filter(|point| point["step"] == "12");
    let last: Vec<[f64; 2]> = last
        .map(|point| ["x", "density"].map(|key| point[key].parse().unwrap()))
        .collect();
    let area = |ends: &[[f64; 2]]| 0.5 * (ends[1][0] - ends[0][0]) * (ends[0][1] + ends[1][1]);
    assert!((last.windows(2).map(area).sum::<f64>() - 1.0).abs() < 0.01);
}

/// Rounding spoils every consensus point, so only the document and the two tables are left.
#[test]
fn a_spoilt_step_is_not_drawn() {
    let folder = tempfile::tempdir().unwrap();
    let line = "density --dim 1 --objective x^2+1e15 --init-mean 1 --steps 2";
    expect(0, swarmlab(&root(), line).arg("--out").arg(folder.path()));
    assert_eq!(contents(folder.path()).len(), 3);
}

#[test]
fn it_says_whether_the_swarm_is_large_enough() {
    for (flags, verdict) in [
        (
            "",
            "N = 100 is too small for the mean field to describe it at steps 0 to",
        ),
        ("--particles 1e6", "only roughly"),
        ("--particles 1e13", "is large enough"),
        (
            "--objective sphere --alpha 1 --init-mean 1 --sigma0 0",
            "may settle beside the law",
        ),
    ] {
        let text = expect(0, &mut swarmlab(&root(), &format!("{FIGURE_4} {flags}"))).stdout;
        let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
        assert!(text.contains(verdict), "{text}");
    }
}

/// The values are those of two other grid solvers.
#[test]
fn a_small_step_has_the_moments_of_other_solvers() {
    let document = json(
        "density --dim 1 --inertia 0.5 --dt 0.01 --lambda 1 --sigma 1/sqrt(3) --alpha 30 \
         --init-mean 1 --init-std 1 --steps 100 --tolerance 0.1",
    );
    for (step, mean, square) in [(50, 0.79261, 1.32459), (100, 0.36850, 0.52323)] {
        assert!((number(&document["mean"][step][0]) / mean - 1.0).abs() < 1e-3);
        assert!((number(&document["mean_square_error"][step]) / square - 1.0).abs() < 1e-3);
    }
}

#[test]
fn every_instruction_set_gives_the_same_bytes() {
    let with = |level: &str| {
        let mut command = swarmlab(&root(), &format!("{FIGURE_4} --json"));
        expect(0, command.env("SWARMLAB_SIMD", level)).stdout
    };
    assert_eq!(with("baseline"), with(""));
}

#[test]
fn steps_that_are_not_reached_are_null() {
    let line = "density --dim 1 --gamma 1 --sigma 1e20 --alpha 0 --steps 4 --tolerance 0.1 --json";
    let printed = run(0, line);
    assert!(
        printed.stderr.contains("from step 3 on"),
        "{}",
        printed.stderr
    );
    let document = printed.json();
    assert_eq!(document["spread"][0], 4.0);
    assert_eq!(document["spread"].as_array().unwrap().len(), 5);
    assert!(document["spread"][3].is_null() && document["consensus"][4][0].is_null());
}

#[test]
fn a_path_far_from_the_origin_is_printed_with_its_digits() {
    let line =
        "density --dim 1 --minimizer 2459000.4321 --init-mean 2459000 --init-std 0.5 --steps 1";
    assert_eq!(run(0, line).stdout.matches("2459000.432").count(), 3);
}

#[test]
fn what_it_does_not_cover_is_refused_with_a_remedy() {
    for (flags, words) in [
        ("--dim 2 --init-mean 1", "sum over single coordinates"),
        ("--dim 5", "--system mean-field"),
        (
            "--dim 2 --init-mean 1 --objective sphere",
            "noise = \"anisotropic\"",
        ),
        ("--dim 1 --rule m-x", "remove rule"),
        ("--dim 1 --init [[1],[2]]", "needs a law"),
        ("--dim 1 --tolerance 0", "tolerance = 0"),
        ("--dim 1 --particles 0", "particles = 0"),
        ("--dim 1 --steps 1e9", "GiB"),
    ] {
        let refusal = run(2, &format!("density {flags}")).stderr;
        assert!(refusal.contains(words), "{refusal}");
    }
}

#[test]
fn a_thin_proxy_points_to_what_helps() {
    let line = "simulate --system mean-field --proxy-particles 1000 --steps 5 --json";
    for (flags, remedy) in [
        ("--dim 1 --init-mean 4", "remove proxy_particles"),
        ("--dim 5", "remove proxy_particles"),
        ("--dim 5 --init-mean 1", "; lower alpha"),
    ] {
        let warnings = run(0, &format!("{line} {flags}")).stderr;
        assert!(warnings.contains(remedy), "{warnings}");
        assert!(!warnings.contains("try proxy_particles"), "{warnings}");
    }
    let mild = "--dim 2 --init-mean 1 --alpha 1";
    let warnings = run(0, &format!("{line} {mild}")).stderr;
    let (_, count) = warnings.split_once("try proxy_particles = ").unwrap();
    let larger = line.replace("1000", count.lines().next().unwrap());
    assert!(number(&json(&format!("{larger} {mild}"))["proxy"]["least_ess"]) > 100.0);
}

/// Two other solvers give the first consensus point at d = 1.
#[test]
fn table_1_is_exact_and_replays_so() {
    for (file, reference, first) in [
        ("figure3-d1", "density", 1.285816e-4),
        ("figure4-d1", "density", 1.285816e-4),
        ("figure3-d5", "symmetry", 0.0),
        ("figure4-d5", "symmetry", 0.0),
    ] {
        let line = format!("simulate examples/{file}.toml --system mean-field --runs 2 --json");
        let printed = expect(0, &mut swarmlab(&root(), &line));
        assert_eq!(printed.stderr, "");
        let proxy = &printed.json()["proxy"];
        assert_eq!(proxy["reference"], reference);
        assert!(proxy["least_ess"].is_null());
        assert!((number(&proxy["path"][0][0]) - first).abs() < 1e-9);
    }
    let folder = tempfile::tempdir().unwrap();
    let here = |line: &str| expect(0, &mut swarmlab(folder.path(), line)).json();
    for flags in ["", "--proxy-particles 262144"] {
        let keys = "--system mean-field --dim 1 --init-mean 1 --steps 2";
        let first = here(&format!("simulate {keys} {flags} --out . --json"));
        for file in ["scenario.toml", "result.json"] {
            assert_eq!(here(&format!("simulate {file} --json")), first);
        }
    }
}

#[test]
fn without_a_reference_there_are_no_results() {
    for (flags, words) in [
        ("--dim 5 --init-mean 1", "lower alpha"),
        ("--dim 2 --objective sum(log(abs(x)))", "no lower bound"),
        ("--dim 1 --objective (x-1)^2+1e15", "rounding"),
    ] {
        let printed = run(
            1,
            &format!("simulate --system mean-field --steps 2 {flags}"),
        );
        assert_eq!(printed.stdout, "");
        assert!(printed.stderr.contains(words), "{}", printed.stderr);
    }
}

/// Where N* is small, the proxy's path is the law's to within its sampling error. That is about
/// 0.002 in a step, and the bound is ten times as much.
#[test]
fn the_proxys_path_is_the_mean_fields() {
    let keys = "--dim 1 --objective sphere --alpha 0.1 --init-mean 2 --init-std 1 --steps 3";
    let law = json(&format!("density {keys}"));
    let proxy = &json(&format!(
        "simulate --system mean-field --proxy-particles 262144 {keys}"
    ))["proxy"];
    assert_eq!(proxy["reference"], "proxy");
    assert_eq!(proxy["path"][3], proxy["consensus"]);
    for step in 0..=3 {
        let gap = number(&proxy["path"][step][0]) - number(&law["consensus"][step][0]);
        assert!(gap.abs() < 0.02, "{gap}");
    }
}

/// At γ = λ = 1 and σ = 0, every particle lands on the first consensus point and stays.
#[test]
fn a_law_that_is_one_point_keeps_its_moments() {
    let law =
        json("density --dim 1 --init-mean 4 --init-std 1 --gamma 1 --lambda 1 --sigma 0 --steps 3");
    assert_eq!(law["spread"][3], 0.0);
    let square = number(&law["consensus"][0][0]).powi(2);
    assert!((number(&law["mean_square_error"][3]) / square - 1.0).abs() < 1e-9);
}
