"""The limits and objectives that a study is judged by."""

from collections.abc import Mapping
from typing import Any

from calc.glossary import columns
from calc.graph import Sheet
from calc.limits import Limit
from studies import fields
from studies.domains import ANY
from studies.errors import StudyError, shown
from studies.inputs import no_such_column
from studies.schema import Study

Bounds = dict[str, Any]

SAFETY: dict[str, Bounds] = {"S_H": {"min": 1.1}, "S_F": {"min": 1.4}, "scuffing": {"min": 1.0}}
PROPORTIONS: dict[str, Bounds] = {
    "ratio_error_pct": {"max": 2.5},
    "common_factor": {"max": 1},
    "x_sum": {"min": -0.4, "max": 1.2},
    "tip_thickness": {"min": 0.4},
    "eps_alpha": {"min": 1.2},
    "b_over_d1": {"min": 0.4, "max": "b_over_d1_max"},
    "b_over_mn": {"max": 25},
}
_DOUBLE_HELICAL: dict[str, Bounds] = {
    "b_over_d1": {"min": 0.8, "max": "b_over_d1_max"},
    "b_over_mn": {"max": 50},
}
OBJECTIVES = ["mass", "aw", "imbalance"]
_ALWAYS = ("undercut", "root_interference", "shaft_room", "resonance", "range")


def _bound(value: object, study: Study) -> Any:
    if value == "baseline" and study.baseline is None:
        raise ValueError("needs a [baseline] table.")
    if value is False or (
        isinstance(value, str) and value in ("baseline", *columns(study.standard))
    ):
        return value
    try:
        return ANY.check(value)
    except ValueError:
        raise ValueError('must be a number, "baseline", another column, or false.') from None


def _stated(name: str, value: object, study: Study) -> Bounds:
    if name.startswith(_ALWAYS) and (value is False or name not in columns(study.standard)):
        raise ValueError("cannot be changed: a search always keeps to that limit.")
    if name not in columns(study.standard):
        raise ValueError(no_such_column(name, study.standard))
    if value is False:
        return {"min": False, "max": False}
    if not isinstance(value, Mapping) or not value:
        raise ValueError("must be a table such as { min = 1.2 } or { max = 200 }, or false.")
    fields.known_keys(value, ("min", "max"))
    return {
        end: fields.within(f"has {end} =", bound, lambda bound: _bound(bound, study))
        for end, bound in value.items()
    }


def bounds(study: Study) -> dict[str, Bounds]:
    """The default limits with the stated ones laid over them, end by end."""
    proportions = PROPORTIONS | (_DOUBLE_HELICAL if study.space.double_helical else {})
    merged = (proportions if study.kind != "rate" else {}) | SAFETY
    for name, value in study.limits.items():
        try:
            ends = merged[name] = merged.get(name, {}) | _stated(name, value, study)
            low, high = (ends.get(end) for end in ("min", "max"))
            if all(type(end) in (int, float) for end in (low, high)) and low > high:  # type: ignore[operator]
                raise ValueError(
                    f"leaves nothing: with the defaults, min is {low:g} and max is {high:g}. "
                    "Give both ends, or false for one."
                )
        except ValueError as error:
            raise StudyError(f"limits.{name} = {shown(value)} {error}") from None
    return merged


def limits(study: Study, baseline: Sheet | None) -> list[Limit]:
    def resolved(name: str, bound: Any) -> float | str | None:
        if bound == "baseline" and baseline is not None:
            return float(baseline[name])
        return None if bound is False else bound

    found = [
        Limit(name, name, resolved(name, ends.get("min")), resolved(name, ends.get("max")))
        for name, ends in bounds(study).items()
    ]
    return [limit for limit in found if (limit.min, limit.max) != (None, None)]


def objectives(study: Study) -> list[str]:
    for name in study.search.objectives or []:
        if name not in columns(study.standard):
            raise StudyError(
                f"search.objectives has {shown(name)}, which {no_such_column(name, study.standard)}"
            )
    return study.search.objectives or OBJECTIVES
