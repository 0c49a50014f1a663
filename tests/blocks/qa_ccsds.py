# SPDX-License-Identifier: GPL-3.0-or-later
"""CCSDS telemetry and CLTUs, on arrays and in flowgraphs."""

import numpy as np
from gnuradio import gr, tanner
from support import CC, Inbox, TestCase, packet, post, run, source_of

AR4JA, TC = "ccsds-ar4ja-1024-1/2", "ccsds-tc-128"


class Ccsds(TestCase):
    def downlink(self, code, count, **framing):
        frames = self.data((count, tanner.code(code).k // 8))
        sent = run(np.unpackbits(frames), tanner.encoder(code), tanner.framer(code, **framing))
        return [frame.tobytes() for frame in frames], self.noisy(sent.data(), 0.4)

    def receive(self, soft, block):
        top = gr.top_block()
        good, failed = Inbox(top, block, "out"), Inbox(top, block, "failed")
        top.connect(source_of(soft), block)
        top.run(1000)
        return list(good), list(failed)

    def test_framer_and_deframer_have_the_newer_randomizer(self):
        newer = {"randomizer": "ccsds-131071"}
        sequence = [0, 0, 0, 1, 1, 1, 0, 0, 0, 1, 1, 1, 0, 0, 0, 1, 1]
        while len(sequence) < 2048:
            sequence.append(sequence[-17] ^ sequence[-3])
        sent = run(np.zeros(4096, np.uint8), tanner.framer(AR4JA, **newer)).data()
        self.assert_same(sent, 2 * [*tanner.marker_bits("ccsds-ar4ja"), *sequence])
        frames, soft = self.downlink(AR4JA, 3, **newer)
        bits = run(soft, tanner.deframer(AR4JA, **newer), tanner.block_decoder(AR4JA)).data()
        self.assertEqual(np.packbits(bits).tobytes(), b"".join(frames))

    def test_soft_symbols_of_any_gain_give_frames(self):
        for code, randomizer in ((AR4JA, "ccsds-131071"), ("ccsds-c2-8160", "ccsds-255")):
            frames, soft = self.downlink(code, 4, randomizer=randomizer)
            self.rng.shuffle(soft[len(soft) // 4 + 100:len(soft) // 2])
            found = tanner.decode_ccsds(code, -0.01 * soft)
            self.assertEqual([frame.ok and frame.data for frame in found],
                             [frames[0], False, *frames[2:]])
            self.assertEqual(found[0].randomizer, randomizer)
            good, failed = self.receive(-0.01 * soft, tanner.ccsds_decoder(code))
            self.assertEqual([(metadata["position"], bytes(data)) for metadata, data in good],
                             [(frame.position, frame.data) for frame in found if frame.ok])
            self.assertEqual([metadata["reason"] for metadata, _ in failed], ["checks"])

    def test_the_wrong_code_is_pointed_out(self):
        soft = self.downlink("ccsds-c2-8160", 5)[1]
        with self.assertWarnsRegex(UserWarning, "8160 values between them, but ccsds-c2 sends"):
            tanner.decode_ccsds("ccsds-c2", soft)

    def test_cltus_go_from_pdu_to_pdu(self):
        top, encoder = gr.top_block(), tanner.cltu_encoder(TC, tail="ccsds")
        sent, refused = Inbox(top, encoder, "out"), Inbox(top, encoder, "failed")
        commands = [self.data(count) for count in (13, 0, 4097, 1024)]
        self.start(top)
        for command in commands:
            post(encoder, "in", packet(command))
        self.wait_until(lambda: len(sent) + len(refused) == 4)
        self.assertEqual([metadata["reason"] for metadata, _ in refused], ["empty", "oversized"])
        self.assert_same(list(sent)[0][1], tanner.encode_cltu(TC, commands[0], tail="ccsds"))

        # Only the end of the input ends the last one.
        bits = np.concatenate([*(bits for _, bits in sent), tanner.encode_cltu(TC, b"last one")])
        good, failed = self.receive(self.noisy(bits, 0.4), tanner.ccsds_decoder(TC))
        self.assertEqual(([bytes(data) for _, data in good], failed),
                         ([bytes(commands[0]) + b"UUU", bytes(commands[3]), b"last one"], []))

    def test_the_framer_points_to_cltus_and_still_marks_each_word(self):
        with self.assertWarnsRegex(UserWarning, "cltu_encoder"):
            framer = tanner.framer(TC)
        bits = self.bits(256)
        self.assert_same(run(bits, framer).data(), run(bits, tanner.framer(128)).data())

    def test_refusals(self):
        self.assert_refusals(
            ("has no frames", lambda: tanner.ccsds_decoder(CC)),
            ("ccsds-131071 or none", lambda: tanner.ccsds_decoder(AR4JA, randomizer="new")),
            ("always has its own", lambda: tanner.ccsds_decoder(TC, randomizer="none")),
            ("output=posterior", lambda: tanner.ccsds_decoder(AR4JA, output="posterior")),
            ("no telecommand code", lambda: tanner.cltu_encoder(AR4JA)),
            ("needs randomize", lambda: tanner.framer(0, randomizer="ccsds-255")))
