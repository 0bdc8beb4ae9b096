"""Usage: python3 -m slips.proof rig|linuxcnc FIRST LAST

Runs those sequences and prints what happened. Of a single one it tells the whole story, and on the
rig a fourth argument names a file for its every period.
"""
import functools
import multiprocessing
import os
import sys
import tempfile
from collections import Counter

from .on_rig import OnRig
from .shift import work_shift
from .shop import SENSORS

LINUXCNCS_AT_ONCE = 5


def on_rig(seed, dump=None):
    return work_shift(seed, functools.partial(OnRig, dump=dump))


def on_linuxcnc(seed):
    from .on_linuxcnc import OnLinuxcnc
    with tempfile.TemporaryDirectory() as folder:
        return work_shift(seed, functools.partial(OnLinuxcnc, folder=folder))


def main(where, first, last, *dump):
    work, at_once = {"rig": (on_rig, os.cpu_count()),
                     "linuxcnc": (on_linuxcnc, LINUXCNCS_AT_ONCE)}[where]
    if first == last:
        tallies = [work(int(first), *dump)]
        print(*tallies[0].story, sep="\n")
    else:
        with multiprocessing.Pool(at_once) as pool:
            tallies = pool.map(work, range(int(first), int(last) + 1), 1)
    print(f"{len(tallies):6} sequences")
    for what, count in sorted((+sum((tally.counts for tally in tallies), Counter())).items()):
        print(f"{count:6} {what}")
    for sensors in SENSORS:
        peak = max((tally.peak for tally in tallies if tally.sensors == sensors), default=0)
        print(f"{peak:6.1%} highest load with no excuse; sensors: {sensors}")
    misses = [miss for tally in tallies for miss in tally.misses]
    print(*misses, f"{len(misses):6} misses", sep="\n")
    return bool(misses)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
