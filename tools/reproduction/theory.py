# SPDX-License-Identifier: GPL-3.0-or-later
"""Error rates against figures that are known or promised beforehand."""

import math

from .lab import Lab, Section, Verdict
from .statistics import FALSE_ALARM, chance_of_deviation

UNCODED_DB = ["0", "4", "8", "10", "11", "12"]

# Eb/N0: message bits, and the most BER.
STREAM_GOALS = {"1.4": (2e8, 1e-5), "2": (1e9, 1e-6), "6": (1e9, 0.0)}


def uncoded(lab: Lab, ebn0: str) -> Verdict:
    theory = math.erfc(math.sqrt(10 ** (float(ebn0) / 10))) / 2
    point = lab.simulate("uncoded", float(ebn0), "--max-bits", round(max(1e8, 400 / theory)))
    expected = theory * point["bits"]
    sigmas = (point["bit_errors"] - expected) / math.sqrt(expected * (1 - theory))
    return chance_of_deviation(sigmas) > FALSE_ALARM / len(UNCODED_DB), (
        f"BER {point['ber']:.3e} over {point['bits']:.2g} bits, theory {theory:.3e}, "
        f"{sigmas:+.1f} sigma"
    )


def stream(lab: Lab, ebn0: str) -> Verdict:
    bits, most = STREAM_GOALS[ebn0]
    point = lab.simulate("cc-203-1/2", float(ebn0), "--max-bits", round(bits))
    return point["ber"] <= most, (
        f"BER {point['ber']:.2e} ({point['ber_low']:.1e} to {point['ber_high']:.1e}) from "
        f"{point['bursts']:.0f} bursts in {point['bits']:.2g} bits; the most allowed is {most:g}"
    )


SECTIONS = [
    Section("uncoded", "Uncoded BPSK matches theory down to BER 1e-8; by dB.", UNCODED_DB, uncoded),
    Section("stream", "The BER of cc-203-1/2 with default options; by dB.", list(STREAM_GOALS),
            stream),
]
