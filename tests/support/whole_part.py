"""Judges a several-tool program in LinuxCNC by the plant's load and the plant's part."""
import numpy

from lathe import WATCH
from project import BUILD, results
from rig import path_bound

PART_WATCH = {**WATCH, "tool": "cupcut.0.tool-number", "rps": "spindle.0.speed-out-rps-abs",
              "x_offset": "motion.tooloffset.x", "z_offset": "motion.tooloffset.z"}
FEEDING = (2, 3)  # motion.motion-type on a line and on an arc
CLOSE = 0.05  # mm between the remembered part and the plant's


def part_gaps(lathe, from_z, to_z, diameter):
    """part-gap and part-outside of tests/rig/result.h, in mm, between two machine Z."""
    lathe.wait_periods(200)  # for a whole turn of the work, and for cupcut to catch up
    compared = lathe.shell(f"'{BUILD}/rig/part_gap' {from_z} {to_z} {diameter}")
    assert compared.returncode == 0, compared.stderr
    found = results(compared.stdout)
    return found["part-gap"], found["part-outside"]


def peak_power(trace, tool):
    return trace.true_power[trace.tool == tool].max()


def feed_seconds(trace, tools):
    return (numpy.isin(trace.motion_type, FEEDING) & numpy.isin(trace.tool, tools)).sum() / 1000


def least_seconds(lathe, trace, blank, shapes, feeds):
    """The least time that the limits allow the governed tools on the path that was run.

    `blank` is (face, length, diameter), `shapes` are as path_bound's tools, and `feeds` maps tools
    to their F in mm a turn. A tool that has none cuts threads.
    """
    feeding = numpy.isin(trace.motion_type, FEEDING)
    samples = [("at" if tool in feeds else "thread", int(tool), x, z,
                feeds.get(tool, 1) if fed else 0, 60 * rps)
               for tool, x, z, fed, rps in zip(trace.tool, trace.x - trace.x_offset,
                                               trace.z - trace.z_offset, feeding, trace.rps)
               if tool]
    face, length, diameter = blank
    return path_bound(lathe.ini, lathe.folder, face, [(length, diameter, 0)], shapes,
                      samples)["governed-bound"]
