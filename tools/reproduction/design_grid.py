# SPDX-License-Identifier: GPL-3.0-or-later
"""Default block designs beside the best built-in codes of like size and rate.

Codes are compared by their distance from the finite-length limit. Where the sizes are the same,
that is their distance from each other.
"""

from __future__ import annotations

import math
import tempfile
from pathlib import Path

from .lab import Lab, Section, Verdict

MOST_LOSS_DB = 0.1
# A point counts once its frame error rate is within this factor of the target.
NEAR = 2.5
MOST_POINTS = 10

# By length and message bits. Nothing is built in at rates 1/10 and 19/20, so the nearest stand in.
GRID = {
    (200, 20): "nr-bg2-z2", (2000, 200): "nr-bg2-z20", (10000, 1000): "nr-bg2-z104",
    (38400, 3840): "nr-bg2-z384",
    (200, 40): "nr-bg2-z4", (1000, 200): "nr-bg2-z20", (5200, 1040): "nr-bg2-z104",
    (19200, 3840): "nr-bg2-z384", (50000, 10000): "dvbs2x-normal-2/9",
    (132, 44): "nr-bg1-z2", (1056, 352): "nr-bg1-z16", (3168, 1056): "nr-bg1-z48",
    (25344, 8448): "nr-bg1-z384", (16200, 6480): "dvbs2-short-2/5",
    (128, 64): "ccsds-tc-128", (174, 91): "ft8", (512, 256): "ccsds-tc-512 wimax-576-1/2",
    (648, 324): "wifi-648-1/2", (2048, 1024): "ccsds-ar4ja-1024-1/2 wifi-1944-1/2",
    (8192, 4096): "ccsds-ar4ja-4096-1/2",
    (50000, 25000): "ccsds-ar4ja-16384-1/2 dvbs2x-normal-90/180",
    (1944, 1296): "wifi-1944-2/3 ccsds-ar4ja-1024-2/3", (6144, 4096): "ccsds-ar4ja-4096-2/3",
    (576, 432): "wimax-576-3/4A wifi-648-3/4", (1280, 1024): "ccsds-ar4ja-1024-4/5",
    (20480, 16384): "ccsds-ar4ja-16384-4/5",
    (648, 540): "wifi-648-5/6", (1944, 1620): "wifi-1944-5/6", (8176, 7154): "ccsds-c2",
    (20000, 18000): "dvbs2-short-8/9",
    (2000, 1900): "wifi-1944-5/6", (50000, 47500): "dvbs2-normal-9/10",
}


def target_fer(k: int) -> float:
    """The lowest that a few seconds can show."""
    return 1e-4 if k <= 4096 else 1e-3


def distance_from_limit(lab: Lab, code: str, fer: float) -> float:
    """In dB at this frame error rate; infinite for a code whose floor lies above it."""
    probe = lab.probe(code)
    k = probe["bits"] / probe["frames"]
    errors, slope = 40 if k < 1000 else 20 if k < 3000 else 10, 1 + math.sqrt(k) / 3.3
    # A long run with hardly any errors costs the most, so the search comes from below.
    ebn0 = probe["limit_ebn0_db"] + 0.4 + 15 / math.sqrt(k)
    for _ in range(MOST_POINTS):
        point = lab.simulate(code, ebn0, "--frame-errors", errors, "--threads", 1,
                             "--max-bits", round(errors * k / fer))
        excess = math.log(max(point["frame_errors"], 0.5) / point["frames"] / fer)
        if abs(excess) < math.log(NEAR):
            return ebn0 - point["finite_limit_ebn0_db"]
        ebn0 += 0.9 * excess / slope
    return math.inf


def cell(lab: Lab, item: str) -> Verdict:
    n, k = map(int, item.split("/"))
    fer = target_fer(k)
    theirs, name = min((distance_from_limit(lab, name, fer), name)
                       for name in GRID[n, k].split())
    losses = []
    with tempfile.TemporaryDirectory() as folder:
        for seed in range(3 if k < 1000 else 2 if k < 3000 else 1):
            lab.run("design", "block", "--length", n, "--message-bits", k, "--seed", seed, "-q",
                    "-o", code := Path(folder) / "design.alist")
            losses.append(distance_from_limit(lab, str(code), fer) - theirs)
    return max(losses) <= MOST_LOSS_DB, (
        f"at FER {fer:.0e}, {name} is {theirs:.2f} dB from the limit, and the designs "
        + ", ".join(f"{loss:+.2f}" for loss in losses) + " dB further")


def seed_of_short_code(lab: Lab, seed: str) -> Verdict:
    with tempfile.TemporaryDirectory() as folder:
        lines = lab.run("design", "block", "--message-bits", 256, "--rate", "1/2", "--seed", seed,
                        "-q", "-o", code := Path(folder) / "design.qc").splitlines()
        point = lab.simulate(str(code), 3, "--max-bits", 256 * 1_500_000, "--threads", 1)
    weight = dict(line.split(": ", 1) for line in lines)["lowest_weight"]
    return point["fer"] <= 3e-5, (f"FER {point['fer']:.1e}, with {point['undetected']:.0f} of "
                                  f"{point.sample[0]} errors unnoticed; lowest weight {weight}")


SECTIONS = [
    Section("design-grid", "Default block designs are at most 0.1 dB behind the best built-in code "
            "of like size and rate; by n/k.", [f"{n}/{k}" for n, k in GRID], cell),
    Section("design-seeds", "Every (512, 256) design has a frame error rate of 3e-5 or less at "
            "3 dB; by seed.", [str(seed) for seed in range(10)], seed_of_short_code),
]
