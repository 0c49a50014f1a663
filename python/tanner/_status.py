# SPDX-License-Identifier: GPL-3.0-or-later
"""What decoder blocks tell of themselves, and the setters of code and mask."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from . import _bindings, _code
from ._options import as_mask


class DecoderStatus(NamedTuple):
    """What a decoder block has seen since it was made. A rate is NaN until it is known."""

    locked: bool
    """One of the latest 8 frames has decoded, and not long ago."""
    frames: int
    """Frames, segments of a stream, or packets."""
    failures: int
    fer: float
    mean_iterations: float
    channel_ber: float
    """The error rate before decoding, in the frames that decoded."""
    mbps: float
    """Message bits given out, in millions for each second of the clock."""
    samples: int
    """Input items."""
    bits: int
    iterations: int
    channel_bits: int
    corrected_bits: int


class Reporting:
    """For the decoders. Each getter suits a Function Probe, and any thread may call it."""

    def status(self) -> DecoderStatus:
        """What it has seen since it was made. The port `status` gives the same fields."""
        found = _bindings.decoder_status(self)
        return DecoderStatus(*(getattr(found, name) for name in DecoderStatus._fields))

    def frames(self) -> int:
        """The frames, segments of a stream, or packets so far."""
        return self.status().frames

    def failures(self) -> int:
        """Those that did not decode."""
        return self.status().failures

    def mean_iterations(self) -> float:
        """Of all frames so far."""
        return self.status().mean_iterations

    def channel_ber(self) -> float:
        """The error rate before decoding, in the frames that decoded."""
        return self.status().channel_ber

    def locked(self) -> bool:
        """Whether one of the latest 8 frames has decoded, and not long ago."""
        return self.status().locked

    def mbps(self) -> float:
        """Message bits given out, in millions for each second of the clock."""
        return self.status().mbps


class Switchable:
    """For the blocks whose code and mask can change. A ValueError changes nothing."""

    def set_code(self, code: _code.Source) -> None:
        """Changes the code from the next frame or packet on, also while running."""
        _bindings.set_code(self, _code.code(code))

    def set_puncture(self, mask: str | Sequence[int]) -> None:
        """Changes the puncture mask in the same way. An empty one sends all."""
        _bindings.set_puncture(self, as_mask("puncture", mask))
