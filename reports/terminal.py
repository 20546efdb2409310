"""What the command line shows."""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

import pandas as pd
from rich import box, progress
from rich.console import Console
from rich.table import Table

from calc import catalogue, materials
from explorer.exact import Progress
from reports import summary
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


def _varied(frame: pd.DataFrame, marks: dict[str, int]) -> list[int]:
    """The first rows; of a long front, only the best width and shift of each pair."""
    if marks and len(frame) > MOST_ROWS:
        frame = frame.drop_duplicates(["z1", "z2", "mn", "aw", "material1", "material2"])
    return frame.index[:MOST_ROWS].tolist()


def print_outcome(outcome: Outcome, report: Path) -> None:
    for line in (
        summary.title(outcome),
        summary.headline(outcome),
        summary.gain(outcome),
        *outcome.advice,
    ):
        if line:
            print(_plain(line))
    listed = outcome.designs or outcome.nearest_misses
    if listed:
        frame, forms = listed.frame(), summary.table_columns(outcome)
        marks = summary.marks(frame) if outcome.search and outcome.designs else {}
        rows = []
        for row in sorted({*_varied(frame, marks), *marks.values()}):
            design = frame.iloc[row].to_dict()
            figures = [format(design[name], form) for name, form in forms.items()]
            notes = ", ".join(mark.lower() for mark, at in marks.items() if at == row)
            rows.append([str(row + 1), *figures, summary.materials(design), notes])
        _print_table(
            ["#" if outcome.designs else "miss", *forms, "materials", ""], rows, ["materials", ""]
        )
        if len(rows) < len(frame):
            print(f"The front has {len(frame)} designs.")
    if outcome.search:
        print(summary.account(outcome))
    for text in summary.other_warnings(outcome):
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
