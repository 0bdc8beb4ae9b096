"""A lathe, its tools and a program, drawn at random. Lengths are in mm, and X is a radius."""
import numpy

RPM = 1200
LENGTH = 30  # of the bar
HOME = numpy.array([60.0, 30.0])  # as in configs/turning; a machine that is not homed starts at 0
DEPTH = 1  # of each pass
ORDINARY_FEED = 0.25  # mm a turn, for a tool outside TOOLS
CUP_DIAMETER = 16
INSERT_ROW = {"D": 0.8, "I": 85, "J": 25, "Q": 2}
SENSORS = ["none", "encoder", "meter", "both"]
# Where X0 is kept. A gang has a work system for each tool; in "machine" it is machine X0.
KEEPERS = ["G54", "G54", "G55", "G92", "table", "gang", "machine"]


class Shop:
    def __init__(self, dice, seed):
        self.sensors = SENSORS[seed % len(SENSORS)]
        self.encoder = self.sensors in ("encoder", "both")
        self.meter = self.sensors in ("meter", "both")
        self.keeper = dice.choice(KEEPERS)
        self.homed = self.keeper == "machine" or dice.random() < 0.6
        self.cup = self.encoder or dice.random() < 0.5  # T1 is; T2 is always an insert
        self.passes = [2, 1] if self.keeper == "gang" else dice.choice([[1], [1, 1], [2, 1]])
        self.governed = dice.choice([[1], [1, 2]])
        self.radius = dice.randint(12, 16)
        self.feed = round(dice.uniform(0.5, 0.9), 2)
        self.per_minute = dice.random() < 0.4
        # One pass at that feed takes two to four times this, unless the job is a light one.
        self.light = dice.random() < 0.1
        self.max_power = self.radius * (600 if self.light else 65)
        self.starts_in_g7 = dice.random() < 0.8
        # G52 and G92 are one offset in LinuxCNC.
        self.allowance = 0.3 if self.keeper != "G92" and dice.random() < 0.3 else 0
        self.masks = dice.choice([[], [], [], ["M53 P0"], ["M49"], ["M53 P0", "M49"]])
        self.g43_with_m6 = dice.random() < 0.5
        self.tips = self.draw_tips(dice)

    def draw_tips(self, dice):
        """Where each tool's tip is, from the axis and the face, with the slide at its park."""
        first = numpy.array([self.radius + dice.randint(8, 16), dice.randint(20, 40)], dtype=float)
        if self.keeper == "machine":
            first[0] = HOME[0]
        apart = (12, -8) if self.keeper == "gang" else (dice.randint(-3, 3), dice.randint(-6, 6))
        return {1: first, 2: first + apart}

    def system_of(self, tool):
        return 2 if self.keeper == "G55" or (self.keeper == "gang" and tool == 2) else 1

    def is_cup(self, tool):
        return self.cup and tool == 1

    def settings(self):
        """The INI's sections for cupcut."""
        common = {"TOOLS": " ".join(map(str, self.governed)), "KC": 1700, "MC": 0.25,
                  "SCHEME": "turning" if self.cup else "insert", "CUTTER_DIAMETER": CUP_DIAMETER,
                  "INCLINATION": 25, "SPINDLE_COUNTS": 4096, "MAX_POWER": self.max_power,
                  "CUTTER_COUNTS": 64 * self.encoder,
                  "LOAD_SCALE": 1 if self.meter else None, "LOAD_LAG": 0.05 if self.meter else None}
        second = {"CUPCUT_TOOL_2": {"SCHEME": "insert"}} if 2 in self.governed else {}
        return {"CUPCUT": common, **second}

    def plant_pins(self, tips, holder):
        """`tips` are from machine zero. The plant's tool 0 is the one that is in the holder."""
        pins = {"spindle-accel": 80, "spindle-inertia": 0.005, "section.0.length": LENGTH,
                "section.0.diameter": 2 * self.radius}
        for row, tool in enumerate([holder, 1, 2]):
            shape = {"number": row, "kind": 0 if self.is_cup(tool) else 5, "own-offsets": 1,
                     "x-offset": -tips[tool][0], "z-offset": -tips[tool][1],
                     "cutter-diameter": CUP_DIAMETER, "nose-diameter": INSERT_ROW["D"],
                     "front-angle": INSERT_ROW["I"], "back-angle": INSERT_ROW["J"],
                     "orientation": INSERT_ROW["Q"]}
            pins.update({f"tool.{row}.{name}": value for name, value in shape.items()})
        return pins

    def touches_bar(self, tool, tip):
        """With its tip so far from the axis and the face. No cup's edge is beyond its circle."""
        nose = CUP_DIAMETER / 2 if self.is_cup(tool) else 0
        above = max(tip[0] + nose - self.radius, 0)
        return numpy.hypot(above, max(tip[1], 0)) <= nose

    def row(self, tool):
        return {"D": 0, "I": 0, "J": 0, "Q": 6} if self.is_cup(tool) else INSERT_ROW

    def tool_lines(self, tool):
        change = [f"T{tool} M6 G43"] if self.g43_with_m6 else [f"T{tool} M6", "G43"]
        return [*change, f"G{53 + self.system_of(tool)}"]

    def cut_lines(self, number, tool):
        """A cup's edge leads its tip by up to 5.5 mm. Each pass stops short of the one before."""
        start, end = (6, 0.5 * number) if self.is_cup(tool) else (1, 0.5 * number - 4)
        per_turn = self.feed if tool in self.governed else ORDINARY_FEED
        feed = f"G94 F{per_turn * RPM:g}" if self.per_minute else f"G95 F{per_turn:g}"
        return [f"G0 X{2 * (self.radius - DEPTH * (number + 1))} Z{start}",
                f"G1 Z{end - 1:g} {feed}", f"G0 X{2 * (self.radius + 2)}", "G0 Z7"]

    def program(self, park):
        """Its lines, each with whether it is one of a preamble."""
        lines = []
        for number, tool in enumerate(self.passes):
            preamble = []
            if number == 0:
                preamble = ["G18 G21 G7 G90 G64 P0.01", *self.tool_lines(tool), "M52 P1",
                            *self.masks, f"o<cupcut_blank> call [{2 * self.radius}] [0] [{LENGTH}]",
                            *[f"G52 X{2 * self.allowance} Z0.1"] * bool(self.allowance), "M3"]
            elif tool != self.passes[number - 1]:
                lines.append((f"G53 G0 X{2 * park[0]:g} Z{park[1]:g}", False))
                preamble = [*self.tool_lines(tool), "M3"]
            lines += [(line, True) for line in preamble]
            if number == len(self.passes) - 1 > 0 and self.allowance:
                lines.append(("G52 X0 Z0", False))
            lines += [(line, False) for line in self.cut_lines(number, tool)]
        ending = ["G52 X0 Z0"] * bool(self.allowance) + ["M2"]
        return lines + [(line, False) for line in ending]
