"""cupcut simulate beside a running LinuxCNC, and against the run that it foretells."""
import pytest
from lathe import Lathe
from project import results
from simulated_jobs import NO_SENSORS, WATCH, real_run

TABLE = "T1 P1 X1 Z0 Q6\nT5 P5 X2 Z-3 D0.8 I85 J25 Q2\n"
# The first feed's length depends on G54, which only the running LinuxCNC knows.
PROGRAM = """G18 G21 G7 G90 G64 P0.01
o<cupcut_blank> call [84] [0] [60]
T5 M6 G43
G97 S900 M3
G0 X83
G53 G0 Z2
G95 G1 Z-3 F0.4
G0 X90
Z10
T1 M6 G43
M52 P1
G96 S150 D900 M3
G0 X81
G1 Z-3 F0.7
G2 X83 Z-6 R5
G0 X90
Z10
G10 L1 P5 Z-9
M2
"""


def test_it_foretells_the_run_and_disturbs_nothing(tmp_path):
    files = {"lathe.tbl": TABLE, "job.ngc": PROGRAM}
    with Lathe(tmp_path, ini=NO_SENSORS, files=files, watch=WATCH) as lathe:
        lathe.mdi("G10 L2 P1 Z-10")

        def machine_state():
            return lathe.shell("cat lathe.tbl lathe.var && /usr/bin/python3 -c 'import linuxcnc;"
                               "s = linuxcnc.stat(); s.poll(); print(s.tool_table[:4])'").stdout

        before = machine_state()
        done = lathe.shell("cupcut simulate job.ngc")
        assert (done.returncode, done.stderr) == (0, "")
        assert machine_state() == before and "zoffset=-3.0" in before
        real = real_run(lathe, "job.ngc")
        assert not real.fault and lathe.messages == []
    simulated = results(done.stdout)
    assert simulated["feed-time"] == pytest.approx(real.feed_time, rel=0.03)
    assert simulated["peak-power"] == pytest.approx(real.peak_power, rel=0.03)
