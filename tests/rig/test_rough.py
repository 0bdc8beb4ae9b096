"""Seeded jobs on bars that are off size. Run as a script, it prints the figures of
docs/rough-stock.md."""
import sys

import numpy as np
import pytest
from rig import response_misses, rig, rough_jobs, seeded, sound_job_misses

JOBS = 40
WORN_FLANK = 150  # N/mm
CUP_STILL = 14  # the notice


@pytest.fixture(scope="module", name="rows")
def rows_of_rough_stock():
    return rough_jobs("rough", JOBS, options=["--rough"])


@pytest.mark.xdist_group("rough stock")
def test_a_poor_meter_holds_the_limit_on_stock_that_is_said_to_be_rough(rows):
    assert [row["job"] for row in rows if row["fault"] or not row["finished"]] == []
    assert [row["job"] for row in rows if row["peak"] > 1.15] == []
    assert np.median([row["time"] for row in rows]) <= 1.15


@pytest.mark.xdist_group("rough stock")
def test_a_bar_that_is_off_size_is_not_taken_for_a_worn_edge(rows):
    assert [row["job"] for row in rows if row["false-flank"] > WORN_FLANK / 2] == []


def test_an_ordinary_bar_raises_no_fault_whatever_the_setup_says_of_it():
    for options in ([], ["--exact"]):
        rows = seeded("rough", JOBS // 2, options=options)
        assert [row["job"] for row in rows if row["fault"] or not row["finished"]] == []


def test_a_meter_that_still_shows_the_run_up_is_not_taken_to_show_the_bar():
    """In each of these the feed begins before a slow meter has shown the spindle's drag."""
    rows = rig("--rough", "job", "rough-563") + rig("--rough", "job", "rough-760")
    rows += rig("job", "rough-266")
    assert [(row["fault"], row["peak"] <= 1.15) for row in rows] == [(0, True)] * 3


def test_the_entry_is_slowed_in_time_for_a_tool_that_is_still_gathering_speed():
    rows = rig("--rough", "job", "rough-182") + rig("--rough", "job", "rough-849")
    assert [row["job"] for row in rows if row["peak"] > 1.15] == []


def test_a_bar_that_only_just_passed_for_the_stated_one_is_looked_at_again():
    """It is thin and long, and the third pass meets its face a millimetre early."""
    [row] = rig("job", "rough-306")
    assert row["peak"] <= 1.15


def test_a_slight_flank_load_neither_rocks_the_feed_nor_holds_it_down_after_a_pause():
    [hovering], [paused] = rig("job", "random-1903"), rig("--exact", "job", "random-164")
    assert sound_job_misses(hovering) == []
    assert paused["time"] <= 1.15


def test_a_second_pass_on_a_short_bar_is_no_broken_edge():
    """The first pass was deep, and so began before the face, where the second is still in air."""
    [row] = rig("job", "rough-290")
    assert row["finished"] and row["peak"] <= 1.15


def test_a_pass_that_misses_rough_stock_is_only_announced_by_the_encoder():
    [missed], [cut] = (rig("--rough", "job", f"encoded-{seed}") for seed in (144, 2))
    assert missed["peak"] == 0 < cut["peak"]
    assert (missed["finished"], missed["notice"]) == (1, CUP_STILL)
    assert (cut["finished"], cut["notice"]) == (1, 0)


def test_a_short_cut_is_not_spent_on_a_test_for_wear():
    """Its taper never gives the steady load that the test waits for."""
    [row] = rig("job", "random-92")
    assert row["time"] <= 1.25


def test_a_bar_that_passed_for_thin_is_taken_back_when_it_reads_heavy():
    """Otherwise the load ratio climbs to its bound on the next step, and the feed all but stops."""
    [row] = rig("job", "random-50067")
    assert row["time"] <= 1.5


def test_an_exact_blank_is_entered_with_no_hold():
    """MAX_CHIP rules in this job, so a bar that may be long costs most."""
    [unknown], [exact] = rig("job", "random-101"), rig("--exact", "job", "random-101")
    assert exact["time"] <= 1.03 < 1.15 < unknown["time"]
    assert exact["peak"] <= 1.02


@pytest.mark.parametrize("options", [[], ["--rough"]])
def test_a_seized_cup_is_stopped_in_time_on_any_ordinary_bar(options):
    rows = rig(*options, "seized", 1, JOBS)
    assert {(row["from-start"], row["load-lag"] > 0) for row in rows} == {
        (0, False), (0, True), (1, False), (1, True)}
    assert [miss for row in rows for miss in response_misses(row)] == []


def print_figures(family, options, count, first):
    rows = rough_jobs(family, count, first, options)
    ended = [row for row in rows if not row["fault"]]
    print(family, *options, "false stops:", [row["job"] for row in rows if row["fault"]])
    for name, jobs in (("peak", rows), ("time", ended)):
        values = np.array([row[name] for row in jobs])
        print(f"  {name}: {(values <= 1.15).sum()} at most 1.15; median, ninth decile and worst",
              *np.percentile(values, [50, 90, 100]).round(2))
    print("  most false flank load:", max(row["false-flank"] for row in rows), flush=True)


if __name__ == "__main__":
    for each, given in (("rough", ["--rough"]), ("rough", []), ("encoded", ["--rough"])):
        print_figures(each, given, int(sys.argv[1]), int(sys.argv[2]) if sys.argv[2:] else 1)
