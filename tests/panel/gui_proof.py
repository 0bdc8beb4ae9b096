"""The panel inside AXIS and gmoccapy. It is slow, so `make gui-proof` runs it."""
import pytest

from ini_edit import merged
from open_gui import GUI_LINES
from screen import Screen, ShownLathe
from walk import walk


@pytest.mark.parametrize("gui", GUI_LINES)
def test_it_shows_a_cut_and_a_fault_inside(tmp_path, gui):
    ini = merged({"DISPLAY": {"DISPLAY": gui}}, GUI_LINES[gui])
    with Screen() as screen, ShownLathe(screen, tmp_path, ini) as lathe:
        walk(lathe, gui)
