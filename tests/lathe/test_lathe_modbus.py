"""hal/examples/modbus_load.hal: LinuxCNC's mb2hal reads the plant's load from a Modbus server."""
import re
import shutil

import numpy
import pytest

from ini_edit import edit_ini
from lathe import WATCH, Lathe
from project import TOP

EXAMPLE = (TOP / "hal/examples/modbus_load.hal").read_text()
LIMIT = 2200
FILES = {
    "modbus_load.hal": EXAMPLE,
    "modbus_load.ini": edit_ini((TOP / "hal/examples/modbus_load.ini").read_text(), {
        "TRANSACTION_00": {"LINK_TYPE": "tcp", "TCP_IP": "127.0.0.1", "TCP_PORT": 1502}}),
    "drive.py": (TOP / "tests/support/modbus_drive.py").read_text(),
    "drive.hal": "loadusr -Wn drive ./drive.py\nnet drive-load sim_cupcut.0.load-out drive.load\n",
}
INI = {
    "HAL": {"HALFILE": ["sim_lathe.hal", "sim_cupcut.tcl", "drive.hal", "modbus_load.hal",
                        "cupcut.tcl"]},
    "CUPCUT": dict(re.findall(r"^#\s+(LOAD_\w+) = (.*)", EXAMPLE, re.M)),
    # The bar is 30% harder than cupcut is told, which only the meter can show.
    "SIM_CUPCUT": {"SECTION": "300 84", "HARDNESS": 1.3, "SPINDLE_DRAG": 4, "LOAD_SCALE": 10,
                   "LOAD_LAG": 0.1, "LOAD_NOISE": 0.005},
}
PINS = {**WATCH, "reading": "cupcut.0.load-in", "suspect": "cupcut.0.meter-suspect",
        "errors": "mb2hal.load.num_errors"}
PROGRAM = """G18 G21 G7 G90
T1 M6 G43
M52 P1
o<cupcut_blank> call [84] [0] [300]
S500 M3
G0 X81 Z12
G95 G1 Z-290 F0.4
M2
"""


def settle(lathe, within=0.04):
    """Waits for a whole second within that share of the limit, and returns its trace."""
    def last_second():
        return lathe.trace(-1000)

    lathe.wait_until(lambda: abs(last_second().true_power / LIMIT - 1).max() < within, 20000, 0.2)
    return last_second()


def unplug(lathe):
    lathe.set("drive.unplugged", 1)
    lathe.wait_until(lambda: lathe.now.errors > 0)
    return lathe.periods()


@pytest.mark.skipif(not shutil.which("mb2hal"), reason="this LinuxCNC is built without libmodbus")
def test_the_limit_is_held_by_a_drives_register_and_through_a_dropped_link(tmp_path):
    with Lathe(tmp_path, ini=INI, files=FILES, watch=PINS) as lathe:
        lathe.start(PROGRAM)
        lathe.wait_until(lambda: lathe.now.z < -2)
        steady = settle(lathe)
        entry = lathe.trace().true_power.max()
        assert lathe.get("cupcut.0.load-ratio") == pytest.approx(1.3, rel=0.05)
        assert (steady.reading % 1 == 0).all() and numpy.count_nonzero(numpy.diff(steady.reading))

        # mb2hal keeps its last reading. That is found out as soon as the load should have changed.
        since = unplug(lathe)
        lathe.wait_periods(1000)
        lathe.command("feedrate", 0.3)
        lathe.wait_until(lambda: lathe.now.suspect, 5000)
        assert "load meter is not believed" in lathe.shell("cupcut status").stdout
        lathe.command("feedrate", 1)
        settle(lathe, 0.1)  # until it was found out, the kept reading raised the ratio a little
        dropped = lathe.trace(since)
        assert len(set(dropped.reading)) == 1 and dropped.true_power.max() <= 1.05 * LIMIT

        lathe.set("drive.unplugged", 0)
        lathe.wait_until(lambda: not lathe.now.suspect)
        lathe.set("sim_cupcut.0.hardness", 1.5)
        lathe.wait_until(lambda: lathe.get("cupcut.0.load-ratio") > 1.4)
        settle(lathe)
        assert lathe.messages == [] and not lathe.trace().fault.any()
    print(f"entry {entry / LIMIT:.1%}, steady {steady.true_power.mean() / LIMIT:.1%}, "
          f"with the link down {dropped.true_power.max() / LIMIT:.1%}")
