# SPDX-License-Identifier: GPL-3.0-or-later
"""The PSK modem's tags and bad samples. qa_link.py and qa_examples.py hold its links."""

from unittest import mock

import numpy as np
from gnuradio import digital, tanner
from support import TestCase, captured_log, offsets_of, run, tag, tags_of


class Psk(TestCase):
    def test_wild_samples_cost_only_their_own_symbols(self):
        sent = self.add_noise(np.array(run(self.bits(6000), tanner.psk_modulator()).data()), 0.01)
        clean = np.array(run(sent, tanner.psk_demodulator()).data())
        sent[[5000, 6000, 7000]] = np.nan, complex(0, np.inf), 1e30
        with captured_log() as log:
            spoilt = np.array(run(sent, tanner.psk_demodulator()).data())
            self.assertEqual(log().count("NaN"), 1)
        self.assertGreater(len(spoilt), 5500)
        self.assert_same(spoilt[2000:5500] > 0, clean[2000:5500] > 0)

    def test_the_demodulator_passes_a_tag_once(self):
        sent = np.complex64(run(self.bits(3000), tanner.psk_modulator()).data())
        for marker in ("", "packet"):
            sink = run(sent, tanner.psk_demodulator(marker=marker), tags=[tag(4000, "rx_time", 7)])
            self.assertEqual([value for _, value in tags_of(sink, "rx_time")], [7])

    def test_the_modulator_passes_the_tags_of_bursts_and_no_others(self):
        bits = self.bits(301)
        tags = [tag(0, "frame_start", 1)]
        for first, length in ((0, 101), (101, 200)):
            tags += [tag(first, "packet_len", length), tag(first, "tx_sob", True),
                     tag(first + length - 1, "tx_eob", True)]
        for most in (None, 5):
            sink = run(bits, tanner.psk_modulator("qpsk", 5), tags=tags, most=most)
            self.assertEqual(len(sink.data()), 755)
            self.assertEqual(tags_of(sink, "packet_len"), [(0, 255), (255, 500)])
            self.assertEqual(offsets_of(sink, "tx_sob"), [0, 255])
            self.assertEqual(offsets_of(sink, "tx_eob"), [254, 754])
            self.assertEqual(tags_of(sink, "frame_start"), [])

    def test_the_frequency_loop_gets_a_bandwidth_that_every_gnu_radio_takes(self):
        with mock.patch.object(digital, "fll_band_edge_cc", wraps=digital.fll_band_edge_cc) as make:
            tanner.psk_demodulator()
        self.assertGreater(make.call_args.args[3], 0)
