"""The problems that are timed. `src/main.rs` sets up the same three for swarmlab."""

import math
import os
from typing import Any, Literal, NamedTuple

Array = Any
THREADS = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
ALPHA, START_STD = 30.0, 2.0
GAMMA, LAMBDA, SIGMA0 = 0.6, 0.8, 0.05  # "ackley": the paper's system
CBO_LAMBDA = 0.01  # "memory": anisotropic CBO with personal bests, on Rastrigin, in the unit step
INERTIA, PULL = 0.7, 1.5  # "classical": PSO on Rastrigin


class Case(NamedTuple):
    kind: Literal["ackley", "memory", "classical"]
    runs: int
    particles: int
    dim: int
    steps: int
    sigma: float


CASES = [
    Case("ackley", 200, 300, 5, 100, 0.2),
    Case("ackley", 2000, 100, 1, 100, 0.2),
    Case("ackley", 1, 1_000_000, 5, 20, 0.2),
    Case("ackley", 20, 1000, 20, 100, 0.05),
    Case("ackley", 4000, 20, 2, 200, 0.2),
    Case("memory", 100, 40, 20, 1000, 0.8),
    Case("classical", 500, 30, 30, 200, 0.0),
]


def ackley(xp: Any, x: Array, axis: int) -> Array:
    radius = xp.sqrt(xp.mean(x * x, axis))
    ripple = xp.mean(xp.cos(2 * math.pi * x), axis)
    return 20 + math.e - 20 * xp.exp(-0.2 * radius) - xp.exp(ripple)


def rastrigin(xp: Any, x: Array, axis: int) -> Array:
    return xp.sum(x * x + 10 * (1 - xp.cos(2 * math.pi * x)), axis)
