"""Reads a table from a CSV file, as people and spreadsheets save them."""

import csv
import io
import re
from collections.abc import Mapping, Sequence
from itertools import product
from pathlib import Path
from typing import Any

from studies import encodings
from studies.domains import Domain
from studies.errors import StudyError, choices, shown

LARGEST_FILE = 20_000_000
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?", re.IGNORECASE | re.ASCII)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")

# Columns that are for the reader alone.
_REMARKS = ("#", "bin", "no", "nr", "name", "note", "remark", "comment", "description", "gauge")

# A line's number, and its cells.
Row = tuple[int, list[str]]


def _plain(text: str) -> str:
    return re.sub(r"[\s_·*.-]", "", text.casefold())


def _column(head: str, known: Mapping[str, Domain]) -> tuple[str | None, str]:
    """The key that a header names, and the unit in its brackets. "Torque (kNm)" is torque_nm."""
    parts = re.fullmatch(r"(.*?)\s*[(\[](.*)[)\]]", head)
    readings = [(parts[1], parts[2])] if parts else [(head, ""), head.rpartition(" ")[::2]]
    # Keys may differ in case alone, as a bearing's d and D do.
    for name, unit in (reading for reading in readings if reading[0] in known):
        return name, unit
    for (name, unit), (key, allowed) in product(readings, known.items()):
        stem = key.rpartition("_")[0] if allowed.unit else key
        if _plain(name) in (_plain(key), _plain(stem) or _plain(key)):
            return key, unit
    return None, ""


def _rows(text: str, path: Path, known: Mapping[str, Domain]) -> tuple[list[Row], str]:
    """From the header on, and the separator: the one that finds the most known names in a line."""
    best: tuple[int, list[Row], str] = 0, [], ""
    for separator in ";\t,":
        reader = csv.reader(io.StringIO(text), delimiter=separator)
        try:
            rows = [(reader.line_num, [cell.strip() for cell in row]) for row in reader]
        except csv.Error as error:
            raise StudyError(f"{path}, line {reader.line_num}: {error}.") from None
        rows = [(line, cells) for line, cells in rows if any(cells)]
        for place, (_, cells) in enumerate(rows[:20]):
            count = sum(_column(cell, known)[0] is not None for cell in cells)
            best = (count, rows[place:], separator) if count > best[0] else best
    if not best[0]:
        raise StudyError(f"{path} has no header line that names its columns. {choices('', known)}")
    return best[1], best[2]


def _decimal_mark(rows: Sequence[Row], path: Path, separator: str) -> str:
    """1,500 and 1.500 say nothing by themselves: the other cells or the separator must decide."""
    cells = [(line, cell) for line, row in rows for cell in row]
    clear = [cell for _, cell in cells if not _GROUPED.fullmatch(cell)]
    marks = [mark for mark in ".," if any(mark in cell for cell in clear)]
    usual = marks[0] if len(marks) == 1 else "." if separator == "," else ""
    for line, cell in cells:
        if _GROUPED.fullmatch(cell) and cell[-4] != usual:
            raise StudyError(
                f"{path}, line {line}: {shown(cell)} may have decimals or a thousands separator. "
                f"Write it as {cell[:-4]}{cell[-3:]} or as {cell}0."
            )
    return usual or "."


def _number(cell: str, mark: str, unit: str, allowed: Domain) -> float:
    text = re.sub(r"(?<=\d)[ \u00a0\u202f](?=\d{3}\b)", "", cell).replace("\u2212", "-")
    other = "," if mark == "." else "."
    if not allowed.unit and text.endswith("%"):
        text, unit = text[:-1].rstrip(), "%"
    if other in text or not _NUMBER.fullmatch(text.replace(",", ".")):
        raise ValueError(f'must be {allowed}, with "{mark}" before its decimals.')
    value = allowed.converted(float(text.replace(",", ".")), unit)
    if value is None:
        raise ValueError(f"has the unknown unit {shown(unit)}. It must be {allowed}.")
    return allowed.check(value)


def _header(
    place: str, heads: Sequence[str], known: Mapping[str, Domain], texts: Sequence[str]
) -> tuple[dict[int, tuple[str, str]], dict[int, str]]:
    """By their places, the key and unit of each column of numbers, and the key of each text."""
    numbers, words = dict[int, tuple[str, str]](), dict[int, str]()
    for at, head in ((at, head) for at, head in enumerate(heads) if head):
        key, unit = _column(head, known)
        if _plain(head) in texts and _plain(head) not in words.values():
            words[at] = _plain(head)
        elif _plain(head).removesuffix("s") in _REMARKS and _plain(head) not in texts:
            words[at] = ""
        elif key is None or key in (name for name, _ in numbers.values()):
            cause = "is there twice" if key or _plain(head) in texts else "is not known"
            raise StudyError(
                f"{place}: the column {shown(head)} {cause}. {choices(head, [*texts, *known])}"
            )
        else:
            numbers[at] = key, unit
    return numbers, words


def read_rows(
    path: Path, known: Mapping[str, Domain], texts: Sequence[str] = (), gaps: bool = False
) -> list[tuple[int, dict[str, Any]]]:
    """Each row with its line's number. A column that is not known is an error, not skipped.

    With `gaps`, an empty cell is left out of its row.
    """
    # The choice of a code page cannot change a number, but it would change a text.
    data = encodings.read_bytes(path, "table", LARGEST_FILE)
    text = encodings.decode(data, path, None if texts else "cp1252")
    ((line, heads), *rows), separator = _rows(text, path, known)
    numbers, words = _header(f"{path}, line {line}", heads, known, texts)
    if not rows:
        raise StudyError(f"{path} has no rows below its header.")
    figures = [(n, [c for at, c in enumerate(cells) if at not in words]) for n, cells in rows]
    mark, found = _decimal_mark(figures, path, separator), []
    for line, cells in rows:
        filled = {at: cell for at, cell in enumerate(cells) if cell}
        for at in filled.keys() - numbers.keys() - words.keys():
            raise StudyError(f"{path}, line {line}: {shown(cells[at])} stands under no header.")
        row: dict[str, Any] = {
            key: " ".join(filled[at].split()) for at, key in words.items() if key and at in filled
        }
        for at, (key, unit) in numbers.items():
            try:
                if (cell := filled.get(at, "")) or not gaps:
                    row[key] = _number(cell, mark, unit, known[key])
            except ValueError as error:
                raise StudyError(
                    f"{path}, line {line}: {heads[at]} = {shown(cell)} {error}"
                ) from None
        found.append((line, row))
    return found


def read_columns(path: Path, known: Mapping[str, Domain]) -> dict[str, list[float]]:
    rows = [row for _, row in read_rows(path, known)]
    return {key: [row[key] for row in rows] for key in rows[0]}
