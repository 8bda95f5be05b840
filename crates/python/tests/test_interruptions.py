"""Work that is cut short: by an exception, by Ctrl-C, or by a callback."""

import dataclasses
import http.client
import itertools
import pickle
import subprocess
import sys
import threading
import warnings

import numpy as np
import pytest
import swarmlab

SMALL = {"dim": 3, "particles": 13, "steps": 20, "runs": 5}
DEADLINE = 120
pytestmark = pytest.mark.filterwarnings("ignore::swarmlab.SwarmWarning")


def bowl(x):
    """It is at least 1, so that a 0 left in a buffer would pass for the best value."""
    return 1 + x[..., 0] * x[..., 0] + x[..., 1] * x[..., 1] + x[..., 2] * x[..., 2]


class Faulty:
    """Raises `error` at its call number `fails_at`, and keeps the points of all calls."""

    def __init__(self, fails_at=None, error=ZeroDivisionError):
        self.fails_at = fails_at
        self.error = error
        self.calls = []

    def __call__(self, x):
        self.calls.append(x)
        if len(self.calls) == self.fails_at:
            raise self.error
        return bowl(x)


def interrupted(error_type, **keys):
    with pytest.raises(error_type) as caught:
        swarmlab.simulate(**keys)
    return caught.value


@pytest.mark.parametrize("error", [ZeroDivisionError, KeyboardInterrupt, SystemExit])
@pytest.mark.parametrize("system", ["particle", "classical"])
def test_an_exception_carries_each_runs_best_point_so_far(error, system):
    objective = Faulty(8, error)
    partial = interrupted(error, objective=objective, system=system, monitor=True, **SMALL).partial
    assert len(objective.calls) == 8
    # A call holds the particles of one run after another.
    seen = np.concatenate([points.reshape(5, 13, 3) for points in objective.calls[:7]], axis=1)
    assert partial.best_value.tolist() == bowl(seen).min(axis=1).tolist()
    assert bowl(partial.best_point).tolist() == partial.best_value.tolist()
    assert np.isnan(partial.consensus).all() and not partial.exploded.any()
    assert "unfinished" in repr(partial).lower()
    assert pickle.loads(pickle.dumps(partial)).to_dict() == partial.to_dict()


def test_an_exception_in_the_first_call_invents_no_value():
    partial = interrupted(ZeroDivisionError, objective=Faulty(1), **SMALL).partial
    assert np.isnan(partial.best_point).all() and not np.isfinite(partial.best_value).any()


def test_a_function_of_one_point_loses_no_value_of_its_last_batch():
    objective = Faulty(13 + 4)
    partial = interrupted(ZeroDivisionError, objective=objective, vectorized=False, **SMALL).partial
    values = bowl(np.array(objective.calls))
    assert len(values) == 17
    assert partial.best_value[:2].tolist() == [values[:13].min(), values[13:16].min()]
    assert not np.isfinite(partial.best_value[2:]).any()


def test_runs_that_were_finished_before_an_exception_are_whole():
    def callback(state):
        if state.run == 1:
            raise ZeroDivisionError

    # These swarms are so large that their runs come one after another.
    keys = {"objective": bowl, "dim": 3, "particles": 20000, "steps": 3, "runs": 3}
    whole = swarmlab.simulate(**keys)
    partial = interrupted(ZeroDivisionError, callback=callback, **keys).partial
    assert partial.consensus[0].tolist() == whole.consensus[0].tolist()
    assert partial.value[0] == whole.value[0] and np.isnan(partial.value[1:]).all()


def test_an_exception_in_the_checks_after_the_runs_loses_no_run():
    whole = swarmlab.simulate(objective=bowl, **SMALL)
    counted = Faulty()
    swarmlab.simulate(objective=counted, monitor=True, **SMALL)
    objective = Faulty(len(counted.calls))
    partial = interrupted(ZeroDivisionError, objective=objective, monitor=True, **SMALL).partial
    assert partial.value.tolist() == whole.value.tolist()


@pytest.mark.parametrize("system", ["particle", "classical"])
def test_a_partial_result_counts_only_the_points_that_were_evaluated(system):
    keys = {**SMALL, "system": system, "minimizer": 0, "monitor": True}
    whole = Faulty()
    swarmlab.simulate(objective=whole, **keys)
    # The runs make 21 calls. Their results, their paths and the checks follow.
    for fails_at in range(20, len(whole.calls) + 1):
        objective = Faulty(fails_at)
        partial = interrupted(ZeroDivisionError, objective=objective, **keys).partial
        evaluated = sum(len(points) for points in objective.calls[:-1])
        assert partial.evaluations == partial.to_dict()["evaluations"] == evaluated, fails_at


def test_exceptions_of_unusual_classes_stay_as_they_are():
    @dataclasses.dataclass(frozen=True)
    class Frozen(Exception):
        code: int

    error = interrupted(Frozen, objective=Faulty(3, Frozen(7)), **SMALL)
    assert error.code == 7 and np.isfinite(error.partial.best_value).all()

    broken = http.client.IncompleteRead(b"half")
    error = interrupted(http.client.IncompleteRead, objective=Faulty(3, broken), **SMALL)
    assert error.partial == b"half" and np.isfinite(error.swarmlab_partial.best_value).all()


def test_a_warning_that_is_made_an_error_carries_the_whole_result():
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        error = interrupted(swarmlab.SwarmWarning, lambda_=4.5, dim=1)
    assert error.partial.exploded.all()


@pytest.mark.parametrize("objective", ["'ackley'", "lambda x: x[:, 0] ** 2"])
def test_ctrl_c_ends_a_run_of_hours_while_other_threads_run(objective):
    script = f"""
import signal, threading, swarmlab
signal.signal(signal.SIGINT, signal.default_int_handler)

def press_ctrl_c_soon(done, planned):
    if done > 0 and not timers:
        timers.append(threading.Timer(0.1, signal.raise_signal, [signal.SIGINT]))
        timers[0].start()

timers = []
swarmlab._progress.Bar.__call__ = staticmethod(press_ctrl_c_soon)
try:
    swarmlab.simulate(objective={objective}, steps=10**9, series=False)
except KeyboardInterrupt as error:
    print(0 < error.partial.steps[0] < 10**9, error.partial.best_value[0] < 5, swarmlab.simulate().steps[0])
"""
    assert (
        subprocess.check_output([sys.executable, "-c", script], text=True, timeout=DEADLINE)
        == "True True 100\n"
    )


@pytest.mark.parametrize("objective", ["sphere", bowl])
def test_a_callback_sees_each_run_and_step_and_changes_no_number(objective):
    states = []
    threads = set()

    def callback(state):
        threads.add(threading.get_ident())
        states.append(dataclasses.replace(state, positions=state.positions.copy()))
        state.positions[:] = np.nan

    keys = {"objective": objective, "alpha": 0.5, **SMALL}
    result = swarmlab.simulate(callback=callback, **keys)
    assert result.to_dict() == swarmlab.simulate(**keys).to_dict()
    assert threads == {threading.get_ident()}
    for run in range(5):
        own = [state for state in states if state.run == run]
        assert [state.step for state in own] == list(range(21))
        assert own[-1].consensus.tolist() == result.consensus[run].tolist()
    for state in states:
        assert isinstance(state, swarmlab.State) and state.positions.shape == (13, 3)
        mean = np.average(state.positions, axis=0, weights=np.exp(-0.5 * bowl(state.positions)))
        np.testing.assert_allclose(state.consensus, mean, atol=1e-13)


@pytest.mark.parametrize("objective", ["sphere", bowl])
def test_a_callback_finishes_one_run_and_leaves_the_others(objective):
    keys = {**SMALL, "objective": objective}
    result = swarmlab.simulate(callback=lambda state: np.bool_(state.run == 2 and state.step >= 6), **keys)
    assert result.steps.tolist() == [20, 20, 6, 20, 20]
    expected = swarmlab.simulate(**keys).value
    expected[2] = swarmlab.simulate(**{**keys, "steps": 6}).value[2]
    assert result.value.tolist() == expected.tolist()


@pytest.mark.parametrize(
    "keys", [{"dt": 1}, {"dt": 0.25}, {"dt": 0.25, "inertia": 0.3}, {"dt": 0.25, "system": "cbo"}]
)
def test_a_states_velocities_make_its_last_move(keys):
    states = []
    swarmlab.simulate(callback=states.append, dim=3, particles=13, steps=4, **keys)
    assert states[0].velocities.shape == (13, 3) and not states[0].velocities.any()
    for before, after in itertools.pairwise(states):
        np.testing.assert_allclose(
            after.positions - before.positions, keys["dt"] * after.velocities, atol=1e-14
        )


def test_an_exception_in_a_callback_ends_its_calls():
    states = []

    def callback(state):
        states.append(state)
        return 1 / (30 - len(states)) > 1

    error = interrupted(ZeroDivisionError, callback=callback, **SMALL)
    assert len(states) == 30 and np.isfinite(error.partial.best_value).any()
    with pytest.raises(TypeError, match="callback = 3"):
        swarmlab.simulate(callback=3)
