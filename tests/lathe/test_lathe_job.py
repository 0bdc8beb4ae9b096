"""The benchmark's job, in LinuxCNC: near the shortest possible time, and within the limit."""
import pytest

import shaft_job
from lathe import Lathe

FIRST_ENTRY = 0.2  # s lost until the meter has shown the size of the bar, which the bound is told


@pytest.mark.parametrize("ini, hard_factor, highest_peak", [
    pytest.param(shaft_job.TRUE_CONSTANTS, 1, 1.05, id="true constants"),
    pytest.param(shaft_job.LOW_CONSTANTS, shaft_job.HARD_FACTOR, 1.10, id="low and a hard band"),
])
def test_the_shaft_is_cut_at_the_limit(tmp_path, ini, hard_factor, highest_peak):
    with Lathe(tmp_path, ini=ini) as lathe:
        trace = shaft_job.cut(lathe)
        assert lathe.messages == []
    assert trace.z[-1] == pytest.approx(shaft_job.END_Z, abs=0.01)
    assert trace.true_power.max() <= highest_peak * shaft_job.MAX_POWER
    assert len(trace.z) / 1000 <= 1.03 * shaft_job.bound(hard_factor)[0] + FIRST_ENTRY
