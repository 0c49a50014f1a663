# SPDX-License-Identifier: GPL-3.0-or-later
"""tanner.encode and tanner.decode."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
from gnuradio import tanner
from support import WIFI, TestCase


class Arrays(TestCase):
    def test_frames_are_reported_one_by_one(self):
        message = self.bits(5 * 324)
        sent = tanner.encode(WIFI, message)
        llrs = self.noisy(sent)
        llrs[2 * 648:3 * 648] = 0
        result = tanner.decode(WIFI, llrs)
        good = [0, 1, 3, 4]
        self.assert_same(result.ok, [True, True, False, True, True])
        self.assert_same(result.lengths, [324] * 5)
        self.assert_same(result.bits.reshape(5, -1)[good], message.reshape(5, -1)[good])
        self.assertTrue((result.iterations[good] > 0).all())
        wrong = ((llrs > 0) != sent).reshape(5, -1)
        self.assert_same(result.corrected[good], wrong.sum(1)[good])

    def test_long_stream_with_shared_options(self):
        ends = {"padding": "marked", "puncture": "111110"}
        message, llrs = self.transmission("cc-203-1/2", 1_200_001, 0.4, **ends)
        result = tanner.decode("cc-203-1/2", llrs, rule="offset-min-sum", offset=np.float32(0.5),
                               iterations=np.int64(30), early_stop=True, clamp=None, **ends)
        self.assert_same(result.bits, message)
        self.assertTrue(result.ok.all())
        self.assertEqual(result.lengths.sum(), len(message))

    def test_empty_input_is_of_any_type(self):
        for kind in ("float", "int8", "bits"):
            self.assertEqual(len(tanner.decode(WIFI, np.zeros(0, np.int8), input=kind).bits), 0)

    def test_options_reach_the_decoder(self):
        _, llrs = self.transmission(WIFI, 324)
        self.assert_same(tanner.decode(WIFI, llrs, iterations=7, early_stop=False).iterations, [7])

    def test_exact_conversions_are_accepted(self):
        message = self.bits(324)
        sent = tanner.encode(WIFI, message)
        for same in (message.tolist(), message.astype(bool), message.astype(float), bytes(message),
                     np.repeat(message, 2)[::2]):
            self.assert_same(tanner.encode(WIFI, same), sent)
        signs = 2 * sent.astype(int) - 1
        for llrs in ((5 * signs).tolist(), 1e300 * signs, (5.0 * signs).astype(">f4")):
            self.assert_same(tanner.decode(WIFI, llrs).bits, message)

    def test_nothing_in_nothing_out(self):
        self.assert_same(tanner.encode(WIFI, []), [])
        self.assert_same(tanner.decode(WIFI, []).ok, [])

    def test_partial_frames(self):
        with self.assertWarns(UserWarning) as caught:
            sent = tanner.encode(WIFI, self.bits(100))
        self.assertEqual((len(sent), caught.filename), (648, __file__))
        with self.assertRaisesRegex(ValueError, "648"):
            tanner.decode(WIFI, self.noisy(sent)[:-1])

    def test_input_that_a_cast_would_change_is_refused(self):
        for function, error, words, values in (
            (tanner.encode, ValueError, "found 256 at index 1", [1, 256]),
            (tanner.encode, ValueError, "found -1", [1, -1]),
            (tanner.encode, ValueError, "found 0.5", [0.5]),
            (tanner.encode, ValueError, "found nan", [np.nan]),
            (tanner.encode, ValueError, "unpackbits", b"text"),
            (tanner.encode, TypeError, "str", "0101"),
            (tanner.encode, ValueError, "flat", np.zeros((324, 2), np.uint8)),
            (tanner.decode, TypeError, "complex", np.ones(648, complex)),
            (tanner.decode, TypeError, "look like bits", self.bits(648)),
            (tanner.decode, TypeError, "look like bits", self.bits(648).tolist()),
            (tanner.decode, TypeError, "int8", np.full(648, -9, np.int8)),
            (tanner.decode, TypeError, "mask", np.ma.masked_less(np.arange(648.0), 5)),
        ):
            with self.subTest(words), self.assertRaisesRegex(error, words):
                function(WIFI, values)

    def test_input_bits_is_suggested_only_where_it_works(self):
        with self.assertRaisesRegex(TypeError, 'input="bits"'):
            tanner.decode(WIFI, self.bits(648))
        with self.assertRaisesRegex(TypeError, "look like bits.* negative for 0$"):
            tanner.decode_packet(WIFI, tanner.encode_packet(WIFI, b"Hi"))

    def test_rules_that_see_only_signs_refuse_a_scale_and_a_clamp(self):
        bits = tanner.encode(WIFI, self.bits(324))
        for options in ({"rule": "gallager-a"}, {"rule": "gallager-b"},
                        {"rule": "binary", "levels": 2}, {"rule": "binary", "input": "bits"}):
            values = bits if "input" in options else 2.0 * bits - 1
            self.assertTrue(tanner.decode(WIFI, values, scale=1.0, **options).ok.all())
            for scale in (2, "auto"):
                with self.assertRaisesRegex(ValueError, f"scale={scale} .* only the input's sign"):
                    tanner.decode(WIFI, values, scale=scale, **options)
            with self.assertRaisesRegex(ValueError, "clamp=4 .* only the input's sign"):
                tanner.decode(WIFI, values, clamp=4, **options)
        self.assertTrue(tanner.decode(WIFI, 2.0 * bits - 1, rule="binary", scale=4).ok.all())
        faint = 0.02 * tanner.encode_packet(WIFI, b"Hi") - 0.01
        self.assertTrue(tanner.decode_packet(WIFI, faint, rule="gallager-b", scale="auto").ok)

    def test_bad_options_are_named(self):
        for error, words, options in (
            (ValueError, "'rules' is not an option", {"rules": None}),
            (ValueError, "'best' is not a choice", {"rule": "best"}),
            (ValueError, "iterations: found '2.5'", {"iterations": 2.5}),
            (ValueError, "iterations: found 'on'", {"iterations": True}),
            (ValueError, "window", {"window": 10}),
            (ValueError, "NUL", {"rule": "min-sum\0"}),
            (TypeError, "scale", {"scale": 1j}),
        ):
            with self.subTest(words), self.assertRaisesRegex(error, words):
                tanner.decode(WIFI, [], **options)

    def test_threads_share_a_code(self):
        code = tanner.code(WIFI)
        messages, llrs = zip(*(self.transmission(code, 100 * code.k) for _ in range(4)))
        with ThreadPoolExecutor(4) as pool:
            results = pool.map(lambda llrs: tanner.decode(code, llrs).bits, llrs)
        self.assert_same(list(results), messages)
