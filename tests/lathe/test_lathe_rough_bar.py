"""The plain job on a bar that is not quite as stated, in LinuxCNC."""
import pytest

import base_case
from base_case import ENCODER, MAX_POWER, METER, program
from lathe import WATCH, Lathe
from rig import CODES

PINS = {**WATCH, "oversize": "cupcut.0.stock-oversize", "overhang": "cupcut.0.stock-overhang",
        "slipping": "cupcut.0.slipping", "suspect": "cupcut.0.meter-suspect"}
SHORT = {7: "G95 G1 Z-4 F0.6"}  # the cut is at its full depth by then


def lathe_with(folder, *sensors):
    return Lathe(folder, ini=base_case.ini(*sensors), files={"lathe.tbl": base_case.TOOL_TABLE},
                 watch=PINS)


def chuck(lathe, diameter=56, face=0):
    lathe.set("sim_cupcut.0.section.0.diameter", diameter)
    lathe.set("sim_cupcut.0.stock-face", face)
    lathe.pulse("sim_cupcut.0.stock-new")


def run_to_the_end(lathe, changes=None):
    """Returns the trace, and the peak as a share of the limit."""
    trace = lathe.run(program(changes))
    assert lathe.messages == [] and not trace.fault.any()
    assert not trace.slipping.any() and not trace.suspect.any()
    assert trace.z[trace.motion_type == 2].min() < (-3.9 if changes else -7.9)
    return trace, trace.true_power.max() / MAX_POWER


def at_last_feed(trace, column):
    """A trace may run on until the spindle has stopped, and then the bar's size is forgotten."""
    return column[trace.motion_type == 2][-1]


def test_an_early_start_shows_a_thick_or_long_bar(tmp_path):
    with lathe_with(tmp_path, ENCODER) as lathe:
        chuck(lathe, diameter=57.2)
        trace, peak = run_to_the_end(lathe, SHORT)
        assert 0.9 < peak <= 1.15
        assert at_last_feed(trace, trace.oversize) == pytest.approx(1.2, abs=0.25)
        chuck(lathe, face=1)
        trace, peak = run_to_the_end(lathe, SHORT)
        assert peak <= 1.15
        assert at_last_feed(trace, trace.overhang) == pytest.approx(1, abs=0.2)


def test_a_thin_bar_and_a_finished_part_are_no_stall_but_a_seized_cup_is(tmp_path):
    with lathe_with(tmp_path, ENCODER, METER) as lathe:
        chuck(lathe, diameter=54.8)
        trace, peak = run_to_the_end(lathe)
        assert 0.85 < peak <= 1.15
        assert at_last_feed(trace, trace.oversize) == pytest.approx(-1.2, abs=0.25)

        again, _ = run_to_the_end(lathe)
        assert again.true_work[-1] < 1.03 * trace.true_work[-1], "nothing is left to cut"

        chuck(lathe, diameter=54.8)
        lathe.set("sim_cupcut.0.seize", 1)
        trace = lathe.run(program())
        assert trace.fault[-1] == CODES["NEVER_ROLLED"]
        first_cut = trace.z[(trace.true_power > 0).argmax()]
        assert first_cut - trace.z[-1] < 2
