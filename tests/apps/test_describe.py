# SPDX-License-Identifier: GPL-3.0-or-later
"""The command line itself, and codes, info, export and bench."""

import os
import re

from command import BLOCK, HAMMING, STREAM, CommandTest


class Calls(CommandTest):
    def test_every_command_has_help(self):
        overview = self.text("--help")
        names = [line.split()[0] for line in overview.splitlines() if line.startswith("  ")]
        self.assertLessEqual({"codes", "info", "encode", "decode", "simulate"}, set(names))
        if os.environ["TANNER_HAS_GNURADIO"] == "0":
            names.remove("link")
            self.assert_refused(["link", "--help"], "link needs GNU Radio")
        for name in names:
            self.assertIn(f"tanner {name}", self.text(name, "--help"))
        self.assertRegex(self.text("--version"), r"^tanner \d+\.\d+\.\d+\n$")

    def test_flags_follow_the_option_table(self):
        decode, encode = self.text("decode", "-h"), self.text("encode", "-h")
        for word in ("--rule", "offset-min-sum", "--no-early-stop", "--puncture"):
            self.assertIn(word, decode)
        self.assertIn("--puncture", encode)
        self.assertNotIn("--rule", encode)

    def test_bad_calls_say_what_would_work(self):
        self.assert_refused([], "Usage")
        self.assert_refused(["simulat"], "'simulat'", "simulate")
        self.assert_refused(["info"], "CODE is missing")
        self.assert_refused(["export", BLOCK], "FILE is missing")
        self.assert_refused(["codes", "wifi"], "'wifi'", "too many")
        self.assert_refused(["info", "wifi-648-1/3"], "wifi-648-1/2")
        self.assert_refused(["decode", BLOCK, "--iter", 5], "--iter", "--help")
        self.assert_refused(["decode", BLOCK, "--rule"], "--rule")
        self.assert_refused(["decode", BLOCK, "--rule", "minsum"], "'minsum'", "min-sum")
        self.assert_refused(["decode", BLOCK, "--window", 8], "window", "block code")
        self.assert_refused(["decode", BLOCK, "--scale", 1, "--scale", 2], "twice")
        self.assert_refused(["decode", BLOCK, "--early-stop", "--no-early-stop"], "contradict")
        self.assert_refused(["encode", BLOCK, "--rule", "min-sum"], "--rule")


class Codes(CommandTest):
    def info(self, *words):
        return self.facts("info", *words)

    def assert_info(self, words, **expected):
        found = self.info(*words)
        self.assertEqual({key: found[key] for key in expected},
                         {key: str(value) for key, value in expected.items()})

    def test_codes_lists_each_name_once(self):
        names = [line.split()[0] for line in self.text("codes").splitlines()]
        self.assertLessEqual({BLOCK, STREAM}, set(names))
        self.assertEqual(len(names), len(set(names)))

    def test_info_of_a_small_matrix(self):
        self.assert_info([self.write("h.txt", HAMMING + "0 1 1 0 1 1 0\n")], n=7, k=4, checks=4,
                         rank=3, ones=16, column_degrees="1:1,2:3,3:3", check_degrees="4:4",
                         girth=4, shortest_cycles=6, structure="none found", kind="block")

    def test_info_of_built_in_codes(self):
        self.assert_info([BLOCK.upper()], n=648, k=324, rate=0.5, columns=648, ones=2376, memory=0,
                         structure="circulants of 27", info_columns="0-323", girth=6)
        self.assert_info([STREAM], n=6, k=3, memory=203, girth=8, info_columns="1,3-4")

    def test_info_follows_the_decoder_flags(self):
        short, long = (self.info(STREAM, "--window", blocks) for blocks in (8, 80))
        self.assertIn("window=8", short["options"].split())
        self.assertLess(int(short["latency"]), int(long["latency"]))

    def test_export_keeps_the_matrix(self):
        for code, name in ((BLOCK, "h.alist"), (BLOCK, "h.qc"), (BLOCK, "h.mtx"), (STREAM, "h.hd")):
            self.call("export", code, name)
            self.assertEqual(self.info(name)["fingerprint"], self.info(code)["fingerprint"])
        self.assert_refused(["export", BLOCK, "h.png"], ".alist")
        self.assert_refused(["export", BLOCK, "absent/h.alist"], "absent/h.alist")

    def test_transpose(self):
        columns = zip(*(line.split() for line in HAMMING.splitlines()))
        self.write("tall.txt", "".join(" ".join(column) + "\n" for column in columns))
        self.assertEqual(self.info("tall.txt", "--transpose")["fingerprint"],
                         self.info(self.write("h.txt", HAMMING))["fingerprint"])

    def test_information_columns(self):
        code = self.write("h.txt", HAMMING)
        sent = self.call("encode", code, "--info-columns", "0 3-5", feed=bytes([1, 0, 1, 1]))[0]
        self.assertEqual(sent[:1] + sent[3:6], bytes([1, 0, 1, 1]))
        self.assert_info([code, "--info-columns", "0,3, 4-5"], info_columns="0,3-5")
        for bad in ("0-7", "2-1", "a", "1,,2", "1-2-3", ""):
            self.assert_refused(["info", code, "--info-columns", bad], "0 to 6")


class Bench(CommandTest):
    def rows(self, *words):
        text = self.text("bench", "--seconds", 0.01, *words)
        rows = [line.split() for line in text.splitlines()]
        return text, [row for row in rows if row and row[0] in ("int8", "float")]

    def test_the_default_table(self):
        text, rows = self.rows()
        self.assertIn(f"{STREAM} at Eb/N0 2 dB", text)
        self.assertIn("wifi-1944-1/2 at Eb/N0 2 dB", text)
        self.assertIn("nr-bg2-z52 at Eb/N0 1.2 dB, one frame at a time", text)
        self.assertEqual(text.count("\nencoder"), 8)
        self.assertRegex(text, r"gr-fec (flooding|is not timed)")
        self.assertEqual(len(re.findall(r"\nreceive .* (\d+)/\1(?=\n)", text)), 4)
        self.assertRegex(text, r"search noise +[\d.]+ +0/0\nThe PSK modem " + (
            "is not timed" if os.environ["TANNER_HAS_GNURADIO"] == "0" else r".*\((9\d|100)/100"))
        self.assert_refused(["bench", "--modem", BLOCK], "leave the others out")
        rules, stops = ("offset-min-sum", "sum-product"), ("fixed", "early")
        self.assertEqual([row[2:4] for row in rows[:8]], 2 * [[r, s] for r in rules for s in stops])
        self.assert_refused(["bench", "--rule", "min-sum"], "name a CODE")
        self.assertLess(max(float(row[-1]) for row in rows), 0.05)
        for row in rows[4:8]:
            iterations, ber = map(float, row[-2:])
            self.assertTrue(iterations == 10 if row[3] == "fixed" else iterations < 10, row)
            self.assertLess(ber, 1e-3)

    def test_each_way_to_feed_the_decoder(self):
        for flags in (["--lone"], ["--input", "int8"], ["--threads", 2]):
            text, rows = self.rows(BLOCK, "--ebn0", 5, "--early-stop", "--no-baselines", *flags)
            self.assertEqual([row[-1] for row in rows], ["0", "0"])
            self.assertNotIn("IT++ flooding", text)
        self.assert_refused(["bench", STREAM, "--lone"], "block code")

    def test_itpp_decodes_the_same_input(self):
        if not os.environ.get("TANNER_HAS_ITPP"):
            self.skipTest("tanner was built without IT++")
        text, (ours,) = self.rows(BLOCK, "--ebn0", 4, "--rule", "min-sum", "--no-early-stop")
        (theirs,) = [line.split() for line in text.splitlines() if line.startswith("IT++")]
        self.assertEqual(theirs[-3:], ["1", "10.00", "0"])
        # Whatever the speeds are, the ratio must be theirs to within the printed digits.
        (our_rate, ratio), their_rate, digit = map(float, ours[-4:-2]), float(theirs[-4]), 1e-4
        self.assertLessEqual((ratio - 0.5) * (their_rate - digit), our_rate + digit)
        self.assertGreaterEqual((ratio + 0.5) * (their_rate + digit), our_rate - digit)

    def test_flags_narrow_the_table(self):
        rows = self.rows(BLOCK, "--precision", "float", "--factor", 0.8, "--early-stop",
                         "--puncture", "11111110")[1]
        self.assertEqual([row[:4] for row in rows],
                         [["float", "layered", "normalized-min-sum", "early"]])
