"""A small sample of `make proof-stops`."""
from stop_trials import chip_misses, fault_misses, moved, trial


def test_breaking_the_chip_upsets_nothing():
    rows = trial("chips", 3, 12)
    assert sum(row["stops"] for row in rows) > 100
    assert sum(bool(row["seized-fault"]) for row in rows) >= 3
    assert sum(map(chip_misses, rows), []) == []


def test_no_way_out_runs_into_stock():
    rows = trial("faults", 4, 7)
    assert any(row["thread"] for row in rows)
    assert len({(row["kind"], row["outwards"] > 0, row["tailwards"] > 0)
                for row in rows if moved(row)}) >= 6
    assert sum(map(fault_misses, rows), []) == []
