"""The model against the plant, faster than real time. `make proof` runs the long forms."""
import pytest
from project import BUILD, run
from rig import (MISHAPS, NAMED_TARGETS, TIMED_JOBS, endurance_misses, feed_misses, kind_of,
                 response_misses, rig, sound_job_misses, time_misses, unfinished)

BATCH = 50
FAULTS_OF_EACH_KIND = 20


def test_the_bound_matches_figures_worked_out_apart_from_the_rig():
    [row] = rig("job", "standard")
    assert row["bound"] == pytest.approx(39.6, abs=0.1)
    assert row["constant"] == pytest.approx(91, abs=0.5)


@pytest.mark.parametrize("name", NAMED_TARGETS)
def test_named_job(name):
    [row] = rig("job", name)
    assert NAMED_TARGETS[name](row) == []
    if name in TIMED_JOBS:
        assert time_misses(row) == []


@pytest.mark.parametrize("first", range(1, 201, BATCH))
def test_random_jobs_raise_no_fault_and_do_not_oscillate(first):
    rows = rig("random", first, first + BATCH - 1)
    assert len(rows) == BATCH
    assert min(row["least-override"] for row in rows) > 0.1, "a job is not feasible"
    assert [miss for row in rows for miss in sound_job_misses(row)] == []


def test_a_meter_that_has_not_been_taught_raises_no_fault():
    rows = rig("untaught", 1, 2 * BATCH)
    assert sum(row["load-lag"] > 0 for row in rows) > BATCH
    assert [miss for row in rows for miss in unfinished(row)] == []


def test_faults_end_in_the_documented_response():
    rows = rig("fault", 1, FAULTS_OF_EACH_KIND * (len(MISHAPS) - 1))
    assert set(map(kind_of, rows)) == set(MISHAPS[1:])
    assert [miss for row in rows for miss in response_misses(row)] == []
    assert [miss for row in rows for miss in feed_misses(row)] == []


def test_jobs_follow_each_other_on_one_state():
    rows = rig("endure", 0.25)
    assert [row["job"] for row in rows].count("standard") == 2 and len(rows) > 10
    assert endurance_misses(rows) == []


def test_a_job_can_be_dumped_period_by_period(tmp_path):
    [row] = rig("job", "plunge", tmp_path / "dump.csv")
    header, *periods = (tmp_path / "dump.csv").read_text().splitlines()
    assert len(periods) == round(row["lathe-seconds"] * 1000)
    assert header.count(",") == periods[-1].count(",") and "feed-override" in header
    assert run([BUILD / "rig" / "rig", "job", "no-such-job"], check=False).returncode != 0
