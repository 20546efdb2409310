"""The face widths that are still in play for each tooth form, narrowed without trying each."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from calc.graph import Array, Sheet
from calc.limits import SLACK
from calc.optimism import IDEAL
from explorer.problem import Problem
from explorer.tally import Tally

# Marks the candidates of a sheet that cannot be on the front. With True, the sheet has the two
# ends of a stretch of widths on its middle axis, and the mark is for the whole stretch.
Bound = Callable[[Sheet, bool], Array]
# Rows of a tooth form's place and a width, and which pairings of each are meant.
Chosen = tuple[Array, Array, Array]


@dataclass(frozen=True)
class Faces:
    """`first` and `end` are places in `widths`, of the shape (pairings, 1, forms)."""

    problem: Problem
    forms: Sheet
    widths: Array
    first: Array
    end: Array

    @classmethod
    def in_proportion(
        cls, problem: Problem, forms: Sheet, count: int, widths: Array, tally: Tally
    ) -> "Faces":
        """Within the limits on b/d1 and the like."""
        shape = (problem.space.pairings, 1, count)
        faces = cls(problem, forms, widths, np.zeros(shape, np.intp), np.full(shape, len(widths)))
        unit = forms.rows(slice(None), **{problem.space.width: np.ones(())})
        for limit in problem.proportions:
            (low, high), per_mm = limit.bounds(unit), unit[limit.column]
            first, end, before = faces.first, faces.end, faces.size()
            with np.errstate(all="ignore"):
                if low is not None:
                    first = np.maximum(first, np.searchsorted(widths, (low - SLACK) / per_mm))
                if high is not None:
                    end = np.minimum(end, np.searchsorted(widths, (high + SLACK) / per_mm, "right"))
            faces = replace(faces, first=first, end=np.maximum(first, end))
            tally.reject(limit, before - faces.size())
        return faces

    def size(self) -> int:
        return int((self.end - self.first).sum())

    def _without(self, dropped: Array) -> tuple["Faces", int]:
        faces = replace(self, end=np.where(dropped, self.first, self.end))
        return faces, self.size() - faces.size()

    def _shared(self) -> tuple[Array, Array]:
        """For each form, a stretch that holds those of all pairings."""
        some = self.end > self.first
        first = np.where(some, self.first, len(self.widths)).min(axis=(0, 1))
        return first, np.maximum(np.where(some, self.end, 0).max(axis=(0, 1)), first)

    def within(self, bound: Bound, tally: Tally) -> "Faces":
        """Without those that are too weak or beaten at every width."""
        problem, faces, (first, end) = self.problem, self, self._shared()
        ends = {problem.space.width: self.widths.take([first, end - 1], mode="clip")}
        sheet = self.forms.rows(slice(None), **ends, **(IDEAL if problem.hopeful else {}))
        for limit in problem.hopeful_limits:
            if limit.column == "S_H":
                faces, count = faces._without(~limit.met(sheet)[..., 1:, :])
                tally.reject(limit, count)
        faces, count = faces._without(bound(sheet, True))
        tally.skipped += count
        return faces

    def apart(self) -> "Faces":
        """With a form of its own for each pairing that is left, which pays if few are."""
        left = self.end > self.first
        pairing, _, form = np.nonzero(left)
        rows = {
            name: np.broadcast_to(self.forms[name], left.shape[-1])[form]
            for name in self.problem.space.variables
            if name not in ("pairing", self.problem.space.width)
        }
        sheet = self.problem.sheet(rows | {"pairing": pairing})
        return replace(
            self, forms=sheet, first=self.first[left][None, None], end=self.end[left][None, None]
        )

    def each(self, size: int) -> Iterator[Chosen]:
        """Every candidate, about `size` at a time."""
        first, end = self._shared()
        starts = np.concatenate([[0], np.cumsum(end - first)])
        step = max(1, size // len(self.first))
        for start in range(0, starts[-1], step):
            stop = min(start + step, starts[-1])
            form = np.repeat(np.arange(len(first)), np.diff(np.clip(starts, start, stop)))
            place = np.arange(start, stop) + (first - starts[:-1])[form]
            alive = (place >= self.first.take(form, -1)) & (place < self.end.take(form, -1))
            yield form, self.widths[place], alive
