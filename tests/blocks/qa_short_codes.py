# SPDX-License-Identifier: GPL-3.0-or-later
"""The options crc and osd, whole codewords, and decoding from a syndrome."""

import binascii

import numpy as np
import pmt
from gnuradio import blocks, gr, tanner
from support import CC, WIFI, TestCase, run, source_of

TC = "ccsds-tc-128"
# The width of each CRC, and its value for "123456789" in the catalogues.
CRCS = {"crc16": (16, 0x31C3), "crc16-ccitt": (16, 0x29B1), "crc24a": (24, 0xCDE703),
        "crc24b": (24, 0x23EF52), "crc24q": (24, 0xCDE703)}


class ShortCase(TestCase):
    def frames(self, code, count, sigma, crc="none", width=0):
        """Random messages with their CRCs, a frame to a row, and the LLRs of them all."""
        message = self.bits(count * tanner.code(code).k).reshape(count, -1)
        message[:, message.shape[1] - width:] = 0
        sent = tanner.encode(code, message.ravel(), crc=crc)
        message = tanner.decode(code, 8.0 * sent - 4).bits.reshape(count, -1)
        return message, self.noisy(sent, sigma)

    def right(self, result, message):
        return (result.bits.reshape(message.shape) == message).all(1)

    def noise(self, code, count):
        return self.rng.normal(0, 4, count * tanner.code(code).n)


class Crc(ShortCase):
    def test_the_encoder_writes_the_catalogues_values(self):
        for name, (width, value) in CRCS.items():
            code = tanner.code(np.ones((1, 72 + width + 1), np.uint8))
            data = np.frombuffer(b"123456789" + bytes(width // 8), np.uint8)
            sent = tanner.encode(code, np.unpackbits(data), crc=name)
            self.assertEqual(np.packbits(sent[72:-1]).tobytes(), value.to_bytes(width // 8, "big"))
            self.assert_same(tanner.encode(code, sent[:-1], crc=name), sent)

    def test_a_shortened_code_leaves_its_zeros_out_of_the_crc(self):
        message, llrs = self.frames("ccsds-c2-8160", 2, 0.35, "crc16-ccitt", 16)
        self.assertEqual(binascii.crc_hqx(np.packbits(message[0]), 0xFFFF), 0)
        self.assertTrue(tanner.decode("ccsds-c2-8160", llrs, crc="crc16-ccitt").ok.all())

    def test_ok_needs_the_crc_under_every_rule(self):
        good, bad = self.frames(WIFI, 3, 0.3, "crc24b", 24)[1], self.frames(WIFI, 3, 0.3)[1]
        for rule in tanner.options()["rule"].choices:
            result = tanner.decode(WIFI, np.r_[good, bad], crc="crc24b", rule=rule, threads=2)
            self.assert_same(result.ok, [True] * 3 + [False] * 3)

    def test_it_stops_sooner_and_the_word_is_a_codeword_all_the_same(self):
        for code, crc, width in (WIFI, "crc16", 16), ("nr-bg2-z24", "crc24a", 24):
            message, llrs = self.frames(code, 60, 0.77 if code == WIFI else 1.2, crc, width)
            plain, early = tanner.decode(code, llrs), tanner.decode(code, llrs, crc=crc)
            self.assertTrue(early.ok.all() and self.right(early, message).all())
            self.assertTrue((early.iterations <= plain.iterations).all())
            self.assertLess(early.iterations.sum(), plain.iterations.sum() - 5)
            self.assert_same(early.word, plain.word)

    def test_erasures_and_noise_do_not_pass(self):
        for crc in "crc16", "ft8":
            self.assertFalse(tanner.decode("ft8", np.zeros(174), crc=crc, osd=1).ok.any())
            self.assertFalse(tanner.decode("ft8", self.noise("ft8", 3000), crc=crc).ok.any())
            with self.assertWarnsRegex(UserWarning, "constant"):
                self.assertEqual(tanner.decode("ft8", np.full(174, -4.0), crc=crc).ok, crc != "ft8")

    def test_the_simulator_sends_the_crc(self):
        plain, checked = (tanner.simulate("ft8", ebn0=2.5, max_bits=91 * 500, frame_errors=500,
                                          threads=1, **options)
                          for options in ({}, {"crc": "ft8", "osd": 2}))
        self.assertGreater(plain["frame_errors"][0], 10)
        self.assertLess(checked["frame_errors"][0], plain["frame_errors"][0] / 10)

    def test_refusals(self):
        self.assert_refusals(
            ("overwritten data in frame 0", lambda: tanner.encode(TC, [1] * 64, crc="crc16")),
            ("has none", lambda: tanner.encode(CC, [1], crc="crc16")),
            ("only 20", lambda: tanner.decode("nr-bg2-z2", [], crc="crc24a")),
            ("keep one", lambda: tanner.decode(TC, [], crc="crc16", padding="marked")),
            ("CRC-32", lambda: tanner.packet_decoder(TC, crc="crc16")),
            ("spread over", lambda: tanner.wifi_matching(8000, "1/2", 52).decode([], crc="crc16")),
            ("0 to 4, or off", lambda: tanner.decode(TC, [], osd=5)),
            ("8192 columns", lambda: tanner.decode("dvbs2-short-1/2", [], osd=1)),
            ("sum-product", lambda: tanner.decode(TC, [], osd=1, rule="gallager-b")),
            ("for block codes", lambda: tanner.decode(CC, [], output="word")))


class Osd(ShortCase):
    def test_each_order_corrects_more(self):
        message, llrs = self.frames(TC, 600, 0.79)
        errors = []
        for order in "off", 0, 1, 2:
            result = tanner.decode(TC, llrs, osd=order)
            errors.append((~self.right(result, message)).sum())
            self.assertTrue(self.right(result, message)[result.ok].mean() > 0.99)
            syndromes = tanner.code(TC).syndrome(result.word).reshape(600, -1)
            self.assertFalse(syndromes[result.ok].any())
        self.assertTrue(errors[0] > errors[1] > errors[2] > errors[3], errors)
        self.assertLess(errors[3], errors[0] / 10)

    def test_noise_does_not_pass(self):
        noise = self.noise(TC, 1000)
        for llrs in noise, noise / 4, 3 * np.sign(noise), np.zeros(128):
            self.assertFalse(tanner.decode(TC, llrs, osd=2).ok.any())

    def test_a_crc_chooses_among_the_candidates(self):
        message, llrs = self.frames(TC, 300, 0.87, "crc16-ccitt", 16)
        plain, chosen = (tanner.decode(TC, llrs, osd=1, crc=crc) for crc in ("none", "crc16-ccitt"))
        self.assertLess((~self.right(chosen, message)).sum(),
                        (~self.right(plain, message)).sum() / 2)
        self.assertTrue(self.right(chosen, message)[chosen.ok].all())

    def test_every_kind_of_soft_decoder_has_it(self):
        message, llrs = self.frames(TC, 100, 0.72)
        for options in ({"schedule": "flooding", "precision": "float"}, {"schedule": "eds"},
                        {"rule": "min-sum", "threads": 2}, {"output": "posterior"}):
            self.assertFalse(tanner.decode(TC, llrs, iterations=2, **options).ok.all())
            result = tanner.decode(TC, llrs, iterations=2, osd=2, **options)
            self.assertTrue(self.right(result, message).all(), options)
        self.assert_same(result.soft > 0, message.ravel())
        self.assert_same(result.corrected, ((llrs > 0) != result.word).reshape(100, -1).sum(1))

    def test_a_block_takes_it_while_running_and_gives_words(self):
        llrs = self.frames("nr-bg2-z6", 50, 1.45)[1]
        block = tanner.block_decoder("nr-bg2-z6", output="word")
        block.set_options(osd=1)
        sink, expected = run(llrs, block), tanner.decode("nr-bg2-z6", llrs, osd=1)
        self.assert_same(sink.data(), expected.word)
        self.assertEqual([(tag.offset, pmt.to_bool(tag.value)) for tag in sink.tags()
                          if str(tag.key) == "ok"], list(zip(range(0, 50 * 312, 312), expected.ok)))

    def test_it_reads_more_packet_headers(self):
        for code, gain in (TC, 5), (CC, 0):
            plain, better = tanner.packet_codec(code), tanner.packet_codec(code, osd=2)
            read = np.zeros(2)
            for number in range(80):
                sent = tanner.encode_packet(code, self.data(4), number)
                llrs = self.noisy(sent, 0.4)
                size = plain.header_size(4)
                llrs[:size] = self.noisy(sent[:size], 0.09 * size**0.5)
                read += [codec.decode(llrs).ok for codec in (plain, better)]
            self.assertGreater(read[1], read[0] + gain, code)


class Words(ShortCase):
    def test_the_word_has_every_column(self):
        for name in "nr-bg2-z8", "dvbs2-short-3/4", "ccsds-c2-8160", "vlsnr-short-1/5", "ft8":
            code = tanner.code(name)
            sent = tanner.encode(code, self.bits(3 * code.k - 1), padding="marked")
            for options in {}, {"threads": 2}, {"output": "extrinsic"}, {"rule": "gallager-b"}, {
                    "rule": "weighted-bit-flip"}:
                if "rule" in options and code.n < code.columns:
                    continue
                word = tanner.decode(code, 8.0 * sent - 4, padding="marked", **options).word
                self.assert_same(word.reshape(3, code.columns)[:, code.sent].ravel(), sent)
                self.assertFalse(code.syndrome(word).any())
        self.assertIsNone(tanner.decode(CC, 8.0 * tanner.encode(CC, self.bits(30)) - 4).word)

    def test_a_syndrome_is_h_times_the_word(self):
        for code in map(tanner.code, (WIFI, "dvbs2-short-8/9", "ft8", "ccsds-c2")):
            word, (row, column, _) = self.bits(code.columns), code.list_ones()
            self.assert_same(code.syndrome(word), np.bincount(row, word[column]) % 2)

    def test_a_word_is_found_from_its_syndrome(self):
        for name, sigma in ((WIFI, 0.65), ("dvbs2-short-1/2", 0.8), ("nr-bg2-z16", 1.1),
                            ("ccsds-c2", 0.4), ("codec2-224", 0.55)):
            code = tanner.code(name)
            words = self.bits(4 * code.columns).reshape(4, -1)
            syndrome = code.syndrome(words.ravel())
            llrs = self.noisy(words[:, code.sent].ravel(), sigma)
            for options in {}, {"threads": 2, "scale": "auto"}, {"output": "posterior"}:
                result = tanner.decode(code, llrs, syndrome=syndrome, **options)
                self.assertTrue(result.ok.all(), name)
                self.assert_same(result.word, words.ravel())
                self.assert_same(result.bits, words[:, code.info].ravel())
            self.assert_same(result.soft > 0, result.bits)
            self.assertFalse(tanner.decode(code, llrs, syndrome=np.roll(syndrome, 1)).ok.any())

    def test_hard_bits_are_reconciled_and_osd_helps(self):
        code, key = tanner.code(TC), self.bits(200 * 128)
        copy = key ^ (self.rng.random(key.size) < 0.05)
        wrong = [(tanner.decode(code, copy, input="bits", syndrome=code.syndrome(key), osd=osd).word
                  != key).reshape(200, -1).any(1).sum() for osd in ("off", 2)]
        self.assertLess(wrong[1], wrong[0] / 2)

    def test_the_blocks(self):
        code, words = tanner.code(WIFI), self.bits(20 * 648)
        encoder, decoder = tanner.syndrome_encoder(code), tanner.syndrome_decoder(code, osd=1)
        top, sink = gr.top_block(), blocks.vector_sink_b(648)
        top.connect(source_of(self.noisy(words)), blocks.stream_to_vector(4, 648), decoder, sink)
        top.connect(source_of(words), blocks.stream_to_vector(1, 648), encoder, (decoder, 1))
        decoder.set_options(iterations=20)
        top.run()
        self.assert_same(sink.data(), words)
        self.assertEqual([(tag.offset, pmt.to_bool(tag.value)) for tag in sink.tags()
                          if str(tag.key) == "ok"], [(frame, True) for frame in range(20)])

    def test_refusals(self):
        llrs, zeros = np.ones(128), np.zeros(64, np.uint8)
        self.assert_refusals(
            ("found 63 bits; 1 frames", lambda: tanner.decode(TC, llrs, syndrome=zeros[1:])),
            ("found 128 bits", lambda: tanner.decode(TC, llrs, syndrome=np.r_[zeros, zeros])),
            ("syndrome: found 2", lambda: tanner.decode(TC, llrs, syndrome=zeros + 2)),
            ("overrule", lambda: tanner.decode(TC, llrs, syndrome=zeros, rule="gallager-a")),
            ("crc=crc16", lambda: tanner.decode(TC, llrs, syndrome=zeros, crc="crc16")),
            ("convolutional", lambda: tanner.decode(CC, llrs, syndrome=zeros)),
            ("convolutional", lambda: tanner.syndrome_encoder(CC)),
            ("fixed in this block", lambda: tanner.syndrome_decoder(TC, input="bits")),
            ("multiple of 128", lambda: tanner.code(TC).syndrome(zeros)))
