"""Checks of single values in a study. Each raises ValueError with what is allowed."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Annotated, Any

import numpy as np
from pydantic import PlainSerializer, PlainValidator, ValidationInfo

from calc import catalogue, materials, tables
from explorer.space import Span
from studies.domains import DOMAINS, Domain, domain
from studies.errors import choices, shown
from studies.sizes import AXIS_VALUES, PAIRINGS

RACKS = list(tables.table("racks"))
# The step of a range that states none.
STEPS = {
    "z1": 1,
    "starts": 1,
    "beta": 1,
    "alpha_n": 2.5,
    "x1": 0.05,
    "x2": 0.1,
    "x_sum": 0.1,
    "b": 1,
}
MATERIAL_TEXTS = ("name", "class", "variety", "quality")
MATERIAL_NUMBERS = (
    "sigma_Hlim", "sigma_Flim", *materials.HARDNESSES, "yield_strength", "E", "poisson", "density",
    "cost_per_kg",
)  # fmt: skip


@dataclass(frozen=True)
class Checked(PlainValidator):
    # For the manual: the domain or the words that are allowed, or else the check itself.
    accepts: Any = field(default=None, compare=False)


def checked(check: Callable[[Any, str], Any], accepts: Any = None) -> Any:
    """Metadata for a field that is checked by a function of its value and its key.

    The context of a validation names keys that are checked as others.
    """

    def validate(value: object, info: ValidationInfo) -> Any:
        key = info.field_name or ""
        return check(value, (info.context or {}).get(key, key))

    return Checked(validate, accepts=accepts or check)


def items(value: object) -> list[Any] | None:
    if isinstance(value, np.ndarray):
        return value.tolist() if value.ndim else None
    return list(value) if isinstance(value, list | tuple | range) else None


def within(part: str, value: object, check: Callable[[Any], Any], link: str = "") -> Any:
    """Check a part of a value, and name that part in the message."""
    try:
        return check(value)
    except ValueError as error:
        raise ValueError(f"{part} {shown(value)}{link} {error}") from None


def number(value: object, key: str) -> float:
    if key == "z1" and isinstance(value, int) and value < 0:
        raise ValueError(f"must be {domain(key)}. An internal wheel is gear 2, with a negative z2.")
    return domain(key).check(value)


def per_gear(value: object, key: str, check: Callable[[Any, str], Any] = number) -> Any:
    pair = items(value)
    if pair is None:
        return check(value, key)
    if len(pair) != 2:
        raise ValueError("must be one value, or two as [pinion, wheel].")
    return [within("has a value", item, lambda item: check(item, key)) for item in pair]


def flag(value: object, key: str) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise ValueError("must be true or false, with no quotes.")
    return bool(value)


def text(value: object, key: str) -> str:
    if not isinstance(value, str):
        raise ValueError("must be text, in quotes.")
    return value


def one_of(value: object, options: Iterable[str]) -> str:
    known = {catalogue.plain(option): option for option in options}
    name = catalogue.plain(str(value))
    if isinstance(value, str) and name in known:
        return known[name]
    raise ValueError(f"is not known. {choices(name, known.values())}")


def choice(options: Iterable[str]) -> Any:
    return checked(lambda value, key: one_of(value, options), options)


def known_keys(table: Mapping[Any, Any], allowed: Iterable[str]) -> None:
    for key in table:
        if key not in allowed:
            raise ValueError(f"has the unknown key {shown(key)}. {choices(str(key), allowed)}")


def material(value: object) -> str | dict[str, Any]:
    if isinstance(value, str):
        if catalogue.plain(value) not in catalogue.material_names():
            where = "`gearwright materials` lists the names."
            raise ValueError(
                f"is not in the catalogue. {choices(value, catalogue.materials(), where)}"
            )
        return value
    if not isinstance(value, Mapping):
        raise ValueError(
            "must be a catalogue name, or a table with class, sigma_Hlim and sigma_Flim."
        )
    known_keys(value, (*MATERIAL_TEXTS, *MATERIAL_NUMBERS))
    classes = materials.class_names()
    if "class" not in value:
        raise ValueError(f"needs a class. {choices('', classes)}")
    table = {"class": within("has a class", value["class"], lambda v: one_of(v, classes))}
    checks: dict[str, Callable[[Any], Any]] = {
        "name": lambda v: text(v, "name"),
        "variety": lambda v: one_of(v, materials.varieties(table["class"])),
        "quality": lambda v: one_of(v, materials.QUALITIES),
        **{key: DOMAINS[key].check for key in MATERIAL_NUMBERS},
    }
    table |= {k: within(f"has {k} =", value[k], check) for k, check in checks.items() if k in value}
    if sum(key in table for key in materials.HARDNESSES) > 1:
        raise ValueError(f"must give only one of {', '.join(materials.HARDNESSES)}.")
    if materials.follows_hardness(table):
        _check_for_iso_limits(table)
    return table


def _check_for_iso_limits(table: Mapping[str, Any]) -> None:
    if "quality" not in table or table["class"] == "laminate":
        raise ValueError(
            "needs sigma_Hlim and sigma_Flim, or a quality (ML, MQ or ME) and a hardness."
        )
    scale, least, greatest = materials.hardness_range(table, table["quality"])
    hardness = materials.hardness(table, scale)
    limits = [materials.iso_limit(table, limit, table["quality"]) for limit in materials.LIMITS]
    if np.isnan(limits).any() or hardness < least or hardness > greatest:
        raise ValueError(
            f"needs a hardness_{scale} from {least:g} to {greatest:g}, for which ISO 6336-5 gives "
            f"the limits of class {table['class']} at quality {table['quality']}."
        )


def material_pair(value: object, key: str = "") -> list[Any]:
    pair = items(value)
    pair = [value, value] if pair is None else pair
    if len(pair) != 2:
        raise ValueError("must be one material, or two as [pinion, wheel].")
    return [within("has a material", item, material) for item in pair]


def material_pairs(value: object, key: str) -> list[list[Any]]:
    pairs = items(value)
    if pairs is None:
        return [material_pair(value)]
    if not 0 < len(pairs) <= PAIRINGS or any(items(pair) is None for pair in pairs):
        raise ValueError(
            f"must be a list of 1 to {PAIRINGS} [pinion, wheel] pairs, such as "
            '[["41Cr4 induction", "C45 induction"]].'
        )
    return [material_pair(pair) for pair in pairs]


def stepped_range(value: Mapping[str, Any], allowed: Domain) -> dict[str, float]:
    known_keys(value, ("min", "max", "step"))
    if "min" not in value or "max" not in value:
        raise ValueError("must give both min and max.")
    ends = {end: within(f"has {end} =", value[end], allowed.check) for end in ("min", "max")}
    if ends["min"] > ends["max"]:
        raise ValueError("must have a min that is not above its max.")
    if "step" not in value:
        return ends
    steps = Domain(1, 1e6, whole=True) if allowed.whole else Domain(1e-6, 1e6)
    return ends | {"step": within("has step =", value["step"], steps.check)}


def axis(value: object, key: str) -> Any:
    """A number, a range, a series, or a list of those."""
    if key == "aw" and isinstance(value, str) and catalogue.plain(value) == "free":
        return "free"

    def part(item: object) -> Any:
        if isinstance(item, Mapping):
            found = stepped_range(item, domain(key))
            return found | ({"step": STEPS[key]} if key in STEPS and "step" not in found else {})
        if isinstance(item, str) and key in ("mn", "mx", "aw") and not item.strip()[:1].isdigit():
            return one_of(
                item, catalogue.series_names(key) + ["free"] * (item is value and key == "aw")
            )
        return domain(key).check(item)

    many = items(value)
    parts = part(value) if many is None else [within("has a part", item, part) for item in many]
    count = sum(span.count for span in axis_spans(parts)) + len(many or [])
    if count > AXIS_VALUES or parts == []:
        raise ValueError(f"must give from 1 to {AXIS_VALUES} values.")
    if not len(axis_values(parts, key)):
        raise ValueError("holds no normalised size. Widen it, or give it a step.")
    return parts


def rack_axis(value: object, key: str) -> list[str]:
    names = items(value) or [value]
    return list(dict.fromkeys(within("has", name, lambda v: one_of(v, RACKS)) for name in names))


def axis_spans(parts: Any) -> list[Span]:
    parts = parts if isinstance(parts, list) else [parts]
    return [Span(**part) for part in parts if isinstance(part, dict) and "step" in part]


def axis_values(parts: Any, key: str) -> np.ndarray[Any, Any]:
    """For a module and aw, a range without a step holds the normalised sizes."""
    if key == "rack":
        return np.unique([float(RACKS.index(name)) for name in parts])
    values = [span.values() for span in axis_spans(parts)]
    for part in parts if isinstance(parts, list) else [parts]:
        if isinstance(part, str):
            values.append(np.array(catalogue.series(key, part)))
        elif not isinstance(part, dict):
            values.append(np.array([part]))
        elif "step" not in part:
            sizes = np.array(catalogue.series(key, "fine") + catalogue.series(key, "series 1+2"))
            values.append(sizes[(sizes >= part["min"]) & (sizes <= part["max"])])
    return np.unique(np.concatenate([[], *values]))


_AS_IT_IS = PlainSerializer(lambda value: value)
Number = Annotated[float, checked(number), _AS_IT_IS]
PerGear = Annotated[float | list[float], checked(per_gear), _AS_IT_IS]
Flag = Annotated[bool, checked(flag)]
PerGearFlag = Annotated[Any, checked(lambda value, key: per_gear(value, key, flag), flag)]
Text = Annotated[str, checked(text)]
Axis = Annotated[Any, checked(axis)]
