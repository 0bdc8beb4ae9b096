"""Traces that stand for those that users have kept. Their files must never be made again."""
import struct

import numpy as np
import pytest
from project import DATA, cupcut, results
from traces import chunks, decoded, exported, joined, table

# Release 0.1.0's rig: a bar of 83 has been turned to 82, and the trace begins in the pass to 80.
SECOND_PASS = DATA / "version1_second_pass.trace"
# A bar of 56: a quarter of a second of T5, an insert outside TOOLS, turning it to 53, and after a
# gap as much of T3, a cup, taking it to 51.
TWO_TOOLS = DATA / "version2.trace"
# The rig's job "dive": a cup feeds over a bar of 56, and turns into it at Z-9.
BEFORE_A_DIVE = DATA / "version2_path.trace"


@pytest.mark.parametrize("trace, version", [(SECOND_PASS, 1), (TWO_TOOLS, 2), (BEFORE_A_DIVE, 2)])
def test_it_opens_whole(trace, version):
    rows, expected = exported(trace), decoded(trace)
    assert trace.read_bytes()[8] == version and list(rows) == ["time", "lost", *expected]
    for name, values in expected.items():
        assert np.array_equal(rows[name], values), name


def test_version_1_replays_from_the_stock_that_its_first_pass_left(tmp_path):
    recorded = decoded(SECOND_PASS)
    replayed = table(cupcut("replay", "--csv", SECOND_PASS).stdout)
    assert not replayed["fault"].any()
    assert replayed["power"].sum() == pytest.approx(recorded["power"].sum(), rel=0.05)
    # From a cold start the speeds take a few turns to settle, and the meter's ratio longer.
    settled = slice(300, 1800)
    assert replayed["depth"][settled] == pytest.approx(1, abs=0.01)  # 1.5 in the stated blank
    for load in ("power", "force"):
        assert replayed[load][settled] / replayed["load-ratio"][settled] == pytest.approx(
            recorded[load][settled] / recorded["load-ratio"][settled], rel=0.02)
    said = results(cupcut("report", SECOND_PASS, "-o", tmp_path / "page.html").stdout)
    assert said["passes"] == 1 and said["peak-power"] == pytest.approx(2232, abs=1)
    assert "The part in section" in (tmp_path / "page.html").read_text()


def test_version_2_replays_from_the_stock_that_another_tool_left(tmp_path):
    recorded = decoded(TWO_TOOLS)
    assert set(recorded["tool-number"]) == {5, 3} and recorded["tool-front-angle"][0] == 85
    replayed = table(cupcut("replay", "--csv", TWO_TOOLS).stdout)
    assert not replayed["fault"].any()
    assert replayed["depth"][-1] == pytest.approx(1, abs=0.01)  # 2.5 in the stated blank
    assert replayed["power"][-1] == pytest.approx(recorded["power"][-1], rel=0.03)
    said = results(cupcut("report", TWO_TOOLS, "-o", tmp_path / "page.html").stdout)
    assert said["passes"] == 1 and "cut away" in (tmp_path / "page.html").read_text()


def test_a_kept_path_slows_the_replay_before_its_corner(tmp_path):
    def least_override_in_air(trace):
        replayed = table(cupcut("replay", "--csv", trace).stdout)
        # A replay by another build starts cold, and so at a low feed.
        return replayed["feed-override"][np.abs(replayed["z-pos"] + 8.5) < 0.5].min()

    pieces = chunks(BEFORE_A_DIVE.read_bytes())
    [path] = [content for tag, content in pieces if tag == b"PATH"]
    assert path[0] == 1 and struct.unpack_from("<I", path, 49) == (3,)
    assert struct.unpack_from("<2d", path, 53 + 88 + 16) == (9, 28.05)  # where the second begins
    (tmp_path / "blind").write_bytes(joined(piece for piece in pieces if piece[0] != b"PATH"))
    assert least_override_in_air(BEFORE_A_DIVE) < 0.5 < least_override_in_air(tmp_path / "blind")
