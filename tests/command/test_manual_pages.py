"""Whatever the README and the manual name is there, and their INI blocks are accepted."""
import functools
import re

import pytest
from ini_edit import edit_ini
from manual import PAGES, blocks, code_in, page
from project import TOP, cupcut

each_page = pytest.mark.parametrize("path", PAGES, ids=lambda path: path.stem)
LINK = r"\]\((?!https?:)([^)#]*)#?([^)]*)\)"
# What a block that shows only a key or two takes for granted.
REST_OF_A_SETUP = {"TOOLS": "all", "CUTTER_DIAMETER": 27, "INCLINATION": 25, "KC": 1700, "MC": 0.25,
                   "SPINDLE_COUNTS": 4096, "CUTTER_COUNTS": 64, "LOAD_SCALE": 1}


def anchors(path):
    headings = re.findall(r"^#+ (.*)", path.read_text(), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@functools.cache
def helped(*verb):
    return set(re.findall(r"[\w-]+", cupcut(*verb, "--help").stdout))


@each_page
def test_links_lead_somewhere(path):
    for name, anchor in re.findall(LINK, path.read_text()):
        target = path.parent / name if name else path
        assert target.exists() and (not anchor or anchor in anchors(target)), f"{name}#{anchor}"


def test_the_readme_leads_to_every_page():
    readme, *others = PAGES
    assert set(others) <= {TOP / name for name, _ in re.findall(LINK, readme.read_text())}


@each_page
def test_files_targets_verbs_and_options_exist(path):
    rules = "".join(each.read_text() for each in
                    [TOP / "Makefile", *TOP.glob("[!b]*/*.mk"), *TOP.glob("[!b]*/*/*.mk")])
    for code in code_in(path.read_text()):
        for name in re.findall(r"(?<![\w/])(?:comp|configs|hal|tests|userspace)/[\w./*-]*", code):
            assert any(TOP.glob(name.rstrip("/"))), name
        for target in re.findall(r"(?:^|&& (?:sudo )?)make ([a-z-]+)(?: |$)", code):
            assert re.search(rf"^(?:[\w-]+ )*{target}[ :]", rules, re.M), code
        if command := re.match(r"cupcut ([a-z]+)\b([^|]*)", code):
            assert command[1] in helped(), code
            assert set(re.findall(r" (--[a-z-]+)", command[2])) <= helped(command[1]), code


def test_the_guide_walks_through_functions_that_a_period_calls():
    walk = page("code").split("## One servo period")[1].split("\n## ")[0]
    names = re.findall(r"^\| `(\w+)` \|", walk, re.M)
    source = (TOP / "comp/model/cycle/servo_cycle.c").read_text()
    assert names and [name for name in names if f"{name}(" not in source] == []


def setups():
    for path in PAGES:
        text = path.read_text()
        indented = re.findall(r"^    \[CUPCUT\]\n(?:    .*\n)+", text, re.M)
        for number, block in enumerate(blocks(text, "(?:ini)?(?=\n\\[)") + indented):
            if "[CUPCUT]" in block:
                yield pytest.param(re.sub(r"(?m)^ +", "", block), id=f"{path.stem}-{number}")


@pytest.mark.parametrize("block", setups())
def test_an_ini_block_is_accepted(tmp_path, block):
    whole = block if "TOOLS" in block else edit_ini(block, {"CUPCUT": REST_OF_A_SETUP})
    (tmp_path / "a.ini").write_text(whole)
    assert re.search(r"^(tool \d+|all tools): ", cupcut("check", tmp_path / "a.ini").stdout, re.M)


@pytest.mark.parametrize("lines", [block for path in (TOP / "README.md", TOP / "docs/blank.md")
                                   for block in blocks(path.read_text(), "ngc")],
                         ids=["README", "blank"])
def test_a_blank_call_states_a_bar(tmp_path, lines):
    """A rapid along the axis then runs into it."""
    (tmp_path / "a.ngc").write_text(f"G18 G21 G7\n{lines}T2 M6 G43\nG0 X0 Z9\nZ-9\nM2\n")
    done = cupcut("simulate", tmp_path / "a.ngc", TOP / "configs/part/part.ini", check=False)
    assert "fault 13" in done.stdout + done.stderr
