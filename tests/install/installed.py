"""Copies of this system with cupcut installed. The real folders are never written."""
import shutil
from pathlib import Path

import numpy
import pytest

from lathe import Lathe
from project import TOP, run
from release import HALLIB, HOME, IN_PLACE, MODULES, NCFILES

EXAMPLES = "usr/share/linuxcnc/aux_examples/cupcut"
# With a LinuxCNC that is built in place, the folder of EXAMPLES need not exist to be mounted on.
LINUXCNC_FOLDERS = [str(folder.relative_to("/")) for folder in (
    [MODULES, HALLIB, NCFILES] if IN_PLACE else [MODULES.parent, HALLIB.parent])]
IN_PLACE_PATH = f"{HOME}/bin:{HOME}/scripts:{HOME}/tcl:" if IN_PLACE else ""
PROGRAM = """G18 G21 G7 G90
T1 M6 G43
M52 P1
o<cupcut_blank> call [84] [0] [60]
S500 M3
G0 X82 Z6
G95 G1 Z-6 F0.8
M2
"""


def listing(root):
    return {str(path.relative_to(root)) for path in root.rglob("*")}


def stage_linuxcnc(root):
    """A DESTDIR that holds LinuxCNC's folders, less any cupcut that is really installed."""
    for folder in LINUXCNC_FOLDERS:
        shutil.copytree(Path("/", folder), root / folder, symlinks=True,
                        ignore=shutil.ignore_patterns("*cupcut*", "grindlimit*", "aux_examples"))
    (root / EXAMPLES).parents[1].mkdir(parents=True, exist_ok=True)
    for folder in "bin share/doc share/man/man1 share/man/man9 share/bash-completion/completions" \
            .split():
        (root / "usr/local" / folder).mkdir(parents=True)
    return [word for folder in [*LINUXCNC_FOLDERS, "usr/local"]
            for word in ("--ro-bind", root / folder, f"/{folder}")]


class InstalledLathe(Lathe):
    """A copy of an installed config, as the config picker makes. It sees no checkout.

    `root` holds the installed files, and `mounts` are bubblewrap's options that put them in place.
    """

    def __init__(self, folder, root, mounts, hidden=TOP, config="turning"):
        self.mounts = [*["--ro-bind", HOME, HOME] * IN_PLACE, *mounts, "--tmpfs", hidden]
        super().__init__(folder, root / EXAMPLES / f"{config}/{config}.ini", {
            "RS274NGC": {"SUBROUTINE_PATH": NCFILES / "cupcut_lib"},
            "HAL": {"HALFILE": ["sim_lathe.hal", "sim_cupcut.tcl", "LIB:cupcut.tcl"]}})
        for path in self.folder.glob("*cupcut*"):
            path.unlink()

    def launcher(self):
        return ["bwrap", "--unshare-all", "--uid", "1000", "--gid", "1000", "--die-with-parent",
                "--ro-bind", "/", "/", "--dev", "/dev", "--proc", "/proc", "--tmpfs", "/tmp",
                *self.mounts, "--bind", self.folder, self.folder, "--chdir", self.folder,
                "--setenv", "HOME", "/tmp",
                "--setenv", "PATH", f"{IN_PLACE_PATH}/usr/local/bin:/usr/bin:/usr/sbin"]


def check_it_cuts(lathe):
    trace = lathe.run(PROGRAM)
    assert not trace.fault.any(), lathe.messages
    steady = (trace.z < -3) & (trace.z > -5.5)
    assert numpy.mean(trace.true_power[steady]) == pytest.approx(2200, rel=0.03)
    assert "No problem found" in lathe.shell("cupcut status").stdout
    panel = "/usr/local/share/cupcut" if IN_PLACE else f"/{EXAMPLES}/turning"
    found = lathe.shell(f"""set -e
        test "$(linuxcnc_var LINUXCNC_AUX_EXAMPLES)/cupcut" = /{EXAMPLES}
        test -f {panel}/panel/cupcut.ui
        cupcut-panel --help""")
    assert found.returncode == 0, found.stderr


def check_nothing_is_left_out(checkout, root, prefix):
    """Every page, example, module and wiring file, whenever it was added."""
    def names(*patterns):
        return {path.name for each in patterns for path in checkout.glob(each) if path.is_file()}

    def installed(folder):
        return {path.name.removesuffix(".gz") for path in (root / folder).rglob("*")}

    assert names("docs/**/*", "hal/examples/*") <= installed(f"{prefix}/share")
    assert names("hal/*") <= installed(HALLIB.relative_to("/"))
    assert names("configs/*/*.ini", "configs/*/*.ngc") <= installed(EXAMPLES) | installed(
        NCFILES.relative_to("/"))
    modules = {name.replace(".9", ".so") for name in names("docs/man/*.9")}
    assert modules and modules <= installed(MODULES.relative_to("/"))


def check_install_and_uninstall(checkout, tmp_path):
    root = tmp_path / "a stage"
    mounts = stage_linuxcnc(root)
    before = listing(root)
    where = [f"DESTDIR={root}", "PREFIX=/usr/local"]
    run(["bwrap", "--unshare-net", "--dev-bind", "/", "/",
         "make", "-C", checkout, "install", *where], timeout=900)
    for name in ("bin/cupcut", "share/man/man1/cupcut.1", "share/man/man9/sim_cupcut.9",
                 "share/bash-completion/completions/cupcut", "share/doc/cupcut/docs/install.md"):
        assert f"usr/local/{name}" in listing(root)
    check_nothing_is_left_out(checkout, root, "usr/local")
    with InstalledLathe(tmp_path / "lathe", root, mounts, checkout) as lathe:
        check_it_cuts(lathe)
    run(["make", "-C", checkout, "uninstall", *where])
    assert listing(root) == before
