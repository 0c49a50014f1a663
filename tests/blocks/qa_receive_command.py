# SPDX-License-Identifier: GPL-3.0-or-later
"""`tanner receive` on the signals of the blocks, which the command itself cannot send."""

import subprocess
import unittest

import numpy as np
from gnuradio import tanner
from gnuradio.tanner._link import main as link
from support import CC, COMMAND, TestCase, needs_command


@needs_command
class Receive(TestCase):
    def receive(self, samples, status):
        done = subprocess.run([COMMAND, "receive", "-"], input=samples.tobytes(),
                              capture_output=True)
        self.assertEqual(done.returncode, status, done.stderr)
        return done.stdout, done.stderr.decode()

    def test_packets_without_a_position_follow_each_other_and_a_loss_shows(self):
        packets = [self.data(100).tobytes() for _ in range(4)]
        out, said = self.receive(tanner.transmit(packets, CC), 0)
        self.assertEqual(out, b"".join(packets))
        self.assertIn("no position", said)
        bursts = tanner.transmit(packets).reshape(4, -1)
        self.assertEqual(self.receive(bursts[[0, 1, 1, 2, 3]], 0)[0], b"".join(packets))
        for kept, fragment in (([0, 2, 3], "missing packets at byte 100"),
                               ([1, 2], "missing packets at byte 0"),
                               ([0, 1, 2, 0], "a new start or a long gap at byte 300")):
            out, said = self.receive(bursts[kept], 1)
            self.assertEqual(out, b"".join(packets[i] for i in kept))
            self.assertIn(fragment, said)

    def test_the_old_waveform_is_named(self):
        path = self.folder / "old"
        for modulation, lead_in, packets in (("bpsk", 0, 8), ("qpsk", 0, 8), ("qpsk", 90000, 1)):
            link(["tx", "--file", str(path), "--modulation", modulation, "--lead-in", str(lead_in),
                  "--packets", str(packets)])
            sent = np.fromfile(path, np.complex64)
            heard = self.add_noise(sent * np.exp(0.3j * np.arange(len(sent))), 0.1)
            self.assertIn("the old waveform", self.receive(heard, 1)[1])


if __name__ == "__main__":
    unittest.main()
