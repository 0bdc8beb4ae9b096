"""Each fault is raised, stops only feed moves, and is released only as documented."""
import numpy as np
import pytest
from reference import SPHERE, TURNING
from streaming import INPUTS, OUTPUTS, clock, counted, play_all, steady, summed

(STALL, NEVER_ROLLED, NO_SETUP, NO_BLANK, AT_REST, IGNORED, JUMPS, BAD_INPUT, BAD_BLANK, OVERLOAD,
 UNMET, TOO_DEEP, RAPID, UNEXPECTED, ROLL_ERROR) = range(1, 16)
SECONDS = 2
T = clock(SECONDS)
CUT = TURNING[0]
GENERATING = ("[CUPCUT]\nTOOLS = all\nSCHEME = generating\nPITCH_RADIUS = 30\n"
              "MAX_ROLL_ERROR = 0.1\nSPINDLE_COUNTS = 4096\nCUTTER_COUNTS = 40000\n")
WATCHED = ["fault", "fault-code", "feed-override", "hold", "slipping", "override-ignored", "limit"]


def first(values):
    assert values.any()
    return int(np.argmax(values != 0))


def changed(play, **inputs):
    play.inputs.update({name.replace("_", "-"): value for name, value in inputs.items()})
    return play


def seized(**inputs):
    return changed(steady(CUT, SECONDS, cup=T < 0.6), **inputs)


def phases(*values):
    """Each value for 0.2 s; the last until the end."""
    return np.array(values)[np.minimum(np.arange(len(T)) // 200, len(values) - 1)]


@pytest.mark.parametrize("pace", [1, 0.85, 1.18], ids=["ideal", "slow", "fast"])
@pytest.mark.parametrize("cut", [TURNING[0], TURNING[4], TURNING[6], SPHERE[1], SPHERE[4]],
                         ids=lambda cut: cut.name)
def test_a_seized_cup_stops_the_feed_in_time(tmp_path, cut, pace):
    """The counts that it misses are those of its own speed, which theory may not have right."""
    cases = [(4096, 20), (256, 20), (64, 20), (8, 20), (3, 20), (1, 20), (256, 5), (256, 100)]
    moments = [1000 + 7 * i for i in range(len(cases))]
    plays = [steady(cut, SECONDS, cutter_counts=counts, cup=pace * (np.arange(len(T)) < moment),
                    STALL_TIME=stall / 1000) for (counts, stall), moment in zip(cases, moments)]
    for (counts, stall), moment, found in zip(cases, moments, play_all(tmp_path, plays, WATCHED)):
        allowed = max(stall, 3 * 60000 / (pace * cut.expected["cutter-rpm"] * counts)) + 3
        raised = first(found["fault"])
        assert moment <= raised <= moment + allowed, (counts, stall)
        assert found["fault-code"][-1] == STALL
        assert not found["feed-override"][raised:].any() and found["hold"][raised:].all()


def test_each_cause_has_its_code(tmp_path):
    no_setup = steady(CUT, SECONDS)
    no_setup.ini = None
    stopped = steady(CUT, SECONDS)
    for pin in ("spindle-revs", "cutter-revs"):
        stopped.inputs[pin][700:] = stopped.inputs[pin][700]
    jumping = steady(CUT, SECONDS)
    jumping.inputs["spindle-revs"] += 3 * np.clip((T - 0.5) // 0.3, 0, None)
    generating = changed(steady(CUT, SECONDS), spindle_revs=0)
    generating.ini = GENERATING.replace("40000", "0") + "MAX_POWER = 500\nLOAD_SCALE = 1\n"
    trembling = seized()
    trembling.inputs["cutter-revs"] += (T > 0.6) * (np.arange(len(T)) % 2) / 256
    cases = [
        (STALL, trembling),
        (STALL, steady(CUT, SECONDS, cup=np.where(T < 0.6, 1, 0.04))),
        (NEVER_ROLLED, steady(CUT, SECONDS, cup=0.0)),
        (NO_SETUP, no_setup),
        (NO_BLANK, changed(steady(CUT, SECONDS), stock_new=0)),
        (NO_BLANK, changed(steady(CUT, SECONDS), stock_diameter=0)),
        (AT_REST, stopped),
        (IGNORED, steady(CUT, SECONDS, MAX_POWER=1000)),
        (IGNORED, steady(CUT, SECONDS, MAX_CHIP=0.1, feed=np.where(T < 0.7, 0.3, 1))),
        (IGNORED, changed(steady(CUT, SECONDS, MAX_POWER=1000), stock_face=-10,
                          operator_override=0)),
        (IGNORED, changed(steady(CUT, SECONDS, MAX_POWER=1000), z_tool_offset=1e-3 * T)),
        (AT_REST, generating),
        (JUMPS, jumping),
        (BAD_INPUT, changed(steady(CUT, SECONDS), x_center=np.where(T == 1, np.inf, 0))),
        (BAD_BLANK, changed(steady(CUT, SECONDS), stock_length=3001)),
        (OVERLOAD, changed(steady(CUT, SECONDS, LOAD_SCALE=10, LOAD_MAX=3000),
                           load_in=np.where(T < 1.5, 138, 350))),
        (TOO_DEEP, changed(steady(CUT, SECONDS), stock_diameter=140)),
        (TOO_DEEP, steady(CUT, SECONDS, MAX_DEPTH=0.4)),
        (UNEXPECTED, changed(steady(CUT, SECONDS, cup=T > 1), stock_diameter=90)),
    ]
    runs = play_all(tmp_path, [play for _, play in cases], WATCHED)
    assert [found["fault-code"][-1] for found in runs] == [code for code, _ in cases]
    for found in runs:
        assert found["hold"][-1] and found["feed-override"][-1] == 0 and found["limit"][-1] == 7
        assert found["override-ignored"][-1] or found["fault-code"][-1] != IGNORED


def test_a_rippling_spindle_does_not_hide_an_overload(tmp_path):
    time = clock(4.5)
    speed = 240 / CUT.options["rpm"] * (1 + 0.08 * np.sin(2 * np.pi * 4 * time))
    play = steady(CUT, 4.5, cutter_counts=0, speed=speed, LOAD_SCALE=1, LOAD_MAX=3000, LOAD_LAG=0.2)
    changed(play, stock_diameter=90, load_in=np.where(time < 4, 330, 3600))
    found = play_all(tmp_path, [play], WATCHED)[0]
    assert found["fault-code"][-1] == OVERLOAD
    assert 4000 < first(found["fault"]) < 4250, "not within a turn"


def test_load_in_air_does_not_raise_the_load_ratio(tmp_path):
    """The meter shows a load that the model has just lost, as it may after a cut or a start."""
    play = steady(CUT, SECONDS, cutter_counts=0, LOAD_SCALE=1, LOAD_LAG=0.3, MAX_POWER=5000)
    noise = np.random.default_rng(1).normal(0, 5, len(T))
    changed(play, stock_diameter=np.where(T < 1.2, 101, 90), stock_new=(T < 1) | (T > 1.2),
            load_in=1384 * (1 - np.exp(-np.maximum(T - 0.08, 0) / 0.3)) + noise)
    found = play_all(tmp_path, [play], ["load-ratio", "engaged"])[0]
    assert found["engaged"][1100] and not found["engaged"][1300:].any()
    assert found["load-ratio"][1300:].max() == 1


def test_slip_warns_and_leaves_the_feed_alone(tmp_path):
    play = steady(CUT, SECONDS, cup=np.where((T > 0.5) & (T < 1.3), 0.6, 1), MAX_SLIP=0.3)
    found = play_all(tmp_path, [play], WATCHED)[0]
    assert found["slipping"][[400, 1200, 1900]].tolist() == [0, 1, 0]
    assert (found["feed-override"] == 1).all() and not found["fault"].any()


def test_with_enable_off_a_fault_is_only_flagged(tmp_path):
    no_setup = changed(steady(CUT, SECONDS), enable=0)
    no_setup.ini = None
    plays = [seized(enable=0), no_setup, changed(steady(CUT, SECONDS), enable=0, stock_new=0),
             changed(steady(CUT, SECONDS, MAX_POWER=500), enable=0)]
    runs = play_all(tmp_path, plays, WATCHED)
    assert [found["fault-code"][-1] for found in runs] == [STALL, 0, 0, 0]
    assert runs[3]["limit"][-1] == 2
    for found in runs:
        assert (found["feed-override"] == 1).all() and not found["hold"].any()


def test_nothing_releases_a_stopped_move(tmp_path):
    plays = [seized(reset=phases(0, 0, 0, 0, 1, 0, 1)), seized(enable=phases(1, 1, 1, 1, 0)),
             seized(tool_number=phases(0, 0, 0, 0, 9)),
             seized(stock_new=phases(1, 1, 1, 0, 1), stock_diameter=phases(101, 101, 101, 50))]
    plays[2].ini = CUT.ini(TOOLS=0)
    for found in play_all(tmp_path, plays, WATCHED):
        assert found["hold"][700:].all() and not found["feed-override"][700:].any()


def test_after_a_fault_the_operator_can_move_away_and_reset(tmp_path):
    moves = phases(2, 2, 2, 2, 0, 1, 2, 0, 2)
    still = {"motion_type": moves, "z_pos": np.maximum(seized().inputs["z-pos"], -6.7)}
    plays = [seized(**still), seized(**still, reset=phases(0, 0, 0, 0, 0, 0, 1)),
             seized(**still, reset=phases(0, 0, 0, 0, 0, 0, 0, 1)),
             seized(**still, enable=phases(1, 1, 1, 1, 0))]
    latched, held_button, reset, disabled = play_all(tmp_path, plays, WATCHED)
    middles = np.arange(700, 1800, 200)
    for found in (latched, held_button):
        assert found["hold"][middles].tolist() == [1, 0, 0, 1, 0, 1]
        assert found["feed-override"][middles].tolist() == [0, 1, 1, 0, 1, 0]
        assert found["fault"][middles].all()
    assert reset["fault"][middles].tolist() == [1, 1, 1, 1, 0, 0] and not reset["hold"][-1]
    assert disabled["hold"][middles].tolist() == [1, 0, 0, 0, 0, 0] and disabled["fault"][-1]


def test_rapids(tmp_path):
    def rapid(x, z):
        return changed(steady(CUT, SECONDS, cup=0.0), motion_type=1, x_pos=x, z_pos=z)

    plays = [rapid(50, 20 - 20 * T), rapid(60 - 10 * T, -30), rapid(50.5, 20 - 20 * T),
             rapid(50, np.maximum(20 - 20 * T, 3.3)), rapid(45 + 10 * T, -30)]
    runs = play_all(tmp_path, plays, WATCHED)
    assert [found["fault-code"][-1] for found in runs] == [RAPID, RAPID, 0, 0, 0]
    assert [found["hold"][-1] for found in runs] == [1, 1, 0, 0, 0]
    assert 20 - 20 * T[first(runs[0]["hold"])] > 2.7  # the edge meets the face at 3.27
    assert all((found["feed-override"] == 1).all() for found in runs)


def test_a_generating_cutter(tmp_path):
    z = -10 * np.sin(3 * T)
    command = (z - 4) / (2 * np.pi * 30)
    plays = [steady(CUT, SECONDS) for _ in range(2)]
    for play, lost in zip(plays, (0, 0.15 * (T > 1))):
        play.ini = GENERATING
        changed(play, z_pos=z, roll_datum=4, stock_new=0,
                spindle_revs=counted(summed(10 + 0 * T), 4096),
                cutter_revs=counted(command + (T > 0.5) - lost / (2 * np.pi * 30), 40000))
    healthy, slipped = play_all(tmp_path, plays, [
        "fault-code", "cutter-revs-cmd", "roll-error", "cutting-speed", "force", "power"])
    assert healthy["cutter-revs-cmd"] == pytest.approx(command, abs=1e-6)
    assert healthy["cutting-speed"][-1] == pytest.approx(np.pi * 100 * 0.6, 0.005)
    assert not any(healthy[name].any() for name in ("fault-code", "force", "power"))
    assert first(slipped["fault-code"]) == 1001 and slipped["fault-code"][-1] == ROLL_ERROR
    assert slipped["roll-error"][-1] == pytest.approx(-0.15, abs=0.006)


FLOAT_INPUTS = [name for name, kind in INPUTS.items() if kind == "f"]
FLOAT_OUTPUTS = [name for name, kind in OUTPUTS.items() if kind == "f" and name != "feed-override"]


@pytest.mark.parametrize("outputs", [FLOAT_OUTPUTS[:20], FLOAT_OUTPUTS[20:]], ids=["a", "b"])
@pytest.mark.parametrize("cut", [TURNING[3], SPHERE[4]], ids=lambda cut: cut.name)
def test_no_input_makes_an_output_wild(tmp_path, cut, outputs):
    """One play for each input. tests/unit/test_wild_inputs.c mixes them at random."""
    wild = np.array([np.nan, np.inf, -np.inf, 1e308, -1e308])
    periods = np.arange(1000)
    plays = []
    for pin in FLOAT_INPUTS:
        play = steady(cut, 1, MAX_POWER=5000, LOAD_SCALE=10)
        usual = play.inputs.get(pin, 1.0 if pin == "operator-override" else 0.0)
        spoilt = periods % 90 <= periods // 90
        play.inputs[pin] = np.where(spoilt, wild[periods // 90 % 5], usual)
        play.inputs["stock-new"] = periods % 45 < 20
        plays.append(play)
    for pin, found in zip(FLOAT_INPUTS, play_all(tmp_path, plays, outputs + ["feed-override"])):
        assert all(np.isfinite(values).all() for values in found.values()), pin
        assert ((found["feed-override"] >= 0) & (found["feed-override"] <= 1)).all(), pin
