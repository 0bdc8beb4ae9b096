"""`cupcut fit` with feed and radial forces, on cuts that the dense summation makes."""
import itertools

import numpy
import pytest
from dense import steady_cut
from project import cupcut, results

HEADER = "chip-thickness,width,cutting-speed,force,Feed force (N),radial-force"
LAW = {"KC": 1900, "MC": 0.27, "SPEED_EXPONENT": -0.16, "THRUST_RATIO": 0.4, "FLANK_LOAD": 45}


def fit(rows, *options, header=HEADER, **more):
    text = header + "\n" + "".join(",".join(map(str, row)) + "\n" for row in rows)
    return cupcut("fit", "-", *options, input=text, **more)


def test_it_gives_back_the_keys_of_a_slanting_edge_with_rake():
    slant, depth, diameter, rows = numpy.radians(60), 2, 400, []
    keys = {"SCHEME": "insert", "I": 120, "J": 20, "Q": 2, "RAKE": 6, "FLANK_FRICTION": 0.4, **LAW}
    for feed, rpm in itertools.product((0.05, 0.15, 0.4), (60, 200)):
        cut = steady_cut(keys, diameter=diameter, depth=depth, rpm=rpm, feed=feed)
        rows.append([feed * numpy.sin(slant), depth / numpy.sin(slant),
                     numpy.pi * (diameter + depth) * rpm / 1000, cut["force-tangential"],
                     -cut["force-axial"], cut["force-radial"]])
    done = fit(rows, "--rake", 6, "--flank-friction", 0.4)
    found = results(done.stdout)
    assert {key: found[key] for key in LAW} == pytest.approx(LAW, rel=0.002) and not done.stderr
    renamed = HEADER.replace("Feed force (N),radial-force", "force-axial,force-radial")
    assert fit(rows, "--rake", 6, "--flank-friction", 0.4, header=renamed).stdout == done.stdout


def noisy_cuts(seed, flank=LAW["FLANK_LOAD"], speeds=(80, 250)):
    random, rows = numpy.random.default_rng(seed), []
    for chip, speed in itertools.product((0.04, 0.07, 0.1, 0.2, 0.3, 0.4), speeds):
        load = 1900 * chip ** 0.73 * (speed / 100) ** -0.16
        force, thrust = 2 * random.normal(1, 0.02, 2) * (load + 0.3 * flank, 0.4 * load + flank)
        rows.append([chip, 2, speed, force, 0.8 * thrust, 0.6 * thrust])
    return rows


def test_the_uncertainties_are_those_of_the_scatter():
    fits = [results(fit(noisy_cuts(seed)).stdout) for seed in range(40)]
    for key, truth in LAW.items():
        sigmas = [(found[key] - truth) / found[f"{key}-uncertainty"] for found in fits]
        assert 0.7 < numpy.sqrt(numpy.mean(numpy.square(sigmas))) < 1.5, key


def test_a_flank_never_pulls_and_one_speed_will_do():
    found = results(fit(noisy_cuts(1, flank=-8, speeds=(100,))).stdout)
    assert found["FLANK_LOAD"] == 0 < found["FLANK_LOAD-uncertainty"]
    assert "SPEED_EXPONENT" not in found


def test_a_mistyped_force_is_still_named():
    rows = noisy_cuts(2)
    rows[7][3] *= 1.6
    assert ":9: warning: this cut does not follow" in fit(rows).stderr


@pytest.mark.parametrize("spoil, words", [
    (lambda number, row: [*row[:5], ""] if number == 3 else row, ":5: radial-force is missing"),
    (lambda number, row: [*row[:4], 0, 0] if number == 3 else row, ":5: feed-force and radial"),
    (lambda number, row: [*row[:4], "", ""] if number > 1 else row, "at one chip-thickness only")])
def test_what_cannot_be_fitted_is_named(spoil, words):
    done = fit(itertools.starmap(spoil, enumerate(noisy_cuts(1))), check=False)
    assert done.returncode == 1 and words in done.stderr and not done.stdout


def test_check_warns_of_a_force_limit_with_no_flank_load(tmp_path):
    setup = ("[CUPCUT]\nTOOLS = 1\nSCHEME = insert\nKC = 1700\nMC = 0.25\nSPINDLE_COUNTS = 100\n"
             "MAX_FORCE = 900\n")
    assert ":7: warning: with no FLANK_LOAD" in cupcut("check", "-", input=setup).stderr
    assert not cupcut("check", "-", input=setup + "FLANK_LOAD = 30\n").stderr
