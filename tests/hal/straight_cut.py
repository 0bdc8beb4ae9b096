"""A straight cut by any tool, as inputs of the real module and as a dense summation."""
from dataclasses import dataclass, field
from unittest import mock

import numpy as np
import streaming
from dense import steady_cut
from project import BUILD
from streaming import PERIOD, Play, clock, counted, summed

STEEL = {"KC": 1850, "MC": 0.27}
CUP = {"CUTTER_DIAMETER": 30, "INCLINATION": 22, "CUTTER_COUNTS": 0, **STEEL}
TABLE_COLUMNS = ("D", "I", "J", "Q")
SECONDS = 0.8
JUDGED = slice(600, 800)  # periods; the tip is at the cut's place in the middle of them
COUNTS = 4096


@dataclass
class ToolPlay(Play):
    row: tuple = ()  # D, I, J and Q of tool 1
    wiring: tuple = ()  # more HAL commands; {n} is the instance's number


def play_with_tools(folder, plays, outputs):
    """As play_all(), and each instance is given its row of the tool table and its wiring."""
    plain = streaming.wire

    def wire(batch, n, play, pins):
        row = " ".join(map(str, play.row))
        giver = [f"loadusr -w {BUILD}/tests/give_tool_row cupcut.{n} {row}"] if row else []
        return plain(batch, n, play, pins) + giver + [line.format(n=n) for line in play.wiring]

    with mock.patch.object(streaming, "wire", wire):
        return streaming.play_all(folder, plays, outputs)


@dataclass
class StraightCut:
    """In mm. The blank is (z, diameter, bore) from its face on, and `heading` is (dX, dZ)."""
    keys: dict
    blank: list
    diameter: float
    z: float
    heading: tuple = (0, -1)
    feed: float = 0.3
    rpm: float = 600
    cutter_rpm: float = None
    side: int = 1  # -1: the mirror image, at -X
    pins: dict = field(default_factory=dict)

    def has_material(self, from_tip, radius):
        z, diameter, bore = np.array(self.blank[::-1], dtype=float).T
        at = self.z + from_tip
        return ((at < z[-1]) & (2 * radius < np.interp(at, z, diameter))
                & (2 * radius > np.interp(at, z, bore)))

    def dense(self):
        return steady_cut(self.keys, diameter=self.diameter, rpm=self.rpm, feed=self.feed,
                          heading=self.heading, cutter_rpm=self.cutter_rpm, stock=self.has_material)

    def ini(self):
        keys = {"TOOLS": 1, "SPINDLE_COUNTS": COUNTS, **self.keys}
        return "[TRAJ]\nLINEAR_UNITS = mm\n[CUPCUT]\n" + "".join(
            f"{key} = {value}\n" for key, value in keys.items() if key not in TABLE_COLUMNS)

    def row(self):
        if not any(column in self.keys for column in TABLE_COLUMNS):
            return ()
        nose, front, back, q = (self.keys.get(column, 0) for column in TABLE_COLUMNS)
        if self.side < 0:
            return nose, -front % 360, -back % 360, (0, 4, 3, 2, 1, 5, 8, 7, 6, 9)[q]
        return nose, front, back, q

    def play(self, cutter_rpm=0, seconds=SECONDS):
        """`cutter_rpm`, a number or one for each period, is what the cup's encoder shows."""
        time = clock(seconds)
        gone = (time - (JUDGED.start + JUDGED.stop - 1) / 2 * PERIOD) * self.feed * self.rpm / 60
        dx, dz = np.array(self.heading) / np.hypot(*self.heading)
        inputs = {"spindle-revs": counted(time * self.rpm / 60, COUNTS),
                  "cutter-revs": counted(summed(np.ones_like(time) * cutter_rpm / 60),
                                         self.keys.get("CUTTER_COUNTS") or 1),
                  "x-pos": self.side * (self.diameter / 2 + dx * gone), "z-pos": self.z + dz * gone,
                  "tool-number": 1, "enable": 1, **self.pins}
        rows = "".join(",".join(map(str, row)) + "\n" for row in self.blank)
        return ToolPlay(self.ini(), inputs, "z,diameter,bore\n" + rows, self.row())


def bar(diameter, bore=0):
    return [(0, diameter, bore), (-100, diameter, bore)]


def judged(found):
    return {name: values[JUDGED].mean() for name, values in found.items()}
