"""The counts of the real module, kept by `cupcut watch` under halrun, and `cupcut tools`."""
import csv
import math
import random
import shutil
import zlib

import pytest
from project import TOP, cupcut, results, sandbox

KEPT = TOP / "tests/data/wear_format1.txt"
FILE = "cupcut_wear.var"
SETUP = """[CUPCUT]
TOOLS = 3 4
CUTTER_DIAMETER = 27
INCLINATION = 25
KC = 1700
MC = 0.25
SPINDLE_COUNTS = 4096
CUTTER_COUNTS = 0
TOOL_LIFE = 3 s
"""
# No sensor but the spindle's encoder. The edge is in the bar from the start, so the clock is the
# time in the cut.
WIRING = """
loadrt threads name1=servo period1=1000000
loadrt integ names=clock,slide,spindle
loadrt cupcut
addf clock servo
addf slide servo
addf spindle servo
addf cupcut.0 servo
net cutting clock.in slide.in
setp slide.gain -2.4
setp spindle.in 8
net z slide.out cupcut.0.z-pos
net spindle spindle.out cupcut.0.spindle-revs
setp cupcut.0.x-pos 40
setp cupcut.0.tool-number 3
setp cupcut.0.stock-diameter 83
setp cupcut.0.stock-new 1
loadusr -w cupcut load setup.ini
loadusr -w bash script.sh
"""
HELPERS = """
set -eu
export INI_FILE_NAME=setup.ini
pin() { halcmd -s getp "$1"; }
await() { until eval "$1"; do sleep 0.05; done; }
over() { pin "$1" | awk "{exit \\$1 < $2}"; }
watcher() { cupcut watch 2>>watch.log & watcher=$!; }
cut_for() {
    local end=$(pin clock.out | awk "{print \\$1 + $1}")
    halcmd sets cutting 1
    await "over clock.out $end"
    halcmd sets cutting 0
}
saved() { cupcut tools --csv | awk -F, -v least="$1" '$1 == 3 {exit 60 * $2 < least}'; }
halcmd start
"""


def play(folder, script):
    for name, text in {"setup.ini": SETUP, "lathe.hal": WIRING,
                       "script.sh": HELPERS + script + "\ntouch finished\n"}.items():
        (folder / name).write_text(text)
    (folder / "finished").unlink(missing_ok=True)
    return sandbox(folder, "halrun", "-f", "lathe.hal", timeout=300, check=False)


def played(folder, script):
    done = play(folder, script)
    assert (folder / "finished").exists(), done.stdout + done.stderr


def rows(text):
    return [{name: float(cell) if cell else None for name, cell in row.items()}
            for row in csv.DictReader(text.splitlines())]


def listing(folder, *options):
    (folder / "setup.ini").write_text(SETUP)
    done = cupcut("tools", folder / "setup.ini", "--csv", *options)
    return {row["tool"]: row for row in rows(done.stdout)}


def words(folder, name):
    return (folder / name).read_text().split()


def test_counts_need_no_sensor_and_outlive_the_watcher_and_the_module(tmp_path):
    played(tmp_path, """
        cut_for 1       # before there is a watcher
        watcher
        await 'saved 0.9'
        kill -9 $watcher; wait $watcher || true
        watcher
        cut_for 0.5
        await 'saved 1.45'
        pin clock.out >first; pin cupcut.0.work >>first""")
    seconds, work = map(float, words(tmp_path, "first"))
    tool = listing(tmp_path)[3]
    # The chip is the travel of the last turn, so each cut counts up to a turn longer.
    assert seconds - 0.1 < 60 * tool["minutes"] < seconds + 0.35
    assert tool["work"] == pytest.approx(work, rel=0.05)
    assert tool["wear"] is None and tool["bearing-drag"] is None
    assert 0.3 < tool["turns"] / (8 * seconds * 80 * math.sin(math.radians(25)) / 27) < 1.3
    # No more than the whole section, since the edge was still entering the bar.
    assert 0 < tool["volume"] < math.pi * (41.5 ** 2 - 40 ** 2) * 2.4 * seconds / 1000 * 1.05

    played(tmp_path, """
        cupcut record second.trace 2>record.log &
        recorder=$!
        await '[[ -s record.log ]]'
        watcher
        await 'over cupcut.0.life-used 0.4'
        pin cupcut.0.life-used >second
        cut_for 2
        pin cupcut.0.worn >>second
        await 'saved 3.3'
        cupcut tools --trend 3 --csv >trend
        halcmd setp cupcut.0.tool-number 4
        await '! over cupcut.0.life-used 0.1'
        pin cupcut.0.worn >>second
        halcmd setp cupcut.0.tool-number 3
        await 'over cupcut.0.life-used 1'
        cupcut tools --reset 3 >/dev/null
        pin cupcut.0.worn >>second
        cut_for 0.5
        await 'saved 0.4'
        halcmd setp cupcut.0.edge-new 1
        await '! saved 0.3'
        kill $recorder; wait $recorder""")
    assert results(cupcut("replay", tmp_path / "second.trace").stdout)["differing"] == 0
    page = cupcut("report", tmp_path / "second.trace", "-o", "-").stdout
    assert "1 of the passes ended with a worn edge" in page and "Life used" in page
    assert "Wear:" not in page
    life, *worn = words(tmp_path, "second")
    assert float(life) == pytest.approx(60 * tool["minutes"] / 3, abs=0.1)
    assert worn == ["TRUE", "FALSE", "FALSE"]
    trend = [point["life-used"] for point in rows((tmp_path / "trend").read_text())]
    assert len(trend) > 1 and trend == sorted(trend) and trend[-1] > 1


def kill_at_random(folder, seed):
    """Returns the seconds of cutting that are lost. The sandbox takes the module with halrun."""
    before = 60 * listing(folder)[3]["minutes"]
    play(folder, f"""
        watcher
        halcmd sets cutting 1
        await 'over clock.out {random.Random(seed).uniform(0.5, 3)}'
        pin clock.out >cut
        kill -9 $watcher $PPID""")
    after = 60 * listing(folder)[3]["minutes"]
    assert after >= before and not list(folder.glob("*.damaged*"))
    return before + float(words(folder, "cut")[0]) - after


def test_killing_everything_loses_only_the_last_seconds(tmp_path):
    shutil.copy(KEPT, tmp_path / FILE)
    assert max(kill_at_random(tmp_path, seed) for seed in range(3)) < 3
    assert listing(tmp_path)[4]["minutes"] == 21.5


def test_a_file_of_format_1_reads_as_it_was_written(tmp_path):
    shutil.copy(KEPT, tmp_path / FILE)
    tools = listing(tmp_path)
    assert tools[4] == {"tool": 4, "minutes": 21.5, "volume": 2400, "work": 6.1e6, "turns": 14000,
                        "wear": 0.125, "life-used": 430, "worn": 1, "bearing-drag": 3.5,
                        "slip": 0.02, "bearing-worn": 1}
    assert tools[7]["minutes"] == 2 and tools[7]["life-used"] is None  # it has left TOOLS
    trend = rows(cupcut("tools", tmp_path / "setup.ini", "--trend", "T4", "--csv").stdout)
    assert [(point["minutes"], point["wear"]) for point in trend] == [
        (7, 0.04), (14, 0.07), (21.5, 0.125)]


def test_an_edge_and_a_bearing_are_reset_apart(tmp_path):
    shutil.copy(KEPT, tmp_path / FILE)
    tools = listing(tmp_path, "--reset", "4")
    assert (tools[4]["minutes"], tools[4]["worn"], tools[4]["bearing-worn"]) == (0, 0, 1)
    assert tools[7]["minutes"] == 2
    assert listing(tmp_path, "--new-bearing", "4")[4]["bearing-worn"] == 0
    listing(tmp_path, "--reset", "all")
    assert {tool["minutes"] for tool in listing(tmp_path).values()} == {0}


@pytest.mark.parametrize("tool", ["9", "three", "-1", "3.5", "", "1" * 30])
def test_a_wrong_tool_changes_nothing(tmp_path, tool):
    shutil.copy(KEPT, tmp_path / FILE)
    (tmp_path / "setup.ini").write_text(SETUP)
    done = cupcut("tools", tmp_path / "setup.ini", "--reset", "4", f"--new-bearing={tool}",
                  check=False)
    assert done.returncode != 0 and done.stderr.startswith("cupcut tools: ")
    assert (tmp_path / FILE).read_bytes() == KEPT.read_bytes()


def checked(text):
    body = text[:text.rindex(b"check")]
    return body + b"check %08x\n" % zlib.crc32(body)


DAMAGE = {"empty": lambda text: b"", "zeros": lambda text: bytes(len(text)),
          "cut short": lambda text: text[:text.index(b"tool 7")],
          "a digit": lambda text: text.replace(b"21.5", b"11.5"),
          "more": lambda text: text + b"\n",
          "nan": lambda text: checked(text.replace(b"21.5", b"nan")),
          "twice": lambda text: checked(text.replace(b"tool 7", b"tool 4")),
          "later format": lambda text: checked(text.replace(b"format 1", b"format 2"))}


@pytest.mark.parametrize("kind", DAMAGE)
def test_a_damaged_file_is_named_and_set_aside(tmp_path, kind):
    damaged = DAMAGE[kind](KEPT.read_bytes())
    (tmp_path / FILE).write_bytes(damaged)
    (tmp_path / f"{FILE}.damaged-1").write_text("from before")
    (tmp_path / "setup.ini").write_text(SETUP)
    done = cupcut("tools", tmp_path / "setup.ini", "--csv")
    assert done.stderr.startswith(f"{tmp_path / FILE}:") and f"{FILE}.damaged-2" in done.stderr
    assert (tmp_path / f"{FILE}.damaged-2").read_bytes() == damaged
    assert (tmp_path / f"{FILE}.damaged-1").read_text() == "from before"
    assert {tool["minutes"] for tool in rows(done.stdout)} == {0}


def test_the_watcher_starts_on_a_damaged_file_and_mends_one_from_memory(tmp_path):
    (tmp_path / FILE).write_bytes(KEPT.read_bytes()[:100])
    played(tmp_path, f"""
        watcher
        await '[[ -e {FILE}.damaged-1 ]]'
        cut_for 0.5
        await 'saved 0.4'
        echo junk >{FILE}
        await '[[ -e {FILE}.damaged-2 && -e {FILE} ]]'""")
    assert f"{FILE}.damaged-1" in (tmp_path / "watch.log").read_text()
    assert 60 * listing(tmp_path)[3]["minutes"] > 0.4
