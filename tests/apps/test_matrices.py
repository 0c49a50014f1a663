# SPDX-License-Identifier: GPL-3.0-or-later
"""Matrix files as other programs write them."""

import csv
import gzip
import random
from pathlib import Path

from command import BLOCK, BLOCK_K, PATIENCE, STREAM, CommandTest, random_bits

SAMPLES = Path(__file__).resolve().parent / "matrices"
FILES = {path.name: path for path in SAMPLES.glob("*/*")}


class Samples(CommandTest):
    def test_each_is_read_or_named(self):
        """A row has the right fingerprint, a word of the warning or refusal, or either."""
        with open(SAMPLES / "matrices.tsv") as table:
            rows = list(csv.DictReader(table, delimiter="\t"))
        self.assertEqual({row["file"] for row in rows}, set(FILES))
        for row in rows:
            with self.subTest(file=row["file"], flags=row["flags"]):
                # The file's own name must not pass for the word.
                self.write("code", FILES[row["file"]].read_bytes())
                process = self.start("info", "code", *row["flags"].split())
                out, err = (each.decode() for each in process.communicate(timeout=PATIENCE))
                if "needs NumPy and SciPy" in err or "cannot run" in err:
                    self.skipTest("the command's Python lacks NumPy or SciPy")
                self.assertIn(process.returncode, (0, 2))
                if not row["fingerprint"] or f"fingerprint: {row['fingerprint']}" not in out:
                    self.assertTrue(row["or_says"], err)
                    self.assertIn(row["or_says"], err)

    def test_gzip(self):
        alist = FILES["base.alist"].read_bytes()
        packed = gzip.compress(alist[:100]) + gzip.compress(alist[100:])
        if b"lacks zlib" in self.start("info", self.write("h.gz", packed)).communicate()[1]:
            self.skipTest("this build lacks zlib")
        expected = self.facts("info", FILES["base.alist"])["fingerprint"]
        self.assertIn(expected, self.text("info", "/dev/stdin", feed=packed))
        self.assert_refused(["info", self.write("cut", packed[:-5])], "cut short")
        self.assert_refused(["info", self.write("bad", packed[:-8] + bytes(8))], "damaged")

    def test_a_crash_of_the_converter_is_a_refusal(self):
        """What the converter printed before it died must not pass for the matrix."""
        python = self.write("python", "#!/bin/sh\necho 1 1 0\nkill -KILL $$\n")
        python.chmod(0o700)
        self.write("h.npy", b"\x93NUMPY\x01\x00" + bytes(120))
        self.assert_refused(["info", "h.npy"], "h.npy: Python failed", "damaged",
                            launcher=["env", f"TANNER_PYTHON={python}"])

    def test_flags_that_do_not_fit_are_refused(self):
        for words, fragment in (([BLOCK, "--lifting", 5], "built-in"),
                                ([BLOCK, "--variable", "H"], "built-in"),
                                ([FILES["pairs.txt"], "--format", "rows"], "checks, pairs"),
                                ([FILES["pairs.txt"], "--format=pairs", "--lifting=5"], "one out"),
                                ([FILES["base.alist"], "--variable", "H"], "none"),
                                ([FILES["base.alist"], "--format", "checks"], "--format"),
                                ([FILES["graph-table.csv"], "--lifting", 40], "nr-bg"),
                                ([FILES["dvb-addresses.csv"], "--format", "checks"], "dvbs2"),
                                ([FILES["octave-sparse.txt"], "--lifting", 5], "sparse")):
            self.assert_refused(["info", *words], fragment)

    def test_export_warns_of_reading_and_of_writing(self):
        self.write("h.qc", FILES["shifts-unreduced.qc"].read_bytes() + b"1 1 1 1 1 0\n")
        warning = self.call("export", "h.qc", "h.alist")[1]
        self.assertIn("modulo 5", warning)
        self.assertIn("5 columns are punctured", warning)
        self.assertEqual(self.facts("info", "h.alist")["fingerprint"],
                         self.facts("info", FILES["base.alist"])["fingerprint"])


class Columns(CommandTest):
    def test_message_order(self):
        order = random.Random(1).sample(range(BLOCK_K), BLOCK_K)
        listed, message = ",".join(map(str, order)), random_bits(BLOCK_K)
        word, warning = self.call("encode", BLOCK, "--info-columns", listed, feed=message)
        self.assertEqual(word[:BLOCK_K], message)
        self.assertIn("--message-order", warning)

        word, warning = self.call("encode", BLOCK, "--message-order", listed, feed=message)
        self.assertEqual((bytes(word[column] for column in order), warning), (message, ""))
        self.assertEqual(self.round_trip([BLOCK, "--message-order", listed], message), message)
        self.assertIn("order", self.call("export", BLOCK, "h.qc", "--message-order", listed)[1])
        self.assert_refused(["info", STREAM, "--message-order", "4,3,1"], "rising")

    def test_a_pattern_of_ldpc_toolbox_leaves_out_whole_parts(self):
        message = random_bits(BLOCK_K)
        whole = self.call("encode", BLOCK, feed=message)[0]
        sent = self.call("encode", BLOCK, "--sent-parts", "1,1,1,1,0,1", feed=message)[0]
        self.assertEqual(sent, whole[:432] + whole[540:])
        self.assert_refused(["encode", BLOCK, "--puncture", "1,1,1,1,0"], "--sent-parts")
        self.assert_refused(["encode", BLOCK, "--sent-parts", "1,1,1,1,0"], "648 columns")
