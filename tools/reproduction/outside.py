# SPDX-License-Identifier: GPL-3.0-or-later
"""Our decoders against the twelve curves that AFF3CT publishes (error_rate_references)."""

import csv

from .lab import Lab, Section, Verdict
from .search import Curve
from .statistics import FALSE_ALARM, Sample, chance_of_bias, chance_of_difference, crossing

CURVES = [str(number) for number in range(1, 13)]
LOWEST_FER = 1e-4

Row = dict[str, str]


def read_rows(lab: Lab) -> list[Row]:
    with lab.outside_file("curves.tsv").open() as table:
        rows = csv.DictReader(table, delimiter="\t")
        return [row for row in rows if float(row["fer"]) >= LOWEST_FER]


def sample_of(row: Row) -> Sample:
    return int(row["frame_errors"]), int(row["frames"])


def flags_of(row: Row, precision: str) -> list[str]:
    flags = ["--precision", precision, "--schedule", row["schedule"], "--rule", row["check_rule"],
             "--iterations", row["iterations"]]
    if row["check_rule"] == "normalized-min-sum":
        flags += ["--factor", row["rule_parameter"]]
    if "no early stop" in row["caveats"]:
        flags.append("--no-early-stop")
    return flags


def replay(lab: Lab, row: Row, errors: int) -> Sample:
    code = str(lab.outside_file(row["code"])) if "." in row["code"] else row["code"]
    most_frames = round(3 * errors / float(row["fer"]))
    return Curve(lab, code, flags_of(row, "float")).sample(
        float(row["ebn0_db"]), errors, most_frames
    )


def ratio(ours: Sample, theirs: Sample) -> float:
    return ours[0] / ours[1] / (theirs[0] / theirs[1])


def one_point(lab: Lab, curve: str) -> Verdict:
    """The point nearest to FER 0.2, where the curve is already steep and errors are still cheap."""
    rows = [row for row in read_rows(lab) if row["curve"] == curve]
    row = min(rows, key=lambda each: abs(float(each["fer"]) - 0.2))
    ours, theirs = replay(lab, row, 100), sample_of(row)
    chance = chance_of_difference(ours, theirs)
    return chance > FALSE_ALARM / len(CURVES), (
        f"{row['code']} at {row['ebn0_db']} dB: FER {ours[0] / ours[1]:.3f}, "
        f"{ratio(ours, theirs):.2f} times the published, p = {chance:.2g}"
    )


def whole_curve(lab: Lab, curve: str) -> Verdict:
    """Half of the false alarms go to single points, and half to a bias along a curve."""
    every_row = read_rows(lab)
    rows = [row for row in every_row if row["curve"] == curve]
    pairs = [
        (replay(lab, row, 400 if float(row["fer"]) > 5e-3 else 100), sample_of(row)) for row in rows
    ]
    chances = [chance_of_difference(*pair) for pair in pairs]
    ratios = [ratio(*pair) for pair in pairs]
    worst, bias = min(chances), chance_of_bias(pairs)
    passed = worst > FALSE_ALARM / 2 / len(every_row) and bias > FALSE_ALARM / 2 / len(CURVES)
    return passed, (
        f"{rows[0]['code']}, {len(rows)} points to FER {rows[-1]['fer']}: {min(ratios):.2f} to "
        f"{max(ratios):.2f} times the published; p = {worst:.2g} at the worst point "
        f"({rows[chances.index(worst)]['ebn0_db']} dB) and {bias:.2g} for a bias"
    )


def int8_gap(lab: Lab, level: str) -> Verdict:
    fer = float(level)
    rows = [row for row in read_rows(lab) if row["curve"] == "4"]
    below = [row for row in rows if float(row["fer"]) > fer][-1]
    above = rows[rows.index(below) + 1]
    theirs, _ = crossing((float(below["ebn0_db"]), sample_of(below)),
                         (float(above["ebn0_db"]), sample_of(above)), fer)
    ours, _ = Curve(lab, below["code"], flags_of(below, "int8")).find(fer, 400, theirs)
    return abs(ours - theirs) <= 0.1, (
        f"{below['code']} in int8 needs {ours:.3f} dB, {ours - theirs:+.3f} from the published"
    )


SECTIONS = [
    Section("curve-points", "One point of each published curve, in float.", CURVES, one_point),
    Section("curves", "Each published curve down to FER 1e-4, in float.", CURVES, whole_curve),
    Section("curve-int8", "int8 sum-product is within 0.1 dB of published curve 4, at three FERs.",
            ["1e-1", "1e-2", "1e-3"], int8_gap),
]
