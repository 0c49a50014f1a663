# SPDX-License-Identifier: GPL-3.0-or-later
"""Simulations with a modulation, and with each kind of input."""

import math

import numpy as np
from gnuradio import tanner
from support import WIFI, TestCase


def simulate(code, *points, **settings):
    return tanner.simulate(code, *points, **{"threads": 1, "max_bits": 3e5, **settings})[0]


class Modulation(TestCase):
    def test_uncoded_symbols_agree_with_theory(self):
        x = math.sqrt(0.4 * 10 ** 0.6)
        textbook = (3 * math.erfc(x) + 2 * math.erfc(3 * x) - math.erfc(5 * x)) / 8
        self.assertAlmostEqual(simulate("uncoded", 6, modulation="16qam").channel_ber, textbook, 7)
        for name in ("qpsk", "8psk", "16qam-sp", "nr-64qam", "nr-bpsk", "dvbs2-32apsk-3/4"):
            for channel in ("awgn", "rayleigh"):
                point = simulate("uncoded", 4, modulation=name, channel=channel, max_bits=1e6,
                                 demapping="max-log")
                self.assertAlmostEqual(point.ber / point.channel_ber, 1, delta=0.04, msg=name)
                self.assertAlmostEqual(point.esn0_db - point.ebn0_db,
                                       10 * math.log10(tanner.constellation(name).bits))

    def test_the_limit_is_where_the_llrs_carry_the_rate(self):
        self.assertAlmostEqual(simulate(WIFI, 9, modulation="qpsk").limit_ebn0_db, 0.187, 2)
        points = tanner.constellation("dvbs2-8psk")
        bits = self.bits(3 * 200000)
        for channel in ("awgn", "rayleigh"):
            limit_db = simulate(WIFI, 9, modulation=points.name, channel=channel).limit_ebn0_db
            power = 10 ** (-limit_db / 10) / 1.5
            fading = self.rng.exponential(size=200000) if channel == "rayleigh" else np.ones(200000)
            noise = self.add_noise(np.zeros(200000), power)
            llrs = points.demap(points.map(bits) + noise / np.sqrt(fading), power, fading=fading)
            equivocation = np.mean(np.logaddexp(0, llrs * (1 - 2.0 * bits))) / math.log(2)
            self.assertAlmostEqual(equivocation, 0.5, delta=0.004)

    def test_qpsk_decodes_as_bpsk_does(self):
        for code, ebn0 in ((WIFI, 1.25), ("ccsds-ar4ja-1024-1/2", 0.9)):
            plain, paired = (simulate(code, ebn0, modulation=name, max_bits=1e6)
                             for name in ("bpsk", "QPSK"))
            self.assertLess(max(plain.fer_low, paired.fer_low),
                            min(plain.fer_high, paired.fer_high))

    def test_dvb_takes_its_own_interleaver_and_meets_its_threshold(self):
        point = simulate("dvbs2-normal-3/5", esn0=5.7, modulation="dvbs2-8psk")
        self.assertEqual((point.modulation, point.bit_errors),
                         ("dvbs2-8psk interleaver=dvbs2-8psk-3/5", 0))

    def test_frames_and_streams_need_not_fill_whole_symbols(self):
        for code, options in ((WIFI, {"puncture": "1111110"}), ("cc-203-1/2", {})):
            settings = {"modulation": "dvbs2-32apsk-3/4", **options}
            self.assertEqual(simulate(code, 9, **settings).bit_errors, 0)
            errors = [simulate(code, 3, **settings, threads=count).bit_errors for count in (1, 3)]
            self.assertGreater(errors[0], 0)
            self.assertEqual(errors[0], errors[1])

    def test_a_saved_run_keeps_its_modulation(self):
        path = self.folder / "run"
        simulate(WIFI, 5, modulation="16qam", save=path)
        self.assertIn("# modulation: 16qam interleaver=random\n", path.read_text())
        for other in ({}, {"modulation": "16qam", "demapping": "max-log"}):
            with self.assertRaisesRegex(ValueError, "its modulation is 16qam"):
                simulate(WIFI, 5, save=path, **other)

    def test_the_input_is_rounded_or_decided(self):
        llrs, steps = (simulate(WIFI, 1.25, input=kind) for kind in ("float", "int8"))
        self.assertAlmostEqual(steps.fer / llrs.fer, 1, delta=0.15)
        self.assertGreater(simulate(WIFI, 1.25, input="bits").fer, 0.9)
        self.assertEqual(simulate(WIFI, 6, input="bits").frame_errors, 0)

    def test_what_means_nothing_is_refused(self):
        for words, settings in (("awgn or rayleigh", {"modulation": "qpsk", "channel": "bsc"}),
                                ("16qam-sp", {"modulation": "pam"}),
                                ("max-log", {"demapping": "fast"}),
                                ("no demapper", {"demapping": "max-log", "channel": "bsc"}),
                                ("no demapper", {"demapping": "max-log", "channel": "erasure"}),
                                ("64800", {"interleaver": "dvbs2-8psk"}),
                                ("erasure", {"input": "bits", "channel": "erasure"}),
                                ("output", {"output": "posterior"}), ("span", {"span": "sent"}),
                                ("known_bits", {"known_bits": True}), ("sync", {"sync": True})):
            with self.assertRaisesRegex(ValueError, words):
                simulate(WIFI, 1, **settings)
