"""Usage: open_gui.py GUI CONFIG FOLDER

Opens a copy of a sim lathe in the sandbox, with the panel in AXIS or in gmoccapy."""
import os
import shutil
import sys
from pathlib import Path

TOP = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(TOP / "tests" / "support"))
from ini_edit import edit_ini  # noqa: E402

# The configs come with AXIS. These are the lines of docs/panel.md, and what gmoccapy insists on.
GUI_LINES = {
    "axis": {},
    "gmoccapy": {"DISPLAY": {
        "DISPLAY": "gmoccapy", "GLADEVCP": None, "CYCLE_TIME": 100,
        "EMBED_TAB_NAME": "cupcut", "EMBED_TAB_LOCATION": "box_right",
        "EMBED_TAB_COMMAND": "cupcut-panel {XID}"}},
}


def main(gui, config, folder):
    source = TOP / "configs" / config
    if gui not in GUI_LINES or not (source / "panel").exists():
        configs = ", ".join(sorted(path.parent.name for path in TOP.glob("configs/*/panel")))
        sys.exit(f"make gui: GUI is one of {', '.join(GUI_LINES)}, and CONFIG one of {configs}")
    if not os.environ.get("DISPLAY", "").startswith(":"):
        sys.exit("make gui: it needs this computer's own screen; 'make demo' needs none")
    # The X server is outside the sandbox, and may take a segment of the machine's for a client's.
    if Path("/tmp/linuxcnc.lock").exists():
        sys.exit("make gui: LinuxCNC is running here (/tmp/linuxcnc.lock); close it first")
    shutil.rmtree(folder, ignore_errors=True)
    ini = Path(shutil.copytree(source, folder)) / f"{config}.ini"
    for wiring in TOP.glob("hal/*.tcl"):
        shutil.copy(wiring, folder)
    ini.write_text(edit_ini(ini.read_text(), GUI_LINES[gui]))
    print("Switch on (F1, F2), home all, and run the program.", flush=True)
    sandbox = TOP / "tests" / "tools" / "sandbox"
    os.execve(sandbox, [sandbox, folder, "linuxcnc", "-r", ini.name],
              {**os.environ, "CUPCUT_SCREEN": "1"})


if __name__ == "__main__":
    main(*sys.argv[1:])
