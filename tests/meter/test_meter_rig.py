"""Seeded jobs with a poor meter that has not been taught. Run as a script, it prints the figures
of docs/meter.md."""
import csv
import sys

import numpy as np
import pytest
from project import BUILD, run
from rig import unfinished

JOBS = 50
WITNESSED = 20


def meter_rig(family, count):
    table = run([BUILD / "meter" / "meter_rig", family, 1, count], timeout=3600).stdout.splitlines()
    return [{name: value if name == "job" else float(value) for name, value in row.items()}
            for row in csv.DictReader(table)]


def column(rows, name):
    return np.array([row[name] for row in rows])


@pytest.fixture(scope="module", name="rows")
def poor_meter_rows():
    return meter_rig("poor", JOBS)


@pytest.mark.xdist_group("poor meter")
def test_a_poor_meter_stops_nothing_and_holds_the_limit(rows):
    assert len(rows) == JOBS
    assert [miss for row in rows for miss in unfinished(row)] == []
    assert column(rows, "peak").max() <= 1.15
    assert np.median(column(rows, "seconds") / column(rows, "bound")) <= 1.10


@pytest.mark.xdist_group("poor meter")
@pytest.mark.xfail(reason="motor current costs more; see docs/meter.md", strict=True)
def test_a_poor_meter_costs_little_time_in_nine_jobs_of_ten(rows):
    quick = column(rows, "seconds") <= 1.15 * column(rows, "bound")
    assert quick.mean() >= 0.9


def test_what_it_learns_and_shows_is_true():
    rows = meter_rig("learnt", WITNESSED)
    assert set(column(rows, "type")) == {0, 1, 2}
    assert np.abs(column(rows, "interval") - column(rows, "true-interval")).max() < 0.03
    assert np.median(np.abs(column(rows, "lag") - column(rows, "true-lag"))) < 0.05
    assert np.percentile(np.abs(column(rows, "idle-error")), 90) < 0.04
    assert column(rows, "cut").min() > 0 and np.median(column(rows, "air")) > 0
    assert not column(rows, "false-air").any()
    assert column(rows, "false-cut").sum() < 0.002 * column(rows, "cut").sum()


def test_a_small_bar_stops_nothing_and_is_seldom_taken_for_a_change_of_drag():
    rows = meter_rig("small", WITNESSED)
    assert not column(rows, "fault").any() and not column(rows, "false-air").any()
    assert np.median(np.abs(column(rows, "idle-error"))) < 0.01


def test_a_large_bar_is_seldom_learnt_as_drag():
    errors = column(meter_rig("large", WITNESSED), "idle-error")
    assert np.median(errors) < 0.02 and np.percentile(errors, 80) < 0.1


def print_spread(name, values):
    print(name, *(f"{value:.3f}" for value in np.percentile(values, [10, 50, 90, 99, 100])))


if __name__ == "__main__":
    jobs, learnt = (meter_rig(family, int(sys.argv[1])) for family in ("poor", "learnt"))
    print("faults and warnings:", [miss for job in jobs for miss in unfinished(job)])
    print("at 10%, the median, 90%, 99% and the most:")
    print_spread("time / bound", column(jobs, "seconds") / column(jobs, "bound"))
    print_spread("peak / limit", column(jobs, "peak"))
    print_spread("error of the drag / limit", np.abs(column(learnt, "idle-error")))
    print_spread("error of the lag, s", np.abs(column(learnt, "lag") - column(learnt, "true-lag")))
