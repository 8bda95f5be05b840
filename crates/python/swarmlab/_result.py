"""What `simulate` returns, and what it shows to a callback."""

import json
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._keys import Array


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """What happened in a scenario's runs. It holds plain data only, so it can be pickled."""

    consensus: Array
    """The point that each run found, of the shape (runs, d). NaN for a run that stopped or is unfinished."""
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
    best_point: Array
    """Where each run evaluated its lowest value, of the shape (runs, d). NaN if it has seen no usable value."""
    best_value: Array
    """That value, of the shape (runs,)."""

    def to_dict(self) -> dict[str, Any]:
        """The document of `swarmlab simulate --json`."""
        document: dict[str, Any] = json.loads(self._document)
        return document

    def __repr__(self) -> str:
        return "\n\n".join(self._summary.split("\n\n")[:2]).rstrip()

    def __setstate__(self, stored: dict[str, Any]) -> None:
        """Version 0.1.0 did not record the best points, so in its pickles they are unknown."""
        unknown = {
            "best_point": np.full_like(stored["consensus"], np.nan),
            "best_value": np.full_like(stored["value"], np.nan),
        }
        vars(self).update(unknown | stored)


def result_of(parts: dict[str, Any]) -> Result:
    """From the `Parts` of the native module."""
    runs = len(parts["value"])
    series: dict[str, dict[str, Array]] = {}
    for column in parts["series"]:
        series.setdefault(column["observer"], {})[column["statistic"]] = column["numbers"]
    return Result(
        consensus=parts["consensus"].reshape(runs, -1),
        value=parts["value"],
        exploded=parts["exploded"],
        steps=parts["steps"],
        successes=parts["successes"],
        evaluations=parts["evaluations"],
        series=series,
        _document=parts["document"],
        _summary=parts["summary"],
        best_point=parts["best_point"].reshape(runs, -1),
        best_value=parts["best_value"],
    )


@dataclass(frozen=True, eq=False)
class State:
    """One run at one step. The arrays are copies, so changing them moves no particle: the key `rule` does."""

    run: int
    """The run's index, from 0."""
    step: int
    """The number of steps taken; 0 is the start."""
    consensus: Array
    """The consensus point, of the shape (d,). In classical PSO it is the global best."""
    positions: Array
    """The particles, of the shape (N, d)."""
    velocities: Array = field(default_factory=lambda: np.empty((0, 0)))
    """Their velocities, in the same shape."""
