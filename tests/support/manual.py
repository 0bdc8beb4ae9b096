"""The manual's pages, and the blocks that a reader copies out of them."""
import os
import re
import subprocess
import textwrap

from project import BUILD, TOP, run
from release import NCFILES, SAMPLE_CONFIGS

PAGES = [TOP / "README.md", *sorted(TOP.glob("docs/*.md"))]
# Tests run these steps, and the sessions on these pages, as they stand.
# tests/lathe/test_lathe_commands.py runs every other command.
WALKS = {"sample-lathe": (1, 2, 3, 4, 5, 6), "first-cut": (1, 2, 3, 5)}
WORKED_EXAMPLES = ("oblique", "profile", "grind", "fit")
SESSIONS = ("adopt", *WORKED_EXAMPLES)


def page(name):
    """With the folders of the LinuxCNC in use, where it names those of Debian's package."""
    text = (TOP / "docs" / f"{name}.md").read_text()
    text = text.replace("/usr/share/linuxcnc/ncfiles", str(NCFILES))
    return text.replace("/usr/share/doc/linuxcnc/examples/sample-configs", str(SAMPLE_CONFIGS))


def blocks(text, language):
    found = re.findall(rf"^ *```{language}\n(.*?)^ *```", text, re.M | re.S)
    return [textwrap.dedent(block) for block in found]


def steps(name):
    """The shell blocks under each heading of a page in WALKS, by its number."""
    found = dict(re.findall(r"^## (\d+)\.(.*?)(?=^## |\Z)", page(name), re.M | re.S))
    return {number: blocks(found[str(number)], "sh") for number in WALKS[name]}


def sessions(name):
    """The blocks that show commands after a prompt, with what they print."""
    return blocks(page(name), r"(?:console)?(?=\n\$ )")


def tables(name, heading):
    """The blocks of a page that have a line with this column's name."""
    found = re.findall(r"^```\w*\n(.*?)^```", page(name), re.M | re.S)
    return [block for block in found if re.search(rf"^(\w+,)?{heading}[,\n]", block, re.M | re.I)]


def code_in(text):
    """Fenced lines, indented lines and spans in backquotes."""
    text = text.replace("\\\n", " ")
    fence = r"^ *```.*?\n(.*?)^ *```"
    fenced = "".join(re.findall(fence, text, re.M | re.S)).splitlines()
    prose = re.sub(fence, "", text, flags=re.M | re.S)
    found = fenced + re.findall(r"^    (.*)", prose, re.M) + re.findall(r"`([^`]+)`", prose)
    return [each.strip().removeprefix("$ ").removeprefix("sudo ") for each in found]


def commands_in(text):
    """Every line of code that runs cupcut, without its comment. A bare verb counts too."""
    return {" ".join(code.split(" #")[0].split()) for code in code_in(text)
            if re.search(r"(^|^loadusr (-\w+ )*|[|&;] *)cupcut [a-z-]+(\s|$)", code)}


def commands_of_whole_blocks():
    """Those that the tests of WALKS and SESSIONS run."""
    found = [block for name in WALKS for step in steps(name).values() for block in step]
    found += [block for name in SESSIONS for block in sessions(name)]
    return commands_in("".join(f"```\n{block}```\n" for block in found))


def type_in(folder, commands):
    """Runs commands in one shell, whose home is `folder`, and returns what they print."""
    return run(["bash", "-ec", "".join(commands)], cwd=folder, stdin=subprocess.DEVNULL,
               env={"HOME": folder, "PATH": f"{BUILD / 'bin'}:{os.environ['PATH']}"}).stdout
