"""The module beside the command line, whose path is in SWARMLAB."""

import csv
import doctest
import json
import multiprocessing
import os
import pickle
import re
import subprocess
from pathlib import Path

import numpy as np
import pytest
import swarmlab

ROOT = Path(__file__).resolve().parents[3]
COMMAND = os.environ.get("SWARMLAB", ROOT / "target/debug/swarmlab")


def command_line(command, keys):
    flags = [f"--{key.rstrip('_')}={value}" for key, value in keys.items()]
    return json.loads(subprocess.check_output([COMMAND, command, *flags, "--json"]))


@pytest.mark.parametrize(
    "keys",
    [
        {"runs": 3, "lambda_": 0.7},
        {"objective": "sum((x - 1)^2)", "dim": 2, "system": "classical", "inertia": 0.7},
        {"system": "cbo", "dt": 0.1, "sigma": 1.0, "memory": True, "alpha": np.inf, "lower": -3, "upper": 3},
        {"objective": "sphere", "dim": 15, "steps": 1000},
    ],
)
@pytest.mark.filterwarnings("ignore::swarmlab.SwarmWarning")
def test_the_documents_are_those_of_the_command_line(keys):
    result = swarmlab.simulate(**keys)
    document = command_line("simulate", keys)
    assert result.to_dict() == document
    assert result.consensus.tolist() == [run["consensus"] for run in document["runs"]]
    assert result.series["spread"]["median"].tolist() == document["series"]["spread"]["median"]
    assert swarmlab.analyze(**keys) == command_line("analyze", keys)
    assert swarmlab.analyze(**keys, particles=40) == command_line("analyze", {**keys, "particles": 40})


def test_a_sweep_has_the_columns_of_the_command_line(tmp_path):
    file = tmp_path / "s.toml"
    file.write_text(
        'runs = 4\n[sweep]\nobjective = ["sphere", "sum(x^2)"]\nalpha = [1, inf]\nlambda = [0.5, 0.8]\n'
    )
    subprocess.run([COMMAND, "sweep", file, "--out", tmp_path], check=True)
    rows = list(csv.DictReader((tmp_path / "sweep.csv").open()))
    ranges = {"objective": ("sphere", "sum(x^2)"), "alpha": [1, np.inf], "lambda_": np.array([0.5, 0.8])}
    for columns in swarmlab.sweep(ranges, runs=4), swarmlab.sweep(file):
        assert list(columns) == list(rows[0])
        assert columns["objective"].tolist() == [row["objective"] for row in rows]
        for name in "alpha", "successes", "final_value", "exploded":
            np.testing.assert_array_equal(columns[name], [float(row[name] or "nan") for row in rows])


def test_keys_override_a_file_and_a_document_replays(tmp_path):
    result = swarmlab.simulate(ROOT / "examples/figure4-d1.toml", runs=2, steps=np.int32(7))
    assert result.consensus.shape == (2, 1) and result.steps.tolist() == [7, 7]
    (tmp_path / "result.json").write_text(json.dumps(result.to_dict()))
    assert swarmlab.simulate(tmp_path / "result.json").to_dict() == result.to_dict()


def test_numpy_values_and_a_given_start():
    start = np.arange(12, dtype=np.float32).reshape(4, 3)
    result = swarmlab.simulate(
        init=start, steps=0, alpha=np.float64(0), minimizer=np.array([4, 5, 6]), memory=np.True_
    )
    assert result.consensus.tolist() == [[4.5, 5.5, 6.5]]


@pytest.mark.parametrize(
    ("keys", "error", "says"),
    [
        ({"sigam": 1}, ValueError, "nearest is 'sigma'"),
        ({"w": 0.7}, ValueError, "write inertia"),
        ({"sigma": -1}, ValueError, "sigma = -1"),
        ({"sigma": float("nan")}, ValueError, "sigma = NaN"),
        ({"sigma": 1j}, TypeError, "sigma = 1j"),
        ({"seed": 10**30}, ValueError, "seed"),
        ({"particles": True}, ValueError, "particles"),
        ({"particles": 1e12}, ValueError, "GiB"),
        ({"init": np.zeros((3, 2)), "dim": 4}, ValueError, "(3, 2)"),
        ({"objective": "x[0]"}, ValueError, "x[1] is the first"),
    ],
)
def test_bad_keys_get_the_hints(keys, error, says):
    with pytest.raises(error, match=re.escape(says)):
        swarmlab.simulate(**keys)


def test_warnings_point_at_the_caller():
    with pytest.warns(swarmlab.SwarmWarning, match="exploded") as caught:
        assert swarmlab.simulate(lambda_=4.5, dim=1).exploded.all()
    assert caught[0].filename == __file__


def test_a_result_pickles_and_prints_briefly():
    result = swarmlab.simulate(objective=lambda x: (x * x).sum(1), runs=500, particles=20, steps=3)
    copy = pickle.loads(pickle.dumps(result))
    assert copy.to_dict() == result.to_dict() and (copy.value == result.value).all()
    assert "Best point" in repr(copy) and len(repr(copy).splitlines()) < 12


def test_the_typed_keys_are_those_of_the_table():
    names = [name for name, _ in swarmlab._core.KEYS]
    assert [name.rstrip("_") for name in swarmlab.Keys.__annotations__] == names
    assert all(name in swarmlab.simulate.__doc__ for name in names)
    assert all(f"`{name}`" in (ROOT / "docs/scenarios.md").read_text() for name in names)


def value_of_seed(seed):
    return swarmlab.simulate(seed=seed, runs=8).value[0]


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_it_works_after_a_fork():
    here = value_of_seed(1)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(value_of_seed, [1]).get(timeout=60) == here


def test_the_examples_in_the_docs_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("MPLBACKEND", "Agg")
    assert doctest.testmod(swarmlab) == (0, 3)
    names = {}
    for page in "README.md", "docs/python.md":
        for block in re.findall(r"```python\n(.*?)```", (ROOT / page).read_text(), re.DOTALL):
            exec(block, names)  # noqa: S102
    np.testing.assert_allclose(names["best"], [2.0, 0.5, 3.0], rtol=0.05)
    assert (tmp_path / "fit.png").stat().st_size > 0
