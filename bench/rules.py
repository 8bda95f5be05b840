"""Times update rules that are formulas: against the built-in, and against a loop written in Numba."""

import math
import sys
from functools import partial
from typing import Any

import numba
import numpy as np
from cases import CAP, CASES, START_STD, THREADS, TRUNCATED, TRUNCATED_ALPHA, TRUNCATED_DT, Array, Case
from commands import Command
from tables import answer_check, best_times, command_turn, print_heading, print_row, seconds_of, sizes

PAPERS_RULE = "--rule=(1 - gamma)*v + lambda*(m - x) + sigma*(sigma0 + norm(m - x))*xi"


@numba.njit(fastmath=True, error_model="numpy")
def truncated_run(case: Case, rng: Any) -> float:
    x = START_STD * rng.standard_normal((case.particles, case.dim))
    m = np.zeros(case.dim)
    values = np.empty(case.particles)
    for step in range(case.steps + 1):
        for i in range(case.particles):
            distance = value = 0.0
            for k in range(case.dim):
                distance += (m[k] - x[i, k]) ** 2
            capped = min((1 - TRUNCATED_DT) * math.sqrt(distance), CAP)
            scale = case.sigma * math.sqrt(TRUNCATED_DT) * capped
            for k in range(case.dim):
                if step:
                    x[i, k] += TRUNCATED_DT * (m[k] - x[i, k]) + scale * rng.standard_normal()
                value += x[i, k] ** 2 + 2.5 * (1 - math.cos(2 * math.pi * x[i, k]))
            values[i] = value
        lowest = values.min()
        total = 0.0
        m[:] = 0.0
        for i in range(case.particles):
            exponent = TRUNCATED_ALPHA * (lowest - values[i])
            # At this alpha nearly every weight is negligible.
            if exponent > -300:
                weight = math.exp(exponent)
                total += weight
                for k in range(case.dim):
                    m[k] += weight * x[i, k]
        m /= total
    error: float = (x * x).sum() / case.particles
    return error


@numba.njit(parallel=True)
def truncated_runs(case: Case, rngs: Any) -> Array:
    errors = np.empty(case.runs)
    for thread in numba.prange(len(rngs)):
        for run in range(thread, case.runs, len(rngs)):
            errors[run] = truncated_run(case, rngs[np.int64(thread)])
    return errors


def truncated_in_numba(case: Case) -> Array:
    """Every run's final mean |X - x*|^2."""
    rngs = numba.typed.List([np.random.Generator(np.random.SFC64(t)) for t in range(THREADS)])
    return truncated_runs(case._replace(kind=0), rngs)  # type: ignore[arg-type]  # it takes no string


def print_rules(ours: Command) -> None:
    print_heading(["runs × N × d × steps", "the paper's rule as a formula, over the built-in"])
    for case in CASES:
        if case.kind == "ackley":
            times = best_times({"rule": command_turn(ours, case, PAPERS_RULE), "own": command_turn(ours, case)})
            print_row([sizes(case), f"{times['rule'] / times['own']:.2f}"])

    # This first call also compiles.
    if not answer_check(ours, TRUNCATED)(truncated_in_numba(TRUNCATED)):
        sys.exit("Numba does not reach our answer with truncated noise")
    numba_turn = partial(seconds_of, partial(truncated_in_numba, TRUNCATED))
    times = best_times({"ours": command_turn(ours, TRUNCATED), "Numba": numba_turn})
    print(f"\nTruncated noise at {sizes(TRUNCATED)}: {times['ours']:.3f} s, ", end="")
    print(f"and {times['Numba'] / times['ours']:.1f} times that in Numba")
