# SPDX-License-Identifier: GPL-3.0-or-later
"""A transmitter in NumPy that follows docs/reference/waveform.md, against the modem's two ends."""

import binascii
import unittest
import zlib

import numpy as np
from gnuradio import tanner
from gnuradio.filter import firdes

MODULATIONS = ["bpsk", "qpsk", "8psk", "16qam", "64qam"]
COPIES = [1, 2, 3, 4, 6, 8, 12, 16]


def bits_of(value, count):
    return [value >> shift & 1 for shift in reversed(range(count))]


def dispersal():
    bits = bits_of(0x03F6, 16)
    while len(bits) < 32767:
        bits.append(bits[-14] ^ bits[-15])
    return np.array(bits, np.uint8)


SEQUENCE = dispersal()


def scrambling(first, count):
    return SEQUENCE[(first + np.arange(count)) % len(SEQUENCE)]


def crc12(bits):
    register = 0xFFF
    for bit in bits:
        register = (register << 1 & 0xFFF) ^ (0x80F if register >> 11 ^ bit else 0)
    return register


def record(data, position=b""):
    start = bytes([0x4B if position else 0xB4]) + len(data).to_bytes(2, "big")
    start += binascii.crc_hqx(start, 0xFFFF).to_bytes(2, "big") + position + data
    return start + zlib.crc32(start).to_bytes(4, "big")


def unpack(data):
    return np.unpackbits(np.frombuffer(data, np.uint8))


def fill(bits, multiple):
    return np.pad(bits, (0, -len(bits) % multiple))


def code_number(name):
    return binascii.crc_hqx(name.encode(), 0xFFFF) + (name == "cc-tanner-short-4/5")


def frame(code, modulation, copies, flags, length, sequence, payload):
    fields = [(0, 2), (MODULATIONS.index(modulation), 3), (COPIES.index(copies), 3), (flags, 2),
              (code_number(code), 16), (length, 16), (sequence, 10)]
    header = [bit for field in fields for bit in bits_of(*field)]
    header = tanner.encode("ccsds-tc-128", np.array(header + bits_of(crc12(header), 12), np.uint8))
    header = np.resize(header, 124 * copies) ^ scrambling(16384, 124 * copies)

    points = tanner.constellation(modulation)
    payload = fill(payload, 31 * points.bits)
    labels = (payload ^ scrambling(0, len(payload))).reshape(-1, points.bits)
    symbols = np.ravel(points.points)[labels @ (1 << np.arange(points.bits))[::-1]]
    groups = np.r_[2.0 * header - 1, symbols].reshape(-1, 31)
    body = np.insert(groups, 16, 2.0 * scrambling(8192 + 8, len(groups)) - 1, axis=1).ravel()
    body *= 1j ** SEQUENCE[24576 + (256 + np.arange(len(body))) % 1024]
    chirp = np.exp(1j * np.pi * (np.arange(128) - 63.5) ** 2 / 128)
    return np.r_[chirp, chirp.conj(), body]


def burst(name, modulation, copies, data, position=b""):
    """For a code whose message comes first."""
    code, bits = tanner.code(name), unpack(record(data, position)[5:])
    words = []
    for message in np.array_split(bits, -(-len(bits) // code.k)):
        word = np.delete(tanner.encode(code, fill(message, code.k)), range(len(message), code.k))
        words.append(fill(word, tanner.constellation(modulation).bits))
    return frame(name, modulation, copies, bool(position), len(data), 0, np.concatenate(words))


def stream(name, modulation, copies, message, instants):
    code = tanner.code(name)
    bits, step = tanner.encode(code, fill(unpack(message), code.k)), instants * code.n
    parts = [bits[first:first + step] for first in range(0, len(bits) + 1, step)]
    return np.concatenate([
        frame(name, modulation, copies, (i == 0) + 2 * (i == len(parts) - 1), len(part) // code.n,
              i, part) for i, part in enumerate(parts)])


def shaped(symbols):
    impulses = np.kron(np.pad(symbols, (0, 16)), [1, 0, 0, 0])
    return np.convolve(impulses, firdes.root_raised_cosine(0.4 * 4, 4, 1, 0.35, 65))[:-4]


class Waveform(unittest.TestCase):
    def setUp(self):
        self.random = np.random.default_rng(1)

    def assert_alike(self, ours, theirs):
        self.assertEqual(len(ours), len(theirs))
        self.assertLess(abs(ours - theirs).max(), 0.02)

    def test_each_built_in_code_has_a_number_of_its_own(self):
        self.assertEqual(len(set(map(code_number, tanner.codes()))), len(tanner.codes()))

    def test_the_transmitter_sends_what_the_manual_says(self):
        data = self.random.bytes(200)
        for modulation, copies in zip(MODULATIONS, [2, 1, 1, 1, 1]):
            self.assert_alike(tanner.transmit(data, "wifi-648-2/3", modulation),
                              shaped(burst("wifi-648-2/3", modulation, copies, data)))
        data = self.random.bytes(5000)
        self.assert_alike(tanner.transmit(data, "cc-tanner-1/2", "qpsk"),
                          shaped(stream("cc-tanner-1/2", "qpsk", 2, record(data), 992)))

    def test_the_receiver_takes_every_choice_that_the_manual_leaves(self):
        data = self.random.bytes(100)
        position = (0x01020304 << 48 | 1 << 47 | 5000).to_bytes(10, "big")
        for copies in COPIES:
            symbols = burst("wimax-576-1/2", "8psk", copies, data, position)
            (packet,) = tanner.receive(shaped(symbols))
            self.assertEqual((packet.data, packet.transfer, packet.offset, packet.is_last),
                             (data, 0x01020304, 5000, True))
        message = bytes(7) + record(data) + record(b"") + bytes(1) + record(data, position)
        packets = tanner.receive(shaped(stream("cc-203-1/2", "16qam", 3, message, 104)))
        self.assertEqual([(packet.ok, packet.data, packet.offset) for packet in packets],
                         [(True, data, None), (True, b"", None), (True, data, 5000)])


if __name__ == "__main__":
    unittest.main()
