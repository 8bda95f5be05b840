use super::*;

fn folder_with(text: &str) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("s.toml"), text).unwrap();
    folder
}

fn sweep(code: i32, folder: &Path) -> Printed {
    expect(code, &mut swarmlab(folder, "sweep s.toml --out out"))
}

#[test]
fn a_cell_is_its_own_simulation() {
    let folder = folder_with(
        "runs = 9\n[Sweep]\nDim = [1, 3]\nalpha = [0.5]\n\
         particles = { from = 10, to = 100, count = 3, log = true }",
    );
    sweep(0, folder.path());
    let rows = rows(&folder.path().join("out"));
    let alone = json("simulate --runs 9 --dim 3 --alpha 0.5 --particles 32");
    assert_eq!(
        (rows.len(), &*rows[4]["dim"], &*rows[4]["particles"]),
        (6, "3", "32")
    );
    assert_eq!(rows[4]["successes"], alone["successes"].to_string());
    assert_eq!(
        rows[4]["final_error"].parse::<f64>().unwrap(),
        number(&alone["series"]["consensus_error"]["median"][100])
    );
}

#[cfg(unix)]
#[test]
fn it_resumes_after_a_full_disk_and_a_kill_to_the_same_bytes() {
    let folder = folder_with(
        "runs = 16\n[sweep]\nlambda = [0.5, 0.8, 3]\n\
         sigma = { from = 0.01, to = 1, count = 20, log = true }",
    );
    let path = folder.path();
    let line = "sweep s.toml --out out";
    expect(
        0,
        swarmlab(path, "sweep s.toml --out whole").env("RAYON_NUM_THREADS", "1"),
    );
    let finished = || {
        let journal = fs::read_to_string(path.join("out/sweep.journal")).unwrap();
        journal[..journal.rfind('\n').unwrap() + 1].to_owned()
    };
    // The manifest takes 2 kB, the table 17 kB, and a picture more than 40 kB.
    assert!(
        expect(1, &mut on_a_small_disk(path, 6, line))
            .stderr
            .contains("resume")
    );
    let before = finished();
    let mut child = swarmlab(path, line)
        .env("RAYON_NUM_THREADS", "1")
        .spawn()
        .unwrap();
    wait_until(|| finished() != before);
    child.kill().unwrap();
    child.wait().unwrap();
    assert!(finished().starts_with(&before));
    // Room for the table, but not for the pictures, which must not cost it.
    assert!(
        expect(1, &mut on_a_small_disk(path, 50, line))
            .stderr
            .contains("sweep.csv is complete")
    );
    assert_eq!(rows(&path.join("out")).len(), 60);
    assert!(sweep(0, path).stdout.contains("already complete"));
    assert!(contents(&path.join("out")) == contents(&path.join("whole")));
}

#[cfg(unix)]
#[test]
fn ctrl_c_keeps_the_finished_cells() {
    let folder = folder_with("c1 = 1\n[sweep]\nsteps = [1, 1e9]");
    let printed = interrupted(&mut swarmlab(folder.path(), "sweep s.toml --out out"));
    assert!(
        printed
            .stderr
            .contains("unfinished; its folder keeps 1 of 2 cells")
    );
    assert!(!folder.path().join("out/sweep.csv").exists());
}

#[test]
fn bad_input_leaves_the_folder_as_it_was() {
    let folder = folder_with("[sweep]\ngama = [1]");
    let out = folder.path().join("out");
    assert!(
        sweep(2, folder.path())
            .stderr
            .contains("s.toml: unknown key")
            && !out.exists()
    );
    let text = "steps = 5\nobjective = \"sum(x^2)\"\n[sweep]\ngamma = [0.4, 0.6]";
    fs::write(folder.path().join("s.toml"), text).unwrap();
    sweep(0, folder.path());
    let before = contents(&out);
    assert!(before.contains_key("sweep.png") && rows(&out)[0]["success_rate"].is_empty());
    fs::write(folder.path().join("s.toml"), text.replace('5', "6")).unwrap();
    assert!(sweep(2, folder.path()).stderr.contains("steps = 5") && contents(&out) == before);
}

#[test]
fn large_seeds_stay_exact_and_idle_keys_are_warned_of() {
    let folder = folder_with(
        "steps = 1\n[sweep]\nseed = { from = 1734567890123, to = 1734567890126, count = 4 }\nc1 = [1]",
    );
    assert!(sweep(0, folder.path()).stderr.contains("c1 has no effect"));
    assert_eq!(rows(&folder.path().join("out"))[1]["seed"], "1734567890124");
}

#[test]
fn any_key_can_be_swept_and_explosions_are_counted() {
    let folder = folder_with(
        "runs = 3\nobjective = \"sphere\"\nparticles = 40\n[sweep]\n\
         noise = [\"isotropic\", \"anisotropic\"]\nsigma = { from = 0.3, to = 0.7, step = 0.2 }",
    );
    sweep(0, folder.path());
    let rows = rows(&folder.path().join("out"));
    let column = |key: &str| rows.iter().map(|row| row[key].as_str()).collect::<Vec<_>>();
    assert_eq!(column("sigma")[..3], ["0.3", "0.5", "0.7"]);
    assert_eq!(column("exploded"), ["0", "3", "3", "0", "0", "0"]);
    let svg = fs::read_to_string(folder.path().join("out/sweep.svg")).unwrap();
    assert!(svg.contains("anisotropic") && svg.contains('σ'));
}

#[test]
fn a_large_field_is_drawn_as_an_image() {
    let folder = folder_with(
        "steps = 0\nparticles = 1\ndim = 1\n[sweep]\nseed = { from = 1, to = 200, count = 200 }\n\
         init_std = { from = 0.1, to = 1, count = 200 }",
    );
    sweep(0, folder.path());
    let svg = fs::read_to_string(folder.path().join("out/sweep.svg")).unwrap();
    assert!(svg.contains("<image") && svg.len() < 400_000);
}

#[test]
fn the_examples_series_are_those_of_simulate() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path();
    let flags = "--runs 6 --steps 4 --dim 2";
    let mut command = swarmlab(path, &format!("sweep --series --out out {flags}"));
    let printed = expect(0, command.arg(root().join("examples/variants.toml")));
    assert_eq!(printed.stdout.matches("truncated noise").count(), 3);
    let keys = "--particles 100 --system classical --objective rastrigin --minimizer 1";
    expect(
        0,
        &mut swarmlab(path, &format!("simulate {flags} {keys} --out alone")),
    );
    let mut series = table(&path.join("out/sweep-series.csv"));
    assert_eq!(series.len(), 9 * 5);
    series.retain_mut(|row| {
        let names = ["variant", "problem"].map(|axis| row.remove(axis).unwrap());
        names == ["classical PSO", "Rastrigin"]
    });
    assert_eq!(series, table(&path.join("alone/series.csv")));
    assert!(path.join("out/sweep-series.png").exists());
}

#[test]
fn curves_of_several_problems_are_named_beside_an_axis_of_one_value() {
    let folder = folder_with("steps = 1\n[sweep]\nobjective = ['ackley', 'sphere']\nsigma = [0.2]");
    expect(
        0,
        &mut swarmlab(folder.path(), "sweep s.toml --series --out out"),
    );
    let svg = fs::read_to_string(folder.path().join("out/sweep-series.svg")).unwrap();
    assert!(svg.contains("ackley") && svg.contains("sphere"));
}

#[test]
fn names_stay_text() {
    let name = r#"$a_{1}$, "<b>" \ σ%"#;
    let folder = folder_with(&format!(
        "steps = 1\n[sweep.'A,b'.'{name}']\n[sweep.'A,b'.'1e-9']\n[sweep.'A,b'.'[x]']"
    ));
    expect(
        0,
        &mut swarmlab(folder.path(), "sweep s.toml --series --out out"),
    );
    let out = folder.path().join("out");
    assert_eq!(rows(&out)[0]["A,b"], name);
    assert_eq!(table(&out.join("sweep-series.csv"))[0]["A,b"], name);
    let text = |file: &str| fs::read_to_string(out.join(file)).unwrap();
    for svg in ["sweep.svg", "sweep-series.svg"].map(text) {
        assert!(svg.contains(r">$a_{1}$, &quot;&lt;b&gt;&quot; \ σ%<") && svg.contains(">1e-9<"));
    }
    let latex = text("sweep.tex");
    assert!(latex.contains(r"\$a\_\{1\}\$") && latex.contains(r"\texttt{\char92} $\sigma$\%"));
    assert!(latex.contains("\n{[}x] &"));
}

#[test]
fn no_problem_loses_its_label() {
    for count in [5, 15] {
        let case = |number| format!("[sweep.problem.Rosenbrock-{number}]\ndim = {number}\n");
        let cases: String = (1..=count).map(case).collect();
        let folder = folder_with(&format!(
            "steps = 0\n[sweep]\nmemory = [false, true]\n{cases}"
        ));
        sweep(0, folder.path());
        let svg = fs::read_to_string(folder.path().join("out/sweep.svg")).unwrap();
        assert_eq!(svg.matches(">Rosenbrock-").count(), 2 * count);
    }
}

#[test]
fn what_cannot_be_done_is_refused_before_the_work() {
    for (axis, flags, says) in [
        (
            "seed = { from = 1, to = 9, step = 1 }",
            "--series",
            "9 curves",
        ),
        ("radii = [[1], [2]]", "--series", "radii"),
        ("seed = [1, 2]", "--series --steps 1e9", "memory"),
        ("dim = [1, 2]", "--dim 3", "every cell"),
    ] {
        let folder = folder_with(&format!("[sweep]\n{axis}"));
        let line = format!("sweep s.toml --out out {flags}");
        let words = expect(2, &mut swarmlab(folder.path(), &line)).stderr;
        assert!(
            words.contains(says) && !folder.path().join("out").exists(),
            "{words}"
        );
    }
}

#[test]
fn a_file_of_the_users_own_is_spared() {
    let refuses = |path: &Path, name: &str, code: i32| {
        fs::write(path.join(name), "mine").unwrap();
        let before = contents(path);
        let words = expect(code, &mut swarmlab(path, "sweep s.toml --series --out .")).stderr;
        assert!(words.contains(name) && contents(path) == before, "{name}");
        fs::remove_file(path.join(name)).unwrap();
    };
    let folder = folder_with("steps = 1\n[sweep.variant.a]");
    let path = folder.path();
    let of_series = ["sweep-series.csv", "sweep-series.pdf"];
    for name in ["sweep.tex", "sweep.png", "sweep.csv", "sweep.journal"]
        .iter()
        .chain(&of_series)
    {
        refuses(path, name, 2);
    }
    expect(0, &mut swarmlab(path, "sweep s.toml --out ."));
    for name in of_series {
        refuses(path, name, 2);
    }
    fs::write(path.join("sweep.journal"), "finished cells").unwrap();
    refuses(path, "sweep.csv", 1);
    fs::write(path.join("sweep.tex"), "edited").unwrap();
    expect(0, &mut swarmlab(path, "sweep s.toml --series --out ."));
    assert_eq!(contents(path)["sweep.tex"], b"edited");
}

#[test]
fn series_of_cells_that_are_all_empty_are_no_error() {
    let folder =
        folder_with("system = 'mean-field'\ndim = 2\nsteps = 1\n[sweep]\ninit_mean = [3, 4]");
    for _ in 0..2 {
        expect(
            0,
            &mut swarmlab(folder.path(), "sweep s.toml --series --out o"),
        );
    }
    assert!(table(&folder.path().join("o/sweep-series.csv")).is_empty());
}
