"""Plays recorded inputs into the real cupcut module under halrun, and reads back its outputs."""
import re
from dataclasses import dataclass

import numpy as np
from project import TOP, sandbox

PERIOD = 0.001
AT_ONCE = 8  # streamer and sampler have this many channels
PIN_ROW = r'ROW\((BIT|S32|FLOAT), \w+, "([a-z-]+)"'
LISTS = (TOP / "comp/model/base/pins.h").read_text().split("#define CUPCUT_")[-3:]
INPUTS, _, OUTPUTS = ({name: kind[0].lower() for kind, name in re.findall(PIN_ROW, part)}
                      for part in LISTS)


@dataclass
class Play:
    """One instance: its setup (None: no setup), and a number or an array for each wired input."""
    ini: str
    inputs: dict
    blank: str = None  # CSV for `cupcut stock`

    def streams(self):
        return {k: v for k, v in self.inputs.items() if isinstance(v, np.ndarray)}

    def periods(self):
        return len(next(iter(self.streams().values())))


def wire(folder, n, play, outputs):
    name = f"cupcut.{n}"
    lines = [f"addf {function} t" for function in (f"streamer.{n}", name, f"sampler.{n}")]
    lines += [f"net in{n}-{pin} streamer.{n}.pin.{i} {name}.{pin}"
              for i, pin in enumerate(play.streams())]
    lines += [f"setp {name}.{pin} {value}" for pin, value in play.inputs.items()
              if pin not in play.streams()]
    lines += [f"net out{n}-{pin} {name}.{pin} sampler.{n}.pin.{i}" for i, pin in enumerate(outputs)]
    np.savetxt(folder / f"in{n}", np.column_stack(list(play.streams().values())), fmt="%.17g")
    lines.append(f"loadusr -w halstreamer -c {n} in{n}")
    if play.ini is not None:
        (folder / f"{n}.ini").write_text(play.ini)
        lines.append(f"loadusr -w cupcut load {n}.ini --name {name}")
    if play.blank is not None:
        (folder / f"{n}.csv").write_text(play.blank)
        lines.append(f"loadusr -w cupcut stock {n}.csv --name {name}")
    return lines


def play_batch(folder, plays, outputs):
    depths = ",".join(str(play.periods() + 2) for play in plays)
    streamed = ",".join("".join(INPUTS[pin] for pin in play.streams()) for play in plays)
    sampled = ",".join(["".join(OUTPUTS[pin] for pin in outputs)] * len(plays))
    lines = [f"loadrt threads name1=t period1={round(PERIOD * 1e9)}",
             f"loadrt cupcut count={len(plays)}",
             f"loadrt streamer depth={depths} cfg={streamed}",
             f"loadrt sampler depth={depths} cfg={sampled}"]
    for n, play in enumerate(plays):
        lines += wire(folder, n, play, outputs)
    lines.append("start")
    lines += [f"loadusr -w halsampler -c {n} -n {play.periods()} out{n}"
              for n, play in enumerate(plays)]
    (folder / "play.hal").write_text("\n".join(lines) + "\n")
    sandbox(folder, "halrun", "-f", "play.hal")
    return [dict(zip(outputs, np.loadtxt(folder / f"out{n}", ndmin=2).T))
            for n in range(len(plays))]


def play_all(folder, plays, outputs):
    """Runs each play side by side; gives for each a dict of its outputs, one value a period."""
    found = []
    for first in range(0, len(plays), AT_ONCE):
        batch = folder / f"batch{first}"
        batch.mkdir()
        found += play_batch(batch, plays[first:first + AT_ONCE], outputs)
    return found


def clock(seconds):
    return np.arange(round(seconds / PERIOD)) * PERIOD


def summed(rate):
    return np.cumsum(rate) * PERIOD


def counted(turns, counts):
    return np.floor(turns * counts + 1e-9) / counts


def steady(cut, seconds, unit=1.0, cutter_counts=256, speed=1.0, feed=1.0, cup=1.0, **keys):
    """A reference cut, already under way at the start.

    `speed` scales the spindle, and with it the feed and the cup; `feed` and `cup` scale only those.
    Each is a number, or an array with a value a period.
    """
    speed = np.ones_like(clock(seconds)) * speed
    rate = cut.options["rpm"] / 60 * speed
    diameter = cut.options.get("diameter", 0)
    return Play(cut.ini(unit, CUTTER_COUNTS=cutter_counts, **keys), {
        "spindle-revs": counted(summed(rate), 4096),
        "cutter-revs": counted(summed(cut.expected["cutter-rpm"] / 60 * speed * cup),
                               cutter_counts or 1),
        "z-pos": (-5 - summed(rate * feed) * cut.options["feed"]) / unit,
        "x-pos": diameter / 2 / unit,
        "stock-diameter": (diameter + 2 * cut.options.get("depth", 0)) / unit,
        "stock-new": 1, "enable": 1})
