# SPDX-License-Identifier: GPL-3.0-or-later
"""tanner.simulate and tanner.plot."""

import csv
import importlib.util
import os
import signal
import subprocess
import tempfile
import unittest
from pathlib import Path

import numpy as np
from gnuradio import tanner

CODE = "wifi-648-1/2"
COUNTS = ["frames", "frame_errors", "bits", "bit_errors", "undetected"]


def counts(curve):
    return curve[COUNTS].tolist()


class Simulate(unittest.TestCase):
    def test_points_come_in_many_forms(self):
        curve = tanner.simulate(CODE, ebn0="1:0.1:1.2")
        np.testing.assert_array_equal(curve.ebn0_db, [1, 1.1, 1.2])
        np.testing.assert_array_equal(curve.fer, curve.frame_errors / curve.frames)
        for points in (np.arange(1, 1.25, 0.1), np.float32([1, 1.1, 1.2]), (1, 1.1, 1.2)):
            self.assertEqual(counts(tanner.simulate(tanner.code(CODE), points)), counts(curve))
        self.assertEqual(counts(tanner.simulate(CODE, 1, threads=3)), counts(curve)[:1])

    def test_a_matrix_and_no_code(self):
        repetition = tanner.simulate(np.array([[1, 1]]), probability=0.2, channel="erasure",
                                     max_bits=1e5)[0]
        self.assertAlmostEqual(repetition.ber, 0.2**2 / 2, delta=0.002)
        uncoded = tanner.simulate("uncoded", esn0=4, max_bits=1e6)[0]
        self.assertAlmostEqual(uncoded.ber, 0.0125, delta=0.0005)

    @unittest.skipUnless("TANNER_COMMAND" in os.environ, "the command was not built")
    def test_the_command_counts_the_same(self):
        curve = tanner.simulate(CODE, [2, 3], seed=2**63, frame_errors=20, rule="min-sum",
                                early_stop=False, iterations=8, puncture="11111110")
        flags = (f"--csv --ebn0 2,3 --seed {2**63} --frame-errors 20 --rule min-sum "
                 "--no-early-stop --iterations 8 --puncture 11111110")
        text = subprocess.check_output(
            [os.environ["TANNER_COMMAND"], "simulate", CODE, *flags.split()], text=True)
        rows = list(csv.DictReader(text.splitlines()))
        self.assertEqual(tuple(rows[0]), curve.dtype.names)
        self.assertEqual([tuple(int(row[name]) for name in COUNTS) for row in rows], counts(curve))

    def test_a_channel_in_python_matches_the_built_in_one(self):
        shapes = set()

        def gaussian(bits, point, random):
            shapes.add(bits.shape[1])
            return 2 * (2 * bits - 1 + random.normal(0, point.sigma, bits.shape)) / point.sigma**2

        for code, ebn0, options in ((CODE, 1.5, {"puncture": "1111111110"}), ("uncoded", 4, {}),
                                    ("cc-203-1/2", 1.5, {"iterations": 3, "window": 4})):
            built_in, own, threaded = (
                tanner.simulate(code, ebn0, max_bits=2e5, **options, **more) for more in
                ({}, {"channel": gaussian}, {"channel": gaussian, "threads": 3}))
            self.assertEqual(counts(own), counts(threaded))
            self.assertAlmostEqual(own.ber[0] / built_in.ber[0], 1, delta=0.25)
            self.assertEqual(own.channel[0], "gaussian()")
            self.assertTrue(np.isnan([own.limit_ebn0_db, own.uncoded_ber]).all())
        self.assertEqual(shapes, {5 * 648 * 9 // 10, 65536})

    def test_a_channel_in_python_sees_whole_frames(self):
        def outage(bits, point, random):
            return (8 * bits - 4) * (random.random((len(bits), 1)) >= point.probability)

        found = tanner.simulate(CODE, probability=[0, 0.25, 1], channel=outage, max_bits=5e5)
        np.testing.assert_allclose(found.fer, [0, 0.25, 1], atol=0.04)

    def test_a_faulty_channel_ends_the_run(self):
        for channel, kind, words in ((lambda *_: 1 / 0, ZeroDivisionError, "zero"),
                                     (lambda bits, *_: bits[:, 1:], ValueError, "647"),
                                     (lambda bits, *_: bits * 1j, ValueError, "complex"),
                                     (lambda *_: None, ValueError, "object")):
            with self.assertRaisesRegex(kind, words):
                tanner.simulate(CODE, 1, channel=channel, threads=2)
        with self.assertRaisesRegex(ValueError, "modulation"):
            tanner.simulate(CODE, 1, channel=print, modulation="16qam")

    def test_a_block_code_has_a_finite_length_limit(self):
        bpsk, qpsk = (tanner.simulate("ccsds-tc-128", [2, 3], modulation=name)
                      for name in ("bpsk", "qpsk"))
        np.testing.assert_allclose(bpsk.ebn0_db - bpsk.finite_limit_ebn0_db, 1.6, atol=0.2)
        np.testing.assert_allclose(qpsk.finite_limit_ebn0_db, bpsk.finite_limit_ebn0_db, atol=0.02)
        self.assertTrue(np.isnan(tanner.simulate("cc-203-1/2", 9, max_bits=1).finite_limit_ebn0_db))
        if importlib.util.find_spec("matplotlib"):
            (line,) = (line for line in tanner.plot(bpsk).axes[0].lines if line.get_ls() == "-.")
            np.testing.assert_allclose(line.get_xdata(), bpsk.finite_limit_ebn0_db[::-1])
            np.testing.assert_allclose(line.get_ydata(), bpsk.fer[::-1])

    def test_ctrl_c_saves_and_the_same_call_goes_on(self):
        seen = []

        def interrupt(point):
            seen.append(point.frames)
            signal.raise_signal(signal.SIGINT)

        self.addCleanup(signal.signal, signal.SIGINT,
                        signal.signal(signal.SIGINT, signal.default_int_handler))
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "run")
            with self.assertRaises(KeyboardInterrupt):
                tanner.simulate(CODE, 2, save=path, progress=interrupt)
            self.assertIn(f",{seen[0]},", path.read_text())
            self.assertEqual(counts(tanner.simulate(CODE, 2, save=path)),
                             counts(tanner.simulate(CODE, 2)))

    def test_bad_arguments_are_named(self):
        for error, words, keywords in (
            (TypeError, "one of ebn0", {"ebn0": None}), (TypeError, "one of ebn0", {"esn0": 1}),
            (ValueError, "no points", {"ebn0": []}), (ValueError, "ebn0", {"ebn0": np.nan}),
            (ValueError, "ebn0", {"ebn0": [[1, 2]]}), (TypeError, "ebn0", {"ebn0": [1j]}),
            (ValueError, "max_bits", {"max_bits": 0}), (ValueError, "max_bits", {"max_bits": 1.5}),
            (ValueError, "max_seconds", {"max_seconds": -1}), (ValueError, "seed", {"seed": -1}),
            (TypeError, "seed", {"seed": "1"}), (ValueError, "threads", {"threads": 0}),
            (ValueError, "iterations", {"iteration": 5}), (ValueError, "bsc", {"channel": "x"}),
            (TypeError, "progress", {"progress": True}), (OSError, "absent", {"save": "absent/a"}),
        ):
            with self.subTest(keywords), self.assertRaisesRegex(error, words):
                tanner.simulate(CODE, **{"ebn0": 1, **keywords})


@unittest.skipUnless(importlib.util.find_spec("matplotlib"), "Matplotlib is not installed")
class Plot(unittest.TestCase):
    def test_the_figure_shows_the_numbers(self):
        curve = tanner.simulate(CODE, [1.5, 8, 1], max_bits=1e5)
        for axis, x, limit in (("ebn0", curve.ebn0_db, 0.187), ("esn0", curve.esn0_db, -2.823)):
            (panel,) = tanner.plot(curve, only="ber", axis=axis).axes
            rates, bound, capacity, uncoded = (line.get_xydata() for line in panel.lines)
            np.testing.assert_allclose(rates.T, [x[[2, 0]], curve.ber[[2, 0]]])
            np.testing.assert_allclose(bound, [[x[1], curve[1].ber_high]])
            self.assertAlmostEqual(capacity[0, 0], limit, places=3)
            theory = curve.uncoded_ber if axis == "ebn0" else curve.channel_ber
            np.testing.assert_allclose(uncoded[:, 1], theory[[2, 0, 1]])
            interval = panel.collections[0].get_segments()[0][:, 1]
            np.testing.assert_allclose(interval, [curve[2].ber_low, curve[2].ber_high])
