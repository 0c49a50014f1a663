# SPDX-License-Identifier: GPL-3.0-or-later
"""tanner.threshold and tanner.design."""

import pickle
from fractions import Fraction

import numpy as np
from gnuradio import tanner
from support import TestCase


class Design(TestCase):
    def setUp(self):
        super().setUp()
        try:
            tanner.design.options("threshold")
        except ValueError as error:
            self.skipTest(str(error))

    def test_a_threshold_takes_degrees_in_any_form(self):
        for degrees in (3, "3:1", {3: 1.0}, {np.int64(3): np.float32(1)}):
            found = tanner.threshold(lambda_=degrees, rho=6, channel="erasure")
            self.assertAlmostEqual(found.threshold_probability, 0.42944, 4)
        with self.assertRaisesRegex(AttributeError, "threshold_probability"):
            found.threshold_db
        with self.assertRaisesRegex(ValueError, "chart=True"):
            found.plot()

    def test_a_designed_code_and_pattern_carry_a_message(self):
        degrees = tanner.design.degrees(rate=Fraction(1, 3), max_degree=5, method="exit")
        code = tanner.design.block(length=900, lambda_=degrees.lambda_, rate=1 / 3, effort=0).code
        found = tanner.design.puncture(code, rate="1/2", method="recovery")
        self.assertEqual((code.k, found.count, len(found.order)), (300, 300, 300))
        found.save(self.folder / "pattern")
        self.assertEqual(tanner.pattern(code, self.folder / "pattern", "1/2"), found.mask)
        bits, llrs = self.transmission(code, 3000, 0.6, puncture=found.mask)
        self.assert_same(tanner.decode(code, llrs, puncture=found.mask).bits, bits)

    def test_distance_gives_a_codeword(self):
        code = tanner.code("ccsds-tc-128")
        found = tanner.distance(code, effort=0.01, ebn0=5)
        word = np.zeros(128, np.uint8)
        word[found.codeword] = 1
        self.assertEqual((found.lowest_weight, word.sum(), code.syndrome(word).sum()), (14, 14, 0))
        self.assertTrue(found.codeword_fer < found.floor_fer < 1e-3)

    def test_error_rates_are_records(self):
        rates = tanner.threshold(lambda_=3, rho=6, method="exit", ber_after=[0, 5],
                                 points="1:1:2").error_rates
        self.assertEqual(rates[["ebn0_db", "iterations"]].tolist(),
                         [(1, 0), (1, 5), (2, 0), (2, 5)])
        self.assertAlmostEqual(rates.ber[2], 0.1040, 4)

    def test_results_can_be_pickled_and_still_saved(self):
        for name, found in (("a.alist", tanner.design.block(length=200, rate="1/2", effort=0)),
                            ("pattern", tanner.design.puncture("ccsds-tc-128", count=4,
                                                               method="recovery"))):
            copy = pickle.loads(pickle.dumps(pickle.loads(pickle.dumps(found))))
            self.assertEqual(vars(copy).keys(), vars(found).keys())
            found.save(self.folder / name)
            copy.save(self.folder / f"copy-{name}")
            self.assertEqual((self.folder / f"copy-{name}").read_text(),
                             (self.folder / name).read_text())
        found = tanner.threshold(lambda_=3, rho=6, channel="erasure")
        copy = pickle.loads(pickle.dumps(found))
        self.assertEqual(repr(copy), repr(found))

    def test_a_spreadsheets_error_is_no_comment(self):
        (path := self.folder / "curve").write_text("0,0.5\n#REF!,0.6\n1,0.7\n")
        with self.assertRaisesRegex(ValueError, "curve:2.*#REF!"):
            tanner.design.degrees(curve=path)

    def test_the_chart_has_its_curves_as_arrays(self):
        found = tanner.threshold(lambda_=3, rho=6, channel="erasure", chart=True, probability=0.4)
        heard, said = found.bit_curve.T
        np.testing.assert_allclose(said, 1 - 0.4 * (1 - heard) ** 2, atol=1e-6)
        heard, said = found.check_curve.T
        np.testing.assert_allclose(heard, said ** 5, atol=1e-6)

    def test_what_progress_raises_ends_the_run(self):
        def stop(stage, done):
            raise KeyboardInterrupt(stage, done)

        with self.assertRaises(KeyboardInterrupt) as caught:
            tanner.design.block(length=100000, rate=0.5, progress=stop)
        self.assertEqual(caught.exception.args, ("choosing degrees", 0))

    def test_an_unmet_wish_warns(self):
        with self.assertWarnsRegex(UserWarning, "girth is only"):
            tanner.design.block(length=60, lambda_=3, rho=6, girth=12, effort=0)
