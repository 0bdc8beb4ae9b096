"""From a fresh clone in a path with a space, to a part. It is slow: `make package-proof` runs it.

It tests the last commit, not the working tree. It needs root, to run dpkg on a copy of the system.
"""
import os

import pytest

from ini_edit import edit_ini
from installed import (InstalledLathe, check_install_and_uninstall, check_it_cuts,
                       check_nothing_is_left_out, listing)
from project import TOP, run
from whole_part import PART_WATCH, peak_power

# Runs the words after $1 with every change to /usr, /var and /etc going to $1 instead.
OVERLAID = """set -e
for folder in usr var etc; do
    mkdir -p "$1/$folder" "$1/work/$folder"
    mount -t overlay -o "lowerdir=/$folder,upperdir=$1/$folder,workdir=$1/work/$folder" x /$folder
done
shift
exec "$@"
"""


@pytest.fixture
def clone(tmp_path):
    path = tmp_path / "my projects" / "cup cut"
    run(["git", "clone", TOP.as_uri(), path])
    return path


def overlaid(root):
    return ["unshare", "--mount", "sh", "-c", OVERLAID, "sh", root]


class PackagedLathe(InstalledLathe):
    def __init__(self, folder, root, hidden, config="turning"):
        self.root = root
        super().__init__(folder, root, [], hidden, config)

    def launcher(self):
        return [*overlaid(self.root), *super().launcher()]


def check_adopt_and_the_whole_part(lathe):
    """The config loses cupcut's lines, and the packaged command puts them back."""
    lathe.ini.write_text(edit_ini(lathe.ini.read_text(), {
        "DISPLAY": {"GLADEVCP": None}, "RS274NGC": {"SUBROUTINE_PATH": None},
        "HAL": {"HALUI": None, "HALFILE": ["sim_lathe.hal", "sim_cupcut.tcl"]}}))
    adopted = run([*lathe.launcher(), "cupcut", "adopt", lathe.ini, "--no-panel"])
    assert "+ HALFILE = LIB:cupcut.tcl" in adopted.stdout and "install cupcut" not in adopted.stderr
    lathe.watch = PART_WATCH
    with lathe:
        trace = lathe.run("bush.ngc")
        assert lathe.messages == [] and set(trace.tool) >= {1, 2, 3, 4, 5, 6}
    peaks = [peak_power(trace, tool) / limit for tool, limit in {1: 4000, 2: 4000, 3: 2000}.items()]
    print("peaks of the bush's governed tools:", *(f"{peak:.1%}" for peak in peaks))
    assert 0.97 <= min(peaks) and max(peaks) <= 1.05


def test_make_install(clone, tmp_path):
    check_install_and_uninstall(clone, tmp_path)


def test_the_package(clone, tmp_path):
    assert os.geteuid() == 0, "run this as root"
    run(["make", "-C", clone, "deb"], timeout=1800)
    assert run(["git", "-C", clone, "status", "--porcelain"]).stdout == ""
    assert [path.name for path in clone.parent.iterdir()] == [clone.name]
    package, = clone.glob("build/deb/cupcut_*.deb")
    changes, = clone.glob("build/deb/*.changes")
    assert run(["lintian", "--pedantic", "--fail-on", "error,warning", changes]).stdout == ""

    root = tmp_path / "changes"
    run([*overlaid(root), "dpkg", "--install", package])
    assert "bin/cupcut" in listing(root / "usr")
    check_nothing_is_left_out(clone, root, "usr")
    check_adopt_and_the_whole_part(PackagedLathe(tmp_path / "part", root, clone, "part"))
    with PackagedLathe(tmp_path / "lathe", root, clone) as lathe:
        check_it_cuts(lathe)
        assert lathe.shell("man -w 1 cupcut && man -w 9 cupcut").returncode == 0
    run([*overlaid(root), "dpkg", "--remove", "cupcut"])
    # All that may stay is the overlay's copy of a folder that the system had before.
    assert [name for name in listing(root / "usr") if not os.path.isdir(f"/usr/{name}")] == []
    assert [name for name in listing(root) if "cupcut" in name] == []
