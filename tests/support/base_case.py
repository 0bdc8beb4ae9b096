"""A plain job with one cup and no sensor, which peaks at its limit. Tests change one thing."""
from ini_edit import merged
from project import TOP

MAX_POWER = 2000
RELEASED = TOP / "tests/lathe/first_release"  # files that users have copied
NO_SENSOR = {
    "CUPCUT": {"TOOLS": 3, "MAX_POWER": MAX_POWER, "CUTTER_COUNTS": 0, "CUTTER_SIGNAL": None,
               "LOAD_SIGNAL": None, "LOAD_SCALE": None, "LOAD_LAG": None},
    "SIM_CUPCUT": {"SECTION": "50 56", "SPINDLE_ACCEL": 100},
    **{section: {"MAX_ACCELERATION": 400}
       for section in ("AXIS_X", "AXIS_Z", "JOINT_0", "JOINT_1")},
}
ENCODER = {"CUPCUT": {"CUTTER_COUNTS": 64, "CUTTER_SIGNAL": "sim_cupcut.0.cutter-revs"}}
METER = {"CUPCUT": {"LOAD_SIGNAL": "sim_cupcut.0.load-out", "LOAD_SCALE": 1, "LOAD_LAG": 0.05}}
TOOL_TABLE = "T3 P3 X0 Z0 D0 Q6\nT5 P5 X0 Z0 D0.8 I85 J25 Q2\n"
LINES = {
    1: "G18 G21 G7 G90 G64 P0.01",
    2: "T3 M6 G43",
    3: "M52 P1",
    4: "o<cupcut_blank> call [56] [0] [50]",
    5: "G97 S700 M3",
    6: "G0 X52 Z10",
    7: "G95 G1 Z-8 F0.6",
    8: "G0 X64",
    9: "Z20",
    10: "M2",
}


def ini(*changes):
    found = NO_SENSOR
    for change in changes:
        found = merged(found, change)
    return found


def program(changes=None):
    """`changes` maps line numbers to other text; an empty one leaves the line out."""
    return "".join(f"{line}\n" for line in {**LINES, **(changes or {})}.values())
