"""The reference cuts in tests/data, which were computed by dense summation outside the project."""
import csv

from project import DATA

LENGTH_KEYS = {"CUTTER_DIAMETER", "SPHERE_DIAMETER", "BAND_OUTER_DIAMETER", "BAND_INNER_DIAMETER"}


class Cut:
    """A row: its INI keys, its options and its expected results."""

    def __init__(self, scheme, number, row):
        self.scheme = scheme
        self.name = f"{scheme}{number}"
        self.keys = {"SCHEME": scheme, **{k: v for k, v in row.items() if k.isupper()}}
        self.options = {k[2:]: float(v) for k, v in row.items() if k.startswith("--") and v}
        self.expected = {k: float(v) for k, v in row.items() if k[0].islower()}

    def ini(self, unit=1.0, **more):
        keys = {"TOOLS": "all", "SPINDLE_COUNTS": 4096, "CUTTER_COUNTS": 256}
        keys.update({k: float(v) / unit if k in LENGTH_KEYS else v for k, v in self.keys.items()})
        keys.update(more)
        lines = ["[TRAJ]", f"LINEAR_UNITS = {'mm' if unit == 1 else 'inch'}", "[CUPCUT]"]
        return "\n".join(lines + [f"{k} = {v}" for k, v in keys.items()]) + "\n"

    def whole(self, name):
        """What an error in a result is judged against: a part of a whole, against that whole."""
        expected = self.expected
        radius = float(self.keys["CUTTER_DIAMETER"]) / 2000
        if name.startswith(("force", "power")):
            return expected[name[:5]]
        return {"slip": 1, "cutter-torque": expected["force"] * radius,
                "cutter-rpm": expected["cutter-rpm-ideal"],
                "slip-speed": expected["cutter-rpm-ideal"] * 6.283185 * radius,
                }.get(name, expected[name])

    def misses(self, found, tolerance):
        return {name: (found[name], value) for name, value in self.expected.items()
                if name in found and not abs(found[name] - value) <= tolerance * self.whole(name)}


def read(scheme):
    with open(DATA / f"{scheme}.csv") as file:
        return [Cut(scheme, number, row) for number, row in enumerate(csv.DictReader(file))]


TURNING = read("turning")
SPHERE = read("sphere")
