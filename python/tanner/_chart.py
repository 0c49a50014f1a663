# SPDX-License-Identifier: GPL-3.0-or-later
"""Draws EXIT charts, and error rates from density evolution.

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


def _figure() -> Any:
    try:
        from matplotlib.figure import Figure
    except ImportError as error:
        raise ImportError(f"charts need Matplotlib, which {sys.executable} lacks") from error
    return Figure(figsize=(6, 5.4))


def draw_error_rates(rows: Sequence[Sequence[float]], column: str,
                     output: str | os.PathLike[str] | None) -> Any:
    """Each row has a point in the named column, a number of iterations and a bit error rate."""
    plots = _plots()
    kind = plots._format_of(output)
    figure = _figure()
    axes = figure.subplots()
    for count in sorted({row[1] for row in rows}):
        line = [row for row in rows if row[1] == count]
        axes.plot([row[0] for row in line], [max(row[2], 1e-12) for row in line],
                  marker="o" if len(line) == 1 else "", label=f"{count:.0f}")
    axes.set(yscale="log", ylim=(1e-8, 1), xlabel=dict(plots.AXES.values())[column],
             ylabel="Bit error rate of an endless code")
    axes.grid(alpha=0.3)
    axes.legend(title="Iterations")
    if output is not None:
        plots._save(figure, Path(output), kind)
    return figure


def draw(series: Mapping[str, Sequence[float]], title: str,
         output: str | os.PathLike[str] | None) -> Any:
    """Each series is a flat list of pairs: the information toward the bits, and back."""
    plots = _plots()
    kind = plots._format_of(output)
    figure = _figure()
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
    """A list is a name and its numbers, with spaces between them.

    Error rates have the name of their first column in place of a title.
    """
    series = {name: [float(x) for x in numbers] for name, *numbers in map(str.split, lists)}
    if flat := series.get("error_rates"):
        rows = [flat[i:i + 3] for i in range(0, len(flat), 3)]
        return int(_plots()._exit_status(lambda: draw_error_rates(rows, title, output)))
    return int(_plots()._exit_status(lambda: draw(series, title, output)))


if __name__ == "__main__":
    sys.dont_write_bytecode = True
    sys.exit(main(*sys.argv[1:]))
