"""The axes that a study leaves out, from pre-sizing: wide enough for every pairing."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from calc import catalogue, presize, standards
from calc.graph import Array, Sheet
from calc.limits import Limit
from studies.fields import axis_values
from studies.inputs import Inputs
from studies.schema import Study

_FEWEST_TEETH = 12
_HELICAL = {"min": 8, "max": 25, "step": 1}


def _pinion_diameters(
    study: Study, fixed: Inputs, materials: Inputs, limits: Mapping[str, Limit], u: float
) -> tuple[float, float, float]:
    """The least and greatest d1 worth trying, and the pitch line speed to expect."""
    values = {**fixed, **materials, "u": np.array(u)}
    sheet = Sheet(standards.model(study.standard, values), values)

    def allowed(safety: str, stress: str, life: str) -> Array:
        least = limits[safety].min if safety in limits else None
        weaker = np.minimum(*(sheet[f"{stress}{n}"] * sheet[f"{life}{n}"] for n in (1, 2)))
        return weaker / (max(least, 0.5) if isinstance(least, float) else 1.0)

    def d1(load_factors: float, b_over_d1: Array, z1: float) -> Array:
        torque = sheet["T1"] * sheet["K_A"] * load_factors
        flank = allowed("S_H", "sigma_Hlim", "Z_NT")
        root = 2 * allowed("S_F", "sigma_Flim", "Y_NT")
        return np.maximum(
            presize.d1_for_flank(torque, u, flank, sheet["Z_E"], b_over_d1),
            presize.d1_for_root(torque, z1, root, b_over_d1),
        )

    widest = sheet["b_over_d1_max"]
    least = 0.95 * d1(1.0, widest, _FEWEST_TEETH).min()
    greatest = max(d1(3.0, 0.7 * widest, 20).max(), 3 * least)
    # The scuffing number asks for tooth area, however light the load on it.
    greatest = max(greatest, 1.3 * presize.d1_for_scuffing(sheet["P"], u, 40, widest.min()))
    return float(least), float(greatest), float(sheet["v_expected"])


def _normalised(key: str, low: float, high: float, floor: float = 0) -> list[float]:
    """The sizes that cover a stretch. Fine ones join only below series 1."""
    sizes = catalogue.series(key, "series 1+2")
    sizes = [size for size in catalogue.series(key, "fine") if floor <= size < sizes[0]] + sizes
    first = max(0, int(np.searchsorted(sizes, low, "right")) - 1)
    last = max(int(np.searchsorted(sizes, high)), first + 4)
    return sizes[min(first, len(sizes) - 3) : last + 1]


def _widths(low: float, high: float) -> list[dict[str, float]]:
    """Round steps of one to five per cent."""
    spans = []
    for start, end, step in (
        (4, 20, 0.5), (20, 100, 1), (100, 200, 2), (200, 500, 5), (500, 1000, 10), (1000, 5000, 20),
    ):  # fmt: skip
        first, last = (
            max(start, math.floor(low / step) * step),
            min(end, math.ceil(high / step) * step),
        )
        if first <= last:
            spans.append({"min": first, "max": last, "step": step})
    return spans or [{"min": 4, "max": 10, "step": 0.5}]


def fill_axes(
    study: Study, fixed: Inputs, materials: Inputs, limits: Sequence[Limit]
) -> dict[str, Any]:
    """Every axis as a study file would state it. The defaults fit around those given."""
    axes = {
        k: v for k, v in study.space.given().items() if k not in ("materials", "double_helical")
    }
    by_name = {limit.name: limit for limit in limits}
    u = max(float(fixed["ratio"]), 1 / float(fixed["ratio"]))
    least, greatest, speed = _pinion_diameters(study, fixed, materials, by_name, u)

    def ends(key: str) -> Array:
        return axis_values(axes[key], key)[[0, -1]]

    teeth_given = "z1" in axes
    axes.setdefault(
        "z1", {"min": _FEWEST_TEETH, "max": 70 if u < 2 or speed > 10 else 50, "step": 1}
    )
    helical = {"min": 20, "max": 30, "step": 1} if study.space.double_helical else _HELICAL
    axes.setdefault("beta", helical if study.space.double_helical else [0, helical])
    axes.setdefault("alpha_n", 20.0)
    axes.setdefault("x1", {"min": -0.2, "max": 0.8, "step": 0.05})

    if "mn" in axes:
        small, large = ends("mn") * ends("z1") / np.cos(np.radians(ends("beta")))
        least = max(min(least, large / 1.5), small)
        greatest = min(max(greatest, small * 2), large)
        if teeth_given and large < 2 * small:
            least, greatest = small, large
    if axes.get("aw") == "free":
        shift = by_name.get("x_sum", Limit("", ""))
        low, high = (
            b if isinstance(b, int | float) else d for b, d in ((shift.min, -0.4), (shift.max, 1.2))
        )
        axes.setdefault("x_sum", {"min": max(low, -5), "max": min(high, 5), "step": 0.1})
    else:
        # The finest module and the narrowest face with tolerances set a least size.
        greatest = greatest if "mn" in axes else max(greatest, 16)
        axes.setdefault("aw", _normalised("aw", least * (1 + u) / 2, greatest * (1 + u) / 2))
        least, greatest = ends("aw") * 2 / (1 + u)
    fewest, most = ends("z1")
    axes.setdefault("mn", _normalised("mn", 1.4 * least / most, greatest / fewest, floor=0.5))

    shape = by_name.get("b_over_d1", Limit("", ""))
    usual = shape.max and not study.space.double_helical
    narrow = shape.min if isinstance(shape.min, int | float) else 0.1
    wide = shape.max if isinstance(shape.max, int | float) else 1.4 if usual else 2.6
    axes.setdefault("b", _widths(0.95 * narrow * least, 1.05 * wide * greatest))
    return axes
