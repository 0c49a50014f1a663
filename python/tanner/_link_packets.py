# SPDX-License-Identifier: GPL-3.0-or-later
"""The two ends of `tanner link`: packets that both can work out, and a count of what came."""

from __future__ import annotations

import collections
import hashlib
import math
import threading
from collections.abc import Mapping
from typing import Any, BinaryIO

import numpy as np
import pmt  # type: ignore[import]
from gnuradio import gr
from numpy.typing import NDArray

from ._options import Value
from ._packets import packet_codec

NUMBERS = 1 << 16  # After which a packet's number comes round again.
LARGEST_SAMPLE = 1e15

# Those of the report, and the format of each that the table shows.
COLUMNS = {"seconds": ".1f", "esn0_db": ".2f", "ebn0_db": ".2f", "packets": "d", "good": "d",
           "lost": "d", "failed": "d", "ber_before": ".2e", "ber_after": ".2e", "bits_before": "",
           "errors_before": "", "bits_after": "", "errors_after": ""}


class KnownPackets:
    """Each packet's bytes follow from its number."""

    def __init__(self, code: str, length: int, seed: int, decoding: Mapping[str, Value]) -> None:
        self._arguments = code, decoding
        self._length, self._seed = length, seed
        self.size = self.make_codec().size(length)

    def make_codec(self) -> packet_codec:
        """One for each thread."""
        return packet_codec(self._arguments[0], memory=0, **self._arguments[1])

    def data(self, number: int) -> bytes:
        # Unlike NumPy's generators, this is the same in every version at the other end.
        return hashlib.shake_128(f"{self._seed} {number}".encode()).digest(self._length)


class PacketSource(gr.sync_block):  # type: ignore[misc]
    """A tagged stream of the bits of `count` packets, or of no end of them."""

    def __init__(self, known: KnownPackets, count: int | None) -> None:
        super().__init__("tanner_link_source", None, [np.uint8])
        self._known, self._codec, self._count = known, known.make_codec(), count
        self._left: NDArray[np.uint8] = np.zeros(0, np.uint8)
        self.sent = 0

    def work(self, _: Any, outputs: list[NDArray[np.uint8]]) -> int:
        if not len(self._left):
            if self.sent == self._count:
                return -1
            number = self.sent % NUMBERS
            self._left = self._codec.encode(self._known.data(number), number)
            self.add_item_tag(0, self.nitems_written(0), pmt.intern("packet_len"),
                              pmt.from_long(len(self._left)))
            self.sent += 1
        piece, self._left = np.split(self._left, [len(outputs[0])])
        outputs[0][:len(piece)] = piece
        return len(piece)


class SampleWriter(gr.sync_block):  # type: ignore[misc]
    """On a full disk GNU Radio's File Sink would leave the flowgraph hanging."""

    file: BinaryIO  # To be set before the flowgraph starts.

    def __init__(self, path: str) -> None:
        super().__init__("tanner_link_writer", [np.complex64], None)
        self.path = path
        self.failure: OSError | None = None

    def work(self, inputs: list[NDArray[np.complex64]], _: Any) -> int:
        try:
            self.file.write(inputs[0].tobytes())
        except OSError as error:
            self.failure = error
            return -1
        return len(inputs[0])


class SampleCleaner(gr.sync_block):  # type: ignore[misc]
    """Puts 0 for NaN and huge samples, one of which would stop GNU Radio's loops for good."""

    def __init__(self) -> None:
        super().__init__("tanner_link_cleaner", [np.complex64], [np.complex64])
        self.replaced = 0

    def work(self, inputs: list[NDArray[np.complex64]],
             outputs: list[NDArray[np.complex64]]) -> int:
        outputs[0][:] = inputs[0]
        if not (is_sane := np.abs(inputs[0].view(np.float32)) < LARGEST_SAMPLE).all():
            wild = ~(is_sane[0::2] & is_sane[1::2])
            outputs[0][wild] = 0
            self.replaced += int(wild.sum())
        return len(inputs[0])


class PacketCounter(gr.sync_block):  # type: ignore[misc]
    """Decodes behind each snr_db tag, and compares with what was sent, before and after."""

    def __init__(self, known: KnownPackets, bits_per_symbol: float, from_zero: bool) -> None:
        super().__init__("tanner_link_counter", [np.float32], None)
        self._known, self._codec = known, known.make_codec()
        self._gap_db = 10 * math.log10(bits_per_symbol)
        self._llrs: NDArray[np.float32] = np.zeros(0, np.float32)
        self._starts: collections.deque[tuple[int, float]] = collections.deque()
        self._last = -1 if from_zero else None
        self._sums: collections.Counter[str] = collections.Counter()
        self._snr_db = 0.0  # Summed over the packets that were heard.
        self._lock = threading.Lock()
        self.unknown = 0
        self.other_codes = 0  # Headers that name another code, as noise very rarely does too.

    def work(self, inputs: list[NDArray[np.float32]], _: Any) -> int:
        count = len(inputs[0])
        for tag in self.get_tags_in_window(0, 0, count, pmt.intern("snr_db")):
            self._starts.append((tag.offset, pmt.to_double(tag.value)))
        self._llrs = np.concatenate([self._llrs, inputs[0]])
        end = self.nitems_read(0) + count
        while self._starts and self._starts[0][0] + self._known.size <= end:
            start, snr_db = self._starts.popleft()
            with self._lock:
                self._count_packet(self._llrs[start - end:][:self._known.size], snr_db)
        self._llrs = self._llrs[self._starts[0][0] - end:] if self._starts else self._llrs[:0]
        return count

    def _count_packet(self, llrs: NDArray[np.float32], snr_db: float) -> None:
        packet = self._codec.decode(llrs)
        if packet.packet_number is None:
            self.other_codes += packet.reason == "code"
            return
        data = self._known.data(packet.packet_number)
        if packet.size != len(llrs) or len(packet.data) != len(data) or (
                packet.ok and packet.data != data):
            self.unknown += 1
            return
        step = 1 if self._last is None else (packet.packet_number - self._last) % NUMBERS
        if step == 0:
            return
        self._last = packet.packet_number
        self._snr_db += snr_db
        wrong = np.frombuffer(packet.data, np.uint8) ^ np.frombuffer(data, np.uint8)
        self._sums.update({
            # A step back is a transmitter that has started again.
            "packets": step if step < NUMBERS // 2 else 1,
            "good" if packet.ok else "failed": 1,
            "bits_before": len(llrs),
            "errors_before": int(np.sum(
                (llrs > 0) != self._codec.encode(data, packet.packet_number))),
            "bits_after": 8 * len(data),
            "errors_after": int(np.unpackbits(wrong).sum()),
        })

    def counts(self, seconds: float, sent: int | None = None) -> dict[str, float]:
        """The totals, by column. Errors are those of the packets whose header was read."""
        with self._lock:
            sums, snr_db = self._sums.copy(), self._snr_db
        heard, packets = sums["good"] + sums["failed"], max(sums["packets"], sent or 0)
        esn0_db = snr_db / heard if heard else math.nan
        return {
            **{column: sums[column] for column in COLUMNS},
            **{f"ber_{when}": sums[f"errors_{when}"] / sums[f"bits_{when}"] if heard else math.nan
               for when in ("before", "after")},
            "seconds": seconds, "esn0_db": esn0_db, "ebn0_db": esn0_db - self._gap_db,
            "packets": packets, "lost": packets - sums["good"],
        }
