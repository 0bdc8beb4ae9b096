"""What the real module makes of a cup that starts early or late, and of the load that follows."""
import numpy as np
import pytest
from reference import TURNING
from streaming import clock, play_all, steady

CUT = TURNING[0]  # a cup of 27 mm at 25 degrees, 0.5 mm deep, on a finished radius of 50 mm
SECONDS = 6.5
T = clock(SECONDS)
Z = 12 - CUT.options["feed"] * CUT.options["rpm"] / 60 * T
WATCHED = ["fault-code", "stock-oversize", "stock-overhang", "depth", "slipping"]
NEVER_ROLLED, UNEXPECTED = 2, 14


def edge():
    """Along the edge: mm ahead of the tip, and mm above the finished radius."""
    radius, tilt = 27 / 2, np.radians(25)
    angle = np.linspace(0, 1.2, 10000)
    aside = radius * np.sin(angle)
    return aside * np.cos(tilt), np.hypot(50 + radius * (1 - np.cos(angle)),
                                          aside * np.sin(tilt)) - 50


def width(depth, face):
    """Of the chip in each period, in a bar that stands `depth` above the tip."""
    return np.clip(depth - np.interp(Z - face, *edge()), 0, None)


def entering(depth, face, reads=None, cup=None, **keys):
    """`reads` is the share of the true load that a meter shows."""
    chip = width(depth, face)
    meter = {} if reads is None else {"LOAD_SCALE": 1, "LOAD_LAG": 0.02, "MAX_POWER": 2000}
    play = steady(CUT, SECONDS, cup=(chip > 0) * 1.0 if cup is None else cup, **meter, **keys)
    play.inputs.update({"z-pos": Z, "enable": 0})
    if meter:
        load = 200 + reads * CUT.expected["power"] * chip / 0.5
        play.inputs["load-in"] = load * np.random.default_rng(1).normal(1, 0.01, len(T))
    return play


def test_an_early_start_is_an_ordinary_bar_only_so_far(tmp_path):
    plays = [entering(0.5, 0), entering(1.3, 0), entering(0.5, 1.5), entering(0.5, 7.5),
             entering(1.3, 0)]
    plays[4].inputs["stock-new"] = (T < 1) | (T > SECONDS - 0.1)
    exact, thick, long, wrong, next_bar = play_all(tmp_path, plays, WATCHED)
    assert not exact["stock-oversize"].any() and not exact["stock-overhang"].any()
    assert thick["stock-oversize"][-1] == pytest.approx(1.6, abs=0.15)
    assert thick["depth"][-1] == pytest.approx(1.3, abs=0.08)
    assert long["stock-overhang"][-1] == pytest.approx(1.5, abs=0.15)
    assert next_bar["stock-oversize"][-200] > 1 and next_bar["stock-oversize"][-1] == 0
    assert [found["fault-code"][-1] for found in (exact, thick, long, wrong)] == [0, 0, 0,
                                                                                  UNEXPECTED]


def test_a_late_start_is_no_fault_but_no_start_is(tmp_path):
    """The second cup is still coasting from an earlier pass, and comes to rest short of the bar."""
    coasting = np.maximum(width(0.2, -2) > 0, np.interp(Z, [2, 4], [0, 1]))
    plays = [entering(0.2, -2), entering(0.2, -2, cup=coasting), entering(0.5, 0, cup=0.0)]
    late, coasted, seized = play_all(tmp_path, plays, WATCHED)
    for found in (late, coasted):
        assert not found["fault-code"].any() and not found["slipping"].any()
        assert found["depth"][-1] == pytest.approx(0.5, abs=0.01), "no meter has agreed"
    assert seized["fault-code"][-1] == NEVER_ROLLED
    assert -2.2 < Z[np.argmax(seized["fault-code"] != 0)] < -2


def test_rough_stock_is_the_largest_bar_while_no_sensor_can_show_it(tmp_path):
    """The cup is still turning fast as it comes to the bar, so its start says nothing."""
    plays = [entering(0.5, 0, cup=1.0, STOCK_QUALITY="rough"), entering(0.5, 0, cup=1.0)]
    rough, unknown = play_all(tmp_path, plays, WATCHED)
    assert rough["depth"][-1] == pytest.approx(0.5 + 1.25, abs=0.02)
    assert unknown["depth"][-1] == pytest.approx(0.5, abs=0.01)
    assert not rough["fault-code"].any()


def test_only_a_late_start_lets_a_low_reading_thin_the_bar(tmp_path):
    plays = [entering(0.2, 0, reads=1), entering(0.5, 0, reads=0.4), entering(0, 0, reads=1),
             entering(0.5, 0, reads=1, cup=0.0)]
    thin, low_meter, air, seized = play_all(tmp_path, plays, WATCHED)
    assert thin["stock-oversize"][-1] == pytest.approx(-0.6, abs=0.12)
    assert thin["depth"][-1] < 0.45
    assert low_meter["depth"][-1] >= 0.499 and air["depth"][-1] >= 0.499
    assert not any(found["fault-code"].any() for found in (thin, low_meter, air))
    assert seized["fault-code"][-1] == NEVER_ROLLED
    # The edge meets the face at 3.27; then come STOCK_TOLERANCE and four or five turns.
    assert Z[np.argmax(seized["fault-code"] != 0)] > 3.27 - 0.2 - 5 * CUT.options["feed"]
