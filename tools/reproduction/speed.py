# SPDX-License-Identifier: GPL-3.0-or-later
"""Speeds, which need an idle machine."""

import os

from .lab import Lab, Missing, Section, Verdict
from .search import Curve

RULES = ["sum-product", "offset-min-sum"]
CODES = ["wifi-1944-1/2", "nr-bg1-z384", "cc-203-1/2"]
TURNS = 3


def bench_row(lab: Lab, code: str, *flags: object) -> list[str]:
    """Mb/s, G edges/s and times IT++ of the one int8 decoder that the flags leave."""
    (row,) = [line for line in lab.run("bench", code, *flags).splitlines() if line[:5] == "int8 "]
    return row.split()[-5:-2]


def against_itpp(lab: Lab, code: str) -> Verdict:
    mbps, edges, times = bench_row(lab, code, "--rule", "offset-min-sum", "--no-early-stop")
    if times == "-":
        raise Missing("tanner was built without IT++")
    return float(times) >= 400, f"{edges} G edges/s and {mbps} Mb/s, {times} times IT++"


def simulation(lab: Lab, item: str) -> Verdict:
    if len(os.sched_getaffinity(0)) < 2:
        raise Missing("it needs two cores")
    code, rule = item.split("+")
    ebn0 = round(Curve(lab, code, ["--rule", rule]).find(1e-3, 20)[0], 2)

    def simulated(threads: int) -> float:
        flags = ["--rule", rule, "--threads", threads, "--max-seconds", 2]
        return lab.simulate(code, ebn0, *flags)["mbps"]

    # In turns, so that a drift of the machine touches all three alike.
    turns = [
        (float(bench_row(lab, code, "--rule", rule, "--early-stop", "--ebn0", ebn0)[0]),
         simulated(1), simulated(2))
        for _ in range(TURNS)
    ]
    bare, one, two = (max(turn[i] for turn in turns) for i in range(3))
    return one >= bare / 2 and two >= 1.8 * one, (
        f"at {ebn0} dB the bare decoder does {bare:.0f} Mb/s; a simulation {one:.0f} "
        f"({one / bare:.0%}), and {two:.0f} on two threads ({two / one:.2f} times); "
        f"the load average is {os.getloadavg()[0]:.1f}"
    )


SECTIONS = [
    Section("bench", "int8 offset min-sum does 400 times IT++'s edge updates a second.",
            ["cc-203-1/2", "wifi-1944-1/2"], against_itpp),
    Section("speed", "At FER 1e-3 a simulation keeps half of the decoder's speed, and scales.",
            [f"{code}+{rule}" for code in CODES for rule in RULES], simulation),
]
