# SPDX-License-Identifier: GPL-3.0-or-later
"""Draws error-rate curves.

This file is also the program behind `tanner plot`, which runs without GNU Radio. So it needs
only _files.py, and takes theory and intervals from the columns of a run.
"""

from __future__ import annotations

import argparse
import codecs
import csv
import importlib
import io
import math
import os
import re
import sys
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

FORMATS = ("png", "svg", "pdf")
AXES = {
    "ebn0": ("ebn0_db", "$E_b/N_0$ (dB)"),
    "esn0": ("esn0_db", "$E_s/N_0$ (dB)"),
    "probability": ("probability", "Probability of a flip or an erasure"),
}
PANELS = {"fer": "Frame error rate", "ber": "Bit error rate"}
NAMES = ("code", "decoder", "modulation", "channel")
SHARES = (
    *(rate + end for rate in PANELS for end in ("", "_low", "_high")),
    "probability", "limit_probability", "finite_limit_probability", "channel_ber", "uncoded_ber",
)
LEVELS = ("ebn0_db", "esn0_db", "limit_ebn0_db", "finite_limit_ebn0_db")
LARGEST_MB = 32
MARKERS = "osD^PX*<>"
HEADER = "ebn0_db, esn0_db or probability, and fer or ber"

# A spreadsheet's errors, such as #REF! or #N/A in any language, and its ### for a narrow cell, are
# values. Taking them for comments would lose their rows.
_COMMENT = re.compile(
    r'[" \t]*#(?![A-Z\u00a1\u00bf][A-Z/0]*[!?]|N/?[ADV]\b|#+"?\s*[,;\t|]\s*"?-?\d)')

Point = dict[str, float]


@dataclass
class Curve:
    """Each point has every column of SHARES and LEVELS, with NaN for what is not known."""

    source: str
    names: tuple[str, ...]
    points: list[Point]
    origins: list[str]  # Of each point, for messages.


def _read_text(path: str) -> str:
    with open(0 if path == "-" else path, "rb", closefd=path != "-") as file:
        raw = file.read((LARGEST_MB << 20) + 1)
    if len(raw) > LARGEST_MB << 20:
        raise ValueError(f"{path} is not a table of points, which has at most {LARGEST_MB} MB")
    if raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return raw.decode("utf-16", errors="replace")
    try:
        return raw.decode("utf-8-sig")
    except UnicodeDecodeError:
        return raw.decode("cp1252", errors="replace")


def _cells(line: str, delimiter: str) -> list[str]:
    rows = csv.reader([line], delimiter=delimiter, skipinitialspace=True)
    return [cell.strip() for row in rows for cell in row]


def _as_header(line: str) -> tuple[list[str], str] | None:
    """Returns the columns and their delimiter if the line is a header."""
    for delimiter in ",;\t|":
        columns = [re.sub(r"[\s-]+", "_", cell) for cell in _cells(line.lower(), delimiter)]
        if any(x in columns for x, _ in AXES.values()) and any(y in columns for y in PANELS):
            return columns, delimiter
    return None


def _read_rows(path: str) -> Iterator[tuple[str, dict[str, str]]]:
    """Yields each row with its file and line. Titles, comments and further headers are skipped."""
    header = None
    for number, line in enumerate(_read_text(path).splitlines(), 1):
        if _COMMENT.match(line) or not line.strip(' \t,;|"'):
            continue
        if found := _as_header(line):
            header = found
        elif header:
            columns, delimiter = header
            cells = _cells(line, delimiter)
            if any(cells[len(columns):]) or any(columns[len(cells):]):
                raise ValueError(
                    f"{path}:{number}: found {len(cells)} values under {len(columns)} columns"
                )
            yield f"{path}:{number}", dict(zip(columns, cells))
    if not header:
        raise ValueError(
            f"{path}: no header names {HEADER}; write it with tanner simulate --csv or --save"
        )


def _to_point(origin: str, row: dict[str, str]) -> Point:
    point = {}
    for column in SHARES + LEVELS:
        text = row.get(column) or "nan"
        try:
            value = float(text.replace(",", ".").replace("\N{MINUS SIGN}", "-"))
        except ValueError:
            value = math.inf
        if math.isinf(value) or (column in SHARES and (value < 0 or value > 1)):
            wanted = "a number from 0 to 1" if column in SHARES else "a number"
            raise ValueError(f"{origin}: found '{text[:30]}' where {column} needs {wanted}")
        point[column] = value
    return point


def _read_curves(run: Any, number: int) -> list[Curve]:
    """A file may hold several runs, one after the other."""
    if isinstance(run, (str, os.PathLike)):
        source = os.fspath(run)
        rows = list(_read_rows(source))
    elif columns := getattr(getattr(run, "dtype", None), "names", None):
        source = f"run {number}"
        rows = [(f"{source}, point {index}", {column: str(row[column]) for column in columns})
                for index, row in enumerate(run)]
    else:
        raise TypeError(f"run {number} is a {type(run).__name__}; give a path or what "
                        "simulate() returned, each as an argument of its own")
    if not rows:
        raise ValueError(f"{source}: there are no points to draw")
    curves: dict[tuple[str, ...], Curve] = {}
    for origin, row in rows:
        names = tuple(row.get(name, "") for name in NAMES)
        curve = curves.setdefault(names, Curve(source, names, [], []))
        curve.points.append(_to_point(origin, row))
        curve.origins.append(origin)
    return list(curves.values())


def _refuse_gaps(curve: Curve) -> None:
    """One blank cell must not move the whole plot to another axis."""
    for column, _ in AXES.values():
        gaps = [origin for origin, p in zip(curve.origins, curve.points) if math.isnan(p[column])]
        if 0 < len(gaps) < len(curve.points):
            raise ValueError(f"{gaps[0]}: found no {column}, which other points of this curve "
                             "have; fill it in, or remove the point")


def _choose_axis(curves: list[Curve], wanted: str | None) -> str:
    def lacking(axis: str) -> list[Curve]:
        return [c for c in curves if any(math.isnan(p[AXES[axis][0]]) for p in c.points)]

    if wanted is not None and wanted not in AXES:
        raise ValueError(f"axis: found '{wanted}'; use one of {', '.join(AXES)}")
    for curve in curves:
        _refuse_gaps(curve)
    for axis in [wanted] if wanted else AXES:
        if not lacking(axis):
            return axis
    axis = wanted or "ebn0"
    raise ValueError(
        f"{lacking(axis)[0].origins[0]}: this curve has no {AXES[axis][0]}; "
        "draw only runs that share an axis"
    )


def _default_labels(curves: list[Curve]) -> list[str]:
    labels = [
        ", ".join(name for name in curve.names if name not in ("", "bpsk", "awgn")) or curve.source
        for curve in curves
    ]
    return [
        f"{label} ({curve.source})" if labels.count(label) > 1 else label
        for label, curve in zip(labels, curves)
    ]


def _literal(text: str) -> str:
    """Keeps Matplotlib from reading a name as mathematics, and from failing on stray bytes."""
    return "".join(c if c.isprintable() or c == "\n" else "?" for c in text).replace("$", r"\$")


def _draw_rates(panel: Any, points: list[Point], x: str, rate: str, **style: str) -> None:
    seen = [point for point in points if point[rate] > 0]
    panel.plot([p[x] for p in seen], [p[rate] for p in seen], markersize=4.5, **style)
    panel.vlines(
        [p[x] for p in seen], [p[rate + "_low"] for p in seen], [p[rate + "_high"] for p in seen],
        color=style["color"], linewidth=1.1,
    )
    clean = [point for point in points if point[rate] == 0]
    panel.plot(
        [p[x] for p in clean], [p[rate + "_high"] for p in clean], "v",
        color=style["color"], markerfacecolor="none",
    )


def _limit(point: Point, axis: str, kind: str = "limit") -> float:
    if axis == "probability":
        return point[kind + "_probability"]
    return point[kind + "_ebn0_db"] + point[AXES[axis][0]] - point["ebn0_db"]


def _draw_finite_limit(panel: Any, curve: Curve, axis: str, color: str) -> bool:
    """Each point says where the best code of its length would have its frame error rate."""
    line = sorted((p["fer"] or p["fer_high"], _limit(p, axis, "finite_limit")) for p in curve.points
                  if not math.isnan(_limit(p, axis, "finite_limit")))
    if line:
        panel.plot([x for _, x in line], [fer for fer, _ in line], "-.", color=color, linewidth=1.1,
                   marker="|" if len(line) == 1 else "")
    return bool(line)


def _draw_theory(panel: Any, curves: list[Curve], axis: str, rate: str) -> set[str]:
    """Draws limits and uncoded curves, and returns which kinds there were."""
    drawn = set()
    limits: dict[float, list[str]] = {}
    uncoded: dict[tuple[str, ...], dict[float, float]] = {}
    column = "uncoded_ber" if axis == "ebn0" else "channel_ber"
    for index, curve in enumerate(curves):
        if not math.isnan(limit := _limit(curve.points[0], axis)):
            limits.setdefault(round(limit, 4), []).append(f"C{index}")
        if rate == "fer" and _draw_finite_limit(panel, curve, axis, f"C{index}"):
            drawn.add("finite-length limit")
        for point in curve.points:
            if point[column] > 0 and rate == "ber":
                link = (curve.names[-2].partition(" ")[0] or "bpsk", curve.names[-1])
                uncoded.setdefault(link, {})[point[AXES[axis][0]]] = point[column]
    for limit, colors in limits.items():
        panel.axvline(limit, linestyle=":", color=colors[0] if len(colors) == 1 else "0.3")
        drawn.add("capacity limit")
    for line in uncoded.values():
        marker = "_" if len(line) == 1 else ""
        panel.plot(*zip(*sorted(line.items())), "--", marker=marker, color="0.45", linewidth=1.2)
        drawn.add("uncoded, in theory")
    return drawn


def _draw(curves: list[Curve], labels: Sequence[str], axis: str, rates: list[str]) -> Any:
    try:
        from matplotlib.figure import Figure
        from matplotlib.lines import Line2D
    except ImportError as error:
        raise ImportError(
            f"plots need Matplotlib, which {sys.executable} lacks; install python3-matplotlib"
        ) from error

    x, x_title = AXES[axis]
    styles = [{"color": f"C{i}", "marker": MARKERS[i % len(MARKERS)]} for i in range(len(curves))]
    figure = Figure(figsize=(2 + 4 * len(rates), 4.6))
    drawn: set[str] = set()
    for panel, rate in zip(figure.subplots(1, len(rates), sharex=True, squeeze=False)[0], rates):
        for curve, style in zip(curves, styles):
            _draw_rates(panel, sorted(curve.points, key=lambda p: p[x]), x, rate, **style)
            if any(point[rate] == 0 for point in curve.points):
                drawn.add("no errors: upper bound")
        panel.set(yscale="log", xlabel=x_title, ylabel=PANELS[rate])
        lowest = panel.get_ylim()[0]
        drawn |= _draw_theory(panel, curves, axis, rate)
        panel.set_ylim(bottom=lowest)  # Theory may fall far below all that was measured.
        panel.grid(which="major", color="0.85")
        panel.grid(which="minor", color="0.95")
        panel.set_axisbelow(True)

    keys: dict[str, dict[str, Any]] = {
        "uncoded, in theory": {"linestyle": "--", "color": "0.45"},
        "capacity limit": {"linestyle": ":", "color": "0.3"},
        "finite-length limit": {"linestyle": "-.", "color": "0.3"},
        "no errors: upper bound": {"linestyle": "", "marker": "v", "color": "0.3", "mfc": "none"},
    }
    entries = [*zip(labels, styles), *(key for key in keys.items() if key[0] in drawn)]
    legend = figure.legend(
        [Line2D([], [], **style) for _, style in entries], ["label"] * len(entries),
        loc="upper center", bbox_to_anchor=(0.5, 0), ncol=len(rates), frameon=False,
    )
    # Set afterwards, because legend() drops a label that begins with an underscore.
    for text, (label, _) in zip(legend.get_texts(), entries):
        text.set_text(_literal(label))
    return figure


def _format_of(output: str | os.PathLike[str] | None) -> str:
    kind = Path(output).suffix[1:].lower() if output is not None else FORMATS[0]
    if kind not in FORMATS:
        raise ValueError(f"{output}: the ending decides the format; use .png, .svg or .pdf")
    return kind


def _save(figure: Any, path: Path, kind: str) -> None:
    """A failure leaves an older picture whole."""
    picture = io.BytesIO()
    figure.savefig(picture, format=kind, dpi=150, bbox_inches="tight")
    files = importlib.import_module(f"{__package__}._files" if __package__ else "files")
    with files.replacing(path) as file:
        file.write(picture.getvalue())


def plot(
    *runs: Any,
    output: str | os.PathLike[str] | None = None,
    labels: Sequence[str] | None = None,
    title: str | None = None,
    axis: str | None = None,
    only: str | None = None,
) -> Any:
    """Plots error-rate curves with their 95% confidence intervals, and returns Matplotlib's figure.

    It also draws the uncoded curve and the theoretical limits for each code.

    runs: Results of tanner.simulate(), or paths of files from `tanner simulate --csv` or `--save`.
    output: A .png, .svg or .pdf file to write.
    labels: A label for each curve. By default a label names the curve's code and decoder.
    title: A title for the figure.
    axis: "ebn0", "esn0" or "probability". By default it is the first of these that all runs have.
    only: "fer" or "ber", to plot only the frame error rate or only the bit error rate.
    """
    kind = _format_of(output)
    if only is not None and only not in PANELS:
        raise ValueError(f"only: found '{only}'; use fer or ber")
    if not runs:
        raise ValueError("there is nothing to draw; give at least one run")
    curves = [curve for i, run in enumerate(runs, 1) for curve in _read_curves(run, i)]
    if labels is not None and len(labels) != len(curves):
        raise ValueError(f"found {len(labels)} labels for {len(curves)} curves; give one for each")
    wanted = [only] if only else list(PANELS)
    points = [point for curve in curves for point in curve.points]
    rates = [r for r in wanted if any(p[r] > 0 or p[r + "_high"] > 0 for p in points)]
    if not rates:
        raise ValueError(f"{curves[0].source}: no {' or '.join(wanted)} is above 0")

    figure = _draw(curves, labels or _default_labels(curves), _choose_axis(curves, axis), rates)
    if title:
        figure.suptitle(_literal(title))
    figure.tight_layout()
    if output is not None:
        _save(figure, Path(output), kind)
    return figure


def main() -> int:
    parser = argparse.ArgumentParser(
        prog="tanner plot", usage="%(prog)s FILE... -o FILE [FLAG...]", allow_abbrev=False,
        description="Draw the error-rate curves of simulations. Each FILE comes from 'tanner "
        "simulate' with --csv or --save, and - is standard input.")
    parser.add_argument("runs", metavar="FILE", nargs="+", help=argparse.SUPPRESS)
    parser.add_argument("-o", "--output", metavar="FILE", required=True,
                        help="Write the picture to this file, which ends in .png, .svg or .pdf.")
    parser.add_argument("--label", metavar="TEXT", action="append", dest="labels",
                        help="Name a curve in the legend. Give this flag once for each curve.")
    parser.add_argument("--title", metavar="TEXT", help="Put this line above the picture.")
    parser.add_argument("--axis", metavar="NAME", choices=AXES,
                        help=f"What the horizontal axis shows. One of: {', '.join(AXES)}. "
                        "Default: the first of these that all runs have.")
    parser.add_argument("--only", metavar="NAME", choices=PANELS,
                        help="Draw only the frame error rate or the bit error rate. "
                        f"One of: {', '.join(PANELS)}.")
    options = vars(parser.parse_intermixed_args())
    return _exit_status(lambda: plot(*options.pop("runs"), **options))


def _exit_status(draw: Callable[[], object]) -> int:
    try:
        draw()
    except OSError as error:
        print(f"tanner: {error.filename}: {error.strerror}", file=sys.stderr)
    except (ValueError, ImportError, csv.Error) as error:
        print(f"tanner: {error}", file=sys.stderr)
    except KeyboardInterrupt:
        print("tanner: interrupted; no file was replaced", file=sys.stderr)
    else:
        return 0
    return 2


if __name__ == "__main__":
    sys.dont_write_bytecode = True
    sys.exit(main())
