"""What the command line shows."""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import pandas as pd
from rich import box, progress
from rich.console import Console
from rich.table import Table

from calc import catalogue, materials
from explorer.exact import Progress
from reports.view import View
from reports.views import view_of
from studies.outcome import Outcome

MOST_ROWS = 10


@contextmanager
def progress_bar() -> Iterator[Progress]:
    """A bar on stderr for each task, from when it first reports."""
    bars = progress.Progress(
        "{task.description}", progress.BarColumn(), progress.TaskProgressColumn(),
        progress.TimeRemainingColumn(elapsed_when_finished=True), console=Console(stderr=True),
    )  # fmt: skip
    tasks: dict[str, progress.TaskID] = {}

    def report(task: str, share: float) -> None:
        if task not in tasks:
            bars.start()
            tasks[task] = bars.add_task(task, total=1)
        bars.update(tasks[task], completed=share)

    try:
        yield report
    finally:
        if tasks:
            bars.stop()


def _plain(text: str) -> str:
    """Without control characters, which a terminal would act on."""
    return re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", text)


def _print_table(heads: Iterable[str], rows: Iterable[Iterable[str]], texts: Iterable[str]) -> None:
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, collapse_padding=True, padding=(0, 0, 0, 1))
    for head in heads:
        table.add_column(head, justify="left" if head in texts else "right", no_wrap=True)
    for row in rows:
        table.add_row(*map(_plain, row))
    # A narrow terminal may wrap the lines, but no figure is cut short.
    Console(markup=False, highlight=False, emoji=False, width=1000).print(table)


def _print_designs(view: View[Any], frame: pd.DataFrame) -> None:
    marks = view.marks(frame) if view.outcome.designs else {}
    varied = frame.drop_duplicates(view.SAME) if len(frame) > MOST_ROWS else frame
    rows = []
    for row in sorted({*varied.index[:MOST_ROWS], *marks.values()}):
        design = frame.iloc[row].to_dict()
        figures = [format(design[name], form) for name, form in view.table_columns.items()]
        notes = ", ".join(mark.lower() for mark, at in marks.items() if at == row)
        rows.append([str(row + 1), *figures, view.note(design), notes])
    heads = ["#" if view.outcome.designs else "miss", *view.table_columns, view.NOTE, ""]
    _print_table(heads, rows, heads[-2:])
    if len(rows) < len(frame):
        print(f"The front has {len(frame)} designs.")


def print_outcome(outcome: Outcome[Any], report: Path) -> None:
    view = view_of(outcome)
    for line in (view.title, *view.opening, *outcome.advice):
        print(_plain(line))
    if listed := outcome.designs or outcome.nearest_misses:
        _print_designs(view, listed.frame())
    if view.searched:
        print(view.account())
    for text in view.warnings:
        print(f"Warning: {_plain(text)}")
    print(f"Report: {report}")


def print_materials() -> None:
    rows = []
    for name, entry in catalogue.materials().items():
        values = materials.properties(entry)
        above = " and ".join(materials.above_mq(entry))
        limits = (f"{values[key]:.0f}" for key in materials.LIMITS.values())
        rows.append(
            [
                name,
                entry.get("old", ""),
                entry["class"],
                materials.hardness_text(entry),
                *limits,
                entry["origin"],
                above,
            ]
        )
    heads = [
        "name",
        "old name",
        "class",
        "hardness",
        "sigma_Hlim",
        "sigma_Flim",
        "origin",
        "above MQ",
    ]
    _print_table(heads, rows, [*heads[:3], *heads[-2:]])
