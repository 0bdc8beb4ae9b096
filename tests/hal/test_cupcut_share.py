"""cupcut_share under halrun, one case a period."""
import numpy
import pytest

from project import sandbox

INPUTS = ["feed-override", "hold", "fault", "feed-in", "hold-in", "inhibit-in", "knob-in"]
OUTPUTS = ["feed-out", "hold-out", "inhibit-out", "knob-out"]
CASES = [
    ("0.5 0 0 0.4 0 0 0.5", (0.2, 0, 0, 0.2)),
    ("0.5 0 0 -0.4 0 0 1", (-0.2, 0, 0, 0.4)),  # the machine runs its program backwards
    ("0.5 0 0 3 0 0 1", (0.5, 0, 0, 1)),
    ("0.5 0 0 -3 0 0 1", (-0.5, 0, 0, 1)),
    ("1 0 0 3 0 0 1", (3, 0, 0, 1)),  # with no limit ruling, as if cupcut were not there
    ("1 0 0 nan 0 0 1", (0, 0, 0, 0)),
    ("1 0 0 -inf 0 0 1", (0, 0, 0, 0)),
    ("nan 0 0 1 0 0 1", (0, 0, 0, 1)),
    ("1 0 0 1 1 0 1", (1, 1, 0, 1)),
    ("1 0 0 1 0 1 1", (1, 0, 1, 1)),
    ("1 0 1 1 0 0 1", (1, 0, 0, 1)),  # a fault that is only flagged stops nothing
    ("0 1 1 1 0 0 1", (0, 1, 1, 1)),
    ("1 0 1 1 0 0 1", (1, 0, 1, 1)),  # aborted
    ("1 0 0 1 0 0 1", (1, 0, 0, 1)),  # reset
]


def test_both_writers_are_obeyed(tmp_path):
    (tmp_path / "in").write_text("".join(f"{inputs}\n" for inputs, _ in CASES))
    (tmp_path / "share.hal").write_text("\n".join([
        "loadrt threads name1=t period1=1000000",
        "loadrt cupcut_share names=share",
        "loadrt streamer depth=99 cfg=fbbfbbf",
        "loadrt sampler depth=99 cfg=fbbf",
        *(f"addf {function} t" for function in ("streamer.0", "share", "sampler.0")),
        *(f"net {pin} streamer.0.pin.{i} share.{pin}" for i, pin in enumerate(INPUTS)),
        *(f"net {pin} share.{pin} sampler.0.pin.{i}" for i, pin in enumerate(OUTPUTS)),
        "loadusr -w halstreamer in",
        "start",
        f"loadusr -w halsampler -n {len(CASES)} out\n"]))
    sandbox(tmp_path, "halrun", "-f", "share.hal")
    for outputs, (inputs, expected) in zip(numpy.loadtxt(tmp_path / "out"), CASES, strict=True):
        assert list(outputs) == pytest.approx(expected), inputs
