"""cupcut calc against the reference cuts and against the papers' printed formulas."""
import csv
from math import acos, asin, atan, cos, degrees, hypot, pi, radians, sin, sqrt

import pytest
from dense import steady_cut
from project import cupcut, results
from reference import SPHERE, TURNING


def calc(folder, cut, *more, unit=1.0, check=True, keys=None, **changes):
    ini = folder / "cut.ini"
    ini.write_text(cut.ini(unit, **(keys or {})))
    words = []
    for name, value in {**cut.options, **changes}.items():
        if value is not None:
            words += [f"--{name}", value if "rpm" in name or name == "tool" else value / unit]
    return cupcut("calc", ini, *words, *more, check=check)


def table(text):
    return [{k: float(v) for k, v in row.items()} for row in csv.DictReader(text.splitlines())]


@pytest.mark.parametrize("unit", [1.0, 25.4])
@pytest.mark.parametrize("cut", TURNING + SPHERE, ids=lambda cut: cut.name)
def test_reference_row(tmp_path, cut, unit):
    found = results(calc(tmp_path, cut, unit=unit).stdout)
    assert set(cut.expected) <= set(found)
    assert not cut.misses(found, 0.0002)


def test_nominal_rolling_and_its_factor(tmp_path):
    found = results(calc(tmp_path, SPHERE[1],
                         keys={"ROLLING": "nominal", "ROLLING_FACTOR": 0.9}).stdout)
    assert found["cutter-rpm-ideal"] == pytest.approx(0.9 * 600 * 50 / 40 * cos(pi / 6), 1e-5)


@pytest.mark.parametrize("cut", [TURNING[0], SPHERE[0]], ids=lambda cut: cut.name)
def test_a_cup_at_its_taught_balance_takes_the_power_of_one_at_the_theorys(tmp_path, cut):
    slipping, free = (results(calc(tmp_path, cut, keys=keys).stdout) for keys in (
        {"ROLLING_FACTOR": 0.8}, {"ROLLING_FACTOR": 0.8, "BALANCE_FACTOR": 0.8}))
    assert free["cutter-rpm"] == pytest.approx(0.8 * cut.expected["cutter-rpm-ideal"], 0.002)
    assert free["power"] == pytest.approx(cut.expected["power"], 0.002)
    assert slipping["power"] > 1.01 * free["power"]


@pytest.mark.parametrize("key, result, limit", [
    ("MAX_FORCE", "force", 1), ("MAX_POWER", "power", 2), ("MAX_TORQUE", "torque", 3),
    ("MAX_CHIP", "chip-thickness", 4)])
@pytest.mark.parametrize("cut", [TURNING[3], SPHERE[4]], ids=lambda cut: cut.name)
def test_a_limit_set_to_a_reference_load_allows_its_feed(tmp_path, cut, key, result, limit):
    feed = cut.options["feed"]
    found = results(calc(tmp_path, cut, keys={key: cut.expected[result]}, feed=1.2 * feed).stdout)
    assert found["allowed-feed"] == pytest.approx(feed, 0.003)
    assert found["limit"] == limit


def test_edge_in_turning_follows_the_papers_formulas(tmp_path):
    cut = TURNING[5]
    d, tilt, d0, feed, rpm, cup_rpm = 50, radians(45), 60, 0.8, 600, 300
    rows = table(calc(tmp_path, cut, "--edge", "--csv").stdout)
    assert (rows[0]["D_M"], rows[-1]["D_M"]) == pytest.approx((60, 64))
    assert rows[-1]["h"] == pytest.approx(cut.expected["chip-thickness"], 1e-4)
    for row in rows:
        m = radians(row["m"])
        dm = hypot(d * sin(m) * sin(tilt), d0 + d * (1 - cos(m)))  # (9)
        rho = asin(d / dm * sin(m) * sin(tilt))  # (5)
        delta = feed / (pi * dm)
        eta = atan(delta)
        cos_alpha = (cos(rho) * cos(m) * sin(tilt) - sin(rho) * sin(m)
                     - delta * cos(m) * cos(tilt)) / sqrt(1 + delta ** 2)  # (4)
        k = cup_rpm * d / (rpm * dm) * cos(eta)
        eta_prime = acos((1 - k * cos_alpha) / sqrt(1 + k * k - 2 * k * cos_alpha))  # (8)
        assert [row[name] for name in ("D_M", "rho", "eta", "alpha", "eta'")] == pytest.approx(
            [dm, degrees(rho), degrees(eta), degrees(acos(cos_alpha)), degrees(eta_prime)],
            rel=1e-4, abs=1e-4)


def test_edge_in_the_sphere_has_the_papers_signed_speed(tmp_path):
    rows = table(calc(tmp_path, SPHERE[0], "--edge", "--csv").stdout)
    assert min(row["psi"] for row in rows) < 0 < max(row["psi"] for row in rows)
    for row in rows:
        speed = pi * 50 * 600 / 1000 * sin(radians(row["psi"])) * sin(radians(30))  # (32)
        vector = sqrt(sum(row[f"slip-{way}"] ** 2 for way in ("axial", "radial", "tangential")))
        assert row["cutting-speed"] == pytest.approx(speed, 1e-4)
        assert vector == pytest.approx(abs(speed), 1e-4)  # (30): no offset, so no slip along it
        assert row["h"] == 0 or row["psi"] > 0


@pytest.mark.parametrize("changes, named", [
    ({"rpm": None, "feed": 0}, ["--rpm", "--feed"]), ({"depth": -1}, ["--depth"]),
    ({"depth": 20}, ["--depth", "centre"]), ({"diameter": None}, ["--diameter"]),
    ({"cutter-rpm": -5}, ["--cutter-rpm"]), ({"rpm": float("nan")}, ["--rpm"]),
    ({"feed": 1e308}, ["--feed"]), ({"tool": 1.5}, ["tool 1.5"])])
def test_bad_options_are_named(tmp_path, changes, named):
    done = calc(tmp_path, TURNING[0], check=False, **changes)
    assert done.returncode != 0 and not done.stdout
    assert all(word in done.stderr for word in named)


STEEL = {"KC": 1850, "MC": 0.27}
CUP = {**STEEL, "CUTTER_DIAMETER": 30, "INCLINATION": 22}
INSERT = {**STEEL, "SCHEME": "insert"}
RUBBING = {"RAKE": 6, "FLANK_LOAD": 12, "SPEED_EXPONENT": -0.15}
JOB = {"rpm": 600, "feed": 0.3, "diameter": 63, "depth": 1.5}
SHAPE_OPTIONS = {"D": "nose-diameter", "I": "front-angle", "J": "back-angle"}


def calc_keys(folder, keys, *more, check=True, **changes):
    """D, I and J among the keys become options."""
    lines = [f"{key} = {value}" for key, value in keys.items() if len(key) > 1]
    (folder / "cut.ini").write_text("\n".join(
        ["[TRAJ]", "LINEAR_UNITS = mm", "[CUPCUT]", "TOOLS = all", "SPINDLE_COUNTS = 400",
         "CUTTER_COUNTS = 0", *lines]))
    options = {**JOB, **{name: keys.get(key) for key, name in SHAPE_OPTIONS.items()}, **changes}
    words = [f"--{name.replace('_', '-')}={value}" for name, value in options.items()
             if value is not None]
    return cupcut("calc", folder / "cut.ini", *words, *more, check=check)


@pytest.mark.parametrize("keys, changes, heading", [
    ({**CUP, "SCHEME": "boring", **RUBBING}, {}, None),
    ({**CUP, "SCHEME": "boring", "INCLINATION": -35}, {"diameter": 36, "depth": 4}, None),
    ({**CUP, "SCHEME": "facing", **RUBBING}, {}, None),
    ({**CUP, "SCHEME": "facing", "INCLINATION": -30}, {"diameter": 18}, None),
    ({**CUP, "CUTTER_DRIVE": "driven", "INCLINATION": 0}, {"cutter_rpm": 900}, None),
    ({**CUP, "CUTTER_DRIVE": "driven", "SCHEME": "facing"}, {"cutter_rpm": 200}, None),
    ({**INSERT, **RUBBING, "D": 1.6, "I": 85, "J": 25, "Q": 2}, {}, None),
    ({**INSERT, "D": 0.8, "I": 60, "J": 120, "Q": 6}, {"depth": 0.1}, None),
    ({**INSERT, "D": 0.8, "I": 95, "J": 155, "Q": 1}, {}, (0, 1)),
    ({**INSERT, "D": 0.8, "I": 275, "J": 335, "Q": 3}, {}, None),
    ({**INSERT, "D": 10, "Q": 6}, {}, None),
    ({**INSERT, "TOOL_WIDTH": 3, "D": 0.4}, {"depth": 5}, (-1, 0))])
def test_every_scheme_agrees_with_a_dense_sum(tmp_path, keys, changes, heading):
    found = results(calc_keys(tmp_path, keys, **changes).stdout)
    expected = steady_cut(keys, heading=heading, **{**JOB, **changes})
    if not expected.get("cutter-rpm-ideal", 1):
        expected["slip-speed"] = 0  # slip is counted from a speed of free rolling
    for name, value in expected.items():
        whole = expected[name[:5]] if name.startswith(("force", "power")) else 1
        assert found[name] == pytest.approx(value, rel=0.005, abs=0.001 * whole), name


def test_boring_takes_less_power_than_the_same_cut_outside(tmp_path):
    boring = results(calc_keys(tmp_path, {**CUP, "SCHEME": "boring"}).stdout)
    turning = results(calc_keys(tmp_path, CUP, diameter=67).stdout)
    assert (boring["power"], turning["power"]) == pytest.approx((3180, 3482), rel=0.001)


@pytest.mark.parametrize("entering", [90, 45])
def test_a_sharp_insert_gives_kienzles_force(tmp_path, entering):
    found = results(calc_keys(tmp_path, {**INSERT, "D": 0, "I": 180 - entering, "J": 10}).stdout)
    width, chip = 1.5 / sin(radians(entering)), 0.3 * sin(radians(entering))
    assert found["force-tangential"] == pytest.approx(1850 * width * chip ** 0.73, rel=1e-4)
    assert "cutter-rpm" not in found


@pytest.mark.parametrize("scheme", ["boring", "facing"])
def test_check_gives_the_rakes_drift_at_the_end_of_the_arc(tmp_path, scheme):
    """On a diameter this large the work moves straight along T."""
    calc_keys(tmp_path, {**CUP, "SCHEME": scheme})
    said = cupcut("check", tmp_path / "cut.ini", "--diameter", 1e4, "--depth", 1.5).stdout
    m, tilt = acos(1 - 1.5 / 15), radians(22)
    drift = -asin(sin(m) * sin(tilt) / sqrt(1 - (cos(m) * sin(tilt)) ** 2))
    assert float(said.split("rake-drift")[1].split()[0]) == pytest.approx(degrees(drift), abs=0.1)
    small = cupcut("check", tmp_path / "cut.ini", "--diameter", 25).stdout
    assert ("does not fit" in small) == (scheme == "boring")


def test_a_drill_shares_its_feed_between_two_lips(tmp_path):
    found = results(calc_keys(tmp_path, {**INSERT, "DRILL_DIAMETER": 16},
                              diameter=None, depth=None).stdout)
    lip = 1850 * 8 / sin(radians(59)) * (0.15 * sin(radians(59))) ** 0.73
    assert found["torque"] == pytest.approx(2 * lip * 0.004, rel=1e-4)
    assert found["removal-rate"] == pytest.approx(pi * 64 * 0.3 * 0.6, rel=1e-4)


def test_a_driven_cups_limit_is_met_at_its_motors_speed(tmp_path):
    keys = {**CUP, "CUTTER_DRIVE": "driven", "MAX_POWER": 2000}
    feed = results(calc_keys(tmp_path, keys, cutter_rpm=2500).stdout)["allowed-feed"]
    power = steady_cut(keys, cutter_rpm=2500, **{**JOB, "feed": feed})["power"]
    assert power == pytest.approx(2000, rel=0.002)


@pytest.mark.parametrize("keys, ends", [
    ({**CUP, "SCHEME": "boring"}, (63, 60)), (INSERT, (63, 66)),
    ({**CUP, "SCHEME": "facing"}, (63, 2 * hypot(31.5 - sqrt(42.75) * cos(radians(22)),
                                                 sqrt(42.75) * sin(radians(22)))))])
def test_the_edge_table_runs_from_the_tip_to_the_surface(tmp_path, keys, ends):
    rows = table(calc_keys(tmp_path, keys, "--edge", "--csv").stdout)
    expected = steady_cut({"D": 0.8, "I": 85, "J": 25, "Q": 2, **keys}, **JOB)
    assert (rows[0]["D_M"], rows[-1]["D_M"]) == pytest.approx(ends, rel=1e-5)
    assert (rows[0]["h"], rows[-1]["h"]) == pytest.approx(
        (0, expected["chip-thickness"]), abs=0.002)


@pytest.mark.parametrize("keys, changes, words", [
    ({**CUP, "SCHEME": "boring"}, {"diameter": 31}, "does not fit"),
    ({**CUP, "SCHEME": "facing"}, {"depth": 16}, "can take 15"),
    ({**CUP, "SCHEME": "facing"}, {"depth": None}, "--depth is missing"),
    ({**CUP, "CUTTER_DRIVE": "driven", "INCLINATION": 0}, {}, "--cutter-rpm"),
    ({**CUP, "D": 1}, {}, "shape an insert"), (INSERT, {"cutter_rpm": 5}, "does not turn"),
    (INSERT, {"depth": 25}, "end of the insert"), ({**INSERT, "D": -1}, {}, "--nose-diameter"),
    ({**INSERT, "I": 85}, {}, "give both"), ({**INSERT, "I": 30, "J": 30}, {}, "must differ"),
    ({**INSERT, "I": 85, "J": -20}, {}, "digs into"),
    ({**INSERT, "I": 275, "J": 335}, {"diameter": 2}, "past the axis"),
    ({**INSERT, "TOOL_WIDTH": 3, "I": 85, "J": 25}, {}, "parallel")])
def test_a_cut_that_cannot_be_made_is_named(tmp_path, keys, changes, words):
    done = calc_keys(tmp_path, keys, check=False, **changes)
    assert done.returncode != 0 and not done.stdout and words in done.stderr
