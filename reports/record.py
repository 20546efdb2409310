"""result.json."""

import math
from importlib.metadata import version
from typing import Any

from studies.outcome import Outcome
from studies.rated import Rated

FORMAT = 1


def finite(value: Any) -> Any:
    """JSON has no NaN or infinity; null stands for them."""
    return None if isinstance(value, float) and not math.isfinite(value) else value


def rows(rated: Rated | None) -> list[dict[str, Any]]:
    records = rated.frame().to_dict("records") if rated else []
    return [{str(name): finite(value) for name, value in row.items()} for row in records]


def record(outcome: Outcome) -> dict[str, Any]:
    return {
        "format": FORMAT,
        "version": version("gearwright"),
        "kind": outcome.study.kind,
        "standard": outcome.study.standard,
        "passed": outcome.passed,
        "study": outcome.settings,
        "designs": rows(outcome.designs),
        "baseline": next(iter(rows(outcome.baseline)), None),
        "nearest_misses": rows(outcome.nearest_misses),
        "warnings": outcome.warnings,
        "search": outcome.search,
    }
