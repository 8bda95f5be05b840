"""Time whole swarmlab commands beside the last release and the peers; see docs/performance.md.

It installs the peers into target/peers, and runs there.
"""

import argparse
import os
import subprocess
import sys
import venv
from pathlib import Path

from commands import RELEASED_COMMIT, ROOT, Command, build, build_released

ENVIRONMENT = ROOT / "target" / "peers"
QUICK_PACKAGES = ["numpy==2.4.6", "scipy==1.17.1", "numba==0.68.1"]
# The last is our own module, for the time with a callable.
OTHER_PACKAGES = ["jax==0.10.2", "cbx==1.0.4", "pyswarms==1.3.0", str(ROOT)]


def options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="take Numba as the only peer")
    parser.add_argument(
        "--released",
        type=Path,
        default=os.environ.get("SWARMLAB_RELEASED"),
        metavar="BINARY",
        help=f"a release build of {RELEASED_COMMIT}; by default $SWARMLAB_RELEASED, or else it is built",
    )
    chosen = parser.parse_args()
    if chosen.released and not chosen.released.is_file():
        parser.error(f"there is no binary {chosen.released}")
    return chosen


def enter_environment(packages: list[str]) -> None:
    """Starts this script again with the environment's Python, unless that is running it."""
    if Path(sys.prefix).resolve() == ENVIRONMENT.resolve():
        return
    python = str(ENVIRONMENT / "bin" / "python")
    if not Path(python).exists():
        venv.create(ENVIRONMENT, with_pip=True)
    subprocess.run([python, "-m", "pip", "install", "--quiet", *packages], check=True)
    os.execv(python, [python, *sys.argv])


def main() -> None:
    chosen = options()
    enter_environment(QUICK_PACKAGES if chosen.quick else QUICK_PACKAGES + OTHER_PACKAGES)
    ours = build(ROOT)
    released = Command(chosen.released.resolve()) if chosen.released else build_released()

    # These need the packages that have just been installed.
    import tables
    from mean_field import print_density
    from numba_peer import with_numba
    from rules import print_rules

    peers = [tables.Peer("Numba", with_numba)]
    if not chosen.quick:
        from array_peers import with_jax, with_numpy
        from libraries import with_library

        peers.append(tables.Peer("JAX", with_jax))
        peers.append(tables.Peer("NumPy", with_numpy))
        peers.append(tables.Peer("library", with_library, is_same_system=False))
    # The peers come last, since on Linux a command inherits this script's peak memory.
    tables.print_ratios(ours, released)
    print_density(ours)
    tables.print_cases(ours, released, peers)
    print_rules(ours)
    if not chosen.quick:
        from with_callable import print_time_with_a_callable

        print_time_with_a_callable()


if __name__ == "__main__":
    main()
