# SPDX-License-Identifier: GPL-3.0-or-later
"""The default decoder against `--schedule layered`, on the same messages and noise."""

from .lab import Lab, Section, Verdict
from .statistics import chance_of_more

TEXTBOOK = ["--schedule", "layered"]
MOST_LOSS_DB = 0.02

# A code and Eb/N0, and the message bits to simulate there.
POINTS = {
    "wifi-1944-1/2@1.5": 3e8, "wifi-1944-1/2@2": 6e9,
    "wifi-1944-5/6@3.4": 2e8, "wimax-2304-5/6@4.2": 1e10,
    "dvbs2-normal-1/2@0.8": 2e8, "dvbs2-normal-9/10@3.72": 2e8,
    "nr-bg1-z384@0.15": 2e8, "nr-bg2-z52@1.1": 2e9,
    "ccsds-ar4ja-1024-4/5@3.3": 3e8,
    "cc-tanner-1/2@0.43": 4e7, "cc-203-1/2@2": 2e9,
}


def compare(lab: Lab, item: str) -> Verdict:
    code, ebn0 = item.split("@")
    flags = ["--max-bits", POINTS[item], "--frame-errors", 10**9]
    ours = lab.simulate(code, float(ebn0), *flags)
    plain = lab.simulate(code, float(ebn0), *flags, *TEXTBOOK)
    # Where it makes more errors at all, they must not be more than a little less signal costs.
    bound = plain if ours["fer"] <= plain["fer"] else lab.simulate(
        code, float(ebn0) - MOST_LOSS_DB, *flags, *TEXTBOOK)
    return chance_of_more(ours.sample, bound.sample) > 0.025, "; ".join(
        f"{name} {point['fer']:.2e} ({point['fer_low']:.2e} to {point['fer_high']:.2e})"
        for name, point in (("default", ours), ("layered", plain), ("bound", bound)))


SECTIONS = [Section("shortcuts", "The default decoder loses at most 0.02 dB to schedule=layered.",
                    list(POINTS), compare)]
