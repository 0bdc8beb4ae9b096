"""An operator's way through a cut and a fault, by the panel alone."""
from project import BUILD

# What the operator is meant to tell apart at a glance, as 0xRRGGBB, and the least pixels of each.
GOOD, WARNING, BAD, PLAIN = (0xCDE8CD, 3000), (0xFFE9A8, 3000), (0xB71C1C, 3000), (0xE2E2E2, 3000)
ENABLED, LOAD_BAR, FEED_BAR = (0x2E7D32, 2000), (0xF2B266, 500), (0x8FC1EC, 200)
REMOVED_STOCK, FAULT_IN_CHART = (0xFAD18C, 10), (0xFACCCC, 100)
PROGRAM = """G18 G21 G7 G90
T1 M6 G43
M52 P1
o<cupcut_blank> call [84] [0] [150]
S500 M3
G0 X81 Z8
G95 G1 Z-148 F0.8
M2
"""


def wait_to_see(lathe, colour):
    def seen():
        lathe.wait_periods(200)
        return lathe.screen.patch(*colour)

    try:
        lathe.wait_until(seen, 180000)  # gmoccapy is slow to start on a busy computer
    except AssertionError:
        lathe.screen.save(lathe.folder / "screen.png")
        raise
    return lathe.screen.patch(*colour)


def bar_length(lathe, colour):
    left, _, right, _ = lathe.screen.patch(*colour)
    return right - left


def through_a_cut(lathe, name, full_length):
    lathe.start("cut.ngc")
    lathe.wait_until(lambda: lathe.now.z < -8)
    wait_to_see(lathe, REMOVED_STOCK)
    wait_to_see(lathe, GOOD)
    lathe.screen.save(BUILD / "screenshots" / f"{name}-cut.png")
    assert lathe.now.limit == 2 and lathe.now.override < 0.7
    assert abs(bar_length(lathe, FEED_BAR) / full_length - lathe.now.override) < 0.05
    # At the limit, on a bar that goes to 125%.
    assert abs(bar_length(lathe, LOAD_BAR) / full_length - 1 / 1.25) < 0.05


def through_a_fault(lathe, name, reset):
    lathe.set("sim_cupcut.0.seize", 1)
    wait_to_see(lathe, BAD)
    wait_to_see(lathe, FAULT_IN_CHART)
    lathe.screen.save(BUILD / "screenshots" / f"{name}-fault.png")
    lathe.screen.click(*reset)
    lathe.wait_periods(300)
    assert lathe.now.fault == 1 and lathe.now.feed_hold
    lathe.abort()
    lathe.set("sim_cupcut.0.seize", 0)

    def cleared():
        lathe.screen.click(*reset)
        lathe.wait_periods(300)
        return not lathe.now.fault

    lathe.wait_until(cleared)
    wait_to_see(lathe, GOOD)


def walk(lathe, name):
    left, top, right, bottom = wait_to_see(lathe, ENABLED)
    enable = (left + right) // 2, (top + bottom) // 2
    assert lathe.get("cupcut.0.enable"), "opening the panel has switched cupcut off"
    lathe.mdi("T1 M6 G43")
    wait_to_see(lathe, WARNING)  # no blank
    lathe.screen.save(BUILD / "screenshots" / f"{name}-start.png")
    through_a_cut(lathe, name, bar_length(lathe, FEED_BAR))
    through_a_fault(lathe, name, (enable[0] + right - left, enable[1]))

    lathe.screen.click(*enable)
    lathe.wait_until(lambda: not lathe.get("cupcut.0.enable"))
    wait_to_see(lathe, PLAIN)
    lathe.set("cupcut.0.enable", 1)
    wait_to_see(lathe, ENABLED)
    assert not lathe.get("cupcut.0.reset")
    assert "Traceback" not in lathe.log()
