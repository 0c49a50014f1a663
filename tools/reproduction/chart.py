# SPDX-License-Identifier: GPL-3.0-or-later
"""The picture on the performance page, drawn from that page's own table."""

from pathlib import Path

from .lab import Lab, Missing, Section, Verdict

DOCS = Path(__file__).resolve().parents[2] / "docs"


def read_rows() -> list[tuple[str, str, float, float, float]]:
    """Work, peer, its speed and our two, for the closest peer of each kind of work."""
    page = (DOCS / "reference" / "performance.md").read_text()
    table = page.split("| Work | Peer |")[1].split("\n\n")[0]
    rows = []
    for line in table.splitlines()[2:]:
        cells = [cell.strip().replace("`", "") for cell in line.split("|")[1:-1]]
        if cells[0]:
            rows.append((cells[0], cells[1], float(cells[2]), float(cells[3]), float(cells[5])))
    return rows


def draw(_lab: Lab, name: str) -> Verdict:
    try:
        from matplotlib.figure import Figure
    except ImportError as error:
        raise Missing("it needs a Python with Matplotlib") from error
    rows = read_rows()[::-1]
    figure = Figure(figsize=(8, 6), layout="constrained")
    axes = figure.subplots()
    positions = range(len(rows))
    fastest, usual, theirs = (
        axes.barh([i + shift for i in positions], values, 0.28, color=colour)
        for shift, values, colour in ((0.28, [row[3] for row in rows], "#1f6fb2"),
                                      (0, [row[4] for row in rows], "#7fb3dd"),
                                      (-0.28, [row[2] for row in rows], "#b8b8b8")))
    axes.bar_label(fastest, padding=3, fontsize=8)
    axes.bar_label(usual, padding=3, fontsize=8)
    axes.bar_label(theirs, [f"{row[2]:g} {row[1]}" for row in rows], padding=3, fontsize=8)
    axes.legend([fastest, usual, theirs],
                ["gr-tanner, offset min-sum", "gr-tanner, sum-product", "The closest peer"],
                loc="lower right", frameon=False, fontsize=9)
    axes.set_yticks(positions, [row[0] for row in rows], fontsize=9)
    axes.set_xlabel("Mb/s of message bits: 10 iterations, one thread")
    axes.margins(x=0.2, y=0.02)
    axes.spines[["top", "right"]].set_visible(False)
    figure.savefig(DOCS / "images" / name, dpi=100)
    return bool(rows), f"{len(rows)} rows drawn into docs/images/{name}"


SECTIONS = [Section("chart", "Draws the performance page's table.", ["speed.png"], draw)]
