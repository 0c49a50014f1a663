# SPDX-License-Identifier: GPL-3.0-or-later
"""What decoder blocks tell of themselves, and the setters of code and mask."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from . import _bindings, _code
from ._options import as_mask


class DecoderStatus(NamedTuple):
    """The statistics of a decoder block since it was created. A rate is NaN until it is known."""

    locked: bool
    """Whether one of the latest 8 frames has decoded, within the last 8 million input items."""
    frames: int
    """The number of frames, segments of a stream, or packets."""
    failures: int
    """The number of them that did not decode."""
    fer: float
    """The frame error rate, which is `failures` divided by `frames`."""
    mean_iterations: float
    """The mean number of iterations for a frame."""
    channel_ber: float
    """The bit error rate before decoding, measured in the frames that decoded."""
    mbps: float
    """The throughput in Mb/s of message bits, measured in wall-clock time."""
    samples: int
    """The number of input items."""
    bits: int
    """The number of message bits that were output."""
    iterations: int
    """The total of iterations over all frames."""
    channel_bits: int
    """The number of transmitted bits in the frames that decoded."""
    corrected_bits: int
    """The number of those bits that the decoder corrected."""


class Reporting:
    """For the decoders. Each getter suits a Function Probe, and any thread may call it."""

    def status(self) -> DecoderStatus:
        """Returns the statistics since the block was created.

        The port `status` gives the same fields. Any thread may call this and the other getters, so
        they suit a Function Probe.
        """
        found = _bindings.decoder_status(self)
        return DecoderStatus(*(getattr(found, name) for name in DecoderStatus._fields))

    def frames(self) -> int:
        """Returns the number of frames, segments of a stream, or packets so far."""
        return self.status().frames

    def failures(self) -> int:
        """Returns the number of frames, segments or packets that did not decode."""
        return self.status().failures

    def mean_iterations(self) -> float:
        """Returns the mean number of iterations over all frames so far."""
        return self.status().mean_iterations

    def channel_ber(self) -> float:
        """Returns the bit error rate before decoding, measured in the frames that decoded."""
        return self.status().channel_ber

    def locked(self) -> bool:
        """Returns whether one of the latest 8 frames has decoded, in the last 8 million items."""
        return self.status().locked

    def mbps(self) -> float:
        """Returns the throughput in Mb/s of message bits, measured in wall-clock time."""
        return self.status().mbps


class Switchable:
    """For the blocks whose code and mask can change. A ValueError changes nothing."""

    def set_code(self, code: _code.Source) -> None:
        """Changes the code from the next frame or packet on, even while the flowgraph runs.

        If the code is refused, it raises a ValueError and changes nothing.
        """
        _bindings.set_code(self, _code.code(code))

    def set_puncture(self, mask: str | Sequence[int]) -> None:
        """Changes the puncture mask as set_code() changes the code. An empty one sends all."""
        _bindings.set_puncture(self, as_mask("puncture", mask))
