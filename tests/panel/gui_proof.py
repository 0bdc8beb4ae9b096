"""The panel inside AXIS and gmoccapy. It is slow, so `make gui-proof` runs it."""
import os
import signal
import subprocess
import time

import pytest

from ini_edit import merged
from open_gui import GUI_LINES
from project import TOP
from screen import Screen, ShownLathe
from walk import ENABLED, walk


class UnhurriedLathe(ShownLathe):
    """gmoccapy answers each change of state or mode with a command of its own. Let it."""

    def command(self, name, *arguments):
        if name in ("state", "mode", "home"):
            self.wait_periods(3000)
        super().command(name, *arguments)
        if name == "mode":
            self.wait_periods(3000)


@pytest.mark.parametrize("gui", GUI_LINES)
def test_it_shows_a_cut_and_a_fault_inside(tmp_path, gui):
    ini = merged({"DISPLAY": {"DISPLAY": gui}}, GUI_LINES[gui])
    with Screen() as screen, UnhurriedLathe(screen, tmp_path, ini) as lathe:
        walk(lathe, gui)


@pytest.mark.parametrize("gui", GUI_LINES)
def test_make_gui_opens_the_panel(gui):
    with Screen() as screen:
        make = subprocess.Popen(["make", "-C", TOP, "gui", f"GUI={gui}"], start_new_session=True,
                                env={**os.environ, "DISPLAY": screen.name})
        try:
            for _ in range(180):
                if screen.patch(*ENABLED) or make.poll() is not None:
                    break
                time.sleep(1)
            assert screen.patch(*ENABLED)
        finally:
            os.killpg(make.pid, signal.SIGTERM)
