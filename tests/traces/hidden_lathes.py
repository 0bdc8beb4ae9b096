"""Lathes drawn at random, whose constants cupcut is not told, and the trial cuts for them."""
import random
import re
from dataclasses import dataclass

from project import cupcut, results
from traces import synthesize

KEYS = ("KC", "MC", "LOAD_IDLE", "LOAD_LAG", "ROLLING_FACTOR", "BALANCE_FACTOR")
TURNS = 24  # as shipped
# In a sphere of 50 mm: cutter, axis angle, the band's outer and inner diameter, and EDGE_OFFSET.
SEATS = [(40, 30, 48, 22, 0), (40, 45, 48, 12, 0), (48, 20, 49, 42, 0), (40, 60, 49.9, 46.5, 1)]


def turning_trial(turns, top_feed=0.4):
    """The moves of configs/turning/trial_cut.ngc."""
    z, words = -1, ["start=41,7", f"dwell={turns / 6}", f"feed=41,-1,{0.75 * top_feed}"]
    for share in (0.25, 1, 0.5, 1 / 16, 0.25, 1):
        z -= turns * share * top_feed
        words.append(f"feed=41,{z},{share * top_feed}")
    return ["rpm=400", f"bar={30 - z},84", *words, "dwell=0.5", f"rapid=45,{z}",
            f"dwell={turns / 12}"]


def sphere_trial(turns, top_feed=0.032):
    """The moves of configs/sphere/trial_cut.ngc."""
    z, words = 0, ["start=0,0.25", f"dwell={turns / 6}"]
    for length, share in ((0.5, 1), (1.5, 1 / 8), (0.75, 1), (0.5, 1 / 4), (1.5, 1 / 8), (0.75, 1)):
        z -= turns * length * share * top_feed
        words.append(f"feed=0,{z},{share * top_feed}")
    return ["rpm=600", "bar=100,60", *words, "dwell=0.5", "rapid=0,10", f"dwell={turns / 12}"]


TRIALS = {"turning": turning_trial, "sphere": sphere_trial}
NEXT_CUTS = {"turning": ["bar=30,83", "start=40,8", "feed=40,-8,0.25", "rpm=600"],
             "sphere": ["bar=100,60", "start=0,0.25", "feed=0,-1,0.02", "rpm=500"]}


def drawn_seat(draw):
    cutter, angle, outer, inner, side = draw.choice(SEATS)
    scale = draw.uniform(0.6, 1.6)
    return {"SCHEME": 1, "SPHERE_DIAMETER": 50 * scale, "CUTTER_DIAMETER": cutter * scale,
            "AXIS_ANGLE": angle, "BAND_OUTER_DIAMETER": outer * scale,
            "BAND_INNER_DIAMETER": inner * scale, "EDGE_OFFSET": side,
            "RAKE": draw.uniform(-8, 5), "THRUST_RATIO": draw.uniform(0.35, 0.55)}


def hidden_lathe(scheme, seed, dragging):
    """The truth, and the rig's words for it. cupcut is told a KC of 1700 and an MC of 0.25."""
    draw = random.Random(seed)
    truth = {"KC": draw.uniform(1200 if scheme == "turning" else 600, 2400),
             "MC": draw.uniform(0.18, 0.32), "LOAD_IDLE": draw.uniform(0.5, 6),
             "LOAD_LAG": draw.uniform(0.02, 0.3), "ROLLING_FACTOR": draw.uniform(0.88, 1.12)}
    truth["BALANCE_FACTOR"] = truth["ROLLING_FACTOR"]
    plant = {"rolling-factor": truth["ROLLING_FACTOR"], "load-seed": seed,
             "load-noise": draw.uniform(0.005, 0.04)}
    known = {"LOAD_INTERVAL": draw.choice([0, 0, 0.02, 0.1]), "LOAD_TYPE": draw.choice([0, 1]),
             "CUTTER_COUNTS": draw.choice([4, 64, 1024]), "INCLINATION": draw.uniform(20, 40),
             "FLANK_LOAD": draw.choice([0, 10])}
    if scheme == "sphere":
        del known["INCLINATION"]
        known |= drawn_seat(draw)
    truth["bearing-drag"] = plant["bearing-drag"] = draw.uniform(0.02, 0.15) if dragging else 0.002
    # In a sphere cupcut is told the flank load, and in turning it is told that there is none.
    truth["FLANK_LOAD"] = known["FLANK_LOAD"]
    if scheme == "turning":
        truth["FLANK_LOAD"] = known.pop("FLANK_LOAD") * draw.uniform(1, 10)
    return truth, [*(f"true.{key}={truth[key]}" for key in (*KEYS[:4], "FLANK_LOAD")),
                   *(f"plant.{pin}={value}" for pin, value in plant.items()),
                   *(f"both.{key}={value}" for key, value in known.items()), "told.MAX_POWER=20000"]


@dataclass
class Trial:
    truth: dict
    taught: dict
    turns: int  # of the last trial cut
    first_kc: float  # from the trial cut as shipped
    unsettled: bool  # teach still warns of the meter's scatter
    next_cut: float  # its modelled work over the plant's


def trial(folder, scheme, seed, dragging=False):
    """Does as a user would: cuts again, for longer, if teach asks for that."""
    truth, words = hidden_lathe(scheme, seed, dragging)
    early = random.Random(-seed).uniform(-0.2, 0.2)
    trace, turns, found = folder / "trial.trace", TURNS, []
    for _ in range(3):
        synthesize(trace, *words, *TRIALS[scheme](turns), f"early={early}")
        done = cupcut("teach", trace)
        found.append((results(done.stdout), turns))
        asked = re.search(r"cut (\d+) times as many turns", done.stderr)
        if not asked and "cut for longer" not in done.stdout:
            break
        turns *= int(asked[1]) if asked else 4
    taught, turns = found[-1]
    plant = synthesize(trace, *words, *NEXT_CUTS[scheme], "told.LOAD_SCALE=0",
                       *(f"told.{key}={taught[key]}" for key in (*KEYS, "FLANK_LOAD")
                         if key in taught))
    return Trial(truth, taught, turns, found[0][0]["KC"], "scatter" in done.stderr,
                 results(cupcut("report", trace).stdout)["work"] / plant["work"])
