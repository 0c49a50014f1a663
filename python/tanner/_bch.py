# SPDX-License-Identifier: GPL-3.0-or-later
"""The outer BCH codes of DVB."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _bindings, _code
from ._checks import as_bits, check_multiple
from ._keywords import STREAM_KEYS, takes
from ._options import Value, to_text
from ._status import Reporting


class BchResult(NamedTuple):
    """The message bits, and for each frame whether it is good and how many bits were changed."""

    bits: NDArray[np.uint8]
    ok: NDArray[np.bool_]
    corrected: NDArray[np.int32]


class bch:
    """The BCH code whose codeword is the message of a DVB code, such as "dvbs2-normal-1/2".

    It takes k bits, gives n and corrects t. Bits are a flat array of whole frames, or have a frame
    to a row, and come back in the same form.
    """

    def __init__(self, code: _code.Source) -> None:
        self._core = _bindings.bch(_code.code(code))
        self.n, self.k, self.t = self._core.n, self._core.k, self._core.t

    def encode(self, bits: ArrayLike) -> NDArray[np.uint8]:
        """Each message, followed by its parity."""
        words = np.pad(_frames(bits, self.k), ((0, 0), (0, self.n - self.k)))
        _bindings.fill_bch_parity(self._core, words)
        return words if np.ndim(bits) == 2 else words.ravel()

    def decode(self, bits: ArrayLike) -> BchResult:
        """A frame with no codeword within t bits is not ok, and keeps its bits."""
        words = _frames(bits, self.n).copy()
        corrected = _bindings.correct_bch_words(self._core, words)
        messages = words[:, :self.k]
        return BchResult(messages if np.ndim(bits) == 2 else messages.ravel(), corrected >= 0,
                         np.maximum(corrected, 0))


def _frames(bits: ArrayLike, size: int) -> NDArray[np.uint8]:
    if len(shape := np.shape(bits)) == 2 and shape[1] != size:
        raise ValueError(f"bits: found rows of {shape[1]}; a frame has {size} bits")
    flat = as_bits(np.ravel(bits) if len(shape) == 2 else bits)
    check_multiple("bits", len(flat), size, "frames")
    return flat.reshape(-1, size)


@takes("packed", *STREAM_KEYS)
class bch_encoder(_bindings.bch_encoder):
    """Adds the BCH parity to each frame of bits, ready for the encoder of the DVB code `code`."""

    def __init__(self, code: _code.Source, **options: Value) -> None:
        super().__init__(_code.code(code), to_text(options))


@takes("packed", *STREAM_KEYS)
class bch_decoder(_bindings.bch_decoder, Reporting):
    """Corrects the bits from the decoder of `code`, and tags each frame ok and bch_corrected."""

    def __init__(self, code: _code.Source, **options: Value) -> None:
        super().__init__(_code.code(code), to_text(options))
