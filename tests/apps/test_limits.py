# SPDX-License-Identifier: GPL-3.0-or-later
"""Past a limit, the refusal comes within a second of processor time and 256 MB."""

import re
import resource

from command import BLOCK, HAS_DESIGN, STREAM, CommandTest

HUGE = 2**32 + 4  # In 32 bits it would pass for a small number.
MATRIX_MARKET = "%%MatrixMarket matrix coordinate pattern general\n"

# A tiny file, and words of the refusal.
FILES = [
    ("4000000000 2000000000\n3 6\n", "4000000"),
    ("4000000 2000000\n3 6\n3 3 3\n", "cut short"),
    ("24 12 4000000\n", "4000000"),
    ("2000000 1000000 2\n0 1\n", "code:"),
    ("2 1 2000000\n0+1+2+3+4 0+1+2+3\n", "16000000"),
    (MATRIX_MARKET + "4000000000 8000000000 1\n1 1\n", "4000000"),
    (MATRIX_MARKET + "9 9 4000000000\n", "16000000"),
    (MATRIX_MARKET + "2000000 4000000 16000000\n1 1\n", "code:"),
    ("1 D^4000000000", "65535"),
    ("1 D^65535*D^65535", "65535"),
    ("1 (1+D)^4000000000", "65535"),
    ("1 ((((1+D)^16)^16)^16)^16", "65535"),
    ("1 1/(1+D^4000000000)", "65535"),
    ("1 " + "(" * 100000 + "D" + ")" * 100000, "too deeply"),
    ("1 D\ninfo: 0-4000000000", "code:2"),
    ("1 D\npunctured: 0-3999999", "code:2"),
    ("1+D " * 257, "256"),
    ("tanner-periodic: 1\nperiod: 4000000000\n1 D\n", "65535"),
    ("tanner-periodic: 1\nperiod: 65535\n1 D\n", "cut short"),
]

# Calls that would work, and the flags in which a huge number is no fault.
CALLS = [["info", BLOCK], ["info", STREAM], ["export", STREAM, "h.qc"], ["encode", STREAM],
         ["decode", BLOCK], ["decode", STREAM], ["bench", STREAM],
         ["simulate", BLOCK, "--ebn0", 1], ["simulate", STREAM, "--ebn0", 1]]
DESIGN_CALLS = [["threshold", "--lambda", 3, "--rho", 6], ["design", "degrees", "--rate", "1/2"],
                ["design", "block", "--length", 200, "--rate", "1/2", "--effort", 0,
                 "-o", "h.alist"],
                ["design", "convolutional", "--rate", "1/2", "-o", "h.hd"],
                ["design", "puncture", BLOCK, "--rate", "3/4"],
                ["design", "curve", "--modulation", "qpsk", "--esn0", 3], ["distance", BLOCK]]
UNBOUNDED = {"--scale", "--frame-errors", "--max-bits", "--save"}


def cap():
    resource.setrlimit(resource.RLIMIT_AS, (256 << 20, 256 << 20))
    resource.setrlimit(resource.RLIMIT_CPU, (1, 1))


class Limits(CommandTest):
    def setUp(self):
        super().setUp()
        if b"Sanitizer" in self.start("--version", preexec_fn=cap).communicate()[1]:
            self.skipTest("a sanitizer needs more address space than the cap leaves")

    def assert_refused_at_once(self, words, fragment=""):
        with self.subTest(call=" ".join(map(str, words))[:100], expected=fragment):
            message = self.call(*words, status=2, preexec_fn=cap)[1]
            self.assertIn(fragment, message)
            self.assertNotIn("out of memory", message)

    def test_tiny_files_with_huge_numbers(self):
        for content, fragment in FILES:
            self.write("code", content)
            with self.subTest(content=content[:80]):
                self.assert_refused_at_once(["encode", "code"], fragment)
        for length, count in ((HUGE, 1), (16000000, HUGE), (16000000, 8000000)):
            self.write("order", f"tanner-pattern 1\nlength {length}\npositions {count}\n1\nend\n")
            self.assert_refused_at_once(["encode", STREAM, "--puncture", "order"], "order:")

    def test_huge_files_are_not_read(self):
        with self.write("huge", "1 0 1\n" * 20000).open("ab") as file:
            file.truncate(1 << 30)
        self.assert_refused_at_once(["info", "huge"], "512 MB")
        self.assert_refused_at_once(["encode", BLOCK, "--puncture", "huge"], "512 MB")
        self.assert_refused_at_once(["simulate", BLOCK, "--ebn0", 1, "--save", "huge"], "32 MB")
        self.assert_refused_at_once(["plot", "huge", "-o", "curve.png"], "32 MB")
        self.assert_refused_at_once(["info", "/dev/zero"])
        if HAS_DESIGN:
            self.assert_refused_at_once(["threshold", "--degrees", "huge"], "1 MB")

    def test_a_huge_number_in_every_flag(self):
        for call in CALLS + DESIGN_CALLS * HAS_DESIGN:
            flags = re.findall(r"(?m)^  (--[\w-]+) [A-Z]+\s", self.text(*call, "--help"))
            self.assertTrue(flags)
            for flag in set(flags) - UNBOUNDED - ({"--seed"} if "simulate" in call else set()):
                index = call.index(flag) if flag in call else len(call)
                self.assert_refused_at_once([*call[:index], flag, HUGE, *call[index + 2:]])

    def test_numbers_that_are_too_large_together(self):
        simulate = ["simulate", "dvbs2-normal-1/2", "--ebn0"]
        for words, fragment in (
                (["decode", STREAM, "--window", 100000, "--threads", 256], "window"),
                (["decode", STREAM, "--window", 100000, "--schedule", "eds"], "window"),
                (["decode", "cc-periodic-4097", "--schedule", "flooding", "--iterations", 100000],
                 "iterations"),
                (["decode", "cc-periodic-4097", "--puncture", "1" * 1000 + "0"], "sync"),
                (["decode", BLOCK, "--rule", "offset-min-sum", "--offset", "1," * 1000 + "1"],
                 "1000"),
                (["info", STREAM, "--terminated", 3000000], "instants"),
                (["info", STREAM, "--tail-biting", 3000000], "instants"),
                (["info", BLOCK, "--info-columns", "0-4000000000"], ""),
                (["export", "dvbs2-normal-1/2", "h.txt"], "512 MB"),
                ([*simulate, "0:1e-12:9"], "10000"),
                ([*simulate, 1, "--users", 128, "--spreading", 1024], "chips")):
            self.assert_refused_at_once(words, fragment)
