"""`cupcut teach`, against a plant whose constants it is not told."""
import re

import pytest
from hidden_lathes import KEYS, TURNS, hidden_lathe, sphere_trial, trial, turning_trial
from ini_edit import edit_ini
from lathe import Lathe
from project import cupcut, results
from traces import synthesize

HIDDEN = ["true.KC=2000", "true.LOAD_IDLE=2", "true.LOAD_LAG=0.1", "told.MAX_POWER=6000",
          "bar=30,83", "start=41,4"]
ONE_FEED = ["dwell=2.5", "feed=41,-5,0.3"]
TWO_FEEDS = ["dwell=2.5", "feed=41,-3,0.4", "feed=41,-4,0.1"]
METER = set(KEYS[:4])


def ini_lines(text):
    return dict(line.split(" = ") for line in text.splitlines() if " = " in line)


@pytest.mark.parametrize("scheme, seed, dragging", [
    ("turning", 4, True), ("sphere", 8, True), ("sphere", 25, False)])
def test_it_finds_what_was_hidden(tmp_path, scheme, seed, dragging):
    done = trial(tmp_path, scheme, seed, dragging)
    truth, taught = done.truth, done.taught
    assert taught["KC"] == pytest.approx(truth["KC"], rel=0.03)
    assert taught["ROLLING_FACTOR"] == pytest.approx(truth["ROLLING_FACTOR"], rel=0.01)
    assert taught["bearing-drag"] == pytest.approx(truth["bearing-drag"], abs=0.015)
    assert done.next_cut == pytest.approx(1, abs=0.05)
    for key in KEYS:
        assert abs(taught[key] - truth[key]) < 3 * taught[f"{key}-uncertainty"] < truth[key] / 3


@pytest.mark.parametrize("true, told", [(60, 0), (0, 30), (20, 20)])
def test_it_finds_the_flank_load(tmp_path, true, told):
    synthesize(tmp_path / "t", *HIDDEN, *turning_trial(TURNS), f"true.FLANK_LOAD={true}",
               f"told.FLANK_LOAD={told}")
    said = cupcut("teach", tmp_path / "t").stdout
    assert float(ini_lines(said)["FLANK_LOAD"]) == pytest.approx(true, abs=3)
    assert results(said)["FLANK_LOAD-uncertainty"] < 3
    assert results(said)["KC"] == pytest.approx(2000, rel=0.02)


def test_a_cup_that_drag_slows_by_a_third_is_still_taught(tmp_path):
    truth, words = hidden_lathe("sphere", 200, dragging=True)
    synthesize(tmp_path / "t", *words, *sphere_trial(TURNS))
    taught = results(cupcut("teach", tmp_path / "t").stdout)
    assert taught["KC"] == pytest.approx(truth["KC"], rel=0.03)
    assert taught["ROLLING_FACTOR"] == pytest.approx(truth["ROLLING_FACTOR"], rel=0.01)


def along_z(x):
    return [f"start={x},7", "dwell=1", f"feed={x},-3,0.2", f"feed={x},-14,0.4",
            f"feed={x},-17,0.1", f"feed={x},-24,0.2", "dwell=1"]


ACROSS_A_FACE = ["start=34,-1", "dwell=1", "feed=25,-1,0.2", "feed=19,-1,0.4", "feed=16,-1,0.1",
                 "feed=10,-1,0.2", "dwell=1"]
GROOVE = ["start=29,-20", "dwell=1", "feed=25,-20,0.1", "feed=20,-20,0.2", "feed=18,-20,0.05",
          "dwell=1"]


def teach_part(folder, job, program, *words):
    """The plant has KC 1700 and MC 0.25. `teach` gets an INI with other constants, and sensors."""
    synthesize(folder / "t", *program, "enable=0", "true.LOAD_SCALE=1", "true.LOAD_IDLE=2",
               "true.LOAD_LAG=0.08", "true.CUTTER_COUNTS=256", "plant.load-noise=0.01",
               "plant.rolling-factor=0.9", *words, job=job)
    setup = cupcut("replay", "--setup", folder / "t").stdout
    (folder / "i").write_text(edit_ini(setup, {re.search(r"CUPCUT_TOOL_\d+", setup)[0]: {
        "KC": 1200, "MC": 0.3, "LOAD_SCALE": 1, "CUTTER_COUNTS": 256, "MAX_SLIP": 0.5}}))
    return cupcut("teach", folder / "t", folder / "i")


@pytest.mark.parametrize("job, program, no_rolling", [
    ("steady-facing", ACROSS_A_FACE, None), ("steady-boring", along_z(21.5), None),
    ("steady-driven", along_z(26.5), "motor"), ("steady-insert", along_z(26), "does not roll"),
    ("steady-round", along_z(26), "does not roll"), ("steady-blade", GROOVE, "does not roll")])
def test_every_kind_of_tool_is_taught(tmp_path, job, program, no_rolling):
    done = teach_part(tmp_path, job, program)
    taught = results(done.stdout)
    assert taught["KC"] == pytest.approx(1700, rel=0.025) and "shape" not in done.stderr
    assert taught["MC"] == pytest.approx(0.25, abs=0.01)
    if no_rolling:
        assert no_rolling in done.stdout and not set(KEYS[4:]) & set(ini_lines(done.stdout))
    else:
        assert taught["ROLLING_FACTOR"] == pytest.approx(0.9, rel=0.01)


def test_it_warns_of_a_guessed_shape_and_of_a_cut_that_it_cannot_weigh(tmp_path):
    synthesize(tmp_path / "t", *along_z(26), "true.LOAD_SCALE=1", job="after-insert-no-angles")
    (tmp_path / "i").write_text("[TRAJ]\nLINEAR_UNITS = mm\n[CUPCUT]\nTOOLS = 5\nSCHEME = insert\n"
                                "KC = 1700\nMC = 0.25\nSPINDLE_COUNTS = 4096\nLOAD_SCALE = 1\n")
    assert "shape of tool 5 was not known" in cupcut("teach", tmp_path / "t", tmp_path / "i").stderr
    synthesize(tmp_path / "t", job="governed-thread")
    assert "s of threading" in cupcut("teach", tmp_path / "t", check=False).stderr


def test_a_slow_noisy_meter_is_asked_for_a_longer_cut(tmp_path):
    synthesize(tmp_path / "t", *HIDDEN, *TWO_FEEDS, "both.LOAD_INTERVAL=0.02")
    assert "times as many turns" in cupcut("teach", tmp_path / "t").stderr


@pytest.mark.parametrize("words, missing, reason", [
    (ONE_FEED, {"MC"}, "several feeds"),
    ([*TWO_FEEDS, "told.LOAD_SCALE=0"], METER, "LOAD_SCALE"),
    ([*TWO_FEEDS, "told.LOAD_TYPE=2", "enable=0"], METER, "current"),
    ([*TWO_FEEDS, "plant.load-dead=1"], METER, "never changed"),
    ([*TWO_FEEDS, "told.LOAD_SCALE=100", "enable=0"], METER, "check LOAD_SCALE"),
    ([*TWO_FEEDS, "plant.hard-factor=2", "plant.hard-from=0.5", "plant.hard-to=-1.5"], METER,
     "does not follow the model"),
    ([*TWO_FEEDS, "both.CUTTER_COUNTS=0"], set(KEYS[4:]), "no encoder"),
    ([*TWO_FEEDS, "from=4000"], METER, "in air"),
    (["dwell=3"], set(KEYS) - {"LOAD_IDLE"}, "under a second of cutting"),
    ([*TWO_FEEDS, "seize=0", "enable=0"], set(KEYS) - {"LOAD_IDLE"}, "under a second of cutting"),
])
def test_it_names_what_it_cannot_determine(tmp_path, words, missing, reason):
    synthesize(tmp_path / "t", *HIDDEN, *words)
    said = cupcut("teach", tmp_path / "t").stdout
    # Whether one entry into the stock shows the lag is a matter of degree.
    assert set(ini_lines(said)) - {"LOAD_LAG"} == set(KEYS) - missing - {"LOAD_LAG"}
    assert "# FLANK_LOAD is undetermined" in said
    assert reason in said and not missing & set(results(said))
    assert all(f"# {key} is undetermined" in said for key in missing)
    if "KC" not in missing:
        assert results(said)["KC"] == pytest.approx(2000, rel=0.04)


def test_an_ini_mends_a_setup_that_had_no_meter(tmp_path):
    synthesize(tmp_path / "t", *HIDDEN, *TWO_FEEDS, "told.LOAD_SCALE=0")
    setup = cupcut("replay", "--setup", tmp_path / "t").stdout
    (tmp_path / "i").write_text(setup.replace("LOAD_SCALE = 0 W\n", "") + "LOAD_SCALE = 1\n")
    said = cupcut("teach", "--lines", tmp_path / "t", tmp_path / "i").stdout
    assert float(ini_lines(said)["KC"]) == pytest.approx(2000, rel=0.03)
    assert cupcut("teach", "--tool", 7, tmp_path / "t", check=False).returncode == 1


@pytest.mark.parametrize("config, kc, next_cut", [
    ("turning", 2050, "G0 X80.5 Z7\nG1 Z-1 F0.5"), ("sphere", 840, "G0 Z-1.8\nG1 Z-2.4 F0.02")])
def test_the_shipped_trial_cut_in_linuxcnc(tmp_path, config, kc, next_cut):
    hidden = {"KC": kc, "MC": 0.22, "ROLLING_FACTOR": 0.93, "LOAD_LAG": 0.12, "SPINDLE_DRAG": 2.5}
    # The next cut is on the same part, after the spindle has stood.
    ini = {"SIM_CUPCUT": hidden, "CUPCUT": {"KEEP_STOCK": "yes"}}
    with Lathe(tmp_path, config, ini=ini) as lathe:
        lathe.shell(": >said; cupcut record trial.trace >said 2>&1 & echo $! >recorder")
        lathe.wait_until(lambda: "Recording" in (tmp_path / "said").read_text())
        lathe.run("trial_cut.ngc")
        lathe.shell("kill $(cat recorder)")
        lathe.wait_until(lambda: "periods" in (tmp_path / "said").read_text())
        said = cupcut("teach", tmp_path / "trial.trace").stdout
        taught = ini_lines(said)
        (tmp_path / "taught.ini").write_text(
            edit_ini(lathe.ini.read_text(), {"CUPCUT": {**taught, "LOAD_SCALE": None}}))
        assert lathe.shell("cupcut load taught.ini").returncode == 0
        cut = lathe.run(f"G7 G95 G43 M52 P1 S500 M3\n{next_cut}\nM2\n")
    assert float(taught["KC"]) == pytest.approx(kc, rel=0.03)
    assert float(taught["ROLLING_FACTOR"]) == pytest.approx(0.93, rel=0.01)
    assert float(taught["LOAD_LAG"]) == pytest.approx(0.12, abs=0.02)
    assert float(taught["LOAD_IDLE"]) == pytest.approx(2.5, rel=0.05)
    steady = cut.motion_type.nonzero()[0][-1] - 200
    assert cut.true_power[steady] > 500 and not cut.fault.any()
    assert cut.power[steady] == pytest.approx(cut.true_power[steady], rel=0.05)
    assert results(cupcut("replay", tmp_path / "trial.trace").stdout)["differing"] == 0
