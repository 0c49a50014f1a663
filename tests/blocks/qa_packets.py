# SPDX-License-Identifier: GPL-3.0-or-later
"""The packet blocks: PDUs, tagged streams and bursts."""

import numpy as np
import pmt
from gnuradio import blocks, gr, pdu, tanner
from support import (CC, WIFI, Inbox, TestCase, captured_log, length_tags, packet, post, source_of,
                     tag, tags_of, to_llrs)


class Live:
    """One running block, and its message ports."""

    def __init__(self, test, block):
        self.test, self.block, self.top = test, block, gr.top_block()
        self.out, self.failed = Inbox(self.top, block, "out"), Inbox(self.top, block, "failed")
        test.start(self.top)

    def send(self, message, port="in"):
        """What comes of the message, on either port."""
        good, bad = len(self.out), len(self.failed)
        post(self.block, port, message)
        self.test.wait_until(lambda: len(self.out) + len(self.failed) > good + bad)
        metadata, items = self.out[-1] if len(self.out) > good else self.failed[-1]
        self.test.assertEqual("reason" in metadata, len(self.failed) > bad)
        return metadata, items

    def __call__(self, items, **metadata):
        return self.send(packet(items, pmt.to_pmt(metadata)))


class Packets(TestCase):
    def llrs(self, data, code=WIFI, **keywords):
        return self.noisy(tanner.encode_packet(code, data, **keywords))

    def noise(self, count):
        return self.rng.normal(0, 4, count).astype(np.float32)


class Pdus(Packets):
    def test_packets_and_metadata_cross_a_link(self):
        for code in (WIFI, CC):
            encoder = Live(self, tanner.packet_encoder(code))
            decoder = Live(self, tanner.packet_decoder(code))
            for number, length in enumerate((1, 37, 1500, 65536)):
                data = self.data(length)
                metadata, bits = encoder(data, mine="kept")
                self.assertEqual(len(bits), tanner.packet_size(code, length))
                llrs = np.concatenate([self.noisy(bits), self.noise(100 * number)])
                metadata, received = decoder(llrs, mine=metadata["mine"], reason="stale")
                self.assert_same(received, data)
                self.assertGreater(metadata.pop("iterations"), 0)
                self.assertGreater(metadata.pop("corrected"), length // 10)
                self.assertEqual(metadata, {"mine": "kept", "ok": True, "packet_number": number,
                                            "redundancy": 0})

    def test_bad_input_is_reported_and_the_next_packet_passes(self):
        encoder = Live(self, tanner.packet_encoder(WIFI))
        decoder = Live(self, tanner.packet_decoder(WIFI))
        data = self.data(100)
        good = self.llrs(data)
        not_pdus = [pmt.PMT_NIL, pmt.intern("word"), pmt.cons(pmt.PMT_T, pmt.make_u8vector(3, 0)),
                    pmt.cons(pmt.PMT_NIL, pmt.make_c32vector(3, 0)), pmt.to_pmt({"a": 1})]
        cases = [(block, message, "type") for block in (encoder, decoder) for message in not_pdus]
        cases += [
            (encoder, packet(good), "type"), (encoder, packet(data[:0]), "empty"),
            (encoder, packet(self.data(65537)), "oversized"),
            (encoder, packet(data, pmt.to_pmt({"code": "no-such"})), "code"),
            (encoder, packet(data, pmt.to_pmt({"code": 7})), "code"),
            (decoder, packet(data), "type"), (decoder, packet(good[:0]), "empty"),
            (decoder, packet(self.noise(3000)), "header"), (decoder, packet(-good), "header"),
            (decoder, packet(good * np.nan), "header"), (decoder, packet(good[:5]), "header"),
            (decoder, packet(good[:700]), "truncated"),
            (decoder, packet(np.concatenate([good[:500], self.noise(3000)])), "crc"),
            (decoder, packet(self.llrs(data, "wifi-1296-1/2")), "code"),
            (decoder, packet(self.llrs(data, puncture="11111110")), "code"),
            (decoder, packet(good, pmt.to_pmt({"code": "no-such"})), "code")]
        for index, (block, message, reason) in enumerate(cases):
            with self.subTest(index=index, reason=reason):
                metadata, _ = block.send(message)
                self.assertEqual((metadata["ok"], metadata["reason"]), (False, reason))
                self.assertGreater(len(metadata["detail"]), 20)
                self.assert_same(decoder(self.noisy(encoder(data)[1]))[1], data)

    def test_a_failure_has_its_number_and_best_guess(self):
        data = self.data(200)
        llrs = self.llrs(data, packet_number=777)
        llrs[-600:] = self.noise(600)
        metadata, guess = Live(self, tanner.packet_decoder(WIFI))(llrs, mine=1)
        self.assertEqual((metadata["packet_number"], metadata["mine"]), (777, 1))
        self.assert_same(guess[:100], data[:100])

    def test_arrays_carry_the_packet_number(self):
        llrs = self.llrs(self.data(9), packet_number=777)
        self.assertEqual(tanner.decode_packet(WIFI, llrs).packet_number, 777)

    def test_keywords_that_would_do_nothing_are_refused(self):
        for keyword in ({"rule": "min-sum"}, {"memory": 5}):
            with self.assertRaisesRegex(ValueError, "takes only puncture, rates, order"):
                tanner.encode_packet(WIFI, b"x", **keyword)
            with self.assertRaisesRegex(ValueError, "takes only puncture, rates, order"):
                tanner.packet_size(WIFI, 1, **keyword)
        with self.assertRaisesRegex(ValueError, "packet_codec"):
            tanner.decode_packet(WIFI, self.noise(999), memory=5)

    def test_a_refusal_that_nobody_hears_is_logged(self):
        top, encoder = gr.top_block(), tanner.packet_encoder(WIFI)
        out = Inbox(top, encoder, "out")
        with captured_log() as log:
            self.start(top)
            post(encoder, "in", packet(self.data(70000)))
            post(encoder, "in", packet(self.data(1)))
            self.wait_until(lambda: len(out) == 1)
            self.assertIn("1 to 65536 bytes", log())

    def test_the_code_changes_from_packet_to_packet(self):
        names = [WIFI, CC, "nr-bg2-z52", WIFI.upper(), "ccsds-tc-256", CC]
        encoder = Live(self, tanner.packet_encoder(WIFI, code_key="fec"))
        told = Live(self, tanner.packet_decoder(WIFI, code_key="fec"))
        listed = Live(self, tanner.packet_decoder(WIFI, codes=names))
        for name in names:
            data = self.data(90)
            bits = encoder(data, fec=name)[1]
            self.assertEqual(len(bits), tanner.packet_size(name, 90))
            self.assert_same(told(self.noisy(bits), fec=name)[1], data)
            metadata, received = listed(self.noisy(bits))
            self.assert_same(received, data)
            self.assertEqual(metadata.get("code", WIFI), name.lower())

    def test_more_codes_than_stay_ready(self):
        encoder = Live(self, tanner.packet_encoder(WIFI))
        decoder = Live(self, tanner.packet_decoder(WIFI))
        names = [name for name in tanner.codes() if "wimax" in name and "3/4" in name]
        for name in names + names[:2]:
            data = self.data(20)
            llrs = self.noisy(encoder(data, code=name)[1], 0.4)
            self.assert_same(decoder(llrs, code=name)[1], data)

    def test_control(self):
        decoder = Live(self, tanner.packet_decoder(WIFI, rule="offset-min-sum"))
        llrs = self.llrs(self.data(300)) / 1000
        self.assertFalse(decoder(llrs)[0]["ok"])
        with captured_log() as log:
            post(decoder.block, "control", pmt.to_pmt({"known_bits": True}))
            post(decoder.block, "control", pmt.to_pmt({"scale": "auto"}))
            self.wait_until(lambda: decoder.block.options()["scale"] == "auto")
            self.assertIn("known_bits=on does not go with packets", log())
        self.assertTrue(decoder(llrs)[0]["ok"])
        self.assertEqual(decoder.block.options()["rule"], "offset-min-sum")
        decoder.block.set_options(iterations=1)
        self.assertEqual(decoder(llrs)[0]["iterations"], 1)

    def test_settings_that_make_no_sense(self):
        for make, keywords, words in (
                (tanner.packet_encoder, {"rule": "min-sum"}, "takes only"),
                (tanner.packet_encoder, {"transmissions": 17}, "1 to 16"),
                (tanner.packet_encoder, {"order": [1, 2]}, "needs rates"),
                (tanner.packet_encoder, {"rates": [0.5, 0.75]}, "each lower"),
                (tanner.packet_decoder, {"rates": "3/4", "puncture": "110"}, "leave out puncture"),
                (tanner.packet_decoder, {"padding": "marked"}, "leave it out"),
                (tanner.packet_decoder, {"memory": -1}, "from 0"),
                (tanner.tagged_packet_decoder, {"length_key": ""}, "packet_len"),
                (tanner.burst_packet_decoder, {"frame_start_key": ""}, "frame_start")):
            with self.subTest(keywords), self.assertRaisesRegex(ValueError, words):
                make(WIFI, **keywords)


class Backlog(Packets):
    """The PDUs are posted before the start, so the backlog does not depend on any timing."""

    def flooded(self, block, items, count):
        top = gr.top_block()
        out, failed = Inbox(top, block, "out"), Inbox(top, block, "failed")
        for index in range(count):
            post(block, "in", packet(items, pmt.to_pmt({"index": index})))
        return top, out, failed

    def test_the_oldest_are_dropped_and_reported(self):
        data = self.data(1000)
        for make, items in ((tanner.packet_encoder, data),
                            (tanner.packet_decoder, self.llrs(data))):
            for backlog, kept in ((5 * (items.nbytes + 256), 6), (0, 20), (None, 20)):
                top, out, failed = self.flooded(make(WIFI, backlog=backlog), items, 20)
                with captured_log() as log:
                    self.start(top)
                    self.wait_until(lambda: len(out) + len(failed) == 20)
                    self.assertEqual("raise backlog" in log(), kept < 20)
                self.assertEqual([metadata["index"] for metadata, _ in out],
                                 [*range(20 - kept, 20)])
                self.assertEqual([metadata["reason"] for metadata, _ in failed],
                                 ["backlog"] * (20 - kept))

    def test_neither_control_nor_stop_waits_behind_them(self):
        llrs = self.llrs(self.data(30))
        llrs[400:] = self.noise(len(llrs) - 400)
        # Working them all off would take minutes.
        decoder = tanner.packet_decoder(WIFI, iterations=10000, precision="float")
        top, _, failed = self.flooded(decoder, llrs, 2000)
        with captured_log() as log:
            self.start(top)
            self.wait_until(lambda: len(failed) > 0)
            post(decoder, "control", pmt.to_pmt({"iterations": 9999}))
            self.wait_until(lambda: len(failed) > 0 and failed[-1][0]["iterations"] == 9999)
            top.stop()
            top.wait()
            self.assertIn("PDUs wait", log())
        self.assertGreater(decoder.to_basic_block().nmsgs(pmt.intern("in")), 0)


class Feedback(Packets):
    RATES = ["5/6", "2/3", "1/2"]

    def answer(self, encoder, **fields):
        return encoder.send(pmt.to_pmt(fields), "feedback")

    def test_requests_bring_more_until_the_packet_is_through(self):
        encoder = Live(self, tanner.packet_encoder(WIFI, rates=self.RATES))
        top, block = gr.top_block(), tanner.packet_decoder(WIFI, rates=self.RATES)
        out, answers = Inbox(top, block, "out"), Inbox(top, block, "feedback")
        self.start(top)
        data = self.data(320)
        metadata, bits = encoder(data)
        for index in range(3):
            self.assertEqual(metadata["redundancy"], index)
            post(block, "in", packet(self.noisy(bits, 0.73)))
            self.wait_until(lambda: len(answers) > index)
            self.assertEqual(answers[-1], {"ok": index == 2, "packet_number": 0})
            if index < 2:
                metadata, bits = self.answer(encoder, **answers[-1])
        self.wait_until(lambda: len(out) == 1)
        self.assert_same(out[0][1], data)

    def test_lost_headers_old_packets_and_giving_up(self):
        encoder = Live(self, tanner.packet_encoder(WIFI, history=2, transmissions=2))
        sent = [self.data(10) for _ in range(3)]
        for data in sent:
            encoder(data)
        self.assertEqual(self.answer(encoder, ok=False, packet_number=0)[0]["reason"], "forgotten")
        self.assertEqual([self.answer(encoder)[0]["packet_number"] for _ in range(2)], [1, 2])
        post(encoder.block, "feedback", pmt.to_pmt({"ok": True, "packet_number": 1}))
        metadata, data = self.answer(encoder, ok=False)
        self.assertEqual((metadata["reason"], metadata["packet_number"]), ("undelivered", 2))
        self.assert_same(data, sent[2])
        self.assertEqual(self.answer(encoder, packet_number="x")[0]["reason"], "type")
        self.assertEqual(encoder.send(pmt.PMT_T, "feedback")[0]["reason"], "type")


class Streams(Packets):
    def run_graph(self, items, tags, *chain, most=None):
        top = gr.top_block()
        failed, sink = Inbox(top, chain[-1], "failed"), blocks.vector_sink_b()
        if chain[-1].output_signature().max_streams():
            top.connect(source_of(items, tags), *chain, sink)
        else:
            top.connect(source_of(items, tags), *chain)
            sink = Inbox(top, chain[-1], "out")
        top.run(*([most] if most else []))
        return sink, [metadata for metadata, _ in failed]

    def test_tagged_packets_cross_a_link(self):
        for code, lengths, most in ((WIFI, [5, 65536, 1, 300], None), (CC, [80, 2], 50)):
            data, starts = self.data(sum(lengths)), np.cumsum([0, *lengths[:-1]])
            sink, failed = self.run_graph(
                data, [*length_tags("size", lengths), tag(starts[1] + 1, "mine", "kept")],
                tanner.tagged_packet_encoder(code, length_key="size"), *to_llrs(),
                tanner.tagged_packet_decoder(code, length_key="size"), most=most)
            self.assert_same(sink.data(), data)
            self.assertEqual(failed, [])
            self.assertEqual(tags_of(sink, "size"), list(zip(starts, lengths)))
            self.assertEqual(tags_of(sink, "mine"), [(starts[1], "kept")])
            self.assertEqual(tags_of(sink, "packet_number"), list(zip(starts, range(4))))

    def test_stock_blocks_take_the_longest_packet(self):
        data, top = self.data(65536), gr.top_block()
        to_pdu = pdu.tagged_stream_to_pdu(gr.types.byte_t, "packet_len")
        top.connect(source_of(data, [tag(0, "packet_len", len(data))]),
                    tanner.tagged_packet_encoder(WIFI), to_pdu)
        out = Inbox(top, to_pdu, "pdus")
        top.run()
        self.assert_same(out[0][1], tanner.encode_packet(WIFI, data))

    def test_bad_lengths_are_reported(self):
        lengths = [(0, 70000), (10, 0), (20, "x"), (30, 50), (40, 10), (55, 6)]
        data = self.data(60)
        sink, failed = self.run_graph(data, [tag(at, "packet_len", n) for at, n in lengths],
                                      tanner.tagged_packet_encoder(WIFI))
        self.assert_same(sink.data(), tanner.encode_packet(WIFI, data[40:50]))
        self.assertEqual([metadata["reason"] for metadata in failed],
                         ["oversized", "empty", "type", "truncated", "truncated"])

    def test_bursts_among_false_tags(self):
        sent = [self.data(length) for length in (100, 1, 3000, 40, 500, 60)]
        pieces = [self.noise(2000),
                  *(self.llrs(data, packet_number=i) for i, data in enumerate(sent))]
        pieces[2] = np.concatenate([pieces[2], self.noise(777)])
        pieces[5] = pieces[5][:1000]
        pieces[6] = pieces[6][:-3]
        starts = np.cumsum([len(piece) for piece in pieces[:-1]])
        offsets = [100, *starts, starts[0], starts[0] + 300, starts[2] + 5000]
        tags = [*(tag(at, "go", 0) for at in sorted(offsets)), tag(starts[1], "snr", 3.5)]
        for most in (None, 61):
            out, failed = self.run_graph(np.concatenate(pieces), tags,
                                         tanner.burst_packet_decoder(WIFI, frame_start_key="go"),
                                         most=most)
            self.assertEqual([metadata["packet_number"] for metadata, _ in out], [0, 1, 2, 3, 5])
            for metadata, data in out:
                self.assert_same(data, sent[metadata["packet_number"]])
            self.assertEqual(out[1][0]["snr"], 3.5)
            self.assertEqual([metadata["reason"] for metadata in failed], ["header", "truncated"])

    def test_a_burst_with_a_bad_code_tag_does_not_end_the_packet_that_it_overlaps(self):
        data = self.data(500)
        llrs, other = self.llrs(data), self.llrs(self.data(500), packet_number=1)
        header = tanner.packet_codec(WIFI).header_size(500)
        # Its whole header lies over the first packet, which can bear that in a few frames.
        start = 5 * 648 + header - header // 2 - 100
        llrs = np.concatenate([llrs, other])
        llrs[start:start + header] = other[:header] / 8
        starts = [0, start, len(other)]
        tags = [*(tag(at, "frame_start", 0) for at in starts),
                *(tag(at, "code", "no-such") for at in starts[1:])]
        for most in (None, 61):
            out, failed = self.run_graph(llrs, sorted(tags, key=lambda each: each.offset),
                                         tanner.burst_packet_decoder(WIFI), most=most)
            self.assertEqual([bytes(received) for _, received in out], [bytes(data)])
            self.assertEqual([metadata["reason"] for metadata in failed], ["code"])
        # Without its bad tag, that header does end the packet.
        out, failed = self.run_graph(llrs, tags[:2], tanner.burst_packet_decoder(WIFI))
        self.assertEqual((len(out), failed[0]["reason"]), (0, "truncated"))

    def test_a_lone_burst_comes_out_of_an_idle_stream(self):
        top, decoder = gr.top_block(), tanner.burst_packet_decoder(CC, frame_start_key="len")
        source = pdu.pdu_to_tagged_stream(gr.types.float_t, "len")
        top.connect(source, decoder)
        out = Inbox(top, decoder, "out")
        self.start(top)
        for count in (1, 2):
            data = self.data(64)
            post(source, "pdus", packet(self.llrs(data, CC)))
            self.wait_until(lambda: len(out) == count)
            self.assert_same(out[-1][1], data)
