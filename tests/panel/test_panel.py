"""The panel in a window of its own. `make gui-proof` runs it inside AXIS and gmoccapy."""
from screen import Screen, ShownLathe
from walk import walk


def test_it_shows_a_cut_and_a_fault_and_its_buttons_work(tmp_path):
    (tmp_path / "alone").write_text("#!/bin/sh\nexec cupcut-panel\n")
    (tmp_path / "alone").chmod(0o755)
    with Screen() as screen:
        with ShownLathe(screen, tmp_path, {"DISPLAY": {"DISPLAY": "./alone"}}) as lathe:
            walk(lathe, "alone")
