"""make simulate-proof: feed-time against whole runs in LinuxCNC. Names on the command line choose.

LinuxCNC's own programs get M52 and a blank in front, and an insert with a limit that slows them.
"""
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor

from ini_edit import merged
from project import TOP
from release import NCFILES
from simulated_jobs import NO_SENSORS, both_ways, in_inches

MOST_ERROR = 0.03
AT_ONCE = 4


def own_program(name, blank, governed, power, inches, start=""):
    unit = 25.4 if inches else 1
    shapes = {1: "I87 J32 Q2", 2: f"D{0.2 / unit} I87 J32 Q2", 4: "I120 J60 Q6", 9: "Q6",
              10: "I87 J32 Q2"}
    table = "".join(f"T{n} P{n} Z{n / unit} {shape}\n" for n, shape in shapes.items())
    changes = merged(in_inches() if inches else {}, NO_SENSORS, {
        "CUPCUT": {"TOOLS": governed, "SCHEME": "insert", "MAX_POWER": power},
        "EMCIO": {"TOOL_CHANGE_WITH_SPINDLE_ON": 1},
        "SIM_CUPCUT": {"STOCK_FACE": -300 / unit}})
    text = f"G8 G21 M52 P1\no<cupcut_blank> call {blank}\n{start}\n" + (NCFILES / name).read_text()
    return {"program": text, "changes": changes, "files": {"lathe.tbl": table}}


def cases():
    for ini in sorted(TOP.glob("configs/*/*.ini")):
        for program in sorted(ini.parent.glob("*.ngc")):
            if "[CUPCUT]" in ini.read_text() and not program.is_symlink():
                yield f"{ini.stem}/{program.stem}", {"program": program.name, "config": ini.stem}
    yield "turning/stepped_shaft-inch", {"program": "stepped_shaft.ngc", "changes": in_inches()}
    for inches, suffix in (False, "mm"), (True, "inch"):
        yield f"lathe_pawn-{suffix}", own_program(
            "lathe_pawn.ngc", "[12.5] [0.9] [60]", 1, 180, inches, "T1 M6 G43")
        yield f"lathe_g70_71_demo-{suffix}", own_program(
            "lathe_g70_71_demo.ngc", "[14] [0] [60]", 2, 400, inches,
            "G0 X15 Z4\nT2 M6 G43\nG0 X15 Z4 S1500 M3")
        yield f"lathe-g76-{suffix}", own_program(
            "lathe-g76.ngc", "[3.3] [0.3] [40]", 1, 20, inches)


def compare(case):
    name, job = case
    with tempfile.TemporaryDirectory() as folder:
        simulated, real = both_ways(folder, **job)
    error = simulated["feed-time"] / real.feed_time - 1
    print(f"{name:28} {real.feed_time:9.2f} {simulated['feed-time']:9.2f} {error:+7.1%}"
          f" {simulated['peak-limit-use']:9.0%}", flush=True)
    return abs(error) <= MOST_ERROR


def main():
    chosen = [case for case in cases()
              if not sys.argv[1:] or any(word in case[0] for word in sys.argv[1:])]
    print(f"{'feed-time, s':28} {'LinuxCNC':>9} {'simulate':>9} {'error':>7} {'peak load':>9}")
    with ThreadPoolExecutor(AT_ONCE) as pool:
        return 0 if all(list(pool.map(compare, chosen))) else 1


if __name__ == "__main__":
    sys.exit(main())
