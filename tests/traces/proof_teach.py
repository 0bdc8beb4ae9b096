"""`make proof-teach`: teaches on lathes drawn at random, and checks the stated uncertainties.

Usage: proof_teach.py [COUNT [FIRST_SEED]], for each scheme. Every other lathe's bearing drags.
"""
import math
import sys
import tempfile
from pathlib import Path

import numpy as np
from hidden_lathes import KEYS, TRIALS, TURNS, trial

RELATIVE = ("KC", "LOAD_IDLE", "ROLLING_FACTOR", "BALANCE_FACTOR")


def judge(trials, key):
    """Prints a row. Returns the worst error, and the share within twice the uncertainty."""
    truth, found, stated = np.array([(each.truth[key], each.taught[key],
                                      each.taught[f"{key}-uncertainty"]) for each in trials
                                     if key in each.taught]).T
    unit, form = (truth, "12.2%") if key in RELATIVE else (1, "12.4f")
    errors = (found - truth) / unit
    sigmas = abs(errors) / (stated / unit)
    print(f"{key:15} {errors.mean():{form}} {abs(errors).max():{form}} "
          f"{np.mean(stated / unit):{form}} {np.mean(sigmas < 1):9.0%} {np.mean(sigmas < 2):9.0%}"
          f" {len(found):6}")
    return abs(errors).max(), np.mean(sigmas < 2)


def describe(trials):
    longer = [each for each in trials if each.turns > TURNS]
    if longer:
        turns = [each.turns for each in longer]
        first = max(abs(each.first_kc / each.truth["KC"] - 1) for each in longer)
        print(f"teach asked {len(longer)} for a longer cut: median {np.median(turns):.0f} turns, "
              f"most {max(turns)}; their first KC was up to {first:.1%} off")
    unsettled = [abs(each.taught["KC"] / each.truth["KC"] - 1) for each in trials if each.unsettled]
    if unsettled:
        print(f"{len(unsettled)} were still warned of scatter; KC up to {max(unsettled):.1%} off")


def prove(scheme, seeds):
    with tempfile.TemporaryDirectory() as folder:
        trials = [trial(Path(folder), scheme, seed, dragging=seed % 2 == 0) for seed in seeds]
    print(f"{len(seeds):4} x {scheme:9}  mean error  worst error  uncertainty  within 1  within 2"
          "  found")
    rows = {key: judge(trials, key) for key in (*KEYS, "FLANK_LOAD", "bearing-drag")}
    power = max(abs(each.next_cut - 1) for each in trials)
    print(f"{'next cut':28} {power:12.2%}")
    describe(trials)
    return (rows["KC"][0] < 0.03 and rows["ROLLING_FACTOR"][0] < 0.01 and power < 0.05
            and min(within for _, within in rows.values()) > 0.95 - 1 / math.sqrt(len(seeds)))


def main(count=100, first=1):
    return all([prove(scheme, range(first, first + count)) for scheme in TRIALS])


if __name__ == "__main__":
    sys.exit(not main(*map(int, sys.argv[1:])))
