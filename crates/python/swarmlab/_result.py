"""The result of `simulate`."""

import json
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._keys import Array


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """What happened in a scenario's runs. It holds plain data only, so it can be pickled."""

    consensus: Array
    """The point that each run found, of the shape (runs, d). NaN for a run that stopped."""
    value: Array
    """The objective there, of the shape (runs,)."""
    exploded: NDArray[np.bool_]
    """Whether each run's swarm exploded."""
    steps: NDArray[np.int64]
    """The step at which each run ended."""
    successes: int | None
    """How many runs met the criterion. None if that needs a minimizer, and there is none."""
    evaluations: int
    """At how many points the objective was evaluated."""
    series: dict[str, dict[str, Array]]
    """For each observer of `series.csv`, its mean, median, q10 and q90 over the runs at each step."""
    _document: str
    _summary: str

    def to_dict(self) -> dict[str, Any]:
        """The document of `swarmlab simulate --json`."""
        document: dict[str, Any] = json.loads(self._document)
        return document

    def __repr__(self) -> str:
        return "\n\n".join(self._summary.split("\n\n")[:2]).rstrip()
