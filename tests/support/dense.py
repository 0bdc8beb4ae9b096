"""Steady cuts by dense summation along the edge. It shares no code with the product or the rig.

    steady_cut({"SCHEME": "boring", "CUTTER_DIAMETER": 30, "INCLINATION": 22, "KC": 1850,
                "MC": 0.27}, diameter=63, depth=1.5, rpm=600, feed=0.3)["power"]

Keys are those of the INI, in mm. SCHEME = insert also takes the tool table's D, I, J and Q, for a
tool at +X, or TOOL_WIDTH. Vectors are (A, R, T): towards the headstock, towards the tool, and the
way that the work moves past it.
"""
import numpy

POINTS = 200000  # a cut of a hundredth of the edge's length is then summed to 0.05%
EDGE_LENGTH = 20  # mm, of an insert's straight edges
DEFAULTS = {"SCHEME": "turning", "INCLINATION": 0, "SPEED_EXPONENT": 0, "RAKE": 0,
            "THRUST_RATIO": 0.5, "CHIP_COMPRESSION": 2.5, "FLANK_LOAD": 0, "FLANK_FRICTION": 0.3,
            "D": 0, "I": 0, "J": 0, "Q": 0, "TOOL_WIDTH": 0, "TRUE_RAKE": 0}
# The nose's centre from the controlled point, in nose radii along (X, Z), by Q.
NOSE_CENTRES = [(0, 0), (1, -1), (1, 1), (-1, 1), (-1, -1), (0, -1), (1, 0), (0, 1), (-1, 0),
                (0, 0)]


def dot(a, b):
    return (a * b).sum(axis=-1)


def middles(first, last, count=POINTS):
    return first + (last - first) * (numpy.arange(count) + 0.5) / count


def cup_edge(keys, x):
    """Places, unit tangents, unit vectors into the tool, and lengths."""
    r, tilt = keys["CUTTER_DIAMETER"] / 2, numpy.radians(keys["INCLINATION"])
    cos, sin = numpy.cos(tilt), numpy.sin(tilt)
    to_centre, sideways = map(numpy.array, {"turning": ((0, 1, 0), (cos, 0, sin)),
                                            "boring": ((0, -1, 0), (cos, 0, sin)),
                                            "facing": ((-1, 0, 0), (0, -cos, sin))}[keys["SCHEME"]])
    m = middles(-numpy.pi, numpy.pi)[:, None]
    inward = numpy.cos(m) * to_centre - numpy.sin(m) * sideways
    place = (0, x, 0) + r * (to_centre - inward)
    tangent = numpy.copysign(1, tilt) * (numpy.sin(m) * to_centre + numpy.cos(m) * sideways)
    # The edge cuts only on its own side of the axis, where the work moves onto the rake face.
    face = numpy.cross(to_centre, sideways)
    works = (place[:, 1] > 0) & (dot(numpy.cross((1, 0, 0), place), face * face[2]) > 0)
    return place[works], tangent[works], inward[works], numpy.full(works.sum(),
                                                                   2 * numpy.pi * r / POINTS)


def towards(angle):
    """The unit vectors at angles from +Z towards +X."""
    angle = numpy.atleast_1d(angle)
    return numpy.stack([-numpy.cos(angle), numpy.sin(angle), 0 * angle], axis=-1)


def nose(centre, radius, first, last):
    """An arc, by the directions of its outward normal."""
    normal = middles(first, last)
    return (centre + radius * towards(normal), towards(normal + numpy.pi / 2), -towards(normal),
            numpy.full(POINTS, radius * (last - first) / POINTS))


def straight(centre, radius, normal, direction, length):
    """An edge that leaves the nose where that has this outward normal."""
    every = numpy.ones((POINTS, 1))
    return (centre + radius * towards(normal) + middles(0, length)[:, None] * towards(direction),
            every * towards(direction), -every * towards(normal), every[:, 0] * length / POINTS)


def insert_edge(keys, x):
    radius, right = keys["D"] / 2, numpy.pi / 2
    if keys["TOOL_WIDTH"]:  # with its body towards +X, and the controlled point at its -Z corner
        front = keys["TOOL_WIDTH"] - 2 * radius
        left = numpy.array((-radius, x + radius, 0))
        return [straight(left, radius, 2 * right, right, EDGE_LENGTH),
                nose(left, radius, 2 * right, 3 * right),
                straight(left, radius, 3 * right, 0, front),
                nose(left - (front, 0, 0), radius, 3 * right, 4 * right),
                straight(left - (front, 0, 0), radius, 0, right, EDGE_LENGTH)]
    along_x, along_z = NOSE_CENTRES[int(keys["Q"])]
    centre = numpy.array((-radius * along_z, x + radius * along_x, 0))
    if keys["I"] == keys["J"]:
        return [nose(centre, radius, 0, 4 * right)]
    low, high = (keys["I"], keys["J"])[::1 if (keys["J"] - keys["I"]) % 360 < 180 else -1]
    low, high = numpy.radians([low, low + (high - low) % 360])
    return [straight(centre, radius, high + right, high, EDGE_LENGTH),
            nose(centre, radius, high + right, low + 3 * right),
            straight(centre, radius, low - right, low, EDGE_LENGTH)]


def edge_of(keys, x):
    """The edge, and the direction (A, R) in which its tip points."""
    if keys["SCHEME"] != "insert":
        return cup_edge(keys, x), {"turning": (0, -1), "boring": (0, 1),
                                   "facing": (1, 0)}[keys["SCHEME"]]
    edge = [numpy.concatenate(part) for part in zip(*insert_edge(keys, x))]
    keep = (edge[0][:, 1] > 0) & (edge[3] > 0)
    return [part[keep] for part in edge], (0, 1 if keys["Q"] in (3, 4, 8) else -1)


def layer(place, heading, pointing, depth):
    """Which places lie in a layer along the heading, as deep as the edge reaches into it."""
    across = numpy.array((heading[1], -heading[0]))
    facing_tip = across @ pointing
    across *= numpy.sign(facing_tip if abs(facing_tip) > 1e-9 else across @ (1, -1))
    reach = place[:, 0] * across[0] + numpy.hypot(place[:, 1], place[:, 2]) * across[1]
    return reach > reach.max() - depth


class Contact:
    """The points that cut. Speeds are in mm/s."""

    def __init__(self, keys, edge, feed, rate):
        place, tangent, inward, length = edge
        velocity = rate * numpy.cross((1, 0, 0), place)
        along = dot(velocity, tangent)
        crossing = velocity - along[:, None] * tangent
        across = numpy.linalg.norm(crossing, axis=1)
        crossing /= across[:, None]
        normal = numpy.cross(tangent, crossing)
        normal *= numpy.sign(dot(normal, inward))[:, None]
        chip = -dot(normal, feed)
        cuts = chip > 1e-12
        if not cuts.any():
            raise ValueError("the edge cuts nothing")
        self.keys = keys
        (self.velocity, self.tangent, self.crossing, self.normal, self.along, self.across,
         self.chip, self.length) = (each[cuts] for each in (velocity, tangent, crossing, normal,
                                                            along, across, chip, length))
        # The rake is positive where the material runs in over the face, away from the edge.
        drift = numpy.degrees(numpy.arcsin(dot(crossing, inward)[cuts]))
        degrees = numpy.clip(keys["RAKE"] + keys["TRUE_RAKE"] * drift, -60, 60)
        rake, thrust = numpy.radians(degrees), keys["THRUST_RATIO"]
        self.sin, self.cos = numpy.sin(rake), numpy.cos(rake)
        load = (keys["KC"] * (1 - degrees / 100) * self.chip ** (1 - keys["MC"])
                * (numpy.maximum(self.across * 0.06, 10) / 100) ** keys["SPEED_EXPONENT"])
        self.pressure = load * (self.cos - thrust * self.sin)
        self.friction = load * (self.sin + thrust * self.cos)
        self.rub = keys["FLANK_FRICTION"] * keys["FLANK_LOAD"]

    def pull(self, edge_speed):
        """N along the edge."""
        slip = self.along - edge_speed
        return (self.friction + self.rub) * slip / numpy.hypot(self.across, slip) @ self.length

    def free_speed(self):
        low, high = self.along.min(), self.along.max()
        for _ in range(40):
            middle = (low + high) / 2
            low, high = (middle, high) if self.pull(middle) > 0 else (low, middle)
        return low

    def loads(self, edge_speed):
        slip = self.along - edge_speed
        sliding = numpy.hypot(self.across, slip)
        cos_flow, sin_flow = self.across / sliding, slip / sliding
        main = self.pressure * self.cos + self.friction * cos_flow * self.sin
        thrust = self.friction * cos_flow * self.cos - self.pressure * self.sin
        force = ((main + self.rub * cos_flow)[:, None] * self.crossing
                 + (thrust + self.keys["FLANK_LOAD"])[:, None] * self.normal
                 + ((self.friction + self.rub) * sin_flow)[:, None] * self.tangent)
        total = self.length @ force
        on_chip = (main * self.across + self.friction * sin_flow * slip) @ self.length / 1000
        on_rake = self.friction * sliding @ self.length / self.keys["CHIP_COMPRESSION"] / 1000
        return {"force": numpy.linalg.norm(total), "force-axial": -total[0],
                "force-radial": total[1], "force-tangential": total[2],
                "power": dot(force, self.velocity) @ self.length / 1000,
                "power-shear": on_chip - on_rake, "power-rake": on_rake,
                "power-flank": self.rub * sliding @ self.length / 1000,
                "chip-thickness": self.chip.max(), "cutting-speed": self.across.max() * 0.06,
                "removal-rate": self.chip * self.across @ self.length * 0.06}


def cup_results(contact, cutter_rpm):
    """The edge's speed, and what the pins say of the cup's rolling."""
    radius = contact.keys["CUTTER_DIAMETER"] / 2
    per_rpm = radius * numpy.pi / 30
    ideal = contact.free_speed()
    speed = ideal if cutter_rpm is None else cutter_rpm * per_rpm
    return speed, {"cutter-rpm": speed / per_rpm, "cutter-rpm-ideal": ideal / per_rpm,
                   "slip": 1 - speed / ideal if ideal else 0, "slip-speed": (ideal - speed) * 0.06,
                   "cutter-torque": contact.pull(speed) * radius / 1000}


def steady_cut(keys, *, diameter, rpm, feed, depth=None, heading=None, cutter_rpm=None, stock=None):
    """The results, named as the pins, with the tip on `diameter` and `feed` in mm a turn.

    `heading` is (dX, dZ), of any length: by default -Z, and -X for a facing cup. The stock is a
    layer that runs along the heading, `depth` deep at right angles to it. For any other stock give
    `stock(z, radius)`, which takes arrays, with z from the tip, and is true in the material.
    `cutter_rpm` is the speed of a driven or dragging cup; without it a cup rolls freely.
    """
    keys = {name: value if name == "SCHEME" else float(value)
            for name, value in {**DEFAULTS, **keys}.items()
            if name in (*DEFAULTS, "KC", "MC", "CUTTER_DIAMETER")}
    dx, dz = heading or ((-1, 0) if keys["SCHEME"] == "facing" else (0, -1))
    way = numpy.array((-dz, dx, 0)) / numpy.hypot(dx, dz)
    edge, pointing = edge_of(keys, diameter / 2)
    place = edge[0]
    inside = (stock(-place[:, 0], numpy.hypot(place[:, 1], place[:, 2])) if stock
              else layer(place, way, pointing, depth))
    rate = rpm * numpy.pi / 30
    contact = Contact(keys, [part[inside] for part in edge], feed * way, rate)
    speed, results = (0, {}) if keys["SCHEME"] == "insert" else cup_results(contact, cutter_rpm)
    results.update(contact.loads(speed))
    results["torque"] = results["power"] / rate
    return {name: float(value) for name, value in results.items()}
