# SPDX-License-Identifier: GPL-3.0-or-later
"""tanner.encode, tanner.decode and tanner.codec."""

import multiprocessing
import pickle
import warnings
from concurrent.futures import ThreadPoolExecutor

import numpy as np
from gnuradio import tanner
from support import CC, WIFI, TestCase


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


def fields_of(result):
    return {name: None if value is None else value.tolist() for name, value in vars(result).items()}


class Rows(TestCase):
    def test_a_frame_to_a_row(self):
        messages = self.bits(3 * 324).reshape(3, 324)
        sent = tanner.encode(WIFI, messages)
        self.assert_same(sent, tanner.encode(WIFI, messages.ravel()).reshape(3, 648))
        self.assert_same(tanner.code(WIFI).syndrome(sent), np.zeros((3, 324)))
        llrs = self.noisy(sent.ravel()).reshape(3, 648)
        for same in (llrs, np.asfortranarray(llrs), llrs.tolist()):
            result = tanner.decode(WIFI, same, output="posterior", span="sent")
            self.assert_same(result.bits, messages)
            self.assert_same(result.word, sent)
            self.assert_same(result.soft > 0, sent)
            self.assert_same(result.ok, [True] * 3)
        self.assertEqual(tanner.decode(WIFI, llrs[:0]).bits.shape, (0, 324))
        self.assertEqual(tanner.encode(WIFI, messages[:0]).shape, (0, 648))

    def test_each_row_is_as_a_call_of_its_own(self):
        for code, k, options in ((WIFI, 324, {"puncture": "111110"}), (CC, 900, {}),
                                 (WIFI, 324, {"puncture": "1111111110"})):
            messages = self.bits(3 * k).reshape(3, k)
            sent = tanner.encode(code, messages, **options)
            self.assert_same(sent, [tanner.encode(code, row, **options) for row in messages])
            result = tanner.decode(code, 8.0 * sent - 4, **options)
            self.assert_same(result.bits, messages)
            self.assertTrue(result.ok.all())
            self.assertEqual(len(result.ok), 3)

    def test_syndromes_in_rows(self):
        words = self.bits(2 * 648).reshape(2, 648)
        syndromes = tanner.code(WIFI).syndrome(words)
        llrs = self.noisy(words.ravel()).reshape(2, 648)
        self.assert_same(tanner.codec(WIFI).decode(llrs, syndrome=syndromes).word, words)

    def test_other_shapes_are_refused(self):
        for words, llrs, options in (("a row of 648", np.ones((648, 2)), {}),
                                     ("a frame in each row", np.ones((1, 1, 648)), {}),
                                     ("marked", np.ones((2, 648)), {"padding": "marked"})):
            with self.subTest(words), self.assertRaisesRegex(ValueError, words):
                tanner.decode(WIFI, llrs, **options)


class Codec(TestCase):
    def test_it_takes_the_options_of_both_ends(self):
        codec = tanner.codec(CC, puncture="111110", padding="marked", rule="offset-min-sum")
        for each in (codec, pickle.loads(pickle.dumps(codec))):
            message = self.bits(1001)
            sent = each.encode(message)
            self.assert_same(sent, tanner.encode(CC, message, puncture="111110", padding="marked"))
            self.assert_same(each.decode(8.0 * sent - 4).bits, message)
        self.assertEqual((codec.code.name, codec.options()["precision"]), (CC, "int8"))
        self.assertEqual(tanner.codec(WIFI).options()["output"], "bits")
        with self.assertRaisesRegex(ValueError, "window"):
            tanner.codec(WIFI, window=10)

    def test_no_result_depends_on_earlier_calls(self):
        for code, k, options in ((WIFI, 648, {"scale": "auto", "output": "posterior"}),
                                 (WIFI, 648, {"schedule": "rbp", "threads": 2}),
                                 (CC, 9000, {"output": "posterior", "window": 8}),
                                 (CC, 9000, {"schedule": "eds", "window": 8})):
            (_, first), (_, second) = (self.transmission(code, k, 0.8) for _ in range(2))
            codec = tanner.codec(code, **options)
            expected = fields_of(tanner.codec(code, **options).decode(second))
            kept = codec.decode(first)
            before = fields_of(kept)
            self.assertEqual(fields_of(codec.decode(second)), expected)
            self.assertEqual(fields_of(kept), before)
            with self.assertRaises(ValueError):
                codec.decode(first[:101])
            self.assertEqual(fields_of(codec.decode(second)), expected)
            tanner.decode(code, first, **options)
            self.assertEqual(fields_of(tanner.decode(code, second, **options)), expected)

    def test_a_codec_warns_once_and_a_plain_call_each_time(self):
        unsigned = np.abs(self.transmission(WIFI, 324)[1])
        for call, count in ((tanner.codec(WIFI).decode, 1),
                            (lambda llrs: tanner.decode(WIFI, llrs), 3)):
            with warnings.catch_warnings(record=True) as caught:
                warnings.simplefilter("always")
                for _ in range(3):
                    call(unsigned)
            self.assertEqual([each.filename for each in caught], [__file__] * count)

    def test_threads_and_a_forked_child_share_it(self):
        codec = tanner.codec(WIFI, threads=2)
        messages = self.bits(8 * 20 * 324).reshape(8, -1)

        def there_and_back(message):
            llrs = 8.0 * codec.encode(message) - 4
            self.assert_same(codec.decode(llrs).bits, message)
            self.assert_same(tanner.decode(WIFI, llrs).bits, message)

        with ThreadPoolExecutor(4) as pool:
            list(pool.map(there_and_back, messages))
        child = multiprocessing.get_context("fork").Process(target=there_and_back,
                                                            args=(messages[0],))
        child.start()
        child.join()
        self.assertEqual(child.exitcode, 0)
