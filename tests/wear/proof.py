"""Prints the figures of docs/wear.md. Give a number of seeds, and families, to run fewer."""
import sys
import tempfile
from collections import Counter
from pathlib import Path

import numpy as np
from test_wear_counts import kill_at_random
from wear_batches import batches, first_part, held, most, parts_late, parts_of_warning


def spread(name, values):
    print(f"  {name}: least, 10%, median, 90%, most:",
          *(f"{value:.3f}" for value in np.percentile(values, [0, 10, 50, 90, 100])))


def count(name, runs, condition):
    misses = [int(parts[0]["seed"]) for parts in runs if not condition(parts)]
    print(f"  {name}: {len(runs) - len(misses)} of {len(runs)}; not", *misses[:12] or ["any other"])


def show_trials(runs):
    spread("share of the cut on trial",
           [sum(part["trial"] for part in parts) / sum(part["seconds"] for part in parts)
            for parts in runs])


def show_force(runs):
    spread("peak / MAX_FORCE on the first part", [parts[0]["peak"] for parts in runs])
    longer = [parts for parts in runs if parts[1:]]  # a fault ends a batch
    spread("peak on the others", [most(parts[1:], "peak") for parts in longer])
    count("those within 110%", longer, lambda parts: most(parts[1:], "peak") <= 1.1)
    spread("held / MAX_FORCE", [held(parts) for parts in runs])
    count("held at 90% or more", runs, lambda parts: held(parts) >= 0.9)
    spread("held on the first part", [parts[0]["held"] for parts in runs])
    spread("held on the last part", [parts[-1]["held"] for parts in runs])
    spread("peak on the last part", [parts[-1]["peak"] for parts in runs])
    show_trials(runs)


def show_hard(runs):
    count("never worn", runs, lambda parts: not most(parts, "worn"))
    spread("wear at the end", [parts[-1]["wear"] for parts in runs])
    spread("wear at its highest", [most(parts, "most-wear") for parts in runs])
    show_trials(runs)


def show_life(runs):
    spread("part at which it is truly worn",
           [first_part(parts, lambda part: part["true-wear"] >= part["max-wear"])
            for parts in runs])
    for interval in sorted({parts[0]["interval"] for parts in runs}):
        lates = [int(parts_late(parts)) for parts in runs if parts[0]["interval"] == interval]
        print(f"  parts late, {interval} s between readings:", sorted(Counter(lates).items()))
    count("within one part", runs, lambda parts: abs(parts_late(parts)) <= 1)
    show_trials(runs)


def show_mishap(runs):
    for sensors in ((1, 1), (1, 0), (0, 1)):
        lasts = [parts[-1] for parts in runs
                 if (parts[-1]["metered"], parts[-1]["counts"] > 0) == sensors]
        print("  meter, encoder", sensors, dict(Counter(int(last["fault"]) for last in lasts)),
              [int(last["seed"]) for last in lasts if last["fault"] in (0, 1, 2)][:8])
        if any(last["fault"] for last in lasts):
            spread("s to the fault", [last["delay"] for last in lasts if last["fault"]])


def show_bearing(runs):
    count("no warning while sound", runs, lambda parts: not most(parts[:10], "bearing-worn"))
    count("warned before the stall", runs, lambda parts: parts_of_warning(parts) > 0)
    spread("parts of warning", [parts_of_warning(parts) for parts in runs])


SHOWS = {"force": show_force, "chipped": show_force, "contour": show_force, "sharp": show_force,
         "hard": show_hard, "life": show_life, "broken": show_mishap, "missing": show_mishap,
         "dead": show_mishap, "bearing": show_bearing}

if __name__ == "__main__":
    seeds = int(sys.argv[1]) if sys.argv[1:] else 100
    for family in sys.argv[2:] or [*SHOWS, "kill"]:
        if family == "kill":
            with tempfile.TemporaryDirectory() as folder:
                spread("s lost to a kill", [kill_at_random(Path(folder), n) for n in range(seeds)])
            continue
        seeded = batches(family, 1, seeds)
        print(family, "faults:", dict(Counter(int(parts[-1]["fault"]) for parts in seeded)))
        SHOWS[family](seeded)
