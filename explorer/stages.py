"""Takes candidates through the limits, cheapest first, in blocks of bounded size.

Meshes are tested alone, then with each shift split, then with each width and pairing. Only what
is left is rated, on tooth forms that all widths share.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from calc.graph import Array, Sheet
from calc.optimism import IDEAL
from explorer.faces import Bound, Chosen, Faces
from explorer.problem import BLANK, MESH, STRENGTH, TOOTH, Problem
from explorer.space import Rows, Space
from explorer.tally import Tally, passed, passing

# Tooth forms, blanks (forms with a width and a pairing) and ratings that are held at once.
FORMS, BLANKS, RATINGS = 16384, 65536, 32768


@dataclass(frozen=True)
class Block:
    """Rated candidates. The masks have the shape (pairings, 1, rows)."""

    sheet: Sheet
    rated: Array
    feasible: Array

    def values(self, name: str, index: Array) -> Array:
        """A quantity of the candidates at these flat places."""
        return self.table([name], index)[:, 0]

    def table(self, names: Sequence[str], index: Array) -> Array:
        pairing, row = np.divmod(index, self.rated.shape[-1])
        table = np.empty((len(index), len(names)))
        for at, name in enumerate(names):
            table[:, at] = np.broadcast_to(self.sheet[name], self.rated.shape)[pairing, 0, row]
        return table


def sift(problem: Problem, rows: Rows, stage: int, weight: int, tally: Tally) -> Rows:
    """The rows that pass a stage's limits; each stands for `weight` candidates."""
    sheet, count = problem.grid_sheet(rows), len(rows["z1"])
    index = passed(sheet, count, problem.limits_at[stage], weight, tally)
    return {name: values[index] for name, values in rows.items()}


def mesh_blocks(
    problem: Problem, space: Space, meshes: Rows, tally: Tally, bound: Bound | None = None
) -> Iterator[Block]:
    """Rate these meshes with every shift split, width and pairing of the space."""
    meshes = sift(problem, meshes, MESH, space.per_mesh, tally)
    shifts, sheet = space.axes[space.shift], problem.grid_sheet(meshes)
    count = len(meshes["z1"]) * len(shifts)
    for start in range(0, count, FORMS):
        mesh, shift = np.divmod(np.arange(start, min(start + FORMS, count)), len(shifts))
        forms = sheet.rows(mesh, **{space.shift: shifts[shift]})
        yield from form_blocks(problem, forms, len(mesh), space.axes[space.width], tally, bound)


def _blanks(faces: Faces, tally: Tally, bound: Bound | None) -> Iterator[Chosen]:
    """The candidates that pass every limit short of strength, and that the bound leaves."""
    problem = faces.problem
    ideal = IDEAL if bound and problem.hopeful else {}
    limits = [*problem.limits_at[BLANK], *(problem.hopeful_limits if ideal else ())]
    for form, width, alive in faces.each(BLANKS):
        sheet = faces.forms.rows(form, **{problem.space.width: width}, **ideal)
        alive = passing(sheet, limits, alive, alive.size, tally)
        if bound and (before := np.count_nonzero(alive)):
            alive = alive & ~bound(sheet, False)
            tally.skipped += int(before - np.count_nonzero(alive))
        left = np.flatnonzero(alive.any(axis=(0, 1)))
        yield form[left], width[left], alive[..., left]


def _in_blocks(parts: Iterable[Chosen]) -> Iterator[Chosen]:
    """A rating has a cost of its own, so what is left of several parts is rated together."""
    held: list[Chosen] = []

    def together() -> Iterator[Chosen]:
        form, width, alive = (np.concatenate(own, -1) for own in zip(*held, strict=True))
        held.clear()
        if len(form):
            yield form, width, alive

    for part in parts:
        held.append(part)
        if sum(alive.size for _, _, alive in held) >= RATINGS:
            yield from together()
    if held:
        yield from together()


def form_blocks(
    problem: Problem, forms: Sheet, count: int, widths: Array, tally: Tally,
    bound: Bound | None = None,
) -> Iterator[Block]:  # fmt: skip
    """Rate these `count` tooth forms with every width and pairing."""
    weight = len(widths) * problem.space.pairings
    index = passed(forms, count, problem.limits_at[TOOTH], weight, tally)
    faces = Faces.in_proportion(problem, forms.only(index), len(index), widths, tally)
    if bound and problem.monotonic and faces.size():
        faces = faces.within(bound, tally)
        faces = faces.apart() if problem.hopeful else faces
    for form, width, rated in _in_blocks(_blanks(faces, tally, bound)):
        ratings = faces.forms.rows(form, **{problem.space.width: width})
        tally.rated += int(np.count_nonzero(rated))
        if bound and problem.early_limits:
            rated = passing(ratings, problem.early_limits, rated, rated.size, tally)
            left = np.flatnonzero(rated.any(axis=(0, 1)))
            if not len(left):
                continue
            rated, ratings = rated[..., left], ratings.rows(left)
        ratings.prepare(problem.wanted)
        feasible = passing(ratings, problem.limits_at[STRENGTH], rated, rated.size, tally)
        tally.feasible += int(np.count_nonzero(feasible))
        yield Block(ratings, rated, feasible)


def workload(problem: Problem, space: Space) -> float:
    """About how many candidates get past the mesh limits, from a sample."""
    sample = space.sample(20000)
    meshing = sift(problem, sample, MESH, 1, Tally())
    return space.size * max(len(meshing["z1"]), 1) / max(len(sample["z1"]), 1)
