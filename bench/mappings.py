"""Check each mapping of docs/other-libraries.md by running it beside CBXPy and pyswarms.

    pip install . cbx==1.0.4 pyswarms==1.3.0
    python bench/mappings.py

The objective is Rastrigin's function with d = 4 and N = 20. Without noise, the particles must end at the same points,
and CBXPy's do so within 1e-14. With noise, the lowest values that the runs evaluated must have the same distribution.
A Kolmogorov-Smirnov test compares 400 runs on each side, at a false-alarm rate of 5e-5. A run succeeds if it gets below
every local minimum but the global one.

A mapping must agree and a trap must differ, which shows that the comparison can tell. The exit code is 1 if a row is
not as expected.
"""

import contextlib
import logging
import sys
import tempfile
import warnings
from collections.abc import Iterator
from typing import Any, NamedTuple

import cbx
import numpy as np
import swarmlab
from cases import Array, rastrigin
from scipy.stats import ks_2samp

RUNS = 400
DIM = 4
PARTICLES = 20
STEPS = 200
SEED = 1
# For each row with noise. There are fewer than 20, so a true mapping fails less than once in 1000 uses of the script.
FALSE_ALARM = 1e-3 / 20
# Rounding errors of 1e-16 have 10 steps to grow, and the weights multiply them by α times the values' slope.
ROUNDING = 1e-9
# The local minimum of Rastrigin's function that is next to the global one has the value 0.995.
SUCCESS = 0.99
# What CBXPy's optimize() does to α unless it is told otherwise.
SCHEDULE = {"alpha_growth": 1.05, "alpha_max": 1e5}
# The pulls differ, so that it would show if they were swapped.
PSO = {"w": 0.7, "c1": 1.2, "c2": 1.8}


class Row(NamedTuple):
    library: str
    here: str
    should_agree: bool
    theirs: Array
    ours: Array


class Recorder:
    """The objective, which keeps the last swarm that it was given."""

    def __call__(self, x: Array) -> Array:
        if x.shape[-2] == PARTICLES:
            self.positions = x.reshape(PARTICLES, DIM).copy()
        return objective(x)


def objective(x: Array) -> Array:
    return rastrigin(np, x, -1)


def ours(**keys: Any) -> Array:
    sizes: dict[str, Any] = {"runs": RUNS, "dim": DIM, "particles": PARTICLES, "seed": SEED}
    return swarmlab.simulate(objective="rastrigin", series=False, **(sizes | keys)).best_value


def run_cbxpy(dynamic: str, function: object, sched: object, **arguments: Any) -> Any:
    np.random.seed(SEED)  # of its default start
    quiet = {"verbosity": 0, "track_args": {"names": []}}
    swarms = getattr(cbx.dynamics, dynamic)(function, f_dim="3D", seed=SEED, **quiet, **arguments)
    swarms.optimize(sched=sched)
    return swarms


def with_cbxpy(dynamic: str, sched: object = "default", **arguments: Any) -> Array:
    swarms = run_cbxpy(dynamic, objective, sched, M=RUNS, N=PARTICLES, d=DIM, **arguments)
    # Our best value counts the last consensus point too. That of CBOMemory is a step behind its evaluations.
    if dynamic == "CBOMemory":
        swarms.active_runs_idx = np.arange(RUNS)
        swarms.compute_consensus()
    return np.minimum(swarms.best_energy, objective(swarms.consensus[:, 0]))


def cbxpy_without_noise() -> Iterator[Row]:
    start = np.random.default_rng(SEED).uniform(-3, 3, (PARTICLES, DIM))
    shared: dict[str, Any] = {"sigma": 0.0, "alpha": 0.1, "dt": 0.2}

    def there(dynamic: str, sched: object = "default", **arguments: Any) -> Array:
        recorder = Recorder()
        run_cbxpy(dynamic, recorder, sched, x=start, max_it=10, lamda=1.5, **shared, **arguments)
        return recorder.positions

    def here(**keys: Any) -> Array:
        recorder = Recorder()
        swarmlab.simulate(objective=recorder, system="cbo", init=start, lambda_=1.5, **shared, **keys)
        return recorder.positions

    yield Row("CBO", "steps = max_it − 1", True, there("CBO"), here(steps=9, **SCHEDULE))
    yield Row("CBO", "steps = max_it", False, there("CBO"), here(steps=10, **SCHEDULE))

    capped = there("CBO", cbx.scheduler.multiply(factor=2.0, maximum=3.0))
    mine = here(steps=9, alpha_growth=2, alpha_max=3)
    yield Row("CBO, multiply(factor, maximum)", "alpha_growth, alpha_max", True, capped, mine)

    mine = here(steps=10, memory=True, **SCHEDULE)
    yield Row("CBOMemory, lamda_memory=0", "memory", True, there("CBOMemory", lamda_memory=0.0), mine)
    mine = here(steps=10, memory=True, lambda_memory=0.4, **SCHEDULE)
    yield Row("CBOMemory", "memory, lambda_memory = 0.4", False, there("CBOMemory"), mine)


def cbxpy_with_noise() -> Iterator[Row]:
    defaults = {"system": "cbo", "dt": 0.01, "lambda_": 1, "sigma": 5.1, "alpha": 1}
    defaults |= {"init": "uniform", "init_low": -1, "init_high": 1}

    isotropic = with_cbxpy("CBO", None, sigma=0.7, max_it=STEPS + 1)
    keys = defaults | {"sigma": 0.7, "steps": STEPS}
    yield Row("CBO, sigma=0.7, sched=None", "no schedule", True, isotropic, ours(**keys))

    scheduled = with_cbxpy("CBO", noise="anisotropic")
    keys = defaults | {"noise": "anisotropic", "steps": 999}
    yield Row("CBO, anisotropic", "its defaults, with the schedule", True, scheduled, ours(**keys, **SCHEDULE))
    yield Row("CBO, anisotropic", "its defaults, no schedule", False, scheduled, ours(**keys))

    keys |= {"steps": STEPS, "memory": True, **SCHEDULE}
    without_pull = with_cbxpy("CBOMemory", noise="anisotropic", lamda_memory=0.0, max_it=STEPS)
    yield Row("CBOMemory, anisotropic, lamda_memory=0", "memory", True, without_pull, ours(**keys))

    # The order of the two pulls matters when a step is long.
    long_step = {"dt": 0.5, "sigma": 1.5}
    with_pull = with_cbxpy("CBOMemory", None, noise="anisotropic", max_it=STEPS, alpha=30.0, **long_step)
    keys |= {"alpha": 30, "alpha_growth": 1, **long_step}
    name = "CBOMemory, anisotropic, dt=0.5"
    yield Row(name, "memory", False, with_pull, ours(**keys))
    mine = ours(lambda_memory=0.4, sigma_memory=0.4 * long_step["sigma"], **keys)
    yield Row(name, "memory, lambda_memory = 0.4, sigma_memory = 0.4σ", False, with_pull, mine)


def cbxpy_refuses_a_box() -> bool:
    try:
        cbx.dynamics.CBO(objective, d=DIM, x_min=-3, x_max=3)
    except TypeError:
        return True
    return False


def with_pyswarms(steps: int, at_rest: bool = True, **arguments: Any) -> Array:
    import pyswarms  # here, as it writes report.log into the working folder

    np.random.seed(SEED)
    values = []
    for _ in range(RUNS):
        optimizer = pyswarms.single.GlobalBestPSO(PARTICLES, DIM, PSO, **arguments)
        if at_rest:
            optimizer.swarm.velocity[:] = 0
        values.append(optimizer.optimize(objective, steps + 1, verbose=False)[0])
    return np.array(values)


def classical(steps: int, **keys: Any) -> Array:
    pso = {"system": "classical", "inertia": PSO["w"], "c1": PSO["c1"], "c2": PSO["c2"], "init": "uniform"}
    return ours(steps=steps, **(pso | keys))


def box(lower: float, upper: float) -> tuple[Array, Array]:
    return np.full(DIM, lower), np.full(DIM, upper)


def pyswarms_rows() -> Iterator[Row]:
    steps = 30
    at_rest = with_pyswarms(steps, center=100.0)
    keys = {"init_low": 0, "init_high": 100}
    yield Row("center=100, at rest", "uniform from 0 to 100", True, at_rest, classical(steps, **keys))
    swapped = classical(steps, c1=PSO["c2"], c2=PSO["c1"], **keys)
    yield Row("center=100, at rest", "that, with c1 and c2 swapped", False, at_rest, swapped)
    around = classical(steps, init="gaussian", init_mean=100)
    yield Row("center=100, at rest", "init_mean = 100", False, at_rest, around)

    moving = with_pyswarms(steps, at_rest=False, center=0.01)
    yield Row(
        "center=0.01", "uniform from 0 to 0.01", False, moving, classical(steps, init_low=0, init_high=0.01)
    )

    start = with_pyswarms(0, bounds=box(-5, 10))
    yield Row("bounds, iters=1", "uniform in the bounds", True, start, classical(0, lower=-5, upper=10))
    yield Row(
        "bounds, iters=1", "the Gaussian start", False, start, classical(0, lower=-5, upper=10, init="gaussian")
    )

    # The minimum is near a face, so that the particles meet it.
    strategies = [("periodic", "clip"), ("periodic", "reflect"), ("nearest", "clip"), ("reflective", "reflect")]
    for strategy, boundary in strategies:
        theirs = with_pyswarms(steps, bounds=box(-1, 100), bh_strategy=strategy)
        mine = classical(steps, lower=-1, upper=100, boundary=boundary)
        yield Row(f"bounds, {strategy}, at rest", f"boundary = {boundary}", False, theirs, mine)


def report(row: Row, agrees: bool, evidence: str) -> bool:
    """Prints the row, and returns whether it is as expected."""
    verdict = "agrees" if agrees else "differs"
    if agrees != row.should_agree:
        verdict += ", UNEXPECTED"
    print(f"| {row.library} | {row.here} | {verdict} | {evidence} |", flush=True)
    return agrees == row.should_agree


def compare_positions(row: Row) -> bool:
    gap = np.abs(row.ours - row.theirs).max()
    return report(row, gap < ROUNDING, f"with σ = 0 the particles end {gap:.0e} apart")


def compare_values(row: Row) -> bool:
    chance = ks_2samp(row.theirs, row.ours, method="asymp").pvalue
    medians = f"medians {np.median(row.theirs):.3g} and {np.median(row.ours):.3g}"
    successes = f"successes {np.mean(row.theirs < SUCCESS):.0%} and {np.mean(row.ours < SUCCESS):.0%}"
    return report(row, chance > FALSE_ALARM, f"p = {chance:.1g}; {medians}; {successes}")


def main() -> bool:
    warnings.simplefilter("ignore", swarmlab.SwarmWarning)
    logging.disable(logging.INFO)
    print("| there | here | verdict | evidence |")
    print("|---|---|---|---|")
    expected = [compare_positions(row) for row in cbxpy_without_noise()]
    expected += [compare_values(row) for row in cbxpy_with_noise()]
    expected += [compare_values(row) for row in pyswarms_rows()]
    refuses = cbxpy_refuses_a_box()
    print(f"\nCBXPy's CBO refuses x_min and x_max: {refuses}")
    return all(expected) and refuses


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as logs, contextlib.chdir(logs):
        passed = main()
    sys.exit(0 if passed else 1)
