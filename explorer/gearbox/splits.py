"""Solves one split of the ratio: a pool for each stage, and their most promising combinations."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from calc.graph import Array
from explorer.front import least_of_each, nondominated
from explorer.gearbox.pools import Effort, Pool, pool, size_class
from explorer.gearbox.problem import PAIRING, VARIABLES, BoxProblem, tooth_ratios
from explorer.gearbox.teeth import nearest_trains
from explorer.stages import Tally, violation

# For each stage, the least and greatest logarithm of its tooth ratio.
Split = tuple[tuple[float, float], ...]

NOMINAL_EFFICIENCY = 0.99
# Below this ratio error, in per cent, chance no longer matches the stages' teeth.
TIGHT = 0.4
_TRAINS, _MOST_PREFIXES = 120, 600


@dataclass(frozen=True)
class Prospects:
    """Boxes with their estimated scores. `miss` is 0 if they seem to meet the box's limits."""

    boxes: Array
    scores: Array
    miss: float


def leading(scores: Array, count: int) -> Array:
    """About `count` rows: the front, then the fronts behind it."""
    left, chosen = np.arange(len(scores)), np.empty(0, np.intp)
    if scores.shape[1] == 1:
        return np.argsort(scores[:, 0], kind="stable")[:count]
    while len(left) and len(chosen) < count:
        best = nondominated(scores[left])
        chosen, left = np.concatenate([chosen, left[best]]), left[~best]
    if len(chosen) > 3 * count:
        chosen = np.union1d(chosen[:: len(chosen) // (2 * count)], scores.argmin(axis=0))
    return chosen


@dataclass
class SplitSolver:
    """Pools are kept, since the first and last stages are the same for many splits."""

    problem: BoxProblem
    seed: int
    tallies: list[Tally]
    _pools: dict[object, Pool] = field(default_factory=dict)

    def _teeth(self, split: Split) -> tuple[list[Array], Array | None]:
        """Each stage's teeth; for a tight ratio, only those of some trains, and their ratios."""
        teeth = []
        for rows, (low, high) in zip(self.problem.teeth, split, strict=True):
            ln = np.log(rows[:, 1] / rows[:, 0])
            teeth.append(rows[(ln >= low - 1e-12) & (ln <= high + 1e-12)])
        if self.problem.ratio_error_pct >= TIGHT:
            return teeth, None
        trains = nearest_trains(
            [rows[:, 1] / rows[:, 0] for rows in teeth], self.problem.total, _TRAINS
        )
        chosen = np.stack([rows[at] for rows, at in zip(teeth, trains.T, strict=True)], axis=1)
        reached = np.cumsum(np.log(tooth_ratios(chosen)), axis=1)
        return [np.unique(chosen[:, k], axis=0) for k in range(len(teeth))], reached

    def _pool(
        self, k: int, teeth: Array, upstream: float, step: float, effort: Effort, like: Array | None
    ) -> Pool:
        """`like` is a box of this split, whose mounting and size stand in for the unknown ones.

        If only mass counts, its materials are kept too: the survey has compared them.
        """
        problem, drive = self.problem, self.problem.drive
        key = (k, teeth.tobytes(), round(upstream, 3), effort)
        if like is None and key in self._pools:
            return self._pools[key]
        ratio = drive.stage_ratio(np.exp(upstream))
        load = {
            "torque_nm": drive.torque_nm * ratio * NOMINAL_EFFICIENCY**k,
            "speed_rpm": drive.speed_rpm / ratio,
            "ratio": drive.stage_ratio(np.median(tooth_ratios(teeth))),
        }
        stage, aw, pairings = problem.stages[k], None, np.arange(problem.stages[k].space.pairings)
        if like is not None:
            sheet = problem.build(like[None]).stages[k]
            known = {"bearing_span", "pinion_offset"}.intersection(problem.from_layout[k])
            load |= {name: sheet[name].reshape(()) for name in known}
            aw = float(sheet["aw"][0])
            if len(stage.objectives) == 1:
                pairings = pairings[[int(like[k, PAIRING])]]
        materials = {name: values[pairings] for name, values in stage.space.materials.items()}
        stage = replace(
            stage, fixed={**stage.fixed, **load}, space=replace(stage.space, materials=materials)
        )
        rng = np.random.default_rng([self.seed, k, len(self._pools)])
        found = self._pools[key] = pool(stage, teeth, step, effort, aw, rng, self.tallies[k])
        found.stages[:, PAIRING] = pairings[found.stages[:, PAIRING].astype(np.intp)]
        return found

    def solve(
        self, split: Split, effort: Effort, count: int, like: Array | None = None
    ) -> Prospects:
        problem = self.problem
        nothing = Prospects(
            np.empty((0, len(split), len(VARIABLES))), np.empty((0, len(problem.signs))), 10.0
        )
        teeth, reached = self._teeth(split)
        if not all(map(len, teeth)):
            return nothing
        step = 1e-9 if reached is not None else min(problem.ratio_error_pct / 100, 0.015)
        middles = np.array(split).mean(axis=1)
        pools = []
        for k in range(len(split)):
            pools.append(self._pool(k, teeth[k], float(middles[:k].sum()), step, effort, like))
            if not pools[-1]:
                return nothing
        places = self._join(pools, step, reached, effort.kept)
        if not len(places):
            return nothing

        chosen = list(zip(pools, places.T, strict=True))
        _, sheet = problem.box_sheet([{n: v[at] for n, v in p.columns.items()} for p, at in chosen])
        scores, misses = problem.scores(sheet), violation(sheet, problem.limits)
        fitting = np.flatnonzero(misses < 1e-9)
        best = (
            fitting[leading(scores[fitting], count)] if len(fitting) else np.argsort(misses)[:count]
        )
        boxes = np.stack([p.stages[at[best]] for p, at in chosen], axis=1)
        return Prospects(boxes, scores[best], 0.0 if len(fitting) else float(misses.min()))

    def _join(self, pools: Sequence[Pool], step: float, reached: Array | None, kept: int) -> Array:
        """Rows of one place in each pool, whose ratios multiply to the box's."""
        problem, (low, high) = self.problem, self.problem.window
        logs = [np.log(p.columns["u"]) for p in pools]
        places, so_far = np.empty((1, 0), np.intp), np.zeros(1)
        for k, current in enumerate(pools):
            total = so_far[:, None] + logs[k]
            least, most = (sum(end(ln) for ln in logs[k + 1 :]) for end in (np.min, np.max))
            fits = (total + least <= high) & (total + most >= low)
            if k and problem.drive.layout == "coaxial":
                fits &= pools[0].columns["aw"][places[:, :1]] == current.columns["aw"]
            prefix, added = np.nonzero(fits)
            places, so_far = np.column_stack([places[prefix], added]), total[prefix, added]
            if 0 < k < len(pools) - 1:
                best = self._best_prefixes(pools[: k + 1], places, so_far, step, reached, kept)
                places, so_far = places[best], so_far[best]
        return places

    def _best_prefixes(
        self, pools: Sequence[Pool], places: Array, so_far: Array, step: float,
        reached: Array | None, kept: int,
    ) -> Array:  # fmt: skip
        """Of the beginnings of boxes that end alike, the lightest, smallest and so on."""
        last = len(pools) - 1
        index = np.arange(len(places))
        if reached is not None:
            index = index[np.isin(so_far.round(9), reached[:, last].round(9))]

        def summed(name: str) -> Array:
            return sum(
                (p.columns[name][at] for p, at in zip(pools, places[index].T, strict=True)),
                np.zeros(()),
            )

        merits = {
            "mass": summed("mass1") + summed("mass2"),
            "aw": summed("aw"),
            "cost": summed("cost"),
            "efficiency": -summed("efficiency"),
        }
        stage = self.problem.stages[last]
        groups = [
            size_class(stage, pools[last].columns["aw"][places[index, last]]),
            np.round(so_far[index] / step),
        ]
        best = [least_of_each(groups, merits[name], 2 * kept) for name in ("aw", *stage.objectives)]
        best_of_all = np.unique(np.concatenate(best))
        return index[
            best_of_all[
                np.argsort(merits["mass"][best_of_all], kind="stable")[: _MOST_PREFIXES * kept]
            ]
        ]
