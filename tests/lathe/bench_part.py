"""The second table of `make bench`: what a period costs in a whole part, and with a new blank."""
import tempfile

import numpy

from lathe import WATCH, Lathe

PINS = {**WATCH, "tool": "cupcut.0.tool-number", "new": "cupcut.0.stock-new",
        "cost": "cupcut.0.time", "motion_cost": "motion-controller.time"}
TOOLS = {2: "the insert", 1: "the turning cup", 3: "the boring cup", 4: "the drill, not governed",
         5: "the blade, not governed", 6: "the threading insert, not governed"}
RUNS = 3
LONGEST_BLANK = "o<cupcut_blank> call [50] [1] [3000]"


def run_part(lathe):
    lathe.pulse("sim_cupcut.0.stock-new")
    trace = lathe.run("bush.ngc")
    assert lathe.messages == []
    return trace


def new_blank_costs(lathe):
    """Of the period that takes a blank of 3 m, and of the few that follow it."""
    costs = []
    for _ in range(9):
        since = lathe.periods()
        lathe.mdi(LONGEST_BLANK)
        lathe.wait_periods(20)
        trace = lathe.trace(since)
        taken = numpy.flatnonzero(numpy.diff(trace.new) > 0)[-1]
        costs.append(trace.cost[taken:taken + 10].max())
    return costs


def worst(traces, chosen):
    """The host holds a thread up now and then, so this is the lowest of the runs' own worst."""
    return min(trace.cost[chosen(trace)].max() for trace in traces)


def print_row(name, traces, chosen, usual):
    costs = numpy.concatenate([trace.cost[chosen(trace)] for trace in traces])
    figures = (*numpy.percentile(costs, [50, 99, 99.9]), worst(traces, chosen))
    print(f"| {name} |", " | ".join(f"{figure / usual:.2f}" for figure in figures), "|")


def main():
    with tempfile.TemporaryDirectory() as folder, Lathe(folder, "part", watch=PINS) as lathe:
        traces = [run_part(lathe) for _ in range(RUNS)]
        blanks = new_blank_costs(lathe)
    motion = numpy.concatenate([trace.motion_cost[trace.true_power > 0] for trace in traces])
    usual = numpy.median(motion)
    print("\n| periods | median | 99% | 99.9% | worst |\n|---|--:|--:|--:|--:|")
    for tool, name in TOOLS.items():
        print_row(f"cutting with {name}", traces,
                  lambda trace: (trace.tool == tool) & (trace.true_power > 0), usual)
    print_row("all of the program", traces, lambda trace: trace.tool >= 0, usual)
    print(f"| taking a blank of 3 m | {numpy.median(blanks) / usual:.2f} | | | |")
    own = (*numpy.percentile(motion, [50, 99, 99.9]), min(t.motion_cost.max() for t in traces))
    print("| `motion-controller` itself |", " | ".join(f"{each / usual:.2f}" for each in own), "|")


if __name__ == "__main__":
    main()
