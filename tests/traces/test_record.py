"""`cupcut record` beside the real module."""
import numpy as np
import pytest
from project import cupcut, results
from running_module import beside_module, status
from traces import chunks, decoded, exported


def assert_replays_exactly(path):
    said = cupcut("replay", path).stdout
    assert results(said)["differing"] == 0 and results(said)["periods"] > 0
    assert "cold" not in said


def period_numbers(rows):
    return np.round(rows["point-angle"] * 1000).astype(int)


def test_it_records_every_period_and_every_change_until_hal_exits(tmp_path):
    beside_module(tmp_path, """
        recorder whole.trace
        keep second cupcut record second.trace 2>second.log
        halcmd start
        servo_sleep 3
        for power in 2000 1900 1800 1500; do
            sed "s/2200/$power/" setup.ini >other.ini
            cupcut load other.ini
            servo_sleep 0.002
        done
        servo_sleep 0.6
        halcmd setp cupcut.0.motion-type 0
        servo_sleep 0.01
        printf 'z,diameter\\n-50,90\\n-60,70\\n' | cupcut stock -
        servo_sleep 0.01
        halsampler -n 2400 sampled
        """, afterwards="until [[ -s whole.trace.out ]]; do sleep 0.1; done; ipcs -m >segments")
    trace = tmp_path / "whole.trace"
    rows, sampled = decoded(trace), np.loadtxt(tmp_path / "sampled").T
    assert list(period_numbers(rows)) == list(range(1, len(rows["power"]) + 1))
    for name, values in zip(("point-angle", "power", "feed-override"), sampled):
        assert rows[name][:2400] == pytest.approx(values, abs=1e-6)  # halsampler's six decimals
    assert rows["power"].max() > 1000 and rows["feed-override"].min() < 0.5

    pieces = chunks(trace.read_bytes())
    setups = [content for tag, content in pieces if tag == b"SETP"]
    assert [setup.split(b"MAX_POWER = ")[1][:4] for setup in setups] == [
        b"2200", b"2000", b"1900", b"1800", b"1500"]
    assert [tag for tag, _ in pieces].count(b"BLNK") == 2 and pieces[-1][0] == b"END."
    assert_replays_exactly(trace)
    assert "0x" not in (tmp_path / "segments").read_text()
    assert status(tmp_path, "second") == 1 and not (tmp_path / "second.trace").exists()
    assert "being recorded already" in (tmp_path / "second.log").read_text()


def test_it_begins_in_mid_cut_and_ends_on_a_signal(tmp_path):
    beside_module(tmp_path, """
        halcmd start
        servo_sleep 1.5
        for signal in INT TERM HUP; do
            recorder $signal.trace
            servo_sleep 0.3
            kill -$signal $!
            keep $signal wait $!
        done
        cupcut record --seconds 0.25 - >timed.trace
        cp timed.trace kept.trace
        keep kept cupcut record kept.trace
        """)
    for name in ("INT", "TERM", "HUP", "timed"):
        trace = tmp_path / f"{name}.trace"
        assert name == "timed" or status(tmp_path, name) == 0
        assert chunks(trace.read_bytes())[-1][0] == b"END." and decoded(trace)["power"][0] > 100
        assert_replays_exactly(trace)
    assert len(decoded(trace)["power"]) == 250
    assert status(tmp_path, "kept") == 1
    assert (tmp_path / "kept.trace").read_bytes() == trace.read_bytes()


def test_a_suspended_recorder_counts_and_marks_its_loss(tmp_path):
    beside_module(tmp_path, """
        recorder held.trace
        halcmd start
        kill -STOP $!
        servo_sleep 8
        kill -CONT $!
        until grep -q LOST held.trace; do sleep 0.1; done
        servo_sleep 0.3
        kill $!
        keep held wait $!
        """)
    rows = exported(tmp_path / "held.trace")
    numbers = period_numbers(rows)
    assert list(np.diff(numbers) - 1) == list(rows["lost"][1:]) and rows["lost"].sum() > 500
    assert rows["time"] == pytest.approx((numbers - 1) / 1000)
    assert results((tmp_path / "held.trace.out").read_text())["dropped"] == rows["lost"].sum()
    assert status(tmp_path, "held") == 3
    # The module went on holding its limit through the gap.
    assert rows["power"][-1] == pytest.approx(2200, rel=0.05) and not rows["fault"].any()
    assert_replays_exactly(tmp_path / "held.trace")


def test_a_killed_recorder_and_a_full_disk_leave_readable_traces(tmp_path):
    beside_module(tmp_path, """
        halcmd start
        recorder killed.trace
        until [[ $(stat -c %s killed.trace) -gt 60000 ]]; do sleep 0.1; done
        kill -KILL $!
        keep killed wait $!
        servo_sleep 4.5
        keep device cupcut record /dev/full 2>device.log
        (ulimit -f 100; keep full cupcut record full.trace >full.out 2>full.log)
        cupcut record --seconds 0.2 next.trace
        """)
    for name in ("killed", "full"):
        assert "cut off after" in cupcut("replay", tmp_path / f"{name}.trace").stderr
        assert_replays_exactly(tmp_path / f"{name}.trace")
    assert status(tmp_path, "device") == status(tmp_path, "full") == 1
    assert "No space left on device" in (tmp_path / "device.log").read_text()
    assert "the rest is lost" in (tmp_path / "full.log").read_text()
    promised = results((tmp_path / "full.out").read_text())["periods"]
    assert 0 < promised <= len(exported(tmp_path / "full.trace")["time"])
    rows = decoded(tmp_path / "next.trace")
    assert rows["power"] == pytest.approx(2200, rel=0.05) and not rows["fault"].any()
    assert_replays_exactly(tmp_path / "next.trace")
