"""CBXPy and pyswarms on problems of the same size. Their systems differ in details, so only times are compared."""

import contextlib
import logging
import tempfile

import cbx
import numpy as np
from cases import ALPHA, CBO_LAMBDA, INERTIA, LAMBDA, PULL, START_STD, Array, Case, ackley, rastrigin

LOGS = tempfile.TemporaryDirectory()  # pyswarms writes report.log into the working folder
with contextlib.chdir(LOGS.name):
    import pyswarms
logging.disable(logging.INFO)  # which it switches on for every library


def numpy_ackley(x: Array) -> Array:
    return ackley(np, x, -1)


def numpy_rastrigin(x: Array) -> Array:
    return rastrigin(np, x, -1)


def with_library(case: Case) -> None:
    starts = START_STD * np.random.default_rng(1).standard_normal((case.runs, case.particles, case.dim))
    if case.kind == "classical":
        with contextlib.chdir(LOGS.name):
            for start in starts:
                options = {"w": INERTIA, "c1": PULL, "c2": PULL}
                swarm = pyswarms.single.GlobalBestPSO(case.particles, case.dim, options, init_pos=start)
                swarm.optimize(numpy_rastrigin, case.steps, verbose=False)
        return
    shared = {"x": starts, "f_dim": "3D", "max_it": case.steps, "alpha": ALPHA, "dt": 1.0, "sigma": case.sigma}
    shared |= {"track_args": {"names": []}, "verbosity": 0}
    if case.kind == "memory":
        swarms = cbx.dynamics.CBOMemory(numpy_rastrigin, lamda=CBO_LAMBDA, noise="anisotropic", **shared)
    else:
        swarms = cbx.dynamics.CBO(numpy_ackley, lamda=LAMBDA, **shared)
    swarms.optimize(sched=None)
