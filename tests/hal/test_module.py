"""The modules as files, as components, and in the manual."""
import re

import pytest
from project import BUILD, TOP, run, sandbox
from streaming import INPUTS, OUTPUTS

PURE = set("acos asin atan2 cos sin sincos tan exp expm1 log pow powf sqrt cbrt hypot floor "
           "ceil round lround fmin fmax fmod remainder memcpy memmove memset memcmp strcspn strcmp "
           "strncmp __stack_chk_fail".split())
AT_LOAD = {"shmget", "shmctl", "getpid"}  # only in loading and unloading


@pytest.mark.parametrize("module", ["cupcut", "cupcut_share", "cupcut_retract", "grindlimit",
                                    "sim_cupcut"])
def test_no_gsl_allocation_or_stdio(module):
    listing = run(["nm", "-D", "--undefined-only", BUILD / "modules" / f"{module}.so"]).stdout
    needed = set(re.findall(r" U (\w+)", listing))
    assert "hal_init" in needed
    assert all(name.startswith(("hal_", "rtapi_")) for name in needed - PURE - AT_LOAD), needed


def halrun(folder, script, **options):
    (folder / "test.hal").write_text(script)
    return sandbox(folder, "halrun", "-f", "test.hal", **options)


@pytest.mark.parametrize("arguments, names", [
    ("", ["cupcut.0"]), ("count=20", [f"cupcut.{n}" for n in range(20)]),
    ("names=front,rear", ["front", "rear"])])
def test_instances(tmp_path, arguments, names):
    pins = set(halrun(tmp_path, f"loadrt cupcut {arguments}\nlist pin\n").stdout.split())
    assert pins == {f"{name}.{pin}" for name in names for pin in [*INPUTS, *OUTPUTS, "time"]}


@pytest.mark.parametrize("arguments", ["count=2 names=a", "names=a,a", "names=a,,b", "count=-1",
                                       "names=" + "x" * 40])
def test_bad_instances_are_refused(tmp_path, arguments):
    done = halrun(tmp_path, f"loadrt cupcut {arguments}\n", check=False)
    assert done.returncode != 0 and "cupcut: " in done.stderr


def test_the_manual_has_every_pin_and_code():
    page = run(["groff", "-man", "-ww", "-Tascii", "-P-cbou", "-rLL=200n",
                TOP / "docs/man/cupcut.9"])
    assert not page.stderr
    text = re.sub(" +", " ", page.stdout)
    kinds = {"b": "bit", "s": "s32", "f": "float"}
    for pins, direction in ((INPUTS, "in"), (OUTPUTS, "out")):
        for name, kind in pins.items():
            assert f"cupcut.N.{name} {kinds[kind]} {direction}" in text
    codes = (TOP / "comp/model/base/fault_codes.c").read_text()
    header = (TOP / "comp/model/base/fault_codes.h").read_text()
    numbers = dict(re.findall(r"(\w+) = (\d+)", header))
    del numbers["NOTICE_NONE"]
    names = re.findall(r'\[(\w+)\] = \{?"([^"]+)"', codes)
    assert len(names) == len(numbers)
    for code, name in names:
        assert re.search(rf"^ +{numbers[code]} +{re.split('[,:]', name)[0]}", text, re.M), name
        if code.startswith("FAULT") and name != "none":
            assert f"| {numbers[code]} | {name} |" in (TOP / "docs/faults.md").read_text()
