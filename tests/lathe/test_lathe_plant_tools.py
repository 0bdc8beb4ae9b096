"""The plant's ordinary tools in a whole LinuxCNC, as hal/sim_cupcut.tcl sets them up."""
import csv

import pytest

from lathe import Lathe
from project import TOP

# The blade really stands 2 mm nearer the chuck than the tool table says.
INI = {
    "SIM_CUPCUT": {"SECTION": "40 30", "BORE": 10, "SPINDLE_ACCEL": 200},
    "SIM_CUPCUT_TOOL_7": {"KIND": "insert", "NOSE_DIAMETER": 0.8, "FRONT_ANGLE": 85,
                          "BACK_ANGLE": 25, "ORIENTATION": 2},
    "SIM_CUPCUT_TOOL_12": {"KIND": "Blade", "WIDTH": 3, "ORIENTATION": 2, "Z_OFFSET": 2},
    "CUPCUT": {"TOOLS": 1},
}
FILES = {"plant.tbl": "T1 P1\nT7 P7\nT12 P12\n", "part.ngc": """G18 G21 G7 G90 G95
    T7 M6 G43
    S1800 M3
    G0 X27 Z1
    G1 Z-8 F0.2
    G0 X34
    T12 M6 G43
    S1800 M3
    G0 Z-3
    G1 X9 F0.3
    G0 X34
    M2
    """}


def test_a_tube_is_turned_and_parted_off(tmp_path):
    with Lathe(tmp_path, ini={**INI, "EMCIO": {"TOOL_TABLE": "plant.tbl"}}, files=FILES) as lathe:
        lathe.start("part.ngc")
        lathe.finish(periods=20000)
        printed = lathe.shell(f"'{TOP}/build/tests/plant_section' -0.1 -12.1 1")
    assert printed.returncode == 0, printed.stderr
    spans = {float(row["z"]): (float(row["inner"]), float(row["outer"]))
             for row in csv.DictReader(printed.stdout.splitlines()) if row["slices"] == "every"}
    assert max(spans) == -5.1
    assert spans[-6.1] == pytest.approx((5, 13.5), abs=0.002)
    assert spans[-9.1] == (5, 15)


@pytest.mark.parametrize("ini, words", [
    ({"SIM_CUPCUT_TOOL_2": {"KIND": "reamer"}}, "KIND is 'reamer': give one of turning"),
    ({"SIM_CUPCUT": {"SECTION": "40 30 20 25"}}, "has a bore of 25"),
], ids=["kind", "bore"])
def test_a_bad_tool_or_bore_is_named(tmp_path, ini, words):
    with pytest.raises(RuntimeError, match=words), Lathe(tmp_path, ini=ini):
        pass
