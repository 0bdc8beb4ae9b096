"""Sequences of slips on the fast rig. `make proof-slips` runs 2000 of them."""
from collections import Counter

import pytest

from slips.proof import on_rig

SEQUENCES, BATCH = 200, 50
SLIPS = ["drop", "run from", "abort", "restart", "change the part", "touch off again", "home",
         "watcher late", "watcher stopped", "watcher killed"]


@pytest.mark.parametrize("first", range(1, SEQUENCES, BATCH))
def test_no_slip_releases_the_feed_and_every_stop_is_true(first):
    tallies = [on_rig(seed) for seed in range(first, first + BATCH)]
    assert [miss for tally in tallies for miss in tally.misses] == []
    counts = sum((tally.counts for tally in tallies), Counter())
    assert [slip for slip in SLIPS if not counts[slip]] == []
    assert counts["cuts at the limit"] > BATCH


@pytest.mark.parametrize("seed, part", [
    (827, "with a short step, which looks like a short bar"),
    (4987, "cut before any blank was stated, whose feed marks look like a thin bar"),
    (7370, "cut while the watcher was dead"),
    (10583, "cut with no blank, and with an allowance that looks like a thin bar"),
])
def test_a_blank_stated_on_a_turned_part_releases_nothing(seed, part):
    assert on_rig(seed).misses == [], part


@pytest.mark.parametrize("seed, slip", [
    (7211, "the hold is masked before a rapid into the bar"),
    (9669, "a G52 that was in force at the blank call is cleared"),
    (8150, "a program runs after stock-same, and then the part is changed"),
    (11991, "a new part is cut a little, and then shows air to the meter"),
])
def test_what_a_silent_watcher_misses_releases_nothing(seed, slip):
    assert on_rig(seed).misses == [], slip


@pytest.mark.parametrize("seed", [9577, 11936])
def test_a_light_cut_runs_on_with_neither_m52_nor_the_hold(seed):
    assert on_rig(seed).misses == []
