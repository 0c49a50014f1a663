# SPDX-License-Identifier: GPL-3.0-or-later
"""LDPC block and convolutional codes for GNU Radio.

Soft values are log-likelihood ratios, and positive means 1. Wherever a code is asked for, a
built-in name or a file's path will do.
"""

from . import _bindings, design
from ._arrays import DecodeResult, decode, encode
from ._blocks import block_decoder, depuncturer, encoder, puncturer, stream_decoder
from ._code import code, codes
from ._error_rate import ErrorCounts, error_rate
from ._fec import fec_decoder, fec_encoder
from ._options import Option, options
from ._pattern import pattern
from ._plot import plot
from ._simulate import simulate
from .design import threshold

__version__ = _bindings.version()

__all__ = [
    "DecodeResult",
    "ErrorCounts",
    "Option",
    "block_decoder",
    "code",
    "codes",
    "decode",
    "depuncturer",
    "design",
    "encode",
    "encoder",
    "error_rate",
    "fec_decoder",
    "fec_encoder",
    "isa",
    "options",
    "pattern",
    "plot",
    "puncturer",
    "simulate",
    "stream_decoder",
    "threshold",
]


def isa() -> str:
    """The instruction set that encoders and decoders made now will use."""
    return _bindings.isa()
