"""cupcut grind."""
import math

import pytest
from option_tables import cases, words
from project import cupcut, results
from scipy.integrate import quad

CASES = {rest["scheme"]: (options, float(rest["max-work-speed"]))
         for options, rest in cases("grind.csv")}


def grind(scheme, changes=None, **options):
    return cupcut("grind", scheme, *words({**CASES[scheme][0], **(changes or {})}), **options)


def speed(scheme, changes=None):
    return results(grind(scheme, changes).stdout)["max-work-speed"]


@pytest.mark.parametrize("scheme", CASES)
def test_reference(scheme):
    assert speed(scheme) == pytest.approx(CASES[scheme][1], rel=1e-4)


@pytest.mark.parametrize("scheme", CASES)
def test_the_inverse_gives_back_the_cut(scheme):
    options, limit = CASES[scheme]
    cut = "infeed" if scheme == "plunge" else "depth"
    found = results(grind(scheme, {f"--{cut}": None, "--work-speed": limit}).stdout)
    assert found == {f"max-{cut}": pytest.approx(float(options[f"--{cut}"]), rel=1e-4)}


def test_margin_and_rev_per_minute():
    found = results(grind("external", {"--work-speed": 0.75 * 23.7635}).stdout)
    assert found["margin"] == pytest.approx(0.25, abs=1e-5)
    assert found["max-work-rpm"] == pytest.approx(23763.5 / (20 * math.pi), rel=1e-4)


@pytest.mark.parametrize("fraction", [1, 0.6])
def test_at_the_limit_the_grains_have_covered_95_percent_of_the_tooth(fraction):
    """From the grains themselves: cones whose tips are spread evenly over the protrusion."""
    work_speed = speed("external", {"--fraction": fraction}) * 1000 / 60
    work, wheel, depth, protrusion = 10, 75, 0.02, 0.02
    entry = math.acos(((work + wheel - depth) ** 2 - work ** 2 - wheel ** 2) / (2 * work * wheel))
    sinking = work_speed * math.sin(entry)
    # At a depth y in the wheel, the grains' widths add up to density * tan(45) * y^2 / protrusion.
    passes, _ = quad(lambda y: 20 * y ** 2 / protrusion * 30000 / sinking, 0, fraction * protrusion)
    assert 1 - math.exp(-passes) == pytest.approx(0.95, abs=0.001)


def test_a_wheel_that_fills_its_bore_is_an_enveloping_one():
    close = {"--work-radius": 50.0001, "--wheel-radius": 50, "--depth": 0.05}
    assert speed("internal", close) == pytest.approx(CASES["enveloping"][1], rel=1e-4)


@pytest.mark.parametrize("scheme", ["external", "plunge"])
@pytest.mark.parametrize("value", [None, 0, -1, "nan", "inf", "1e300"])
def test_each_bad_option_is_refused_by_name(scheme, value):
    for option in [*CASES[scheme][0], *([] if value is None else ["--fraction", "--work-speed"])]:
        done = grind(scheme, {option: value}, check=False)
        assert done.returncode and not done.stdout and option in done.stderr, option


@pytest.mark.parametrize("scheme, changes, cause", [
    ("internal", {"--wheel-radius": 40}, "too large for its bore: --wheel-radius"),
    ("internal", {"--wheel-radius": 41, "--depth": None, "--work-speed": 9}, "too large"),
    ("external", {"--depth": 20}, "--depth"),
    ("external", {"--half-angle": 90}, "--half-angle"),
    ("external", {"--fraction": 1.1}, "--fraction"),
    ("external", {"--protrusion": 1e-200}, "out of all range"),
])
def test_impossible_setups(scheme, changes, cause):
    done = grind(scheme, changes, check=False)
    assert done.returncode and not done.stdout and cause in done.stderr


def test_an_unknown_scheme_lists_the_known_ones():
    done = cupcut("grind", "centreless", check=False)
    assert done.returncode and all(scheme in done.stderr for scheme in CASES)
