"""result.json."""

import json
import math
import os
from importlib.metadata import version
from pathlib import Path
from typing import Any

from reports import assumptions, shape
from reports.drive import assumptions as drive_assumptions
from studies.boxes import Boxes
from studies.encodings import decode, read_bytes
from studies.errors import StudyError, shown
from studies.outcome import Outcome
from studies.rated import Rated

FORMAT = 1
NAME = "result.json"
MOST_BYTES = 300_000_000
MOST_DEPTH = 20


def finite(value: Any) -> Any:
    """JSON has no NaN or infinity; null stands for them."""
    if isinstance(value, dict):
        return {name: finite(item) for name, item in value.items()}
    if isinstance(value, list):
        return [finite(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def rows(designs: Rated | Boxes | None) -> list[dict[str, Any]]:
    return finite(designs.frame().to_dict("records")) if designs else []


def _assumptions(outcome: Outcome[Any]) -> dict[str, Any]:
    source = drive_assumptions if "drive" in outcome.records else assumptions
    pairs = [outcome.designs, outcome.baseline]
    if isinstance(outcome.designs, Boxes):
        pairs = [stage for group, _ in outcome.designs.members for stage in group.stages]
    methods = [outcome.study.method, *(pair.standard for pair in pairs if pair)]
    return {
        "model": source.model(outcome, list(dict.fromkeys(methods))),
        "inputs": [
            {"table": name} | vars(entry)
            for name, entries in source.tables(outcome).items()
            for entry in entries
        ],
    }


def record(outcome: Outcome[Any]) -> dict[str, Any]:
    return (
        {
            "format": FORMAT,
            "version": version("gearwright"),
            "kind": outcome.study.kind,
            "standard": outcome.study.standard,
            "passed": outcome.passed,
            "partial": outcome.partial,
            "study": outcome.settings,
            "designs": rows(outcome.designs),
            "baseline": next(iter(rows(outcome.baseline)), None),
            "nearest_misses": rows(outcome.nearest_misses),
            "warnings": outcome.warnings,
            "search": outcome.search,
            "columns": list(outcome.designs.frame()),
            "assumptions": _assumptions(outcome),
        }
        | ({} if outcome.rules is None else {"rules": outcome.rules})
        | finite(outcome.records)
    )


def _too_deep(found: Any) -> bool:
    level = [found]
    for _ in range(MOST_DEPTH):
        inner = (item.values() if type(item) is dict else item for item in level)
        level = [item for items in inner for item in items if type(item) in (dict, list)]
    return bool(level)


def load(source: str | os.PathLike[str]) -> dict[str, Any]:
    """The content of a result.json, or of the one in a folder."""
    path = Path(source) / NAME if os.path.isdir(source) else Path(source)  # noqa: PTH112
    text = decode(read_bytes(path, "result", MOST_BYTES), path)
    no_result = f"{path} is not a result of Gearwright. Give a {NAME}, or the folder that has it."
    too_deep = f"{path} is nested more than {MOST_DEPTH} deep, which no result is."
    if not text.lstrip().startswith("{"):
        raise StudyError(no_result)
    try:
        found = json.loads(text, parse_constant=lambda _: None)
    except RecursionError:
        raise StudyError(too_deep) from None
    except ValueError as error:
        raise StudyError(f"{path} is damaged: it is not JSON. {error}.") from None
    if type(found.get("format")) is int and found["format"] > FORMAT:
        raise StudyError(
            f"{path} has format {shown(found['format'])}, and this version of Gearwright reads "
            f"format {FORMAT}. Install a newer one."
        )
    if "format" not in found or not {"designs", "version"} & found.keys():
        raise StudyError(no_result)
    if _too_deep(found):
        raise StudyError(too_deep)
    try:
        if found["format"] != FORMAT:
            raise shape.Damage(f"format = {shown(found['format'])} must be {FORMAT}")
        shape.check(found, shape.RESULT)
    except shape.Damage as damage:
        raise StudyError(f"{path} is damaged: {damage}.") from None
    return found
