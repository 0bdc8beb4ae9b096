"""Seeded jobs on bars that are off size. Run as a script, it prints the figures of
docs/rough-stock.md."""
import sys

import numpy as np
from rig import response_misses, rig, rough_jobs

JOBS = 30


def test_an_ordinary_bar_and_a_poor_meter_raise_no_fault():
    rows = rough_jobs("rough", JOBS)
    assert [row["job"] for row in rows if row["fault"] or not row["finished"]] == []
    peaks, times = (sorted(row[name] for row in rows) for name in ("peak", "time"))
    assert peaks[JOBS * 9 // 10 - 1] <= 1.15 and peaks[-1] <= 1.4
    assert times[JOBS // 2] <= 1.15


def test_a_seized_cup_is_stopped_in_time_on_any_ordinary_bar():
    rows = rig("seized", 1, JOBS)
    assert {(row["from-start"], row["load-lag"] > 0) for row in rows} == {
        (0, False), (0, True), (1, False), (1, True)}
    assert [miss for row in rows for miss in response_misses(row)] == []


def print_figures(family, count):
    rows = rough_jobs(family, count)
    ended = [row for row in rows if not row["fault"]]
    print(family, "false stops:", [row["job"] for row in rows if row["fault"]])
    for name, jobs in (("peak", rows), ("time", ended)):
        values = np.array([row[name] for row in jobs])
        print(f"  {name}: {(values <= 1.15).sum()} at most 1.15; median, ninth decile and worst",
              *np.percentile(values, [50, 90, 100]).round(2))


if __name__ == "__main__":
    for each in ("rough", "encoded"):
        print_figures(each, int(sys.argv[1]))
