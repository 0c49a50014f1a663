# SPDX-License-Identifier: GPL-3.0-or-later
"""Streams that stall, flowgraphs that are rewired, and second runs."""

import re

import numpy as np
from gnuradio import blocks, gr, tanner
from support import (CC, DECODERS, ROOT, WIFI, LiveRun, TestCase, sink_for, source_of, tags_of,
                     to_llrs)


class Scheduling(TestCase):
    def test_each_use_of_gnu_radios_internals_is_in_one_file(self):
        sources = {path.relative_to(ROOT).as_posix(): path.read_text()
                   for folder in ("lib/blocks", "python/bindings", "include/gnuradio")
                   for path in (ROOT / folder).rglob("*") if path.suffix in (".h", ".cc")}
        for home, internals in {
            "tags.cc": r"d_item_tags",
            "scheduler.h": r"\bdetail\(\)|block_detail|buffer_reader|check_topology",
        }.items():
            users = [name for name, text in sources.items() if re.search(internals, text)]
            self.assertEqual(users, [f"lib/blocks/base/{home}"])

    def test_a_lone_frame_comes_out_of_an_idle_stream(self):
        for code in (tanner.code(WIFI), self.unstructured_code()):
            live = LiveRun(self, tanner.block_decoder(code))
            message, llrs = self.transmission(code, 3 * code.k, 0.4)
            live.send(llrs[:code.n])
            self.assert_same(live.output(code.k), message[:code.k])
            # The tag on this half frame makes the block keep a bit back, but not for ever.
            live.send(llrs[code.n:2 * code.n])
            live.send(llrs[2 * code.n:-code.n // 2])
            self.assert_same(live.output(2 * code.k), message[:2 * code.k])
            live.send(llrs[-code.n // 2:])
            self.assert_same(live.output(3 * code.k), message)

    def test_no_option_holds_a_lone_frame_back(self):
        for options in ({"scale": "auto"}, {"threads": 2}, {"rule": "binary"}):
            live = LiveRun(self, tanner.block_decoder(WIFI, **options))
            message, llrs = self.transmission(WIFI, 324, 0.35)
            live.send(llrs)
            self.assert_same(live.output(324), message)

    def test_a_stream_lags_by_no_more_than_its_latency(self):
        decoder = tanner.stream_decoder(CC, window=12, ending="open")
        self.assertLess(decoder.latency(), tanner.stream_decoder(CC, ending="open").latency())
        message, llrs = self.transmission(CC, 60_000, ending="open")
        live = LiveRun(self, decoder)
        live.send(llrs)
        decoded = live.output(len(message) - decoder.latency())
        self.assert_same(decoded, message[:len(decoded)])

    def run_with_locks(self, items, *chain):
        top, sink = gr.top_block(), sink_for(chain[-1])
        top.connect(source_of(items), *chain, sink)
        top.start(100)
        for _ in range(100):
            top.lock()
            top.unlock()
        top.wait()
        return sink

    def test_locking_loses_nothing(self):
        mask = "11111111110"
        for code, make in DECODERS:
            message = self.bits(2000 * 324)
            sent = self.run_with_locks(message, tanner.encoder(code), tanner.puncturer(mask))
            self.assert_same(sent.data(), tanner.encode(code, message, puncture=mask))
            llrs = self.noisy(sent.data(), 0.3)
            sink = self.run_with_locks(llrs, tanner.depuncturer(mask), make(code))
            self.assert_same(sink.data(), message)
            self.assertEqual({ok for _, ok in tags_of(sink, "ok")}, {True})
            self.assertEqual(len(tags_of(sink, "ok")),
                             np.count_nonzero(tanner.decode(code, llrs, puncture=mask).lengths))

    def test_a_second_run_begins_a_new_stream(self):
        message = self.bits(200_001)
        top, source, sink = gr.top_block(), source_of(message), blocks.vector_sink_b()
        head = blocks.head(gr.sizeof_char, 1)
        top.connect(source, tanner.encoder(CC, padding="marked"), *to_llrs(),
                    tanner.stream_decoder(CC, padding="marked"), head, sink)
        for length in (1000, 10**6, 10**6):
            source.rewind()
            sink.reset()
            head.reset()
            head.set_length(length)
            top.run()
            self.assert_same(sink.data(), message[:length])
