"""cupcut simulate by itself: times against sums by hand, faults by their lines, and the page."""
import html.parser
import math
import os
import re

import pytest
from project import cupcut
from simulated_jobs import NO_SENSORS, in_inches, machine, simulate

TABLE = "T1 P1 X1 Z0 Q6\nT5 P2 X2 Z-3 D0.8 I85 J25 Q2\nT2000 P3 Z7 D0.8 I85 J25 Q2\n"
CUT = ["G18 G21 G7 G90 G64 P0.01", "T1 M6 G43", "M52 P1", "o<cupcut_blank> call [56] [0] [50]",
       "G97 S700 M3", "G0 X52 Z10", "G95 G1 Z-8 F0.6", "G0 X64", "Z20", "M2"]
# T5 is not in TOOLS, so nothing slows it. It stands at diameter 100, Z0.
AIR = "G18 G21 G7 G90 G64\nT5 M6 G43\nS600 M3\nG0 X100 Z0\n"


@pytest.fixture
def ini(tmp_path):
    return machine(tmp_path, files={"lathe.tbl": TABLE})


def cut(**lines):
    """The plain cut, with `line7="..."` and so on in the place of its own."""
    return "\n".join(lines.get(f"line{n}", text) for n, text in enumerate(CUT, 1)) + "\n"


def faults(done):
    found = re.findall(r"^.*/(\w+)\.ngc:(\d+): (?!warning)(.*)", done.stderr, re.M)
    assert done.returncode == (1 if found else 0), done.stderr
    return [(int(line), text.split(":")[0]) for _, line, text in found]


@pytest.mark.parametrize("moves, seconds", [
    ("G94 G1 Z-30 F120", 15),
    ("G95 G1 Z-30 F0.2", 15),
    ("G93 G1 Z-30 F4", 15),
    ("G20\nG94 G1 Z-1 F5", 12),
    ("G91 G94 G1 X-12 Z-8 F60", 10),
    ("G94 G3 X120 Z-10 K-10 F60", 5 * math.pi),
    ("G94 G2 X120 Z-10 K-10 F60", 15 * math.pi),
    # At 100 m/min on a diameter of 100 mm, a turn takes pi * 0.06 s.
    ("G96 S100 D2000\nG95 G1 Z-10 F0.2", 50 * math.pi * 0.06),
    ("G96 S100 D200\nG95 G1 Z-10 F0.2", 15),
    ("G20\nG96 S300 D2000\nG95 G1 Z-1 F0.01", 100 * math.pi * 100 / (300 * 304.8 / 60)),
    ("G33 Z-200 K2", 10),
    ("G94 F60\no1 repeat [4]\nG91 G1 Z-2\n/G1 Z-50\no1 endrepeat", 8),
    # The nose of 0.4 mm goes round the outside of a square corner.
    ("G0 Z5\nG42 G0 Z2\nG94 G1 Z-4 F30\nX90\nG40", 2 * (11 + 0.2 * math.pi)),
    # A new offset leaves the joints where they are, which for the new tool is X104 Z-10.
    ("T2000 M6 G43\nS600 M3\nG94 G1 Z-17 F60\nX100", 7 + 2),
    ("M61 Q2000 G43\nG95 G1 Z-17 F0.1", 7),
    ("G94 G1 Z[#5403 * 4] F60", 12),
    ("#5223=-6\nG55\nG54\nG94 G1 Z[#5223] F60", 12),
])
def test_feed_time_is_length_over_feed(ini, moves, seconds):
    done = simulate(ini, f"{AIR}{moves}\nM2\n")
    assert (done.returncode, done.stderr) == (0, "")
    assert done.results["feed-time"] == pytest.approx(seconds, rel=0.02)


def test_time_has_rapids_and_dwells(ini):
    def time(moves):
        return simulate(ini, f"{AIR}G4 P1\n{moves}\nM2\n").results["time"]

    # 300 mm at 100 mm/s, and 0.2 s to gather that speed.
    assert time("G0 Z-300\nG4 P100") - time("") == pytest.approx(103.2, abs=0.06)


def test_a_load_meter_costs_its_cautious_start_and_changes_no_load(tmp_path):
    inis = (machine(tmp_path / name, changes, config="sphere")
            for name, changes in (("metered", {}), ("bare", NO_SENSORS)))
    metered, bare = (simulate(ini, "seat.ngc").results for ini in inis)
    # At most the whole cut is made at five sixths of the load, where the feed is a fifth lower.
    assert 1.02 < metered["feed-time"] / bare["feed-time"] < 1.25
    for name in "peak-power", "constant-feed-time":
        assert metered[name] == pytest.approx(bare[name], rel=0.02)


def test_the_feed_is_the_one_that_calc_allows(ini):
    def cut_to(z):
        return simulate(ini, cut(line7=f"G95 G1 Z{z} F0.6")).results

    short, long = cut_to(-8), cut_to(-38)
    feed = 30 / ((long["feed-time"] - short["feed-time"]) * 700 / 60)
    steady = cupcut("calc", ini, "--diameter", 52, "--depth", 2, "--rpm", 700, "--feed", feed)
    power = float(re.search(r"^power (\S+)", steady.stdout, re.M)[1])
    assert power == pytest.approx(2200, rel=0.02)
    assert long["peak-power"] == pytest.approx(2200, rel=0.02)
    assert long["constant-feed-time"] == pytest.approx(48 / (feed * 700 / 60), rel=0.02)
    assert long["time-saved"] > 0


@pytest.mark.parametrize("lines, expected", [
    ({}, []),
    ({"line7": "G0 Z-15"}, [(7, "fault 13, rapid into stock")]),
    ({"line2": "T5 M6 G43", "line7": "G0 Z-15"}, [(7, "fault 13, rapid into stock")]),
    ({"line2": "T5 M6 G43", "line6": "G0 X56.2 Z10", "line7": "G0 Z-15"}, []),
    ({"line6": "G0 X10 Z15", "line7": "G95 G1 Z5 F0.05", "line8": "G0 Z15"},
     [(7, "fault 12, too deep")]),
    ({"line3": ""}, [(7, "fault 6, override ignored")]),
    ({"line4": ""}, [(7, "fault 4, no blank")]),
    ({"line2": "T1 M6"}, [(7, "fault 17, no G43")]),
    ({"line2": ""}, [(7, "fault 18, unknown tool")]),
    ({"line7": "G95 G1 Z-8 F8"}, [(7, "fault 11, limit unmet")]),
    ({"line5": "S700"}, [(7, "spindle at rest")]),
    ({"line7": "G94 G1 Z-8 F0.001"}, [(7, "endless move")]),
    ({"line9": "Z500"}, [(9, "soft limit")]),
    ({"line8": "N99 G0 X"}, [(8, "LinuxCNC stops here with 'No characters found in reading real "
                                 "value'; mend that, since nothing after it could be read")]),
    # Each is taken as mended, so that the next can show.
    ({"line2": "T1 M6", "line3": "", "line9": "G0 Z-30\nX40\nX70\nZ20\nT5 M6 G43\nG0 X30\nZ-5"},
     [(7, "fault 17, no G43"), (7, "fault 6, override ignored"),
      (10, "fault 13, rapid into stock"), (15, "fault 13, rapid into stock")]),
    # Cutter compensation holds each move back until it has read the next.
    ({"line2": "T5 M6 G43", "line6": "G42 G0 X60 Z10", "line7": "Z5\nX52\nZ-5\nX70",
      "line8": "G40"}, [(9, "fault 13, rapid into stock")]),
])
def test_each_fault_is_named_by_its_line(ini, lines, expected):
    assert faults(simulate(ini, cut(**lines))) == expected


def test_a_tool_change_that_moves_through_the_blank(tmp_path):
    ini = machine(tmp_path, {"EMCIO": {"TOOL_CHANGE_POSITION": "20 0 -20"}}, {"lathe.tbl": TABLE})
    done = simulate(ini, cut(line2="M61 Q1 G43", line10="T5 M6\nM2"))
    assert faults(done) == [(10, "fault 13, rapid into stock")]


def test_a_fault_in_a_subroutines_file_and_a_remap(tmp_path):
    ini = machine(tmp_path, {"RS274NGC": {"SUBROUTINE_PATH": ".:my subs",
                                          "REMAP": "M400 modalgroup=10 ngc=outer"}}, {
        "my subs/outer.ngc": "o<outer> sub\no<inner> call [-15]\no<outer> endsub\n",
        "my subs/inner.ngc": "o<inner> sub\no1 if [#<_task>]\nG0 Z#1\no1 endif\no<inner> endsub\n"})
    done = simulate(ini, cut(line7="M400"))
    assert re.fullmatch(r".*/my subs/inner.ngc:3: fault 13, .*\n", done.stderr)


def test_a_python_remap_and_one_that_cannot_load(tmp_path):
    ini = machine(tmp_path, {"RS274NGC": {"REMAP": "M400 modalgroup=10 prolog=depth ngc=go"},
                             "PYTHON": {"PATH_PREPEND": ".", "TOPLEVEL": "top.py"}}, {
        "lathe.tbl": TABLE, "top.py": "import remap\n",
        "remap.py": "def depth(self, **words):\n    self.params['z'] = -6\n    return 0\n",
        "go.ngc": "o<go> sub\nG94 G1 Z#<z> F60\no<go> endsub\n"})
    assert simulate(ini, f"{AIR}M400\nM2\n").results["feed-time"] == pytest.approx(6, rel=0.02)
    (tmp_path / "top.py").write_text("import absent\n")
    done = simulate(ini, f"{AIR}M400\nM2\n")
    assert done.returncode == 1 and "No module named 'absent'" in done.stderr


def test_the_same_cut_by_any_blank_offset_and_unit(tmp_path, ini):
    def feed_time(ini, program, *options):
        done = simulate(ini, program, *options)
        assert (done.returncode, done.stderr) == (0, "")
        return done.results["feed-time"]

    called = pytest.approx(feed_time(ini, cut()), rel=0.003)
    (tmp_path / "lathe.var").write_text("5220\t1\n5221\t-15\n5223\t-40\n")
    (tmp_path / "bar.csv").write_text("z,diameter\n-40,56\n-90,56\n")
    assert feed_time(ini, cut()) == called
    assert feed_time(ini, cut(line4=""), "--diameter", 56) == called
    assert feed_time(ini, cut(line4=""), "--stock", tmp_path / "bar.csv") == called
    assert feed_time(ini, cut(line2=""), "--tool", 1) == called
    assert feed_time(ini, cut(line4=""), "--diameter", 56, "--face", -20) < 3
    inch = machine(tmp_path / "inch", in_inches(), {"lathe.var": "5221\t-0.5\n5223\t-2\n"})
    assert feed_time(inch, cut()) == called
    assert feed_time(inch, cut(line4=""), "--diameter", 56 / 25.4) == called


def test_an_old_blank_call_that_cannot_find_the_axis(tmp_path):
    old = "o<cupcut_blank> sub\no<cupcut_blank> endsub\n"
    ini = machine(tmp_path, files={"cupcut_blank.ngc": old})
    assert faults(simulate(ini, cut())) == []
    (tmp_path / "lathe.var").write_text("5221\t-15\n")
    assert [text for _, text in faults(simulate(ini, cut()))] == ["fault 20, old blank call"]


def test_it_says_what_it_assumed(ini):
    program = AIR + ("M66 P0 L3 Q5\nM101 P1\nG94 G38.3 Z-1 F60\n"
                     "G1 Z[-1 - #5399 - #<_hal[panel.length]>]\nM2\n")
    done = simulate(ini, program)
    said = dict(re.findall(r"given.ngc:(\d): warning: assumed that (.*)", done.stderr))
    assert done.returncode == 0 and done.results["feed-time"] == pytest.approx(2, rel=0.02)
    for line, word in zip("5678", ["M66", "M101", "probe", "panel.length"]):
        assert word in said[line]
    told = simulate(ini, program, "--hal", "other=1,panel.length=8")
    assert told.results["feed-time"] == pytest.approx(10, rel=0.02) and "panel" not in told.stderr


@pytest.mark.parametrize("before, body", [
    ("", ""), ("G41 G0 X110", ""), ("", "G1 X101 F100\nX100\n"), ("", "M66 P0 L0\n")])
def test_a_loop_with_no_end_is_refused(ini, before, body):
    program = f"{AIR}{before}\no1 while [1]\n{body}o1 endwhile\nM2\n"
    done = simulate(ini, program, "--max-repeats", 5000)
    assert done.returncode == 1 and done.stdout == ""
    assert re.search(r"given.ngc:[6-9]: this loop seems to have no end", done.stderr)


@pytest.mark.parametrize("options, words", [
    (["--face", 1], "need --diameter"), (["--diameter", 5, "--bore", 6], "no blank"),
    (["--tool", 7], "no T7"), (["--hal", "a=b"], "--hal needs"),
    (["--stock", "none.csv"], "none.csv"),
])
def test_bad_options_are_named(ini, options, words):
    done = simulate(ini, cut(), *options)
    assert done.returncode != 0 and words in done.stderr and done.stdout == ""


def test_it_leaves_no_file_changed_or_behind(tmp_path):
    ini = machine(tmp_path / "lathe", files={"lathe.var": "5221\t1\n", "a.ngc": cut(
        line9="G10 L2 P1 Z5\nG10 L1 P1 Z3\n(logopen,log.txt)")})
    for name in "home", "tmp":
        (tmp_path / name).mkdir()

    def files():
        return {path: path.is_file() and path.read_bytes() for path in tmp_path.rglob("*")}

    before = files()
    done = simulate(ini, "a.ngc", cwd=ini.parent, env={
        **os.environ, "HOME": str(tmp_path / "home"), "TMPDIR": str(tmp_path / "tmp")})
    assert done.returncode == 0 and files() == before


class Page(html.parser.HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.text = [], ""
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)

    def handle_data(self, data):
        self.text += data


def test_the_page_draws_each_tool_and_keeps_names_as_text(tmp_path):
    name, remark = "<img src=x>&'`a`.ngc", "<script>alert</script>"
    ini = machine(tmp_path, NO_SENSORS, {"lathe.tbl": TABLE, name: cut(
        line10=f"T5 M6 G43 ({remark})\nM3\nG0 X50 Z2\nG1 Z-3\n(abort,{remark})\nM2")})
    done = simulate(ini, name, "-o", tmp_path / "page.html")
    page = Page((tmp_path / "page.html").read_text())
    assert done.returncode == 1 and not {"img", "script"} & set(page.tags)
    assert name in page.text and remark in page.text
    assert re.findall(r"After (T\d+)", page.text) == ["T1", "T5"]
    assert page.tags.count("svg") == 5
    assert f"{done.results['feed-time']:.1f} s" in page.text
