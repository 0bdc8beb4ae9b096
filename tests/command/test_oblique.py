"""cupcut oblique."""
import csv
import math
from xml.etree import ElementTree

import pytest
from option_tables import cases, words
from project import cupcut, results

CASES = cases("oblique.csv")
PAPER = CASES[1][0]  # Py = 0.5 Pz and Px = 0.3 Pz


def oblique(changes, *more, **options):
    return cupcut("oblique", *words({**PAPER, **changes}), *more, **options)


def solved(changes):
    return results(oblique(changes).stdout)


def table(text):
    return [{name: float(cell or "nan") for name, cell in row.items()}
            for row in csv.DictReader(text.splitlines())]


@pytest.mark.parametrize("options, expected", CASES)
def test_reference(options, expected):
    found = solved(options)
    for name, value in expected.items():
        assert found[name] == pytest.approx(float(value), rel=1e-4, abs=1e-9), name
    assert found["power-shear"] + found["power-rake"] == pytest.approx(found["power"], rel=1e-5)


def test_textbook_answers():
    square = {"--inclination": 0, "--py": 0}
    shear = solved({**square, "--rake": 10, "--compression": 0.4 / 0.15})
    assert shear["shear-angle"] == pytest.approx(21.555, abs=0.001)
    friction = solved({**square, "--rake": 0, "--pz": 950, "--px": 475})
    assert friction["friction-coefficient"] == 0.5
    work = solved({**square, "--rake": 10, "--compression": 1.8, "--pz": 125, "--px": 50})
    assert round(work["share-rake"]) == 32


def test_the_papers_peak():
    rows = table(oblique({"--inclination": "20:30:0.01"}, "--csv").stdout)
    top = max(row["edge-normal-force"] for row in rows)
    level = [row["inclination"] for row in rows if row["edge-normal-force"] == top]
    assert len(rows) == 1001 and round(top) == 1118
    assert (level[0] + level[-1]) / 2 == pytest.approx(26.57, abs=0.01)
    assert round(rows[0]["peak-inclination"], 2) == 26.57


def test_a_sweep_keeps_the_forces_where_no_chip_is_possible():
    done = oblique({"--py": 0, "--px": 0, "--inclination": "0:90:15"}, "--csv")
    rows = table(done.stdout)
    assert [row["edge-normal-force"] for row in rows] == pytest.approx(
        [1000 * math.cos(math.radians(angle)) for angle in range(0, 91, 15)], abs=0.01)
    assert [math.isnan(row["power-shear"]) for row in rows] == 3 * [False] + 4 * [True]
    assert "from 45 to 75 degrees: the shear work is negative" in done.stderr


def test_flank_forces_chip_section_and_widening():
    found = solved({"--pz": 1060, "--px": 400, "--flank-friction": 60, "--flank-normal": 100,
                    "--chip-thickness": 0.2, "--width": 2.5, "--edge-widening": 1.1})
    expected = {name: float(value) for name, value in CASES[1][1].items()}
    expected["widening"] *= 1.1
    expected.update({"power-flank": 100, "thickening": 2.5 / 1.1, "specific-energy": 2.12,
                     "specific-flank": 0.12, "specific-rake": 379.349 / (0.5 * 1e5 / 60)})
    assert {name: found[name] for name in expected} == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize("changes, cause", [
    ({"--px": 9000}, "normal force on the rake face is negative"),
    ({"--py": -5000}, "normal force on the edge is negative"),
    ({"--px": -400}, "friction is negative"),
    ({"--px": 1500, "--compression": 1}, "shear work is negative"),
    ({"--px": 0, "--rake": 0}, "along the edge"),
    ({"--compression": 0.1}, "--compression"),
    ({"--flank-friction": 1000}, "--flank-friction"),
    ({"--width": 2}, "--chip-thickness"),
    ({"--rake": 90}, "--rake"),
    *[({"--inclination": text}, "--inclination")
      for text in ("90", "0:60", "0:60:0", "60:0:5", "0:95:5", "0:60:1e-9", "0:60:5:1", "0:nan:5")],
])
def test_what_cannot_be_is_refused_with_its_cause(changes, cause):
    done = oblique(changes, check=False)
    assert done.returncode and not done.stdout and cause in done.stderr


@pytest.mark.parametrize("value", [None, "nan", "inf", 0, -1])
def test_each_bad_option_is_refused_by_name(value):
    for option in ["--pz", "--compression", "--speed"] if value in (0, -1) else PAPER:
        done = oblique({option: value}, check=False)
        assert done.returncode and not done.stdout and option in done.stderr, option


def test_a_dynamometers_file(tmp_path):
    cuts = tmp_path / "cuts.csv"
    cuts.write_text("time;Fx [kN];Fy [kN];Fz [kN];inclination\n"
                    "1;0,3;0,5;1;15\n2;9;0,5;1;15\n3;0,3;0,5;1;\n")
    done = cupcut("oblique", cuts, "--columns", "Fz,Fy,Fx", "--rake", 10, "--compression", 2.5,
                  "--speed", 100, "--inclination", 60, "--csv", check=False)
    first, impossible, last = table(done.stdout)
    assert (first["power-shear"], last["power-shear"]) == (1287.32, 1237.66)
    assert impossible["line"] == 3 and math.isnan(impossible["power-shear"])
    assert done.returncode and f"{cuts}:3: no real cut" in done.stderr


def test_a_bad_cell_is_named_and_the_file_is_never_replaced(tmp_path):
    cuts = tmp_path / "cuts.csv"
    cuts.write_text("pz,speed\n1000,100\n1000,-5\n")
    done = oblique({}, cuts, check=False)
    assert done.returncode and not done.stdout and f"{cuts}:3: speed must be" in done.stderr
    cuts.write_text("pz\n1000\n")
    assert oblique({}, cuts, "-o", cuts, check=False).returncode
    assert cuts.read_text() == "pz\n1000\n"


def test_curves(tmp_path):
    oblique({"--inclination": "0:90:5"}, "-o", tmp_path / "x.svg")
    texts = {text.strip() for text in ElementTree.parse(tmp_path / "x.svg").getroot().itertext()}
    assert {"edge-normal-force", "power-shear", "inclination, deg", "1200"} <= texts
