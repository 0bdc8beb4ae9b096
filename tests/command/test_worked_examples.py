"""The manual's examples print what the manual says, and its tables of a blank are read."""
import os
import re

import pytest
from manual import WORKED_EXAMPLES, page, sessions, tables
from project import BUILD, TOP, cupcut, results, run

NUMBER = r"-?\d+\.?\d*(?:e[-+]\d+)?"


@pytest.mark.parametrize("name", WORKED_EXAMPLES)
def test_examples(name, tmp_path):
    (tmp_path / "cuts.csv").write_text(tables("fit", "chip-thickness")[0])
    assert sessions(name)
    for block in sessions(name):
        script = "exec 2>&1\n" + "".join(re.findall(r"^\$ (.*\n)", block, re.M))
        shown = re.sub(r"^\$ .*\n", "", block, flags=re.M)
        printed = run(["sh", "-c", script], check=False, cwd=tmp_path,
                      env={"PATH": f"{BUILD / 'bin'}:{os.defpath}"}).stdout
        assert re.sub(NUMBER, "#", printed) == re.sub(NUMBER, "#", shown)
        assert [float(number) for number in re.findall(NUMBER, printed)] == pytest.approx(
            [float(number) for number in re.findall(NUMBER, shown)], rel=1e-4, abs=1e-7)


@pytest.mark.parametrize("name", ["blank", "files"])
def test_tables_of_a_blank(name):
    shown = tables(name, "diameter")
    assert shown
    for table in shown:
        cupcut("stock", "--dry-run", "-", input=table)


def test_the_simulated_program(tmp_path):
    """Its figures follow the control, so they need only be close."""
    session = re.search(r"^    \$ cupcut (.*)\n((?:    .*\n)+)", page("simulate"), re.M)
    words = [TOP / word if "/" in word else word for word in session[1].split()]
    printed, shown = results(cupcut(*words, cwd=tmp_path).stdout), results(session[2])
    assert "peak-power" in shown
    assert {name: printed[name] for name in shown} == pytest.approx(shown, rel=0.05)
