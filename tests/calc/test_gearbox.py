import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import minimize

from calc import shafts, split_rules
from calc.gearbox import Drive, assemble


def stage(z1, z2, mn, b):
    """An unshifted spur pair without losses."""
    d1, d2 = z1 * mn, z2 * mn
    values = {
        "u": z2 / z1, "aw": (d1 + d2) / 2, "b": b, "mn": mn, "tan_beta": 0, "helices": 1,
        "db1": d1 * math.cos(math.radians(20)), "da1": d1 + 2 * mn, "da2": d2 + 2 * mn,
        "df1": d1 - 2.5 * mn, "df2": d2 - 2.5 * mn, "mass1": 1, "mass2": 10,
        "cost": 3, "efficiency": 1,
    }  # fmt: skip
    return {name: np.array([value], float) for name, value in values.items()}


def box(layout, *stages, torque=100):
    ratio = math.prod(s["u"][0] for s in stages)
    return assemble(Drive(torque, 1200, ratio, 1, layout, [None] * len(stages)), stages)


def flat(values):
    return [np.ravel(value)[0] for value in values]


def test_an_inline_box_by_hand():
    built = box("inline", stage(20, 80, 2, 20), stage(20, 60, 4, 40))
    # Gap 8, wall 0.025·160 + 3 = 7; 1200 N·m need 49.63 mm at 50 MPa, so bearings are 24.81 wide.
    width = 2 * 24.81 + 3 * 8 + 20 + 40
    length, height = 22 + 260 + 124 + 2 * 15, 248 + 2 * 15
    inside = (length - 14) * (width - 14) * (height - 14)
    # The middle shaft: 5321 and 10642 N at 30.41 and 68.41 of 108.81 mm give 330.4 N·m of bending,
    # which needs 36.5 mm; beside its pinion it has 0.8·70. The output: 270.3 N·m and 1200 N·m need
    # 47.8 mm, less than torsion alone.
    assert flat(built.diameters) == pytest.approx([28, 56, 49.63], rel=1e-3)
    assert flat(built.torques) == [100, 400, 1200]
    assert flat(m["pinion_offset"] for m in built.mountings) == pytest.approx([24, 14])
    lengths = [width - 20 + 70, width - 60, width - 40 + 124.07]
    masses = [
        7830e-9 * math.pi / 4 * d**2 * n for d, n in zip([28, 56, 49.63], lengths, strict=True)
    ]
    discs = [
        1 * 39.5**2 + masses[0] * 28**2,
        (10 * 159.5**2 + 1 * 79**2 + masses[1] * 56**2) / 4**2,
        (10 * 239**2 + masses[2] * 49.63**2) / 12**2,
    ]
    expected = {
        "envelope_length": length, "envelope_width": width, "envelope_height": height,
        "housing_mass": 1.5 * 7200e-9 * (length * width * height - inside),
        "shaft_mass": sum(masses), "inertia": sum(discs) / 8e6, "gear_mass": 22, "aw_sum": 260,
        "clearance": 100 - (88 + 28) / 2 - 8, "root_over_shaft": 1.25,
        "wheel_diameter_ratio": 248 / 164,
    }  # fmt: skip
    assert {name: built.columns[name][0] for name in expected} == pytest.approx(expected, rel=1e-3)


def test_a_wheel_that_reaches_another_shaft_or_gear_has_no_clearance():
    assert box("inline", stage(20, 120, 2, 20), stage(20, 40, 4, 40)).columns["clearance"] < 0
    first, middle = stage(20, 80, 3, 20), stage(25, 61, 4, 40)
    # The first wheel, 246 across, shares its plane with the third pinion, 172 away.
    small, large = (box("inline", first, middle, stage(z, 70, 4, 40), torque=10) for z in (17, 24))
    assert (small.columns["clearance"][0], large.columns["clearance"][0]) == pytest.approx((3, -11))


def test_a_coaxial_box_has_its_ends_on_one_axis_with_their_own_bearings():
    built = box("coaxial", stage(20, 80, 2, 20), stage(15, 35, 4, 40))
    assert flat(built.layout.axes) == [0, 100, 0]
    (_, input_end), _, (output_start, _) = built.layout.bearings
    assert output_start - input_end == pytest.approx(built.bearing)
    assert built.mountings[0]["pinion_offset"] == 0 < built.mountings[1]["pinion_offset"]


def test_the_textbooks_spur_shaft():
    """Example 5.2: reactions of 3951 N over 117 mm give 231.1 N·m."""
    load = shafts.GearLoad(np.array(58.5), np.array(7902.0), np.array(0.0))
    assert shafts.bending_moment([load], np.array(117.0), np.array(195.0)) == pytest.approx(
        231.1, abs=0.05
    )


@given(
    st.lists(
        st.tuples(st.floats(5, 95), st.floats(0, 1e4), st.floats(0, 0.5)), min_size=1, max_size=2
    ),
    st.data(),
)
def test_no_direction_of_the_loads_bends_a_shaft_more_than_its_design_moment(gears, data):
    loads = [shafts.GearLoad(*map(np.array, gear)) for gear in gears]
    along, moment = np.linspace(0, 100, 2001), 0
    for place, force, tan_beta in gears:
        push, couple = (
            size * data.draw(st.sampled_from([-1, 1])) for size in (force / 1000, 300 * tan_beta)
        )
        reaction = (push * (100 - place) + couple) / 100
        moment = moment + reaction * along - (along > place) * (push * (along - place) + couple)
    assert (
        np.abs(moment).max()
        <= shafts.bending_moment(loads, np.array(100.0), np.array(300.0)) + 1e-6
    )


@pytest.mark.parametrize(
    ("total", "count"), [(4, 2), (14, 2), (63, 3), (400, 3), (300, 4), (1.5, 4)]
)
def test_least_volume_is_the_numerical_minimum(total, count):
    def split(logs):
        return np.exp([*logs, math.log(total) - sum(logs)])

    def volume(logs):
        u = split(logs)
        return np.log(np.sum(np.cumprod([1, *u[:-1]]) * (1 + 1 / u + u + u**2)))

    best = minimize(volume, np.ones(count - 1), method="Nelder-Mead", options={"xatol": 1e-8})
    assert split_rules.least_volume(total, count) == pytest.approx(split(best.x), rel=1e-5)


def test_the_handbook_rules_by_hand():
    rules = split_rules.rules(27, 2)
    assert rules["Niemann"] == pytest.approx([7.2, 3.75])
    assert rules["Römhild"][0] == pytest.approx(0.7332 * math.exp(0.6438 * 3.29584), rel=1e-5)
    assert split_rules.rules(27, 3)["equal ratios"] == pytest.approx([3, 3, 3])
    assert "Niemann" not in split_rules.rules(27, 3)
