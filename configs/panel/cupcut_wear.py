# SPDX-License-Identifier: GPL-2.0-or-later
"""Draws how the edge in use has worn. Its past comes from `cupcut tools --trend`."""
import csv
from typing import Dict, List, Optional

from gi.repository import Gio, GLib

from cupcut_drawings import (CAPTION, FAINT, LOAD, MARGIN, Cairo, Colour, clear, dashed_line,
                             lay_path, write)
from cupcut_feed import Status

Row = Dict[str, float]  # without the figures that are not known

LIFE, BEARING = (0.4, 0.2, 0.0), (0.0, 0.5, 0.4)
WORN_DRAG = 3  # bearing-drag at which the warning comes; it is drawn on the line of 100%
USUAL_WEAR = 0.3  # stands on that line if there is no limit
TOP = 1.2
REPORTS_PER_FETCH = 12


class WearView:
    def __init__(self, name: str) -> None:
        self.name = name
        self.status: Optional[Status] = None
        self.tool: Optional[int] = None
        self.rows: List[Row] = []
        self.fetching = False
        self.reports = 0

    def add(self, status: Status) -> None:
        self.status = status
        tool = int(status["pins"]["tool-number"]) if status["pins"]["active"] else None
        if tool != self.tool:
            self.tool, self.rows, self.reports = tool, [], 0
        if self.tool is not None and self.reports % REPORTS_PER_FETCH == 0 and not self.fetching:
            self.fetch(self.tool)
        self.reports += 1

    def fetch(self, tool: int) -> None:
        """Without it, as outside LinuxCNC's environment, the pins are still shown."""
        try:
            process = Gio.Subprocess.new(
                ["cupcut", "tools", "--name", self.name, "--trend", str(tool), "--csv"],
                Gio.SubprocessFlags.STDOUT_PIPE | Gio.SubprocessFlags.STDERR_SILENCE)
        except GLib.Error:
            return
        self.fetching = True
        process.communicate_utf8_async(None, None, self.take_trend, tool)

    def take_trend(self, process: Gio.Subprocess, result: Gio.AsyncResult, tool: int) -> None:
        self.fetching = False
        _, text, _ = process.communicate_utf8_finish(result)
        if tool == self.tool:
            self.rows = [{name: float(cell) for name, cell in row.items() if cell}
                         for row in csv.DictReader((text or "").splitlines())]

    def draw(self, cairo: Cairo, width: int, height: int) -> None:
        clear(cairo)
        if self.status is None:
            return
        if self.tool is None:
            write(cairo, "This tool is not counted", (MARGIN, CAPTION - 3), FAINT)
            return
        pins, last = self.status["pins"], self.rows[-1] if self.rows else {}
        limited = "life-used" in last or pins["life-used"] > 0
        span = max(last.get("minutes", 0), 1e-9)

        def y_of(share: float) -> float:
            return height - 2 - (height - 2 - CAPTION) * min(share, TOP) / TOP

        def curve(name: str, full: float, colour: Colour) -> None:
            lay_path(cairo, [(MARGIN + (width - 2 * MARGIN) * row["minutes"] / span,
                              y_of(row[name] / full)) for row in self.rows if name in row],
                     colour, 2.2)
            cairo.stroke()

        if limited or "bearing-drag" in last:
            dashed_line(cairo, y_of(1), width)
        curve("bearing-drag", WORN_DRAG, BEARING)
        curve(*(("life-used", 1.0) if limited else ("wear", USUAL_WEAR)), LIFE)
        words = [f"{last['minutes']:.1f} min"] if last else []
        words += [f"life {pins['life-used']:.0%}"] if limited else []
        words += [f"wear {pins['wear']:.0%}"] if "wear" in last or pins["wear"] > 0 else []
        write(cairo, "  ".join(words), (3, CAPTION - 3), LOAD if pins["worn"] else LIFE)
        if pins["bearing-drag"] > 0:
            write(cairo, f"bearing \N{MULTIPLICATION SIGN}{pins['bearing-drag']:.1f}",
                  (3, y_of(1) + 11), LOAD if pins["bearing-worn"] else BEARING)
