"""cupcut status with several kinds of tool, and the section that they leave."""
import csv
import json

import pytest
from scene import play_scene

SETUP = """[TRAJ]
LINEAR_UNITS = mm
[CUPCUT]
TOOLS = 1 2 3
CUTTER_DIAMETER = 27
INCLINATION = 25
KC = 1700
MC = 0.25
SPINDLE_COUNTS = 4096
CUTTER_COUNTS = 0
[CUPCUT_TOOL_1]
CUTTER_DRIVE = driven
[CUPCUT_TOOL_2]
SCHEME = insert
[CUPCUT_TOOL_3]
CUTTER_COUNTS = 64
[CUPCUT_TOOL_7]
TOOL_WIDTH = 3
"""
WIRING = """loadrt cupcut names=cup
    loadrt integ
    loadrt limit2
    addf integ.0 servo
    addf limit2.0 servo
    addf cup servo
    net revs integ.0.out cup.spindle-revs
    net x limit2.0.out cup.x-pos
    setp integ.0.in 10
    setp limit2.0.in 21
    setp limit2.0.maxv 100
    setp cup.motion-type 0
    setp cup.tool-number 7
    setp cup.z-pos 40
    loadusr -w cupcut load setup.ini --name cup"""
# A tube of 40 by 10, with its face at Z0.
BEGIN = """look() { cupcut status --name cup --json >"$1"; }
    set_pins() { while (($#)); do halcmd setp "cup.$1" "$2" && shift 2; done; periods 20; }
    move_x() { halcmd setp limit2.0.in "$1" && await limit2.0.out "$1"; }
    start
    await limit2.0.out 21
    cupcut status --name cup --section 2>refused || true
    set_pins stock-diameter 40 stock-bore 10 stock-length 30 stock-new 1
    """


def play(folder, script):
    (folder / "setup.ini").write_text(SETUP)
    play_scene(folder, WIRING, BEGIN + script)


def look(path):
    status = json.loads(path.read_text())
    return status, {problem["kind"]: problem["text"] for problem in status["problems"]}


def test_the_section_has_the_bore_and_a_groove_with_its_faces_in_place(tmp_path):
    play(tmp_path, """set_pins z-pos -10.013
        set_pins motion-type 2
        halcmd setp limit2.0.maxv 10
        move_x 16
        set_pins motion-type 0
        cupcut status --name cup --section >section
        look blade""")
    assert "no blank is stated" in (tmp_path / "refused").read_text()
    rows = list(csv.DictReader((tmp_path / "section").read_text().splitlines()))
    for bound in ("may", "must"):
        rings = [{name: float(value) for name, value in row.items() if name != "bound"}
                 for row in rows if row["bound"] == bound]
        groove = [ring for ring in rings if ring["outside"] != 40]
        assert {ring["inside"] for ring in rings} == {10}
        assert [ring["outside"] for ring in groove] == pytest.approx([32] * 60, abs=0.002)
        assert (rings[0]["z-from"], groove[0]["z-from"], groove[-1]["z-to"],
                rings[-1]["z-to"]) == pytest.approx((0, -7.013, -10.013, -30), abs=0.0002)
        assert all(a["z-to"] == b["z-from"] for a, b in zip(rings, rings[1:]))

    status, problems = look(tmp_path / "blade")
    assert problems == {} and "not slowed" in status["detail"] and status["cup"] is None
    section = status["blank"]["section"]
    assert section["may"] == section["must"] and section["stated"][45] == [[10, 40]]
    assert section["may"][45][0] == pytest.approx([10, 32], abs=0.002)


def test_each_kind_of_tool_has_its_own_findings(tmp_path):
    play(tmp_path, """set_pins tool-number 1
        look driven
        set_pins cutter-rpm-cmd 900
        look commanded
        set_pins tool-number 2
        look insert
        set_pins tool-number 8
        look other""")
    driven, problems = look(tmp_path / "driven")
    assert list(problems) == ["no-cutter-command"] and "27 mm driven cup" in driven["detail"]
    assert driven["cup"]["driven"] and look(tmp_path / "commanded")[1] == {}
    insert, problems = look(tmp_path / "insert")
    assert list(problems) == ["unknown-shape"] and "below its limits" in problems["unknown-shape"]
    assert "cup" not in insert["detail"] and not insert["cup"]["turns"]
    assert insert["cup"]["scheme"] == "insert"
    assert "below its limits" not in look(tmp_path / "other")[1]["unknown-shape"]


def test_a_cup_that_cuts_with_its_side_need_not_roll(tmp_path):
    play(tmp_path, """halcmd net cup-revs cup.cutter-revs
        halcmd loadrt scale
        halcmd net cup-revs scale.0.out
        set_pins tool-number 3 z-pos 11.5 stock-new 0
        set_pins stock-diameter 600 stock-new 1
        halcmd setp limit2.0.maxv 1e6
        move_x 289
        halcmd setp limit2.0.maxv 3
        set_pins motion-type 2
        halcmd setp limit2.0.in 0
        periods 1500
        look side""")
    side, problems = look(tmp_path / "side")
    assert side["pins"]["engaged"] and side["pins"]["power"] > 100 and problems == {}
