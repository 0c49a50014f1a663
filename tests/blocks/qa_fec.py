# SPDX-License-Identifier: GPL-3.0-or-later
"""Our encoder and decoder objects inside gr-fec's wrappers."""

import warnings
from pathlib import Path

import numpy as np
from gnuradio import fec, gr, tanner
from support import Inbox, TestCase, captured_log, length_tags, packet, post, run, tags_of

CODE, K, N = "wifi-648-2/3", 432, 648


class Wrappers(TestCase):
    def check_stream(self, code, encoder, decoder, frames=8, **options):
        message = self.bits(frames * tanner.code(code).k)
        sent = run(message, encoder).data()
        self.assert_same(sent, tanner.encode(code, message, **options))
        self.assert_same(run(self.noisy(sent, 0.4), decoder).data(), message)

    def exchange(self, block, packets):
        """What an async wrapper makes of these packets."""
        top = gr.top_block()
        replies = Inbox(top, block, "out")
        self.start(top)
        for items in packets:
            post(block, "in", packet(items))
        self.wait_until(lambda: len(replies) == len(packets))
        self.metadata, items = map(list, zip(*replies))
        return items

    def test_stream(self):
        for code, frames in ((CODE, 1), ("dvbs2-normal-1/4", 1), (self.unstructured_code(), 4)):
            decoder = tanner.fec_decoder(code, frames=frames)
            self.assertEqual(decoder.get_input_size(), frames * tanner.code(code).n)
            self.check_stream(code, fec.encoder(tanner.fec_encoder(code), 1, 1),
                              fec.decoder(decoder, gr.sizeof_float, 1))

    def test_extended_stream_with_threads(self):
        for threading, count in ((None, 1), ("ordinary", 4), ("capillary", 4)):
            encoders = [tanner.fec_encoder(CODE) for _ in range(count)]
            decoders = [tanner.fec_decoder(CODE, rule="offset-min-sum") for _ in range(count)]
            self.check_stream(CODE, fec.extended_encoder(encoders, threading, "11"),
                              fec.extended_decoder(decoders, threading))

    def test_puncturing(self):
        mask = {"puncture": "011111111111"}
        self.check_stream(CODE, fec.extended_encoder(tanner.fec_encoder(CODE, **mask), None, "11"),
                          fec.extended_decoder(tanner.fec_decoder(CODE, **mask), None), **mask)

    def test_tagged_packets_of_several_frames(self):
        for encoder, decoder in (
            (fec.tagged_encoder(tanner.fec_encoder(CODE), 1, 1, "length"),
             fec.tagged_decoder(tanner.fec_decoder(CODE), gr.sizeof_float, 1, "length")),
            (fec.extended_tagged_encoder(tanner.fec_encoder(CODE), "11", "length"),
             fec.extended_tagged_decoder(tanner.fec_decoder(CODE), lentagname="length")),
        ):
            message = self.bits(6 * K)
            sent = run(message, encoder, tags=length_tags("length", [K, 3 * K, 2 * K]))
            self.assert_same(sent.data(), tanner.encode(CODE, message))
            decoded = run(self.noisy(sent.data(), 0.4), decoder, tags=sent.tags())
            self.assert_same(decoded.data(), message)
            self.assertEqual(tags_of(decoded, "length"), [(0, K), (K, 3 * K), (4 * K, 2 * K)])

    def test_a_bad_tagged_packet_spares_the_next(self):
        message, llrs = self.transmission(CODE, K, 0.4)
        with captured_log() as log:
            sent = run([1] * 100 + message.tolist(),
                       fec.tagged_encoder(tanner.fec_encoder(CODE), 1, 1, "length"),
                       tags=length_tags("length", [100, K])).data()
            decoded = run(np.append(np.ones(90), llrs),
                          fec.tagged_decoder(tanner.fec_decoder(CODE), 4, 1, "length"),
                          tags=length_tags("length", [90, N])).data()
            self.assertRegex(log(), "(?s)100 bits is dropped.*90 soft values")
        self.assert_same(sent, tanner.encode(CODE, message))
        self.assert_same(decoded, [0] * 60 + message.tolist())

    def test_async(self):
        messages = [self.bits(frames * K) for frames in (1, 27, 2)]
        for encoder in (fec.async_encoder(tanner.fec_encoder(CODE)),
                        fec.extended_async_encoder(tanner.fec_encoder(CODE)).encoder):
            sent = self.exchange(encoder, messages)
            self.assert_same(np.concatenate(sent), tanner.encode(CODE, np.concatenate(messages)))
        decoder = fec.async_decoder(tanner.fec_decoder(CODE, iterations=8, early_stop=False))
        for decoded, message in zip(self.exchange(decoder, [self.noisy(s, 0.4) for s in sent]),
                                    messages):
            self.assert_same(decoded, message)
        self.assertEqual(self.metadata, [{"iterations": 8}] * 3)

    def test_packed_async_with_a_bad_packet_between_good_ones(self):
        first, last = (self.data(frames * K // 8) for frames in (4, 1))
        encoder = fec.async_encoder(tanner.fec_encoder(CODE), True, False, False)
        decoder = fec.async_decoder(tanner.fec_decoder(CODE), True, False)
        with captured_log() as log:
            sent = self.exchange(encoder, [first, np.ones(1500, np.uint8), last])
            self.assertEqual(len(sent[1]), 0)
            llrs = [self.noisy(np.unpackbits(bits), 0.4) for bits in (sent[0], sent[2])]
            decoded = self.exchange(decoder, [llrs[0], np.ones(120), llrs[1]])
            self.assertEqual(log().count(":error"), 2)
        for found, expected in zip(decoded, (first, [0] * 10, last)):
            self.assert_same(found, expected)

    def test_the_rate_never_costs_an_async_packet_its_last_bit(self):
        for n in range(3, 120):
            for checks in {1, n // 3, n - 1}:
                matrix = np.hstack([np.ones((checks, n - checks)), np.eye(checks)])
                rate, frames = tanner.fec_decoder(matrix).rate(), np.arange(1, 200)
                self.assert_same((frames * n * rate).astype(int), frames * (n - checks))

    def test_refusals(self):
        self.assert_refusals(
            ("stream_decoder", lambda: tanner.fec_decoder("cc-203-1/2")),
            ("padding", lambda: tanner.fec_encoder(CODE, padding="marked")),
            ("must divide", lambda: tanner.fec_decoder(CODE, puncture="11110")),
            ("frames", lambda: tanner.fec_decoder(CODE, frames=-1)),
            ("frames", lambda: tanner.fec_decoder(CODE, frames=10**9)))

    def test_the_matrices_that_gnu_radio_installs(self):
        paths = sorted(Path(gr.prefix(), "share/gnuradio/fec/ldpc").glob("*"))
        if not paths:
            self.skipTest("this GNU Radio has no share/gnuradio/fec/ldpc")
        for path in paths:
            with self.subTest(path.name), warnings.catch_warnings():
                warnings.simplefilter("ignore")
                code = tanner.code(path)
                message = self.bits(8 * code.k)
                sent = np.array(run(message, fec.encoder(tanner.fec_encoder(code), 1, 1)).data())
                self.assertFalse((code.to_scipy() @ sent.reshape(8, -1).T % 2).any())
                # The erasure is there for the decoder to fill.
                llrs = 8.0 * sent - 4
                llrs[code.info[code.to_numpy().sum(0)[code.info].argmax()]::code.n] = 0
                decoder = fec.decoder(tanner.fec_decoder(code), gr.sizeof_float, 1)
                self.assert_same(run(llrs, decoder).data(), message)
