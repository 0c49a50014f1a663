# SPDX-License-Identifier: GPL-3.0-or-later
"""The layout of packets, built again from the manual's words, and the figures that it promises."""

import sys
import zlib

import numpy as np
from gnuradio import tanner
from support import ROOT, WIFI, TestCase

sys.path.append(str(ROOT / "tools"))
import packet_trials  # noqa: E402

SIZES = [size << doublings for doublings in range(8) for size in (144, 192)]


def whitening(count):
    bits = [int(digit) for digit in reversed("100101010000000")]
    while len(bits) < count + 15:
        bits.append(bits[-14] ^ bits[-15])
    return np.array(bits[15:], np.uint8)


def digits(value, width):
    return [value >> shift & 1 for shift in reversed(range(width))]


def header(code, parts, size, redundancy, number, length, version=1):
    fields = [*digits(version, 4), *digits(SIZES.index(size), 4), *digits(redundancy, 4),
              *digits(number, 16), *digits(length - 1, 16)]
    crc = 0xFFFF
    for bit in fields:
        crc = (crc << 1 & 0xFFFF) ^ (0x1021 if crc >> 15 != bit else 0)
    roles = np.zeros(code.columns, np.uint8)
    roles[code.info] += 1
    roles[code.sent] += 2
    digest = zlib.crc32(code.fingerprint.encode() + roles.tobytes() + bytes(parts))
    return tanner.nr_matching("nr-bg2-z10", 60, size).encode(fields + digits(crc ^ digest, 16))


def payload(code, parts, part, data):
    checked = data + zlib.crc32(data).to_bytes(4, "little")
    bits = np.unpackbits(np.frombuffer(checked, np.uint8))
    shares = np.array_split(bits, -(-len(bits) // code.k))
    encoded = tanner.encode(code, np.concatenate([np.pad(s, (0, code.k - len(s))) for s in shares]))
    wanted = np.resize(parts, len(encoded)) == part
    for word, share in enumerate(shares):
        wanted[word * code.n:][:code.n] &= ~np.isin(code.sent, code.info[len(share):])
    return encoded[wanted]


class Layout(TestCase):
    def test_the_manual_defines_every_bit(self):
        self.assertEqual(np.packbits(whitening(24)).tobytes().hex(), "03f608")
        order = self.rng.permutation(np.arange(324, 648, 2))
        nested = np.zeros(648, int)
        nested[order[:162]], nested[order[:108]], nested[order[:54]] = 1, 2, 255
        for name, keywords, parts, count in (
                (WIFI, {}, [0], 1), ("nr-bg2-z20", {}, [0], 1),
                ("cc-203-1/2", {"puncture": "1111011110"}, [0, 0, 0, 0, 255], 1),
                (WIFI, {"rates": "2/3,3/5,6/11", "order": order}, list(nested), 3)):
            code, codec = tanner.code(name), tanner.packet_codec(name, **keywords)
            for redundancy, length in enumerate((1, 2, 37, 300, 3000)):
                data = self.rng.bytes(length)
                bits = np.concatenate([
                    header(code, parts, codec.header_size(length), redundancy, 54321, length),
                    payload(code, parts, redundancy % count, data)])
                self.assert_same(codec.encode(data, 54321, redundancy), bits ^ whitening(len(bits)))

    def test_another_version_is_named(self):
        bits = header(tanner.code(WIFI), [0], 288, 0, 0, 9, version=2) ^ whitening(288)
        self.assertEqual(tanner.decode_packet(WIFI, self.noisy(bits)).reason, "version")

    def test_equal_bytes_give_no_long_runs(self):
        for name in (WIFI, "dvbs2-short-1/2", "cc-203-1/2"):
            for data in (bytes(1), bytes(20000), b"\xff" * 20000):
                bits = tanner.encode_packet(name, data)
                self.assertLess(np.diff(np.flatnonzero(np.diff(bits))).max(), 24)

    def test_a_pattern_file_gives_the_order(self):
        path = self.folder / "mine.pattern"
        path.write_text("tanner-pattern 1 length 12 positions 4 11 5 2 8 end")
        code, data = tanner.code("cc-203-1/2"), self.rng.bytes(50)
        parts = [0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 255]
        for order in (path, tanner.pattern(code, path)):
            codec = tanner.packet_codec(code, rates=["3/5", "6/11"], order=order)
            bits = codec.encode(data, redundancy=1)
            self.assert_same((bits ^ whitening(len(bits)))[codec.header_size(50):],
                             payload(code, parts, 1, data))


class Figures(TestCase):
    """Short runs of what tools/reproduce measures."""

    def setUp(self):
        super().setUp()
        packet_trials.RANDOM = self.rng

    def test_the_header_outlasts_the_payload(self):
        for code, length in ((WIFI, 1), (WIFI, 36), ("nr-bg2-z52", 61)):
            for point in packet_trials.header(code, length, 200)[:2]:
                self.assertLessEqual(10 * point["lost"], point["payload"] * point["headers"])

    def test_noise_is_never_delivered(self):
        self.assertEqual(packet_trials.noise(WIFI, 3000), {"header": 3000})

    def test_auto_loses_under_a_tenth_of_a_decibel(self):
        true, lower, auto = packet_trials.scale(WIFI, 36, -1.8, 1000)
        self.assertGreater(true, 50)
        self.assertLess(auto, lower)

    def test_redundancy_carries_more_than_any_fixed_rate(self):
        carried = packet_trials.fading("nr-bg1-z64", "8/9,2/3,1/2,1/3", 700, 0, 150)
        self.assertGreater(carried.pop("nested"), max(carried.values()))
