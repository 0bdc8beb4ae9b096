# The part of `cupcut watch` that only Python can do: it fetches LinuxCNC's status, and prints it.
# SPDX-License-Identifier: GPL-2.0-or-later
#
# Each line of input asks once, and `tools` asks for the tool table too. answer.c reads the answers.
# `abort` aborts the program, and has no answer.
import os
import sys

import linuxcnc
from hal import component, get_value  # type: ignore[attr-defined] # mypy finds our folder hal/

X, Z = 0, 2
SYSTEMS = (540, 550, 560, 570, 580, 590, 591, 592, 593)  # G54 to G59.3
PROGRAMMED_MOVES = (linuxcnc.MOTION_TYPE_TRAVERSE, linuxcnc.MOTION_TYPE_FEED,
                    linuxcnc.MOTION_TYPE_ARC)
# These are read, not wired: M-codes change them with setp, which a pin on a signal refuses.
LIMIT_PINS = ("ini.x.max_acceleration", "ini.z.max_acceleration",
              "ini.x.max_jerk", "ini.z.max_jerk", "ini.traj_max_jerk")
# In a run, 2.10 gives the file of the last move. Until the first, that is the program before.
FILE_FOLLOWS_MOVES = not linuxcnc.version.startswith("2.9")


def pin_value(name: str) -> float:
    try:
        return float(get_value(name))
    except RuntimeError:  # no release before 2.10 has a jerk
        return 0


def program_path(stat: linuxcnc.stat) -> bytes:
    try:
        return str(stat.file).encode()
    except UnicodeDecodeError as error:
        return error.object


def gives_other_file(stat: linuxcnc.stat) -> bool:
    """Whether the file that it gives in a run may well not be the open program."""
    return bool(stat.call_level) or (FILE_FOLLOWS_MOVES
                                     and stat.motion_type not in PROGRAMMED_MOVES)


def moving_system(stat: linuxcnc.stat) -> int:
    """While a move is under way, the active G-codes are those that it was given under."""
    codes = stat.gcodes[1:] if stat.motion_type in PROGRAMMED_MOVES else ()
    return next((SYSTEMS.index(code) + 1 for code in codes if code in SYSTEMS), 0)


def main() -> None:
    if sys.argv[1]:
        linuxcnc.nmlfile = sys.argv[1]
    stat = linuxcnc.stat()
    printed = reader = None
    for request in sys.stdin:
        if request == "abort\n":
            linuxcnc.command().abort()
            continue
        stat.poll()
        if not stat.task_state:  # task has yet to write its first status
            print("waiting", flush=True)
            continue
        if reader is None:  # only a component may read HAL
            reader = component(f"cupcut-watch-{os.getpid()}")
            reader.ready()
        limits = " ".join(str(pin_value(name)) for name in LIMIT_PINS)
        if request == "tools\n" and (table := stat.tool_table) != printed:
            printed = table
            print("table")
            for row in table:
                print("tool", row.id, row.orientation, row.diameter, row.frontangle, row.backangle,
                      row.xoffset, row.zoffset)
        g5x, g92 = stat.g5x_offset, stat.g92_offset
        print(f"status {stat.g5x_index} {g5x[X]} {g5x[Z]} {g92[X]} {g92[Z]}"
              f" {stat.adaptive_feed_enabled:d} {stat.feed_hold_enabled:d}"
              f" {stat.feed_override_enabled:d} {stat.interp_state != linuxcnc.INTERP_IDLE:d}"
              f" {stat.task_mode == linuxcnc.MODE_AUTO:d} {gives_other_file(stat):d}"
              f" {stat.spindle[0]['override_enabled']:d} {stat.paused:d} {stat.tool_in_spindle}"
              f" {moving_system(stat)} {limits} {program_path(stat).hex()}", flush=True)


main()
