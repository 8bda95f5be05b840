"""A command's JSON document, as Python's users get it."""

import json
from typing import Any

import numpy as np

# These stay as they are, so that the scenario's keys can be given again.
PLAIN = ("scenario", "warnings")


def with_arrays(text: str) -> dict[str, Any]:
    """The document, with each list of numbers as an array. A null among them becomes NaN."""
    return {key: value if key in PLAIN else _converted(value) for key, value in json.loads(text).items()}


def _converted(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _converted(item) for key, item in value.items()}
    if not isinstance(value, list):
        return value
    if all(isinstance(item, dict) for item in value):
        return [_converted(item) for item in value]
    return np.array(value, dtype=float)
