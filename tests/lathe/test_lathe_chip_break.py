"""CHIP_BREAK in a whole LinuxCNC, judged by the plant's chip."""
import numpy
import pytest

import base_case
from lathe import WATCH, Lathe
from project import cupcut, results

LENGTH, DIAMETER, RPM = 2000, 52, 700
PINS = {**WATCH, "chip": "sim_cupcut.0.chip-thickness", "ratio": "cupcut.0.load-ratio",
        "slipping": "cupcut.0.slipping", "suspect": "cupcut.0.meter-suspect",
        "ignored": "cupcut.0.override-ignored"}
INI = base_case.ini(base_case.ENCODER, base_case.METER, {
    "CUPCUT": {"CHIP_BREAK": LENGTH}, "EMCIO": {"TOOL_TABLE": "cups.tbl"}})
PROGRAM = base_case.program({7: "G95 G1 Z-12 F0.6"})


def test_the_chip_parts_at_its_length_and_simulate_knows_the_cost(tmp_path):
    with Lathe(tmp_path, ini=INI, files={"cups.tbl": base_case.TOOL_TABLE}, watch=PINS) as lathe:
        broken = lathe.run(PROGRAM)
        unbroken = lathe.ini.with_name("unbroken.ini")
        unbroken.write_text(lathe.ini.read_text().replace(f"BREAK = {LENGTH}", "BREAK = 0"))
        assert lathe.shell(f"cupcut load {unbroken}").returncode == 0
        lathe.pulse("sim_cupcut.0.stock-new")
        plain = lathe.run(PROGRAM)
        assert lathe.messages == []

    cutting = broken.chip > 0
    parted = numpy.flatnonzero(cutting[:-1] & ~cutting[1:] & (broken.motion_type[1:] == 2))
    spacing = numpy.diff(parted[broken.z[parted] < 0]) * RPM / 60000 * numpy.pi * DIAMETER
    assert len(spacing) >= 5 and spacing == pytest.approx(LENGTH, rel=0.04)
    for warning in (broken.fault, broken.slipping, broken.suspect, broken.ignored):
        assert not warning.any()
    assert broken.true_power.max() < 1.03 * max(plain.true_power.max(), base_case.MAX_POWER)
    assert broken.ratio[parted[-1]] == pytest.approx(1, abs=0.04)

    def simulated(ini):
        """The time of a steady stretch: what a longer cut adds."""
        (tmp_path / "longer.ngc").write_text(PROGRAM.replace("Z-12", "Z-48"))
        short, long = (results(cupcut("simulate", tmp_path / name, ini).stdout)["feed-time"]
                       for name in ("given.ngc", "longer.ngc"))
        return long - short

    # From one stop to another, past the entry, which a meter takes more warily on its first bar.
    first, *_, last = parted[broken.z[parted] < -2]
    step = numpy.median(-numpy.diff(plain.z[(plain.z < -2) & (plain.motion_type == 2)]))
    cost = (last - first) * step / (broken.z[first] - broken.z[last]) - 1
    foreseen = simulated(lathe.ini) / simulated(unbroken) - 1
    print(f"spacing {spacing.min():.0f} to {spacing.max():.0f} mm; it costs {cost:.1%}, "
          f"and simulate says {foreseen:.1%}")
    lost = 1.05 + 0.008 * RPM / 60  # turns: the stop, and the time that the axes take over it
    assert cost == pytest.approx(lost / (LENGTH / (numpy.pi * DIAMETER) - lost), rel=0.15)
    assert foreseen == pytest.approx(cost, rel=0.15)
