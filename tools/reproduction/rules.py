# SPDX-License-Identifier: GPL-3.0-or-later
"""The corrections of min-sum and the one-bit rules, against Lechner's figures."""

import tempfile
from collections.abc import Sequence
from pathlib import Path

from .lab import Lab, Section, Verdict
from .random_codes import write_code
from .search import Curve
from .speed import bench_row, best_of_turns
from .statistics import chance_of_more

# Block rows, the degree of each block column, and the size of the circulants.
Shape = tuple[int, Sequence[int], int]
REGULAR: Shape = (32, [3] * 64, 512)
IRREGULAR: Shape = (32, [2] * 16 + [3] * 40 + [12] * 6 + [30] * 2, 512)
BINARY: dict[str, Shape] = {"7-112": (8, [7] * 128, 256), "4-8": (32, [4] * 64, 128)}

PAPER = "--schedule flooding --iterations 100 --rule "
# Each code, Eb/N0 on its slope for the factor and for the offset, and message bits.
DEFAULTS = {
    "wimax-2304-1/2": (1.6, 1.6, 2e7),
    "wifi-1944-1/2": (1.6, 1.6, 2e7),
    "dvbs2-normal-1/2": (0.95, 0.9, 4e6),
    "dvbs2-normal-1/4": (0.5, 0.5, 1e6),
    "nr-bg1-z384": (0.9, 0.5, 4e6),
    "cc-203-1/2": (1.2, 1.2, 4e6),
}


def waterfalls(lab: Lab, shape: Shape, starts: dict[str, float]) -> list[float]:
    """Where a long code has FER 0.1, for each set of flags, looking near its start in dB."""
    with tempfile.TemporaryDirectory() as folder:
        code = write_code(Path(folder) / "code.qc", *shape)
        return [Curve(lab, code, flags.split()).find(0.1, 20, near)[0]
                for flags, near in starts.items()]


def corrections(lab: Lab, item: str) -> Verdict:
    if item == "regular":
        best, plain, factor, offset, table = waterfalls(lab, REGULAR, {
            PAPER + "sum-product": 1.25, PAPER + "min-sum": 1.85,
            PAPER + "normalized-min-sum": 1.35, PAPER + "offset-min-sum": 1.35,
            PAPER + "corrected-min-sum": 1.3,
        })
        return max(factor, offset) - best <= 0.15, (
            f"sum-product needs {best:.2f} dB; min-sum {plain - best:.2f} more, the factor "
            f"{factor - best:.2f}, the offset {offset - best:.2f} and the table {table - best:.2f}"
        )
    best, plain, factors, offsets, table = waterfalls(lab, IRREGULAR, {
        PAPER + "sum-product": 0.7, PAPER + "min-sum": 1.8,
        PAPER + "normalized-min-sum --factor sequence": 0.88,
        PAPER + "offset-min-sum --offset sequence": 0.88, PAPER + "corrected-min-sum": 0.88,
    })
    return plain - max(factors, offsets, table) >= 0.7, (
        f"min-sum needs {plain:.2f} dB and sum-product {best:.2f}; the factors gain "
        f"{plain - factors:.2f}, the offsets {plain - offsets:.2f}, the table {plain - table:.2f}"
    )


def defaults(lab: Lab, code: str) -> Verdict:
    passed, figures = True, []
    *levels, bits = DEFAULTS[code]
    choices = [("normalized-min-sum", "factor", 0.8), ("offset-min-sum", "offset", 0.5)]
    for ebn0, (rule, option, usual) in zip(levels, choices):
        derived, fixed = (
            lab.simulate(code, ebn0, "--max-bits", int(bits), "--rule", rule, f"--{option}", value)
            .sample for value in ("auto", usual)
        )
        passed &= chance_of_more(derived, fixed) > 0.025
        figures.append(f"at {ebn0} dB, {derived[0]} of {derived[1]} fail with the derived {option} "
                       f"and {fixed[0]} with {usual}")
    return passed, "; ".join(figures)


def levels(lab: Lab, item: str) -> Verdict:
    near = (6.2, 5.4, 5.35, 5.15) if item == "7-112" else (4.3, 3.4, 3.4, 2.95)
    hard, three, four, soft = waterfalls(lab, BINARY[item], {
        f"--rule binary --levels {count}": db for count, db in zip((2, 3, 4, "soft"), near)
    })
    return 0.75 <= hard - four <= 1.25, (
        f"hard input needs {hard:.2f} dB, three levels {three:.2f}, four {four:.2f} and soft "
        f"{soft:.2f}: four levels gain {hard - four:.2f} dB"
    )


def speed(lab: Lab, code: str) -> Verdict:
    path = lab.outside_file(code) if code.endswith(".alist") else code

    def edges(*flags: str) -> float:
        return float(bench_row(lab, str(path), "--no-early-stop", "--no-baselines", *flags)[1])

    ours, theirs = best_of_turns(lambda: edges("--rule", "binary", "--input", "bits"),
                                 lambda: edges("--rule", "min-sum"))
    return ours >= 2 * theirs, (
        f"{ours:.0f} G edges/s against min-sum's {theirs:.0f}: {ours / theirs:.1f} times"
    )


SECTIONS = [
    Section("corrections", "Derived corrections come within 0.15 dB of sum-product on a (3,6) "
            "code, and gain 0.7 dB on an irregular one.", ["regular", "irregular"], corrections),
    Section("defaults", "The derived factor and offset are no worse than 0.8 and 0.5.",
            list(DEFAULTS), defaults),
    Section("levels", "binary gains about 1 dB from hard to four-level input.",
            list(BINARY), levels),
    Section("binary", "With hard input, binary does twice the edge updates of int8 min-sum.",
            ["wimax-2304-1/2", "dvbs2-normal-1/2", "nr-bg1-z384", "ccsds-c2",
             "MACKAY_504_1008.alist"], speed),
]
