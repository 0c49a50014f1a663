# SPDX-License-Identifier: GPL-3.0-or-later
"""Iterative receivers in tanner simulate, and codes that are designed for them."""

import math
import random
from pathlib import Path

from command import BLOCK, CommandTest, needs_design

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
QAM = ("--modulation", "16qam-sp", "--noise-power", 0.28)
USERS = ("--users", 16, "--spreading", 4)


class Simulating(CommandTest):
    def point(self, *words):
        return self.simulate(*words)[0]

    def test_one_user_with_spreading_performs_as_bpsk(self):
        flags = (BLOCK, "--ebn0", 1.5, "--max-bits", 324 * 3000)
        plain = int(self.point(*flags)["frame_errors"])
        spread = int(self.point(*flags, "--spreading", 4, "--rounds", 1)["frame_errors"])
        self.assertGreater(plain, 100)
        self.assertLess(abs(plain - spread), 3 * math.sqrt(plain + spread))

    def test_one_round_performs_as_no_loop_and_more_do_better(self):
        flags = (BLOCK, "--modulation", "16qam-sp", "--channel", "rayleigh", "--ebn0", 9,
                 "--max-bits", 324 * 500)
        plain, once, often = (int(self.point(*flags, *more)["frame_errors"])
                              for more in ((), ("--rounds", 1), ("--rounds", 10)))
        self.assertLess(abs(plain - once), 3 * math.sqrt(plain + once))
        self.assertLess(often, 0.8 * once)

    def test_the_designed_code_carries_a_load_of_four(self):
        point = self.point(EXAMPLES / "multiuser.qc", *USERS, "--channel", "rayleigh",
                           "--ebn0", 3.5, "--max-bits", 1)
        self.assertEqual((point["frames"], point["bits"], point["bit_errors"]), ("1", "38400", "0"))

    def test_counts_do_not_depend_on_threads(self):
        flags = (BLOCK, "--users", 3, "--spreading", 2, "--rounds", 5, "--ebn0", 3,
                 "--max-bits", 1e5)
        one, three = (self.point(*flags, "--threads", threads) for threads in (1, 3))
        self.assertNotEqual(one["bit_errors"], "0")
        self.assertEqual(one["bit_errors"], three["bit_errors"])

    def test_refusals(self):
        for words, fragment in (((BLOCK, "--rounds", 5), "nothing on BPSK"),
                                ((BLOCK, "--users", 2, "--modulation", "qpsk"), "real chips"),
                                ((BLOCK, "--users", 2, "--channel", "bsc"), "awgn or rayleigh"),
                                ((BLOCK, "--users", 2, "--puncture", "110"), "takes only"),
                                ((BLOCK, "--passes", 2, "--modulation", "qpsk"), "give users"),
                                (("cc-203-1/2", "--users", 2), "block code"),
                                (("uncoded", "--users", 2), "block code")):
            self.assert_refused(("simulate", *words, "--ebn0", 3), fragment)


def qam_capacity(noise_power, draws=20000):
    """Of 16-QAM in bits for each symbol, from one axis."""
    chance, levels, loss = random.Random(1), [x / math.sqrt(10) for x in (-3, -1, 1, 3)], 0.0
    for draw in range(draws):
        noise = chance.gauss(0, math.sqrt(noise_power / 2))
        loss += math.log2(sum(math.exp((noise**2 - (levels[draw % 4] + noise - x)**2) / noise_power)
                              for x in levels))
    return 2 * (2 - loss / draws)


@needs_design
class Designing(CommandTest):
    def design(self, *words):
        return self.facts("design", *words)

    def rate(self, *words):
        return float(self.design(*words)["rate"])

    def test_the_area_is_the_capacity_of_the_constellation(self):
        self.assertAlmostEqual(float(self.design("curve", *QAM)["spectral_efficiency"]),
                               qam_capacity(0.28), delta=0.03)

    def test_one_user_has_the_flat_curve_of_bpsk(self):
        found = self.design("curve", "--users", 1, "--spreading", 2, "--rate", "1/2")
        self.assertAlmostEqual(float(found["ebn0_db"]), 0.19, delta=0.05)
        self.assertAlmostEqual(float(found["without_priors"]),
                               float(found["with_certain_priors"]), 3)

    def test_the_rates_of_the_thesis(self):
        self.design("curve", *QAM, "-o", "curve")
        self.assertGreaterEqual(self.rate("degrees", *QAM), 0.5)
        ideal = ("degrees", "--curve", "curve", "--iterations", 100000)
        self.assertAlmostEqual(self.rate(*ideal), 0.51, delta=0.005)
        self.assertAlmostEqual(self.rate(*ideal, "--lambda", 3), 0.49, delta=0.005)
        self.assertAlmostEqual(self.rate(*ideal, "--rho", 4, "--no-staircase"), 0.47, delta=0.005)
        self.assertGreaterEqual(self.rate("degrees", *USERS, "--fading", "--esn0", -3.44), 0.24)

    def test_a_flat_curve_has_the_threshold_of_a_regular_code(self):
        """EXIT analysis puts that of degrees 3 and 6 at 1.1 dB, where the information is 0.57."""
        flags = ("--lambda", 3, "--rho", 6, "--iterations", 100000)
        self.assertEqual(self.rate("degrees", "--curve", "0:0.575,1:0.575", *flags), 0.5)
        self.assert_refused(("design", "degrees", "--curve", "0:0.56,1:0.56", *flags), "no degrees")

    def test_a_curve_may_have_a_title_and_a_header(self):
        flags = ("--lambda", 3, "--rho", 6, "--iterations", 100000)
        for head in ("prior,extrinsic\n", 'My demapper\ntanner-curve 1\n"I_A";"I_E"\n'):
            path = self.write("curve", head + "0,0.575\n1,0.575\n")
            self.assertEqual(self.rate("degrees", "--curve", path, *flags), 0.5)

    def test_bad_curves_and_wishes_are_refused(self):
        for text, fragment in (("0 0.2\n0.5 1.2\n", "curve:2"), ("0.1 0.2\n1 1", "begin at 0"),
                               ("0 0.2\n0.5 0.6\n", "ends before"), ("", "ends before"),
                               ("0 0.2\nprior,extrinsic\n1 1\n", "curve:2"),
                               ("Title\nTanner-Curve 2\n0 0.2\n1 1\n", "tanner-curve 1"),
                               ("tanner-curve 2\n0 0.2\n1 1\n", "tanner-curve 1")):
            self.assert_refused(("design", "degrees", "--curve", self.write("curve", text)),
                                fragment)
        for words, fragment in ((("curve", "--esn0", 3), "name the front end"),
                                (("degrees", *USERS), "exactly one"),
                                (("degrees", *QAM, "--users", 2), "beside a modulation"),
                                (("degrees", "--rate", "1/2", "--fading"), "without modulation")):
            self.assert_refused(("design", *words), fragment)
