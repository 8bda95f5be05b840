"""Time swarmlab beside NumPy, JAX, Numba, CBXPy and pyswarms; see docs/performance.md.

Run `python3 bench/peers.py`. It installs the peers and our module into target/peers.
"""

import json
import os
import subprocess
import sys
import time
import venv
from collections.abc import Callable
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
ENVIRONMENT = ROOT / "target" / "peers"
PACKAGES = ["numpy==2.4.6", "jax==0.10.2", "numba==0.68.1", "cbx==1.0.4", "pyswarms==1.3.0"]

if Path(sys.prefix).resolve() != ENVIRONMENT.resolve():
    PYTHON = str(ENVIRONMENT / "bin" / "python")
    if not Path(PYTHON).exists():
        venv.create(ENVIRONMENT, with_pip=True)
    subprocess.run([PYTHON, "-m", "pip", "install", "--quiet", *PACKAGES, str(ROOT)], check=True)
    os.execv(PYTHON, [PYTHON, __file__])

import swarmlab
from array_peers import with_jax, with_numpy
from cases import CASES, THREADS, Array, Case
from libraries import numpy_ackley, with_library
from numba_peer import with_numba
from scipy.stats import ks_2samp

PEERS: list[Callable[[Case], Array]] = [with_numba, with_jax, with_numpy, with_library]
ROUNDS = 3
FALSE_ALARM = 1e-3 / (3 * len(CASES))  # for each of the table's comparisons


def ours(case: Case, threads: int = THREADS, repeats: int = 3) -> dict[str, Any]:
    command = [str(ROOT / "target/release/timing"), *map(str, (*case, repeats))]
    environment = {**os.environ, "RAYON_NUM_THREADS": str(threads)}
    result: dict[str, Any] = json.loads(subprocess.check_output(command, env=environment))
    return result


def timed(work: Callable[..., object], *arguments: object, **keys: object) -> float:
    start = time.perf_counter()
    work(*arguments, **keys)
    return time.perf_counter() - start


def agrees(case: Case, answer: Array, mine: list[float]) -> bool:
    """Kolmogorov-Smirnov on the runs; a single run must lie among ours, widened by their range."""
    if case.runs > 1:
        return bool(ks_2samp(answer, mine).pvalue > FALSE_ALARM)
    mine = ours(case._replace(runs=30), repeats=1)["errors"]
    return bool(min(mine) ** 2 / max(mine) < answer[0] < max(mine) ** 2 / min(mine))


def row(case: Case) -> str:
    errors = ours(case, repeats=1)["errors"]
    for peer in PEERS[:-1]:  # this first call also compiles
        if not agrees(case, peer(case), errors):
            sys.exit(f"{peer.__name__} does not reach our answer on {case}")
    rounds = []  # taking turns exposes all to the same changes in the machine's load
    for _ in range(ROUNDS):
        mine = ours(case)
        times = [ours(case, threads=1)["plain"], mine["plain"], mine["observed"], mine["normals"]]
        rounds.append(times + [timed(peer, case) for peer in PEERS])
    one_thread, plain, observed, normals, *others = map(min, zip(*rounds, strict=True))
    cells = [case.kind, " × ".join(map(str, case[1:5]))]
    cells += [f"{seconds:.3f}" for seconds in (plain, observed, normals, *others)]
    cells += [f"{min(others) / plain:.1f}×", f"{one_thread / plain:.2f}×"]
    return f"| {' | '.join(cells)} |"


def with_a_callable(case: Case) -> str:
    inside: list[float] = []

    def objective(x: Array) -> Array:
        start = time.perf_counter()
        values = numpy_ackley(x)
        inside[-1] += time.perf_counter() - start
        return values

    whole, library = [], []
    sizes = {key: getattr(case, key) for key in ("runs", "particles", "dim", "steps", "sigma")}
    for _ in range(ROUNDS):
        inside.append(0.0)
        whole.append(timed(swarmlab.simulate, objective=objective, **sizes))
        library.append(timed(with_library, case))
    seconds, called = min(zip(whole, inside, strict=True))
    return f"{seconds:.2f} s, {seconds / called:.2f} times the time inside it; CBXPy {min(library):.2f} s"


def cost_of_json(case: Case) -> float:
    flags = [f"--{key}={getattr(case, key)}" for key in ("runs", "particles", "dim", "steps", "sigma")]
    command = [str(ROOT / "target/release/swarmlab"), "simulate", "--json", *flags]
    rounds = [
        (
            timed(subprocess.run, command, stdout=subprocess.DEVNULL, check=True),
            ours(case, repeats=1)["observed"],
        )
        for _ in range(3 * ROUNDS)
    ]
    kept, dropped = map(min, zip(*rounds, strict=True))
    return float(kept / dropped)


def main() -> None:
    build = "cargo build --release --locked --quiet --bin timing --bin swarmlab -p timing -p experiments"
    subprocess.run([*build.split(), "--target-dir", "target"], cwd=ROOT, check=True)
    print(
        "| case | runs × N × d × steps | plain | observed | normals | Numba | JAX | NumPy | library | lead | threads |"
    )
    print("|---" * 11 + "|")
    for case in CASES:
        print(row(case), flush=True)

    print(f"\nFrom Python, with NumPy's Ackley: {with_a_callable(CASES[0])}")
    print(f"--json over an observed run that keeps nothing: {cost_of_json(CASES[1]._replace(runs=20_000)):.2f}")
    small, large = (ours(CASES[2]._replace(particles=n), repeats=1) for n in (10**6, 10**7))
    print(f"Time per particle at N = 1e7 over N = 1e6: {large['plain'] / small['plain'] / 10:.2f}")
    if large["peak_bytes"]:
        print(f"Peak memory at N = 1e7, d = 5 over 16 N d bytes: {large['peak_bytes'] / 8e8:.3f}")


if __name__ == "__main__":
    main()
