# SPDX-License-Identifier: GPL-3.0-or-later
"""Speeds, which need an idle machine."""

import os
import re
import subprocess
from collections.abc import Callable
from pathlib import Path

from .lab import Lab, Missing, Section, Verdict
from .search import Curve

RULES = ["sum-product", "offset-min-sum"]
CODES = ["wifi-1944-1/2", "nr-bg1-z384", "cc-203-1/2"]
TURNS = 5
RETIMINGS = 25
FIXED = ["--rule", "offset-min-sum", "--no-early-stop", "--no-baselines"]
EARLY = ["--rule", "offset-min-sum", "--early-stop", "--no-baselines"]
SAMPLES = ["cc-203-1/2", "wifi-1944-1/2", "wimax-2304-1/2", "dvbs2-normal-1/2", "nr-bg1-z384"]
CLIFF_MISSES = {
    "all": "The manual states that ccsds-c2 and DVB's rates 8/9 and 9/10 have just under half: a "
           "second circulant in one block of H takes a pass of its own. Any other name is new.",
}
THREAD_MISSES = {
    "cc-203-1/2": "The manual states 1.5 times. Overlapping and copying the jobs adds a fifth to "
                  "a third to the work of so quick a decoder.",
}


def bench_row(lab: Lab, code: str, *flags: object, isa: str = "") -> list[str]:
    """Mb/s, G edges/s and times IT++ of the one int8 decoder that the flags leave."""
    lines = lab.run("bench", code, *flags, isa=isa).splitlines()
    (row,) = [line for line in lines if line[:5] == "int8 "]
    return row.split()[-5:-2]


def mbps(lab: Lab, code: str, *flags: object, isa: str = "") -> float:
    return float(bench_row(lab, code, *flags, isa=isa)[0])


def best_of_turns(*measures: Callable[[], float]) -> list[float]:
    """In turns, so that a drift of the machine touches all alike."""
    turns = [[measure() for measure in measures] for _ in range(TURNS)]
    return [max(figures) for figures in zip(*turns)]


def need_two_cores() -> None:
    if len(os.sched_getaffinity(0)) < 2:
        raise Missing("it needs two cores")


def against_itpp(lab: Lab, code: str) -> Verdict:
    speed, edges, times = bench_row(lab, code, "--rule", "offset-min-sum", "--no-early-stop")
    if times == "-":
        raise Missing("tanner was built without IT++")
    return float(times) >= 400, f"{edges} G edges/s and {speed} Mb/s, {times} times IT++"


def simulation(lab: Lab, item: str) -> Verdict:
    need_two_cores()
    code, rule = item.split("+")
    ebn0 = round(Curve(lab, code, ["--rule", rule]).find(1e-3, 20)[0], 2)

    def simulated(threads: int) -> float:
        flags = ["--rule", rule, "--threads", threads, "--max-seconds", 1]
        return lab.simulate(code, ebn0, *flags)["mbps"]

    bare, one, two = best_of_turns(
        lambda: mbps(lab, code, "--rule", rule, "--early-stop", "--ebn0", ebn0, "--no-baselines"),
        lambda: simulated(1), lambda: simulated(2))
    return one >= bare / 2 and two >= 1.8 * one, (
        f"at {ebn0} dB the bare decoder does {bare:.0f} Mb/s; a simulation {one:.0f} "
        f"({one / bare:.0%}), and {two:.0f} on two threads ({two / one:.2f} times); "
        f"the load average is {os.getloadavg()[0]:.1f}"
    )


def threads(lab: Lab, code: str) -> Verdict:
    need_two_cores()
    one, two = best_of_turns(lambda: mbps(lab, code, *EARLY),
                             lambda: mbps(lab, code, *EARLY, "--threads", 2))
    least = 1.6 if code.startswith("cc-") else 1.8
    return two >= least * one, f"{one:.0f} Mb/s, and {two:.0f} on two: {two / one:.2f} times"


def avx2(lab: Lab, code: str) -> Verdict:
    if "avx512" not in lab.run("bench", code, *FIXED, "--seconds", 0.001):
        raise Missing("it needs AVX-512")
    wide, narrow = best_of_turns(lambda: mbps(lab, code, *FIXED),
                                 lambda: mbps(lab, code, *FIXED, isa="avx2"))
    return narrow >= wide / 2, f"{narrow:.0f} of {wide:.0f} Mb/s: {narrow / wide:.0%}"


def flowgraph(lab: Lab, code: str) -> Verdict:
    need_two_cores()
    script = Path(__file__).parent.with_name("flowgraph_speed.py")
    call = [lab.python(), str(script), code, "2", "offset-min-sum"]
    core, block = best_of_turns(lambda: mbps(lab, code, *EARLY, "--ebn0", 2),
                                lambda: float(subprocess.check_output(call, cwd="/")))
    return block >= 0.75 * core, f"{block:.0f} of the core's {core:.0f} Mb/s: {block / core:.0%}"


def every_code(lab: Lab, _: str) -> Verdict:
    """Whatever fails is timed again, in turns with the best, since a slow spell of the machine
    looks like a cliff."""
    edges: dict[str, float] = {}
    encoders: dict[str, float] = {}
    names = [line.split()[0] for line in lab.run("codes").splitlines()]
    wide = {name for name in names if circulant(lab, name) >= 64}
    short: list[str] = []
    for _turn in range(RETIMINGS):
        for name in names:
            lines = lab.run("bench", name, "--rule", "offset-min-sum", "--no-baselines",
                            "--seconds", 0.02).splitlines()
            fixed, early, encoder = (line.split() for line in lines[-3:])
            if name in wide:
                edges[name] = max(edges.get(name, 0), float(fixed[-4]))
            encoders[name] = max(encoders.get(name, 0), float(encoder[-1]) / float(early[-5]))
        short = [name for name in encoders if encoders[name] < 3
                 or name in wide and edges[name] < max(edges.values()) / 2]
        if not short:
            break
        names = [*short, max(edges, key=edges.__getitem__)]
    best, worst = max(edges, key=edges.__getitem__), min(edges, key=edges.__getitem__)
    slowest = min(encoders, key=encoders.__getitem__)
    return not short, (
        f"with circulants of 64 or more, {edges[worst]:.1f} ({worst}) to {edges[best]:.1f} "
        f"({best}) G edges/s; every encoder is at least {encoders[slowest]:.1f} times its decoder "
        f"({slowest}); short of the mark: {' '.join(short) or 'none'}"
    )


def puncturing(lab: Lab, code: str) -> Verdict:
    turns = [lab.run("bench", code, *EARLY, "--puncture", "1111111110", "--seconds", 0.1)
             .splitlines()[-4:] for _ in range(TURNS)]
    decoder, outward, inward = (max(float(lines[row].split()[column]) for lines in turns)
                                for row, column in ((0, -5), (2, -1), (3, -1)))
    return min(outward, inward) >= 3 * decoder, (
        f"the decoder does {decoder:.0f} Mb/s, puncturing {outward / decoder:.1f} times that, "
        f"and depuncturing {inward / decoder:.1f} times"
    )


def circulant(lab: Lab, code: str) -> int:
    found = re.search(r"^structure: circulants of (\d+)", lab.run("info", code), re.MULTILINE)
    return int(found[1]) if found else 1


SECTIONS = [
    Section("cliffs", "No built-in code with wide circulants does under half of the best one's "
            "edge updates, and every encoder is 3 times as fast as its decoder.",
            ["all"], every_code, CLIFF_MISSES),
    Section("puncturing", "Puncturing and depuncturing are 3 times as fast as the decoder.",
            [*SAMPLES, "wifi-1944-5/6"], puncturing),
    Section("threads", "Two threads decode frames 1.8 times as fast as one, and a stream 1.6.",
            SAMPLES, threads, THREAD_MISSES),
    Section("avx2", "AVX2 has half of AVX-512's speed.", SAMPLES, avx2),
    Section("flowgraph", "A decoder block keeps 75% of the core's speed.",
            [*SAMPLES, "wifi-648-1/2"], flowgraph),
    Section("bench", "int8 offset min-sum does 400 times IT++'s edge updates a second.",
            ["cc-203-1/2", "wifi-1944-1/2"], against_itpp),
    Section("speed", "At FER 1e-3 a simulation keeps half of the decoder's speed, and scales.",
            [f"{code}+{rule}" for code in CODES for rule in RULES], simulation),
]
