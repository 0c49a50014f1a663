# SPDX-License-Identifier: GPL-3.0-or-later
"""The flags --crc, --osd, --output word and --syndrome, and tanner syndrome."""

from command import BLOCK, BLOCK_K, BLOCK_N, STREAM, CommandTest, random_bits, to_llrs


class Crc(CommandTest):
    def test_the_status_needs_the_crc(self):
        message = random_bits(BLOCK_K - 24) + bytes(24)
        decoded = self.round_trip([BLOCK, "--crc", "crc24a"], message)
        self.assertEqual(decoded[:-24], message[:-24])
        self.assertIn(1, decoded[-24:])
        llrs = to_llrs(self.call("encode", BLOCK, feed=message)[0])
        self.call("decode", BLOCK, "--crc", "crc24a", feed=llrs, status=1)
        self.assert_refused(["encode", BLOCK, "--crc", "crc24a"], "24 zeros",
                            feed=random_bits(BLOCK_K))

    def test_osd_mends_what_two_iterations_leave(self):
        code, message = "ccsds-tc-128", random_bits(20 * 64)
        llrs = to_llrs(self.call("encode", code, feed=message)[0], 0.65)
        self.call("decode", code, "--iterations", 2, feed=llrs, status=1)
        self.assertEqual(self.call("decode", code, "--iterations", 2, "--osd", 2, feed=llrs)[0],
                         message)


class Words(CommandTest):
    def test_the_word_has_the_unsent_columns(self):
        message = random_bits(80)
        word = self.round_trip(["nr-bg2-z8"], message, "--output", "word")
        self.assertEqual((len(word), word[:80]), (52 * 8, message))
        self.assertEqual(self.call("syndrome", "nr-bg2-z8", feed=word)[0], bytes(42 * 8))

    def test_words_come_back_from_their_syndromes(self):
        words = random_bits(5 * BLOCK_N)
        syndromes = self.call("syndrome", BLOCK, feed=words)[0]
        call = ["decode", BLOCK, "--output", "word", "--syndrome", self.write("s", syndromes)]
        llrs = to_llrs(words)
        self.assertEqual(self.call(*call, feed=llrs)[0], words)
        self.assert_refused(call, "ends after 5 syndromes", feed=llrs + llrs)
        self.assert_refused(call, "more syndromes than the 1 ", feed=llrs[:4 * BLOCK_N])

    def test_refusals(self):
        self.assert_refused(["syndrome", BLOCK], "5 bytes into a frame of 648", feed=bytes(5))
        self.assert_refused(["syndrome", BLOCK], "other than 0 and 1", feed=b"\2" * BLOCK_N)
        self.assert_refused(["syndrome", STREAM], "convolutional")
        self.assert_refused(["decode", BLOCK, "--syndrome", "-"], "both standard input")
        self.assert_refused(["decode", BLOCK, "--packed", "--output", "word"], "keep one")
