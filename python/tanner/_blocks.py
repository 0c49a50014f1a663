# SPDX-License-Identifier: GPL-3.0-or-later
"""The coding blocks, with options as keywords and anything that names a code.

The keywords frame_start_key, burst_end_key and code_key rename the tags that a block obeys, and an
empty name obeys none.
"""

from __future__ import annotations

from collections.abc import Sequence

from . import _bindings, _code
from ._options import Tunable, Value, as_mask, to_text


class encoder(_bindings.encoder):
    """Encodes with either kind of code. Both streams hold one bit per byte."""

    def __init__(self, code: _code.Source, **options: Value) -> None:
        super().__init__(_code.code(code), to_text(options))


class block_decoder(_bindings.block_decoder, Tunable):
    """Decodes the frames of a block code: LLRs in, bits or LLRs out."""

    def __init__(self, code: _code.Source, **options: Value) -> None:
        super().__init__(_code.code(code), to_text(options))


class stream_decoder(_bindings.stream_decoder, Tunable):
    """Decodes a convolutional (spatially coupled) code: LLRs in, bits or LLRs out."""

    def __init__(self, code: _code.Source, **options: Value) -> None:
        super().__init__(_code.code(code), to_text(options))


class syndrome_encoder(_bindings.syndrome_encoder):
    """Turns each vector of a bit for each column of H into one of a bit for each check."""

    def __init__(self, code: _code.Source) -> None:
        super().__init__(_code.code(code))


class syndrome_decoder(_bindings.syndrome_decoder, Tunable):
    """Finds the likeliest word from a vector of n LLRs and one of its syndrome."""

    def __init__(self, code: _code.Source, **options: Value) -> None:
        super().__init__(_code.code(code), to_text(options))


class puncturer(_bindings.puncturer):
    """Leaves out the bits under the zeros of a repeated mask, such as "111110"."""

    def __init__(self, pattern: str | Sequence[int], *, frame_start_key: str = "frame_start",
                 burst_end_key: str = "burst_end") -> None:
        super().__init__(as_mask("pattern", pattern), _keys(frame_start_key, burst_end_key))


class depuncturer(_bindings.depuncturer):
    """Puts an erasure among the LLRs wherever a puncturer left out a bit."""

    def __init__(self, pattern: str | Sequence[int], *, frame_start_key: str = "frame_start",
                 burst_end_key: str = "burst_end") -> None:
        super().__init__(as_mask("pattern", pattern), _keys(frame_start_key, burst_end_key))


def _keys(frame_start: str, burst_end: str) -> dict[str, str]:
    return to_text({"frame_start_key": frame_start, "burst_end_key": burst_end})
