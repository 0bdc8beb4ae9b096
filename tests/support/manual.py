"""The manual's pages, and the blocks that a reader copies out of them."""
import os
import re
import subprocess
import textwrap

from project import BUILD, TOP, run
from release import NCFILES, SAMPLE_CONFIGS

PAGES = [TOP / "README.md", *sorted(TOP.glob("docs/*.md"))]


def page(name):
    """With the folders of the LinuxCNC in use, where it names those of Debian's package."""
    text = (TOP / "docs" / f"{name}.md").read_text()
    text = text.replace("/usr/share/linuxcnc/ncfiles", str(NCFILES))
    return text.replace("/usr/share/doc/linuxcnc/examples/sample-configs", str(SAMPLE_CONFIGS))


def blocks(text, language):
    found = re.findall(rf"^ *```{language}\n(.*?)^ *```", text, re.M | re.S)
    return [textwrap.dedent(block) for block in found]


def steps(text):
    """The shell blocks under each numbered heading, by its number."""
    return {int(number): blocks(body, "sh")
            for number, body in re.findall(r"^## (\d+)\.(.*?)(?=^## |\Z)", text, re.M | re.S)}


def type_in(folder, commands):
    """Runs commands in one shell, whose home is `folder`, and returns what they print."""
    return run(["bash", "-ec", "".join(commands)], cwd=folder, stdin=subprocess.DEVNULL,
               env={"HOME": folder, "PATH": f"{BUILD / 'bin'}:{os.environ['PATH']}"}).stdout
