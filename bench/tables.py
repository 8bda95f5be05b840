"""Takes the times, and prints them as the tables of docs/performance.md.

The contestants take turns for three rounds, and the best time counts. Ours is repeated three times in each turn.

Numba makes one fused pass per step on threads, with fast math and NumPy's ziggurat. JAX runs one compiled scan. NumPy
updates cache-sized batches in place, on threads, and has one thread for the single swarm.

These three must reach our answer. About half of their runs must end with a mean square error below our median, at a
false-alarm rate of 1e-3 in all. The single swarm must end in the range of 15 of ours, widened by that range.
"""

import math
import sys
import time
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from cases import CASES, LARGE, MANY_RUNS, SOUND, STALLED, THREADS, Array, Case
from commands import Command
from scipy.stats import betabinom

ROUNDS = 3
# A command is short, so it can afford more tries in each round than a peer.
COMMAND_TRIES = 3
# For each comparison of a peer's answer with ours: three peers in each case.
FALSE_ALARM = 1e-3 / (3 * len(CASES))
# A peer's single run is set against this many of ours.
SINGLE_RUNS = 15

# Does something once or more, and returns the least seconds that it took.
Turn = Callable[[], float]


class Peer(NamedTuple):
    name: str
    # Returns each run's final mean |X - x*|^2, if it simulates the same system as we do.
    simulate: Callable[[Case], Array]
    is_same_system: bool = True


def seconds_of(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def command_turn(command: Command, case: Case, *flags: str, threads: int = THREADS) -> Turn:
    return lambda: min(command.cost(case, *flags, threads=threads).seconds for _ in range(COMMAND_TRIES))


def best_times(turns: dict[str, Turn]) -> dict[str, float]:
    """Taking turns exposes all to the same changes in the machine's load."""
    best = dict.fromkeys(turns, math.inf)
    for _ in range(ROUNDS):
        for name, turn in turns.items():
            best[name] = min(best[name], turn())
    return best


def median_error(command: Command, case: Case, *flags: str) -> float:
    """The median over the runs of the final mean |X - x*|^2."""
    return float(command.result(case, *flags)["series"]["mean_square_error"]["median"][-1])


def answer_check(ours: Command, case: Case) -> Callable[[Array], bool]:
    """Tells whether a peer's final errors could be ours."""
    if case.runs == 1:
        errors = [median_error(ours, case, f"--seed={seed}") for seed in range(SINGLE_RUNS)]
        widening = max(errors) / min(errors)
        return lambda answer: bool(min(errors) / widening < answer[0] < max(errors) * widening)

    # Under one law, the number of the peer's runs below the median of 2k - 1 of ours is beta-binomial.
    k = case.runs // 2 + 1
    median = median_error(ours, case._replace(runs=2 * k - 1))
    fewest, most = betabinom(case.runs, k, k).interval(1 - FALSE_ALARM)
    return lambda answer: bool(fewest <= (answer < median).sum() <= most)


def sizes(case: Case) -> str:
    return f"{case.runs} × {case.particles} × {case.dim} × {case.steps}"


def print_row(cells: list[str]) -> None:
    print(f"| {' | '.join(cells)} |", flush=True)


def print_heading(cells: list[str]) -> None:
    print()
    print_row(cells)
    print("|---" * len(cells) + "|")


def print_cases(ours: Command, released: Command, peers: list[Peer]) -> None:
    names = [peer.name for peer in peers]
    print_heading(["case", "runs × N × d × steps", "swarmlab", "over released", *names, "lead", "threads"])
    for case in CASES:
        could_be_ours = answer_check(ours, case)
        turns = {
            "ours": command_turn(ours, case),
            "released": command_turn(released, case),
            "one thread": command_turn(ours, case, threads=1),
        }
        for peer in peers:
            # This first call also compiles.
            if peer.is_same_system and not could_be_ours(peer.simulate(case)):
                sys.exit(f"{peer.name} does not reach our answer on {case}")
            turns[peer.name] = partial(seconds_of, partial(peer.simulate, case))
        times = best_times(turns)
        seconds = times["ours"]
        cells = [case.kind, sizes(case), f"{seconds:.3f}", f"{seconds / times['released']:.2f}"]
        cells += [f"{times[name]:.2f}" for name in names]
        cells.append(f"{min(times[name] for name in names) / seconds:.1f}×")
        cells.append(f"{times['one thread'] / seconds:.2f}×")
        print_row(cells)


def print_ratio(title: str, costly: Turn, usual: Turn, released_costly: Turn) -> None:
    times = best_times({"costly": costly, "usual": usual, "released": released_costly})
    seconds = times["costly"]
    print_row(
        [title, f"{seconds / times['usual']:.2f}", f"{seconds:.3f}", f"{seconds / times['released']:.2f}"]
    )


def print_ratios(ours: Command, released: Command) -> None:
    print_heading(["a costly command over a usual one", "ratio", "its seconds", "over released"])
    print_ratio(
        f"`--json` over plain, at {sizes(MANY_RUNS)}",
        costly=command_turn(ours, MANY_RUNS, "--json"),
        usual=command_turn(ours, MANY_RUNS),
        released_costly=command_turn(released, MANY_RUNS, "--json"),
    )
    print_ratio(
        f"A stalled swarm over a sound one, at {sizes(SOUND)}",
        costly=command_turn(ours, STALLED),
        usual=command_turn(ours, SOUND),
        released_costly=command_turn(released, STALLED),
    )

    huge = LARGE._replace(particles=10 * LARGE.particles)
    times = best_times({"huge": command_turn(ours, huge), "large": command_turn(ours, LARGE)})
    print(f"\nTime per particle at N = 1e7 over that at 1e6: {times['huge'] / times['large'] / 10:.2f}")
    peak_bytes = ours.cost(huge).peak_bytes
    state_bytes = 16 * huge.particles * huge.dim
    print(f"Peak memory at N = 1e7, d = 5, over 16 N d bytes: {peak_bytes / state_bytes:.2f}")
