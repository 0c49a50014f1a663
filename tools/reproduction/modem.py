# SPDX-License-Identifier: GPL-3.0-or-later
"""The modem's delivery beside that of the codes alone, and where the difference goes."""

import math
from typing import Any

from .chart import DOCS
from .lab import Lab, Missing, Section, Verdict
from .packets import trial

# Code and modulation: the Eb/N0 at which the code alone fails, and at which the modem must work.
TRAFFIC = {("cc-tanner-1/3", "bpsk"): (-0.28, 0.5), ("cc-tanner-1/2", "bpsk"): (0.32, 1.0),
           ("cc-tanner-1/2", "qpsk"): (0.32, 1.3), ("cc-tanner-2/3", "16qam"): (3.88, 4.8),
           ("wifi-1944-1/2", "bpsk"): (1.0, 2.7), ("wifi-1944-1/2", "qpsk"): (1.0, 3.0)}
CURVES = {"code": "The code alone", "noise": "The modem, in noise", "cheap": "Through cheap radios"}


def needed_db(points: list[list[float]], is_stream: bool) -> float:
    """From where a stream arrives whole, or where 99% of the packets do."""
    goal = 1 if is_stream else 0.99
    last = max((i for i, (_, share) in enumerate(points) if share < goal), default=-1)
    if last in (-1, len(points) - 1):
        raise RuntimeError(f"the curve {points} does not cross {goal}")
    (low_db, low), (high_db, high) = points[last:last + 2]
    if is_stream:
        return high_db
    fall = math.log((1 - low) / max(1 - high, 1e-4))
    return low_db + (high_db - low_db) * math.log((1 - low) / 0.01) / fall


def draw(results: dict[tuple[str, str], Any]) -> None:
    try:
        from matplotlib.figure import Figure
    except ImportError as error:
        raise Missing("it needs a Python with Matplotlib") from error
    figure = Figure(figsize=(9, 5.2), layout="constrained")
    panels = figure.subplots(2, 3, sharey=True).flat
    for axes, ((code, modulation), result) in zip(panels, results.items()):
        for (name, label), color in zip(CURVES.items(), ("#8c8c8c", "#7fb2dc", "#1f6fb2")):
            decibels, shares = zip(*result[name])
            axes.plot(decibels, [100 * share for share in shares], ".-", color=color, label=label)
        axes.set_title(f"{code}, {modulation}", fontsize=10)
        axes.grid(alpha=0.3)
    figure.supxlabel("Eb/N0 in dB, with all overhead", fontsize=10)
    figure.supylabel("Packets delivered, %", fontsize=10)
    axes.legend(fontsize=8, loc="lower right")
    figure.savefig(DOCS / "images" / "modem.png", dpi=100)


def measure(_: Lab, item: str) -> Verdict:
    results: dict[tuple[str, str], Any] = {}
    lines, passed = [f"{item} in dB"], True
    for (code, modulation), (first_db, most_db) in TRAFFIC.items():
        result = trial(code, modulation, first_db, script="modem_trials.py")
        results[code, modulation] = result
        alone, noise, cheap = (needed_db(result[name], code.startswith("cc-")) for name in CURVES)
        shares = {"code": alone, **result["overhead"],
                  "estimation": noise - alone - sum(result["overhead"].values()),
                  "radios": cheap - noise, "total": cheap}
        figures = ", ".join(f"{name} {value:.2f}" for name, value in shares.items())
        lines.append(f"{code} {modulation}: {figures}")
        passed &= cheap <= most_db
    draw(results)
    return passed, "\n  ".join(lines)


SECTIONS = [Section("modem", "The modem through cheap radios; draws docs/images/modem.png.",
                    ["delivery"], measure)]
