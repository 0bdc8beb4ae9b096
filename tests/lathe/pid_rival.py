"""The benchmark's rival: LinuxCNC's pid on the load meter, and the search for its gains."""
import os
from concurrent.futures import ThreadPoolExecutor
from itertools import product

import numpy
from scipy.optimize import minimize

from project import BUILD, run
from shaft_job import MAX_POWER

# Logarithms of P, I and D, for an error of the whole limit.
GRID = list(product([-0.6, -0.3, -0.1, 0.1, 0.5], [-2.5, -1.8, -1, 0, 1], [-4, -2.3]))
FIRST_STEPS = [0.05, 0.3, 0.5]
SECONDS_A_PERCENT_OVER = 2

# It runs straight after the plant: the best gains are near instability, and each period counts.
HAL = """
loadrt pid
loadrt offset
addf pid.0.do-pid-calcs servo-thread 2
addf offset.0.update-output servo-thread 3
setp pid.0.command {}
setp pid.0.Pgain {}
setp pid.0.Igain {}
setp pid.0.Dgain {}
setp pid.0.maxoutput 0.475
setp pid.0.enable 1
setp offset.0.offset 0.525
net load sim_cupcut.0.load-out => pid.0.feedback
net pid-output pid.0.output => offset.0.in
net pid-feed offset.0.out => motion.adaptive-feed
"""
INI = {"HAL": {"HALFILE": ["sim_lathe.hal", "sim_cupcut.tcl", "pid.hal", "cupcut.tcl"]},
       "CUPCUT": {"ENABLE": "no"}}


class Search:
    """Looks for the settings that finish soonest with a peak of at most so many watts."""

    def __init__(self, highest_peak):
        self.highest_peak = highest_peak
        self.trials = []

    def score(self, logarithms):
        """The time with these gains, at the setpoint that just meets the peak."""
        gains = [10 ** power / MAX_POWER for power in logarithms]
        setpoint, scores = 0.75 * MAX_POWER, []
        for _ in range(4):
            trial = run([BUILD / "rig/pid_trial", setpoint, *gains])
            seconds, peak = map(float, trial.stdout.split())
            over = peak - self.highest_peak
            scores.append(seconds + SECONDS_A_PERCENT_OVER * 100 * max(over, 0) / MAX_POWER)
            self.trials.append((scores[-1], [setpoint, *gains]))
            setpoint = max(setpoint - over, MAX_POWER / 4)
        return min(scores)


def tune(highest_peak):
    """The best setpoint in W and gains for an error in W, and the number of trials made."""
    search = Search(highest_peak * MAX_POWER)
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        _, start = min(zip(pool.map(search.score, GRID), GRID))
    simplex = [start, *(start + numpy.diag(FIRST_STEPS))]
    minimize(search.score, start, method="Nelder-Mead",
             options={"initial_simplex": simplex, "maxfev": 70})
    return min(search.trials)[1], len(search.trials)
