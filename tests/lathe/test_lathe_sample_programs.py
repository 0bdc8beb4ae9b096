"""LinuxCNC's own lathe programs, with a tool, M52, a blank and a faster F added."""
import re

import pytest

from ini_edit import merged
from lathe import Lathe
from release import NCFILES
from whole_part import CLOSE, PART_WATCH, part_gaps

# D, I, J and Q.
TURNING, BORING = (0.8, 85, 30, 2), (0.8, 275, 330, 3)
# lathe-g76 enters cutter compensation with no move, which LinuxCNC allows only with D0.
SHARP, THREADING, BLADE = (0, 85, 30, 2), (0.1, 120, 60, 6), (0, 0, 0, 2)
BLADE_WIDTH = 2
# The blank's diameter, face, length and bore; the tools; MAX_POWER; and the factor on F.
PROGRAMS = {
    "lathe_pawn": ((25, 1, 60, 0), {1: TURNING}, 800, 10),
    "lathe-g76": ((6.35, 0.5, 30, 0), {1: SHARP, 4: THREADING, 9: BLADE}, 100, 10),
    "lathe_g70_71_demo": ((28, 1, 60, 0), {2: TURNING, 10: TURNING}, 1400, 3),
    # Its rapids go down the axis, so it needs a hole there.
    "lathe_g7x_face_boring": ((70, 0, 30, 4), {1: BORING}, 2000, 2),
}


# As they stand, two of them make a rapid through the part in G70: the first after G42.1 in Debian
# 12's LinuxCNC, and the second between its two passes. These changes take those rapids out.
MENDS = {"lathe_g70_71_demo": ("G42.1 D0.3 L2", ""), "lathe_g7x_face_boring": ("P2", "P1")}
FAULT_RAPID = 13


def lathe_for(blank, tools, max_power):
    diameter, face, length, bore = blank
    ini = {
        "EMCIO": {"TOOL_CHANGE_WITH_SPINDLE_ON": 1},
        "CUPCUT": {"TOOLS": " ".join(map(str, tools)), "SCHEME": "insert", "MAX_POWER": max_power,
                   **dict.fromkeys(["CUTTER_SIGNAL", "LOAD_SIGNAL", "LOAD_SCALE", "LOAD_LAG",
                                    "CUTTER_DIAMETER", "INCLINATION", "CUTTER_COUNTS"])},
        "SIM_CUPCUT": {"SECTION": f"{length} {diameter}", "STOCK_FACE": face, "BORE": bore,
                       "SPINDLE_ACCEL": 200}}
    for number, shape in tools.items():
        plant = dict(zip(["NOSE_DIAMETER", "FRONT_ANGLE", "BACK_ANGLE", "ORIENTATION"], shape))
        blade = {"KIND": "blade", "WIDTH": BLADE_WIDTH}
        ini[f"SIM_CUPCUT_TOOL_{number}"] = {**plant, **({"KIND": "insert"} if shape[1] else blade)}
        if not shape[1]:
            ini = merged(ini, {f"CUPCUT_TOOL_{number}": {"TOOL_WIDTH": BLADE_WIDTH}})
    rows = "".join("T{0} P{0} D{1} I{2} J{3} Q{4}\n".format(n, *row) for n, row in tools.items())
    return ini, {"lathe.tbl": rows}


def with_additions(text, blank, tool, faster):
    text = re.sub(r"(?i)(?<![a-z])f([\d.]+)", lambda f: f"F{float(f[1]) * faster:g}", text)

    call = " ".join(f"[{size}]" for size in blank)
    return (f"G21 G7 T{tool} M6 G43\nM52 P1\no<cupcut_blank> call {call}\nG8 S1500 M3\n"
            + text.replace("%", ""))


@pytest.mark.parametrize("name", PROGRAMS)
def test_a_sample_program_runs_to_its_end_with_a_governed_insert(tmp_path, name):
    blank, tools, max_power, faster = PROGRAMS[name]
    ini, files = lathe_for(blank, tools, max_power)
    text = (NCFILES / f"{name}.ngc").read_text().replace(*MENDS.get(name, ("", "")))
    diameter, face, length, _ = blank
    with Lathe(tmp_path, ini=ini, files=files, watch=PART_WATCH) as lathe:
        trace = lathe.run(with_additions(text, blank, min(tools), faster))
        assert lathe.messages == []
        gap, _ = part_gaps(lathe, face, face - length, diameter)
    peak = trace.true_power.max() / max_power
    print(f"{name}: peak {peak:.3f}, remembered part {gap:.3f} mm")
    assert 0.9 <= peak <= 1.10
    assert gap <= CLOSE


def test_the_rapid_that_is_taken_out_really_hits_the_part(tmp_path):
    name = "lathe_g7x_face_boring"
    blank, tools, max_power, _ = PROGRAMS[name]
    ini, files = lathe_for(blank, tools, max_power)
    watching = merged(ini, {"CUPCUT": {"ENABLE": "no", "MAX_POWER": None}})
    with Lathe(tmp_path, ini=watching, files=files, watch=PART_WATCH) as lathe:
        trace = lathe.run(with_additions((NCFILES / f"{name}.ngc").read_text(), blank, 1, 4))
    found = (trace.fault == FAULT_RAPID).argmax()
    assert found > 0 and not trace.fault[:found].any()
    # Past the feed move's last turn.
    rapid = slice(found + 50, found + 300)
    assert (trace.motion_type[rapid] == 1).all() and trace.true_power[rapid].max() > 2 * max_power
