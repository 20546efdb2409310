"""The true front of a grid."""

from collections.abc import Callable, Iterator
from itertools import islice

import numpy as np
from joblib import Parallel, delayed

from calc.graph import Array
from explorer.front import Front
from explorer.problem import Problem
from explorer.space import Space
from explorer.stages import mesh_blocks

# Called with what is being done, and the share of it that is done.
Progress = Callable[[str, float], None]

# Meshes in a chunk. A normalised centre distance leaves about one in a hundred; a free one, most.
CHUNK = {"aw": 32768, "x_sum": 1024}
_LARGEST_WAVE = 64


def silent(task: str, share: float) -> None:
    """Progress that nobody watches."""


def chunks(space: Space) -> Iterator[range]:
    size = CHUNK[space.distance]
    count = space.mesh_count
    return (range(start, min(start + size, count)) for start in range(0, count, size))


def _solve(problem: Problem, chunk: range, best: Array) -> Front:
    front = Front(problem, best)
    meshes = problem.space.meshes(np.arange(chunk.start, chunk.stop))
    for block in mesh_blocks(problem, problem.space, meshes, front.tally, front.bound()):
        front.add(block)
    return front


def sweep(problem: Problem, jobs: int, progress: Progress) -> Front:
    """Chunks run in waves, and each starts from the front of the waves before.

    The waves do not depend on `jobs`, so neither does what is skipped.
    """
    front = Front(problem)
    waiting, done, size = chunks(problem.space), 0, 2
    with Parallel(n_jobs=jobs, prefer="threads", return_as="generator", batch_size=1) as parallel:
        while wave := list(islice(waiting, size)):
            best = front.table
            parts = parallel(delayed(_solve)(problem, chunk, best) for chunk in wave)
            for part, chunk in zip(parts, wave, strict=True):
                front.merge(part)
                done += len(chunk)
                progress("Sweeping the grid", done / problem.space.mesh_count)
            size = min(size + 2, _LARGEST_WAVE)
    return front
