"""RETRACT in a whole LinuxCNC, judged by the joints and by the part that the plant is left with."""
import csv
from types import SimpleNamespace

import linuxcnc
import numpy
import pytest

from ini_edit import merged
from lathe import WATCH, Lathe
from project import BUILD

STALL, UNEXPECTED_STOCK, STILL_RETRACTED = 1, 14, 22
RADIUS, DEPTH = 13.5, 1.5
INI = {
    "CUPCUT": {"RETRACT": 1, "TOOLS": "1 2 3", "MAX_POWER": 4000},
    "CUPCUT_TOOL_2": {"SCHEME": "facing"}, "CUPCUT_TOOL_3": {"SCHEME": "boring"},
    "SIM_CUPCUT": {"SECTION": "300 160", "BORE": 60, "SPINDLE_ACCEL": 200},
    "SIM_CUPCUT_TOOL_2": {"KIND": "facing"}, "SIM_CUPCUT_TOOL_3": {"KIND": "boring"},
    "EMCIO": {"TOOL_TABLE": "cups.tbl"},
    "AXIS_X": {"OFFSET_AV_RATIO": 0.2}, "AXIS_Z": {"OFFSET_AV_RATIO": 0.2},
    "JOINT_0": {"HOME": 100, "HOME_OFFSET": 100},
}
FILES = {"cups.tbl": "T1 P1\nT2 P2\nT3 P3\n"}
PINS = {**WATCH, "cup_rpm": "sim_cupcut.0.cutter-rpm", "x_offset": "axis.x.eoffset",
        "z_offset": "axis.z.eoffset", "retracted": "cupcut.0.retracted"}

# `cut` is far longer than a test needs, and `short` is the next part's. `way` is (X, Z).
TURNING = SimpleNamespace(tool=1, start="X157 Z7", cut="Z-290", short="Z-2", leave="X190\nZ20",
                          way=(1, 0), is_in=lambda now: now.z < -1)
FACING = SimpleNamespace(tool=2, start="X174 Z-1.5", cut="X50", short="X154", leave="Z20",
                         way=(0, 1), is_in=lambda now: now.x < 79)
BORING = SimpleNamespace(tool=3, start="X63 Z7", cut="Z-290", short="Z-2", leave="X58\nZ20",
                         way=(-1, 0), is_in=lambda now: now.z < -1)


def program(job, move):
    """It leaves whatever place it starts from along Z, as most programs do."""
    return (f"G18 G21 G7 G90\nG0 Z20\nT{job.tool} M6 G43\nM52 P1\n"
            f"o<cupcut_blank> call [160] [0] [300] [60]\nS400 M3\nG0 {job.start.split()[0]}\n"
            f"{job.start}\nG95 G1 {move} F0.3\nG4 P0.3\nG0 {job.leave}\nM2\n")


def seize_in(lathe, job):
    """Returns the trace from the period in which the cup stands still."""
    lathe.start(program(job, job.cut))
    lathe.wait_until(lambda: lathe.now.motion_type == 2 and job.is_in(lathe.now))
    since = lathe.periods()
    lathe.set("sim_cupcut.0.seize", 1)
    lathe.finish()
    lathe.set("sim_cupcut.0.seize", 0)
    trace = lathe.trace(since)
    assert trace.fault[-1] == STALL
    return lathe.trace(since + (trace.cup_rpm == 0).argmax())


def offsets(lathe):
    lathe.periods()
    return pytest.approx((lathe.now.x_offset, lathe.now.z_offset), abs=1e-5)


def section_at(lathe, z):
    """The plant's inner and outer radius."""
    printed = lathe.shell(f"'{BUILD}/tests/plant_section' {z} {z} 1")
    row = next(row for row in csv.DictReader(printed.stdout.splitlines())
               if row["slices"] == "every")
    return float(row["inner"]), float(row["outer"])


def told(lathe, words):
    lathe.ask("hear_out")
    lathe.periods()
    return sum(words in message for message in lathe.messages)


@pytest.mark.parametrize("job", [TURNING, FACING, BORING], ids=["turning", "facing", "boring"])
def test_a_seized_cup_is_soon_clear_and_the_next_part_is_on_size(tmp_path, job):
    with Lathe(tmp_path, ini=INI, files=FILES, watch=PINS) as lathe:
        trace = seize_in(lathe, job)
        away = (trace.x - trace.x[0]) * job.way[0] + (trace.z - trace.z[0]) * job.way[1]
        # The end of the arc gains least, since the cut surface is steepest there.
        clear = away * (1 - DEPTH / RADIUS)
        print(f"0.5 mm clear after {(clear >= 0.5).argmax()} ms")
        assert clear[200] >= 0.5 and not trace.true_power[200:].any()
        assert offsets(lathe) == job.way and told(lathe, "has backed off") == 1

        lathe.abort()
        lathe.pulse("cupcut.0.reset")
        lathe.wait_periods(700)
        assert offsets(lathe) == job.way, "it must not go back into the cut"

        lathe.mdi(*(["G0 X58"] if job is BORING else []), "G0 Z20")
        lathe.pulse("sim_cupcut.0.stock-new")
        trace = lathe.run(program(job, job.short))
        assert not trace.fault.any() and not trace.retracted[-1]
        feeding = trace.motion_type == 2
        assert abs(trace.x_offset[feeding]).max() < 1e-5 > abs(trace.z_offset[feeding]).max()
        if job is FACING:
            assert section_at(lathe, -1.6)[1] == 80 and section_at(lathe, -1.4)[1] < 77
        else:
            assert section_at(lathe, -1) == pytest.approx(
                (30, 78.5) if job is TURNING else (31.5, 80), abs=0.005)


def test_the_offset_spoils_nothing_unseen(tmp_path):
    ini = merged(INI, {"CUPCUT": {"STOP_SPINDLE": "yes"}})
    with Lathe(tmp_path, ini=ini, files=FILES, watch=PINS) as lathe:
        seize_in(lathe, TURNING)
        lathe.abort()
        lathe.pulse("cupcut.0.reset")
        lathe.mdi("G10 L20 P1 Z-1")
        lathe.wait_until(lambda: told(lathe, "that touch-off is wrong"), 3000)
        lathe.mdi("G10 L2 P1 Z0")

        # A feed from that very place, with the part perhaps changed.
        trace = lathe.run("G18 G21 G7\nM52 P1\nS400 M3\nG95 G1 Z-290 F0.3\nM2\n")
        assert trace.fault[-1] == STILL_RETRACTED and numpy.ptp(trace.z) < 0.05
        assert offsets(lathe) == (1, 0)
        lathe.abort()

        # While the fault stands, a short jog is not enough.
        lathe.jog("x", 20, 2)
        lathe.wait_periods(700)
        assert offsets(lathe) == (1, 0)
        lathe.jog("x", 20, 4)
        lathe.wait_until(lambda: not lathe.now.retracted, 3000)
        assert offsets(lathe) == (0, 0) and lathe.now.x == pytest.approx(84.5)
        lathe.pulse("cupcut.0.reset")

        # Run again straight from the cut: the first rapid waits, and the spindle turns on.
        lathe.pulse("sim_cupcut.0.stock-new")
        seize_in(lathe, TURNING)
        lathe.abort()
        lathe.pulse("cupcut.0.reset")
        trace = lathe.run(program(TURNING, TURNING.short))
        assert not trace.fault.any() and trace.x[trace.motion_type == 2][-1] == pytest.approx(78.5)

        # Switched off and on, LinuxCNC takes the offset for the tool's place.
        lathe.pulse("sim_cupcut.0.stock-new")
        seize_in(lathe, TURNING)
        since = lathe.periods()
        for state in (linuxcnc.STATE_OFF, linuxcnc.STATE_ON):
            lathe.command("state", state)
            lathe.wait_until(lambda: lathe.get("motion.motion-enabled") == (state == 4))
        lathe.pulse("cupcut.0.reset")
        lathe.mdi("G0 Z20")
        lathe.wait_periods(700)
        assert lathe.trace(since).x == pytest.approx(79.5) and not lathe.now.retracted
        lathe.mdi("G0 X170")
        assert lathe.now.x == pytest.approx(85)


OWN_OFFSET = """
setp axis.x.eoffset-scale 0.001
net own-counts axis.x.eoffset-counts
net own-enable axis.x.eoffset-enable
net own-clear axis.x.eoffset-clear
sets own-enable 1
"""
HALFILES = ["sim_lathe.hal", "own.hal", "sim_cupcut.tcl", "cupcut.tcl"]


@pytest.mark.parametrize("hal", [{"HALFILE": HALFILES, "TWOPASS": "on"},
                                 {"POSTGUI_HALFILE": "own.hal"}], ids=["twopass", "postgui"])
def test_a_machine_keeps_its_own_external_offset(tmp_path, hal):
    def after(**signals):
        for name, value in signals.items():
            assert lathe.shell(f"halcmd sets own-{name} {value}").returncode == 0
            lathe.wait_periods(3)
        lathe.wait_periods(250)
        return offsets(lathe)

    files = {**FILES, "own.hal": OWN_OFFSET}
    with Lathe(tmp_path, ini=merged(INI, {"HAL": hal}), files=files, watch=PINS) as lathe:
        lathe.wait_until(lambda: lathe.get("cupcut.0.retract-ready"))
        lathe.mdi("G0 Z25")
        assert after(counts=200) == (0.2, 0)
        assert after(enable=0, counts=500) == (0.2, 0)
        seize_in(lathe, TURNING)
        assert offsets(lathe) == (1.2, 0)
        assert after(enable=1, counts=600) == (1.3, 0)
        assert after(clear=1) == (1, 0), "its clear must not drop the tool into the cut"
        assert after(clear=0, counts=650) == (1.05, 0)
        lathe.abort()
        lathe.mdi("G0 X190")
        assert after() == (0.05, 0) and not lathe.now.retracted


def test_a_machine_that_is_not_homed_is_told_so_and_left_alone(tmp_path):
    ini = merged(INI, {"TRAJ": {"NO_FORCE_HOMING": 1}})
    with Lathe(tmp_path, ini=ini, files=FILES, watch=PINS, homed=False) as lathe:
        lathe.mdi("G0 X200 Z20")
        lathe.pulse("sim_cupcut.0.stock-new")
        trace = seize_in(lathe, TURNING)
        assert numpy.ptp(trace.x) == 0 and told(lathe, "RETRACT cannot act") == 1


def test_a_rear_tool_in_a_bar_that_was_not_stated(tmp_path):
    """The bar is 20 mm larger than stated, so the blank cannot say when the tool is clear."""
    ini = merged(INI, {"JOINT_0": {"HOME": -95, "HOME_OFFSET": -95}})
    text = program(TURNING, TURNING.cut).replace("[160]", "[140]").replace("X157", "X-157")
    with Lathe(tmp_path, ini=ini, files=FILES, watch=PINS) as lathe:
        trace = lathe.run(text)
        assert trace.fault[-1] == UNEXPECTED_STOCK and trace.true_power.any()
        assert offsets(lathe) == (-1, 0) and not trace.true_power[-1]
        lathe.abort()
        lathe.pulse("cupcut.0.reset")
        lathe.jog("z", 20, 0.5)
        lathe.wait_periods(700)
        assert offsets(lathe) == (-1, 0)
        lathe.jog("x", 20, -3)
        lathe.wait_until(lambda: not lathe.now.retracted, 3000)
        assert lathe.now.x == pytest.approx(-81.5)


def test_a_soft_limit_cuts_it_short_and_that_is_told(tmp_path):
    ini = merged(INI, {"AXIS_X": {"MAX_LIMIT": 79}, "JOINT_0": {"HOME": 70, "HOME_OFFSET": 70}})
    with Lathe(tmp_path, ini=ini, files=FILES, watch=PINS) as lathe:
        seize_in(lathe, TURNING)
        lathe.wait_until(lambda: told(lathe, "stopped short"), 3000)
        lathe.abort()
        lathe.mdi("G0 Z20")
        lathe.wait_until(lambda: not lathe.now.retracted, 3000)
        assert offsets(lathe) == (0, 0) and lathe.now.x == pytest.approx(78.5)
