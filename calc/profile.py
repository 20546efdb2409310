"""The true outline of a generated tooth in the transverse section."""

import numpy as np

from calc.geometry import half_tooth_angle
from calc.graph import Array, Sheet
from calc.ring_root import fillet_point


def flank(sheet: Sheet, gear: int, points: int = 16) -> tuple[Array, Array]:
    """Radius in mm, and radians from the tooth's centre line, of one flank from root to tip.

    The points run along a new last axis: `points` on the fillet, then as many on the involute.
    """

    def value(name: str) -> Array:
        return sheet[name if name in sheet.model else f"{name}{gear}"][..., None]

    mn, cos_beta, radius = value("mn"), value("cos_beta"), value("d") / 2
    base, tip, rho = value("db") / 2, value("da") / 2, value("rack_root_radius")
    along = np.linspace(0, 1, points)

    def on_involute(r: Array) -> Array:
        tan_alpha = np.sqrt(np.maximum((r / base) ** 2 - 1, 0))
        return value("side") * half_tooth_angle(
            value("z"), value("xE"), value("tan_alpha_n"), value("inv_alpha_t"), tan_alpha
        )

    def joined(fillet_r: Array, fillet: Array) -> tuple[Array, Array]:
        start = np.maximum(fillet_r[..., -1:], base)
        involute_r = start + (tip - start) * along**1.5
        parts = np.broadcast_arrays(fillet_r, involute_r, fillet, on_involute(involute_r))
        return np.concatenate(parts[:2], axis=-1), np.concatenate(parts[2:], axis=-1)

    if gear == 2 and "internal" in sheet.model:
        # The cutter's fillet on the virtual gear, at the same depth; exact for spur teeth.
        cutter, zn = value("cutter"), value("zn")
        psi = np.pi / 2 + (np.arctan(cutter["tan_alpha_w"]) - np.pi / 2) * np.sqrt(along)
        point = fillet_point(cutter, psi, rho, zn)
        depth = np.hypot(point["across"], point["along"]) + zn / 2
        turn = np.arctan2(point["across"], -point["along"]) * zn / value("z")
        fillet_r = radius + mn * depth
        return joined(
            fillet_r, turn + along**2 * (on_involute(fillet_r[..., -1:]) - turn[..., -1:])
        )

    # A point of the tool's tip radius cuts when its normal passes through the pitch point.
    normal = np.pi / 2 + (np.radians(value("alpha_n")) - np.pi / 2) * np.sqrt(along)
    across = mn * (np.pi / 2 - value("E_rack") - rho * np.cos(normal)) / cos_beta
    height = mn * (value("G") - rho * np.sin(normal))
    lever = height * cos_beta / np.tan(normal)
    fillet_r = np.hypot(lever, radius + height)
    fillet = (across - lever) / radius + np.arctan2(lever, radius + height)
    # On an undercut tooth the end of the fillet lies outside the involute, in the air.
    in_the_air = (fillet_r > base) & (value("xE") < value("x_min"))
    fillet = np.where(in_the_air, np.minimum(fillet, on_involute(fillet_r)), fillet)
    return joined(fillet_r, fillet)
