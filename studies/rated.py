"""Designs with all that is said about them: columns, margins, warnings and tooth forms."""

import string
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from calc import limits as checks
from calc.glossary import columns
from calc.graph import Array, Sheet
from calc.limits import Limit
from calc.profile import flank
from studies.inputs import material_name

WHOLE = ("z1", "z2", "common_factor", "accuracy_grade1", "accuracy_grade2")


def message(limit: Limit, sheet: Sheet, row: int = 0) -> str:
    """A limit's text, with the figures of one row."""
    values = {}
    for _, name, _, _ in string.Formatter().parse(limit.text):
        if name:
            column = sheet[name].ravel()
            values[name] = float(column[row if len(column) > 1 else 0])
    return limit.text.format(**values)


@dataclass(frozen=True)
class Check:
    """One design against one limit. `margin` is a share of the bound if `relative`."""

    name: str
    column: str
    value: float
    min: float | None
    max: float | None
    margin: float
    relative: bool
    met: bool

    @property
    def missed_end(self) -> tuple[str, float]:
        if self.max is not None and (self.min is None or self.value > self.max):
            return "max", self.max
        return "min", self.min or 0.0

    def shortfall(self) -> str:
        end, bound = self.missed_end
        side = "below" if end == "min" else "above"
        return f"{self.column} = {self.value:.4g} is {side} its {end} of {bound:.4g}"


@dataclass(frozen=True)
class Rated:
    """Designs, one a row of a sheet. `judged` are the limits that decide whether they pass."""

    sheet: Sheet
    standard: str
    materials: Sequence[Sequence[Any]]
    judged: Sequence[Limit]

    def __len__(self) -> int:
        return len(self.materials)

    def _rows(self, values: Array | float) -> Array:
        return np.broadcast_to(values, len(self))

    def frame(self) -> pd.DataFrame:
        """A new table each time, so that a caller may change it."""
        return self._frame.copy()

    @cached_property
    def _frame(self) -> pd.DataFrame:
        data: dict[str, Any] = {}
        for name in columns(self.standard):
            values = self._rows(self.sheet[name])
            data[name] = values.astype(np.int64) if name in WHOLE else values
            if name == "b":
                pairs = [list(pair) for pair in self.materials]
                data["materials"] = pd.Series(pairs, dtype=object)
                for gear in (1, 2):
                    data[f"material{gear}"] = [material_name(pair[gear - 1]) for pair in pairs]
        return pd.DataFrame(data)

    def checks(self) -> list[list[Check]]:
        """For each design, its standing against each judged limit."""
        by_limit = []
        for limit in self.judged:
            ends = [
                [None] * len(self) if end is None else self._rows(end).astype(float).tolist()
                for end in limit.bounds(self.sheet)
            ]
            value = self._rows(self.sheet[limit.column]).astype(float).tolist()
            margin = self._rows(limit.margin(self.sheet)).tolist()
            met = self._rows(limit.met(self.sheet)).tolist()
            by_limit.append(
                [
                    Check(limit.name, limit.column, v, low, high, m, limit.relative, ok)
                    for v, low, high, m, ok in zip(value, *ends, margin, met, strict=True)
                ]
            )
        return [[column[row] for column in by_limit] for row in range(len(self))]

    def warnings(self) -> list[list[str]]:
        """For each design, the rules and the advice that it does not meet."""
        found: list[list[str]] = [[] for _ in range(len(self))]
        watched = [*checks.rules(self.standard), *checks.ADVICE]
        for limit in checks.in_force(watched, self.sheet.model, ["S_H", "S_F", "efficiency"]):
            for row in np.flatnonzero(~self._rows(limit.met(self.sheet))).tolist():
                found[row].append(message(limit, self.sheet, row))
        return found

    def flanks(self, gear: int) -> tuple[Array, Array]:
        radius, angle = flank(self.sheet, gear)
        shape = (len(self), radius.shape[-1])
        return np.broadcast_to(radius, shape), np.broadcast_to(angle, shape)
