"""The programs that ship with the sim configs."""
import os
import sys

import pytest

from lathe import Lathe
from project import TOP, cupcut, results, run


def test_the_demo_sees_what_it_sets_out_to_show():
    shown = run([sys.executable, "-B", TOP / "tests/lathe/demo.py"],
                env={**os.environ, "PYTHONPATH": os.pathsep.join(sys.path)}, timeout=600).stdout
    assert "the cup stopped turning in the cut" in shown


def test_the_seat_is_cut_at_its_limit(tmp_path):
    with Lathe(tmp_path, "sphere") as lathe:
        trace = lathe.run("seat.ngc")
        assert lathe.messages == []
    assert (trace.z.min(), trace.z[-1]) == pytest.approx((-3, 30))
    assert trace.true_power.max() == pytest.approx(1500, rel=0.05)


def test_the_generating_config_has_the_cutter_that_its_part_needs():
    proof = results(cupcut("profile", TOP / "configs/generating/part.csv",
                           "--pitch-radius", 18, "--pitch-line", 22).stderr)
    assert proof["cutter-diameter"] == pytest.approx(40, abs=0.001)
    assert max(proof["gouge"], proof["leftover"]) < 0.002
