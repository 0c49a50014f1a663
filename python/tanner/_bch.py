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
    """The output of a BCH decoder."""

    bits: NDArray[np.uint8]
    """The message bits."""
    ok: NDArray[np.bool_]
    """For each frame, whether it had a codeword within t bits."""
    corrected: NDArray[np.int32]
    """For each frame, the number of bits that were changed."""


class bch:
    """The outer BCH code of a DVB code, such as "dvbs2-normal-1/2".

    A BCH codeword is the message of the LDPC code. The attributes `k`, `n` and `t` give the number
    of message bits, the number of codeword bits, and the number of errors that are always
    corrected. The methods take a flat array of whole frames, or a 2-D array with a frame in each
    row, and return the same form.
    """

    def __init__(self, code: _code.Source) -> None:
        self._core = _bindings.bch(_code.code(code))
        self.n, self.k, self.t = self._core.n, self._core.k, self._core.t

    def encode(self, bits: ArrayLike) -> NDArray[np.uint8]:
        """Returns the codewords, in which each message is followed by its parity bits."""
        words = np.pad(_frames(bits, self.k), ((0, 0), (0, self.n - self.k)))
        _bindings.fill_bch_parity(self._core, words)
        return words if np.ndim(bits) == 2 else words.ravel()

    def decode(self, bits: ArrayLike) -> BchResult:
        """Corrects up to t errors in each frame. A frame that is not `ok` keeps its bits."""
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
    """A block that adds BCH parity bits to each frame, ahead of the encoder of a DVB `code`."""

    def __init__(self, code: _code.Source, **options: Value) -> None:
        super().__init__(_code.code(code), to_text(options))


@takes("packed", *STREAM_KEYS)
class bch_decoder(_bindings.bch_decoder, Reporting):
    """A block that corrects the output of a DVB code's decoder with the outer BCH code.

    It removes the BCH parity bits, and gives each frame the tags `ok` and `bch_corrected`.
    """

    def __init__(self, code: _code.Source, **options: Value) -> None:
        super().__init__(_code.code(code), to_text(options))
