# SPDX-License-Identifier: GPL-3.0-or-later
"""Encoding and decoding outside a flowgraph."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _bindings, _code
from ._checks import as_bits, as_soft
from ._options import Value, to_text


@dataclass(frozen=True, eq=False)
class DecodeResult:
    """The message, and for each frame or segment of a stream one value in each other array."""

    bits: NDArray[np.uint8]
    """The best guess, also where decoding failed."""
    ok: NDArray[np.bool_]
    """Whether every check holds, or with `crc` whether that does."""
    iterations: NDArray[np.int64]
    corrected: NDArray[np.int64]
    """Received values, parity too, whose sign the decoder overruled."""
    lengths: NDArray[np.int64]
    """How many of `bits` each one gave."""
    locked: NDArray[np.bool_]
    """Of a stream with `sync`: whether the decoder has found its alignment."""
    soft: NDArray[np.float32] | None
    """With output="posterior" or "extrinsic", flat LLRs of the bits that `span` names."""
    word: NDArray[np.uint8] | None = field(default=None, init=False)
    """From tanner.decode() with a block code: every column of each frame, sent or not, flat."""


def encode(code: _code.Source, bits: ArrayLike, **options: Value) -> NDArray[np.uint8]:
    """Encodes a whole message: a flat array of 0 and 1. tanner.options() lists the options."""
    made, texts = _code.code(code), to_text(options)
    sent, warning = _bindings.encode(made, as_bits(bits), texts)
    _code.warn(_bindings.mask_warning(made, texts.get("puncture", "")))
    _code.warn(warning)
    return sent


def decode(code: _code.Source, llrs: ArrayLike, **options: Any) -> DecodeResult:
    """Decodes whole frames or a whole stream. tanner.options() lists the options.

    `llrs` is a flat array of log-likelihood ratios: positive means 1, or 0 with invert=True. 0 and
    NaN are erasures. With input="int8" it is an array of int8, with 4 steps to the unit, and with
    input="bits" one of 0 and 1.

    With `syndrome`, which has a bit for each check of each frame, it looks for the likeliest word
    that has that syndrome, and not for a codeword.
    """
    syndrome = options.pop("syndrome", None)
    texts = to_text(options)
    hard = texts.get("input", "").lower() == "bits"
    made = _code.code(code)
    values = as_bits(llrs).view(np.int8) if hard else as_soft(llrs, offer_bits=True)
    if not made.is_convolutional and texts.get("output", "bits").lower() == "bits":
        texts["output"] = "word"
    bits, soft, words, reports, warning = _bindings.decode(
        made, values, None if syndrome is None else as_bits(syndrome, "syndrome"), texts)
    _code.warn(warning)
    result = as_result(bits, reports, soft)
    object.__setattr__(result, "word", None if made.is_convolutional else words)
    return result


def as_result(bits: NDArray[np.uint8], reports: NDArray[np.int64],
              soft: NDArray[np.float32] | None = None) -> DecodeResult:
    ok, iterations, corrected, lengths, locked = reports.reshape(-1, 5).T.copy()
    return DecodeResult(bits, ok.astype(bool), iterations, corrected, lengths, locked.astype(bool),
                        soft)
