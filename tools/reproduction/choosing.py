# SPDX-License-Identifier: GPL-3.0-or-later
"""The picture of "Choosing a decoder": error rate against speed. It needs an idle machine."""

from __future__ import annotations

import math
from itertools import cycle
from typing import TYPE_CHECKING, NamedTuple

from .chart import DOCS
from .lab import Lab, Missing, Section, Verdict
from .search import Curve

if TYPE_CHECKING:
    from matplotlib.axes import Axes

SOFT_CODE, SOFT_DB, ITERATIONS, ERRORS = "wifi-648-1/2", 2.0, 10, 300
HARD_CODE, HARD_FER = "ccsds-c2", 1e-2
# Below this speed a simulation's own work does not show, and a bench would take long.
SLOW_MBPS = 10
COLOURS = ["#1f6fb2", "#c8561c", "#2a8a4a", "#8a4ab0", "#333333"]
LINE = 0.09  # The height of a label, as a share of its panel's.

SCHEDULES = [
    "layered", "flooding", "shuffled", "wbf-layered", "rbp", "node-wise-rbp", "eds", "modified-eds",
]
RULES = [
    "approx-min-star", "corrected-min-sum", "offset-min-sum", "min-sum",
    "normalized-min-sum", "offset-min-sum --offset sequence",
    "normalized-min-sum --factor sequence",
]
# With the Eb/N0 at which to begin looking.
SOFT_INPUT = {
    "sum-product": 3.6, "offset-min-sum": 3.7, "binary --levels soft": 4.6,
    "binary --levels 4": 4.9, "binary --levels 3": 4.9, "weighted-bit-flip": 5.7,
}
HARD_INPUT = {"offset-min-sum --input bits": 5.2, "binary --input bits": 5.9,
              "gallager-a --input bits": 6.2}


class Mark(NamedTuple):
    label: str
    mbps: float
    height: float
    hard_input: bool = False


def label_of(flags: str) -> str:
    if flags == "binary --input bits":
        return "binary, input=bits; gallager-b"
    rule, *option = flags.replace("--", "").split()
    return f"{rule}, {'='.join(option)}" if option else rule


def decoder_mbps(lab: Lab, code: str, ebn0: float, flags: list[str]) -> float:
    simulated = lab.simulate(code, ebn0, "--threads", 1, "--max-seconds", 0.5, *flags)["mbps"]
    if simulated < SLOW_MBPS:
        return simulated
    tables = [lab.run("bench", code, "--ebn0", round(ebn0, 2), "--early-stop", "--no-baselines",
                      *flags) for _ in range(3)]
    return max(float(line.split()[-5]) for table in tables for line in table.splitlines()
               if line.startswith(("int8 ", "float ")))


def soft_mark(lab: Lab, option: str, choice: str) -> Mark:
    flags = f"--iterations {ITERATIONS} --{option} {choice}".split()
    fer = lab.simulate(SOFT_CODE, SOFT_DB, "--frame-errors", ERRORS, "--max-seconds", 20,
                       *flags)["fer"]
    return Mark(label_of(choice), decoder_mbps(lab, SOFT_CODE, SOFT_DB, flags), fer)


def hard_mark(lab: Lab, choice: str, near_db: float) -> Mark:
    flags = ["--rule", *choice.split()]
    ebn0 = Curve(lab, HARD_CODE, flags).find(HARD_FER, 20, near_db)[0]
    return Mark(label_of(choice), decoder_mbps(lab, HARD_CODE, ebn0, flags), ebn0,
                choice in HARD_INPUT)


def label_some(value: float, _place: int) -> str:
    return f"{value:g}" if f"{value:e}"[0] in "235" else ""


def place_marks(axes: Axes, marks: list[Mark], title: str) -> None:
    """Labels stand in a column on the right, in the order of their marks."""
    marks = sorted(marks, key=lambda mark: mark.height)
    for mark, colour in zip(marks, cycle(COLOURS)):
        axes.plot(mark.mbps, mark.height, "s" if mark.hard_input else "o", color=colour, zorder=4)
    axes.set_title(title, fontsize=10, loc="left")
    speeds = [mark.mbps for mark in marks]
    axes.set_xscale("log" if max(speeds) > 5 * min(speeds) else "linear")
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter(lambda value, _: f"{value:g}")
        if axis.get_scale() == "log":
            low, high = axis.get_view_interval()
            axis.set_minor_formatter(label_some if high < 100 * low else lambda *_: "")
    axes.spines[["top", "right"]].set_visible(False)
    axes.autoscale_view()
    to_axes = axes.transData + axes.transAxes.inverted()
    position = -math.inf
    for rank, (mark, colour) in enumerate(zip(marks, cycle(COLOURS))):
        wanted = to_axes.transform((mark.mbps, mark.height))[1]
        position = min(max(wanted, position + LINE), 1 - LINE * (len(marks) - 1 - rank))
        axes.annotate(mark.label, (mark.mbps, mark.height), (1.03, position), fontsize=9,
                      textcoords="axes fraction", va="center", color=colour,
                      arrowprops={"arrowstyle": "-", "color": colour, "alpha": 0.35, "lw": 0.6,
                                  "relpos": (0, 0.5)})


def draw(lab: Lab, name: str) -> Verdict:
    try:
        from matplotlib.figure import Figure
    except ImportError as error:
        raise Missing("it needs a Python with Matplotlib") from error
    schedules = [soft_mark(lab, "schedule", schedule) for schedule in SCHEDULES]
    rules = [schedules[0]._replace(label="sum-product")]
    rules += [soft_mark(lab, "rule", rule) for rule in RULES]
    hard = [hard_mark(lab, *choice) for choice in {**SOFT_INPUT, **HARD_INPUT}.items()]

    figure = Figure(figsize=(9, 9), layout="constrained")
    top, middle, bottom = figure.subplots(3)
    conditions = f"{SOFT_CODE} at {SOFT_DB:g} dB, {ITERATIONS} iterations"
    for axes, marks, what in ((top, schedules, "Schedules, with sum-product"),
                              (middle, rules, "Soft rules, layered")):
        axes.set_yscale("log")
        axes.set_ylabel("Frame error rate")
        place_marks(axes, marks, f"{what}: {conditions}")
    bottom.set_ylabel(f"dB for a frame error rate of {HARD_FER:g}")
    bottom.set_xlabel("Mb/s of message bits, one thread")
    place_marks(bottom, hard, f"One-bit rules beside soft ones: {HARD_CODE}, 50 iterations")
    figure.savefig(DOCS / "images" / name, dpi=90)
    return True, f"drawn into docs/images/{name}" + "".join(
        f"\n  {mark.label:36}{mark.mbps:9.2f} Mb/s{mark.height:10.3g}"
        for mark in schedules + rules + hard
    )


SECTIONS = [Section("choosing", "Draws error rate against speed for every schedule and rule.",
                    ["choosing.png"], draw)]
