# SPDX-License-Identifier: GPL-3.0-or-later
"""tanner threshold and tanner design, from a wish to decoded bits."""

import signal

from command import BLOCK, HAS_DESIGN, CommandTest, needs_design, needs_plots, random_bits
from command import read_csv, to_llrs

REGULAR = ("threshold", "--lambda", 3, "--rho", 6, "--method", "exit")


if not HAS_DESIGN:
    class Absent(CommandTest):
        def test_the_command_says_what_is_missing(self):
            for words in (REGULAR, ["design"], ["design", "block"]):
                self.assert_refused(words, "FFTW", "GLPK")


@needs_design
class Design(CommandTest):
    def test_degrees_become_a_code_that_is_punctured_and_decodes(self):
        degrees = self.facts("design", "degrees", "--rate", "2/5", "--max-degree", 6, "-o", "d")
        self.assertAlmostEqual(float(self.facts("threshold", "--degrees", "d")["threshold_db"]),
                               float(degrees["threshold_db"]), delta=0.003)
        self.call("design", "block", "--length", 1000, "--degrees", "d", "--effort", 0,
                  "-o", "c.qc")
        self.call("design", "puncture", "c.qc", "--rate", "2/3", "--method", "grouping", "-o", "p")
        code = ("c.qc", "--puncture", "p", "--rate", "1/2")
        message = random_bits(1200)
        sent = self.call("encode", *code, feed=message)[0]
        self.assertEqual(len(sent), 2400)
        self.assertEqual(self.call("decode", *code, feed=to_llrs(sent))[0], message)
        self.assertEqual(self.facts("threshold", *code, "--method", "exit")["rate"], "0.5")

    def test_unsent_columns_and_a_window_survive_their_files(self):
        wish = ["design", "block", "--length", 480, "--rate", "1/3", "--unsent", "--effort", 0]
        self.assert_refused([*wish, "-o", "c.alist"], ".qc")
        made = self.facts(*wish, "-o", "c.qc")
        read = self.facts("info", "c.qc")
        self.assertEqual((read["n"], read["k"]), ("480", "160"))
        self.assertGreater(int(made["lowest_weight"]), 20)

        made = self.facts("design", "convolutional", "--protograph", "3 3", "--latency", 2000,
                          "--effort", 0, "-o", "c.hd")
        self.assertEqual(self.facts("info", "c.hd")["latency"], made["latency"])
        self.assertLessEqual(int(made["latency"]), 2000)
        self.assertGreater(int(self.facts("info", "c.hd", "--window", 64)["latency"]), 2000)

    def test_a_file_of_degrees_may_be_typed_by_hand(self):
        self.write("d", "\ufeff# mine\r\nTanner-Degrees 1\r\n\r\nrho = 6\r\nlambda: {3: 1.0}\r\n")
        self.assertEqual(self.text("threshold", "--degrees", "d", "--method", "exit"),
                         self.text(*REGULAR))
        self.write("cut", "tanner-degrees 1\nrho 6\nlambda 2:0.3,3:0.")
        self.assert_refused(["threshold", "--degrees", "cut"], "cut:3", "30%")

    def test_distance_writes_its_sets(self):
        found = self.facts("distance", "cc-203-1/2", "--effort", 0.01, "--no-floor", "-o", "sets")
        self.assertEqual((found["lowest_weight"], found["codewords"]), ("24", "24:9,28:6"))
        self.assertIn("upper bound", found["bounds"])
        rows = read_csv((self.folder / "sets").read_text())
        self.assertEqual(sum(row["failing_checks"] == "0" for row in rows), 15)
        self.assertTrue(all(len(row["columns"].split()) == int(row["size"]) for row in rows))
        self.assert_refused(["design", "distance", BLOCK], "tanner distance")

    def test_error_rates_are_printed_or_written(self):
        words = (*REGULAR, "--ber-after", "1,5", "--points", "1:1:3")
        printed = read_csv(self.text(*words).partition("\n\n")[2])
        self.call(*words, "-o", "rates.csv")
        written = read_csv((self.folder / "rates.csv").read_text())
        self.assertEqual(len(printed), 6)
        self.assertEqual([row["ber"] for row in printed], [row["ber"] for row in written])

    @needs_plots
    def test_error_rates_are_drawn(self):
        self.call(*REGULAR, "--ber-after", "1,5", "-o", "rates.svg")
        self.assertIn("Iterations", (self.folder / "rates.svg").read_text())

    def test_the_chart_is_a_table(self):
        self.call(*REGULAR, "--ebn0", 1.5, "-o", "chart.csv")
        rows = read_csv((self.folder / "chart.csv").read_text())
        path = [row for row in rows if row["series"] == "predicted_path"]
        # The capacity of the channel, and the top corner.
        self.assertAlmostEqual(float(path[0]["to_checks"]), 0.602, delta=0.002)
        self.assertGreater(float(path[-1]["to_checks"]), 0.999)

    @needs_plots
    def test_the_chart_is_a_picture(self):
        self.call("threshold", BLOCK, "--method", "exit", "-o", "chart.svg")
        self.assertIn("decoder, measured", (self.folder / "chart.svg").read_text())

    def test_a_bad_file_name_is_refused_before_the_work(self):
        wish = ["design", "block", "--length", 1000000, "--rate", "1/2", "--circulant", 1]
        self.assert_refused(wish, "-o FILE")
        self.assert_refused([*wish, "-o", "code.dat"], ".alist")
        self.assert_refused([*wish, "-o", "nowhere/code.alist"], "nowhere")
        self.assert_refused(["design", "blok"], "'blok'", "block")

    def test_refusals_point_to_what_works(self):
        self.write("d.txt", "lambda: 3\nrho: 6\n")
        self.assert_refused(["threshold", "d.txt"], "--degrees")
        self.assert_refused(["design", *REGULAR], "use 'tanner threshold'")
        self.assert_refused(["design", "puncture", "cc-tanner-1/2", "--rate", "3/5", "--method",
                             "protograph"], "use best")
        out, message = self.call("design", "block", "--length", 997, "--rate", 0.73, "-o", "o.qc",
                                 status=2)
        self.assertEqual((out, ".alist" in message), (b"", True))

    def test_a_long_run_shows_progress_and_can_be_interrupted(self):
        self.write("c.alist", "older")
        process = self.start("design", "block", "--length", 1000000, "--rate", "0.4999",
                             "-o", "c.alist")
        self.assertRegex(process.stderr.readline().decode(), r"^[\w ]+: \d+%$")
        process.send_signal(signal.SIGINT)
        self.assertIn(b"interrupted", process.stderr.read())
        self.assertEqual(process.wait(), -signal.SIGINT)
        self.assertEqual([path.read_text() for path in self.folder.iterdir()], ["older"])
