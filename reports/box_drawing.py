"""A gearbox to scale, as rectangles and circles in mm."""

from typing import Any

import numpy as np

from calc.graph import Array
from studies.boxes import BoxGroup


def drawing(group: BoxGroup, row: int) -> dict[str, list[list[Any]]]:
    """`plan` holds [class, x, y, width, height], and `circles` [class, x, radius] of the end view.

    The first rectangle of `plan` and the one of `end` are the housing.
    """
    assembly, drive = group.built.assembly, group.setup.problem.drive
    layout, count = assembly.layout, len(group.stages)

    def at(value: Array) -> float:
        return float(np.broadcast_to(value, len(group.boxes))[row])

    def about(kind: str, x: float, across: float, y: float, along: float) -> list[Any]:
        return [kind, *(round(size, 2) for size in (x - across / 2, y - along / 2, across, along))]

    left, right = map(at, assembly.inside)
    middle, width, wall, bearing = (
        (left + right) / 2,
        at(layout.width),
        at(assembly.wall),
        at(assembly.bearing),
    )
    length, height = (at(assembly.columns[f"envelope_{side}"]) for side in ("length", "height"))
    plan = [
        about("housing", middle, length, width / 2, width),
        about("inside", middle, right - left, width / 2, width - 2 * bearing),
    ]
    end = [
        about("housing", middle, length, 0, height),
        about("inside", middle, right - left, 0, height - 2 * wall),
    ]
    gears: list[list[Any]] = []
    circles: list[list[Any]] = []
    for shaft, (axis, diameter) in enumerate(
        zip(map(at, layout.axes), map(at, assembly.diameters), strict=True)
    ):
        first, last = map(at, layout.bearings[shaft])
        plan += [about("bearing", axis, 1.3 * diameter, y, bearing) for y in (first, last)]
        start = first - bearing / 2 - at(assembly.stubs[shaft]) * (shaft == 0)
        stop = last + bearing / 2 + at(assembly.stubs[shaft]) * (shaft == count)
        gears.insert(0, about("shaft", axis, diameter, (start + stop) / 2, stop - start))
        for k, gear in drive.gears(shaft, count):
            stage = group.records[row]["stages"][k]
            gears.append(
                about(f"gear{gear}", axis, stage[f"da{gear}"], at(layout.planes[k]), stage["b"])
            )
            circles.append([f"gear{gear}", round(axis, 2), round(stage[f"da{gear}"] / 2, 2)])
    return {
        "plan": plan + gears,
        "end": end,
        "circles": sorted(circles, key=lambda circle: -circle[2]),
    }
