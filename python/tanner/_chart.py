# SPDX-License-Identifier: GPL-3.0-or-later
"""Draws EXIT charts.

Like _plot.py, this file is also a program of the command, and then runs without GNU Radio.
"""

from __future__ import annotations

import importlib
import os
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

STYLES: dict[str, dict[str, Any]] = {
    "bit_curve": {"label": "bits", "color": "C0", "linewidth": 1.6},
    "check_curve": {"label": "checks", "color": "C3", "linewidth": 1.6},
    "predicted_path": {"label": "predicted path", "color": "0.45", "linewidth": 0.7,
                       "drawstyle": "steps-post"},
    "measured_path": {"label": "decoder, measured", "color": "C2", "linewidth": 0.7,
                      "drawstyle": "steps-post", "marker": "o", "markersize": 3},
}


def _plots() -> Any:
    return importlib.import_module(f"{__package__}._plot" if __package__ else "plot")


def draw(series: Mapping[str, Sequence[float]], title: str,
         output: str | os.PathLike[str] | None) -> Any:
    """Each series is a flat list of pairs: the information toward the bits, and back."""
    plots = _plots()
    kind = plots._format_of(output)
    try:
        from matplotlib.figure import Figure
    except ImportError as error:
        raise ImportError(f"charts need Matplotlib, which {sys.executable} lacks") from error

    figure = Figure(figsize=(6, 5.4))
    axes = figure.subplots()
    for name, pairs in series.items():
        axes.plot(pairs[0::2], pairs[1::2], **STYLES[name])
    lowest = max(0.0, min(series["bit_curve"][1::2]) - 0.1)
    axes.set(xlim=(0, 1), ylim=(lowest, 1), title=plots._literal(title),
             xlabel="Information from checks to bits", ylabel="Information from bits to checks")
    axes.grid(alpha=0.3)
    axes.legend(loc="lower right")
    if output is not None:
        plots._save(figure, Path(output), kind)
    return figure


def main(output: str, title: str, *lists: str) -> int:
    """A list is a name and its numbers, with spaces between them."""
    return int(_plots()._exit_status(lambda: draw(
        {name: [float(x) for x in numbers] for name, *numbers in map(str.split, lists)},
        title, output)))


if __name__ == "__main__":
    sys.dont_write_bytecode = True
    sys.exit(main(*sys.argv[1:]))
