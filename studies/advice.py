"""What to tell the engineer about a search: its edges, and the ways out when nothing fits."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from calc.graph import Sheet
from calc.limits import Limit
from explorer.space import Rows, Space
from studies.rated import Check, Rated, message
from studies.schema import Study


def edges(space: Space, designs: Sheet | Rows, first: str = "best design") -> list[str]:
    """A warning for each axis that the first design sits at the end of."""
    found = []
    for name, values in space.axes.items():
        best = np.ravel(designs[name])[0]
        open_end = name != "rack" and (name, best) not in (("beta", 0), ("z1", 1))
        if len(values) > 1 and not values[0] < best < values[-1] and open_end:
            side = "least" if best <= values[0] else "greatest"
            found.append(
                f"The {first} lies on an edge of the space: {name} = {best:g} is the {side} "
                f"value tried. Widen space.{name} to see if there is a better one."
            )
    return found


def too_slow(search: Mapping[str, Any], best: Rated) -> list[str]:
    """A slow worm can reach the friction table only by being thick."""
    return [
        "Thinner worms slide too slowly for the friction table, which starts at 0.5 m/s, so this "
        "one may be far heavier than it need be. Pin mu in [factors] to let them in."
    ] * bool("range of mu" in search["rejected"] and best.sheet["v_s"].flat[0] < 0.75)


def fell_back(space: Space) -> str:
    return (
        f"The grid of {space.size:.1e} candidates is too large to sweep, so the search fell back "
        'to Optuna, and its front is not proven. Use coarser steps, or engine = "exact" and wait.'
    )


def relaxed(check: Check) -> str:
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
    """What blocks, then what to relax. Each suggestion comes from a rated design, so it works."""
    verdict = (
        f"No design {'' if search['proven_on_grid'] else 'that Optuna tried '}meets the limits"
    )
    if not len(misses):
        causes = ", ".join(f"{name} ({count:,})" for name, count in search["rejected"].items())
        return [f"{verdict}. Removed by: {causes or 'ratio_error_pct'}.", _cannot_mesh(space)]
    missed = [[check for check in checks if not check.met] for checks in misses.checks()]
    missed = [checks for checks in missed if len(checks) == len(missed[0])][:4]
    if not missed[0]:
        return [f"{verdict}.", 'A design does exist: try more trials, or engine = "exact".']
    blocking = ", or by ".join(" and ".join(check.name for check in checks) for checks in missed)
    lines = [f"{verdict}: the nearest are blocked by {blocking}."]
    texts = {limit.name: limit for limit in misses.judged if limit not in stated}
    for row, checks in enumerate(missed):
        if fixed := [texts[check.name] for check in checks if check.name in texts]:
            causes = " ".join(message(limit, misses.sheet, row) for limit in fixed)
            lines.append(f"{causes} A search always keeps to this, so change [space] or [build].")
            continue
        unsafe = any(check.name[:2] == "S_" and check.value < 1 for check in checks)
        lines.append(
            f"In [limits], relax {' and '.join(map(relaxed, checks))} to get a design"
            + (", but with a safety below 1 it would not last." if unsafe else ".")
        )
    if misses.gear == "bevel" and misses.sheet["K_v_margin"].min() < 0.2:
        lines.append("Larger pairs are too fast for their grade: try a finer build.accuracy_grade.")
    return list(dict.fromkeys(lines))


def unreliable(study: Study, search: Mapping[str, Any], unsure: Rated) -> list[str]:
    assert unsure.reliability is not None
    tried = "" if search["proven_on_grid"] else "that Optuna tried "
    return [
        f"No design {tried}meets the limits with a probability of {study.search.reliability:g}.",
        "Some meet them as the duty stands; the best of those, shown here, reach a probability of "
        f"{unsure.reliability.max():.3g}. Lower search.reliability, narrow [sensitivity.inputs], "
        "or widen [space]. Leaving a formula's range, or an impossible pair, is a miss too.",
    ]


def roomier(freed: Sequence[str], names: Sequence[str], design: Mapping[Any, Any]) -> str:
    sizes = ", ".join(f"{name} = {design[name]:.5g}" for name in names)
    return (
        f"To keep the limits, widen {', '.join(freed)} in [space]: left to the defaults, the "
        f"smallest design has {sizes}."
    )


def _cannot_mesh(space: Space) -> str:
    axes, u = space.axes, max(space.ratio, 1 / space.ratio)
    if "beta" not in axes:
        return "No candidate is a pair that can be made. Change [space] to suit the causes above."
    ends = axes["z1"][[0, -1]] * (u + 1 - 2 * space.internal) * axes["mn"][[0, -1]] / 2
    low, high = ends / np.cos(np.radians(axes["beta"][[0, -1]]))
    return (
        "No candidate is a pair that can be cut and meshed, whatever the limits. Unshifted, these "
        f"teeth, modules and helix angles give centre distances from {low:.1f} to {high:.1f} mm; "
        "change [space] or [build] to suit the causes above."
    )
