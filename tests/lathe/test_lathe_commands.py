"""Every command of the manual that no walk and no session runs is typed here, beside a lathe."""
import re

import pytest

from ini_edit import edit_ini
from lathe import Lathe
from manual import PAGES, blocks, commands_in, commands_of_whole_blocks, page, tables
from project import TOP, results

SHOWN = set().union(*(commands_in(path.read_text()) for path in PAGES))
# The manual speaks of tool 3. The power lets the trial cut be made quickly.
INI = {"CUPCUT": {"TOOLS": "1 3", "MAX_POWER": 9000}, "SIM_CUPCUT": {"KC": 1900}}
TRIAL = (TOP / "configs/turning/trial_cut.ngc").read_text().replace("<rpm> = 400", "<rpm> = 1400")
JOB = "G18 G21 G7 G90\nT3 M6 G43\nM52 P1\nS900 M3\nG0 X{} Z9\nG95 G1 Z-3 F0.4\nG0 X100\nZ30\nM2\n"
BLANK = tables("blank", "diameter")[0]
FILES = {"lathe.tbl": "T1 P1 Q6\nT3 P3 Q6\n", "trial_cut.ngc": TRIAL, "job.ngc": JOB.format(54),
         "bar.ngc": "G21 G7\no<cupcut_blank> call [84] [0] [60]\n" + JOB.format(82),
         "blank.csv": BLANK, "BLANK.csv": BLANK, "casting.csv": "z,diameter\n0,55\n-80,57\n",
         "cuts.csv": "Fx,Fy,Fz\n300,500,1000\n", "CUTS.csv": "px,py,pz\n300,500,1000\n",
         "forces.csv": tables("fit", "chip-thickness")[0]}


class Reader:
    def __init__(self, lathe):
        self.lathe = lathe
        self.typed = set()

    def type(self, command, answer="", in_full="{}"):
        """`in_full` adds what the page leaves to the reader. `answer` is sought in the output."""
        self.typed.add(command)
        done = self.lathe.shell("exec 2>&1 </dev/null\n" + in_full.format(command))
        assert done.returncode == 0, done.stdout
        assert re.search(answer, done.stdout, re.M), done.stdout
        return done.stdout

    def start(self, command, answer, in_full="{}"):
        """For one that runs until it is ended."""
        self.write("said", "")
        process = self.type(command, in_full=in_full + " >said 2>&1 & echo $!")
        self.lathe.wait_until(lambda: re.search(answer, self.read("said"), re.S))
        return process

    def end(self, process):
        self.lathe.shell(f"kill {process}")
        self.lathe.wait_until(lambda: self.lathe.shell(f"kill -0 {process}").returncode != 0)

    def read(self, name):
        return (self.lathe.folder / name).read_text()

    def write(self, name, text):
        (self.lathe.folder / name).write_text(text)

    def record(self, command, program):
        recorder = self.start(command, "(?i)recording")
        assert not self.lathe.run(program).fault.any()
        self.end(recorder)

    def watcher(self):
        return re.search(r"^process (\d+)", self.lathe.shell("cupcut watch --show").stdout, re.M)[1]


def at_the_desk(reader):
    reader.type("cupcut check --full lathe.ini", "^MAX_POWER = 9000")
    reader.type("cupcut check --wiring", "sim_cupcut.0.cutter-revs")
    reader.type("cupcut check --diameter D0 --depth T", "rake-drift",
                "cupcut check --diameter 80 --depth 1")
    reader.type("cupcut calc --edge", "chip-flow-angle",
                "{} --rpm 500 --feed 0.1 --diameter 80 --depth 1")
    reader.type("cupcut fit --min-chip 0.03", "^KC 1805", "{} forces.csv")
    options = "--inclination 25 --rake 0 --compression 2.5 --speed 120 --csv"
    by_channel = reader.type(f"cupcut oblique cuts.csv --columns Fz,Fy,Fx {options}", "power-shear")
    assert reader.type("cupcut oblique CUTS.csv", in_full="{} " + options) == by_channel


def simulating(reader):
    (reader.lathe.folder / "configs").symlink_to(TOP / "configs")
    reader.type("cupcut simulate configs/turning/stepped_shaft.ngc configs/turning/turning.ini "
                "-o page.html", "^faults 0")
    assert "<svg" in reader.read("page.html")
    reader.type("cupcut simulate PROGRAM [INI]", "^faults 0", "cupcut simulate bar.ngc")
    for blank in ("--diameter 56 --face 0.5 --length 80", "--stock casting.csv"):
        assert results(reader.type(f"cupcut simulate job.ngc lathe.ini {blank}"))["peak-power"] > 0


def calibrating(reader):
    reader.record("cupcut record trial.trace", "trial_cut.ngc")
    taught = reader.type("cupcut teach trial.trace")
    assert results(taught)["KC"] == pytest.approx(1900, rel=0.05)
    lines = dict(re.findall(r"^(\w+) = (.*)", taught, re.M))
    reader.write("my_lathe.ini", edit_ini(reader.read("lathe.ini"), {"CUPCUT": lines}))
    reader.type("cupcut load my_lathe.ini")


def tracing(reader):
    reader.lathe.pulse("sim_cupcut.0.stock-new")
    reader.record("cupcut record job.trace", "bar.ngc")
    peak = results(reader.type("cupcut report job.trace", "^passes 1"))["peak-power"]
    reader.type("cupcut report job.trace -o job.html")
    assert "<svg" in reader.read("job.html")
    reader.type("cupcut record --csv job.trace >job.csv")
    assert reader.read("job.csv").startswith("time,lost,")
    reader.type("cupcut replay --setup job.trace >stricter.ini")
    assert "KC = 1700" not in reader.read("stricter.ini"), "the taught setup is not in force"
    reader.write("stricter.ini", re.sub("MAX_POWER.*", f"MAX_POWER = {peak / 1.25}",
                                        reader.read("stricter.ini")))
    replayed = results(reader.type("cupcut replay job.trace stricter.ini"))
    assert replayed["peak-limit-use"] == pytest.approx(1.25, rel=0.03)


def minding_the_tools(reader):
    lathe = reader.lathe
    used = r"^ *3 +0\.\d"
    reader.type("cupcut tools lathe.ini", used)
    reader.type("cupcut tools --new-bearing 3", used)
    reader.type("cupcut tools --reset 3", "^ *3 +0 ")
    reader.type("cupcut load lathe.ini")
    for name in ("blank.csv", "BLANK.csv"):
        lathe.mdi("o<cupcut_blank> call [84] [0] [60]")
        reader.type("cupcut status --section", r"^may,.*,84\.0+,")
        reader.type(f"cupcut stock {name}")
        reader.type("cupcut status --section", r"^may,-130\.0+,0\.0+,81\.0+,")
    reader.end(reader.start("cupcut status --watch", "cupcut.0: .*cupcut.0: "))


def starting_helpers(reader):
    lathe = reader.lathe
    for command, in_full in [("cupcut watch lathe.ini &", "exec >log 2>&1; {}"),
                             ("loadusr cupcut watch", "halcmd {} >log 2>&1")]:
        old = reader.watcher()
        reader.end(old)
        reader.type(command, in_full=in_full)
        lathe.wait_until(lambda: reader.watcher() not in (old, "0"))
        reader.type("cupcut watch --show", "^T3 ")
    last = lathe.folder / "last.trace"
    last.write_text("of the run before")
    reader.type("loadusr cupcut record --quiet --force last.trace", in_full="halcmd {} >log 2>&1")
    lathe.wait_until(lambda: b"DATA" in last.read_bytes())


def adopting(reader):
    reader.write("my_lathe.ini", "[DISPLAY]\nDISPLAY = axis\n" + blocks(page("wiring"), "ini")[0])
    reader.type("cupcut adopt my_lathe.ini", "nothing was changed")
    reader.type("cupcut adopt my_lathe.ini --panel", r"^\+ GLADEVCP = ")
    reader.type("cupcut adopt my_lathe.ini CUTTER_SIGNAL=hm2_7i96.0.encoder.01.position "
                "CUTTER_COUNTS=256", r"^\+ CUTTER_COUNTS = 256")


def test_every_command_works_as_it_is_shown(tmp_path):
    with Lathe(tmp_path, ini=INI, files=FILES) as lathe:
        reader = Reader(lathe)
        reader.write("lathe.ini", lathe.ini.read_text())
        for part in (at_the_desk, simulating, calibrating, tracing, minding_the_tools,
                     starting_helpers, adopting):
            part(reader)
    ran = reader.typed | commands_of_whole_blocks()
    verbs = {" ".join(command.split()[:2]) for command in ran}  # which a page may name alone
    assert SHOWN - ran - verbs == set(), "a page shows these, and no test runs them"
    assert reader.typed - SHOWN == set(), "no page shows these any more"
