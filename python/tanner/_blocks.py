# SPDX-License-Identifier: GPL-3.0-or-later
"""The encoder and decoder blocks, with options as keywords and anything that names a code."""

from __future__ import annotations

from collections.abc import Sequence

from . import _bindings, _code
from ._keywords import STREAM_KEYS, core, takes
from ._options import Tunable, Value, as_mask, to_text
from ._status import Reporting, Switchable


@takes("packed", "packed_output", "announce", *STREAM_KEYS, "code_key", **core("encoder"))
class encoder(_bindings.encoder, Switchable):
    """A block that encodes a stream of bits with an LDPC block code or convolutional code.

    Both streams hold one bit per byte by default. When the input ends, the padding and the tail
    follow. Tags move with their bits.
    """

    def __init__(self, code: _code.Source, **options: Value) -> None:
        super().__init__(_code.code(code), to_text(options))


@takes("packed", *STREAM_KEYS, "code_key", **core("block_decoder"))
class block_decoder(_bindings.block_decoder, Tunable, Reporting, Switchable):
    """A block that decodes the frames of an LDPC block code.

    Its input is LLRs, and its output is the message bits, or their LLRs with the option `output`. A
    frame begins at the first LLR, and at each tag `frame_start`. The first output of each frame has
    the tags `ok`, `iterations` and `corrected`.
    """

    def __init__(self, code: _code.Source, **options: Value) -> None:
        super().__init__(_code.code(code), to_text(options))


@takes("packed", *STREAM_KEYS, "code_key", **core("stream_decoder"))
class stream_decoder(_bindings.stream_decoder, Tunable, Reporting, Switchable):
    """A block that decodes an LDPC convolutional (spatially coupled) code in a sliding window.

    Its input is LLRs, and its output is the message bits, or their LLRs with the option `output`.
    It finds the alignment of the stream by itself. The first output of each segment has the tags
    `ok`, `iterations` and `corrected`.
    """

    def __init__(self, code: _code.Source, **options: Value) -> None:
        super().__init__(_code.code(code), to_text(options))


class syndrome_encoder(_bindings.syndrome_encoder):
    """A block that computes the syndrome of each word of a block code.

    An input item is a vector with a bit for each column of H, and an output item has a bit for each
    parity check.
    """

    def __init__(self, code: _code.Source) -> None:
        super().__init__(_code.code(code))


@takes(**core("block_decoder", without="puncture padding input output span crc levels zeta"))
class syndrome_decoder(_bindings.syndrome_decoder, Tunable, Reporting):
    """A block that finds the most likely word that has a given syndrome.

    An item of input 0 is a vector of n LLRs, and an item of input 1 is the syndrome, with a bit for
    each parity check. An output item has a bit for each column of H.
    """

    def __init__(self, code: _code.Source, **options: Value) -> None:
        super().__init__(_code.code(code), to_text(options))


class puncturer(_bindings.puncturer):
    """A block that raises the code rate by leaving out encoded bits.

    pattern: A repeating mask such as "111110", with a 0 for each bit to leave out.
    frame_start_key: The key of the tag at which the mask restarts.
    burst_end_key: The key of the tag after which the mask restarts.
    announce: Tags each change of the mask, so that a depuncturer changes at the same bit.
    """

    def __init__(self, pattern: str | Sequence[int], *, frame_start_key: str = "frame_start",
                 burst_end_key: str = "burst_end", announce: bool = False) -> None:
        super().__init__(as_mask("pattern", pattern),
                         _keys(frame_start_key, burst_end_key) | to_text({"announce": announce}))

    def set_pattern(self, pattern: str | Sequence[int]) -> None:
        """Changes the mask where it would next repeat, even while the flowgraph runs."""
        super().set_pattern(as_mask("pattern", pattern))


class depuncturer(_bindings.depuncturer):
    """A block that inserts an erasure, an LLR of 0, wherever a puncturer left out a bit.

    The arguments are those of the tanner.puncturer.
    """

    def __init__(self, pattern: str | Sequence[int], *, frame_start_key: str = "frame_start",
                 burst_end_key: str = "burst_end") -> None:
        super().__init__(as_mask("pattern", pattern), _keys(frame_start_key, burst_end_key))

    def set_pattern(self, pattern: str | Sequence[int]) -> None:
        """Changes the mask where it would next repeat, or where the puncturer announces it."""
        super().set_pattern(as_mask("pattern", pattern))


def _keys(frame_start: str, burst_end: str) -> dict[str, str]:
    return to_text({"frame_start_key": frame_start, "burst_end_key": burst_end})
