"""Time swarmlab beside NumPy, JAX, Numba and CBXPy; see docs/performance.md.

Run `python3 bench/peers.py`. It installs the peers into target/peers on first use.
"""

import json
import math
import os
import subprocess
import sys
import time
import venv
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple

ROOT = Path(__file__).resolve().parent.parent
ENVIRONMENT = ROOT / "target" / "peers"
PACKAGES = ["numpy==2.4.6", "jax==0.10.2", "numba==0.68.1", "cbx==1.0.4"]

if Path(sys.prefix).resolve() != ENVIRONMENT.resolve():
    PYTHON = str(ENVIRONMENT / "bin" / "python")
    if not Path(PYTHON).exists():
        venv.create(ENVIRONMENT, with_pip=True)
    subprocess.run([PYTHON, "-m", "pip", "install", "--quiet", *PACKAGES], check=True)
    os.execv(PYTHON, [PYTHON, __file__])

import cbx
import jax
import jax.numpy as jnp
import numba
import numpy as np
from scipy.stats import ks_2samp

jax.config.update("jax_enable_x64", True)

GAMMA, LAMBDA, SIGMA0, ALPHA, START_STD = 0.6, 0.8, 0.05, 30.0, 2.0
THREADS = numba.get_num_threads()
ROUNDS = 4
FALSE_ALARM = 1e-3 / 12  # for each of the table's twelve comparisons
Array = Any


class Case(NamedTuple):
    runs: int
    particles: int
    dim: int
    steps: int
    sigma: float


CASES = [
    Case(200, 300, 5, 100, 0.2),
    Case(2000, 100, 1, 100, 0.2),
    Case(1, 1_000_000, 5, 20, 0.2),
    Case(20, 1000, 20, 100, 0.05),
]


def ackley(xp: Any, x: Array, axis: int) -> Array:
    radius = xp.sqrt(xp.mean(x * x, axis))
    ripple = xp.mean(xp.cos(2 * math.pi * x), axis)
    return 20 + math.e - 20 * xp.exp(-0.2 * radius) - xp.exp(ripple)


def gap_to_consensus(xp: Any, x: Array) -> Array:
    """For positions of shape (runs, dim, particles)."""
    value = ackley(xp, x, 1)
    weight = xp.exp(-ALPHA * (value - value.min(1, keepdims=True)))
    weight /= weight.sum(1, keepdims=True)
    return (x * weight[:, None]).sum(2, keepdims=True) - x


# Each version of our system returns every run's final mean |X - x*|^2.


def with_numpy(case: Case) -> Array:
    """Batches that fit the cache, on threads, updated in place."""

    def batch(runs: Array) -> Array:
        rng = np.random.Generator(np.random.SFC64(runs[0]))
        x = START_STD * rng.standard_normal((len(runs), case.dim, case.particles))
        v, noise = np.zeros_like(x), np.empty_like(x)
        for _ in range(case.steps):
            gap = gap_to_consensus(np, x)
            distance = np.sqrt(np.einsum("rdn,rdn->rn", gap, gap))
            rng.standard_normal(out=noise)
            noise *= case.sigma * (SIGMA0 + distance[:, None])
            gap *= LAMBDA
            v *= 1 - GAMMA
            v += gap
            v += noise
            x += v
        return (x * x).sum(1).mean(1)

    count = min(case.runs, case.runs * case.particles * case.dim // 25_000)
    with ThreadPoolExecutor(THREADS) as pool:
        batches = np.array_split(np.arange(case.runs), count)
        return np.concatenate(list(pool.map(batch, batches)))


@jax.jit(static_argnums=0)
def jax_swarms(case: Case, key: Array) -> Array:
    def step(state: tuple[Array, Array], key: Array) -> tuple[Any, None]:
        x, v = state
        gap = gap_to_consensus(jnp, x)
        scale = case.sigma * (SIGMA0 + jnp.linalg.norm(gap, axis=1, keepdims=True))
        v = (1 - GAMMA) * v + LAMBDA * gap + scale * jax.random.normal(key, x.shape)
        return (x + v, v), None

    keys = jax.random.split(key, case.steps + 1)
    x = START_STD * jax.random.normal(keys[0], (case.runs, case.dim, case.particles))
    (x, _), _ = jax.lax.scan(step, (x, jnp.zeros_like(x)), keys[1:])
    return (x * x).sum(1).mean(1)


def with_jax(case: Case) -> Array:
    """One compiled scan over the steps."""
    return np.asarray(jax_swarms(case, jax.random.key(1)))


@numba.njit(fastmath=True, error_model="numpy")
def numba_pass(x: Array, v: Array, m: Array, sigma: float, rng: Any, out: Array) -> None:
    """Move (or, for sigma < 0, draw) particles; `out` gets their sums of w x and w, and the lowest value."""
    count, dim = x.shape
    out[:] = 0.0
    lowest = 1e300
    for i in range(count):
        distance = squares = ripple = 0.0
        for k in range(dim):
            distance += (m[k] - x[i, k]) ** 2
        scale = sigma * (SIGMA0 + math.sqrt(distance))
        for k in range(dim):
            noise = rng.standard_normal()
            if sigma < 0:
                x[i, k] = START_STD * noise
            else:
                v[i, k] = (1 - GAMMA) * v[i, k] + LAMBDA * (m[k] - x[i, k]) + scale * noise
                x[i, k] += v[i, k]
            squares += x[i, k] ** 2
            ripple += math.cos(2 * math.pi * x[i, k])
        value = -20 * math.exp(-0.2 * math.sqrt(squares / dim)) - math.exp(ripple / dim)
        if value < lowest:
            out *= math.exp(-ALPHA * (lowest - value))
            lowest = value
        weight = math.exp(-ALPHA * (value - lowest))
        for k in range(dim):
            out[k] += weight * x[i, k]
        out[dim] += weight
    out[dim + 1] = lowest


@numba.njit(parallel=True)
def numba_many(case: Case, rngs: Any) -> Array:
    spread = np.empty(case.runs)
    for thread in numba.prange(len(rngs)):
        rng = rngs[np.int64(thread)]
        for run in range(thread, case.runs, len(rngs)):
            x, v = np.zeros((case.particles, case.dim)), np.zeros((case.particles, case.dim))
            m, out = np.zeros(case.dim), np.zeros(case.dim + 2)
            for step in range(case.steps + 1):
                numba_pass(x, v, m, case.sigma if step else -1.0, rng, out)
                for k in range(case.dim):
                    m[k] = out[k] / out[case.dim]
            spread[run] = (x * x).sum() / case.particles
    return spread


@numba.njit(parallel=True)
def numba_one(case: Case, rngs: Any) -> Array:
    shape = (len(rngs), case.particles // len(rngs), case.dim)
    x, v, m = np.zeros(shape), np.zeros(shape), np.zeros(case.dim)
    out = np.zeros((len(rngs), case.dim + 32))  # padded, so that threads share no cache line
    for step in range(case.steps + 1):
        sigma = case.sigma if step else -1.0
        for t in numba.prange(len(rngs)):
            numba_pass(x[t], v[t], m, sigma, rngs[np.int64(t)], out[t, : case.dim + 2])
        scale = np.exp(-ALPHA * (out[:, case.dim + 1] - out[:, case.dim + 1].min()))
        for k in range(case.dim):
            m[k] = (scale * out[:, k]).sum() / (scale * out[:, case.dim]).sum()
    return np.array([(x * x).sum() / (shape[0] * shape[1])])


def with_numba(case: Case) -> Array:
    """One fused pass per step, with fast math and NumPy's ziggurat, on threads."""
    rngs = numba.typed.List([np.random.Generator(np.random.SFC64(t)) for t in range(THREADS)])
    return (numba_many if case.runs > 1 else numba_one)(case, rngs)


def with_cbx(case: Case) -> None:
    """First-order CBO of the same size: another system, so only its time is compared."""
    start = START_STD * np.random.default_rng(1).standard_normal(case[:3])
    cbx.dynamics.CBO(
        lambda x: ackley(np, x, -1), x=start, f_dim="3D", max_it=case.steps, alpha=ALPHA, dt=1.0,
        lamda=LAMBDA, sigma=case.sigma, track_args={"names": []}, verbosity=0,
    ).optimize(sched=None)  # fmt: skip


def ours(case: Case, threads: int = THREADS, repeats: int = 3) -> dict[str, Any]:
    command = [str(ROOT / "target/release/examples/timing"), *map(str, (*case, repeats))]
    environment = {**os.environ, "RAYON_NUM_THREADS": str(threads)}
    result: dict[str, Any] = json.loads(subprocess.check_output(command, env=environment))
    return result


def timed(peer: Callable[[Case], Array], case: Case) -> float:
    start = time.perf_counter()
    peer(case)
    return time.perf_counter() - start


def agrees(case: Case, answer: Array, mine: list[float]) -> bool:
    """Kolmogorov-Smirnov on the runs; a single run must lie among ours, widened by their range."""
    if case.runs > 1:
        return bool(ks_2samp(answer, mine).pvalue > FALSE_ALARM)
    mine = ours(case._replace(runs=30), repeats=1)["spread"]
    return bool(min(mine) ** 2 / max(mine) < answer[0] < max(mine) ** 2 / min(mine))


def main() -> None:
    build = "cargo build --release --locked --quiet -p sim --example timing --target-dir target"
    subprocess.run(build.split(), cwd=ROOT, check=True)
    print("| runs × N × d × steps | swarmlab | normals alone | Numba | JAX | NumPy | CBXPy | lead | threads |")
    print("|---" * 9 + "|")
    for case in CASES:
        peers, spread = (with_numba, with_jax, with_numpy, with_cbx), ours(case)["spread"]
        for peer in peers:  # this first call also compiles
            answer = peer(case)
            if answer is not None and not agrees(case, answer, spread):
                sys.exit(f"{peer.__name__} does not reach our answer on {case}")
        rounds = []  # taking turns exposes all to the same changes in the machine's load
        for _ in range(ROUNDS):
            mine, alone = ours(case), ours(case, threads=1)
            rounds.append(
                [alone["seconds"], mine["seconds"], mine["normals"], *(timed(p, case) for p in peers)]
            )
        one_thread, best, normals, *others = map(min, zip(*rounds, strict=True))
        cells = [" × ".join(map(str, case[:4]))]
        cells += [f"{seconds:.3f} s" for seconds in (best, normals, *others)]
        cells += [f"{min(others) / best:.1f}×", f"{one_thread / best:.2f}×"]
        print("|", " | ".join(cells), "|", flush=True)

    small, large = (ours(Case(1, n, 5, 20, 0.2)) for n in (10**6, 10**7))
    print(f"\nTime per particle at N = 1e7 over N = 1e6: {large['seconds'] / small['seconds'] / 10:.2f}")
    if large["peak_bytes"]:
        print(f"Peak memory at N = 1e7, d = 5 over 16 N d bytes: {large['peak_bytes'] / 8e8:.3f}")


if __name__ == "__main__":
    main()
