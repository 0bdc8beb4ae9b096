"""The rig's bound, against sums made apart from it, and through `rig bound`."""
from math import cos, pi, sin

import pytest
from dense import steady_cut
from project import BUILD, run
from rig import path_bound, rig

CUP = {"CUTTER_DIAMETER": 27, "INCLINATION": 25}
LAW = {"KC": 1700, "MC": 0.25, "RAKE": 4, "FLANK_LOAD": 5, "SPEED_EXPONENT": -0.1}
RIGHT_HAND = {"D": 0.8, "I": 85, "J": 25, "Q": 2}
RPM, FEED = 700, 0.2


def write_ini(folder, keys):
    lines = ["[TRAJ]", "LINEAR_UNITS = mm", "[CUPCUT]", "TOOLS = 3", "SPINDLE_COUNTS = 4096",
             "CUTTER_COUNTS = 0",
             *(f"{key} = {value}" for key, value in keys.items() if len(key) > 1)]
    (folder / "lathe.ini").write_text("\n".join(lines) + "\n")
    return folder / "lathe.ini"


def bound_of(folder, keys, moves, tools=(), bore=0):
    """On a bar of 56 mm with its face at Z 0. A move is (tool, x, z, feed)."""
    return path_bound(write_ini(folder, keys), folder, 0, [(80, 56, bore)], tools,
                      [("at", *move, RPM) for move in moves])


@pytest.mark.parametrize("limit", ["power", "force"])
@pytest.mark.parametrize("keys, x, cutter_rpm", [
    ({"SCHEME": "turning", **CUP}, 26.5, None),
    ({"SCHEME": "turning", "CUTTER_DRIVE": "driven", **CUP}, 26.5, 1500),
    ({"SCHEME": "boring", **CUP}, 21.5, None),
    ({"SCHEME": "insert", **RIGHT_HAND}, 26.5, None),
    ({"SCHEME": "insert", "D": 0.8, "I": 275, "J": 335, "Q": 3}, 21.5, None),
    ({"SCHEME": "insert", "D": 10, "I": 0, "J": 0, "Q": 6}, 26.5, None)])
def test_a_pass_is_held_to_the_feed_at_which_the_dense_sum_meets_the_limit(
        tmp_path, keys, x, cutter_rpm, limit):
    load = steady_cut({**keys, **LAW}, diameter=2 * x, depth=1.5, rpm=RPM, feed=FEED,
                      cutter_rpm=cutter_rpm)[limit]
    tool = (3, 1, *(keys.get(letter, 0) for letter in "DIJQ"), cutter_rpm or 0)
    found = bound_of(tmp_path, {**keys, **LAW, f"MAX_{limit.upper()}": load},
                     [(3, x, 10, 0), (3, x, -30, 4 * FEED)], [tool], bore=40)
    assert found["least-override"] == pytest.approx(1 / 4, rel=0.003)


@pytest.mark.parametrize("scheme, z, depth", [("facing", -1, 1),
                                              ("turning", 13.5 * cos(25 * pi / 180) - 1, 1)])
def test_so_is_a_facing_cut(tmp_path, scheme, z, depth):
    keys, x = {"SCHEME": scheme, **CUP, **LAW}, 26 if scheme == "facing" else 12
    load = steady_cut(keys, diameter=2 * x, depth=depth, heading=(-1, 0), rpm=RPM, feed=FEED)
    keys["MAX_POWER"] = load["power"]
    moves = [(3, 40, z, 0), (3, x + 0.1, z, 3 * FEED), (3, x - 0.1, z, 4 * FEED)]
    last = bound_of(tmp_path, keys, moves)["bound"] - bound_of(tmp_path, keys, moves[:2])["bound"]
    assert last == pytest.approx(0.2 / (FEED * RPM / 60), rel=0.005)


def test_another_tool_cuts_the_stock_from_either_side_and_is_never_slowed(tmp_path):
    keys = {**CUP, **LAW}
    keys["MAX_POWER"] = steady_cut(keys, diameter=50, depth=1, rpm=RPM, feed=FEED)["power"]
    cup = [(3, 25, 10, 0), (3, 25, -20, 4 * FEED)]
    for side, shape in ((1, (0.8, 85, 25, 2)), (-1, (0.8, 275, 335, 3))):
        found = bound_of(tmp_path, keys, [(5, side * 26, 2, 0), (5, side * 26, -40, 0.5), *cup],
                         [(5, side, *shape)])
        assert found["least-override"] == pytest.approx(1 / 4, rel=0.003)
        assert found["bound"] - found["governed-bound"] == pytest.approx(42 / (0.5 * RPM / 60),
                                                                         rel=0.001)


def test_what_is_parted_off_is_gone(tmp_path):
    keys = {"SCHEME": "insert", "TOOL_WIDTH": 3, "MAX_FORCE": 500, **LAW}
    for end, left in ((1, 17 * 8), (-0.3, 0)):
        moves = [(3, 30, -20, 0), (3, end, -20, 0.1), (3, 20, -20, 0), (3, 20, 5, 0)]
        assert bound_of(tmp_path, keys, moves)["rapid-cut"] == pytest.approx(left, abs=0.2)


def test_the_bound_does_not_depend_on_how_finely_a_path_is_sampled(tmp_path):
    keys = {"SCHEME": "insert", "MAX_POWER": 1000, **LAW}

    def with_samples(count):
        angles = [0.4 * i / count for i in range(count + 1)]
        return bound_of(tmp_path, keys, [(3, 25, 2, 0)] + [
            (3, round(25 + 50 * (1 - cos(a)), 4), round(-50 * sin(a), 4), 0.6) for a in angles],
            [(3, 1, *RIGHT_HAND.values())])

    fine, coarse = with_samples(20000), with_samples(30)
    assert coarse["least-override"] < 0.3
    assert fine["bound"] == pytest.approx(coarse["bound"], rel=0.003)


def test_a_drill_is_bound_by_the_torque_on_its_two_lips():
    lip, slope = 8 / sin(59 * pi / 180), sin(59 * pi / 180)
    # The torque, in N m, is 2 KC lip (slope feed / 2)^(1 - MC) at half the radius.
    feed = 2 / slope * (18 / (2 * 1700 * lip * 0.004)) ** (1 / 0.75)
    [row] = rig("job", "steady-drill")
    assert row["least-override"] == pytest.approx(feed / 0.4, rel=0.003)


@pytest.mark.parametrize("line, words", [("at 3 1 2", "not a line"), ("section 5 10 12", "bore"),
                                         ("tool 5 0 1 0 0 2", "SIDE"), ("", "no sample"),
                                         ("at 5 30 0 0 700\nat 5 30 -5 0.2 700", "no shape")])
def test_a_bad_path_is_refused(tmp_path, line, words):
    path = tmp_path / "path.txt"
    path.write_text(f"section 80 56 0\n{line}\n")
    ini = write_ini(tmp_path, {**CUP, **LAW, "MAX_POWER": 1000})
    refused = run([BUILD / "rig" / "rig", "bound", ini, path], check=False)
    assert refused.returncode != 0 and f"{path}:" in refused.stderr and words in refused.stderr
