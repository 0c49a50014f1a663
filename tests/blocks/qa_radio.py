# SPDX-License-Identifier: GPL-3.0-or-later
"""The modem's two blocks."""

import math

import numpy as np
import pmt
from gnuradio import blocks, gr, pdu, tanner
from support import (CC, WIFI, Inbox, TestCase, captured_log, length_tags, offsets_of, packet, post,
                     run, source_of, tags_of)


def run_pdus(transmitter, messages):
    """Returns the flowgraph, which is to be run, and a sink of the samples."""
    top, sink = gr.top_block(), blocks.vector_sink_c()
    top.connect(transmitter, sink)
    for message in messages:
        post(transmitter, "in", message)
    post(transmitter, "system", pmt.cons(pmt.intern("done"), pmt.from_long(1)))
    return top, sink


def data_of(inbox):
    return [bytes(items.astype(np.uint8)) for _, items in inbox]


class Transmitter(TestCase):
    def test_each_pdu_is_a_tagged_burst(self):
        packets = [self.data(size) for size in (100, 0, 3000)]
        when = pmt.to_pmt({"tx_time": (5, 0.25), "other": 1})
        for most in (100000, 777):
            top, sink = run_pdus(tanner.transmitter(),
                                 map(packet, packets, (pmt.PMT_NIL, when, pmt.PMT_NIL)))
            top.run(most)
            self.assert_same(sink.data(), tanner.transmit(packets))
            lengths = [len(tanner.transmit(each)) for each in packets]
            ends = np.cumsum(lengths)
            self.assertEqual(tags_of(sink, "packet_len"), list(zip(ends - lengths, lengths)))
            self.assertEqual(tags_of(sink, "tx_sob"), [(first, True) for first in ends - lengths])
            self.assertEqual(tags_of(sink, "tx_eob"), [(end - 1, True) for end in ends])
            self.assertEqual(tags_of(sink, "tx_time"), [(lengths[0], (5, 0.25))])
            self.assertEqual(tags_of(sink, "other"), [])

    def test_a_stream_ends_with_its_tail_and_every_sample_is_under_a_length_tag(self):
        packets = [self.data(3000) for _ in range(4)]
        top, sink = run_pdus(tanner.transmitter(CC, length_key="length"), map(packet, packets))
        top.run()
        self.assert_same(sink.data(), tanner.transmit(packets, CC))
        starts, lengths = zip(*tags_of(sink, "length"))
        self.assert_same([*starts, len(sink.data())], np.cumsum([0, *lengths]))
        self.assertEqual(offsets_of(sink, "tx_sob") + offsets_of(sink, "tx_eob"),
                         [0, len(sink.data()) - 1])

    def test_bad_pdus_and_those_beyond_the_backlog_leave_on_failed(self):
        good = [self.data(1000) for _ in range(5)]
        transmitter = tanner.transmitter(backlog=70000)
        top, sink = run_pdus(transmitter, [
            pmt.intern("text"), pmt.cons(pmt.PMT_T, pmt.PMT_F), packet([0.5]),
            packet(self.data(65536)), *map(packet, good)])
        failed = Inbox(top, transmitter, "failed")
        with captured_log() as log:
            self.start(top)
            self.wait_until(lambda: len(failed) == 6)
            top.wait()
            self.assertIn("raise backlog", log())
        self.assertEqual([metadata["reason"] for metadata, _ in failed],
                         3 * ["type"] + 2 * ["backlog"] + ["oversized"])
        self.assert_same(sink.data(), tanner.transmit(good[:3]))
        self.assertEqual(transmitter.pdus_done(), 9)

    def test_a_byte_stream_is_one_transfer(self):
        data = self.data(10000)
        sent = run(data, tanner.transmitter(transfer=7)).data()
        found = tanner.receive(sent)
        self.assertEqual(b"".join(each.data for each in found), data.tobytes())
        self.assertEqual([(each.transfer, each.offset, each.is_last) for each in found],
                         [(7, offset, offset + len(found[0].data) >= 10000)
                          for offset in range(0, 10000, len(found[0].data))])
        self.assert_same(run(data, tanner.transmitter(transfer=7), most=100).data(), sent)

    def test_bad_settings_are_refused(self):
        self.assert_refusals(
            ("64qam", lambda: tanner.transmitter(modulation="fsk")),
            ("64qam", lambda: tanner.transmitter().set_modulation("fsk")),
            ("samples_per_symbol", lambda: tanner.transmitter(samples_per_symbol=1)),
            ("transfer", lambda: tanner.transmitter(transfer=2**32)),
            ("status_interval", lambda: tanner.receiver(status_interval=0)),
            ("samples_per_symbol", lambda: tanner.receiver(math.inf)))


class Link(TestCase):
    def test_the_defaults_carry_a_file_of_any_length(self):
        sent = run(self.data(9999), tanner.transmitter(transfer=1)).data()
        fitting = len(tanner.receive(sent)[0].data)
        for size in (0, 1, fitting, fitting + 1, 40000):
            for code in ([], [CC]):
                data = self.data(size)
                with self.subTest(size=size, code=code), captured_log() as log:
                    sink = run(data, tanner.transmitter(*code, transfer=size), tanner.receiver())
                    self.assert_same(sink.data(), data)
                    self.assertEqual(log(), "")

    def test_a_finite_flowgraph_of_pdus_ends_by_itself(self):
        lengths = [500, 1, 2000]
        data = self.data(sum(lengths))
        for code in (WIFI, CC):
            top, cutter = gr.top_block(), pdu.tagged_stream_to_pdu(gr.types.byte_t, "length")
            transmitter, receiver = tanner.transmitter(code), tanner.receiver()
            top.connect(source_of(data, length_tags("length", lengths)), cutter)
            top.msg_connect(cutter, "pdus", transmitter, "in")
            top.connect(transmitter, receiver)
            arrived = Inbox(top, receiver, "out")
            top.run()
            self.assertEqual(data_of(arrived),
                             [part.tobytes() for part in np.split(data, np.cumsum(lengths)[:-1])])

    def start_link(self, transmitter, *between):
        top, receiver = gr.top_block(), tanner.receiver()
        top.connect(transmitter, *between, receiver)
        return top, receiver, Inbox(top, receiver, "out")

    def test_a_lone_pdu_arrives_at_once_in_the_code_and_modulation_of_the_moment(self):
        transmitter = tanner.transmitter()
        top, receiver, arrived = self.start_link(transmitter)
        self.start(top)
        for count, (code, modulation) in enumerate(
                ((WIFI, "bpsk"), (WIFI, "16qam"), (CC, "qpsk"), ("ccsds-tc-128", "8psk")), 1):
            transmitter.set_modulation(modulation)
            transmitter.set_code(code)
            data = self.data(200)
            post(transmitter, "in", packet(data))
            self.wait_until(lambda: len(arrived) == count)
            metadata, found = arrived[-1]
            self.assert_same(found, data)
            self.assertEqual((metadata["ok"], metadata["code"], metadata["modulation"]),
                             (True, code, modulation))
            self.assertEqual(receiver.status().packets, count)

    def test_a_stream_is_locked_while_the_source_is_silent(self):
        top, receiver, arrived = self.start_link(tanner.transmitter(CC))
        self.start(top)
        self.wait_until(lambda: receiver.status().headers > 3)
        self.assertTrue(receiver.locked())
        self.assertEqual(len(arrived), 0)

    def test_a_byte_stream_that_pauses_is_not_held_back(self):
        for code in (WIFI, CC):
            source = pdu.pdu_to_tagged_stream(gr.types.byte_t)
            transmitter = tanner.transmitter(code)
            top, receiver, _ = self.start_link(transmitter)
            sink, data = blocks.vector_sink_b(), self.data(20)
            top.connect(source, transmitter)
            top.connect(receiver, sink)
            self.start(top)
            for end in (10, 20):
                post(source, "pdus", packet(data[end - 10:end]))
                self.wait_until(lambda: len(sink.data()) >= end)
            self.assert_same(sink.data(), data)
            top.stop()

    def test_locking_loses_nothing_and_a_second_run_begins_afresh(self):
        for code in (WIFI, CC):
            data, top, sink = self.data(60000), gr.top_block(), blocks.vector_sink_b()
            source = source_of(data)
            top.connect(source, tanner.transmitter(code, transfer=1), tanner.receiver(), sink)
            top.start(1000)
            for _ in range(30):
                top.lock()
                top.unlock()
            top.wait()
            source.rewind()
            top.run()
            self.assert_same(sink.data(), np.tile(data, 2))


class Receiver(TestCase):
    def listen(self, samples, receiver, port):
        top = gr.top_block()
        top.connect(source_of(samples), receiver)
        inbox = Inbox(top, receiver, port)
        top.run()
        return inbox

    def test_the_status_comes_at_a_steady_pace_and_at_each_change_of_lock(self):
        sent = np.pad(tanner.transmit(self.data(1000)), (410000, 400000))
        receiver = tanner.receiver(sample_rate=1e6, status_interval=50000)
        reports = list(self.listen(self.over_the_air(sent, 5, 0.02), receiver, "status"))
        fields = tanner.RadioStatus._fields
        self.assertEqual(set(reports[0]), {*fields[:fields.index("modcod")], "mbps"})
        self.assertEqual([(each["locked"], each["samples"] % 200000 == 0) for each in reports],
                         [(False, True), (False, True), (True, False), (True, True), (False, False),
                          (False, True), (False, False)])
        self.assertTrue(math.isnan(reports[-1]["fer"]))
        status = receiver.status()
        self.assertEqual((status.packets, status.fer, status.code), (1, 0, "wifi-1944-1/2"))
        self.assertAlmostEqual(status.channel_ber, 0.038, delta=0.006)
        self.assertAlmostEqual(receiver.snr_db(), 5, delta=1)
        self.assertAlmostEqual(receiver.frequency_offset(), 20e3, delta=50)

    def test_a_packet_that_fails_leaves_on_failed(self):
        heard = self.over_the_air(tanner.transmit(self.data(239), modulation="64qam"), 5)
        (metadata, _), = self.listen(heard, tanner.receiver(), "failed")
        self.assertEqual((metadata["ok"], metadata["reason"]), (False, "crc"))

    def test_the_symbols_lie_on_the_constellation(self):
        data = self.data(2000)
        heard = 1e-3 * self.over_the_air(tanner.transmit(data), 25, 0.01)
        receiver, top = tanner.receiver(), gr.top_block()
        sinks = blocks.vector_sink_b(), blocks.vector_sink_c()
        top.connect(source_of(heard), receiver, sinks[0])
        top.connect((receiver, 1), sinks[1])
        top.run(500)
        self.assert_same(sinks[0].data(), data)
        self.assertGreater(len(sinks[1].data()), 16000)
        self.assertLess(np.mean(abs(np.array(sinks[1].data())**4 + 1)), 0.3)

    def test_bytes_that_are_missing_are_logged(self):
        sink = run(self.data(30000), tanner.transmitter(transfer=1))
        starts, sent = offsets_of(sink, "tx_sob"), np.complex64(sink.data())
        size = len(tanner.receive(sent)[0].data)
        with captured_log() as log:
            run(np.r_[sent[:starts[1]], sent[starts[2]:starts[4]]], tanner.receiver())
            self.assertIn(f"bytes {size} to {2 * size - 1} are missing", log())
            self.assertIn(f"ended at byte {4 * size}", log())

    def test_a_receiver_that_hears_nothing_says_why_once(self):
        other_rate = self.over_the_air(tanner.transmit(self.data(3000), samples_per_symbol=8), 20)
        for samples, settings, words in (
                (np.zeros(50000, np.complex64), {}, "in 50000 samples"),
                (self.add_noise(np.zeros(400000), 1), {"sample_rate": 1e4}, r"in \d{5,6} .*noise"),
                (other_rate, {}, "8 samples a symbol")):
            with captured_log() as log:
                self.listen(samples, tanner.receiver(**settings), "out")
                self.assertEqual(log().count("nothing was heard"), 1)
                self.assertRegex(log(), words)
