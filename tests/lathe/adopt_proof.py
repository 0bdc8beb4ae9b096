"""Every sample lathe and every awkward INI is adopted, cuts at its limit, and is restored."""
import pytest

from adopted_lathe import LAYOUTS, laid_out_lathe
from sample_lathes import adopted_sample, all_samples


def cut(lathe, name):
    with lathe:
        peak, steady = lathe.check_it_holds_the_limit()
    print(f"{name}: peak {peak:.1%}, steady {steady:.1%}")


@pytest.mark.parametrize("name", all_samples())
def test_a_sample(tmp_path, name):
    cut(adopted_sample(tmp_path, name), name)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_layout(tmp_path, layout):
    cut(laid_out_lathe(tmp_path, layout), layout)
