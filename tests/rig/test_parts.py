"""Whole parts on the rig. `make proof` runs 200 of them."""
from project import BUILD, run
from rig import rig, unsound_program


def test_the_plant_and_the_theory_make_the_same_parts():
    rows = rig("ideal", 10, 19)
    assert [miss for row in rows for miss in unsound_program(row)] == []
    assert [row["job"] for row in rows
            if not (row["finished"] and row["theory-gap"] < 0.02 and 1 <= row["time"] < 1.08)] == []


def test_a_part_can_be_shown():
    shown = run([BUILD / "rig" / "rig", "show", "part-7"]).stdout
    assert "[CUPCUT_TOOL_" in shown and " change to " in shown
