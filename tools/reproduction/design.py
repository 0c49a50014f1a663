# SPDX-License-Identifier: GPL-3.0-or-later
"""Thresholds, designed codes and puncture patterns."""

from __future__ import annotations

import os
import tempfile
from collections.abc import Callable
from pathlib import Path

from .lab import Lab, Point, Section, Verdict
from .search import Curve

METHODS = ("recovery", "grouping", "spread", "random")
LIU_FER = 6.5e-4  # Where the thesis reads its gain at rate 3/4.
IRREGULAR = "2:0.1111081,3:0.4125882,10:0.0003862,12:0.2647241,29:0.0000303,30:0.2111631"
BINARY = "design degrees --rate 1/2 --rule binary --max-degree 100 --iterations 100000 --levels"

# Lechner's tables, as his equations give them when worked out anew.
THRESHOLDS = {
    **{f"threshold --lambda {degree} --rho {2 * degree} --rule {rule} --method {method}": db
       for rule, method, row in (("sum-product", "density", (1.101, 1.538, 2.010)),
                                 ("min-sum", "density", (1.700, 2.493, 3.086)),
                                 ("sum-product", "exit", (1.127, 1.562, 2.028)),
                                 ("min-sum", "exit", (1.188, 1.637, 2.108)))
       for degree, db in zip((3, 4, 5), row)},
    f"threshold --lambda {IRREGULAR} --rho 9": 0.42,
    f"threshold --lambda {IRREGULAR} --rho 9 --rule corrected-min-sum": 0.66,
    f"threshold --lambda {IRREGULAR} --rho 9 --rule min-sum": 1.71,
    **{f"threshold --lambda 7 --rho 112 --rule binary --levels {levels}": db
       for levels, db in (("2", 6.078), ("3", 5.37), ("4", 5.116), ("soft", 5.020))},
    **{f"{BINARY} {levels}": db for levels, db in
       (("2", 3.59), ("3 --zeta 1.69", 2.96), ("4 --zeta 1.9", 2.65), ("soft", 2.28))},
}


def timed(lab: Lab, *words: object) -> tuple[dict[str, str], float]:
    """What a call prints, and its seconds of processor time."""
    before = sum(os.times()[2:4])
    lines = lab.run(*words).splitlines()
    return dict(line.split(": ", 1) for line in lines), sum(os.times()[2:4]) - before


def thresholds(lab: Lab, _: Path) -> Verdict:
    runs = [(*timed(lab, *call.split()), db) for call, db in THRESHOLDS.items()]
    worst = max(abs(float(facts["threshold_db"]) - db) for facts, _, db in runs)
    erasure = timed(lab, "threshold", "--lambda", 3, "--rho", 6, "--channel", "erasure")[0]
    return (worst <= 0.02 and runs[0][1] < 2 and erasure["threshold_probability"] == "0.4294",
            f"{len(runs)} thresholds within {worst:.3f} dB; (3,6) in {runs[0][1]:.2f} s, and at "
            f"{erasure['threshold_probability']} with erasures")


def long_code(*flags: object) -> Callable[[Lab, Path], Verdict]:
    def measure(lab: Lab, folder: Path) -> Verdict:
        degrees, code = folder / "degrees", folder / "long.alist"
        facts, _ = timed(lab, "design", "degrees", "--rate", "1/2", "--max-degree", 20,
                         "-o", degrees)
        _, seconds = timed(lab, "design", "block", "--length", 100000, "--degrees", degrees, *flags,
                           "--effort", 0, "-o", code)
        point = lab.simulate(str(code), 0.75, "--max-bits", 3e8)
        return (float(facts["threshold_db"]) < 0.45 and seconds < 60 and point["ber"] <= 1e-5,
                f"threshold {facts['threshold_db']} dB; built in {seconds:.0f} s; at 0.75 dB, BER "
                f"{point['ber']:.1e} and {point.sample[0]} of {point.sample[1]} frames wrong")
    return measure


def compare(lab: Lab, folder: Path, code: Path | str,
            ebn0: float) -> tuple[bool, dict[str, Point], str]:
    """Also tells whether `best` holds its own, and every list took under 2 s."""
    points, slowest = {}, 0.0
    for method in (*METHODS, "best"):
        _, seconds = timed(lab, "design", "puncture", code, "--rate", "3/4", "--method", method,
                           "-o", folder / method)
        slowest = max(slowest, seconds)
        points[method] = lab.simulate(str(code), ebn0, "--puncture", folder / method,
                                      "--frame-errors", 200)
    holds = all(points["best"]["fer_low"] <= points[method]["fer_high"] for method in METHODS)
    rates = ", ".join(f"{method} {point['fer']:.1e}" for method, point in points.items())
    return holds and slowest < 2, points, f"FER at {ebn0} dB: {rates}; at most {slowest:.1f} s"


def puncture_regular(lab: Lab, folder: Path) -> Verdict:
    code = lab.outside_file("PEGReg252x504.a")
    holds, points, figures = compare(lab, folder, code, 4.75)
    ours, rival = (Curve(lab, str(code), ["--puncture", str(folder / method)])
                   .find(LIU_FER, 200, 4.75)[0] for method in ("recovery", "spread"))
    figures += f"; at FER {LIU_FER}, recovery gains {rival - ours:.2f} dB on spread"
    fer = {method: point["fer"] for method, point in points.items()}
    return holds and fer["recovery"] <= min(fer["spread"] / 5, fer["random"] / 20), figures


def puncture_irregular(lab: Lab, folder: Path) -> Verdict:
    code = folder / "irregular.alist"
    lab.run("design", "block", "--length", 504, "--rate", "1/2", "--max-degree", 15,
            "--circulant", 1, "--effort", 0, "-o", code)
    holds, _, figures = compare(lab, folder, code, 4.25)
    return holds, figures


def puncture_long(lab: Lab, _: Path) -> Verdict:
    code = lab.outside_file("MACKAY_4000_8000.alist")
    seconds = {method: timed(lab, "design", "puncture", code, "--rate", "3/4", "--method",
                             method)[1] for method in (*METHODS, "best")}
    return (max(seconds.values()) < 60,
            "8000 bits: " + ", ".join(f"{method} {s:.1f} s" for method, s in seconds.items()))


ITEMS = {
    "thresholds": thresholds,
    "long": long_code(),
    "long-plain": long_code("--circulant", 1),
    "puncture-regular": puncture_regular,
    "puncture-irregular": puncture_irregular,
    "puncture-long": puncture_long,
}


def measure(lab: Lab, item: str) -> Verdict:
    with tempfile.TemporaryDirectory() as folder:
        return ITEMS[item](lab, Path(folder))


SECTIONS = [Section("design", "Thresholds, designed codes and puncture patterns.", list(ITEMS),
                    measure)]
