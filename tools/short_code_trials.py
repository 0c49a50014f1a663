# SPDX-License-Identifier: GPL-3.0-or-later
"""The measurements of tools/reproduce short-codes. Each prints its figures as JSON."""

import json
import sys
import time
from typing import Any

import numpy as np
from gnuradio import tanner

RANDOM = np.random.default_rng(1)


def receive(sent: Any, ebn0: float, rate: float) -> Any:
    variance = 0.5 / rate / 10 ** (ebn0 / 10)
    noise = RANDOM.standard_normal(sent.size, np.float32) * variance**0.5
    return ((2.0 * sent - 1 + noise) * (2 / variance)).astype(np.float32)


def seconds(code: Any, llrs: Any, **options: Any) -> float:
    """The least processor time of a few turns."""
    times = []
    for _ in range(5):
        start = time.process_time()
        tanner.decode(code, llrs, **options)
        times.append(time.process_time() - start)
    return min(times)


def osd(name: str, ebn0: str, count: str) -> dict[str, Any]:
    code, frames = tanner.code(name), int(count)
    message = RANDOM.integers(0, 2, (frames, code.k), np.uint8)
    llrs = receive(tanner.encode(code, message.ravel()), float(ebn0), code.k / code.n)
    failed = llrs.reshape(frames, -1)[~tanner.decode(code, llrs).ok]
    noise = RANDOM.normal(0, 4, (frames // 4, code.n)).astype(np.float32)
    figures = {}
    for order in ("off", 0, 1, 2, 3):
        result = tanner.decode(code, llrs, osd=order)
        wrong = (result.bits.reshape(frames, -1) != message).any(1)
        figures[str(order)] = {
            "wrong": wrong.mean(), "wrong_or_not_ok": (wrong | ~result.ok).mean(),
            "failed_per_second": round(len(failed) / seconds(code, failed.ravel(), osd=order))}
    figures["noise"] = {
        "ok": tanner.decode(code, noise.ravel(), osd=2).ok.mean(),
        "per_second": round(2000 / seconds(code, noise[:2000].ravel(), osd=2))}
    return figures


def ft8(path: str) -> dict[str, Any]:
    recordings = list(np.load(path).values())

    def distinct(rows: Any, **options: Any) -> int:
        result = tanner.decode("ft8", rows.ravel(), crc="ft8", **options)
        return len(np.unique(result.bits.reshape(-1, 91)[result.ok], axis=0))

    figures: dict[str, Any] = {
        str(order): sum(distinct(rows, osd=order) for rows in recordings)
        for order in ("off", 1, 2, 3)}
    # A row that is rotated by many symbols keeps the statistics of the air, but holds no codeword.
    every, shifts = np.concatenate(recordings), range(15, 160, 12)
    figures["false"] = np.mean([distinct(np.roll(every, shift, 1), osd=2) for shift in shifts])
    return figures


def costs(name: str, ebn0: str) -> dict[str, Any]:
    code = tanner.code(name)
    frames = 16_000_000 // code.n
    message = RANDOM.integers(0, 2, (frames, code.k), np.uint8)
    message[:, -24:] = 0
    llrs = receive(tanner.encode(code, message.ravel(), crc="crc24a"), float(ebn0), code.k / code.n)
    word = RANDOM.integers(0, 2, (frames, code.columns), np.uint8)
    moved = llrs * (1 - 2 * word[:, code.sent].ravel().astype(np.float32))
    plain = seconds(code, llrs)
    return {"iterations": tanner.decode(code, llrs).iterations.mean(),
            "crc_iterations": tanner.decode(code, llrs, crc="crc24a").iterations.mean(),
            "crc_speed": plain / seconds(code, llrs, crc="crc24a"),
            "syndrome_speed": plain / seconds(code, moved, syndrome=code.syndrome(word.ravel()))}


if __name__ == "__main__":
    trials: dict[str, Any] = {"osd": osd, "ft8": ft8, "costs": costs}
    print(json.dumps(trials[sys.argv[1]](*sys.argv[2:])))
