"""Running a study."""

import os
from functools import cached_property
from itertools import chain
from pathlib import Path
from typing import Any

import pandas as pd

from reports import extras, files, record
from reports.views import view_of
from studies import running
from studies.outcome import Outcome
from studies.reading import Source


class Result:
    """What `run` returns."""

    def __init__(self, outcome: Outcome[Any]) -> None:
        self._outcome = outcome

    @cached_property
    def designs(self) -> pd.DataFrame:
        """One row a design, best first by the first objective; empty if none meets the limits."""
        return self._outcome.designs.frame()

    @property
    def baseline(self) -> "pd.Series[Any] | None":
        """The columns of the study's baseline, if it has one."""
        return self._outcome.baseline.frame().iloc[0] if self._outcome.baseline else None

    @property
    def passed(self) -> bool:
        """Whether a design meets the limits."""
        return self._outcome.passed

    @property
    def warnings(self) -> list[str]:
        return list(self._outcome.warnings)

    @property
    def search(self) -> dict[str, Any] | None:
        """The account of the search, as in result.json."""
        return self._outcome.search

    @property
    def rules(self) -> list[dict[str, Any]] | None:
        """Of a gearbox, the best box by each classic split, as in result.json."""
        return self._outcome.rules

    @property
    def tables(self) -> dict[str, pd.DataFrame]:
        """The further tables that `save` writes, by the names of their files."""
        return extras.tables(self._outcome)

    @cached_property
    def figures(self) -> dict[str, Any]:
        """Every chart of the report as a Plotly figure, by name."""
        from reports.page import design_figures

        further = (section.figures.items() for section in extras.sections(self._outcome))
        return design_figures(view_of(self._outcome)) | dict(chain(*further))

    def to_dict(self) -> dict[str, Any]:
        """The content of result.json."""
        return record.record(self._outcome)

    def plot(self, x: str | None = None, y: str | None = None, colour: str | None = None) -> Any:
        """The Pareto front as a Plotly figure. Each argument names a column.

        With no arguments, a study that has no front gives the first chart of its report.
        """
        from reports.figures import pareto_figure

        if not (x or y or colour or view_of(self._outcome).searched) and self.figures:
            return next(iter(self.figures.values()))
        return pareto_figure(view_of(self._outcome), x, y, colour)

    def save(self, folder: str | os.PathLike[str]) -> Path:
        """Write report.html, result.json and the CSV files, and return the path of the report."""
        return files.save(self._outcome, Path(folder))

    def __repr__(self) -> str:
        return f"<Result of {len(self._outcome.designs)} designs, passed={self.passed}>"


def run(study: Source, *, jobs: int | None = None) -> Result:
    """Run a study, given as a path or a dict. Bad input raises `StudyError`.

    The result does not depend on `jobs`, the number of threads.
    """
    return Result(running.run(study, jobs))
