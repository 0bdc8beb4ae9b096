"""Paths that turn into the stock: with the program's path, without it, and with a wrong one."""
from rig import CONTOUR_PEAK, contour_misses, rig, wrong_path_misses

SEEDS = 36


def test_the_path_holds_the_limit_where_a_straight_look_ahead_does_not():
    known, blind = rig("contours"), rig("--no-path", "contours")
    assert [miss for row in known for miss in contour_misses(row)] == []
    assert sum(row["peak"] > CONTOUR_PEAK + 0.1 for row in blind) >= 3
    assert all(row["on-path"] == 0 for row in blind)


def test_seeded_contours():
    rows = rig("contour", 1, SEEDS)
    assert len(rows) == SEEDS
    assert [miss for row in rows for miss in contour_misses(row)] == []


def test_a_wrong_path_does_not_release_the_feed():
    wrong, blind = (rig(option, "contour", 1, SEEDS) for option in ("--wrong-path", "--no-path"))
    shares = [row["on-path"] / row["seconds"] for row in wrong]
    assert sum(0.1 < share < 0.9 for share in shares) > SEEDS / 3, "too few are partly believed"
    assert [miss for rows in zip(wrong, blind) for miss in wrong_path_misses(*rows)] == []
