# SPDX-License-Identifier: GPL-3.0-or-later
"""Opens the recordings, and the formats that came with release 1.1. A sample whose name has 1.0 in
it was made by that release."""

import csv
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

import numpy as np
from gnuradio import tanner

from public_names import COMMAND

SAMPLES = Path(__file__).resolve().parent / "samples"
MESSAGE = (SAMPLES / "message.txt").read_bytes()


class Formats(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = shutil.copytree(SAMPLES, Path(folder.name, "samples"))

    def call(self, *words):
        done = subprocess.run(words, cwd=self.folder, capture_output=True)
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        return done.stdout

    def last_row(self, words):
        table = self.call(COMMAND, *words.split(), "--csv").decode()
        return list(csv.DictReader(table.splitlines()))[-1]

    def test_recordings_of_the_link_tester(self):
        flags = "--code ccsds-tc-256 --bytes 12 --samples-per-symbol 2 --packets 3"
        for file in ("link-1.0.cf32", "link-waveform-2.cf32 --waveform 2"):
            self.assertEqual(self.last_row(f"link rx {flags} --file {file}")["good"], "3")

    def test_transfers_in_each_container_and_modulation(self):
        for file in ("transfer.sigmf-meta", "archive.sigmf", "sound.wav",
                     "stream.cu8 --sample-rate 96e3",
                     "own-code.cs16 --sample-rate 96e3 --code window.hd"):
            with self.subTest(file):
                self.assertEqual(
                    self.call(COMMAND, "receive", *file.split(), "--symbol-rate", "48e3"), MESSAGE)

    def test_the_positions_of_a_transfer(self):
        packets = tanner.receive(self.samples("transfer.sigmf-data"), 2)
        self.assertEqual([(each.transfer, each.offset, each.is_last) for each in packets],
                         [(0x462532FA, offset, offset == 60) for offset in (0, 30, 60)])

    def samples(self, name):
        return np.fromfile(SAMPLES / name, np.int8).astype(np.float32).view(np.complex64) / 128

    def test_headers_name_the_codes_that_came_with_1_1(self):
        names = ["ft8", "codec2-224", "codec2-8192", "gps-l1c-1200", "gps-l1c-548",
                 *(f"cc-tanner-short-{rate}" for rate in ("1/3", "1/2", "2/3", "4/5"))]
        packets = tanner.receive(self.samples("codes-1.1.cs8"), 2)
        self.assertEqual([(each.ok, each.code, each.data) for each in packets],
                         [(True, name, name.encode()) for name in names])

    def test_new_lines_of_code_files(self):
        self.assertEqual(tanner.codec(SAMPLES / "window.hd").options()["window"], 7)
        word = tanner.encode(SAMPLES / "message-order.txt", [1, 0, 1, 1])
        self.assertEqual(list(word[[3, 0, 2, 1]]), [1, 0, 1, 1])

    def test_saved_runs_go_on(self):
        for file, flags in (
                ("serial-run-1.0.csv", "ccsds-tc-128 --schedule eds --ebn0 2"),
                ("run-1.1.csv", "ccsds-tc-128 --crc crc16 --osd 1 --schedule shuffled --ebn0 2"),
                ("outer-run.csv", "dvbs2-short-1/2 --outer bch --ebn0 0")):
            lines = (SAMPLES / file).read_text().splitlines()
            (saved,) = csv.DictReader(line for line in lines if line[0] != "#")
            errors = int(saved["frame_errors"])
            for _ in range(2):
                row = self.last_row(f"simulate {flags} --frame-errors {errors + 1} --save {file}")
                self.assertGreater(int(row["frame_errors"]), errors)
                errors = int(row["frame_errors"])

    def test_python_takes_up_a_serial_run_of_1_0(self):
        (point,) = tanner.simulate("ccsds-tc-128", ebn0=2, schedule="eds", frame_errors=1,
                                   save=self.folder / "serial-run-1.0.csv")
        self.assertEqual((point.frames, point.frame_errors, point.decoder),
                         (512, 172, "picks=one schedule=eds"))

    def test_table_of_distances(self):
        self.call(COMMAND, "distance", "ccsds-tc-128", "--effort", "0.005", "-o", "new.csv")
        old, new = ((self.folder / name).read_text().splitlines()
                    for name in ("distance.csv", "new.csv"))
        self.assertEqual(new[0], old[0])
        self.assertLessEqual(set(old[1].split(",")), set(new[1].split(",")))
        code = tanner.code("ccsds-tc-128")
        for row in csv.DictReader(old[1:]):
            word = np.bincount(list(map(int, row["columns"].split())), minlength=code.columns)
            self.assertEqual((word.sum(), code.syndrome(word).sum()),
                             (int(row["size"]), int(row["failing_checks"])))

    def test_flowgraphs_with_the_blocks_of_1_1(self):
        # The second has radios, so it is only compiled.
        self.call("grcc", "-o", ".", "new-links.grc", "new-radios.grc")
        compile((self.folder / "new_radios.py").read_text(), "new_radios", "exec")
        self.call(sys.executable, "new_links.py")
        self.assertEqual((self.folder / "modem").read_bytes(), MESSAGE)
        self.assertEqual((self.folder / "bch").read_bytes().rstrip(b"\0"), MESSAGE)
        self.assertEqual((self.folder / "syndrome").read_bytes(), MESSAGE[:64])


if __name__ == "__main__":
    unittest.main()
