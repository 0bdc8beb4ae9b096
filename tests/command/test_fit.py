"""`cupcut fit` on made-up cuts, against the law that made them and against numpy."""
import itertools
import re

import numpy
import pytest
from project import cupcut, results

KC, MC, EXPONENT, THRUST_RATIO = 1900, 0.27, -0.16, 0.6
HEADER = "chip-thickness,width,cutting-speed,force,thrust"


def cuts(speeds=(60, 150, 320), chips=(0.04, 0.07, 0.1, 0.2, 0.4), noise=0.02):
    random = numpy.random.default_rng(5)
    rows = []
    for chip, speed, width in itertools.product(chips, speeds, (1.5, 3)):
        force = KC * width * chip**(1 - MC) * (max(speed, 10) / 100)**EXPONENT
        rows.append([chip, width, speed, *force * random.normal((1, THRUST_RATIO), noise)])
    return numpy.array(rows)


def fit(rows, *options, header=HEADER, **more):
    text = header + "\n" + "".join(",".join(map(str, row)) + "\n" for row in rows)
    return cupcut("fit", "-", *options, input=text, **more)


def named_lines(warnings):
    return re.findall(r":(\d+): warning: this cut does not follow", warnings)


def test_values_uncertainties_and_errors_agree_with_numpy():
    chip, width, speed, force, thrust = cuts().T
    terms = numpy.column_stack([numpy.ones_like(chip), numpy.log(chip), numpy.log(speed / 100)])
    slopes, squares, *_ = numpy.linalg.lstsq(terms, numpy.log(force / width), rcond=None)
    sigmas = numpy.sqrt(squares / (len(chip) - 3) * numpy.diag(numpy.linalg.inv(terms.T @ terms)))
    errors = 100 * (width * numpy.exp(terms @ slopes) / force - 1)
    done = fit(cuts())
    found = results(done.stdout)
    assert found == pytest.approx({
        "KC": numpy.exp(slopes[0]), "KC-uncertainty": numpy.exp(slopes[0]) * sigmas[0],
        "MC": 1 - slopes[1], "MC-uncertainty": sigmas[1],
        "SPEED_EXPONENT": slopes[2], "SPEED_EXPONENT-uncertainty": sigmas[2],
        "THRUST_RATIO": numpy.mean(thrust / force),
        "THRUST_RATIO-uncertainty": numpy.std(thrust / force, ddof=1) / len(chip)**0.5,
        "cuts": 30, "rms-error": numpy.mean(errors**2)**0.5, "worst-error": max(abs(errors)),
    }, rel=1e-5)
    for name, truth in (("KC", KC), ("MC", MC), ("SPEED_EXPONENT", EXPONENT)):
        assert abs(found[name] - truth) < 3 * found[f"{name}-uncertainty"]
    assert not done.stderr


def test_rake_and_slow_cuts_are_taken_as_the_model_takes_them():
    rows = cuts(speeds=(2, 40, 200), noise=0)[:, :4] * (1, 1, 1, 0.9)
    done = fit(rows, "--rake", 10, header=HEADER.replace(",thrust", ""))
    found = results(done.stdout)
    assert (found["KC"], found["MC"], found["SPEED_EXPONENT"]) == pytest.approx((KC, MC, EXPONENT))
    assert "THRUST_RATIO" not in found and not done.stderr


def test_one_speed_leaves_the_exponent_undetermined():
    done = fit(cuts(speeds=(199.9, 200.1), noise=0))
    found = results(done.stdout)
    assert "SPEED_EXPONENT" not in found and "SPEED_EXPONENT is undetermined" in done.stderr
    assert (found["KC"], found["MC"]) == pytest.approx((KC * 2**EXPONENT, MC), rel=1e-4)


@pytest.mark.parametrize("noise", [0, 0.02])
def test_only_the_rows_that_stray_are_named(noise):
    rows = cuts(noise=noise)
    rows[0, 3] *= 10
    rows[17, 3] *= 0.8
    warnings = fit(rows).stderr
    assert named_lines(warnings) == ["2", "19"]
    assert float(re.search(r"KC would be (\d+)", warnings)[1]) == pytest.approx(KC, rel=0.03)


@pytest.mark.parametrize("speeds, chips", [((100,), (0.05, 0.1, 0.15, 0.25, 0.4)),
                                           ((100, 250), (0.05, 0.1, 0.2))])
def test_a_stray_among_few_cuts_is_named_and_not_its_neighbours(speeds, chips):
    rows = cuts(speeds, chips, noise=0.01)[::2]
    assert named_lines(fit(rows).stderr) == []
    for stray, factor in itertools.product(range(len(rows)), (0.1, 1.5)):
        spoilt = rows.copy()
        spoilt[stray, 3] *= factor
        assert named_lines(fit(spoilt).stderr) == [str(stray + 2)]


def test_no_row_is_named_where_either_of_two_could_be_the_stray():
    rows = cuts((100, 250), (0.05, 0.1, 0.2), noise=0)[[0, 4, 8, 6, 10]]
    rows[3, 3] *= 2  # one of the only two cuts at the higher speed
    warnings = fit(rows).stderr
    assert named_lines(warnings) == [] and "do not follow one law" in warnings


def test_thin_chips_can_be_left_out():
    rows = cuts(chips=(0.01, 0.05, 0.1, 0.3), noise=0)
    rows[:6, 3] *= 0.55
    assert "--min-chip 0.03" in fit(rows).stderr
    assert results(fit(rows, "--min-chip", 0.03).stdout)["KC"] == pytest.approx(KC)


def test_two_cuts_give_a_law_but_no_uncertainty():
    done = fit(cuts(speeds=(100,), chips=(0.1, 0.2), noise=0)[::2], "--csv")
    found = dict(zip(*(line.split(",") for line in done.stdout.splitlines())))
    assert (found["KC"], found["KC-uncertainty"]) == (str(KC), "")


@pytest.mark.parametrize("rows, cause", [
    (cuts()[:1], "too few"),
    (cuts(chips=(0.1,)), "MC is undetermined"),
    (cuts()[[0, 1, 8, 9]], "in step"),
    (cuts()[[0, 8]], "in step"),
    (cuts() * (1, 1, 1, -1, 1), ":2: force is -"),
    (cuts() * (1, 0, 1, 1, 1), ":31: width is 0"),
])
def test_cuts_that_give_no_law_are_refused(rows, cause):
    done = fit(rows, check=False)
    assert done.returncode == 1 and cause in done.stderr and not done.stdout
