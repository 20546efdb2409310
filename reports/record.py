"""result.json."""

import math
from importlib.metadata import version
from typing import Any

from studies.boxes import Boxes
from studies.outcome import Outcome
from studies.rated import Rated

FORMAT = 1


def finite(value: Any) -> Any:
    """JSON has no NaN or infinity; null stands for them."""
    if isinstance(value, dict):
        return {name: finite(item) for name, item in value.items()}
    if isinstance(value, list):
        return [finite(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def rows(designs: Rated | Boxes | None) -> list[dict[str, Any]]:
    return finite(designs.frame().to_dict("records")) if designs else []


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
        }
        | ({} if outcome.rules is None else {"rules": outcome.rules})
        | finite(outcome.records)
    )
