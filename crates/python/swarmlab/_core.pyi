from collections.abc import Callable
from typing import Any

from ._input import Input
from ._keys import Array

VERSION: str
KEYS: list[tuple[str, str]]

def simulate(
    input: Input, functions: list[Callable[[Array], Array]], series: bool, monitor: bool
) -> dict[str, Any]: ...
def analyze(input: Input) -> tuple[str, list[str]]: ...
def sweep(
    input: Input, functions: list[Callable[[Array], Array]], ranges: dict[str, Any] | None
) -> tuple[str, list[str]]: ...
