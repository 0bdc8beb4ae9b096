"""cupcut profile. Each cutter is also rolled back here, against the part's true formula."""
import math
import re
from xml.etree import ElementTree

import ezdxf
import numpy
import pytest
from generating import turned
from numpy import linspace
from option_tables import cases, words
from project import cupcut, results

MOUNTING = {"--pitch-radius": 30, "--pitch-line": 21}
MICRON = 0.001
EVEN = linspace(0, 30, 151)
UNEVEN = numpy.sort(numpy.r_[0, 30, numpy.random.default_rng(1).uniform(0, 30, 100)])
LINE_ARC_LINE = numpy.r_[0, 10 + 6 * numpy.sin(linspace(0, math.pi / 6, 13)), 18]


def wave(z):
    return 20 + 2 * numpy.sin(z / 6)


def ridge(z):
    return 20 - 0.3 * abs(z - 10)


def groove(z):
    return 18 + 0.5 * abs(z - 10)


def fillet(z):
    """A cylinder, then an arc of radius 6, then a cone at 30 degrees."""
    arc = 26 - numpy.sqrt(36 - numpy.clip(z - 10, 0, 3) ** 2)
    return arc + numpy.maximum(z - 13, 0) * math.tan(math.pi / 6)


def rows(z, shape, places=9):
    return "".join(f"{at:.{max(places, 3)}f},{2 * shape(at):.{places}f}\n" for at in z)


def profile(body, changes=None, **options):
    return cupcut("profile", "-", *words({**MOUNTING, **(changes or {})}),
                  input="z,diameter\n" + body, **options)


def edge_of(done):
    header, *lines = done.stdout.splitlines()
    assert header == "y2,z2,t"
    return numpy.loadtxt(lines, delimiter=",")


def excess(done, z, shape, line=21, **face):
    stations = linspace(min(z), max(z), 201)[1:-1]
    return turned(edge_of(done), stations, 30, line, **face) - shape(stations)


def refusal(body, changes=None):
    done = profile(body, changes, check=False)
    assert done.returncode and not done.stdout
    return done.stderr


@pytest.mark.parametrize("places", [9, 4])
@pytest.mark.parametrize("options, expected", cases("profile.csv"))
def test_reference(options, expected, places):
    y2, z2, roll = edge_of(profile(rows(EVEN, wave, places), options))[5 * int(expected["Y"])]
    assert math.hypot(y2 - float(expected["y2"]), z2 - float(expected["z2"])) < 2 * MICRON
    assert abs(roll - float(expected["t"])) * 30 < 2 * MICRON


def test_a_cylinder_gives_a_circle():
    edge = edge_of(profile("0,40\n-60,40\n", {"--height": 3}))
    assert numpy.hypot(edge[:, 0], edge[:, 1]) == pytest.approx(51 - math.sqrt(391), abs=1e-6)
    assert edge[[0, -1], 2] == pytest.approx([-2, 0])


def test_a_steep_cone_on_a_thin_part_is_found_where_it_meets_it():
    mounting = {"--pitch-radius": 25, "--pitch-line": 5, "--rake": 30, "--rake-radius": 34}
    edge = edge_of(profile("0,10\n30,10\n", mounting))
    radius = numpy.hypot(edge[:, 0], edge[:, 1])
    height = (34 - radius) * math.tan(math.pi / 6)
    assert numpy.hypot(30 - radius, height) == pytest.approx(5, abs=1e-6)


def test_a_cone_gives_an_involute():
    edge = edge_of(profile("0,36\n20,46\n"))
    pressure = numpy.arccos(30 * math.sin(math.atan(0.25)) / numpy.hypot(edge[:, 0], edge[:, 1]))
    start = numpy.arctan2(edge[:, 0], edge[:, 1]) + numpy.tan(pressure) - pressure
    assert len(edge) > 30 and numpy.ptp(start) < 1e-7


@pytest.mark.parametrize("face", [{}, {"--height": -3}, {"--rake": 15}, {"--rake": 40},
                                  {"--rake": -10, "--rake-radius": 30}])
def test_rolling_back_leaves_under_two_microns(face):
    done = profile(rows(EVEN, wave), face)
    proof = results(done.stderr)

    def height(radius):
        slope = math.tan(math.radians(face.get("--rake", 0)))
        return face.get("--height", 0) + (face.get("--rake-radius", 33) - radius) * slope

    left = excess(done, EVEN, wave, height=height)
    assert max(abs(left).max(), proof["gouge"], proof["leftover"]) < MICRON
    assert proof["leftover"] == pytest.approx(left.max(), abs=0.1 * MICRON)
    if face:  # and the face matters: the same edge, flat and on centre, is wrong
        assert abs(excess(done, EVEN, wave)).max() > 2 * MICRON


@pytest.mark.parametrize("z, shape, places, corners", [
    pytest.param(UNEVEN, wave, 9, 0, id="uneven"),
    pytest.param(EVEN[::-10], wave, 9, 0, id="few, falling"),
    pytest.param(EVEN, wave, 3, 0, id="rounded"),
    pytest.param(linspace(0, 30, 40000), wave, 3, 0, id="closer than the last digit"),
    pytest.param([0, 10, 20], ridge, 1, 1, id="corner, three rows"),
    pytest.param(linspace(0, 20, 101), ridge, 9, 1, id="corner"),
    pytest.param(linspace(0, 20, 5001), ridge, 3, 1, id="corner, rounded"),
    pytest.param(LINE_ARC_LINE, fillet, 3, 0, id="from CAD"),
    pytest.param(linspace(0, 18, 91), fillet, 9, 0, id="fillet"),
])
def test_contours_as_users_have_them(z, shape, places, corners):
    done = profile(rows(z, shape, places))
    assert results(done.stderr)["corners"] == corners
    assert abs(excess(done, z, shape)).max() < 2 * MICRON


def test_a_measured_contour_is_smoothed():
    noise = numpy.random.default_rng(2)
    z = linspace(0, 30, 3001)
    body = rows(z, lambda at: wave(at) + noise.normal(0, 0.5 * MICRON))
    assert abs(excess(profile(body), z, wave)).max() < 2 * MICRON
    assert "cannot be generated" in refusal(body, {"--scatter": 0})


def test_the_user_can_say_where_corners_are():
    def corners(z, changes=None):
        done = profile(rows(z, wave), {"--tolerance": 1, **(changes or {})})
        return results(done.stderr)["corners"]

    assert corners(EVEN[::10], {"--corner-angle": 0}) == 14
    assert (corners(EVEN[::10]), corners([0, 2, 2, *EVEN[20::10]])) == (0, 1)
    assert corners([0, 5, 15, 30], {"--corner-angle": 90}) == 0


def test_end_faces_are_left_out():
    done = profile("0,0\n0,40\n-20,40\n-20,0\n")
    assert done.stderr.count("end face") == 2 and done.stdout == profile("0,40\n-20,40\n").stdout


@pytest.mark.parametrize("z, shape, changes, where, cause", [
    ([0, 10, 20], groove, {}, 10, "inside corner"),
    ([0, 10, 20], groove, {"--height": 2}, 10, "inside corner"),
    ([0, 10, 20], ridge, {"--pitch-line": 18}, 10, "backwards at a corner"),
    (EVEN, wave, {"--pitch-line": 42}, 24.4, "runs backwards"),
    (EVEN, wave, {"--pitch-radius": 10, "--pitch-line": 10}, 0, "doubles back"),
    ([0, 250], lambda z: 20 + 0 * z, {}, 60 * math.pi, "more than one turn"),
])
def test_a_refusal_says_where_and_what_would_do(z, shape, changes, where, cause):
    said = refusal(rows(z, shape), changes)
    named = re.search(rf"at z = (\S+?)(:| to).*{cause}", said)[1]
    assert float(named) == pytest.approx(where, abs=0.7)
    advice = re.findall(r"--pitch-radius (\S+) --pitch-line (\S+) would do", said)
    assert advice
    for radius, line in advice:
        done = profile(rows(z, shape), {**changes, "--pitch-radius": radius, "--pitch-line": line})
        assert results(done.stderr)["leftover"] < 2 * MICRON


def test_two_inside_corners_at_different_diameters_have_no_pitch_line():
    said = refusal("0,44\n4,40\n8,44\n14,36\n20,44\n", {"--pitch-line": 23})
    assert "z = 4:" in said and "z = 14:" in said and "no pitch line was found" in said


def test_the_start_of_the_edge_can_gouge_the_end_of_the_part():
    body = rows([0, 187.8], lambda z: 17 + z * 6 / 187.8)
    assert "would gouge it in passing" in refusal(body)
    assert results(profile(body, {"--tolerance": 9}).stderr)["gouge"] > 0.1


def test_a_tolerance_accepts_the_nearest_cutter_and_the_proof_measures_it():
    z = [0, 10, 20]
    done = profile(rows(z, groove), {"--tolerance": 0.05})
    proof, left = results(done.stderr), excess(done, z, groove, step=0.005) / math.hypot(1, 0.5)
    assert proof["leftover-z"] == 10 and proof["leftover"] > 20 * MICRON
    assert proof["leftover"] == pytest.approx(left.max(), abs=MICRON) and left.min() > -MICRON
    assert "--tolerance 0.030 accepts it" in refusal(rows(z, groove), {"--tolerance": 0.02})


def test_a_roll_that_runs_backwards_need_not_spoil_the_part():
    done = profile(rows(EVEN, wave), {"--pitch-line": 42, "--tolerance": 0.002})
    assert numpy.diff(edge_of(done)[:, 2]).min() < 0
    assert abs(excess(done, EVEN[25:125], wave, line=42)).max() < 2 * MICRON


@pytest.mark.parametrize("body, changes, message", [
    ("0,40\n10,40\n9,36\n20,36\n", {}, ":4: an undercut at z = 9"),
    ("0,40\n10,40\n10,44\n20,44\n", {}, ":4: a square shoulder at z = 10"),
    ("0,40\n10,-4\n", {}, ":3: the diameter at z = 10"),
    ("0,40\n", {}, "at least two rows"),
    ("0,40\n0,40\n", {}, "at least two rows"),
    ("0,40\n1e300,40\n", {}, ":3:"),
    ("0,40\n10,20\n", {"--height": 15}, "at z = 10: the rake face passes clear"),
    ("0,40\n9,40\n", {"--height": 1, "--rake": 5}, "not both"),
    ("0,40\n9,40\n", {"--rake": 90}, "--rake"),
    ("0,40\n9,40\n", {"-o": "cutter.step"}, ".dxf"),
    *[("0,40\n9,40\n", {option: value}, option)
      for option in MOUNTING for value in (None, 0, -1, "nan", "inf")],
])
def test_bad_input_is_named(body, changes, message):
    assert message in refusal(body, changes)


def test_an_independent_reader_opens_the_dxf(tmp_path):
    done = profile(rows(EVEN, wave), {"-o": tmp_path / "cutter.DXF"})
    assert results(done.stdout)["leftover"] < MICRON
    drawing = ezdxf.readfile(tmp_path / "cutter.DXF")
    assert drawing.units == ezdxf.units.MM and not drawing.audit().has_errors
    line, pitch = drawing.modelspace()
    points = numpy.array([(point.x, point.y) for point in line.points()])
    assert points == pytest.approx(edge_of(profile(rows(EVEN, wave)))[:, :2], abs=1e-7)
    assert (line.dxf.layer, pitch.dxf.layer, pitch.dxf.radius) == ("EDGE", "PITCH", 30)


def test_the_picture_and_a_refusal_that_leaves_it_alone(tmp_path):
    picture = tmp_path / "cutter.svg"
    profile(rows(EVEN, wave), {"-o": picture})
    refusal(rows([0, 10, 20], groove), {"-o": picture})
    texts = {text.strip() for text in ElementTree.parse(picture).getroot().itertext()}
    assert {"part", "edge as it rolls", "pitch circle"} <= texts
    assert list(tmp_path.iterdir()) == [picture]
