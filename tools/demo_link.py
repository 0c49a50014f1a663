# SPDX-License-Identifier: GPL-3.0-or-later
"""Sends a file over the modem and the faults of two cheap radios, for tools/demo."""

import math
import os
import signal
import sys
import time
from pathlib import Path
from typing import Any

from gnuradio import analog, blocks, gr, tanner

CODE, MODULATION = "cc-tanner-1/2", "qpsk"
SAMPLE_RATE, SAMPLES_PER_SYMBOL = 1e6, 4
AMPLITUDE = 0.4  # The transmitter's RMS.
ESN0_DB = 1.8
OFFSET_HZ, CLOCK_PPM = -83e3, 50
DC_DB, IMAGE_DB = -5, -25  # Against the signal.


def connect_channel(top: gr.top_block, transmitter: Any) -> Any:
    """Returns the block that gives what a receiver would hear. The transmitter has the clock."""
    turned, heard = blocks.rotator_cc(2 * math.pi * OFFSET_HZ / SAMPLE_RATE), blocks.add_cc()
    noise = AMPLITUDE * math.sqrt(SAMPLES_PER_SYMBOL / 10 ** (ESN0_DB / 10))
    image = blocks.conjugate_cc(), blocks.multiply_const_cc(10 ** (IMAGE_DB / 20))
    floor = (analog.fastnoise_source_c(analog.GR_GAUSSIAN, noise, 1, 1 << 16),
             blocks.add_const_cc(AMPLITUDE * 10 ** (DC_DB / 20)))
    top.connect(transmitter, turned, heard)
    top.connect(turned, *image, (heard, 1))
    top.connect(*floor, (heard, 2))
    for block in (turned, *image, *floor):
        block.set_min_output_buffer(0, 1 << 17)  # Fewer calls wake the threads less often.
    heard.set_output_multiple(1)  # Or it would drop the last samples that do not fill a vector.
    return heard


def count_wrong_bits(sent: Path, received: Path) -> int:
    """A bit that is missing, or one too many, counts as wrong."""
    wrong = 8 * abs(sent.stat().st_size - received.stat().st_size)
    with sent.open("rb") as left, received.open("rb") as right:
        while (ours := left.read(1 << 20)) and (theirs := right.read(len(ours))):
            difference = int.from_bytes(ours[:len(theirs)], "big") ^ int.from_bytes(theirs, "big")
            wrong += bin(difference).count("1")
    return wrong


def main(sent: Path, received: Path) -> int:
    top, sink = gr.top_block(), blocks.file_sink(1, os.fspath(received))
    transmitter = tanner.transmitter(CODE, MODULATION, SAMPLES_PER_SYMBOL / (1 + CLOCK_PPM / 1e6),
                                     transfer=1)
    receiver = tanner.receiver(SAMPLES_PER_SYMBOL, sample_rate=SAMPLE_RATE)
    top.connect(blocks.file_source(1, os.fspath(sent)), transmitter)
    top.connect(connect_channel(top, transmitter), receiver, sink)

    signal.signal(signal.SIGINT, signal.SIG_DFL)
    began = time.perf_counter()
    top.run()
    seconds = time.perf_counter() - began
    sink.close()
    sink.do_update()

    status, bits = receiver.status(), 8 * sent.stat().st_size
    ebn0_db = ESN0_DB + 10 * math.log10(status.samples / SAMPLES_PER_SYMBOL / bits)
    left = count_wrong_bits(sent, received)
    print(f"file:            {sent.name}, {bits // 8:,} bytes")
    print(f"link:            {CODE}, {MODULATION}, {SAMPLE_RATE / SAMPLES_PER_SYMBOL:,.0f} symbols "
          f"a second, at Eb/N0 {ebn0_db:.1f} dB with all overhead")
    print(f"radios:          carrier {OFFSET_HZ / 1e3:g} kHz off, clock {CLOCK_PPM} ppm off, "
          f"DC at {DC_DB} dB, I/Q image at {IMAGE_DB} dB")
    print(f"receiver found:  {status.frequency_offset / 1e3:.1f} kHz, "
          f"{status.clock_offset_ppm:.0f} ppm, Es/N0 {status.snr_db:.1f} dB")
    print(f"channel errors:  {status.corrected_bits:,} in {status.channel_bits:,} bits "
          f"({status.channel_ber:.1%})")
    print(f"errors left:     {left:,}" + (" (the file came out equal)" if left == 0 else ""))
    print(f"speed:           {status.samples / seconds / 1e6:.0f} MS/s, "
          f"{bits / seconds / 1e6:.1f} Mb/s, for both ends and the channel")
    print(f"instruction set: {tanner.isa()}")
    return 1 if left else 0


if __name__ == "__main__":
    sys.exit(main(*map(Path, sys.argv[1:])))
