"""What to tell the engineer about a search: its edges, and the ways out when nothing fits."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from calc.limits import Limit
from explorer.space import Rows, Space
from studies.rated import Check, Rated


def edges(space: Space, rows: Rows) -> list[str]:
    """A warning for each axis that the first design sits at the end of."""
    found = []
    for name, values in space.axes.items():
        best = rows[name][0]
        if len(values) > 1 and not values[0] < best < values[-1] and (name, best) != ("beta", 0):
            side = "least" if best <= values[0] else "greatest"
            found.append(
                f"The best design lies on an edge of the space: {name} = {best:g} is the {side} "
                f"value tried. Widen space.{name} to see if there is a better one."
            )
    return found


def fell_back(space: Space) -> str:
    return (
        f"The grid of {space.size:.1e} candidates is too large to sweep, so the search fell back to "
        'Optuna, and its front is not proven. Use coarser steps, or engine = "exact" and wait.'
    )


def _relaxed(check: Check) -> str:
    """The bound that lets the design pass, rounded outwards to three figures."""
    end, bound = check.missed_end
    unit = 10.0 ** (math.floor(math.log10(abs(check.value) or 1)) - 2)
    if check.column == "efficiency":
        unit = 1e-4
    needed = (math.floor if end == "min" else math.ceil)(round(check.value / unit, 9)) * unit
    return f"{check.name} = {{ {end} = {needed:.6g} }} (now {bound:.4g})"


def ways_out(
    space: Space, search: Mapping[str, Any], misses: Rated, stated: Sequence[Limit]
) -> list[str]:
    """Each suggestion comes from a rated design, so following it does give one."""
    tried = "meets" if search["proven_on_grid"] else "that Optuna tried meets"
    # The last limits to remove anything are those that the best candidates fell to.
    removed = ", ".join(
        f"{name} ({count:,})" for name, count in list(search["rejected"].items())[:6]
    )
    lines = [f"No design {tried} the limits. " + (
        f"Candidates removed: {removed}." if removed
        else f"No z2 gives the ratio within ratio_error_pct = {space.ratio_error_pct:g}."
    )]  # fmt: skip
    if not len(misses):
        return [*lines, _cannot_mesh(space)]
    relaxable = {limit.name for limit in stated}
    warnings = misses.warnings()
    for row, checks in enumerate(misses.checks()[:4]):
        missed = [check for check in checks if not check.met]
        if not missed:
            lines.append('A design does exist: try more trials, or engine = "exact".')
        elif all(check.name in relaxable for check in missed):
            lines.append(
                f"In [limits], relax {' and '.join(map(_relaxed, missed))} to get a design."
            )
        elif row == 0:
            fixed = ", ".join(check.name for check in missed if check.name not in relaxable)
            lines.append(
                f"Even the nearest design misses limits that always hold ({fixed}), so change "
                f"[space] or [build]. {' '.join(warnings[row])}"
            )
    if any(
        check.name in ("S_H", "S_F", "scuffing") and not check.met for check in misses.checks()[0]
    ):
        lines.append("To keep the safeties instead, allow a larger aw or b, or stronger materials.")
    return list(dict.fromkeys(lines))


def _cannot_mesh(space: Space) -> str:
    axes, u = space.axes, max(space.ratio, 1 / space.ratio)
    ends = axes["z1"][[0, -1]] * (1 + u) * axes["mn"][[0, -1]] / 2
    low, high = ends / np.cos(np.radians(axes["beta"][[0, -1]]))
    return (
        "No candidate is a pair that can be cut and meshed, whatever the limits. Unshifted, these "
        f"teeth, modules and helix angles give centre distances from {low:.1f} to {high:.1f} mm; "
        "change [space] or [build] to suit the causes above."
    )
