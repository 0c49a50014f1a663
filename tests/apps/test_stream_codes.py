# SPDX-License-Identifier: GPL-3.0-or-later
"""Rational and periodic codes, and block codes made of streams, through the command."""

from command import BLOCK, STREAM, CommandTest, needs_design, random_bits

RATIONAL = "1 D D^3\nD^3 D^2 1/(1+D)\n"  # Example 3.3 of the thesis.


class StreamCodes(CommandTest):
    def assert_round_trip(self, code, count, *decoding):
        message = random_bits(count)
        self.assertEqual(self.round_trip(code, message, *decoding), message)

    def test_info_shows_a_shortest_cycle(self):
        self.write("h.hd", "1+D D^4 D^6\nD^2 D^5 D^3\n")
        found = self.facts("info", "h.hd")
        self.assertEqual(found["girth"], "4")
        self.assertCountEqual(found["cycle"].split(),
                              ["(1,0)D^2", "(0,0)D^1", "(0,1)D^4", "(1,1)D^5"])

    def test_fractions_are_expanded_or_cleared(self):
        self.write("h.hd", RATIONAL)
        expanded = self.facts("info", "h.hd")
        cleared = self.facts("info", "h.hd", "--clear-denominators")
        self.assertEqual([expanded[key] for key in ("n", "columns", "girth")], ["3", "4", "10"])
        self.assertEqual([cleared[key] for key in ("n", "columns", "girth")], ["3", "3", "4"])
        self.assert_refused(["info", STREAM, "--clear-denominators"], "file")

    def test_a_periodic_code_works_everywhere(self):
        found = self.facts("info", "cc-periodic-1025")
        self.assertEqual([found[key] for key in ("period", "column_degrees", "check_degrees")],
                         ["1024", "2:1024,3:1024", "5:1024"])
        self.call("export", "cc-periodic-1025", "p.hd")
        self.assertEqual(self.facts("info", "p.hd")["fingerprint"], found["fingerprint"])
        for schedule in ("layered", "flooding"):
            self.assert_round_trip(["p.hd"], 5000, "--schedule", schedule)
            self.assert_round_trip(["p.hd", "--puncture", "11111110"], 5001, "--schedule", schedule)
            (row,) = self.simulate("p.hd", "--ebn0", 3, "--max-bits", 1, "--threads", 1,
                                   "--schedule", schedule, "--iterations", 20, "--no-early-stop")
            self.assertAlmostEqual(float(row["mean_iterations"]), 20, delta=0.1)

    def test_a_periodic_code_says_why_it_has_no_rescue(self):
        self.assert_refused(["decode", "cc-periodic-1025", "--perturb"], "time-varying")

    def test_a_stream_code_as_a_block_code(self):
        for flag in ("--terminated", "--tail-biting"):
            found = self.facts("info", STREAM, flag, 1000)
            self.assertEqual(found["kind"], "block")
            self.assert_round_trip([STREAM, flag, 1000], 2 * int(found["k"]))
        self.assertEqual(found["structure"], "circulants of 1000")
        self.assert_refused(["info", STREAM, "--terminated", 9, "--tail-biting", 9], "either")
        self.assert_refused(["info", BLOCK, "--terminated", 9], "block code already")

    @needs_design
    def test_design_builds_and_unwraps(self):
        design = ["design", "convolutional"]
        self.call(*design, "--periodic", 1025, "-o", "same.hd")
        self.assertEqual(self.facts("info", "same.hd")["fingerprint"],
                         self.facts("info", "cc-periodic-1025")["fingerprint"])
        made = self.facts(*design, "--periodic", 300, "--seed", 7, "-o", "p.hd")
        self.assertEqual([made[key] for key in ("memory", "period", "girth")], ["300", "299", "6"])
        self.assertEqual(self.facts(*design, "--unwrap", BLOCK, "-o", "u.hd")["period"], "324")
        self.assert_round_trip(["u.hd"], 3000)

        self.assert_refused([*design, "-o", "x.hd"], "one way")
        self.assert_refused([*design, "--unwrap", "-o", "x.hd"], "name one")
        self.assert_refused([*design, "--periodic", 9, "--memory", 9, "-o", "x.hd"], "memory")
        self.assert_refused([*design, "--expand", STREAM, "-o", "x.hd"], "nothing to expand")

    @needs_design
    def test_design_finds_a_better_column_to_puncture(self):
        # Column 3 is in no check, so leaving it out loses half of the message.
        self.write("h.hd", "1 D^11 D^37 0\nD^23 D^2 1 0\npunctured: 3\n")
        made = self.facts("design", "convolutional", "--expand", "h.hd", "--ebn0", 6, "--bits",
                          5000, "--iterations", 10, "-o", "best.hd")
        self.assertGreater(float(made["ber_before"]), 0.2)
        self.assertLess(float(made["ber"]), 0.02)
        sent = self.facts("info", "best.hd")
        self.assertEqual((sent["n"], sent["sent_columns"][-1]), ("3", "3"))
