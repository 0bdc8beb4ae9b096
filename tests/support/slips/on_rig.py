"""The fast machine: the interpreter's stand-in in front of tests/slips/main.c."""
import subprocess

import numpy

from project import BUILD

from .interpreter import Blank, Move
from .judge import DONE
from .shift import FOR_EVER, PATIENCE
from .shop import RPM

TASK_CYCLE = 10  # periods
TOOL_CHANGE = 100
BY_HAND = 150  # between two things that the operator does
SPINDLE_STOP = 300
NEW_BAR = 500
WATCHER_START = 330  # before a shutdown, so that one that was started again has had a look


class OnRig:
    def __init__(self, seed, shop, control, dump=None):
        self.shop, self.control = shop, control
        self.arguments = [str(seed), *([dump] if dump else [])]
        self.started = self.running = False

    def __enter__(self):
        self.rig = subprocess.Popen([BUILD / "rig/slip_rig", *self.arguments], text=True,
                                    stdin=subprocess.PIPE, stdout=subprocess.PIPE)

    def __exit__(self, *_):
        self.rig.communicate()
        assert self.rig.returncode == 0

    def send(self, word, *values):
        print(word, *(f"{value:.12g}" for value in numpy.hstack(values)), file=self.rig.stdin)

    def set(self, pin, value):
        self.send(f"set {pin}", value)

    def pulse(self, pin):
        for value in (1, 0):
            self.set(pin, value)
            self.send("wait", 1)

    def save(self):
        control = self.control
        self.send("save", control.system, control.g92_on, control.g92, *control.systems.values())

    def show(self, periods):
        """Puts out the interpreter's state, and waits."""
        control = self.control
        self.send("status", control.status_system, control.status_g5x, control.status_g92,
                  control.m52, control.m53, control.m50, control.m51, self.running, control.system)
        self.send("table", *([tool, *offsets, *self.shop.row(tool).values()]
                             for tool, offsets in control.table.items()))
        self.set("cupcut.0.tool-number", control.tool)
        self.set("cupcut.0.x-tool-offset", control.motion_tool_offset[0])
        self.set("cupcut.0.z-tool-offset", control.motion_tool_offset[1])
        self.set("sim_cupcut.0.tool-number", control.tool)
        self.set("sim_cupcut.0.spindle-cmd", control.spindle_on * RPM / 60)
        self.send("wait", periods)

    def start(self, place, homed):
        if self.started:
            self.send("wait", WATCHER_START)
        self.started = True
        axes = {f"AXIS_{letter}": {"MAX_ACCELERATION": 500} for letter in "XZ"}
        ini = "".join(f"[{section}];" + "".join(f"{key}={value};" for key, value in keys.items()
                                                if value is not None)
                      for section, keys in {**self.shop.settings(), **axes}.items())
        print("start", *place, ini, file=self.rig.stdin)
        self.control.start(place)
        self.set("cupcut.0.find-center", 1)
        self.set("cupcut.0.homed", homed)
        self.save()
        self.show(1)

    def mount(self, face):
        self.send("wait", NEW_BAR)
        self.set("sim_cupcut.0.stock-face", face)
        self.pulse("sim_cupcut.0.stock-new")

    def home(self, place):
        self.control.place = place
        self.send("place", place)
        self.set("cupcut.0.homed", 1)

    def state_blank(self, blank):
        for values in [(*blank.origin, -1e9), (2 * blank.radius, blank.origin[1], blank.length)]:
            for pin, value in zip(("diameter", "face", "length"), values):
                self.set(f"cupcut.0.stock-{pin}", value)
                self.send("wait", 1)
            self.pulse("cupcut.0.stock-new")

    def move(self, move, patience):
        per_turn = move.feed / (RPM if move.per_minute else 1)
        self.send("move", per_turn, move.per_minute, RPM, move.to, patience)
        self.rig.stdin.flush()
        end, x, z, watts, fault = map(float, self.rig.stdout.readline().split())
        self.control.place = numpy.array([x, z])
        return int(end), watts, int(fault)

    def execute(self, line):
        asked = self.control.execute(line)
        if isinstance(asked, Blank):
            self.state_blank(asked)
        elif "M6" in line:
            self.save()
            self.show(TOOL_CHANGE)
        elif asked is None:
            self.show(2)
        return asked

    def mdi(self, *lines):
        for line in lines:
            asked = self.execute(line)
            if asked:
                assert self.move(asked, PATIENCE)[0] == DONE, f"'{line}' was stopped"
            self.send("wait", BY_HAND)

    def run(self, run):
        """Yields each blank and each move, with the index of its line and how it went."""
        self.send("silence", *run.silence)
        self.save()
        for line in run.lines[:run.first]:
            self.control.execute(line, skipped=True)
        self.running = True
        self.save()
        self.show(TASK_CYCLE)
        known_fault = 0
        for index, line in list(enumerate(run.lines))[run.first:]:
            asked = self.execute(line)
            if isinstance(asked, Blank):
                yield index, asked, None
            if not isinstance(asked, Move):
                continue
            end, watts, fault = self.move(asked, run.patience(index, self.control.spindle_on))
            yield index, asked, (end, watts, 0 if known_fault else fault)
            known_fault = fault
            if end != DONE:
                self.control.abort(run.lines[index + 1:])
                break
        self.running = False
        self.save()
        self.show(SPINDLE_STOP)

    def tidy_up(self, silent):
        self.send("silence", 0, FOR_EVER * silent, 0)
        self.pulse("cupcut.0.reset")

    def withdraw(self, park):
        """By jogging: to the park, with the spindle at rest."""
        self.control.place = park
        self.send("place", park)
        self.send("wait", BY_HAND)
