"""A few of the seeded batches; `make proof-wear` runs a hundred of each."""
import pytest
from wear_batches import batches, held, most, parts_late, parts_of_warning

EDGE_BROKEN = 21


def test_max_force_holds_while_the_flank_wears():
    for parts in batches("force", 1, 4):
        assert parts[-1]["flank"] >= 150 and not most(parts, "fault")
        assert most(parts, "peak") <= 1.1 and parts[0]["held"] >= 0.9


def test_max_force_comes_back_after_the_edge_has_chipped():
    for parts in batches("chipped", 1, 3):
        assert 0.85 <= parts[-1]["held"] <= 1.05


def test_max_force_allows_for_the_flank_where_no_cut_is_steady():
    [parts] = batches("contour", 1, 1)
    assert most(parts[1:], "peak") <= 1.1


def test_a_sharp_edge_in_hard_stock_is_not_held_back():
    for parts in batches("sharp", 1, 4):
        assert held(parts) >= 0.9


def test_hard_stock_is_not_wear():
    for parts in batches("hard", 1, 4):
        assert len(parts) == 10 and not most(parts, "worn")


def test_worn_comes_with_the_true_wear():
    runs = batches("life", 1, 4)
    assert all(parts[-1]["worn"] for parts in runs)
    assert sum(abs(parts_late(parts)) <= 1 for parts in runs) >= 3


@pytest.mark.parametrize("family", ["broken", "missing"])
def test_a_lost_edge_is_found(family):
    for *sound, last in batches(family, 1, 6):
        assert not any(part["fault"] for part in sound)
        assert last["fault"] == EDGE_BROKEN and 0 < last["delay"] < 4


def test_a_dead_meter_is_not_a_broken_edge():
    runs = batches("dead", 1, 12)
    assert {parts[0]["counts"] > 0 for parts in runs} == {True, False}
    assert not any(most(parts, "fault") for parts in runs)


def test_a_bearing_warns_long_before_it_seizes():
    for parts in batches("bearing", 2, 3):
        assert not most(parts[:10], "bearing-worn")
        assert parts[-1]["fault"] in (1, 2) and parts_of_warning(parts) >= 5
