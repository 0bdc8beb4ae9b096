"""CPU time of `cupcut profile` on one part at 10,000, 100,000 and 1,000,000 rows."""
import math
import resource
import subprocess
import sys

COUNTS = [10_000, 100_000, 1_000_000]
REPEATS = 5


def cpu_so_far():
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def cost(part, face):
    before = cpu_so_far()
    command = [sys.argv[1], "profile", "-", "--pitch-radius", "30", "--pitch-line", "21", *face]
    subprocess.run(command, input=part, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL,
                   check=True)
    return cpu_so_far() - before


def wave(count):
    places = (30 * i / (count - 1) for i in range(count))
    rows = (f"{z:.6f},{40 + 4 * math.sin(z / 6):.6f}\n" for z in places)
    return ("z,diameter\n" + "".join(rows)).encode()


def main():
    parts = [wave(count) for count in COUNTS]
    for name, face in (("flat", []), ("conical", ["--rake", "15"])):
        costs = [min(cost(part, face) for _ in range(REPEATS)) for part in parts]
        for count, seconds, before in zip(COUNTS, costs, [None, *costs]):
            ratio = f", {seconds / before:.1f} times the last" if before else ""
            print(f"{name:8}{count:8} rows: {seconds:.3f} s{ratio}")


if __name__ == "__main__":
    main()
