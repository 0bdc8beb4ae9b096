"""Whole parts on the rig. `make proof` runs 200 of them."""
import pytest
from project import BUILD, run
from rig import PART_TOLERANCE, named_part_misses, part_misses, rig, unfinished, unsound_program

PARTS, BATCH = 40, 10  # a part takes over half a second
HELD_AT_THE_LIMIT = ["after-insert", "after-insert-encoder", *(
    f"steady-{kind}" for kind in "facing boring driven insert round blade drill".split())]
NAMED_PARTS = [*HELD_AT_THE_LIMIT, "after-insert-no-angles", "after-insert-no-watcher", "cup-faces",
               "governed-thread"]


def test_the_plant_and_the_theory_make_the_same_parts():
    rows = rig("ideal", 10, 19)
    assert [miss for row in rows for miss in unsound_program(row)] == []
    assert [row["job"] for row in rows
            if not (row["finished"] and row["theory-gap"] < 0.02 and 1 <= row["time"] < 1.08)] == []


def test_a_part_can_be_shown():
    shown = run([BUILD / "rig" / "rig", "show", "part-7"]).stdout
    assert "[CUPCUT_TOOL_" in shown and " change to " in shown


@pytest.mark.parametrize("name", NAMED_PARTS)
def test_named_part(name):
    [row] = rig("job", name)
    assert named_part_misses(row) == []
    assert row["peak"] > 0.95 or name not in HELD_AT_THE_LIMIT


@pytest.mark.parametrize("first", range(1, PARTS, BATCH))
def test_random_parts_raise_no_fault_and_are_remembered(first):
    rows = rig("part", first, first + BATCH - 1)
    assert len(rows) == BATCH
    assert [miss for row in rows for miss in unsound_program(row) + part_misses(row)] == []


def test_a_boring_pass_leaves_no_doubt_of_the_outside():
    [row] = rig("job", "part-65")
    assert part_misses(row) == []


# One part for each cause of lost time or overload that the 200 have shown.
@pytest.mark.parametrize("name, cause", [
    ("part-173", "an insert with no Q, near the face of a drilled part"),
    ("part-114", "a facing cup at the core"),
    ("part-141", "a cup over the top of an arc"),
    ("part-38", "stock that is harder than stated, on a turned surface"),
])
def test_a_hard_part_is_near_its_limit_and_its_bound(name, cause):
    [row] = rig("job", name)
    assert row["peak"] <= 1.10 and row["time"] <= 1.08, cause


@pytest.mark.parametrize("name, cause", [
    ("part-72", "G96 speeds the spindle up as a face is begun"),
    ("part-373", "it does so slowly, after a run-up that a coarse encoder showed"),
    ("part-836", "the meter has seen the spindle brake, and never speed up"),
    ("part-636", "a cup still coasts while an insert with the same keys feeds"),
])
def test_a_turning_spindle_or_cup_does_not_pass_for_a_cut(name, cause):
    [row] = rig("job", name)
    assert unfinished(row) == [], cause


@pytest.mark.parametrize("name, cause", [
    ("part-267", "an insert of unknown shape has left a step"),
    ("part-1663", "only the bore has been met"),
])
def test_a_face_is_not_given_up_on_one_late_touch(name, cause):
    [row] = rig("job", name)
    assert row["part-outside"] <= PART_TOLERANCE, cause
