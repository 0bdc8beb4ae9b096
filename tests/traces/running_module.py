"""Runs a shell script beside the real module, which is turning a bar in the plant under halrun."""
from project import sandbox

SETUP = """[CUPCUT]
TOOLS = all
CUTTER_DIAMETER = 27
INCLINATION = 25
KC = 1700
MC = 0.25
SPINDLE_COUNTS = 4096
CUTTER_COUNTS = 64
LOAD_SCALE = 1
MAX_POWER = 2200
"""
# The clock goes into point-angle, so that each period of a trace says which it was. Z follows the
# override.
WIRING = """
loadrt threads name1=servo period1=1000000
loadrt integ names=clock,slide
loadrt sim_cupcut names=plant
loadrt cupcut
loadrt sampler depth=20000 cfg=fff
addf clock servo
addf slide servo
addf plant servo
addf cupcut.0 servo
addf sampler.0 servo
setp clock.in 1
net clock clock.out cupcut.0.point-angle sampler.0.pin.0
net power cupcut.0.power sampler.0.pin.1
net override cupcut.0.feed-override slide.gain sampler.0.pin.2
net z slide.out plant.z-pos cupcut.0.z-pos
net spindle plant.spindle-revs cupcut.0.spindle-revs
net cup plant.cutter-revs cupcut.0.cutter-revs
net load plant.load-out cupcut.0.load-in
net x plant.x-pos cupcut.0.x-pos
net face plant.stock-face cupcut.0.stock-face
sets x 40
sets face -7
setp plant.section.0.length 2900
setp plant.section.0.diameter 83
setp plant.spindle-cmd 8
setp plant.spindle-inertia 0
setp cupcut.0.enable 1
setp slide.in -5
loadusr -w cupcut load setup.ini
loadusr -w cupcut stock blank.csv
loadusr -w bash script.sh
"""
HELPERS = """
set -eu
# Waits for so many seconds of servo time.
servo_sleep() {
    local end=$(halcmd -s gets clock | awk "{print \\$1 + $1}")
    until halcmd -s gets clock | awk "{exit \\$1 < $end}"; do sleep 0.2; done
}
# Starts a recorder in the background, and waits until it says that it is recording. Under nohup it
# would otherwise ignore SIGHUP.
recorder() {
    : >"$1.log"
    env --default-signal=HUP cupcut record "$@" >"$1.out" 2>"$1.log" &
    until [[ -s $1.log ]]; do sleep 0.05; done
}
# Runs a command, and keeps its exit status in NAME.status.
keep() {
    "${@:2}" && echo 0 >"$1.status" || echo $? >"$1.status"
}
"""


def beside_module(folder, script, afterwards="", timeout=300):
    """The script starts the thread. `afterwards` runs once HAL has gone."""
    files = {"setup.ini": SETUP, "blank.csv": "z,diameter\n-7,83\n-2907,83\n",
             "lathe.hal": WIRING, "script.sh": HELPERS + script + "\ntouch finished\n"}
    for name, text in files.items():
        (folder / name).write_text(text)
    done = sandbox(folder, "bash", "-c", f"halrun -f lathe.hal\n{afterwards}", timeout=timeout)
    assert (folder / "finished").exists(), done.stdout + done.stderr


def status(folder, name):
    return int((folder / f"{name}.status").read_text())
