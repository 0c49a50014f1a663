# SPDX-License-Identifier: GPL-3.0-or-later
"""Encoding and decoding outside a flowgraph."""

from __future__ import annotations

from dataclasses import dataclass, field, fields
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _bindings, _code
from ._checks import as_bits, as_rows, as_llrs
from ._options import Value, from_text, to_text
from ._options import options as option_table

# The plain functions keep so many encoders and decoders, of block codes with at most these columns.
_MOST_KEPT, _MOST_COLUMNS = 8, 100_000
_FLOATS = (np.dtype(np.float32), np.dtype(np.float64))


@dataclass(frozen=True, eq=False)
class DecodeResult:
    """The decoded message, with a report on each frame or each segment of a stream.

    The arrays `ok`, `iterations`, `corrected`, `lengths` and `locked` have one value for each frame
    or segment. If the input was 2-D, then `bits`, `soft` and `word` have a row for each of its
    rows. With a convolutional code, the other arrays then have rows too.
    """

    bits: NDArray[np.uint8]
    """The message bits. Where decoding failed, they are the decoder's best guess."""
    ok: NDArray[np.bool_]
    """Whether every parity check is satisfied, or with the option `crc` whether the CRC is."""
    iterations: NDArray[np.int64]
    """The number of iterations. For a segment it is the mean over its check nodes, rounded up."""
    corrected: NDArray[np.int64]
    """The number of input LLRs, including those of parity bits, whose sign the decoder changed."""
    lengths: NDArray[np.int64]
    """The number of message bits that each frame or segment contributed to `bits`."""
    locked: NDArray[np.bool_]
    """For a stream with the option `sync`, whether the decoder has found its alignment."""
    soft: NDArray[np.float32] | None
    """With output="posterior" or "extrinsic", the LLRs of the bits that `span` selects."""
    word: NDArray[np.uint8] | None = field(default=None, init=False)
    """From decode() with a block code, the decision on every column, even a punctured one."""


_FIELDS = tuple(each.name for each in fields(DecodeResult))


class _Coder:
    """What a codec and the plain functions share. Its warnings name its caller's caller."""

    def __init__(self, code: _code.code, encoding: dict[str, str], decoding: dict[str, str],
                 independent: bool) -> None:
        self.code, self.independent = code, independent
        self.mask = encoding.get("puncture", "")
        self.is_marked = encoding.get("padding", "").lower() == "marked"
        self.takes_bits = decoding.get("input", "").lower() == "bits"
        if not code.is_convolutional and decoding.get("output", "bits").lower() == "bits":
            decoding = {**decoding, "output": "word"}
        self.core = _bindings.array_codec(code, encoding, decoding, independent)
        self.has_warned = False

    @cached_property
    def mask_warning(self) -> str | None:
        return _bindings.mask_warning(self.code, self.mask)

    def check_rows(self, name: str, shape: tuple[int, ...], width: int) -> bool:
        """Returns whether the rows give the same one after another as each by itself."""
        if self.code.is_convolutional:
            if shape[0] == 0:
                raise ValueError(f"{name}: found the shape {shape}; give at least one stream")
            return False
        if self.is_marked:
            raise ValueError(f'{name}: padding="marked" would lengthen each row; use a flat array')
        if shape[1] != width:
            raise ValueError(f"{name}: found the shape {shape}; use a flat array, or a row of "
                             f"{width} for each frame")
        return shape[0] == 0 or self.code.n % max(len(self.mask), 1) == 0

    @cached_property
    def frame_length(self) -> int:
        whole, rest = divmod(self.code.n, len(mask := self.mask or "1"))
        return whole * mask.count("1") + mask[:rest].count("1")

    def encode(self, bits: ArrayLike) -> NDArray[np.uint8]:
        flat, shape = as_rows("bits", bits)
        message = as_bits(flat)
        if shape is None or self.check_rows("bits", shape, self.code.k):
            sent, warning = self.core.encode(message)
            sent = sent if shape is None else sent.reshape(shape[0], self.frame_length)
        else:
            rows = [self.core.encode(row) for row in message.reshape(shape)]
            sent, warning = np.stack([row for row, _ in rows]), rows[0][1]
        if self.independent or not self.has_warned:
            _code.warn(self.mask_warning, depth=2)
            self.has_warned = True
        _code.warn(warning, depth=2)
        return sent

    def decode(self, llrs: Any, syndrome: ArrayLike | None) -> DecodeResult:
        shape = None
        is_ready = (type(llrs) is np.ndarray and llrs.ndim == 1 and llrs.dtype in _FLOATS
                    and llrs.flags.c_contiguous and llrs.flags.aligned and not self.takes_bits)
        if not is_ready:
            flat, shape = as_rows("llrs", llrs)
            llrs = (as_bits(flat).view(np.int8) if self.takes_bits
                    else as_llrs(flat, offer_bits=True))
        given = None if syndrome is None else as_bits(as_rows("syndrome", syndrome)[0], "syndrome")
        if shape is None:
            values = self.core.decode(llrs, given)
        elif self.check_rows("llrs", shape, self.frame_length):
            values = _frames_to_rows(self.core.decode(llrs, given), shape[0], self.code)
        else:
            rows = []
            for row, part in zip(llrs.reshape(shape), _split(given, shape[0])):
                rows.append(self.core.decode(row, part))
            values = _join_rows(rows, self.code)
        # The constructor of a frozen class takes as long as decoding a short frame does.
        result: DecodeResult = object.__new__(DecodeResult)
        result.__dict__.update(zip(_FIELDS, values))
        return result


def _split(syndrome: NDArray[np.uint8] | None, rows: int) -> list[Any]:
    return [None] * rows if syndrome is None else np.array_split(syndrome, rows)


def _frames_to_rows(values: tuple[Any, ...], frames: int, code: _code.code) -> tuple[Any, ...]:
    bits, *facts, soft, word = values
    if soft is not None:
        soft = soft.reshape(frames, soft.size // max(frames, 1))
    return bits.reshape(frames, code.k), *facts, soft, word.reshape(frames, code.columns)


def _join_rows(rows: list[tuple[Any, ...]], code: _code.code) -> tuple[Any, ...]:
    columns = list(zip(*rows))
    if not code.is_convolutional:
        flat = tuple(None if each[0] is None else np.concatenate(each) for each in columns)
        return _frames_to_rows(flat, len(rows), code)
    if len({(len(bits), len(ok)) for bits, ok, *_ in rows}) > 1:
        raise ValueError("llrs: the rows decode to messages of different lengths; decode each by "
                         "itself")
    return tuple(None if each[0] is None else np.stack(each) for each in columns)


class codec:
    """An encoder and a decoder for one code, which are kept between calls to save their set-up.

    Each call handles a whole message, and no result depends on earlier calls, but each warning
    about the input is given only once. Several threads may share a codec, and a forked process may
    go on using it.

    options: Any options of the encoder and the decoder. tanner.options() lists them.
    """

    def __init__(self, code: _code.Source, **options: Value) -> None:
        texts, table = to_text(options), option_table()
        encoding = {name: text for name, text in texts.items()
                    if name in table and "encoder" in table[name].applies_to}
        self._given = options
        self._coder = _Coder(_code.code(code), encoding, texts, independent=False)
        in_force = self._coder.core.prepare()
        user = "stream_decoder" if self.code.is_convolutional else "block_decoder"
        self._in_force = {name: text for name, text in in_force.items()
                          if user in table[name].applies_to}
        self._in_force["output"] = texts.get("output", "bits").lower()

    @property
    def code(self) -> _code.code:
        """The code that this codec was made for."""
        return self._coder.code

    def options(self) -> dict[str, Value]:
        """Returns the options in force, with the value that was chosen for each "auto"."""
        return from_text(self._in_force)

    def encode(self, bits: ArrayLike) -> NDArray[np.uint8]:
        """Encodes a whole message, as tanner.encode() does."""
        return self._coder.encode(bits)

    def decode(self, llrs: ArrayLike, *, syndrome: ArrayLike | None = None) -> DecodeResult:
        """Decodes whole frames or a whole stream, as tanner.decode() does."""
        return self._coder.decode(llrs, syndrome)

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickle, (self.code, self._given)

    def __repr__(self) -> str:
        return f"<tanner.codec of {self.code.name}>"


def _unpickle(code: _code.code, options: dict[str, Value]) -> codec:
    return codec(code, **options)


@lru_cache(maxsize=1)
def _builtin_names() -> frozenset[str]:
    return frozenset(_code.codes())


@lru_cache(maxsize=_MOST_KEPT)
def _kept(source: str | _bindings.code, _isa: str, *options: tuple[str, str]) -> _Coder | None:
    """None where keeping it would hold on to threads, or to much memory."""
    made, texts = _code.code(source), dict(options)
    if made.is_convolutional or made.columns > _MOST_COLUMNS or texts.get("threads", "1") != "1":
        return None
    return _Coder(made, texts, texts, independent=True)


def _coder_for(code: _code.Source, options: dict[str, Value]) -> _Coder:
    """A file or a matrix may have changed since the last call, so it is read again."""
    texts = to_text(options)
    kept = None
    if isinstance(code, _code.code) or (isinstance(code, str) and code in _builtin_names()):
        kept = _kept(code, _bindings.isa(), *texts.items())
    return kept or _Coder(_code.code(code), texts, texts, independent=True)


def encode(code: _code.Source, bits: ArrayLike, **options: Value) -> NDArray[np.uint8]:
    """Encodes a whole message, and returns the bits to transmit.

    bits: An array of 0 and 1. In a 2-D array each row is one frame, or one whole stream, and the
        result has a row for each.
    options: The options of the encoder, such as `puncture`. tanner.options() lists them.
    """
    return _coder_for(code, options).encode(bits)


def decode(code: _code.Source, llrs: ArrayLike, **options: Any) -> DecodeResult:
    """Decodes whole frames or a whole stream, by belief propagation unless a `rule` says otherwise.

    llrs: An array of log-likelihood ratios (LLRs). A positive LLR favours the bit 1, or the bit 0
        with invert=True. 0 and NaN are erasures. With input="int8" it is an array of int8 in which
        4 stands for an LLR of 1, and with input="bits" an array of 0 and 1. In a 2-D array each row
        is one frame, or one whole stream.
    options: The options of the decoder, such as `rule`. tanner.options() lists them.
    syndrome: A bit for each parity check of each frame. With this keyword, the decoder searches for
        the most likely word that has this syndrome, instead of a codeword.
    """
    syndrome = options.pop("syndrome", None)
    return _coder_for(code, options).decode(llrs, syndrome)


def as_result(bits: NDArray[np.uint8], reports: NDArray[np.int64],
              soft: NDArray[np.float32] | None = None) -> DecodeResult:
    ok, iterations, corrected, lengths, locked = reports.reshape(-1, 5).T.copy()
    return DecodeResult(bits, ok.astype(bool), iterations, corrected, lengths, locked.astype(bool),
                        soft)
