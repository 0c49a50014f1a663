# SPDX-License-Identifier: GPL-3.0-or-later
"""The pipeline decoder, and the periodic codes."""

from .lab import Lab, Missing, Point, Section, Verdict
from .speed import bench_row

FLOODING = ["--schedule", "flooding", "--iterations", "100"]

# The BER that a separate scalar program gave with 100 iterations in float, and the bits to use.
# Errors come in bursts, so those figures are good to a factor of about three.
KNOWN = {
    "cc-203-1/2+sum-product+1.0": (3.1e-2, 2e6),
    "cc-203-1/2+sum-product+1.1": (9.7e-3, 4e6),
    "cc-203-1/2+sum-product+1.2": (1.1e-3, 1e7),
    "cc-203-1/2+sum-product+1.3": (8.1e-5, 3e7),
    "cc-395-2/5+sum-product+0.9": (3.6e-3, 6e6),
    "cc-395-2/5+sum-product+1.0": (3.0e-4, 1e7),
    "cc-203-1/2-rational+sum-product+1.0": (4.4e-2, 2e6),
    "cc-203-1/2-rational+sum-product+1.1": (1.1e-2, 3e6),
    "cc-203-1/2-rational+sum-product+1.2": (1.2e-3, 6e6),
    "cc-periodic-1025+sum-product+1.1": (1.7e-2, 2e6),
    "cc-periodic-1025+sum-product+1.3": (3.8e-4, 6e6),
    "cc-periodic-1025+min-sum+1.3": (2.5e-2, 2e6),
    "cc-periodic-1025+min-sum+1.5": (7.5e-4, 6e6),
    "cc-periodic-4097+sum-product+1.1": (1.6e-2, 2e6),
    "cc-periodic-4097+min-sum+1.3": (3.0e-2, 2e6),
}
LEEWAY = 3

GOAL_DB = {"sum-product": 1.3, "min-sum": 1.55}
SCHEDULES: dict[str, list[str]] = {"flooding": FLOODING, "layered": []}
GOALS = [f"{schedule}+{rule}" for schedule in SCHEDULES for rule in GOAL_DB]
SPEEDS = [f"cc-periodic-{memory}+{schedule}" for memory in (1025, 2049, 4097)
          for schedule in SCHEDULES]


def in_words(point: Point) -> str:
    return (f"BER {point['ber']:.1e} ({point['ber_low']:.1e} to {point['ber_high']:.1e}) in "
            f"{point['bits']:.2g} bits")


def known(lab: Lab, item: str) -> Verdict:
    code, rule, ebn0 = item.split("+")
    expected, bits = KNOWN[item]
    point = lab.simulate(code, float(ebn0), *FLOODING, "--rule", rule, "--precision", "float",
                         "--max-bits", round(bits))
    return expected / LEEWAY <= point["ber"] <= expected * LEEWAY, (
        f"{in_words(point)}; the other program gave {expected:.1e}")


def goal(lab: Lab, item: str) -> Verdict:
    schedule, rule = item.split("+")
    point = lab.simulate("cc-periodic-4097", GOAL_DB[rule], *SCHEDULES[schedule], "--rule", rule,
                         "--max-bits", 50_000_000)
    return point["ber"] <= 1e-5, f"{in_words(point)} at {GOAL_DB[rule]} dB"


def speed(lab: Lab, item: str) -> Verdict:
    code, schedule = item.split("+")
    mbps, edges, times = bench_row(lab, code, *SCHEDULES[schedule], "--rule", "sum-product",
                                   "--no-early-stop")
    if times == "-":
        raise Missing("tanner was built without IT++")
    return float(times) >= 50, f"{edges} G edges/s and {mbps} Mb/s, {times} times IT++"


SECTIONS = [
    Section("pipeline", "The pipeline's BER is that of a separate flooding program.", list(KNOWN),
            known),
    Section("periodic", "cc-periodic-4097 reaches BER 1e-5 by 1.3 dB, and with min-sum by 1.55.",
            GOALS, goal),
    Section("periodic-speed", "The periodic codes do 50 times IT++'s edge updates a second.",
            SPEEDS, speed),
]
