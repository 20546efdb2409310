"""A tooth found by brute force: roll the rack past the blank and see what is left."""

import numpy as np

# z, x, alpha_n, beta, rack dedendum, rack root radius; the module is 1.
SPUR = [
    (25, 0, 20, 0, 1.25, 0.38),
    (17, 0.5, 20, 0, 1.4, 0.25),
    (9, 0, 20, 0, 1.25, 0.38),
    (12, -0.3, 20, 0, 1.25, 0.2),
    (70, -0.4, 25, 0, 1.25, 0.3),
    (40, 1, 20, 0, 1.25, 0.38),
]
HELICAL = [(20, 0.3, 20, 30, 1.25, 0.38), (8, -0.2, 20, 20, 1.25, 0.3)]


def cut_half_angle(radii, z, x, alpha_n, beta, dedendum, rho):
    """Radians from the tooth's centre line to the nearest that any point of the rack comes."""
    alpha, stretch = np.radians(alpha_n), 1 / np.cos(np.radians(beta))
    # Half a rack tooth, measured from the middle of the space that forms the gear's tooth.
    centre = np.pi / 4 + (dedendum - rho) * np.tan(alpha) + rho / np.cos(alpha)
    arc = np.linspace(alpha, np.pi / 2, 1500)
    straight = np.linspace(rho - dedendum - rho * np.sin(alpha), 1.5, 15000)
    along = np.r_[centre - rho * np.cos(arc), np.pi / 4 - straight * np.tan(alpha)] * stretch
    pitch_radius = z * stretch / 2
    height = pitch_radius + x + np.r_[rho - dedendum - rho * np.sin(arc), straight]
    # Each point crosses a circle twice, going in and coming out.
    with np.errstate(invalid="ignore"):
        reach = np.sqrt(np.asarray(radii)[:, None] ** 2 - height**2)
    crossings = [
        np.arctan(side / height) - (side - along) / pitch_radius for side in (reach, -reach)
    ]
    return np.nanmin(crossings, axis=(0, 2))


def inputs(z, x, alpha_n, beta, dedendum, rho):
    return {
        "z1": z, "z2": 100, "mn": 1, "x1": x, "x2": 0, "alpha_n": alpha_n, "beta": beta,
        "rack_addendum1": 1, "rack_dedendum1": dedendum, "rack_root_radius1": rho,
        "residual_undercut1": 0,
    }  # fmt: skip
