"""What the running module remembers of the blank, judged by the volume that it says it removes."""
import numpy as np
import pytest
from reference import SPHERE, TURNING
from scipy.integrate import trapezoid
from streaming import clock, play_all, steady

CUT = TURNING[0]  # 400 rev/min on a diameter of 100, from 101; the edge reaches 3.3 mm
SECONDS = 3
T = clock(SECONDS)
WATCHED = ["removal-rate", "depth", "engaged", "fault-code", "work", "stock-known"]


def two_passes(second_x=50, **inputs):
    """10 mm in the first second, a jump back outside a feed move, and the same again."""
    play = steady(CUT, SECONDS, cutter_counts=0)
    between = (T >= 1.2) & (T < 1.5)
    play.inputs.update({
        "z-pos": 4 - 10 * np.where(T < 1.35, np.minimum(T, 1.2), np.maximum(T - 1.5, 0)),
        "x-pos": np.where(T < 1.35, 50, second_x), "motion-type": np.where(between, 0, 2)})
    play.inputs.update({name.replace("_", "-"): value for name, value in inputs.items()})
    return play


def ring_rate(inner, outer, speed):
    """cm3/min for a feed in mm/s."""
    return np.pi / 4 * (outer ** 2 - inner ** 2) * speed * 60 / 1000


def test_a_second_pass_meets_what_the_first_one_left(tmp_path):
    stopped = two_passes(enable=0)
    stopped.inputs["spindle-revs"] = np.maximum(stopped.inputs["spindle-revs"], 8.5)
    cases = [(two_passes(), 100, 100), (two_passes(49.7), 99.4, 100),
             (two_passes(homed=T > 1.3), 100, 101), (stopped, 100, 101),
             (two_passes(motion_type=np.where(T < 1.5, 0, 2)), 100, 100),  # a jog cuts too
             (two_passes(stock_new=(T < 0.1) | (T > 1.4)), 100, 101),
             (two_passes(stock_diameter=np.where(T < 1.3, 101, 105)), 100, 100)]
    runs = play_all(tmp_path, [play for play, _, _ in cases], WATCHED)
    for (_, inner, outer), found in zip(cases, runs):
        assert found["removal-rate"][2200] == pytest.approx(ring_rate(inner, outer, 10), 0.005)
        assert found["depth"][2200] == pytest.approx((outer - inner) / 2, abs=0.002)
        assert not found["fault-code"].any()
    assert runs[0]["engaged"][2800] and runs[5]["work"][1399] > 0 == runs[5]["work"][1402]


def test_what_a_cup_that_never_rolled_seemed_to_cut_is_still_there(tmp_path):
    play = two_passes(enable=0, reset=T > 1.4, cutter_revs=0)
    play.ini = CUT.ini()
    found = play_all(tmp_path, [play], WATCHED)[0]
    assert found["fault-code"][[1100, 1450]].tolist() == [2, 0]
    assert found["removal-rate"][2200] == pytest.approx(ring_rate(100, 101, 10), 0.005)


def test_grooves_part_the_contact_into_arcs(tmp_path):
    def outside(z):
        return np.where(-z % 1.5 < 0.8, 102, 90)

    play = steady(CUT, SECONDS, cutter_counts=0)
    corners = [(-1.5 * n - end, d) for n in range(20)
               for end, d in ((0, 102), (0.8, 102), (0.8, 90), (1.5, 90))]
    play.blank = "z,diameter\n" + "".join(f"{z:.2f},{d}\n" for z, d in corners)
    play.inputs["stock-new"] = 0
    found = play_all(tmp_path, [play], WATCHED)[0]

    angle = np.linspace(0, 0.5, 5000)
    ahead, aside = (13.5 * np.sin(angle) * share(np.radians(25)) for share in (np.cos, np.sin))
    diameter = 2 * np.hypot(50 + 13.5 * (1 - np.cos(angle)), aside)
    rings = ring_rate(diameter[:-1], diameter[1:], 0.4 * 400 / 60)
    periods = np.arange(400, 3000, 4)
    expected = np.array([rings[(diameter < outside(tip - ahead))[1:]].sum()
                         for tip in play.inputs["z-pos"][periods]])
    assert expected.max() > 1.2 * expected.min()
    # Each of the six or so ends of an arc is known to a cell of 0.05 mm.
    assert found["removal-rate"][periods] == pytest.approx(expected, 0.1)
    assert found["removal-rate"][periods].mean() == pytest.approx(expected.mean(), 0.03)


def test_a_plunge_cuts_with_both_sides_of_the_edge(tmp_path):
    play = steady(CUT, SECONDS, cutter_counts=0)
    play.inputs.update({"z-pos": -30, "x-pos": 50.7 - 0.5 * T})
    found = play_all(tmp_path, [play], WATCHED)[0]

    angle = np.linspace(-0.6, 0.6, 20001)
    along, aside = (13.5 * np.sin(angle) * share(np.radians(25)) for share in (np.cos, np.sin))

    def removed(tip):
        radius = np.minimum(np.hypot(tip + 13.5 * (1 - np.cos(angle)), aside), 50.5)
        return trapezoid(np.pi * (50.5 ** 2 - radius ** 2), along)

    assert not found["engaged"][:390].any() and found["engaged"][420:].all()
    for period in (1400, 2900):
        tip = play.inputs["x-pos"][period]
        rate = (removed(tip - 0.001) - removed(tip + 0.001)) / 0.002 * 0.5 * 60 / 1000
        assert found["removal-rate"][period] == pytest.approx(rate, 0.01)


def test_the_sphere_remembers_its_depth(tmp_path):
    play = steady(SPHERE[0], SECONDS, cutter_counts=0)
    z = np.interp(T, [0, 1, 1.2, 3], [0.1, -0.3, 0.1, -0.62])
    play.inputs.update({"z-pos": z})
    found = play_all(tmp_path, [play], WATCHED)[0]
    assert found["engaged"][[200, 900, 1500, 2100, 2300]].tolist() == [0, 1, 0, 0, 1]
    assert found["depth"][-1] == pytest.approx(0.62, abs=0.4 * 0.017)  # renewed every 16 ms
