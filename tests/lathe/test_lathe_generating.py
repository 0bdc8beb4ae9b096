"""A generating cutter turns in step with Z, and is stopped if it does not."""
import numpy
import pytest

from lathe import WATCH, Lathe

PITCH_RADIUS, MAX_ROLL_ERROR, ROLL_DATUM = 18, 0.2, -2.5
MM_A_TURN = 2 * numpy.pi * PITCH_RADIUS
ROLL_ERROR = 15
COLUMNS = {**WATCH, "turns": "sim_cupcut.0.cutter-revs", "error": "cupcut.0.roll-error"}
INI = {"CUPCUT": {"ROLL_DATUM": ROLL_DATUM}}


def test_a_healthy_cutter_runs_through_reversals_and_rapids(tmp_path):
    with Lathe(tmp_path, "generating", ini=INI, watch=COLUMNS) as lathe:
        trace = lathe.run("contour.ngc")
        assert lathe.messages == []
    feeding = trace.motion_type == 2
    travel = numpy.diff(trace.z, prepend=trace.z[0])
    assert travel[feeding].min() < 0 < travel[feeding].max() and travel.max() > 0.09
    assert trace.z[-1] == pytest.approx(30) and not trace.fault.any()
    rolled = trace.turns[feeding] * MM_A_TURN
    assert abs(rolled - (trace.z[feeding] - ROLL_DATUM)).max() < MAX_ROLL_ERROR / 2


def test_a_cutter_that_loses_steps_is_stopped(tmp_path):
    with Lathe(tmp_path, "generating", ini=INI, watch=COLUMNS) as lathe:
        lathe.start("G21 G7\nT1 M6\nM52 P1\nS600 M3\nG0 X40.6 Z5\nG95 G1 Z-390 F0.8\nM2\n")
        lathe.wait_until(lambda: lathe.now.z < -1)
        lathe.set("sim_cupcut.0.drive-lost", 0.5 * MAX_ROLL_ERROR / MM_A_TURN)
        lathe.wait_periods(300)
        assert not lathe.now.fault
        since = lathe.periods()
        lathe.set("sim_cupcut.0.drive-lost", 1.5 * MAX_ROLL_ERROR / MM_A_TURN)
        lathe.finish()
        trace = lathe.trace(since)
        assert len(lathe.messages) == 1 and "out of step" in lathe.messages[0]
    lost = (abs(trace.error) > MAX_ROLL_ERROR).argmax()
    assert trace.fault[-1] == ROLL_ERROR
    assert abs(trace.error[-1]) == pytest.approx(1.5 * MAX_ROLL_ERROR, abs=0.02)
    assert abs(trace.z[-1] - trace.z[lost]) < 0.2


def test_the_meter_alone_holds_the_power(tmp_path):
    """The plant has forces only for a round edge, so one supplies the load, 1.5 mm deep."""
    ini = {"CUPCUT": {"CUTTER_SIGNAL": "cupcut.0.cutter-revs-cmd", "MAX_POWER": 2200,
                      "CUTTER_COMMAND_SIGNAL": None,
                      "LOAD_SIGNAL": "sim_cupcut.0.load-out", "LOAD_SCALE": 1, "LOAD_LAG": 0.05},
           "SIM_CUPCUT": {"SCHEME": 0, "CUTTER_DIAMETER": 27, "SECTION": "60 84"}}
    with Lathe(tmp_path, "generating", ini=ini) as lathe:
        trace = lathe.run("G21 G7\nT1 M6\nM52 P1\nS500 M3\nG0 X81 Z7\nG95 G1 Z-5 F0.4\nM2\n")
        assert lathe.messages == []
    steady = (trace.z < -2) & (trace.z > -4.9)
    assert trace.true_power[steady].mean() == pytest.approx(2200, rel=0.03)
    # With no look-ahead it overshoots, but far less than the 168% of the programmed feed.
    assert trace.true_power.max() < 1.25 * 2200
