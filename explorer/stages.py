"""Takes candidates through the limits, cheapest first, in blocks of bounded size.

Meshes are tested alone, then with each shift split, then with each width and pairing. Only what
is left is rated, on tooth forms that all widths and pairings share.
"""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from calc.graph import Array, Sheet
from calc.limits import Limit
from explorer.problem import BLANK, MESH, STRENGTH, TOOTH, Problem
from explorer.space import Rows, Space

# Tooth forms, blanks (tooth forms × widths) and ratings that are held at once.
FORMS, BLANKS, RATINGS = 16384, 262144, 98304


@dataclass
class Tally:
    """What became of the candidates. Each counts against the first limit that it misses."""

    rejected: Counter[str] = field(default_factory=Counter)
    skipped: int = 0
    rated: int = 0
    feasible: int = 0

    def add(self, other: "Tally") -> None:
        self.rejected.update(other.rejected)
        self.skipped += other.skipped
        self.rated += other.rated
        self.feasible += other.feasible


@dataclass(frozen=True)
class Block:
    """Rated candidates. The masks have the shape (pairings, 1, rows)."""

    sheet: Sheet
    rated: Array
    feasible: Array

    def values(self, name: str, index: Array) -> Array:
        """A quantity of the candidates at these flat places."""
        pairing, row = np.divmod(index, self.rated.shape[-1])
        if name == "pairing":
            return pairing
        return np.broadcast_to(self.sheet[name], self.rated.shape)[pairing, 0, row]

    def table(self, names: Sequence[str], index: Array) -> Array:
        return np.column_stack([self.values(name, index) for name in names]).astype(float)


# Marks the candidates of a sheet that need no rating, because they cannot be on the front.
Bound = Callable[[Sheet], Array]


def passing(sheet: Sheet, limits: Sequence[Limit], alive: Array, size: int, tally: Tally) -> Array:
    """Narrow a mask that stands for `size` candidates, keeping it as small as it broadcasts."""
    left = _count(alive, size)
    for limit in limits:
        if not left:
            break
        met = limit.met(sheet)
        if met.all():
            continue
        alive = alive & met
        before, left = left, _count(alive, size)
        if before > left:
            tally.rejected[limit.name] += before - left
    return alive


def _count(mask: Array, size: int) -> int:
    return int(np.count_nonzero(mask)) * (size // max(mask.size, 1))


def sift(problem: Problem, rows: Rows, stage: int, weight: int, tally: Tally) -> Rows:
    """The rows that pass a stage's limits; each stands for `weight` candidates."""
    count = len(rows["z1"])
    alive = np.ones(count, bool)
    alive = passing(
        problem.grid_sheet(rows), problem.limits_at[stage], alive, count * weight, tally
    )
    return {name: values[alive] for name, values in rows.items()}


def _pieces(count: int, size: int) -> Iterator[slice]:
    return (slice(start, min(start + size, count)) for start in range(0, count, size))


def mesh_blocks(
    problem: Problem, space: Space, meshes: Rows, tally: Tally, bound: Bound | None = None
) -> Iterator[Block]:
    """Rate these meshes with every shift split, width and pairing of the space."""
    meshes = sift(problem, meshes, MESH, space.per_mesh, tally)
    shifts = space.axes[space.shift]
    for piece in _pieces(len(meshes["z1"]) * len(shifts), FORMS):
        mesh, shift = np.divmod(np.arange(piece.start, piece.stop), len(shifts))
        forms = {name: values[mesh] for name, values in meshes.items()} | {
            space.shift: shifts[shift]
        }
        yield from form_blocks(problem, forms, space.axes[space.width], tally, bound)


def form_blocks(
    problem: Problem, forms: Rows, widths: Array, tally: Tally, bound: Bound | None = None
) -> Iterator[Block]:
    """Rate these tooth forms with every width and pairing."""
    pairings, wide = problem.space.pairings, problem.space.width
    forms = sift(problem, forms, TOOTH, len(widths) * pairings, tally)
    sheet = problem.grid_sheet(forms)
    per_piece = max(1, min(BLANKS, 16 * BLANKS // pairings) // len(widths))
    for piece in _pieces(len(forms["z1"]), per_piece):
        shape = (pairings, len(widths), piece.stop - piece.start)
        blanks = sheet.rows(piece, **{wide: widths[:, None]})
        alive = np.ones((1, 1, 1), bool)
        alive = passing(blanks, problem.limits_at[BLANK], alive, int(np.prod(shape)), tally)
        if bound is not None and alive.any():
            before = _count(alive, int(np.prod(shape)))
            alive = alive & ~bound(blanks)
            tally.skipped += before - _count(alive, int(np.prod(shape)))
        width, form = np.nonzero(np.broadcast_to(alive.any(axis=0), shape[1:]))
        alive = np.broadcast_to(alive, shape)
        for part in _pieces(len(form), max(1, RATINGS // pairings)):
            rated = alive[:, width[part], form[part]][:, None, :]
            ratings = sheet.rows(piece.start + form[part], **{wide: widths[width[part]]})
            tally.rated += int(np.count_nonzero(rated))
            if bound is not None and problem.early_limits:
                rated = passing(ratings, problem.early_limits, rated, rated.size, tally)
                left = np.flatnonzero(rated.any(axis=(0, 1)))
                if not len(left):
                    continue
                rated, ratings = rated[..., left], ratings.rows(left)
            ratings.prepare(problem.wanted)
            feasible = passing(ratings, problem.limits_at[STRENGTH], rated, rated.size, tally)
            tally.feasible += int(np.count_nonzero(feasible))
            yield Block(ratings, rated, feasible)


def violation(sheet: Sheet, limits: Sequence[Limit]) -> Array:
    """The sum of the relative misses."""
    total = np.zeros(())
    for limit in limits:
        total = total + np.maximum(-limit.margin(sheet), 0)
    return total


def workload(problem: Problem, space: Space) -> float:
    """About how many candidates get past the mesh limits, from a sample."""
    sample = space.sample(20000)
    passed = sift(problem, sample, MESH, 1, Tally())
    return space.size * max(len(passed["z1"]), 1) / max(len(sample["z1"]), 1)
