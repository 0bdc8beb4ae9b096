"""Runs a whole LinuxCNC with no display, in the sandbox, from a copy of a config.

    with Lathe(tmp_path, "turning", ini={"CUPCUT": {"MAX_POWER": 1500}}) as lathe:
        lathe.start("stepped_shaft.ngc")        # switched on and homed already
        lathe.wait_until(lambda: lathe.now.z < -10)
        lathe.set("sim_cupcut.0.seize", 1)
        lathe.finish()                          # to the end, or to a fault
        trace = lathe.trace()                   # trace.power and so on: a value each servo period

Every wait counts servo periods. The lathe goes on while a test is held up, though, so an action
may come seconds late: give it a cut that is far longer than it needs, such as one on LONG_BAR.
"""
import os
import shutil
import socket
import subprocess
import time
from multiprocessing.connection import Connection
from pathlib import Path
from types import SimpleNamespace

import linuxcnc
import numpy

from ini_edit import edit_ini, merged
from project import TOP

# The columns of a trace, unless `watch` gives others: 21 at most.
WATCH = {
    "x": "cupcut.0.x-pos",
    "z": "cupcut.0.z-pos",
    "motion_type": "motion.motion-type",
    "adaptive_feed": "motion.adaptive-feed",
    "feed_hold": "motion.feed-hold",
    "override": "cupcut.0.feed-override",
    "fault": "cupcut.0.fault-code",
    "limit": "cupcut.0.limit",
    "power": "cupcut.0.power",
    "work": "cupcut.0.work",
    "true_power": "sim_cupcut.0.power",
    "true_work": "sim_cupcut.0.work",
}
LONG_BAR = {"SIM_CUPCUT": {"SECTION": "300 84"}}
# Brings the axes to rest. Task times a dwell by the clock, in which a servo thread that is held up
# runs no period, and the move's last steps then overlap the next. An M65 takes a period at least.
REST = "G4 P0\n" + "M65 P0\n" * 6
POLL_SECONDS = 0.04
# Only a LinuxCNC that has hung takes this long to start, to answer or to count one period.
HUNG_SECONDS = 120
# Task drops a command that the servo thread has not taken within COMM_TIMEOUT, by the clock.
HEADLESS = {"DISPLAY": {"DISPLAY": "./headless_display.py", "INTRO_GRAPHIC": None},
            "EMCMOT": {"COMM_TIMEOUT": HUNG_SECONDS}}


def left_behind(folder, names):
    """The offsets of an earlier run, and dead links."""
    return [name for name in names if ".var" in name or not Path(folder, name).exists()]


def copy_config(config, folder, changes, files):
    """`config` is a folder of configs/, or any INI's path. Returns the path of the copied INI."""
    source = config if isinstance(config, Path) else TOP / "configs" / config / f"{config}.ini"
    shutil.copytree(source.parent, folder, dirs_exist_ok=True, ignore=left_behind)
    for path in [*TOP.glob("hal/*.tcl"), Path(__file__).with_name("headless_display.py")]:
        shutil.copy(path, folder)
    for name, text in files.items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_text(text)
        if text.startswith("#!"):
            (folder / name).chmod(0o755)
    ini = folder / source.name
    ini.write_text(edit_ini(source.read_text(), merged(HEADLESS, changes)))
    return ini


class Lathe:
    """`ini` holds changes for edit_ini. `files` maps names to texts, to put beside the INI."""

    def __init__(self, folder, config="turning", ini=None, files=None, watch=None, homed=True):
        self.folder = Path(folder)
        self.ini = copy_config(config, self.folder, ini or {}, files or {})
        self.watch = watch or WATCH
        self.homed = homed  # as soon as it is switched on
        self.samples = []
        self.messages = []  # as the operator would see them

    def __enter__(self):
        self.launch()
        try:
            assert self.receive() == "ready"
            self.ask("watch", list(self.watch.values()))
            self.switch_on()
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_):
        self.connection.close()
        try:
            self.process.wait(HUNG_SECONDS)
        finally:
            self.process.kill()

    def restart(self):
        """With the offsets and the tool table that it has saved. The periods count from 0 again."""
        self.__exit__()
        self.samples = []
        self.__enter__()

    def launcher(self):
        """The words that run a command in the config's folder."""
        return [TOP / "tests/tools/sandbox", self.folder]

    def launch(self):
        ours, theirs = socket.socketpair()
        with theirs, open(self.folder / "linuxcnc.log", "w") as log:
            self.process = subprocess.Popen(
                [*self.launcher(), "linuxcnc", "-r", self.ini.name],
                stdin=subprocess.DEVNULL, stdout=log, stderr=log, pass_fds=[theirs.fileno()],
                env={**os.environ, "HEADLESS_SOCKET": str(theirs.fileno()), "DISPLAY": ""})
        self.connection = Connection(ours.detach())

    def log(self):
        return (self.folder / "linuxcnc.log").read_text(errors="replace")

    def receive(self):
        assert self.connection.poll(HUNG_SECONDS), f"LinuxCNC hangs:\n{self.log()}"
        try:
            answer = self.connection.recv()
        except (EOFError, ConnectionError):
            raise RuntimeError(f"LinuxCNC has ended:\n{self.log()}") from None
        if isinstance(answer, Exception):
            raise answer
        return answer

    def ask(self, name, *arguments):
        self.connection.send((name, arguments))
        return self.receive()

    # ---- HAL

    def get(self, name):
        return self.ask("get", name)

    def set(self, pin, value):
        self.ask("set", pin, value)

    def pulse(self, pin):
        for value in (1, 0):
            self.set(pin, value)
            self.wait_periods(3)

    def shell(self, command):
        """Runs a command beside LinuxCNC, with INI_FILE_NAME set. Returns a CompletedProcess."""
        return self.ask("shell", command)

    # ---- Time

    def periods(self):
        """Fetches what is new, and returns the number of servo periods so far."""
        samples, messages = self.ask("news")
        self.samples += samples
        self.messages += [text for text in messages if "realtime delay" not in text]
        return len(self.samples)

    def at(self, period):
        return SimpleNamespace(**dict(zip(self.watch, self.samples[period])))

    @property
    def now(self):
        """The watched pins in the last period fetched."""
        return self.at(-1)

    def trace(self, since=0, until=None):
        self.periods()
        columns = numpy.array(self.samples[since:until], dtype=float).T
        return SimpleNamespace(**dict(zip(self.watch, columns)))

    def wait_until(self, condition, periods=30000, poll_seconds=POLL_SECONDS):
        """Waits for `condition()`, and fails if it takes more than so many servo periods."""
        first = last = self.periods()
        counted_at = time.monotonic()
        while not (self.samples and condition()):
            assert last - first < periods, f"waited in vain, at {self.now}: {self.messages}"
            time.sleep(poll_seconds)
            if self.periods() > last:
                last, counted_at = len(self.samples), time.monotonic()
            assert time.monotonic() - counted_at < HUNG_SECONDS, "the servo thread has stopped"
        self.periods()

    def wait_periods(self, count):
        end, poll_seconds = self.periods() + count, min(POLL_SECONDS, count / 1000)
        self.wait_until(lambda: len(self.samples) >= end, count + 1, poll_seconds)

    # ---- The operator

    def command(self, name, *arguments):
        """A method of linuxcnc.command, such as ("feedrate", 0.5)."""
        self.ask("command", name, *arguments)

    def status(self, name):
        """A field of linuxcnc.stat."""
        return self.ask("status", name)[0]

    def is_idle(self):
        state, interpreter, in_place = self.ask("status", "state", "interp_state", "inpos")
        if state == linuxcnc.RCS_EXEC or interpreter != linuxcnc.INTERP_IDLE or not in_place:
            return False
        # If the servo thread is held up just after it takes a move, task takes that move for done.
        self.wait_periods(2)
        return self.get("motion.in-position")

    def switch_on(self):
        for state in (linuxcnc.STATE_ESTOP_RESET, linuxcnc.STATE_ON):
            self.command("state", state)
            self.wait_until(lambda: self.status("task_state") == state)
        if self.homed:
            self.home()

    def home(self):
        self.mode(linuxcnc.MODE_MANUAL)
        if self.status("motion_mode") != linuxcnc.TRAJ_MODE_FREE:
            self.command("teleop_enable", 0)
            self.wait_until(lambda: self.status("motion_mode") == linuxcnc.TRAJ_MODE_FREE)
        self.command("home", -1)
        self.wait_until(lambda: self.get("motion.is-all-homed") and self.is_idle())

    def mode(self, mode):
        if self.status("task_mode") != mode:
            # Task judges the change by its own copy of motion's state, which may still show a jog.
            self.ask("hear_out")
            self.command("mode", mode)
            self.wait_until(lambda: self.status("task_mode") == mode and self.is_idle())

    def mdi(self, *lines):
        """Runs each line to its end."""
        self.mode(linuxcnc.MODE_MDI)
        for line in lines:
            self.command("mdi", line)
            self.wait_until(self.is_idle)

    def start(self, program, from_line=0):
        """Starts a file of the config, or G-code given as text. Returns the period count."""
        if not program.endswith(".ngc"):
            (self.folder / "given.ngc").write_text(program)
            program = "given.ngc"
        self.mode(linuxcnc.MODE_AUTO)
        self.command("program_open", str(self.folder / program))
        since = self.periods()
        self.command("auto", linuxcnc.AUTO_RUN, from_line)
        return since

    def finish(self, periods=120000):
        """Waits for the program's end, or for cupcut to hold the feed and the axes to stop."""
        def held():
            return "fault" in self.watch and self.now.fault and self.now.feed_hold

        self.wait_until(lambda: held() or self.is_idle(), periods)
        self.wait_periods(400 if held() else 3)
        self.ask("hear_out")
        self.periods()

    def run(self, program):
        """Runs a program as `start` and `finish` do, and returns its trace."""
        since = self.start(program)
        self.finish()
        return self.trace(since)

    def abort(self):
        self.command("abort")
        self.wait_until(self.is_idle)

    def jog(self, letter, speed, distance):
        axis = "xyz".index(letter)
        goal = self.status("position")[axis] + distance
        self.mode(linuxcnc.MODE_MANUAL)
        self.command("teleop_enable", 1)
        self.wait_until(lambda: self.status("motion_mode") == linuxcnc.TRAJ_MODE_TELEOP)
        self.command("jog", linuxcnc.JOG_INCREMENT, False, axis,
                     speed if distance > 0 else -speed, abs(distance))
        self.wait_until(lambda: abs(self.status("position")[axis] - goal) < 1e-6)
        # LinuxCNC ignores a change of mode until it has seen the jog end.
        self.wait_until(lambda: not self.get("motion.jog-is-active") and self.is_idle())
