# SPDX-License-Identifier: GPL-3.0-or-later
"""Tests whose tolerance follows from the sample size. A sample is (errors, trials)."""

import math
from collections.abc import Sequence

Sample = tuple[int, int]

FALSE_ALARM = 0.01
"""The chance that a section fails although nothing is wrong, shared out among its tests."""


def _log_choose(n: int, k: int) -> float:
    return math.lgamma(n + 1) - math.lgamma(k + 1) - math.lgamma(n - k + 1)


def chance_of_more(ours: Sample, theirs: Sample) -> float:
    """Fisher's exact test: the chance, at equal rates, that ours has this many errors or more."""
    errors = ours[0] + theirs[0]
    ways = _log_choose(ours[1] + theirs[1], errors)
    return sum(
        math.exp(_log_choose(ours[1], mine) + _log_choose(theirs[1], errors - mine) - ways)
        for mine in range(ours[0], min(errors, ours[1]) + 1)
    )


def chance_of_difference(ours: Sample, theirs: Sample) -> float:
    """The same for a difference in either direction."""
    return min(1, 2 * chance_of_more(ours, theirs), 2 * chance_of_more(theirs, ours))


def chance_of_deviation(sigmas: float) -> float:
    return math.erfc(abs(sigmas) / math.sqrt(2))


def chance_of_bias(pairs: Sequence[tuple[Sample, Sample]]) -> float:
    """Mantel and Haenszel's test, which sees a small difference that all pairs share."""
    excess = variance = 0.0
    for ours, theirs in pairs:
        errors, trials = ours[0] + theirs[0], ours[1] + theirs[1]
        excess += ours[0] - errors * ours[1] / trials
        variance += ours[1] * theirs[1] * errors * (trials - errors) / trials**2 / (trials - 1)
    return chance_of_deviation(excess / math.sqrt(variance)) if variance else 1


def crossing(below: tuple[float, Sample], above: tuple[float, Sample],
             rate: float) -> tuple[float, float]:
    """The dB at which a curve through two points passes `rate`, and its standard deviation."""
    (low_db, low), (high_db, high) = below, above
    low_errors, high_errors = max(low[0], 0.5), max(high[0], 0.5)
    fall = math.log(low_errors / low[1] * high[1] / high_errors)
    share = math.log(low_errors / low[1] / rate) / fall
    spread = math.sqrt((1 - share) ** 2 / low_errors + share**2 / high_errors) / fall
    return low_db + share * (high_db - low_db), spread * (high_db - low_db)
