"""The benchmark's job, and the shortest time that its power limit allows.

The bound is summed densely along the edge from the equations in docs/model.md. It uses no code
of cupcut or of the plant.
"""
import numpy

from ini_edit import merged

CUP_RADIUS, INCLINATION, KC, MC, THRUST_RATIO = 13.5, numpy.radians(25), 1700, 0.25, 0.5
MAX_POWER, RPM, FEED, DIAMETER, START_Z, END_Z = 2200, 500, 0.8, 80, 8, -100
# Length and depth of cut, from Z0 towards -Z.
STEPS = [(20, 0.5), (20, 1.5), (15, 0), (20, 1.0), (15, 2.0)]
HARD_FROM, HARD_TO, HARD_FACTOR = -60, -70, 1.3

# Changes to configs/turning.
TRUE_CONSTANTS = {"SIM_CUPCUT": {
    "SECTION": [f"{length} {DIAMETER + 2 * depth}" for length, depth in STEPS]}}
LOW_CONSTANTS = merged(TRUE_CONSTANTS, {
    "CUPCUT": {"KC": 0.8 * KC},
    "SIM_CUPCUT": {"HARD_FROM": HARD_FROM, "HARD_TO": HARD_TO, "HARD_FACTOR": HARD_FACTOR}})


def corners():
    """Z and depth of cut at both ends of each step."""
    z = 0
    for length, depth in STEPS:
        yield from ((z, depth), (z - length, depth))
        z -= length


def blank_csv():
    return "z,diameter\n" + "".join(f"{z},{DIAMETER + 2 * depth}\n" for z, depth in corners())


def program(feed=FEED):
    return f"""G18 G21 G7 G90
        T1 M6 G43
        M52 P1
        G97 S{RPM} M3
        G0 X{DIAMETER} Z{START_Z}
        G4 P0.2
        G95 G1 Z{END_Z} F{feed}
        M2
        """


def cut(lathe, feed=FEED):
    """Runs the job. Returns the trace of its one feed move."""
    (lathe.folder / "blank.csv").write_text(blank_csv())
    stated = lathe.shell("cupcut stock blank.csv")
    assert stated.returncode == 0, stated.stderr
    trace = lathe.run(program(feed))
    feeding = trace.motion_type == 2
    return type(trace)(**{name: column[feeding] for name, column in vars(trace).items()})


def depth_at(z):
    ends = -numpy.cumsum([0] + [length for length, _ in STEPS])
    depths = numpy.array([0] + [depth for _, depth in STEPS] + [0])
    return depths[numpy.searchsorted(-ends, -z)]


def power_at_unit_feed(tip_z, depth=depth_at, hard_factor=1):
    """W at 1 mm/rev with the cup rolling freely. `depth` gives the depth of cut at any Z."""
    step = 0.7 / 1400
    angle = numpy.arange(step / 2, 0.7, step)
    sin, cos = numpy.sin(angle), numpy.cos(angle)
    ahead = CUP_RADIUS * sin * numpy.cos(INCLINATION)
    out, across = DIAMETER / 2 + CUP_RADIUS * (1 - cos), CUP_RADIUS * sin * numpy.sin(INCLINATION)
    z = tip_z - ahead
    cutting = numpy.hypot(out, across) < DIAMETER / 2 + depth(z)
    if not cutting.any():
        return 0
    tangent = numpy.stack([cos * numpy.cos(INCLINATION), sin, cos * numpy.sin(INCLINATION)], 1)
    velocity = numpy.stack([0 * out, -across, out], 1) * RPM * numpy.pi / 30000  # m/s
    along = (velocity * tangent).sum(1)
    normal = velocity - along[:, None] * tangent
    speed = numpy.linalg.norm(normal, axis=1)
    chip = abs(numpy.cross(tangent, normal)[:, 0]) / speed
    hardness = numpy.where((z < HARD_FROM) & (z > HARD_TO), hard_factor, 1)
    force = KC * hardness * chip ** (1 - MC) * CUP_RADIUS * step * cutting

    slowest, fastest = 0, along.max()
    for _ in range(25):
        rolling = (slowest + fastest) / 2
        friction = THRUST_RATIO * force * (along - rolling) / numpy.hypot(along - rolling, speed)
        slowest, fastest = (rolling, fastest) if friction.sum() > 0 else (slowest, rolling)
    return (force * speed + friction * along).sum()


def allowed_feed(unit_power):
    return (MAX_POWER / unit_power) ** (1 / (1 - MC)) if unit_power else numpy.inf


def bound(hard_factor=1, pitch=0.1):
    """The time in seconds, and the tip's Z and the feed at each of its steps."""
    z = numpy.arange(START_Z - pitch / 2, END_Z, -pitch)
    feed = numpy.minimum(FEED, [allowed_feed(power_at_unit_feed(tip, hard_factor=hard_factor))
                                for tip in z])
    return (pitch / feed).sum() * 60 / RPM, z, feed
