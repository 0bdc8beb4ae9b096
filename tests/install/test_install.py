"""make install and make uninstall. `make package-proof` does the same from a clone and a .deb."""
import re

from installed import EXAMPLES, LINUXCNC_FOLDERS, check_install_and_uninstall, listing
from project import TOP, cupcut, run
from release import HALLIB, MODULES


def test_installed_it_cuts_and_uninstalled_it_leaves_nothing(tmp_path):
    check_install_and_uninstall(TOP, tmp_path)


def test_prefix_moves_all_but_what_linuxcnc_must_find_and_a_users_file_stays(tmp_path):
    words = ["make", "-C", TOP, f"DESTDIR={tmp_path}", "PREFIX=/opt/my tools"]
    run([*words, "install"])
    files = {name for name in listing(tmp_path) if not (tmp_path / name).is_dir()}
    assert {"opt/my tools/bin/cupcut", f"{MODULES}/cupcut.so"[1:]} <= files
    assert all(name.startswith(("opt/my tools/", EXAMPLES, *LINUXCNC_FOLDERS)) for name in files)
    for ini in (tmp_path / EXAMPLES).glob("*/*.ini"):
        assert ini.with_suffix(".txt").read_text().strip()
        for name in re.findall(r"^HALFILE = (?:LIB:)?(\S+)", ini.read_text(), re.M):
            assert (ini.parent / name).exists() or f"{HALLIB}/{name}"[1:] in files

    own = tmp_path / EXAMPLES / "turning/my_part.ngc"
    own.write_text("M2\n")
    run([*words, "uninstall"])
    assert [path for path in tmp_path.rglob("*") if not path.is_dir()] == [own]


def test_without_the_right_to_write_nothing_is_installed(tmp_path):
    locked = tmp_path / "usr/share/linuxcnc"
    locked.mkdir(parents=True)
    before = listing(tmp_path)
    done = run(["bwrap", "--dev-bind", "/", "/", "--ro-bind", locked, locked,
                "make", "-C", TOP, "install", f"DESTDIR={tmp_path}"], check=False)
    assert done.returncode != 0 and "sudo make install" in done.stderr
    assert listing(tmp_path) == before


def test_the_package_has_the_commands_version():
    version = cupcut("--version").stdout.split()[1]
    assert (TOP / "debian/changelog").read_text().startswith(f"cupcut ({version}) ")
