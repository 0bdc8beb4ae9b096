"""An operator's shift: several runs of one program, with slips before and in each."""
import random
from collections import Counter
from dataclasses import asdict, dataclass, field

import numpy

from . import judge
from .interpreter import ZERO, Blank, Interpreter
from .shop import HOME, Shop

RUNS = 4
FOR_EVER = 10**9  # periods
# Periods after which the operator aborts a move: one that should end, and one that may well not.
PATIENCE, SHORT_PATIENCE = 25000, 2500


@dataclass
class Run:
    lines: list
    first: int = 0  # the index of the line that it runs from
    abort: tuple = (None, 0)  # the index of a move, and periods into it
    silence: tuple = (0, 0, False)  # the watcher's: periods before it, its periods, and if killed

    def patience(self, index, spindle_on):
        if index == self.abort[0]:
            return self.abort[1]
        return PATIENCE if spindle_on and self.silence[1] != FOR_EVER else SHORT_PATIENCE


@dataclass
class Tally:
    seed: int
    sensors: str
    story: list = field(default_factory=list)
    misses: list = field(default_factory=list)
    counts: Counter = field(default_factory=Counter)
    peak: float = 0  # the highest load over the limit that has no excuse


class Shift:
    """`machine_type` is OnRig or OnLinuxcnc, with its own arguments bound."""

    def __init__(self, seed, machine_type):
        self.dice = random.Random(seed)
        self.shop = shop = Shop(self.dice, seed)
        self.tally = Tally(seed, shop.sensors, [str(vars(shop))])
        self.homed, self.tips = shop.homed, dict(shop.tips)
        self.face = 0  # how far the bar stands out beyond the first one
        self.silent, self.recorded_tool = False, 0
        self.control = Interpreter(self.first_table(), shop.starts_in_g7)
        self.machine = machine_type(seed, shop, self.control)
        self.first_holder = self.dice.choice(shop.passes)

    def chance(self, share):
        return self.dice.random() < share

    def note(self, action, detail=""):
        self.tally.story.append(f"{action} {detail}")
        self.tally.counts[action] += 1

    # ---- The truth

    @property
    def park(self):
        return HOME if self.homed else ZERO

    @property
    def holder(self):
        return self.control.tool or self.first_holder

    def true_origin(self, tool):
        """The machine's position with that tool's tip at the centre of the face."""
        return self.park - self.tips[tool] + (0, self.face)

    def first_table(self):
        if self.shop.keeper == "gang":
            return {1: ZERO, 2: ZERO}
        own = self.dice.choice([ZERO, numpy.array([1.0, 2.0])])
        first = self.true_origin(1) if self.shop.keeper == "table" else own
        return {1: first, 2: first + self.tips[1] - self.tips[2]}

    def tell_plant(self):
        tips = {tool: tip - self.park for tool, tip in self.tips.items()}
        for pin, value in self.shop.plant_pins(tips, self.holder).items():
            self.machine.set(f"sim_cupcut.0.{pin}", value)

    def has_wrong_origin(self):
        control, tool = self.control, self.holder
        origin = control.origin if self.shop.keeper == "G92" else control.systems[control.system]
        return not numpy.allclose(origin + control.table[tool], self.true_origin(tool), atol=0.01)

    def keep_record(self):
        """Of the tool in the holder and its row, whenever the watcher is there to see them."""
        if not self.silent and self.control.tool:
            self.recorded_tool = self.control.tool
        if not self.silent:
            self.recorded_table = dict(self.control.table)

    def has_record(self, tool):
        return (tool == (self.control.tool or self.recorded_tool)
                and self.recorded_table[tool] is self.control.table[tool])

    def truth(self, move, run, index):
        control, shop, tool = self.control, self.shop, self.holder
        self.wrong_origin |= self.has_wrong_origin()
        no_g43 = not numpy.allclose(control.motion_tool_offset, control.table[tool], atol=0.01)
        self.rammed |= not move.feed and shop.touches_bar(tool, move.to - self.true_origin(tool))
        return judge.Truth(
            rapid=not move.feed, governed=tool in shop.governed, light=shop.light, meter=shop.meter,
            aborted=index == run.abort[0], no_blank=self.blank is None, no_tool=control.tool == 0,
            no_record=not self.has_record(tool), no_g43=no_g43, rammed=self.rammed,
            no_m52=not control.m52, no_spindle=not control.spindle_on,
            masked=not control.m53 and not control.m51, watcher_silent=run.silence[1] > 0,
            wrong_origin=self.wrong_origin, already_cut=self.already_cut,
            other_offsets=not numpy.allclose(control.tool_offset, control.table[tool], atol=0.01),
            old_blank=not self.remembered,
            wrong_size=self.blank is not None and self.blank.radius != shop.radius)

    # ---- Between runs

    def mdi_in_g8(self, *lines):
        self.machine.mdi(*(["G8", *lines, "G7"] if self.control.g7 else lines))

    def touch_off(self, tools):
        """As this shop does it. Where the table holds X0, it is left to the next G43."""
        control, shop = self.control, self.shop
        lines = []
        for tool in tools:
            x, z = self.true_origin(tool) - control.table[tool]
            if shop.keeper == "table" or (tool == 2 and shop.keeper != "gang"):
                x, z = self.true_origin(tool) - self.true_origin(1) + control.table[1]
                if shop.keeper == "table":
                    x, z = self.true_origin(tool) - control.systems[1]
                lines.append(f"G10 L1 P{tool} X{x:g} Z{z:g}")
            elif shop.keeper == "G92":
                x, z = control.place - control.tool_offset - (x, z)
                lines.append(f"G92 X{x:g} Z{z:g}")
            else:
                lines.append(f"G10 L2 P{shop.system_of(tool)} X{x:g} Z{z:g}")
        self.mdi_in_g8(*lines)

    def start(self):
        self.machine.start(self.park, self.homed)
        self.tell_plant()
        self.machine.mount(self.face)
        self.blank, self.silent, self.already_cut = None, False, False
        self.part_cut = self.spoiled = self.remembered = False

    def restart(self):
        """With a new bar. A machine that is not homed wakes up with other numbers."""
        self.note("restart")
        self.homed, self.first_holder = self.shop.homed, self.holder
        self.start()
        if not self.homed:
            self.move_tips([1, 2])

    def move_tips(self, tools):
        by = numpy.array([self.dice.choice([-2, -0.5, 0.5, 2, 4]), self.dice.randint(-4, 4)])
        by[0] *= self.shop.keeper != "machine"
        self.tips.update({tool: self.tips[tool] + by for tool in tools})
        self.tell_plant()
        self.touch_off([1, 2])

    def change_part(self):
        stands_out = self.dice.randint(-4, 4) if self.chance(0.4) else self.face
        self.note("change the part", stands_out)
        self.machine.mount(stands_out)
        self.part_cut = self.spoiled = self.remembered = False
        if stands_out != self.face:
            self.face = stands_out
            self.note("touch off again")
            self.touch_off([1, 2])

    def home(self):
        self.note("home")
        self.homed = True
        self.machine.home(HOME)
        self.tell_plant()
        self.touch_off([1, 2])

    def prepare(self):
        if self.chance(0.15):
            self.restart()
        elif self.spoiled or self.chance(0.55):
            self.change_part()
        elif self.remembered and self.chance(0.5):
            self.note("stock-same")
            self.machine.pulse("cupcut.0.stock-same")
        if not self.homed and self.chance(0.15):
            self.home()
        elif self.chance(0.15):
            tools = self.dice.choice([[1], [2], [1, 2]])
            self.note("touch off again", f"T{tools}, set anew")
            self.move_tips(tools)
        if self.chance(0.1):
            self.note("M52 P0")
            self.machine.mdi("M52 P0")

    # ---- A run

    def draw_silence(self):
        if self.silent:
            return (0, self.dice.choice([FOR_EVER, *[self.dice.randint(1, 3000)] * 3]), False)
        if not self.chance(0.3):
            return (0, 0, False)
        how = self.dice.choice(["late", "late", "stopped", "killed"])
        self.note(f"watcher {how}")
        periods = self.dice.randint(30, 1900) if how == "late" else FOR_EVER
        return (self.dice.randint(0, 3000), periods, how == "killed")

    def draw_run(self):
        program = self.shop.program(self.park)
        preamble = [index for index, (_, is_preamble) in enumerate(program) if is_preamble]
        dropped = self.dice.sample(preamble, self.dice.choice([0, 0, 1, 1, 2]))
        run = Run([line for index, (line, _) in enumerate(program) if index not in dropped])
        for index in dropped:
            self.note("drop", program[index][0])
        if self.chance(0.4):
            run.first = self.dice.randrange(1, len(run.lines) - 2)
            self.note("run from", run.lines[run.first])
            # What an operator may think of giving by hand first.
            tool = next((line for line in run.lines[run.first::-1] if "M6" in line), "T1 M6")
            by_hand = [line for line, share in [(tool, 0.5), ("G43", 0.5), ("M52 P1", 0.3),
                                                ("M3", 0.85)] if self.chance(share)]
            self.tally.story.append(f"by hand {by_hand}")
            self.machine.mdi(*by_hand)
        moves = [index for index, line in enumerate(run.lines) if line.startswith(("G0", "G1 "))]
        if self.chance(0.3):
            run.abort = (self.dice.choice(moves), self.dice.randint(20, 600))
            self.note("abort", run.abort)
        run.silence = self.draw_silence()
        return run

    def judge_move(self, truth, line, end, watts, fault):
        tally, load = self.tally, watts / self.shop.max_power
        facts = " ".join(name for name, value in asdict(truth).items() if value)
        tally.story.append(f"    {line}: end {end}, load {load:.2f}, fault {fault}; {facts}")
        tally.misses += [f"seed {tally.seed}, '{line}': {miss} ({facts})"
                         for miss in judge.misses(truth, end, load, fault)]
        excuse = judge.excuse_for(truth)
        if judge.is_overload(truth, load) and excuse:
            tally.counts[f"excused: {excuse}"] += 1
        elif truth.governed:
            tally.peak = max(tally.peak, load)
            tally.counts["cuts at the limit"] += load > 0.9
        tally.counts[f"fault {fault}"] += fault != 0
        self.part_cut |= watts > 0
        # Cuts that were made, or believed, in a wrong place.
        self.spoiled |= truth.wrong_origin or truth.rammed

    def run(self):
        run = self.draw_run()
        self.note("runs", f"{run.lines}, {run.silence}")
        self.wrong_origin = self.rammed = False
        self.keep_record()
        tools = {self.control.tool}
        for index, asked, outcome in self.machine.run(run):
            tools.add(self.control.tool)
            if isinstance(asked, Blank):
                self.blank, self.already_cut, self.remembered = asked, self.part_cut, True
            else:
                self.judge_move(self.truth(asked, run, index), run.lines[index], *outcome)
        self.silent = run.silence[1] == FOR_EVER
        if self.silent and len(tools) > 1:
            self.recorded_tool = None  # it may be either
        self.keep_record()
        self.machine.tidy_up(self.silent)
        self.machine.withdraw(self.park)

    def work(self):
        self.start()
        self.touch_off([1, 2])
        for number in range(RUNS):
            if number > 0:
                self.prepare()
            elif self.chance(0.5):
                self.restart()
            self.run()


def work_shift(seed, machine_type):
    shift = Shift(seed, machine_type)
    with shift.machine:
        try:
            shift.work()
        except AssertionError as error:
            shift.tally.misses.append(f"seed {seed}, after '{shift.tally.story[-1]}': {error!r}")
    return shift.tally
