"""The inverse questions: the greatest torque and the life at which a pair keeps its safeties."""

import numpy as np

from calc.build import FROM_DUTY
from calc.graph import Array, Formulas, Pairs, Rerating
from calc.solving import last_below_zero

formulas = Formulas()

# A study's limits on these are the inputs `least_S_H` and so on; 0 stands for none.
SAFETIES = ("S_H", "S_F", "scuffing", "S_H_static", "S_F_static")
# This long a life stands for an unlimited one.
LONGEST_LIFE = 1e7
_REACH = np.log(1000)


@formulas.again(
    Rerating(("torque_nm",), SAFETIES, ("torque_nm", *(f"least_{n}" for n in SAFETIES)), FROM_DUTY)
)
def torque_allowed_nm(pairs: Pairs) -> Array:
    """From a thousandth of the duty's to a thousand times it; 0 if even the least is too much."""
    # A peak that is stated as a torque does not rise with the duty's.
    names = SAFETIES if "peak_factor" in pairs.model.inputs else SAFETIES[:3]

    def overload(ln_factor: Array, index: Array) -> Array:
        some = pairs.take(index)
        sheet, worst = (
            some.rated(torque_nm=some["torque_nm"] * np.exp(ln_factor)),
            np.array(-np.inf),
        )
        for name in names:
            worst = np.maximum(worst, np.log(some[f"least_{name}"] / sheet[name]))
        return np.broadcast_to(worst, len(index))

    ends = np.zeros(len(pairs))
    now = overload(ends, np.arange(len(pairs)))
    low, high = np.where(now > 0, -_REACH, ends), np.where(now > 0, ends, _REACH)
    factor = np.exp(last_below_zero(overload, low, high))
    return pairs["torque_nm"] * np.where(np.isnan(now), np.nan, np.nan_to_num(factor))


@formulas.pair
def power_allowed_kw(torque_allowed_nm: Array, torque_nm: Array, P: Array) -> Array:
    return P * torque_allowed_nm / torque_nm


@formulas.pair
def life_allowed_h(damages: Array, life_h: Array) -> Array:
    return np.minimum(life_h / damages["required"], LONGEST_LIFE)
