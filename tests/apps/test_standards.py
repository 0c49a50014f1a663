# SPDX-License-Identifier: GPL-3.0-or-later
"""tanner bch, frame and deframe."""

import array
import random

from command import CommandTest, random_bits, to_llrs

AR4JA, SHORT = "ccsds-ar4ja-1024-1/2", "dvbs2-short-1/2"


class Standards(CommandTest):
    def test_bch_corrects_twelve_errors_and_tells_of_more(self):
        message = random_bits(2 * 7032)
        words = bytearray(self.call("bch", "encode", SHORT, feed=message)[0])
        for index in range(0, 1200, 100):
            words[index] ^= 1
        self.assertEqual(self.call("bch", "decode", SHORT, feed=words)[0], message)
        words[1] ^= 1
        self.assertIn("1 of 2 frames", self.call("bch", "decode", SHORT, feed=words, status=1)[1])
        self.assert_refused(["bch", "encode", SHORT], "7032", feed=message[1:])
        self.assert_refused(["bch", "check", SHORT], "encode or decode")

    def test_a_saved_run_knows_its_outer_code(self):
        call = [SHORT, "--ebn0", 2, "--max-bits", 1, "--save", "run.csv"]
        self.assertEqual(self.simulate(*call, "--outer", "bch")[0]["bits"], "7032")
        self.assert_refused(["simulate", *call], "its outer is bch")

    def test_telemetry_comes_back_from_each_type_of_input(self):
        frames = random.Random(1).randbytes(3 * 128)
        bits = self.call("frame", AR4JA, "--randomizer", "ccsds-131071", feed=frames)[0]
        small = bytes(128 - round(5 * value) for value in array.array("f", to_llrs(bits)))
        for kind, soft in (("float", to_llrs(bits)), ("bits", bits), ("uint8", small),
                           ("int8", bytes(value ^ 128 for value in small))):
            out, err = self.call("deframe", AR4JA, "--qpsk", "--input", kind, feed=soft)
            self.assertEqual(out, frames)
            self.assertRegex(err, "3 of 3 frames are good.*ccsds-131071")

    def test_failed_and_missing_frames_give_status_1(self):
        soft = to_llrs(self.call("frame", AR4JA, feed=random.Random(2).randbytes(4 * 128))[0])
        told = ["deframe", AR4JA, "--randomizer", "none"]
        self.assertEqual(self.call(*told, feed=soft, status=1)[0], b"")
        self.assertEqual(len(self.call(*told, "--keep-failed", feed=soft, status=1)[0]), 4 * 128)
        self.assertIn("no marker", self.call(*told, feed=to_llrs(random_bits(9000)), status=1)[1])
        self.assertIn("2048 values between",
                      self.call("deframe", "ccsds-ar4ja-1024-2/3", feed=soft, status=1)[1])

    def test_a_cltu(self):
        packed = self.call("frame", "ccsds-tc-128", "--tail", "ccsds", "--packed", feed=bytes(8))[0]
        self.assertEqual(packed.hex(), "034776c7272895b0" "ff399e5a68e906f56c892fa1315e08c0"
                                       "55555556aaaaaaaa5555555555555555")
        bits = self.call("frame", "ccsds-tc-512", feed=b"Reboot")[0]
        self.assertEqual(self.call("deframe", "ccsds-tc-512", feed=to_llrs(bits))[0],
                         b"Reboot".ljust(32, b"U"))

    def test_what_cannot_be_framed_is_refused(self):
        self.assert_refused(["frame", AR4JA], "2 bytes into a frame", "128", feed=bytes(130))
        self.assert_refused(["frame", AR4JA, "--tail", "ccsds"], "--tail")
        self.assert_refused(["frame", "ccsds-c2"], "ccsds-c2-8160")
        self.assert_refused(["frame", "ccsds-tc-128"], "too long", feed=bytes(4097))
