"""o<cupcut_blank> turns work coordinates into the machine's."""
import linuxcnc
import pytest

from lathe import Lathe

WATCH = {name: f"cupcut.0.stock-{name}" for name in ("diameter", "face", "length", "bore", "new")}
X_CENTER = 2.0  # mm

# Lines that set the scene, the call's arguments, and the blank in mm, worked out by hand:
# diameter, machine Z of the face, length, bore. Each scene builds on those before it.
CASES = [
    (["G21 G7 G54"], "[84] [-3] [60] [34]", (80, -3, 60, 30)),
    (["G8"], "[42] [-3]", (80, -3, 0)),
    (["G20"], "[1] [-0.5] [2] [0.5]", (46.8, -12.7, 50.8, 21.4)),
    (["G7"], "[1] [-0.5] [2]", (21.4, -12.7, 50.8)),
    (["G21 G8", "G10 L2 P1 X2 Z-40"], "[30] [1] [10]", (60, -39, 10)),
    (["G10 L2 P9 X5 Z-70", "G59.3"], "[30] [1] [10]", (66, -69, 10)),
    (["G52 X1 Z-7"], "[30] [1] [10]", (68, -76, 10)),
    (["G92.2"], "[30] [1] [10]", (66, -69, 10)),
    (["G92.3", "G43.1 X3 Z4"], "[30] [1] [10]", (68, -76, 10)),
    (["G20 G7"], "[2] [1] [1]", (58.8, -51.6, 25.4)),
    # A rear tool post works at negative X.
    (["G21 G49", "G92.1", "G54"], "[-50] [0] [10] [-20]", (50, -40, 10, 20)),
    # The tool stands at machine X12 Z5, and G92 calls that diameter 30, Z0.
    (["G8", "G53 G0 X12 Z5", "G7", "G92 X30 Z0"], "[40] [-2] [10]", (30, 3, 10)),
    # Offsets apply whatever their parameters say, and the reverse.
    (["G92.1", "G8", "G10 L2 P1 Z-25", "G52 X4 Z25", "#5210=0"], "[30] [1] [10]", (68, 1, 10)),
    (["#5211=0 #5213=0 #5221=9 #5223=9", "G43.1 X-1 Z2"], "[30] [1] [10]", (68, 1, 10)),
    (["G20 G7", "G10 L1 P2 X1 Z-1", "G43"], "[2] [1] [1]", (58.8, 25.4, 25.4)),
    (["G10 L1 P2 X0.5 Z0.5", "G21"], "[60] [1] [10]", (68, 1, 10)),
]


@pytest.mark.parametrize("units, mm_per_unit", [("mm", 1), ("inch", 25.4)])
def test_the_blank_arrives_in_machine_coordinates(tmp_path, units, mm_per_unit):
    ini = {"TRAJ": {"LINEAR_UNITS": units}, "SIM_CUPCUT": {"SECTION": None},
           "CUPCUT": {"X_CENTER": f"{X_CENTER} mm", "CUTTER_DIAMETER": "27 mm"},
           # Near where the last case goes, in either unit.
           "JOINT_0": {"HOME": 1, "HOME_OFFSET": 1}, "JOINT_1": {"HOME": 1, "HOME_OFFSET": 1}}
    program = ["T2 M6"]
    for scene, arguments, _ in CASES:
        program += [*scene, f"o<cupcut_blank> call {arguments}"]
    with Lathe(tmp_path, ini=ini, watch=WATCH) as lathe:
        trace = lathe.run("\n".join([*program, "G92.1", "M2\n"]))
        assert lathe.messages == []
        # The work system that the call borrows is as it was.
        lathe.mdi("G21 G8 G59.3", "o<cupcut_blank> call [12] [7]")
        lathe.wait_until(lambda: lathe.get(WATCH["face"]) * mm_per_unit == pytest.approx(-63))
        assert lathe.get(WATCH["diameter"]) * mm_per_unit == pytest.approx(30)
        assert lathe.get("cupcut.0.stock-known")
    edges = (trace.new[1:] > trace.new[:-1]).nonzero()[0]
    assert len(edges) == len(CASES)
    for before_edge, (scene, _, blank) in zip(edges, CASES):
        stated = [pin[before_edge] * mm_per_unit
                  for pin in (trace.diameter, trace.face, trace.length, trace.bore)]
        assert stated == pytest.approx([*blank, 0][:4], abs=1e-5), scene


def test_a_tool_offset_that_run_from_line_has_skipped_does_not_move_the_blank(tmp_path):
    files = {"lathe.tbl": "T1 P1 X1 Z2\n",
             "part.ngc": "G21 G7\nT1 M6 G43\nG0 Z40\nG0 Z29\no<cupcut_blank> call [80] [1]\nM2\n"}
    with Lathe(tmp_path, files=files) as lathe:
        lathe.mode(linuxcnc.MODE_AUTO)
        lathe.command("program_open", str(tmp_path / "part.ngc"))
        lathe.command("auto", linuxcnc.AUTO_RUN, 4)
        lathe.wait_until(lambda: lathe.get("cupcut.0.stock-known"))
        assert [lathe.get(WATCH["diameter"]), lathe.get(WATCH["face"])] == pytest.approx([80, 1])


def test_the_call_names_the_key_that_keeps_it_from_reading_hal(tmp_path):
    with Lathe(tmp_path, ini={"RS274NGC": {"HAL_PIN_VARS": 0}}) as lathe:
        lathe.run("o<cupcut_blank> call [84] [0]\nG0 Z20\nM2\n")
        assert "HAL_PIN_VARS" in lathe.messages[0] and "ANALOG_OUT" not in lathe.messages[0]


def test_the_call_stops_the_program_if_it_is_not_wired(tmp_path):
    with Lathe(tmp_path, ini={"CUPCUT": {"ANALOG_OUT": "none"}}) as lathe:
        trace = lathe.run("o<cupcut_blank> call [84] [0]\nG0 Z20\nM2\n")
        assert trace.z.min() == 30
        assert "cupcut_blank is not wired" in lathe.messages[0]
        # The pins are left free for the integrator.
        lathe.set("cupcut.0.stock-diameter", 84)
        lathe.pulse("cupcut.0.stock-new")
        assert lathe.get("cupcut.0.stock-known")


# The subroutine as it was before it took a bore. Users keep copies of it.
THREE_ARGUMENTS = """o<old_blank> sub
    #<analog> = #<_hal[cupcut-blank-analog-out]>
    #<digital> = #<_hal[cupcut-blank-digital-out]>
    M65 P#<digital>
    M68 E#<analog> Q[#1 / #<_hal[cupcut-blank-unit]>]
    M68 E[#<analog> + 1] Q#2
    M68 E[#<analog> + 2] Q#3
    M64 P#<digital>
    M65 P#<digital>
o<old_blank> endsub
"""


@pytest.mark.parametrize("outputs, first, takes_bore", [(3, None, False), (4, 1, True)])
def test_three_outputs_still_carry_a_solid_bar(tmp_path, outputs, first, takes_bore):
    ini = {"EMCMOT": {"EMCMOT": f"motmod num_aio={outputs}"}, "CUPCUT": {"ANALOG_OUT": first}}

    def stated(program):
        lathe.run(f"G21 G7\n{program}\nM2\n")
        return [lathe.get(WATCH[name]) for name in ("diameter", "face", "length", "bore")]

    with Lathe(tmp_path, ini=ini, watch=WATCH) as lathe:
        assert stated(THREE_ARGUMENTS + "o<old_blank> call [70] [-1] [9]") == [70, -1, 9, 0]
        assert stated("o<cupcut_blank> call [84] [0] [50]") == [84, 0, 50, 0]
        assert stated("o<cupcut_blank> call [60] [0] [50] [60]") == [84, 0, 50, 0]
        assert "the bore is not smaller" in lathe.messages.pop()
        bored = stated("o<cupcut_blank> call [60] [0] [50] [20]")
        assert bored == ([60, 0, 50, 20] if takes_bore else [84, 0, 50, 0])
        assert ["num_aio" in message for message in lathe.messages] == [True] * (not takes_bore)
