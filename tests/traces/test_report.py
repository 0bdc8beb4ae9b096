"""`cupcut report`, against the plant's own figures and the rig's bound."""
import re
import shutil
from html.parser import HTMLParser

import pytest
from project import DATA, cupcut, results
from traces import rewrite, synthesize, table

TWO_PASSES = ["bar=30,83", "start=41,7", "feed=41,-3,0.5", "dwell=0.2", "feed=41,-5,0.5",
              "feed=43,-5,0.8", "feed=43,7,3", "feed=40,7,1", "feed=40,-3,0.8"]


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.attributes, self.text = [], [], ""
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.attributes += attributes

    def handle_data(self, data):
        self.text += data


def passes(trace):
    return table(cupcut("report", "--csv", trace).stdout)


def test_the_standard_job_agrees_with_the_plant(tmp_path):
    plant = synthesize(tmp_path / "t", "bound=1")
    found = {name: only for name, (only,) in passes(tmp_path / "t").items()}
    assert found["time"] == pytest.approx(plant["time"], abs=0.01)
    assert found["time"] + found["time-saved"] == pytest.approx(plant["constant-time"], rel=0.03)
    assert found["peak-power"] == pytest.approx(plant["peak-power"], rel=0.03)
    assert found["work"] == pytest.approx(plant["work"], rel=0.02)
    assert found["work"] / plant["time"] < found["mean-power"] < found["peak-power"]
    # With no slip the rake face takes THRUST_RATIO / CHIP_COMPRESSION of the work.
    assert found["work-rake"] == pytest.approx(found["work"] * 0.5 / 2.5, rel=0.02)
    assert found["work-shear"] + found["work-rake"] == pytest.approx(found["work"], rel=0.01)
    assert (found["limit"], found["fault-code"]) == (2, 0) and abs(found["mean-slip"]) < 0.01


def test_passes_end_where_the_tool_turns_back_and_blanks_are_counted(tmp_path):
    synthesize(tmp_path / "t", *TWO_PASSES, "rapid=45,-3", "rapid=45,7", "rapid=41,7", "parts=2",
               "plant.rolling-factor=0.9")
    found = passes(tmp_path / "t")
    assert list(found["blank"]) == [1, 1, 2, 2] and list(found["limit"]) == [0, 2, 0, 2]
    assert found["mean-slip"] == pytest.approx(0.1, abs=0.015)
    # No limit is near in the first pass. It waits for the meter, and starts low after the dwell.
    assert -0.4 < found["time-saved"][0] < 0 and found["time-saved"][1] > 0.3
    cupcut("report", tmp_path / "t", "-o", tmp_path / "page.html", "--from-pass", 4)
    page = Page((tmp_path / "page.html").read_text())
    assert "Blank 2" in page.text and "Blank 1" not in page.text
    assert (tmp_path / "page.html").read_text().split("Blank 2")[1].count("<svg") == 5
    assert "pass 4" in page.text and "pass 3" not in page.text and "1 of the 4 passes" in page.text


def page_of(trace):
    return Page(cupcut("report", trace, "-o", "-").stdout)


def test_a_facing_pass_ends_where_it_turns_back_and_is_drawn_along_the_diameter(tmp_path):
    synthesize(tmp_path / "t", "start=34,-1", "feed=20,-1,0.5", "feed=20,1,0.5", "feed=34,1,2",
               "feed=34,-2,1", "feed=22,-2,0.5", job="steady-facing")
    found = passes(tmp_path / "t")
    assert len(found["pass"]) == 2 and found["diameter-to"][1] == pytest.approx(44, abs=0.01)
    page = page_of(tmp_path / "t")
    assert "Facing and plunging" in page.text and page.text.count("machine Z, mm") == 1


def test_one_section_shows_what_every_tool_has_left(tmp_path):
    """T5, outside TOOLS, turns to Z-25 before the cup turns to Z-8."""
    for job, doubt in (("after-insert", False), ("governed-thread", True)):
        synthesize(tmp_path / job, job=job)
        page = page_of(tmp_path / job)
        assert page.text.count("The part in section") == 1 and "parted off" not in page.text
        assert ("may be left" in page.text) == doubt
    section = page_of(tmp_path / "after-insert").text.split("The part in section")[0]
    assert "-25" in section.split() and list(passes(tmp_path / "after-insert")["tool"]) == [3]
    # No other feed would have cut the thread, so none of its time counts as saved.
    assert passes(tmp_path / "governed-thread")["time-saved"][:4] == pytest.approx(0, abs=0.01)
    synthesize(tmp_path / "t", job="steady-blade")
    assert "parted off" in page_of(tmp_path / "t").text


def test_a_fault_is_given_with_its_place(tmp_path):
    plant = synthesize(tmp_path / "t", "bar=30,83", "start=40,7", "feed=40,-9,0.8", "seize=3000")
    said = cupcut("report", tmp_path / "t", "-o", tmp_path / "page.html").stdout
    time, z = map(float, re.search(r"Fault 1 \(stall\) at (\S+) s, Z (\S+) mm", said).groups())
    assert 3 < time < 3.1 and z == pytest.approx(plant["z"], abs=0.05)
    assert results(said)["faults"] == 1 and passes(tmp_path / "t")["fault-code"][0] == 1
    assert f"{z:.3f}" in Page((tmp_path / "page.html").read_text()).text


def test_what_was_not_measured_or_not_enabled_is_said(tmp_path):
    synthesize(tmp_path / "t", "bar=30,83", "start=40,7", "feed=40,0,0.8", "enable=0",
               job="no-meter")
    assert "'enable' off" in cupcut("report", tmp_path / "t").stdout
    synthesize(tmp_path / "t", "bar=30,83", "start=40,7", "feed=40,0,0.8", "both.CUTTER_COUNTS=0")
    assert str(passes(tmp_path / "t")["mean-slip"][0]) == "nan"
    assert "Slip of the cup" not in cupcut("report", tmp_path / "t", "-o", "-").stdout


def test_names_and_notes_stay_text_on_a_page_that_needs_nothing_else(tmp_path):
    nasty = "<script>`touch ran`'\"&amp; <img src=x> ж"
    trace = rewrite(DATA / "version1.trace", tmp_path / nasty, b"HEAD", lambda head: head + "".join(
        f"{key}\t{nasty}\n" for key in ("note", "instance")).encode())
    cupcut("report", trace, "-o", "page.html", cwd=tmp_path)
    page = Page((tmp_path / "page.html").read_text())
    assert page.text.count(nasty) == 4 and not (tmp_path / "ran").exists()
    assert not {"script", "img", "link"} & set(page.tags) and "dropped 5980 periods" in page.text
    assert all(value.startswith("#") for key, value in page.attributes if "href" in key)


def test_a_page_never_replaces_the_trace_or_half_an_old_page(tmp_path):
    trace = shutil.copy(DATA / "version1.trace", tmp_path)
    assert cupcut("report", trace, "-o", trace, check=False).returncode == 1
    (tmp_path / "page.html").write_text("old")
    done = cupcut("report", trace, "-o", tmp_path / "page.html", check=False, env={"PATH": "/none"})
    assert done.returncode == 1 and "gnuplot" in done.stderr and "passes 2" in done.stdout
    assert (tmp_path / "page.html").read_text() == "old"
