# SPDX-License-Identifier: GPL-3.0-or-later
"""tanner encode and decode."""

import array
import os
import random
import resource
import select
import signal
import sys
import unittest

from command import BLOCK, BLOCK_K, BLOCK_N, HAMMING, PATIENCE, STREAM
from command import CommandTest, random_bits, to_llrs


class RoundTrips(CommandTest):
    def assert_comes_back(self, message, *code):
        self.assertEqual(self.round_trip(code, message, sigma=0.45), message)

    def test_bits_come_back_through_noise(self):
        message = random_bits(40 * BLOCK_K)
        for code in (BLOCK, STREAM):
            for flags in ([], ["--puncture", "11111110"]):
                with self.subTest(code=code, flags=flags):
                    self.assert_comes_back(message, code, *flags)

    def test_int8_input_and_threads(self):
        message = random_bits(40 * BLOCK_K)
        for code in (BLOCK, STREAM):
            sent = self.call("encode", code, feed=message)[0]
            steps = bytes(20 if bit != (i % 50 == 0) else 256 - 20 for i, bit in enumerate(sent))
            decoded = self.call("decode", code, "--input", "int8", "--threads", 2, feed=steps)[0]
            self.assertEqual(decoded, message)

    def test_a_pattern_file_at_a_rate(self):
        self.write("mine.pattern", "tanner-pattern 1 length 12 positions 3 11 5 2 end")
        flags, message = ["--puncture", "mine.pattern", "--rate", "3/5"], random_bits(3000)
        self.assertEqual(self.call("encode", STREAM, *flags, feed=message),
                         self.call("encode", STREAM, "--puncture", "111110", feed=message))
        self.assert_comes_back(message, STREAM, *flags)
        curves = [self.simulate(STREAM, "--ebn0", 1, "--max-bits", 1, *f)
                  for f in (flags, ["--puncture", "111110"])]
        self.assertEqual(curves[0][0]["bit_errors"], curves[1][0]["bit_errors"])
        self.assert_refused(["encode", STREAM, "--rate", "3/5"], "--puncture FILE")
        self.assert_refused(["encode", STREAM, *flags[:3], "0.9"], "from 0.5 to 0.6667")
        self.assert_refused(["encode", STREAM, "--puncture", "absent"], "absent: cannot read")

    def test_hard_input_and_llr_output(self):
        message = random_bits(4 * BLOCK_K)
        sent = self.call("encode", BLOCK, feed=message)[0]
        flags = ["decode", BLOCK, "--input", "bits", "--output", "posterior"]
        llrs = array.array("f", self.call(*flags, feed=bytes([1 - sent[0]]) + sent[1:])[0])
        self.assertEqual(bytes(value > 0 for value in llrs), message)
        self.assert_refused([*flags, "--packed"], "keep one")
        self.assert_refused(flags, "one bit to a byte", feed=b"text")

    def test_a_slip_is_found_and_told(self):
        message = random_bits(30000)
        llrs = to_llrs(self.call("encode", STREAM, feed=message)[0])
        out, err = self.call("decode", STREAM, "--scale", "auto", status=1,
                             feed=llrs[:100_000] + llrs[100_004:])
        self.assertEqual((len(out), out[20000:]), (len(message), message[20000:]))
        self.assertIn("locked at message bit", err)

    def test_packed_files_keep_their_length(self):
        for code in (BLOCK, STREAM):
            for message in (b"", b"\0", b"\x80", bytes(81), random.Random(0).randbytes(9001)):
                with self.subTest(code=code, length=len(message)):
                    self.assert_comes_back(message, code, "--packed")

    def test_bytes_go_most_significant_bit_first(self):
        sent = self.call("encode", BLOCK, "--packed", feed=b"\xc5")[0]
        self.assertEqual(sent[:10], bytes([1, 1, 0, 0, 0, 1, 0, 1, 1, 0]))

    def test_a_partial_frame_is_filled_with_a_warning(self):
        sent, warning = self.call("encode", BLOCK, feed=bytes(5))
        self.assertEqual(sent, bytes(BLOCK_N))
        self.assertIn("warning", warning)

    def test_a_frame_comes_out_while_the_pipe_is_open(self):
        code, message = self.write("h.txt", HAMMING), bytes([1, 0, 1, 1])
        llrs = to_llrs(self.call("encode", code, feed=message)[0], 0.3)
        decoder = self.start("decode", code, bufsize=0)
        # The first piece ends inside a float.
        for piece in (llrs + llrs[:6], llrs[6:]):
            decoder.stdin.write(piece)
            self.assertTrue(select.select([decoder.stdout], [], [], PATIENCE)[0])
            self.assertEqual(decoder.stdout.read(4), message)

    @unittest.skipUnless(sys.platform == "linux", "it reads Linux's /proc")
    def test_memory_does_not_grow_with_the_input(self):
        def peak_kilobytes(process):
            with open(f"/proc/{process.pid}/status") as lines:
                return next(int(line.split()[1]) for line in lines if line.startswith("VmHWM"))

        piece = to_llrs(bytes(100 * BLOCK_N), 0.4)
        for command, feed in (("encode", bytes(len(piece))), ("decode", piece)):
            process = self.start(command, STREAM, "-", "/dev/null")
            peaks = []
            for pieces in (10, 200):
                for _ in range(pieces):
                    process.stdin.write(feed)
                peaks.append(peak_kilobytes(process))
            self.assertLess(peaks[1] - peaks[0], 2000)


class Failures(CommandTest):
    def setUp(self):
        super().setUp()
        self.message = random_bits(3 * BLOCK_K)
        self.sent = self.call("encode", BLOCK, feed=self.message)[0]
        self.llrs = to_llrs(self.sent)
        self.old = self.write("out", "precious")

    def assert_old_file_is_all_there_is(self):
        self.assertEqual(self.old.read_text(), "precious")
        self.assertEqual(os.listdir(self.folder), ["out"])

    def test_failing_checks_give_status_1_and_the_best_guess(self):
        frame = 4 * BLOCK_N
        erased = self.llrs[:frame] + bytes(frame) + self.llrs[2 * frame:]
        message = self.call("decode", BLOCK, "-", "out", feed=erased, status=1)[1]
        self.assertIn(f"1 of 3 frames, first at message bit {BLOCK_K}", message)
        self.assertEqual(self.old.read_bytes()[2 * BLOCK_K:], self.message[2 * BLOCK_K:])

    def test_bad_input_leaves_the_old_file(self):
        decode = ["decode", BLOCK, "-", "out"]
        self.assert_refused(decode, "standard input", "3 bytes", feed=self.llrs[:-1])
        self.assert_refused(decode, "standard input", "frame", feed=self.llrs[:-4])
        self.assert_refused(decode, "holds bits", "float32", feed=self.sent)
        self.assert_refused(["encode", BLOCK, "-", "out"], "--packed", feed=b"text")
        self.assert_refused(["encode", BLOCK, "absent", "out"], "absent", "No such file")
        self.assert_refused(["encode", BLOCK, ".", "out"], "directory")
        self.assert_refused(["encode", BLOCK, "-", "absent/out"], "absent/out")
        self.assert_refused(["encode", BLOCK, "-", ""], "empty")
        self.assert_refused([*decode, "--packed"], "input is empty")
        self.assert_old_file_is_all_there_is()

    def test_nothing_is_made_of_bytes_that_are_not_bits(self):
        self.write("text", "12345\n" * 20000)
        out, message = self.call("encode", BLOCK, "text", status=2)
        self.assertEqual((out, "byte 0 " in message), (b"", True))

    def test_a_message_of_odd_bits_is_not_a_packed_file(self):
        sent = self.call("encode", BLOCK, "--padding", "marked", feed=bytes(11))[0]
        self.assert_refused(["decode", BLOCK, "--packed"], "11 bits", feed=to_llrs(sent))

    def test_a_full_disk(self):
        def limit_files():
            resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))

        self.assert_refused(["encode", BLOCK, "-", "out"], "cannot write out", feed=self.message,
                            preexec_fn=limit_files)
        self.assert_old_file_is_all_there_is()
        with open("/dev/full", "wb") as full:
            self.assert_refused(["decode", BLOCK], "No space", feed=self.llrs, stdout=full)

    def test_ctrl_c_leaves_the_old_file(self):
        encoder = self.start("encode", BLOCK, "-", "out")
        self.wait_until(lambda: len(os.listdir(self.folder)) == 2)
        encoder.send_signal(signal.SIGINT)
        self.assertEqual(encoder.wait(PATIENCE), -signal.SIGINT)
        self.assertIn(b"interrupted", encoder.stderr.read())
        self.assert_old_file_is_all_there_is()

    def test_a_file_can_replace_itself(self):
        self.old.write_bytes(self.message)
        self.old.chmod(0o640)
        (self.folder / "link").symlink_to("out")
        self.call("encode", BLOCK, "out", "link")
        self.assertEqual(self.old.read_bytes(), self.sent)
        self.assertEqual(self.old.stat().st_mode & 0o777, 0o640)
        with self.old.open("ab") as same:
            self.assert_refused(["encode", BLOCK, "out"], "both IN and OUT", stdout=same)
