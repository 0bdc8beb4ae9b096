"""LinuxCNC's own sample lathes, with nothing but INI lines added."""
import numpy
import pytest

from ini_edit import merged
from lathe import REST, WATCH, Lathe
from project import TOP
from release import SAMPLE_CONFIGS

SAMPLES = SAMPLE_CONFIGS / "sim"
# The INI, its unit in mm, its spindle encoder's counts a turn, and a tool that it can reach with.
LATHES = {
    "axis": (SAMPLES / "axis/lathe.ini", 25.4, 4096, 1),
    "gmoccapy": (SAMPLES / "gmoccapy/lathe_configs/lathe.ini", 1, 48, 1),
    "gmoccapy imperial": (SAMPLES / "gmoccapy/lathe_configs/lathe_imperial.ini", 25.4, 48, 4),
}

# With no screen, the POSTGUI file keeps only what it does to pins that cupcut reads.
NO_SCREEN_INI = {"HAL": {"POSTGUI_HALFILE": "no_screen.hal"}}
FILES = {
    "cupcut/cupcut_blank.ngc": (TOP / "configs/common/cupcut_blank.ngc").read_text(),
    "no_screen.hal": "net tooloffset-x <= motion.tooloffset.x\n"
                     "net tooloffset-z <= motion.tooloffset.z\n",
}
# gmoccapy's lathes simulate their spindle encoder in the base thread. With no realtime kernel, a
# servo thread that was held up makes up its periods in one burst, all through which that encoder is
# silent, and cupcut rightly stops the feed. In the servo thread it keeps the lathe's own time.
ONE_THREAD = {"+HALCMD": [line for name in ("encoder.update-counters", "sim-encoder.make-pulses")
                          for line in (f"delf {name} base-thread", f"addf {name} servo-thread 1")]}
REPAIRS = {
    # The dialog for tool changes needs a screen too.
    "axis": {"HAL": {"HALFILE": "LIB:basic_sim.tcl -no_use_hal_manualtoolchange"}},
    "gmoccapy": {"HAL": ONE_THREAD},
    # As shipped, this one homes Z beyond its own soft limit, with or without cupcut.
    "gmoccapy imperial": {"HAL": ONE_THREAD, "JOINT_1": {"HOME": 4}},
}

SET_UP = "G18 G21 G7 G90 G94 G61 G54\nT{tool} M6 G43\nM52 P1\n"
BLANK = "o<cupcut_blank> call [84] [0] [60]\n"
# Each move starts from rest, so that its path is the same in every run.
OVERLOAD = REST.join(["S500 M3\n", "G0 Z8\n", "G0 X81\n", "G1 Z-2 F600\n", "G0 X100\nM2\n"])
CUT = "G0 Z8\nG0 X81\nS500 M3\nG95 G1 Z-3 F0.4\nG94 G0 X100\nG0 Z20\nM2\n"
OTHER_WORK = """T2 M6 G49
    G38.3 Z18 F600
    S300 M3
    G0 X90 Z10
    G33 Z7 K1.5
    G0 Z10
    G76 P1.5 Z7 I-0.2 J0.1 K0.2
    G0 X90 Z10
    G33.1 Z9 K1
    G17 G84 Z9 R10 F300
    G80 G18
    M2
    """


def added_lines(mm_per_unit, counts, tool):
    return {
        "HAL": {"+HALFILE": ["sim_cupcut.tcl", "cupcut.tcl"]},
        "RS274NGC": {"SUBROUTINE_PATH": "cupcut"},
        "CUPCUT": {"CUTTER_SIGNAL": "sim_cupcut.0.cutter-revs", "TOOLS": tool, "SCHEME": "turning",
                   "CUTTER_DIAMETER": "27 mm", "INCLINATION": 25, "KC": 1700, "MC": 0.25,
                   "SPINDLE_COUNTS": counts, "CUTTER_COUNTS": 64, "MAX_POWER": 2200},
        "SIM_CUPCUT": {"SECTION": f"{60 / mm_per_unit} {84 / mm_per_unit}", "SPINDLE_ACCEL": 80},
    }


def path(trace):
    """The joints' positions in each period in which they moved."""
    positions = numpy.stack([trace.x, trace.z], 1)
    return positions[1:][numpy.diff(positions, axis=0).any(1)]


def path_without_cupcut(folder, ini, changes, program):
    watch = {"x": "joint.0.pos-cmd", "z": "joint.1.pos-cmd"}
    with Lathe(folder, ini, changes, FILES, watch) as lathe:
        return path(lathe.run(program))


def check_other_work(lathe):
    trace = lathe.run(OTHER_WORK)
    lathe.jog("z", 1000, 0.5)
    assert {1, 2, 5} <= set(trace.motion_type) and lathe.get("cupcut.0.tool-number") == 2
    assert lathe.messages == []
    # These two pins are the only way from cupcut to motion.
    assert (trace.adaptive_feed == 1).all() and not trace.feed_hold.any()


@pytest.mark.parametrize("name", LATHES)
def test_a_sample_lathe_gains_control_and_loses_nothing(tmp_path, name):
    ini, mm_per_unit, counts, tool = LATHES[name]
    if not ini.exists():
        pytest.skip("this system leaves out /usr/share/doc")
    set_up = SET_UP.format(tool=tool)
    plain = merged(NO_SCREEN_INI, REPAIRS.get(name, {}))
    before = path_without_cupcut(tmp_path / "before", ini, plain, set_up + OVERLOAD)
    changes = merged(plain, added_lines(mm_per_unit, counts, tool))
    with Lathe(tmp_path / "after", ini, changes, FILES, WATCH) as lathe:
        watching = lathe.run(set_up + BLANK + OVERLOAD)
        assert watching.power.max() > 2 * 2200
        assert len(before) > 1000 and path(watching) == pytest.approx(before, abs=1e-9)

        lathe.pulse("cupcut.0.reset")
        lathe.pulse("sim_cupcut.0.stock-new")
        lathe.set("cupcut.0.enable", 1)
        lathe.messages.clear()
        cut = lathe.run(set_up + BLANK + CUT)
        assert lathe.messages == []
        assert cut.true_power.max() <= 1.05 * 2200
        assert cut.true_power[cut.motion_type == 2][-1000:].mean() == pytest.approx(2200, rel=0.03)
        check_other_work(lathe)
