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


@pytest.mark.parametrize("seed, slip", [
    # The blank is stated again on a turned part, which
    (827, "has a short step, and looks like a short bar"),
    (4987, "was cut before any blank was stated, and whose feed marks look like a thin bar"),
    (7370, "was cut while the watcher was dead"),
    (10583, "was cut with no blank, and with an allowance that looks like a thin bar"),
    # While the watcher is silent,
    (7211, "the hold is masked before a rapid into the bar"),
    (9669, "a G52 that was in force at the blank call is cleared"),
    (8150, "a program runs after stock-same, and then the part is changed"),
    (11991, "a new part is cut a little, and then shows air to the meter"),
    # With neither M52 nor the hold, a light cut must run on,
    (9577, "though the part may have been changed"),
    (11936, "in its second pass too"),
])
def test_a_rare_slip_neither_releases_the_feed_nor_stops_it_falsely(seed, slip):
    assert on_rig(seed).misses == [], slip
