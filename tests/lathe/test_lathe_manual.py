"""The manual's two walks, with every command and program taken from the page as it stands."""
import numpy
import pytest

from adopted_lathe import AdoptedLathe, bare_lathe
from lathe import WATCH, Lathe
from manual import blocks, page, steps, type_in
from project import TOP, results
from release import SAMPLE_CONFIGS
from sample_lathes import FILES, repairs

SHOWN = {**WATCH, "tool": "cupcut.0.tool-number", "engaged": "cupcut.0.engaged",
         "depth": "cupcut.0.depth"}
LIMIT_POWER = 2
FAULT_NEVER_ROLLED = 2
# It has no screen here, so no panel either.
NO_PANEL = {"DISPLAY": {"GLADEVCP": None}, "APPLICATIONS": {"APP": None}}


class ReadersLathe(AdoptedLathe):
    """The reader has adopted it already."""

    def __init__(self, folder, ini, changes, files):
        super().__init__(folder, ini, {**NO_PANEL, **changes}, files, {})
        self.watch = SHOWN

    __enter__, __exit__ = Lathe.__enter__, Lathe.__exit__

    def type_in(self, commands):
        done = self.shell("set -e\n" + commands)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout


@pytest.mark.skipif(not SAMPLE_CONFIGS.exists(), reason="this system has no sample configs")
def test_a_whole_part_on_a_sample_lathe(tmp_path):
    step = steps("sample-lathe")
    foreseen = results(type_in(tmp_path, [*step[1], *step[2], *step[3], *step[4]]))
    assert foreseen["faults"] == 0 and foreseen["peak-power"] == pytest.approx(2000, rel=0.03)

    start, enable, status = step[5]
    ini = tmp_path / "cupcut-trial" / start.split()[1]
    changes = repairs("sim/axis/lathe.ini")
    changes["HAL"]["HALFILE"] += ["LIB:sim_cupcut.tcl", "LIB:cupcut.tcl"]
    assert ini.read_text().count("HALFILE = LIB:") == len(changes["HAL"]["HALFILE"])
    with ReadersLathe(tmp_path, ini, changes, FILES) as lathe:
        lathe.type_in(enable)
        part = lathe.run("spacer.ngc")
        assert lathe.messages == [] and not part.fault.any()
        for tool in (2, 10):
            power = part.true_power[part.tool == tool]
            held = power[(part.limit == LIMIT_POWER)[part.tool == tool]]
            assert power.max() < 1.05 * 2000
            assert numpy.median(held) == pytest.approx(2000, rel=0.03)
        assert part.true_power[part.tool == 9].max() > 500
        assert (part.override[part.tool == 9] == 1).all()
        assert "No problem found" in lathe.type_in(status)

        lathe.type_in(*step[6])
        assert lathe.run("spacer.ngc").fault[-1] == FAULT_NEVER_ROLLED
        assert lathe.now.tool == 10 and len(lathe.messages) == 1


def test_the_first_cut(tmp_path):
    step, (program,) = steps("first-cut"), blocks(page("first-cut"), "ngc")
    folder = tmp_path / "config"
    folder.mkdir()
    (folder / "my_lathe.ini").write_text(bare_lathe())
    desk = results(type_in(folder, step[1] + step[2]))
    assert 0.2 < desk["power"] / 1500 < 0.8

    # The bar and the cup that the page speaks of.
    changes = {"HAL": {"HALFILE": ["sim_lathe.hal", "LIB:sim_cupcut.tcl", "LIB:cupcut.tcl"]},
               "SIM_CUPCUT": {"SECTION": "60 82", "KC": 1500, "MC": 0.22}}
    files = {"lathe.tbl": "T7 P7\n",
             "sim_lathe.hal": (TOP / "configs/common/sim_lathe.hal").read_text()}
    with ReadersLathe(tmp_path, folder / "my_lathe.ini", changes, files) as lathe:
        lathe.mdi("T7 M6 G43", "S500 M3")
        lathe.wait_until(lambda: lathe.get("spindle.0.at-speed"))
        status = lathe.type_in(*step[3])
        assert status.count("Problem:") == 1 and "no blank" in status
        assert lathe.get("cupcut.0.active")
        assert lathe.get("cupcut.0.spindle-rpm") == pytest.approx(500, rel=0.02)

        watched = lathe.run(program)
        assert lathe.messages == [] and (watched.override == 1).all()
        assert abs(watched.engaged.argmax() - (watched.true_power > 0).argmax()) < 1000
        steady = (watched.z < -3) & (watched.z > -9) & (watched.x < 40.01)
        assert watched.depth[steady] == pytest.approx(1, abs=0.02)
        assert watched.true_power[steady].mean() == pytest.approx(desk["power"], rel=0.03)

        # The simulated bar has been turned, so the cup is in air.
        lathe.type_in(*step[5])
        in_air = lathe.run(program.replace("F0.1", "F0.8"))
        steady = (in_air.z < 0) & (in_air.z > -9) & (in_air.x < 40.01)
        assert (in_air.override[steady] < 0.5).all() and (in_air.limit[steady] == LIMIT_POWER).all()
