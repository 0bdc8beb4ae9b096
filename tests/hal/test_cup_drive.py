"""How the running module judges a cup that has a motor, or that the cut hardly drives."""
from dataclasses import replace

import numpy as np
import pytest
from straight_cut import CUP, StraightCut, bar, judged, play_with_tools
from streaming import clock

STALL, NEVER_ROLLED, DRIVE_SHORT = 1, 2, 16
SECONDS = 2.5
T = clock(SECONDS)
WATCHED = ["fault-code", "hold", "engaged", "slip", "slipping", "cutter-rpm", "cutter-rpm-ideal"]
FREE = {**CUP, "CUTTER_COUNTS": 256}
DRIVEN = {**FREE, "CUTTER_DRIVE": "driven"}
UNDER_WAY = StraightCut(DRIVEN, bar(70), 67, -30)
# These meet the blank after about a second.
TURNING = StraightCut(DRIVEN, bar(70), 67, 8, feed=0.6)
BORING = StraightCut({**DRIVEN, "SCHEME": "boring"}, bar(100, 60), 63, 8, feed=0.6)
FACING = StraightCut({**DRIVEN, "SCHEME": "facing"}, bar(100), 116, -1.5, (-1, 0), feed=0.6)


def commanded(cut, command, real):
    return replace(cut, pins={"cutter-rpm-cmd": command}).play(real, SECONDS)


def test_slip_is_that_of_the_real_speed(tmp_path):
    ideal = UNDER_WAY.dense()["cutter-rpm-ideal"]
    speeds = [(300, 290), (300, 360), (1500, 1450), (0, 1000)]
    runs = play_with_tools(tmp_path, [commanded(UNDER_WAY, *each) for each in speeds], WATCHED)
    for (_, real), found in zip(speeds, runs):
        assert judged(found)["cutter-rpm"] == pytest.approx(real, 0.005)
        assert 1 - judged(found)["slip"] == pytest.approx(real / ideal, 0.005)
        assert not found["fault-code"].any() and not found["slipping"].any()


def test_a_drive_that_falls_short_is_a_fault(tmp_path):
    def falls_to(rpm):
        return np.where(T < 1, 1000, rpm)

    # Even at 600 the cup is faster than the cut would roll it.
    cases = [(commanded(UNDER_WAY, 1000, falls_to(600)), DRIVE_SHORT),
             (commanded(UNDER_WAY, -1000, -falls_to(600)), DRIVE_SHORT),
             (commanded(UNDER_WAY, 1000, falls_to(200)), DRIVE_SHORT),
             (commanded(UNDER_WAY, np.where(T < 1, 1000, 2000), 1000), DRIVE_SHORT),
             (commanded(UNDER_WAY, 1000, falls_to(0)), STALL),
             (commanded(TURNING, 1000, 600), DRIVE_SHORT),
             (commanded(BORING, 1000, 600), DRIVE_SHORT),
             (commanded(FACING, 1000, 600), DRIVE_SHORT)]
    runs = play_with_tools(tmp_path, [play for play, _ in cases], WATCHED)
    assert [found["fault-code"][-1] for found in runs] == [code for _, code in cases]
    for found in runs:
        start = max(1000, found["engaged"].argmax())
        assert start <= found["hold"].argmax() < start + 700


def test_a_drive_may_spin_up_in_air(tmp_path):
    ramp = np.interp(T, [0.2, 0.9], [0, 1500])
    plays = [commanded(cut, 1500, ramp) for cut in (TURNING, BORING, FACING)]
    plays.append(commanded(replace(TURNING, keys={**DRIVEN, "CUTTER_COUNTS": 2}), 1500, ramp))
    for found in play_with_tools(tmp_path, plays, WATCHED):
        assert not found["engaged"][:900].any() and found["engaged"][-1]
        assert not found["fault-code"].any() and not found["slipping"].any()


def following(cut):
    """The motor takes cutter-rpm-ideal as its command, and follows with a lag of 0.1 s."""
    play = cut.play(seconds=SECONDS)
    del play.inputs["cutter-revs"]
    play.wiring = ("addf lowpass.{n} t", "addf integ.{n} t",
                   "setp lowpass.{n}.gain 0.01", f"setp integ.{{n}}.gain {1 / 60}",
                   "net out{n}-cutter-rpm-ideal cupcut.{n}.cutter-rpm-cmd lowpass.{n}.in",
                   "net motor{n} lowpass.{n}.out integ.{n}.in",
                   "net turns{n} integ.{n}.out cupcut.{n}.cutter-revs")
    return play


def test_the_ideal_speed_can_command_the_drive_from_before_the_cut(tmp_path):
    cuts = [TURNING, BORING, FACING, replace(TURNING, keys={**DRIVEN, "INCLINATION": -35}),
            replace(TURNING, z=-30, diameter=70.3, heading=(-1, 0), feed=0.05)]
    plays = [following(cut) for cut in cuts]
    plays[0].wiring = (f"loadrt lowpass count={len(cuts)}", f"loadrt integ count={len(cuts)}",
                       *plays[0].wiring)
    for cut, found in zip(cuts, play_with_tools(tmp_path, plays, WATCHED + ["tip-diameter"])):
        entry = found["engaged"].argmax()
        before, in_full_cut = (found["cutter-rpm-ideal"] / found["tip-diameter"])[[entry - 50, -1]]
        assert entry > 900 and found["cutter-rpm-ideal"][200:].min() > 0
        assert before == pytest.approx(in_full_cut, 0.1), cut
        assert abs(found["slip"][-1]) < 0.02, cut
        assert not found["fault-code"].any() and not found["slipping"].any(), cut


def test_a_stall_is_judged_only_where_the_cut_drives_the_cup(tmp_path):
    shaft = replace(UNDER_WAY, keys=FREE)
    face = StraightCut({**FREE, "SCHEME": "facing"}, bar(200), 120, -1.5, (-1, 0))
    bore = StraightCut({**FREE, "SCHEME": "boring"}, bar(100, 60), 63, -30)
    # With their sides, these cut a face and an outside diameter.
    undriven = [*(StraightCut(FREE, bar(200), 120, z, (-1, 0), feed=0.1) for z in (13.6, 13.85)),
                replace(face, blank=bar(70), diameter=95, z=-40, heading=(0, -1), feed=0.1)]
    for cut in undriven:
        rolling_at_tip = cut.rpm * cut.diameter * np.sin(np.radians(22)) / 30
        assert abs(cut.dense()["cutter-rpm-ideal"]) < 0.3 * rolling_at_tip
    seized = [cut.play(np.where(T < 1, cut.dense()["cutter-rpm-ideal"], 0), SECONDS)
              for cut in (shaft, face, bore)]
    standing = [cut.play(0, SECONDS) for cut in (face, bore, *undriven)]
    runs = play_with_tools(tmp_path, seized + standing, WATCHED)
    assert all(found["engaged"][300:1000].all() for found in runs)
    assert [found["fault-code"][-1] for found in runs] == [STALL] * 3 + [NEVER_ROLLED] * 2 + [0] * 3
    assert not any(found["slipping"].any() for found in runs[-3:])
