# SPDX-License-Identifier: GPL-3.0-or-later
"""Changing a running decoder's options."""

import numpy as np
import pmt
from gnuradio import blocks, gr, tanner
from support import CC, WIFI, LiveRun, TestCase, captured_log, post, source_of, tags_of


class Control(TestCase):
    def live_decoder(self):
        self.decoder = tanner.block_decoder(WIFI, iterations=9, early_stop=False)
        self.live = LiveRun(self, self.decoder)

    def iterations_of_next_frame(self):
        message, llrs = self.transmission(WIFI, 324)
        count = len(self.live.sink.data()) + 324
        self.live.send(llrs)
        self.assert_same(self.live.output(count)[-324:], message)
        return tags_of(self.live.sink, "iterations")[-1][1]

    def test_options_in_force(self):
        options = tanner.block_decoder(WIFI, rule="offset-min-sum", offset=0.75).options()
        self.assertEqual([options[name] for name in ("offset", "iterations", "early_stop")],
                         [0.75, 50, True])
        self.assertNotIn("window", options)
        self.assertEqual(tanner.stream_decoder(CC, window=20).options()["window"], 20)

    def test_the_setter_keeps_the_other_options(self):
        self.live_decoder()
        self.assertEqual(self.iterations_of_next_frame(), 9)
        self.decoder.set_options(rule="offset-min-sum", offset=0.5)
        self.assertEqual(self.iterations_of_next_frame(), 9)
        self.decoder.set_options(iterations=None, rule="min-sum", offset="auto")
        self.assertEqual(self.iterations_of_next_frame(), 50)

    def test_a_refused_change_changes_nothing(self):
        self.live_decoder()
        for changes in ({"rule": "best"}, {"padding": "marked"}, {"factor": 0.5}):
            with self.assertRaisesRegex(ValueError, *changes):
                self.decoder.set_options(iterations=20, **changes)
        self.decoder.set_options(scale=1)
        self.assertEqual(self.iterations_of_next_frame(), 9)

    def test_messages(self):
        self.live_decoder()
        for count, message in (
            (11, pmt.to_pmt({"iterations": 11, "rule": "min-sum", "scale": 0.9,
                             "early_stop": False})),
            (12, pmt.cons(pmt.intern("iterations"), pmt.from_double(12))),
        ):
            post(self.decoder, "control", message)
            self.wait_until(lambda: self.decoder.options()["iterations"] == count)
            self.assertEqual(self.iterations_of_next_frame(), count)
        self.assertEqual(self.decoder.options()["scale"], 0.9)

    def test_lists_rules_and_schedules_change_by_message(self):
        self.live_decoder()
        as_list = pmt.list2(pmt.from_double(0.5), pmt.from_long(1))
        for schedule, values in (("flooding", [0.5, 1]), ("shuffled", (0.75, 1)),
                                 ("layered", np.float32([0.25, 1])), ("wbf-layered", None)):
            message = pmt.to_pmt({"rule": "normalized-min-sum", "schedule": schedule})
            post(self.decoder, "control", pmt.dict_add(
                message, pmt.intern("factor"), as_list if values is None else pmt.to_pmt(values)))
            self.wait_until(lambda: self.decoder.options()["schedule"] == schedule)
            self.assertEqual(self.decoder.options()["factor"],
                             [0.5, 1] if values is None else list(values))
            self.assertEqual(self.iterations_of_next_frame(), 9)
        self.decoder.set_options(rule="gallager-b", schedule=None, factor=None, threads=2)
        self.live.send(10.0 * tanner.encode(WIFI, np.ones(324)) - 5)
        self.assert_same(self.live.output(5 * 324)[-324:], np.ones(324))

    def test_a_stream_says_what_cannot_change(self):
        decoder = tanner.stream_decoder(CC, schedule="eds")
        decoder.set_options(schedule="rbp", rule="min-sum", iterations=30, scale="auto")
        for name, value in (("schedule", "layered"), ("sync", False), ("output", "posterior")):
            with self.assertRaisesRegex(ValueError, f"{name} cannot change"):
                decoder.set_options(**{name: value})

    def test_bad_messages_are_logged_and_the_stream_goes_on(self):
        self.live_decoder()
        bad = (pmt.intern("faster"), pmt.to_pmt({"iterations": -1}), pmt.to_pmt({"speed": 1}),
               pmt.to_pmt({1: 2}), pmt.to_pmt({"scale": 1j}),
               pmt.cons(pmt.make_dict(), pmt.make_u8vector(3, 0)))
        with captured_log() as log:
            for message in bad:
                post(self.decoder, "control", message)
            self.wait_until(lambda: log().count("control message refused") == len(bad))
        self.assertEqual(self.iterations_of_next_frame(), 9)

    def test_changes_from_another_thread_lose_no_bit(self):
        plain = self.unstructured_code()
        for code, make in ((plain, tanner.block_decoder), (CC, tanner.stream_decoder)):
            message, llrs = self.transmission(code, 3000 * tanner.code(plain).k, 0.3)
            top, decoder, sink = gr.top_block(), make(code), blocks.vector_sink_b()
            top.connect(source_of(llrs), decoder, sink)
            self.start(top)
            for turn in range(200):
                decoder.set_options(rule=("min-sum", "sum-product")[turn % 2], iterations=20 + turn)
            top.wait()
            self.assert_same(sink.data(), message)
