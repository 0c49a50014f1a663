# SPDX-License-Identifier: GPL-3.0-or-later
"""What the tests of the tanner command share. They need nothing but Python itself."""

import array
import csv
import os
import random
import subprocess
import tempfile
import time
import unittest
from pathlib import Path

TANNER = os.environ["TANNER_COMMAND"]
HAS_DESIGN = os.environ["TANNER_HAS_DESIGN"] != "OFF"
HAS_PLOTS = bool(os.environ["TANNER_HAS_MATPLOTLIB"])
PATIENCE = 120  # Seconds after which a command is taken to hang.

BLOCK, BLOCK_N, BLOCK_K = "wifi-648-1/2", 648, 324
STREAM = "cc-203-1/2"
HAMMING = "1 1 0 1 1 0 0\n1 0 1 1 0 1 0\n0 1 1 1 0 0 1\n"

needs_design = unittest.skipUnless(HAS_DESIGN, "this build lacks FFTW or GLPK")
needs_plots = unittest.skipUnless(HAS_PLOTS, "no Python with Matplotlib was found")


def random_bits(count):
    source = random.Random(count)
    return bytes(source.getrandbits(1) for _ in range(count))


def to_llrs(bits, sigma=0.55):
    """True LLRs of BPSK over AWGN, as float32."""
    noise = random.Random(1)
    values = (2 * noise.gauss(2 * bit - 1, sigma) / sigma**2 for bit in bits)
    return array.array("f", values).tobytes()


def read_csv(text):
    return list(csv.DictReader(line for line in text.splitlines() if not line.startswith("#")))


class CommandTest(unittest.TestCase):
    """Each test works in a folder of its own."""

    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def write(self, name, content):
        path = self.folder / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    def start(self, *words, launcher=(), **streams):
        streams = {name: subprocess.PIPE for name in ("stdin", "stdout", "stderr")} | streams
        call = [*launcher, TANNER, *map(str, words)]
        process = subprocess.Popen(call, cwd=self.folder, **streams)
        self.addCleanup(process.__exit__, None, None, None)
        self.addCleanup(process.kill)
        return process

    def call(self, *words, feed=b"", status=0, **how):
        """Returns standard output as bytes, and standard error as text."""
        process = self.start(*words, **how)
        out, err = process.communicate(feed, PATIENCE)
        self.assertEqual(process.returncode, status, err)
        return out, err.decode()

    def text(self, *words, **how):
        return self.call(*words, **how)[0].decode()

    def facts(self, *words):
        return dict(line.split(": ", 1) for line in self.text(*words).splitlines())

    def simulate(self, *words, **how):
        return read_csv(self.text("simulate", "--csv", *words, **how))

    def round_trip(self, code, message, *decoding, sigma=0.55):
        """`code` has the words that both the encoder and the decoder take."""
        sent = self.call("encode", *code, feed=message)[0]
        return self.call("decode", *code, *decoding, feed=to_llrs(sent, sigma))[0]

    def assert_refused(self, words, *fragments, **how):
        message = self.call(*words, status=2, **how)[1]
        for fragment in fragments:
            self.assertIn(fragment, message)

    def wait_until(self, condition):
        deadline = time.monotonic() + PATIENCE
        while not condition():
            self.assertLess(time.monotonic(), deadline, "the command seems to hang")
            time.sleep(0.02)
