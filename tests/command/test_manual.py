"""cupcut(1) and bash completion have every verb and option that --help has, and no others."""
import re

import pytest
from project import BUILD, TOP, cupcut, run

MANUAL = re.sub(r"\\f.|\\", "", (TOP / "docs/man/cupcut.1").read_text())
VERBS = re.findall(r"^ *VERB\((\w+),", (TOP / "userspace/verbs.h").read_text(), re.M)


def options_in(lines):
    return set(re.findall(r"(?<![\w-])--?[a-z][a-z0-9-]*", " ".join(lines)))


def helped_options(verb):
    names = re.findall(r"^ +((?:-\w, )?--\S+)", cupcut(verb, "--help").stdout, re.M)
    return options_in(names) - {"-h", "--help"}


def tags_under(heading):
    part = re.search(rf"^\.S[SH] {heading}\b(.*?)^\.S[SH] ", MANUAL, re.M | re.S)[1]
    return re.findall(r"^\.TP\n\.\w+ (.*)", part, re.M)


def completions(*words):
    script = f"""source "$1"; COMP_WORDS=("${{@:2}}"); COMP_CWORD={len(words)}
        _cupcut "$2"; echo "${{COMPREPLY[@]}}" """
    return set(run(["bash", "-c", script, "bash", TOP / "userspace/install/completion.bash",
                    BUILD / "bin/cupcut", *words]).stdout.split())


def test_the_verbs():
    assert "status" in VERBS
    assert set(re.findall(r"^\.SS cupcut (\w+)", MANUAL, re.M)) == set(VERBS)
    assert completions("") == {*VERBS, "--help", "--version"}
    assert completions("st") == {"status", "stock"}
    assert completions("check", "lat") == set()


@pytest.mark.parametrize("verb", VERBS)
def test_a_verbs_options(verb):
    options = helped_options(verb)
    assert options_in(tags_under(f"cupcut {verb}")) == options
    assert completions(verb, "-") == {name for name in options if name[1] == "-"} | {"--help"}


def test_every_kind_of_problem():
    source = (TOP / "userspace/status/findings.c").read_text()
    assert set(tags_under("PROBLEMS")) == set(re.findall(r'add\(findings, "(.*?)"', source))


@pytest.mark.parametrize("page", ["cupcut.1", "cupcut-panel.1"])
def test_a_page_is_well_formed(page):
    assert run(["groff", "-man", "-ww", "-z", TOP / "docs/man" / page]).stderr == ""
