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


def status(lathe):
    return json.loads(lathe.shell("cupcut status --json").stdout)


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
            assert {problem["kind"] for problem in json.loads(line)["problems"]} <= {"no-blank"}

        lathe.set("sim_cupcut.0.seize", 1)
        lathe.finish()
        words = lathe.shell("cupcut status").stdout
        assert "Fault 1, stall" in words and "bearing" in words and "abort" in words
        assert not status(lathe)["may-reset"]
        lathe.abort()
        assert status(lathe)["may-reset"]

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
