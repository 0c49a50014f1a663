# SPDX-License-Identifier: GPL-3.0-or-later
"""The cc-tanner codes against their goals, and beside DVB-S2."""

import tempfile
from pathlib import Path

from .chart import DOCS
from .lab import Lab, Missing, Section, Verdict
from .latency import latency_of

# By rate: the Eb/N0 of capacity, and where the curves of cc-tanner and of DVB-S2 begin.
RATES = {"1/3": (-0.495, -0.25, 0.1), "1/2": (0.187, 0.35, 0.6), "2/3": (1.059, 1.2, 1.6),
         "4/5": (2.040, 2.2, 2.5)}
# dB above capacity, message bits, and the most BER.
GOALS = [(0.66, 3e8, 1e-6), (0.91, 5e9, 1e-9)]
STEP_DB = 0.05
CURVE_BITS = 300_000_000


def goals(lab: Lab, rate: str) -> Verdict:
    points = [(lab.simulate(f"cc-tanner-{rate}", round(RATES[rate][0] + gap, 2),
                            "--max-bits", round(bits)), most) for gap, bits, most in GOALS]
    return all(point["ber"] <= most for point, most in points), "; ".join(
        f"{point['bit_errors']:.0f} errors in {point['bits']:.2g} bits at {point['ebn0_db']} dB"
        for point, _ in points)


def follow(lab: Lab, code: str, ebn0: float) -> str:
    """Goes up to the first point below 1e-6, and says what the decoder does 0.5 dB above it."""
    while lab.simulate(code, ebn0, "--frame-errors", 300, "--max-bits", CURVE_BITS)["ber"] > 1e-6:
        ebn0 += STEP_DB
    bench = lab.run("bench", code, "--ebn0", round(ebn0 + 0.5, 2), "--rule", "sum-product",
                    "--early-stop", "--no-baselines", "--seconds", 1).splitlines()
    latency = latency_of(lab, code)
    return f"{code}: 1e-6 by {ebn0:.2f} dB, {bench[-2].split()[-5]} Mb/s, latency {latency}"


def chart(lab: Lab, name: str) -> Verdict:
    with tempfile.TemporaryDirectory() as folder:
        lines = [follow(lab, f"{family}-{rate}", start) for rate, (_, *starts) in RATES.items()
                 for family, start in zip(("cc-tanner", "dvbs2-normal"), starts)]
        curves = Path(folder) / "curves.csv"
        lab.write_log(curves)
        try:
            lab.run("plot", curves, "--only", "ber", "-o", DOCS / "images" / name)
        except RuntimeError as error:
            raise Missing("it needs a Python with Matplotlib") from error
    return True, "".join(f"\n  {line}" for line in lines)


SECTIONS = [
    Section("own-codes", "The cc-tanner codes reach BER 1e-6 within 0.66 dB of capacity, and 1e-9 "
            "within 0.91 dB; by rate.", list(RATES), goals),
    Section("own-chart", "Draws them beside the DVB-S2 normal codes, and times both.",
            ["own-codes.png"], chart),
]
