"""A shaft of one diameter between two bearings. Torques in N·m, forces in N, lengths in mm."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from calc.graph import Array

# MPa. The first is for torsion alone: low, so that it leaves room for bending and notches. The
# second is for reversed bending with torsion, about the textbook's figure for tempered steel.
SHEAR_STRESS, BENDING_STRESS = 50.0, 100.0
DENSITY = 7830e-9


@dataclass(frozen=True)
class GearLoad:
    """A gear `place` from the first bearing, with its force across the shaft and its helix."""

    place: Array
    force: Array
    tan_beta: Array


def diameter_for_torque(torque: Array) -> Array:
    return np.cbrt(16000 * torque / (np.pi * SHEAR_STRESS))


def bending_moment(loads: Sequence[GearLoad], span: Array, torque: Array) -> Array:
    """The greatest moment in N·m, with all forces and thrusts acting the same way: the worst case.

    A thrust bends the shaft by F_a·d/2, which is torque·tan β.
    """
    greatest = np.zeros(())
    for at in loads:
        moment = np.zeros(())
        for load in loads:
            near, far = np.minimum(at.place, load.place), np.maximum(at.place, load.place)
            lever = np.where(at.place < load.place, at.place, span - at.place)
            lever = np.where(at.place == load.place, np.maximum(lever, at.place), lever)
            moment = (
                moment
                + (load.force * near * (span - far) / 1000 + torque * load.tan_beta * lever) / span
            )
        greatest = np.maximum(greatest, moment)
    return greatest


def diameter_for_load(moment: Array, torque: Array) -> Array:
    """By the von Mises equivalent moment."""
    return np.cbrt(32000 * np.sqrt(moment**2 + 0.75 * torque**2) / (np.pi * BENDING_STRESS))


def mass(diameter: Array, length: Array) -> Array:
    return DENSITY * np.pi / 4 * diameter**2 * length
