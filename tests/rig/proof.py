"""Runs every proof and prints the tables of docs/proof.md. Run it as `make proof`.

Arguments pick some of them: named, random, untaught, contours, named_parts, parts, faults,
other_seeds, endurance, cost.
"""
import sys
from collections import Counter

import numpy
from rig import (FAULT_NAMES, MISHAPS, NAMED_TARGETS, OSCILLATION, TIMED_JOBS, WARNINGS,
                 contour_misses, endurance_misses, feed_misses, named_part_misses, part_misses,
                 response_misses, rig, seeded, sound_job_misses, time_misses, unfinished,
                 unsound_program, wrong_path_misses)


def table(header, rows):
    for row in [header, ["---"] * len(header), *rows]:
        print("| " + " | ".join(f"{cell:.3f}" if isinstance(cell, float) else str(cell)
                                for cell in row) + " |")
    print(flush=True)


def ending(row):
    if row["fault"]:
        return "fault: " + FAULT_NAMES[row["fault"]]
    warnings = [name for name in WARNINGS if row[name]]
    return ", ".join(["finished" if row["finished"] else "stopped", *warnings])


def named():
    rows = rig("named")
    table(["job", "bound, s", "time / bound", "peak / limit", "longest above 110%, s", "end"],
          [[row["job"], f"{row['bound']:.1f}", row["time"] if row["finished"] else "",
            row["peak"], f"{row['overload']:.2f}", ending(row)] for row in rows])
    return ([miss for row in rows for miss in NAMED_TARGETS[row["job"]](row)]
            + [miss for row in rows if row["job"] in TIMED_JOBS for miss in time_misses(row)])


def worst(rows, column):
    table(["job", "time / bound", "time / tolerant bound", "peak / limit", "bound, s", "rev/min",
           "meter lag, s"],
          [[row["job"], row["time"], row["tolerant-time"], row["peak"], f"{row['bound']:.1f}",
            round(row["rpm"]), row["load-lag"] or "no meter"]
           for row in sorted(rows, key=lambda row: -row[column])[:10]])


def spread(rows):
    print(f"{len(rows)} jobs, {sum(row['fault'] > 0 for row in rows)} faults,",
          f"{sum(row[name] > 0 for row in rows for name in WARNINGS)} warnings, at most",
          f"{max(row['swings'] for row in rows):.0f} reversals in a steady stretch.\n")
    table(["", "least", "median", "90%", "99%", "most"],
          [[title, *numpy.percentile([row[column] for row in rows], [0, 50, 90, 99, 100])]
           for title, column in (("time / bound", "time"), ("peak / limit", "peak"),
                                 ("time / tolerant bound", "tolerant-time"))])
    return rows


def random():
    rows = spread(seeded("random", 200))
    worst(rows, "time")
    worst(rows, "peak")
    print("With STOCK_QUALITY = exact:")
    exact = spread(seeded("random", 200, options=["--exact"]))
    print("The most that STOCK_TOLERANCE alone costs:",
          f"{max(row['tolerant'] / row['bound'] for row in rows):.3f}\n")
    return [miss for row in rows + exact for miss in sound_job_misses(row)]


def untaught():
    return [miss for row in spread(seeded("untaught", 200)) for miss in unfinished(row)]


def contours():
    known, blind = rig("contours"), rig("--no-path", "contours")
    table(["path", "peak", "with no path", "time / bound", "with no path"],
          [[row["job"], row["peak"], other["peak"], row["time"], other["time"]]
           for row, other in zip(known, blind)])
    drawn = seeded("contour", 300)
    blind, wrong = (rig(option, "contour", 1, 300) for option in ("--no-path", "--wrong-path"))
    table(["300 seeded paths", "median peak", "highest", "median time / bound"],
          [[title, *numpy.percentile([row["peak"] for row in rows], [50, 100]),
            numpy.median([row["time"] for row in rows])]
           for title, rows in (("known", drawn), ("no path", blind), ("a wrong path", wrong))])
    return ([miss for row in known + drawn for miss in contour_misses(row)]
            + [miss for rows in zip(wrong, blind) for miss in wrong_path_misses(*rows)])


def part_table(rows):
    table(["job", "bound, s", "time / bound", "the same, governed", "peak / limit", "by tool",
           "remembered part, mm", "outside its bounds, mm", "end"],
          [[row["job"], f"{row['bound']:.1f}",
            *(row[column] if row["finished"] else "" for column in ("time", "governed-time")),
            row["peak"], round(row["peak-tool"]), row["part-gap"] if row["described"] else "",
            row["part-outside"], ending(row)] for row in rows])


def named_parts():
    rows = rig("named-parts")
    part_table(rows)
    return [miss for row in rows for miss in named_part_misses(row)]


def parts():
    rows = seeded("part", 200)
    finished = [row for row in rows if row["finished"]]
    described = [row for row in finished if row["described"]]
    print(f"{len(rows)} parts, {len(described)} of them finished with every shape known and no",
          f"thread; {sum(row['fault'] > 0 for row in rows)} faults,",
          f"{sum(row[name] > 0 for row in rows for name in WARNINGS)} warnings.\n")
    table(["", "least", "median", "90%", "99%", "most"],
          [[title, *numpy.percentile([row[column] for row in among], [0, 50, 90, 99, 100])]
           for title, column, among in (
               ("time / bound", "time", finished),
               ("the same, governed moves alone", "governed-time", finished),
               ("the same, every shape known", "governed-time", described),
               ("peak / limit", "peak", rows),
               ("remembered part from the plant's, every shape known, mm", "part-gap", described),
               ("plant's part outside the two bounds, mm", "part-outside", finished),
               ("theory's part from the plant's, mm", "theory-gap", finished))])
    part_table(sorted(finished, key=lambda row: -row["time"])[:10])
    part_table(sorted(rows, key=lambda row: -row["peak"])[:10])
    return [miss for row in rows for miss in unsound_program(row) + part_misses(row)]


def fault_summary(kind, rows):
    endings = Counter(map(ending, rows)).most_common()
    return [kind, len(rows), sum(not response_misses(row) for row in rows),
            "; ".join(f"{count} {what}" for what, count in endings),
            *(max(row[column] for row in rows)
              for column in ("delay", "model-use", "turns-over", "peak"))]


def faults():
    rows = seeded("fault", 1000)
    table(["kind", "jobs", "as documented", "end", "worst delay, s", "model's load / limit",
           "turns above 1.05", "true peak / limit"],
          [fault_summary(kind, [row for row in rows if row["mishap"] == number])
           for number, kind in enumerate(MISHAPS) if number])
    return [miss for row in rows for miss in response_misses(row) + feed_misses(row)]


def other_seeds():
    """The control was tuned on the low seeds. These show what holds beyond them."""
    jobs = spread(seeded("random", 1500, first=50001))
    mishaps = seeded("fault", 4000, first=50001)
    misses = [miss for row in mishaps for miss in response_misses(row)]
    print(f"{len(mishaps)} faults, {len(misses)} not as documented. Fed above 1.05:",
          *(miss for row in mishaps for miss in feed_misses(row)), "", sep="\n")
    return misses + [miss for row in jobs for miss in sound_job_misses(row)]


def endurance():
    rows = rig("endure", 24)
    aged = [row for row in rows if row["job"] != "fresh"]
    print(f"{len(aged)} jobs, {sum(row['lathe-seconds'] for row in aged) / 3600:.1f} hours,",
          f"{sum(row['fault'] > 0 for row in aged)} faults,",
          f"{sum(row['swings'] >= OSCILLATION for row in aged)} that oscillate.",
          "The standard job:\n")
    hours = list(zip(*([row for row in rows if row["job"] == job]
                       for job in ("standard", "fresh"))))
    table(["hour", "time / bound", "peak / limit", "work / plant's", "cost / a new state's"],
          [[hour, old["time"], old["peak"], old["work-ratio"], old["median-ns"] / new["median-ns"]]
           for hour, (old, new) in enumerate(hours)
           if hour % 6 == 0 or hour in (1, len(hours) - 1)])
    return endurance_misses(rows)


def cost():
    rows = rig("cost")
    columns = ("median-ns", "p99-ns")
    short, long = ([min(row[column] for row in rows if row["job"] == job) for column in columns]
                   for job in ("standard", "ten-times"))
    table(["", "90 mm, 10 rows, ns", "900 mm, 100 rows, ns", "ratio"],
          [[title, round(a), round(b), b / a]
           for title, a, b in zip(("median", "99th percentile"), short, long)])
    return []


def main():
    proofs = {proof.__name__: proof for proof in (named, random, untaught, contours, named_parts,
                                                  parts, faults, other_seeds, endurance, cost)}
    misses = []
    for name in sys.argv[1:] or proofs:
        print(f"## {name}\n", flush=True)
        misses += proofs[name]()
    print(*misses, f"{len(misses)} targets missed", sep="\n")
    return bool(misses)


if __name__ == "__main__":
    sys.exit(main())
