"""The running module against a dense summation, geometry and Kienzle's law, for each kind of edge.

`pytest -s` prints the worst deviation of each kind.
"""
from dataclasses import replace
from math import cos, pi, radians, sin

import numpy as np
import pytest
from straight_cut import CUP, STEEL, StraightCut, bar, judged, play_with_tools

TOLERANCE = 0.005
RESULTS = ["force", "force-axial", "force-radial", "force-tangential", "power", "torque",
           "power-shear", "power-rake", "power-flank", "chip-thickness", "cutting-speed",
           "removal-rate", "cutter-rpm-ideal", "slip"]
WORN = {"RAKE": 6, "FLANK_LOAD": 15, "SPEED_EXPONENT": -0.15, "THRUST_RATIO": 0.4}
FACING, BORING = {"SCHEME": "facing", **CUP}, {"SCHEME": "boring", **CUP}
DRIVEN = {"CUTTER_DRIVE": "driven", "CUTTER_COUNTS": 4096}
INSERT = {"SCHEME": "insert", "D": 1.6, "I": 85, "J": 25, "Q": 2, **STEEL}
ROUND = {"SCHEME": "insert", "D": 12, "Q": 6, **STEEL}
BORING_BAR = {**INSERT, "I": 275, "J": 335, "Q": 3}
INWARDS, OUTWARDS, BACKWARDS = (-1, 0), (1, 0), (0, 1)

TURN = StraightCut(CUP, bar(70), 67, -30)
BORE = StraightCut(BORING, bar(100, 60), 63, -30)
FACE = StraightCut(FACING, bar(200), 120, -1.5, INWARDS)
CONE = [(0, 50, 0), (-100, 100, 0)]  # 70 across at Z-40
FUNNEL = [(0, 120, 80), (-100, 120, 30)]  # 60 across at Z-40
PLUNGE = {"feed": 0.05}

CUTS = {
    "facing": [
        FACE, replace(FACE, keys={**FACING, **WORN}), replace(FACE, heading=OUTWARDS),
        replace(FACE, keys={**FACING, "INCLINATION": -30}), replace(FACE, side=-1),
        replace(FACE, diameter=50, feed=0.1), replace(FACE, z=-0.2, rpm=900),
        replace(FACE, keys={**FACING, "CUTTER_DIAMETER": 50, "INCLINATION": 35}, z=-4)],
    "boring": [
        BORE, replace(BORE, keys={**BORING, **WORN}), replace(BORE, heading=BACKWARDS),
        replace(BORE, keys={**BORING, "INCLINATION": -30}), replace(BORE, side=-1),
        replace(BORE, diameter=60.4), replace(BORE, diameter=68, feed=0.8),
        replace(BORE, blank=bar(100, 38), diameter=40)],
    "other directions": [
        replace(TURN, heading=BACKWARDS),
        replace(TURN, diameter=55, heading=INWARDS, **PLUNGE),
        replace(TURN, blank=CONE, z=-40, heading=(1, -4)),
        replace(TURN, blank=CONE, z=-40, heading=(-1, 4)),
        replace(TURN, blank=bar(200), diameter=120, z=12.5, heading=INWARDS, feed=0.1),
        replace(BORE, heading=OUTWARDS, **PLUNGE),
        replace(BORE, blank=FUNNEL, z=-40, heading=(-1, -4)),
        replace(FACE, heading=(0, -1), **PLUNGE)],
    "true rake": [
        replace(cut, keys={**cut.keys, "TRUE_RAKE": 1, **keys}) for cut, keys in (
            (TURN, {}), (TURN, WORN), (TURN, {"INCLINATION": -35}), (BORE, WORN), (FACE, {}),
            (replace(TURN, heading=BACKWARDS, side=-1), {"RAKE": -8}),
            (replace(BORE, diameter=66), {"INCLINATION": 35}),
            (replace(FACE, diameter=50, heading=OUTWARDS), {"INCLINATION": -30}))],
    "driven": [
        *(replace(TURN, keys={**CUP, **DRIVEN}, cutter_rpm=rpm) for rpm in (100, 400, 700, 3000)),
        replace(TURN, keys={**CUP, **DRIVEN, **WORN, "INCLINATION": 0}, cutter_rpm=800),
        replace(TURN, keys={**CUP, "CUTTER_DRIVE": "driven"}, cutter_rpm=1500),
        replace(BORE, keys={**BORING, **DRIVEN, **WORN}, cutter_rpm=200),
        replace(FACE, keys={**FACING, **DRIVEN}, cutter_rpm=2000)],
    "ordinary insert": [
        replace(TURN, keys=INSERT), replace(TURN, keys={**INSERT, **WORN}, side=-1),
        replace(TURN, keys=INSERT, diameter=69.6),
        replace(TURN, keys={**INSERT, "I": 95, "J": 155, "Q": 1}, heading=BACKWARDS),
        replace(TURN, keys={**INSERT, "I": 135, "J": 45, "Q": 6}),
        replace(TURN, keys=INSERT, blank=CONE, z=-40, heading=(1, -4)),
        replace(FACE, keys={**INSERT, "J": 5}), replace(BORE, keys=BORING_BAR)],
    "round insert": [
        replace(TURN, keys=ROUND), replace(TURN, keys={**ROUND, **WORN}, diameter=62),
        replace(TURN, keys=ROUND, heading=BACKWARDS, side=-1),
        replace(TURN, keys=ROUND, diameter=59, heading=INWARDS, **PLUNGE),
        replace(TURN, keys={**ROUND, "Q": 9}, diameter=79),
        replace(TURN, keys=ROUND, blank=CONE, z=-40, heading=(1, -4)),
        replace(FACE, keys={**ROUND, "Q": 2}), replace(BORE, keys={**ROUND, "Q": 8})],
}


def measure(folder, cuts):
    plays = [replace(cut, pins={"cutter-rpm-cmd": cut.cutter_rpm or 0}).play(cut.cutter_rpm or 0)
             for cut in cuts]
    runs = play_with_tools(folder, plays, RESULTS + ["fault-code"])
    assert [found["fault-code"].max() for found in runs] == [0] * len(cuts)
    return [judged(found) for found in runs]


def deviations(cut, found):
    """A part of the force or the power is judged against the whole. So is the speed of a cup that
    the cut hardly drives: against a tenth of that at which its rim would keep up with the work.
    """
    expected = cut.dense()
    wholes = {name: abs(expected[name[:5] if name.startswith(("force", "power")) else name])
              for name in RESULTS if name in expected}
    if "slip" in expected:
        ideal = expected["cutter-rpm-ideal"] = abs(expected["cutter-rpm-ideal"])
        slow = 0.1 * cut.rpm * cut.diameter / cut.keys["CUTTER_DIAMETER"]
        wholes.update({"cutter-rpm-ideal": max(ideal, slow), "slip": max(1, 1 - expected["slip"])})
        if ideal < slow:
            del wholes["slip"]
    return {name: abs(found[name] - expected[name]) / whole for name, whole in wholes.items()}


@pytest.mark.parametrize("kind", CUTS)
def test_against_the_dense_summation(tmp_path, kind):
    found = {(number, name): deviation
             for number, (cut, pins) in enumerate(zip(CUTS[kind], measure(tmp_path, CUTS[kind])))
             for name, deviation in deviations(cut, pins).items()}
    worst = max(found, key=found.get)
    print(f"\n{kind}: {found[worst]:.3%} in {worst}")
    assert {where: off for where, off in found.items() if not off <= TOLERANCE} == {}


def assert_agrees(what, found, expected):
    print(f"\n{what}: {max(abs(a / b - 1) for a, b in zip(found, expected, strict=True)):.3%}")
    assert found == pytest.approx(expected, rel=TOLERANCE)


def test_the_reference_bore_and_shaft(tmp_path):
    found = measure(tmp_path, [BORE, TURN])
    assert_agrees("power", [pins["power"] for pins in found], [3180, 3482])


def test_the_removal_rate_is_the_volume_removed(tmp_path):
    def ring(inner, outer):
        return pi / 4 * (outer ** 2 - inner ** 2)

    # Facing, the middle of the chip leads the tip by the mean width of a circle's segment.
    half_angle = 0.722734  # of a round insert of 12, 1.5 deep: acos(4.5 / 6)
    lead = 6 ** 2 / 2 * (half_angle - sin(half_angle) * cos(half_angle)) / 1.5
    areas = [(BORE, ring(60, 63)), (replace(TURN, heading=BACKWARDS), ring(67, 70)),
             (CUTS["driven"][3], ring(67, 70)), (replace(TURN, keys=INSERT), ring(67, 70)),
             (replace(BORE, keys=BORING_BAR), ring(60, 63)),
             (replace(FACE, keys={**ROUND, "Q": 9}, z=4.5), pi * (120 - 2 * lead) * 1.5),
             (replace(FACE, keys={**FACING, **DRIVEN, "CUTTER_DIAMETER": 12, "INCLINATION": 0},
                      cutter_rpm=500), pi * (120 - 2 * lead) * 1.5),
             (StraightCut({"SCHEME": "insert", "DRILL_DIAMETER": 20, **STEEL}, bar(70), 0, -30),
              ring(0, 20))]
    found = measure(tmp_path, [cut for cut, _ in areas])
    assert_agrees("removal rate", [pins["removal-rate"] for pins in found],
                  [area * cut.feed * cut.rpm / 1000 for cut, area in areas])


def test_next_to_the_axis_a_facing_cup_removes_the_core_too(tmp_path):
    """Inclined, the edge passes beside the axis. Its rake face then takes what the edge has left,
    which the dense summation does not count."""
    def left(tip):
        """mm3, in each slice out to the nearest point of the cup's chord."""
        half_chord = np.sqrt(15 ** 2 - (15 - (np.arange(3000) + 0.5) / 3000 * 1.5) ** 2)
        aside = np.minimum(half_chord, tip * cos(radians(22)))
        return 1.5 * pi * np.mean((tip - aside * cos(radians(22))) ** 2
                                  + (aside * sin(radians(22))) ** 2)

    tips = (9, 7, 6, 4)
    found = measure(tmp_path, [replace(FACE, diameter=2 * tip, feed=0.02) for tip in tips])
    assert_agrees("removal rate by the axis", [pins["removal-rate"] for pins in found],
                  [(left(tip + 0.001) - left(tip - 0.001)) / 0.002 * 0.02 * 0.6 for tip in tips])


def kienzle(width, thickness):
    return STEEL["KC"] * width * thickness ** (1 - STEEL["MC"])


def test_straight_edges_give_kienzles_force(tmp_path):
    def sharp(approach):
        cut = replace(TURN, keys={**INSERT, "D": 0, "I": 180 - approach, "J": 45,
                                  "Q": 2 if approach >= 90 else 6})
        return cut, kienzle(1.5 / sin(radians(approach)), 0.3 * sin(radians(approach)))

    blade = {"SCHEME": "insert", "TOOL_WIDTH": 3, **STEEL}
    cases = [*map(sharp, (95, 90, 75, 45)),
             (replace(TURN, keys=blade, diameter=60, heading=INWARDS, feed=0.1), kienzle(3, 0.1)),
             (replace(FACE, keys={**blade, "Q": 7}, heading=(0, -1), feed=0.1), kienzle(3, 0.1))]
    found = measure(tmp_path, [cut for cut, _ in cases])
    assert_agrees("sharp inserts and blades",
                  [pins[name] for pins in found for name in ("force-tangential", "force")],
                  [force * share for _, force in cases for share in (1, 1.25 ** 0.5)])


def test_a_drill_gives_kienzles_torque_and_thrust(tmp_path):
    """Each of two lips takes half the feed, and their sideways forces cancel."""
    drill, lip = {"SCHEME": "insert", "DRILL_DIAMETER": 20, **STEEL}, sin(radians(59))
    bores = (0, 8)
    found = measure(tmp_path, [StraightCut(drill, bar(70, bore), 0, -30) for bore in bores])
    expected = []
    for bore in bores:
        both = 2 * kienzle((20 - bore) / 2 / lip, 0.3 / 2 * lip)
        expected += [both * (20 + bore) / 4 / 1000, 0.5 * both * lip, 0.5 * both * lip]
    assert_agrees("drills", [pins[name] for pins in found
                             for name in ("torque", "force-axial", "force")], expected)
