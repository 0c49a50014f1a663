# SPDX-License-Identifier: GPL-3.0-or-later
"""The last line of `tanner bench`: the speed of the PSK modem's whole receiver, in BPSK.

The command runs a copy of this file, so it must find the package before it imports it.
"""

from __future__ import annotations

import math
import os
import sys
import tempfile
import time
from pathlib import Path

SAMPLES_PER_SYMBOL = 4
LEAD_IN, LEAD_OUT = 20000, 2000  # Symbols.


def time_receiver(code: str, length: int, packets: int, ebn0_db: float) -> tuple[float, int]:
    """Samples for each second of processor time, and the packets that arrived."""
    import numpy as np
    from gnuradio import analog, blocks, gr, tanner

    rng, codec = np.random.default_rng(1), tanner.packet_codec(code)
    frames = [np.r_[tanner.marker_bits("packet"), codec.encode(rng.bytes(length), number)]
              for number in range(packets)]
    bits = np.concatenate([rng.integers(0, 2, LEAD_IN), *frames, rng.integers(0, 2, LEAD_OUT)])
    esn0 = 10 ** (ebn0_db / 10) * 8 * length / len(frames[0])
    noise = analog.noise_source_c(analog.GR_GAUSSIAN, 0.5 * math.sqrt(SAMPLES_PER_SYMBOL / esn0), 1)
    with tempfile.NamedTemporaryFile() as file:
        top, adder = gr.top_block(), blocks.add_cc()
        recorder = blocks.file_sink(gr.sizeof_gr_complex, file.name)
        top.connect(blocks.vector_source_b(bits.tolist()),
                    tanner.psk_modulator("bpsk", SAMPLES_PER_SYMBOL), adder, recorder)
        top.connect(noise, (adder, 1))
        top.run()

        top, arrived = gr.top_block(), blocks.message_debug()
        decoder = tanner.burst_packet_decoder(code, frame_start_key="corr_est")
        top.connect(blocks.file_source(gr.sizeof_gr_complex, file.name),
                    tanner.psk_demodulator("bpsk", SAMPLES_PER_SYMBOL, marker="packet"), decoder)
        top.msg_connect(decoder, "out", arrived, "store")
        start = time.process_time()
        top.run()
    return SAMPLES_PER_SYMBOL * len(bits) / (time.process_time() - start), arrived.num_messages()


def main(code: str, length: str, packets: str, ebn0_db: str, new_speed: str) -> None:
    here = Path(__file__).parent
    sys.path[0] = str(here / (here / "places").read_text().splitlines()[0])
    os.environ["GR_CONF_LOG_LOG_FILE"] = "stderr"  # GNU Radio would log into the table.
    try:
        speed, arrived = time_receiver(code, int(length), int(packets), float(ebn0_db))
    except ImportError as error:
        print(f"The PSK modem is not timed: it needs GNU Radio and our Python package ({error}).")
        return
    print(f"The PSK modem receives the first row's packets at {speed / 1e6:.1f} MS/s "
          f"({arrived}/{packets}), so the new one is {float(new_speed) / speed:.1f} times as fast.")


if __name__ == "__main__":
    main(*sys.argv[1:])
