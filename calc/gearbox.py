"""Stages put together: the load and size of each shaft, and the columns of the box."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from calc import build, layout, loads, shafts
from calc.graph import Array, Sheet
from calc.layout import Layout, greatest, least

# What `assemble` reads of a stage. None of it depends on the mounting.
STAGE_COLUMNS = (
    "u", "aw", "b", "mn", "tan_beta", "helices", "db1", "da1", "da2", "df1", "df2", "mass1",
    "mass2", "cost", "efficiency",
)  # fmt: skip
Stage = Sheet | Mapping[str, Array]


@dataclass(frozen=True)
class Drive:
    """The duty at the input shaft, and the kind of box. `shaft_diameters` are stated, by stage.

    `K_A` sizes the shafts; under a spectrum it holds the heaviest bin.
    """

    torque_nm: float
    speed_rpm: float
    ratio: float
    K_A: float
    layout: str
    shaft_diameters: Sequence[float | None]

    @property
    def increaser(self) -> bool:
        return self.ratio < 1

    def stage_ratio(self, u: Array) -> Array:
        return loads.ratio_actual(u, np.array(self.increaser))

    def passed_on(self, torque: Array, speed: Array, stage: Stage) -> tuple[Array, Array]:
        """The torque and speed of the next shaft."""
        ratio = self.stage_ratio(stage["u"])
        return torque * ratio * stage["efficiency"], speed / ratio

    def gears(self, shaft: int, count: int) -> list[tuple[int, int]]:
        """The stage and the gear's number of each gear on a shaft."""
        driving, driven = (2, 1) if self.increaser else (1, 2)
        return [(k, gear) for k, gear in ((shaft - 1, driven), (shaft, driving)) if 0 <= k < count]


@dataclass(frozen=True)
class Assembly:
    """`mountings` holds inputs for each stage; the other lists are by shaft."""

    columns: dict[str, Array]
    layout: Layout
    torques: list[Array]
    speeds: list[Array]
    diameters: list[Array]
    stubs: list[Array]
    mountings: list[dict[str, Array]]
    # The housing's inner faces in x, its wall, and the width of a bearing.
    inside: tuple[Array, Array]
    wall: Array
    bearing: Array


def _diameter(
    drive: Drive, stages: Sequence[Stage], places: Layout, shaft: int, torque: Array
) -> Array:
    (start, end), torque = places.bearings[shaft], drive.K_A * torque
    sizes, on_it = [shafts.diameter_for_torque(torque)], []
    for k, gear in drive.gears(shaft, len(stages)):
        stage = stages[k]
        if gear == 1:
            stated = drive.shaft_diameters[k]
            sizes.append(
                build.shaft_diameter(sizes[0], stage["df1"]) if stated is None else np.array(stated)
            )
        force = 2000 * torque / (stage["db1"] * (stage["u"] if gear == 2 else 1))
        thrust = stage["tan_beta"] * (2 - stage["helices"])
        on_it.append(shafts.GearLoad(places.planes[k] - start, force, thrust))
    moment = shafts.bending_moment(on_it, end - start, torque)
    return greatest([*sizes, shafts.diameter_for_load(moment, torque)])


def assemble(drive: Drive, stages: Sequence[Stage]) -> Assembly:
    def each(name: str) -> list[Array]:
        return [stage[name] for stage in stages]

    count = len(stages)
    torques, speeds = [np.array(drive.torque_nm)], [np.array(drive.speed_rpm)]
    for stage in stages:
        torque, speed = drive.passed_on(torques[-1], speeds[-1], stage)
        torques.append(torque)
        speeds.append(speed)

    aw, gap, wall = each("aw"), layout.running_gap(each("mn")), layout.wall_thickness(each("aw"))
    bearing = np.maximum(0.5 * shafts.diameter_for_torque(drive.K_A * greatest(torques)), wall)
    arrange = layout.inline if drive.layout == "inline" else layout.coaxial
    places = arrange(aw, each("b"), gap, bearing)
    diameters = [_diameter(drive, stages, places, j, torque) for j, torque in enumerate(torques)]

    stubs = [2.5 * diameter * (j in (0, count)) for j, diameter in enumerate(diameters)]

    mountings: list[dict[str, Array]] = [{} for _ in stages]
    shaft_masses, inertias, roots, left, right = [], [], [], [], []
    for shaft, diameter in enumerate(diameters):
        (start, end), gears = places.bearings[shaft], drive.gears(shaft, count)
        bare = end - start + bearing + stubs[shaft] - sum(stages[k]["b"] for k, _ in gears)
        shaft_masses.append(shafts.mass(diameter, bare))
        discs = [(shaft_masses[-1], diameter)]
        for k, gear in gears:
            tip, root = stages[k][f"da{gear}"], stages[k][f"df{gear}"]
            discs.append((stages[k][f"mass{gear}"], (tip + root) / 2))
            roots.append(root / diameter)
            left.append(places.axes[shaft] - tip / 2)
            right.append(places.axes[shaft] + tip / 2)
            if gear == 1:
                offset = np.round(np.abs(places.planes[k] - (start + end) / 2), 9)
                mountings[k] = {
                    "bearing_span": end - start,
                    "pinion_offset": offset,
                    "shaft_diameter": diameter,
                }
        own = sum(mass * (size / 1000) ** 2 / 8 for mass, size in discs)
        inertias.append(own * (speeds[shaft] / drive.speed_rpm) ** 2)

    driving, driven = (each("da2"), each("da1")) if drive.increaser else (each("da1"), each("da2"))
    rooms = layout.inline_rooms(aw, driving, driven, diameters) if drive.layout == "inline" else []
    inside = least(left) - gap, greatest(right) + gap
    length = inside[1] - inside[0] + 2 * wall
    height = greatest(each("da1") + each("da2")) + 2 * (gap + wall)
    ratio = drive.speed_rpm / speeds[-1]
    masses = {
        "gear_mass": sum(each("mass1") + each("mass2")),
        "shaft_mass": sum(shaft_masses),
        "housing_mass": layout.housing_mass(length, places.width, height, wall),
    }
    columns = masses | {
        "stage_count": count,
        "ratio": ratio,
        "ratio_error_pct": loads.ratio_error_pct(ratio, np.array(drive.ratio)),
        "first_ratio": drive.stage_ratio(stages[0]["u"]),
        "total_mass": sum(masses.values()),
        "aw_sum": sum(aw),
        "envelope_length": length,
        "envelope_width": places.width,
        "envelope_height": height,
        "envelope_volume": 1e-6 * length * places.width * height,
        "efficiency": math.prod(each("efficiency")),
        "inertia": sum(inertias),
        "cost": sum(each("cost")),
        "wheel_diameter_ratio": greatest(each("da2")) / least(each("da2")),
        "clearance": least([np.array(np.inf), *rooms]) - gap,
        "root_over_shaft": least(roots),
    }
    arrays = dict(zip(columns, np.broadcast_arrays(*columns.values()), strict=True))
    return Assembly(
        arrays, places, torques, speeds, diameters, stubs, mountings, inside, wall, bearing
    )
