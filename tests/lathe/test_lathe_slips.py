"""Sequences of slips in a whole LinuxCNC. `make proof-slips-linuxcnc` runs twenty of them."""
import pytest

from slips.judge import TRUE_CAUSES
from slips.proof import on_linuxcnc


@pytest.mark.parametrize("seed", range(1, 7))
def test_no_slip_releases_the_feed_and_every_stop_is_true(seed):
    tally = on_linuxcnc(seed)
    assert tally.misses == [], "\n".join(tally.story)
    # Every sequence comes to a cut at the limit, or to a stop that prevents it.
    assert tally.peak > 0.9 or any(tally.counts[f"fault {code}"] for code in TRUE_CAUSES)
