"""Every design that a page can show, as data for its script."""

from typing import Any

import numpy as np
import pandas as pd

from calc.glossary import columns
from reports import summary
from reports.record import finite
from studies.outcome import Outcome
from studies.rated import Rated

# Beyond this a page grows slow. The files hold the whole front.
MOST_DESIGNS = 1500


def _groups(outcome: Outcome) -> dict[str, Rated]:
    groups = {
        "design": outcome.designs,
        "baseline": outcome.baseline,
        "miss": outcome.nearest_misses,
        "dominated": outcome.dominated,
    }
    return {role: rated for role, rated in groups.items() if rated or role == "design"}  # type: ignore[misc]


def _shown(frame: pd.DataFrame) -> list[int]:
    spread = np.linspace(0, len(frame) - 1, min(len(frame), MOST_DESIGNS)).round().astype(int)
    return sorted({*spread.tolist(), *summary.marks(frame).values()})


def gallery_frame(outcome: Outcome) -> pd.DataFrame:
    """The columns of those designs, with each one's `role` and its `row` among its like."""
    parts = []
    for role, rated in _groups(outcome).items():
        frame = rated.frame()
        rows = _shown(frame)
        labels = pd.DataFrame({"role": role, "row": rows}, index=rows).astype({"row": int})
        parts.append(pd.concat([frame.iloc[rows], labels], axis=1))
    return pd.concat(parts, ignore_index=True)


def _short(value: Any) -> Any:
    return finite(float(f"{value:.7g}")) if isinstance(value, float) else value


def gallery(outcome: Outcome) -> list[dict[str, Any]]:
    details = {
        role: (rated.checks(), rated.warnings(), [rated.flanks(gear) for gear in (1, 2)])
        for role, rated in _groups(outcome).items()
    }
    names, entries = columns(outcome.study.standard), []
    for design in gallery_frame(outcome).to_dict("records"):
        (checks, warnings, flanks), row = details[design["role"]], design["row"]
        entries.append(
            {
                "role": design["role"],
                "row": row,
                "name": summary.describe(design),
                "materials": [design["material1"], design["material2"]],
                "values": [_short(design[name]) for name in names],
                "checks": [
                    [
                        c.name,
                        c.column,
                        *map(_short, (c.value, c.min, c.max, c.margin)),
                        c.relative,
                        c.met,
                    ]
                    for c in checks[row]
                ],
                "warnings": warnings[row],
                "flanks": [
                    [radius[row].round(4).tolist(), angle[row].round(7).tolist()]
                    for radius, angle in flanks
                ],
            }
        )
    return entries
