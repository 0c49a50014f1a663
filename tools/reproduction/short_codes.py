# SPDX-License-Identifier: GPL-3.0-or-later
"""Ordered-statistics decoding, and what a CRC or a syndrome costs. Speeds need an idle machine."""

from .lab import Lab, Section, Verdict
from .packets import trial

SCRIPT = "short_code_trials.py"


def osd(lab: Lab, item: str) -> Verdict:
    if item == "ft8":
        found = trial("ft8", lab.outside_file("ft8/candidates.npz", "offair"), script=SCRIPT)
        return found["2"] >= 1020 and found["false"] < 2, str(found)
    found = trial("osd", item, 3.5, 400_000, script=SCRIPT)
    return (found["2"]["wrong_or_not_ok"] <= 5e-4 and found["2"]["failed_per_second"] >= 20_000
            and found["noise"]["ok"] <= 2e-4), str(found)


def costs(_: Lab, item: str) -> Verdict:
    found = trial("costs", *item.split("@"), script=SCRIPT)
    return (found["crc_iterations"] < found["iterations"] and found["syndrome_speed"] > 0.5,
            ", ".join(f"{name} {value:.2f}" for name, value in found.items()))


SECTIONS = [
    Section("osd", "osd=2 reaches FER 5e-4 at 3.5 dB and 1,020 messages of FT8, and stops noise.",
            ["ccsds-tc-128", "ft8"], osd),
    Section("crc-syndrome", "A CRC saves iterations, and a syndrome keeps most of the speed.",
            ["wifi-1944-1/2@2", "nr-bg1-z384@1.2", "dvbs2-normal-1/2@1.3"], costs),
]
