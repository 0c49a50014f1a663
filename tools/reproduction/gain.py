# SPDX-License-Identifier: GPL-3.0-or-later
"""scale=auto against true log-likelihood ratios, on the same messages and noise."""

import math

from .lab import Lab, Section, Verdict

MOST_LOSS_DB = 0.1

# In the waterfall: Eb/N0, and the message bits of a point.
POINTS = {
    "wifi-648-1/2": (2.0, 2e7),
    "wifi-1944-5/6": (3.4, 2e7),
    "ccsds-tc-128": (3.5, 4e6),
    "nr-bg2-z52": (0.6, 1e7),
    "dvbs2-short-1/4": (0.2, 1e7),
    "dvbs2-normal-1/2": (0.8, 2e7),
    "cc-203-1/2": (1.25, 2e7),
    "cc-tanner-1/2": (0.5, 1e7),
}


def loss(lab: Lab, code: str) -> Verdict:
    """The slope of the true curve turns the ratio of the errors into dB."""
    ebn0, bits = POINTS[code]

    def errors(at: float, *flags: object) -> float:
        return max(lab.simulate(code, at, "--max-bits", bits, *flags)["bit_errors"], 1)

    true, lower, auto = errors(ebn0), errors(ebn0 - MOST_LOSS_DB), errors(ebn0, "--scale", "auto")
    lost = MOST_LOSS_DB * math.log(auto / true) / math.log(lower / true)
    return auto < lower, (f"at {ebn0} dB {auto:.0f} bit errors, against {true:.0f} with true "
                          f"values and {lower:.0f} at {MOST_LOSS_DB} dB less: {lost:+.3f} dB")


SECTIONS = [Section("auto-scale", "scale=auto loses at most 0.1 dB.", list(POINTS), loss)]
