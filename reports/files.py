"""A result's files."""

import json
from pathlib import Path
from typing import Any

import pandas as pd

from reports import extras, writing
from reports.cells import csv_of
from reports.record import record
from studies.outcome import Outcome

REPORT, TABLE, RECORD = "report.html", "designs.csv", "result.json"


def _pair_table(table: pd.DataFrame) -> pd.DataFrame:
    table["materials"] = table["material1"].astype(str) + " / " + table["material2"].astype(str)
    return table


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
    return csv_of(table)


def json_text(outcome: Outcome[Any]) -> str:
    return json.dumps(record(outcome), indent=1, allow_nan=False) + "\n"


def check_folder(folder: Path, force: bool = False) -> None:
    writing.check_folder(folder, (REPORT, TABLE, RECORD), force)


def save(outcome: Outcome[Any], folder: Path, force: bool = False) -> Path:
    from reports.page import page  # Plotly is slow to import.

    # The tables are first: a spreadsheet that holds one open stops the run before the rest change.
    texts = {TABLE: csv_text(outcome)}
    texts |= {f"{name}.csv": csv_of(table) for name, table in extras.tables(outcome).items()}
    texts |= {RECORD: json_text(outcome), REPORT: page(outcome)}
    writing.write_folder(folder, texts, force, whole=True)
    return folder / REPORT
