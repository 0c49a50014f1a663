# SPDX-License-Identifier: GPL-3.0-or-later
"""The coding blocks, with options as keywords and anything that names a code.

The keywords frame_start_key, burst_end_key and code_key rename the tags that a block obeys, and an
empty name obeys none.
"""

from __future__ import annotations

from collections.abc import Sequence

from . import _bindings, _code
from ._keywords import STREAM_KEYS, core, takes
from ._options import Tunable, Value, as_mask, to_text
from ._status import Reporting, Switchable


@takes("packed", "packed_output", "announce", *STREAM_KEYS, "code_key", **core("encoder"))
class encoder(_bindings.encoder, Switchable):
    """Encodes with either kind of code. Both streams hold one bit per byte, unless packed."""

    def __init__(self, code: _code.Source, **options: Value) -> None:
        super().__init__(_code.code(code), to_text(options))


@takes("packed", *STREAM_KEYS, "code_key", **core("block_decoder"))
class block_decoder(_bindings.block_decoder, Tunable, Reporting, Switchable):
    """Decodes the frames of a block code: LLRs in, bits or LLRs out."""

    def __init__(self, code: _code.Source, **options: Value) -> None:
        super().__init__(_code.code(code), to_text(options))


@takes("packed", *STREAM_KEYS, "code_key", **core("stream_decoder"))
class stream_decoder(_bindings.stream_decoder, Tunable, Reporting, Switchable):
    """Decodes a convolutional (spatially coupled) code: LLRs in, bits or LLRs out."""

    def __init__(self, code: _code.Source, **options: Value) -> None:
        super().__init__(_code.code(code), to_text(options))


class syndrome_encoder(_bindings.syndrome_encoder):
    """Turns each vector of a bit for each column of H into one of a bit for each check."""

    def __init__(self, code: _code.Source) -> None:
        super().__init__(_code.code(code))


@takes(**core("block_decoder", without="puncture padding input output span crc levels zeta"))
class syndrome_decoder(_bindings.syndrome_decoder, Tunable, Reporting):
    """Finds the likeliest word from a vector of n LLRs and one of its syndrome."""

    def __init__(self, code: _code.Source, **options: Value) -> None:
        super().__init__(_code.code(code), to_text(options))


class puncturer(_bindings.puncturer):
    """Leaves out the bits under the zeros of a repeated mask, such as "111110".

    announce: tags each change of the mask, so that a depuncturer changes at the same bit.
    """

    def __init__(self, pattern: str | Sequence[int], *, frame_start_key: str = "frame_start",
                 burst_end_key: str = "burst_end", announce: bool = False) -> None:
        super().__init__(as_mask("pattern", pattern),
                         _keys(frame_start_key, burst_end_key) | to_text({"announce": announce}))

    def set_pattern(self, pattern: str | Sequence[int]) -> None:
        """Changes the mask where it would next repeat, also while running."""
        super().set_pattern(as_mask("pattern", pattern))


class depuncturer(_bindings.depuncturer):
    """Puts an erasure among the LLRs wherever a puncturer left out a bit."""

    def __init__(self, pattern: str | Sequence[int], *, frame_start_key: str = "frame_start",
                 burst_end_key: str = "burst_end") -> None:
        super().__init__(as_mask("pattern", pattern), _keys(frame_start_key, burst_end_key))

    def set_pattern(self, pattern: str | Sequence[int]) -> None:
        """As the puncturer's. Behind one that announces its changes, it waits for those."""
        super().set_pattern(as_mask("pattern", pattern))


def _keys(frame_start: str, burst_end: str) -> dict[str, str]:
    return to_text({"frame_start_key": frame_start, "burst_end_key": burst_end})
