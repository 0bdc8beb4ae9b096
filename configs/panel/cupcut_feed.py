# SPDX-License-Identifier: GPL-2.0-or-later
"""Follows `cupcut status --watch --json`, so that the panel repeats none of its words or sums."""
import json
from typing import Any, Callable, Dict, Optional

from gi.repository import Gio, GLib

Status = Dict[str, Any]

INTERVAL = 0.25  # s between reports
# Seconds without one, after which the last must not pass for the present. They are counted, not
# read from the clock: if the panel itself was held up, its reports are waiting in the pipe.
SILENCE = 3


class StatusFeed:
    """Calls `on_status` with each report, or `on_loss` with the reason why there are none."""

    def __init__(self, name: str, on_status: Callable[[Status], None],
                 on_loss: Callable[[str], None]) -> None:
        self.command = ["cupcut", "status", "--name", name, "--watch", "--json",
                        "--interval", str(INTERVAL)]
        self.on_status, self.on_loss = on_status, on_loss
        self.process: Optional[Gio.Subprocess] = None
        self.silent_seconds = 0
        self.reporting = True
        self.supervise()
        GLib.timeout_add_seconds(1, self.supervise)

    def supervise(self) -> bool:
        self.silent_seconds += 1
        if self.process is None:
            self.start()
        elif self.silent_seconds > SILENCE:
            self.on_loss("'cupcut status' does not answer")
        return True

    def start(self) -> None:
        """The command needs no ending: it goes when the panel's end of its pipe closes."""
        try:
            self.process = Gio.Subprocess.new(
                self.command, Gio.SubprocessFlags.STDOUT_PIPE | Gio.SubprocessFlags.STDERR_MERGE)
        except GLib.Error as error:
            self.on_loss(error.message)
            return
        self.silent_seconds = 0
        self.listen(Gio.DataInputStream.new(self.process.get_stdout_pipe()))

    def listen(self, stream: Gio.DataInputStream) -> None:
        stream.read_line_async(GLib.PRIORITY_DEFAULT, None, self.take_line)

    def take_line(self, stream: Gio.DataInputStream, result: Gio.AsyncResult) -> None:
        line, _ = stream.read_line_finish(result)
        if not line:
            self.process = None
            if self.reporting:  # or else its own last words stay up
                self.on_loss("'cupcut status' has ended")
            return
        self.listen(stream)
        self.silent_seconds = 0
        text = line.decode(errors="replace")
        try:
            status = json.loads(text)
        except ValueError:
            self.reporting = False
            self.on_loss(text)
        else:
            self.reporting = True
            self.on_status(status)
