"""One thing forgotten or unusual in a plain job, in LinuxCNC, with no sensor unless it says so."""
import linuxcnc
import pytest

import base_case
from base_case import MAX_POWER, program
from lathe import WATCH, Lathe
from rig import CODES

FILES = {"lathe.tbl": base_case.TOOL_TABLE}
SECONDS_IN_AIR = 18 / (0.6 * 700 / 60)  # a whole bar takes three times as long
PINS = {**WATCH, "unsure": "cupcut.0.stock-unsure", "chip": "sim_cupcut.0.chip-thickness"}


def lathe_with(folder, *changes, files=None):
    return Lathe(folder, ini=base_case.ini(*changes), files={**FILES, **(files or {})}, watch=PINS)


def peak(trace):
    return trace.true_power.max() / MAX_POWER


def feed_seconds(trace):
    return (trace.motion_type == 2).sum() / 1000


def assert_at_limit(lathe, trace):
    assert lathe.messages == []
    assert peak(trace) == pytest.approx(1, abs=0.04)


def assert_stopped(lathe, trace, fault, *words):
    assert trace.fault[-1] == CODES[fault] and peak(trace) <= 1
    assert [all(word in message for word in words) for message in lathe.messages] == [True]


def clear(lathe):
    """What the operator does after a stop, and a new bar."""
    lathe.abort()
    lathe.pulse("cupcut.0.reset")
    lathe.mdi("G94 G53 G0 X100", "G53 G0 Z20")
    new_bar(lathe)
    lathe.messages.clear()


def new_bar(lathe):
    lathe.wait_until(lambda: lathe.get("sim_cupcut.0.spindle-rps") == 0)
    lathe.wait_periods(2500)  # nobody changes a bar faster
    lathe.pulse("sim_cupcut.0.stock-new")


def run_from(lathe, line, text):
    (lathe.folder / "given.ngc").write_text(text)
    lathe.mode(linuxcnc.MODE_AUTO)
    lathe.command("program_open", str(lathe.folder / "given.ngc"))
    since = lathe.periods()
    lathe.command("auto", linuxcnc.AUTO_RUN, line)
    lathe.wait_until(lambda: lathe.now.motion_type)
    lathe.finish()
    return lathe.trace(since)


def axis_in_g54(x):
    return {1: f"{base_case.LINES[1]}\nG8\nG10 L2 P1 X{x}\nG7"}


def test_the_axis_is_found_in_g54_and_follows_a_new_touch_off(tmp_path):
    with lathe_with(tmp_path) as lathe:
        for x in (-15, -45):
            lathe.set("sim_cupcut.0.x-center", x)
            lathe.pulse("sim_cupcut.0.stock-new")
            assert_at_limit(lathe, lathe.run(program(axis_in_g54(x))))


def test_x_center_rules_and_a_disagreement_is_named(tmp_path):
    given = {section: {"X_CENTER": -15} for section in ("CUPCUT", "SIM_CUPCUT")}
    with lathe_with(tmp_path, given) as lathe:
        assert_at_limit(lathe, lathe.run(program(axis_in_g54(-15))))
        assert "X_CENTER" not in lathe.shell("cupcut status").stdout
        lathe.mdi("G8", "G10 L2 P1 X-18")
        lathe.wait_periods(200)
        assert "X_CENTER" in lathe.shell("cupcut status").stdout


def test_a_g52_that_applies_with_5210_at_zero_counts(tmp_path):
    shifted = {3: "M52 P1\nG10 L2 P1 Z-25\nG52 Z25\n#5210=0"}
    with lathe_with(tmp_path) as lathe:
        assert_at_limit(lathe, lathe.run(program(shifted)))


def test_each_tool_of_a_gang_may_have_its_own_work_offset(tmp_path):
    # The second cup stands 20 mm further out, and 7 mm nearer the chuck, than the first.
    second = {"CUPCUT": {"TOOLS": "3 4"}, "SIM_CUPCUT_TOOL_4": {
        "KIND": "turning", "X_OFFSET": -20, "Z_OFFSET": 7}}
    both = {1: f"{base_case.LINES[1]}\nG8\nG10 L2 P2 X-20 Z7\nG7",
            9: "Z20\nT4 M6 G43\nG55 S700 M3\nG0 X48 Z10\nG1 Z-5\nG0 X64\nZ20"}
    with lathe_with(tmp_path, second, files={"lathe.tbl": "T3 P3\nT4 P4\n"}) as lathe:
        trace = lathe.run(program(both))
        assert_at_limit(lathe, trace)
    second_cut = trace.true_power[(trace.x < 5) & (trace.z < 5)]
    assert second_cut.max() == pytest.approx(MAX_POWER, rel=0.04)


def test_tool_0_is_unknown_at_first_and_then_the_cup_of_the_last_shutdown(tmp_path):
    with lathe_with(tmp_path / "first") as lathe:
        assert_stopped(lathe, lathe.run(program({2: ""})), "UNKNOWN_TOOL", "M6 or M61")
        clear(lathe)
        lathe.mdi("T3 M6 G43")
        lathe.wait_until((lathe.folder / "cupcut_tool.var").exists)
    kept = (tmp_path / "first/cupcut_tool.var").read_text()
    # A file of this first format must be read by every later release.
    assert kept.split() == ["format", "1", "tool", "3"]
    with lathe_with(tmp_path / "second", files={"cupcut_tool.var": kept}) as lathe:
        trace = lathe.run(program({2: ""}))
        assert ["M6 or M61" in message for message in lathe.messages] == [True]
    assert not trace.fault.any() and peak(trace) == pytest.approx(1, abs=0.04)


def test_a_restart_below_the_blank_call_expects_a_whole_bar(tmp_path):
    with lathe_with(tmp_path) as lathe:
        first = lathe.run(program())
        assert_at_limit(lathe, first)
        new_bar(lathe)
        lathe.mdi("M52 P1", "G95 S700 M3")
        assert_at_limit(lathe, run_from(lathe, 6, program()))

        lathe.wait_until(lambda: lathe.now.unsure)
        assert "may have been changed" in lathe.shell("cupcut status").stdout
        lathe.pulse("cupcut.0.stock-same")
        same = lathe.run(program({4: ""}))
        assert lathe.messages == []
    assert not same.unsure[same.motion_type == 2].any()
    assert feed_seconds(same) == pytest.approx(SECONDS_IN_AIR, rel=0.1)


def test_keep_stock_trusts_the_remembered_part(tmp_path):
    with lathe_with(tmp_path, {"CUPCUT": {"KEEP_STOCK": "yes"}}) as lathe:
        lathe.run(program())
        lathe.wait_periods(3000)
        again = lathe.run(program({4: ""}))
        assert lathe.messages == []
    assert feed_seconds(again) == pytest.approx(SECONDS_IN_AIR, rel=0.1)


def test_a_program_with_no_m52_is_stopped_in_time_unless_it_is_gentle(tmp_path):
    with lathe_with(tmp_path) as lathe:
        for switches in ("", "M53 P0", "M49", "M53 P0\nM49"):
            trace = lathe.run(program({3: f"M52 P0\n{switches}"}))
            assert trace.fault.max() == CODES["OVERRIDE_IGNORED"] and peak(trace) <= 1, switches
            assert "M52" in lathe.messages[0]
            clear(lathe)
            lathe.mdi("M53 P1", "M48")
        gentle = lathe.run(program({3: "", 6: "G0 X52 Z7", 7: "G95 G1 Z-2 F0.13"}))
        assert lathe.messages == []
    assert 0.8 < peak(gentle) < 1


def test_a_forgotten_g43_is_named(tmp_path):
    offset = {"SIM_CUPCUT": {"X_TOOL_OFFSET": 1}}
    with lathe_with(tmp_path, offset, files={"lathe.tbl": "T3 P3 X1\n"}) as lathe:
        assert_stopped(lathe, lathe.run(program({2: "T3 M6"})), "NO_G43", "G43")
        clear(lathe)
        assert_at_limit(lathe, lathe.run(program()))


def test_probing_and_jogging_are_guarded(tmp_path):
    with lathe_with(tmp_path) as lathe:
        assert_at_limit(lathe, lathe.run(program({7: "G94 G38.3 Z-8 F420"})))
        lathe.mdi("S700 M3", "G0 X50 Z15")
        lathe.mode(linuxcnc.MODE_MANUAL)
        lathe.command("teleop_enable", 1)
        lathe.wait_until(lambda: lathe.status("motion_mode") == linuxcnc.TRAJ_MODE_TELEOP)
        since = lathe.periods()
        lathe.command("jog", linuxcnc.JOG_INCREMENT, False, 2, -10, 20)
        lathe.wait_until(lambda: lathe.messages)
        lathe.wait_periods(500)
        jog = lathe.trace(since)
    assert "jog more slowly" in lathe.messages[0]
    assert peak(jog) <= 1.05 and jog.z[-1] < 10


def test_a_rapid_or_a_tool_change_stops_short_of_the_stock(tmp_path):
    through = {"EMCIO": {"TOOL_CHANGE_POSITION": "20 0 -30"}}
    with lathe_with(tmp_path, through) as lathe:
        for move in ("G0 Z-15", "T5 M6"):
            trace = lathe.run(program({2: "M61 Q3\nG43", 7: move}))
            assert_stopped(lathe, trace, "RAPID_INTO_STOCK", "rapid")
            assert peak(trace) == 0
            clear(lathe)


def test_a_tolerance_on_the_diameter_covers_a_thick_bar(tmp_path):
    thick = {"CUPCUT": {"DIAMETER_TOLERANCE": 2}, "SIM_CUPCUT": {"SECTION": "50 58"}}
    with lathe_with(tmp_path, thick) as lathe:
        assert_at_limit(lathe, lathe.run(program()))


def test_rough_stock_needs_no_sensor_and_no_other_key(tmp_path):
    """The bar is as thick and as long as an ordinary one can be."""
    worst = {"CUPCUT": {"STOCK_QUALITY": "rough"},
             "SIM_CUPCUT": {"SECTION": "52 58.5", "STOCK_FACE": 2}}
    with lathe_with(tmp_path, worst) as lathe:
        assert_at_limit(lathe, lathe.run(program({6: "G0 X52 Z13"})))


def test_an_old_copy_of_the_blank_call_works_or_is_named(tmp_path):
    old = {"cupcut_blank.ngc": (base_case.RELEASED / "cupcut_blank.ngc").read_text()}
    with lathe_with(tmp_path, files=old) as lathe:
        assert_at_limit(lathe, lathe.run(program()))
        lathe.set("sim_cupcut.0.x-center", -15)
        new_bar(lathe)
        assert_stopped(lathe, lathe.run(program(axis_in_g54(-15))), "OLD_BLANK_CALL", "X_CENTER")


@pytest.mark.parametrize("milliseconds", [2, 5])
def test_a_slow_servo_thread_still_brakes_in_time(tmp_path, milliseconds):
    slow = {"EMCMOT": {"SERVO_PERIOD": milliseconds * 1000000},
            "CUPCUT": {"MAX_POWER": None, "MAX_CHIP": 0.1, "STOCK_TOLERANCE": 0}}
    with lathe_with(tmp_path, slow) as lathe:

        trace = lathe.run(program({5: "S2000 M3", 7: "G95 G1 Z-8 F1.5"}))
        assert lathe.messages == []
    assert trace.chip.max() == pytest.approx(0.1, rel=0.06)
