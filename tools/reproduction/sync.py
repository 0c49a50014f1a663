# SPDX-License-Identifier: GPL-3.0-or-later
"""What watching for slips costs a stream that has none. It needs an idle machine."""

from .lab import Lab, Section, Verdict
from .speed import best_of_turns, mbps

LEAST_SHARE = 0.95


def cost(lab: Lab, item: str) -> Verdict:
    code, rule = item.split("+")
    flags = ["--rule", rule, "--early-stop", "--no-baselines"]
    on, off = best_of_turns(lambda: mbps(lab, code, *flags),
                            lambda: mbps(lab, code, *flags, "--no-sync"))
    return on >= LEAST_SHARE * off, f"{on:.0f} of {off:.0f} Mb/s: {on / off:.0%}"


SECTIONS = [
    Section("sync", "A stream that is aligned keeps 95% of its speed with sync.",
            ["cc-203-1/2+offset-min-sum", "cc-tanner-1/2+sum-product",
             "cc-periodic-4097+sum-product"], cost),
]
