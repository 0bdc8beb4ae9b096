"""Runs a bash script beside the real modules under halrun. Its waits count servo periods."""
from project import sandbox

THREAD = """loadrt threads name1=servo period1=1000000
loadrt threadtest
addf threadtest.0.increment servo
"""
# `periods N` returns once N whole periods have run, and `await PIN VALUE` once a pin shows a value.
# The pipe at the end waits for all that the script has started, since they share its stderr.
SCRIPT = """set -euo pipefail
count() { halcmd getp threadtest.0.count; }
periods() {
    local end=$(($(count) + $1))
    while (($(count) <= end)); do sleep 0.02; done
}
await() {
    local end=$(($(count) + 30000)) now
    while now=$(count) && [ "$(halcmd getp "$1")" != "$2" ]; do
        ((now < end)) || { echo "$1 is $(halcmd getp "$1"), not $2" >&2 && return 1; }
        sleep 0.02
    done
}
start() { halcmd start && periods 1; }
scene() {
%s
}
{ scene 2>&1 >&3 | cat >&2; } 3>&1
"""


def write_scene(folder, wiring, script):
    """`wiring` is HAL commands, which find a thread called servo. The script says `start`."""
    (folder / "scene.sh").write_text(SCRIPT % script)
    (folder / "test.hal").write_text(f"{THREAD}{wiring}\nloadusr -w bash scene.sh\n")


def play_scene(folder, wiring, script):
    write_scene(folder, wiring, script)
    return sandbox(folder, "halrun", "-f", "test.hal")
