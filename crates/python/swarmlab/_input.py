"""Makes arguments plain for the native module, and checks what a callable returns."""

import numbers
import os
from collections.abc import Callable, Mapping
from typing import Any, TypeAlias

import numpy as np

from ._keys import Array

Path: TypeAlias = str | os.PathLike[str]
# A sweep's dict holds lists of points, and nothing is deeper.
DEEPEST = 4


class Input:
    """A file and the keys that override it. Each callable among the keys is replaced by a name."""

    def __init__(self, path: Path | None, keys: Mapping[str, object], vectorized: bool) -> None:
        if not (path is None or isinstance(path, str | os.PathLike)):
            raise TypeError(
                f"the first argument is a file's path, not {type(path).__name__}; write objective=f"
            )
        self.path = path
        self.names: list[str] = []
        self.functions: list[Callable[[Array], Array]] = []
        self._vectorized = vectorized
        self.keys = self.table(keys)

    def table(self, keys: Mapping[str, object], depth: int = 0) -> dict[str, Any]:
        return {str(key): self._plain(str(key), value, depth) for key, value in keys.items()}

    def _plain(self, key: str, value: object, depth: int) -> object:
        if depth > DEEPEST:
            raise ValueError(f"{key} is nested too deeply: use a number, a text or a list")
        if value is None:
            return "none"
        if isinstance(value, np.generic) and not isinstance(value, np.floating):
            value = value.item()
        if isinstance(value, bool | int | str):
            return value
        if isinstance(value, numbers.Real):
            return float(value)
        if callable(value):
            return self._name(value)
        if isinstance(value, Mapping):
            return self.table(value, depth + 1)
        if isinstance(value, list | tuple | range):
            return [self._plain(key, item, depth + 1) for item in value]
        if hasattr(value, "__array__"):
            array = np.asarray(value)
            return (
                array.astype(float).tolist()
                if array.dtype.kind == "f"
                else self._plain(key, array.tolist(), depth)
            )
        raise TypeError(f"{key} = {value!r} is not allowed: use a number, a text, a list or an array")

    def _name(self, function: Callable[..., object]) -> str:
        label = str(getattr(function, "__name__", type(function).__name__)).strip("<>")
        name = f"<{label}>" if f"<{label}>" not in self.names else f"<{label} {len(self.names) + 1}>"
        self.names.append(name)
        if self._vectorized:
            self.functions.append(lambda points: _values(function(points[:]), len(points), points.shape))
        else:
            self.functions.append(lambda points: np.array([_value(function(point)) for point in points]))
        return name


def _numbers(result: object, expected: str) -> Array:
    try:
        array = np.asarray(result)
    except ValueError as error:
        raise ValueError(f"the objective returned a ragged list; it must return {expected}") from error
    is_real = (
        array.dtype.kind in "fiub"
        or array.dtype == object
        and all(isinstance(x, numbers.Real) for x in array.flat)
    )
    if not is_real:
        found = type(result).__name__ if array.ndim == 0 else f"an array of {array.dtype}"
        raise TypeError(f"the objective returned {found}; it must return {expected}")
    if isinstance(result, np.ma.MaskedArray):
        array = np.where(np.ma.getmaskarray(result), np.nan, array)
    return array.astype(np.float64, copy=False)


def _values(result: object, count: int, given: tuple[int, ...]) -> Array:
    expected = f"real numbers of the shape ({count},) for points of the shape {given}"
    array = _numbers(result, expected)
    if array.shape not in ((count,), (count, 1)) and not (count == 1 and array.ndim == 0):
        raise ValueError(
            f"the objective returned the shape {array.shape}; it must return {expected}. "
            "Reduce along axis=1, or pass vectorized=False for a function of one point"
        )
    return np.require(array.reshape(count), requirements=["C", "A"])


def _value(result: object) -> float:
    if isinstance(result, float):
        return result
    expected = "one real number, of the shape (), with vectorized=False"
    array = _numbers(result, expected)
    if array.size != 1:
        raise ValueError(f"the objective returned the shape {array.shape}; it must return {expected}")
    return float(array.item())
