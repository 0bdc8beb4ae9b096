"""Runs each Check program of this folder."""
from pathlib import Path

import pytest
from project import BUILD, TOP, run

SUITES = sorted(source.stem for source in Path(__file__).parent.glob("test_*.c"))


@pytest.mark.parametrize("name", SUITES)
def test_suite(name):
    report = run([BUILD / "unit" / name], cwd=TOP).stdout
    assert "Failures: 0, Errors: 0" in report and "Checks: 0," not in report
