# SPDX-License-Identifier: GPL-3.0-or-later
"""Rate-compatible puncture patterns."""

from __future__ import annotations

import numbers
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _bindings, _code
from ._checks import without_nul


class pattern(str):
    """The puncture mask that a pattern file gives at one code rate.

    A pattern is a string of 1 and 0, so it can be passed wherever a mask is expected.

    code: The code that the file was made for.
    path: A pattern file, as `tanner design puncture` writes it.
    rate: The rate after puncturing, as a number or as text such as "3/4". With None, every position
        in the file is punctured.
    """

    rate: float
    """The exact code rate that the mask gives."""
    order: NDArray[np.uint32]
    """All the positions in the file, beginning with the first to be punctured."""

    def __new__(cls, code: _code.Source, path: _code.Path,
                rate: float | Fraction | str | None = None) -> pattern:
        if not isinstance(rate, (numbers.Real, str, type(None))):
            raise TypeError(f"rate: found {rate!r}; use a number, or text such as '3/4'")
        mask, real_rate, order = _bindings.read_pattern(
            _code.code(code), _code._encode_path(path),
            None if rate is None else without_nul("rate", str(rate)))
        self = super().__new__(cls, mask)
        self.rate, self.order = real_rate, order
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        return str.__new__, (type(self), str(self)), self.__dict__
