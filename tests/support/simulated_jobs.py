"""Machines and programs that `cupcut simulate` is tried on, alone and against LinuxCNC."""
from types import SimpleNamespace

from ini_edit import merged
from lathe import Lathe, copy_config
from project import cupcut, results

WATCH = {"motion_type": "motion.motion-type", "fault": "cupcut.0.fault-code",
         "feed_hold": "motion.feed-hold", "power": "cupcut.0.power"}
NO_SENSORS = {"CUPCUT": {"CUTTER_SIGNAL": None, "LOAD_SIGNAL": None, "CUTTER_COUNTS": 0,
                         "LOAD_SCALE": None, "LOAD_LAG": None}}


def in_inches(changes=None):
    """The lathe of configs/turning as a machine in inches."""
    def limits(low, high):
        return {"MIN_LIMIT": low / 25.4, "MAX_LIMIT": high / 25.4, "MAX_VELOCITY": 100 / 25.4,
                "MAX_ACCELERATION": 500 / 25.4}

    return merged({
        "TRAJ": {"LINEAR_UNITS": "inch", "MAX_LINEAR_VELOCITY": 100 / 25.4},
        "CUPCUT": {"CUTTER_DIAMETER": "27 mm"},
        "SIM_CUPCUT": {"SECTION": f"{60 / 25.4} {84 / 25.4}"},
        "AXIS_X": limits(-100, 150), "AXIS_Z": limits(-400, 100),
        "JOINT_0": {**limits(-100, 150), "HOME": 60 / 25.4, "HOME_OFFSET": 60 / 25.4},
        "JOINT_1": {**limits(-400, 100), "HOME": 30 / 25.4, "HOME_OFFSET": 30 / 25.4},
    }, changes or {})


def simulate(ini, program, *options, **more):
    """`program` is a file beside the INI, or G-code."""
    if not program.endswith(".ngc"):
        (ini.parent / "given.ngc").write_text(program)
        program = "given.ngc"
    done = cupcut("simulate", ini.parent / program, ini, *options, check=False, **more)
    done.results = results(done.stdout)
    return done


def machine(folder, changes=None, files=None, config="turning"):
    return copy_config(config, folder, changes or {}, files or {})


def real_run(lathe, program, periods=900000):
    since = lathe.start(program)
    lathe.finish(periods)
    trace = lathe.trace(since)
    feeding = (trace.motion_type == 2) | (trace.motion_type == 3) | (trace.motion_type == 5)
    return SimpleNamespace(feed_time=feeding.sum() / 1000, fault=trace.fault.max(),
                           peak_power=trace.power.max())


def both_ways(folder, program, config="turning", changes=None, files=None):
    """The simulated run, and then the real one."""
    lathe = Lathe(folder, config, changes, files, WATCH)
    simulated = simulate(lathe.ini, program)
    assert "feed-time" in simulated.results, simulated.stderr
    with lathe:
        real = real_run(lathe, program)
        assert not real.fault and not lathe.messages, lathe.messages
    return simulated.results, real
