"""What `cupcut check` asks of a machine that is to use RETRACT."""
import pytest
from project import cupcut

SETUP = """[CUPCUT]
TOOLS = 1 2
CUTTER_DIAMETER = 27
INCLINATION = 25
KC = 1700
MC = 0.25
SPINDLE_COUNTS = 100
CUTTER_COUNTS = 8
MAX_POWER = 2000
[CUPCUT_TOOL_2]
RETRACT = 0.04 in
"""
X, Z = (f"[AXIS_{letter}]\nOFFSET_AV_RATIO = 0.2\n" for letter in "XZ")


def check(folder, text, *options, **how):
    (folder / "lathe.ini").write_text(text)
    return cupcut("check", *options, folder / "lathe.ini", **how)


@pytest.mark.parametrize("axes, line, words", [
    (X, 11, "add OFFSET_AV_RATIO = 0.2 to [AXIS_Z]"),
    (Z, 11, "add OFFSET_AV_RATIO = 0.2 to [AXIS_X]"),
    (X.replace("0.2", "0") + Z, 13, "could not move X"),
    (X + Z.replace("0.2", "0,2"), 15, "with a decimal point")])
def test_it_is_refused_without_a_share_of_each_axis(tmp_path, axes, line, words):
    done = check(tmp_path, SETUP + axes, check=False)
    assert done.returncode != 0 and f"lathe.ini:{line}: " in done.stderr and words in done.stderr


def test_a_setup_that_is_written_out_reads_back(tmp_path):
    full = check(tmp_path, SETUP + X + Z, "--full").stdout
    assert "RETRACT = 1.016 mm" in full and check(tmp_path, full, "--full").stdout == full


def test_the_wiring_takes_the_offsets_only_if_a_tool_needs_them(tmp_path):
    assert "\nRETRACT 1 " in check(tmp_path, SETUP + X + Z, "--wiring").stdout
    unused = SETUP.replace("0.04 in", "0")
    assert "RETRACT" not in check(tmp_path, unused, "--wiring").stdout
    assert "RETRACT" not in check(tmp_path, unused).stderr
