"""cupcut status beside a whole LinuxCNC: a sound cut, a fault, and wiring that has gone wrong."""
import json

import pytest
from lathe import LONG_BAR, Lathe

CUT = """G18 G21 G7 G90
T1 M6 G43
{m52}
o<cupcut_blank> call [84] [0] [300]
S500 M3
G0 X{diameter} Z6
G95 G1 Z-290 F{feed}
M2
"""


def lasting(report):
    """A busy computer may really hold the watcher up."""
    return [problem for problem in report["problems"] if problem["kind"] != "watcher-late"]


def status(lathe):
    report = json.loads(lathe.shell("cupcut status --json").stdout)
    return {**report, "problems": lasting(report)}


def problems(lathe):
    return {problem["kind"]: problem["text"] for problem in status(lathe)["problems"]}


def halcmd(lathe, *lines):
    for line in lines:
        assert lathe.shell(f"halcmd {line}").returncode == 0, line


def rescale(lathe, pin, source, number):
    """Puts scale.NUMBER between an encoder and cupcut."""
    signal = status(lathe)["signals"][pin]
    halcmd(lathe, f"net {signal} {source} scale.{number}.in", f"setp scale.{number}.gain 1",
           f"addf scale.{number} servo-thread 2", f"unlinkp cupcut.0.{pin}",
           f"net scaled-{number} scale.{number}.out cupcut.0.{pin}")


def test_a_cut_and_a_fault_in_words(tmp_path):
    with Lathe(tmp_path, ini=LONG_BAR) as lathe:
        assert status(lathe)["state"] == "other-tool" and problems(lathe) == {}
        lathe.shell(": >watched; cupcut status --watch --json --interval 0.1 >watched 2>&1 &")
        lathe.wait_until(lambda: (tmp_path / "watched").stat().st_size)
        lathe.start(CUT.format(m52="M52 P1", diameter=81, feed=0.8))
        lathe.wait_until(lambda: lathe.now.z < -3)
        cut = status(lathe)
        assert cut["problems"] == [] and cut["state"] == "limited"
        assert "MAX_POWER" in cut["headline"] and "1.50 mm deep" in cut["detail"]
        assert float(cut["headline"].split()[1].strip("%,")) == pytest.approx(
            100 * lathe.now.override, abs=2)
        assert cut["load"].endswith("of 2200 W")
        assert cut["blank"]["present"][0] < 82 and cut["blank"]["present"][-1] == 84
        # Neither the spindle's start nor the cup's is taken for a wrong scale.
        for line in (tmp_path / "watched").read_text().split("\n")[:-1]:
            assert {problem["kind"] for problem in lasting(json.loads(line))} <= {"no-blank"}

        lathe.set("sim_cupcut.0.seize", 1)
        lathe.finish()
        words = lathe.shell("cupcut status").stdout
        assert "Fault 1, stall" in words and "bearing" in words and "abort" in words
        assert not status(lathe)["may-reset"]
        lathe.abort()
        assert status(lathe)["may-reset"]

        # With the spindle stopped the part may have been changed, so its cut air is slow too.
        lathe.set("sim_cupcut.0.seize", 0)
        lathe.pulse("cupcut.0.reset")
        lathe.wait_until(lambda: lathe.get("cupcut.0.stock-unsure"))
        rows = lathe.shell("cupcut status --section").stdout.splitlines()
        faces = {row.split(",")[0]: float(row.split(",")[3]) for row in rows if ",-0.1000," in row}
        assert faces == pytest.approx({"may": 81, "must": 81, "new-part": 84}, abs=0.01)
        lathe.start("G7 G95 S500 M3\nG0 X90\nZ6\nX81\nG1 Z-290 F0.8\nM2\n")
        lathe.wait_until(lambda: "press Same part" in status(lathe)["detail"], 60000)
        lathe.abort()

        halcmd(lathe, "delf cupcut-share servo-thread")
        assert set(problems(lathe)) == {"no-effect"}
        halcmd(lathe, "addf cupcut-share servo-thread", "unlinkp motion.adaptive-feed")
        assert ["motion.adaptive-feed" in problem["text"]
                for problem in status(lathe)["problems"]] == [True]


def test_encoders_that_are_dead_or_badly_scaled_and_no_m52(tmp_path):
    with Lathe(tmp_path, ini=LONG_BAR) as lathe:
        halcmd(lathe, "loadrt scale count=2")
        rescale(lathe, "spindle-revs", "sim_cupcut.0.spindle-revs", 0)
        rescale(lathe, "cutter-revs", "sim_cupcut.0.cutter-revs", 1)
        lathe.set("scale.1.gain", 0)
        lathe.mdi("S500 M3")
        for gain, kind in ((0, "spindle-not-counting"), (4, "spindle-scale"), (1, None)):
            lathe.set("scale.0.gain", gain)
            lathe.wait_until(lambda: set(problems(lathe)) == {kind} - {None}, 60000)

        lathe.run(CUT.format(m52="M52 P1", diameter=83, feed=0.3))
        assert "cutter-not-counting" in problems(lathe)
        lathe.abort()
        lathe.set("scale.1.gain", 2)
        lathe.pulse("cupcut.0.reset")
        lathe.start(CUT.format(m52="M52 P0", diameter=81, feed=0.8))
        lathe.wait_until(lambda: "no-m52" in problems(lathe), 60000)
        lathe.abort()

        lathe.set("cupcut.0.enable", 0)
        lathe.start(CUT.format(m52="", diameter=80, feed=0.4))
        lathe.wait_until(lambda: "cutter-scale" in problems(lathe), 60000)


def test_an_insert_is_sound_until_the_watcher_that_brings_its_shape_has_gone(tmp_path):
    ini = {"CUPCUT": {"TOOLS": "1 2"}, "CUPCUT_TOOL_2": {"SCHEME": "insert"}}
    with Lathe(tmp_path, ini=ini, files={"lathe.tbl": "T1 P1\nT2 P2 D0.8 I85 J25 Q2\n"}) as lathe:
        lathe.mdi("T2 M6 G43")
        lathe.mdi("o<cupcut_blank> call [84] [0] [50]")
        lathe.wait_until(lambda: problems(lathe) == {}, 60000)
        assert "Tool 2, an insert," in status(lathe)["detail"]

        # The sandbox has process numbers of its own, so this can only be its own watcher.
        watcher, = lathe.shell("pidof cupcut").stdout.split()
        lathe.shell(f"kill -STOP {watcher}")
        lathe.wait_until(lambda: f"end process {watcher} " in lathe.shell("cupcut status").stdout,
                         60000)
        lathe.shell(f"kill -KILL {watcher}")
        lathe.wait_until(lambda: set(problems(lathe)) == {"no-watcher", "unknown-shape"}, 60000)
        lathe.shell("cupcut watch >/dev/null 2>&1 &")
        lathe.wait_until(lambda: problems(lathe) == {}, 60000)
