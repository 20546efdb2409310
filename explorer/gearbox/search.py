"""The search for a box: survey the splits, work on the best, and prove the result if possible."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from calc import split_rules
from calc.graph import Array
from explorer.exact import Progress, silent
from explorer.gearbox.archive import Archive
from explorer.gearbox.pools import FOCUSED, QUICK, THOROUGH, Effort
from explorer.gearbox.problem import DISTANCE, BoxProblem, tooth_ratios
from explorer.gearbox.proof import prove
from explorer.gearbox.splits import Prospects, Split, SplitSolver, leading
from explorer.gearbox.teeth import nearest_trains
from explorer.gearbox.tighten import tighten
from explorer.space import thinned
from explorer.stages import Tally

DEFAULT_TRIALS = 80
# Boxes within the ratio error that each engine still tries one by one.
MOST_BOXES = {"hybrid": 3e6, "exact": 3e8, "optuna": 0}
# The survey's step in the logarithm of a stage's ratio, by the number of stages.
STEP = {1: 1.0, 2: 0.07, 3: 0.12, 4: 0.18}
# A rule holds each stage but the last to within this share of its ratio.
RULE_TOLERANCE = 0.025
_REVISITS = [THOROUGH] * 7 + [FOCUSED] * 10
_RULE_REVISITS = [THOROUGH] * 3 + [FOCUSED] * 2


@dataclass(frozen=True)
class Rule:
    """`split` is in tooth ratios from the input on. `box` is the best that keeps to it, if any."""

    name: str
    split: list[float]
    box: Array | None


@dataclass(frozen=True)
class Found:
    archive: Archive
    rules: list[Rule]
    proven: bool
    trials: int
    stage_tallies: list[Tally]


def _around(problem: BoxProblem, firsts: Array, reach: float) -> Split:
    """The split with these logarithms for all stages but the last, which takes what is left."""
    low, high = problem.window
    slack = reach * min(len(firsts), 1.5)
    last = (low - firsts.sum() - slack, high - firsts.sum() + slack)
    return (*((float(ln - reach), float(ln + reach)) for ln in firsts), last)


def _lattice(problem: BoxProblem) -> Array:
    """The splits to survey that the stages' teeth can reach, as whole numbers of steps."""
    step, (low, high) = STEP[len(problem.stages)], problem.window
    logs = [np.log(rows[:, 1] / rows[:, 0]) for rows in problem.teeth]
    axes = [np.unique(np.round(ln / step)).astype(int).tolist() for ln in logs[:-1]]
    cells = np.array(list(itertools.product(*axes)), int)
    used, slack = cells.sum(axis=1) * step, step * len(axes) / 2
    return cells[(used + slack + logs[-1].max() >= low) & (used - slack + logs[-1].min() <= high)]


def _survey(
    solver: SplitSolver, starts: list[Array], trials: int, progress: Progress
) -> tuple[list[Prospects], int]:
    """Every split of the lattice, or those that Optuna picks; and the number of its trials."""
    problem = solver.problem
    step, cells = STEP[len(problem.stages)], _lattice(problem)
    task, found = f"Surveying the splits of {len(problem.stages)} stages", []

    def solve(cell: Array) -> Prospects:
        found.append(solver.solve(_around(problem, cell * step, step / 2), QUICK, 12))
        progress(task, len(found) / min(trials, len(cells)))
        return found[-1]

    if len(cells) <= trials:
        return [solve(cell) for cell in cells], 0

    from explorer.trials import new_study  # Optuna is slow to import.

    names = [f"stage {k + 1}" for k in range(cells.shape[1])]
    with new_study(len(problem.objectives), solver.seed, startup=max(10, trials // 4)) as study:
        low, high = cells.min(axis=0), cells.max(axis=0)
        for start in starts:
            cell = np.clip(np.round(start / step), low, high).astype(int).tolist()
            study.enqueue_trial(dict(zip(names, cell, strict=True)))
        for _ in range(trials):
            trial = study.ask()
            asked = [
                trial.suggest_int(name, int(low[k]), int(high[k])) for k, name in enumerate(names)
            ]
            # A split that is solved already, or out of reach, gives way to the nearest new one.
            place = int(((cells - asked) ** 2).sum(axis=1).argmin())
            prospects = solve(cells[place])
            cells = np.delete(cells, place, axis=0) if len(cells) > 1 else cells
            trial.set_constraint("miss", prospects.miss)
            study.tell(trial, prospects.scores.min(axis=0, initial=1e30).tolist())
    progress(task, 1)
    return found, trials


def _exact_ratios(solver: SplitSolver) -> Iterator[Prospects]:
    """Boxes on the tooth counts that come nearest to the ratio."""
    problem = solver.problem
    ratios = [rows[:, 1] / rows[:, 0] for rows in problem.teeth]
    for train in nearest_trains(ratios, problem.total, 24):
        logs = [float(np.log(u[at])) for u, at in zip(ratios, train, strict=True)]
        yield solver.solve(tuple((ln, ln) for ln in logs), QUICK, 12)


def _revisit(
    archive: Archive, solver: SplitSolver, efforts: Sequence[Effort], progress: Progress
) -> None:
    """Solve the splits of the best boxes again, on their real mountings: one for each effort."""
    problem = archive.problem
    reach = STEP[len(problem.stages)] / 2
    done: list[tuple[Effort, float, Array]] = []
    for turn, effort in enumerate(efforts):
        for rank, box in enumerate(_best_first(archive)):
            firsts = np.log(tooth_ratios(box)[:-1])
            size = float(box[:, DISTANCE].sum())
            nearby = [
                s for e, s, f in done if e is effort and np.all(abs(f - firsts) < 0.7 * reach)
            ]
            # A split is worth another look if its sizes have changed, for a leader or close up.
            again = (rank < len(problem.objectives) or effort is FOCUSED) and size not in nearby
            if again or not nearby:
                done.append((effort, size, firsts))
                boxes = solver.solve(_around(problem, firsts, reach), effort, 200, box).boxes
                tighten(archive, boxes, solver.tallies)
                break
        progress("Working on the best splits", (turn + 1) / len(efforts))
    best = archive.boxes(archive.front)
    tighten(archive, thinned(best, 100), solver.tallies, with_shifts=True)


def _best_first(archive: Archive) -> Array:
    """The best box in each objective, then the rest of the front and its runners-up.

    Under a rule there is one split and one objective, and so one box.
    """
    known = np.vstack([archive.front, archive.by_split])
    if not len(known):
        return archive.boxes(archive.nearest_miss)
    if archive.problem.held:
        return archive.boxes(archive.front)
    scores = archive.scores(known)
    return archive.boxes(known[np.concatenate([scores.argmin(axis=0), leading(scores, 40)])])


def _held(problem: BoxProblem, rule: list[float]) -> BoxProblem:
    held = [(u * (1 - RULE_TOLERANCE), u * (1 + RULE_TOLERANCE)) for u in rule[:-1]]
    return replace(problem, held=[*held, (0, np.inf)], objectives=problem.objectives[:1])


def _share(source: Archive, target: Archive) -> None:
    """Give one archive those boxes of another that keep to its split."""
    boxes = source.boxes(np.vstack([source.front, source.by_split]))
    low, high = np.array(target.problem.held or [(0, np.inf)]).T
    ratios = tooth_ratios(boxes)
    target.add(boxes[np.all((ratios >= low) & (ratios <= high), axis=1)])


def _follow(rule: list[float], archive: Archive, seed: int, tallies: list[Tally]) -> Archive:
    """The boxes that keep to a rule, searched as closely as the best splits are."""
    own = Archive(_held(archive.problem, rule))
    solver = SplitSolver(own.problem, seed, tallies)
    _share(archive, own)
    split = _around(own.problem, np.log(rule[:-1]), 1.1 * RULE_TOLERANCE)
    tighten(own, solver.solve(split, QUICK, 60).boxes, tallies)
    _revisit(own, solver, _RULE_REVISITS, silent)
    _share(own, archive)
    return own


def search(
    problem: BoxProblem, engine: str, trials: int | None, seed: int, progress: Progress
) -> Found:
    archive, tallies = Archive(problem), [Tally() for _ in problem.stages]
    solver = SplitSolver(problem, seed, tallies)
    splits = {
        name: split[::-1] if problem.drive.increaser else split
        for name, split in split_rules.rules(
            problem.total, len(problem.stages), problem.drive.gear
        ).items()
    }
    starts = [np.log(split[:-1]) for split in splits.values()]
    surveyed, trials = _survey(solver, starts, trials or DEFAULT_TRIALS, progress)
    if "ratio_error_pct" in problem.objectives:
        surveyed += _exact_ratios(solver)
    if surveyed:
        tighten(archive, np.concatenate([prospects.boxes for prospects in surveyed]), tallies)
    followed = {}
    for name, split in splits.items():
        followed[name] = _follow(split, archive, seed, tallies)
        progress("Following the rules", len(followed) / len(splits))
    _revisit(archive, solver, _REVISITS, progress)

    # Neither side may lose for want of a box that the other has found.
    rules = []
    for name, own in followed.items():
        _share(archive, own)
        prove(own, MOST_BOXES[engine], silent)
        _share(own, archive)
        archive.tally.rated += own.tally.rated
        rules.append(Rule(name, splits[name], next(iter(own.boxes(own.front)), None)))
    proven = prove(archive, MOST_BOXES[engine], progress)
    return Found(archive, rules, proven, trials, tallies)
