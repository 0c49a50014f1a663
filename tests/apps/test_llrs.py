# SPDX-License-Identifier: GPL-3.0-or-later
"""tanner decode on other people's LLRs, and on files that were cut off."""

import array
import csv
import random
from pathlib import Path

from command import BLOCK, BLOCK_K, BLOCK_N, PATIENCE, STREAM, CommandTest, random_bits, to_llrs

SAMPLES = Path(__file__).parent / "llrs"
SHORT = "ccsds-tc-128"
PLAIN_BYTES = ["--packed", "--padding", "zeros"]


class Samples(CommandTest):
    def test_each_decodes_or_is_warned_of(self):
        with open(SAMPLES / "llrs.tsv") as table:
            rows = list(csv.DictReader(table, delimiter="\t"))
        self.assertEqual(len(rows), 10)
        for row in rows:
            with self.subTest(**row), open(SAMPLES / row["file"], "rb") as sample:
                process = self.start("decode", SHORT, *row["flags"].split(), *PLAIN_BYTES,
                                     stdin=sample)
                out, err = process.communicate(timeout=PATIENCE)
                if row["decodes"]:
                    self.assertEqual((out, err, process.returncode), (b"LDPC-TC!", b"", 0))
                else:
                    self.assertRegex(err.decode(), "warning: .*" + row["or_says"])

    def test_a_frame_of_other_equipment_is_plain_bytes(self):
        frame = SAMPLES / "foreign-frame.bits"
        self.assertEqual(self.call("decode", SHORT, frame, "--input", "bits", *PLAIN_BYTES),
                         (b"frame\x80\0\0", ""))
        self.assertEqual(self.call("encode", SHORT, *PLAIN_BYTES, feed=b"frame\x80\0\0"),
                         (frame.read_bytes(), ""))

    def test_a_last_partial_byte_is_filled_with_a_warning(self):
        sent = self.call("encode", BLOCK, *PLAIN_BYTES, feed=b"abc")[0]
        out, err = self.call("decode", BLOCK, "--input", "bits", *PLAIN_BYTES, feed=sent)
        self.assertEqual(out, b"abc".ljust(41, b"\0"))
        self.assertIn("324 bits", err)


class Types(CommandTest):
    def setUp(self):
        super().setUp()
        self.message = random_bits(30 * BLOCK_K)
        sent = self.call("encode", BLOCK, feed=self.message)[0]
        self.llrs = array.array("f", to_llrs(sent))
        steps = [max(-127, min(127, round(4 * llr))) for llr in self.llrs]
        self.files = {
            "float": self.llrs.tobytes(),
            "float64": array.array("d", (llr / 1.01 for llr in self.llrs)).tobytes(),
            "int16": array.array("h", steps).tobytes(),
            "int8": array.array("b", steps).tobytes(),
            "uint8": bytes(step + 128 for step in steps),
            "text": "".join(f"{llr:.3f}\n" for llr in self.llrs).encode(),
        }

    def complaint(self, content, *flags):
        process = self.start("decode", BLOCK, "--iterations", 2, *flags)
        return process.communicate(content, PATIENCE)[1].decode()

    def test_each_type_decodes_and_is_named_when_taken_for_another(self):
        for kind, content in self.files.items():
            with self.subTest(kind):
                self.assertEqual(self.call("decode", BLOCK, "--input", kind, feed=content),
                                 (self.message, ""))
                for wrong in {"float", "int8", "float64"} - {kind}:
                    self.assertIn(f"say --input {kind}\n",
                                  self.complaint(content, "--input", wrong), wrong)

    def test_the_integers_have_the_steps_of_int8(self):
        soft = [self.call("decode", BLOCK, "--input", kind, "--output", "posterior",
                          feed=self.files[kind])[0] for kind in ("int8", "int16", "uint8")]
        self.assertEqual(soft[1:], soft[:2])

    def test_other_files_are_named(self):
        swapped = array.array("f", self.llrs)
        swapped.byteswap()
        loud = array.array("h", (round(500 * llr) for llr in self.llrs)).tobytes()
        for words, content, flags in (
                ("other byte order", swapped.tobytes(), []),
                ("NumPy", b"\x93NUMPY".ljust(128) + self.files["float"], []),
                ("say --input float64", array.array("d", self.llrs).tobytes(), []),
                ("say --input int8", self.files["int8"], ["--input", "uint8"]),
                ("--scale auto", loud, ["--input", "int16"]),
                ("cut off", self.files["float64"][:-3], ["--input", "float64"]),
                ("uint8, bits or text", b"", ["--input", "double"])):
            with self.subTest(words):
                self.assertIn(words, self.complaint(content, *flags))

    def test_unusual_but_true_llrs_draw_no_warning(self):
        for kind, code, levels in (("float", "f", (1e-9, 1, 2, 1e30)), ("int8", "b", (1, 64, 127))):
            for level in levels:
                hard = array.array(code, (level if llr > 0 else -level for llr in self.llrs))
                self.assertNotIn("warning", self.complaint(hard.tobytes(), "--input", kind), level)

    def test_the_wrong_sign_is_told_and_turned(self):
        inverted = array.array("f", (-llr for llr in self.llrs)).tobytes()
        self.assertIn("--invert", self.call("decode", BLOCK, feed=inverted, status=1)[1])
        self.assertEqual(self.call("decode", BLOCK, "--invert", feed=inverted), (self.message, ""))
        self.assertEqual(self.facts("info", BLOCK)["inversion"], "noticed")
        self.assertIn("not noticed", self.facts("info", SHORT)["inversion"])


class Text(CommandTest):
    VALUES = (SAMPLES / "llr-text.txt").read_text().split()

    def decode(self, text, **how):
        return self.call("decode", SHORT, "--input", "text", *PLAIN_BYTES, feed=text.encode(),
                         **how)

    def test_the_ways_in_which_numbers_are_printed(self):
        values, whole = self.VALUES, [str(round(float(value))) for value in self.VALUES]
        for text in (",".join(values), ",".join(whole), ";".join(values), "\t".join(values),
                     "\ufeffLLR\r\n" + "\r\n".join(values), "\r".join(values),
                     "llr = [ " + " ".join(values) + " ];  % MATLAB 2020\n",
                     "array([" + ",\n".join(values) + "])", "{" + "f, ".join(values) + "f} // C",
                     "# rows: 128\n" + ",,\n,,\n".join(f'"{value}"' for value in values),
                     " ".join(f"{float(value):.18e}" for value in values),
                     " ".join(values).replace("-", "\N{MINUS SIGN}"),
                     " ".join(["-inf", "NaN", "-1e300", *values[3:]])):
            with self.subTest(text[:40]):
                self.assertEqual(self.decode(text), (b"LDPC-TC!", ""))

    def test_what_could_be_misread_is_refused_with_its_line(self):
        for text, words in (("1.5\n-2,5\n", ":2: found '-2,5'; that may be one number or two"),
                            ("1.5\r\n#REF!\r\n", ":2: found '#REF!'"),
                            ("1.5,,2.5", "missing"), ("[1.5 ... 2.5]", "'...'"),
                            ("0x7F 0x80", "'0x7F'"), ("Run 3\n1.5", "'Run'"),
                            (",llr\n0,1.5\n", "several columns"), ("50%", "'50%'"),
                            ("2.5,(1.5)", "minus sign"),
                            ("01" * 64, "between the values"), ("1\x002\x00", "UTF-8")):
            with self.subTest(text):
                self.assertIn(words, self.decode(text, status=2)[1])


class Cuts(CommandTest):
    def encode(self, code, message, *flags):
        return self.call("encode", code, "--packed", *flags, feed=message)[0]

    def decode(self, code, sent, *flags):
        process = self.start("decode", code, "--packed", "--input", "bits", *flags)
        out, err = process.communicate(sent, PATIENCE)
        return out, err.decode(), process.returncode

    def test_no_cut_behind_a_frame_passes_in_silence(self):
        source, statuses = random.Random(1), set()
        floats = array.array("f", (source.randrange(1, 9) for _ in range(210))).tobytes()
        for message in (source.randbytes(830), floats[1:]):
            sent = self.encode(BLOCK, message)
            self.assertEqual(self.decode(BLOCK, sent), (message, "", 0))
            for end in range(4 * BLOCK_N, len(sent), BLOCK_N):
                _, err, status = self.decode(BLOCK, sent[:end])
                self.assertIn("cut off", err)
                statuses.add(status)
        self.assertEqual(statuses, {0, 2})

    def test_a_stream_that_is_cut_off_is_told_as_that(self):
        sent = self.encode(STREAM, random.Random(2).randbytes(3000))
        for flags in ([], ["--ending", "open"]):
            self.assertIn("cut off", self.decode(STREAM, sent[:30000], *flags)[1])


class Masks(CommandTest):
    def test_every_command_warns_of_a_mask_that_cannot_be_recovered_from(self):
        for command, *flags in (["encode"], ["decode"], ["info"],
                                ["simulate", "--ebn0", 9, "--max-bits", 1, "--window", 4]):
            with self.subTest(command):
                call = [command, "cc-395-2/5", *flags, "--puncture"]
                self.assertEqual(self.call(*call, "1110")[1].count("known start"), 1)
                self.assertNotIn("warning", self.call(*call, "111110")[1])
