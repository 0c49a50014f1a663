# SPDX-License-Identifier: GPL-3.0-or-later
"""What every decoder tells of itself, and packed bytes."""

import math

import numpy as np
from gnuradio import blocks, fec, gr, gr_unittest, pdu, tanner
from support import (CC, DECODERS, WIFI, Inbox, TestCase, captured_log, length_tags, offsets_of,
                     packet, post, run, sink_for, source_of, tag, to_llrs)

AR4JA, DVB = "ccsds-ar4ja-1024-1/2", "dvbs2-short-1/2"
FRAMES = 20


class Status(TestCase):
    def cases(self, sigma):
        """Each decoder, with a source for each input. Frames decode if sigma is low."""
        def noisy(sent, tags=()):
            return [source_of(self.noisy(sent, sigma), tags)]

        def vectors(items, size):
            make = blocks.vector_source_f if items.dtype.kind == "f" else blocks.vector_source_b
            return make(items.tolist(), False, size)

        code, matching = tanner.code(WIFI), tanner.wifi_matching(800, "1/2", 52)
        sent = tanner.encode(code, self.bits(FRAMES * code.k))
        yield tanner.block_decoder(code), noisy(sent)
        yield tanner.stream_decoder(CC, iterations=8, sync=False), noisy(
            tanner.encode(CC, self.bits(60000)))
        yield tanner.matched_decoder(matching), noisy(matching.encode(self.bits(FRAMES * 800)))
        words = self.bits(FRAMES * code.n)
        yield tanner.syndrome_decoder(code), [vectors(self.noisy(words, sigma), code.n),
                                              vectors(code.syndrome(words), code.checks)]
        packets = [tanner.encode_packet(code, self.data(60), number) for number in range(FRAMES)]
        lengths = list(map(len, packets))
        yield tanner.tagged_packet_decoder(code), noisy(np.concatenate(packets),
                                                        length_tags("packet_len", lengths))
        yield tanner.burst_packet_decoder(code), noisy(np.concatenate(packets),
                                                       length_tags("frame_start", lengths))
        symbols = self.add_noise(tanner.constellation("bpsk").map(sent), 2 * sigma**2)
        yield (tanner.iterative_receiver(code, "bpsk", 2 * sigma**2, interleaver="none", rounds=3),
               [source_of(symbols)])
        chips = tanner.multiuser_spread(code, sent, 0, 1) + self.rng.normal(0, sigma, len(sent))
        yield tanner.multiuser_receiver(code, 1, 1, sigma**2, rounds=3), [source_of(chips)]
        framed = run(self.bits(FRAMES * 1024), tanner.encoder(AR4JA), tanner.framer(AR4JA)).data()
        yield tanner.ccsds_decoder(AR4JA, iterations=50 if sigma < 1 else 1), [
            source_of(self.noisy(framed, min(sigma, 0.9)))]
        outer = tanner.bch(DVB)
        words = outer.encode(self.bits(FRAMES * outer.k))
        yield tanner.bch_decoder(DVB), [source_of(
            words ^ (self.rng.random(len(words)) < (3e-4 if sigma < 1 else 0.01)))]

    def reports_of(self, block, sources):
        top = gr.top_block()
        for port, source in enumerate(sources):
            top.connect(source, (block, port))
        if block.output_signature().max_streams():
            top.connect(block, blocks.null_sink(block.output_signature().sizeof_stream_item(0)))
        inbox = Inbox(top, block, "status")
        top.run()
        return inbox

    def test_every_decoder_counts_and_reports_its_last_frame(self):
        for block, sources in self.cases(0.5):
            with self.subTest(type(block).__name__), captured_log() as log:
                self.assertEqual((block.frames(), block.locked()), (0, False))
                self.assertTrue(math.isnan(block.channel_ber()))
                last, status = self.reports_of(block, sources)[-1], block.status()
                self.assertEqual(set(last), {"block", *status._fields})
                self.assertEqual((last["frames"], last["bits"]), (block.frames(), status.bits))
                self.assertEqual((block.failures(), block.locked()), (0, True))
                if not isinstance(block, tanner.stream_decoder):
                    self.assertEqual(block.frames(), FRAMES)
                is_bch = isinstance(block, tanner.bch_decoder)
                self.assertAlmostEqual(block.channel_ber() / (3e-4 if is_bch else 0.0228), 1,
                                       delta=0.4 if is_bch else 0.2)
                self.assertEqual(block.mean_iterations() >= 1, not is_bch)
                self.assertGreater(block.mbps(), 0)
                self.assertNotIn("tanner_", log())

    def test_every_decoder_says_once_why_nothing_decodes(self):
        for block, sources in self.cases(1.5):
            with self.subTest(type(block).__name__), captured_log() as log:
                self.reports_of(block, sources)
                self.assertEqual((block.failures(), block.locked()), (block.frames(), False))
                self.assertEqual(log().count("frames has decoded: "), 1)

    def test_a_decoder_in_gr_fec_says_so_too(self):
        with captured_log() as log:
            run(self.noisy(self.bits(FRAMES * 648)), fec.decoder(tanner.fec_decoder(WIFI), 4, 1))
            self.assertEqual(log().count("frames has decoded: "), 1)

    def test_a_block_that_searches_says_once_why_it_finds_nothing(self):
        for block, words in ((tanner.burst_packet_decoder(WIFI),
                              "none has the tag 'frame_start'.* there is a tag 'corr_est'"),
                             (tanner.ccsds_decoder(AR4JA), "the marker of " + AR4JA),
                             (tanner.deframer(WIFI), "no marker was found")):
            with self.subTest(words), captured_log() as log:
                top = gr.top_block()
                top.connect(source_of(self.noisy(self.bits(9000)), [tag(5, "corr_est", 1)]), block)
                if isinstance(block, tanner.deframer):
                    top.connect(block, sink_for(block))
                top.run()
                self.assertRegex(log(), words)
                self.assertEqual(log().count("warning"), 1)

    def test_the_lock_is_lost_after_eight_failures(self):
        good = self.transmission(WIFI, 324)[1]
        for failures, locked in ((7, True), (8, False)):
            decoder = tanner.block_decoder(WIFI, iterations=5)
            run(np.concatenate([good, self.noisy(self.bits(648 * failures))]), decoder)
            self.assertEqual((decoder.failures(), decoder.locked()), (failures, locked))

    def test_the_last_frames_before_a_pause_are_reported(self):
        top, decoder = gr.top_block(), tanner.block_decoder(WIFI)
        source = pdu.pdu_to_tagged_stream(gr.types.float_t)
        top.connect(source, decoder, sink_for(decoder))
        inbox = Inbox(top, decoder, "status")
        self.start(top)
        for count in (1, 2):
            post(source, "pdus", packet(self.transmission(WIFI, 324)[1]))
            self.wait_until(lambda: len(inbox) and inbox[-1]["frames"] == count)

    def test_a_lone_pdu_is_reported_at_once(self):
        top, decoder = gr.top_block(), tanner.packet_decoder(WIFI)
        top.msg_connect(pdu.pdu_remove(tag(0, "none", 0).key), "pdus", decoder, "in")
        inbox = Inbox(top, decoder, "status")
        self.start(top)
        for count in (1, 2):
            post(decoder, "in", packet(self.noisy(tanner.encode_packet(WIFI, self.data(9), count))))
            self.wait_until(lambda: len(inbox) == count)
        self.assertEqual((inbox[1]["frames"], inbox[1]["bits"], inbox[1]["fer"]), (2, 144, 0))

    def test_the_receiver_has_the_same_getters(self):
        sent, receiver = tanner.transmit(self.data(600)), tanner.receiver(sample_rate=1e6)
        run(self.over_the_air(sent, 6), receiver)
        self.assertEqual((receiver.frames(), receiver.failures()), (5, 0))
        self.assertAlmostEqual(receiver.channel_ber(), 0.023, delta=0.006)
        self.assertGreater(receiver.mean_iterations(), 1)
        self.assertAlmostEqual(receiver.mbps(), 4800 / len(sent))


class Packed(TestCase):
    def test_bytes_go_in_and_come_out_with_their_tags(self):
        data = self.data(3001)
        for code, decoder in DECODERS:
            sent = tanner.encode(code, np.unpackbits(data), padding="marked")
            for most in (None, 7):
                self.assert_same(run(data, tanner.encoder(code, packed=True, padding="marked"),
                                     most=most).data(), sent)
                found = run(data, tanner.encoder(code, packed=True, padding="marked"), *to_llrs(),
                            decoder(code, packed=True, padding="marked"),
                            tags=[tag(at, "mine", 1) for at in (0, 41, 3000)], most=most)
                self.assert_same(found.data(), data)
                self.assertEqual(offsets_of(found, "mine"), [0, 41, 3000])
            self.assert_same(run(np.unpackbits(data), tanner.encoder(
                code, packed_output=True, padding="marked")).data(), np.packbits(sent))

    def test_each_burst_ends_on_a_byte_and_each_frame_is_tagged(self):
        message, llrs = self.transmission(WIFI, 4 * 324)
        found = run(llrs, tanner.block_decoder(WIFI, packed=True),
                    tags=[tag(647, "burst_end", True)])
        self.assert_same(found.data(), [*np.packbits(message[:324]), *np.packbits(message[324:])])
        self.assertEqual(offsets_of(found, "ok"), [0, 41, 81, 122])
        self.assertEqual(offsets_of(found, "burst_end"), [40])

    def test_the_other_coders(self):
        matching = tanner.wifi_matching(800, "1/2", 52)
        for size, *chain in (
                (300, tanner.matched_encoder(matching, packed=True), *to_llrs(),
                 tanner.matched_decoder(matching, packed=True)),
                (tanner.bch(DVB).k // 8, tanner.bch_encoder(DVB, packed=True),
                 tanner.bch_decoder(DVB, packed=True)),
                (81, tanner.encoder(WIFI, packed=True), tanner.mapper("qpsk"),
                 tanner.iterative_receiver(WIFI, "qpsk", 0.1, interleaver="none", packed=True))):
            data = self.data(size)
            self.assert_same(run(data, *chain).data(), data)

    def test_refusals(self):
        self.assert_refusals(
            ("packed is for bits", lambda: tanner.block_decoder(WIFI, packed=True,
                                                                output="posterior")),
            ("packed: found 'yes'", lambda: tanner.encoder(WIFI, packed="yes")))


if __name__ == "__main__":
    gr_unittest.main()
