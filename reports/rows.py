"""A table of rated pairs or sized duties, as a file, as JSON and in the terminal."""

import json
from pathlib import Path

import numpy as np

from reports import writing
from reports.cells import csv_of
from reports.terminal import MOST_ROWS, _plain, _table
from studies.rows.results import Results

_SHOWN = {
    "z1": "d", "z2": "d", "mn": "g", "mx": "g", "beta": ".4g", "aw": ".5g", "b": ".4g",
    "mass": ".2f", "S_H": ".2f", "S_F": ".2f",
}  # fmt: skip


def save(found: Results, folder: Path, name: str, force: bool) -> Path:
    # The byte-order mark makes Excel read the file as UTF-8.
    writing.write_folder(folder, {name: "\ufeff" + csv_of(found.frame)}, force)
    return folder / name


def json_text(found: Results) -> str:
    """null stands for NaN and infinity."""
    head = json.dumps({"format": 1, "partial": found.partial, "warnings": found.warnings})
    rows = found.frame.to_json(orient="records", double_precision=15)
    return f'{head[:-1]}, "rows": {rows}}}\n'


def print_summary(found: Results, path: Path, failing: str) -> None:
    """Of a long table, the rows that need attention come first."""
    frame = found.frame
    valid, passed = frame["valid"].to_numpy(), frame["passed"].to_numpy()
    listed = frame.iloc[np.sort(np.lexsort([passed, valid])[:MOST_ROWS])]
    names, figures = found.remarks[:1], [name for name in _SHOWN if name in frame]
    lines, reasons = [], []
    for row in listed.astype(object).where(listed.notna(), None).to_dict("records"):
        numbers = ("" if row[n] is None else format(row[n], _SHOWN[n]) for n in figures)
        verdict = "passes" if row["passed"] else "fails" if row["valid"] else "bad"
        lines.append([str(row["row"]), *(str(row[n])[:30] for n in names), *numbers, verdict])
        reasons += [f"Row {row['row']}: {row['reason']}"] * (not row["passed"])
    heads = [_plain(name)[:30] for name in names]
    print(_table(["row", *heads, *figures, ""], lines, [*heads, ""]), end="")
    for line in (*reasons, *(f"Warning: {text}" for text in found.warnings)):
        print(_plain(line))
    print(
        f"Rows: {len(frame):,}. Passed: {passed.sum():,}. {failing}: {(valid & ~passed).sum():,}. "
        f"Bad: {(~valid).sum():,}. With warnings: {(frame['warnings'] != '').sum():,}."
    )
    print(f"Table: {path}")
