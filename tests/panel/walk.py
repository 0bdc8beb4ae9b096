"""An operator's way through a cut and a fault, by the panel alone."""
import linuxcnc

from project import BUILD

# What the operator is meant to tell apart at a glance, as 0xRRGGBB, and the least pixels of each.
GOOD, WARNING, BAD, PLAIN = (0xCDE8CD, 3000), (0xFFE9A8, 3000), (0xB71C1C, 3000), (0xE2E2E2, 3000)
ENABLED, LOAD_BAR, FEED_BAR = (0x2E7D32, 2000), (0xF2B266, 500), (0x8FC1EC, 200)
REMOVED_STOCK, FAULT_IN_CHART = (0xFAD18C, 10), (0xFACCCC, 100)
SAME_PART, DOUBTFUL_STOCK = (0x1565C0, 2000), (0xC2AEE1, 10)
ASKING, WORN_TREND = (0xFFB300, 1000), (0x663300, 10)
PROGRAM = """G18 G21 G7 G90
T1 M6 G43
M52 P1
o<cupcut_blank> call [84] [0] [150]
S500 M3
G0 X81 Z8
G95 G1 Z-148 F0.8
M2
"""


def wait_for(lathe, look):
    """Returns what `look` finds on the screen, which may be seconds behind the lathe."""
    found = None

    def seen():
        nonlocal found
        found = look()
        return found

    try:
        lathe.wait_until(seen, 180000, 0.2)  # gmoccapy is slow to start on a busy computer
    except AssertionError:
        lathe.screen.save(lathe.folder / "screen.png")
        raise
    return found


def wait_to_see(lathe, colour):
    return wait_for(lathe, lambda: lathe.screen.patch(*colour))


def bar_length(lathe, colour):
    left, _, right, _ = wait_to_see(lathe, colour)
    return right - left


def open_program(lathe, name, text):
    (lathe.folder / name).write_text(text)
    lathe.mode(linuxcnc.MODE_AUTO)
    lathe.command("program_open", str(lathe.folder / name))
    wanted = f"{name}\nprogram-stage checked"
    lathe.wait_until(lambda: wanted in lathe.shell("cupcut watch --show").stdout, 180000)


def banner(lathe):
    left, top, right, bottom = wait_to_see(lathe, WARNING)
    return lathe.screen.pixels()[top:bottom, left:right].tolist()


def steady_banner(lathe):
    """One that has lasted for several reports, and so is neither old nor half drawn."""
    def lasts():
        before = banner(lathe)
        lathe.wait_periods(700)
        return banner(lathe) == before and before

    return wait_for(lathe, lasts)


def through_a_faulty_program(lathe, name):
    """The banner says that no blank is stated. The program's own fault must take its place."""
    open_program(lathe, "cut.ngc", PROGRAM)
    no_blank = steady_banner(lathe)
    crash = PROGRAM.replace("G95 G1", "G0")
    open_program(lathe, "crash.ngc", crash)
    wait_for(lathe, lambda: banner(lathe) != no_blank)
    on_line_7 = steady_banner(lathe)
    lathe.screen.save(BUILD / "screenshots" / f"{name}-program.png")
    # Only the line's number differs, so these words are the check's.
    open_program(lathe, "crash.ngc", "\n" + crash)
    wait_for(lathe, lambda: steady_banner(lathe) not in (no_blank, on_line_7))
    open_program(lathe, "cut.ngc", PROGRAM)
    wait_for(lathe, lambda: banner(lathe) == no_blank)


def through_a_cut(lathe, name, full_length):
    lathe.start("cut.ngc")
    lathe.wait_until(lambda: lathe.now.z < -8)
    wait_to_see(lathe, REMOVED_STOCK)
    wait_to_see(lathe, GOOD)
    assert lathe.now.limit == 2 and lathe.now.override < 0.7
    # The load is at the limit, on a bar that goes to 125%.
    for bar, share in ((FEED_BAR, lathe.now.override), (LOAD_BAR, 1 / 1.25)):
        lathe.wait_until(lambda: abs(bar_length(lathe, bar) / full_length - share) < 0.05)
    lathe.screen.save(BUILD / "screenshots" / f"{name}-cut.png")


def click_once_lit(lathe, button, grey):
    wait_for(lathe, lambda: (lathe.screen.around(*button) != grey).any())
    lathe.screen.click(*button)


def through_a_fault(lathe, name, reset):
    lathe.set("sim_cupcut.0.seize", 1)
    wait_to_see(lathe, BAD)
    wait_to_see(lathe, FAULT_IN_CHART)
    lathe.screen.save(BUILD / "screenshots" / f"{name}-fault.png")
    grey = lathe.screen.around(*reset)
    lathe.screen.click(*reset)
    lathe.wait_periods(300)
    assert lathe.now.fault == 1 and lathe.now.feed_hold
    lathe.abort()
    lathe.set("sim_cupcut.0.seize", 0)
    click_once_lit(lathe, reset, grey)
    lathe.wait_until(lambda: not lathe.now.fault and not lathe.get("cupcut.0.reset"))
    wait_to_see(lathe, GOOD)


def through_a_stop(lathe, name):
    """The abort has stopped the spindle, so the part may have been changed."""
    left, top, right, bottom = wait_to_see(lathe, SAME_PART)
    wait_to_see(lathe, DOUBTFUL_STOCK)
    lathe.screen.save(BUILD / "screenshots" / f"{name}-unsure.png")
    lathe.screen.click((left + right) // 2, (top + bottom) // 2)
    lathe.wait_until(lambda: not lathe.get("cupcut.0.stock-unsure")
                     and not lathe.get("cupcut.0.stock-same"))
    wait_for(lathe, lambda: not lathe.screen.patch(*SAME_PART)
             and not lathe.screen.patch(*DOUBTFUL_STOCK))
    wait_to_see(lathe, REMOVED_STOCK)


def through_a_new_edge(lathe, right):
    """The button stands to the right of the trend, and takes two presses."""
    _, _, _, foot = wait_to_see(lathe, WORN_TREND)
    button = right - 20, foot - 10
    assert lathe.get("cupcut.0.life-used") > 0
    lathe.screen.click(*button)
    wait_to_see(lathe, ASKING)
    assert lathe.get("cupcut.0.life-used") > 0
    # On a busy computer it may have stopped asking, so this presses until it counts.
    lathe.wait_until(lambda: lathe.get("cupcut.0.life-used") == 0 or lathe.screen.click(*button),
                     poll_seconds=0.5)
    lathe.wait_until(lambda: not lathe.get("cupcut.0.edge-new"))


def walk(lathe, name):
    left, top, right, bottom = wait_to_see(lathe, ENABLED)
    enable = (left + right) // 2, (top + bottom) // 2
    assert lathe.get("cupcut.0.enable"), "opening the panel has switched cupcut off"
    lathe.mdi("T1 M6 G43")
    wait_to_see(lathe, WARNING)  # no blank
    lathe.screen.save(BUILD / "screenshots" / f"{name}-start.png")
    through_a_faulty_program(lathe, name)
    through_a_cut(lathe, name, bar_length(lathe, FEED_BAR))
    through_a_fault(lathe, name, (enable[0] + right - left, enable[1]))
    through_a_stop(lathe, name)
    through_a_new_edge(lathe, 2 * right - left)

    lathe.screen.click(*enable)
    lathe.wait_until(lambda: not lathe.get("cupcut.0.enable"))
    wait_to_see(lathe, PLAIN)
    lathe.set("cupcut.0.enable", 1)
    wait_to_see(lathe, ENABLED)
    assert "Traceback" not in lathe.log()
