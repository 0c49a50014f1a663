# SPDX-License-Identifier: GPL-3.0-or-later
"""EDS beside a plain scalar program, and the speed of the rescue stages as a ratio."""

import math
import os
import random
import shutil
import subprocess
import tempfile
from array import array
from collections.abc import Callable
from functools import partial
from pathlib import Path

from .lab import Lab, Missing, Section, Verdict
from .speed import best_of_turns, mbps
from .thesis import CODE

BITS, READING_BITS = 612 * 700, 612 * 2000
WINDOW_BITS = 612 * 66  # What the plain program still holds at the end.


def cpu_seconds(action: Callable[[], object]) -> float:
    before = os.times()
    action()
    after = os.times()
    return (after.children_user - before.children_user
            + after.children_system - before.children_system)


def transmit(lab: Lab, folder: Path, ebn0: float, bits: int) -> bytes:
    """Leaves the LLRs in the file `soft`, and returns the message."""
    chance = random.Random(1)
    message = bytes(chance.getrandbits(1) for _ in range(bits))
    (folder / "message").write_bytes(message)
    lab.run("encode", CODE, folder / "message", folder / "sent")
    mean = 2 * 10 ** (ebn0 / 10)
    soft = array("f", (chance.gauss(mean if bit else -mean, math.sqrt(2 * mean))
                       for bit in (folder / "sent").read_bytes()))
    (folder / "soft").write_bytes(soft.tobytes())
    return message


def plain_program(folder: Path, schedule: str, clamp: int, keep: bool) -> list[str]:
    compiler, program = shutil.which("cc"), folder / f"plain-{keep}"
    if not compiler:
        raise Missing("it needs a C compiler")
    subprocess.run([compiler, "-O2", f"-DCLAMP={clamp}", f"-DMODIFIED={schedule != 'eds':d}",
                    f"-DKEEP={keep:d}", Path(__file__).with_name("plain_eds.c"), "-lm", "-o",
                    program], check=True)
    return [str(program)]


def our_program(lab: Lab, schedule: str) -> list[str]:
    return [lab.tanner, "decode", CODE, "--schedule", schedule, "--updates", "20400",
            "--picks", "one", "--window", "66"]


def decode(call: list[str], folder: Path, message: bytes) -> tuple[float, int]:
    """The speed in kb/s, and the wrong bits among those that have left the window."""
    with open(folder / "soft", "rb") as soft, open(folder / "out", "wb") as out:
        seconds = cpu_seconds(partial(subprocess.run, call, stdin=soft, stdout=out,
                                      stderr=subprocess.DEVNULL))
    decoded = (folder / "out").read_bytes()[:len(message) - WINDOW_BITS]
    if len(decoded) < len(message) - WINDOW_BITS:
        raise RuntimeError(f"{' '.join(call)} gave only {len(decoded)} bits")
    return len(message) / seconds / 1e3, sum(a != b for a, b in zip(decoded, message))


def is_no_worse(errors: int, plain_errors: int) -> bool:
    """One burst has a few hundred wrong bits."""
    return errors <= 1.5 * plain_errors + 300


def eds(lab: Lab, item: str) -> Verdict:
    with tempfile.TemporaryDirectory() as name:
        folder, ours = Path(name), our_program(lab, "eds")
        calls = plain_program(folder, "eds", 16, False), ours, [*ours, "--no-early-stop"]
        message = transmit(lab, folder, float(item), BITS)
        results = [decode(call, folder, message) for call in calls]
    (plain, plain_errors), (early, errors), _ = results
    return early >= 20 * plain and is_no_worse(errors, plain_errors), "; ".join(
        f"{label} {speed:.0f} kb/s ({speed / plain:.1f} times), {wrong} wrong bits"
        for label, (speed, wrong) in zip(("plain", "ours", "without early stop"), results))


def readings(lab: Lab, item: str) -> Verdict:
    """Ours must be no worse than the plain program that reads the thesis in the same way."""
    schedule, clamp, ebn0 = item.split("+")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        calls = [[*our_program(lab, schedule), "--clamp", clamp, "--no-early-stop"],
                 *(plain_program(folder, schedule, int(clamp), keep) for keep in (True, False))]
        message = transmit(lab, folder, float(ebn0), READING_BITS + WINDOW_BITS)
        ours, kept, wiped = (decode(call, folder, message)[1] for call in calls)
    return is_no_worse(ours, kept), (
        f"BER {ours / READING_BITS:.1e} in {READING_BITS:.2g} bits; the plain program has "
        f"{kept / READING_BITS:.1e} where an unchanged message keeps a bit's residual, and "
        f"{wiped / READING_BITS:.1e} where it wipes it out")


def stage(lab: Lab, item: str) -> Verdict:
    flag, ebn0 = item.split("+")
    flags = ["--rule", "sum-product", "--early-stop", "--no-baselines", "--ebn0", ebn0]
    without, within = best_of_turns(lambda: mbps(lab, CODE, *flags),
                                    lambda: mbps(lab, CODE, *flags, f"--{flag}"))
    return within >= 0.7 * without, f"{within:.0f} of {without:.0f} Mb/s, {within / without:.0%}"


SECTIONS = [
    Section("eds-speed", "EDS is 20 times as fast as plain scalar C, on the same noise.",
            ["1.1", "1.2"], eds),
    Section("eds-plain", "Modified EDS is no worse than plain scalar C, on the same noise.",
            ["modified-eds+17+1.1"], readings),
    Section("rescue-speed", "A rescue stage keeps 70% of the layered window's speed.",
            ["flip-patterns+2.0", "perturb+2.0"], stage),
]
