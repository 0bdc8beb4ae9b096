"""Loading and unloading leave nothing behind, and instances keep to themselves."""
import numpy as np
from project import TOP, sandbox
from reference import SPHERE, TURNING
from scene import write_scene
from streaming import clock, play_all, steady

INI = TOP / "configs" / "turning" / "turning.ini"
PRELUDE = """
segments() { while read -r key id _ size _; do echo "$key $id $size"; done </proc/sysvipc/shm; }
await_attached() { until grep -qs 'SYSV[4-7]' "/proc/$1/maps"; do sleep 0.002; done; }
"""
# In turn, a command that is watching is absent, killed before the unload, or frozen throughout it
# and killed after.
ROUNDS = """segments >before
: >leaks
for round in $(seq 100); do
    halcmd -f <<<$'loadrt cupcut count=2\\naddf cupcut.0 servo\\nstart'
    cupcut load setup.ini
    [ "$round" != 1 ] || segments >loaded
    if [ $((round % 3)) != 0 ]; then
        cupcut status --watch --interval 100 --name cupcut.1 >/dev/null & watcher=$!
        await_attached $watcher
        kill -STOP $watcher
    fi
    [ $((round % 3)) != 1 ] || kill -KILL $watcher
    halcmd stop
    halcmd unloadrt cupcut
    [ $((round % 3)) != 2 ] || kill -KILL $watcher
    wait
    [ "$(segments)" = "$(<before)" ] || echo "round $round" >>leaks
done
"""


def under_halrun(folder, script):
    write_scene(folder, "", PRELUDE + script)
    (folder / "setup.ini").write_text(INI.read_text())
    return sandbox(folder, "sh", "-c", "halrun -f test.hal && tail -n +2 /proc/sysvipc/shm >after")


def test_a_hundred_rounds_leave_no_shared_memory(tmp_path):
    under_halrun(tmp_path, ROUNDS)
    before, loaded = ((tmp_path / name).read_text().splitlines() for name in ("before", "loaded"))
    assert len(loaded) == len(before) + 2
    assert (tmp_path / "leaks").read_text() == ""
    assert (tmp_path / "after").read_text() == ""


def test_watchers_end_with_the_module_and_a_new_one_starts_afresh(tmp_path):
    done = under_halrun(tmp_path, """halcmd loadrt cupcut
        cupcut load setup.ini
        for name in one two; do cupcut status --watch --interval 100 >$name & done
        until [ -s one ] && [ -s two ]; do sleep 0.05; done
        halcmd unloadrt cupcut
        halcmd loadrt cupcut
        wait
        cupcut status""")
    assert done.stderr.count("has been unloaded") == 2
    assert "no setup" in done.stdout and "no setup" not in (tmp_path / "one").read_text()
    assert (tmp_path / "after").read_text() == ""


def test_another_module_cannot_take_the_name_of_a_running_instance(tmp_path):
    done = under_halrun(tmp_path, """halcmd loadrt cupcut names=lathe
        halcmd addf lathe servo
        start
        cupcut load setup.ini --name lathe
        if halcmd loadrt cupcut_share names=lathe; then exit 1; fi
        cupcut status --name lathe""")
    assert "lathe: No tool is loaded" in done.stdout


def test_a_segment_that_a_crash_has_left_is_replaced(tmp_path):
    """Smaller than today's, as from an earlier release, it could not simply be used again."""
    done = under_halrun(tmp_path, """segments >before
        halcmd loadrt cupcut
        key=$(segments | grep -vxFf before | cut -d ' ' -f 1)
        halcmd unloadrt cupcut
        /usr/bin/python3 -c "import ctypes; assert ctypes.CDLL(None).shmget($key, 64, 0o1600) >= 0"
        halcmd loadrt cupcut
        cupcut status""")
    assert "cupcut.0: Not running" in done.stdout
    assert (tmp_path / "after").read_text() == ""


def test_an_instance_gives_the_same_with_neighbours_as_alone(tmp_path):
    def limited():
        return steady(TURNING[0], 1.5, MAX_POWER=TURNING[0].expected["power"] * 1.2)

    outputs = ["power", "force", "work", "slip", "cutter-rpm", "feed-override", "fault-code"]
    seizing = steady(SPHERE[1], 1.5, unit=25.4, cup=clock(1.5) < 0.7)
    wild = steady(TURNING[4], 1.5)
    wild.inputs["z-pos"][500:] = np.nan
    for name in ("alone", "together"):
        (tmp_path / name).mkdir()
    alone, = play_all(tmp_path / "alone", [limited()], outputs)
    before, between, after = play_all(tmp_path / "together", [seizing, limited(), wild], outputs)
    assert before["fault-code"][-1] == 1 and after["fault-code"][-1] == 8
    assert alone["power"][-1] > 0 and not alone["fault-code"].any()
    for name in outputs:
        assert np.array_equal(alone[name], between[name]), name
