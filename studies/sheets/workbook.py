"""The cells of an XLSX workbook. With defusedxml installed, openpyxl expands no entities."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np
import openpyxl
from openpyxl.cell.read_only import EMPTY_CELL
from openpyxl.utils import range_boundaries

from studies import sizes
from studies.errors import StudyError, shown
from studies.sheets import grid
from studies.sheets.grid import Grid, Row, Unusable
from studies.sheets.layout import Layout

_NOT_COMPUTED = Unusable(
    "=…", "is a formula with no stored value. Open the workbook, calculate it and save it"
)
_MERGED = re.compile(rb'mergeCell ref="([A-Z]+\d+:[A-Z]+\d+)"')
_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
# Excel's own.
_WIDEST = 16_384


def _check_archive(data: bytes, path: Path) -> bool:
    """Whether the workbook says that its stored values are yet to be computed."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        # zipfile gives no more of a part than its declared size.
        if sum(part.file_size for part in archive.infolist()) > sizes.UNPACKED_BYTES:
            raise StudyError(
                f"{path} unpacks to more than the {sizes.UNPACKED_BYTES:,} bytes that a workbook "
                "may have."
            )
        if "xl/workbook.xml" not in archive.namelist():
            raise StudyError(
                f"{path} is not an XLSX workbook; .ods, .xlsb and .zip files are not read. Save "
                "the table as XLSX or CSV."
            )
        with archive.open("xl/workbook.xml") as part:
            return bool(re.search(rb'fullCalcOnLoad="(1|true)"', part.read(10_000_000)))


def _cell(cell: Any, percent: dict[int, bool]) -> Any:
    value, kind = cell.value, cell.data_type
    if value is None:
        return ""
    if kind == "n":
        if cell._style_id not in percent:
            bare = re.sub(r'"[^"]*"|\\.', "", cell.number_format)
            percent[cell._style_id] = "%" in bare
        # As it is shown, or a header's (%) would divide it by 100 once more.
        return f"{value * 100:.14e}%" if percent[cell._style_id] else float(value)
    if kind == "e":
        return Unusable(str(value), "is an error of the spreadsheet")
    if kind == "d":
        text = str(value).removesuffix(" 00:00:00")
        return Unusable(text, "is a date. Format the cell as a number, and type it again")
    return str(value).lower() if kind == "b" else str(value)


def _scan(sheet: Any) -> tuple[bool, list[Any]]:
    """Whether a sheet has formulas, and its merged ranges. A read-only sheet tells neither."""
    formulas, merged, tail = False, dict[bytes, None](), b""
    with sheet._get_source() as source:
        while block := source.read(1 << 20):
            formulas = formulas or bool(_FORMULA.search(tail + block))
            merged |= dict.fromkeys(_MERGED.findall(tail + block))
            tail = block[-64:]
    return formulas, [range_boundaries(cells.decode()) for cells in merged]


def _all_rows(sheet: Any, path: Path) -> Iterator[tuple[int, Any]]:
    # Some programs declare a range that is smaller than the table.
    sheet.reset_dimensions()
    for line, cells in enumerate(sheet.iter_rows(), 1):
        if line > sizes.ROWS or len(cells) > _WIDEST:
            raise StudyError(f"{path} has cells beyond row {sizes.ROWS:,} or column {_WIDEST:,}.")
        yield line, cells


def _rows(sheet: Any, path: Path, formulas: Any = None, stale: bool = False) -> Iterator[Row]:
    """`formulas` is the same sheet, opened for its formulas in place of their values."""
    percent: dict[int, bool] = {}
    twins = _all_rows(formulas, path) if formulas else None
    for line, cells in _all_rows(sheet, path):
        row = ["" if cell is EMPTY_CELL else _cell(cell, percent) for cell in cells]
        for at, twin in enumerate(next(twins)[1] if twins else ()):
            # Programs that compute nothing store no value, or 0. An empty text is a value.
            lacking = cells[at].value is None and cells[at].data_type == "n"
            if twin.data_type == "f" and (lacking or (stale and cells[at].value == 0)):
                row[at] = _NOT_COMPUTED
        while row and row[-1] == "":
            row.pop()
        if grid.is_filled(row):
            yield line, row


def _fill_merged(found: Grid, merged: list[Any]) -> None:
    """A merged cell shows its value in each of its rows and columns, but stores it once."""
    for left, top, right, bottom in merged:
        first, last = np.searchsorted(found.lines, [top, bottom + 1])
        if first < last and found.lines[first] == top and left <= len(found.columns):
            value = found.columns[left - 1][first]
            for column in found.columns[left - 1 : min(right, len(found.heads))]:
                column[first:last] = value


def _read(data: bytes, path: Path, layout: Layout) -> Grid:
    def opened(values: bool) -> Any:
        return openpyxl.load_workbook(
            io.BytesIO(data), read_only=True, data_only=values, keep_links=False
        )

    stale, book = _check_archive(data, path), opened(True)
    counts = {
        sheet.title: grid.find_header(
            list(islice(_rows(sheet, path), sizes.HEADER_WITHIN)), layout
        )[0]
        for sheet in book.worksheets
        if sheet.sheet_state == "visible"
    }
    # One known word on a cover sheet is no header.
    least = min(max([1, *counts.values()]), 2)
    titles = [title for title, count in counts.items() if count >= least]
    if not titles:
        raise grid.no_header(path, layout)
    sheet = book[titles[0]]
    has_formulas, merged = _scan(sheet)
    rows = _rows(sheet, path, opened(False)[titles[0]] if has_formulas else None, stale)
    source = f"{path}, sheet {shown(titles[0])}" if len(counts) > 1 else str(path)
    found = grid.collect(source, "row", list(islice(rows, sizes.HEADER_WITHIN)), rows, layout)
    _fill_merged(found, merged)
    if titles[1:]:
        found.warnings.append(
            f"{path} has several sheets with a header. Only the first, {shown(titles[0])}, is "
            f"read; not {', '.join(map(shown, titles[1:]))}."
        )
    return found


def read(data: bytes, path: Path, layout: Layout) -> Grid:
    try:
        with warnings.catch_warnings():
            # About styles and extensions, which have no bearing on the values.
            warnings.filterwarnings("ignore", module="openpyxl")
            return _read(data, path, layout)
    except StudyError:
        raise
    except Exception as error:  # openpyxl passes on whatever its zip and XML readers raise.
        raise StudyError(
            f"{path} cannot be read as an XLSX workbook ({type(error).__name__}). It may be "
            "damaged; open it and save it again."
        ) from None
