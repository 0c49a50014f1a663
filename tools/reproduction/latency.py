# SPDX-License-Identifier: GPL-3.0-or-later
"""The cc-tanner-short codes against their goals, and what latency buys in every family."""

from __future__ import annotations

import math
import re
import tempfile
from pathlib import Path

from .chart import DOCS
from .lab import Lab, Missing, Section, Verdict

MOST_LATENCY = 5000
LEAST_LEAD_DB = 0.2
# By rate: the best built-in block code within that latency, and an Eb/N0 below its BER of 1e-6.
RIVALS = {"1/3": ("nr-bg1-z224", 0.4), "1/2": ("ccsds-ar4ja-4096-1/2", 1.25),
          "2/3": ("ccsds-ar4ja-4096-2/3", 2.02), "4/5": ("ccsds-ar4ja-4096-4/5", 3.0)}
# Of cc-tanner-short-1/2: Eb/N0, message bits, and the most BER.
GOALS = [(1.0, 1e9, 1e-6), (1.3, 3e9, 1e-8)]
MISSES = {
    "1/3": "The manual states a lead of 0.14 dB. The curve flattens near BER 1e-6.",
    "1/2": "The manual states a BER of 1.0e-6 at 1.0 dB over 5e9 bits, which is on the mark. "
           "Errors come in bursts, so single runs give 4e-7 to 1.4e-6, and this one 1.2e-6.",
    "4/5": "The manual states a lead of 0.14 dB. The curve flattens near BER 1e-6.",
}

CHART_BER = 1e-5
# A number stands for the default block design of that length, at rate 1/2.
FAMILIES: dict[str, list[str | int]] = {
    "cc-tanner": [f"cc-tanner-{rate}" for rate in RIVALS],
    "cc-tanner-short": [f"cc-tanner-short-{rate}" for rate in RIVALS],
    "design block": [256, 1024, 4096, 16384],
    "Wu's and periodic": ["cc-203-1/2", "cc-periodic-1025"],
    "5G NR": ["nr-bg1-z16", "nr-bg1-z64", "nr-bg1-z384"],
    "CCSDS AR4JA": [f"ccsds-ar4ja-{k}-1/2" for k in (1024, 4096, 16384)],
    "CCSDS telecommand": ["ccsds-tc-128", "ccsds-tc-512"],
    "802.11n and 802.16e": ["wimax-576-1/2", "wifi-648-1/2", "wifi-1944-1/2"],
    "DVB-S2": ["dvbs2-short-1/2", "dvbs2-normal-1/2"],
    "FT8, Codec 2 and GPS": ["ft8", "gps-l1c-1200", "codec2-8192"],
}


def latency_of(lab: Lab, code: str) -> int:
    return int(re.findall(r"^latency: (\d+)", lab.run("info", code), re.MULTILINE)[0])


def ebn0_for(lab: Lab, code: str, ber: float, ebn0: float, step: float) -> float:
    """Where the curve passes `ber`, between the two points around it. The search goes upwards."""
    bits, above = round(1000 / ber), None
    while True:
        point = lab.simulate(code, ebn0, "--frame-errors", 25, "--max-bits", bits, "--threads", 1)
        # A point without errors proves little, as they come in bursts.
        now = point["ber"] or ber / 10
        if now > ber:
            above, ebn0 = now, ebn0 + step
        elif above:
            return ebn0 - step * math.log(ber / now) / math.log(above / now)
        else:
            ebn0 -= step


def goals(lab: Lab, rate: str) -> Verdict:
    code, (rival, start) = f"cc-tanner-short-{rate}", RIVALS[rate]
    latency = latency_of(lab, code)
    theirs = ebn0_for(lab, rival, 1e-6, start, 0.08)
    ours = ebn0_for(lab, code, 1e-6, theirs - LEAST_LEAD_DB - 0.04, 0.08)
    points = [(lab.simulate(code, ebn0, "--max-bits", round(bits), "--threads", 1), most)
              for ebn0, bits, most in (GOALS if rate == "1/2" else ())]
    passed = (latency <= MOST_LATENCY and theirs - ours >= LEAST_LEAD_DB
              and all(point["ber"] <= most for point, most in points))
    return passed, f"latency {latency}; BER 1e-6 at {ours:.2f} dB, {rival} at {theirs:.2f} dB" + (
        "".join(f"; {point['bit_errors']:.0f} errors in {point['bits']:.2g} bits at "
                f"{point['ebn0_db']} dB" for point, _ in points))


def place(lab: Lab, code: str | int) -> tuple[int, float, float]:
    """A code's latency, its distance from capacity, and its rate."""
    with tempfile.TemporaryDirectory() as folder:
        if isinstance(code, int):
            length, code = code, str(Path(folder) / "design.alist")
            lab.run("design", "block", "--length", length, "--rate", "1/2", "-q", "-o", code)
        latency, probe = latency_of(lab, code), lab.probe(code)
        limit, scale = probe["limit_ebn0_db"], 1 / math.sqrt(latency)
        ebn0 = ebn0_for(lab, code, CHART_BER, limit + 0.2 + 28 * scale, 0.04 + 4 * scale)
    return latency, ebn0 - limit, probe["rate"]


def chart(lab: Lab, name: str) -> Verdict:
    try:
        from matplotlib.figure import Figure
    except ImportError as error:
        raise Missing("it needs a Python with Matplotlib") from error
    figure = Figure(figsize=(8, 5), layout="constrained")
    axes = figure.subplots()
    lines = []
    for (family, codes), marker in zip(FAMILIES.items(), "*Pos^Dv<>x"):
        places = [place(lab, code) for code in codes]
        ours = family.startswith(("cc-tanner", "design"))
        # The sizes of a family are joined, and its rates are not.
        joined = max(rate for *_, rate in places) < 1.2 * min(rate for *_, rate in places)
        axes.plot([latency for latency, *_ in places], [gap for _, gap, _ in places], marker=marker,
                  markersize=9 if ours else 5, linestyle="-" if joined else "none",
                  linewidth=2 if ours else 0.7, label=family, zorder=3 if ours else 2)
        lines += [f"{code}: {gap:.2f} dB at {latency} bits"
                  for code, (latency, gap, _) in zip(codes, places)]
    ticks = (0.3, 0.5, 0.7, 1, 1.5, 2, 3, 4)
    axes.set(xscale="log", yscale="log", xlabel="Latency in message bits",
             ylabel="dB from capacity at a BER of 1e-5")
    axes.set_yticks(ticks, [f"{tick:g}" for tick in ticks])
    axes.set_yticks([], minor=True)
    axes.grid(alpha=0.3)
    axes.legend(fontsize=8)
    figure.savefig(DOCS / "images" / name, dpi=100)
    return True, "".join(f"\n  {line}" for line in lines)


SECTIONS = [
    Section("short-streams", "The cc-tanner-short codes lead the best block code of their latency "
            "by 0.2 dB, and that of rate 1/2 reaches BER 1e-6 at 1.0 dB and 1e-8 at 1.3 dB; by "
            "rate.", list(RIVALS), goals, MISSES),
    Section("latency-chart", "Draws each family's distance from capacity against its latency.",
            ["latency.png"], chart),
]
