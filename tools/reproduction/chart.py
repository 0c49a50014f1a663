# SPDX-License-Identifier: GPL-3.0-or-later
"""The picture on the performance page, drawn from that page's own table."""

from pathlib import Path

from .lab import Lab, Missing, Section, Verdict

DOCS = Path(__file__).resolve().parents[2] / "docs"


def read_rows() -> list[tuple[str, str, float, float]]:
    """Work, peer and the two speeds of each 10-iteration row."""
    rows = []
    for line in (DOCS / "performance.md").read_text().splitlines():
        cells = [cell.strip().replace("`", "") for cell in line.split("|")[1:-1]]
        if len(cells) == 6 and cells[2] == "10 iterations":
            rows.append((cells[0], cells[1], float(cells[3]), float(cells[4])))
    return rows


def draw(_lab: Lab, name: str) -> Verdict:
    try:
        from matplotlib.figure import Figure
    except ImportError as error:
        raise Missing("it needs a Python with Matplotlib") from error
    rows = read_rows()[::-1]
    figure = Figure(figsize=(8, 4.8), layout="constrained")
    axes = figure.subplots()
    positions = range(len(rows))
    ours = axes.barh([i + 0.2 for i in positions], [row[2] for row in rows], 0.4, color="#1f6fb2")
    theirs = axes.barh([i - 0.2 for i in positions], [row[3] for row in rows], 0.4, color="#b8b8b8")
    axes.bar_label(ours, [f"{row[2]:g} gr-tanner" for row in rows], padding=3, fontsize=8)
    axes.bar_label(theirs, [f"{row[3]:g} {row[1]}" for row in rows], padding=3, fontsize=8)
    axes.set_yticks(positions, [row[0] for row in rows], fontsize=9)
    axes.set_xlabel("Mb/s of message bits: 10 iterations, one thread")
    axes.margins(x=0.2, y=0.02)
    axes.spines[["top", "right"]].set_visible(False)
    figure.savefig(DOCS / "images" / name, dpi=100)
    return bool(rows), f"{len(rows)} rows drawn into docs/images/{name}"


SECTIONS = [Section("chart", "Draws the performance page's table.", ["speed.png"], draw)]
