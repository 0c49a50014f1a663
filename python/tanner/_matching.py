# SPDX-License-Identifier: GPL-3.0-or-later
"""Rate matching: how 5G NR and IEEE 802.11n fit their codes to the bits that can be sent."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _bindings, _code
from ._arrays import DecodeResult, as_result
from ._checks import as_bits, as_floats, as_switch, as_whole, without_nul
from ._keywords import core, takes
from ._options import Tunable, Value, to_text
from ._status import Reporting


class matching(_bindings.matching):
    """Sends frames of k message bits as n bits. nr_transport, nr_matching and wifi_matching make
    one."""

    def _make(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        self._arguments = arguments  # A flowgraph in C++ makes it anew from these.

    def encode(self, bits: ArrayLike) -> NDArray[np.uint8]:
        """Encodes whole frames: a flat array of 0 and 1."""
        return _bindings.encode_matched(self, as_bits(bits))

    def decode(self, llrs: ArrayLike, earlier: Sequence[tuple[matching, ArrayLike]] = (),
               **options: Value) -> DecodeResult:
        """Decodes whole frames, with a decoder's options.

        `earlier` lists other transmissions of the same frames, each with its own matching, such as
        other redundancy versions. Their LLRs are added.
        """
        every = [(self, llrs), *earlier]
        return as_result(*_bindings.decode_matched(
            [(_as_matching(scheme), as_floats(values)) for scheme, values in every],
            to_text(options)))

    def __repr__(self) -> str:
        return f"<tanner.matching {self.words} x {self.code_name}: n={self.n}, k={self.k}>"


class nr_matching(matching):
    """NR's rate matching of `blocks` code blocks, each of `message_bits` (K'), to `sent_bits` (G).

    `rv` is the redundancy version, or a list of them to send one after the other. `buffer` is Nref
    of a limited buffer. The message holds the CRCs already; nr_segments() gives the sizes.
    """

    def __init__(self, code: _code.Source, message_bits: int, sent_bits: int, *,
                 rv: int | Sequence[int] = 0, bits_per_symbol: int = 1, blocks: int = 1,
                 layers: int = 1, buffer: int = 0) -> None:
        self._make(
            _code.code(code), as_whole("message_bits", message_bits),
            as_whole("sent_bits", sent_bits), as_whole("blocks", blocks),
            as_whole("bits_per_symbol", bits_per_symbol), as_whole("layers", layers),
            as_whole("buffer", buffer), _as_versions(rv))


class nr_transport(matching):
    """A transport block of `bits` (A) on NR's shared channels, sent as `sent_bits` (G).

    The message is the bare transport block: the CRCs and the code blocks are made here, and `ok`
    says that all the CRCs hold. `rate` is the target rate, which chooses the base graph. `rv` and
    `buffer` are as for nr_matching. With an `rnti` the bits are scrambled, by that, `n_id` and the
    number of the `codeword`.
    """

    def __init__(self, bits: int, rate: float | Fraction | str, sent_bits: int, *,
                 bits_per_symbol: int = 2, layers: int = 1, rv: int | Sequence[int] = 0,
                 rnti: int | None = None, n_id: int = 0, codeword: int = 0,
                 buffer: int = 0) -> None:
        self._make(
            as_whole("bits", bits), _as_rate(rate), as_whole("sent_bits", sent_bits),
            as_whole("bits_per_symbol", bits_per_symbol), as_whole("layers", layers),
            as_whole("buffer", buffer), _as_versions(rv),
            None if rnti is None else as_whole("rnti", rnti), as_whole("n_id", n_id),
            as_whole("codeword", codeword))
        if rnti is None and (n_id or codeword):
            _code.warn("n_id and codeword are for scrambling, which is off without an rnti")


class wifi_matching(matching):
    """802.11n's choice of codewords for a packet, and their shortening, puncturing and repetition.

    `rate` is "1/2", "2/3", "3/4" or "5/6". `symbol_bits` are the coded bits of an OFDM symbol, or
    of two under space-time block coding.
    """

    def __init__(self, payload_bits: int, rate: str | float | Fraction, symbol_bits: int) -> None:
        if isinstance(rate, float) and 0 < rate < 1:
            nearest = Fraction(rate).limit_denominator(6)
            rate = nearest if abs(nearest - rate) < 0.005 else rate
        self._make(as_whole("payload_bits", payload_bits), without_nul("rate", str(rate)),
                   as_whole("symbol_bits", symbol_bits))


class Segments(NamedTuple):
    """How NR cuts a transport block."""

    code: str
    blocks: int
    message_bits: int
    """Of each code block, with its share of the CRCs."""


def nr_segments(bits: int, rate: float | Fraction | str) -> Segments:
    """The code and the code blocks for a transport block of `bits`, without its CRC, at a rate."""
    return Segments(*_bindings.segment(as_whole("bits", bits), _as_rate(rate)))


class matched_encoder(_bindings.matched_encoder):
    """Encodes each k bits of a stream to the n bits of a matching. With `packed` it takes bytes."""

    def __init__(self, matching: matching, frame_start_key: str = "frame_start", *,
                 packed: bool = False) -> None:
        super().__init__(_as_matching(matching), frame_start_key, as_switch("packed", packed))


@takes("packed", **core("block_decoder",
                        without="puncture ending padding input output span known_bits"))
class matched_decoder(_bindings.matched_decoder, Tunable, Reporting):
    """Decodes each n LLRs of a stream to the k bits of a matching."""

    def __init__(self, matching: matching, frame_start_key: str = "frame_start",
                 **options: Value) -> None:
        super().__init__(_as_matching(matching), to_text(options), frame_start_key)


def _as_versions(rv: int | Sequence[int]) -> list[int]:
    return [as_whole("rv", each, 3) for each in np.ravel(rv)]


def _as_rate(rate: float | Fraction | str) -> float:
    try:
        return float(Fraction(rate) if isinstance(rate, str) else rate)
    except (ValueError, ZeroDivisionError):
        raise ValueError(f"rate: found {rate!r}; use a number or a fraction, such as '379/1024'"
                         ) from None


def _as_matching(scheme: object) -> _bindings.matching:
    if not isinstance(scheme, matching):
        raise TypeError(f"matching: found {scheme!r}; use an nr_transport, an nr_matching or a "
                        "wifi_matching")
    return scheme
