# SPDX-License-Identifier: GPL-3.0-or-later
"""The block that counts errors."""

from __future__ import annotations

import math
import operator
from typing import NamedTuple

from . import _bindings, _code


class ErrorCounts(NamedTuple):
    """The totals of a tanner.error_rate block."""

    bits: int
    """The number of bits that were compared."""
    bit_errors: int
    """The number of bits that differed."""
    frames: int
    """The number of complete frames."""
    frame_errors: int
    """The number of complete frames with any error."""

    @property
    def ber(self) -> float:
        """The bit error rate, or NaN until a bit has been counted."""
        return self.bit_errors / self.bits if self.bits else math.nan

    @property
    def fer(self) -> float:
        """The frame error rate, or NaN until a frame has been counted."""
        return self.frame_errors / self.frames if self.frames else math.nan


class error_rate(_bindings.error_rate):
    """A block that counts the errors in input 1, the decoded bits, against input 0, the reference.

    Two optional float outputs give the bit error rate and the frame error rate, once for each
    frame.

    frame: The number of bits in a frame, or a code. The frame of a block code has k bits, and that
        of a convolutional code is memory + 1 instants.
    window: The number of recent frames that the outputs cover, or 0 for all frames.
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
        """Returns the totals since the last reset."""
        return ErrorCounts(*_bindings.error_counts(self))
