# SPDX-License-Identifier: GPL-3.0-or-later
"""Interleavers and sync markers."""

from __future__ import annotations

import numbers
import warnings
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _bindings, _code
from ._checks import as_name, as_seed, as_whole, without_nul
from ._keywords import STREAM_KEYS, takes
from ._options import Value, join_bits, to_text


def frame_length(length: Any) -> tuple[int, str]:
    """The bits of a frame, and the name of the code that gave them."""
    if isinstance(length, numbers.Real):
        return as_whole("length", length), ""
    code = _code.code(length)
    if code.is_convolutional:
        raise ValueError(f"length: {code.name} has no frames; give a number of bits")
    return code.n, code.name


def _permutation(kind: str, length: Any, columns: int, seed: int) -> tuple[str, int, int, int]:
    return (as_name("kind", kind, "random"), frame_length(length)[0], as_whole("columns", columns),
            as_seed(seed))


def interleaver_order(kind: str, length: int | _code.Source, *, columns: int = 0,
                      seed: int = 0) -> NDArray[np.uint32]:
    """Returns the permutation `order` for which `bits[order]` is an interleaver's output.

    The arguments are those of tanner.interleaver.
    """
    return _bindings.interleaver_order(*_permutation(kind, length, columns, seed))


@takes(*STREAM_KEYS)
class interleaver(_bindings.interleaver):
    """A block that interleaves a stream of bits, block by block.

    kind: "block", "random", or one of DVB-S2's interleavers: "dvbs2-8psk", "dvbs2-8psk-3/5",
        "dvbs2-16apsk" and "dvbs2-32apsk".
    length: The number of bits in a block, or a block code, whose n is then used.
    columns: The number of columns of the kind "block", which writes down the columns and reads
        along the rows.
    seed: The seed from which the kind "random" is drawn.
    """

    def __init__(self, kind: str, length: int | _code.Source, *, columns: int = 0, seed: int = 0,
                 **options: str) -> None:
        super().__init__(*_permutation(kind, length, columns, seed), to_text(options))


@takes(*STREAM_KEYS)
class deinterleaver(_bindings.deinterleaver):
    """A block that deinterleaves LLRs. Give it the same arguments as the tanner.interleaver."""

    def __init__(self, kind: str, length: int | _code.Source, *, columns: int = 0, seed: int = 0,
                 **options: str) -> None:
        super().__init__(*_permutation(kind, length, columns, seed), to_text(options))


def _as_marker(marker: object) -> str:
    if not isinstance(text := join_bits(marker), str):
        raise TypeError(f"marker: found {marker!r}; use a name such as 'ccsds-ar4ja', a list of "
                        "bits, or a string such as '0x1ACFFC1D', which keeps its leading zeros")
    return without_nul("marker", text)


def marker_bits(marker: str) -> NDArray[np.uint8]:
    """Returns the bits of a sync marker.

    marker: "ccsds-ar4ja", "ccsds-c2", "packet", "0x" followed by hexadecimal digits, or a string of
        0 and 1.
    """
    return np.array(_bindings.marker_bits(_as_marker(marker)), np.uint8)


def resolve(length: Any, marker: str, randomize: bool | None) -> tuple[int, str, bool]:
    bits, name = frame_length(length)
    if (marker := _as_marker(marker)) == "auto":
        if name.startswith("ccsds-tc-"):
            warnings.warn(f"{name} is framed here like telemetry, which no spacecraft reads; for "
                          "CLTUs use cltu_encoder and ccsds_decoder, or else name a marker",
                          stacklevel=3)
        marker = "ccsds-c2" if name.startswith("ccsds-c2") else "ccsds-ar4ja" if bits else "packet"
    if randomize not in (None, True, False):
        raise TypeError(f"randomize: found {randomize!r}; use True, False or None")
    return bits, marker, bits > 0 if randomize is None else bool(randomize)


@takes("randomizer", "lead_in", "lead_out", *STREAM_KEYS, "length_key")
class framer(_bindings.framer):
    """A block that inserts a sync marker before each frame of bits.

    length: The number of bits in a frame, or a block code, whose n is then used. With 0, each
        packet of a tagged stream is a frame.
    marker: The sync marker, in any form that tanner.marker_bits() reads. "auto" chooses "packet"
        for packets, the 32-bit marker of CCSDS for its C2 code, and otherwise its 64-bit marker.
    randomize: Applies the CCSDS randomiser to each frame. By default it is on if `length` is not 0.
    """

    def __init__(self, length: int | _code.Source = 0, marker: str = "auto", *,
                 randomize: bool | None = None, **options: Value) -> None:
        super().__init__(*resolve(length, marker, randomize), to_text(options))


@takes("randomizer", "threshold", *STREAM_KEYS)
class deframer(_bindings.deframer):
    """A block that finds the sync markers of a tanner.framer in a stream of LLRs.

    It corrects the polarity of the LLRs, undoes the randomiser, and gives the first LLR after each
    marker the tag `frame_start`.

    length: The same as in the framer. Only whole frames are output, or with 0 every LLR.
    marker: The same as in the framer.
    randomize: The same as in the framer.
    qpsk: Also resolves the 90-degree phase ambiguity of QPSK.
    """

    def __init__(self, length: int | _code.Source = 0, marker: str = "auto", *,
                 randomize: bool | None = None, qpsk: bool = False, **options: Value) -> None:
        if qpsk not in (True, False):
            raise TypeError(f"qpsk: found {qpsk!r}; use True or False")
        super().__init__(*resolve(length, marker, randomize), bool(qpsk), to_text(options))
