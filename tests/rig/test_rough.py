"""Seeded jobs on bars that are off size. docs/rough-stock.md has the long runs."""
from rig import response_misses, rig, rough_jobs

JOBS = 30


def test_an_ordinary_bar_and_a_poor_meter_raise_no_fault():
    rows = rough_jobs("rough", JOBS)
    assert [row["job"] for row in rows if row["fault"] or not row["finished"]] == []
    peaks, times = (sorted(row[name] for row in rows) for name in ("peak", "time"))
    assert peaks[JOBS * 4 // 5 - 1] <= 1.15 and peaks[-1] <= 1.4
    assert times[JOBS // 2] <= 1.2


def test_a_seized_cup_is_stopped_in_time_on_any_ordinary_bar():
    rows = rig("seized", 1, JOBS)
    assert {(row["from-start"], row["load-lag"] > 0) for row in rows} == {
        (0, False), (0, True), (1, False), (1, True)}
    assert [miss for row in rows for miss in response_misses(row)] == []
