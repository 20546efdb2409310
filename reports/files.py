"""Writes a result's files, so that a failed or interrupted run leaves earlier ones whole."""

import json
import os
from contextlib import suppress
from pathlib import Path
from typing import Any

import pandas as pd

from reports import extras
from reports.record import record
from studies.errors import StudyError
from studies.outcome import Outcome

REPORT, TABLE, RECORD = "report.html", "designs.csv", "result.json"


def as_text(cell: str) -> str:
    """A spreadsheet runs a cell that starts like a formula, unless an apostrophe comes first."""
    return f"'{cell}" if cell.lstrip().startswith(("=", "+", "-", "@")) else cell


def _pair_table(table: pd.DataFrame) -> pd.DataFrame:
    table["materials"] = table["material1"].astype(str) + " / " + table["material2"].astype(str)
    return table


def _csv(table: pd.DataFrame) -> str:
    texts = {
        str(name): column.map(lambda cell: as_text(cell) if isinstance(cell, str) else cell)
        for name, column in table.select_dtypes(exclude=["number", "bool"]).items()
    }
    return table.assign(**texts).to_csv(index=False, lineterminator="\r\n")


def csv_text(outcome: Outcome[Any]) -> str:
    """A gearbox is one row, with its stages' columns as stage1_z1 and so on."""
    table = outcome.designs.frame()
    if "stages" in table:
        parts = [table.drop(columns=["split", "shafts", "stages"])]
        for k in range(max(table["stage_count"], default=0)):
            stages = {row: box[k] for row, box in table["stages"].items() if k < len(box)}
            stage = pd.DataFrame(list(stages.values()), index=list(stages))
            parts.append(_pair_table(stage).add_prefix(f"stage{k + 1}_"))
        table = pd.concat(parts, axis=1)
    else:
        table = _pair_table(table)
    return _csv(table)


def json_text(outcome: Outcome[Any]) -> str:
    return json.dumps(record(outcome), indent=1, allow_nan=False) + "\n"


def check_folder(folder: Path) -> None:
    """Refuse, before any work, a folder that the results cannot go to."""
    try:
        existing = next(path for path in (folder, *folder.absolute().parents) if path.exists())
        in_the_way = [name for name in (REPORT, TABLE, RECORD) if (folder / name).is_dir()]
    except OSError as error:
        raise _cannot_write(folder, error.strerror) from None
    if not existing.is_dir():
        raise _cannot_write(folder, f"{existing} is a file")
    if in_the_way:
        raise _cannot_write(folder, f"{in_the_way[0]} there is a folder")
    if not os.access(existing, os.W_OK):
        raise _cannot_write(folder, f"{existing} is read-only")


def _cannot_write(folder: Path, cause: str | None) -> StudyError:
    return StudyError(f"Cannot write the results to {folder}: {cause}. Choose another folder.")


def save(outcome: Outcome[Any], folder: Path) -> Path:
    from reports.page import page  # Plotly is slow to import.

    check_folder(folder)
    # The tables are first: a spreadsheet that holds one open stops the run before the rest change.
    texts = {TABLE: csv_text(outcome)}
    texts |= {f"{name}.csv": _csv(table) for name, table in extras.tables(outcome).items()}
    texts |= {RECORD: json_text(outcome), REPORT: page(outcome)}
    drafts = {name: folder / f".{name}.{os.getpid()}.part" for name in texts}
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for name, text in texts.items():
            drafts[name].write_bytes(text.encode("utf-8", "replace"))
        for name, draft in drafts.items():
            draft.replace(folder / name)
    except OSError as error:
        raise _cannot_write(folder, error.strerror) from None
    finally:
        for draft in drafts.values():
            with suppress(OSError):
                draft.unlink()
    return folder / REPORT
