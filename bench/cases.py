"""The problems that are timed."""

import math
import os
from typing import Any, Literal, NamedTuple

Array = Any
THREADS = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1

ALPHA = 30.0
START_STD = 2.0
# "ackley": the paper's system.
GAMMA = 0.6
LAMBDA = 0.8
SIGMA0 = 0.05
# "memory": anisotropic CBO with personal bests, on Rastrigin, in the unit step.
CBO_LAMBDA = 0.01
# "classical": PSO on Rastrigin.
INERTIA = 0.7
PULL = 1.5
# "truncated": the rule and the objective of examples/cbo-truncated.toml, with lambda = 1.
TRUNCATED_DT = 0.01
TRUNCATED_ALPHA = 1e5
CAP = 1.0


class Case(NamedTuple):
    kind: Literal["ackley", "memory", "classical", "truncated"]
    runs: int
    particles: int
    dim: int
    steps: int
    sigma: float


TABLE_1 = Case("ackley", 600, 300, 5, 100, 0.2)
LARGE = Case("ackley", 1, 1_000_000, 5, 20, 0.2)
# This sigma lies in the swarm's window. Below it the swarm stalls, and the command looks for advice.
SOUND = Case("ackley", 60, 1000, 20, 100, 0.136)
STALLED = SOUND._replace(sigma=0.05)
MANY_RUNS = Case("ackley", 10_000, 100, 1, 100, 0.2)
TRUNCATED = Case("truncated", 100, 100, 4, 2000, 1.5)

CASES = [
    TABLE_1,
    Case("ackley", 6000, 100, 1, 100, 0.2),
    Case("ackley", 8000, 20, 2, 200, 0.2),
    SOUND,
    LARGE,
    Case("memory", 100, 40, 20, 1000, 0.8),
    Case("classical", 500, 30, 30, 200, 0.0),
]


def scenario(case: Case) -> dict[str, Any]:
    """The case in swarmlab's keys."""
    keys: dict[str, Any] = {
        "runs": case.runs,
        "particles": case.particles,
        "dim": case.dim,
        "steps": case.steps,
        "init_std": START_STD,
    }
    if case.kind == "classical":
        keys.update(system="classical", objective="rastrigin", inertia=INERTIA, c1=PULL, c2=PULL)
    elif case.kind == "truncated":
        keys["rule"] = "dt*(m - x) + sigma*sqrt(dt)*min((1 - dt)*norm(m - x), c1)*xi"
        keys.update(system="cbo", objective="sum(x^2 + 2.5*(1 - cos(2*pi*x)))", minimizer=0)
        keys.update(dt=TRUNCATED_DT, alpha=TRUNCATED_ALPHA, sigma=case.sigma, c1=CAP)
    elif case.kind == "memory":
        keys.update(objective="rastrigin", noise="anisotropic", memory=True, alpha=ALPHA)
        keys.update({"gamma": 1.0, "lambda": CBO_LAMBDA, "sigma": case.sigma, "sigma0": 0.0})
    else:
        keys.update(objective="ackley", alpha=ALPHA)
        keys.update({"gamma": GAMMA, "lambda": LAMBDA, "sigma": case.sigma, "sigma0": SIGMA0})
    return keys


def ackley(xp: Any, x: Array, axis: int) -> Array:
    radius = xp.sqrt(xp.mean(x * x, axis))
    ripple = xp.mean(xp.cos(2 * math.pi * x), axis)
    return 20 + math.e - 20 * xp.exp(-0.2 * radius) - xp.exp(ripple)


def rastrigin(xp: Any, x: Array, axis: int) -> Array:
    return xp.sum(x * x + 10 * (1 - xp.cos(2 * math.pi * x)), axis)
