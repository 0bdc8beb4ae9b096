"""grindlimit in a whole LinuxCNC, with the config and the wiring as shipped."""
import math

import numpy
import pytest
from lathe import Lathe
from project import cupcut, results

WATCH = {"z": "joint.1.pos-fb", "motion_type": "motion.motion-type", "rpm": "work-head.out",
         "depth": "grindlimit.0.depth", "limit": "grindlimit.0.max-work-speed",
         "held": "motion.feed-hold", "code": "grindlimit.0.bad-input-code"}
FEEDING = 2
PASSES = {0.05: 10.1, 0.03: 10.05, 0.015: 10.02, 0.005: 10.005}  # depth: radius
ASKED_RPM = 550


def by_the_command(depth, radius):
    return results(cupcut(
        "grind", "external", "--half-angle", 45, "--density", 20, "--protrusion", 0.02,
        "--wheel-speed", 3820 / 60 * math.pi * 0.15, "--wheel-radius", 75,
        "--work-radius", radius, "--depth", depth).stdout)


def test_the_work_speed_is_held_at_the_limit_and_an_unstated_cut_is_not_taken(tmp_path):
    with Lathe(tmp_path, "grind", watch=WATCH) as grinder:
        trace = grinder.run("reamer.ngc")
        for depth, radius in PASSES.items():
            cutting = (trace.motion_type == FEEDING) & numpy.isclose(trace.depth, depth)
            expected = by_the_command(depth, radius)
            assert cutting.sum() > 500
            assert trace.limit[cutting] == pytest.approx(expected["max-work-speed"], rel=1e-5)
            assert trace.rpm[cutting] == pytest.approx(min(expected["max-work-rpm"], ASKED_RPM),
                                                       rel=1e-5)
        assert trace.rpm.max() == ASKED_RPM and not trace.held.any()

        grinder.start("M3 $1 S3820\nM3 $0 S300\nG94 G1 Z-10 F600\nM2\n")
        grinder.wait_until(lambda: grinder.now.held)
        grinder.wait_periods(400)
        assert grinder.now.z > 1.99 and grinder.now.rpm == 0 and grinder.now.code == 9
        grinder.abort()
        grinder.mdi("G0 Z5")
        assert grinder.now.z == pytest.approx(5) and not grinder.messages
