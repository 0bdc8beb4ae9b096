"""Where things are, and how tests run the command and the sandbox."""
import subprocess
from pathlib import Path

TOP = Path(__file__).resolve().parents[2]
BUILD = TOP / "build"
DATA = TOP / "tests" / "data"


def run(command, check=True, timeout=300, **options):
    done = subprocess.run([str(word) for word in command], capture_output=True, text=True,
                          errors="replace", timeout=timeout, **options)
    if check:
        assert done.returncode == 0, f"{command}\n{done.stdout[-4000:]}\n{done.stderr[-4000:]}"
    return done


def cupcut(*arguments, **options):
    return run([BUILD / "bin" / "cupcut", *arguments], **options)


def sandbox(folder, *command, **options):
    return run([TOP / "tests" / "tools" / "sandbox", folder, *command], **options)


def results(text):
    """The `name value unit` lines of a verb, as a dict of numbers."""
    found = {}
    for words in map(str.split, text.splitlines()):
        try:
            found[words[0]] = float(words[1])
        except (IndexError, ValueError):
            continue
    return found
