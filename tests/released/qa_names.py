# SPDX-License-Identifier: GPL-3.0-or-later
"""What a release has promised. Lines may be added to names.txt, and files to samples/; nothing
there may change or go."""

import re
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

import numpy as np
from gnuradio import tanner

import public_names

HERE = Path(__file__).resolve().parent
SAMPLES = HERE / "samples"


def has_gained_keywords(line, found):
    """Whether a signature now only has more keywords with defaults, which breaks no call."""
    longer = re.compile(re.escape(line[:-1]) + ("" if "*" in line else r", \*")
                        + r"(, \w+=[^,]+)+\)")
    return line.startswith("python ") and any(map(longer.fullmatch, found))


class Released(unittest.TestCase):
    def test_public_names(self):
        promised = set((HERE / "names.txt").read_text().splitlines())
        found = set(public_names.everything())
        found |= {line for line in promised - found if has_gained_keywords(line, found)}
        self.assertEqual(sorted(promised - found), [], "these were promised")
        self.assertEqual(sorted(found - promised), [], "add these to names.txt, or hide them")

    def test_code_files(self):
        for line in (SAMPLES / "fingerprints.txt").read_text().splitlines():
            name, n, k, fingerprint = line.split()
            code = tanner.code(SAMPLES / name)
            self.assertEqual((code.n, code.k, code.fingerprint), (int(n), int(k), fingerprint))

    def test_pattern_file(self):
        mask = tanner.pattern("cc-203-1/2", SAMPLES / "order.pattern", "3/5")
        self.assertEqual(mask, "111110111110")

    def test_degree_file(self):
        code = tanner.design.block(length=600, degrees=SAMPLES / "regular.degrees").code
        self.assertEqual((code.n, code.k), (600, 300))

    def test_curve_file(self):
        found = tanner.design.degrees(curve=SAMPLES / "front.curve", max_degree=4)
        np.testing.assert_allclose(found.front_curve.reshape(-1, 2),
                                   [[0, 0.4], [0.5, 0.55], [1, 0.8]])

    def test_saved_run_goes_on(self):
        with tempfile.TemporaryDirectory() as folder:
            run = shutil.copy(SAMPLES / "saved-run.csv", folder)
            table = public_names.output_of(
                public_names.COMMAND, "simulate", "ccsds-tc-128", "--ebn0", "2", "--frame-errors",
                "1", "--save", run, "--csv")
        row = dict(zip(*(line.split(",") for line in table.splitlines())))
        self.assertGreaterEqual(int(row["frame_errors"]), 200)

    def test_encoded_data(self):
        def soft(name):
            bits = "".join((SAMPLES / name).read_text().split())
            return np.array([8 * int(bit) - 4 for bit in bits], np.float32)

        self.assertEqual(bytes(tanner.decode_packet("ccsds-tc-128", soft("packet.txt")).data),
                         b"Tanner")
        stream = tanner.decode("cc-203-1/2", soft("stream.txt"), padding="marked")
        self.assertEqual(np.packbits(stream.bits).tobytes(), b"Tanner")

    def test_flowgraph(self):
        with tempfile.TemporaryDirectory() as folder:
            done = subprocess.run(["grcc", "-o", folder, SAMPLES / "link.grc"], capture_output=True)
        self.assertEqual(done.returncode, 0, done.stdout)


if __name__ == "__main__":
    unittest.main()
