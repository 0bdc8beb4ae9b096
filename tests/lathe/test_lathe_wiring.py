"""hal/cupcut.tcl on machines that have wiring of their own."""
import linuxcnc
import numpy
import pytest

from ini_edit import edit_ini, merged
from lathe import LONG_BAR, Lathe
from project import TOP

# A machine that slows and holds its feed itself, and has taken the usual stock components.
OWN_LOGIC = """
loadrt mult2
loadrt or2
addf mult2.0 servo-thread
addf or2.0 servo-thread
setp mult2.0.in0 1
setp mult2.0.in1 1
"""
OWN_NETS = """
net own-feed mult2.0.out => motion.adaptive-feed
net own-hold or2.0.out \\
    => motion.feed-hold
net tooloffset-z <= motion.tooloffset.z
net own-lamp <= cupcut.0.fault  # net wrong-name motion.tooloffset.x
net own-chuck <= motion.digital-out-03
"""
CUT = """G18 G21 G7 G90
    T1 M6 G43.1 Z-2
    M52 P1
    o<cupcut_blank> call [84] [0] [300]
    S500 M3
    G0 X81 Z7
    G95 G1 Z-290 F0.4
    M2
    """
HALFILES = ["sim_lathe.hal", "logic.hal", "nets.hal", "sim_cupcut.tcl", "cupcut.tcl"]
EARLY_NETS = OWN_NETS.replace("net own-lamp", "#")


def signal_of(lathe, pin):
    rows = map(str.split, lathe.shell(f"halcmd -s show pin {pin}").stdout.splitlines())
    return next(words[6] for words in rows if words[4] == pin)


def speed_after(lathe, pin, value):
    """mm/s along Z, a second after a pin is set."""
    lathe.set(pin, value)
    lathe.wait_periods(1000)
    return -numpy.diff(lathe.trace().z[-300:]).mean() * 1000


@pytest.mark.parametrize("hal, nets", [
    pytest.param({"HALFILE": HALFILES, "TWOPASS": "on"}, EARLY_NETS, id="twopass"),
    pytest.param({"HALFILE": [name for name in HALFILES if name != "nets.hal"],
                  "POSTGUI_HALFILE": "nets.hal"}, OWN_NETS, id="postgui"),
])
def test_motion_is_shared_with_an_existing_writer(tmp_path, hal, nets):
    files = {"logic.hal": OWN_LOGIC, "nets.hal": nets}
    watch = {"z": "cupcut.0.z-pos", "true_power": "sim_cupcut.0.power"}
    with Lathe(tmp_path, ini={**LONG_BAR, "HAL": hal}, files=files, watch=watch) as lathe:
        # After a POSTGUI file, cupcut is joined in from the background, once the machine is on.
        lathe.wait_until(lambda: "no-effect" not in lathe.shell("cupcut status --json").stdout)
        lathe.start(CUT)
        lathe.wait_until(lambda: lathe.now.z < -2)
        assert lathe.get("cupcut.0.z-tool-offset") == -2
        assert lathe.get("cupcut-blank-digital-out") == 2
        at_limit = speed_after(lathe, "mult2.0.in0", 1)
        assert lathe.now.true_power == pytest.approx(2200, rel=0.03)
        assert speed_after(lathe, "mult2.0.in0", 0.5) == pytest.approx(at_limit / 2, rel=0.03)
        assert speed_after(lathe, "mult2.0.in0", "nan") == 0
        assert speed_after(lathe, "mult2.0.in0", 5) == pytest.approx(at_limit, rel=0.03)
        assert speed_after(lathe, "or2.0.in0", 1) == 0
        assert lathe.trace().true_power.max() < 1.05 * 2200
        assert lathe.messages == []


def test_a_refused_setup_keeps_linuxcnc_from_starting(tmp_path):
    lathe = Lathe(tmp_path, ini={"CUPCUT": {"MAX_POWER": None, "MAX_POWR": 2200}})
    line = lathe.ini.read_text().splitlines().index("MAX_POWR = 2200") + 1
    with pytest.raises(RuntimeError, match=rf"(?s)turning.ini:{line}: .*MAX_POWR.*refused"), lathe:
        pass


def test_named_outputs_of_motion_are_left_alone(tmp_path):
    with Lathe(tmp_path, ini={"EMCMOT": {"EMCMOT": "motmod names_dout=chuck,coolant"}}) as lathe:
        assert "<==" not in lathe.shell("halcmd show pin cupcut.0.stock-").stdout
    assert "cannot work with motmod's names_dout" in lathe.log()


def joint(kind, home):
    return {"TYPE": kind, "MIN_LIMIT": -400, "MAX_LIMIT": 400, "MAX_VELOCITY": 200,
            "MAX_ACCELERATION": 1000, "HOME": home, "HOME_OFFSET": home, "HOME_SEQUENCE": 0}


def with_third_joint(letters, kinematics, joints):
    return {**XZ, "KINS": {"KINEMATICS": kinematics, "JOINTS": 3}, "TRAJ": {"COORDINATES": letters},
            "HAL": {"+HALCMD": "net third-motor joint.2.motor-pos-cmd joint.2.motor-pos-fb"},
            "AXIS_C": joint(None, None),
            **{f"JOINT_{number}": settings for number, settings in joints.items()}}


# LinuxCNC checks a bare trivkins in [KINS] as if its joints were X, Y and Z.
XZ = {"KINS": {"KINEMATICS": "trivkins"}, "AXIS_Y": {**joint(None, None), "MAX_LIMIT": 100}}
XZC = merged(with_third_joint("X Z C", "trivkins", {2: joint("ANGULAR", 7)}),
             {"TRAJ": {"MAX_ANGULAR_VELOCITY": 100}})
XYZ = with_third_joint("X Z", "trivkins", {1: joint("LINEAR", 0), 2: joint("LINEAR", 30)})
COREXY = with_third_joint("X Y Z", "corexykins", {1: joint("LINEAR", 60), 2: joint("LINEAR", 30)})
# The INI, the line that loads the kinematics, and the pin that z-pos should follow.
KINEMATICS = {
    "XZ": (XZ, "loadrt trivkins coordinates=XZ", "joint.1.pos-cmd"),
    "XZC": (XZC, "loadrt [KINS](KINEMATICS) coordinates=xzc kinstype=B", "joint.1.pos-cmd"),
    "X and Z of XYZ": (XYZ, "loadrt trivkins", "joint.2.pos-cmd"),
    "out of sight": (XZC, "loadusr -w ./load_kinematics", "cupcut-z.out"),
    "corexy": (merged(COREXY, {"HAL": {"TWOPASS": "on"}}), "loadrt corexykins", "cupcut-z.out"),
}


@pytest.mark.parametrize("name", KINEMATICS)
def test_positions_are_those_of_the_axes_with_their_external_offsets(tmp_path, name):
    ini, line, source = KINEMATICS[name]
    hal = (TOP / "configs/common/sim_lathe.hal").read_text()
    files = {"sim_lathe.hal": hal.replace("loadrt [KINS]KINEMATICS", line),
             "load_kinematics": "#!/bin/sh\nhalcmd loadrt trivkins coordinates=XZC\n"}
    ini = merged(ini, {f"AXIS_{letter}": {"OFFSET_AV_RATIO": 0.2} for letter in "XZ"})
    with Lathe(tmp_path, ini=ini, files=files) as lathe:
        assert signal_of(lathe, "cupcut.0.z-pos") == signal_of(lathe, source)
        lathe.mdi("G8 G0 X55 Z25")
        for letter, counts in (("x", 3), ("z", -2)):
            for pin, value in (("scale", 0.5), ("enable", 1), ("counts", counts)):
                lathe.set(f"axis.{letter}.eoffset-{pin}", value)
                lathe.wait_periods(2)
        lathe.wait_until(lambda: (lathe.now.x, lathe.now.z) == pytest.approx((56.5, 24), abs=1e-3),
                         periods=3000)
        assert "No problem found" in lathe.shell("cupcut status").stdout


@pytest.mark.skipif(not linuxcnc.version.startswith("2.9"), reason="only 2.9 expands variables")
def test_an_include_from_the_home_folder_is_read(tmp_path, monkeypatch):
    monkeypatch.setenv("CUPS", str(tmp_path / "cups"))
    lathe = Lathe(tmp_path, files={"cups/a.inc": "[CUPCUT]\nX_CENTER = 4\n"})
    # The sandbox's home is /tmp.
    lathe.ini.write_text(lathe.ini.read_text() + "#INCLUDE $HOME/..${CUPS}/a.inc\n")
    with lathe:
        assert lathe.get("cupcut.0.x-center") == 4


MISTAKES = [
    ({"CUPCUT": {"CUTTER_SIGNAL": "cup-rves"}}, "CUTTER_SIGNAL is 'cup-rves': no signal or pin"),
    ({"CUPCUT": {"LOAD_SIGNAL": "estop-loop"}}, "LOAD_SIGNAL is 'estop-loop': it cannot be"),
    ({"CUPCUT": {"SPINDLE": 3}}, "SPINDLE is '3'"),
    ({"CUPCUT": {"X_CENTER": "[exit]"}}, "X_CENTER"),
    ({"CUPCUT": {"ANALOG_OUT": 2}}, "ANALOG_OUT is '2'"),
    ({"KINS": {"KINEMATICS": "trivkins coordinates=XY"}}, "no joint for Z"),
    ({"CUPCUT": {"ENABLE": "perhaps"}}, "ENABLE"),
]


def test_mistakes_in_the_wiring_keys_are_named(tmp_path):
    ini = {"HAL": {"HALFILE": ["sim_lathe.hal", "sim_cupcut.tcl"]}}
    with Lathe(tmp_path, ini=ini, watch={"z": "joint.1.pos-cmd"}) as lathe:
        for changes, message in MISTAKES:
            (tmp_path / "bad.ini").write_text(edit_ini(lathe.ini.read_text(), changes))
            done = lathe.shell("INI_FILE_NAME=bad.ini haltcl -i bad.ini cupcut.tcl")
            assert done.returncode == 1 and message in done.stderr, done.stderr
            if "CUPCUT" in changes:
                (key, value), = changes["CUPCUT"].items()
                line = (tmp_path / "bad.ini").read_text().splitlines().index(f"{key} = {value}")
                assert f"bad.ini:{line + 1}: " in done.stderr
            lathe.shell("printf 'unloadrt %s\\n' cupcut cupcut_share | halcmd -f")


# LinuxCNC follows the first #INCLUDE, but neither this indented one nor one within another.
ODDLY_WRITTEN = {
    "cupcut.inc": "[Cupcut]  # the rear post\n"
                  "\tenable = \"On\";at once\n"
                  "  Stop_Spindle=TRUE // and the spindle\n"
                  "x_center = \N{MINUS SIGN}0,25 cm\n"
                  "  #INCLUDE sensors.inc\n",
    "sensors.inc": "CUTTER_SIGNAL = \\\n    sim_cupcut.0.cutter-revs\n"
                   "load_signal = 'sim_cupcut.0.load-out'# W\n"
                   "ROLL_DATUM = 1\"\nSPINDLE = 00\nSPINDLE_SIGNAL =\n"
                   "cutter_rpm_signal = cupcut.0.cutter-rpm-ideal\n"
                   "Analog_Out = 01 ; to 03\nDIGITAL_OUT = \"2\"\n",
}


@pytest.mark.parametrize("twopass", [None, "on"])
def test_the_wiring_reads_its_keys_as_check_does(tmp_path, twopass):
    ini = {"HAL": {"TWOPASS": twopass},
           "CUPCUT": dict.fromkeys(["ENABLE", "CUTTER_SIGNAL", "LOAD_SIGNAL"])}
    lathe = Lathe(tmp_path, ini=ini, files=ODDLY_WRITTEN)
    lathe.ini.write_text(lathe.ini.read_text() + "#INCLUDE cupcut.inc\n")
    wanted = {"cupcut.0.enable": 1, "cupcut.0.x-center": -2.5, "cupcut.0.roll-datum": 25.4,
              "cupcut-blank-analog-out": 1, "cupcut-blank-digital-out": 2}
    with lathe:
        assert {name: lathe.get(name) for name in wanted} == wanted
        lathe.mdi("G8 G10 L2 P1 X-2.5")
        lathe.wait_periods(200)
        assert "No problem found" in lathe.shell("cupcut status").stdout
        for pin, source in [("cutter-rpm-cmd", "cupcut.0.cutter-rpm-ideal"),
                            ("index-enable", "spindle.0.index-enable")]:
            assert signal_of(lathe, f"cupcut.0.{pin}") == signal_of(lathe, source)
        assert "cupcut-inhibit-out" in lathe.shell("halcmd show pin spindle.0.inhibit").stdout
