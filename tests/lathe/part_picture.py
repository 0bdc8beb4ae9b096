"""`make part-picture`: makes the demo's bush in LinuxCNC, and draws it for the README."""
import csv
import tempfile
from pathlib import Path

import linuxcnc
import numpy

from demo import MAX_POWER
from lathe import Lathe
from project import TOP, run
from whole_part import FEEDING, PART_WATCH

NAMES = {1: "cup", 2: "insert", 3: "boring cup", 4: "drill", 5: "blade", 6: "thread"}
PERIODS_A_POINT = 50


def make_the_part():
    """Returns the trace, and the remembered section just before the part drops off."""
    program = (TOP / "configs/part/bush.ngc").read_text().replace("(Part off", "M0\n(Part off")
    with tempfile.TemporaryDirectory() as folder, Lathe(folder, "part", watch=PART_WATCH) as lathe:
        since = lathe.start(program)
        lathe.wait_until(lambda: lathe.status("task_paused"), 120000)
        section = lathe.shell("cupcut status --section").stdout
        lathe.command("auto", linuxcnc.AUTO_RESUME)
        lathe.finish()
        assert lathe.messages == []
        return lathe.trace(since), list(csv.DictReader(section.splitlines()))


def datablock(name, rows):
    return f"${name} <<END\n" + "".join(" ".join(map(str, row)) + "\n" for row in rows) + "END\n"


def boxes(section, bound):
    """[from Z, to Z, inner radius, outer radius], with neighbours of about one size joined."""
    joined = []
    for ring in (ring for ring in section if ring["bound"] == bound):
        radii = [round(float(ring[side]) / 2, 1) for side in ("inside", "outside")]
        if joined and joined[-1][2:] == radii:
            joined[-1][1] = ring["z-to"]
        else:
            joined.append([ring["z-from"], ring["z-to"], *radii])
    return joined


def curves(trace):
    """Feed moves only. Each point of the load is the highest since the point before."""
    fed = numpy.isin(trace.motion_type, FEEDING)
    tool = trace.tool[fed]
    load = trace.true_power[fed] / [MAX_POWER.get(each, numpy.nan) for each in tool]
    points = [(at / 1000, f"{100 * load[at:at + PERIODS_A_POINT].max():.1f}",
               f"{100 * trace.override[fed][at]:.1f}")
              for at in range(0, len(tool), PERIODS_A_POINT)]
    starts = [0, *numpy.flatnonzero(numpy.diff(tool)) + 1]
    spans = [(start / 1000, end / 1000, f'"{NAMES[tool[start]]}"')
             for start, end in zip(starts, [*starts[1:], len(tool)])]
    return datablock("cut", points) + datablock("tools", spans)


def main():
    trace, section = make_the_part()
    script = curves(trace) + "".join(datablock(name, boxes(section, name))
                                     for name in ("may", "must"))
    script += Path(__file__).with_suffix(".gnuplot").read_text()
    (TOP / "docs/images/part.svg").write_text(run(["gnuplot"], input=script).stdout)


if __name__ == "__main__":
    main()
