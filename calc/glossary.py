"""The columns of a result, with their symbols, units and meanings."""

from dataclasses import dataclass
from functools import cache

from calc import standards
from calc.tables import text


@dataclass(frozen=True)
class Column:
    name: str
    symbol: str
    unit: str
    meaning: str
    group: str
    gear: int | None
    maximise: bool


# Only a robust search gives it, so it can be no limit or objective.
RELIABILITY = Column(
    "reliability", "", "", "share of the samples that meet every limit", "Result", None, True
)


@cache
def glossary() -> dict[str, Column]:
    return _read("columns.txt")


@cache
def gearbox_glossary() -> dict[str, Column]:
    return _read("gearbox_columns.txt")


def _read(file: str) -> dict[str, Column]:
    found, group = {}, ""
    for line in text(file).splitlines():
        if line.startswith("["):
            group = line.strip("[]")
        elif line and not line.startswith(";"):
            pattern, symbol, unit, meaning = (cell.strip() for cell in line.split("|"))
            for gear in (1, 2) if "#" in pattern else (None,):
                name = pattern.lstrip("+").replace("#", str(gear))
                found[name] = Column(name, symbol, unit, meaning, group, gear, pattern[0] == "+")
    return found


@cache
def columns(standard: str) -> list[str]:
    """The columns of a standard: its results, all that they follow from, and the description."""
    model = standards.model(standard, ["aw", "x1", "b", "mn", "torque_nm", "ratio"])
    described = ("Design", "Result", "Duty", "Geometry", "Materials")
    results = [name for name, column in glossary().items() if column.group in described]
    used = model.needs([*results, "shaft_room"])
    return [name for name in glossary() if name in used]
