"""Things that happen on every healthy lathe. None may raise a fault or leave the outputs wrong."""
import numpy as np
import pytest
from reference import SPHERE, TURNING
from streaming import clock, counted, play_all, steady, summed

SECONDS = 3
T = clock(SECONDS)
WATCHED = ["fault-code", "power", "spindle-rpm", "cutter-rpm", "feed-override", "hold", "slipping",
           "override-ignored", "engaged", "active", "work"]
CUTS = pytest.mark.parametrize("cut", [TURNING[0], SPHERE[1]], ids=lambda cut: cut.name)


def ramp(*corners):
    return np.interp(T, corners[::2], corners[1::2])


def assert_healthy(cut, found, since, tolerance=0.02):
    assert not found["fault-code"].any() and not found["hold"].any()
    assert not found["override-ignored"].any()
    later = T >= since
    for name, value in (("power", cut.expected["power"]), ("spindle-rpm", cut.options["rpm"]),
                        ("cutter-rpm", cut.expected["cutter-rpm"])):
        assert found[name][later] == pytest.approx(value, tolerance), name
    assert (found["feed-override"][later] == 1).all() and not found["slipping"][later].any()


def restart_at(play, pin, seconds):
    revs = play.inputs[pin]
    play.inputs[pin] = np.where(T < seconds, revs, revs - revs[round(seconds * 1000)])
    return play


def wrapped(play, pin, counts):
    count = np.round(play.inputs[pin] * counts).astype(np.int64)
    count += 2 ** 31 - count[1500]
    play.inputs[pin] = count.astype(np.int32) / counts
    return play


@CUTS
def test_index_resets_and_wraps(tmp_path, cut):
    near_zero = steady(cut, SECONDS)
    near_zero.inputs["spindle-revs"] -= near_zero.inputs["spindle-revs"][1500] - 0.03
    backwards = steady(cut, SECONDS)
    backwards.inputs["spindle-revs"] = 100 - backwards.inputs["spindle-revs"]
    plays = [restart_at(steady(cut, SECONDS), "spindle-revs", 1.5),
             restart_at(steady(cut, SECONDS), "cutter-revs", 1.5),
             restart_at(near_zero, "spindle-revs", 1.5),
             restart_at(backwards, "spindle-revs", 1.5),
             restart_at(restart_at(steady(cut, SECONDS), "spindle-revs", 1), "spindle-revs", 1.6),
             wrapped(steady(cut, SECONDS), "spindle-revs", 4096),
             wrapped(steady(cut, SECONDS), "cutter-revs", 256),
             wrapped(steady(cut, SECONDS, cutter_counts=2), "cutter-revs", 2)]
    for found in play_all(tmp_path, plays, WATCHED):
        assert_healthy(cut, found, 0.5)


def reported_at(values, gaps):
    moments = np.concatenate([[0], np.cumsum(gaps)])
    return values[moments[np.searchsorted(moments, np.arange(len(T)), "right") - 1]]


@CUTS
def test_encoders_that_report_in_bursts(tmp_path, cut):
    random = np.random.default_rng(7)
    uneven = [random.integers(2, 21, len(T)) for _ in range(3)]
    even = {gap: np.full(len(T), gap) for gap in (2, 5, 13, 20)}
    out_of_phase = np.concatenate([[9], even[20]])
    patterns = [(gaps, gaps) for gaps in even.values()]
    patterns += [(even[20], out_of_phase), (uneven[0], uneven[0]), (uneven[1], uneven[2])]
    plays = []
    for spindle, cutter in patterns:
        play = steady(cut, SECONDS)
        play.inputs["spindle-revs"] = reported_at(play.inputs["spindle-revs"], spindle)
        play.inputs["cutter-revs"] = reported_at(play.inputs["cutter-revs"], cutter)
        plays.append(play)
    for found in play_all(tmp_path, plays, WATCHED):
        assert_healthy(cut, found, 0.5)


@CUTS
@pytest.mark.parametrize("limits", [{}, {"MAX_POWER": 3000, "MAX_FORCE": 2000}],
                         ids=["free", "limited"])
def test_running_down_and_feed_hold(tmp_path, cut, limits):
    slowly = ramp(0.6, 1, 1.1, 0, 1.6, 0, 2.1, 1)
    quickly = ramp(1, 1, 1.05, 0, 2.05, 0, 2.1, 1)
    held = ramp(1, 1, 1.01, 0, 2.09, 0, 2.1, 1)
    coasting = ramp(1.1, 1, 1.4, 0, 2.12, 0, 2.15, 1)
    plays = [steady(cut, SECONDS, **changes, **limits) for changes in (
        {"speed": slowly}, {"speed": quickly}, {"speed": slowly, "cutter_counts": 8},
        {"feed": held}, {"feed": held, "cup": held}, {"feed": held, "cup": coasting})]
    for found in play_all(tmp_path, plays, WATCHED):
        assert_healthy(cut, found, 2.9 if limits else 2.45)
        assert found["power"][1550] == 0


def test_entry_and_exit(tmp_path):
    cut = TURNING[4]
    m = np.linspace(0, 1, 10000)
    aside = 25 * np.sin(m) * np.sqrt(0.5)  # along Z and across it alike, at 45 degrees
    reach = np.interp(32, np.hypot(30 + 25 * (1 - np.cos(m)), aside), aside)
    z = 8.5 - 8 * T
    in_stock = (z < reach) & (z > -8)
    cups = [1.0, in_stock * 1.0, ramp(0.3, 0, 0.45, 1, 2.07, 1, 2.5, 0)]
    plays = [steady(cut, SECONDS, cup=cup, cutter_counts=counts)
             for cup in cups for counts in (256, 4)]
    for play in plays:
        play.inputs.update({"z-pos": z, "stock-length": 8})
    for found in play_all(tmp_path, plays, WATCHED):
        assert not found["fault-code"].any() and (found["feed-override"] == 1).all()
        assert not found["engaged"][z > reach + 0.06].any() and not found["engaged"][z < -8.1].any()
        assert found["engaged"][(z < reach - 0.06) & (z > -7.8)].all()
        assert found["power"][1200] == pytest.approx(cut.expected["power"], 0.02)
        assert found["power"][-1] == 0 and found["work"][-1] == found["work"][2200] > 0


def test_constant_surface_speed_on_a_taper(tmp_path):
    cut = TURNING[0]
    z = -15 * T / SECONDS
    diameter = 22 - z
    spindle = 100_000 / 60 / (np.pi * diameter)
    play = steady(cut, SECONDS)
    play.inputs.update({
        "stock-new": 0, "z-pos": z, "x-pos": diameter / 2,
        "spindle-revs": counted(summed(spindle), 4096),
        "cutter-revs": counted(summed(spindle * diameter / 27 * 0.3), 256)})
    play.blank = "z,diameter\n10,15\n-40,65\n"
    found = play_all(tmp_path, [play], WATCHED)[0]
    assert not found["fault-code"].any() and found["engaged"][500:].all()
    assert found["spindle-rpm"][500:] == pytest.approx(60 * spindle[500:], 0.01)


def test_another_tool_is_left_alone(tmp_path):
    cut = TURNING[0]
    other = (T > 1) & (T < 2)
    play = steady(cut, SECONDS, cup=1.0 - other, TOOLS="3")
    play.inputs["tool-number"] = np.where(other, 4, 3)
    play.inputs["load-in"] = np.where(other, np.nan, 0)
    never = steady(cut, SECONDS, cup=0.0, TOOLS="3", MAX_POWER=100)
    never.inputs.update({"stock-new": 0, "cutter-revs": np.full(len(T), np.nan)})
    changed, alone = play_all(tmp_path, [play, never], WATCHED)
    assert_healthy(cut, changed, 2.3)
    assert (changed["active"] == ~other).all() and not changed["power"][other].any()
    assert not alone["fault-code"].any() and not alone["active"].any()
    assert (alone["feed-override"] == 1).all()


def test_a_wear_offset_is_not_taken_for_a_trembling_scale(tmp_path):
    """If it were, so slow a move would need seconds to show its F and leave the low start."""
    play = steady(TURNING[0], SECONDS, cutter_counts=0, MAX_POWER=5000)
    wear = np.where(T < 0.31, 0, -0.02)
    play.inputs.update({
        "motion-type": np.where(T < 0.5, 0, 2), "z-pos": -5 - 0.01 * np.maximum(T - 0.5, 0),
        "x-pos": ramp(0, 51, 0.3, 50, 0.32, 50, 0.33, 49.98), "x-tool-offset": wear})
    found = play_all(tmp_path, [play], ["limit", "fault-code"])[0]
    assert found["limit"][510] == 5 and not found["limit"][1200:].any()
    assert not found["fault-code"].any()
