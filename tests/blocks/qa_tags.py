# SPDX-License-Identifier: GPL-3.0-or-later
"""The decoders' own tags, and other people's tags on their way through."""

import numpy as np
from gnuradio import gr_unittest, tanner
from support import TestCase, run, tag, tags_of, to_soft

WIFI, CC = "wifi-648-1/2", "cc-203-1/2"


def moved(items, offsets, *chain, most=None):
    """Where tags at these offsets come out."""
    sink = run(items, *chain, tags=[tag(at, "mark", i) for i, at in enumerate(offsets)], most=most)
    return [at for at, _ in sorted(tags_of(sink, "mark"), key=lambda found: found[1])]


class Tags(TestCase):
    def test_each_report_tags_its_first_bit(self):
        for code, make in ((WIFI, tanner.block_decoder), (CC, tanner.stream_decoder)):
            _, soft = self.transmission(code, 300 * 324)
            soft[64_800:3 * 32_400] = np.nan
            result = tanner.decode(code, soft)
            self.assertEqual(set(result.ok), {False, True})
            sink = run(soft, make(code), most=999)
            starts = np.cumsum(result.lengths) - result.lengths
            for key in ("ok", "iterations", "corrected"):
                expected = [pair for pair, length in zip(zip(starts, getattr(result, key)),
                                                         result.lengths) if length]
                self.assertEqual(tags_of(sink, key), expected)

    def test_encoder_keeps_a_tag_on_its_bit(self):
        self.assertEqual(moved(self.bits(3 * 324), [0, 323, 324, 971], tanner.encoder(WIFI)),
                         [0, 323, 648, 2 * 648 + 323])

    def test_a_parity_tag_stays_in_its_frame(self):
        _, soft = self.transmission(WIFI, 2 * 324)
        self.assertEqual(moved(soft, [5, 324, 647, 648, 1295], tanner.block_decoder(WIFI)),
                         [5, 323, 323, 324, 647])

    def test_tags_return_to_their_bits_across_a_link(self):
        for code, make in ((WIFI, tanner.block_decoder), (CC, tanner.stream_decoder)):
            offsets = sorted({0, 324 * 400 - 1, *self.rng.integers(0, 324 * 400, 200).tolist()})
            for most in (None, 101):
                self.assertEqual(moved(self.bits(324 * 400), offsets, tanner.encoder(code),
                                       *to_soft(), make(code), most=most), offsets)

    def test_puncturing(self):
        self.assertEqual(moved(self.bits(12), [0, 2, 3, 4, 10], tanner.puncturer("1110")),
                         [0, 2, 3, 3, 8])
        self.assertEqual(moved(np.ones(9), [0, 2, 3, 8], tanner.depuncturer("1110")),
                         [0, 2, 4, 10])

    def test_a_tag_on_an_unsent_last_bit_lands_on_the_last_that_is_sent(self):
        self.assertEqual(moved(self.bits(12), [11], tanner.puncturer("1110")), [8])

    def test_tags_of_the_tail_and_the_padding_land_on_the_last_bit(self):
        for code, make, length in ((CC, tanner.stream_decoder, 90_000),
                                   (WIFI, tanner.block_decoder, 400),
                                   (WIFI, tanner.block_decoder, 648)):
            _, soft = self.transmission(code, length, padding="marked")
            self.assertEqual(moved(soft, [len(soft) - 1], make(code, padding="marked")),
                             [length - 1])


if __name__ == "__main__":
    gr_unittest.main()
