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
    """A telemetry frame, or the data of a CLTU with its fill.

    position: the index of the first soft symbol behind the marker.
    correlation: of the marker, which is 1 without noise.
    randomizer: the one that was named or that last decoded, else "auto".
    """

    data: bytes
    ok: bool
    position: int
    correlation: float
    iterations: int
    corrected: int
    randomizer: str


def _settings(qpsk: bool, randomizer: str,
              options: dict[str, Value]) -> tuple[bool, str, dict[str, str]]:
    if qpsk not in (True, False):
        raise TypeError(f"qpsk: found {qpsk!r}; use True or False")
    return bool(qpsk), as_name("randomizer", randomizer, "ccsds-255"), to_text(options)


def decode_ccsds(code: _code.Source, soft: ArrayLike, *, qpsk: bool = False,
                 randomizer: str = "auto", **options: Value) -> list[TransferFrame]:
    """Finds and decodes the frames in soft symbols of any gain and either sign.

    code: a telemetry code, or one of the telecommand codes for CLTUs.
    qpsk: the values are I and Q by turns, and may be turned or swapped.
    randomizer: "auto", or for telemetry "ccsds-255", "ccsds-131071" or "none".
    options: those of a block decoder, where `scale` is "auto" unless it is given.
    """
    frames, warning = _bindings.decode_ccsds(_code.code(code), as_floats(soft),
                                             *_settings(qpsk, randomizer, options))
    _code.warn(warning)
    return [TransferFrame(*frame) for frame in frames]


@takes(**_DECODING)
class ccsds_decoder(_bindings.ccsds_decoder, Reporting):
    """Turns soft symbols into PDUs on `out` and `failed`. The arguments are `decode_ccsds`'s."""

    def __init__(self, code: _code.Source, *, qpsk: bool = False, randomizer: str = "auto",
                 **options: Value) -> None:
        super().__init__(_code.code(code), *_settings(qpsk, randomizer, options))


def encode_cltu(code: _code.Source, data: bytes | ArrayLike, *,
                tail: str = "none") -> NDArray[np.uint8]:
    """The bits of the CLTU that carries `data`, which is 1 to 4,096 bytes.

    code: "ccsds-tc-128", "ccsds-tc-256" or "ccsds-tc-512".
    tail: "none", "ccsds" for the optional one of the first code, or bits as for `marker_bits`.
    """
    return _bindings.encode_cltu(_code.code(code), as_bytes(data), as_name("tail", tail, "ccsds"))


class cltu_encoder(_bindings.cltu_encoder):
    """Turns each PDU of bytes into one of bits, as `encode_cltu` does."""

    def __init__(self, code: _code.Source, *, tail: str = "none") -> None:
        super().__init__(_code.code(code), as_name("tail", tail, "ccsds"))
