#!/usr/bin/python3
"""Stands where AXIS would, inside LinuxCNC, and does what lathe.py asks over a socket."""
import os
import subprocess
import time
from multiprocessing.connection import Connection

import hal
import linuxcnc

SAMPLER_DEPTH = 30000
SAMPLER_TYPES = {"bit": "b", "float": "f", "s32": "s", "u32": "u"}


def halcmd(*arguments, **options):
    return subprocess.run(["halcmd", *arguments], check=True, text=True, stdout=subprocess.PIPE,
                          **options).stdout


def sampler_commands(pins):
    """Loads a sampler last in the servo thread, on the signals that the pins already have."""
    rows = {words[4]: words for words in map(str.split, halcmd("-s", "show", "pin").splitlines())
            if words}
    types = "".join(SAMPLER_TYPES[rows[pin][1]] for pin in pins)
    yield f"loadrt sampler depth={SAMPLER_DEPTH} cfg={types}"
    for number, pin in enumerate(pins):
        signal = rows[pin][6] if len(rows[pin]) > 6 else f"watched-{number}"
        yield f"net {signal} {pin} sampler.0.pin.{number}"
    yield "addf sampler.0 servo-thread"


class Display:
    def __init__(self):
        self.component = hal.component("headless")
        self.component.ready()
        linuxcnc.nmlfile = os.environ["NMLFILE"]
        self.commands = linuxcnc.command()
        self.stat = linuxcnc.stat()
        self.errors = linuxcnc.error_channel()
        self.stream = None
        self.samples = []
        self.messages = []
        ini = os.environ["INI_FILE_NAME"]
        for name in linuxcnc.ini(ini).findall("HAL", "POSTGUI_HALFILE"):
            halcmd("-i", ini, "-f", name)

    def watch(self, pins):
        halcmd("-f", input="\n".join(sampler_commands(pins)) + "\n")
        self.stream = hal.stream(self.component, hal.sampler_base)

    def drain(self):
        while self.stream and (sample := self.stream.read()):
            self.samples.append(sample)
        while error := self.errors.poll():
            self.messages.append(error[1].strip())

    def news(self):
        """The samples and messages since the last call."""
        self.drain()
        assert self.stream.num_overruns == 0, "the sampler dropped periods"
        news, self.samples, self.messages = (self.samples, self.messages), [], []
        return news

    def command(self, name, *arguments):
        """Returns once task has taken it. LinuxCNC's own wait gives up silently after 5 s."""
        getattr(self.commands, name)(*arguments)
        while self.status("echo_serial_number")[0] < self.commands.serial:
            time.sleep(0.01)

    def hear_out(self):
        """Lets task run two cycles. It passes on one of motion's messages in each."""
        for _ in range(2):
            self.command("debug", *self.status("debug"))

    def status(self, *names):
        self.stat.poll()
        return [getattr(self.stat, name) for name in names]

    def get(self, name):
        return hal.get_value(name)

    def set(self, pin, value):
        hal.set_p(pin, str(value))

    def shell(self, command):
        return subprocess.run(command, shell=True, capture_output=True, text=True)


def serve(connection):
    display = Display()
    connection.send("ready")
    while True:
        while not connection.poll(0.5):
            display.drain()
        try:
            name, arguments = connection.recv()
        except EOFError:
            return
        try:
            connection.send(getattr(display, name)(*arguments))
        except Exception as error:
            connection.send(RuntimeError(f"{name}{arguments}: {error!r}"))


if __name__ == "__main__":
    serve(Connection(int(os.environ["HEADLESS_SOCKET"])))
