"""Lathes that get cupcut from `cupcut adopt`, and awkward INIs to try it on."""
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from ini_edit import edit_ini, merged
from lathe import HEADLESS, Lathe
from machine_inis import contents, layouts, write_files
from project import TOP, cupcut

START_SCRIPT = Path(shutil.which("linuxcnc")).read_text()
MAX_POWER = 2200
KEYS = {"CUTTER_SIGNAL": "sim_cupcut.0.cutter-revs", "TOOLS": 1, "CUTTER_DIAMETER": "27 mm",
        "INCLINATION": 25, "KC": 1700, "MC": 0.25, "CUTTER_COUNTS": 64, "MAX_POWER": MAX_POWER}
MODES = "G18 G21 G7 G90 G94 G61 G54\nM52 P1\n"
BLANK = "o<cupcut_blank> call [84] [0] [60]\n"
CUT = "G0 Z8\nG0 X81\nS500 M3\nG95 G1 Z-3 F0.4\nG94 G0 X100\nG0 Z20\nM2\n"
ROOM = {"X": (39, 51), "Z": (-4, 21)}  # mm of work coordinates that it takes; X is a radius


def adopt(ini, keys):
    return cupcut("adopt", ini, *(f"{key} = {value}" for key, value in keys.items()),
                  stdin=subprocess.DEVNULL)


def linuxcnc_folder(variable):
    return re.search(rf"^{variable}=([^;\n]*)", START_SCRIPT, re.M)[1]


def installed(folder, variable, files):
    """Bubblewrap's options that show one of LinuxCNC's folders as `make install` leaves it."""
    real = linuxcnc_folder(variable)
    shutil.copytree(real, folder, ignore=shutil.ignore_patterns("*cupcut*"), symlinks=True)
    for name, source in files.items():
        (folder / name).parent.mkdir(exist_ok=True)
        shutil.copy(source, folder / name)
    return ["--ro-bind", folder, real]


class AdoptedLathe(Lathe):
    """Adopted as it starts. When it has ended, --undo must give back every byte of its INIs."""

    def __init__(self, folder, config, ini, files, keys):
        super().__init__(folder / "lathe", config, ini, files)
        self.keys = {**KEYS, **keys}
        self.mounts = [
            *installed(folder / "hallib", "HALLIB_DIR",
                       {path.name: path for path in TOP.glob("hal/*.tcl")}),
            *installed(folder / "ncfiles", "LINUXCNC_NCFILES_DIR",
                       {"cupcut_lib/cupcut_blank.ngc": TOP / "configs/common/cupcut_blank.ngc"})]
        for path in self.folder.glob("cupcut*"):
            path.unlink()

    def launcher(self):
        return ["bwrap", "--dev-bind", "/", "/", "--die-with-parent", *self.mounts,
                *super().launcher()]

    def inis(self):
        return {name: text for name, text in contents(self.folder).items()
                if {".ini", ".inc"} & set(name.suffixes) and name.suffix != ".expanded"}

    def __enter__(self):
        self.before = self.inis()
        adopt(self.ini, self.keys)
        return super().__enter__()

    def __exit__(self, *error):
        super().__exit__()
        if error == (None, None, None):
            cupcut("adopt", self.ini, "--undo")
            assert self.inis() == self.before

    def touch_off(self):
        """Moves G54 and the bar together, by as much as brings the cut within the travel."""
        mm = 1 / self.status("linear_units")
        origin = {}
        for letter, pin in (("X", "x-center"), ("Z", "stock-face")):
            axis = "XYZ".index(letter)
            travel, offset = self.status("axis")[axis], self.status("tool_offset")[axis]
            low, high = (offset + each / mm for each in ROOM[letter])
            origin[letter] = min(max(0, travel["min_position_limit"] - low),
                                 travel["max_position_limit"] - high)
            self.set(f"sim_cupcut.0.{pin}", origin[letter])
        self.run(f"G21 G8 G10 L2 P1 X{origin['X'] * mm:.6f} Z{origin['Z'] * mm:.6f}\nM2\n")

    def check_it_holds_the_limit(self):
        """Returns the peak and the steady power, as shares of the limit."""
        # M61, since some lathes remap T. And some home inside the bar, so a new one is chucked.
        self.run(f"{MODES}M61 Q{self.keys['TOOLS']}\nG43\nM2\n")
        self.touch_off()
        self.run(f"{MODES}G43\nG0 X100 Z10\nM2\n")
        self.pulse("sim_cupcut.0.stock-new")
        self.pulse("cupcut.0.reset")
        self.set("cupcut.0.enable", 1)
        self.messages.clear()
        cut = self.run(f"{MODES}G43\n{BLANK}{CUT}")
        assert self.messages == [], self.messages
        peak = cut.true_power.max() / MAX_POWER
        steady = cut.true_power[cut.motion_type == 2][-1000:].mean() / MAX_POWER
        assert peak <= 1.05 and steady == pytest.approx(1, rel=0.03), (peak, steady)
        return peak, steady


def bare_lathe():
    """The INI of configs/turning, without cupcut."""
    text = (TOP / "configs/turning/turning.ini").read_text()
    text = re.sub(r"^\[CUPCUT\]\n(?:\w.*\n)*", "", text, flags=re.M)
    return edit_ini(text, merged(HEADLESS, {
        "DISPLAY": {"GLADEVCP": None}, "RS274NGC": {"SUBROUTINE_PATH": None},
        "HAL": {"HALFILE": ["sim_lathe.hal", "sim_cupcut.tcl"]}}))


LAYOUTS = layouts(bare_lathe())


def laid_out_lathe(folder, layout):
    lathe = AdoptedLathe(folder, "turning", {}, {}, {"SPINDLE_COUNTS": 4096})
    write_files(lathe.folder, LAYOUTS[layout])
    lathe.ini = lathe.folder / "lathe.ini"
    return lathe
