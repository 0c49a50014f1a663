# SPDX-License-Identifier: GPL-3.0-or-later
"""NR's transport blocks, against the standard's steps in plain Python."""

import numpy as np
from gnuradio import tanner
from support import TestCase, run, tags_of

CRC16, CRC24A, CRC24B = 0x11021, 0x1864CFB, 0x1800063


def with_crc(bits, polynomial):
    width, rest = polynomial.bit_length() - 1, 0
    for bit in [*map(int, bits), *[0] * width]:
        rest = rest << 1 | bit
        rest ^= polynomial * (rest >> width)
    return [*bits, *map(int, f"{rest:0{width}b}")]


def gold(seed, count):
    first, second = [1] + [0] * 30, [seed >> bit & 1 for bit in range(31)]
    for n in range(1600 + count):
        first.append(first[n + 3] ^ first[n])
        second.append(second[n + 3] ^ second[n + 2] ^ second[n + 1] ^ second[n])
    return np.bitwise_xor(first, second)[1600:1600 + count]


def code_blocks(message, rate):
    whole = with_crc(message, CRC24A if len(message) > 3824 else CRC16)
    count = tanner.nr_segments(len(message), rate).blocks
    return np.array([with_crc(part, CRC24B) for part in np.split(np.array(whole), count)]
                    if count > 1 else [whole])


class Transport(TestCase):
    def test_it_follows_the_standards_steps(self):
        for bits, rate, q, layers in ((24, 0.2, 1, 1), (3824, 0.6, 2, 2), (3840, 0.7, 4, 1),
                                      (7608, 0.2, 6, 3), (8424, 0.9, 8, 1), (16896, 0.8, 10, 4)):
            sent_bits, message = q * layers * round(bits / rate / q / layers), self.bits(bits)
            sizes = {"bits_per_symbol": q, "layers": layers, "rv": [0, 3]}
            code, blocks, message_bits = tanner.nr_segments(bits, rate)
            inner = tanner.nr_matching(code, message_bits, sent_bits, blocks=blocks, **sizes)
            plain = inner.encode(code_blocks(message, rate).ravel())
            self.assert_same(tanner.nr_transport(bits, rate, sent_bits, **sizes).encode(message),
                             plain)
            rule = tanner.nr_transport(bits, rate, sent_bits, rnti=65535, n_id=901, codeword=1,
                                       **sizes)
            sent = plain ^ np.tile(gold(65535 * 2**15 + 2**14 + 901, sent_bits), 2)
            self.assert_same(rule.encode(message), sent)
            result = rule.decode(self.noisy(sent))
            self.assert_same(result.bits, message)
            self.assert_same(result.ok, [True])

    def test_ok_needs_every_crc(self):
        rule, message = tanner.nr_transport(8456, 0.5, 17000), self.bits(8456)
        code, blocks, message_bits = tanner.nr_segments(8456, 0.5)
        inner = tanner.nr_matching(code, message_bits, 17000, blocks=blocks, bits_per_symbol=2)
        good, other = code_blocks(message, 0.5), code_blocks(self.bits(8456), 0.5)
        damaged = good.copy()
        damaged[0, -1] ^= 1
        sent = inner.encode(np.ravel([good, damaged, [good[0], other[1]]]))
        self.assert_same(rule.decode(np.r_[self.noisy(sent), np.zeros(17000)]).ok,
                         [True, False, False, False])

    def test_harq_adds_a_transmission_of_another_size_and_scrambling(self):
        first = tanner.nr_transport(4096, 0.8, 5120, rnti=7)
        second = tanner.nr_transport(4096, 0.8, 6000, rnti=8, rv=2, bits_per_symbol=4)
        message = self.bits(4096)
        early, late = (self.noisy(rule.encode(message), 0.85) for rule in (first, second))
        self.assertFalse(first.decode(early).ok[0] or second.decode(late).ok[0])
        result = second.decode(late, earlier=[(first, early)])
        self.assertTrue(result.ok[0])
        self.assert_same(result.bits, message)

    def test_the_blocks_carry_1024_qam(self):
        rule = tanner.nr_transport(1000, "3/4", 1350, bits_per_symbol=10, rnti=1, n_id=2)
        message = self.bits(4000)
        symbols = run(message, tanner.matched_encoder(rule), tanner.mapper("nr-1024qam")).data()
        decoder = tanner.matched_decoder(rule)
        decoder.set_options(iterations=20)
        sink = run(self.add_noise(symbols, 1.2e-3),
                   tanner.demapper("nr-1024qam", noise_power=1.2e-3), decoder)
        self.assert_same(sink.data(), message)
        self.assertEqual(tags_of(sink, "ok"), [(1000 * frame, True) for frame in range(4)])

    def test_refusals(self):
        def make(**changes):
            return tanner.nr_transport(**{"bits": 808, "rate": 0.4, "sent_bits": 2000, **changes})

        plain = tanner.nr_matching("nr-bg2-z88", 824, 2000)
        self.assert_refusals(
            ("rnti: found 65536", lambda: make(rnti=65536)),
            ("n_id: found 1024", lambda: make(rnti=1, n_id=1024)),
            ("codeword: found 2", lambda: make(rnti=1, codeword=2)),
            ("rate: found", lambda: make(rate=379)), ("rate: found", lambda: make(rate="1/0")),
            ("multiple of 6", lambda: make(bits_per_symbol=6)),
            ("8 or 10", lambda: make(bits_per_symbol=12)),
            ("chooses its CRCs", lambda: make().decode([], crc="crc16")),
            ("cannot be added", lambda: make().decode(np.ones(2000), [(plain, np.ones(2000))])))
        with self.assertWarnsRegex(UserWarning, "without an rnti"):
            make(n_id=5)
