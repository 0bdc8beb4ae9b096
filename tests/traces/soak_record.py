"""`make soak-record`: records the real module cutting for ten minutes at 1 kHz."""
import sys
import tempfile
from pathlib import Path

from project import cupcut, results
from running_module import beside_module


def main(seconds=600):
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        script = f"halcmd start\nkeep soak cupcut record -s {seconds} soak.trace >said"
        beside_module(folder, script, timeout=3 * seconds + 60)
        recorded = (folder / "said").read_text()
        replayed = cupcut("replay", folder / "soak.trace").stdout
    print(recorded, replayed, sep="\n")
    found = results(replayed)
    return (found["periods"], found["dropped"], found["differing"]) == (1000 * seconds, 0, 0)


if __name__ == "__main__":
    sys.exit(not main(*map(int, sys.argv[1:])))
