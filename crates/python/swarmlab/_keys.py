"""The types of the scenario keys. A test holds them against the one table of keys."""

from collections.abc import Callable, Sequence
from typing import Any, Literal, SupportsFloat, TypeAlias, TypedDict

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array: TypeAlias = NDArray[np.float64]
Number: TypeAlias = SupportsFloat
Bound: TypeAlias = ArrayLike | Sequence[Number | None] | None
Objective: TypeAlias = str | Callable[[Array], Any]


class Keys(TypedDict, total=False):
    """The keyword arguments of `simulate`, `analyze` and `sweep`."""

    system: Literal["particle", "cbo", "mean-field", "linearized", "classical", "stagnant"]
    objective: Objective
    minimizer: ArrayLike | None
    dim: Number
    particles: Number
    steps: Number
    runs: Number
    seed: Number | np.random.Generator | None
    gamma: Number | None
    inertia: Number | None
    lambda_: Number
    sigma: Number
    sigma0: Number | None
    alpha: Number
    alpha_growth: Number
    alpha_max: Number
    dt: Number
    noise: Literal["isotropic", "anisotropic"]
    rule: str | None
    memory: bool
    lambda_memory: Number
    sigma_memory: Number
    init: Literal["gaussian", "uniform"] | ArrayLike
    init_mean: ArrayLike
    init_std: ArrayLike
    init_low: ArrayLike | None
    init_high: ArrayLike | None
    init_velocity_std: Number
    lower: Bound
    upper: Bound
    boundary: Literal["clip", "reflect"]
    radii: ArrayLike
    success: Literal["distance", "max-distance", "value"]
    success_radius: Number
    success_value: Number | None
    stop_spread: Number
    proxy_particles: Number
    c1: Number
    c2: Number
