"""The running module against the reference cuts."""
import numpy as np
import pytest
from reference import SPHERE, TURNING
from streaming import OUTPUTS, clock, play_all, steady

RESULTS = [name for name in TURNING[0].expected if name in OUTPUTS]
SETTLED = slice(500, 1500)


def means(found, periods=SETTLED):
    return {name: values[periods].mean() for name, values in found.items()}


@pytest.mark.parametrize("unit, spindle, cutter", [
    (1.0, 1, 1), (1.0, -1, 1), (25.4, 1, -1), (25.4, -1, -1)])
@pytest.mark.parametrize("cuts, tolerance", [(TURNING, 0.01), (SPHERE, 0.02)],
                         ids=["turning", "sphere"])
def test_reference_rows(tmp_path, cuts, tolerance, unit, spindle, cutter):
    plays = [steady(cut, 1.5, unit) for cut in cuts]
    for play in plays:
        play.inputs["spindle-revs"] *= spindle
        play.inputs["cutter-revs"] *= cutter
    for cut, found in zip(cuts, play_all(tmp_path, plays, RESULTS + ["fault"])):
        assert not cut.misses(means(found), tolerance / 4), cut.name
        assert cut.expected["cutter-rpm"] == 0 or not found["fault"].any(), cut.name


def test_a_cup_with_a_few_magnets(tmp_path):
    cut = TURNING[0]
    plays = [steady(cut, 2, cutter_counts=counts) for counts in range(1, 9)]
    for found in play_all(tmp_path, plays, ["cutter-rpm", "fault", "slipping"]):
        assert found["cutter-rpm"][500:] == pytest.approx(cut.expected["cutter-rpm"], 0.02)
        assert not found["fault"].any() and not found["slipping"].any()


def test_other_ways_to_the_same_cut(tmp_path):
    cut = TURNING[0]
    no_encoder = steady(cut, 1.5, cutter_counts=0)
    one_magnet = steady(cut, 1.5, SPINDLE_COUNTS=1)
    one_magnet.inputs["spindle-revs"] = np.floor(one_magnet.inputs["spindle-revs"])
    rear_post = steady(cut, 1.5)
    rear_post.inputs.update({"x-pos": -50 + 7 + 100, "x-tool-offset": 7, "x-center": 100})
    shifted = steady(cut, 1.5, TIP_OFFSET_Z=-300)
    shifted.inputs.update({"z-pos": shifted.inputs["z-pos"] + 330, "z-tool-offset": 30})
    from_file = steady(cut, 1.5)
    from_file.inputs.update({"stock-new": 0, "z-pos": from_file.inputs["z-pos"] - 1950})
    from_file.blank = "z,diameter\n0,101\n-2000,101\n"
    plays = [no_encoder, one_magnet, rear_post, shifted, from_file]
    for found in play_all(tmp_path, plays, RESULTS + ["fault"]):
        assert not cut.misses(means(found), 0.01)
        assert not found["fault"].any()


def test_a_feed_towards_the_tailstock_mirrors_the_inclination(tmp_path):
    cut = TURNING[3]
    play = steady(cut, 1.5, feed=-1.0, INCLINATION=25)
    play.inputs["z-pos"] -= 50
    found = means(play_all(tmp_path, [play], RESULTS)[0])
    found["force-axial"] *= -1
    assert not cut.misses(found, 0.01)


def test_work_depth_and_the_watched_point(tmp_path):
    turning, sphere = steady(TURNING[0], 1.5), steady(SPHERE[0], 1.5)
    sphere.inputs["point-angle"] = np.where(clock(1.5) < 1, 60.0, -60.0)
    names = ["work", "depth", "feed-per-rev", "specific-energy", "spindle-rpm",
             "point-cutting-speed", "point-slip-speed", "point-sliding-speed"]
    shaft, ball = play_all(tmp_path, [turning, sphere], names)

    assert shaft["work"][1499] - shaft["work"][499] == pytest.approx(1384.31, 0.005)
    at_tip = np.pi * 100 * 0.4  # m/min
    along = at_tip * np.sin(np.radians(25)) - np.pi * 0.027 * 613.046
    across = at_tip * np.cos(np.radians(25))
    assert [means(shaft)[name] for name in names[1:]] == pytest.approx(
        [0.5, 0.4, 1384.31 / (25.2584 * 1000 / 60), 400, across, along, np.hypot(across, along)],
        rel=0.005, abs=0.002)
    speed = np.pi * 50 * 0.6 * np.sin(np.radians(60)) / 2
    assert ball["point-cutting-speed"][[900, 1400]] == pytest.approx([speed, -speed], 0.005)
    assert ball["depth"][1499] == pytest.approx(5.3, 0.001)
