"""What LinuxCNC makes of the few words that the sequences use. Places are (X, Z), in mm.

Its habits were seen in LinuxCNC 2.9:
- Lines that a run-from-line skips change the interpreter's offsets and modes, and so the moves.
  But they do not reach the status or motion, change no tool, start no spindle and state no blank.
- It starts with tool 0, no M52, the offsets that it saved, and a status that shows none of them.
- M2 selects G54, stops the spindle and turns the feed override on. G43, G52, G92, M52, M53 P0 and
  the spindle's half of M49 outlast it. M6 stops the spindle and leaves the tool offsets.
- An abort stops the spindle and keeps the modes of the move, but the G52 of the lines read ahead.
"""
import re
from dataclasses import dataclass

import numpy

ZERO = numpy.zeros(2)


@dataclass
class Move:
    to: numpy.ndarray  # in machine coordinates
    feed: float  # as programmed; 0: a rapid
    per_minute: bool


@dataclass
class Blank:
    origin: numpy.ndarray
    radius: float
    length: float


def words_of(line):
    """The G and M words as a set, and the values of the others."""
    pairs = re.findall(r"([A-Z])(-?[\d.]+)", line)
    return ({letter + number for letter, number in pairs if letter in "GM"},
            {letter: float(number) for letter, number in pairs if letter not in "GM"})


class Interpreter:
    def __init__(self, table, starts_in_g7):
        self.table = table  # the offsets of each tool
        self.starts_in_g7 = starts_in_g7
        self.systems = dict.fromkeys(range(1, 10), ZERO)
        self.system, self.g92, self.g92_on = 1, ZERO, False

    def start(self, place):
        self.place = place
        self.g7 = self.starts_in_g7
        self.tool, self.tool_offset, self.motion_tool_offset = 0, ZERO, ZERO
        self.status_system, self.status_g5x, self.status_g92 = 0, ZERO, ZERO
        self.m52, self.m53, self.m50, self.m51 = False, True, True, True
        self.spindle_on = False

    @property
    def origin(self):
        return self.systems[self.system] + self.g92

    def values(self, words, default):
        return numpy.array([words["X"] / (1 + self.g7) if "X" in words else default[0],
                            words.get("Z", default[1])])

    def report_system(self):
        self.status_system, self.status_g5x = self.system, self.systems[self.system]

    def set_offsets(self, codes, words, skipped):
        tool, system, origin = self.tool, self.system, self.systems[self.system]
        if "M6" in codes:
            tool = int(words["T"])
        if "G10" in codes:
            rows = self.table if words["L"] == 1 else self.systems
            rows[int(words["P"])] = self.values(words, rows[int(words["P"])])
        self.system = 1 if codes & {"G54", "M2"} else 2 if "G55" in codes else system
        if "G43" in codes:
            self.tool_offset = self.table.get(tool, ZERO)
        if "G52" in codes:
            self.g92 = self.values(words, self.g92)
        if "G92" in codes:
            self.g92 = (self.place - self.systems[self.system] - self.tool_offset
                        - self.values(words, ZERO))
        self.g92_on |= bool(codes & {"G52", "G92"})
        if skipped:
            return
        self.tool = tool
        if "G43" in codes:
            self.motion_tool_offset = self.tool_offset
        if codes & {"G52", "G92"}:
            self.status_g92 = self.g92
        if "M2" in codes or self.system != system or self.systems[system] is not origin:
            self.report_system()

    def set_switches(self, codes, words):
        self.spindle_on = "M3" in codes or (self.spindle_on and not codes & {"M2", "M5", "M6"})
        if "M52" in codes:
            self.m52 = bool(words["P"])
        if "M53" in codes:
            self.m53 = bool(words["P"])
        if codes & {"M48", "M49"}:
            self.m50 = self.m51 = "M48" in codes
        self.m50 |= "M2" in codes

    def execute(self, line, skipped=False):
        """Returns the Move or the Blank that the line asks for, if any. The caller sets `place`."""
        if line.startswith("o<cupcut_blank>"):
            outside, _, length = map(float, re.findall(r"\[(.*?)\]", line))
            return Blank(self.origin, outside / (1 + self.g7), length)
        codes, words = words_of(line)
        self.g7 = "G7" in codes or (self.g7 and "G8" not in codes)
        self.set_offsets(codes, words, skipped)
        if not skipped:
            self.set_switches(codes, words)
        if not codes & {"G0", "G1"}:
            return None
        offset = ZERO if "G53" in codes else self.origin + self.tool_offset
        return Move(self.values(words, self.place - offset) + offset, words.get("F", 0),
                    "G94" in codes)

    def abort(self, lines_ahead):
        self.spindle_on = False
        system = self.system
        for codes, words in map(words_of, lines_ahead):
            if "G52" in codes:
                self.g92, self.g92_on = self.values(words, self.g92), True
            system = 1 if codes & {"G54", "M2"} else 2 if "G55" in codes else system
            if "M6" in codes:
                break
        if system != self.system:
            self.report_system()
            self.status_g92 = self.g92
