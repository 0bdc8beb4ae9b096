"""A facing cup that breaks off the core under MAX_FORCE, inclined either way."""
import pytest
from rig import rig


@pytest.mark.parametrize("name", ["part-33", "part-91"])
def test_the_core_does_not_overload_the_cup(name):
    [row] = rig("job", name)
    assert row["finished"] and row["peak"] <= 1.08
