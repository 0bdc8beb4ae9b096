"""cupcut status on a bare HAL, while an integrator gets one thing right after another."""
import json

import pytest
from project import TOP, cupcut, results, sandbox

SCRIPT = """loadrt threads name1=t period1=1000000
loadrt cupcut names=cup
loadrt integ
loadusr -w ./look bare
addf cup t
addf integ.0 t
loadusr -w cupcut load setup.ini --name cup
loadusr -w ./look stopped
setp cup.tool-number 1
setp cup.motion-type 0
net revs cup.spindle-revs
start
loadusr -w ./look unwired
net revs integ.0.out
setp integ.0.in 40960
loadusr -w ./look in-counts
setp integ.0.in 10
loadusr -w cupcut stock blank.csv --name cup
loadusr -w sleep 0.5
loadusr -w ./look in-turns
loadusr -w ./forms
"""
FILES = {
    "test.hal": SCRIPT,
    "setup.ini": (TOP / "configs/turning/turning.ini").read_text(),
    "blank.csv": "z,diameter\n5,30\n-15,30\n-15,50\n-35,50\n",
    "look": '#!/bin/sh\ncupcut status --name cup --json >"$1"\n',
    "forms": "#!/bin/sh\ncupcut status --name cup >words\n"
             "cupcut status --name cup --watch --interval 0.05 --csv | head -n 4 >table\n",
}


def kinds(status):
    return {problem["kind"] for problem in status["problems"]}


def test_it_names_each_mistake_until_it_is_mended(tmp_path):
    for name, text in FILES.items():
        (tmp_path / name).write_text(text)
        (tmp_path / name).chmod(0o755)
    sandbox(tmp_path, "halrun", "-f", "test.hal")
    bare, stopped, unwired, in_counts, in_turns = (
        json.loads((tmp_path / name).read_text())
        for name in ("bare", "stopped", "unwired", "in-counts", "in-turns"))

    assert kinds(bare) == {"no-thread", "no-setup", "unwired"} and bare["state"] == "off"
    assert "addf cup " in bare["problems"][0]["text"]
    assert kinds(stopped) == {"not-started", "unwired"}
    assert kinds(unwired) == {"unwired", "no-blank"} and unwired["state"] == "watching"
    for words in ("nothing writes the signal revs", "cup.cutter-revs is not", "cup.load-in is not"):
        assert words in str(unwired["problems"])
    assert "spindle-scale" in kinds(in_counts)
    assert kinds(in_turns) == {"unwired"} and in_turns["signals"] == {"spindle-revs": "revs"}

    blank = in_turns["blank"]
    assert blank["face"] == pytest.approx(5, abs=0.1)
    assert blank["length"] == pytest.approx(40, abs=0.1)
    assert set(blank["stated"][1:78]) == {30} and set(blank["stated"][81:-1]) == {50}
    assert results((tmp_path / "words").read_text())["spindle-rpm"] == pytest.approx(600, rel=0.01)
    header, *rows = (tmp_path / "table").read_text().splitlines()
    assert header.startswith("spindle-rpm,")
    assert [float(row.split(",")[0]) for row in rows] == pytest.approx([600] * 3, rel=0.01)


def test_with_nothing_loaded_it_says_so_and_starts_no_hal(tmp_path):
    done = sandbox(tmp_path, "sh", "-c", "cupcut status; echo $?; tail -n +2 /proc/sysvipc/shm")
    assert done.stdout == "1\n" and "no instance 'cupcut.0' is loaded" in done.stderr


@pytest.mark.parametrize("words", [["--interval", "0"], ["--json", "--csv"], ["stray"]])
def test_a_bad_command_line_is_refused(words):
    done = cupcut("status", *words, check=False)
    assert done.returncode == 2 and words[0] in done.stderr
