"""Paths that the rig cannot make, each programmed above the allowed feed."""
import math

import numpy
import pytest

from lathe import Lathe

MAX_POWER = 2200
WAVE = "".join(f"G1 X{81.5 + 1.5 * math.sin(step / 40):.4f} Z{8 - step / 10:.1f}\n"
               for step in range(1, 340))
# The program, and the highest load over the limit that docs/control.md allows it.
PATHS = {
    "arc": ("M3\nG0 X86 Z-5\nG2 X86 Z-45 R80", 1.05),
    "rear post in M4": ("M4\nG0 Z20\nG0 X-81\nG0 Z8\nG1 Z-5", 1.05),
    "wave": (f"M3\nG0 X81.5 Z8\nG64 P0.01\n{WAVE}", 1.2),
}


@pytest.mark.parametrize("name", PATHS)
def test_the_limit_holds_along(tmp_path, name):
    moves, peak = PATHS[name]
    with Lathe(tmp_path) as lathe:
        trace = lathe.run(f"""G18 G21 G7 G90 G64
            T1 M6 G43
            M52 P1
            o<cupcut_blank> call [84] [0] [60]
            G95 F0.8 S800 {moves}
            M2
            """)
        assert lathe.messages == []
    use = trace.true_power / MAX_POWER
    assert use.max() < peak
    assert numpy.median(use[(use > 0.1) & (trace.override < 0.99)]) == pytest.approx(1, abs=0.05)
    assert trace.work[-1] == pytest.approx(trace.true_work[-1], rel=0.03)
