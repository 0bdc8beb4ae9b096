"""How well a spindle meter follows measured flank wear. See docs/wear-data.md.

    /usr/bin/python3 tests/real_data/wear_trend.py Dataset_Machine_tool_wear.csv

The file is Vicomtech's, from github.com/Vicomtech/dataset-machine-tool-wear, and is not shipped.
"""
import sys

import numpy

METERS = {"mechanical power": "TV50.S_MEAN", "electrical power": "TV51.S_MEAN",
          "current": "CV3.S_MEAN"}
FORCES = {"cutting force": "F_c_MEAN", "feed force": "F_f_MEAN", "radial force": "F_p_MEAN"}
SPEED, WEAR = "CON.SV2.S", "Vb"
NEW_ROWS = 5    # one-second records that stand for the new edge, and for any later moment
WORN = 300      # micrometres of flank wear
NEW = 50        # at most, for an edge whose record begins when it is new
MAX_WEAR = 0.2
SAME_SPEED = 0.02


def without_drag(data, column, tool):
    """The reading less what the other tools' records put down to the spindle's speed alone.

    The data hold no air cut, so that part is found beside the dynamometer's cutting force.
    """
    speed = data[SPEED] / data[SPEED].mean()
    drag = numpy.column_stack([speed ** 0, speed, speed ** 2])
    terms, others = numpy.column_stack([drag, data["F_c_MEAN"]]), data["tool"] != tool
    sizes = numpy.linalg.lstsq(terms[others], data[column][others], rcond=None)[0]
    return data[column] - drag @ sizes[:-1]


def follow(wear, load):
    """The correlation; the rise at WORN; and the wear at which the rise first passes MAX_WEAR."""
    correlation = numpy.corrcoef(wear, load)[0, 1]
    if wear[0] > NEW:
        return correlation, numpy.nan, numpy.nan
    wear, load = (numpy.convolve(each, numpy.ones(NEW_ROWS) / NEW_ROWS, "valid")
                  for each in (wear, load))
    rise = load / load[0] - 1
    return (correlation, numpy.interp(WORN, wear, rise, right=numpy.nan),
            wear[(rise > MAX_WEAR).argmax()] if (rise > MAX_WEAR).any() else numpy.nan)


def spread(values, form):
    values = values[numpy.isfinite(values)]
    if not len(values):
        return "none"
    low, middle, high = (form.format(each) for each in numpy.percentile(values, [0, 50, 100]))
    return f"{middle} ({low} to {high}, n = {len(values)})"


def report(name, data, load_of):
    rows = numpy.array([follow(data[WEAR][data["tool"] == tool],
                               load_of(tool)[data["tool"] == tool])
                        for tool in numpy.unique(data["tool"])])
    print(f"| {name} | {spread(rows[:, 0], '{:.2f}')} | {spread(rows[:, 1], '{:.0%}')} | "
          f"{spread(rows[:, 2] / 1000, '{:.2f}')} |")


def at_one_speed(data, column):
    """The correlation in each run of records at one spindle speed, over which the flank wears."""
    changes = abs(numpy.diff(numpy.log(data[SPEED]))) > SAME_SPEED
    changes |= numpy.diff(data["tool"]) != 0
    runs = numpy.split(numpy.arange(len(data[WEAR])), numpy.flatnonzero(changes) + 1)
    return numpy.array([numpy.corrcoef(data[WEAR][run], data[column][run])[0, 1] for run in runs
                        if len(run) > 2 * NEW_ROWS and numpy.ptp(data[WEAR][run]) > NEW])


def main(path):
    with open(path) as file:
        names = file.readline().strip().split(",")
        data = dict(zip(names, numpy.genfromtxt(file, delimiter=",").T))
    print(f"| signal | correlation | rise at {WORN / 1000} mm | mm at a rise of {MAX_WEAR:.0%} |")
    for name, column in FORCES.items():
        report(name, data, lambda tool: data[column])
    for name, column in METERS.items():
        report(f"{name}, as read", data, lambda tool: data[column])
    for name, column in METERS.items():
        report(f"{name}, less drag", data, lambda tool: without_drag(data, column, tool))
    for name, column in {**FORCES, **METERS}.items():
        print(f"{name} at one speed: {spread(at_one_speed(data, column), '{:.2f}')}")


if __name__ == "__main__":
    main(sys.argv[1])
