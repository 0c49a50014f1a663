# SPDX-License-Identifier: GPL-3.0-or-later
"""Turbo demapping and multi-user detection: chapter 6 of Lechner's thesis."""

from __future__ import annotations

import shutil
import subprocess
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path

from .chart import DOCS
from .lab import Lab, Missing, Section, Verdict

ROOT = DOCS.parent
GOAL_BER = 1e-4
LOWEST_BER = 1e-6
QAM = ("--modulation", "16qam-sp", "--noise-power", 0.28)
MULTIUSER = ("--users", 16, "--spreading", 4)
# For each example: the flags of its degrees, and of its matrix.
RECIPES: dict[str, tuple[Sequence[object], Sequence[object]]] = {
    "turbo_demapping": (QAM, ("--length", 100000, "--rate", "1/2", "--circulant", 1000,
                              "--seed", 3)),
    "multiuser": ((*MULTIUSER, "--fading", "--ebn0", 2.75),
                  ("--length", 10000, "--rate", 0.24, "--seed", 1)),
}
# For each example: the Eb/N0 by which a code from its recipe must meet the goal, and the flags of
# its loop. With Gray labels, DVB-S2's code needs 3.1 dB.
LOOPS: dict[str, tuple[float, Sequence[object]]] = {
    "turbo_demapping": (3.0, ("--modulation", "16qam-sp", "--rounds", 100)),
    "multiuser": (3.25, (*MULTIUSER, "--channel", "rayleigh")),
}

Line = list[tuple[float, float]]
Panel = tuple[str, str, Mapping[str, Line]]
EXIT_AXES = ("Prior information", "Extrinsic information")
BER_AXES = ("Eb/N0 in dB", "Bit error rate")


def design(lab: Lab, *words: object) -> dict[str, str]:
    lines = lab.run("design", *words, "--quiet").splitlines()
    return {key: value for key, _, value in (line.partition(": ") for line in lines)}


def exit_curve(lab: Lab, *flags: object) -> Line:
    with tempfile.TemporaryDirectory() as folder:
        design(lab, "curve", *flags, "-o", path := Path(folder) / "curve")
        return [(float(x), float(y)) for x, y in map(str.split, path.read_text().splitlines()[2:])]


def draw(name: str, panels: Sequence[Panel]) -> None:
    try:
        from matplotlib.figure import Figure
    except ImportError as error:
        raise Missing("it needs a Python with Matplotlib") from error
    figure = Figure(figsize=(5 * len(panels), 4), layout="constrained")
    for index, (across, up, lines) in enumerate(panels):
        axes = figure.add_subplot(1, len(panels), index + 1, xlabel=across, ylabel=up)
        for label, line in lines.items():
            (drawn,) = axes.plot(*zip(*(each for each in line if each[1] > 0)), ".-", label=label)
            if line[-1][1] == 0:  # No errors.
                axes.plot([x for x, _ in line[-2:]], [line[-2][1], LOWEST_BER * 1.3], ":v",
                          color=drawn.get_color(), markevery=[1])
        if up == BER_AXES[1]:
            axes.set(yscale="log", ylim=(LOWEST_BER, 1))
        axes.grid(alpha=0.3)
        axes.legend(fontsize=8)
    figure.savefig(DOCS / "images" / name, dpi=80)


def follow(lab: Lab, code: object, points: Sequence[float], bits: float, *flags: object) -> Line:
    """Goes up to the first point that meets the goal."""
    line: Line = []
    for ebn0 in points:
        point = lab.simulate(str(code), ebn0, "--frame-errors", 5, "--max-bits", int(bits), *flags)
        line.append((round(ebn0, 2), point["ber"]))
        if point["ber"] <= GOAL_BER:
            break
    return line


def steps(start: float, step: float = 0.1) -> list[float]:
    return [start + i * step for i in range(40)]


def degrees_of(lab: Lab, code: Path) -> list[str]:
    return [line for line in lab.run("info", code).splitlines() if "_degrees: " in line]


def rates(lab: Lab, example: str) -> Verdict:
    """Also builds a code by the example's recipe. A seed gives the same matrix only within one
    release, so the new code must have the example's degrees, and must work in the loop."""
    front, matrix = RECIPES[example]
    ebn0, loop = LOOPS[example]
    with tempfile.TemporaryDirectory() as name:
        degrees, code = Path(name) / "degrees", Path(name) / "code.qc"
        rate = float(design(lab, "degrees", *front, "-o", degrees)["rate"])
        design(lab, "block", "--degrees", degrees, *matrix, "--no-staircase", "--effort", 0,
               "-o", code)
        same = degrees_of(lab, code) == degrees_of(lab, ROOT / "examples" / f"{example}.qc")
        ber = lab.simulate(str(code), ebn0, "--max-bits", 2_000_000, *loop)["ber"]
    works = same and ber <= GOAL_BER
    ideal = ("degrees", *front, "--iterations", 100000, "--no-staircase")
    words = (f"rate {rate}, with endless iterations {design(lab, *ideal)['rate']}, by the area "
             f"rule {design(lab, 'curve', *front)['rate']}; a new code has "
             f"{'the' if same else 'OTHER than the'} example's degrees, and BER {ber:.2g} at "
             f"{ebn0} dB")
    if example == "multiuser":
        return works and rate >= 0.24, words
    regular = float(design(lab, *ideal, "--rho", 4)["rate"])
    return works and rate >= 0.5 and abs(regular - 0.47) < 0.01, f"{words}; checks of 4: {regular}"


def gain(lab: Lab, name: str) -> Verdict:
    looped = LOOPS["turbo_demapping"][1]
    with tempfile.TemporaryDirectory() as folder:
        bpsk = Path(folder) / "bpsk.qc"
        design(lab, "block", "--length", 100000, "--rate", "1/2", "-o", bpsk)
        lines = {
            "16qam-sp, matched code": follow(lab, ROOT / "examples/turbo_demapping.qc",
                                             steps(2.45, 0.05), 3e7, *looped),
            "16qam-sp, code for BPSK": follow(lab, bpsk, steps(5.0, 0.05), 1e7, *looped),
            "Gray, dvbs2-normal-1/2, no loop": follow(lab, "dvbs2-normal-1/2", steps(2.8), 3e7,
                                                      "--modulation", "16qam"),
            "Gray, dvbs2-normal-1/2, loop": follow(lab, "dvbs2-normal-1/2", steps(2.8), 2e7,
                                                   "--modulation", "16qam", "--rounds", 20),
        }
    curves = {labels: exit_curve(lab, "--modulation", labels, *QAM[2:])
              for labels in ("16qam-sp", "16qam")}
    draw(name, [(*EXIT_AXES, curves), (*BER_AXES, lines)])
    matched, other, *_ = lines.values()
    least = round(other[-2][0] - matched[-1][0], 2)
    ends = [f"{label}: BER {line[-1][1]:.2g} at {line[-1][0]} dB" for label, line in lines.items()]
    return matched[-1][1] <= GOAL_BER and least >= 2.5, "\n  ".join(
        [f"a gain of at least {least:.2f} dB", *ends])


def multiuser(lab: Lab, name: str) -> Verdict:
    flags, code = LOOPS["multiuser"][1], ROOT / "examples/multiuser.qc"
    matched = follow(lab, code, [2.5, 2.75, 3, 3.25, 3.5, 3.75], 1e7, *flags)
    with tempfile.TemporaryDirectory() as folder:
        design(lab, "block", *RECIPES["multiuser"][1], "-o", single := Path(folder) / "single.qc")
        other = follow(lab, single, [2.75, 3.75, 5, 7, 10], 2e5, *flags)
    curves = {f"load {users // 4}": exit_curve(lab, "--users", users, "--spreading", 4, "--fading",
                                               "--esn0", 0) for users in (4, 8, 16, 32)}
    lines = {"matched code": matched, "code for one user": other}
    draw(name, [(*EXIT_AXES, curves), (*BER_AXES, lines)])
    return matched[-1][1] <= GOAL_BER and dict(other).get(3.75, 0) > 0.01, (
        f"BER {matched[-1][1]:.2g} at {matched[-1][0]} dB; a code for one user has "
        f"{other[-1][1]:.2g} at {other[-1][0]} dB")


def efficiency(lab: Lab, name: str) -> Verdict:
    def at(load: int, ebn0: float) -> float:
        return float(design(lab, "curve", "--users", 4 * load, "--spreading", 4, "--fading",
                            "--ebn0", ebn0)["spectral_efficiency"])

    lines: dict[str, Line] = {f"Eb/N0 {ebn0} dB": [(load, at(load, ebn0)) for load in (1, 2, 4, 8)]
                              for ebn0 in (6, 4, 2)}
    draw(name, [("Load: users for each chip of a bit", "Message bits for each chip", lines)])
    return all(a[1] < b[1] for line in lines.values() for a, b in zip(line, line[1:])), "; ".join(
        f"{label}: {' '.join(f'{y:.2f}' for _, y in line)}" for label, line in lines.items())


def speed(lab: Lab, item: str) -> Verdict:
    compiler, library = shutil.which("cc"), Path(lab.tanner).resolve().parents[1] / "lib"
    if not compiler or not any(library.glob("libtanner.*")):
        raise Missing("it needs a C compiler, and the command of a build tree")
    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder) / "plain"
        subprocess.run([compiler, "-O2", "-fno-tree-vectorize", f"-I{ROOT / 'include'}",
                        Path(__file__).with_name("plain_fronts.c"), f"-L{library}", "-ltanner",
                        f"-Wl,-rpath,{library}", "-lm", "-o", program], check=True)
        plain, ours, gap = map(float, subprocess.run(
            [program, *item.split("x")], stdout=subprocess.PIPE, check=True).stdout.split())
    return plain >= 5 * ours and gap < 0.01, (
        f"{ours:.2f} ns against {plain:.1f}, {plain / ours:.1f} times; they differ by {gap:.1g}")


SECTIONS = [
    Section("loop-rates", "Degrees reach rate 0.50 with 16qam-sp, and 0.24 at load 4.",
            list(RECIPES), rates),
    Section("loop-gain", "On 16qam-sp the matched code gains 2.5 dB; draws it beside Gray labels.",
            ["turbo-demapping.png"], gain),
    Section("loop-users", "At load 4 the matched code reaches BER 1e-4 by 3.75 dB, and one for a "
            "single user does not converge; draws both.", ["multiuser.png"], multiuser),
    Section("loop-load", "The area rule's spectral efficiency rises with the load; draws it.",
            ["multiuser-load.png"], efficiency),
    Section("loop-speed", "The front ends are 5 times as fast as scalar C; by users x spreading.",
            ["demapper", "4x4", "16x4", "64x4", "16x16"], speed),
]
