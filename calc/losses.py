"""Friction in the mesh: efficiency, and the textbook's scuffing number."""

import numpy as np

from calc.graph import Array, Formulas

formulas = Formulas()


@formulas.pair
def eta_oil(oil_vg: Array, oil_temperature_c: Array) -> Array:
    """Dynamic viscosity of a mineral oil in mPa·s, by Walther's law.

    The viscosity at 100 °C is a power fit to oils of viscosity index 95 (19 mm²/s at VG 220).
    """
    nu_100 = 19 * (oil_vg / 220) ** 0.66
    at_40, at_100 = np.log(np.log(oil_vg + 0.7)), np.log(np.log(nu_100 + 0.7))
    share = np.log((oil_temperature_c + 273.15) / 313.15) / np.log(373.15 / 313.15)
    nu = np.exp(np.exp(at_40 + share * (at_100 - at_40))) - 0.7
    return nu * (0.89 - 0.0007 * (oil_temperature_c - 15))


@formulas.pair
def mu_mz(
    F_t: Array, b: Array, v: Array, rho_red: Array, eta_oil: Array,
    Rz_flank1: Array, Rz_flank2: Array, cos_alpha_t: Array, tan_alpha_wt: Array, cos_beta_b: Array,
) -> Array:  # fmt: skip
    """Mean coefficient of friction with mineral oil, after Schlenk; good to about 15 %."""
    v_sum = 2 * v * tan_alpha_wt * cos_alpha_t
    rho_C = rho_red / cos_beta_b
    Ra = (Rz_flank1 + Rz_flank2) / 12
    return 0.048 * eta_oil**-0.05 * Ra**0.25 * (F_t / (cos_alpha_t * b * v_sum * rho_C)) ** 0.2


@formulas.pair
def H_V(u: Array, z1: Array, cos_beta_b: Array, eps1: Array, eps2: Array) -> Array:
    """Ohlendorf's loss factor. Valid for 1 <= eps_alpha <= 2.

    With the signs kept, his 1 - εα + ε1² + ε2² also holds where ε1 or ε2 is outside 0..1.
    """
    path = sum(e * np.abs(e) + (1 - e) * np.abs(1 - e) for e in (eps1, eps2)) / 2
    return np.pi * (u + 1) / (z1 * u * cos_beta_b) * path


@formulas.pair
def efficiency(mu_mz: Array, H_V: Array) -> Array:
    """Of the mesh alone: no bearings, seals or churning."""
    return 1 - mu_mz * H_V


@formulas.pair
def scuffing(z1: Array, mn: Array, b: Array, P: Array, u: Array) -> Array:
    """Tooth area over friction power at µ = 0.025. A rough guide; 1 is the usual least."""
    friction_kw = P * (1 + 1 / u) / (7 * z1)
    return z1 * mn / (1836 * friction_kw) * b
