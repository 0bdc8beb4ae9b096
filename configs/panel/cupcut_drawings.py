# SPDX-License-Identifier: GPL-2.0-or-later
"""The panel's two pictures. HAL_Graph has one trace, and load and feed must be seen together."""
import math
import time
from collections import deque
from typing import Any, Deque, Dict, Iterable, List, Optional, Tuple

from cupcut_feed import Status

Colour = Tuple[float, float, float]
Point = Tuple[float, float]
Slices = List[List[List[float]]]  # from the face on: the inside and outside diameter of each ring
Cairo = Any  # a cairo.Context

PAPER, INK, FAINT = (1.0, 1.0, 1.0), (0.2, 0.2, 0.2), (0.65, 0.65, 0.65)
LOAD, FEED, FAULT = (0.8, 0.4, 0.0), (0.0, 0.4, 0.75), (0.98, 0.8, 0.8)
METAL, DOUBTFUL, REMOVED = (0.5, 0.56, 0.62), (0.76, 0.68, 0.88), (0.98, 0.82, 0.55)
DOUBTFUL_TEXT = (0.5, 0.38, 0.7)
CAPTION = 16  # pixels kept for a line of text
MARGIN = 6
DIAMETER = "\N{LATIN CAPITAL LETTER O WITH STROKE}"


def write(cairo: Cairo, text: str, at: Point, colour: Colour = INK, align: float = 0) -> None:
    """`align` is 0 for text that starts at the point, and 1 for text that ends there."""
    cairo.set_source_rgb(*colour)
    cairo.set_font_size(11)
    cairo.move_to(at[0] - align * cairo.text_extents(text).x_advance, at[1])
    cairo.show_text(text)


def lay_path(cairo: Cairo, points: Iterable[Point], colour: Colour, width: float = 1) -> None:
    cairo.new_path()
    cairo.set_source_rgb(*colour)
    cairo.set_line_width(width)
    for point in points:
        cairo.line_to(*point)


def dashed_line(cairo: Cairo, y: float, width: float) -> None:
    cairo.set_dash([3, 3])
    lay_path(cairo, [(0, y), (width, y)], FAINT)
    cairo.stroke()
    cairo.set_dash([])


def clear(cairo: Cairo) -> None:
    cairo.set_source_rgb(*PAPER)
    cairo.paint()


class StripChart:
    """Load over its limit, and the feed override. Time under a fault is tinted."""

    SPAN = 30  # s
    TOP = 1.25  # of the limit

    def __init__(self) -> None:
        self.samples: Deque[Tuple[float, Dict[str, float]]] = deque()

    def add(self, status: Status) -> None:
        now = time.monotonic()
        self.samples.append((now, status["pins"]))
        while self.samples[0][0] < now - self.SPAN - 1:
            self.samples.popleft()

    def draw(self, cairo: Cairo, width: int, height: int) -> None:
        def y_of(share: float) -> float:
            return height - 2 - (height - 2 - CAPTION) * min(share, self.TOP) / self.TOP

        clear(cairo)
        now = time.monotonic()
        placed = [(width * (1 - (now - when) / self.SPAN), pins) for when, pins in self.samples]
        for (start, _), (end, pins) in zip(placed, placed[1:]):
            if pins["fault"]:
                cairo.set_source_rgb(*FAULT)
                cairo.rectangle(int(start), CAPTION, int(end) - int(start), height)
                cairo.fill()
        dashed_line(cairo, y_of(1), width)
        write(cairo, "100%", (MARGIN, y_of(1) - 3), FAINT)
        for pin, colour in (("feed-override", FEED), ("limit-use", LOAD)):
            lay_path(cairo, [(x, y_of(pins[pin])) for x, pins in placed], colour, 1.8)
            cairo.stroke()
        write(cairo, "\N{EM DASH} load", (MARGIN, CAPTION - 3), LOAD)
        write(cairo, "\N{EM DASH} feed", (MARGIN + 55, CAPTION - 3), FEED)
        write(cairo, f"last {self.SPAN} s", (width - MARGIN, CAPTION - 3), align=1)


class BlankView:
    """A section through the part, with the chuck to the left, and the tool's tip on it."""

    def __init__(self) -> None:
        self.status: Optional[Status] = None

    def draw(self, cairo: Cairo, width: int, height: int) -> None:
        clear(cairo)
        if self.status is None:
            return
        pins, blank = self.status["pins"], self.status["blank"]
        write(cairo, f"tip {DIAMETER}{pins['tip-diameter']:.2f}  "
              f"Z{pins['tip-z']:.2f} mm", (width - MARGIN, 2 * CAPTION - 5), align=1)
        scheme = self.status["cup"] and self.status["cup"]["scheme"]
        if blank is None:
            text = "Generating needs no blank" if scheme == "generating" else "No blank is stated"
            write(cairo, text, (width / 2, height / 2 + MARGIN), align=0.5)
        elif scheme == "sphere":
            draw_seat(cairo, Frame(self.status, width, height), self.status)
        else:
            draw_shaft(cairo, Frame(self.status, width, height), self.status)


def deepest_cut(section: Dict[str, Slices]) -> float:
    """The least diameter at which the part differs from the blank."""
    least = math.inf
    for stated, left in zip(section["stated"], section["must"]):
        if stated and left != stated:
            hollowed = len(left) != 1 or left[0][0] != stated[0][0]
            least = min(least, stated[0][0] if hollowed else left[0][1])
    return least


class Frame:
    """From mm to pixels. The scales differ, or a cut would be too shallow to see."""

    def __init__(self, status: Status, width: int, height: int) -> None:
        blank = status["blank"]
        self.width, self.height = width, height
        self.length = max(blank["length"], 1.0)
        self.back = blank["face"] - self.length
        self.radius = max(*blank["stated"], 1.0) / 2
        # Only the skin that is being worked on, or the whole once that is most of it.
        self.skin = self.radius / 8
        depth = self.radius - min(*blank["present"], deepest_cut(blank["section"])) / 2
        while self.skin < min(1.25 * depth, self.radius):
            self.skin *= 2

    def place(self, z: float, radius: float) -> Point:
        """A point that is out of the picture goes to its edge."""
        x = MARGIN + (z - self.back) / self.length * 0.8 * self.width
        y = 3 * CAPTION + (self.radius - radius) / self.skin * (self.height - 3 * CAPTION)
        return min(max(x, MARGIN), self.width - MARGIN), min(max(y, 2.7 * CAPTION), self.height)


def fill_section(cairo: Cairo, frame: Frame, slices: Slices, colour: Colour) -> None:
    """All the rings are one path, so that no seam shows between two slices."""
    step = frame.length / len(slices)
    cairo.new_path()
    for number, rings in enumerate(reversed(slices)):
        for inside, outside in rings:
            left, top = frame.place(frame.back + number * step, outside / 2)
            right, bottom = frame.place(frame.back + (number + 1) * step, inside / 2)
            cairo.rectangle(left, top, right - left, bottom - top)
    cairo.set_source_rgb(*colour)
    cairo.fill()


def draw_tip(cairo: Cairo, at: Point, engaged: bool) -> None:
    cairo.new_path()
    cairo.arc(at[0], at[1] - MARGIN, MARGIN, 0, 2 * math.pi)
    cairo.set_source_rgb(*(LOAD if engaged else PAPER))
    cairo.fill_preserve()
    cairo.set_source_rgb(*INK)
    cairo.set_line_width(1.2)
    cairo.stroke()


def draw_shaft(cairo: Cairo, frame: Frame, status: Status) -> None:
    pins, blank = status["pins"], status["blank"]
    section = blank["section"]
    for name, colour in (("stated", REMOVED), ("may", DOUBTFUL), ("must", METAL)):
        fill_section(cairo, frame, section[name], colour)
    if section["may"] != section["must"]:
        write(cairo, "\N{BLACK SQUARE} may be left", (frame.width - MARGIN, CAPTION - 3),
              DOUBTFUL_TEXT, align=1)
    write(cairo, f"{DIAMETER}{2 * (frame.radius - frame.skin):.4g}",
          (frame.width - MARGIN, frame.height - 2), FAINT, align=1)
    draw_tip(cairo, frame.place(pins["tip-z"], pins["tip-diameter"] / 2), pins["engaged"])
    length = "" if blank["endless"] else f" \N{MULTIPLICATION SIGN} {blank['length']:g}"
    write(cairo, f"blank {DIAMETER}{2 * frame.radius:.4g}{length}",
          (MARGIN, CAPTION - 3))


def draw_seat(cairo: Cairo, frame: Frame, status: Status) -> None:
    """cupcut knows only how far the seat has sunk, so that is all that is drawn."""
    pins, blank = status["pins"], status["blank"]
    frame.length = 5 * (blank["sunk"] // 4 + 1)
    frame.back = blank["face"] - frame.length
    slices = 200
    solid = [[0, 2 * frame.radius]]
    fill_section(cairo, frame, [solid], REMOVED)
    fill_section(cairo, frame, [solid if number / slices * frame.length >= blank["sunk"] else []
                                for number in range(slices)], METAL)
    x, y = frame.place(pins["tip-z"], frame.radius - frame.skin / 2)
    draw_tip(cairo, (x + MARGIN, y + MARGIN), pins["engaged"])
    write(cairo, f"seat sunk {blank['sunk']:.2f} mm", (MARGIN, CAPTION - 3))
