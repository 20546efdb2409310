"""A spur ring and what runs in it, by brute force. The module is 1 and alpha_n is 20°.

Teeth are counted positive here. The ring is at the origin, and what runs in it is on the x axis.
"""

import numpy as np
from scipy.optimize import brentq

ALPHA = np.radians(20)


def inv(angle):
    return np.tan(angle) - angle


def base(z):
    return z / 2 * np.cos(ALPHA)


def half_angle(radius, z, x):
    """Of an external tooth; with -x, of a ring's space."""
    pressure = np.arccos(np.minimum(base(z) / radius, 1))
    return (np.pi / 2 + 2 * x * np.tan(ALPHA)) / z + inv(ALPHA) - inv(pressure)


def centre_distance(z1, x1, z2, x2):
    """Where the tooth just fills the space on the rolling circles."""

    def backlash(a):
        r1, r2 = a * z1 / (z2 - z1), a * z2 / (z2 - z1)
        return r2 * half_angle(r2, z2, -x2) - r1 * half_angle(r1, z1, x1)

    return brentq(backlash, base(z2 - z1), z2)


def rolled(points, turn, z1, z2, a):
    """Points of a tooth, as complex numbers, seen from the centre line of the ring's space."""
    return (a + points * np.exp(1j * turn)) * np.exp(-1j * turn * z1 / z2)


def tip_corner(z, x, radius):
    return radius * np.exp(1j * half_angle(radius, z, x))


def cutter(z0, addendum, rho):
    """One flank of the cutter's tooth: its involute, and the tip radius from there outwards."""
    flank = tip_corner(z0, 0, np.linspace(base(z0), z0 / 2 + addendum, 20000))
    reach = z0 / 2 + addendum - rho
    on_flank = half_angle(reach, z0, 0)
    angle = brentq(lambda t: abs(flank - reach * np.exp(1j * t)).min() - rho, -0.2, on_flank)
    centre = reach * np.exp(1j * angle)
    last = abs(flank - centre).argmin()
    arc = centre + rho * np.exp(1j * np.linspace(np.angle(flank[last] - centre), angle, 1500))
    return flank[:last:5], arc


def cut_half_angle(radii, z2, x2, z0, addendum, rho):
    """Radians from the centre line of the ring's tooth to the nearest that the cutter comes."""
    points, a = np.concatenate(cutter(z0, addendum, rho)), centre_distance(z0, 0, z2, x2)
    cosine = (radii[:, None] ** 2 - a**2 - abs(points) ** 2) / (2 * a * abs(points))
    with np.errstate(invalid="ignore"):
        turns = np.array([1, -1])[:, None, None] * np.arccos(cosine) - np.angle(points)
        return np.pi / z2 - np.nanmax(np.angle(rolled(points, turns, z0, z2, a)), axis=(0, 2))


def touches(path, gap, z):
    """The roll length on the involute of z teeth at which a moving point comes nearest to it."""
    return np.sqrt(abs(path[gap.argmin()]) ** 2 - base(z) ** 2)


def jams_when_pushed(z1, x1, z2, x2):
    """Whether a tip corner of the pinion meets a tooth, at any phase, on its way into mesh."""
    a, corner = centre_distance(z1, x1, z2, x2), tip_corner(z1, x1, z1 / 2 + 1 + x1)
    turn = np.linspace(-np.pi / 2, np.pi / 2, 500)[:, None]
    path = rolled(corner, turn, z1, z2, np.linspace(0, a, 1000))
    path = path[abs(path) > z2 / 2 - 1 - x2]
    return (np.angle(path) - half_angle(abs(path), z2, -x2)).max() > 1e-9
