"""Times `swarmlab density` beside a swarm of 10⁷ particles, at Table 1's setting for Figure 4."""

from functools import partial

from commands import ROOT, Command
from tables import best_times, print_heading, print_row

SCENARIO = str(ROOT / "examples" / "figure4-d1.toml")
COMMANDS = {
    "density": ["density", SCENARIO],
    "swarm": ["simulate", SCENARIO, "--particles=1e7", "--runs=1"],
    "long": ["density", SCENARIO, "--steps=1000"],
}


def print_density(ours: Command) -> None:
    def seconds(arguments: list[str]) -> float:
        return ours.cost_of(*arguments).seconds

    times = best_times({name: partial(seconds, arguments) for name, arguments in COMMANDS.items()})
    print_heading(["`density`, seconds", "over `simulate` at N = 1e7", "1000 steps over 100"])
    print_row(
        [
            f"{times['density']:.3f}",
            f"{times['density'] / times['swarm']:.3f}",
            f"{times['long'] / times['density']:.1f}",
        ]
    )
