"""The manual's sessions with cupcut adopt, and its INI to write by hand, work as they are shown."""
import os
import re
import subprocess

from project import BUILD, TOP, cupcut, run

ADOPT, WIRING = ((TOP / "docs" / page).read_text() for page in ("adopt.md", "wiring.md"))
COMMAND = r"(?:.*\\\n)*.*\n"


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page, re.S)


def shell(folder, script):
    return run(["sh", "-ec", script], cwd=folder, stdin=subprocess.DEVNULL,
               env={"PATH": f"{BUILD / 'bin'}:{os.defpath}"}).stdout


def test_the_session(tmp_path):
    ini, = blocks(ADOPT, "ini")
    (tmp_path / "my_lathe.ini").write_text(ini)
    (tmp_path / "my_lathe.hal").write_text(*blocks(ADOPT, "hal"))
    session = "".join(blocks(ADOPT, "console"))
    printed = shell(tmp_path, "".join(re.findall(rf"^\$ ({COMMAND})", session, re.M)))
    assert printed == re.sub(rf"^\$ {COMMAND}", "", session, flags=re.M)
    assert (tmp_path / "my_lathe.ini").read_text() == ini


def test_the_wiring_page(tmp_path):
    (tmp_path / "my_lathe.ini").write_text(blocks(WIRING, "ini")[0])
    first, *others = re.findall(rf"^    (cupcut adopt {COMMAND})", WIRING, re.M)
    assert "nothing was changed" in shell(tmp_path, first)
    shell(tmp_path, "".join(others))
    assert "CUTTER_COUNTS 256" in cupcut("check", tmp_path / "my_lathe.ini").stdout
