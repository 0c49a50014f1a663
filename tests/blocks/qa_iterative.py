# SPDX-License-Identifier: GPL-3.0-or-later
"""The iterative receivers, as blocks and on arrays."""

import numpy as np
import pmt
from gnuradio import blocks, gr, tanner
from support import TestCase, captured_log, run, run_ports, source_of, tag, tags_of

CODE = tanner.code("wifi-648-1/2")


class Link(TestCase):
    def symbols(self, message, points, noise_power, code=CODE):
        words = tanner.encode(code, message).reshape(-1, code.n)
        sent = tanner.constellation(points).map(
            words[:, tanner.interleaver_order("random", code)].ravel())
        return self.add_noise(sent, noise_power)

    def chips(self, messages, spreading, gains, noise_power, code=CODE):
        sent = np.array([tanner.multiuser_spread(code, tanner.encode(code, bits), user, spreading)
                         for user, bits in enumerate(messages)])
        noise = self.rng.normal(0, noise_power**0.5, sent.shape[1])
        return ((sent.T * gains).sum(1) + noise).astype(np.float32)


class Demapping(Link):
    def test_rounds_decode_what_one_round_cannot(self):
        code = tanner.code(tanner.example_file("turbo_demapping.qc"))
        message = self.bits(code.k)
        symbols = self.symbols(message, "16qam-sp", 0.25, code)
        once = tanner.iterative_decode(code, symbols, "16qam-sp", 0.25, rounds=1)
        self.assertGreater(np.mean(once.bits != message), 0.05)
        self.assertFalse(once.ok[0])
        result = tanner.iterative_decode(code, symbols, "16qam-sp", 0.25)
        self.assert_same(result.bits, message)
        self.assertTrue(result.ok[0] and 1 < result.rounds[0] < 50)

    def test_the_block_equals_the_function_and_tags_each_frame(self):
        symbols = self.symbols(self.bits(20 * CODE.k), "16qam-sp", 0.16)
        expected = tanner.iterative_decode(CODE, symbols, "16qam-sp", 0.16, rounds=10)
        self.assertEqual(set(expected.ok), {False, True})
        sink = run(symbols, tanner.iterative_receiver(CODE, "16qam-sp", 9, rounds=10),
                   tags=[tag(0, "noise_power", 0.16), tag(170, "a", 1)])
        self.assert_same(sink.data(), expected.bits)
        for key in ("ok", "rounds", "iterations", "corrected"):
            self.assertEqual(tags_of(sink, key),
                             list(zip(range(0, 20 * CODE.k, CODE.k), getattr(expected, key))))
        self.assertEqual(tags_of(sink, "a"), [(CODE.k, 1)])

    def test_gain_and_noise_are_estimated_and_a_tag_realigns(self):
        message = self.bits(3 * CODE.k)
        symbols = 40 * np.r_[np.ones(9), self.symbols(message, "8psk", 0.1)]
        with captured_log() as log:
            sink = run(symbols, tanner.iterative_receiver(CODE, "8psk"),
                       tags=[tag(9, "frame_start", True)])
            self.assertIn("9 of its 216 symbols", log())
        self.assert_same(sink.data(), message)

    def test_a_front_end_of_ones_own(self):
        message, points = self.bits(CODE.k), tanner.constellation("16qam-sp")
        symbols = self.symbols(message, points, 0.13)
        order = tanner.interleaver_order("random", CODE)
        own = tanner.loop_decode(CODE, lambda priors: points.demap(
            symbols, 0.13, priors=priors[order])[np.argsort(order)], iterations=1)
        built_in = tanner.iterative_decode(CODE, symbols, points, 0.13, iterations=1)
        self.assert_same(own.bits, message)
        self.assertEqual(own.rounds, built_in.rounds)
        with self.assertRaisesRegex(ValueError, r"front_end: .*\(648,\)"):
            tanner.loop_decode(CODE, lambda priors: priors[1:])


class Users(Link):
    def test_one_user_with_spreading_gets_the_llrs_of_bpsk(self):
        bits = self.bits(20000)
        sent = tanner.multiuser_spread(len(bits), bits, 0, 8)
        chips = sent + self.rng.normal(0, 0.8, len(sent))
        right = tanner.multiuser_detect(chips, 1, 8, 0.64)[0] * (2.0 * bits - 1)
        self.assertAlmostEqual(right.mean(), 2 / 0.64, delta=0.06)
        self.assertAlmostEqual(right.var(), 4 / 0.64, delta=0.2)

    def test_the_spreader_equals_the_function(self):
        bits = self.bits(3 * CODE.n)
        sink = run(bits, tanner.multiuser_spreader(CODE, 2, 3, seed=9), tags=[tag(CODE.n, "a", 1)])
        self.assert_same(sink.data(), tanner.multiuser_spread(CODE, bits, 2, 3, seed=9))
        self.assertEqual(tags_of(sink, "a"), [(3 * CODE.n, 1)])

    def test_each_user_has_an_output_and_a_status(self):
        messages, gains = self.bits((5, 4 * CODE.k)), [1, -2, 0.05, 1.5, 1]
        source = source_of(self.chips(messages, 3, gains, 0.2), [tag(3 * CODE.n, "a", 1)])
        receiver = tanner.multiuser_receiver(CODE, 5, 3, 0.2, rounds=8)
        receiver.set_options(gains=gains)
        for user, sink in enumerate(run_ports(receiver, [source], 5)):
            self.assertEqual(np.array_equal(sink.data(), messages[user]), user != 2)
            self.assertEqual(tags_of(sink, "ok"), [(f * CODE.k, user != 2) for f in range(4)])
            self.assertEqual(tags_of(sink, "a"), [(CODE.k, 1)])

    def test_gains_from_a_stream(self):
        code = self.unstructured_code()
        messages = self.bits((3, 30 * code.k))
        gains = self.rng.rayleigh(0.5**0.5, (30 * code.n, 3)).repeat(2, 0)
        chips = self.chips(messages, 2, gains, 0.05, code)
        sinks = run_ports(tanner.multiuser_receiver(code, 3, 2, 0.05, gains="stream"),
                          [source_of(chips), blocks.vector_source_f(gains.ravel(), vlen=3)], 3)
        self.assert_same([sink.data() for sink in sinks], messages)
        self.assert_same(tanner.multiuser_decode(code, chips, 3, 2, 0.05, gains=gains).bits,
                         messages)
        self.assertFalse(tanner.multiuser_decode(code, chips, 3, 2, 0.05, rounds=5).ok.all())

    def test_a_message_on_the_control_port_takes_effect(self):
        messages = self.bits((2, CODE.k))
        source = blocks.vector_source_f(self.chips(messages, 2, [1, -1], 0.1), True)
        receiver = tanner.multiuser_receiver(CODE, 2, 2, 0.1, gains=0, rounds=1)
        strobe = blocks.message_strobe(pmt.to_pmt({"gains": [1.0, -1.0], "rounds": 9}), 10)
        top, probes = gr.top_block(), [blocks.probe_signal_vb(CODE.k) for _ in messages]
        top.connect(source, receiver)
        top.msg_connect(strobe, "strobe", receiver, "control")
        for user, probe in enumerate(probes):
            top.connect((receiver, user), blocks.stream_to_vector(1, CODE.k), probe)
        self.start(top)
        self.wait_until(lambda: np.array_equal([probe.level() for probe in probes], messages))

    def test_options_are_read_back(self):
        single = tanner.iterative_receiver(CODE, "qpsk", rounds=2)
        multiuser = tanner.multiuser_receiver(CODE, 2, 2, 0.5, gains=[1, 2], rounds=2)
        self.assertEqual(single.options()["noise_power"], "auto")
        self.assertEqual(multiuser.options()["gains"], [1, 2])
        for receiver in (single, multiuser):
            receiver.set_options(noise_power=0.25, rule="min-sum")
            found = receiver.options()
            wanted = {"noise_power": 0.25, "rule": "min-sum", "rounds": 2, "iterations": 25}
            self.assertEqual({key: found[key] for key in wanted}, wanted)
            receiver.set_options(**found)
            self.assertEqual(receiver.options(), found)

    def test_an_unknown_keyword_is_refused_with_those_that_are_taken(self):
        def listed(call, *arguments):
            with self.assertRaisesRegex(ValueError, "'rund' is not an option") as caught:
                call(*arguments, rund=1)
            return set(str(caught.exception).partition("there are ")[2].split(", "))

        with self.assertRaises(ValueError) as caught:
            tanner.iterative_receiver(CODE, "qpsk", threads=2)
        loop = set(str(caught.exception).partition("only ")[2].replace(" and", ",").split(", "))
        block = {"rounds", "seed", "noise_power_key", "frame_start_key", "burst_end_key", *loop}
        self.assertEqual(listed(tanner.iterative_decode, CODE, np.ones(CODE.n), "bpsk"), loop)
        self.assertEqual(listed(tanner.iterative_receiver, CODE, "qpsk"),
                         {"interleaver", "columns", "demapping", "packed", *block})
        self.assertEqual(listed(tanner.multiuser_receiver, CODE, 2, 2, 1),
                         {"gains", "passes", *block})
        for receiver in (tanner.iterative_receiver(CODE, "qpsk"),
                         tanner.multiuser_receiver(CODE, 2, 2, 1)):
            self.assertEqual(listed(receiver.set_options), set(receiver.options()))

    def test_refusals_say_what_would_work(self):
        streamed = tanner.multiuser_receiver(CODE, 2, 2, 1, gains="stream")
        self.assert_refusals(
            ("one for each of 3", lambda: tanner.multiuser_receiver(CODE, 3, 2, 1, gains=[1, 2])),
            ("1 to 128", lambda: tanner.multiuser_receiver(CODE, 500, 2, 1)),
            ("does not estimate", lambda: streamed.set_options(noise_power="auto")),
            ("second input", lambda: streamed.set_options(gains=1)),
            ("is fixed", lambda: streamed.set_options(passes=3)),
            ("layered or flooding", lambda: streamed.set_options(schedule="rbp")),
            ("block code", lambda: tanner.iterative_receiver("cc-203-1/2", "qpsk")),
            ("whole frames", lambda: tanner.iterative_decode(CODE, np.ones(100), "qpsk", 1)),
            ("multiple of 1296", lambda: tanner.multiuser_decode(CODE, np.ones(648), 2, 2, 1)))
