"""Setups as people write and save them, and the messages for those that are refused."""
import csv
import math
import os
import re

import pytest
from project import DATA, TOP, cupcut, results

TURNING = """[CUPCUT]
TOOLS = 1 2
CUTTER_DIAMETER = 25.4
INCLINATION = -25
KC = 1700
MC = 0.25
SPINDLE_COUNTS = 4096
CUTTER_COUNTS = 64
MAX_POWER = 2200
LOAD_IDLE = 1.125
"""
SPHERE = """[CUPCUT]
TOOLS = all
SCHEME = sphere
CUTTER_DIAMETER = 40
SPHERE_DIAMETER = 50
AXIS_ANGLE = 30
BAND_OUTER_DIAMETER = 48
BAND_INNER_DIAMETER = 22
KC = 700
MC = 0.27
SPINDLE_COUNTS = 4096
CUTTER_COUNTS = 64
MAX_FORCE = 900
"""
GENERATING = """[CUPCUT]
TOOLS = 5
SCHEME = generating
PITCH_RADIUS = 30
SPINDLE_COUNTS = 4096
CUTTER_COUNTS = 4096
"""
INSERT = """[CUPCUT]
TOOLS = 1
SCHEME = insert
MATERIAL = mild steel
KC = 1400
SPINDLE_COUNTS = 4096
MAX_POWER = 1500
"""
RUSSIAN = "# Чашечный резец\n" + TURNING.replace("25.4", "25,4 мм").replace("2200", "2,2 кВт")


def check(folder, text, *options, **more):
    (folder / "a.ini").write_bytes(text if isinstance(text, bytes) else text.encode())
    return cupcut("check", "a.ini", *options, cwd=folder, **more)


def in_force(folder, text, tool=1, **more):
    """A tool's settings, as the numbers or words of `check --full`."""
    section = check(folder, text, "--full", **more).stdout.split(f"[CUPCUT_TOOL_{tool}]")[1]
    pairs = re.findall(r"^(\w+) = (\S+)", section.split("[")[0], re.M)
    return {key: value if value.isalpha() else float(value) for key, value in pairs}


SAME = {
    "bom": b"\xef\xbb\xbf" + TURNING.encode(),
    "utf-16": RUSSIAN.encode("utf-16"),
    "utf-16 without a mark": RUSSIAN.encode("utf-16-be"),
    "utf-32": RUSSIAN.encode("utf-32"),
    "cp1251": RUSSIAN.encode("cp1251"),
    "cp1252": ("# Größe\n" + TURNING.replace("-25", "–25°").replace("1700", "1700 N/mm²"))
    .encode("cp1252"),
    "two encodings": "# резец\n".encode("cp1251") + RUSSIAN.encode(),
    "crlf": TURNING.replace("\n", "\r\n") + "\x1a",
    "cr": TURNING.replace("\n", "\r").strip(),
    "small letters": TURNING.lower(),
    "indented": TURNING.replace("\n", "\n \t"),
    "no-break spaces": TURNING.replace(" ", "\xa0").replace("-", "−"),
    "comments": TURNING.replace("\n", " ; why\n", 4).replace("64", "64# slots, see C:\\"),
    "a comment ending in a backslash": TURNING.replace("MAX_POWER", "# in C:\\\nMAX_POWER"),
    "a remark like an include": "#include the rear post later\n" + TURNING,
    "quotes": re.sub(r"= (.*)", r'= "\1"', TURNING).replace("1 2", "1; 2"),
    "units": TURNING.replace("25.4", "1in").replace("2200", "2.2 kW").replace("0.25", "25 %")
    .replace("1700", "1.7 GPa").replace("1.125", "1.125 N·m"),
    "decimal commas": TURNING.replace(".", ","),
    "thousands": TURNING.replace("1700", "1,700").replace("4096", "4 096"),
    "continued": TURNING.replace("1 2", "T1, \\\n  \\ \n  2"),
    "wiring": TURNING + "ENABLE = Yes\nX_CENTER = -0,5 in\nLOAD_SIGNAL = vfd.load\n",
    "split section": TURNING.replace("KC", "[EMC]\nKC = x\n[CUPCUT]\nKC"),
    "odd neighbours": "[HALUI]\nno equals\n[x\nMDI = " + "G0 X1;" * 50000 + "\nA = \0 \\\n"
    + TURNING + "[SIM_CUPCUT]\nKC = 9\nKC = 9\n[AXIS_X]\nMAX_ACCELERATION = fast\n[OUTPUT]\nMC=\n",
}


@pytest.mark.parametrize("name", SAME)
def test_a_setup_reads_the_same_however_it_was_saved(tmp_path, name):
    wanted = {"CUTTER_DIAMETER": 25.4, "INCLINATION": -25, "KC": 1700, "MC": 0.25,
              "SPINDLE_COUNTS": 4096, "CUTTER_COUNTS": 64, "MAX_POWER": 2200, "LOAD_IDLE": 1.125}
    found = in_force(tmp_path, SAME[name], tool=2, env={"LC_ALL": "ru_RU.CP1251"})
    assert {key: found[key] for key in wanted} == pytest.approx(wanted, rel=1e-15)


def test_the_wiring_keys_are_printed_plainly_with_or_without_a_setup(tmp_path):
    text = ("[TRAJ]\nLINEAR_UNITS = imperial\n[cupcut]\nenable = Off\nSTOP_SPINDLE = 1\n"
            "X_CENTER = -12,7 mm\nROLL_DATUM = 2\nANALOG_OUT = None\nDIGITAL_OUT = 08\n"
            "CUTTER_SIGNAL =\nLOAD_SIGNAL = VFD.load # W\n")
    assert check(tmp_path, text, "--wiring").stdout.splitlines() == [
        "machine-unit 25.4 mm", "ENABLE 0 a.ini:4", "LOAD_SIGNAL VFD.load a.ini:11",
        "X_CENTER -0.5 a.ini:6", "ROLL_DATUM 2 a.ini:7", "STOP_SPINDLE 1 a.ini:5",
        "ANALOG_OUT none a.ini:8", "DIGITAL_OUT 8 a.ini:9"]
    assert check(tmp_path, "[EMC]\n", "--wiring").stdout == "machine-unit 1 mm\n"
    refused = check(tmp_path, text + "SPINDEL = 1\n", "--wiring", check=False)
    assert (refused.returncode, refused.stdout) == (1, "") and "a.ini:12: " in refused.stderr


REFUSED = [
    (TURNING.replace("KC = 1700\n", ""), 1, "KC is missing.*or a MATERIAL"),
    (TURNING.replace("TOOLS = 1 2\n", ""), 1, "TOOLS is missing"),
    (TURNING + "MAX_FROCE = 9", 11, "did you mean MAX_FORCE"),
    (TURNING + "max_power = 9", 11, "repeated: it is also at a.ini:9"),
    (TURNING + "MAX_FORCE 900", 11, "write KEY = value"),
    (TURNING + "MAX_FORCE =", 11, "has no value"),
    (TURNING + "MAX_FORCE = 0", 11, "out of range.*leave the key out"),
    (TURNING + "MAX_FORCE = nan", 11, "not a number"),
    (TURNING + "MAX_FORCE = 1e999", 11, "not a number"),
    (TURNING + "MAX_FORCE = 900 800 7", 11, "not a number"),
    (TURNING + "MAX_FORCE = 9 mm", 11, "not a unit of MAX_FORCE"),
    (TURNING + "MAX_FORCE = 1,500", 11, "ambiguous; write 1.5 or 1500"),
    (TURNING + "LOAD_SCALE = 0", 11, "other than 0"),
    (TURNING + "LOAD_TYPE = torque\nLOAD_MAX = 3 kW", 12, "use N m"),
    (TURNING + "ROLLING = free", 11, "balance or nominal"),
    (TURNING + "ENABLE = maybe", 11, "write yes, no"),
    (TURNING + "X_CENTER = left", 11, "X_CENTER is 'left'"),
    (TURNING + "SPINDLE = main", 11, "write a number, counting from 0"),
    (TURNING + "ANALOG_OUT = -1", 11, "or none"),
    (TURNING + "DIGITAL_OUT = none", 11, "write a number"),
    (TURNING + "LOAD_SIGNAL = vfd.load in watts", 11, "write one signal or pin"),
    (TURNING + "MATERIAL = cheese", 11, "mild steel"),
    (TURNING + "RAKE = 40\nTHRUST_RATIO = 1.2", 11, "would not press"),
    (TURNING.replace("64", "6.5"), 8, "whole number"),
    (TURNING.replace("-25", "0"), 4, "nothing makes the cup roll"),
    (TURNING.replace("1 2", "1 and 2"), 2, "tool numbers"),
    (TURNING.replace("1 2", "1-65"), 2, "more than 64"),
    (TURNING + "[TRAJ]\nLINEAR_UNITS = inch", 3, "which is 645.16 mm"),
    (TURNING + "[TRAJ]\nLINEAR_UNITS = cubit", 12, "mm or inch"),
    (TURNING + "[CUPCUT_TOOL_3]\nRAKE = 1", 11, "not in TOOLS"),
    (TURNING + "[CUPCUT_TOOL_2]\nENABLE = yes", 12, r"move it to \[CUPCUT\]"),
    (TURNING + "[CUPCUT_TOLL2]\nRAKE = 1", 11, r"did you mean \[CUPCUT_TOOL_2\]"),
    (TURNING + "[EMC]\nCUPCUT_TOOL_2]\nRAKE = 1", 12, r"did you mean \[CUPCUT_TOOL_2\]"),
    (TURNING + "[CUPCUT_TOOL_2] RAKE = 1\nMC = 0", 11, "alone on its line"),
    (TURNING.replace("CUPCUT", "CUTCUP"), 1, r"did you mean \[CUPCUT\]"),
    ("MAX_FORCE = 9\n" + TURNING, 1, "in no section"),
    (TURNING + "#INCLUDE absent.inc", 11, "no such file"),
    (TURNING + "#INCLUDE a.ini", 11, "more than 16 deep"),
    (TURNING + "#INCLUDE .", 11, "not a plain file"),
    ("", 1, r"no \[CUPCUT\] section"),
    (TURNING.replace("-25", "0") + "SCHEME = boring", 4, "or CUTTER_DRIVE = driven"),
    (TURNING.replace("INCL", "#") + "SCHEME = facing", 1, "INCLINATION is missing"),
    (TURNING + "CUTTER_DRIVE = belt", 11, "free or driven"),
    (TURNING + "LOAD_TYPE = current\nLOAD_SCALE = 3 kW", 12, "LOAD_SCALE; use N m"),
    (TURNING + "TOOL_WIDTH = 3", 11, r"no shape for a cup.*move it to the \[CUPCUT_TOOL_n"),
    (TURNING + "[CUPCUT_TOOL_2]\nDRILL_DIAMETER = 8", 12, "no shape for a cup.*out of TOOLS"),
    (TURNING + "[CUPCUT_TOOL_3]\nTOOL_WIDTH = 3\nRAKE = 1", 11, "not in TOOLS.*give only"),
    (TURNING + "[CUPCUT_TOOL_3]\n", 11, "tool 3 has a section"),
    (TURNING + "[CUPCUT_TOOL_3]\nTOOL_WIDTH = -3", 12, "TOOL_WIDTH is -3, out of range"),
    (TURNING + "[CUPCUT_TOOL_3]\nTOOL_WIDTH = 3\nDRILL_DIAMETER = 8", 13, "keep one of"),
    (INSERT + "TOOL_WIDTH = 3\nDRILL_DIAMETER = 8", 9, "cannot be a drill too"),
    (INSERT.replace("SCHEME = insert\n", ""), 1, "or SCHEME = insert"),
    (SPHERE.replace("SCHEME = sphere\n", ""), 1, "or SCHEME = sphere"),
    (SPHERE.replace("= 40", "= 51"), 4, "does not fit"),
    (SPHERE.replace("= 48", "= 51"), 7, "outside the sphere"),
    (SPHERE.replace("= 22", "= 48"), 8, "no band"),
    # The edge's ends lie 53.13 - 30 and 53.13 + 30 degrees from the spindle axis.
    (SPHERE.replace("= 22", "= 19"), 8, "from 19.641 to 49.641 mm"),
    (SPHERE.replace("= 48", "= 49.7"), 7, "from 19.641 to 49.641 mm"),
    # Along the edge the material moves at r cos v - B sin v cos psi, here below zero all along.
    (SPHERE.replace("= 30", "= 75").replace("= 22", "= 25").replace("= 48", "= 40"), 6,
     "will not roll"),
]


@pytest.mark.parametrize("text, line, cause", REFUSED, ids=[cause for _, _, cause in REFUSED])
def test_a_bad_setup_is_refused_with_line_and_remedy(tmp_path, text, line, cause):
    done = check(tmp_path, text, check=False)
    assert done.returncode == 1 and not done.stdout
    assert re.search(rf"^a\.ini:{line}: .*{cause}", done.stderr, re.M), done.stderr


def test_all_problems_come_at_once_and_each_once(tmp_path):
    text = TURNING.replace("-25", "0").replace("MC = 0.25", "MC = 7").replace("CUTTER_C", "CUTER_C")
    done = check(tmp_path, text + "KC = 1800\n\x1b[2J = 1\n", check=False)
    lines = re.findall(r"^a\.ini:(\d+):", done.stderr, re.M)
    assert sorted(map(int, lines)) == [1, 4, 6, 8, 11, 12]
    assert "\x1b" not in done.stderr


def test_includes_nest_and_name_their_own_lines(tmp_path):
    (tmp_path / "my cups").mkdir()
    (tmp_path / "my cups" / "b.inc").write_text("#INCLUDE c.inc ; limits\n", encoding="utf-16")
    inner = tmp_path / "my cups" / "c.inc"
    text = TURNING + "#INCLUDE my cups/b.inc\nMAX_CHIP = 0.3\n"
    inner.write_text("MAX_FORCE = 900")
    assert in_force(tmp_path, text)["MAX_FORCE"] == 900
    inner.write_text("\nMAX_FORCE = -1\n[AXIS_X]\n")
    errors = check(tmp_path, text, check=False).stderr
    assert "my cups/c.inc:2: MAX_FORCE" in errors and "a.ini:12: MAX_CHIP falls into" in errors


@pytest.mark.parametrize("name", ["$HOME/cups.inc", "${HOME}/cups.inc # cups", '"$HOME"/cups.inc'])
def test_an_include_may_name_a_variable(tmp_path, name):
    home = tmp_path / "my home"
    home.mkdir()
    (home / "cups.inc").write_text("MAX_FORCE = 900")
    found = in_force(tmp_path, f"{TURNING}#INCLUDE {name}\n", env={"HOME": str(home)})
    assert found["MAX_FORCE"] == 900


@pytest.mark.parametrize("name", ["$UNSET/cups.inc", "$(touch ran)", "~/`touch ran`"])
def test_an_include_runs_no_command(tmp_path, name):
    done = check(tmp_path, f"{TURNING}#INCLUDE {name}\n", check=False)
    assert re.match(r"a\.ini:11: cannot include .*write the path out", done.stderr)
    assert done.returncode == 1 and not (tmp_path / "ran").exists()


@pytest.mark.parametrize("section, pasted, status", [
    ("HAL", "HALFILE = LIB:cupcut.tcl", 1),
    ("RS274NGC", "SUBROUTINE_PATH = /usr/share/linuxcnc/ncfiles/cupcut_lib", 1),
    ("DISPLAY", "LATHE = 1", 0),
])
def test_a_second_section_that_linuxcnc_passes_over_is_named(tmp_path, section, pasted, status):
    text = f"[{section}]\nA = 1\n{TURNING}[{section}]\n{pasted}\n[CUPCUT]\nRAKE = 1\n"
    done = check(tmp_path, text, check=False)
    assert re.fullmatch(rf"a\.ini:13: .*second \[{section}\].* at a\.ini:1\n", done.stderr)
    assert done.returncode == status


@pytest.mark.parametrize("text, line, cause", [
    (b"\xef\xbb\xbf# lathe\n" + TURNING.encode(), 1, "byte-order mark"),
    (TURNING.encode("utf-16"), 1, "UTF-16"),
    (TURNING.replace("-25", "-25°").encode("latin-1"), 4, "degree sign"),
    (TURNING.replace("KC ", "KC\xa0").encode(), 5, "no-break space"),
    ((TURNING + "[EMC]\nMACHINE\xa0= lathe").encode("latin-1"), 12, "no-break space"),
    (TURNING + "[PID]\nMAX-ERROR = 1", 12, "not plain"),
    (TURNING + "// the rear post", 11, "begin a remark with #"),
], ids=lambda value: value if isinstance(value, str) and len(value) < 30 else "")
def test_check_warns_of_what_linuxcnc_2_10_refuses(tmp_path, text, line, cause):
    assert re.fullmatch(rf"a\.ini:{line}: warning: LinuxCNC 2\.10 .*{cause}.*\n",
                        check(tmp_path, text).stderr)


def test_check_is_silent_on_what_linuxcnc_2_10_takes_and_looks_into_includes(tmp_path):
    text = "# 25°\r\n".encode("latin-1") + TURNING.replace("-25", "\\\n  -25°").encode()
    assert check(tmp_path, text).stderr == ""
    (tmp_path / "b.inc").write_text("RAKE = 1\n", encoding="utf-8-sig")
    assert check(tmp_path, text + b"#INCLUDE b.inc").stderr.startswith("b.inc:1: warning")


def test_limits_of_size_refuse_at_once(tmp_path):
    for level in range(15):
        (tmp_path / f"{level}.inc").write_text(f"#INCLUDE {level + 1}.inc\n" * 10)
    (tmp_path / "15.inc").touch()
    assert "1000 files" in check(tmp_path, TURNING + "#INCLUDE 0.inc", check=False).stderr
    os.truncate(tmp_path / "a.ini", 1 << 36)
    assert "64 MiB" in cupcut("check", tmp_path / "a.ini", check=False).stderr
    assert "64 MiB" in cupcut("check", "/dev/zero", check=False).stderr


def test_the_ini_defaults_to_that_of_linuxcnc(tmp_path):
    expected = check(tmp_path, TURNING).stdout
    assert cupcut("check", env={"INI_FILE_NAME": str(tmp_path / "a.ini")}).stdout == expected
    assert "INI_FILE_NAME" in cupcut("check", env={}, check=False).stderr


@pytest.mark.parametrize("common, own, kc, mc", [
    ("MATERIAL = Tool-Steel", "", 2450, 0.23),
    ("MATERIAL = brass\nKC = 800", "", 800, 0.27),
    ("KC = 800\nMC = 0.1", "MATERIAL = grey_iron", 1150, 0.20),
    ("KC = 800\nMC = 0.1", "MC = 0.3\nMATERIAL = brass", 700, 0.3),
    ("MATERIAL = brass", "KC = 900", 900, 0.27),
])
def test_keys_override_a_material_and_a_tool_overrides_all(tmp_path, common, own, kc, mc):
    text = TURNING.replace("KC = 1700\nMC = 0.25", common) + "[CUPCUT_TOOL_1]\n" + own
    found = in_force(tmp_path, text)
    assert (found["KC"], found["MC"]) == (kc, mc)


@pytest.mark.parametrize("machine, acceleration", [
    ("", 100),
    ("[AXIS_X]\nMAX_ACCELERATION = 500\nMAX_ACCELERATION = 1\n[AXIS_Z]\nMAX_ACCELERATION=400", 400),
    ("[AXIS_X]\nMAX_ACCELERATION = 500\n[TRAJ]\nMAX_LINEAR_ACCELERATION = 300", 300),
    ("[AXIS_Z]\nMAX_ACCELERATION = 20\n[TRAJ]\nLINEAR_UNITS = 0.03937\nLINEAR_UNITS = mm", 508),
    ("ACCELERATION = 10\n[AXIS_Z]\nMAX_ACCELERATION = 20\n[TRAJ]\nLINEAR_UNITS = Inch", 254),
    ("[AXIS_X]\nMAX_ACCELERATION=500\nOFFSET_AV_RATIO=0.5\n[AXIS_Z]\nMAX_ACCELERATION=400", 250),
    ("[AXIS_Z]\nMAX_ACCELERATION = 500\nOFFSET_AV_RATIO = 0.95", 450),
])
def test_acceleration_is_that_of_the_slower_axis(tmp_path, machine, acceleration):
    found = in_force(tmp_path, TURNING.replace("25.4", "25.4 mm") + machine)
    assert found["ACCELERATION"] == pytest.approx(acceleration)
    assert (found["CUTTER_DIAMETER"], found["STOCK_TOLERANCE"]) == (25.4, 0.2)


def test_a_generating_cutter_needs_no_material(tmp_path):
    assert in_force(tmp_path, GENERATING, tool=5)["MC"] == 0.25


def test_an_insert_needs_no_cup_keys_and_takes_none_from_the_cups(tmp_path):
    alone = in_force(tmp_path, INSERT)
    shared = (INSERT + "CUTTER_DIAMETER = 27\nINCLINATION = 0\nCUTTER_COUNTS = 64\n"
              "CUTTER_DRIVE = driven\nTIP_OFFSET_Z = 12\nROLLING = nominal\nMIN_CHIP = 1\n")
    assert in_force(tmp_path, shared) == alone
    assert (alone["CUTTER_COUNTS"], alone["CUTTER_DRIVE"], alone["KC"]) == (0, "free", 1400)
    assert check(tmp_path, INSERT).stderr == check(tmp_path, shared + "MAX_CHIP = 0.3").stderr == ""


MIXED = """[CUPCUT_TOOL_2]
SCHEME = facing
CUTTER_DIAMETER = 27
INCLINATION = 0
CUTTER_DRIVE = driven
CUTTER_COUNTS = 64
LOAD_TYPE = current
LOAD_SCALE = 1 lbf ft
[CUPCUT_TOOL_3]
DRILL_DIAMETER = 0.5 in
[CUPCUT_TOOL_4]
TOOL_WIDTH = 2
"""


@pytest.mark.parametrize("tools", ["1 2", "1-4", "all"])
def test_shapes_and_drives_are_read_and_written_back(tmp_path, tools):
    text = INSERT.replace("TOOLS = 1", f"TOOLS = {tools}") + "TOOL_WIDTH = 3\n" + MIXED
    cup, drill, blade = (in_force(tmp_path, text, tool) for tool in (2, 3, 4))
    assert (cup["SCHEME"], cup["CUTTER_DRIVE"], cup["INCLINATION"]) == ("facing", "driven", 0)
    assert cup["LOAD_SCALE"] == pytest.approx(1.35582, rel=1e-5)
    assert [(tool.get("TOOL_WIDTH"), tool.get("DRILL_DIAMETER")) for tool in (cup, drill, blade)
            ] == [(None, None), (None, 12.7), (2, None)]
    assert ("MAX_POWER" in blade) == (tools != "1 2")
    assert ("tool 4: not governed" in check(tmp_path, text).stdout) == (tools == "1 2")
    written = check(tmp_path, text, "--full").stdout
    assert check(tmp_path, written, "--full").stdout == written


def stock(rows, **more):
    return cupcut("stock", "--dry-run", "-", input="z,diameter,bore\n" + rows, env={}, **more)


def test_a_blank_may_have_a_bore():
    # A taper from 30 to 20 mm, 30 mm deep.
    found = results(stock("0,60,30\n-30,60,20\n-30,60,\n-80,60,0\n").stdout)
    volume = math.pi * (30**2 * 80 - 30 / 3 * (15**2 + 15 * 10 + 10**2)) / 1000
    assert volume <= found["stock-volume"] <= volume * 1.0002
    assert 29.98 < found["stock-bore"] < 30
    # A web thinner than a step is kept whole.
    web = stock("0,60,50\n-5.01,60,50\n-5.01,60,0\n-5.02,60,0\n-5.02,60,50\n-10,60,50\n")
    assert results(web.stdout)["stock-volume"] == pytest.approx(
        math.pi * ((30**2 - 25**2) * 10 + 25**2 * 0.05) / 1000, rel=1e-5)


@pytest.mark.parametrize("bore, cause", [(60, "not smaller"), (61, "no wall"), (-1, "negative")])
def test_a_bad_bore_is_refused(bore, cause):
    done = stock(f"0,60,30\n-30,60,{bore}\n", check=False)
    assert done.returncode == 1 and re.match(f"standard input:3: the bore .*{cause}", done.stderr)


@pytest.mark.parametrize("text, line, cause", [
    (TURNING + "LOAD_TYPE = current\nLOAD_SCALE = 2", 11, "hardly a light cut"),
    (TURNING.replace("= 64", "= 0") + "CUTTER_DRIVE = driven", 8, "CUTTER_RPM_SIGNAL"),
    (INSERT + "[CUPCUT_TOOL_1]\nINCLINATION = 5", 9, "no effect on a tool with SCHEME = insert"),
    (TURNING.replace("= 64", "= 0"), 8, "no cutter encoder"),
    (TURNING.replace("MAX_POWER", "#"), 1, "no limit"),
    (TURNING.replace("2200", "2.2"), 9, "kW"),
    (TURNING.replace("KC = 1700", "MATERIAL = brass"), 5, "28% low"),
    (TURNING + "[RS274NGC]\nHAL_PIN_VARS = 0", 12, "HAL_PIN_VARS is off"),
    (TURNING + "LOAD_MAX = 3000", 11, "LOAD_SCALE"),
    (TURNING + "RAKE = -30", 11, "negative"),
    (TURNING + "[CUPCUT_TOOL_2]\nAXIS_ANGLE = 30", 12, "no effect"),
    (SPHERE + "ROLLING = nominal\nFLANK_LOAD = 5", 14, r"1\.5\d times the balance"),
    (GENERATING + "MAX_POWER = 900", 7, "LOAD_SCALE"),
], ids=lambda value: str(value)[-16:])
def test_check_warns(tmp_path, text, line, cause):
    assert re.fullmatch(rf"a\.ini:{line}: warning: .*{cause}.*\n", check(tmp_path, text).stderr)


def test_every_reference_geometry_passes_without_a_warning(tmp_path):
    for scheme in ("turning", "sphere"):
        for row in csv.DictReader((DATA / f"{scheme}.csv").open()):
            keys = "".join(f"{key} = {value}\n" for key, value in row.items() if key.isupper())
            done = check(tmp_path, f"[CUPCUT]\nTOOLS = all\nSCHEME = {scheme}\nMAX_CHIP = 1\n"
                         f"SPINDLE_COUNTS = 1\nCUTTER_COUNTS = 1\n{keys}")
            assert f"all tools: {scheme}" in done.stdout and not done.stderr


@pytest.mark.parametrize("keys, widened", [
    ("CUTTER_COUNTS = 0", ["STOCK_TOLERANCE 2 mm", "DIAMETER_TOLERANCE 2.5 mm"]),
    ("CUTTER_COUNTS = 0\nSTOCK_TOLERANCE = 0.5",
     ["STOCK_TOLERANCE 0.5 mm", "DIAMETER_TOLERANCE 2.5 mm"]),
    ("CUTTER_COUNTS = 0\nLOAD_SCALE = 1", []),
    ("CUTTER_COUNTS = 4", []),
    ("CUTTER_COUNTS = 4\nCUTTER_DRIVE = driven",
     ["STOCK_TOLERANCE 2 mm", "DIAMETER_TOLERANCE 2.5 mm"]),
    ("CUTTER_COUNTS = 4\nSCHEME = insert", ["STOCK_TOLERANCE 2 mm", "DIAMETER_TOLERANCE 2.5 mm"])])
def test_rough_stock_widens_the_tolerances_if_no_sensor_can_find_it(tmp_path, keys, widened):
    (tmp_path / "rough.ini").write_text(
        "[TRAJ]\nLINEAR_UNITS = mm\n[CUPCUT]\nTOOLS = 3\nCUTTER_DIAMETER = 27\nINCLINATION = 25\n"
        f"KC = 1700\nMC = 0.25\nSPINDLE_COUNTS = 4096\nSTOCK_QUALITY = rough\n{keys}\n")
    printed = cupcut("check", tmp_path / "rough.ini").stdout
    assert [line.strip() for line in printed.splitlines() if "TOLERANCE" in line] == widened


def test_the_manual_gives_every_key_with_its_range_and_default():
    manual = (TOP / "docs" / "settings.md").read_text()
    rows = dict(re.findall(r"^\| `([A-Z_]+)` \|(.*)", manual, re.M))
    listed = dict(line.split(None, 1) for line in cupcut("check", "--keys").stdout.splitlines())
    assert set(rows) == set(listed)
    for key, about in listed.items():
        for fact in about.split("; ")[1:]:
            words = fact.replace("default ", "").replace("|", ", ")
            assert re.search(rf"\| {re.escape(words)}[ ,;]", "|" + rows[key]), f"{key}: {fact}"


def test_the_manual_gives_every_material(tmp_path):
    manual = (TOP / "docs" / "settings.md").read_text()
    rows = re.findall(r"^\| `([a-z -]+)` \| (\d+) \| ([\d.]+) \|", manual, re.M)
    for name, kc, mc in rows:
        found = in_force(tmp_path, TURNING + f"[CUPCUT_TOOL_1]\nMATERIAL = {name}")
        assert (found["KC"], found["MC"]) == (float(kc), float(mc))
    offered = check(tmp_path, TURNING + "MATERIAL = ?", check=False).stderr.split("write ")[1]
    assert re.split(", | or ", offered.strip()) == [name for name, _, _ in rows]
