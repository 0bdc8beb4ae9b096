"""With twice the allowed feed programmed, the plant's true power settles at the limit."""
import csv

import numpy
import pytest

import shaft_job
from lathe import Lathe
from project import DATA

RAPID_SPEED = 100  # mm/s


def turning():
    unit_power = shaft_job.power_at_unit_feed(0, depth=lambda z: 1.5)
    return dict(limit=2200, rpm=500, feed=2 * shaft_job.allowed_feed(unit_power),
                x=81, start=8, steady=-2, end=-6)


def sphere():
    """configs/sphere is the second row of the reference, whose flank term needs no feed."""
    row = list(csv.DictReader((DATA / "sphere.csv").open()))[1]
    power, flank, feed, mc = (float(row[key]) for key in ("power", "power-flank", "--feed", "MC"))
    allowed = feed * ((1500 - flank) / (power - flank)) ** (1 / (1 - mc))
    return dict(limit=1500, rpm=600, feed=2 * allowed, x=0, start=0.5, steady=-0.8, end=-2)


def cut(lathe, job, mode):
    feed = job["feed"] * (job["rpm"] if mode == "G94" else 1)
    lathe.pulse("sim_cupcut.0.stock-new")
    return lathe.run(f"""G18 G21 G7 G90
        T1 M6 G43
        M52 P1
        o<cupcut_blank> call [84] [0] [60]
        S{job["rpm"]} M3
        G0 X{job["x"]} Z{job["start"]}
        {mode} G1 Z{job["end"]} F{feed:.5f}
        G0 Z60
        M2
        """)


def check_cut(trace, job):
    steady = (trace.motion_type == 2) & (trace.z < job["steady"]) & (trace.z > job["end"] + 0.1)
    assert steady.sum() > 1500
    assert abs(trace.true_power[steady] / job["limit"] - 1).max() <= 0.03
    assert trace.override[steady].mean() == pytest.approx(0.5, abs=0.05)
    assert trace.work[-1] == pytest.approx(trace.true_work[-1], rel=0.03)


def check_rapids(trace):
    assert (trace.adaptive_feed[trace.motion_type == 1] == 1).all()
    retreat = numpy.diff(trace.z[trace.z.argmin():]) * 1000
    assert retreat.max() == pytest.approx(RAPID_SPEED, rel=0.001)


@pytest.mark.parametrize("scheme", [turning, sphere])
def test_power_settles_at_the_limit_in_g94_and_g95(tmp_path, scheme):
    job = scheme()
    with Lathe(tmp_path, scheme.__name__) as lathe:
        for mode in ("G94", "G95"):
            print(mode)
            trace = cut(lathe, job, mode)
            assert lathe.messages == []
            check_cut(trace, job)
            check_rapids(trace)


@pytest.mark.parametrize("axis, move", [
    pytest.param({"MAX_ACCELERATION": 60}, "G2 X82 Z-1 R120", id="arc"),
    pytest.param({"MAX_ACCELERATION": 120, "OFFSET_AV_RATIO": 0.5}, "G1 Z-1", id="offsets"),
])
def test_it_brakes_in_time_where_motion_keeps_acceleration_back(tmp_path, axis, move):
    with Lathe(tmp_path, ini={"AXIS_X": axis, "AXIS_Z": axis}) as lathe:
        trace = lathe.run(f"""G18 G21 G7 G90 G64
            T1 M6 G43
            M52 P1
            o<cupcut_blank> call [84] [0] [60]
            S1200 M3
            G0 X82 Z25
            G95 F0.8 {move}
            G4 P0.1
            G0 X100
            M2
            """)
        assert lathe.messages == []
        assert 0.9 < trace.true_power.max() / 2200 < 1.05
