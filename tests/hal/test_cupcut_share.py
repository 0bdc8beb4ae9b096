"""cupcut_share under halrun, one case a period."""
import itertools
import re

import numpy
import pytest

from project import TOP, sandbox
from release import FROM_2_10

INPUTS = ["feed-override", "hold", "fault", "feed-in", "hold-in", "inhibit-in", "knob-in"]
OUTPUTS = ["feed-out", "hold-out", "inhibit-out", "knob-out"]
NUMBERS = ["feed-override", "feed-in", "knob-in", "max-override", "feed-out", "knob-out"]
CASES = [
    ("0.5 0 0 0.4 0 0 0.5", (0.2, 0, 0, 0.2)),
    ("0.5 0 0 -0.4 0 0 1", (-0.2, 0, 0, 0.4)),  # the machine runs its program backwards
    ("0.5 0 0 3 0 0 1", (0.5, 0, 0, 1)),
    ("0.5 0 0 -3 0 0 1", (-0.5, 0, 0, 1)),
    ("1 0 0 3 0 0 1", (1 if FROM_2_10 else 3, 0, 0, 1)),  # motion then takes 1
    ("1 0 0 nan 0 0 1", (0, 0, 0, 0)),
    ("1 0 0 -inf 0 0 1", (0, 0, 0, 0)),
    ("nan 0 0 1 0 0 1", (0, 0, 0, 1)),
    ("1 0 0 1 1 0 1", (1, 1, 0, 1)),
    ("1 0 0 1 0 1 1", (1, 0, 1, 1)),
    ("1 0 1 1 0 0 1", (1, 0, 0, 1)),  # a fault that is only flagged stops nothing
    ("1 1 0 1 0 0 1", (1, 1, 0, 1)),  # a wait with no fault leaves the spindle alone
    ("0 1 1 1 0 0 1", (0, 1, 1, 1)),
    ("1 0 1 1 0 0 1", (1, 0, 1, 1)),  # aborted
    ("1 0 0 1 0 0 1", (1, 0, 0, 1)),  # reset
]
STOP_INPUTS = ["hold", "fault", "jog-stop", "hold-in", "feed-inhibit-in", "jog-stop-in"]
STOP_OUTPUTS = ["hold-out", "feed-inhibit-out", "jog-stop-out"]


def share(folder, inputs, outputs, rows):
    """The outputs for each row of inputs."""
    def kinds(pins):
        return "".join("f" if pin in NUMBERS else "b" for pin in pins)

    (folder / "in").write_text("".join(f"{row}\n" for row in rows))
    (folder / "share.hal").write_text("\n".join([
        "loadrt threads name1=t period1=1000000",
        "loadrt cupcut_share names=share",
        f"loadrt streamer depth=99 cfg={kinds(inputs)}",
        f"loadrt sampler depth=99 cfg={kinds(outputs)}",
        *(f"addf {function} t" for function in ("streamer.0", "share", "sampler.0")),
        *(f"net {pin} streamer.0.pin.{i} share.{pin}" for i, pin in enumerate(inputs)),
        *(f"net {pin} share.{pin} sampler.0.pin.{i}" for i, pin in enumerate(outputs)),
        "loadusr -w halstreamer in",
        "start",
        f"loadusr -w halsampler -n {len(rows)} out\n"]))
    sandbox(folder, "halrun", "-f", "share.hal")
    return numpy.loadtxt(folder / "out").tolist()


def test_both_writers_are_obeyed(tmp_path):
    found = share(tmp_path, INPUTS, OUTPUTS, [inputs for inputs, _ in CASES])
    for outputs, (inputs, expected) in zip(found, CASES, strict=True):
        assert outputs == pytest.approx(expected), inputs


def test_a_feed_above_one_counts_as_a_knob_as_far_as_motion_follows_it(tmp_path):
    cases = {  # feed-override, feed-in, knob-in, max-override: feed-out and knob-out
        "0.5 1.5 1 2": (0.75, 1.5), "0.5 -3 1 2": (-1, 2), "0.5 2 1.25 2": (0.8, 2),
        "0.5 3 0.25 2": (1, 0.5), "0.5 3 2 1.2": (0.5, 2), "0.5 3 1 nan": (0.5, 1)}
    found = share(tmp_path, ["feed-override", "feed-in", "knob-in", "max-override"],
                  ["feed-out", "knob-out"], list(cases))
    for outputs, (inputs, expected) in zip(found, cases.items(), strict=True):
        _, theirs, knob, _ = map(float, inputs.split())
        on_2_9 = (0.5 * numpy.sign(theirs), knob)
        assert outputs == pytest.approx(expected if FROM_2_10 else on_2_9), inputs


def test_each_stop_answers_to_its_own_two_writers_and_does_not_latch(tmp_path):
    rising = list(itertools.product((0, 1), repeat=len(STOP_INPUTS)))
    rows = rising + rising[-2::-4]
    found = share(tmp_path, STOP_INPUTS, STOP_OUTPUTS, [" ".join(map(str, row)) for row in rows])
    assert found == [[hold or hold_in, hold or inhibit_in, jog_stop or jog_stop_in]
                     for hold, _, jog_stop, hold_in, inhibit_in, jog_stop_in in rows]


def test_the_manual_names_every_pin():
    pins = re.findall(r'ROW\(\w+, \w+, "([a-z-]+)"', (TOP / "comp/cupcut_share.c").read_text())
    page = (TOP / "docs/man/cupcut_share.9").read_text().replace("\\-", "-")
    headings = " ".join(re.findall(r"^\.TP\n(.*)", page, re.MULTILINE)).split()
    assert pins and set(pins) <= set(headings)
