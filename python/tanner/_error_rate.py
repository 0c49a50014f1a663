# SPDX-License-Identifier: GPL-3.0-or-later
"""The block that counts errors."""

from __future__ import annotations

import math
import operator
from typing import NamedTuple

from . import _bindings, _code


class ErrorCounts(NamedTuple):
    """Totals of an error_rate block. A rate is NaN until something has been counted."""

    bits: int
    bit_errors: int
    frames: int
    frame_errors: int

    @property
    def ber(self) -> float:
        return self.bit_errors / self.bits if self.bits else math.nan

    @property
    def fer(self) -> float:
        return self.frame_errors / self.frames if self.frames else math.nan


class error_rate(_bindings.error_rate):
    """Counts the errors of input 1, the decoded bits, against input 0, the reference.

    `frame` is a number of bits, or a code: a convolutional code's frame is memory + 1 instants.
    The optional outputs give the bit and frame error rates of the latest `window` frames, or of
    all where that is 0.
    """

    def __init__(self, frame: int | _code.Source, window: int = 0) -> None:
        try:
            bits = operator.index(frame)  # type: ignore[arg-type]
        except TypeError:
            code = _code.code(frame)
            bits = code.k * (code.memory + 1)
        for name, value in (("frame", bits), ("window", window)):
            if abs(operator.index(value)) >= 2**63:  # The C++ side refuses the other bad ones.
                raise ValueError(f"{name}: found {value}, which is far too large")
        super().__init__(bits, operator.index(window))

    def counts(self) -> ErrorCounts:
        """The totals since the last reset."""
        return ErrorCounts(*_bindings.error_counts(self))
