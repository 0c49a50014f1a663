# SPDX-License-Identifier: GPL-3.0-or-later
"""Every kind of block through a thousand starts, stops, locks and unlocks."""

import ctypes
import os
import sys
import unittest

import numpy as np
import pmt
from gnuradio import blocks, gr, pdu, tanner
from support import CC, WIFI, TestCase, captured_log, length_tags, post, source_of

N, K = 648, 324
TURNS = 1000
# Bytes for each turn. GNU Radio's own blocks add about 2 each, and there are some 50 here.
MOST_GROWTH = 400


class HeapFigures(ctypes.Structure):
    _fields_ = [(name, ctypes.c_size_t) for name in (
        "arena ordblks smblks hblks hblkhd usmblks fsmblks uordblks fordblks keepcost".split())]


def resources():
    """Bytes on the heap, open files and threads."""
    figures = ctypes.CDLL(None).mallinfo2
    figures.restype = HeapFigures
    heap = figures()
    return np.array([heap.uordblks + heap.hblkhd, len(os.listdir("/proc/self/fd")),
                     len(os.listdir("/proc/self/task"))])


class PacketCounter(gr.basic_block):
    """Counts the packets that are the next of `packets`, and those that are not."""

    def __init__(self, packets):
        super().__init__("packet_counter", None, None)
        self.packets, self.good, self.bad = packets, 0, 0
        self.message_port_register_in(pmt.intern("in"))
        self.set_msg_handler(pmt.intern("in"), self.take)

    def take(self, message):
        if pmt.u8vector_elements(pmt.cdr(message)) == self.packets[self.good % len(self.packets)]:
            self.good += 1
        else:
            self.bad += 1


@unittest.skipUnless(sys.platform == "linux", "it reads Linux's /proc")
class Endurance(TestCase):
    def source(self, items, packets=1):
        """Sends the items in each turn, as so many tagged packets."""
        if self.endless:
            name = {"f": "float_t", "c": "complex_t"}.get(items.dtype.kind, "byte_t")
            source = pdu.pdu_to_tagged_stream(getattr(gr.types, name))
            for piece in items.reshape(packets, -1):
                message = pmt.cons(pmt.PMT_NIL, pmt.to_pmt(piece))
                self.feeds.append(lambda message=message: post(source, "pdus", message))
        else:
            tags = length_tags("packet_len", [items.size // packets] * packets)
            source = source_of(items.ravel(), tags)
            self.feeds.append(source.rewind)
        return source

    def expect(self, name, items, *chain):
        """Files keep the output off the heap."""
        sink = blocks.file_sink(1, str(self.folder / name))
        sink.set_unbuffered(True)
        self.top.connect(*chain, sink)
        self.expected[name] = items

    def build(self, endless):
        """Links side by side, each between blocks of GNU Radio's own."""
        self.top, self.endless, self.feeds, self.expected = gr.top_block(), endless, [], {}
        bits = self.bits(2 * K)
        words = tanner.encode(WIFI, bits)
        self.expect("frames", bits, self.source(bits), tanner.encoder(WIFI),
                    tanner.interleaver("random", N), tanner.framer(N), tanner.mapper("qpsk"),
                    tanner.demapper("qpsk", 0.2), tanner.deframer(N),
                    tanner.deinterleaver("random", N), tanner.block_decoder(WIFI, threads=2))
        self.counter, reference = tanner.error_rate(K), self.source(bits)
        self.top.connect(reference, self.counter)
        self.top.connect(reference, tanner.encoder(CC), tanner.puncturer("1111111110"),
                         tanner.mapper("bpsk"), tanner.demapper("bpsk", 0.2),
                         tanner.depuncturer("1111111110"), tanner.stream_decoder(CC, window=4),
                         (self.counter, 1))
        matching = tanner.nr_matching("nr-bg2-z36", K, 800)
        self.expect("matched", bits, self.source(bits), tanner.matched_encoder(matching),
                    tanner.mapper("qpsk"), tanner.demapper("qpsk", 0.2),
                    tanner.matched_decoder(matching))
        self.expect("loop", bits, self.source(words), tanner.interleaver("random", N),
                    tanner.mapper("16qam"), tanner.iterative_receiver(WIFI, "16qam", 0.05))

        gains = self.rng.uniform(1, 2, (2 * N, 1)).astype(np.float32) * np.float32([1, 0.3])
        chips = sum(gains[:, user] * tanner.multiuser_spread(N, words, user, 1) for user in (0, 1))
        receiver = tanner.multiuser_receiver(WIFI, 2, 1, 0.01, gains="stream")
        self.top.connect(self.source(chips), receiver)
        self.top.connect(self.source(gains.view(np.complex64)), (receiver, 1))
        for user in (0, 1):
            self.expect(f"user{user}", bits, (receiver, user))
        self.top.connect(self.source(words), tanner.multiuser_spreader(N, 0, 2),
                         blocks.null_sink(4))

        data = self.data((3, 30))
        sent = [tanner.encode_packet(WIFI, row, number) for number, row in enumerate(data)]
        llrs = 16 * np.array(sent, np.float32) - 8
        self.expect("packets", data.ravel(), self.source(data, 3),
                    tanner.tagged_packet_encoder(WIFI), tanner.mapper("bpsk"),
                    tanner.demapper("bpsk", 0.2), tanner.tagged_packet_decoder(WIFI))
        bursts = tanner.burst_packet_decoder(WIFI, frame_start_key="packet_len")
        self.delivered = PacketCounter(data.tolist())
        self.top.connect(self.source(llrs, 3), bursts)
        self.top.msg_connect(bursts, "out", self.delivered, "in")

    def lags(self, turns):
        """The deframer and the stream decoder hold back the end of a stream that goes on."""
        sizes = {name: (self.folder / name).stat().st_size for name in self.expected}
        return (any(size < (turns - self.endless) * len(self.expected[name])
                    for name, size in sizes.items())
                or self.delivered.good + self.delivered.bad < 3 * turns
                or self.counter.counts().frames < 2 * turns - 20 * self.endless)

    def endure(self, turn):
        """The first half of the turns lets queues reach their sizes."""
        readings = np.zeros((TURNS, 3), np.int64)
        for number in range(TURNS):
            for feed in self.feeds:
                feed()
            turn()
            self.wait_until(lambda: not self.lags(number + 1))
            readings[number] = resources()
        third, last = np.median(readings.reshape(4, -1, 3)[2:], axis=1)
        heap, files, threads = last - third
        self.assertLess(heap, TURNS / 4 * MOST_GROWTH)
        self.assertLessEqual(max(files, threads), 0)

        for name, items in self.expected.items():
            found = np.fromfile(self.folder / name, np.uint8)
            self.assert_same(found, np.tile(items, TURNS)[:len(found)])
        self.assertEqual((self.counter.counts().bit_errors, self.delivered.bad), (0, 0))

    def test_a_thousand_starts_and_stops(self):
        self.build(endless=False)
        with captured_log() as log:
            self.endure(self.top.run)
            self.assertNotIn("buffer", log())

    def test_a_thousand_locks_and_unlocks(self):
        def turn():
            self.top.lock()
            self.top.unlock()

        self.build(endless=True)
        self.start(self.top)
        self.endure(turn)
