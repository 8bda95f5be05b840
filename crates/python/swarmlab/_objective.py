"""Calls the user's objective, and checks what it returns."""

import numbers
from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from ._keys import Array

Evaluator: TypeAlias = Callable[[Array, Array], None]
"""Takes points (n, d), and writes their values into an array (n,)."""

HINT = "Reduce along axis=1, or pass vectorized=False for a function of one point"


def evaluator(function: Callable[[Array], object], vectorized: bool) -> Evaluator:
    is_first_call = True

    def at_once(points: Array, values: Array) -> None:
        nonlocal is_first_call
        if is_first_call:
            is_first_call = False
            _first_call(at_once, points, values)
        else:
            # The function gets a view, so that it cannot change the shape that an error reports.
            values[:] = _values(function(points[:]), points.shape)

    def one_by_one(points: Array, values: Array) -> None:
        for index, point in enumerate(points):
            values[index] = _value(function(point))

    return at_once if vectorized else one_by_one


def _first_call(evaluate: Evaluator, points: Array, values: Array) -> None:
    """Shows up a function of one point.

    Given a batch, such a function returns one number for each coordinate. For d points in d dimensions that shape
    would fit, so a square batch is evaluated in two parts.
    """
    count, dim = points.shape
    first = count - 1 if count == dim > 1 else count
    try:
        evaluate(points[:first], values[:first])
    except (IndexError, TypeError, ValueError) as error:
        if HINT not in str(error):
            note = f"swarmlab called the objective with an array of the shape {(first, dim)}. {HINT}."
            # Not by `add_note`, which Python 3.10 lacks and a frozen dataclass would refuse.
            vars(error).setdefault("__notes__", []).append(note)
        raise
    if first < count:
        evaluate(points[first:], values[first:])


def _numbers(result: object, expected: str) -> Array:
    try:
        array = np.asarray(result)
    except ValueError as error:
        raise ValueError(f"the objective returned a ragged list; it must return {expected}") from error
    if not _is_real(array):
        found = type(result).__name__ if array.ndim == 0 else f"an array of {array.dtype}"
        raise TypeError(f"the objective returned {found}; it must return {expected}")
    if isinstance(result, np.ma.MaskedArray):
        array = np.where(np.ma.getmaskarray(result), np.nan, array)
    return array.astype(np.float64, copy=False)


def _is_real(array: Array) -> bool:
    if array.dtype == object:
        return all(isinstance(entry, numbers.Real) for entry in array.flat)
    return array.dtype.kind in "fiub"


def _values(result: object, given: tuple[int, ...]) -> Array:
    count = given[0]
    expected = f"real numbers of the shape ({count},) for points of the shape {given}"
    array = _numbers(result, expected)
    if array.shape not in ((count,), (count, 1)) and not (count == 1 and array.ndim == 0):
        raise ValueError(f"the objective returned the shape {array.shape}; it must return {expected}. {HINT}")
    return array.reshape(count)


def _value(result: object) -> float:
    if isinstance(result, float):
        return result
    expected = "one real number, of the shape (), with vectorized=False"
    array = _numbers(result, expected)
    if array.size != 1:
        raise ValueError(f"the objective returned the shape {array.shape}; it must return {expected}")
    return float(array.item())
