"""`make demo`: turns a stepped shaft in a real LinuxCNC, then seizes the cup's bearing."""
import itertools
import sys
import tempfile

import numpy

from lathe import WATCH, Lathe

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
         "force": "force"}
MAX_POWER = 2200
LIMIT_POWER = 2
FAULT_STALL = 1
PERIODS_A_LINE = 500
# The bearing seizes 4 mm into the last pass. HAL sees to it, since this script might be late.
MISHAP = """loadrt comp names=last-pass,far-enough
loadrt and2 names=both
addf last-pass servo-thread
addf far-enough servo-thread
addf both servo-thread
net mishap-x joint.0.pos-fb => last-pass.in0
net mishap-z joint.1.pos-fb => far-enough.in0
setp last-pass.in1 39.6
setp far-enough.in1 -4
net in-last-pass last-pass.out => both.in0
net is-far-enough far-enough.out => both.in1
net seize both.out => sim_cupcut.0.seize
"""
INI = {"CUPCUT": {"MAX_POWER": MAX_POWER}, "HAL": {"+HALFILE": "mishap.hal"}}


def print_headings():
    print("".join(f"{heading:>8}" for heading, *_ in COLUMNS))
    print("".join(f"{unit:>8}" for _, unit, *_ in COLUMNS), f"{MAX_POWER} W |".rjust(15))


def print_line(now):
    figures = "".join(f"{getattr(now, column):z8.{digits}f}" for *_, column, digits in COLUMNS)
    print(figures, "", "#" * round(14 * now.true_power / MAX_POWER), flush=True)


def show_cut(lathe, since):
    for period in itertools.count(since, PERIODS_A_LINE):
        lathe.wait_until(lambda: len(lathe.samples) > period)
        then = lathe.at(period)
        if then.seized or then.fault or lathe.is_idle():
            return
        if then.motion_type == 2:
            print_line(then)


def show_seizure(lathe, since):
    """Returns the trace from the period in which the cup stood still."""
    print("\nThe cup's bearing seizes. The next lines are 20 ms apart.\n")
    since += (lathe.trace(since).true_cup_rpm == 0).argmax()
    for period in range(since, since + 161, 20):
        print_line(lathe.at(period))
    return lathe.trace(since)


def findings(cut, seized, messages):
    """What the run should have shown: pairs of a sentence and whether it is true."""
    ruled = (cut.limit == LIMIT_POWER) & (cut.depth > 0.9)
    held = numpy.median(cut.true_power[ruled]) / MAX_POWER if ruled.any() else 0
    peak = cut.true_power.max() / MAX_POWER
    live = min(cut.speed.max(), cut.force.max(), cut.work.max(), seized.slip.max()) > 0
    return [
        (f"The feed held the power at {held:.0%} of the limit; its peak was {peak:.0%}.",
         abs(held - 1) <= 0.03 and peak <= 1.05 and not cut.fault.any()),
        (f"cupcut reckoned the work at {cut.work[-1]:.0f} J; the simulated cut took "
         f"{cut.true_work[-1]:.0f} J.", live and abs(cut.work[-1] / cut.true_work[-1] - 1) < 0.05),
        (f"The feed stopped {numpy.ptp(seized.z):.2f} mm after the seizure.",
         seized.fault[-1] == FAULT_STALL and numpy.ptp(seized.z) < 0.2),
        ("LinuxCNC told the operator: " + " / ".join(messages), len(messages) == 1),
    ]


def main(folder):
    print("Starting LinuxCNC with a simulated lathe: a 27 mm cup cutter, an 84 mm steel bar,")
    print("500 rev/min. The program asks for 0.8 mm/rev all the way, in three passes.\n")
    watch = {**WATCH, **{column: f"cupcut.0.{pin}" for column, pin in SHOWN.items()},
             "true_cup_rpm": "sim_cupcut.0.cutter-rpm", "seized": "sim_cupcut.0.seize"}
    with Lathe(folder, "turning", INI, {"mishap.hal": MISHAP}, watch) as lathe:
        print_headings()
        since = lathe.start("stepped_shaft.ngc")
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
