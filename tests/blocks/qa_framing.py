# SPDX-License-Identifier: GPL-3.0-or-later
"""The framer and the deframer."""

import numpy as np
from gnuradio import digital, tanner
from support import (LiveRun, TestCase, captured_log, length_tags, offsets_of, run, tag, tags_of,
                     to_llrs)

CODE = "ccsds-ar4ja-1024-1/2"


def bits_of(digits):
    return np.unpackbits(np.frombuffer(bytes.fromhex(digits), np.uint8))


class Framing(TestCase):
    def test_the_presets_are_the_standards(self):
        for code, marker in ((CODE, "034776C7272895B0"), ("ccsds-c2", "1ACFFC1D")):
            bits = self.bits(2 * tanner.code(code).n).reshape(2, -1)
            sequence = run(0 * bits[0], digital.additive_scrambler_bb(0xA9, 0xFF, 7)).data()
            self.assert_same(sequence[:40], bits_of("FF480EC09A"))
            self.assert_same(run(bits.ravel(), tanner.framer(code), most=999).data(),
                             np.ravel([[*bits_of(marker), *(row ^ sequence)] for row in bits]))

    def test_a_downlink_survives_a_late_start_the_wrong_sign_and_a_slip(self):
        message = self.bits(10 * 1024).reshape(10, -1)
        sent = run(message.ravel(), tanner.encoder(CODE), tanner.framer(CODE)).data()
        llrs = np.delete(-self.noisy(sent, 0.75), 5 * 2112 + 100)[700:]
        sink = run(llrs, tanner.deframer(CODE), tanner.block_decoder(CODE))
        right = [True] * 4 + [False] + [True] * 4
        self.assert_same((np.reshape(sink.data(), (9, -1)) == message[1:]).all(1), right)
        self.assertEqual([ok for _, ok in tags_of(sink, "ok")], right)
        self.assertEqual(offsets_of(sink, "frame_start"), list(range(0, 9 * 1024, 1024)))

    def test_tags_come_back_to_their_bits(self):
        bits = self.bits(300)
        tags = [tag(0, "frame_start", 1), tag(0, "a", 1), tag(100, "frame_start", 1),
                tag(100, "a", 2), tag(142, "a", 3), tag(299, "a", 4), tag(299, "burst_end", True)]
        for most in (1, 1000):
            sink = run(bits, tanner.framer(100, lead_in=500, lead_out=9), tags=tags, most=most)
            self.assertEqual(offsets_of(sink, "a"), [500, 664, 770, 991])
            self.assertEqual(tags_of(sink, "burst_end"), [(1000, True)])
            sink = run(bits, tanner.framer(100, lead_in=500), *to_llrs(), tanner.deframer(100),
                       tags=tags, most=most)
            self.assert_same(np.array(sink.data()) > 0, bits)
            self.assertEqual(tags_of(sink, "a"), [(0, 1), (100, 2), (142, 3), (299, 4)])
            self.assertEqual(tags_of(sink, "burst_end"), [(299, True)])
            self.assertEqual(tags_of(sink, "locked"), [(0, False), (100, True), (200, True)])
            self.assertEqual(len(tags_of(sink, "frame_start")), 3)

    def test_of_the_tags_between_frames_the_latest_is_kept(self):
        sent = run(self.bits(100), tanner.framer(100, lead_in=50000)).data()
        sink = run(self.noisy(sent, 0.1), tanner.deframer(100), most=1000,
                   tags=[tag(offset, "time", offset) for offset in range(0, 40001, 100)])
        self.assertEqual(tags_of(sink, "time"), [(0, 40000)])

    def test_a_cut_frame_is_filled_and_the_next_is_aligned(self):
        with captured_log() as log:
            sink = run(np.ones(130, np.uint8), tanner.framer(100, "0xABCD", randomize=False),
                       tags=[tag(30, "frame_start", True)])
            self.assertIn("30 of 100", log())
        marker = [*bits_of("ABCD")]
        self.assert_same(sink.data(), marker + [1] * 30 + [0] * 70 + marker + [1] * 100)

    def test_packets_of_any_length_cross_an_inverted_link(self):
        code, lengths = "wifi-648-1/2", [1, 200, 37]
        data, tags = self.data(sum(lengths)), length_tags("packet_len", lengths)
        sent = run(data, tanner.tagged_packet_encoder(code), tanner.framer(), tags=tags)
        self.assertEqual([length for _, length in tags_of(sent, "packet_len")],
                         [128 + tanner.packet_size(code, length) for length in lengths])
        sink = run(-self.noisy(sent.data()), tanner.deframer())
        found = [tanner.decode_packet(code, sink.data()[start:]).data
                 for start in offsets_of(sink, "frame_start")]
        self.assertEqual(b"".join(found), data.tobytes())

    def test_a_lone_frame_comes_out_of_an_idle_stream(self):
        bits = self.bits(200)
        link = LiveRun(self, tanner.framer(200), tanner.mapper("16qam"), tanner.demapper("16qam"),
                       tanner.deframer(200))
        link.send(bits)
        self.assert_same(np.array(link.output(200)) > 0, bits)

    def test_bad_calls_are_refused(self):
        self.assert_refusals(
            ("fixed length", lambda: tanner.framer(0, randomize=True)),
            ("length 0", lambda: tanner.framer(10, length_key="x")),
            ("lead_in", lambda: tanner.framer(10, lead_in=-1)),
            ("0x", lambda: tanner.deframer(10, "1ACFFC1D")),
            ("threshold", lambda: tanner.deframer(10, threshold=2)),
            ("at most", lambda: tanner.deframer(10**9)))
