"""The load meter with no teaching: the real module against the plant's, under halrun."""
import math

import numpy as np
import pytest
from reference import TURNING
from scene import play_scene
from streaming import clock, play_all, steady

LIMIT = 2000  # W
RPS = 700 / 60
RATE = 2 * math.pi * RPS
SECONDS = 7
METER_HIGH = 19  # the fault whose message names LOAD_SCALE
SETUP = """[CUPCUT]
TOOLS = all
CUTTER_DIAMETER = 27
INCLINATION = 25
KC = 1700
MC = 0.25
MAX_POWER = 2000
SPINDLE_COUNTS = 4096
CUTTER_COUNTS = 0
ACCELERATION = 400
"""
WATTS = "LOAD_SCALE = 1"
# Each lathe: its keys, and what is true of its plant. It turns 56 mm to 52 at G95 F0.6 S700.
LATHES = {
    "steady": (WATTS, {}),
    "drag": (WATTS, {"spindle-drag": 500 / RATE}),
    "amps": ("LOAD_TYPE = current\nLOAD_SCALE = 1",
             {"load-is-torque": 1, "load-magnetising": 1300 / RATE}),
    "varied": (WATTS, {}),
    # At the default MIN_OVERRIDE, it would creep into the cut for longer than this runs.
    "misscaled": ("LOAD_SCALE = 3.5\nMIN_OVERRIDE = 0.12", {}),
}
COLUMNS = {"power": "{}-plant.power", "ratio": "{}.load-ratio", "z": "{}-z.out",
           "suspect": "{}.meter-suspect", "fault": "{}.fault-code"}


def lathe(number, name):
    """The feed follows the spindle and the override. It begins with the spindle's run-up."""
    plant = f"{name}-plant"
    settings = {"x-pos": 26, "section.0.length": 50, "section.0.diameter": 56, **LATHES[name][1]}
    lines = [f"addf {part} servo" for part in (f"{name}-speed", f"{name}-z", plant, name)]
    lines += [f"setp {plant}.{pin} {value}" for pin, value in settings.items()]
    lines += [f"net {name}-{column} {pin.format(name)} sampler.{number}.pin.{i}"
              for i, (column, pin) in enumerate(COLUMNS.items())]
    return "\n".join(lines) + f"""
        addf sampler.{number} servo
        net {name}-rps {plant}.spindle-rps {name}-speed.in0
        net {name}-override {name}.feed-override {name}-speed.in1
        net {name}-speed {name}-speed.out {name}-z.in
        net {name}-z {name}.z-pos {plant}.z-pos
        net {name}-revs {plant}.spindle-revs {name}.spindle-revs
        net {name}-load {plant}.load-out {name}.load-in
        net {"varied" if name == "varied" else "level"} {plant}.spindle-cmd
        setp {name}-z.gain -0.6
        setp {plant}.stock-face -10
        setp {name}.stock-face -10
        setp {name}.x-pos 26
        setp {name}.stock-diameter 56
        setp {name}.stock-length 50
        setp {name}.stock-new 1
        setp {name}.enable 1
        loadusr -w cupcut load {name}.ini --name {name}
        """


def names(pattern):
    return ",".join(pattern.format(name) for name in LATHES)


@pytest.fixture(scope="module")
def lathes(tmp_path_factory):
    folder = tmp_path_factory.mktemp("meter")
    for name, (keys, _) in LATHES.items():
        (folder / f"{name}.ini").write_text(f"{SETUP}{keys}\n")
    periods = SECONDS * 1000
    wiring = f"""loadrt cupcut names={names("{}")}
        loadrt sim_cupcut names={names("{}-plant")}
        loadrt integ names={names("{}-z")}
        loadrt mult2 names={names("{}-speed")}
        loadrt sampler depth={names(str(periods + 2))} cfg={names("fffbs")}
        loadrt siggen
        addf siggen.0.update servo
        setp siggen.0.frequency 0.5
        setp siggen.0.offset {RPS}
        setp siggen.0.amplitude {0.15 * RPS}
        net varied siggen.0.sine
        """ + "".join(lathe(*each) for each in enumerate(LATHES)) + f"sets level {RPS}"
    play_scene(folder, wiring, f"start\nperiods {periods}\nhalcmd stop\n" + "\n".join(
        f"halsampler -c {number} -n {periods} {name}.out" for number, name in enumerate(LATHES)))
    return {name: dict(zip(COLUMNS, np.loadtxt(folder / f"{name}.out", comments="overrun").T))
            for name in LATHES}


# One group, so that the lathes are run once however the tests are dealt out.
pytestmark = pytest.mark.xdist_group("meter")


@pytest.mark.parametrize("name, least", [("steady", 0.98), ("drag", 0.95), ("amps", 0.90)])
def test_the_limit_is_held_whatever_else_the_meter_reads(lathes, name, least):
    found = lathes[name]
    assert not found["fault"].any() and not found["suspect"].any()
    assert least <= found["power"][-3000:].mean() / LIMIT <= 1.03
    assert found["power"].max() <= 1.1 * LIMIT


def test_a_varied_spindle_speed_costs_little_time(lathes):
    """Over two whole cycles of the speed, in the full cut."""
    varied, level = (lathes[name]["z"][-4001] - lathes[name]["z"][-1]
                     for name in ("varied", "steady"))
    assert not lathes["varied"]["fault"].any() and not lathes["varied"]["suspect"].any()
    assert level / varied <= 1.05
    assert lathes["varied"]["power"].max() <= 1.1 * LIMIT


def test_a_stop_that_comes_of_a_wrong_scale_names_it(lathes):
    found = lathes["misscaled"]
    last = np.argmax(found["fault"] != 0) - 1
    # The ratio is still on its way to 3.5 when it puts the limit out of reach.
    assert found["power"][last] < LIMIT < 3.5 * found["power"][last]
    assert 2 < found["ratio"][last] < 3.5 * 1.15
    assert found["fault"][-1] == METER_HIGH


GENERATING = ("[CUPCUT]\nTOOLS = all\nSCHEME = generating\nPITCH_RADIUS = 30\n"
              "SPINDLE_COUNTS = 4096\nCUTTER_COUNTS = 0\nMAX_POWER = 1000\nLOAD_SCALE = 1\n")


def generating(load, moves, **inputs):
    play = steady(TURNING[0], len(load) / 1000)
    play.ini = GENERATING
    noise = np.random.default_rng(1).normal(1, 0.01, len(load))
    play.inputs.update({"load-in": load * noise, "motion-type": moves, "stock-new": 0, **inputs})
    return play


def test_a_generating_cutter_does_not_inherit_the_last_one_s_resistance(tmp_path):
    """The first tool's cut is heavy. The next feed is in air, with the same tool or another."""
    time = clock(2.6)
    cutting = (time > 0.6) & (time < 1.3)
    moves = np.where(cutting | (time > 2.2), 2, 0)
    plays = [generating(100 + 1500 * cutting, moves, enable=0, **{"tool-number": tool})
             for tool in (1, np.where(time < 1.8, 1, 2))]
    same, other = (found["limit"][2200:] for found in play_all(tmp_path, plays, ["limit"]))
    assert same.any() and not other.any()


def test_a_generating_cut_is_not_released_by_a_dead_meter(tmp_path):
    """With drag or none, and whether it dies at once or fades."""
    time = clock(3)
    lives = [time < 1.5, np.exp(-np.maximum(time - 1.5, 0) / 0.05).round(3)]
    plays = [generating((drag + 1500 * (time > 0.6)) * life, np.where(time > 0.6, 2, 0), enable=0)
             for drag in (0, 200) for life in lives]
    for found in play_all(tmp_path, plays, ["meter-suspect", "limit"]):
        assert not found["meter-suspect"][:1500].any() and found["meter-suspect"][-500:].all()
        assert found["limit"][1400:].all()


def test_a_meter_that_is_not_finite_is_suspect_until_it_has_recovered(tmp_path):
    time = clock(2.5)
    play = steady(TURNING[0], 2.5, LOAD_SCALE=1, MAX_POWER=5000)
    power = np.random.default_rng(1).normal(TURNING[0].expected["power"], 10, len(time))
    play.inputs["load-in"] = np.where((time > 1) & (time < 1.5), np.nan, power)
    [found] = play_all(tmp_path, [play], ["meter-suspect", "load-ratio"])
    assert found["meter-suspect"][[900, 1050, 1550, 2400]].tolist() == [0, 1, 1, 0]
    assert 1 <= found["load-ratio"][1000:].min()
    assert (found["load-ratio"][1000:1500] == found["load-ratio"][999]).all()
    assert found["load-ratio"][1500:].max() < 1.015, "any more would move the feed"
