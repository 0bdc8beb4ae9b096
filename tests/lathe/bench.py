"""`make bench`: one job in LinuxCNC under cupcut, a constant feed and pid.

Prints the table of docs/benchmark.md, and draws its picture. With the argument `cupcut` it runs
only cupcut's own rows, for a quick look at a change.
"""
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field, replace

import numpy

import pid_rival
import shaft_job
from ini_edit import merged
from lathe import WATCH, Lathe
from project import TOP, run
from shaft_job import MAX_POWER

PICTURE = TOP / "docs/images/benchmark.svg"
PID_PEAKS = (1.10, 1.05)


@dataclass
class Entry:
    name: str
    ini: dict
    bound: float  # s
    function: str = ""  # the HAL function whose cost counts
    feed: float = shaft_job.FEED
    files: dict = field(default_factory=dict)
    trace: object = None


def pid_entry(highest_peak, bound):
    print(f"Searching for the fastest pid with a peak of {highest_peak:.0%}...", flush=True)
    settings, trials = pid_rival.tune(highest_peak)
    print("  best of {} trials: setpoint {:.0f} W, Pgain {:.3g}, Igain {:.3g}, Dgain {:.3g}"
          .format(trials, *settings))
    return Entry(f"`pid`, tuned for a peak of {highest_peak:.0%}",
                 merged(shaft_job.TRUE_CONSTANTS, pid_rival.INI), bound, "pid.0.do-pid-calcs",
                 files={"pid.hal": pid_rival.HAL.format(*settings)})


def own_entries():
    return [Entry("cupcut", shaft_job.TRUE_CONSTANTS, shaft_job.bound()[0], "cupcut.0"),
            Entry("hard band: cupcut, its constants 20% low", shaft_job.LOW_CONSTANTS,
                  shaft_job.bound(shaft_job.HARD_FACTOR)[0], "cupcut.0")]


def rival_entries():
    bound, _, feeds = shaft_job.bound()
    watching = merged(shaft_job.TRUE_CONSTANTS, {"CUPCUT": {"ENABLE": "no"}})
    return [Entry("best safe constant feed", watching, bound, feed=round(feeds.min(), 4)),
            *(pid_entry(peak, bound) for peak in PID_PEAKS)]


def race(entry):
    watch = {**WATCH, "motion_cost": "motion-controller.time"}
    if entry.function:
        watch["cost"] = f"{entry.function}.time"
    with tempfile.TemporaryDirectory() as folder:
        with Lathe(folder, ini=entry.ini, files=entry.files, watch=watch) as lathe:
            entry.trace = shaft_job.cut(lathe, entry.feed)
    assert entry.trace.z[-1] < shaft_job.END_Z + 0.01, f"{entry.name} stopped: {lathe.messages}"


def cost(entry, percentile):
    """The function's time over motion-controller's, in the periods of the same cut."""
    if not entry.function:
        return "-"
    cutting = entry.trace.true_power > 0
    ours, motions = (numpy.percentile(times[cutting], percentile)
                     for times in (entry.trace.cost, entry.trace.motion_cost))
    return f"{ours / motions:.2f}"


def print_table(entries):
    print("\n| feed set by | time | time / least time | peak power | time above 103% "
          "| cost, median | cost, 99th percentile |")
    print("|---|--:|--:|--:|--:|--:|--:|")
    for entry in entries:
        load = entry.trace.true_power / MAX_POWER
        seconds = len(load) / 1000
        print(f"| {entry.name} | {seconds:.1f} s | {seconds / entry.bound:.3f} | {load.max():.1%} "
              f"| {(load > 1.03).sum() / 1000:.1f} s | {cost(entry, 50)} | {cost(entry, 99)} |")


def curve(trace, every=80):
    """Rows of Z, the highest power in each stretch over the limit, and the mean feed."""
    count = len(trace.z) // every
    z, power = (column[:count * every].reshape(count, every)
                for column in (trace.z, trace.true_power))
    feed = (z[:, 0] - z[:, -1]) / (every - 1) * 60000 / shaft_job.RPM
    return zip(z.mean(1), 100 * power.max(1) / MAX_POWER, feed)


def datablock(name, rows):
    lines = (" ".join(f"{value:.4g}" for value in row) for row in rows)
    return f"${name} << END\n" + "\n".join(lines) + "\nEND\n"


def draw(cupcut, constant, pid):
    script = ""
    for name, entry in (("cupcut", cupcut), ("constant", constant), ("pid", pid)):
        script += datablock(name, curve(entry.trace))
        script += f"{name}_seconds = {len(entry.trace.z) / 1000}\n"
    script += datablock("blank", shaft_job.corners())
    script += (TOP / "tests/lathe/bench.gnuplot").read_text()
    PICTURE.parent.mkdir(exist_ok=True)
    PICTURE.write_text(run(["gnuplot"], input=script).stdout)


def all_entries():
    cupcut, hard_band = own_entries()
    constant, *pids = rival_entries()
    pid_in_hard_band = replace(pids[0], name="hard band: the first `pid`", bound=hard_band.bound,
                               ini=merged(hard_band.ini, pid_rival.INI))
    return [cupcut, constant, *pids, hard_band, pid_in_hard_band]


def main(with_rivals):
    entries = all_entries() if with_rivals else own_entries()
    print("Running the jobs side by side in LinuxCNC, in real time...", flush=True)
    with ThreadPoolExecutor(len(entries)) as pool:
        list(pool.map(race, entries))
    print_table(entries)
    print(f"\nThe least time is {entries[0].bound:.1f} s,",
          f"or {entries[-1].bound:.1f} s with the band.")
    print("Cost is the function's time over motion-controller's.")
    if with_rivals:
        draw(*entries[:3])
        print(f"The picture is {PICTURE.relative_to(TOP)}.")


if __name__ == "__main__":
    main(with_rivals=sys.argv[1:] != ["cupcut"])
