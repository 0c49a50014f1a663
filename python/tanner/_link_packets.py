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

# Those of the report, and the format of each that the table shows.
COLUMNS = {"seconds": ".1f", "esn0_db": ".2f", "ebn0_db": ".2f", "packets": "d", "good": "d",
           "lost": "d", "failed": "d", "ber_before": ".2e", "ber_after": ".2e", "bits_before": "",
           "errors_before": "", "bits_after": "", "errors_after": ""}


def known_bytes(seed: int, number: int, length: int) -> bytes:
    # Unlike NumPy's generators, this is the same in every version at the other end.
    return hashlib.shake_128(f"{seed} {number}".encode()).digest(length)


def count_wrong(found: bytes, expected: bytes) -> int:
    """The bits that differ."""
    wrong = np.frombuffer(found, np.uint8) ^ np.frombuffer(expected, np.uint8)
    return int(np.unpackbits(wrong).sum())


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
        return known_bytes(self._seed, number, self._length)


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


class Totals:
    """The sums of the packets that were heard. One thread adds to them while another reads."""

    def __init__(self, from_zero: bool) -> None:
        self._last = -1 if from_zero else None
        self._sums: collections.Counter[str] = collections.Counter()
        self._snr_db = 0.0  # Summed over the packets that were heard.
        self._lock = threading.Lock()
        self.unknown = 0
        self.other_codes = 0  # Headers that name another code, as noise very rarely does too.

    def add(self, number: int | None, ok: bool, snr_db: float, **errors: int) -> None:
        """A packet whose number is not known is counted as sent once the next number is."""
        step = 0
        if number is not None:
            step = 1 if self._last is None else (number - self._last) % NUMBERS
            if step == 0:
                return
            self._last = number
        with self._lock:
            self._snr_db += snr_db
            # A step back is a transmitter that has started again.
            self._sums.update({"packets": step if step < NUMBERS // 2 else 1,
                               "good" if ok else "failed": 1, **errors})

    def counts(self, seconds: float, bits_per_symbol: float,
               sent: int | None = None) -> dict[str, float]:
        """The totals, by column. Errors are those of the packets whose header was read."""
        with self._lock:
            sums, snr_db = self._sums.copy(), self._snr_db
        heard = sums["good"] + sums["failed"]
        packets = max(sums["packets"], heard, sent or 0)
        esn0_db = snr_db / heard if heard else math.nan
        return {
            **{column: sums[column] for column in COLUMNS},
            **{f"ber_{when}": sums[f"errors_{when}"] / (sums[f"bits_{when}"] or math.nan)
               for when in ("before", "after")},
            "seconds": seconds, "esn0_db": esn0_db,
            "ebn0_db": esn0_db - 10 * math.log10(bits_per_symbol),
            "packets": packets, "lost": packets - sums["good"],
        }


class PacketCounter(gr.sync_block):  # type: ignore[misc]
    """Decodes behind each snr_db tag, and compares with what was sent, before and after."""

    def __init__(self, known: KnownPackets, totals: Totals) -> None:
        super().__init__("tanner_link_counter", [np.float32], None)
        self._known, self._codec, self._totals = known, known.make_codec(), totals
        self._llrs: NDArray[np.float32] = np.zeros(0, np.float32)
        self._starts: collections.deque[tuple[int, float]] = collections.deque()

    def work(self, inputs: list[NDArray[np.float32]], _: Any) -> int:
        count = len(inputs[0])
        for tag in self.get_tags_in_window(0, 0, count, pmt.intern("snr_db")):
            self._starts.append((tag.offset, pmt.to_double(tag.value)))
        self._llrs = np.concatenate([self._llrs, inputs[0]])
        end = self.nitems_read(0) + count
        while self._starts and self._starts[0][0] + self._known.size <= end:
            start, snr_db = self._starts.popleft()
            self._count_packet(self._llrs[start - end:][:self._known.size], snr_db)
        self._llrs = self._llrs[self._starts[0][0] - end:] if self._starts else self._llrs[:0]
        return count

    def _count_packet(self, llrs: NDArray[np.float32], snr_db: float) -> None:
        packet = self._codec.decode(llrs)
        if packet.packet_number is None:
            self._totals.other_codes += packet.reason == "code"
            return
        data = self._known.data(packet.packet_number)
        if packet.size != len(llrs) or len(packet.data) != len(data) or (
                packet.ok and packet.data != data):
            self._totals.unknown += 1
            return
        sent = self._codec.encode(data, packet.packet_number)
        self._totals.add(packet.packet_number, packet.ok, snr_db, bits_before=len(llrs),
                         errors_before=int(np.sum((llrs > 0) != sent)), bits_after=8 * len(data),
                         errors_after=count_wrong(packet.data, data))
