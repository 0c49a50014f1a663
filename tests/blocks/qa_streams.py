# SPDX-License-Identifier: GPL-3.0-or-later
"""Finite streams through the blocks."""

import numpy as np
from gnuradio import gr_unittest, tanner
from support import TestCase, captured_log, run, tags_of, to_soft

WIFI, CC = "wifi-648-1/2", "cc-203-1/2"


def decoder_for(code, **options):
    make = tanner.stream_decoder if tanner.code(code).is_convolutional else tanner.block_decoder
    return make(code, **options)


class Streams(TestCase):
    def test_blocks_equal_the_functions_however_the_stream_is_cut(self):
        for code, ends in ((WIFI, {}), (CC, {}), (CC, {"ending": "open"}),
                           (CC, {"puncture": "1111101"}), (self.unstructured_code(), {})):
            message = self.bits(70 * 324 // tanner.code(code).k * tanner.code(code).k)
            sent = tanner.encode(code, message, **ends)
            soft = self.noisy(sent, 0.85)
            decoded = tanner.decode(code, soft, **ends).bits
            for most in (None, 7, 1000):
                with self.subTest(code=code, ends=ends, most=most):
                    self.assert_same(run(message, tanner.encoder(code, **ends), most=most).data(),
                                     sent)
                    self.assert_same(run(soft, decoder_for(code, **ends), most=most).data(),
                                     decoded)

    def test_marked_streams_of_any_length_come_out_whole(self):
        for code in (WIFI, CC, "cc-395-2/5"):
            for length in (0, 1, 323, 324, 325, 100_003):
                with self.subTest(code=code, length=length), captured_log() as log:
                    message = self.bits(length)
                    sink = run(message, tanner.encoder(code, padding="marked"),
                               tanner.puncturer("11111111110"), *to_soft(),
                               tanner.depuncturer("11111111110"),
                               decoder_for(code, padding="marked"))
                    self.assert_same(sink.data(), message)
                    self.assertEqual(log(), "")

    def test_int8_input_and_threads(self):
        for code in (WIFI, CC):
            message, soft = self.transmission(code, 2000 * 324)
            steps = np.round(4 * soft).clip(-128, 127).astype(np.int8)
            self.assert_same(tanner.decode(code, steps, input="int8", threads=2).bits, message)
            with self.assertRaisesRegex(TypeError, "numpy.int8"):
                tanner.decode(code, soft, input="int8")
            sink = run(steps.view(np.uint8), decoder_for(code, input="int8", threads=2))
            self.assert_same(sink.data(), message)

    def test_the_longest_frames_flow_with_default_buffers(self):
        for name in ("dvbs2-normal-1/4", "dvbs2-normal-9/10"):
            code = tanner.code(name)
            message = self.bits(3 * code.k)
            sink = run(message, tanner.encoder(code), *to_soft(), tanner.block_decoder(code))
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
                soft = self.noisy(bits)
                self.assert_same(run(bits, tanner.puncturer(mask)).data(), bits[keep])
                self.assert_same(run(soft[keep], tanner.depuncturer(mask)).data(), soft * keep)

    def test_a_partial_frame_is_filled_with_a_warning(self):
        with captured_log() as log:
            sent = run(self.bits(400), tanner.encoder(WIFI)).data()
            self.assertRegex(log(), "tanner_encoder :warning")
        self.assertEqual(len(sent), 2 * 648)

    def test_a_cut_frame_is_an_error_that_spares_the_others(self):
        message, soft = self.transmission(WIFI, 3 * 324)
        with captured_log() as log:
            decoded = run(soft[:-100], tanner.block_decoder(WIFI)).data()
            self.assertRegex(log(), "tanner_block_decoder :error")
        self.assert_same(decoded[:2 * 324], message[:2 * 324])

    def test_packed_bytes_are_reported_once(self):
        with captured_log() as log:
            sent = run(np.full(10 * 324, 200, np.uint8), tanner.encoder(WIFI), most=100).data()
            self.assertEqual(log().count(":error"), 1)
        self.assertEqual(len(sent), 10 * 648)

    def test_refusals(self):
        for error, words, make in (
            (ValueError, "use stream_decoder", lambda: tanner.block_decoder(CC)),
            (ValueError, "use block_decoder", lambda: tanner.stream_decoder(WIFI)),
            (ValueError, "rule", lambda: tanner.encoder(WIFI, rule="min-sum")),
            (ValueError, "window", lambda: tanner.stream_decoder(CC, window=0)),
            (ValueError, "1", lambda: tanner.puncturer("000")),
            (ValueError, "x", lambda: tanner.depuncturer("1x0")),
            (TypeError, "string", lambda: tanner.puncturer(1110)),
        ):
            with self.subTest(words), self.assertRaisesRegex(error, words):
                make()


if __name__ == "__main__":
    gr_unittest.main()
