# SPDX-License-Identifier: GPL-3.0-or-later
"""A stream of more than 2^32 bits, and how cost grows with size."""

import os
import random
import subprocess
import tempfile
from collections.abc import Callable
from pathlib import Path

from .lab import Lab, Section, Verdict

MOST_GROWTH_MB = 2
ABOUT_TEN = 25  # Caches make the larger case slower for each bit.


def long_stream(lab: Lab, code: str) -> Verdict:
    script = Path(__file__).parent.with_name("long_stream.py")
    text = subprocess.check_output([lab.python(), str(script), code], cwd="/", text=True)
    bits, near, away, changes, early_mb, last_mb = map(float, text.splitlines()[-1].split())
    return bits > 2**32 and near > 0 and away == 0 and last_mb - early_mb < MOST_GROWTH_MB, (
        f"{bits:.4g} bits and {changes:.0f} changes of settings; {near:.0f} wrong bits near the "
        f"faults and {away:.0f} elsewhere; {early_mb:.1f} MB at a tenth, and then {last_mb:.1f}"
    )


def cost(lab: Lab, words: list[object]) -> tuple[float, float]:
    """Processor seconds and megabytes."""
    process = subprocess.Popen([lab.tanner, *map(str, words)], stdin=subprocess.DEVNULL,
                               stdout=subprocess.DEVNULL)
    _, process.returncode, usage = os.wait4(process.pid, 0)
    if process.returncode:
        raise RuntimeError(f"tanner {words[0]} failed")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def write_matrix(bits: int, staircase: bool) -> str:
    """Of rate 1/2, with three ones in each column that is not part of a staircase."""
    draw, checks, path = random.Random(1), bits // 2, f"{bits}.mtx"
    drawn = checks if staircase else bits
    with open(path, "w") as file:
        print("%%MatrixMarket matrix coordinate pattern general", file=file)
        print(checks, bits, 3 * drawn + staircase * (bits - 1), file=file)
        for column in range(bits):
            step = column - drawn
            for row in draw.sample(range(checks), 3) if step < 0 else range(checks)[step:step + 2]:
                print(row + 1, column + 1, file=file)
    return path


def write_stream(memory: int) -> str:
    a, b, c, d = random.Random(1).sample(range(1, memory), 4)
    Path(path := f"{memory}.hd").write_text(f"1+D^{a}+D^{memory} 1+D^{b}+D^{c}+D^{d}\n")
    return path


def simulate(code: str, bits: int, *flags: object) -> list[object]:
    return ["simulate", code, "--ebn0", 4, "--max-bits", bits, "--threads", 1, *flags]


# The smaller size, the call for a size, and whether its time is to be about linear.
GROWTH: dict[str, tuple[int, Callable[[int], list[object]], bool]] = {
    "bits": (20_000_000, lambda size: simulate("cc-203-1/2", size), True),
    "matrix": (100_000, lambda size: ["encode", write_matrix(size, True)], True),
    "decoder": (20_000, lambda size: simulate(write_matrix(size, True), 32 * size), True),
    "girth": (20_000, lambda size: ["info", write_matrix(size, True)], False),
    "dense": (10_000, lambda size: ["encode", write_matrix(size, False)], False),
    "memory": (6_000, lambda size: ["decode", write_stream(size), "--ending", "open"], True),
    "tail": (400, lambda size: ["encode", write_stream(size)], False),
    "window": (2_000, lambda size: ["decode", "cc-203-1/2", "--ending", "open", "--window", size],
               True),
    "ring": (2_000, lambda size: ["encode", "cc-203-1/2", "--tail-biting", size], False),
    "users": (4, lambda size: simulate("wifi-648-1/2", 6480 * size, "--users", size,
                                       "--spreading", 64, "--rounds", 3), True),
    "design": (1_000, lambda size: ["design", "block", "--length", size, "--rate", "1/2", "-q",
                                    "--lambda", 3, "--circulant", 1, "--effort", 0,
                                    "-o", "made.alist"], False),
}


def growth(lab: Lab, item: str) -> Verdict:
    size, call, is_linear = GROWTH[item]
    home, lab.tanner = os.getcwd(), os.path.abspath(lab.tanner)
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        try:
            (seconds, mb), (more_seconds, more_mb) = (cost(lab, call(n)) for n in (size, 10 * size))
        finally:
            os.chdir(home)
    return not is_linear or max(more_seconds / seconds, more_mb / mb) < ABOUT_TEN, (
        f"{size} takes {seconds:.3f} s and {mb:.0f} MB, and ten times that {more_seconds:.3f} s "
        f"and {more_mb:.0f} MB" + ("" if is_linear else "; this step is known to grow faster")
    )


SECTIONS = [
    Section("long-stream", "Over 2^32 bits with faults end correct and in flat memory.",
            ["cc-203-1/2", "wifi-1944-1/2"], long_stream),
    Section("growth", "Ten times the size costs about ten times the time and memory.",
            list(GROWTH), growth),
]
