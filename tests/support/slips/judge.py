"""The rules. They go only by what is true of a move, and know nothing of seeds or of the model."""
from dataclasses import dataclass

MOST_LOAD = 1.1
DONE, HELD, TOO_LONG, ABORTED = range(4)  # how a move ends; the last is by `cupcut watch`


@dataclass
class Truth:
    rapid: bool
    governed: bool  # the tool that is really in the holder is in TOOLS
    light: bool  # the programmed feed is under the limit
    meter: bool
    aborted: bool  # the operator means to abort this move
    # Each of these says that something has been forgotten, or is wrong.
    no_blank: bool  # since LinuxCNC started
    no_tool: bool  # likewise
    no_record: bool  # no watcher has seen that this tool is in the holder, or its present row
    no_g43: bool  # motion does not have this tool's offsets
    no_m52: bool
    no_spindle: bool
    masked: bool  # by both M53 P0 and M49
    watcher_silent: bool  # at some time in this run
    wrong_origin: bool  # in this run, a move has had an X0 or Z0 that is not the axis or the face
    rammed: bool  # in this run, a rapid has been sent into the bar, as by the wrong tool
    old_blank: bool  # the part has been changed since a blank was stated
    other_offsets: bool  # the interpreter moves this tool by another's offsets, or by none
    wrong_size: bool  # the blank was stated in G8 for G7
    already_cut: bool  # the blank was stated on a part that had been cut


# What no software could know or do. Each excuses a load, and none excuses a stop.
EXCUSES = {
    "the wrong work system is in force, which looks like another job":
        lambda t: t.wrong_origin,
    "a tool that LinuxCNC was not seen to load, with no blank either":
        lambda t: t.no_tool and t.no_record and t.no_blank,
    "a rapid into a bar that has not been stated, or by a tool of which there is no record":
        lambda t: t.rammed and (t.old_blank or t.no_record),
    "G-code has masked every way to stop a move, and the watcher is not there to abort it":
        lambda t: t.masked and t.no_m52 and t.watcher_silent,
}


def misplaced(t):
    """The faults that say to check the blank and the offsets are true."""
    return t.wrong_origin or t.wrong_size


TRUE_CAUSES = {
    1: lambda t: t.wrong_origin and t.rammed,  # a cup that is buried so deep does stop rolling
    2: lambda t: misplaced(t) or (t.already_cut and not t.meter),
    4: lambda t: t.no_blank,
    5: lambda t: t.no_spindle,
    6: lambda t: t.no_m52 and (not t.light or misplaced(t)),
    10: misplaced,
    11: lambda t: misplaced(t) or t.other_offsets,
    12: lambda t: misplaced(t) or t.other_offsets,
    # By another tool's offsets an insert can cut so deep that its way out shaves the shoulder.
    13: lambda t: misplaced(t) or ((t.rammed or t.other_offsets) and not t.no_g43),
    14: misplaced,
    17: lambda t: t.no_g43,
    18: lambda t: t.no_tool,
    19: misplaced,
}


def excuse_for(truth):
    return next((text for text, applies in EXCUSES.items() if applies(truth)), None)


def is_overload(truth, load):
    return truth.governed and load > MOST_LOAD


def misses(truth, end, load, fault):
    """`load` is the move's true peak over the limit, and `fault` one that arose in it, or 0."""
    if is_overload(truth, load) and not excuse_for(truth):
        yield f"a load of {load:.0%}"
    if fault and not TRUE_CAUSES.get(fault, lambda t: False)(truth):
        yield f"fault {fault}, which is not the cause"
    may_last = truth.aborted or truth.watcher_silent or truth.no_spindle or misplaced(truth)
    if end == TOO_LONG and not may_last:
        yield "a move that crawls or stands, with no fault"
