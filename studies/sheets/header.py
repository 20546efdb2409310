"""What each column of a table is: a key with its unit, or a remark."""

import re
from dataclasses import dataclass

from studies import imperial, names, units
from studies.errors import StudyError, shown
from studies.sheets.grid import Grid, text_of
from studies.sheets.layout import Layout, Reading

# Columns that are plainly for the reader alone.
_REMARKS = re.compile(
    r"#.*|(note|remark|comment)s?(\b|_).*|(id|bin|no|nr|lp|name|title|label|tag|item|description"
    r"|gauge|drawing|part|part[ _](no|number))s?\.?",
    re.IGNORECASE,
)
_AS_REMARK = "To keep it as a remark, start its name with #."


@dataclass(frozen=True)
class Column:
    """A remark has no key. `factor` takes the column's numbers to the key's unit."""

    head: str
    key: str = ""
    factor: float = 1.0


def take_unit_row(grid: Grid, layout: Layout) -> None:
    """Join a row of units to the header above it."""
    cells = [text_of(column[0]).strip("()[] ") for column in grid.columns]
    under = {
        at: found
        for at, head in enumerate(grid.heads)
        if (found := layout.readings(head)) and found[0].key in layout.numbers and cells[at]
    }
    known = [
        any(layout.factor(read.key, cells[at]) for read in found) for at, found in under.items()
    ]
    if not any(known) or any(re.fullmatch(r"[+-]?[\d.,]+", cells[at]) for at in under):
        return
    for at, (read, *_) in under.items():
        stated = layout.factor(read.key, read.unit), layout.factor(read.key, cells[at])
        if units.plain(read.unit) and units.plain(cells[at]) and stated[0] != stated[1]:
            raise StudyError(
                f"{grid.place(grid.lines[0])}: the column {shown(grid.heads[at])} has a second "
                f"unit, {shown(cells[at])}. Give one."
            )
        if not units.plain(read.unit):
            grid.heads[at] = f"{read.name} ({cells[at]})"
    grid.lines, grid.widths = grid.lines[1:], grid.widths[1:]
    grid.columns = [column[1:] for column in grid.columns]


def _known(head: str, found: list[Reading], layout: Layout, doubts: list[str]) -> Column:
    if len(found) > 1:
        raise ValueError(f"may be {' or '.join(read.key for read in found)}. Name it so.")
    key, name, unit = found[0].key, found[0].name, found[0].unit
    factor, ours = layout.factor(key, unit), getattr(layout.numbers.get(key), "unit", "")
    if factor is None:
        allowed = f"Give {key} in {ours}." if ours else f"{key} has none."
        raise ValueError(f"has the unknown unit {shown(unit)}. {allowed} {_AS_REMARK}")
    if key in imperial.MODULES and factor == units.INCH:
        raise ValueError(f"is in inches. {imperial.NO_INCH_MODULE}")
    as_key, has_ending = names.plain(name) == names.plain(key), layout.stem(key) != key
    if as_key and has_ending and factor != 1:
        raise ValueError(f"names two units. Write {layout.stem(key)} ({unit}).")
    unit_open = has_ending and not units.plain(unit) and layout.factor(key, name) != 1
    if not as_key and (unit_open or (len(name) == 1 and not unit)):
        doubts.append(f"{shown(head)} as {key}")
    return Column(head, key, factor)


def _check_unknown(head: str, layout: Layout) -> None:
    if names.plain(head) in layout.refused:
        raise ValueError(f"{layout.refused[names.plain(head)]} {_AS_REMARK}")
    if re.match(r"\w{0,3}[?\ufffd]", head):
        raise ValueError(
            f"has lost a letter, such as β, to the file's code page. Spell it out. {_AS_REMARK}"
        )
    if not layout.is_result(head) and (close := layout.near(head)):
        raise ValueError(f"is not known. Did you mean {shown(close)}? {_AS_REMARK}")


def columns(grid: Grid, layout: Layout) -> dict[int, Column]:
    """By their places, the columns that have a head. The grid gets the warnings about them."""
    found: dict[int, Column] = {}
    doubts, unknown, place = list[str](), list[str](), grid.place(grid.header_line)
    for at, head in ((at, head) for at, head in enumerate(grid.heads) if head):
        try:
            if readings := layout.readings(head):
                column = _known(head, readings, layout, doubts)
                for twin in (other for other in found.values() if other.key == column.key):
                    # Power in kW for some rows and in hp for others is two columns of one key.
                    if twin.factor == column.factor:
                        raise ValueError(f"is there twice: {shown(twin.head)} is {twin.key} too.")
                found[at] = column
                continue
            if not _REMARKS.fullmatch(head):
                _check_unknown(head, layout)
                unknown.append(shown(head))
            found[at] = Column(head)
        except ValueError as error:
            raise StudyError(f"{place}: the column {shown(head)} {error}") from None
    if doubts:
        grid.warnings.append(f"{place}: taking {', '.join(doubts)}.")
    if unknown:
        grid.warnings.append(
            f"{place}: these columns are not known as inputs, so they are remarks and change no "
            f"result: {', '.join(unknown)}."
        )
    return found
