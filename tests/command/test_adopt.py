"""cupcut adopt on files. LinuxCNC's own reader judges the result; tests/lathe runs such lathes."""
import difflib
import os
import pty
import shutil
import subprocess
import zlib

import linuxcnc
import pytest

from machine_inis import contents, layouts, write_files
from project import BUILD, DATA, cupcut, run
from release import FROM_2_10

LATHE = """# Drehbank, 90\xb0
[DISPLAY]
DISPLAY = axis

[RS274NGC]
  SUBROUTINE_PATH =   macros

[HAL]
HALUI = halui
HALFILE = motion.hal
HALFILE = spindle.hal
POSTGUI_HALFILE = screen.hal

# The axes
[TRAJ]
COORDINATES = X Z
LINEAR_UNITS = mm

[SPINDLE_0]
ENCODER_SCALE = -2000
"""
HAL = {"motion.hal": "loadrt motmod\n", "screen.hal": "",
       "spindle.hal": "setp enc.00.scale [SPINDLE_0]ENCODER_SCALE\nsetp enc.01.scale 64\n"
                      "net turns <= enc.00.position\nnet turns => spindle.0.revs\n"}
LAYOUTS = layouts(LATHE)
KEYS = ["TOOLS=7", "CUTTER_DIAMETER=27 mm", "INCLINATION=25", "KC=1700", "MC=0.25",
        "CUTTER_COUNTS=0", "MAX_POWER=1500"]


@pytest.fixture
def ini(tmp_path):
    write_files(tmp_path, {**HAL, **LAYOUTS["plain"]})
    return tmp_path / "lathe.ini"


def adopt(ini, *words, **options):
    return cupcut("adopt", ini, *words, stdin=subprocess.DEVNULL, **options)


def edit(path, old, new):
    assert old.encode() in path.read_bytes()
    path.write_bytes(path.read_bytes().replace(old.encode(), new.encode(), 1))


def values(ini, section, key):
    """As LinuxCNC reads them, once its start script has expanded the includes."""
    lines = [(ini.parent / line.split()[1].decode()).read_bytes() if line.startswith(b"#INCLUDE")
             else line for line in ini.read_bytes().splitlines(True)]
    text = b"".join(lines).decode("latin-1").encode()
    # 2.10 never reads a file of the same name twice.
    expanded = ini.parent.with_name(f"{ini.parent.name}.{zlib.crc32(text)}.expanded")
    expanded.write_bytes(text)
    return linuxcnc.ini(str(expanded)).findall(section, key)


def lost_lines(old, new):
    return [line[2:] for line in difflib.ndiff(*(
        text.decode("latin-1").splitlines() for text in (old, new))) if line[0] == "-"]


@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_line_goes_where_linuxcnc_reads_it_and_undo_restores_every_byte(ini, layout):
    write_files(ini.parent, LAYOUTS[layout])
    before = contents(ini.parent)
    shown = adopt(ini, *KEYS, "--dry-run").stdout
    assert contents(ini.parent) == before and "+ HALFILE = LIB:cupcut.tcl" in shown
    assert adopt(ini, *KEYS).stdout.startswith(shown[:shown.index("This was a dry run")])

    if layout == "TWOPASS with two HAL":
        assert b"spindle.hal\nHALFILE = LIB:cupcut.tcl\n" in ini.read_bytes()
    else:
        assert values(ini, "HAL", "HALFILE")[:3] == ["motion.hal", "spindle.hal", "LIB:cupcut.tcl"]
    assert values(ini, "HAL", "HALUI")[0] == "halui"
    own, added = values(ini, "RS274NGC", "SUBROUTINE_PATH")[0].split(":")
    assert own == "macros" and added.endswith("/cupcut_lib")
    assert values(ini, "CUPCUT", "SPINDLE_COUNTS") == ["2000"]
    assert "MAX_POWER 1500" in cupcut("check", ini).stdout

    after = contents(ini.parent)
    for name, old in before.items():
        assert all("SUBROUTINE_PATH" in line or "cupcut" in line
                   for line in lost_lines(old, after[name]))
        assert after[name] == old or after[name.with_name(f"{name}.before-cupcut")] == old
        assert after[name].count(b"\r\n") in (0, after[name].count(b"\n"))
    assert all("nothing was changed" in adopt(ini, *words).stdout for words in (KEYS, []))
    adopt(ini, "--undo", "--dry-run")
    assert contents(ini.parent) == after
    assert adopt(ini, "--undo").stderr == ""
    assert contents(ini.parent) == before


def test_the_line_numbers_shown_are_those_of_the_new_file(ini):
    shown = adopt(ini, *KEYS, "--panel").stdout.splitlines()
    lines = ini.read_text("latin-1").splitlines()
    places = [at for at, line in enumerate(shown) if line.startswith(f"{ini}:")]
    assert len(places) == 5
    for at in places:
        added = next(line for line in shown[at:] if line[0] == "+")
        assert lines[int(shown[at].split(":")[1]) - 1] == added[2:]


def test_an_include_is_changed_only_if_it_must_be_and_then_holds_the_setup_too(ini):
    edit(ini, "  SUBROUTINE_PATH =   macros", "")
    top, rest = ini.read_text("latin-1").split("# The axes")
    top = top.replace("[RS274NGC]", "")
    write_files(ini.parent, {"top.inc": top, "lathe.ini": "#INCLUDE top.inc\n" + rest})
    adopt(ini, *KEYS)
    assert (ini.parent / "top.inc").read_text("latin-1") == top

    write_files(ini.parent, {"one.ini": "#INCLUDE all.inc\n", "two.ini": "#INCLUDE all.inc\n",
                             "all.inc": LATHE})
    adopt(ini.with_name("one.ini"), *KEYS)
    assert "tool 7" in cupcut("check", ini.with_name("two.ini")).stdout


@pytest.mark.parametrize("old, new", [
    ("", "{}"), ("a:", "a:{}"), ("a:\\\nb", "a:b:{}"), ("a # mine", "{}:a # mine"),
    ('"a"', "a:{}"), ("own", "own")])
def test_the_subroutine_path(ini, old, new):
    (ini.parent / "own").mkdir()
    (ini.parent / "own/cupcut_blank.ngc").touch()
    adopt(ini, *KEYS)
    folder = values(ini, "RS274NGC", "SUBROUTINE_PATH")[0].split(":")[1]
    adopt(ini, "--undo")
    edit(ini, "macros", old)
    adopt(ini, *KEYS)
    assert f"SUBROUTINE_PATH =   {new.format(folder)}\n" in ini.read_text("latin-1")


def test_a_heading_below_a_backslash_is_found_and_warned_of(ini):
    edit(ini, "[RS274NGC]", "# from C:\\\n[RS274NGC]")
    for done in adopt(ini, *KEYS), cupcut("check", ini):
        assert "lathe.ini:6: warning: LinuxCNC 2.10 does not see this heading" in done.stderr
    if FROM_2_10:
        assert values(ini, "RS274NGC", "SUBROUTINE_PATH") == []
        edit(ini, "C:\\", "C:")
    assert values(ini, "RS274NGC", "SUBROUTINE_PATH")[0].endswith("/cupcut_lib")


def test_the_folders_are_those_of_the_linuxcnc_on_the_path(ini, tmp_path_factory):
    tools = tmp_path_factory.mktemp("bin")
    write_files(tools, {"linuxcnc": "#!/bin/sh\nLINUXCNC_NCFILES_DIR=/opt/cnc/nc_files\n"
                                    "HALLIB_DIR=/opt/cnc/hallib; export HALLIB_DIR\n",
                        "cupcut-panel": ""})
    for path in tools.iterdir():
        path.chmod(0o755)
    done = adopt(ini, *KEYS, "--panel", env={"PATH": str(tools)})
    assert values(ini, "RS274NGC", "SUBROUTINE_PATH") == ["macros:/opt/cnc/nc_files/cupcut_lib"]
    assert values(ini, "DISPLAY", "GLADEVCP") == [f"-u {tools}/cupcut_panel.py {tools}/cupcut.ui"]
    assert "/opt/cnc/hallib/cupcut.tcl: warning: it is not there" in done.stderr


@pytest.mark.parametrize("display, section, key, expected", [
    ("axis\nGLADEVCP = own.ui", "DISPLAY", "EMBED_TAB_COMMAND", ["cupcut-panel {XID}"]),
    ("gmoccapy", "DISPLAY", "EMBED_TAB_LOCATION", ["box_right"]),
    ("gmoccapy\nEMBED_TAB_LOCATION = box_right", "DISPLAY", "EMBED_TAB_LOCATION",
     ["box_right", "ntb_user_tabs"]),
    ("qtvcp qtaxis", "APPLICATIONS", "APP", ["cupcut-panel"])])
def test_the_panel_can_be_added_later(ini, display, section, key, expected):
    edit(ini, "axis", display)
    before = ini.read_bytes()
    assert "--panel" in adopt(ini, *KEYS).stdout and b"panel" not in ini.read_bytes()
    adopt(ini, "--panel")
    adopt(ini, "--panel")
    assert values(ini, section, key) == expected
    adopt(ini, "--undo")
    assert ini.read_bytes() == before


def test_a_later_run_changes_only_the_keys_given(ini):
    ini.write_bytes(ini.read_bytes() + b"[cupcut]\n  max_power  = 900  # by the belt\n")
    before = ini.read_bytes()
    adopt(ini, *KEYS)
    assert b"  max_power  = 1500  # by the belt\n" in ini.read_bytes()
    first = ini.read_bytes()
    adopt(ini, "kc = 1900", "MC=0.25", "CUTTER_SIGNAL=enc.01.position")
    assert lost_lines(first, ini.read_bytes()) == ["KC = 1700"]
    assert "KC 1900" in cupcut("check", ini).stdout
    adopt(ini, "--undo")
    assert ini.read_bytes() == before


def test_what_the_hal_files_say(ini):
    keys = [key for key in KEYS if "COUNTS" not in key]
    assert "+ CUTTER_COUNTS = 64" in adopt(ini, *keys, "CUTTER_SIGNAL=enc.01.position", "-n").stdout
    assert "give CUTTER_SIGNAL" in adopt(ini, *keys, "CUTTER_COUNTS=8", "-n").stderr
    write_files(ini.parent, {"spindle.hal": "loadusr -W halui\n"})
    assert "SPINDLE_COUNTS is missing" in adopt(ini, *KEYS, check=False).stderr
    assert "no HAL file feeds spindle.0.revs" in adopt(ini, *KEYS, "SPINDLE_COUNTS=100").stderr
    assert values(ini, "HAL", "HALUI") == []


@pytest.mark.parametrize("words, change, named", [
    ([], None, ["TOOLS is missing", "CUTTER_DIAMETER is", "INCLINATION is", "MATERIAL is"]),
    (["TOOLS=1", "SCHEME=insert", "KC=1700"], None, ["MC is missing"]),
    ([*KEYS, "MAX_POWR=1"], None, ["did you mean MAX_POWER"]),
    ([*KEYS, "MATERIAL=medium-carbon", "steel"], None, ["'steel' is not KEY=VALUE"]),
    ([*KEYS, "RAKE=steep"], None, ["RAKE is 'steep'"]),
    ([*KEYS, "KC=1800"], None, ["KC is given twice"]),
    ([*KEYS, "RAKE=1\n[HAL]"], None, ["line break"]),
    ([*KEYS[:2], "INCLINATION=0", *KEYS[3:]], None, ["INCLINATION"]),
    (KEYS, ("lathe.ini", "[HAL]", "[HALL]"), ["no [HAL] section"]),
    (KEYS, ("lathe.ini", "X Z", "X Y"), ["lathe.ini:16: ", "needs X and Z"]),
    (KEYS, ("lathe.ini", "# The axes", "#INCLUDE gone.inc"), ["gone.inc: cannot read"]),
    (KEYS, ("lathe.ini", "# The axes", "#INCLUDE lathe.ini"), ["include itself"]),
    (KEYS, ("lathe.ini", "\n", "\r"), ["bare CR"]),
    (KEYS, ("lathe.ini", "\n", "\n\0"), ["save it as UTF-8"]),
    (KEYS, ("lathe.ini", "macros", "m" * 220), ["longer than"]),
    (KEYS, ("lathe.ini", "macros", ":".join("." * 10)), ["10 folders"]),
    (KEYS, ("motion.hal", "\n", "\nloadrt cupcut\n"), ["motion.hal:2: this loads cupcut"]),
    (["--undo"], None, ["nothing is known to take back"])])
def test_a_refusal_names_the_cause_and_touches_nothing(ini, words, change, named):
    edit(ini, "[HAL]", "[HAL]\n")
    if change:
        edit(ini.with_name(change[0]), *change[1:])
    before = contents(ini.parent)
    done = adopt(ini, *words, check=False)
    assert done.returncode == 1 and all(part in done.stderr for part in named), done.stderr
    assert contents(ini.parent) == before


def test_if_one_file_cannot_be_written_none_is(ini):
    (ini.parent / "shared").mkdir()
    head, rest = LATHE.split("[HAL]")
    write_files(ini.parent, {"shared/top.inc": head,
                             "lathe.ini": "#INCLUDE shared/top.inc\n[HAL]" + rest})
    before = contents(ini.parent)
    done = run(["bwrap", "--dev-bind", "/", "/", "--ro-bind", *[ini.parent / "shared"] * 2,
                BUILD / "bin/cupcut", "adopt", ini, *KEYS], check=False, stdin=subprocess.DEVNULL)
    assert done.returncode == 1 and "cannot write" in done.stderr
    assert contents(ini.parent) == before


def test_a_link_its_permissions_and_an_old_backup_are_kept(ini):
    link, backup = ini.with_name("link.ini"), ini.with_name("link.ini.before-cupcut")
    link.symlink_to(ini.name)
    ini.chmod(0o640)
    backup.write_text("older")
    before = contents(ini.parent)
    adopt(link, *KEYS)
    assert link.is_symlink() and ini.stat().st_mode & 0o777 == 0o640
    assert backup.read_text() == "older" and b"[CUPCUT]" in ini.read_bytes()
    adopt(link, "--undo")
    assert contents(ini.parent) == before


def converse(ini, answers):
    ours, theirs = pty.openpty()
    os.write(ours, answers.encode())
    with subprocess.Popen([BUILD / "bin/cupcut", "adopt", ini], stdin=theirs, stdout=theirs,
                          stderr=theirs) as process:
        os.close(theirs)
        said = b""
        try:
            while chunk := os.read(ours, 4096):
                said += chunk
        except OSError:  # the terminal has closed
            pass
    os.close(ours)
    return process.returncode, said.decode()


def test_on_a_terminal_it_asks_until_each_answer_is_good(ini):
    before = contents(ini.parent)
    assert converse(ini, "7\n\n\x04")[0] == 1 and contents(ini.parent) == before
    status, said = converse(ini, "seven\n7\n\n\nwide\n1 in\n25\nmedium-carbon steel\n2\n"
                                 "1.5 kW\ncup-revs\nperhaps\ny\n")
    assert status == 0 and "TOOLS is 'seven'" in said and "CUTTER_DIAMETER is 'wide'" in said
    assert "SPINDLE_COUNTS, " not in said and b"cupcut" in ini.read_bytes().split(b"[RS274NGC]")[0]
    understood = cupcut("check", ini).stdout + cupcut("check", "--wiring", ini).stdout
    for part in ("tool 7: turning", "CUTTER_DIAMETER 25.4", "CUTTER_COUNTS 2", "MAX_POWER 1500",
                 "CUTTER_SIGNAL cup-revs"):
        assert part in understood
    assert "nothing was changed" in converse(ini, "")[1]


# ---- --undo, after the user has edited the file

def undo_after(ini, *edits):
    """Returns the file's lines and the warnings."""
    adopt(ini, *KEYS)
    for old, new in edits:
        edit(ini, old, new)
    edited = ini.read_bytes()
    warnings = adopt(ini, "--undo").stderr
    assert ini.with_name("lathe.ini.before-undo").read_bytes() == edited
    return ini.read_text("latin-1"), warnings


def test_undo_keeps_edits_elsewhere(ini):
    edits = [("axis", "gmoccapy\nLATHE = 1"), ("POSTGUI", "HALFILE = more.hal\nPOSTGUI")]
    expected = ini.read_text("latin-1")
    for old, new in edits:
        expected = expected.replace(old, new, 1)
    assert undo_after(ini, *edits) == (expected, "")


def test_undo_sees_through_new_line_ends_and_indents(ini):
    expected = ini.read_bytes().replace(b"\n", b"\r\n")
    adopt(ini, *KEYS)
    edit(ini, "HALFILE = LIB", "\tHALFILE=LIB")
    ini.write_bytes(ini.read_bytes().replace(b"\n", b"\r\n"))
    assert adopt(ini, "--undo").stderr == "" and ini.read_bytes() == expected


@pytest.mark.parametrize("old, new", [
    ("KC = 1700", "KC = 1 700"), ("MC = 0.25", "# taught\nMC = 0.25"),
    ("MAX_POWER = 1500\n", "MAX_POWER = 1500\nRAKE = 5\n"),
    ("MAX_POWER = 1500\n", "MAX_POWER = 1500\n[CUPCUT_TOOL_7]\nRAKE = 5\n")])
def test_undo_unwires_cupcut_but_leaves_a_setup_that_has_been_worked_on(ini, old, new):
    text, warnings = undo_after(ini, (old, new))
    assert "[CUPCUT]\nTOOLS = 7\n" in text and new in text and "cupcut" not in text
    assert "'[CUPCUT]' is left as it is" in warnings


def test_undo_leaves_what_the_machine_now_needs_to_start(ini):
    adopt(ini, *KEYS)
    write_files(ini.parent, {"screen.hal": "net pause halui.program.pause\n"})
    edit(ini, "LIB:cupcut.tcl", "my/cupcut.tcl")
    before = contents(ini.parent)
    assert "lathe.ini:12: this line has been edited" in adopt(ini, "--undo", check=False).stderr
    assert contents(ini.parent) == before
    edit(ini, "HALFILE = my/cupcut.tcl\n", "")
    assert "a HAL file now uses its pins" in adopt(ini, "--undo").stderr
    assert ini.read_text("latin-1") == LATHE


def test_undo_joins_no_lines_where_the_last_had_no_end(ini):
    ini.write_bytes(ini.read_bytes().rstrip())
    text, _ = undo_after(ini, ("MAX_POWER = 1500\n", "MAX_POWER = 1500\n[MINE]\nA = 1\n"))
    assert text.endswith("ENCODER_SCALE = -2000\n[MINE]\nA = 1\n")


def test_a_record_of_format_1_is_undone_in_another_folder(tmp_path):
    shutil.copytree(DATA / "adopted", tmp_path, dirs_exist_ok=True)
    original = (tmp_path / "lathe.ini.before-cupcut").read_bytes()
    record = tmp_path / "lathe.ini.cupcut-undo"
    whole = record.read_bytes()
    for damaged in (whole[:-9], whole.replace(b"undo 1", b"undo 2")):
        record.write_bytes(damaged)
        assert "damaged" in adopt(tmp_path / "lathe.ini", "--undo", check=False).stderr
    record.write_bytes(whole)
    adopt(tmp_path / "lathe.ini", "--undo")
    assert list(contents(tmp_path).values()) == [original]
