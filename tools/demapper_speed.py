# SPDX-License-Identifier: GPL-3.0-or-later
"""Prints the processor time of the demapper and of the decoder, in ns for each LLR.

Usage: demapper_speed.py CONSTELLATION METHOD EBN0_DB
"""

import sys
import time
from collections.abc import Callable

import numpy as np
from gnuradio import tanner

FRAMES = 120


def seconds(work: Callable[[], object]) -> float:
    start = time.thread_time()
    work()
    return time.thread_time() - start


def main(name: str, demapping: str, ebn0_db: str) -> None:
    code, points = tanner.code("wifi-1944-1/2"), tanner.constellation(name)
    power = 1 / (points.bits * code.rate * 10 ** (float(ebn0_db) / 10))
    rng = np.random.default_rng(1)
    sent = points.map(tanner.encode(code, rng.integers(0, 2, FRAMES * code.k)))
    received = (sent + rng.normal(0, (power / 2) ** 0.5, (len(sent), 2)) @ [1, 1j]).astype("F")
    soft = points.demap(received, power, demapping=demapping)
    works = (lambda: points.demap(received, power, demapping=demapping),
             lambda: tanner.decode(code, soft, rule="offset-min-sum"),
             lambda: tanner.decode(code, soft[:code.n], rule="offset-min-sum"))
    demap, decode, set_up = np.min([[seconds(work) for work in works] for _ in range(100)], 0)
    print(1e9 * demap / len(soft), 1e9 * (decode - set_up) / (len(soft) - code.n))


if __name__ == "__main__":
    main(*sys.argv[1:])
