# SPDX-License-Identifier: GPL-3.0-or-later
"""The option invert, and the warnings of arrays and blocks."""

import warnings

import numpy as np
from gnuradio import tanner
from support import CC, WIFI, TestCase, captured_log, run, tags_of

FRAGILE = "cc-395-2/5"


class Signs(TestCase):
    def setUp(self):
        super().setUp()
        filters = warnings.catch_warnings()
        filters.__enter__()
        self.addCleanup(filters.__exit__, None, None, None)
        warnings.simplefilter("error")
        # GNU Radio 3.10.1 calls a method of threads that Python 3.10 deprecates.
        warnings.filterwarnings("ignore", "setDaemon", DeprecationWarning)

    def test_arrays_and_blocks(self):
        message, llrs = self.transmission(WIFI, 4 * 324)
        self.assert_same(tanner.decode(WIFI, -llrs, invert=True).bits, message)
        self.assert_same(run(-llrs, tanner.block_decoder(WIFI, invert=True)).data(), message)
        with self.assertWarnsRegex(UserWarning, "other sign") as caught:
            tanner.decode(WIFI, -llrs)
        self.assertEqual(caught.filename, __file__)
        with captured_log() as log:
            run(-llrs, tanner.block_decoder(WIFI))
            self.assertEqual(log().count("other sign"), 1)

    def test_shortened_bits_keep_their_sign(self):
        for scale in (1, "auto"):
            llrs = -self.noisy(tanner.encode_packet(WIFI, b"Hello"))
            self.assertEqual(tanner.decode_packet(WIFI, llrs, invert=True, scale=scale).data,
                             b"Hello")
        self.assertTrue(tanner.packet_decoder(WIFI, invert=True).options()["invert"])
        rule = tanner.nr_matching("nr-bg2-z52", 300, 1000)
        message = self.bits(300)
        llrs = -self.noisy(rule.encode(message))
        self.assert_same(rule.decode(llrs, invert=True).bits, message)
        self.assertWarnsRegex(UserWarning, "other sign", rule.decode, llrs)

    def test_which_codes_notice(self):
        self.assertEqual([tanner.code(name).notices_inversion() for name in (WIFI, CC, FRAGILE)],
                         [True, False, True])
        self.assertFalse(tanner.code(FRAGILE).notices_inversion([1, 0, 1, 1, 1]))

    def test_a_simulation_has_no_other_sign(self):
        self.assert_refusals(("invert", lambda: tanner.simulate(WIFI, 3, invert=True)))


class Warnings(TestCase):
    def test_a_mask_that_cannot_be_recovered_from(self):
        for call, *arguments in ((tanner.encode, [1, 0]), (tanner.decode, []),
                                 (tanner.encode_packet, b"x"), (tanner.packet_codec,)):
            self.assertWarnsRegex(UserWarning, "known start", call, FRAGILE, *arguments,
                                  puncture="1110")
        self.assertWarnsRegex(UserWarning, "known start", tanner.simulate, FRAGILE, 9, max_bits=1,
                              window=4, puncture="1110")
        for make in (tanner.encoder, tanner.stream_decoder, tanner.packet_encoder,
                     tanner.burst_packet_decoder, tanner.fec_encoder, tanner.fec_decoder):
            with self.subTest(make), captured_log() as log:
                make("wifi-648-3/4" if "fec" in make.__name__ else FRAGILE, puncture="1110")
                self.assertEqual(log().count("cannot recover"), 1)

    def test_a_bare_carrier(self):
        llrs = self.noisy(np.zeros(60000))
        with captured_log() as log:
            sink = run(llrs, tanner.stream_decoder(CC, ending="open"))
            self.assertIn("constant", log())
        self.assertEqual(tags_of(sink, "locked"), [(0, False)])
        with self.assertWarnsRegex(UserWarning, "constant"):
            self.assertFalse(tanner.decode(CC, llrs, ending="open").locked.any())
