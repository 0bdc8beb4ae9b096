"""`cupcut watch` reads the open program, and the module follows its path."""
import json
import math
import re

import linuxcnc
import numpy

import base_case
from base_case import MAX_POWER, TOOL_TABLE, program
from lathe import WATCH, Lathe
from project import cupcut, results

PEAK = 1.03
PATIENCE = 200000  # periods; the watcher reads at a low priority
FEED = 2  # motion.motion-type
SKIPPED_BLANK, SKIPPED_TOOL, SKIPPED_M52 = 11, 12, 13


def wave(step, end):
    def place(z):
        return f"X{54 + 1.6 * math.sin(2 * math.pi * z / 18):.4f} Z{z:.3f}"
    count = round((7 - end) / step)
    return {5: "G97 S900 M3", 6: f"G0 X64 Z7\nG0 {place(7)}",
            7: "G95 F1\n" + "\n".join(f"G1 {place(7 - step * i)}" for i in range(1, count + 1))}


def cut(start, *moves):
    return {5: "G97 S1500 M3", 6: f"G0 X64 Z8\nG0 X{start}", 7: "\n".join(["G95 F0.8", *moves])}


CORNER = cut(55.8, "G1 Z-6", "X55", "Z-8")
OUTLINE = "o100 sub\nG0 X54.4 Z8\nG1 Z-1\nX55.2 Z-3\nX54.4 Z-4.5\nZ-5\nX57\no100 endsub"
PATHS = {
    "wave": wave(0.25, -19),
    "wave in many windows": {**wave(0.02, -5), 1: "G18 G21 G7 G90 G64 P0.01 Q0"},
    "corner": CORNER,
    "corner with no P": {**CORNER, 1: "G18 G21 G7 G90 G64"},
    "dive from the air": cut(56.1, "G1 Z-4", "X54.8 Z-4.7", "Z-6"),
    "arcs": cut(54.8, "G1 Z-1", "G2 X55.3 Z-3 R8.125", "G3 X55.3 Z-7 R8.125",
                "G2 X54.8 Z-9 R8.125"),
    "raised F": cut(55, "G1 Z2 F0.5", "Z0 F0.1", "Z-2 F1", "Z-3 F0.2", "G94 Z-5 F2000"),
    "G42": cut(60, "G42.1 D1 L6", "G1 X55.8 Z5", "Z-5", "X55 Z-5.5", "Z-8", "X58", "G40"),
    "G71": {**cut(57, "G71 Q100 X56 Z8 D0 I0.7 R0.3"), 1: f"G18 G21 G7 G90 G64 P0.01\n{OUTLINE}"},
    "inches": {**cut(0, "F0.03", "G1 Z-0.24", "X2.165", "Z-0.32"), 6: "G20 G0 X2.5 Z0.3\nX2.197",
               8: "G21 G0 X64"},
}


def open_lathe(folder):
    return Lathe(folder, ini=base_case.ini({"CUPCUT": {"MIN_OVERRIDE": 0.005}}),
                 files={"lathe.tbl": TOOL_TABLE}, watch={**WATCH, "notice": "cupcut.0.notice"})


def status(lathe):
    return json.loads(lathe.shell("cupcut status --json").stdout)


def problems(lathe):
    return [each["text"] for each in status(lathe)["problems"] if each["kind"] == "program"]


def await_reading(lathe, name, *stages):
    def is_read():
        shown = lathe.shell("cupcut watch --show").stdout
        return name in shown and re.search(r"^program-stage (.*)", shown, re.M)[1] in stages
    lathe.wait_until(is_read, PATIENCE)


def load(lathe, name, text):
    (lathe.folder / name).write_text(text)
    lathe.mode(linuxcnc.MODE_AUTO)
    lathe.command("program_open", str(lathe.folder / name))
    await_reading(lathe, name, "checking", "checked")


def peak(trace):
    return trace.true_power.max() / MAX_POWER


def run_on_new_bar(lathe, name, from_line=0):
    lathe.pulse("sim_cupcut.0.stock-new")
    since = lathe.start(name, from_line)
    lathe.finish()
    return lathe.trace(since)


def test_the_limit_holds_along_every_kind_of_path_and_replays(tmp_path):
    peaks = {}
    with open_lathe(tmp_path) as lathe:
        lathe.shell("cupcut record all.trace > record.log 2>&1 & echo $! > recorder")
        for number, (name, lines) in enumerate(PATHS.items()):
            load(lathe, f"path{number}.ngc", program(lines))
            peaks[name] = round(peak(run_on_new_bar(lathe, f"path{number}.ngc")), 3)
        lathe.shell("kill -INT $(cat recorder)")
        lathe.wait_until(lambda: lathe.shell("kill -0 $(cat recorder)").returncode != 0)
        assert lathe.messages == []
    print(peaks)  # for docs/path.md
    assert {name: each for name, each in peaks.items() if not 0.95 < each <= PEAK} == {}
    replayed = results(cupcut("replay", tmp_path / "all.trace").stdout)
    assert replayed["differing"] == 0 and replayed["peak-limit-use"] > 0.95


def test_a_run_keeps_its_own_path_whatever_file_linuxcnc_gives(tmp_path):
    """In a run, 2.10 gives the file of the last move: the program before, and then a subroutine."""
    def follows(name):
        lathe.wait_until(lambda: lathe.now.motion_type == FEED)
        await_reading(lathe, name, "checking", "checked")
        lathe.wait_until(lambda: status(lathe)["path"] == "followed")
        lathe.abort()
        lathe.mdi("G0 Z10")

    creep = "G0 X70 Z10\nG95 G1 Z-45 F0.002"
    (tmp_path / "creep.ngc").write_text(f"o<creep> sub\n{creep}\no<creep> endsub\n")
    (tmp_path / "unseen.ngc").write_text(program({6: creep.replace("X70", "X72"), 7: ""}))
    with open_lathe(tmp_path) as lathe:
        lathe.run(program({6: "G0 X70", 7: ""}))
        load(lathe, "calls.ngc", program({6: "G4 P0.3\no<creep> call", 7: ""}))
        lathe.start("calls.ngc")
        follows("calls.ngc")

        # This one is opened and started between two of the watcher's polls.
        watcher = re.search(r"^process (\d+)", lathe.shell("cupcut watch --show").stdout, re.M)[1]
        lathe.mode(linuxcnc.MODE_AUTO)
        lathe.shell(f"kill -STOP {watcher}")
        lathe.start("unseen.ngc")
        lathe.shell(f"kill -CONT {watcher}")
        follows("unseen.ngc")


def test_status_names_problems_before_the_start_and_says_what_is_followed(tmp_path):
    with open_lathe(tmp_path) as lathe:
        lathe.wait_until(lambda: status(lathe)["path"] == "no-program")
        load(lathe, "part.ngc", program({7: "G0 Z-15"}))
        await_reading(lathe, "part.ngc", "checked")
        [problem] = problems(lathe)
        assert problem.startswith("part.ngc:7: fault 13, rapid into stock")

        (tmp_path / "part.ngc").write_text(program({6: "G0 X70 Z10", 7: "G95 G1 Z-45 F0.01"}))
        lathe.wait_until(lambda: (now := status(lathe))["path"] == "known" and not now["problems"],
                         PATIENCE)
        lathe.start("part.ngc")
        lathe.wait_until(lambda: lathe.now.motion_type == FEED and lathe.now.z < 9.99)
        assert status(lathe)["path"] == "followed"
        assert "follows the program's path" in lathe.shell("cupcut status").stdout
        lathe.abort()

        lathe.mode(linuxcnc.MODE_MDI)
        lathe.command("mdi", "G95 G1 Z-45 F0.002 S700 M3")
        lathe.wait_until(lambda: status(lathe)["path"] == "mdi")
        lathe.abort()

        # The watcher takes HAL for 0, so it reads the branch that stays in the air.
        lathe.mdi("G0 Z10")
        load(lathe, "branch.ngc", program({
            7: "G95 G1 Z9 F0.6\no1 if [#<_hal[cupcut.0.ready]>]\nZ-8\nX60\nZ-45 F0.002\n"
               "o1 else\nX70\no1 endif"}))
        since = lathe.start("branch.ngc")
        lathe.wait_until(lambda: lathe.now.z < -8.001)
        assert status(lathe)["path"] == "left"
        assert 0.95 < peak(lathe.trace(since)) <= PEAK

        lathe.shell("kill $(cupcut watch --show | sed -n 's/^process //p')")
        lathe.wait_until(lambda: status(lathe)["path"] == "no-watcher")


def test_a_run_from_a_later_line_takes_the_blank_and_names_what_it_skipped(tmp_path):
    two_passes = program({7: "G95 G1 Z4 F0.6\nG0 Z10\nG97 S700 M3\nG0 X52 Z10\nG95 G1 Z-3 F0.6"})
    second_pass = 9
    with open_lathe(tmp_path) as lathe:
        lathe.mdi("G7 G0 X64 Z20", "T3 M6 G43")
        load(lathe, "part.ngc", two_passes)
        trace = run_on_new_bar(lathe, "part.ngc", second_pass)
        assert SKIPPED_M52 in trace.notice and peak(trace) <= PEAK
        lathe.abort()
        lathe.pulse("cupcut.0.reset")

        # The blank of the last program is too thin for this one.
        lathe.mdi("G0 Z20", "M52 P1")
        lathe.run("o<cupcut_blank> call [52] [0] [50]\nG4 P0.5\nM2\n")
        load(lathe, "part.ngc", two_passes)
        trace = run_on_new_bar(lathe, "part.ngc", second_pass)
        assert set(trace.notice) == {0, SKIPPED_BLANK} and not trace.fault.any()
        assert 0.95 < peak(trace) <= PEAK and trace.z.min() == -3

        lathe.mdi("T5 M6 G43")
        assert SKIPPED_TOOL in run_on_new_bar(lathe, "part.ngc", second_pass).notice


def test_a_long_program_starts_at_once_and_is_found_far_in(tmp_path):
    """Its 100,000 lines creep through the air, and then turn a corner into the stock."""
    creep = "".join(f"X{70 + line % 2 / 10} Z{100 - line / 2000:.4f}\n" for line in range(100000))
    text = program({**CORNER, 5: f"G97 S1500 M3\nG0 X70 Z100\nG95 F0.2 G1\n{creep}G97 S1500 M3"})

    def watcher_memory():
        shown = lathe.shell(f"cat /proc/{watcher}/status").stdout
        return int(re.search(r"RssAnon:\s*(\d+)", shown)[1])

    with open_lathe(tmp_path) as lathe:
        load(lathe, "short.ngc", program())
        await_reading(lathe, "short.ngc", "checked")
        watcher = re.search(r"^process (\d+)", lathe.shell("cupcut watch --show").stdout, re.M)[1]
        before = watcher_memory()
        (tmp_path / "long.ngc").write_text(text)
        # The process that reads it is stopped as soon as it appears.
        lathe.shell(f"(until pgrep -x -P {watcher} cupcut > reader; do sleep 0.01; done;"
                    " kill -STOP $(cat reader)) > stopper.log 2>&1 &")
        lathe.start("long.ngc")
        lathe.wait_until(lambda: lathe.now.motion_type == FEED and lathe.now.z < 99.99)
        assert status(lathe)["path"] == "reading" and lathe.now.override == 1
        lathe.shell("kill -CONT $(cat reader)")
        await_reading(lathe, "long.ngc", "checking", "checked")
        lathe.wait_until(lambda: status(lathe)["path"] == "followed")
        lathe.abort()
        trace = run_on_new_bar(lathe, "long.ngc", text.count("\n", 0, text.rindex("G97")) + 1)
        assert 0.95 < peak(trace) <= PEAK and numpy.isclose(trace.z.min(), -8)
        assert watcher_memory() < before + 256  # kB; the path alone has 8,600
