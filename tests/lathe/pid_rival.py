"""The benchmark's rival: LinuxCNC's pid on the load meter, and the search for its gains."""
import os
from concurrent.futures import ThreadPoolExecutor

from scipy.optimize import differential_evolution

from project import BUILD, run
from shaft_job import MAX_POWER

# The setpoint over the limit, then the logarithms of P, I and D for an error of the whole limit.
RANGES = [(0.5, 1.05), (-1, 1), (-2.5, 1.5), (-5, -1.5)]
SECONDS_A_PERCENT_OVER = 20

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


def settings(point):
    """The setpoint in W, and the gains for an error in W."""
    return [point[0] * MAX_POWER, *(10 ** power / MAX_POWER for power in point[1:])]


def penalised_time(point, highest_peak):
    seconds, peak = map(float, run([BUILD / "rig/pid_trial", *settings(point)]).stdout.split())
    return seconds + SECONDS_A_PERCENT_OVER * 100 * max(0, peak / MAX_POWER - highest_peak)


def tune(highest_peak):
    """The settings that finish soonest within that peak, and the number of trials made."""
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        best = differential_evolution(penalised_time, RANGES, (highest_peak,), popsize=6,
                                      maxiter=19, tol=0, seed=1, polish=False,
                                      updating="deferred", workers=pool.map)
    return settings(best.x), best.nfev
