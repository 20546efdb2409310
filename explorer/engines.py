"""Chooses and runs a search engine."""

from dataclasses import dataclass

from explorer.exact import Progress, sweep
from explorer.front import Front
from explorer.problem import Problem
from explorer.stages import workload

ENGINES = ("hybrid", "exact", "optuna")
DEFAULT_TRIALS = {"optuna": 300, "hybrid": 60}
# What `hybrid` sweeps at most, about a minute of work: meshes, and candidates past the mesh limits.
MOST_MESHES, MOST_WORK = 2e8, 2e9


@dataclass(frozen=True)
class Found:
    """`engine` is the one that ran, which for too large a grid is not the one asked for."""

    front: Front
    engine: str
    trials: int = 0


def sweepable(problem: Problem) -> bool:
    space = problem.space
    return space.mesh_count <= MOST_MESHES and workload(problem, space) <= MOST_WORK


def search(
    problem: Problem, engine: str, trials: int | None, seed: int, jobs: int, progress: Progress
) -> Found:
    if engine == "hybrid" and not sweepable(problem):
        engine = "optuna"
    if engine == "exact" or not problem.space.size:
        return Found(sweep(problem, jobs, progress), engine)

    from explorer.trials import explore, refine  # Optuna is slow to import.

    trials = trials or DEFAULT_TRIALS[engine]
    if engine == "optuna":
        front, done = explore(problem, trials, seed, progress)
        return Found(front, engine, done)
    front = sweep(problem, jobs, progress)
    return Found(front, engine, refine(front, trials, seed, progress))
