"""Tables of tests/data whose columns are options (with dashes) and expected results."""
import csv

from project import DATA


def cases(name):
    """For each row: its options as a dict, and its other cells."""
    with open(DATA / name) as table:
        return [({key: cell for key, cell in row.items() if key.startswith("--") and cell},
                 {key: cell for key, cell in row.items() if not key.startswith("--")})
                for row in csv.DictReader(table)]


def words(options):
    """A dict of options as a command line. None leaves an option out."""
    return [word for pair in options.items() if pair[1] is not None for word in pair]
