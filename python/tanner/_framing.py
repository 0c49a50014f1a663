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
    """The indices for which `bits[order]` is what an interleaver gives."""
    return _bindings.interleaver_order(*_permutation(kind, length, columns, seed))


@takes(*STREAM_KEYS)
class interleaver(_bindings.interleaver):
    """Permutes each block of bits.

    kind: "block" (written down `columns` columns, and read along the rows), "random" (drawn from
        `seed`), "dvbs2-8psk", "dvbs2-8psk-3/5", "dvbs2-16apsk" or "dvbs2-32apsk".
    length: the bits of a block, or a block code for its n.
    """

    def __init__(self, kind: str, length: int | _code.Source, *, columns: int = 0, seed: int = 0,
                 **options: str) -> None:
        super().__init__(*_permutation(kind, length, columns, seed), to_text(options))


@takes(*STREAM_KEYS)
class deinterleaver(_bindings.deinterleaver):
    """Undoes an interleaver with the same arguments, on LLRs."""

    def __init__(self, kind: str, length: int | _code.Source, *, columns: int = 0, seed: int = 0,
                 **options: str) -> None:
        super().__init__(*_permutation(kind, length, columns, seed), to_text(options))


def _as_marker(marker: object) -> str:
    if not isinstance(text := join_bits(marker), str):
        raise TypeError(f"marker: found {marker!r}; use a name such as 'ccsds-ar4ja', a list of "
                        "bits, or a string such as '0x1ACFFC1D', which keeps its leading zeros")
    return without_nul("marker", text)


def marker_bits(marker: str) -> NDArray[np.uint8]:
    """The bits of "ccsds-ar4ja", "ccsds-c2", "packet", "0x..." or a string of 0 and 1."""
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
    """Puts a sync marker before each frame of bits.

    length: the bits of a frame, a block code for its n, or 0 for the packets of a tagged stream.
    marker: as for `marker_bits`. "auto" is "packet" for packets, the 32 bits of CCSDS for its code
        C2, and else its 64.
    randomize: adds the CCSDS sequence to each frame; by default wherever the length is fixed.
    """

    def __init__(self, length: int | _code.Source = 0, marker: str = "auto", *,
                 randomize: bool | None = None, **options: Value) -> None:
        super().__init__(*resolve(length, marker, randomize), to_text(options))


@takes("randomizer", "threshold", *STREAM_KEYS)
class deframer(_bindings.deframer):
    """Finds a framer's markers in LLRs, corrects their polarity and tags each frame_start.

    length, marker, randomize: the framer's. With a length only frames come out, and with 0 all.
    qpsk: also resolves the 90-degree phase ambiguity of QPSK.
    """

    def __init__(self, length: int | _code.Source = 0, marker: str = "auto", *,
                 randomize: bool | None = None, qpsk: bool = False, **options: Value) -> None:
        if qpsk not in (True, False):
            raise TypeError(f"qpsk: found {qpsk!r}; use True or False")
        super().__init__(*resolve(length, marker, randomize), bool(qpsk), to_text(options))
