"""`make proof-teach`: teaches on lathes drawn at random, and checks the stated uncertainties."""
import math
import random
import sys
import tempfile
from pathlib import Path

import numpy as np
from project import cupcut, results
from traces import synthesize, trial_program

KEYS = ("KC", "MC", "LOAD_IDLE", "LOAD_LAG", "ROLLING_FACTOR")
NEXT_CUT = ["bar=30,83", "start=40,8", "feed=40,-8,0.25", "rpm=600", "told.LOAD_SCALE=0"]


def hidden_lathe(seed):
    """The truth, and the rig's words for it. cupcut is told the standard job's constants."""
    draw = random.Random(seed)
    truth = {"KC": draw.uniform(1200, 2400), "MC": draw.uniform(0.18, 0.32),
             "LOAD_IDLE": draw.uniform(0.5, 6), "LOAD_LAG": draw.uniform(0.02, 0.3),
             "ROLLING_FACTOR": draw.uniform(0.88, 1.12)}
    words = [f"true.{key}={truth[key]}" for key in KEYS[:4]]
    return truth, [*words, f"plant.rolling-factor={truth['ROLLING_FACTOR']}",
                   f"plant.load-seed={seed}", f"plant.load-noise={draw.uniform(0.005, 0.04)}",
                   f"both.LOAD_INTERVAL={draw.choice([0, 0, 0.02, 0.1])}",
                   f"both.LOAD_TYPE={draw.choice([0, 1])}",
                   f"both.CUTTER_COUNTS={draw.choice([4, 64, 1024])}",
                   f"both.INCLINATION={draw.uniform(20, 40)}",
                   f"both.FLANK_LOAD={draw.choice([0, 10])}", "told.MAX_POWER=6000"]


def trial(folder, seed):
    """The truth, what was taught, and the next cut's modelled work over the plant's."""
    truth, words = hidden_lathe(seed)
    early = random.Random(-seed).uniform(-0.2, 0.2)
    trace = folder / "trial.trace"
    synthesize(trace, *words, "rpm=400", "bar=60,84", f"early={early}", *trial_program(41))
    taught = results(cupcut("teach", trace).stdout)
    plant = synthesize(trace, *words, *NEXT_CUT, *(f"told.{key}={taught[key]}" for key in KEYS))
    return truth, taught, results(cupcut("report", trace).stdout)["work"] / plant["work"]


def main(count=100):
    with tempfile.TemporaryDirectory() as folder:
        trials = [trial(Path(folder), seed) for seed in range(1, count + 1)]
    print(f"{count} lathes{'':6}  mean error  worst error  uncertainty  within 1  within 2")
    worst, within = {}, {}
    for key in KEYS:
        relative = key not in ("MC", "LOAD_LAG")
        truth, found, stated = np.array([(truth[key], taught[key], taught[f"{key}-uncertainty"])
                                         for truth, taught, _ in trials]).T
        errors, sigmas = (found - truth) / (truth if relative else 1), abs(found - truth) / stated
        worst[key], within[key] = abs(errors).max(), np.mean(sigmas < 2)
        form = "12.2%" if relative else "12.4f"
        print(f"{key:15} {errors.mean():{form}} {worst[key]:{form}} "
              f"{np.mean(stated / (truth if relative else 1)):{form}} "
              f"{np.mean(sigmas < 1):9.0%} {within[key]:9.0%}")
    power = max(abs(ratio - 1) for _, _, ratio in trials)
    print(f"{'next cut':15} {'':12} {power:12.2%}")
    return (worst["KC"] < 0.03 and worst["ROLLING_FACTOR"] < 0.01 and power < 0.05
            and min(within.values()) > 0.95 - 1 / math.sqrt(count))


if __name__ == "__main__":
    sys.exit(not main(*map(int, sys.argv[1:])))
