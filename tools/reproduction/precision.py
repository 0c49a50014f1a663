# SPDX-License-Identifier: GPL-3.0-or-later
"""Layered sum-product in int8 against float, on the same messages and noise."""

import math

from .lab import Lab, Section, Verdict
from .search import Curve
from .statistics import chance_of_more

INT8 = ["--schedule", "layered"]
FLOAT = ["--precision", "float"]
MOST_GAP_DB = 0.1

# The lowest and the highest rate of each family, in the shortest frame that has it. NR's rates come
# in every size, and take a middle one.
EXTREMES = [
    "wifi-648-1/2", "wifi-648-5/6",
    "wimax-576-1/2", "wimax-576-5/6",
    "nr-bg2-z64", "nr-bg1-z64",
    "ccsds-tc-128", "ccsds-ar4ja-1024-1/2", "ccsds-ar4ja-1024-4/5", "ccsds-c2",
    "dvbs2-short-1/4", "dvbs2-normal-9/10",
    "dvbt2-short-1/4", "dvbt2-normal-5/6",
    "dvbs2x-medium-1/5", "dvbs2x-normal-154/180",
]


def gap(lab: Lab, code: str) -> Verdict:
    # A long code's curve is so steep that few errors place it well.
    errors = 20 if code.startswith("dvb") else 100
    int8_db, int8_spread = Curve(lab, code, INT8).find(1e-3, errors)
    float_db, float_spread = Curve(lab, code, FLOAT).find(1e-3, errors, int8_db - 0.03)
    return int8_db - float_db <= MOST_GAP_DB, (
        f"FER 1e-3 at {int8_db:.3f} dB in int8 and {float_db:.3f} dB in float: "
        f"{int8_db - float_db:+.3f} +- {2 * math.hypot(int8_spread, float_spread):.3f} dB"
    )


def floor(lab: Lab, code: str) -> Verdict:
    """Where int8 first falls below 1e-6, float with 0.1 dB less must not be clearly better."""
    errors, fer = 20, 1e-6
    int8 = Curve(lab, code, INT8)
    ebn0, ours = int8.bracket(fer, errors, int8.find(1e-4, errors)[0])[1]
    theirs = Curve(lab, code, FLOAT).sample(ebn0 - MOST_GAP_DB, errors, round(errors / fer))
    chance = chance_of_more(ours, theirs)
    return chance > 0.025, (
        f"int8 at {ebn0:.2f} dB has {ours[0]} errors in {ours[1]:.3g} frames; float at "
        f"{ebn0 - MOST_GAP_DB:.2f} dB has {theirs[0]} in {theirs[1]:.3g}; p = {chance:.2g}"
    )


SECTIONS = [
    Section("int8", "int8 is within 0.1 dB of float at FER 1e-3.", EXTREMES, gap),
    Section("floors", "int8 has no floor that float lacks, down to FER 1e-6.",
            ["wifi-1944-1/2", "wimax-2304-5/6"], floor),
]
