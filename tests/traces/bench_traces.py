"""`make bench-traces`: what recording costs the module, and how replay and report scale.

One job of the rig is recorded, and its chunks go down a pipe again and again, so that ten hours
need no disk. Times are CPU seconds of the command.
"""
import os
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import median

from project import BUILD, results
from running_module import beside_module
from traces import OPENING, chunks, sealed, synthesize

POLL = """
import hal, time
component = hal.component("poll")
for _ in range(500):
    time.sleep(0.003)
    print(hal.get_value("cupcut.0.time"))
"""


def measure(arguments, head, body, repeats, folder):
    """What it printed, its CPU seconds, and its peak memory in MB."""
    output = folder / f"{arguments[0]}.txt"
    with open(output, "w") as said:
        process = subprocess.Popen([BUILD / "bin" / "cupcut", *arguments], stdin=subprocess.PIPE,
                                   stdout=said)
    process.stdin.write(head)
    for _ in range(repeats):
        process.stdin.write(body)
    # The kernel's figure for a child would include this interpreter, from before the exec.
    status = Path(f"/proc/{process.pid}/status").read_text()
    process.stdin.write(sealed(b"END.", b""))
    process.stdin.close()
    _, code, usage = os.wait4(process.pid, 0)
    assert code == 0
    return (results(output.read_text()), usage.ru_utime + usage.ru_stime,
            results(status)["VmHWM:"] / 1000)


def module_cost(folder):
    """The real module's median time a period, in turns of each state of the recorder."""
    (folder / "poll.py").write_text(POLL)
    beside_module(folder, """
        poll() { /usr/bin/python3 poll.py >>$1; }
        halcmd start
        servo_sleep 2
        for round in 1 2 3; do
            poll absent
            recorder cost.trace --force
            poll recording
            kill -STOP $!
            servo_sleep 4.5
            poll suspended
            kill $! && kill -CONT $!
            keep recorder wait $!
        done""")
    costs = {state: median(map(int, (folder / state).read_text().split()))
             for state in ("absent", "recording", "suspended")}
    for state in ("recording", "suspended"):
        print(f"module, with the recorder {state}: {costs[state] / costs['absent']:.2f} times its "
              "time with none", flush=True)


def compare(arguments, head, body, repeats, folder):
    runs = []
    for times in (1, 10):
        found, cpu, memory = measure(arguments, head, body, repeats * times, folder)
        assert found.get("differing", 0) == 0
        print(f"{arguments[0]} of {found['time'] / 3600:5.2f} h: {cpu:6.1f} s, "
              f"{found['time'] / cpu:.0f} times real time, {memory:.1f} MB", flush=True)
        runs.append((cpu, memory))
    cpu, memory = (long / short for short, long in zip(*runs))
    print(f"{arguments[0]}, ten times as long: {cpu:.1f} times the time, "
          f"{memory:.2f} times the memory", flush=True)


def main(hours=1.0):
    with tempfile.TemporaryDirectory() as name, ThreadPoolExecutor() as pool:
        folder = Path(name)
        module_cost(folder)
        seconds = synthesize(folder / "job")["time"]
        head, *pieces, _ = (sealed(*chunk) for chunk in chunks((folder / "job").read_bytes()))
        body, repeats = b"".join(pieces), round(hours * 3600 / seconds)
        print(f"{len(body) * repeats / hours / 1e6:.0f} MB an hour", flush=True)
        verbs = (["replay", "-"], ["report", "-", "-o", folder / "page.html"])
        list(pool.map(lambda verb: compare(verb, OPENING + head, body, repeats, folder), verbs))


if __name__ == "__main__":
    main(*map(float, sys.argv[1:]))
