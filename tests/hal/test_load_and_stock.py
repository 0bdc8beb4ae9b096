"""`cupcut load` and `cupcut stock` against the real module, while its thread runs."""
import itertools
import math
import shlex

import pytest
from project import BUILD, sandbox
from scene import play_scene


def play(folder, scene, wiring=""):
    """Runs a shell scene beside the module. Returns it, and every period's (tip-z, command)."""
    done = play_scene(folder, f"""
        loadrt cupcut names=cupcut.0,spare
        loadrt sampler depth=300000 cfg=ff
        addf cupcut.0 servo
        addf sampler.0 servo
        net tip cupcut.0.tip-z sampler.0.pin.0
        net command cupcut.0.cutter-revs-cmd sampler.0.pin.1
        setp cupcut.0.z-pos 100
        setp cupcut.0.tool-number 64
        setp cupcut.0.motion-type 0
        {wiring}""", scene + """
        halcmd stop
        halsampler -n "$(halcmd getp sampler.0.curr-depth)" samples""")
    lines = (folder / "samples").read_text().splitlines()
    return done, [tuple(map(float, line.split())) for line in lines]


def marked_setups(folder, count):
    """Writes 1.ini and so on. Each shows on two pins by its first field and by its last tool."""
    marks = {}
    for number in range(1, count + 1):
        unit, mm = ("inch", 25.4) if number % 2 else ("mm", 1)
        (folder / f"{number}.ini").write_text(f"""
            [TRAJ]
            LINEAR_UNITS = {unit}
            [CUPCUT]
            TOOLS = 1-64
            SCHEME = generating
            SPINDLE_COUNTS = 1
            CUTTER_COUNTS = 0
            TIP_OFFSET_Z = {number} mm
            PITCH_RADIUS = {10 * number} mm
            """)
        tip = 100 * mm + number
        marks[round(tip, 4), round(tip / (20 * math.pi * number), 4)] = number
    return marks


def setups_seen(samples, marks):
    """The setups in the order that they were in force. A mixed one is a KeyError."""
    loaded = itertools.dropwhile(lambda sample: sample == (0, 0), samples)
    numbers = (marks[round(tip, 4), round(command, 4)] for tip, command in loaded)
    return [number for number, _ in itertools.groupby(numbers)]


def test_a_thousand_loads_never_show_a_mixed_setup(tmp_path):
    marks = marked_setups(tmp_path, 4)
    _, samples = play(tmp_path, """
        start
        loader() { for _ in $(seq 250); do cupcut load "$1"; cupcut load "$2"; done; }
        loader 1.ini 2.ini & first=$!
        loader 3.ini 4.ini
        wait $first
        periods 20
        """)
    seen = setups_seen(samples, marks)
    assert set(seen) == {1, 2, 3, 4} and len(seen) > 20 and seen[-1] in (2, 4)


def test_a_refused_or_killed_load_leaves_the_setup_in_force(tmp_path):
    marks = marked_setups(tmp_path, 4)
    good = (tmp_path / "3.ini").read_text()
    faults = [good.replace("PITCH_RADIUS", "PICH_RADIUS"), good + "CUTTER_COUNTS = 1",
              good.replace("30 mm", "-30 mm"), good.replace("SPINDLE_COUNTS = 1", ""),
              good.replace("generating", "turning\nCUTTER_DIAMETER=1\nINCLINATION=0\nKC=99\nMC=0")]
    for number, text in enumerate(faults):
        (tmp_path / f"bad{number}.ini").write_text(text)
    killed_loader = shlex.quote(str(BUILD / "tests" / "killed_loader"))
    done, samples = play(tmp_path, f"""
        cupcut load 3.ini
        cupcut load 1.ini
        start
        periods 20
        for file in bad*.ini; do cupcut load "$file" || echo refused; done
        INI_FILE_NAME=1.ini cupcut load 4.ini || echo refused
        cupcut load 3.ini --name spare
        {killed_loader} 4.ini || echo "status $?"
        # A change of tool makes the module read the setup again, in the half that was written.
        halcmd setp cupcut.0.tool-number 2
        periods 20
        # This one stays a zombie, since `sleep` never waits for its children.
        # It starts only once the shell, which would wait for it, has become `sleep`.
        ( (until [ -e go ]; do sleep 0.01; done; exec {killed_loader} 4.ini) &
          echo $! >zombie; exec sleep 600) & parent=$!
        until grep -qx sleep "/proc/$parent/comm"; do sleep 0.01; done
        touch go
        until [ -s zombie ] && grep -q zombie "/proc/$(cat zombie)/status"; do sleep 0.01; done
        periods 20
        INI_FILE_NAME=2.ini cupcut load
        kill $parent
        periods 20
        """)
    assert done.stdout.count("refused") == len(faults) + 1 and "status 137" in done.stdout
    assert "4.ini:1: its unit of length is 1 mm" in done.stderr
    assert setups_seen(samples, marks) == [1, 2]


def test_an_instance_that_is_not_loaded_is_named(tmp_path):
    marked_setups(tmp_path, 1)
    done = sandbox(tmp_path, "cupcut", "load", "1.ini", "--name", "rear", check=False)
    assert done.returncode == 1 and "no instance 'rear' is loaded" in done.stderr


def test_a_blank_waits_is_taken_and_is_refused_in_a_cut(tmp_path):
    (tmp_path / "inch.ini").write_text(
        "[TRAJ]\nLINEAR_UNITS = inch\n[CUPCUT]\nTOOLS = all\nCUTTER_DIAMETER = 1\n"
        "INCLINATION = 25\nMATERIAL = brass\nSPINDLE_COUNTS = 4096\nCUTTER_COUNTS = 0\n")
    (tmp_path / "thick.csv").write_text("z,diameter\n-50,2.1\n50,2.1\n")
    (tmp_path / "thin.csv").write_text("z,diameter\n50,2.05\n-50,2.05\n")
    done, _ = play(tmp_path, """
        cupcut stock thick.csv || echo "no unit"
        cupcut load inch.ini
        cupcut stock thin.csv
        start
        await cupcut.0.stock-known TRUE
        cupcut stock thick.csv
        halcmd setp cupcut.0.motion-type 2
        halcmd setp z.in -0.1
        await cupcut.0.engaged TRUE
        periods 20
        cupcut stock thin.csv || echo "not in a cut"
        periods 20
        echo "depth $(halcmd getp cupcut.0.depth)"
        halcmd setp z.in 0
        halcmd setp cupcut.0.motion-type 0
        periods 1
        cupcut stock thin.csv
        halcmd setp cupcut.0.motion-type 2
        halcmd setp z.in -0.1
        await cupcut.0.engaged TRUE
        periods 20
        echo "depth $(halcmd getp cupcut.0.depth)"
        """, wiring="""
        loadrt integ names=spindle,z
        addf spindle servo
        addf z servo
        net revs spindle.out cupcut.0.spindle-revs
        net z z.out cupcut.0.z-pos
        setp spindle.in 10
        setp cupcut.0.x-pos 1
        """)
    assert "no unit" in done.stdout and "run 'cupcut load' first" in done.stderr
    assert done.stderr.count("the blank waits") == 1
    assert "not in a cut" in done.stdout and "the tool is cutting" in done.stderr
    depths = [float(line.split()[1]) for line in done.stdout.splitlines() if "depth" in line]
    assert depths == pytest.approx([0.05 * 25.4, 0.025 * 25.4], abs=0.01)
