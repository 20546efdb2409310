"""How a result is shown, in the terminal and on the page: what all kinds of study share."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any, ClassVar, Generic

import numpy as np
import pandas as pd

from calc.glossary import Column, glossary
from calc.graph import Array
from reports import extras
from reports.record import finite
from studies.outcome import Designs, Outcome
from studies.rated import Check, Rated
from studies.schema import ANALYSES

Design = Mapping[Any, Any]


def short(value: Any) -> Any:
    """A value as the page's script gets it."""
    return finite(float(f"{value:.7g}")) if isinstance(value, float) else value


def check_rows(checks: Sequence[Check]) -> list[list[Any]]:
    return [
        [c.name, c.column, *map(short, (c.value, c.min, c.max, c.margin)), c.relative, c.met]
        for c in checks
    ]


class View(ABC, Generic[Designs]):
    # The columns of a short table with their formats, and the head of its column of text.
    TABLE: ClassVar[dict[str, str]]
    NOTE: ClassVar[str]
    # The designs to point out, with the column in which each is best. The first is a mass.
    MARKS: ClassVar[dict[str, str]]
    # Designs that agree in these are variants of one, and the terminal lists only the best.
    SAME: ClassVar[list[str]]
    SUBJECT: ClassVar[str]
    TEMPLATE: ClassVar[str]
    SCRIPTS: ClassVar[list[str]]
    # Of each role; beyond this a page grows slow. The files hold the whole front.
    MOST_SHOWN: ClassVar[int]

    def __init__(self, outcome: Outcome[Designs]) -> None:
        self.outcome: Outcome[Designs] = outcome

    @property
    @abstractmethod
    def columns(self) -> dict[str, Column]: ...

    @abstractmethod
    def pairs_of(self, designs: Designs) -> Iterable[Rated]:
        """The pairs themselves, or the stages of gearboxes."""

    def _pairs(self) -> list[Rated]:
        return [pair for designs in self.groups.values() for pair in self.pairs_of(designs)]

    @cached_property
    def pair_columns(self) -> dict[str, Column]:
        """Those that any pair on the page has."""
        names = {name for pair in self._pairs() for name in pair.columns}
        return {name: column for name, column in glossary().items() if name in names}

    @property
    def methods(self) -> list[str]:
        """Those that rate any pair on the page."""
        used: list[str] = [pair.standard for pair in self._pairs()]
        return list(dict.fromkeys([self.outcome.study.method, *used]))

    @abstractmethod
    def describe(self, design: Design) -> str:
        """A design's name, such as "21/83 spur pair, ..."."""

    @abstractmethod
    def note(self, design: Design) -> str:
        """Its cell in the column of text."""

    @abstractmethod
    def figures_of(self, design: Design) -> str:
        """Its few main figures."""

    @abstractmethod
    def verdict(self, best: Design) -> str:
        """The recommendation, in a sentence."""

    @abstractmethod
    def gain(self, best: Design) -> str:
        """The first design against what it is compared with."""

    @abstractmethod
    def account(self) -> str:
        """How far the search went, and what it proves."""

    @abstractmethod
    def details(self, designs: Designs, rows: Sequence[int]) -> list[dict[str, Any]]:
        """What the page's script needs of these designs, beside their columns."""

    @property
    def groups(self) -> dict[str, Designs]:
        """The designs by their role."""
        outcome = self.outcome
        others = {
            "baseline": outcome.baseline,
            "rule": outcome.by_rule,
            "miss": outcome.nearest_misses,
            "dominated": outcome.dominated,
        }
        return {"design": outcome.designs} | {
            role: found for role, found in others.items() if found
        }

    @property
    def searched(self) -> bool:
        """Whether a search is the subject, and not just the source of a design to study."""
        studied = self.outcome.study.kind in ANALYSES and bool(self.outcome.designs)
        return bool(self.outcome.search) and not studied

    @property
    def title(self) -> str:
        study = self.outcome.study
        usual = f"{self.SUBJECT} {'search' if self.searched else 'rating'}"
        return study.title or (
            f"{study.kind.capitalize()} study" if study.kind in ANALYSES else usual
        )

    @property
    def mass(self) -> str:
        return next(iter(self.MARKS.values()))

    @property
    def table_columns(self) -> dict[str, str]:
        return self.TABLE | {
            name: ".4g"
            for name in (*self.outcome.objectives, "reliability")
            if name not in self.TABLE and name in self.columns
        }

    @cached_property
    def opening(self) -> list[str]:
        """The headline first. Of an analysis that is its first finding."""
        findings: list[str] = extras.findings(self.outcome)
        if not self.outcome.designs:
            return self.outcome.warnings[:1] + findings
        best = self.outcome.designs.frame().iloc[0].to_dict()
        if self.outcome.study.kind not in ANALYSES:
            return list(filter(None, [self.verdict(best), self.gain(best), *findings]))
        winner = f"This is the search's winner, the {self.describe(best)}: {self.figures_of(best)}."
        place = len(findings) if self.outcome.passed else 1
        findings.insert(place, winner if self.outcome.search else self.verdict(best))
        return findings

    @property
    def warnings(self) -> list[str]:
        """Those that the opening and the advice do not repeat."""
        said = [*self.opening, *self.outcome.advice]
        return [
            text for text in self.outcome.warnings if not any(text.rstrip(".") in s for s in said)
        ]

    def amount(self, name: str, value: float) -> str:
        figure = f"{value:,.0f}" if abs(value) >= 1000 else f"{value:.4g}"
        return f"{figure} {self.columns[name].unit}".strip()

    def marks(self, designs: pd.DataFrame) -> dict[str, int]:
        """The index of each design to point out; of equals, the lighter."""
        if designs.empty or not self.searched:
            return {}
        return {
            mark: int(
                designs.sort_values(
                    [name, self.mass], ascending=[not self.columns[name].maximise, True]
                ).index[0]
            )
            for mark, name in self.MARKS.items()
        }

    @cached_property
    def shown(self) -> pd.DataFrame:
        """Every design on the page, with its `role` and its `row` among its like."""
        parts = []
        for role, designs in self.groups.items():
            frame: pd.DataFrame = designs.frame()
            spread: Array = np.linspace(0, len(frame) - 1, min(len(frame), self.MOST_SHOWN))
            rows = sorted({*spread.round().astype(int).tolist(), *self.marks(frame).values()})
            labels = pd.DataFrame({"role": role, "row": rows}, index=rows).astype({"row": int})
            parts.append(pd.concat([frame.iloc[rows], labels], axis=1))
        return pd.concat([part for part in parts if len(part)] or parts, ignore_index=True)

    def role(self, name: str) -> pd.DataFrame:
        return self.shown[self.shown["role"] == name]

    def entries(self) -> list[dict[str, Any]]:
        """The shown designs, as data for the page's script."""
        found = []
        for role, designs in self.groups.items():
            shown = self.role(role)
            details = self.details(designs, shown["row"].tolist())
            for design, more in zip(shown.to_dict("records"), details, strict=True):
                values = [short(design[name]) for name in self.columns]
                found.append(
                    {
                        "role": role,
                        "row": design["row"],
                        "name": self.describe(design),
                        "values": values,
                    }
                    | more
                )
        return found
