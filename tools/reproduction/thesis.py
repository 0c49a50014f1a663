# SPDX-License-Identifier: GPL-3.0-or-later
"""The comparisons of Mu-Chen Wu's thesis, and what the window's length and stages are worth."""

from __future__ import annotations

from typing import NamedTuple

from .chart import DOCS
from .lab import Lab, Missing, Point, Section, Verdict
from .pipeline import in_words

CODE = "cc-203-1/2"
STAGES = ["--perturb", "--flip-patterns"]
WHOLE = "whole algorithm"
MARKERS = "osD^v"


class Example(NamedTuple):
    picks: int
    converged: int  # Iterations of flooding.
    bits: dict[float, float]  # For each Eb/N0.
    judged_db: float


EXAMPLES = {
    CODE: Example(20400, 200, {1.0: 1e6, 1.1: 3e6, 1.2: 1e7}, 1.2),
    "cc-395-2/5": Example(39500, 500, {0.6: 5e5, 0.7: 5e5, 0.8: 1.5e6, 0.9: 4e6}, 0.9),
    "cc-203-1/2-rational": Example(34000, 300, {1.0: 7e5, 1.1: 1.5e6, 1.2: 4e6}, 1.2),
}
# The BER that a separate scalar program gave at N = 20400, in 1.2 Mbit: few bursts at 1.1 dB.
# An item is the schedule, the clamp that the program had, and Eb/N0.
KNOWN = {"eds+17+1.0": 1.6e-2, "eds+17+1.1": 2.5e-3, "eds+8+1.1": 2.5e-3,
         "modified-eds+8+1.1": 1.8e-3, "modified-eds+17+1.0": 2.4e-2,
         "modified-eds+17+1.1": 7.6e-3}
WINDOWS = [3, 4, 6, 8, 12, 24, 66]
WINDOW_DB = 1.2

Curves = dict[str, dict[float, Point]]


def point_at(lab: Lab, code: str, ebn0: float, bits: float, *flags: object) -> Point:
    return lab.simulate(code, ebn0, "--max-bits", round(bits), *flags)


def draw(curves: Curves, name: str, title: str, across: str) -> None:
    """Bars are 95% intervals, and an open mark at the bottom means no error."""
    try:
        from matplotlib.figure import Figure
    except ImportError as error:
        raise Missing("it needs a Python with Matplotlib") from error
    figure = Figure(figsize=(8, 3.8), layout="constrained")
    axes = figure.subplots()
    levels = sorted({level for points in curves.values() for level in points})
    least = min(point["ber"] for points in curves.values() for point in points.values()
                if point["ber"]) / 5
    for index, (label, points) in enumerate(curves.items()):
        # The levels stand evenly, and the curves a little apart.
        nudge = (index - len(curves) / 2 + 0.5) * len(levels) / 150
        seen = {levels.index(level) + nudge: point for level, point in points.items()
                if point["ber"]}
        rates = [point["ber"] for point in seen.values()]
        bars = [[abs(point[edge] - point["ber"]) for point in seen.values()]
                for edge in ("ber_low", "ber_high")]
        axes.errorbar(list(seen), rates, bars, label=label, color=f"C{index}", elinewidth=0.7,
                      marker=MARKERS[index], markersize=4, linewidth=1.2)
        for level, point in points.items():
            if not point["ber"]:
                axes.plot(levels.index(level) + nudge, least * 1.3, MARKERS[index],
                          color=f"C{index}", markerfacecolor="none")
    axes.set(yscale="log", xlabel=across, ylabel="Bit error rate", ylim=(least, None))
    axes.set_xticks(range(len(levels)), [f"{level:g}" for level in levels])
    axes.set_title(title, fontsize=10, loc="left")
    axes.grid(alpha=0.25)
    axes.legend(fontsize=9, frameon=False, loc="center left", bbox_to_anchor=(1, 0.5))
    axes.spines[["top", "right"]].set_visible(False)
    figure.savefig(DOCS / "images" / name, dpi=90)


def listing(curves: Curves) -> str:
    return "".join(
        f"\n  {label:26}{level:4g}: {in_words(point)}, {point['bursts']:.0f} bursts, "
        f"{point['mean_iterations']:.1f} iterations"
        for label, points in curves.items() for level, point in points.items()
    )


def compare(lab: Lab, code: str) -> Verdict:
    example = EXAMPLES[code]
    flooding = "--schedule flooding --precision float --iterations"
    dynamic = f"--picks one --updates {example.picks} --schedule"
    decoders = {
        "flooding, 100": f"{flooding} 100",
        f"flooding, {example.converged}": f"{flooding} {example.converged}",
        "EDS": f"{dynamic} eds --window 66",
        "modified EDS": f"{dynamic} modified-eds --window 66",
        WHOLE: f"{dynamic} modified-eds --window 50 {' '.join(STAGES)}",
    }
    curves = {
        label: {ebn0: point_at(lab, code, ebn0, bits * (2 if "flooding" in label else 1),
                               *flags.split()) for ebn0, bits in example.bits.items()}
        for label, flags in decoders.items()
    }
    draw(curves, f"thesis-{code[3:].replace('/', '_')}.png", f"{code}, N = {example.picks}",
         "Eb/N0 in dB")
    whole, pipeline = (curves[label][example.judged_db] for label in (WHOLE, "flooding, 100"))
    return whole["ber"] < pipeline["ber"], listing(curves)


def known(lab: Lab, item: str) -> Verdict:
    schedule, clamp, ebn0 = item.split("+")
    point = point_at(lab, CODE, float(ebn0), 1.5e7, "--schedule", schedule, "--clamp", clamp,
                     "--picks", "one", "--window", 66, "--no-early-stop")
    return KNOWN[item] / 3 <= point["ber"] <= 3 * KNOWN[item], (
        f"{in_words(point)}; the other program gave {KNOWN[item]:.1e}")


def against_window(lab: Lab, name: str) -> Verdict:
    # With the bits to use. A pipeline's latency is its iterations.
    decoders = {
        "flooding, window = iterations": (3e6, "--schedule flooding --iterations"),
        "layered": (3e7, "--window"),
        "layered, both stages": (3e7, f"{' '.join(STAGES)} --window"),
        "EDS": (1.5e6, "--schedule eds --picks one --window"),
    }
    curves: Curves = {
        label: {window: point_at(lab, CODE, WINDOW_DB, bits, *flags.split(), window)
                for window in WINDOWS}
        for label, (bits, flags) in decoders.items()
    }
    draw(curves, name, f"{CODE} at {WINDOW_DB} dB", "window, in blocks of 612 message bits")
    falls = all(curve[WINDOWS[-1]]["ber"] < curve[WINDOWS[0]]["ber"] for curve in curves.values())
    return falls, listing(curves)


def stages(lab: Lab, item: str) -> Verdict:
    schedule, ebn0 = item.split("+")
    bits = {"1.15": 3e6, "1.2": 1e8, "1.4": 4e8, "2.0": 2e9}[ebn0]
    choices = {"neither": STAGES[:0], "perturb": STAGES[:1], "flip_patterns": STAGES[1:],
               "both": STAGES}
    exact = ["--schedule", schedule, "--picks", "auto" if schedule == "layered" else "one"]
    points = {label: point_at(lab, CODE, float(ebn0), bits, *exact, *flags)
              for label, flags in choices.items()}
    plain, flipped, both = (points[label]["ber"] for label in ("neither", "flip_patterns", "both"))
    passed = flipped <= min(plain / 3, 1.5e-7) if ebn0 == "2.0" else both <= plain
    return passed, listing({label: {float(ebn0): point} for label, point in points.items()})


SECTIONS = [
    Section("thesis", "Draws the thesis's comparisons; its whole algorithm beats flooding.",
            list(EXAMPLES), compare),
    Section("eds", "The BER of EDS is within a factor of 3 of a separate program's.", list(KNOWN),
            known),
    Section("window", "Draws BER against the window's length.", ["window.png"], against_window),
    Section("rescue", "What each stage gains; flip_patterns lowers the floor threefold.",
            ["layered+1.2", "layered+1.4", "layered+2.0", "modified-eds+1.15"], stages),
]
