# SPDX-License-Identifier: GPL-3.0-or-later
"""Prints the Mb/s of a decoder block between a file source and a null sink, by the wall clock.

It takes a code, Eb/N0 and a rule, and runs under GNU Radio's Python, apart from the sections.
"""

import sys
import tempfile
import time

import numpy as np
from gnuradio import blocks, gr, tanner

MESSAGE_BITS = 1 << 20
SETTLING_SECONDS, TURN_SECONDS, TURNS = 0.1, 0.1, 3


def measure(name: str, ebn0_db: float, rule: str) -> float:
    code = tanner.code(name)
    random = np.random.default_rng(1)
    sent = tanner.encode(code, random.integers(0, 2, MESSAGE_BITS // code.k * code.k))
    mean = 4 * code.rate * 10 ** (ebn0_db / 10)
    soft = (2.0 * sent - 1) * mean + random.normal(0, np.sqrt(2 * mean), len(sent))

    make = tanner.stream_decoder if code.is_convolutional else tanner.block_decoder
    with tempfile.NamedTemporaryFile() as file:
        soft.astype(np.float32).tofile(file.name)
        top, decoder = gr.top_block(), make(code, rule=rule)
        top.connect(blocks.file_source(gr.sizeof_float, file.name, True), decoder,
                    blocks.null_sink(gr.sizeof_char))
        top.start()
        time.sleep(SETTLING_SECONDS)
        marks = []
        for _ in range(TURNS + 1):
            marks.append((time.perf_counter(), decoder.nitems_written(0)))
            time.sleep(TURN_SECONDS)
        top.stop()
        top.wait()
    seconds, bits = np.diff(marks, axis=0).T
    return float(max(bits / seconds)) / 1e6


if __name__ == "__main__":
    print(measure(sys.argv[1], float(sys.argv[2]), sys.argv[3]))
