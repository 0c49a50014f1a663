# SPDX-License-Identifier: GPL-3.0-or-later
"""The outer BCH codes, against GNU Radio's own transmitter."""

import numpy as np
from gnuradio import dtv, tanner
import qa_dvb
from support import WIFI, TestCase, run, tags_of

SHORT = "dvbs2-short-1/2"


class Bch(TestCase):
    def test_every_code_equals_gr_dtv(self):
        names = [name for name in tanner.codes() if name.startswith(("dvb", "vlsnr"))]
        self.assertEqual(len(names), 79)
        for name in names:
            standard, mode = name.split("-", 1)
            frame, rate = mode.replace("/", "_").split("-", 1)
            as_mode = standard == "vlsnr" or mode in qa_dvb.UNSENT
            outer = tanner.bch(name)
            zeros = qa_dvb.UNSENT.get(mode, [0])[0] * (standard != "vlsnr")
            message = self.bits((2, outer.k))
            message[:, :zeros] = 0
            with self.subTest(name):
                sent = run(message[:, zeros:].ravel(), dtv.dvb_bch_bb(
                    dtv.STANDARD_DVBT2 if standard == "dvbt2" else dtv.STANDARD_DVBS2,
                    getattr(dtv, "FECFRAME_" + frame.upper()),
                    getattr(dtv, qa_dvb.MODES[mode][0] if as_mode else "C" + rate)))
                self.assert_same(outer.encode(message)[:, zeros:].ravel(), sent.data())

    def test_arrays_and_blocks_correct_t_errors_and_tell_of_more(self):
        outer = tanner.bch(SHORT)
        self.assertEqual((outer.n, outer.k, outer.t), (7200, 7032, 12))
        message = self.bits(3 * outer.k)
        words = outer.encode(message).reshape(3, -1)
        self.assert_same(run(message, tanner.bch_encoder(SHORT)).data(), words.ravel())
        for word, errors in zip(words, (0, 12, 13)):
            word[self.rng.choice(outer.n, errors, replace=False)] ^= 1
        received, result = words.copy(), outer.decode(words)
        self.assert_same(words, received)
        self.assertEqual((result.ok.tolist(), result.corrected.tolist()),
                         ([True, True, False], [0, 12, 0]))
        self.assert_same(result.bits.ravel(), np.r_[message[:2 * outer.k], words[2, :outer.k]])

        sink = run(self.noisy(tanner.encode(SHORT, words.ravel())), tanner.block_decoder(SHORT),
                   tanner.bch_decoder(SHORT))
        self.assert_same(sink.data(), result.bits.ravel())
        self.assertEqual(tags_of(sink, "ok"), [(0, True), (7032, True), (14064, False)])
        self.assertEqual(tags_of(sink, "bch_corrected"), [(0, 0), (7032, 12), (14064, 0)])

    def test_the_simulator_counts_behind_the_outer_code(self):
        # So few iterations leave most frames with some errors, and hardly any with more than t.
        point = {"esn0": -1.25, "iterations": 5, "max_bits": 7e5}
        inner, both = (tanner.simulate(SHORT, outer=outer, **point)[0] for outer in ("none", "bch"))
        self.assertEqual(both.bits, 7032 * both.frames)
        self.assertAlmostEqual(both.ebn0_db, 10 * np.log10(16200 / 7032) - 1.25, 3)
        self.assertGreater(inner.frame_errors, 20)
        self.assertEqual((both.frame_errors, both.decoder), (0, "outer=bch iterations=5"))

    def test_refusals(self):
        self.assert_refusals(
            ("no outer BCH code", lambda: tanner.bch(WIFI)),
            ("7032", lambda: tanner.bch(SHORT).encode(np.zeros(7200, np.uint8))),
            ("rows of 3516", lambda: tanner.bch(SHORT).encode(np.zeros((2, 3516), np.uint8))),
            ("use bch or none", lambda: tanner.simulate(SHORT, 1, outer="rs")),
            ("needs a DVB code", lambda: tanner.simulate("uncoded", 1, outer="bch")),
            ("iterative", lambda: tanner.simulate(SHORT, 1, outer="bch", rounds=2)))
