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
from ._matching import (Segments, matched_decoder, matched_encoder, matching, nr_matching,
                        nr_segments, wifi_matching)
from ._options import Option, options
from ._packets import (Packet, burst_packet_decoder, decode_packet, encode_packet, packet_codec,
                       packet_decoder, packet_encoder, packet_size, tagged_packet_decoder,
                       tagged_packet_encoder)
from ._pattern import pattern
from ._plot import plot
from ._simulate import simulate
from .design import threshold

__version__ = _bindings.version()

__all__ = [
    "DecodeResult",
    "ErrorCounts",
    "Option",
    "Packet",
    "Segments",
    "block_decoder",
    "burst_packet_decoder",
    "code",
    "codes",
    "decode",
    "decode_packet",
    "depuncturer",
    "design",
    "encode",
    "encode_packet",
    "encoder",
    "error_rate",
    "fec_decoder",
    "fec_encoder",
    "isa",
    "matched_decoder",
    "matched_encoder",
    "matching",
    "nr_matching",
    "nr_segments",
    "options",
    "packet_codec",
    "packet_decoder",
    "packet_encoder",
    "packet_size",
    "pattern",
    "plot",
    "puncturer",
    "simulate",
    "stream_decoder",
    "tagged_packet_decoder",
    "tagged_packet_encoder",
    "threshold",
    "wifi_matching",
]


def isa() -> str:
    """The instruction set that encoders and decoders made now will use."""
    return _bindings.isa()
