# SPDX-License-Identifier: GPL-3.0-or-later
"""Ctrl-C in long calls, and forks."""

import os
import signal
import subprocess
import sys

from gnuradio import tanner
from support import CC, WIFI, TestCase

# Each call would run for many minutes, so a late answer shows as a time-out.
INTERRUPTED = """
import signal
import numpy as np
from gnuradio import tanner

def interrupt(*_):
    raise KeyboardInterrupt

noise = np.random.default_rng(1).normal(0, 2, 648000)
packet = 8.0 * tanner.encode_packet("wifi-648-1/2", bytes(30000)) - 4
packet[1000:] = noise[1000:len(packet)]
codec = tanner.packet_codec("wifi-648-1/2", schedule="rbp", iterations=100000)
signal.signal(signal.SIGPROF, interrupt)
for call in (lambda: tanner.decode("cc-203-1/2", noise, schedule="eds", iterations=9999, threads=2),
             lambda: tanner.decode("wifi-648-1/2", noise, precision="float", iterations=100000),
             lambda: codec.decode(packet)):
    try:
        signal.setitimer(signal.ITIMER_PROF, 0.2)
        call()
    except KeyboardInterrupt:
        print("interrupted")
print(codec.decode(8.0 * codec.encode(b"Hello") - 4).data.decode())
"""


class Process(TestCase):
    def test_ctrl_c_ends_a_slow_call(self):
        done = subprocess.run([sys.executable, "-c", INTERRUPTED], capture_output=True, text=True,
                              timeout=120, check=True)
        self.assertEqual(done.stdout.split(), ["interrupted"] * 3 + ["Hello"])

    def test_a_forked_child_can_use_and_free_a_threaded_decoder(self):
        for code, is_used in ((WIFI, False), (WIFI, True), (CC, True)):
            codec, data = tanner.packet_codec(code, threads=2), bytes(self.data(60000))
            llrs = 8.0 * codec.encode(data) - 4
            self.assertEqual(codec.decode(llrs).data, data)
            if not (child := os.fork()):
                signal.alarm(60)
                is_right = not is_used or codec.decode(llrs).data == data
                del codec
                os._exit(0 if is_right else 1)
            self.assertEqual(os.waitpid(child, 0)[1], 0)
