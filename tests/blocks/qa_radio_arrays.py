# SPDX-License-Identifier: GPL-3.0-or-later
"""The modem on arrays."""

import array
import math
import pickle
import signal

import numpy as np
from gnuradio import tanner
from support import CC, WIFI, TestCase


class RadioArrays(TestCase):
    def test_a_packet_comes_back_with_its_fields(self):
        data = self.data(239).tobytes()
        sent = tanner.transmit(data, code=WIFI, modulation="bpsk", samples_per_symbol=2.5)
        self.assertEqual(sent.dtype, np.complex64)
        heard = self.over_the_air(np.pad(sent, 1000), 10, 0.03, 2.5)
        packet, = tanner.receive(heard, samples_per_symbol=2.5)
        self.assertEqual((packet.ok, packet.data, packet.code, packet.modulation, packet.offset),
                         (True, data, WIFI, "bpsk", None))
        self.assertAlmostEqual(packet.snr_db, 10, delta=1)
        self.assertAlmostEqual(packet.frequency_offset, 0.03, delta=1e-4)
        self.assertAlmostEqual(packet.sample, 1000, delta=50)
        in_hertz, = tanner.receive(heard, 2.5, sample_rate=1e6, frequency_offset=25e3,
                                   search_range=0.1, rule="offset-min-sum")
        self.assertAlmostEqual(in_hertz.frequency_offset, 30e3, delta=100)

    def test_packets_may_be_anything_like_bytes(self):
        data = self.data(50)
        packets = [data.tobytes(), bytearray(data), memoryview(data.tobytes()), data,
                   array.array("B", data), b""]
        for code in (WIFI, CC):
            found = tanner.receive(tanner.transmit(packets, code))
            self.assertEqual([packet.data for packet in found], 5 * [data.tobytes()] + [b""])
        for one in packets[:5]:
            self.assert_same(tanner.transmit(one), tanner.transmit(iter([data])))
        self.assertEqual(tanner.receive(tanner.transmit([])), [])

    def test_pieces_give_the_same_packets_and_a_status_that_can_be_pickled(self):
        packets = [self.data(300).tobytes() for _ in range(4)]
        heard = self.over_the_air(tanner.transmit(packets), 5, -0.01)
        listener = tanner.radio_receiver()
        self.assertFalse(listener.status().locked)
        self.assertTrue(math.isnan(listener.status().channel_ber))
        found = [packet for piece in np.array_split(heard, 77) for packet in listener.push(piece)]
        status = listener.status()
        found += listener.finish()
        self.assertEqual(found, tanner.receive(heard))
        self.assertEqual([packet.data for packet in found], packets)
        self.assertEqual((status.locked, status.samples, status.modulation, status.fer),
                         (True, len(heard), "qpsk", 0))
        theory = math.erfc(math.sqrt(10**0.5 / 2)) / 2
        self.assertAlmostEqual(status.channel_ber, theory, delta=0.01)
        self.assertEqual(pickle.loads(pickle.dumps(found)), found)
        self.assertEqual(repr(pickle.loads(pickle.dumps(status))), repr(status))

    def test_a_packet_that_fails_is_reported(self):
        sent = tanner.transmit(self.data(239), WIFI, "64qam")
        packet, = tanner.receive(self.over_the_air(sent, 5))
        self.assertFalse(packet.ok)

    def test_a_code_of_ones_own_must_be_named(self):
        code, data = self.unstructured_code(), self.data(40).tobytes()
        sent = tanner.transmit(data, code)
        listener = tanner.radio_receiver()
        self.assertEqual(listener.push(sent) + listener.finish(), [])
        self.assertEqual(listener.status().refused_headers, 1)
        self.assertEqual([packet.data for packet in tanner.receive(sent, codes=[code])], [data])

    def test_a_signal_stops_a_long_call_before_its_end(self):
        def interrupt(*_):
            raise KeyboardInterrupt

        self.addCleanup(signal.signal, signal.SIGVTALRM, signal.signal(signal.SIGVTALRM, interrupt))
        listener, noise = tanner.radio_receiver(), np.tile(self.add_noise(np.zeros(10**5), 1), 200)
        packets = 10**3 * [bytes(65535)]
        for call in (lambda: listener.push(noise), lambda: tanner.transmit(packets, WIFI, "64qam")):
            with self.assertRaises(KeyboardInterrupt):
                signal.setitimer(signal.ITIMER_VIRTUAL, 0.05)
                call()
        self.assertLess(listener.status().samples, len(noise))

    def test_what_means_nothing_is_refused(self):
        samples = np.zeros(10, np.complex64)
        self.assert_refusals(
            ("65535", lambda: tanner.transmit(bytes(65536))),
            ("qpsk", lambda: tanner.transmit(b"a", modulation="fsk")),
            ("samples_per_symbol", lambda: tanner.transmit(b"a", samples_per_symbol=1.9)),
            ("samples_per_symbol", lambda: tanner.receive(samples, math.nan)),
            ("flat", lambda: tanner.receive(samples.reshape(2, 5))),
            ("sample_rate", lambda: tanner.receive(samples, sample_rate=0)),
            ("half of sample_rate", lambda: tanner.receive(samples, frequency_offset=2500)),
            ("search_range", lambda: tanner.receive(samples, search_range=-1)),
            ("threads", lambda: tanner.receive(samples, threads=2)))
        self.assert_refusals(
            ("encode", lambda: tanner.transmit("text")),
            ("list of them", lambda: tanner.transmit([1, 2, 3])),
            ("complex", lambda: tanner.receive(samples.view(np.float32))),
            ("a number", lambda: tanner.receive(samples, "4")),
            ("list of codes", lambda: tanner.receive(samples, codes=WIFI)), error=TypeError)
