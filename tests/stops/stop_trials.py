"""Runs stops_rig, and says where its rows fall short. As a program, prints the manual's figures."""
import csv
import sys
from concurrent.futures import ThreadPoolExecutor
from statistics import median

from project import BUILD, run

PEAK_SLACK = 0.03    # of the limit, over the job's own peak or the limit itself
LENGTH_SLACK = 0.06  # the spindle's speed and the diameter may change while the axes brake
BLIND_TURNS = 3      # a seizure may go unseen through one stop, and until the chip is whole again
GRAZE = 0.01         # mm of chip at which the edge has only just touched
ROUNDING = 0.0005    # mm2 of the section
FEED_MARKS = 0.05    # mm2 that an insert's nose may shave off them as it goes back


def trial(name, first, last):
    middle = (first + last) // 2
    with ThreadPoolExecutor() as pool:
        tables = pool.map(lambda seeds: run([BUILD / "stops/stops_rig", name, *seeds],
                                            timeout=3600).stdout.splitlines(),
                          [(first, middle), (middle + 1, last)])
    return [{column: float(value) for column, value in row.items()}
            for table in tables for row in csv.DictReader(table)]


def failing(row, checks):
    return [f"seed {row['seed']:.0f}: {what}" for what, passed in checks.items() if not passed]


def chip_misses(row):
    return failing(row, {
        f"fault {row['fault']:.0f}": row["fault"] == row["plain-fault"],
        "a false warning": row["warned"] <= row["plain-warned"],
        f"peak {row['peak']:.3f}": row["peak"] <= max(row["plain-peak"], 1) + PEAK_SLACK,
        "a stop did not part the chip": not row["unparted"],
        f"a chip of {row['longest'] / row['length']:.2f} lengths":
            not row["longest"] > (1 + LENGTH_SLACK) * row["length"],
        f"a seized cup cut for {row['seized-turns']} turns":
            bool(row["seized-fault"]) >= bool(row["plain-seized-fault"])
            and row["seized-turns"] <= row["plain-seized-turns"] + BLIND_TURNS})


def moved(row):
    return (row["outwards"] ** 2 + row["tailwards"] ** 2) ** 0.5


def fault_misses(row):
    if row["thread"]:
        return failing(row, {f"backed off in a thread at {row['time']} s": moved(row) == 0})
    return failing(row, {
        f"stayed in the cut at {row['time']} s": moved(row) > 0 or row["chip"] < GRAZE,
        f"went too far at {row['time']} s": moved(row) < 1.01 * row["length"],
        f"ran into stock at {row['time']} s":
            row["cut-aside"] <= ROUNDING and row["cut-back"] <= FEED_MARKS})


def summarise_chips(name, rows):
    rises = [row["peak"] - max(row["plain-peak"], 1) for row in rows]
    ratios = [row["ratio"] / row["plain-ratio"] - 1 for row in rows]
    costs = [row["seconds"] / row["plain-seconds"] - 1 for row in rows]
    seized = [row["seized-turns"] - row["plain-seized-turns"] for row in rows
              if row["plain-seized-fault"]]
    print(f"{name}: {len(rows)} jobs, {sum(row['stops'] for row in rows):.0f} stops, "
          f"{sum(row['unparted'] for row in rows):.0f} unparted, "
          f"{sum(row['fault'] != row['plain-fault'] for row in rows)} new faults, "
          f"{sum(row['warned'] > row['plain-warned'] for row in rows)} new warnings\n"
          f"  longest chip {max(r['longest'] / r['length'] for r in rows if r['longest'] > 0):.2f}"
          f", peak at most {max(rises):+.1%}, load-ratio {min(ratios):+.1%} to {max(ratios):+.1%}\n"
          f"  time {median(costs):+.1%} in the median, at most {max(costs):+.1%}\n"
          f"  {len(seized)} seizures, seen {median(seized):.1f} turns later in the median, "
          f"at most {max(seized):.1f}")


def main():
    chips, faults = trial("chips", 1, 100), trial("faults", 1, 60)
    summarise_chips("true blank", chips)
    summarise_chips("rough bar", trial("rough-chips", 1, 60))
    cuts = [row for row in faults if not row["thread"]]
    print(f"retract: {len(cuts)} faults in cuts, {len(faults) - len(cuts)} in threads; "
          f"{sum(moved(row) > 0.99 * row['length'] for row in cuts)} backed off in full, "
          f"{sum(moved(row) == 0 for row in cuts)} not at all\n"
          f"  most cut aside {max(row['cut-aside'] for row in cuts)} mm2, "
          f"on the way back {max(row['cut-back'] for row in cuts)} mm2")
    misses = sum(map(chip_misses, chips), []) + sum(map(fault_misses, faults), [])
    print(*misses, sep="\n")
    return bool(misses)


if __name__ == "__main__":
    sys.exit(main())
