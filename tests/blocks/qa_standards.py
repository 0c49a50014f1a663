# SPDX-License-Identifier: GPL-3.0-or-later
"""The standards' own rules, against their figures and their text in plain Python."""

import itertools
import math
from fractions import Fraction

import numpy as np
from gnuradio import tanner
from support import TestCase, captured_log, run, tag, tags_of


def nr_positions(graph, z, used, count, rv, q, limit):
    """Of one code block, in the buffer that lacks the first 2Z bits."""
    n, k, start = (66, 22, (0, 17, 33, 56)) if graph == 1 else (50, 10, (0, 13, 25, 43))
    size = min(n * z, limit or n * z)
    circle = ((z * (start[rv] * size // (n * z)) + j) % size for j in itertools.count())
    read = list(itertools.islice((i for i in circle if not used <= i + 2 * z < k * z), count))
    return [read[i * (count // q) + j] for j in range(count // q) for i in range(q)]


def wifi_packet(message, rate, symbol):
    """The bits that 802.11n sends."""
    payload, rest = len(message), 1 - rate
    room = symbol * math.ceil(payload / (symbol * rate))
    words, length = (
        (1, 1296 if room >= payload + 912 * rest else 648) if room <= 648 else
        (1, 1944 if room >= payload + 1464 * rest else 1296) if room <= 1296 else
        (1, 1944) if room <= 1944 else
        (2, 1944 if room >= payload + 2916 * rest else 1296) if room <= 2592 else
        (math.ceil(payload / (1944 * rate)), 1944))
    total = words * length
    short = int(max(0, total * rate - payload))
    cut = max(0, total - room - short)
    if cut > total * rest * 3 / 10 or (cut > total * rest / 10
                                       and short < cut * rate / rest * 6 / 5):
        room += symbol
        cut = max(0, total - room - short)
    again = int(max(0, room - total * rest - payload))
    sent, k = [], int(length * rate)
    for word in range(words):
        s, p, r = (count // words + (word < count % words) for count in (short, cut, again))
        own, message = message[:k - s], message[k - s:]
        parity = tanner.encode(f"wifi-{length}-{rate}", np.pad(own, (0, s)))[k:length - p]
        sent += list(np.resize([*own, *parity], length - s - p + r))
    return sent


class Nr(TestCase):
    def test_the_worked_example(self):
        for rv, q, columns in (
                (0, 1, "4 5 6 7 8 9 10 20 21 22 23 24 25 26 27 28 29 30 31 32 33 34 35 36"),
                (0, 4, "4 10 25 31 5 20 26 32 6 21 27 33 7 22 28 34 8 23 29 35 9 24 30 36"),
                (3, 2, "90 102 91 103 92 4 93 5 94 6 95 7 96 8 97 9 98 10 99 20 100 21 101 22")):
            rule = tanner.nr_matching("nr-bg2-z2", 11, 24, rv=rv, bits_per_symbol=q)
            self.assert_same(rule.positions + 4, list(map(int, columns.split())))

    def test_random_cases(self):
        for _ in range(120):
            graph, z, q, rv, blocks, layers = (int(self.rng.choice(among)) for among in (
                (1, 2), (2, 7, 13, 36), (1, 2, 4, 6, 8), range(4), (1, 2, 5), (1, 3)))
            code = tanner.code(f"nr-bg{graph}-z{z}")
            used = int(self.rng.integers(2 * z, code.k + 1))
            limit = int(self.rng.choice([0, self.rng.integers(code.k, 2 * code.n)]))
            symbols = int(self.rng.integers(blocks, 2 * blocks * code.n // (q * layers) + blocks))
            rule = tanner.nr_matching(code, used, symbols * q * layers, rv=rv, bits_per_symbol=q,
                                      blocks=blocks, layers=layers, buffer=limit)
            message, sent = self.bits((blocks, used)), []
            for block in range(blocks):
                share = symbols // blocks + (block >= blocks - symbols % blocks)
                word = tanner.encode(code, np.pad(message[block], (0, code.k - used)))
                sent += list(word[nr_positions(graph, z, used, share * q * layers, rv, q, limit)])
            self.assert_same(rule.encode(message.ravel()), sent)

    def test_segments(self):
        for bits, rate, expected in (
                (24, 0.9, ("nr-bg2-z7", 1, 40)), (176, 0.5, ("nr-bg2-z32", 1, 192)),
                (184, 0.5, ("nr-bg2-z26", 1, 200)), (292, 0.9, ("nr-bg2-z40", 1, 308)),
                (293, 0.9, ("nr-bg1-z15", 1, 309)), (552, 0.5, ("nr-bg2-z64", 1, 568)),
                (3824, "2/3", ("nr-bg2-z384", 1, 3840)), (3824, 0.68, ("nr-bg1-z176", 1, 3840)),
                (8424, 0.5, ("nr-bg1-z384", 1, 8448)), (8456, 0.5, ("nr-bg1-z208", 2, 4264)),
                (3840, 0.25, ("nr-bg2-z208", 2, 1956)),
                (1277992, 0.92, ("nr-bg1-z384", 152, 8432))):
            self.assertEqual(tanner.nr_segments(bits, rate), expected)

    def test_redundancy_versions_add_up(self):
        first, second, both = (tanner.nr_matching("nr-bg2-z52", 450, sent, rv=rv, bits_per_symbol=2)
                               for sent, rv in ((600, 0), (900, 2), (750, [0, 2])))
        message = self.bits(20 * 450)
        early, late, joined = (self.noisy(each.encode(message), 1)
                               for each in (first, second, both))
        self.assertFalse(first.decode(early).ok.any() or second.decode(late).ok.any())
        self.assert_same(second.decode(late, earlier=[(first, early)]).bits, message)
        self.assert_same(both.decode(joined).bits, message)
        self.assert_same(both.decode(joined / 500, scale="auto").bits, message)

    def test_a_wrong_infinite_value_is_no_known_bit(self):
        rule = tanner.nr_matching("nr-bg2-z16", 100, 2000)
        message = self.bits(100)
        llrs = self.noisy(rule.encode(message), 0.8)
        llrs[[3, 3 + 740]] = np.inf, -np.inf
        llrs[300::740] = np.where(rule.encode(message)[300], -np.inf, np.inf)
        llrs[7] = np.nan
        self.assert_same(rule.decode(llrs).bits, message)

    def test_refusals(self):
        good = {"code": "nr-bg2-z2", "message_bits": 11, "sent_bits": 24}
        for change, words in (({"code": "wifi-648-1/2"}, "not a code of NR"), ({"rv": 4}, "0 to 3"),
                              ({"message_bits": 21}, "4 to 20"), ({"rv": []}, "no redundancy"),
                              ({"bits_per_symbol": 3}, "1, 2, 4"), ({"layers": 5}, "multiple of 5"),
                              ({"blocks": 0}, "from 1"), ({"buffer": 9}, "more than 16"),
                              ({"sent_bits": 10**9}, "to 16000000")):
            with self.subTest(change), self.assertRaisesRegex(ValueError, words):
                tanner.nr_matching(**{**good, **change})
        rule, other = tanner.nr_matching(**good), tanner.nr_matching("nr-bg2-z2", 12, 24)
        self.assert_refusals(
            ("multiple of 11", lambda: rule.encode([0] * 12)),
            ("be added", lambda: rule.decode([1.0] * 24, [(other, [1.0] * 24)])),
            ("next that does is 8458", lambda: tanner.nr_segments(8457, 0.5)),
            ("5/6", lambda: tanner.wifi_matching(9, "7/8", 52)),
            ("limit", lambda: tanner.wifi_matching(10**7, 0.5, 52)))


class Wifi(TestCase):
    def test_two_worked_packets(self):
        # Six symbols of 192 bits: 156 bits are shortened and 12 repeated.
        rule = tanner.wifi_matching(816, "3/4", 192)
        self.assertEqual((rule.code_name, rule.words), ("wifi-1296-3/4", 1))
        self.assert_same(rule.positions, [*range(816), *range(972, 1296), *range(12)])
        # Eight symbols: 322 bits are shortened and 86 punctured.
        rule = tanner.wifi_matching(1136, "3/4", 192)
        self.assert_same(rule.positions, [*range(1136), *range(1458, 1944 - 86)])

    def test_random_cases(self):
        seen = set()
        for _ in range(400):
            rate = Fraction(self.rng.choice(["1/2", "2/3", "3/4", "5/6"]))
            symbol = int(self.rng.choice([52, 104, 208, 312, 648, 2592]))
            message = self.bits(int(2 ** self.rng.uniform(4, 13)))
            rule = tanner.wifi_matching(len(message), rate, symbol)
            sent = rule.encode(message)
            self.assert_same(sent, wifi_packet(message, rate, symbol))
            self.assertEqual(rule.n % symbol, 0)
            self.assert_same(rule.decode(self.noisy(sent, 0.3)).bits, message)
            seen.add((min(rule.words, 3), rule.code_name.split("-")[1]))
        self.assertEqual(len(seen), 6)

    def test_blocks(self):
        rule = tanner.wifi_matching(12016, 2 / 3, 312)
        message = self.bits(3 * rule.k)
        sent = run(message, tanner.matched_encoder(rule), most=1000).data()
        self.assert_same(sent, rule.encode(message))
        llrs = np.concatenate([np.ones(5, np.float32), self.noisy(sent, 0.55)])
        with captured_log() as log:
            sink = run(llrs, tanner.matched_decoder(rule, rule="offset-min-sum"),
                       tags=[tag(5, "frame_start", True), tag(5 + rule.n, "mine", 1)])
            self.assertIn("after 5 of its", log())
        self.assert_same(sink.data(), message)
        self.assertEqual(tags_of(sink, "ok"), [(frame * rule.k, True) for frame in range(3)])
        self.assertEqual(tags_of(sink, "mine"), [(rule.k, 1)])


class Frames(TestCase):
    def test_the_c2_frame(self):
        code = tanner.code("ccsds-c2-8160")
        self.assertEqual((code.n, code.k), (8160, 7136))
        message = self.bits((11, code.k))
        words = tanner.encode("ccsds-c2", np.pad(message, ((0, 0), (18, 0))).ravel())
        sent = np.pad(words.reshape(11, -1)[:, 18:], ((0, 0), (0, 2)))
        self.assert_same(tanner.encode(code, message.ravel()), sent.ravel())
        self.assertFalse((code.to_scipy() @ sent.T % 2).any())

        llrs = self.noisy(sent.ravel(), 0.45)
        llrs[100] = -np.inf if sent[0, 100] else np.inf
        for options in ({}, {"threads": 2}, {"precision": "float"}, {"schedule": "shuffled"}):
            result = tanner.decode(code, llrs, **options)
            self.assert_same(result.bits, message.ravel())
            self.assertTrue(result.ok.all())
        posterior = tanner.decode(code, llrs, output="posterior", span="sent").soft
        self.assert_same(posterior > 0, sent.ravel())
        hard = tanner.decode(code, self.noisy(sent.ravel(), 0.3), rule="gallager-b")
        self.assert_same(hard.bits, message.ravel())
