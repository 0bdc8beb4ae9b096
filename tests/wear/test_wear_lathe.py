"""Sister tools and a broken edge, in a whole LinuxCNC."""
from lathe import WATCH, Lathe
from project import TOP

FILES = {"cupcut_sister.ngc": (TOP / "configs/common/cupcut_sister.ngc").read_text(),
         "lathe.tbl": "T1 P1 X0 Z0 D0 Q6\nT11 P2 X0 Z0 D0 Q6\n"}
PASS = """G18 G21 G7 G90
{tool}
M52 P1
o<cupcut_blank> call [84] [0] [300]
S600 M3
G0 X82 Z6
G95 G1 Z{end} F0.4
G0 X90
Z6
M2
"""
SISTERS = PASS.format(tool="o<cupcut_sister> call [1] [11]", end=-5)
PINS = {**WATCH, "tool": "cupcut.0.tool-number", "worn": "cupcut.0.worn",
        "engaged": "sim_cupcut.0.engaged", "suspect": "cupcut.0.meter-suspect"}


def lathe_for(folder, keys):
    return Lathe(folder, ini={"CUPCUT": {"TOOLS": "1 11", **keys},
                              "SIM_CUPCUT": {"SECTION": "300 84", "TOOL_NUMBER": None}},
                 files=FILES, watch=PINS)


def cutting_tool(lathe):
    """It is worn in mid-cut, and finishes that cut."""
    trace = lathe.run(SISTERS)
    cut = trace.engaged > 0
    assert not trace.fault.any() and trace.z.min() < -4.99
    assert not trace.worn[cut][0] and trace.worn[cut][-1]
    [tool] = set(trace.tool[cut])
    lathe.pulse("sim_cupcut.0.stock-new")
    return tool


def test_a_program_takes_the_sister_of_a_worn_tool_also_after_a_restart(tmp_path):
    with lathe_for(tmp_path, {"TOOL_LIFE": "1.5 s"}) as lathe:
        assert cutting_tool(lathe) == 1
        assert sum("the edge is worn" in text for text in lathe.messages) == 1
        lathe.wait_until(lambda: ",1,," in lathe.shell("cupcut tools --csv").stdout)
        lathe.restart()
        assert cutting_tool(lathe) == 11
        assert not lathe.run(SISTERS).engaged.any()
        assert "all of these tools are worn" in lathe.messages[-1]
        assert lathe.shell("cupcut tools --reset 1").returncode == 0
        assert cutting_tool(lathe) == 1


def test_a_broken_edge_is_a_fault_of_its_own(tmp_path):
    with lathe_for(tmp_path, {}) as lathe:
        lathe.start(PASS.format(tool="T1 M6 G43", end=-280))
        lathe.wait_until(lambda: lathe.now.z < -3)
        lathe.set("sim_cupcut.0.edge-broken", 1)
        lathe.finish()
        trace = lathe.trace()
        assert "broken or missing edge" in lathe.messages[-1] and not lathe.now.suspect
        assert (trace.fault > 0).argmax() - trace.engaged.nonzero()[0][-1] < 700
