"""Programs of several tools in LinuxCNC: each tool meets what the others have left."""
import linuxcnc
import numpy
import pytest

import base_case
from lathe import Lathe
from project import TOP
from whole_part import CLOSE, PART_WATCH, feed_seconds, least_seconds, part_gaps, peak_power

INSERT = {"SIM_CUPCUT_TOOL_5": {"KIND": "insert", "NOSE_DIAMETER": 0.8, "FRONT_ANGLE": 85,
                                "BACK_ANGLE": 25, "ORIENTATION": 2}}
INSERT_SHAPE = (5, 1, 0.8, 85, 25, 2)
ROUGHING = "T5 M6 G43\nS700 M3\nG0 X53 Z2\nG95 G1 Z-25 F0.3\nG0 X64\nZ10\nT3 M6 G43\nS700 M3"
FILES = {"lathe.tbl": base_case.TOOL_TABLE}


@pytest.mark.parametrize("sensor", [{}, base_case.ENCODER], ids=["no sensor", "encoder"])
def test_a_cup_after_an_insert_is_held_at_its_limit(tmp_path, sensor):
    with Lathe(tmp_path, ini=base_case.ini(INSERT, sensor), files=FILES, watch=PART_WATCH) as lathe:
        trace = lathe.run(base_case.program({5: ROUGHING, 6: "G0 X51 Z10"}))
        assert lathe.messages == []
        gap, _ = part_gaps(lathe, 0, -50, 56)
        least = least_seconds(lathe, trace, (0, 50, 56), [INSERT_SHAPE], {3: 0.6, 5: 0.3})
    steady = trace.true_power[(trace.tool == 3) & (trace.z < -2) & (trace.z > -7.5)]
    assert numpy.median(steady) == pytest.approx(base_case.MAX_POWER, rel=0.02)
    assert peak_power(trace, 3) <= 1.05 * base_case.MAX_POWER
    assert feed_seconds(trace, [3]) <= 1.08 * least
    assert (trace.override[trace.tool == 5] == 1).all()
    assert gap <= CLOSE


def test_a_turning_cup_faces_to_the_axis_and_past_it(tmp_path):
    facing = {6: "G0 X90\nZ11.5", 7: "G95 G1 X-1 F0.3", 8: "G0 Z20"}
    with Lathe(tmp_path, ini=base_case.ini(), files=FILES, watch=PART_WATCH) as lathe:
        trace = lathe.run(base_case.program(facing))
        assert lathe.messages == []
        gap, _ = part_gaps(lathe, 0, -50, 56)
        least = least_seconds(lathe, trace, (0, 50, 56), [], {3: 0.3})
    assert trace.x.min() == pytest.approx(-0.5, abs=0.02)
    assert 0.5 < peak_power(trace, 3) / base_case.MAX_POWER <= 1.05
    assert feed_seconds(trace, [3]) <= 1.08 * least
    assert gap <= CLOSE


def resume(lathe):
    lathe.command("auto", linuxcnc.AUTO_RESUME)


def test_the_bush_is_made_from_bar_to_finish(tmp_path):
    # It is also measured before the thread, and before the finished part drops off.
    program = (TOP / "configs/part/bush.ngc").read_text()
    for step in ("(Thread", "(Part off"):
        program = program.replace(step, "M0\n" + step)
    with Lathe(tmp_path, "part", watch=PART_WATCH) as lathe:
        since = lathe.start(program)
        gaps = []
        for tool in (5, 6):
            lathe.wait_until(lambda: lathe.now.fault or (
                lathe.now.tool == tool and lathe.status("task_paused")), 120000)
            assert lathe.messages == []
            gaps.append(part_gaps(lathe, 1, -40, 50))
            resume(lathe)
        lathe.finish()
        assert lathe.messages == []
        gaps.append(part_gaps(lathe, 1, -79, 50))
        trace = lathe.trace(since)
        shapes = [(2, 1, 0.8, 85, 25, 2), (5, 1, 0.4, 0, 0, 2), (6, 1, 0.2, 120, 60, 6)]
        least = least_seconds(lathe, trace, (1, 80, 50), shapes,
                              {1: 0.8, 2: 0.5, 3: 0.8, 4: 0.3, 5: 0.12})
    peaks = [peak_power(trace, tool) / limit for tool, limit in {1: 4000, 2: 4000, 3: 2000}.items()]
    time = feed_seconds(trace, [1, 2, 3]) / least
    print(f"bush: peak {max(peaks):.3f}, time {time:.3f}, gap and outside at each step {gaps}")
    assert 0.97 <= min(peaks) and max(peaks) <= 1.05 and time <= 1.08
    assert (trace.override[trace.tool > 3] == 1).all()
    (unthreaded, _), (_, outside_the_bounds), (at_the_end, _) = gaps
    # A thread lies between the two bounds: its crests may be there, and its roots must be.
    assert max(unthreaded, outside_the_bounds, at_the_end) <= CLOSE
