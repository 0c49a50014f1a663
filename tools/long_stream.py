# SPDX-License-Identifier: GPL-3.0-or-later
"""Sends over 2^32 message bits through a decoder, with outages, slips and changes of settings.

Usage: long_stream.py CODE [BITS]. Prints the bits, the wrong ones near a fault and away from any,
the changes, and the process's megabytes after a tenth of the run and at its end.
"""

import itertools
import resource
import sys
import threading
from typing import Any

import numpy as np
from gnuradio import blocks, gr, tanner
from numpy.typing import NDArray

PERIOD_BITS = 4_000_000
SIGMA = 0.6
OUTAGE = 30_000  # LLRs.
REACH = 60_000  # Message bits on each side of a fault that may be wrong.
SETTINGS: list[dict[str, Any]] = [
    {"rule": "offset-min-sum", "iterations": 30}, {"rule": "normalized-min-sum", "iterations": 20},
    {"scale": 1.1}, {"rule": "offset-min-sum", "scale": 1}]


class StreamJudge(gr.sync_block):  # type: ignore[misc]
    """Compares with the repeated message, whose place a stream decoder keeps."""

    def __init__(self, message: NDArray[np.uint8], is_near: NDArray[np.bool_]) -> None:
        super().__init__("judge", [np.uint8], None)
        self.message, self.is_near = message, is_near
        self.bits = self.near = self.away = 0

    def work(self, inputs: list[NDArray[np.uint8]], _: Any) -> int:
        start = self.bits % len(self.message)
        part = slice(start, min(start + len(inputs[0]), len(self.message)))
        wrong = inputs[0][:part.stop - start] != self.message[part]
        if wrong.any():
            self.near += np.count_nonzero(wrong & self.is_near[part])
            self.away += np.count_nonzero(wrong & ~self.is_near[part])
        self.bits += len(wrong)
        return len(wrong)


class FrameJudge(gr.sync_block):  # type: ignore[misc]
    """A deframer gives nothing in an outage, so each frame begins with its number.

    All the bits of a frame count as wrong where it is wrong or missing.
    """

    def __init__(self, frames: NDArray[np.uint8], is_near: NDArray[np.bool_]) -> None:
        super().__init__("judge", [np.uint8], None)
        self.set_output_multiple(frames.shape[1])
        self.frames, self.is_near = frames, is_near.reshape(frames.shape).any(1)
        self.bits = self.near = self.away = self.next = 0

    def work(self, inputs: list[NDArray[np.uint8]], _: Any) -> int:
        count, k = self.frames.shape
        found = inputs[0].reshape(-1, k)
        numbers = np.packbits(found[:, :16]).view(">u2").astype(int) % count
        numbers = np.r_[self.next - 1, numbers[(found == self.frames[numbers]).all(1)]]
        for gap in np.flatnonzero(np.diff(numbers) % count != 1):
            missing = np.arange(1, (numbers[gap + 1] - numbers[gap] - 1) % count + 1) + numbers[gap]
            self.near += k * np.count_nonzero(self.is_near[missing % count])
            self.away += k * np.count_nonzero(~self.is_near[missing % count])
        self.next = numbers[-1] + 1
        self.bits += found.size
        return found.size


def record(code: tanner.code) -> tuple[NDArray[np.uint8], NDArray[np.bool_], NDArray[np.float32]]:
    """A message, which of its bits are near a fault, and LLRs that can be played in a loop.

    A stream's period ends at rest. Frames have markers, for a deframer to find after a slip.
    """
    random = np.random.default_rng(1)
    message = random.integers(0, 2, PERIOD_BITS // code.k * code.k, np.uint8)
    if not code.is_convolutional:
        frames = message.reshape(-1, code.k)
        frames[:, :16] = np.arange(len(frames))[:, None] >> np.arange(15, -1, -1) & 1
    sent = tanner.encode(code, message)
    if code.is_convolutional:
        message = sent.reshape(-1, code.n)[:, code.info].ravel()
    else:
        top, sink = gr.top_block(), blocks.vector_sink_b()
        top.connect(blocks.vector_source_b(sent), tanner.framer(code), sink)
        top.run()
        sent = np.array(sink.data(), np.uint8)
    soft = 2 / SIGMA**2 * (2.0 * sent - 1 + random.normal(0, SIGMA, len(sent)))
    # Each fault, from the last to the first, with its share of the period.
    places = {share: int(share * len(soft)) for share in (0.8, 0.6, 0.4, 0.2)}
    lost, gained, noise, silence = places.values()
    soft = np.insert(np.delete(soft, lost), gained, 1)
    soft[noise:noise + OUTAGE] = random.normal(0, 3, OUTAGE)
    soft[silence:silence + OUTAGE] = np.nan
    is_near = np.zeros(len(message), bool)
    for share in places:
        is_near[int(share * len(message)) - REACH:int(share * len(message)) + REACH] = True
    return message, is_near, soft.astype(np.float32)


def resident_mb() -> float:
    with open("/proc/self/statm") as sizes:
        return int(sizes.read().split()[1]) * resource.getpagesize() / 1e6


def main(name: str, bits: str = "4.4e9") -> None:
    code, total = tanner.code(name), int(float(bits))
    message, is_near, soft = record(code)
    decoder: Any = (tanner.stream_decoder(code, ending="open", **SETTINGS[0])
                    if code.is_convolutional else tanner.block_decoder(code, **SETTINGS[0]))
    judge: Any = (StreamJudge(message, is_near) if code.is_convolutional
                  else FrameJudge(message.reshape(-1, code.k), is_near))
    top = gr.top_block()
    top.connect(blocks.vector_source_f(soft, True),
                *([] if code.is_convolutional else [tanner.deframer(code)]), decoder, judge)
    top.start()
    ended = threading.Event()

    def wait() -> None:
        top.wait()
        ended.set()

    threading.Thread(target=wait).start()
    settings, changes, early_mb = itertools.cycle(SETTINGS), 0, 0.0
    while judge.bits < total and not ended.wait(0.05):
        decoder.set_options(**next(settings))
        changes += 1
        early_mb = early_mb if judge.bits > total / 10 else resident_mb()
    last_mb = resident_mb()
    top.stop()
    ended.wait()
    print(judge.bits, judge.near, judge.away, changes, early_mb, last_mb)


if __name__ == "__main__":
    main(*sys.argv[1:])
