# SPDX-License-Identifier: GPL-3.0-or-later
"""Other people's recordings and reference vectors, read in place from the shared folder."""

import csv
import os
from pathlib import Path

import numpy as np
from gnuradio import tanner
from support import TestCase


def bits_of(hexadecimal):
    return np.unpackbits(np.frombuffer(bytes.fromhex(hexadecimal), np.uint8))


class OffAir(TestCase):
    def setUp(self):
        self.recordings = Path(os.environ.get("TANNER_SHARED_DIR", "")) / "offair"
        if not self.recordings.is_dir():
            self.skipTest("it reads offair/, and TANNER_SHARED_DIR names no folder that has it")

    def table(self, name):
        return list(csv.DictReader((self.recordings / name).read_text().splitlines(),
                                   delimiter="\t"))

    def test_the_built_in_codes_are_the_protocols_matrices(self):
        rows = self.table("codes.tsv")
        self.assertEqual(len(rows), 5)
        for row in rows:
            ours, theirs = tanner.code(row["name"]), tanner.code(self.recordings / row["file"])
            self.assertEqual((ours.fingerprint, theirs.fingerprint), (row["sha256"],) * 2)
            self.assert_same(ours.info, range(int(row["k"])))

    def test_5g_broadcasts(self):
        cells = self.table("nr/sib1.tsv")
        self.assertEqual(len(cells), 8)
        for cell in cells:
            llrs = np.fromfile(self.recordings / f"nr/{cell['cell']}.llr.f32", "<f4")
            rule = tanner.nr_transport(int(cell["bits"]), cell["rate"], llrs.size,
                                       rv=int(cell["rv"]))
            for scale in 1, "auto":
                with self.subTest(cell["cell"], scale=scale):
                    result = rule.decode(llrs, scale=scale)
                    self.assert_same(result.ok, [True])
                    self.assert_same(result.bits, bits_of(cell["transport_block"]))

    def test_matlabs_transport_blocks(self):
        for number in 0, 3, 7:
            case = np.load(self.recordings / f"nr/tb_testcase_{number}.npz")
            message = case["u_ref"][0]
            scrambling = {"rnti": int(case["n_rnti"]), "n_id": int(case["n_id"])}
            for sent, identities in (case["c_ref"][0], scrambling), (case["c_ref_no_scr"][0], {}):
                rule = tanner.nr_transport(
                    message.size, float(case["coderate"]), sent.size, **identities,
                    bits_per_symbol=int(case["num_bits_per_symbol"]),
                    layers=int(case["num_layers"]))
                self.assert_same(rule.encode(message), sent)
                result = rule.decode(8.0 * sent - 4)
                self.assert_same(result.ok, [True])
                self.assert_same(result.bits, message)

    def codec2(self, name, code, **options):
        llrs = np.fromfile(self.recordings / f"codec2/{name}.llr.f32", "<f4")
        theirs = np.fromfile(self.recordings / f"codec2/{name}.codec2.u8", np.uint8)
        return tanner.decode(code, llrs, invert=True, **options), theirs

    def test_data_over_800_km_of_hf(self):
        result, theirs = self.codec2("datac1", "codec2-8192", crc="crc16-ccitt")
        self.assert_same(result.ok, [True] * 9)
        self.assert_same(result.word, theirs)

    def test_digital_voice_on_hf(self):
        code = tanner.code("codec2-224")
        result, theirs = self.codec2("vk2tpm", code)
        decoded = ~code.syndrome(theirs).reshape(216, -1).any(1)
        self.assertEqual(decoded.sum(), 215)
        self.assertTrue(result.ok[decoded].all())
        self.assert_same(result.word.reshape(216, -1)[decoded], theirs.reshape(216, -1)[decoded])

    def test_ft8(self):
        recordings = list(np.load(self.recordings / "ft8/candidates.npz").values())
        source = np.repeat(np.arange(60, dtype=np.uint8), [len(rows) for rows in recordings])
        found = {}
        for osd in "off", 2:
            result = tanner.decode("ft8", np.concatenate(recordings).ravel(), crc="ft8", osd=osd)
            messages = np.c_[source, result.bits.reshape(-1, 91)][result.ok]
            found[osd] = {message.tobytes() for message in messages}
        self.assertGreaterEqual(len(found["off"]), 968)
        self.assertGreaterEqual(len(found[2]), 1020)
        for message in found[2]:
            rest = 0
            for bit in message[1:78] + bytes(5) + message[78:]:
                rest = (rest << 1 | bit) ^ 0x6757 * (rest >> 13)
            self.assertEqual((rest, any(message[1:])), (0, True))

    def test_qzss(self):
        lines = (self.recordings / "gnss/qzss-l1c.txt").read_text().splitlines()
        frames = np.array([bits_of(line.split()[-1]) for line in lines])
        for code, words in (("gps-l1c-1200", frames[:, 52:1252]),
                            ("gps-l1c-548", frames[:, 1252:1800])):
            # The receiver gave hard bits without errors, so some are made.
            received = words.ravel() ^ (np.arange(words.size) % 29 == 0)
            result = tanner.decode(code, received, input="bits", crc="crc24q")
            self.assert_same(result.ok, [True] * 40)
            self.assert_same(result.word, words.ravel())
