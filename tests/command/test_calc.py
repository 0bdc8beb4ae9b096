"""cupcut calc against the reference cuts and against the papers' printed formulas."""
import csv
from math import acos, asin, atan, cos, degrees, hypot, pi, radians, sin, sqrt

import pytest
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
