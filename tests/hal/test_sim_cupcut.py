"""The plant's module in the real HAL, and its manual."""
import csv
import math
import re

import pytest
from project import DATA, TOP, run, sandbox

MANUAL = TOP / "docs" / "man" / "sim_cupcut.9"
PERIODS = 2000


def halrun(folder, script):
    (folder / "test.hal").write_text(script)
    return sandbox(folder, "halrun", "-f", "test.hal").stdout


def cut(folder, z_at, extra=""):
    """Rows of (power, spindle-revs, index-enable) from the first reference cut, on inches."""
    (folder / "z").write_text("".join(f"{z_at(period)}\n" for period in range(PERIODS)))
    halrun(folder, f"""
        loadrt threads name1=servo period1=1000000
        loadrt sim_cupcut names=spare,lathe
        loadrt streamer depth={PERIODS + 1} cfg=f
        loadrt sampler depth={PERIODS + 1} cfg=ffb
        addf streamer.0 servo
        addf spare servo
        addf lathe servo
        addf sampler.0 servo
        net z streamer.0.pin.0 lathe.z-pos
        net power lathe.power sampler.0.pin.0
        net revs lathe.spindle-revs sampler.0.pin.1
        net index lathe.index-enable sampler.0.pin.2
        setp lathe.mm-per-unit 25.4
        setp lathe.x-pos {50 / 25.4}
        setp lathe.section.0.length 1
        setp lathe.section.0.diameter {101 / 25.4}
        setp lathe.spindle-cmd {400 / 60}
        {extra}
        loadusr -w halstreamer z
        start
        loadusr -w halsampler -n {PERIODS} samples
        """)
    lines = (folder / "samples").read_text().splitlines()
    return [[float(word) for word in line.split()] for line in lines if "overrun" not in line]


def steady_z(period):
    return -0.4 * 400 / 60 * period / 1000 / 25.4


def reference_power():
    with open(DATA / "turning.csv") as table:
        return float(next(csv.DictReader(table))["power"])


def test_it_cuts_and_answers_an_index_search(tmp_path):
    rows = cut(tmp_path, steady_z, "sets index 1")
    assert rows[-1][0] == pytest.approx(reference_power(), rel=0.04)
    found = [row[2] for row in rows].index(0)
    assert rows[found - 1][1] > 0.99 and rows[found][1] < 0.01


def test_it_survives_inputs_that_are_not_numbers(tmp_path):
    wild = {500: "nan", 501: "inf", 502: "1e308"}
    rows = cut(tmp_path, lambda period: wild.get(period, steady_z(period)))
    assert all(math.isfinite(value) for row in rows for value in row)
    assert rows[-1][0] == pytest.approx(reference_power(), rel=0.04)


def test_the_row_of_the_tool_in_use_describes_it(tmp_path):
    pins = {"tool-number": 9, "tool.6.number": 8, "tool.7.number": 9, "tool.7.kind": 5,
            "tool.7.front-angle": 90, "tool.7.back-angle": 1, "tool.7.own-offsets": 1,
            "tool.7.x-offset": 3.5 / 25.4}
    rows = cut(tmp_path, steady_z, "\n".join(f"setp lathe.{p} {v}" for p, v in pins.items()))
    # Kienzle's force on 4 mm of straight edge, at the speed of its middle.
    assert rows[-1][0] == pytest.approx(1700 * 4 * 0.4 ** 0.75 * math.pi * 0.097 * 400 / 60,
                                        rel=0.02)


def test_the_manual_lists_every_pin_with_its_default(tmp_path):
    shown = halrun(tmp_path, "loadrt sim_cupcut\nshow pin sim_cupcut.0\n")
    pins = {(re.sub(r"\.\d+\.", ".M.", name), kind, way.replace("/", "").lower(),
             float({"TRUE": 1, "FALSE": 0}.get(value, value)))
            for kind, way, value, name
            in re.findall(r"(\w+) +(IN|OUT|I/O) +(\S+) +sim_cupcut\.0\.(\S+)", shown)
            if name != "time"}
    text = re.sub(r"\\f.|\\", "", MANUAL.read_text())
    listed = {(name, kind, way, float(default or 0)) for name, kind, way, default
              in re.findall(r"^\.TP\n(\S+) (\w+) (\w+).*?(?:\(default (\S+)\))?$", text, re.M)}
    assert len(pins) > 60 and listed == pins


def test_the_manual_is_well_formed():
    assert run(["groff", "-man", "-ww", "-z", MANUAL]).stderr == ""
