"""`cupcut watch` in a whole LinuxCNC: what it brings, and what happens when it does not."""
import csv
import io
import itertools

import linuxcnc
import pytest

from lathe import Lathe
from project import TOP, cupcut, sandbox
from release import NML_FILE

COLUMNS = ["watch-alive", "tool-listed", "tool-diameter", "tool-front-angle", "tool-back-angle",
           "tool-orientation"]
NEVER_HEARD = (0,) * 6
STALE = (0, 1, 0, 0, 0, 0)  # a tool's offsets are kept
UNLISTED = (1, 0, 0, 0, 0, 0)
TABLE = """T9 P9 D-1 Q2
T2 P2 X1.5 Z-2 D0.8 I85 J25 Q2
T1 P1 Q6
T5 P5 D0.4 I330 J30 Q7
T6 P6 D0.4 I200 J10 Q2
T7 P7 I40 J40
T8 P8 Q12
"""
SECOND = (1, 1, 0.8, 85, 25, 2)


def rows_of(path):
    rows = csv.DictReader(io.StringIO(cupcut("record", "--csv", path).stdout))
    return [tuple(float(row[name]) for name in COLUMNS) for row in rows]


def inputs(lathe):
    """What the model is given now, as a trace shows it."""
    done = lathe.shell("cupcut record -qf --seconds 0.01 now.trace")
    assert done.returncode == 0, done.stderr
    return rows_of(lathe.folder / "now.trace")[-1]


def await_inputs(lathe, wanted):
    lathe.wait_until(lambda: inputs(lathe) == pytest.approx(wanted))


def shown(lathe):
    lines = lathe.shell("cupcut watch --show").stdout.splitlines()
    return dict(line.split(" ", 1) for line in lines)


def await_shown(lathe, wanted):
    lathe.wait_until(lambda: wanted.items() <= shown(lathe).items())


def test_the_table_and_the_status_arrive_and_follow_changes(tmp_path):
    # M66 keeps the interpreter in the subroutine, which LinuxCNC then gives as its file.
    files = {"lathe.tbl": TABLE, "вал 1.ngc": "o<slow> call\nM2\n",
             "slow.ngc": "o<slow> sub\nG94 G1 Z20 F1\nM66 E0 L0\no<slow> endsub\n"}
    with Lathe(tmp_path, files=files) as lathe:
        await_inputs(lathe, UNLISTED)
        table = {name: row for name, row in shown(lathe).items() if name.startswith("T")}
        assert table == {"T1": "X0 Z0 D0 I0 J0 Q6", "T2": "X1.5 Z-2 D0.8 I85 J25 Q2",
                         "T5": "X0 Z0 D0.4 I330 J390 Q7",
                         **{f"T{bad}": "X0 Z0 D0 I0 J0 Q0" for bad in (6, 7, 8, 9)}}

        recorder = lathe.shell("cupcut record -q whole.trace >log 2>&1 & echo $!").stdout.strip()
        whole = tmp_path / "whole.trace"
        lathe.wait_until(lambda: whole.exists() and b"DATA" in whole.read_bytes())
        lathe.mdi("T2 M6")
        lathe.mdi("G20 G10 L1 P2 R0.05 I95 J155 Q1", "G21")
        await_shown(lathe, {"T2": "X1.5 Z-2 D2.54 I95 J155 Q1"})
        (tmp_path / "lathe.tbl").write_text(TABLE.replace("D0.8", "D1.2"))
        lathe.command("load_tool_table")
        await_shown(lathe, {"T2": "X1.5 Z-2 D1.2 I85 J25 Q2"})
        lathe.mdi("T0 M6")
        lathe.shell(f"kill {recorder}")
        lathe.wait_until(lambda: has_ended(lathe, recorder))

        lathe.mdi("G8 G10 L2 P2 X-15 Z4", "G55", "G20 G52 X1 Z-2", "G21 M52 P1", "M53 P0", "M50 P0")
        await_shown(lathe, {"g5x-index": "2", "g5x-x": "-15", "g5x-z": "4", "g92-x": "25.4",
                            "g92-z": "-50.8", "adaptive-feed-enabled": "1", "mdi-running": "0",
                            "feed-hold-enabled": "0", "feed-override-enabled": "0"})
        lathe.mdi("M52 P0", "M53 P1", "M50 P1")
        lathe.command("mdi", "G94 G1 Z20 F1")
        await_shown(lathe, {"mdi-running": "1", "program-running": "0", "feed-hold-enabled": "1",
                            "adaptive-feed-enabled": "0", "feed-override-enabled": "1"})
        lathe.abort()
        lathe.mode(linuxcnc.MODE_AUTO)
        lathe.command("program_open", str(tmp_path / "вал 1.ngc"))
        await_shown(lathe, {"program": str(tmp_path / "вал 1.ngc")})
        lathe.start("вал 1.ngc")
        lathe.wait_until(lambda: lathe.now.motion_type == linuxcnc.MOTION_TYPE_FEED)
        lathe.wait_periods(100)
        await_shown(lathe, {"mdi-running": "0", "program-running": "1",
                            "program": str(tmp_path / "вал 1.ngc")})
        lathe.abort()
    for tool, cause in [(6, "180 degrees"), (7, "no angle"), (8, "Q is no"), (9, "D is negative")]:
        line, = [line for line in lathe.log().splitlines() if f"cupcut watch: T{tool} " in line]
        assert cause in line
    assert lathe.log().count("cupcut watch:") == 4
    # A host that holds the watcher up for seconds may put stale periods between these.
    changes = [row for row, _ in itertools.groupby(row for row in rows_of(whole) if row[0])]
    assert changes == [UNLISTED, SECOND, (1, 1, 2.54, 95, 155, 1), (1, 1, 1.2, 85, 25, 2), UNLISTED]
    assert "bit for bit" in cupcut("replay", whole).stdout


def test_a_random_changer_on_an_inch_machine_with_its_own_nml_file(tmp_path):
    with open(NML_FILE) as usual:
        nml = usual.read().replace(" 1002 ", " 1202 ").replace(" 1003 ", " 1203 ")
    ini = {"EMCIO": {"RANDOM_TOOLCHANGER": 1}, "TRAJ": {"LINEAR_UNITS": "inch"},
           "CUPCUT": {"CUTTER_DIAMETER": "27 mm"}, "SIM_CUPCUT": {"SECTION": None},
           "EMC": {"NML_FILE": "own.nml"}}
    files = {"lathe.tbl": "T4 P0 D0.03 Q3\nT0 P1 D0.5\nT2 P7 D0.02 I85 J25 Q2\n", "own.nml": nml}
    with Lathe(tmp_path, ini=ini, files=files) as lathe:
        await_inputs(lathe, (1, 1, 0.03, 0, 0, 3))
        lathe.mdi("T2 M6", "G21 G10 L1 P2 R1.27")
        await_inputs(lathe, (1, 1, 0.1, 85, 25, 2))
        assert [name for name in shown(lathe) if name.startswith("T")] == ["T0", "T2", "T4"]


def test_offsets_that_the_status_misses_arrive_all_the_same(tmp_path):
    program = "G8 G55\nG52 X0.5 Z2\nG94 G1 Z0 F1\nM2\n"
    second = {"g5x-index": "2", "g5x-x": "-15", "g5x-z": "4", "g92-x": "0.5", "g92-z": "2"}
    with Lathe(tmp_path, ini={"RS274NGC": {"PARAMETER_FILE": "own.var"}}) as lathe:
        lathe.mdi("G8 G10 L2 P1 X7 Z8", "G10 L2 P2 X-15 Z4")
        lathe.start(program, from_line=3)
        await_shown(lathe, {**second, "program-running": "1"})
        lathe.abort()
        lathe.restart()
        await_shown(lathe, second)

        # The status never leaves G54, so it shows no return to it either.
        lathe.mdi("G54")
        lathe.start("G8 G55\nG0 X40\nG54\nG94 G1 Z0 F1\nM2\n", from_line=2)
        lathe.wait_until(lambda: lathe.now.motion_type == linuxcnc.MOTION_TYPE_FEED)
        await_shown(lathe, {"g5x-index": "1", "g5x-x": "7", "g5x-z": "8", "program-running": "1"})
        lathe.abort()


def start_watcher(lathe):
    lathe.shell("cupcut watch >>watch.log 2>&1 &")


def fetcher_of(lathe, watcher):
    return lathe.shell(f"cat /proc/{watcher}/task/{watcher}/children").stdout.strip()


def has_ended(lathe, process):
    return lathe.shell(f"cat /proc/{process}/cmdline").stdout == ""


def test_a_watcher_that_is_absent_stopped_or_killed_goes_stale_and_is_replaced(tmp_path):
    wiring = (TOP / "hal/cupcut.tcl").read_text().replace("exec cupcut watch", "# ")
    with Lathe(tmp_path, files={"cupcut.tcl": wiring, "lathe.tbl": TABLE}) as lathe:
        # With no watcher a feed crawls. Without M52 it cannot, and is held.
        lathe.mdi("T1 M6 G43", "o<cupcut_blank> call [84] [0] [60]", "S500 M3", "G0 X81 Z20")
        trace = lathe.run("M52 P1\nS500 M3\nG95 G1 Z19.8 F0.6\nM2\n")
        assert trace.override[trace.motion_type == linuxcnc.MOTION_TYPE_FEED].max() == 0.05
        assert lathe.now.z == pytest.approx(19.8) and not trace.feed_hold.any()
        lathe.start("M52 P0\nS500 M3\nG95 G1 Z-1 F0.6\nM2\n")
        lathe.wait_until(lambda: any("not answering" in text for text in lathe.messages))
        assert lathe.now.z > 19.3 and lathe.now.feed_hold and not lathe.now.fault
        lathe.abort()
        lathe.mdi("T2 M6")
        assert inputs(lathe) == NEVER_HEARD
        assert "no watcher" in lathe.shell("cupcut watch --show").stderr

        start_watcher(lathe)
        await_inputs(lathe, SECOND)
        first = shown(lathe)["process"]
        assert f"already (process {first})" in lathe.shell("cupcut watch").stderr

        killed = fetcher_of(lathe, first)
        lathe.shell(f"kill -KILL {killed}")
        lathe.mdi("G10 L1 P2 Q3")
        await_inputs(lathe, (*SECOND[:5], 3))
        lathe.mdi("G10 L1 P2 Q2")

        for signal in ("STOP", "KILL"):
            await_inputs(lathe, SECOND)
            watcher = shown(lathe)["process"]
            fetcher = fetcher_of(lathe, watcher)
            lathe.shell(f"kill -{signal} {watcher}; cupcut record -qf --seconds 2.01 end.trace")
            assert rows_of(tmp_path / "end.trace")[-1] == STALE
            start_watcher(lathe)
            lathe.wait_until(lambda: has_ended(lathe, watcher) and has_ended(lathe, fetcher))

        # A watcher that runs but gets no answer does not beat either.
        await_inputs(lathe, SECOND)
        lathe.shell(f"kill -STOP {fetcher_of(lathe, shown(lathe)['process'])}")
        await_inputs(lathe, STALE)
        await_inputs(lathe, SECOND)


# The display ends LinuxCNC once the watcher reports. The sandbox lives on, to see what is left.
BRIEF_DISPLAY = """#!/bin/sh
until cupcut watch --show >shown 2>&1; do sleep 0.1; done
"""
AFTERWARDS = """linuxcnc -r turning.ini >log 2>&1
for try in $(seq 100); do pgrep -f 'cupcut [w]atch' >left || break; sleep 0.1; done
cat left; tail -n +2 /proc/sysvipc/shm"""


def test_it_ends_with_linuxcnc_and_leaves_nothing(tmp_path):
    Lathe(tmp_path, ini={"DISPLAY": {"DISPLAY": "./brief"}, "HAL": {"TWOPASS": "on"}},
          files={"brief": BRIEF_DISPLAY})
    assert sandbox(tmp_path, "sh", "-c", AFTERWARDS).stdout == ""
    assert "T2 " in (tmp_path / "shown").read_text()
    assert "cupcut watch:" not in (tmp_path / "log").read_text()
