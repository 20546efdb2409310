"""The Optuna searches. A trial costs a thousand ratings, so each one solves a whole block."""

import math
from collections.abc import Container, Iterator, Sequence
from contextlib import contextmanager

import moocore
import numpy as np
import optuna

from calc.graph import Array
from explorer.exact import Progress, chunks
from explorer.front import Front
from explorer.problem import MESH, STRENGTH, Problem
from explorer.space import Rows, Space, Span, thinned
from explorer.stages import Tally, form_blocks, mesh_blocks, sift, violation, workload

# Candidates past the mesh limits, and meshes, that a block should hold on average.
BLOCK_WORK, BLOCK_MESHES = 250_000, 30_000
# What goes on a drawing.
DECIMALS = {"beta": 2, "x1": 3, "x2": 3}
_MOST_ANCHORS = 400
# How many values of an axis a block keeps, relatively. A step in width costs the most mass.
_KEPT = {"z1": 0.1, "b": 30}


@contextmanager
def new_study(objectives: int, seed: int, startup: int) -> Iterator[optuna.Study]:
    verbosity = optuna.logging.get_verbosity()
    optuna.logging.set_verbosity(optuna.logging.ERROR)
    try:
        sampler = optuna.samplers.TPESampler(seed=seed, n_startup_trials=startup)
        yield optuna.create_study(directions=["minimize"] * objectives, sampler=sampler)
    finally:
        optuna.logging.set_verbosity(verbosity)


def _cuts(problem: Problem) -> dict[str, int]:
    """Into how many parts each axis is cut; a block is one part of each.

    The size is cut into single values, and the rest only as far as a block's budget demands. Which
    teeth fit a centre distance is all but random, and a wide block smooths that out.
    """
    space = problem.space
    length = {name: len(values) for name, values in space.axes.items()}
    size = "aw" if space.distance == "aw" else "mn"
    cuts = {name: length[name] if name == size else 1 for name in length}
    work = workload(problem, space)
    while True:
        parts = math.prod(cuts.values())
        spare = {n: length[n] / cuts[n] / _KEPT.get(n, 1) for n in cuts if cuts[n] < length[n]}
        if space.mesh_count / parts * cuts[space.shift] * cuts[space.width] > BLOCK_MESHES:
            spare = {
                name: left for name, left in spare.items() if name not in (space.shift, space.width)
            }
        elif work / parts <= BLOCK_WORK:
            return cuts
        if not spare:
            return cuts
        widest = max(spare, key=spare.__getitem__)
        cuts[widest] = min(length[widest], math.ceil(cuts[widest] * 1.3))


def _part(name: str, values: Array, place: int, parts: int) -> Array:
    """A stretch of an axis that the objectives follow; of any other, a comb across the whole."""
    if name in ("x1", "x2", "b", "x_sum"):
        return values[place::parts]
    return np.array_split(values, parts)[place]


def _solve_block(problem: Problem, space: Space) -> tuple[Front, float]:
    """The block's front, and how far its best candidate is from feasible."""
    front, miss = Front(problem), 10.0
    for chunk in chunks(space):
        meshes = space.meshes(np.arange(chunk.start, chunk.stop))
        for block in mesh_blocks(problem, space, meshes, front.tally):
            front.add(block)
            if not len(front.table):
                misses = violation(block.sheet, problem.limits_at[STRENGTH])
                misses = np.broadcast_to(misses, block.rated.shape)[block.rated]
                miss = float(np.fmin.reduce(misses, initial=miss))
    return front, 0.0 if len(front.table) else max(miss, 1e-6)


def _neighbour(
    cell: Sequence[int],
    cuts: Sequence[int],
    solved: Container[tuple[int, ...]],
    rng: np.random.Generator,
) -> tuple[int, ...] | None:
    """A block near this one that is not solved yet, if a short walk finds one."""
    for reach in np.repeat([1, 2, 4, 8], 12):
        step = rng.integers(-reach, reach + 1, len(cuts))
        near = tuple(np.clip(np.add(cell, step), 0, np.subtract(cuts, 1)).tolist())
        if near not in solved:
            return near
    return None


def explore(problem: Problem, trials: int, seed: int, progress: Progress) -> tuple[Front, int]:
    """The best front that Optuna finds, and the number of trials that it took."""
    space, cuts = problem.space, _cuts(problem)
    front, rng = Front(problem), np.random.default_rng(seed)
    solved: dict[tuple[int, ...], tuple[list[float], float]] = {}
    done = 0
    with new_study(len(problem.objectives), seed, startup=max(10, trials // 10)) as study:
        while done < trials and len(solved) < math.prod(cuts.values()):
            trial = study.ask()
            cell = tuple(trial.suggest_int(name, 0, count - 1) for name, count in cuts.items())
            if cell not in solved:
                places = dict(zip(cuts, cell, strict=True))
                axes = {
                    name: _part(name, space.axes[name], places[name], cuts[name]) for name in cuts
                }
                found, miss = _solve_block(problem, space.with_axes(**axes))
                solved[cell] = found.scores.min(axis=0, initial=1e30).tolist(), miss
                front.merge(found)
            elif near := _neighbour(cell, list(cuts.values()), solved, rng):
                # The sampler likes this place; its surroundings teach more than a repeat.
                study.enqueue_trial(dict(zip(cuts, near, strict=True)))
            values, miss = solved[cell]
            trial.set_constraint("miss", miss)
            study.tell(trial, values)
            done += 1
            if done > trials // 2 and done % 3 == 0:
                # The sampler spreads over the whole front; its first design deserves more.
                best = min(solved, key=lambda cell: solved[cell][0])
                if near := _neighbour(best, list(cuts.values()), solved, rng):
                    study.enqueue_trial(dict(zip(cuts, near, strict=True)))
            progress("Optuna trials", done / trials)
    return front, done


def _moved(values: Array, spans: Sequence[Span], steps: float, decimals: int) -> Array:
    """Each value that lies in a span, moved by a share of that span's step and rounded."""
    moved = values
    for span in spans:
        shifted = np.round(values + steps * span.step, decimals) + 0.0
        inside = (values >= span.min) & (values <= span.max)
        moved = np.where(inside & (shifted >= span.min) & (shifted <= span.max), shifted, moved)
    return moved


def _hypervolume(scores: Array, start: Array) -> float:
    best, worst = start.min(axis=0), start.max(axis=0)
    scale = np.maximum(worst - best, 0.01 * np.abs(best) + 1e-9)
    scaled = (scores - best) / scale
    if scores.shape[1] == 1:
        return float(-scaled.min())
    return float(moocore.hypervolume(scaled, ref=np.full(scores.shape[1], 1.1)))


def _improvements(start: Front, found: Front) -> Array:
    """For each design of the start, the first that beats it; and the best in each objective.

    All else that was found lies between those, a hair's breadth from its neighbours.
    """
    chosen = set(found.scores.argmin(axis=0).tolist())
    for score in thinned(start.scores, _MOST_ANCHORS):
        chosen.add(int(np.all(found.scores <= score, axis=1).argmax()))
    return found.table[sorted(chosen)]


def refine(front: Front, trials: int, seed: int, progress: Progress) -> int:
    """Improve a front between the grid's steps, and return the number of trials.

    A trial moves beta and x1 of all its designs at once, and tries every width and pairing.
    """
    problem = front.problem
    spans = {name: problem.space.spans[name] for name in DECIMALS if problem.space.spans.get(name)}
    if not spans or not len(front.table):
        return 0
    anchors: Rows = front.rows(thinned(front.table, _MOST_ANCHORS))
    del anchors[problem.space.width], anchors["pairing"]
    widths = problem.space.axes[problem.space.width]
    found, tally = Front(problem, front.table), Tally()
    with new_study(1, seed, startup=10) as study:
        study.enqueue_trial(dict.fromkeys(spans, 0.0))
        for done in range(trials):
            trial = study.ask()
            forms = anchors | {
                name: _moved(
                    anchors[name], within, trial.suggest_float(name, -1, 1), DECIMALS[name]
                )
                for name, within in spans.items()
            }
            moved, forms = Front(problem, front.table), sift(problem, forms, MESH, 1, tally)
            for block in form_blocks(problem, forms, widths, tally, moved.bound()):
                moved.add(block)
            found.extend(moved.table)
            study.tell(trial, -_hypervolume(moved.scores, front.scores))
            progress("Refining with Optuna", (done + 1) / trials)
    front.extend(_improvements(front, found))
    front.tally.rated += tally.rated
    return trials
