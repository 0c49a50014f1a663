# SPDX-License-Identifier: GPL-3.0-or-later
"""tanner encode and decode of nr-transport."""

import os
from pathlib import Path

from command import BLOCK, CommandTest, random_bits, to_llrs

SMALL = ["nr-transport", "--bits", 808, "--rate", "379/1024", "--sent-bits", 2160]


class Transport(CommandTest):
    def test_transport_blocks_come_back(self):
        large = ["nr-transport", "--bits", 9992, "--rate", 0.5, "--sent-bits", 20000, "--layers", 2,
                 "--bits-per-symbol", 10, "--rnti", 17, "--n-id", 3, "--codeword", 1,
                 "--buffer", 12000]
        for code, message in (SMALL, random_bits(3 * 808)), (large, random_bits(2 * 9992)):
            self.assertEqual(self.round_trip(code, message), message)
        data = bytes(range(202))
        sent = self.call("encode", *SMALL, "--packed", feed=data)[0]
        for kind, values in (("bits", sent), ("int8", bytes(240 + 32 * bit & 255 for bit in sent)),
                             ("text", " ".join(str(8 * bit - 4) for bit in sent).encode())):
            self.assertEqual(self.call("decode", *SMALL, "--packed", "--input", kind,
                                       feed=values)[0], data)

    def test_redundancy_versions_add_up(self):
        message = random_bits(808)
        llrs = to_llrs(self.call("encode", *SMALL, "--rv", "0,2", feed=message)[0], 1.4)
        self.assertIn("CRC fails in 1 of 1",
                      self.call("decode", *SMALL, feed=llrs[:4 * 2160], status=1)[1])
        self.assertEqual(self.call("decode", *SMALL, "--rv", "0,2", feed=llrs)[0], message)

    def test_another_rnti_fails(self):
        llrs = to_llrs(self.call("encode", *SMALL, "--rnti", 0, feed=random_bits(808))[0])
        self.call("decode", *SMALL, "--rnti", 1, feed=llrs, status=1)

    def test_a_broadcast_off_the_air(self):
        folder = Path(os.environ["TANNER_SHARED_DIR"]) / "offair/nr"
        if not folder.is_dir():
            self.skipTest("it reads offair/, and TANNER_SHARED_DIR names no folder that has it")
        cell, bits, rate, rv, block = (folder / "sib1.tsv").read_text().splitlines()[1].split()
        path = folder / f"{cell}.llr.f32"
        found = self.call("decode", "nr-transport", path, "--bits", bits, "--rate", rate,
                          "--rv", rv, "--sent-bits", path.stat().st_size // 4, "--packed")[0]
        self.assertEqual(found.hex(), block)

    def test_refusals(self):
        self.assert_refused(["encode", *SMALL[:3]], "--rate is missing")
        self.assert_refused(["encode", BLOCK, "--rnti", 1], "nr-transport")
        self.assert_refused(["encode", *SMALL, "--n-id", 1], "give --rnti")
        self.assert_refused(["encode", *SMALL, "--rv", "0,4"], "'4'")
        self.assert_refused(["encode", *SMALL, "--puncture", "110"], "--puncture")
        self.assert_refused(["encode", *SMALL], "7 bytes into a frame of 808", feed=bytes(7))
        self.assert_refused(["decode", *SMALL, "--output", "word"], "output=word")
        self.assert_refused(["decode", *SMALL], "5 values into", feed=to_llrs(random_bits(5)))
