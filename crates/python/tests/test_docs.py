"""The examples of the docs run, give no warning, find the right answers, and pass a type checker."""

import doctest
import re
import subprocess
import sys
import typing
from pathlib import Path

import numpy as np
import pytest
import swarmlab

ROOT = Path(__file__).resolve().parents[3]
PAGES = ["README.md", "crates/python/README.md", "docs/python.md"]
pytestmark = pytest.mark.filterwarnings("error::swarmlab.SwarmWarning")


def examples(page):
    return "\n".join(re.findall(r"```python\n(.*?)```", (ROOT / page).read_text(encoding="utf-8"), re.DOTALL))


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Runs a page's examples, and returns the names that they define."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("MPLBACKEND", "Agg")

    def run(page):
        names = {}
        exec(examples(page), names)  # noqa: S102
        return names

    return run


def test_the_modules_own_example():
    assert doctest.testmod(swarmlab) == (0, 3)


@pytest.mark.parametrize("page", PAGES[:2])
def test_the_short_examples_find_the_minimum(run, page):
    result = run(page)["result"]
    # The radius within which a run counts as a success.
    assert np.linalg.norm(result.consensus - 1, axis=1).max() < 0.25


def test_the_recipe_fits_parameters_of_very_different_sizes(run, tmp_path):
    names = run("docs/python.md")
    # The data have no noise, so every run must come to the parameters that made them.
    np.testing.assert_allclose(names["result"].best_point, np.tile([240, 0.00055], (20, 1)), rtol=1e-3)
    assert (tmp_path / "fit.png").stat().st_size > 0


def test_the_recipe_depends_on_no_units():
    """A power of two scales every number exactly."""
    swarm = {"dim": 2, "sigma0": 0, "alpha": np.inf, "noise": "anisotropic", "sigma": 0.9, "steps": 300}
    units = np.array([2.0**30, 2.0**-30])
    plain = swarmlab.simulate(
        objective=lambda x: abs(x - 1).sum(axis=1), lower=0, upper=3, init="uniform", **swarm
    )
    scaled = swarmlab.simulate(
        objective=lambda x: abs(x / units - 1).sum(axis=1) / 2**40,
        lower=0,
        upper=3 * units,
        init="uniform",
        **swarm,
    )
    assert (scaled.best_point == plain.best_point * units).all()


def test_the_examples_pass_mypy(tmp_path):
    for index, page in enumerate(PAGES):
        (tmp_path / f"example_{index}.py").write_text(examples(page), encoding="utf-8")
    subprocess.run([sys.executable, "-m", "mypy", "--strict", "."], cwd=tmp_path, check=True, timeout=500)


def test_the_stub_matches_the_native_module(tmp_path):
    stubtest = [sys.executable, "-m", "mypy.stubtest", "swarmlab"]
    subprocess.run(stubtest, cwd=tmp_path, check=True, timeout=500)


def test_the_annotations_can_be_read_at_run_time():
    for function in swarmlab.simulate, swarmlab.analyze, swarmlab.sweep:
        assert typing.get_args(typing.get_type_hints(function)["keys"]) == (swarmlab.Keys,)
    for kind, field in (swarmlab.Keys, "sigma"), (swarmlab.Result, "best_point"), (swarmlab.State, "positions"):
        assert field in typing.get_type_hints(kind)


def test_the_typed_keys_are_those_of_the_table():
    names = [name for name, _ in swarmlab._core.KEYS]
    assert [name.rstrip("_") for name in swarmlab.Keys.__annotations__] == names
    assert all(name in swarmlab.simulate.__doc__ for name in names)
    page = (ROOT / "docs/scenarios.md").read_text(encoding="utf-8")
    assert [name for name in names if f"`{name}`" not in page] == []
