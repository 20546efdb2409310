"""The shape that a result.json must have, checked before anything is drawn from it."""

from dataclasses import dataclass
from typing import Any

from studies.errors import shown

NONE = type(None)
_NAMES = {
    str: "a text", bool: "true or false", int: "a whole number", float: "a number",
    dict: "a table", list: "a list", NONE: "null",
}  # fmt: skip


class Damage(Exception):
    """Says which value is wrong."""


@dataclass(frozen=True)
class Maybe:
    """Null, left out, or of this shape."""

    shape: Any


def check(value: Any, shape: Any, place: str = "") -> None:
    """A shape is a type or several, a list of one shape, or a table of the keys that are needed."""
    if isinstance(shape, Maybe):
        if value is not None:
            check(value, shape.shape, place)
        return
    kinds = (type(shape),) if isinstance(shape, dict | list) else shape
    kinds = kinds if isinstance(kinds, tuple) else (kinds,)
    if type(value) not in kinds:
        raise Damage(
            f"{place} = {shown(value)} must be {' or '.join(map(_NAMES.__getitem__, kinds))}"
        )
    if isinstance(shape, list):
        for index, item in enumerate(value):
            check(item, shape[0], f"{place}[{index}]")
    if isinstance(shape, dict):
        for key, own in shape.items():
            inner = f"{place}.{key}".lstrip(".")
            if key not in value and not isinstance(own, Maybe):
                raise Damage(f"{inner} is missing")
            check(value.get(key), own, inner)


RESULT = {
    "version": str,
    "kind": str,
    "standard": str,
    "passed": bool,
    "partial": bool,
    "study": {"title": str, "gear": str, "duty": dict},
    "columns": [str],
    "designs": [dict],
    "baseline": Maybe(dict),
    "nearest_misses": [dict],
    "warnings": [str],
    "search": Maybe(dict),
    "assumptions": {
        "model": [str],
        "inputs": [{"table": str, "key": str, "value": str, "stated": bool}],
    },
}
