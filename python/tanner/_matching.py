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
    """A standard's rate matching, which sends each frame of k message bits as n bits.

    Make one with tanner.nr_transport, tanner.nr_matching or tanner.wifi_matching.
    """

    def _make(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        self._arguments = arguments  # A flowgraph in C++ makes it anew from these.

    def encode(self, bits: ArrayLike) -> NDArray[np.uint8]:
        """Encodes a flat array of whole frames of k bits, and returns n bits for each."""
        return _bindings.encode_matched(self, as_bits(bits))

    def decode(self, llrs: ArrayLike, earlier: Sequence[tuple[matching, ArrayLike]] = (),
               **options: Value) -> DecodeResult:
        """Decodes whole frames of n LLRs.

        earlier: Other transmissions of the same frames, such as other redundancy versions, as pairs
            of a matching and its LLRs. They are soft-combined with `llrs` (HARQ).
        options: The options of a block decoder.
        """
        every = [(self, llrs), *earlier]
        return as_result(*_bindings.decode_matched(
            [(_as_matching(scheme), as_floats(values)) for scheme, values in every],
            to_text(options)))

    def __repr__(self) -> str:
        return f"<tanner.matching {self.words} x {self.code_name}: n={self.n}, k={self.k}>"


class nr_matching(matching):
    """The rate matching of 5G NR, for code blocks that already hold their CRCs.

    tanner.nr_segments() gives the code and the sizes for a transport block.

    code: One of NR's codes, such as "nr-bg2-z52".
    message_bits: K', the number of bits in each code block, including its CRC.
    sent_bits: G, the number of transmitted bits of all code blocks together.
    rv: The redundancy version, from 0 to 3, or a list of versions to send one after another.
    bits_per_symbol: Q, the modulation order: 1, 2, 4, 6, 8 or 10.
    blocks: C, the number of code blocks.
    layers: The number of transmission layers.
    buffer: Nref, the length of a limited circular buffer, or 0 for no limit.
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
    """A transport block on the shared channels of 5G NR.

    The message is the bare transport block. Encoding adds the CRCs, segments it into code blocks,
    matches the rate and scrambles. Decoding reports `ok` if all the CRCs are correct. The other
    arguments are those of tanner.nr_matching.

    bits: A, the size of the transport block without its CRC.
    rate: The target code rate, such as "379/1024", which selects the base graph.
    sent_bits: G, the number of transmitted bits.
    rnti: The RNTI for scrambling, from 0 to 65,535, or None for no scrambling.
    n_id: The scrambling identity, from 0 to 1,023.
    codeword: 1 for the second of two codewords, and otherwise 0.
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
    """The rate matching of one IEEE 802.11n packet.

    It chooses the codewords, and shortens, punctures or repeats them to fill whole OFDM symbols.

    payload_bits: The number of message bits, including the SERVICE field.
    rate: "1/2", "2/3", "3/4" or "5/6".
    symbol_bits: The coded bits in an OFDM symbol, or in two symbols with space-time block coding.
    """

    def __init__(self, payload_bits: int, rate: str | float | Fraction, symbol_bits: int) -> None:
        if isinstance(rate, float) and 0 < rate < 1:
            nearest = Fraction(rate).limit_denominator(6)
            rate = nearest if abs(nearest - rate) < 0.005 else rate
        self._make(as_whole("payload_bits", payload_bits), without_nul("rate", str(rate)),
                   as_whole("symbol_bits", symbol_bits))


class Segments(NamedTuple):
    """The code block segmentation of an NR transport block."""

    code: str
    """The name of the built-in code, which gives the base graph and the lifting size."""
    blocks: int
    """C, the number of code blocks."""
    message_bits: int
    """K', the number of bits in each code block, including its share of the CRCs."""


def nr_segments(bits: int, rate: float | Fraction | str) -> Segments:
    """Chooses the base graph, the lifting size and the code blocks for an NR transport block.

    bits: The size of the transport block without its CRC.
    rate: The target code rate.
    """
    return Segments(*_bindings.segment(as_whole("bits", bits), _as_rate(rate)))


class matched_encoder(_bindings.matched_encoder):
    """A block that encodes each frame of k bits to the n bits of a tanner.matching.

    frame_start_key: The key of the tag that begins a frame.
    packed: The input is packed bytes, with the most significant bit first.
    """

    def __init__(self, matching: matching, frame_start_key: str = "frame_start", *,
                 packed: bool = False) -> None:
        super().__init__(_as_matching(matching), frame_start_key, as_switch("packed", packed))


@takes("packed", **core("block_decoder",
                        without="puncture ending padding input output span known_bits"))
class matched_decoder(_bindings.matched_decoder, Tunable, Reporting):
    """A block that decodes each frame of n LLRs to the k bits of a tanner.matching.

    The first bit of each frame has the tags `ok`, `iterations` and `corrected`.

    frame_start_key: The key of the tag that begins a frame.
    """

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
