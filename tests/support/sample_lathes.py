"""The lathes among LinuxCNC's sample configs, and what each needs to cut here with no screen."""
import re

from adopted_lathe import AdoptedLathe, linuxcnc_folder
from ini_edit import edit_ini, merged
from lathe import HEADLESS
from project import TOP
from release import SAMPLE_CONFIGS as SAMPLES

# With no screen, the POSTGUI file keeps only what it does to pins that cupcut reads, and no dialog
# asks for a tool change.
FILES = {"no_screen.hal": "net tooloffset-x <= motion.tooloffset.x\n"
                          "net tooloffset-z <= motion.tooloffset.z\n",
         "one_tool.tbl": "T1 P1\n"}
BASIC_SIM = "LIB:basic_sim.tcl -no_use_hal_manualtoolchange"
# Some simulate their spindle encoder in the base thread. With no realtime kernel, a servo thread
# that was held up makes up its periods in one burst, all through which that encoder is silent, and
# cupcut rightly stops the feed. In the servo thread it keeps the lathe's own time.
ONE_THREAD = {"+HALCMD": [line for name in ("encoder.update-counters", "sim-encoder.make-pulses")
                          for line in (f"delf {name} base-thread", f"addf {name} servo-thread 1")]}
# That thread cannot make 480 counts a turn.
COARSER = ["setp sim_encoder_0.ppr 12", "setp encoder_0.position-scale 48"]
IMPERIAL = "sim/gmoccapy/lathe_configs/lathe_imperial.ini"
# `make test` runs these.
ALWAYS_RUN = ["sim/axis/lathe.ini", "sim/gmoccapy/lathe_configs/lathe.ini", IMPERIAL]


def expanded(ini):
    return re.sub(r"^#INCLUDE +(\S+)", lambda name: (ini.parent / name[1]).read_text("latin-1"),
                  ini.read_text("latin-1"), flags=re.M)


def all_samples():
    """Every sample whose display is set to a lathe's."""
    def is_lathe(ini):
        try:
            return re.search(r"^\s*LATHE\s*=\s*(1|true)", expanded(ini), re.M | re.I)
        except OSError:
            return False

    return sorted(str(ini.relative_to(SAMPLES)) for ini in SAMPLES.rglob("*.ini") if is_lathe(ini))


def values(name, key):
    return re.findall(rf"^\s*{key}\s*=\s*(.*?)\s*$", expanded(SAMPLES / name), re.M)


def unit(name):
    return 1 if values(name, "LINEAR_UNITS")[0] in ("mm", "1.0") else 25.4


def is_hardware(name):
    """panelui-demo drives a make-believe parallel port, with no spindle behind it."""
    return not name.startswith("sim/") or "panelui-demo" in name


def simulated_motors(name):
    text = (TOP / "configs/common/sim_lathe.hal").read_text()
    return re.sub(r".*motor-pos.*\n", "", text) + "".join(
        f"net motor-{joint} joint.{joint}.motor-pos-cmd => joint.{joint}.motor-pos-fb\n"
        for joint in range(int(values(name, "JOINTS")[0])))


def hal_files(name):
    """No driver is ever loaded: a config for real hardware gets simulated motors instead."""
    if is_hardware(name):
        return ["motors.hal"]
    return [BASIC_SIM if "basic_sim" in line else line for line in values(name, "HALFILE")
            if "manualtoolchange.hal" not in line]


def homing_without_switches(name):
    """Simulated motors have none. Each joint takes the place where it stands for 0."""
    homing = {"HOME": None, "HOME_OFFSET": None, "HOME_SEARCH_VEL": 0, "HOME_LATCH_VEL": 0,
              "HOME_USE_INDEX": "NO", "HOME_SEQUENCE": 0}
    return {f"JOINT_{joint}": homing for joint in range(int(values(name, "JOINTS")[0]))}


def repairs(name):
    """Changes for edit_ini. None of them has to do with cupcut."""
    changes = {"HAL": {"HALFILE": hal_files(name), "POSTGUI_HALFILE": "no_screen.hal"},
               "APPLICATIONS": {"APP": None}}
    if "gmoccapy" in name:
        changes["HAL"].update(ONE_THREAD)
    if "lathe.hal" in hal_files(name):
        changes["HAL"]["+HALCMD"] = ONE_THREAD["+HALCMD"] + COARSER
    if name == IMPERIAL:  # it homes Z beyond its own soft limit
        changes["JOINT_1"] = {"HOME": 4}
    if name.endswith("smithy/1315.ini"):  # LinuxCNC refuses its `HOME = 0 0`
        changes["TRAJ"] = {"HOME": None}
    if is_hardware(name):
        changes["EMCMOT"] = {"BASE_PERIOD": None, "SHMEM_KEY": None, "SERVO_PERIOD": 1000000}
        changes.update(homing_without_switches(name))
    if not ((SAMPLES / name).parent / values(name, "TOOL_TABLE")[0]).exists():
        changes["EMCIO"] = {"TOOL_TABLE": "one_tool.tbl"}
    if values(name, "PATH_APPEND"):  # LinuxCNC's config picker makes this path work
        programs = linuxcnc_folder("LINUXCNC_NCFILES_DIR")
        changes["PYTHON"] = {"PATH_APPEND": f"{programs}/remap_lib/python-stdglue"}
    for section, key in [("RS274NGC", "SUBROUTINE_PATH"), ("PYTHON", "PATH_PREPEND"),
                         ("PYTHON", "TOPLEVEL")]:
        for path in values(name, key)[:1]:
            if re.fullmatch(r"\.\./[^.:][^:]*", path):  # only the INI's own folder is copied
                changes = merged(changes, {section: {key: (SAMPLES / name).parent / path}})
    return changes


def adopted_sample(folder, name):
    """With a simulated cup and bar."""
    changes = merged(repairs(name), {
        "HAL": {"+HALFILE": "sim_cupcut.tcl"},
        "SIM_CUPCUT": {"SECTION": f"{60 / unit(name)} {84 / unit(name)}", "SPINDLE_ACCEL": 80}})
    keys = {"TOOLS": 4 if name == IMPERIAL else 1}  # its tool 1 is 25 inches long
    if BASIC_SIM in hal_files(name) or is_hardware(name):  # elsewhere adopt finds the encoder
        keys["SPINDLE_COUNTS"] = 4096
    lathe = AdoptedLathe(folder, SAMPLES / name, changes,
                         {**FILES, "motors.hal": simulated_motors(name)}, keys)
    for path in lathe.folder.glob("*.hal"):
        path.write_bytes(re.sub(rb"(?m)^.*hal_manualtoolchange.*", b"", path.read_bytes()))
    for include in re.findall(r"^#INCLUDE +(\S+)", lathe.ini.read_text(), re.M):
        lathe.ini.write_bytes((SAMPLES / name).read_bytes())
        path = lathe.folder / include
        path.write_text(edit_ini(path.read_text(), merged(HEADLESS, changes)))
    return lathe
