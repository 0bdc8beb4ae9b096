"""What `make demo` needs after `. rip-environment` of a LinuxCNC that is built in place."""
import os
import shutil

import pytest
from project import TOP, run, sandbox


@pytest.fixture
def environment(tmp_path):
    """As rip-environment leaves it, for a tree in /tmp that wraps the installed LinuxCNC."""
    home = tmp_path / "linuxcnc-dev"
    for name, text in {"scripts/rip-environment": "", "scripts/linuxcnc": "",
                       "bin/halcompile": f'exec {shutil.which("halcompile")} "$@"',
                       "lib/python/in_place.py": ""}.items():
        (home / name).parent.mkdir(parents=True, exist_ok=True)
        (home / name).write_text(f"#!/bin/sh\n{text}\n")
        (home / name).chmod(0o755)
    return {**os.environ, "MAKEFLAGS": "", "EMC2_HOME": str(home),
            "PYTHONPATH": str(home / "lib/python"),
            "PATH": f"{home}/bin:{home}/scripts:{os.environ['PATH']}"}


def test_the_demo_keeps_its_python_modules(environment):
    rule = "probe: ; @$(LATHE_PYTHON) -c 'import in_place, project; print(in_place.__file__)'"
    done = run(["make", "-s", "-C", TOP, "--eval", rule, "probe"], env=environment)
    assert done.stdout.startswith(environment["EMC2_HOME"])


def test_the_sandbox_runs_that_linuxcnc(tmp_path, environment):
    (tmp_path / "run").mkdir()
    found = sandbox(tmp_path / "run", "sh", "-c", "command -v linuxcnc", env=environment).stdout
    assert found == f"{environment['EMC2_HOME']}/scripts/linuxcnc\n"


def test_the_modules_are_built_again_for_it(environment):
    assert "comp/cupcut.c" in run(["make", "-n", "-C", TOP, "modules"], env=environment).stdout
