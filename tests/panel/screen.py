"""A virtual screen, and a lathe whose windows open on it. Tests see pixels and work the mouse."""
import subprocess

import cairo
import numpy
from Xlib import X, display
from Xlib.ext import xtest

from ini_edit import merged
from lathe import Lathe
from walk import ENABLED, PROGRAM, wait_to_see

WIDTH, HEIGHT = 1280, 800


class Screen:
    def __enter__(self):
        self.server = subprocess.Popen(
            ["Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-extension", "MIT-SHM",
             "-screen", "0", f"{WIDTH}x{HEIGHT}x24"], stdout=subprocess.PIPE, text=True)
        self.name = ":" + self.server.stdout.readline().strip()
        self.display = display.Display(self.name)
        return self

    def __exit__(self, *_):
        self.server.terminate()
        self.server.communicate()

    def pixels(self):
        """Rows of 0xRRGGBB."""
        image = self.display.screen().root.get_image(0, 0, WIDTH, HEIGHT, X.ZPixmap, 0xFFFFFF)
        return numpy.frombuffer(image.data, dtype=numpy.uint32).reshape(HEIGHT, WIDTH) & 0xFFFFFF

    def patch(self, colour, least):
        """(left, top, right, bottom) of a colour, or None if fewer than `least` pixels have it."""
        rows, columns = numpy.nonzero(self.pixels() == colour)
        if len(rows) < least:
            return None
        return int(columns.min()), int(rows.min()), int(columns.max()), int(rows.max())

    def around(self, x, y):
        """The pixels about a point, such as the words on a button."""
        return self.pixels()[y - 8:y + 8, x - 20:x + 20]

    def reach(self):
        """How far to the right and down any window that is shown goes."""
        windows = self.display.screen().root.query_tree().children
        shown = [window.get_geometry() for window in windows
                 if window.get_attributes().map_state == X.IsViewable]
        return max(box.x + box.width for box in shown), max(box.y + box.height for box in shown)

    def click(self, x, y):
        xtest.fake_input(self.display, X.MotionNotify, x=x, y=y)
        for event in (X.ButtonPress, X.ButtonRelease):
            xtest.fake_input(self.display, event, 1)
        xtest.fake_input(self.display, X.MotionNotify, x=WIDTH - 1, y=HEIGHT - 1)
        self.display.sync()

    def save(self, path):
        path.parent.mkdir(parents=True, exist_ok=True)
        surface = cairo.ImageSurface.create_for_data(self.pixels(), cairo.FORMAT_RGB24,
                                                     WIDTH, HEIGHT)
        surface.write_to_png(str(path))


class ShownLathe(Lathe):
    """`ini` names the display. The test's own hands run beside it, as an application."""

    def __init__(self, screen, folder, ini, config="turning"):
        self.screen = screen
        ours = {"APPLICATIONS": {"+APP": "./headless_display.py"},
                "CUPCUT": {"TOOL_LIFE": 10},
                "DISPLAY": {"OPEN_FILE": "cut.ngc"}, "SIM_CUPCUT": {"SECTION": "150 84"}}
        super().__init__(folder, config, merged(ours, ini), {"cut.ngc": PROGRAM})

    def switch_on(self):
        """Only once the display is up: gmoccapy misses what happens before that."""
        wait_to_see(self, ENABLED)
        super().switch_on()

    def launcher(self):
        return ["env", f"DISPLAY={self.screen.name}", "CUPCUT_SCREEN=1", *super().launcher()]

    def __exit__(self, *_):
        self.process.terminate()
        super().__exit__()
