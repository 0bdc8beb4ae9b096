"""Seeded batches from build/wear/wear_rig, and what is asked of each."""
import csv
from itertools import groupby

from project import BUILD, run


def batches(family, first, last):
    """For each seed, a row for each part."""
    table = run([BUILD / "wear" / "wear_rig", family, first, last], timeout=3600).stdout
    rows = [{name: float(value) for name, value in row.items()}
            for row in csv.DictReader(table.splitlines())]
    return [list(parts) for _, parts in groupby(rows, lambda row: row["seed"])]


def most(parts, name):
    return max(part[name] for part in parts)


def held(parts):
    """The mean force over MAX_FORCE, with the edge fully in the bar."""
    return sum(part["held"] for part in parts) / len(parts)


def first_part(parts, condition):
    return next((part["part"] for part in parts if condition(part)), parts[-1]["part"] + 1)


def parts_late(parts):
    """By how many parts `worn` comes after the true wear has passed MAX_WEAR."""
    return (first_part(parts, lambda part: part["worn"])
            - first_part(parts, lambda part: part["true-wear"] >= part["max-wear"]))


def parts_of_warning(parts):
    """From the bearing's warning to the stall."""
    return parts[-1]["part"] - first_part(parts, lambda part: part["bearing-worn"])
