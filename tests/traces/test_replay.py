"""`cupcut replay`, the export, and files that are old, cut off or damaged."""
import csv
import struct
import zlib

import numpy as np
import pytest
from project import DATA, cupcut, results
from traces import OPENING, chunks, decoded, exported, joined, rewrite, sealed, synthesize, table

SHORT_CUT = ["bar=30,83", "start=40,7", "feed=40,-1,0.8"]
VERSION_1 = DATA / "version1.trace"


@pytest.fixture(scope="module")
def mid_cut(tmp_path_factory):
    path = tmp_path_factory.mktemp("traces") / "mid-cut.trace"
    synthesize(path, *SHORT_CUT, "from=2000")
    return path


def edited_setup(trace, folder, old, new):
    text = cupcut("replay", "--setup", trace).stdout
    assert old in text
    (folder / "other.ini").write_text(text.replace(old, new))
    return folder / "other.ini"


def snapshot_start(content):
    """Walks the portable part of a start, as docs/traces.md describes it."""
    at = 44
    for _bound in range(3):
        [pages] = struct.unpack_from("<I", content, at + 24)
        at += 28
        for _page in range(pages):
            at += 5 + 12 * content[at + 4]
            for _column in range(32):
                at += 1 + 8 * content[at]
    return at


def flipped(content, at):
    return content[:at] + bytes([content[at] ^ 16]) + content[at + 1:]


def test_a_trace_of_version_1_opens_whole():
    """This file must never be made again: it stands for the traces that users have kept."""
    rows, expected = exported(VERSION_1), decoded(VERSION_1)
    assert len(expected) == 64 and list(rows) == ["time", "lost", *expected]
    for name, values in expected.items():
        assert np.array_equal(rows[name], values), name
    assert len(rows["time"]) == 80 and rows["lost"][40] == 5980 and rows["time"][-1] == 6.059
    assert "MAX_POWER = 2200" in cupcut("replay", "--setup", VERSION_1).stdout
    # The stock is the rig's stepped shaft, where it is 1.5 mm and then 1 mm above the tip.
    replayed = table(cupcut("replay", "--csv", VERSION_1).stdout)
    assert replayed["depth"][[39, 79]] == pytest.approx(expected["depth"][[39, 79]], abs=0.02)
    assert replayed["engaged"][[39, 79]].all()
    assert results(cupcut("report", VERSION_1, "-o", "/dev/null").stdout)["passes"] == 2


def test_the_replay_gives_the_recorded_bits(mid_cut):
    assert decoded(mid_cut)["power"][0] > 1000
    assert cupcut("replay", "--csv", mid_cut).stdout == cupcut("record", "--csv", mid_cut).stdout


def test_one_wrong_bit_is_noticed(mid_cut, tmp_path):
    pieces = chunks(mid_cut.read_bytes())
    tag, content = pieces[-2]
    pieces[-2] = (tag, flipped(content, len(content) - 1))
    (tmp_path / "t").write_bytes(joined(pieces))
    done = cupcut("replay", tmp_path / "t", check=False)
    assert done.returncode == 1 and results(done.stdout)["differing"] == 1


def test_a_lower_limit_is_flagged_and_the_motion_stays(mid_cut, tmp_path):
    other = edited_setup(mid_cut, tmp_path, "MAX_POWER = 2200", "MAX_POWER = 1100")
    said = cupcut("replay", mid_cut, other).stdout
    assert "does not answer to the new override" in said
    assert results(said)["peak-limit-use"] == pytest.approx(2, rel=0.03)
    assert results(said)["faults"] == 0 and results(said)["time-over-limit"] > 1
    replayed, recorded = table(cupcut("replay", "--csv", mid_cut, other).stdout), decoded(mid_cut)
    assert replayed["power"] == pytest.approx(recorded["power"], rel=0.02)
    # Half the power takes 0.5 ** (1 / (1 - MC)) of the feed.
    assert replayed["feed-override"][-200] == pytest.approx(
        recorded["feed-override"][-200] * 0.5 ** (4 / 3), rel=0.03)


def test_another_setup_flags_each_pass_and_keeps_the_machines_unit(tmp_path):
    trace = tmp_path / "inch.trace"
    synthesize(trace, "plant.mm-per-unit=25.4", "bar=30,82", "start=40,7", "feed=40,0,0.8",
               "rapid=44,0", "rapid=44,7", "rapid=39,7", "feed=39,0,0.8")
    other = edited_setup(trace, tmp_path, "LINEAR_UNITS = inch", "LINEAR_UNITS = mm")
    assert results(cupcut("replay", trace, other).stdout)["differing"] == 0
    other.write_text(other.read_text() + "MAX_DEPTH = 0.8 mm\n")
    said = cupcut("replay", trace, other).stdout
    assert said.count("replayed fault 12 (too deep)") == 2 and "recorded fault" not in said


@pytest.mark.parametrize("place, words", [(0, "Another build"), (100, "state is damaged")])
def test_a_foreign_or_damaged_snapshot_starts_cold_from_the_stock(tmp_path, place, words):
    trace = tmp_path / "second-pass.trace"
    synthesize(trace, "told.LOAD_SCALE=0", "bar=30,83", "start=41,6", "feed=41,-6,0.8",
               "rapid=44,-6", "rapid=44,6", "rapid=40.5,6", "feed=40.5,-2,0.8", "from=3600")
    cold = rewrite(trace, tmp_path / "cold.trace", b"STRT",
                   lambda content: flipped(content, snapshot_start(content) + place))
    done = cupcut("replay", "--csv", cold)
    assert words in done.stderr and "started cold" in done.stderr
    replayed = table(done.stdout)
    assert replayed["depth"][-200] == pytest.approx(0.5, abs=0.01)  # 1 in the stated blank
    assert replayed["power"][-200] == pytest.approx(decoded(trace)["power"][-200], rel=0.01)
    assert not replayed["fault"].any()


def test_a_snapshot_of_nonsense_is_ignored_despite_its_checksum(mid_cut, tmp_path):
    def spoilt(content):
        at = snapshot_start(content) + 8
        state = b"\x7f" * 2000 + content[at + 4 + 2000:]
        return content[:at] + struct.pack("<I", zlib.crc32(state)) + state

    done = cupcut("replay", "--csv", rewrite(mid_cut, tmp_path / "t", b"STRT", spoilt))
    assert "state is damaged" in done.stderr
    # A meter that starts cold in mid-cut has seen no air, so its ratio errs high for a while.
    cold, recorded = table(done.stdout), decoded(mid_cut)
    assert cold["power"][-200] / cold["load-ratio"][-200] == pytest.approx(
        recorded["power"][-200] / recorded["load-ratio"][-200], rel=0.02)


def test_a_file_that_is_cut_off_opens_to_its_last_whole_period(tmp_path):
    data = VERSION_1.read_bytes()
    whole = cupcut("record", "--csv", VERSION_1).stdout
    counts = []
    for size in [*range(900, len(data), 997), len(data) - 1]:
        (tmp_path / "t").write_bytes(data[:size])
        done = cupcut("record", "--csv", tmp_path / "t")
        assert whole.startswith(done.stdout) and "cut off after" in done.stderr
        counts.append(done.stdout.count("\n") - 1)
    assert counts == sorted(counts) and counts[-1] == 80 and len(set(counts) - {0, 40, 80}) > 4


def test_damage_is_never_read_as_data(tmp_path):
    data = VERSION_1.read_bytes()
    whole = cupcut("record", "--csv", VERSION_1).stdout
    for at in [*range(0, 30, 3), *range(30, len(data), 1009)]:
        (tmp_path / "t").write_bytes(flipped(data, at))
        done = cupcut("record", "--csv", tmp_path / "t", check=False)
        assert done.returncode == 1 and whole.startswith(done.stdout), at


@pytest.mark.parametrize("verb", ["replay", "report", "teach"])
@pytest.mark.parametrize("data, words", [
    (b"", "not a trace"), (b"z,diameter\n0,80\n", "not a trace"), (OPENING, "cut off"),
    (OPENING[:8] + struct.pack("<I", 3), "install a later one")])
def test_other_files_are_refused(tmp_path, verb, data, words):
    (tmp_path / "t").write_bytes(data)
    done = cupcut(verb, tmp_path / "t", check=False)
    assert done.returncode == 1 and words in done.stderr and not done.stdout


def test_what_a_later_release_adds_is_kept_as_text(tmp_path):
    name = '=cmd|"a",b'
    trace = rewrite(VERSION_1, tmp_path / "t", b"HEAD", lambda head: b"colour\tred\n" +
                    head.replace(b"\troll-error\t", f"\t{name}\t".encode()))
    ending = sealed(b"END.", b"")
    trace.write_bytes(trace.read_bytes().replace(ending, sealed(b"NEWS", b"?") + ending))
    header, *rows = csv.reader(cupcut("record", "--csv", trace).stdout.splitlines())
    assert "'" + name in header and len(rows) == 80 and len(header) == len(rows[0])
    assert results(cupcut("replay", trace).stdout)["periods"] == 80


def test_a_setup_that_is_refused_leaves_the_periods_readable(tmp_path):
    trace = rewrite(VERSION_1, tmp_path / "t", b"SETP", lambda text: text + b"#INCLUDE other\n")
    assert len(exported(trace)["time"]) == 80
    done = cupcut("replay", trace, check=False)
    assert done.returncode == 1 and "--setup" in done.stderr
