# SPDX-License-Identifier: GPL-3.0-or-later
"""The Es/N0 that a built-in code needs with a modulation, for the Link Monitor's margin."""

from __future__ import annotations

import functools
import math

import numpy as np

from . import _code, _mapping, design

SYMBOLS = 1 << 14


def _information(points: _mapping.constellation, esn0_db: float) -> float:
    """What an LLR of the demapper tells of its bit, from 0 to 1."""
    rng, power = np.random.default_rng(1), 10 ** (-esn0_db / 10)
    noise = rng.normal(0, math.sqrt(power / 2), 2 * SYMBOLS).view(complex)
    llrs = points.demap(np.resize(points.points, SYMBOLS) + noise, power)
    error = np.clip(1 / (1 + np.exp(np.minimum(np.abs(llrs), 50), dtype=float)), 1e-30, 1)
    return 1 + float(np.mean(error * np.log2(error) + (1 - error) * np.log2(1 - error)))


@functools.lru_cache(maxsize=256)
def threshold_esn0_db(code: str, modulation: str) -> float:
    """By EXIT analysis, so of an endless code. NaN unless both are built in."""
    if code not in _code.codes() or modulation not in _mapping.constellations():
        return math.nan
    made, points = _code.code(code), _mapping.constellation(modulation)
    try:
        bpsk_db = design.threshold(made, method="exit").threshold_db + 10 * math.log10(made.rate)
    except (ValueError, AttributeError):
        return math.nan
    # A code needs about the same information in each bit, whatever the modulation.
    needed = _information(_mapping.constellation("qpsk"), bpsk_db + 10 * math.log10(2))
    low, high = bpsk_db - 1.0, bpsk_db + 31.0
    while high - low > 0.02:
        middle = (low + high) / 2
        low, high = (low, middle) if _information(points, middle) > needed else (middle, high)
    return float(high)
