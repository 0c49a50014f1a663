# SPDX-License-Identifier: GPL-3.0-or-later
"""Runs a compiled link example with an error counter on its channel, for tools/demo."""

import os
import runpy
import signal
import sys
import time
from pathlib import Path

from gnuradio import digital, gr, tanner


def count_wrong_bits(sent: Path, received: Path) -> int:
    """A bit that is missing, or one too many, counts as wrong."""
    wrong = 8 * abs(sent.stat().st_size - received.stat().st_size)
    with sent.open("rb") as left, received.open("rb") as right:
        while (ours := left.read(1 << 20)) and (theirs := right.read(len(ours))):
            difference = int.from_bytes(ours[:len(theirs)], "big") ^ int.from_bytes(theirs, "big")
            wrong += bin(difference).count("1")
    return wrong


def main(program: Path, sent: Path, received: Path) -> int:
    compiled = runpy.run_path(os.fspath(program))
    link = compiled[program.stem](input_file=os.fspath(sent), output_file=os.fspath(received))
    compiled["snippets_main_after_init"](link)
    slicer, counter = digital.binary_slicer_fb(), tanner.error_rate(link.code)
    link.connect(link.puncturer, (counter, 0))
    link.connect(link.channel, slicer, (counter, 1))

    signal.signal(signal.SIGINT, signal.SIG_DFL)
    began = time.perf_counter()
    link.run()
    link_seconds = time.perf_counter() - began
    decoder_seconds = link.decoder.pc_work_time_total() / gr.high_res_timer_tps()
    link.sink.close()
    link.sink.do_update()

    channel, bits = counter.counts(), 8 * sent.stat().st_size
    left = count_wrong_bits(sent, received)
    print(f"file:            {sent.name}, {bits // 8:,} bytes")
    print(f"link:            {link.code}, mask {link.mask}, BPSK at Eb/N0 {link.ebn0:g} dB")
    print(f"channel errors:  {channel.bit_errors:,} in {channel.bits:,} bits ({channel.ber:.1%})")
    print(f"errors left:     {left:,}" + (" (the file came out equal)" if left == 0 else ""))
    print(f"decoder speed:   {bits / decoder_seconds / 1e6:.0f} Mb/s on one thread")
    print(f"flowgraph speed: {bits / link_seconds / 1e6:.0f} Mb/s, making the noise included")
    print(f"instruction set: {tanner.isa()}")
    return 1 if left else 0


if __name__ == "__main__":
    sys.exit(main(*map(Path, sys.argv[1:])))
