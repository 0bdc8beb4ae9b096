"""Runs the rig, and says where its rows fall short of the targets in docs/proof.md."""
import csv
import re
from concurrent.futures import ThreadPoolExecutor
from functools import cache

from project import BUILD, TOP, run

CODES = {name: int(code) for name, code
         in re.findall(r"FAULT_(\w+) = (\d+)", (TOP / "comp/model/base/fault_codes.h").read_text())}
FAULT_NAMES = {code: name.lower().replace("_", " ") for name, code in CODES.items()}
# In the order of enum mishap.
MISHAPS = ["none", "seizure", "drag", "broken wire", "dead meter", "frozen meter",
           "spindle stopped, G94", "spindle stopped, G95", "wrong blank", "loader killed"]
WARNINGS = ("slipping", "meter-suspect", "doubted")
CONTOUR_PEAK = 1.03
PROBES_LAST = 0.2  # s, until all that were made along a path have been renewed
OSCILLATION = 4  # reversals: two whole cycles
WRONG_BLANK_FAULTS = ("UNEXPECTED_STOCK", "OVERLOAD", "LIMIT_UNMET")


def rig(*arguments):
    table = run([BUILD / "rig" / "rig", *arguments], timeout=3600).stdout.splitlines()
    rows = [{name: value if name == "job" else float(value) for name, value in row.items()}
            for row in csv.DictReader(table)]
    for row in rows:
        row["time"] = row["seconds"] / row["bound"]
        row["governed-time"] = row["governed-seconds"] / (row["governed-bound"] or 1)
        row["tolerant-time"] = row["seconds"] / row["tolerant"]
    return rows


def seeded(family, count, first=1, options=()):
    """Consecutive seeds, in two processes."""
    middle = first + count // 2
    with ThreadPoolExecutor() as pool:
        halves = pool.map(lambda seeds: rig(*options, family, *seeds),
                          [(first, middle - 1), (middle, first + count - 1)])
    return [row for half in halves for row in half]


@cache
def high_spot_bounds(count, first):
    return [row["bound"] for row in seeded("highspot", count, first)]


def rough_jobs(family, count, first=1, options=()):
    """With runout it is the high spot that meets the limit, so `time` goes by its bound."""
    return [{**row, "time": row["seconds"] / bound} for row, bound
            in zip(seeded(family, count, first, options), high_spot_bounds(count, first))]


def path_bound(ini, folder, face, sections, tools, samples):
    """The bound of a run that was made elsewhere, as {name: value}; tests/rig/path.h has the terms.

    `sections` are (length, diameter, bore), `tools` are (number, side, D, I, J, Q), and `samples`
    are ("at" or "thread", tool, x, z, feed, rpm). The path is written to a file in `folder`.
    """
    lines = [("face", face), *(("section", *each) for each in sections),
             *(("tool", *each) for each in tools), *samples]
    path = folder / "path.txt"
    path.write_text("".join(" ".join(map(str, line)) + "\n" for line in lines))
    printed = run([BUILD / "rig" / "rig", "bound", ini, path], timeout=600).stdout
    return {line.split()[0]: float(line.split()[1]) for line in printed.splitlines()}


def failing(row, checks):
    return [f"{row['job']}: {what}" for what, passed in checks.items() if not passed]


def faulted(row, *names):
    return row["fault"] in [CODES[name] for name in names] and row["held"]


def unfinished(row):
    """A job with nothing wrong runs to its end."""
    return failing(row, {
        f"false fault: {FAULT_NAMES[row['fault']]}": not row["fault"],
        "did not finish": row["finished"] or row["fault"],
        **{f"false warning: {name}": not row[name] for name in WARNINGS},
        "slowed a rapid": not row["rapid-slowed"]})


def sound_job_misses(row):
    return unfinished(row) + failing(row, {
        f"oscillates: {row['swings']:.0f} reversals": row["swings"] < OSCILLATION})


def contour_misses(row):
    return sound_job_misses(row) + failing(row, {
        f"peak {row['peak']:.3f}": row["peak"] <= CONTOUR_PEAK,
        "lost the path": row["on-path"] > 0.99 * row["seconds"],
        "hurried its probes": row["hurried"] < 0.04 * row["seconds"]})


def wrong_path_misses(wrong, blind):
    """The two runs meet an unforeseen corner at other moments, so their peaks differ a little.
    A peak that comes long after the path was given up owes nothing to it."""
    return unfinished(wrong) + failing(wrong, {
        f"peak {wrong['peak']:.3f} for {blind['peak']:.3f} with no path":
            wrong["peak"] <= max(1.04 * blind["peak"], CONTOUR_PEAK)
            or wrong["blind-before"] > PROBES_LAST})


def slowed_or_faulted(row):
    """Either way it is back within 110% soon after the meter and one turn have shown it."""
    patience = 0.25 + row["load-lag"] + 2 * 60 / row["rpm"]
    ended = faulted(row, *WRONG_BLANK_FAULTS) or (not row["fault"] and row["finished"])
    return ended and row["overload"] <= patience


def stall_checks(row):
    if row["from-start"]:
        return {"no 'never rolled' fault": faulted(row, "NEVER_ROLLED")}
    return {"no stall fault": faulted(row, "STALL"),
            f"took {row['delay']:.3f} s, not {row['deadline']:.3f}":
                row["delay"] <= row["deadline"] + 1e-6}


def meter_checks(row):
    return {"no warning": row["meter-suspect"],
            "did not finish": row["finished"] and not row["fault"],
            f"load-ratio fell to {row['ratio-kept']:.3f} of its value": row["ratio-kept"] >= 0.97}


RESPONSES = {
    "seizure": stall_checks,
    "broken wire": stall_checks,
    "drag": lambda row: {
        "neither a warning nor a stall":
            faulted(row, "STALL") or (row["slipping"] and row["finished"] and not row["fault"])},
    "dead meter": meter_checks,
    "frozen meter": meter_checks,
    "spindle stopped, G94": lambda row: {
        "no fault for the spindle": faulted(row, "SPINDLE_AT_REST", "LIMIT_UNMET")},
    "spindle stopped, G95": lambda row: {
        "did not simply stop": row["stopped"] and not row["fault"]},
    "wrong blank": lambda row: {"neither slowed nor stopped": slowed_or_faulted(row)},
    "loader killed": lambda row: {
        "a torn setup was in force": not row["setup-torn"],
        "the load before it was lost": row["delay"] >= 0,
        "did not finish": row["finished"] and not row["fault"]},
}


def kind_of(row):
    return MISHAPS[int(row["mishap"])]


def response_misses(row):
    return [f"{miss} ({kind_of(row)}; fault: {FAULT_NAMES[row['fault']]})"
            for miss in failing(row, RESPONSES[kind_of(row)](row))]


def feed_misses(row):
    """With a failed meter the feed may be as high as in the same job with none, but no higher."""
    allowed = 1.05
    if row["model-use"] > allowed and kind_of(row).endswith("meter"):
        allowed = rig("job", row["job"].replace("fault", "unmetered"))[0]["model-use"]
    return failing(row, {f"fed at {row['model-use']:.3f} of the model's limit ({kind_of(row)})":
                         row["model-use"] <= allowed})


def time_misses(row):
    return failing(row, {f"time {row['time']:.4f} of the bound": row["time"] <= 1.03})


def within(peak):
    return lambda row: sound_job_misses(row) + failing(
        row, {f"peak {row['peak']:.3f} of the limit": row["peak"] <= peak})


def noticed(row):
    return failing(row, {"neither slowed nor stopped": slowed_or_faulted(row)})


TIMED_JOBS = ["standard", "no-meter", "ten-times", "per-minute", "hard-band", "fine-scale",
              "coarse-scale"]
NAMED_TARGETS = {
    **dict.fromkeys(["standard", "no-meter", "ten-times", "per-minute"], within(1.05)),
    **dict.fromkeys(["hard-band", "early-blank", "late-blank", "spring-pass", "second-pass",
                     "plunge", "groove", "towards-tailstock", "changing-feed", "operator",
                     "fine-scale", "coarse-scale"],
                    within(1.10)),
    # The override answers the ripple, and rightly, so its reversals are not counted.
    "rippling-speed": lambda row: within(1.05)({**row, "swings": 0}),
    **{f"{wrong}-{sensor}": noticed for wrong in ("long-blank", "thick-blank", "missed-g43")
       for sensor in ("meter", "encoder")},
    **dict.fromkeys(["spindle-knob", "spindle-knob-g94"], lambda row: unfinished(row) + failing(
        row, {"over 110% for more than a turn at 250 rev/min": row["overload"] <= 60 / 250})),
    "no-m52": lambda row: failing(row, {"no fault": faulted(row, "OVERRIDE_IGNORED")}),
}


PART_TOLERANCE = 0.05  # mm between the remembered part and the plant's


def part_misses(row):
    """A whole part ends with no fault, and cupcut remembers what was cut."""
    gap = row["part-gap" if row["described"] else "part-outside"]
    return unfinished(row) + failing(row, {
        "slowed a tool outside TOOLS": not row["other-slowed"],
        f"the remembered part is {gap:.3f} mm off": gap <= PART_TOLERANCE})


def named_part_misses(row):
    """A tool that cupcut has no shape for may cost time, but no more."""
    return part_misses(row) + failing(row, {
        f"peak {row['peak']:.3f} of the limit": row["peak"] <= 1.05,
        f"time {row['time']:.3f} of the bound": row["time"] <= 1.08 or not row["described"]})


def unsound_program(row):
    """What would make a seeded part an unfair test."""
    return failing(row, {
        f"a rapid cuts {row['rapid-cut']:.3f} mm2": row["rapid-cut"] < 0.001,
        "it needs less than MIN_OVERRIDE": row["least-override"] > 0.05,
        "no limit applies": row["governed-bound"] > 0,
        "not two to five tools": 2 <= row["tools"] <= 5})


def endurance_misses(rows):
    """Besides sound jobs: the standard job on the old state must match it on a new one."""
    fresh = next(row for row in rows if row["job"] == "fresh")
    misses = [miss for row in rows for miss in sound_job_misses(row)]
    for row in rows:
        if row["job"] == "standard":
            misses += failing(row, {
                f"{column} drifted to {row[column]:.4f} from {fresh[column]:.4f}":
                    abs(row[column] / fresh[column] - 1) <= share
                for column, share in (("seconds", 0.01), ("peak", 0.02), ("work-ratio", 0.01))})
    return misses
