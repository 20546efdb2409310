"""A standard is a set of formulas; a model is one wired to the inputs at hand."""

from collections.abc import Iterable
from functools import lru_cache

from calc import (
    bending,
    build,
    din,
    dynamics,
    flash,
    geometry,
    internal,
    life,
    limits,
    load_distribution,
    loads,
    losses,
    merit,
    oils,
    peak,
    pitting,
    reserve,
    ring_root,
    root_form,
    running_in,
    scuffing,
    shop,
    simplified,
    spectrum,
    stiffness,
    tolerances,
    tooth_limits,
)  # fmt: skip
from calc.graph import Formula, Formulas, Model


def _join(*parts: dict[str, Formula]) -> dict[str, Formula]:
    return {name: formula for part in parts for name, formula in part.items()}


_COMMON = _join(
    geometry.formulas, loads.formulas, build.formulas, tolerances.formulas,
    load_distribution.formulas, life.formulas, pitting.formulas, root_form.formulas,
    bending.formulas, losses.formulas, merit.formulas, limits.formulas, tooth_limits.formulas,
    oils.formulas, scuffing.formulas, shop.formulas, spectrum.formulas, reserve.formulas,
)  # fmt: skip
_ISO = _join(
    _COMMON, stiffness.formulas, running_in.formulas, dynamics.formulas, load_distribution.iso,
    load_distribution.with_din, life.iso, pitting.iso, root_form.iso, bending.iso, scuffing.iso,
    flash.formulas,
)  # fmt: skip
_TIP_LOAD = _join(
    _COMMON, pitting.before2019, bending.before2019, simplified.with_din, scuffing.before_iso
)

STANDARDS = {
    "iso6336:2019": _join(
        _ISO, tolerances.iso2013, running_in.iso2019, dynamics.iso2019, pitting.iso2019,
        root_form.iso2019, bending.iso2019,
    ),
    "iso6336:2006": _join(
        _ISO, tolerances.iso1995, running_in.iso2006, dynamics.iso2006, pitting.before2019,
        root_form.iso2006, bending.before2019,
    ),
    "din3990": _join(
        _TIP_LOAD, running_in.formulas, load_distribution.with_din, life.iso, din.formulas
    ),
    "simplified": _join(_TIP_LOAD, simplified.formulas),
}  # fmt: skip
_RINGS = {
    "iso6336:2019": _join(internal.iso, ring_root.iso2019),
    "iso6336:2006": _join(internal.iso, ring_root.iso2006),
}
# An input of one of these names brings in more formulas.
FEATURES = ("internal", "spectrum", "peak_factor")


def _shift_formulas(given: frozenset[str]) -> list[Formulas]:
    if "aw" in given:
        split = geometry.x1_as_rest if "x2" in given else geometry.x1_for_equal_sliding
        return [geometry.from_aw, split]
    return [geometry.from_shifts, geometry.from_x_sum]


def model(standard: str, inputs: Iterable[str]) -> Model:
    """The inputs hold `aw`, or both shifts, or `x_sum` and `x1`."""
    return _model(standard, frozenset(inputs))


@lru_cache(maxsize=128)
def _model(standard: str, inputs: frozenset[str]) -> Model:
    formulas = _join(STANDARDS[standard], *_shift_formulas(inputs))
    if "ratio" not in inputs:
        formulas |= loads.without_ratio
    if "internal" in inputs:
        ring = _RINGS.get(standard, ring_root.tip_load)
        formulas = _join(formulas, internal.formulas, ring_root.formulas, ring)
        formulas = {name: f for name, f in formulas.items() if name not in internal.DROPPED}
    if "spectrum" in inputs:
        formulas |= spectrum.with_spectrum
    if inputs & {"peak_factor", "peak_torque_nm"}:
        formulas |= peak.formulas
    return Model(formulas, inputs)
