"""A whole LinuxCNC. The interpreter's stand-in follows it, and must agree with it throughout."""
import copy

import linuxcnc
import numpy

from lathe import Lathe

from .interpreter import Blank, Move
from .judge import ABORTED, DONE, HELD, TOO_LONG
from .on_rig import NEW_BAR
from .shop import RPM

WATCH = {"x": "cupcut.0.x-pos", "z": "cupcut.0.z-pos", "motion_type": "motion.motion-type",
         "line": "motion.program-line", "fault": "cupcut.0.fault-code", "hold": "cupcut.0.hold",
         "true_power": "sim_cupcut.0.power", "spindle": "sim_cupcut.0.spindle-rps",
         "spindle_on": "spindle.0.on"}
HELD_PERIODS = 400  # that the operator takes to abort a move that a fault holds
CORNER = 0.15  # mm by which the samples may miss the end of a move


def state_of(control):
    return [control.tool, *control.motion_tool_offset, control.m52, control.m53, control.m50,
            control.m51, control.system, *control.systems[control.system], *control.g92]


class OnLinuxcnc:
    def __init__(self, _seed, shop, control, folder):
        self.shop, self.control = shop, control
        table = "".join(f"T{tool} P{tool} X{x:g} Z{z:g} "
                        + "D{D} I{I} J{J} Q{Q}\n".format(**shop.row(tool))
                        for tool, (x, z) in control.table.items())
        modes = f"G18 G21 {'G7' if shop.starts_in_g7 else 'G8'} G90 S{RPM}"
        ini = {**shop.settings(), "TRAJ": {"NO_FORCE_HOMING": 1}, "EMCIO": {"CYCLE_TIME": 0.01},
               "RS274NGC": {"RS274NGC_STARTUP_CODE": modes}}
        signals = {"CUTTER_SIGNAL": shop.encoder, "LOAD_SIGNAL": shop.meter}
        ini["CUPCUT"].update({key: None for key, wired in signals.items() if not wired})
        self.lathe = Lathe(folder, ini=ini, files={"lathe.tbl": table}, watch=WATCH,
                           homed=shop.homed)
        self.started = False
        self.silenced = None  # the signal that the watcher has had

    def __enter__(self):
        self.lathe.__enter__()

    def __exit__(self, *_):
        self.lathe.__exit__()

    def set(self, pin, value):
        self.lathe.set(pin, value)

    def pulse(self, pin):
        self.lathe.pulse(pin)

    # ---- The watcher

    def find_watcher(self):
        def shown():
            words = self.lathe.shell("cupcut watch --show").stdout.split()
            self.watcher = words[1] if words and int(words[3]) < 100 else None
            return self.watcher

        self.lathe.wait_until(shown)

    def silence(self, killed):
        if not self.silenced:
            self.silenced = "KILL" if killed else "STOP"
            self.lathe.shell(f"kill -{self.silenced} {self.watcher}")

    def revive(self):
        if self.silenced:
            self.lathe.shell(f"kill -CONT {self.watcher}" if self.silenced == "STOP" else
                             "cupcut watch >>watch.log 2>&1 &")
        self.silenced = None

    def tidy_up(self, silent):
        if silent:
            self.silence(killed=False)
        else:
            self.revive()
            self.find_watcher()
        self.pulse("cupcut.0.reset")

    # ---- Between runs

    def start(self, place, _homed):
        if self.started:
            self.lathe.restart()
        self.started, self.silenced = True, None
        self.control.start(place)
        self.find_watcher()

    def mount(self, face):
        self.lathe.wait_periods(NEW_BAR)
        self.set("sim_cupcut.0.stock-face", face)
        self.pulse("sim_cupcut.0.stock-new")

    def home(self, place):
        self.lathe.home()
        self.control.place = place

    def mdi(self, *lines):
        for line in lines:
            self.lathe.mdi(line)
            self.control.execute(line)

    def withdraw(self, park):
        """The spindle is at rest, and the tool may be in the bar."""
        self.set("cupcut.0.enable", 0)
        self.lathe.mdi(f"G53 G0 X{park[0] * (1 + self.control.g7):g} Z{park[1]:g}")
        self.control.place = park
        assert numpy.allclose([self.lathe.now.x, self.lathe.now.z], park), self.lathe.messages
        self.pulse("cupcut.0.reset")
        self.set("cupcut.0.enable", 1)

    # ---- A run

    def attend(self, run, since):
        """Does what the operator does while it runs. Returns how the last move ends."""
        lathe, (after, periods, killed) = self.lathe, run.silence
        move, began, held_since = None, since, None
        while not lathe.is_idle():
            lathe.wait_periods(30)
            count, now = len(lathe.samples), lathe.now
            if periods and count - since >= after + periods:
                self.revive()
            elif periods and count - since >= after:
                self.silence(killed)
            if now.line != move or not now.motion_type:
                move, began = now.line, count
            held_since = (held_since or count) if now.hold and now.fault else None
            held = held_since and count - held_since > HELD_PERIODS
            if held or count - began > run.patience(move - 1, now.spindle_on):
                lathe.abort()
                # An abort that was meant for one move may come in a later one.
                return HELD if held else DONE if move - 1 == run.abort[0] else TOO_LONG
        return ABORTED

    def real_state(self):
        lathe = self.lathe
        saved = dict(map(float, line.split()) for line in (lathe.folder / "lathe.var").open())
        system = 5200 + 20 * saved[5220]
        return [lathe.status("tool_in_spindle"), lathe.get("motion.tooloffset.x"),
                lathe.get("motion.tooloffset.z"), lathe.status("adaptive_feed_enabled"),
                lathe.status("feed_hold_enabled"), lathe.status("feed_override_enabled"),
                lathe.status("spindle")[0]["override_enabled"], saved[5220],
                *(saved[number] for number in (system + 1, system + 3, 5211, 5213))]

    def catch_up(self, lines):
        """Takes the stand-in through as many of the last lines as LinuxCNC got to."""
        real, tried = self.real_state(), []
        for count in range(len(lines), -1, -1):
            control = copy.deepcopy(self.control)
            for line in lines[:count]:
                control.execute(line)
            control.abort(lines[count:])
            tried.append(state_of(control))
            if numpy.allclose(tried[-1], real, atol=1e-4):
                for line in lines[:count]:
                    self.control.execute(line)
                return self.control.abort(lines[count:])
        raise AssertionError(f"LinuxCNC is at {real}, and the stand-in at one of {tried}")

    def follow(self, run, trace, last_end):
        moving = numpy.flatnonzero(trace.motion_type)
        last = int(trace.line[moving[-1]]) - 1 if len(moving) else run.first - 1
        # What comes after a move, until the next one, counts as its doing.
        owner = numpy.maximum.accumulate(numpy.where(trace.motion_type, trace.line, 0)) - 1
        first_fault = numpy.flatnonzero(trace.fault)[:1]
        for index in range(run.first, last + 1):
            asked = self.control.execute(run.lines[index])
            if isinstance(asked, Blank):
                yield index, asked, None
            if not isinstance(asked, Move):
                continue
            arrived = numpy.hypot(trace.x - asked.to[0], trace.z - asked.to[1]).min() < CORNER
            # Without G64 P, LinuxCNC cuts the corner between two rapids by any amount.
            arrived |= index < last and not asked.feed
            assert arrived or index == last, f"'{run.lines[index]}' did not go to {asked.to}"
            self.control.place = asked.to
            fault = sum(int(trace.fault[at]) for at in first_fault if owner[at] == index)
            assert arrived or fault or last_end != ABORTED, self.lathe.messages
            yield index, asked, (DONE if arrived else last_end,
                                 trace.true_power[owner == index].max(initial=0), fault)
        for code in trace.fault[first_fault]:
            assert owner[first_fault] >= 0, f"fault {code} came before any move"
            assert any(f"fault {code:g}," in text for text in self.lathe.messages)
        self.catch_up(run.lines[last + 1:])

    def run(self, run):
        """Yields each blank and each move, with the index of its line and how it went."""
        lathe = self.lathe
        lathe.messages.clear()
        since = lathe.start("\n".join(run.lines) + "\n", run.first and run.first + 1)
        last_end = self.attend(run, since)
        lathe.wait_until(lambda: lathe.now.spindle == 0)
        lathe.ask("hear_out")
        lathe.mode(linuxcnc.MODE_MDI)
        for line in run.lines[:run.first]:
            self.control.execute(line, skipped=True)
        yield from self.follow(run, lathe.trace(since), last_end)
