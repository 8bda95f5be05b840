"""A sweep's folder: what it resumes, what it refuses, and who may hold it."""

import contextlib
import dataclasses
import os
import signal
import subprocess
import sys
from functools import partial

import numpy as np
import pytest
import swarmlab
from test_interruptions import DEADLINE, SMALL, Faulty, bowl

pytestmark = pytest.mark.filterwarnings("ignore::swarmlab.SwarmWarning")


def test_a_sweep_resumes_and_repeats_no_finished_cell(tmp_path):
    ranges = {"sigma": [0.1, 0.2, 0.3, 0.4]}
    calls_per_cell = 21 + 1
    whole = swarmlab.sweep(ranges, objective=Faulty(), out=tmp_path / "whole", **SMALL)

    out = tmp_path / "broken"
    with pytest.raises(ZeroDivisionError):
        # The call that fails is the last of the third cell.
        swarmlab.sweep(ranges, objective=Faulty(3 * calls_per_cell), out=out, **SMALL)
    for cells_left in 2, 0:
        objective = Faulty()
        columns = swarmlab.sweep(ranges, objective=objective, out=str(out), **SMALL)
        assert len(objective.calls) == cells_left * calls_per_cell
        np.testing.assert_equal(columns, whole)
    assert (out / "sweep.csv").read_bytes() == (tmp_path / "whole/sweep.csv").read_bytes()


def test_a_sweeps_folder_checks_the_keys_and_a_callables_name_only(tmp_path):
    keys = {**SMALL, "objective": lambda x: bowl(x), "out": tmp_path}
    first = swarmlab.sweep({"sigma": [0.1]}, **keys)
    for other in {"steps": 21}, {"objective": bowl}, {"seed": None}:
        with pytest.raises(ValueError, match="different sweep"):
            swarmlab.sweep({"sigma": [0.1]}, **{**keys, **other})
    np.testing.assert_equal(
        swarmlab.sweep({"sigma": [0.1]}, **{**keys, "objective": lambda x: 2 * bowl(x)}), first
    )


def fit(x, data=0, scale=1):
    return scale * bowl(x - data)


def other_fit(x, data=0, scale=1):
    return fit(x, data, scale) + 1


def test_a_folder_tells_partials_apart_by_function_and_arguments(tmp_path):
    def sweep(objective):
        return swarmlab.sweep({"sigma": [0.1]}, objective=objective, out=tmp_path, **SMALL)

    first = sweep(partial(fit, data=np.ones(3), scale=2))
    np.testing.assert_equal(sweep(partial(fit, scale=2, data=np.ones(3))), first)
    others = [
        partial(other_fit, data=np.ones(3), scale=2),
        partial(fit, data=np.zeros(3), scale=2),
        partial(fit, data=np.ones(3), scale=3),
    ]
    for other in others:
        with pytest.raises(ValueError, match=r"different sweep \(it is of fit\(data=.*, scale=2\)"):
            sweep(other)


@dataclasses.dataclass
class Model:
    shift: float


@pytest.mark.parametrize("bound", [Model, lambda number: {number, "a", "b"}])
def test_a_folder_tells_apart_the_dataclasses_and_sets_that_a_partial_binds(bound, tmp_path):
    def sweep(number):
        objective = partial(lambda x, _: bowl(x), _=bound(number))
        return swarmlab.sweep({"sigma": [0.1]}, objective=objective, out=tmp_path, **SMALL)

    np.testing.assert_equal(sweep(1), sweep(1))
    with pytest.raises(ValueError, match="different sweep"):
        sweep(100)


def test_a_relative_folder_stays_where_it_was_when_the_objective_changes_directory(tmp_path, monkeypatch):
    (tmp_path / "work").mkdir()
    monkeypatch.chdir(tmp_path)
    swarmlab.sweep(
        {"sigma": [0.1]}, objective=lambda x: os.chdir(tmp_path / "work") or bowl(x), out="o", **SMALL
    )
    assert sorted(os.listdir(tmp_path / "o")) == ["sweep.csv", "sweep.json"]
    assert os.listdir(tmp_path / "work") == []


def test_a_second_sweep_of_the_same_process_is_kept_out(tmp_path):
    def nested(x):
        return swarmlab.sweep({"sigma": [0.1]}, objective=nested, out=tmp_path, **SMALL)

    with pytest.raises(RuntimeError, match="another sweep is running"):
        nested(None)


FORKING = """
import os, signal, sys, time, swarmlab

def objective(x):
    if os.fork() == 0:
        time.sleep(600)
        os._exit(0)
    if sys.argv[2] == "killed":
        os.kill(os.getpid(), signal.SIGKILL)
    raise ZeroDivisionError

swarmlab.sweep({"sigma": [0.1]}, objective=objective, out=sys.argv[1], dim=3)
"""


@pytest.mark.skipif(not hasattr(os, "fork"), reason="it needs fork")
@pytest.mark.parametrize("ending", ["killed", "raises"])
def test_a_forked_worker_that_outlives_the_sweep_does_not_hold_its_folder(tmp_path, ending):
    def objective(x):
        return bowl(x)

    first = subprocess.Popen([sys.executable, "-c", FORKING, tmp_path, ending], start_new_session=True)
    try:
        assert first.wait(DEADLINE) != 0 and (tmp_path / "sweep.journal").exists()
        # This fails unless the worker is alive.
        os.killpg(first.pid, 0)
        assert swarmlab.sweep({"sigma": [0.1]}, objective=objective, out=tmp_path, dim=3)["final_value"] >= 1
    finally:
        with contextlib.suppress(ProcessLookupError):
            os.killpg(first.pid, signal.SIGKILL)
