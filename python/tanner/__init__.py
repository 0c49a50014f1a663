# SPDX-License-Identifier: GPL-3.0-or-later
"""Low-density parity-check (LDPC) block and convolutional codes for GNU Radio.

    from gnuradio import tanner

Decoders take log-likelihood ratios (LLRs). A positive LLR favours the bit 1, and 0 and NaN are
erasures. Arrays and streams of bits hold one bit per byte, unless they are said to be packed.

A block code turns each frame of k message bits into n transmitted bits. A convolutional (spatially
coupled) code does so at each time step, or instant, of a stream, and its decoder outputs that
stream in segments.

Wherever an argument is a `code`, it may be a tanner.code, a built-in name such as "wifi-648-1/2",
or the path of a file. Options are keywords, tanner.options() lists them, and None means an option's
default. A bad argument raises a ValueError or a TypeError, and a doubtful one causes a UserWarning.
"""

from . import _interpreter  # noqa: F401
from . import _bindings, design
from ._arrays import DecodeResult, codec, decode, encode
from ._bch import BchResult, bch, bch_decoder, bch_encoder
from ._blocks import (block_decoder, depuncturer, encoder, puncturer, stream_decoder,
                      syndrome_decoder, syndrome_encoder)
from ._ccsds import TransferFrame, ccsds_decoder, cltu_encoder, decode_ccsds, encode_cltu
from ._code import code, codes
from ._device_blocks import radio_sink, radio_source
from ._error_rate import ErrorCounts, error_rate
from ._examples import example_file
from ._fec import fec_decoder, fec_encoder
from ._framing import deframer, deinterleaver, framer, interleaver, interleaver_order, marker_bits
from ._iterative import (LoopResult, iterative_decode, iterative_receiver, loop_decode,
                         multiuser_decode, multiuser_detect, multiuser_receiver, multiuser_spread,
                         multiuser_spreader)
from ._mapping import Level, constellation, constellations, demapper, mapper
from ._matching import (Segments, matched_decoder, matched_encoder, matching, nr_matching,
                        nr_segments, nr_transport, wifi_matching)
from ._monitor import link_monitor
from ._options import Option, options
from ._packets import (Packet, burst_packet_decoder, decode_packet, encode_packet, packet_codec,
                       packet_decoder, packet_encoder, packet_size, tagged_packet_decoder,
                       tagged_packet_encoder)
from ._pattern import pattern
from ._plot import plot
from ._psk import psk_demodulator, psk_modulator
from ._radio import (RadioPacket, RadioStatus, ccsds_receiver, dvbs2_receiver, radio_receiver,
                     receive, receiver, transmit, transmitter)
from ._simulate import ChannelPoint, simulate
from ._status import DecoderStatus
from .design import distance, threshold

__version__ = _bindings.version()

__all__ = [
    "BchResult", "ChannelPoint", "DecodeResult", "DecoderStatus", "ErrorCounts", "Level",
    "LoopResult", "Option", "Packet", "RadioPacket", "RadioStatus", "Segments", "TransferFrame",
    "bch", "bch_decoder", "bch_encoder", "block_decoder", "burst_packet_decoder", "ccsds_decoder",
    "ccsds_receiver", "cltu_encoder", "code", "codec", "codes", "constellation", "constellations",
    "decode", "decode_ccsds", "decode_packet", "deframer", "deinterleaver", "demapper",
    "depuncturer", "design", "distance", "dvbs2_receiver", "encode", "encode_cltu", "encode_packet",
    "encoder", "error_rate", "example_file", "fec_decoder", "fec_encoder", "framer", "interleaver",
    "interleaver_order", "isa", "iterative_decode", "iterative_receiver", "link_monitor",
    "loop_decode", "mapper", "marker_bits", "matched_decoder", "matched_encoder", "matching",
    "multiuser_decode", "multiuser_detect", "multiuser_receiver", "multiuser_spread",
    "multiuser_spreader", "nr_matching", "nr_segments", "nr_transport", "options", "packet_codec",
    "packet_decoder", "packet_encoder", "packet_size", "pattern", "plot", "psk_demodulator",
    "psk_modulator", "puncturer", "radio_receiver", "radio_sink", "radio_source", "receive",
    "receiver", "simulate", "stream_decoder", "syndrome_decoder", "syndrome_encoder",
    "tagged_packet_decoder", "tagged_packet_encoder", "threshold", "transmit", "transmitter",
    "wifi_matching",
]


def isa() -> str:
    """Returns the name of the SIMD instruction set that new encoders and decoders will use."""
    return _bindings.isa()
