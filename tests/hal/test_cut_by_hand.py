"""What one tool leaves for the next in the running module, when it is jogged or badly described."""
from dataclasses import replace

import numpy as np
import pytest
from straight_cut import CUP, STEEL, StraightCut, bar, play_with_tools
from streaming import clock, counted, summed

BAD_BLANK = 9
SECONDS = 2.5
T = clock(SECONDS)
INSERT = {"SCHEME": "insert", "D": 0.8, "I": 85, "J": 25, "Q": 2, **STEEL}
WATCHED = ["depth", "removal-rate", "fault-code", "stock-known"]
JOG, RAPID, FEED = 0, 1, 2


def first_and_second_pass(keys, kind, turning, **pins):
    """A move of `kind` along a bar of 70, on a diameter of 69; then a feed move on 68.

    The spindle is so fast that the first leaves no feed marks to speak of.
    """
    play = StraightCut(keys, bar(70), 68, 0, pins={"enable": 0, **pins}).play(seconds=SECONDS)
    play.inputs.update({
        "z-pos": np.interp(T, [0.3, 1.1, 1.2, 1.4, 1.6, 2.5], [7, -17, -17, 7, 7, -6.5]),
        "x-pos": np.interp(T, [1.1, 1.2, 1.4, 1.5], [34.5, 36, 36, 34]),
        "motion-type": np.select([T < 1.1, T < 1.6], [kind, RAPID], FEED),
        "spindle-revs": counted(summed(np.where(turning | (T > 1.4), 200, 0)), 4096)})
    return play


@pytest.mark.parametrize("keys", [INSERT, CUP], ids=["insert", "cup"])
def test_a_jog_cuts_only_while_the_spindle_turns(tmp_path, keys):
    cases = [(JOG, True, 0.5), (JOG, False, 1), (FEED, True, 0.5), (FEED, False, 1),
             (RAPID, True, 1)]
    plays = [first_and_second_pass(keys, kind, turning) for kind, turning, _ in cases]
    depths = [found["depth"][-1] for found in play_with_tools(tmp_path, plays, WATCHED)]
    assert depths == pytest.approx([depth for _, _, depth in cases], abs=0.005)


def test_a_bad_bore_is_a_fault_and_a_sound_one_is_air(tmp_path):
    drill = StraightCut({"SCHEME": "insert", "DRILL_DIAMETER": 20, **STEEL}, bar(70), 0, -30)
    bores = [0, 12, 21, 70, 80, -1, "nan", "inf"]
    plays = [replace(drill, pins={"stock-diameter": 70, "stock-bore": bore, "stock-new": 1}).play()
             for bore in bores]
    runs = play_with_tools(tmp_path, [replace(play, blank=None) for play in plays], WATCHED)
    assert [found["fault-code"][-1] for found in runs] == [0] * 3 + [BAD_BLANK] * 5
    assert [found["stock-known"][-1] for found in runs] == [1] * 3 + [0] * 5
    assert [found["removal-rate"][-1] for found in runs[:3]] == pytest.approx(
        [np.pi / 4 * area * 0.18 for area in (400, 400 - 144, 0)], 0.005)
