"""A cylindrical steel worm of z1 starts that drives a wheel, by the drive-train textbook."""

import numpy as np

from calc import loads
from calc.geometry import cosine
from calc.graph import Array, Formulas
from calc.materials import by_class, class_index
from calc.merit import blank_mass_per_width
from calc.tables import table

formulas, from_aw, from_gamma = Formulas(), Formulas(), Formulas()

# Formulas of cylindrical pairs that hold as they are. A # stands for the gear's number.
AS_THEY_ARE = """
    torque_nm P wheel_drives ratio_actual ratio_error_pct pinion_step_up n# T1 u common_factor
    tan_alpha_n cos_alpha_n shaft_for_torque shaft_room v F_t S_H2 S_F2 mass cost load_allowed
    torque_allowed_nm power_allowed_kw
"""


@formulas.pair
def x2() -> float:
    return 0.0


@formulas.pair
def d2(z2: Array, mx: Array) -> Array:
    return z2 * mx


@from_aw.pair
def d1__from_aw(aw: Array, d2: Array, x2: Array, mx: Array) -> Array:
    return 2 * (aw - x2 * mx) - d2


@from_aw.pair
def gamma(tan_gamma: Array) -> Array:
    return np.degrees(np.arctan(tan_gamma))


@from_gamma.pair
def d1__from_gamma(z1: Array, mx: Array, gamma: Array) -> Array:
    return z1 * mx / np.tan(np.radians(gamma))


@from_gamma.pair
def aw(d1: Array, d2: Array, x2: Array, mx: Array) -> Array:
    return (d1 + d2) / 2 + x2 * mx


@formulas.pair
def q(d1: Array, mx: Array) -> Array:
    return d1 / mx


@formulas.pair
def tan_gamma(z1: Array, q: Array) -> Array:
    return z1 / q


@formulas.pair
def cos_gamma(tan_gamma: Array) -> Array:
    return cosine(tan_gamma)


@formulas.pair
def mn(mx: Array, cos_gamma: Array) -> Array:
    return mx * cos_gamma


@formulas.pair
def tan_alpha_x(tan_alpha_n: Array, cos_gamma: Array) -> Array:
    return tan_alpha_n / cos_gamma


@formulas.pair
def alpha_x(tan_alpha_x: Array) -> Array:
    return np.degrees(np.arctan(tan_alpha_x))


@formulas.pair
def depth_module(gamma: Array, mx: Array, mn: Array) -> Array:
    """A steep thread gets shallower teeth, which keeps its tips thick."""
    return np.where(gamma > 15, mn, mx)


@formulas.pair
def da1(d1: Array, depth_module: Array) -> Array:
    return d1 + 2 * depth_module


@formulas.pair
def df1(d1: Array, depth_module: Array) -> Array:
    return d1 - 2.4 * depth_module


@formulas.pair
def da2(d2: Array, x2: Array, depth_module: Array) -> Array:
    return d2 + 2 * (1 + x2) * depth_module


@formulas.pair
def df2(d2: Array, x2: Array, depth_module: Array) -> Array:
    return d2 - 2 * (1.2 - x2) * depth_module


@formulas.pair
def de2(da2: Array, mx: Array) -> Array:
    return da2 + mx


@formulas.pair
def wrap_angle(d1: Array, x2: Array, mx: Array, da1: Array) -> Array:
    """Half the angle over which the wheel's teeth lie around the worm."""
    return np.degrees(np.arccos((d1 + 2 * x2 * mx) / da1))


@formulas.pair
def b(da1: Array, wrap_angle: Array) -> Array:
    return da1 * np.sin(np.radians(wrap_angle))


@formulas.pair
def b1(mx: Array, z2: Array) -> Array:
    return 2 * mx * (1 + np.sqrt(z2))


@formulas.pair
def b2(b: Array, mx: Array) -> Array:
    return b + mx


@formulas.pair
def room(b2: Array, da1: Array) -> Array:
    return np.maximum(b2, da1)


@formulas.pair
def zn2(z2: Array, cos_gamma: Array) -> Array:
    return z2 / cos_gamma**3


@formulas.pair
def x_min2(z2: Array, alpha_x: Array) -> Array:
    """In the middle plane the worm is a rack."""
    return 1 - z2 * np.sin(np.radians(alpha_x)) ** 2 / 2


@formulas.pair
def shaft_diameter(shaft_for_torque: Array) -> Array:
    return shaft_for_torque


@formulas.gear
def mass(da: Array, df: Array, density: Array, b_own: Array) -> Array:
    return blank_mass_per_width(da, df, density) * b_own


@formulas.pair
def v_s(v: Array, cos_gamma: Array) -> Array:
    return v / cos_gamma


@formulas.pair
def mu(v_s: Array, material_class2: Array) -> Array:
    """Valid from 0.5 to 20 m/s."""
    data = table("worm")["friction"]
    rows = (np.interp(np.log(v_s), np.log(data["v_s"]), data[row]) for row in ("bronze", "iron"))
    return np.where(material_class2 == class_index("bronze"), *rows)


@formulas.pair
def worm_hardened(material_class1: Array) -> Array:
    return by_class("surface_hardened")[material_class1] * 1.0


@formulas.pair
def mu_rest() -> float:
    """The textbook's; low, as it must be to trust a worm to hold."""
    return 0.06


@formulas.pair
def friction_angle(mu: Array, cos_alpha_n: Array) -> Array:
    return np.degrees(np.arctan(mu / cos_alpha_n))


@formulas.pair
def locking_running(friction_angle: Array, gamma: Array) -> Array:
    return friction_angle - gamma


@formulas.pair
def locking_at_rest(mu_rest: Array, cos_alpha_n: Array, gamma: Array) -> Array:
    return locking_running(friction_angle(mu_rest, cos_alpha_n), gamma)


@formulas.pair
def thrust_share2(gamma: Array, friction_angle: Array) -> Array:
    return np.tan(np.radians(gamma + friction_angle))


@formulas.pair
def thrust_share1(thrust_share2: Array) -> Array:
    return 1 / thrust_share2


@formulas.pair
def radial_share1(tan_alpha_x: Array, thrust_share1: Array) -> Array:
    return tan_alpha_x * thrust_share1


@formulas.pair
def radial_share2(tan_alpha_x: Array) -> Array:
    return tan_alpha_x


@formulas.gear
def dw(d: Array) -> Array:
    return d


@formulas.pair
def efficiency(tan_gamma: Array, thrust_share2: Array) -> Array:
    return tan_gamma / thrust_share2


@formulas.pair
def efficiency_at_rest(tan_gamma: Array, gamma: Array, mu_rest: Array, cos_alpha_n: Array) -> Array:
    return efficiency(tan_gamma, thrust_share2(gamma, friction_angle(mu_rest, cos_alpha_n)))


@formulas.pair
def efficiency_back(tan_gamma: Array, locking_running: Array) -> Array:
    return np.maximum(np.tan(np.radians(-locking_running)) / tan_gamma, 0)


@formulas.pair
def F_a(F_t: Array, thrust_share1: Array) -> Array:
    """On the worm; it is the wheel's tangential force, and F_t the wheel's thrust."""
    return F_t * thrust_share1


@formulas.pair
def F_r(F_t: Array, radial_share1: Array) -> Array:
    return F_t * radial_share1


@formulas.pair
def T2(F_a: Array, d2: Array) -> Array:
    return F_a / loads.F_t(np.ones(()), d2)


@formulas.pair
def K_v(v_s: Array) -> Array:
    """The constant is that of the grade which the speed calls for."""
    return 1 + np.sqrt(v_s) / np.array([4, 7, 10, 18])[np.searchsorted([3, 10, 20], v_s)]


@formulas.pair
def sigma_H(
    u: Array, tan_gamma: Array, cos_gamma: Array, aw: Array, T2: Array, K_v: Array,
    wrap_angle: Array, alpha_x: Array,
) -> Array:  # fmt: skip
    """The textbook's, which leaves out K_A."""
    form = tan_gamma * cos_gamma / (2 * wrap_angle * np.sin(np.radians(2 * alpha_x)))
    return 30800 / u * np.sqrt(((u + 1 / tan_gamma) / aw) ** 3 * T2 * K_v * form)


@formulas.pair
def sigma_H2(sigma_H: Array, K_A: Array) -> Array:
    return sigma_H * np.sqrt(K_A)


def _of_wheel(worm_row2: Array, tabled: list[Array], constant: Array) -> Array:
    return np.choose(worm_row2.astype(np.intp), [constant, *tabled])


@formulas.pair
def sigma_HG2(worm_row2: Array, v_s: Array, sigma_Hlim2: Array) -> Array:
    rows = [np.interp(v_s, row["v_s"], row["sigma_HP"]) for row in table("worm")["wheels"]]
    return _of_wheel(worm_row2, rows, sigma_Hlim2)


@formulas.pair
def sigma_FG2(worm_row2: Array, sigma_Flim2: Array) -> Array:
    return _of_wheel(worm_row2, [row["sigma_FP"] for row in table("worm")["wheels"]], sigma_Flim2)


@formulas.pair
def v_s_max(worm_row2: Array) -> Array:
    return _of_wheel(worm_row2, [row["v_s"][-1] for row in table("worm")["wheels"]], np.array(20))


@formulas.pair
def Y_F2(zn2: Array) -> Array:
    """Valid from 20 virtual teeth."""
    return np.interp(zn2, table("worm")["form"]["zn"], table("worm")["form"]["Y_F"])


@formulas.pair
def Y_eps() -> float:
    """A contact ratio of 1.8, of whose lines three quarters carry."""
    return 1 / (1.8 * 0.75)


@formulas.pair
def Y_beta(gamma: Array) -> Array:
    return 1 - gamma / 120


@formulas.pair
def sigma_F2(
    Y_F2: Array,
    Y_eps: Array,
    Y_beta: Array,
    F_a: Array,
    K_A: Array,
    K_v: Array,
    b: Array,
    mn: Array,
) -> Array:
    return Y_F2 * Y_eps * Y_beta * F_a * K_A * K_v / (b * mn)


@formulas.pair
def S_H(S_H2: Array) -> Array:
    return S_H2


@formulas.pair
def S_F(S_F2: Array) -> Array:
    return S_F2


@formulas.pair
def bearing_efficiency() -> float:
    return 0.96


@formulas.pair
def heat_kw(P: Array, efficiency: Array, bearing_efficiency: Array) -> Array:
    return P * (1 - efficiency * bearing_efficiency)


@formulas.pair
def ambient_c() -> float:
    return 20.0


@formulas.pair
def oil_over_air(oil_temperature_c: Array, ambient_c: Array) -> Array:
    return oil_temperature_c - ambient_c


@formulas.pair
def housing_area_m2(heat_kw: Array, oil_over_air: Array) -> Array:
    """In still air, with the walls as warm as the oil."""
    return 3600 * heat_kw / (15 * np.maximum(oil_over_air, 0) ** 1.3)
