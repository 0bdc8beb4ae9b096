"""make simulate-bench: how much faster than the cut `cupcut simulate` is, and how it scales."""
import math
import os
import subprocess
import tempfile
from pathlib import Path

from project import BUILD, results
from simulated_jobs import machine


def waves(lines):
    """Shallow passes along a wave, in steps of 0.25 mm, with a new blank after every ten."""
    yield "G18 G21 G7 G90 G64 P0.01\nT1 M6 G43\nM52 P1\nG97 S700 M3\nG95 F0.6"
    for number in range(lines // 200):
        diameter = 82 - 2 * (number % 10)
        yield "o<cupcut_blank> call [84] [0] [35]" if number % 10 == 0 else ""
        yield f"G0 X{diameter} Z10"
        for step in range(196):
            yield f"G1 X{diameter + 0.3 * math.sin(step / 12):.3f} Z{9 - step / 4}"
        yield "G0 X90\nZ10"
    yield "M2\n"


def measure(name, program, ini):
    """CPU time and peak memory, with those of LinuxCNC's interpreter."""
    with subprocess.Popen([BUILD / "bin/cupcut", "simulate", program, ini], text=True,
                          stdout=subprocess.PIPE) as process:
        cut = results(process.stdout.read())["time"]
        _, status, usage = os.wait4(process.pid, 0)
    assert status == 0
    seconds = usage.ru_utime + usage.ru_stime
    memory = usage.ru_maxrss / 1024
    print(f"{name:20} {cut:9.1f} {seconds:7.2f} {cut / seconds:7.0f} {memory:10.1f}", flush=True)


def main():
    print(f"{'':20} {'cut, s':>9} {'CPU, s':>7} {'faster':>7} {'memory, MB':>10}")
    with tempfile.TemporaryDirectory() as folder:
        ini = machine(Path(folder))
        measure("stepped_shaft.ngc", ini.parent / "stepped_shaft.ngc", ini)
        part = machine(Path(folder, "part"), config="part")
        measure("bush.ngc", part.parent / "bush.ngc", part)
        for lines in 10000, 100000:
            # Line by line, since a child's peak memory starts at this process's.
            with open(ini.parent / "waves.ngc", "w") as program:
                program.writelines(f"{line}\n" for line in waves(lines))
            measure(f"{lines} lines", ini.parent / "waves.ngc", ini)


if __name__ == "__main__":
    main()
