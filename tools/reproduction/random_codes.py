# SPDX-License-Identifier: GPL-3.0-or-later
"""Long quasi-cyclic codes with given degrees, drawn with a fixed seed."""

import random
from collections.abc import Sequence
from pathlib import Path


def write_code(path: Path, rows: int, degrees: Sequence[int], z: int) -> str:
    """Rows get equal weights as nearly as may be, and there are no cycles of length 4."""
    draw = random.Random(1).random
    weights = [0] * rows
    columns: list[dict[int, int]] = []
    chained = 0
    for degree in sorted(degrees, key=lambda degree: (degree != 2, -degree)):
        if degree == 2:  # A chain, since a cycle of such bits is a codeword.
            chosen = [chained, chained + 1]
            chained += 1
        else:
            chosen = sorted(range(rows), key=lambda row: (weights[row], draw()))[:degree]
        column: dict[int, int] = {}
        for row in chosen:
            taken = {
                (other[row] - other[earlier] + shift) % z
                for other in columns if row in other
                for earlier, shift in column.items() if earlier in other
            }
            free = [shift for shift in range(z) if shift not in taken]
            column[row] = free[int(draw() * len(free))]
            weights[row] += 1
        columns.append(column)
    lines = [" ".join(str(column.get(row, -1)) for column in columns[::-1]) for row in range(rows)]
    path.write_text("\n".join([f"{len(columns)} {rows} {z}", *lines, ""]))
    return str(path)
