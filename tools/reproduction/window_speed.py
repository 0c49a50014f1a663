# SPDX-License-Identifier: GPL-3.0-or-later
"""The speeds of EDS and of the rescue stages, each as a ratio."""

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

BITS = 612 * 700
WINDOW_BITS = 612 * 66  # What the plain program still holds at the end.


def cpu_seconds(action: Callable[[], object]) -> float:
    before = os.times()
    action()
    after = os.times()
    return (after.children_user - before.children_user
            + after.children_system - before.children_system)


def transmit(lab: Lab, folder: Path, ebn0: float) -> bytes:
    """Leaves the LLRs in the file `soft`, and returns the message."""
    chance = random.Random(1)
    message = bytes(chance.getrandbits(1) for _ in range(BITS))
    (folder / "message").write_bytes(message)
    lab.run("encode", CODE, folder / "message", folder / "sent")
    mean = 2 * 10 ** (ebn0 / 10)
    soft = array("f", (chance.gauss(mean if bit else -mean, math.sqrt(2 * mean))
                       for bit in (folder / "sent").read_bytes()))
    (folder / "soft").write_bytes(soft.tobytes())
    return message


def eds(lab: Lab, item: str) -> Verdict:
    compiler = shutil.which("cc")
    if not compiler:
        raise Missing("it needs a C compiler")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        message = transmit(lab, folder, float(item))
        subprocess.run([compiler, "-O2", Path(__file__).with_name("plain_eds.c"), "-lm", "-o",
                        folder / "plain"], check=True)
        ours = [lab.tanner, "decode", CODE, "--schedule", "eds", "--updates", "20400",
                "--picks", "one", "--window", "66"]
        results = []
        for call in ([str(folder / "plain")], ours, [*ours, "--no-early-stop"]):
            with open(folder / "soft", "rb") as soft, open(folder / "out", "wb") as out:
                seconds = cpu_seconds(partial(subprocess.run, call, stdin=soft, stdout=out,
                                              stderr=subprocess.DEVNULL))
            decoded = (folder / "out").read_bytes()[:BITS - WINDOW_BITS]
            if len(decoded) < BITS - WINDOW_BITS:
                raise RuntimeError(f"{' '.join(call)} gave only {len(decoded)} bits")
            results.append((BITS / seconds / 1e3, sum(a != b for a, b in zip(decoded, message))))
    (plain, plain_errors), (early, errors), _ = results
    # One burst has a few hundred wrong bits.
    return early >= 20 * plain and errors <= 1.5 * plain_errors + 300, "; ".join(
        f"{label} {speed:.0f} kb/s ({speed / plain:.1f} times), {wrong} wrong bits"
        for label, (speed, wrong) in zip(("plain", "ours", "without early stop"), results))


def stage(lab: Lab, item: str) -> Verdict:
    flag, ebn0 = item.split("+")
    flags = ["--rule", "sum-product", "--early-stop", "--no-baselines", "--ebn0", ebn0]
    without, within = best_of_turns(lambda: mbps(lab, CODE, *flags),
                                    lambda: mbps(lab, CODE, *flags, f"--{flag}"))
    return within >= 0.7 * without, f"{within:.0f} of {without:.0f} Mb/s, {within / without:.0%}"


SECTIONS = [
    Section("eds-speed", "EDS is 20 times as fast as plain scalar C, on the same noise.",
            ["1.1", "1.2"], eds),
    Section("rescue-speed", "A rescue stage keeps 70% of the layered window's speed.",
            ["flip-patterns+2.0", "perturb+2.0"], stage),
]
