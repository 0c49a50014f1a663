# SPDX-License-Identifier: GPL-3.0-or-later
"""CCSDS telemetry frames and telecommand CLTUs, on the side of the bits and the soft symbols."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _bindings, _code
from ._checks import as_bytes, as_floats, as_name
from ._keywords import core, takes
from ._options import Value, to_text
from ._status import Reporting

_DECODING = core("block_decoder", without="puncture ending padding input output span threads "
                 "known_bits invert")
_DECODING["scale"] = _DECODING["scale"]._replace(default="auto")


class TransferFrame(NamedTuple):
    """A CCSDS telemetry transfer frame, or the data of a CLTU with its fill bytes."""

    data: bytes
    """The frame's bytes, which are the best guess if `ok` is false."""
    ok: bool
    """Whether the frame decoded."""
    position: int
    """The index of the first soft symbol after the sync marker."""
    correlation: float
    """The normalised correlation of the sync marker, which is 1 without noise."""
    iterations: int
    """The number of iterations that the decoder ran."""
    corrected: int
    """The number of soft symbols whose sign the decoder changed."""
    randomizer: str
    """The randomiser that was given, or with which a frame last decoded. Until then, "auto"."""


def _settings(qpsk: bool, randomizer: str,
              options: dict[str, Value]) -> tuple[bool, str, dict[str, str]]:
    if qpsk not in (True, False):
        raise TypeError(f"qpsk: found {qpsk!r}; use True or False")
    return bool(qpsk), as_name("randomizer", randomizer, "ccsds-255"), to_text(options)


def decode_ccsds(code: _code.Source, soft: ArrayLike, *, qpsk: bool = False,
                 randomizer: str = "auto", **options: Value) -> list[TransferFrame]:
    """Finds and decodes the CCSDS frames in soft symbols of any gain and either polarity.

    code: An AR4JA code or the C2 code for telemetry, or a telecommand code for CLTUs.
    soft: The real soft symbols from a demodulator.
    qpsk: The symbols are I and Q in turn, and may be rotated by 90 degrees or swapped.
    randomizer: "auto" detects it. Telemetry also takes "ccsds-255", "ccsds-131071" or "none".
    options: The options of a block decoder, except that `scale` defaults to "auto".
    """
    frames, warning = _bindings.decode_ccsds(_code.code(code), as_floats(soft),
                                             *_settings(qpsk, randomizer, options))
    _code.warn(warning)
    return [TransferFrame(*frame) for frame in frames]


@takes(**_DECODING)
class ccsds_decoder(_bindings.ccsds_decoder, Reporting):
    """A block that finds and decodes CCSDS telemetry frames or CLTUs in soft symbols.

    Good frames leave as PDUs on the port `out`, and the others on `failed`. The arguments are those
    of tanner.decode_ccsds().
    """

    def __init__(self, code: _code.Source, *, qpsk: bool = False, randomizer: str = "auto",
                 **options: Value) -> None:
        super().__init__(_code.code(code), *_settings(qpsk, randomizer, options))


def encode_cltu(code: _code.Source, data: bytes | ArrayLike, *,
                tail: str = "none") -> NDArray[np.uint8]:
    """Returns the bits of the communications link transmission unit (CLTU) for a telecommand.

    code: "ccsds-tc-128", "ccsds-tc-256" or "ccsds-tc-512".
    data: The transfer frame, of 1 to 4,096 bytes.
    tail: The tail sequence. It is "none", "ccsds" for the optional tail of ccsds-tc-128, or bits in
        any form that tanner.marker_bits() reads.
    """
    return _bindings.encode_cltu(_code.code(code), as_bytes(data), as_name("tail", tail, "ccsds"))


class cltu_encoder(_bindings.cltu_encoder):
    """A block that turns each PDU of bytes on `in` into a PDU with the bits of its CLTU on `out`.

    The arguments are those of tanner.encode_cltu(). A PDU that cannot be encoded goes to `failed`.
    """

    def __init__(self, code: _code.Source, *, tail: str = "none") -> None:
        super().__init__(_code.code(code), as_name("tail", tail, "ccsds"))
