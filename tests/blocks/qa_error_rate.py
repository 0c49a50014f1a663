# SPDX-License-Identifier: GPL-3.0-or-later
"""The block that counts errors."""

import math

import numpy as np
import pmt
from gnuradio import gr, tanner
from support import WIFI, TestCase, post, run_ports, source_of, to_llrs


def compare(counter, reference, decoded, outputs=0, most=10**6):
    sinks = run_ports(counter, [source_of(reference), source_of(decoded)], outputs, most)
    return [sink.data() for sink in sinks]


class ErrorRate(TestCase):
    def errors(self, count):
        reference, wrong = self.bits(count), self.rng.random(count) < 0.005
        return reference, reference ^ wrong, wrong

    def test_totals_with_a_partial_last_frame(self):
        reference, decoded, wrong = self.errors(300_050)
        failed = wrong[:-50].reshape(-1, 100).any(1).sum()
        for outputs in (0, 1, 2):
            counter = tanner.error_rate(100)
            self.assertTrue(math.isnan(counter.counts().ber))
            compare(counter, reference, decoded, outputs)
            self.assertEqual(counter.counts(), (300_050, wrong.sum(), 3000, failed))
            self.assertEqual(counter.counts().fer, failed / 3000)

    def test_outputs_follow_the_window(self):
        reference, decoded, wrong = self.errors(50_000)
        errors = wrong.reshape(-1, 100).sum(1)
        for window in (0, 1, 30):
            ber, fer = compare(tanner.error_rate(100, window), reference, decoded, 2, most=7)
            spans = [errors[max(end - window, 0) if window else 0:end] for end in range(1, 501)]
            np.testing.assert_allclose(ber, [span.mean() / 100 for span in spans], 1e-6)
            np.testing.assert_allclose(fer, [(span > 0).mean() for span in spans], 1e-6)

    def test_the_shorter_input_ends_the_count(self):
        bits = self.bits(200_000)
        for reference, decoded in ((bits, bits[:999]), (bits[:999], bits)):
            counter = tanner.error_rate(10)
            compare(counter, reference, decoded)
            self.assertEqual(counter.counts(), (999, 0, 99, 0))

    def test_a_latency_longer_than_any_buffer_does_not_stall(self):
        code = tanner.code("cc-203-1/2")
        decoder, counter = tanner.stream_decoder(code, window=400), tanner.error_rate(code)
        self.assertGreater(decoder.latency(), 200_000)
        top, source = gr.top_block(), source_of(self.bits(612_000))
        top.connect(source, tanner.encoder(code), *to_llrs(), decoder, (counter, 1))
        top.connect(source, (counter, 0))
        top.run()
        self.assertEqual(counter.counts(), (612_000, 0, 1000, 0))

    def test_reset(self):
        counter = tanner.error_rate(WIFI)
        compare(counter, *self.errors(5000)[:2])
        counter.reset()
        self.assertEqual(counter.counts(), (0, 0, 0, 0))
        compare(counter, *self.errors(5000)[:2])
        post(counter, "reset", pmt.PMT_T)
        compare(counter, [1] * 324, [0] * 324)
        self.assertEqual(counter.counts(), (324, 324, 1, 1))

    def test_refusals(self):
        for error, words, arguments in ((ValueError, "frame: found 0", [0]),
                                        (ValueError, "window: found -1", [8, -1]),
                                        (TypeError, "2.5", [2.5])):
            with self.assertRaisesRegex(error, words):
                tanner.error_rate(*arguments)
