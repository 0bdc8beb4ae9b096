"""LinuxCNC's own sample lathes, and awkward INIs, with nothing but `cupcut adopt` done to them.

`make proof-adopt` cuts on all of them.
"""
import shutil

import numpy
import pytest

from adopted_lathe import BLANK, KEYS, MAX_POWER, MODES, adopt, laid_out_lathe
from lathe import REST, Lathe
from machine_inis import contents
from project import cupcut
from sample_lathes import ALWAYS_RUN, FILES, SAMPLES, adopted_sample, all_samples, repairs

needs_samples = pytest.mark.skipif(not SAMPLES.exists(), reason="this system has no sample configs")

# Each move starts from rest, so that its path is the same in every run.
OVERLOAD = REST.join(["S500 M3\n", "G0 Z8\n", "G0 X81\n", "G1 Z-2 F600\n", "G0 X100\nM2\n"])
OTHER_WORK = """T2 M6 G49
    G38.3 Z18 F600
    S300 M3
    G0 X90 Z10
    G33 Z7 K1.5
    G0 Z10
    G76 P1.5 Z7 I-0.2 J0.1 K0.2
    G0 X90 Z10
    G33.1 Z9 K1
    G17 G84 Z9 R10 F300
    G80 G18
    M2
    """


def path(trace):
    """The joints' positions in each period in which they moved."""
    positions = numpy.stack([trace.x, trace.z], 1)
    return positions[1:][numpy.diff(positions, axis=0).any(1)]


def path_without_cupcut(folder, ini, changes, program):
    watch = {"x": "joint.0.pos-cmd", "z": "joint.1.pos-cmd"}
    with Lathe(folder, ini, changes, FILES, watch) as lathe:
        return path(lathe.run(program))


def check_other_work(lathe):
    trace = lathe.run(OTHER_WORK)
    lathe.jog("z", 1000, 0.5)
    assert {1, 2, 5} <= set(trace.motion_type) and lathe.get("cupcut.0.tool-number") == 2
    assert lathe.messages == []
    # These two pins are the only way from cupcut to motion.
    assert (trace.adaptive_feed == 1).all() and not trace.feed_hold.any()


@needs_samples
@pytest.mark.parametrize("name", ALWAYS_RUN)
def test_a_sample_lathe_gains_control_and_loses_nothing(tmp_path, name):
    lathe = adopted_sample(tmp_path, name)
    set_up = f"{MODES}T{lathe.keys['TOOLS']} M6 G43\n"
    before = path_without_cupcut(tmp_path / "before", SAMPLES / name, repairs(name),
                                 set_up + OVERLOAD)
    with lathe:
        watching = lathe.run(set_up + BLANK + OVERLOAD)
        assert watching.power.max() > 2 * MAX_POWER
        assert len(before) > 1000 and path(watching) == pytest.approx(before, abs=1e-9)
        lathe.check_it_holds_the_limit()
        check_other_work(lathe)


@pytest.mark.parametrize("layout", ["all in an include", "TWOPASS with two HAL"])
def test_an_awkward_ini_gains_control(tmp_path, layout):
    with laid_out_lathe(tmp_path, layout) as lathe:
        lathe.check_it_holds_the_limit()


@needs_samples
def test_every_sample_as_it_is_shipped_is_adopted_and_restored(tmp_path):
    names = all_samples()
    assert set(ALWAYS_RUN) < set(names)
    for number, name in enumerate(names):
        source, folder = SAMPLES / name, tmp_path / str(number)
        folder.mkdir()
        for each in [source, *source.parent.glob("*.inc"), *source.parent.glob("*.hal")]:
            if each.exists():
                shutil.copy(each, folder)
        before, ini = contents(folder), folder / source.name
        adopt(ini, {**KEYS, "SPINDLE_COUNTS": 100})
        assert "tool 1: turning" in cupcut("check", ini).stdout
        cupcut("adopt", ini, "--undo")
        assert contents(folder) == before, name
