"""The limit holds when the axes brake worse, or feed faster, than the setup was told."""
import numpy
import pytest

from ini_edit import merged
from lathe import REST, Lathe
from release import FROM_2_10
from simulated_jobs import NO_SENSORS

MAX_POWER = 2200
SET_UP = """G18 G21 G7 G90 G64
    T1 M6 G43
    M52 P1
    o<cupcut_blank> call [84] [0] [60]
    S1200 M3
    G0 X82 Z25
    """
# The limit allows about an eighth of these feeds, which are 16 mm/s.
FEEDS = {"G95": "G95 F0.8", "G94": "G94 F960"}
LEAVE = "G4 P0.1\nG0 X100\nM2\n"
on_2_10 = pytest.mark.skipif(not FROM_2_10, reason="LinuxCNC 2.9 has no such thing")


def cut(lathe, mode="G95", before="", end=-2):
    lathe.pulse("sim_cupcut.0.stock-new")
    trace = lathe.run(f"{SET_UP}{before}\n{FEEDS[mode]} G1 Z{end}\n{LEAVE}")
    assert lathe.messages == []
    return trace


def check_cut(trace):
    assert 0.9 < trace.true_power.max() / MAX_POWER < 1.05
    steady = (trace.motion_type == 2) & (trace.z < -1) & (trace.z > trace.z.min() + 0.5)
    assert trace.true_power[steady].min() > 0.9 * MAX_POWER


def hardest_braking(trace):
    """mm/s2 in the feed moves."""
    return numpy.diff(trace.z, 2)[trace.motion_type[2:] == 2].max() * 1e6


def watched(lathe, name):
    lines = lathe.shell("cupcut watch --show").stdout.splitlines()
    return float(dict(line.split(" ", 1) for line in lines)[name])


def test_it_follows_an_acceleration_that_an_m_code_changes(tmp_path):
    ini = {"RS274NGC": {"USER_M_PATH": "."}, "AXIS_Z": {"OFFSET_AV_RATIO": 0.5}}
    files = {"M101": "#!/bin/sh\nhalcmd setp ini.z.max_acceleration $1\n"}
    with Lathe(tmp_path, ini=ini, files=files) as lathe:
        trace = cut(lathe, before="M101 P60\nM66 E0 L0")
        assert hardest_braking(trace) < 31
        check_cut(trace)

        # A move that is read already keeps the old acceleration.
        lathe.pulse("sim_cupcut.0.stock-new")
        since = lathe.start(f"{SET_UP}{FEEDS['G95']} G1 Z-2\n{LEAVE}")
        lathe.wait_until(lambda: lathe.now.motion_type == 2)
        lathe.set("ini.z.max_acceleration", 500)
        lathe.finish()
        trace = lathe.trace(since)
        assert hardest_braking(trace) < 31
        check_cut(trace)
        lathe.wait_until(lambda: watched(lathe, "axis-acceleration") == 250)


def with_jerk(jerk, planner=1):
    limit = {"MAX_JERK": jerk}
    return {"TRAJ": {"PLANNER_TYPE": planner, "MAX_LINEAR_JERK": 10 * jerk},
            **dict.fromkeys(["AXIS_X", "AXIS_Z", "JOINT_0", "JOINT_1"], limit)}


@on_2_10
@pytest.mark.parametrize("jerk", [100, 1000, 20000])
@pytest.mark.parametrize("sensors", [{}, NO_SENSORS], ids=["meter", "no sensor"])
def test_it_brakes_in_time_under_the_s_curve_planner(tmp_path, jerk, sensors):
    with Lathe(tmp_path, ini=merged(with_jerk(jerk), sensors)) as lathe:
        for mode in FEEDS:
            check_cut(cut(lathe, mode))


@on_2_10
def test_a_feed_of_unknown_size_does_not_gather_speed_in_the_cut_under_that_planner(tmp_path):
    with Lathe(tmp_path, ini=merged(with_jerk(1000), NO_SENSORS)) as lathe:
        check_cut(cut(lathe, before="G0 Z6\nG95 G1 Z0 F0.05", end=-3))


@on_2_10
def test_a_program_may_choose_that_planner_and_a_pin_may_lower_the_jerk(tmp_path):
    with Lathe(tmp_path, ini=merged(with_jerk(20000, planner=0), NO_SENSORS)) as lathe:
        lathe.set("ini.z.max_jerk", 100)
        lathe.mdi("G64 R1")
        trace = cut(lathe)
        assert hardest_braking(trace) < 60
        check_cut(trace)


@on_2_10
def test_a_rapid_stops_short_of_the_stock_under_that_planner(tmp_path):
    with Lathe(tmp_path, ini=with_jerk(300)) as lathe:
        trace = lathe.run(SET_UP.replace("Z25", "Z90") + REST + "G0 Z-30\nM2\n")
        assert "rapid" in lathe.messages[0]
        lathe.wait_until(lambda: lathe.get("motion.current-vel") == 0)
        assert trace.z.min() < 60 and lathe.trace().true_work.max() == 0


@on_2_10
def test_the_machines_own_feed_above_one_speeds_up_air_and_not_the_cut(tmp_path):
    with Lathe(tmp_path, ini={"DISPLAY": {"MAX_FEED_OVERRIDE": 2}}) as lathe:
        for mode, own, knob, fastest in [("G95", 1.5, 1, 24), ("G94", 3, 1.25, 32)]:
            lathe.set("cupcut-share.feed-in", own)
            lathe.command("feedrate", knob)
            trace = cut(lathe, mode)
            speeds = -numpy.diff(trace.z)[trace.motion_type[1:] == 2] * 1000
            assert speeds.max() == pytest.approx(fastest, rel=0.03)
            check_cut(trace)
