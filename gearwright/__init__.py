"""Gearwright: from a duty to the best gears that can be built, rated to ISO 6336."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from gearwright.exchange import read_rexs
    from gearwright.rating import Rating, rate
    from gearwright.result import Interrupted, Result, load, run
    from gearwright.tables import rate_table, size_table
    from studies.errors import StudyError

__all__ = [
    "Interrupted",
    "Rating",
    "Result",
    "StudyError",
    "load",
    "rate",
    "rate_table",
    "read_rexs",
    "run",
    "size_table",
]

# Imported on first use, so that the command line starts at once.
_HOMES = {
    "Interrupted": "gearwright.result",
    "Rating": "gearwright.rating",
    "rate": "gearwright.rating",
    "read_rexs": "gearwright.exchange",
    "Result": "gearwright.result",
    "load": "gearwright.result",
    "run": "gearwright.result",
    "rate_table": "gearwright.tables",
    "size_table": "gearwright.tables",
    "StudyError": "studies.errors",
}


def __getattr__(name: str) -> Any:
    if name == "__version__":
        return import_module("importlib.metadata").version("gearwright")
    if name not in _HOMES:
        raise AttributeError(f"module 'gearwright' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
