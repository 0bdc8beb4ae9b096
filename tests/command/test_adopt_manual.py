"""The manual's sessions with cupcut adopt, and its INI to write by hand, work as they are shown."""
import re

from manual import blocks, page, sessions, type_in
from project import cupcut

ADOPT, WIRING = page("adopt"), page("wiring")
COMMAND = r"(?:.*\\\n)*.*\n"


def test_the_session(tmp_path):
    ini, = blocks(ADOPT, "ini")
    (tmp_path / "my_lathe.ini").write_text(ini)
    (tmp_path / "my_lathe.hal").write_text(*blocks(ADOPT, "hal"))
    session = "".join(sessions("adopt"))
    printed = type_in(tmp_path, re.findall(rf"^\$ ({COMMAND})", session, re.M))
    assert printed == re.sub(rf"^\$ {COMMAND}", "", session, flags=re.M)
    assert (tmp_path / "my_lathe.ini").read_text() == ini


def test_the_wiring_page(tmp_path):
    (tmp_path / "my_lathe.ini").write_text(blocks(WIRING, "ini")[0])
    first, *others = re.findall(rf"^    (cupcut adopt {COMMAND})", WIRING, re.M)
    assert "nothing was changed" in type_in(tmp_path, [first])
    type_in(tmp_path, others)
    assert "CUTTER_COUNTS 256" in cupcut("check", tmp_path / "my_lathe.ini").stdout
