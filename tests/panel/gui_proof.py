"""The panel inside AXIS and gmoccapy. It is slow, so `make gui-proof` runs it."""
import os
import signal
import subprocess
import time

import linuxcnc
import pytest

from ini_edit import merged
from open_gui import GUI_LINES
from project import BUILD, TOP
from screen import HEIGHT, WIDTH, Screen, ShownLathe
from walk import ENABLED, wait_for, wait_to_see, walk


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


def test_gmoccapy_stays_on_the_screen_with_its_editor_open(tmp_path):
    ini = merged({"DISPLAY": {"DISPLAY": "gmoccapy"}}, GUI_LINES["gmoccapy"])
    with Screen() as screen, UnhurriedLathe(screen, tmp_path, ini) as lathe:
        lathe.command("mode", linuxcnc.MODE_AUTO)
        lathe.set("gmoccapy.h-button.button-9", 1)  # Edit
        wait_for(lathe, lambda: screen.around(400, 600).min() == 0xFFFFFF)
        lathe.wait_periods(3000)
        wait_to_see(lathe, ENABLED)
        screen.save(BUILD / "screenshots" / "gmoccapy-editor.png")
        right, bottom = screen.reach()
        assert right <= WIDTH and bottom <= HEIGHT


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
