"""A standard is a set of formulas; a model is one wired to the inputs at hand."""

from collections.abc import Iterable
from functools import lru_cache

from calc import (
    bending,
    build,
    dynamics,
    geometry,
    life,
    limits,
    load_distribution,
    loads,
    losses,
    merit,
    pitting,
    root_form,
    running_in,
    simplified,
    stiffness,
    tolerances,
)
from calc.graph import Formula, Formulas, Model


def _join(*parts: dict[str, Formula]) -> dict[str, Formula]:
    return {name: formula for part in parts for name, formula in part.items()}


_COMMON = _join(
    geometry.formulas, loads.formulas, build.formulas, tolerances.formulas,
    load_distribution.formulas, life.formulas, pitting.formulas, root_form.formulas,
    bending.formulas, losses.formulas, merit.formulas, limits.formulas,
)  # fmt: skip
_ISO = _join(
    _COMMON, stiffness.formulas, running_in.formulas, dynamics.formulas, load_distribution.iso,
    life.iso, pitting.iso, root_form.iso, bending.iso,
)  # fmt: skip

STANDARDS = {
    "iso6336:2019": _join(
        _ISO, tolerances.iso2013, running_in.iso2019, dynamics.iso2019, pitting.iso2019,
        root_form.iso2019, bending.iso2019,
    ),
    "iso6336:2006": _join(
        _ISO, tolerances.iso1995, running_in.iso2006, dynamics.iso2006, pitting.before2019,
        root_form.iso2006, bending.before2019,
    ),
    "simplified": _join(_COMMON, pitting.before2019, bending.before2019, simplified.formulas),
}  # fmt: skip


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
    return Model(formulas, inputs)
