"""`make demo`: makes a whole part in a real LinuxCNC, then seizes a cup's bearing."""
import itertools
import sys
import tempfile

import numpy

from lathe import WATCH, Lathe
from project import TOP

# Heading, unit, column of the trace, digits.
COLUMNS = [
    ("Z", "mm", "z", 1),
    ("depth", "mm", "depth", 2),
    ("feed", "mm/rev", "feed", 2),
    ("slip", "", "slip", 2),
    ("speed", "m/min", "speed", 0),
    ("force", "N", "force", 0),
    ("work", "J", "work", 0),
    ("power", "W", "true_power", 0),
]
SHOWN = {"depth": "depth", "feed": "feed-per-rev", "slip": "slip", "speed": "cutting-speed",
         "force": "force", "tool": "tool-number"}
TOOLS = {1: "the turning cup", 2: "the roughing insert", 3: "the boring cup", 4: "the drill",
         5: "the blade", 6: "the threading insert"}
MAX_POWER = {1: 4000, 2: 4000, 3: 2000}  # of the tools in TOOLS, as in part.ini
LIMIT_POWER = 2
FAULT_STALL = 1
PERIODS_A_LINE = 500
NEXT_PART = "T1 M6 G43\nS1200 M3\nG0 X47 Z-18\nG1 Z-45 F0.8\nM2\n"
# The bearing seizes in the next part's first pass. HAL sees to it, since this script might be late.
MISHAP = """loadrt comp names=far-enough
addf far-enough servo-thread
net mishap-z joint.1.pos-fb => far-enough.in0
setp far-enough.in1 -32
net seize far-enough.out => sim_cupcut.0.seize
"""
INI = {"HAL": {"+HALFILE": "mishap.hal"}}


def print_headings():
    print("".join(f"{heading:>8}" for heading, *_ in COLUMNS))
    print("".join(f"{unit:>8}" for _, unit, *_ in COLUMNS), "the limit |".rjust(15))


def print_line(now):
    figures = "".join(f"{getattr(now, column):z8.{digits}f}" for *_, column, digits in COLUMNS)
    print(figures, "", "#" * round(14 * now.true_power / MAX_POWER[now.tool]), flush=True)


def print_tool(tool):
    ruled = f"held to {MAX_POWER[tool]} W" if tool in MAX_POWER else "is never slowed"
    print(f"T{tool}, {TOOLS[tool]}, {ruled}", flush=True)


def show_cut(lathe, since):
    tool = 0
    for period in itertools.count(since, PERIODS_A_LINE):
        lathe.wait_until(lambda: len(lathe.samples) > period)
        then = lathe.at(period)
        if then.seized or then.fault or lathe.is_idle():
            return
        if then.tool != tool:
            tool = int(then.tool)
            print_tool(tool)
        if then.motion_type == 2 and tool in MAX_POWER:
            print_line(then)


def show_seizure(lathe, since):
    """Returns the trace from the period in which the cup stood still."""
    print("\nThe part is off. On the next one the cup's bearing seizes; lines are 20 ms apart.\n")
    since += (lathe.trace(since).true_cup_rpm == 0).argmax()
    for period in range(since, since + 161, 20):
        print_line(lathe.at(period))
    return lathe.trace(since)


def findings(cut, seized, messages):
    """What the run should have shown: pairs of a sentence and whether it is true."""
    use = cut.true_power / numpy.array([MAX_POWER.get(tool, numpy.inf) for tool in cut.tool])
    ruled = (cut.limit == LIMIT_POWER) & (cut.depth > 0.9)
    held = numpy.median(use[ruled]) if ruled.any() else 0
    true_work = cut.true_power[use > 0].sum() / 1000
    live = min(cut.speed.max(), cut.force.max(), cut.work.max(), seized.slip.max()) > 0
    return [
        (f"The feed held the power at {held:.0%} of the limit; its peak was {use.max():.0%}.",
         abs(held - 1) <= 0.03 and use.max() <= 1.05 and not cut.fault.any()),
        (f"cupcut reckoned the work of T1 to T3 at {cut.work[-1]:.0f} J; the simulated cuts took "
         f"{true_work:.0f} J.", live and abs(cut.work[-1] / true_work - 1) < 0.05),
        (f"The feed stopped {numpy.ptp(seized.z):.2f} mm after the seizure.",
         seized.fault[-1] == FAULT_STALL and numpy.ptp(seized.z) < 0.5),
        ("LinuxCNC told the operator: " + " / ".join(messages), len(messages) == 1),
    ]


def main(folder):
    print("Starting LinuxCNC with a simulated lathe. It makes a threaded bush from a 50 mm steel")
    print("bar with six tools, at 1200 rev/min. For three of them, F is only the fastest wanted.\n")
    watch = {**WATCH, **{column: f"cupcut.0.{pin}" for column, pin in SHOWN.items()},
             "true_cup_rpm": "sim_cupcut.0.cutter-rpm", "seized": "sim_cupcut.0.seize"}
    program = (TOP / "configs/part/bush.ngc").read_text().replace("M5\nM2\n", NEXT_PART)
    with Lathe(folder, "part", INI, {"mishap.hal": MISHAP}, watch) as lathe:
        print_headings()
        since = lathe.start(program)
        show_cut(lathe, since)
        lathe.finish()
        if not lathe.now.seized:
            sys.exit(f"WRONG: the program stopped before the last pass: {lathe.messages}")
        seizure = since + (lathe.trace(since).seized == 0).sum()
        found = findings(lathe.trace(since, seizure), show_seizure(lathe, seizure), lathe.messages)
    print()
    for sentence, as_it_should_be in found:
        print(sentence if as_it_should_be else f"WRONG: {sentence}")
    return 0 if all(as_it_should_be for _, as_it_should_be in found) else 1


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        try:
            sys.exit(main(scratch))
        except RuntimeError as error:
            sys.exit(str(error))
