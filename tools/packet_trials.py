# SPDX-License-Identifier: GPL-3.0-or-later
"""Sends packets over simulated BPSK for tools/reproduce, and prints the counts as JSON."""

from __future__ import annotations

import json
import math
import sys
from collections import Counter
from collections.abc import Callable
from typing import Any

import numpy as np
from gnuradio import tanner
from numpy.typing import NDArray

RANDOM = np.random.default_rng(1)


def channel(bits: NDArray[np.uint8], esn0_db: float) -> NDArray[np.float32]:
    mean = 4 * 10 ** (esn0_db / 10)
    noise = RANDOM.standard_normal(len(bits), np.float32)
    return np.asarray(mean * (2 * bits.astype(np.float32) - 1) + math.sqrt(2 * mean) * noise)


def fails(codec: Any, length: int, esn0_db: float) -> bool:
    """Whether a payload fails behind a header that the noise spared."""
    bits, header = codec.encode(RANDOM.bytes(length)), codec.header_size(length)
    soft = channel(bits, esn0_db)
    soft[:header] = 8.0 * bits[:header] - 4
    return not codec.decode(soft).ok


def half_way(codec: Any, length: int) -> float:
    """The Es/N0 at which half of the payloads fail."""
    esn0 = -8.0
    for trial in range(60):
        esn0 += (1 if fails(codec, length, esn0) else -1) * max(6 * 0.85**trial, 0.03)
    return esn0


def header(code: str, bytes_: str, most: str) -> list[dict[str, float]]:
    """Failures of payloads and of headers, at rising Es/N0 until fewer than 2% of payloads fail."""
    codec, length = tanner.packet_codec(code, memory=0), int(bytes_)
    size, esn0, points = codec.header_size(length), half_way(codec, length), []
    while True:
        payloads = failures = 0
        while failures < 20 and payloads < int(most):
            payloads += 1
            failures += fails(codec, length, esn0)
        headers = min(40 * int(most), round(200 * payloads / max(failures, 1)))
        lost = 0
        for trial in range(headers):
            if trial % 100 == 0:
                bits = codec.encode(bytes(length), packet_number=int(RANDOM.integers(65536)))[:size]
            lost += codec.decode(channel(bits, esn0)).packet_number is None
        points.append({"esn0": esn0, "size": size, "payload": failures / payloads,
                       "lost": lost, "headers": headers})
        if failures < 0.02 * payloads:
            return points
        esn0 += min(1.5, 12 / math.sqrt(8 * length + 32))


def noise(code: str, count: str) -> Counter[str]:
    """The reasons for which packets of noise fail, at sizes that LLRs have."""
    codec = tanner.packet_codec(code, memory=0)
    size, reasons = codec.size(36), Counter[str]()
    for _ in range(int(count) // 1000):
        sizes = 2 ** RANDOM.uniform(0, 3, (1000, 1)).astype(np.float32)
        for soft in sizes * RANDOM.standard_normal((1000, size), np.float32):
            reasons[codec.decode(soft).reason] += 1
    return reasons


def scale(code: str, bytes_: str, esn0: str, count: str) -> list[int]:
    """Failures with true LLRs, with true LLRs 0.1 dB lower, and at unknown gains."""
    known, blind = (tanner.packet_codec(code, memory=0, scale=word) for word in (1, "auto"))
    failures = [0, 0, 0]
    for _ in range(int(count)):
        bits = known.encode(RANDOM.bytes(int(bytes_)))
        state = RANDOM.bit_generator.state
        lower = channel(bits, float(esn0) - 0.1)
        RANDOM.bit_generator.state = state
        soft = channel(bits, float(esn0))
        failures[0] += not known.decode(soft).ok
        failures[1] += not known.decode(lower).ok
        failures[2] += not blind.decode(soft * 10 ** RANDOM.uniform(-3, 3)).ok
    return failures


def carried(code: str, rates: list[str], length: int, esn0: float, count: int,
            combine: bool) -> float:
    """Message bits delivered for each bit sent, with a Rayleigh gain for each transmission."""
    codec, sent, delivered = tanner.packet_codec(code, rates=rates), 0, 0
    gains = iter(np.random.default_rng(2).exponential(size=16 * count))
    for number in range(count):
        data = RANDOM.bytes(length)
        for index in range(16 if combine else 1):
            bits = codec.encode(data, number, index)
            sent += len(bits)
            if codec.decode(channel(bits, esn0 + 10 * math.log10(next(gains)))).data == data:
                delivered += 8 * length
                break
    return delivered / sent


def fading(code: str, rates: str, bytes_: str, esn0: str, count: str) -> dict[str, float]:
    """Each fixed rate with and without adding up its repeats, and all of them nested."""
    listed, rest = rates.split(","), (int(bytes_), float(esn0), int(count))
    return {"nested": carried(code, listed, *rest, True),
            **{rate: carried(code, [rate], *rest, False) for rate in listed},
            **{f"{rate} combined": carried(code, [rate], *rest, True) for rate in listed}}


TRIALS: dict[str, Callable[..., object]] = {
    "header": header, "noise": noise, "scale": scale, "fading": fading}

if __name__ == "__main__":
    print(json.dumps(TRIALS[sys.argv[1]](*sys.argv[2:])))
