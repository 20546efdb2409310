"""An ordinary pair for tests to vary."""

import gearwright
from tests.samples import changed

CARBURISED = {"class": "Eh", "sigma_Hlim": 1500, "sigma_Flim": 430}


def material(name, **keys):
    """A class, or "class variety", with limits that a test may replace."""
    kind, _, variety = name.partition(" ")
    stated = {"variety": variety} if variety else {}
    return {"class": kind, "sigma_Hlim": 700, "sigma_Flim": 280} | stated | keys


def study(standard="iso6336:2019", materials=CARBURISED, **tables):
    """Spur gears 25/75 with d1 = 100 mm and b = 50 mm, at F_t = 10 kN, so w = 200 N/mm."""
    plain = {
        "kind": "rate",
        "standard": standard,
        "duty": {"torque_nm": 500, "speed_rpm": 1000, "life_h": 20000, "K_A": 1},
        "design": {"z1": 25, "z2": 75, "mn": 4, "b": 50, "materials": materials},
    }
    return changed(plain, **tables)


def rate(standard="iso6336:2019", materials=CARBURISED, **inputs):
    return gearwright.rate(study(standard, materials), **inputs)
