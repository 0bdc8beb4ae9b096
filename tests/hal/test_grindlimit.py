"""The module grindlimit under halrun, fed by streamer: a case each period."""
import math
import re
from types import SimpleNamespace

import pytest
from option_tables import cases
from project import TOP, run, sandbox

SCHEMES = ["external", "surface", "internal", "cup", "enveloping", "plunge"]
GOOD = {"scheme": 1, "inch": 0, "bypass": 0, "half-angle": 45, "density": 20, "protrusion": 0.02,
        "fraction": 1, "wheel-speed": 30, "wheel-rpm": 0, "work-radius": 10, "wheel-radius": 75,
        "depth": 0.02, "infeed": 5, "work-speed": 40, "work-rpm": 0}
LIMIT = 23.7635
OUTPUTS = ["bad-input-code", "bad-input", "hold", "max-work-speed", "margin", "override",
           "work-rpm-out"]
CODES = {"half-angle": 2, "density": 3, "protrusion": 4, "fraction": 5, "wheel-speed": 6,
         "work-radius": 7, "wheel-radius": 8, "depth": 9}
NOT_NUMBERS = [math.nan, math.inf, -math.inf, 1e300]


def halrun(folder, lines):
    (folder / "test.hal").write_text("\n".join(lines) + "\n")
    return sandbox(folder, "halrun", "-f", "test.hal").stdout


def stream(folder, changes):
    (folder / "in").write_text("".join(
        " ".join(str(value) for value in {**GOOD, **change}.values()) + "\n" for change in changes))
    printed = halrun(folder, [
        "loadrt threads name1=servo period1=1000000", "loadrt grindlimit names=g",
        f"loadrt streamer depth=500 cfg=sbb{'f' * (len(GOOD) - 3)}",
        "loadrt sampler depth=50000 cfg=sbbffff",
        *[f"net in{i} streamer.0.pin.{i} g.{pin}" for i, pin in enumerate(GOOD)],
        *[f"net out{i} g.{pin} sampler.0.pin.{i}" for i, pin in enumerate(OUTPUTS)],
        *[f"addf {name} servo" for name in ("streamer.0", "g", "sampler.0")],
        "loadusr -w halstreamer in", "start", f"loadusr -w halsampler -n {len(changes)}"])
    names = [pin.replace("-", "_") for pin in OUTPUTS]
    samples = [SimpleNamespace(**dict(zip(names, map(float, line.split()))))
               for line in printed.splitlines()]
    assert len(samples) == len(changes)
    return samples


def test_reference(tmp_path):
    table = cases("grind.csv")
    samples = stream(tmp_path, [
        {"work-radius": "nan", "wheel-radius": "nan", "depth": "nan", "infeed": "nan",
         **{option[2:]: value for option, value in options.items()},
         "scheme": SCHEMES.index(rest["scheme"]) + 1} for options, rest in table])
    for sample, (_, rest) in zip(samples, table):
        limit = float(rest["max-work-speed"])
        assert (sample.max_work_speed, sample.override, sample.margin) == pytest.approx(
            (limit, min(limit / 40, 1), 1 - 40 / limit), rel=1e-4)
        assert not sample.bad_input


def test_speeds_in_either_direction_and_unit(tmp_path):
    backwards, at_rest, turning, inches, bypassed = stream(tmp_path, [
        {"work-speed": -40}, {"work-speed": 0},
        {"work-speed": 0, "work-rpm": -900, "wheel-speed": 0, "wheel-rpm": -12000 / math.pi},
        {"inch": 1, **{pin: GOOD[pin] / 25.4 for pin in ("work-radius", "wheel-radius", "depth")}},
        {"bypass": 1, "depth": 0, "work-rpm": 900}])
    assert (backwards.override, inches.override) == pytest.approx((LIMIT / 40,) * 2, rel=1e-4)
    assert (at_rest.override, at_rest.margin) == (1, 1)
    assert turning.work_rpm_out == pytest.approx(-LIMIT * 1000 / (20 * math.pi), rel=1e-4)
    assert (bypassed.override, bypassed.work_rpm_out, bypassed.hold) == (1, 900, 0)


def test_bad_input_stops_the_work_and_says_which(tmp_path):
    bad = [({pin: value}, code) for pin, code in CODES.items() for value in [0, -1, *NOT_NUMBERS]]
    bad += [({pin: value}, 11) for pin in ("work-speed", "work-rpm") for value in NOT_NUMBERS]
    bad += [({"scheme": 0}, 1), ({"scheme": 7}, 1), ({"scheme": 6, "infeed": 0}, 10),
            ({"scheme": 3}, 12), ({"depth": 10}, 13), ({"protrusion": 1e-170}, 14),
            ({"scheme": 2, "work-radius": 0}, 7)]
    *samples, mended = stream(tmp_path, [{"work-rpm": 100, **change} for change, _ in bad] + [{}])
    for sample, (change, code) in zip(samples, bad):
        assert list(vars(sample).values()) == [code, 1, 1, 0, 0, 0, 0], change
    assert mended.override > 0 and not mended.bad_input


def test_unwired_it_allows_nothing_and_the_man_page_has_every_pin(tmp_path):
    printed = halrun(tmp_path, ["loadrt grindlimit count=2", "getp grindlimit.1.override",
                                "getp grindlimit.1.bad-input", "list pin grindlimit.0"])
    assert printed.split()[:2] == ["0", "TRUE"]
    page = TOP / "docs" / "man" / "grindlimit.9"
    pins = set(re.findall(r"grindlimit\.0\.([a-z-]+)", printed)) - {"time", "tmax"}
    assert pins == set(re.findall(r"\\fIN\\fB\.([a-z-]+)", page.read_text().replace("\\-", "-")))
    assert not run(["groff", "-man", "-t", "-ww", "-z", page]).stderr
