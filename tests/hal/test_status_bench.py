"""cupcut status on a bare HAL, while an integrator gets one thing right after another."""
import json

import pytest
from project import TOP, cupcut, results, sandbox
from scene import play_scene

SCRIPT = """look() { cupcut status --name cup --json >"$1"; }
    look bare
    halcmd addf cup servo
    halcmd addf integ.0 servo
    cupcut load setup.ini --name cup
    look stopped
    halcmd setp cup.tool-number 1
    halcmd setp cup.motion-type 0
    halcmd net revs cup.spindle-revs
    start
    look unwired
    halcmd net revs integ.0.out
    halcmd setp integ.0.in 40960
    look in-counts
    halcmd setp integ.0.in 10
    cupcut stock blank.csv --name cup
    periods 500
    look in-turns
    cupcut status --name cup >words
    head -n 4 >table < <(cupcut status --name cup --watch --interval 0.05 --csv)"""
FILES = {
    "setup.ini": (TOP / "configs/turning/turning.ini").read_text(),
    "blank.csv": "z,diameter\n5,30\n-15,30\n-15,50\n-35,50\n",
}


def kinds(status):
    return {problem["kind"] for problem in status["problems"]}


def test_it_names_each_mistake_until_it_is_mended(tmp_path):
    for name, text in FILES.items():
        (tmp_path / name).write_text(text)
    play_scene(tmp_path, "loadrt cupcut names=cup\nloadrt integ", SCRIPT)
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


def test_a_thread_that_is_held_up_is_not_taken_for_one_that_has_stopped(tmp_path):
    (tmp_path / "blank.csv").write_text(FILES["blank.csv"])
    (tmp_path / "setup.ini").write_text(FILES["setup.ini"])
    done = play_scene(tmp_path, "loadrt cupcut\naddf cupcut.0 servo", """cupcut load setup.ini
        start
        realtime=$(pidof -s rtapi_app)
        kill -STOP "$realtime"
        cupcut status --json >held-up &
        cupcut stock blank.csv &
        sleep 1
        kill -CONT "$realtime"
        wait
        halcmd stop
        cupcut status --json >stopped""")
    held_up, stopped = (json.loads((tmp_path / name).read_text())
                        for name in ("held-up", "stopped"))
    assert "stock-face" in done.stdout and "the blank waits" not in done.stderr
    assert kinds(stopped) - kinds(held_up) == {"not-started"}


def test_with_nothing_loaded_it_says_so_and_starts_no_hal(tmp_path):
    done = sandbox(tmp_path, "sh", "-c", "cupcut status; echo $?; tail -n +2 /proc/sysvipc/shm")
    assert done.stdout == "1\n" and "no instance 'cupcut.0' is loaded" in done.stderr


@pytest.mark.parametrize("words", [["--interval", "0"], ["--json", "--csv"], ["stray"],
                                   ["--section", "--watch"]])
def test_a_bad_command_line_is_refused(words):
    done = cupcut("status", *words, check=False)
    assert done.returncode == 2 and words[0] in done.stderr
