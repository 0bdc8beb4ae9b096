"""The manual's examples of oblique, profile and grind print what the manual says."""
import os
import re

import pytest
from project import BUILD, TOP, run

NUMBER = r"-?\d+\.?\d*(?:e[-+]\d+)?"


@pytest.mark.parametrize("page", ["oblique", "profile", "grind"])
def test_examples(page, tmp_path):
    blocks = re.findall(r"```console\n(.*?)```", (TOP / "docs" / f"{page}.md").read_text(), re.S)
    assert blocks
    for block in blocks:
        script = "exec 2>&1\n" + "".join(re.findall(r"^\$ (.*\n)", block, re.M))
        shown = re.sub(r"^\$ .*\n", "", block, flags=re.M)
        printed = run(["sh", "-c", script], check=False, cwd=tmp_path,
                      env={"PATH": f"{BUILD / 'bin'}:{os.defpath}"}).stdout
        assert re.sub(NUMBER, "#", printed) == re.sub(NUMBER, "#", shown)
        assert [float(number) for number in re.findall(NUMBER, printed)] == pytest.approx(
            [float(number) for number in re.findall(NUMBER, shown)], rel=1e-4, abs=1e-7)
