"""What cupcut status finds in a cut, and that each finding goes once its remedy is followed."""
import json

from reference import TURNING
from scene import play_scene

CUT = TURNING[0]  # 400 rev/min and 0.4 mm a turn: a chip of 0.12 mm, and 1384 W
CUP_RPS = CUT.expected["cutter-rpm"] / 60
# Each instance is named after what is wrong with it: its keys, the mistake, and the remedy.
CASES = {
    "sound": ({}, "", ""),
    "not-homed": ({}, "setp not-homed.homed 0", "halcmd setp not-homed.homed 1"),
    "slipping": ({}, f"setp slipping-cup.in {0.75 * CUP_RPS}",
                 f"halcmd setp slipping-cup.in {CUP_RPS}"),
    "meter-suspect": ({}, "setp meter-suspect-meter.gain 0",
                      "halcmd setp meter-suspect-meter.gain 1"),
    # 500 W allow about a quarter of the feed.
    "chip-thin": ({"MAX_POWER": 500}, "", "cupcut load sound.ini --name chip-thin"),
}
ADVICE = {"not-homed": "home it", "slipping": "MAX_SLIP", "meter-suspect": "LOAD_SCALE",
          "chip-thin": "MIN_CHIP"}


def lathe(name):
    """A steady cut whose feed follows the override. The meter reads the model's power, roughly."""
    return f"""
        addf {name}-cup servo
        addf {name}-z servo
        addf {name} servo
        addf {name}-meter servo
        net revs {name}.spindle-revs
        net {name}-cup {name}-cup.out {name}.cutter-revs
        net {name}-z {name}-z.out {name}.z-pos
        net {name}-feed {name}.feed-override {name}-z.in
        net {name}-power {name}.power {name}-meter.in
        net ripple {name}-meter.offset
        net {name}-load {name}-meter.out {name}.load-in
        setp {name}-meter.gain 1
        setp {name}-cup.in {CUP_RPS}
        setp {name}-z.gain {-0.4 * 400 / 60}
        setp {name}.x-pos 50
        setp {name}.stock-diameter 101
        setp {name}.stock-face 5
        setp {name}.stock-new 1
        setp {name}.enable 1
        loadusr -w cupcut load {name}.ini --name {name}
        {CASES[name][1]}"""


def names(pattern):
    return ",".join(pattern.format(name) for name in CASES)


WIRING = f"""loadrt cupcut names={names("{}")}
    loadrt integ names=spindle,{names("{0}-cup,{0}-z")}
    loadrt scale names={names("{}-meter")}
    loadrt siggen
    addf spindle servo
    addf siggen.0.update servo
    setp siggen.0.frequency 37
    net ripple siggen.0.sine
    setp spindle.in {400 / 60}
    net revs spindle.out""" + "".join(map(lathe, CASES))
REMEDIES = "\n".join(remedy for *_, remedy in CASES.values())
SCRIPT = f"""look() {{
        for name in {" ".join(CASES)}; do cupcut status --name $name --json >$name.$1 & done
        wait
    }}
    start
    await slipping.slipping TRUE
    await meter-suspect.meter-suspect TRUE
    await chip-thin.chip-thin TRUE
    look wrong
    {REMEDIES}
    await slipping.slipping FALSE
    await meter-suspect.meter-suspect FALSE
    await chip-thin.chip-thin FALSE
    look mended"""


def problems(path):
    status = json.loads(path.read_text())
    assert status["state"] != "fault", status["headline"]
    return {problem["kind"]: problem["text"] for problem in status["problems"]}


def test_each_warning_in_a_cut_is_named_alone_until_it_is_mended(tmp_path):
    for name, (keys, *_) in CASES.items():
        (tmp_path / f"{name}.ini").write_text(CUT.ini(LOAD_SCALE=1, MIN_CHIP=0.06, **keys))
    play_scene(tmp_path, WIRING, SCRIPT)
    assert problems(tmp_path / "sound.wrong") == {}
    for kind, words in ADVICE.items():
        found = problems(tmp_path / f"{kind}.wrong")
        assert list(found) == [kind] and words in found[kind]
    for name in CASES:
        assert problems(tmp_path / f"{name}.mended") == {}, name


def test_a_thread_other_than_motions_is_named(tmp_path):
    play_scene(tmp_path, """loadrt trivkins
        loadrt tpmod
        loadrt homemod
        loadrt motmod servo_period_nsec=1000000 num_joints=2
        loadrt cupcut
        addf motion-controller servo-thread""", """
        cupcut status --json >none
        halcmd addf cupcut.0 servo
        cupcut status --json >other
        halcmd delf cupcut.0 servo
        halcmd addf cupcut.0 servo-thread
        cupcut status --json >same""")
    none, other, same = (problems(tmp_path / name) for name in ("none", "other", "same"))
    assert "'addf cupcut.0 servo-thread'" in none["no-thread"] and "wrong-thread" not in none
    assert "is in servo; move it to servo-thread," in other["wrong-thread"]
    assert set(same) == set(other) - {"wrong-thread"}
