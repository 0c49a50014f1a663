# SPDX-License-Identifier: GPL-3.0-or-later
"""Finite streams through the blocks."""

import pickle

import numpy as np
from gnuradio import tanner
from support import (CC, DECODERS, WIFI, TestCase, captured_log, offsets_of, run, tag, tags_of,
                     to_llrs)


def decoder_for(code, **options):
    make = tanner.stream_decoder if tanner.code(code).is_convolutional else tanner.block_decoder
    return make(code, **options)


class Streams(TestCase):
    def test_blocks_equal_the_functions_however_the_stream_is_cut(self):
        for code, ends in ((WIFI, {}), (CC, {}), (CC, {"ending": "open"}),
                           (CC, {"puncture": "1111101"}), (self.unstructured_code(), {})):
            message = self.bits(70 * 324 // tanner.code(code).k * tanner.code(code).k)
            sent = tanner.encode(code, message, **ends)
            llrs = self.noisy(sent, 0.85)
            decoded = tanner.decode(code, llrs, **ends).bits
            for most in (None, 7, 1000):
                with self.subTest(code=code, ends=ends, most=most):
                    self.assert_same(run(message, tanner.encoder(code, **ends), most=most).data(),
                                     sent)
                    self.assert_same(run(llrs, decoder_for(code, **ends), most=most).data(),
                                     decoded)

    def test_marked_streams_of_any_length_come_out_whole(self):
        for code in (WIFI, CC, "cc-395-2/5"):
            for length in (0, 1, 323, 324, 325, 100_003):
                with self.subTest(code=code, length=length), captured_log() as log:
                    message = self.bits(length)
                    sink = run(message, tanner.encoder(code, padding="marked"),
                               tanner.puncturer("11111111110"), *to_llrs(),
                               tanner.depuncturer("11111111110"),
                               decoder_for(code, padding="marked"))
                    self.assert_same(sink.data(), message)
                    self.assertEqual(log(), "")

    def test_int8_input_and_threads(self):
        for code in (WIFI, CC):
            message, llrs = self.transmission(code, 2000 * 324)
            steps = np.round(4 * llrs).clip(-128, 127).astype(np.int8)
            self.assert_same(tanner.decode(code, steps, input="int8", threads=2).bits, message)
            with self.assertRaisesRegex(TypeError, "numpy.int8"):
                tanner.decode(code, llrs, input="int8")
            sink = run(steps.view(np.uint8), decoder_for(code, input="int8", threads=2))
            self.assert_same(sink.data(), message)

    def test_the_longest_frames_flow_with_default_buffers(self):
        for name in ("dvbs2-normal-1/4", "dvbs2-normal-9/10"):
            code = tanner.code(name)
            message = self.bits(3 * code.k)
            sink = run(message, tanner.encoder(code), *to_llrs(), tanner.block_decoder(code))
            self.assert_same(sink.data(), message)
            self.assertEqual(tags_of(sink, "ok"), [(i * code.k, True) for i in range(3)])

    def test_the_rate_counts_what_is_sent(self):
        encoder, decoder = tanner.encoder(WIFI, puncture="1110"), tanner.block_decoder(WIFI)
        run(self.bits(324), encoder)
        run(np.ones(648), decoder)
        self.assertEqual((encoder.relative_rate(), decoder.relative_rate()), (1.5, 0.5))

    def test_masks_of_any_length(self):
        long_mask = "".join(map(str, self.bits(1001)))
        for mask in ("1", "10", "0011", long_mask, "1" + "0" * 40_000):
            with self.subTest(mask=mask[:20]):
                keep = np.tile([digit == "1" for digit in mask], 100_000 // len(mask))
                bits = self.bits(len(keep))
                llrs = self.noisy(bits)
                self.assert_same(run(bits, tanner.puncturer(mask)).data(), bits[keep])
                self.assert_same(run(llrs[keep], tanner.depuncturer(mask)).data(), llrs * keep)

    def test_a_partial_frame_is_filled_with_a_warning(self):
        with captured_log() as log:
            sent = run(self.bits(400), tanner.encoder(WIFI)).data()
            self.assertRegex(log(), "tanner_encoder :warning")
        self.assertEqual(len(sent), 2 * 648)

    def test_a_cut_frame_is_an_error_that_spares_the_others(self):
        message, llrs = self.transmission(WIFI, 3 * 324)
        with captured_log() as log:
            decoded = run(llrs[:-100], tanner.block_decoder(WIFI)).data()
            self.assertRegex(log(), "tanner_block_decoder :error")
        self.assert_same(decoded[:2 * 324], message[:2 * 324])

    def test_packed_bytes_are_reported_once(self):
        with captured_log() as log:
            sent = run(np.full(10 * 324, 200, np.uint8), tanner.encoder(WIFI), most=100).data()
            self.assertEqual(log().count(":error"), 1)
        self.assertEqual(len(sent), 10 * 648)

    def test_refusals(self):
        self.assert_refusals(
            ("use stream_decoder", lambda: tanner.block_decoder(CC)),
            ("use block_decoder", lambda: tanner.stream_decoder(WIFI)),
            ("rule", lambda: tanner.encoder(WIFI, rule="min-sum")),
            ("window", lambda: tanner.stream_decoder(CC, window=0)),
            ("1", lambda: tanner.puncturer("000")),
            ("x", lambda: tanner.depuncturer("1x0")))
        self.assertRaisesRegex(TypeError, "string", tanner.puncturer, 1110)


class InputsAndOutputs(TestCase):
    def test_the_lock_is_tagged_each_time_it_is_found(self):
        message, llrs = self.transmission(CC, 150_000)
        llrs = np.concatenate([self.noisy(self.bits(30_001)), np.delete(llrs, 150_000)])
        sink = run(llrs, tanner.stream_decoder(CC))
        (_, at_first), (found, _), (again, _) = locks = tags_of(sink, "locked")
        self.assertEqual([value for _, value in locks], [False, True, True])
        self.assertAlmostEqual(found, 15_000, delta=5000)
        self.assertAlmostEqual(again, 90_000, delta=5000)
        self.assert_same(sink.data()[-60_000:], message[-60_000:])
        self.assertEqual(tanner.decode(CC, llrs).locked[[0, -1]].tolist(), [at_first, True])

    def test_hard_bits_in_and_llrs_out(self):
        for code, make in DECODERS:
            message = self.bits(20 * 324)
            sent = tanner.encode(code, message)
            received = sent ^ (self.rng.random(len(sent)) < 0.02)
            self.assertIsNone(tanner.decode(code, received, input="bits").soft)
            for span, wanted, offset in (("message", message, 324), ("sent", sent, 648)):
                options = {"input": "bits", "output": "posterior", "span": span}
                sink = run(received, make(code, **options), tags=[tag(648, "mark", 1)])
                self.assert_same(np.array(sink.data()) > 0, wanted[:20 * offset])
                self.assert_same(sink.data(), tanner.decode(code, received, **options).soft)
                self.assertEqual(offsets_of(sink, "mark"), [offset])

    def test_a_pattern_goes_wherever_a_mask_does(self):
        path = self.folder / "mine.pattern"
        path.write_text("tanner-pattern 1 length 12 positions 4 11 5 2 8 end")
        pattern = tanner.pattern(CC, path, "3/5")
        self.assertEqual((pattern, pattern.rate, pattern.order.tolist()),
                         ("111110111110", 0.6, [11, 5, 2, 8]))
        self.assertEqual(tanner.pattern(CC, path), tanner.pattern(CC, path, 0.75))
        self.assertEqual(pickle.loads(pickle.dumps(pattern)).rate, 0.6)
        message = self.bits(3000)
        self.assert_same(run(message, tanner.encoder(CC), tanner.puncturer(pattern), *to_llrs(),
                             tanner.stream_decoder(CC, puncture=pattern)).data(), message)
