"""What an operator does, and forgets to do, at a lathe that runs cupcut."""
import linuxcnc
import numpy
import pytest

from lathe import LONG_BAR, REST, WATCH, Lathe

MAX_POWER = 2200
STALL, NO_BLANK, OVERRIDE_IGNORED, RAPID_INTO_STOCK = 1, 4, 6, 13
BLANK = "o<cupcut_blank> call [84] [0] [300]"


def program(m52="M52 P1", blank=BLANK, move="G95 G1 Z-290 F0.4"):
    """A cut 1.5 mm deep, at about twice the allowed feed."""
    return f"G18 G21 G7 G90\nT1 M6 G43\n{m52}\n{blank}\nS500 M3\nG0 X81 Z8\n{move}\nM2\n"


def start_cutting(lathe):
    lathe.start(program())
    lathe.wait_until(lambda: lathe.now.z < -1)


def trace_of_next(lathe, periods):
    since = lathe.periods()
    lathe.wait_periods(periods)
    return lathe.trace(since)


def speed(trace):
    """mm/s towards the headstock, over the last half second."""
    return (trace.z[-501] - trace.z[-1]) * 2


def test_after_a_seizure_the_operator_aborts_moves_away_and_resets(tmp_path):
    watch = {**WATCH, "cup_rpm": "sim_cupcut.0.cutter-rpm"}
    with Lathe(tmp_path, ini=LONG_BAR, watch=watch) as lathe:
        start_cutting(lathe)
        since = lathe.periods()
        lathe.set("sim_cupcut.0.seize", 1)
        lathe.finish()
        trace = lathe.trace(since)
        seized = (trace.cup_rpm == 0).argmax()
        assert trace.fault[-1] == STALL
        # STALL_TIME and three periods.
        assert (trace.adaptive_feed[seized + 23:] == 0).all()
        assert trace.z[seized] - trace.z[-1] < 0.1

        lathe.pulse("cupcut.0.reset")
        assert numpy.ptp(trace_of_next(lathe, 200).z) == 0, "a reset must not restart the cut"
        lathe.abort()
        lathe.jog("x", 20, 2)
        lathe.mdi("G0 X100 Z8")
        assert (lathe.now.z, lathe.now.fault) == (pytest.approx(8), STALL)

        lathe.set("sim_cupcut.0.seize", 0)
        lathe.pulse("cupcut.0.reset")
        assert lathe.now.fault == 0
        end = round(trace.z[-1] - 2, 3)
        again = lathe.run(program(blank="", move=f"G95 G1 Z{end} F0.4"))
        assert again.z[-1] == pytest.approx(end) and not again.fault.any()
        assert again.true_power.max() == pytest.approx(MAX_POWER, rel=0.1)
        assert len(lathe.messages) == 1 and "the cup stopped turning" in lathe.messages[0]


def test_a_fault_can_stop_the_spindle_until_the_reset(tmp_path):
    with Lathe(tmp_path, ini={**LONG_BAR, "CUPCUT": {"STOP_SPINDLE": "yes"}}) as lathe:
        start_cutting(lathe)
        lathe.set("sim_cupcut.0.seize", 1)
        lathe.finish()
        lathe.set("cupcut.0.enable", 0)
        lathe.wait_until(lambda: lathe.get("sim_cupcut.0.spindle-rps") == 0, 2000)
        lathe.abort()
        assert lathe.get("spindle.0.inhibit")
        lathe.pulse("cupcut.0.reset")
        assert not lathe.get("spindle.0.inhibit")


@pytest.mark.parametrize("key", ["HALFILE", "POSTGUI_HALFILE"])
def test_a_fault_drops_a_spindle_relay_that_motion_leaves_on(tmp_path, key):
    """Under M51 P0 this LinuxCNC leaves spindle.0.on true, as those from 2.9.2 always do."""
    files = {"relay.hal": "loadrt not\naddf not.0 servo-thread\nnet relay spindle.0.on not.0.in\n"}
    early = ["sim_lathe.hal", "relay.hal", "sim_cupcut.tcl", "cupcut.tcl"]
    ini = {**LONG_BAR, "CUPCUT": {"STOP_SPINDLE": "yes"},
           "HAL": {key: early if key == "HALFILE" else "relay.hal"}}
    with Lathe(tmp_path, ini=ini, files=files) as lathe:
        lathe.wait_until(lambda: "relay" in lathe.shell("halcmd show pin *.on-out").stdout)
        assert not lathe.get("not.0.in")
        lathe.start(program(m52="M52 P1\nM51 P0"))
        lathe.wait_until(lambda: lathe.now.z < -1)
        assert lathe.get("not.0.in")
        lathe.set("sim_cupcut.0.seize", 1)
        lathe.finish()
        assert lathe.get("spindle.0.on") and not lathe.get("not.0.in")
        lathe.abort()
        lathe.pulse("cupcut.0.reset")
        lathe.mdi("S500 M3")
        lathe.wait_until(lambda: lathe.get("not.0.in"))


def check_stopped(lathe, mistaken_program, fault, advice, lowest_z):
    """Runs it to its fault, and recovers as an operator would."""
    trace = lathe.run(mistaken_program)
    assert (trace.fault[-1], trace.feed_hold[-1]) == (fault, 1)
    assert trace.z[-1] > lowest_z and numpy.ptp(trace.z[-200:]) == 0
    lathe.abort()
    lathe.mdi("G0 Z30")
    lathe.pulse("cupcut.0.reset")
    lathe.pulse("sim_cupcut.0.stock-new")
    assert (lathe.now.z, lathe.now.fault) == (pytest.approx(30), 0)
    assert len(lathe.messages) == 1 and advice in lathe.messages.pop()
    return trace


def test_mistakes_in_a_program_stop_the_feed(tmp_path):
    with Lathe(tmp_path, ini=LONG_BAR) as lathe:
        check_stopped(lathe, program(m52="", blank=""), NO_BLANK, "no blank", 7.9)
        no_m52 = check_stopped(lathe, program(m52=""), OVERRIDE_IGNORED, "M52", 0)
        assert no_m52.true_power.max() < 1.3 * MAX_POWER
        # Braking takes no longer than the run-up did, which ends where the edge meets the face.
        check_stopped(lathe, program(move=REST + "G0 Z-50"), RAPID_INTO_STOCK, "rapid", 0)


def test_a_pause_and_the_knob_never_raise_the_load(tmp_path):
    with Lathe(tmp_path, ini=LONG_BAR) as lathe:
        start_cutting(lathe)
        at_limit = trace_of_next(lathe, 600)
        lathe.command("auto", linuxcnc.AUTO_PAUSE)
        lathe.wait_until(lambda: lathe.now.true_power == 0, 5000)
        paused = trace_of_next(lathe, 1000)
        assert speed(paused) == 0
        assert paused.override == pytest.approx(at_limit.override[-1], abs=0.02)

        lathe.command("auto", linuxcnc.AUTO_RESUME)
        assert speed(trace_of_next(lathe, 1500)) == pytest.approx(speed(at_limit), rel=0.03)
        for knob, share_of_speed in [(0.6, 0.6), (1, 1), (1.2, 1)]:
            lathe.command("feedrate", knob)
            lathe.wait_until(lambda: lathe.get("cupcut.0.operator-override") == knob)
            assert speed(trace_of_next(lathe, 1500)) == pytest.approx(
                share_of_speed * speed(at_limit), rel=0.03)
        assert lathe.trace().true_power.max() <= 1.1 * MAX_POWER
        assert lathe.messages == []
