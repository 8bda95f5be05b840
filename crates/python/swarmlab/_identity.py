"""Describes a callable alike in every process, so that a sweep's folder can tell it from another."""

import dataclasses
import functools
import hashlib
import numbers
import os
from collections.abc import Mapping

import numpy as np

# Containers may hold themselves, so anything deeper is known by its type alone.
DEEPEST = 6
# A longer description of an argument is replaced by its checksum.
LONGEST = 60


def name_of(thing: object) -> str:
    return str(getattr(thing, "__name__", type(thing).__name__))


def described(thing: object, depth: int = 0) -> str:
    """Data by their contents, a partial by its function and arguments, and anything else by its name."""
    if isinstance(thing, np.generic):
        thing = thing.item()
    if thing is None or isinstance(thing, numbers.Number | str | bytes | range | os.PathLike):
        return repr(thing)
    if depth > DEEPEST:
        return name_of(thing)

    def part(inner: object) -> str:
        text = described(inner, depth + 1)
        return text if len(text) <= LONGEST else _checksum(text.encode())

    if isinstance(thing, functools.partial):
        keywords = sorted(f"{name}={part(value)}" for name, value in thing.keywords.items())
        return f"{part(thing.func)}({', '.join([*map(part, thing.args), *keywords])})"
    if isinstance(thing, Mapping):
        return "{" + ", ".join(sorted(f"{part(key)}: {part(value)}" for key, value in thing.items())) + "}"
    if isinstance(thing, list | tuple):
        return "[" + ", ".join(map(part, thing)) + "]"
    if isinstance(thing, set | frozenset):
        return "{" + ", ".join(sorted(map(part, thing))) + "}"
    if hasattr(type(thing), "__array__"):
        return _array(thing, depth)
    # Other objects' attributes may change from call to call, as a counter's or a pool's do.
    if dataclasses.is_dataclass(thing) and not isinstance(thing, type):
        fields = [field.name for field in dataclasses.fields(thing) if field.compare]
        return name_of(thing) + part({name: getattr(thing, name, None) for name in fields})
    return name_of(thing)


def _array(thing: object, depth: int) -> str:
    try:
        array = np.asarray(thing)
    except (TypeError, ValueError, RuntimeError):
        # A tensor that lies on a GPU, for one, refuses.
        return name_of(thing)
    if array.dtype.hasobject:
        return described(array.tolist(), depth + 1)
    return f"{array.dtype}{list(array.shape)} {_checksum(array.tobytes())}"


def _checksum(data: bytes) -> str:
    return "#" + hashlib.sha256(data).hexdigest()[:16]
