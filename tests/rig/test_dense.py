"""The dense summation that other tests take their expected values from."""
from math import pi

import pytest
from dense import steady_cut
from reference import TURNING

STEEL = {"KC": 1850, "MC": 0.27}
CUP = {"CUTTER_DIAMETER": 30, "INCLINATION": 22, **STEEL}
INSERT = {"SCHEME": "insert", "I": 85, "J": 25, "Q": 2, **STEEL}
CUT = {"depth": 1.5, "rpm": 600, "feed": 0.3}


@pytest.mark.parametrize("cut", TURNING, ids=lambda cut: cut.name)
def test_the_reference_cuts(cut):
    found = steady_cut(cut.keys, **{k.replace("-", "_"): v for k, v in cut.options.items()})
    assert set(cut.expected) - set(found) == {"cutter-rpm-nominal"}
    assert cut.misses(found, 0.0005) == {}


def test_the_reference_bore():
    bore = steady_cut({"SCHEME": "boring", **CUP}, diameter=63, **CUT)
    assert bore["power"] == pytest.approx(3180, abs=2)
    assert steady_cut(CUP, diameter=67, **CUT)["power"] == pytest.approx(3482, abs=2)


@pytest.mark.parametrize("keys, heading, mean_diameter, share", [
    ({"SCHEME": "boring", **CUP}, None, 80 - 1.5, 0.0005),
    ({"SCHEME": "turning", **CUP}, (0, 1), 80 + 1.5, 0.0005),
    ({"D": 1.6, **INSERT}, None, 80 + 1.5, 0.0005),
    ({**INSERT, "D": 1.6, "I": 275, "J": 335, "Q": 3}, None, 80 - 1.5, 0.0005),
    ({**INSERT, "D": 10, "I": 0, "J": 0, "Q": 6}, None, 80 + 1.5, 0.0005),
    # The edge leads the tip by a third of the arc's 6.5 mm or so, which is little at this size.
    ({"SCHEME": "facing", **CUP}, None, 4000, 0.003),
    ({"SCHEME": "turning", **CUP}, (-1, 0), 40000, 0.003)])
def test_the_removal_rate_is_the_volume_removed(keys, heading, mean_diameter, share):
    diameter = 80 if mean_diameter < 100 else mean_diameter
    found = steady_cut(keys, diameter=diameter, heading=heading, **CUT)
    assert found["removal-rate"] == pytest.approx(pi * mean_diameter * 1.5 * 0.3 * 0.6, rel=share)


def test_a_sharp_insert_and_a_blade_give_kienzles_force():
    chip = 1850 * 0.3 ** (1 - 0.27)
    square = steady_cut({**INSERT, "I": 90}, diameter=80, **CUT)
    assert square["force-tangential"] == pytest.approx(1.5 * chip, rel=0.001)
    assert square["force-axial"] == pytest.approx(0.5 * 1.5 * chip, rel=0.001)
    blade = steady_cut({**INSERT, "TOOL_WIDTH": 3}, diameter=80, rpm=600, feed=0.3,
                       heading=(-1, 0), stock=lambda z, radius: radius < 45)
    assert blade["force-tangential"] == pytest.approx(3 * chip, rel=0.001)


def test_a_driven_cup_accounts_for_all_its_power():
    keys = {"SCHEME": "facing", "FLANK_LOAD": 10, "RAKE": 5, **CUP}
    found = steady_cut(keys, diameter=80, cutter_rpm=1500, **CUT)
    motor = -found["cutter-torque"] * 1500 * pi / 30
    assert motor > 0
    assert found["power"] + motor == pytest.approx(
        found["power-shear"] + found["power-rake"] + found["power-flank"])
